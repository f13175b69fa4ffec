//! Sums of states that no run changes, as the whole population of an epidemic. Holding each at a named value makes
//! points of a family, which is how such models are taught.

use super::Solution;
use super::algebra::{Algebra, Fraction, Limited, Meaning};
use super::faces::Faces;
use super::rates::Rates;
use super::solution::solutions;
use super::stability::StabilityTest;
use super::term::Slot;
use super::writing::Writer;
use crate::model::{Formula, System};

/// Every set of states is tried, so their number must be small.
const MOST_STATES: usize = 8;

pub struct AtTotals {
    pub sums: Vec<Vec<usize>>,
    pub solutions: Vec<Solution>,
}

/// None unless there are such sums, and fixing them leaves only points, each with its formula.
pub fn at_totals(test: &StabilityTest, writer: &Writer) -> Limited<Option<AtTotals>> {
    let algebra = test.logic.algebra;
    let sums = conserved_sums(algebra, test.rates)?;
    if sums.is_empty() {
        return Ok(None);
    }
    let mut equations = test.rates.wholes();
    for (index, states) in sums.iter().enumerate() {
        let total = Fraction::variable(algebra.variable(Meaning::Symbol(Slot::Total(index)), true)?);
        equations.push(algebra.sum(states.iter().map(|state| Fraction::variable(*state)).chain([-&total]))?);
    }
    let faces = Faces::solve(test.logic, test.rates.len(), &equations);
    if faces.is_cut_short || !faces.unsolved.is_empty() || faces.found.iter().any(|rest| !rest.free.is_empty()) {
        return Ok(None);
    }
    let (solutions, too_large) = solutions(test, writer, &faces.found, sums.len());
    Ok(too_large.is_empty().then_some(AtTotals { sums, solutions }))
}

/// The least such sets of two states or more that share none.
fn conserved_sums(algebra: &Algebra, rates: &Rates) -> Limited<Vec<Vec<usize>>> {
    let mut sets: Vec<usize> = if rates.len() <= MOST_STATES { (1..1 << rates.len()).collect() } else { Vec::new() };
    sets.sort_by_key(|set| set.count_ones());
    let mut taken = 0;
    let mut sums = Vec::new();
    for set in sets.into_iter().filter(|set| set.count_ones() > 1) {
        let states: Vec<usize> = (0..rates.len()).filter(|state| set >> state & 1 == 1).collect();
        if set & taken == 0 && algebra.sum(states.iter().map(|state| rates.rates[*state].whole.clone()))?.is_zero() {
            taken |= set;
            sums.push(states);
        }
    }
    Ok(sums)
}

/// The model's own name for the sum of `states`, if it has one.
pub fn own_name(system: &System, states: &[usize]) -> Option<String> {
    // No other simple formula has the sum's value at these.
    let start: Vec<f64> = (0..system.states.len()).map(|state| (2.0 + state as f64).ln()).collect();
    let parameters = vec![std::f64::consts::PI; system.parameters.len()];
    let sum: f64 = states.iter().map(|state| start[*state]).sum();
    let is_the_sum = |name: &&str| {
        Formula::parse(system, name)
            .is_ok_and(|formula| (formula.bind(&parameters, &start)(0.0, &start) - sum).abs() < 1e-12)
    };
    system.expressions().into_iter().find(is_the_sum).map(str::to_owned)
}
