//! Text to a model.
//!
//! The [`language`] gives statements, which become a [`System`] of expressions in an arena ([`algebra`]). Those are
//! differentiated there and flattened to tapes ([`eval`]). A [`Model`] is a system with what its [`file`] says about
//! it, and a [`Setup`] is a model with values: what every computation starts from.

#![allow(dead_code)]

pub mod algebra;
mod catalog;
mod described;
mod error;
pub mod eval;
pub mod file;
pub mod foreign;
mod formula;
mod hints;
pub mod language;
pub mod limits;
mod lower;
mod observable;
mod reaction;
mod rewrite;
mod setup;
mod system;
#[cfg(test)]
mod tests;

pub use catalog::{Catalog, is_model_file};
pub use described::{Model, Readout};
pub use error::ModelError;
pub use formula::Formula;
#[allow(unused_imports)]
pub use observable::{Derived, Observable};
pub use reaction::Reaction;
pub use setup::Setup;
pub use system::{Symbol, System};
