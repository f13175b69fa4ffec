//! Text to a model.
//!
//! What is [`pasted`] is first put into the [`language`], whose statements become a [`System`] of expressions in an arena ([`algebra`]). Those are
//! differentiated there and flattened to tapes ([`eval`]). A [`Model`] is a system with what its [`file`] says about
//! it, and a [`Setup`] is a model with values: what every computation starts from.

pub mod algebra;
mod builtins;
mod catalog;
mod described;
mod error;
pub mod eval;
pub mod fault;
pub mod file;
pub mod foreign;
mod formula;
mod hints;
pub mod language;
pub mod limits;
mod load;
mod lower;
mod observable;
mod omission;
mod pasted;
mod reaction;
mod reading;
mod rewrite;
mod roles;
mod setup;
mod system;
#[cfg(test)]
mod tests;

pub use catalog::{Catalog, is_model_file};
pub use described::{Model, Readout};
pub use error::{ModelError, Place};
pub use formula::Formula;
pub use hints::{Hint, hints};
pub use observable::{Derived, Observable};
pub use omission::Omission;
pub use reaction::Reaction;
pub use setup::Setup;
pub use system::{Symbol, System};
