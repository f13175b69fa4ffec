//! Which names of a list of statements are states and which are parameters.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::error::ModelError;
use super::fault::SystemFault;
use super::language::syntax::{ExprKind, Head, Statement, TIME, is_pi};
use crate::text::Choices;

/// The states in the order of their statements, once no name is defined twice or in two roles.
pub fn find_states(text: &str, statements: &[Statement]) -> Result<IndexSet<String>, ModelError> {
    let fault =
        |statement: &Statement, fault: SystemFault| Err(ModelError::at(text, statement.head_span.clone(), fault));
    let mut states = IndexSet::new();
    let mut has_rates = false;
    let mut has_reactions = false;
    for statement in statements {
        match &statement.head {
            Head::Rate(name) if !states.insert(name.clone()) && !has_reactions => {
                return fault(statement, SystemFault::TwoEquations(name.clone()));
            }
            Head::Rate(_) => has_rates = true,
            Head::Reaction { used, made, .. } => {
                has_reactions = true;
                states.extend(used.iter().chain(made).map(|(name, _)| name.clone()));
            }
            _ => {}
        }
        if has_rates && has_reactions {
            return fault(statement, SystemFault::EquationsAndReactions);
        }
    }
    if states.is_empty() {
        return Err(ModelError::new(SystemFault::NoState));
    }
    let mut defined = HashSet::new();
    let mut start_time = None;
    for statement in statements {
        match &statement.head {
            Head::Start(name) if !states.contains(name) => {
                let choices = Choices::new(name, states.iter().map(String::as_str));
                return fault(statement, SystemFault::StartOfNoState(name.clone(), choices));
            }
            Head::Start(_) if *start_time.get_or_insert(statement.start_time) != statement.start_time => {
                return fault(statement, SystemFault::MixedStartTimes);
            }
            Head::Definition(name) | Head::Function { name, .. } if states.contains(name) => {
                return fault(statement, SystemFault::StateDefined(name.clone()));
            }
            Head::Start(name) | Head::Definition(name) | Head::Function { name, .. } if !defined.insert(name) => {
                return fault(statement, SystemFault::GivenTwice(name.clone()));
            }
            _ => {}
        }
    }
    Ok(states)
}

/// Every name that is set to a plain number or not defined at all.
pub fn find_parameters(statements: &[Statement], states: &IndexSet<String>) -> Vec<String> {
    let mut names = IndexSet::new();
    let mut formulas = HashSet::new();
    for statement in statements {
        let mut locals: &[String] = &[];
        match &statement.head {
            Head::Definition(name) if statement.formula.is_constant() => names.extend([name]),
            Head::Definition(name) => formulas.extend([name]),
            Head::Function { name, arguments } => {
                formulas.insert(name);
                locals = arguments;
            }
            _ => {}
        }
        names.extend(statement.formula.parts().filter_map(|part| match &part.kind {
            ExprKind::Name(name) if !locals.contains(name) => Some(name),
            _ => None,
        }));
    }
    let is_free = |name: &&String| *name != TIME && !is_pi(name) && !states.contains(*name) && !formulas.contains(name);
    names.into_iter().filter(is_free).cloned().collect()
}
