//! Formulas as a graph that shares its parts, and what can be derived from them.

mod arena;
mod calculus;
mod factor;

pub use arena::{Arena, Binary, Id, Node, Unary};
