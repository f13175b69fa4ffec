//! Text to statements: [`tokens`] cuts it up, [`statements`] reads each line's head, [`expressions`] its formula.

mod expressions;
mod scope;
pub mod spelling;
mod statements;
pub mod syntax;
pub mod tokens;
mod unknown_functions;

pub use statements::{head_of, parse_formula, parse_statements};
pub use tokens::is_name;
