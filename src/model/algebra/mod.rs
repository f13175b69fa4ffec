//! Formulas as a graph that shares its parts, and what can be derived from them.

mod arena;
mod calculus;
mod factor;
mod operations;

pub use arena::{Arena, Id, Node};
pub use operations::{Binary, Unary, whole_power};
