//! One state of rest in exact form to the [`Solution`] that is shown: its coordinates, conditions and eigenvalues.

use super::algebra::{Exhausted, Fraction, Limited};
use super::conditions::{Conditions, Requirement};
use super::faces::RestState;
use super::linearization::{Linearization, Quantity, SUBSTITUTION_ALLOWANCE};
use super::logic::{Proposition, SampleSet};
use super::stability::StabilityTest;
use super::term::{SYMBOL_LENGTH, Slot, Term};
use super::writing::Writer;
use super::{Condition, Eigenvalues, Solution, Stable, Undecided};

const ALWAYS: Proposition = Proposition::Constant(true);
/// For the conditions under which one equilibrium exists, and again for its linearization and its stability.
const STAGE_ALLOWANCE: usize = 400_000;
/// A coordinate of more symbols is given in the other coordinates, if that is much shorter.
const LONGEST_COORDINATE: usize = 30;
/// The same for an eigenvalue, and for an entry of a Jacobian or a coefficient.
const LONGEST_EIGENVALUE: usize = 12;
const LONGEST_ENTRY: usize = 6;
/// An equilibrium with a coordinate of more symbols is left out as too large.
const LONGEST_GIVEN: usize = 2000;
/// A pair of eigenvalues with more symbols is given by its quadratic.
const LONGEST_PAIR: usize = 16;
/// A formula of more symbols is not even tried for its length.
const LONGEST_TRIED: usize = 200;

/// The solutions among `found` that can exist, and those that ran over the budget. `totals` is the number of sums
/// that were held fixed to find them.
pub fn solutions<'a>(
    test: &StabilityTest,
    writer: &Writer,
    found: &'a [RestState],
    totals: usize,
) -> (Vec<Solution>, Vec<&'a RestState>) {
    let mut judged = Vec::new();
    let mut too_large = Vec::new();
    for rest in found {
        match Judged::new(test, rest, totals) {
            Ok(exact) => judged.extend(exact),
            Err(Exhausted) => too_large.push(rest),
        }
    }
    // An inequality keeps the sides that it first gets, and reads best as the condition for more species to persist.
    let mut solutions: Vec<Solution> = judged.iter().rev().map(|exact| exact.written(writer)).collect();
    solutions.reverse();
    (solutions, too_large)
}

/// A state of rest with its conditions, still in exact form.
struct Judged<'a> {
    rest: &'a RestState,
    exists: Conditions,
    linear: Option<Linearization>,
    stable: Stable<Conditions>,
}

fn coordinate(rest: &RestState, state: usize) -> Quantity {
    Quantity { in_states: rest.steps[state].clone().into(), in_parameters: Some(rest.state[state].clone()) }
}

impl<'a> Judged<'a> {
    fn new(test: &StabilityTest, rest: &'a RestState, totals: usize) -> Limited<Option<Self>> {
        let logic = test.logic;
        let budget = &logic.algebra.budget;
        if rest.state.iter().any(|value| logic.algebra.written_size(value) > LONGEST_GIVEN) {
            return Err(Exhausted);
        }
        let coordinates = rest.present().into_iter().map(|state| coordinate(rest, state));
        let positives: Vec<Requirement> =
            rest.domain.iter().cloned().map(Quantity::known).chain(coordinates).map(Requirement::from).collect();
        let Some(exists) = budget.within(STAGE_ALLOWANCE, || Conditions::new(logic, &ALWAYS, &positives))? else {
            return Ok(None);
        };
        let linear = budget.within(STAGE_ALLOWANCE, || Linearization::new(logic.algebra, test.rates, rest));
        let stable = linear.as_ref().ok().and_then(|linear| {
            budget.within(STAGE_ALLOWANCE, || test.apply(rest, linear.as_ref(), totals + rest.free.len())).ok()
        });
        Ok(Some(Self {
            rest,
            exists,
            linear: linear.ok().flatten(),
            stable: stable.unwrap_or(Stable::Unknown(Undecided::TooLarge)),
        }))
    }

    fn written(&self, writer: &Writer) -> Solution {
        let logic = writer.logic;
        let rest = self.rest;
        let where_stable = if let Stable::If(conditions) = &self.stable {
            logic.witnesses(&conditions.region)
        } else {
            SampleSet::NONE
        };
        let writer = &writer.for_region(logic.witnesses(&rest.exists), where_stable);
        let mut solution = Solution {
            state: rest.state.iter().map(|value| writer.fraction(value)).collect(),
            short_state: (0..rest.state.len())
                .map(|state| brief(writer, &coordinate(rest, state), LONGEST_COORDINATE))
                .collect(),
            free: rest.free.clone(),
            exists_if: self.exists.written(writer, &ALWAYS),
            stable: match &self.stable {
                Stable::If(conditions) => Stable::If(conditions.written(writer, &rest.exists)),
                Stable::Never => Stable::Never,
                Stable::Conservative => Stable::Conservative,
                Stable::Unknown(doubt) => Stable::Unknown(*doubt),
            },
            jacobian: None,
            eigenvalues: Vec::new(),
            coefficients: Vec::new(),
        };
        let Some(linear) = &self.linear else { return solution };
        let row = |row: &Vec<Quantity>| row.iter().map(|entry| brief(writer, entry, LONGEST_ENTRY)).collect();
        solution.jacobian = Some(linear.jacobian.iter().map(row).collect());
        if !linear.lacks_a_block {
            solution.eigenvalues = linear.factors.iter().map(|factor| eigenvalues(writer, rest, factor)).collect();
        }
        let is_named = |slot| matches!(slot, Slot::Coefficient(_));
        if Condition::comparisons(solution.stable_if()).any(|shown| shown.uses(&is_named)) {
            solution.coefficients =
                linear.factors.iter().flatten().map(|value| brief(writer, value, LONGEST_ENTRY)).collect();
        }
        solution
    }
}

/// In the parameters, unless that has more than `symbols` and the coordinates make it much shorter.
fn brief(writer: &Writer, quantity: &Quantity, symbols: usize) -> Term {
    let in_parameters = quantity.in_parameters.as_ref().filter(|value| value.size() <= LONGEST_TRIED);
    match in_parameters.map(|value| writer.fraction(value)) {
        Some(term) if term.length() <= symbols * SYMBOL_LENGTH => term,
        term => {
            let in_states = writer.termwise(&quantity.in_states);
            term.filter(|term| 2 * term.length() <= 3 * in_states.length()).unwrap_or(in_states)
        }
    }
}

fn eigenvalues(writer: &Writer, rest: &RestState, factor: &[Quantity]) -> Eigenvalues {
    let budget = &writer.logic.algebra.budget;
    match factor {
        [only] => {
            let in_parameters = only.in_parameters.as_ref().map(|value| -value);
            Eigenvalues::One(brief(
                writer,
                &Quantity { in_states: only.in_states.negated(), in_parameters },
                LONGEST_EIGENVALUE,
            ))
        }
        [Quantity { in_parameters: Some(a1), .. }, Quantity { in_parameters: Some(a2), .. }]
            if a1.size() + a2.size() <= 2 * LONGEST_PAIR
                && let Ok(Some(pair)) = budget.within(SUBSTITUTION_ALLOWANCE, || short_pair(writer, rest, a1, a2)) =>
        {
            pair
        }
        _ => Eigenvalues::Roots(factor.iter().map(|coefficient| brief(writer, coefficient, LONGEST_ENTRY)).collect()),
    }
}

fn short_pair(writer: &Writer, rest: &RestState, a1: &Fraction, a2: &Fraction) -> Limited<Option<Eigenvalues>> {
    let logic = writer.logic;
    let mean = -&(a1 * &Fraction::half());
    let square = logic.algebra.readable_sum([&mean * &mean, -a2])?;
    if square.size() > 2 * LONGEST_PAIR {
        return Ok(None);
    }
    let is_complex = logic.implies(&rest.exists, &logic.positive(&-&square)?);
    let spread = writer.square_root(&if is_complex { -&square } else { square });
    let mean = writer.fraction(&mean);
    let is_short = mean.length() + spread.length() <= LONGEST_PAIR * SYMBOL_LENGTH;
    Ok(is_short.then_some(Eigenvalues::Pair { mean, spread, is_complex }))
}
