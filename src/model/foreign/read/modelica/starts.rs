//! The states' start values, from initial equations and from starts that are fixed.
//!
//! A condition on a variable that follows from the states, as in `S = 50 - I` with S fixed at 48, is written out in
//! the states and solved for one of them. Where it leaves a choice, states keep the start values that they have.

use std::collections::{HashMap, HashSet};

use super::equations::{Equation, Solution, written_out};
use super::formula::derivative_of;
use super::variable::Variable;
use crate::model::fault::ForeignFault;
use crate::model::foreign::read::refusal::{Read, refuse};
use crate::model::foreign::tree::{self, as_name, names_in, number};
use crate::model::language::syntax::Expr;
use crate::model::limits;
use crate::model::omission::Omission;

type Solved = HashMap<String, Solution>;

/// The start values that conditions decide. `solved` has the formula of each derivative and each other variable.
pub fn solve(
    variables: &[Variable],
    initial: &[Equation],
    solved: &Solved,
    omissions: &mut Vec<Omission>,
) -> Read<HashMap<String, Expr>> {
    let states: Vec<&Variable> = variables.iter().filter(|one| solved.contains_key(&derivative_of(one.name))).collect();
    let followers = || variables.iter().filter(|variable| solved.contains_key(variable.name));
    let fixed = followers().filter(|variable| variable.is_fixed).map(start_condition);
    let conditions = initial.iter().cloned().chain(fixed).map(|condition| in_states(condition, solved));
    let mut conditions = conditions.collect::<Read<Vec<_>>>()?;
    if let Some(extra) = conditions.get(states.len().min(limits::STATES)) {
        return refuse(&extra.span, ForeignFault::EquationTooMany);
    }

    // A state that an initial equation names outright takes that value, even if it is declared as fixed.
    let outright: HashSet<&str> = initial.iter().filter_map(|equation| as_name(&equation.left)).collect();
    let is_free = |state: &&&Variable| !state.is_fixed || outright.contains(state.name);
    let mut free: HashSet<&str> = states.iter().filter(is_free).map(|state| state.name).collect();
    let mut starts = HashMap::new();
    while !conditions.is_empty() {
        let Some(next) = conditions.iter().position(|condition| free_in(condition, &free).len() <= 1) else {
            let open = free_in(&conditions[0], &free);
            let kept = states
                .iter()
                .rfind(|state| state.start.is_some() && open.contains(&state.name) && !outright.contains(state.name));
            match kept {
                Some(state) => free.remove(state.name),
                None => return unsolved(&conditions[0], &open),
            };
            continue;
        };
        let condition = conditions.remove(next);
        let [state] = free_in(&condition, &free)[..] else {
            return refuse(&condition.span, ForeignFault::EquationTooMany);
        };
        starts.insert(state.to_owned(), condition.solved_for(state).or_else(|_| unsolved(&condition, &[state]))?);
        free.remove(state);
    }

    let unset = states.iter().filter(|state| state.start.is_none() && free.contains(state.name));
    let unset: HashSet<&str> = unset.map(|state| state.name).collect();
    let guessed = followers().filter(|variable| variable.start.is_some() && !variable.is_fixed);
    omissions.extend(guessed.take(limits::STATES).find_map(|variable| {
        let condition = in_states(start_condition(variable), solved).ok()?;
        let state = (*free_in(&condition, &unset).first()?).to_owned();
        Some(Omission::GuessedStart { variable: variable.name.into(), state })
    }));
    Ok(starts)
}

fn start_condition(variable: &Variable) -> Equation {
    let right = variable.start.clone().unwrap_or_else(|| number(0.0));
    Equation { left: tree::name(variable.name), right, span: variable.span.clone() }
}

/// `condition` with every derivative and every variable that follows from the states written out.
fn in_states(mut condition: Equation, solved: &Solved) -> Read<Equation> {
    for side in [&mut condition.left, &mut condition.right] {
        // The solved formulas form no circle, so this ends.
        while names_in(side).any(|(name, _)| solved.contains_key(name)) {
            *side = written_out(side, &condition.span, |name| solved.get(name).map(|found| &found.formula))?;
        }
    }
    Ok(condition)
}

fn free_in<'a>(condition: &Equation, free: &HashSet<&'a str>) -> Vec<&'a str> {
    let mut names: Vec<&str> = condition.names().filter_map(|(name, _)| free.get(name).copied()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

fn unsolved<T>(condition: &Equation, states: &[&str]) -> Read<T> {
    refuse(&condition.span, ForeignFault::UnsolvedStart(states.iter().map(|state| (*state).to_owned()).collect()))
}
