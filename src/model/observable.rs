//! What can be measured or reported of a model besides its states.
//!
//! An [`Observable`] is what a column of data stands for: a state, or a named expression, which may look back in time.
//! A [`Derived`] quantity is a formula of the parameters and start values, such as a doubling time.

use super::error::ModelError;
use super::fault::ValueFault;
use super::formula::Formula;
use super::language::is_name;
use super::language::syntax::{TIME, is_pi};
use super::system::{Symbol, System};

#[derive(Clone, Debug)]
pub struct Observable {
    pub formula: Formula,
}

impl Observable {
    /// The state or named expression, if the system has one of this name.
    pub fn named(system: &System, name: &str) -> Option<Self> {
        let is_state = matches!(system.find(name), Some(Symbol::State(_)));
        if !is_state && !system.expressions().contains(&name) {
            return None;
        }
        Formula::parse_with_past(system, name).ok().map(|formula| Self { formula })
    }
}

#[derive(Clone, Debug)]
pub struct Derived {
    pub name: String,
    pub formula: Formula,
}

impl Derived {
    /// Reads `R0 = b/g`, or the bare name of a named expression.
    pub fn parse(system: &System, text: &str) -> Result<Self, ModelError> {
        let (name, formula) = match text.split_once('=') {
            Some((name, formula)) if is_name(name.trim()) => (name.trim(), formula),
            None if system.expressions().contains(&text.trim()) => (text.trim(), text),
            _ => return Err(ModelError::new(ValueFault::DerivedUnnamed)),
        };
        if system.find(name).is_some() || name == TIME || is_pi(name) {
            return Err(ModelError::new(ValueFault::DerivedNameTaken(name.into())));
        }
        Ok(Self { name: name.into(), formula: Formula::parse(system, formula.trim())? })
    }
}
