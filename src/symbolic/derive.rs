//! A model to its [`Derivation`]: the steps in their order, under one budget.

use std::sync::atomic::{AtomicBool, Ordering};

use super::algebra::{Algebra, Budget, Exhausted, Fraction, Limited, Meaning, Polynomial, Variable};
use super::assumptions::Assumptions;
use super::faces::{Faces, Obstacle};
use super::formulas::{Cause, Derivation, Gap, LastEquation};
use super::logic::Logic;
use super::rates::Rates;
use super::stability::StabilityTest;
use super::term::{SYMBOL_LENGTH, Slot, Slots};
use super::writing::Writer;
use super::{check, criterion, solution, totals};
use crate::analysis::AnalysisError;
use crate::model::{Setup, System};

/// For all the algebra on one model, in operations on terms: a second or two.
const BUDGET: usize = 6_000_000;
/// An equation that has no closed form is shown if it has no more symbols than this.
const LONGEST_EQUATION: usize = 40;

/// The values in `setup` only guide the check against the numerical search.
pub fn derive(setup: &Setup, assumptions: &Assumptions, cancel: &AtomicBool) -> Result<Derivation, AnalysisError> {
    let mut derivation = unchecked(setup.system(), assumptions, cancel)?;
    check::confirm(&mut derivation, setup, cancel)?;
    Ok(derivation)
}

pub fn unchecked(system: &System, assumptions: &Assumptions, cancel: &AtomicBool) -> Result<Derivation, AnalysisError> {
    if system.depends_on_time() {
        return Err(AnalysisError::DependsOnTime);
    }
    let names = Slots { states: system.states.clone(), parameters: system.parameters.clone(), ..Slots::default() };
    let is_positive =
        |index: &usize| assumptions.fixed_value(*index).is_none() && !assumptions.any_sign().contains(index);
    let positive = system.rate_parameters().into_iter().filter(is_positive).collect();
    let mut derivation = Derivation { assumptions: assumptions.clone(), names, positive, ..Derivation::default() };
    if let Err(Exhausted) = work_out(&mut derivation, system, cancel) {
        derivation.gaps.push(Gap { present: None, cause: Cause::TooLarge });
    }
    name_new_slots(&mut derivation, system);
    if cancel.load(Ordering::Relaxed) { Err(AnalysisError::Cancelled) } else { Ok(derivation) }
}

fn work_out(derivation: &mut Derivation, system: &System, cancel: &AtomicBool) -> Limited<()> {
    let algebra = &Algebra::new(system.states.len(), Budget::new(BUDGET, cancel))?;
    let Some(rates) = algebra.budget.within(BUDGET / 4, || Rates::new(algebra, system, &derivation.assumptions))?
    else {
        derivation.gaps.push(Gap { present: None, cause: Cause::NoValue });
        return Ok(());
    };
    let logic = &Logic::new(algebra);
    let faces = algebra.budget.within(BUDGET / 4, || Ok(Faces::solve(logic, rates.len(), &rates.wholes())))?;

    let names = derivation.names.clone();
    let capacities = capacities(algebra, &faces);
    let writer = Writer::new(logic, &names, &capacities);
    derivation.equations = rates.rates.iter().map(|rate| writer.with_states_outside(rate)).collect();
    derivation.jacobian =
        rates.jacobian.iter().map(|row| row.iter().map(|entry| writer.termwise(entry)).collect()).collect();
    derivation.undefined = faces.undefined.clone();
    for (present, obstacle) in &faces.unsolved {
        let cause = match obstacle {
            Obstacle::NoClosedForm(last) => Cause::NoClosedForm(last.as_ref().map(|last| last_equation(&writer, last))),
            Obstacle::Budget => Cause::TooLarge,
        };
        derivation.gaps.push(Gap { present: Some(present.clone()), cause });
    }
    let test = StabilityTest { logic, rates: &rates, criterion: criterion::routh_hurwitz };
    let (solutions, too_large) = solution::solutions(&test, &writer, &faces.found, 0);
    (derivation.points, derivation.families) = solutions.into_iter().partition(|solution| solution.free.is_empty());
    derivation.gaps.extend(too_large.iter().map(|rest| Gap { present: Some(rest.present()), cause: Cause::TooLarge }));
    // The families already say all that there is, so a failure here leaves no gap.
    if !derivation.families.is_empty()
        && let Ok(Some(fixed)) = totals::at_totals(&test, &writer)
    {
        derivation.totals = fixed.sums;
        derivation.at_totals = fixed.solutions;
    }
    if faces.is_cut_short { Err(Exhausted) } else { Ok(()) }
}

/// The parameters that are themselves a coordinate of an equilibrium.
fn capacities(algebra: &Algebra, faces: &Faces) -> Vec<Variable> {
    let coordinates = faces.found.iter().flat_map(|rest| &rest.state).filter_map(Fraction::sole_variable);
    coordinates.filter(|variable| matches!(algebra.meaning(*variable), Meaning::Symbol(Slot::Parameter(_)))).collect()
}

fn last_equation(writer: &Writer, equation: &Polynomial) -> LastEquation {
    let algebra = writer.logic.algebra;
    let state = algebra.states_in(equation.variables()).trailing_zeros() as usize;
    let is_polynomial = algebra.states_in(equation.variables().filter(|variable| *variable != state)) == 0;
    let formula = match equation.size() {
        size if size > 2 * LONGEST_EQUATION => None,
        _ if is_polynomial => writer.in_powers(equation, state).ok(),
        _ => Some(writer.fraction(&Fraction::factor(equation.clone(), 1))),
    };
    LastEquation {
        state,
        degree: is_polynomial.then(|| equation.degree(state)),
        formula: formula.filter(|formula| formula.length() <= LONGEST_EQUATION * SYMBOL_LENGTH),
    }
}

/// Gives totals and coefficients names that the model does not use.
fn name_new_slots(derivation: &mut Derivation, system: &System) {
    let is_free = |name: &String| system.find(name).is_none() && !system.expressions().contains(&name.as_str());
    let numbered = |stems: &[&str], count: usize| {
        let stems = stems
            .iter()
            .map(|stem| stem.to_string())
            .chain((1..).map(|length| stems[0].to_owned() + &"_".repeat(length)));
        let names = |stem: String| {
            (1..=count).map(|number| if count == 1 { stem.clone() } else { format!("{stem}{number}") }).collect()
        };
        stems.map(names).find(|names: &Vec<String>| names.iter().all(is_free)).unwrap_or_default()
    };
    let totals = derivation.totals.iter().zip(numbered(&["N", "T", "total"], derivation.totals.len()));
    derivation.names.totals = totals.map(|(states, new)| totals::own_name(system, states).unwrap_or(new)).collect();
    derivation.names.coefficients = numbered(&["A", "C", "Q"], system.states.len());
}
