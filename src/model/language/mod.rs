//! Text to statements: [`tokens`] cuts it up, [`statements`] reads each line's head, [`expressions`] its formula.

mod expressions;
mod scope;
mod statements;
pub mod syntax;
mod tokens;
mod unknown_functions;

pub use statements::{parse_formula, parse_statements};
pub use tokens::is_name;
