//! Holds formulas to the numerical search, which shares nothing with the algebra but the model.
//!
//! Parameters are drawn at random, with a fixed seed, ever farther from the present ones. The search runs at each draw
//! that puts some equilibrium in a new case: absent, stable or unstable. What it contradicts is withdrawn.

use std::collections::HashSet;
use std::sync::atomic::AtomicBool;

use nalgebra::Complex;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::term::{Slots, Term};
use super::{Cause, Condition, Derivation, Eigenvalues, Gap, Solution, Stable, Truth, Undecided};
use crate::analysis::{AnalysisError, Equilibria, Equilibrium, Search, Stability, equilibria};
use crate::model::{Setup, Symbol};

const DRAWS: usize = 400;
const MOST_SEARCHES: usize = 12;
/// How far the logarithms of the parameters stray, at the first draw and at the last.
const NEAREST: f64 = 0.3;
const FARTHEST: f64 = 6.0;
/// Nearer to a border than this, rounding could set the two methods apart.
const CLEAR_MARGIN: f64 = 1e-3;
/// How closely values must agree, as a share of their size.
const TOLERANCE: f64 = 1e-5;

/// A formula that the search contradicts, by its place in [`Derivation::solutions`].
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    State(usize),
    Stability(usize),
    Linearization(usize),
    /// The equations of rest or their Jacobian.
    Rates,
    /// An equilibrium with these states present has no formula.
    Missing(Vec<usize>),
}

pub fn confirm(derivation: &mut Derivation, setup: &Setup, cancel: &AtomicBool) -> Result<(), AnalysisError> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut seen = HashSet::new();
    let mut faults = Vec::new();
    let mut searches = 0;
    for draw in 0..DRAWS {
        if searches == MOST_SEARCHES
            || derivation.solutions().next().is_none() && derivation.gaps.iter().any(|gap| gap.present.is_none())
        {
            break;
        }
        let spread = NEAREST + (FARTHEST - NEAREST) * draw as f64 / DRAWS as f64;
        let drawn = drawn(derivation, setup, spread, &mut random);
        let given = derivation.values(drawn.parameters(), drawn.start());
        let Some(cases) = derivation.solutions().map(|solution| case(solution, &given)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let known = seen.len();
        seen.extend(cases.into_iter().enumerate());
        if seen.len() > known || searches == 0 {
            searches += 1;
            faults.extend(faults_at(derivation, &drawn, &equilibria(&drawn, cancel)?));
        }
    }
    withdraw(derivation, &faults);
    Ok(())
}

/// `setup` with each value that is not fixed multiplied by up to `exp(spread)` either way.
pub fn drawn(derivation: &Derivation, setup: &Setup, spread: f64, random: &mut Xoshiro256PlusPlus) -> Setup {
    let assumptions = &derivation.assumptions;
    let mut drawn = setup.clone();
    for symbol in setup.system().symbols() {
        let present = setup.value(symbol).abs();
        let size = if present.is_normal() { present } else { 1.0 } * libm::exp(spread * random.random_range(-1.0..1.0));
        let value = match symbol {
            Symbol::Parameter(index) if assumptions.any_sign().contains(&index) && random.random() => -size,
            Symbol::Parameter(index) => assumptions.fixed_value(index).unwrap_or(size),
            Symbol::State(_) => size,
        };
        drawn.set(symbol, value);
    }
    drawn
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Absent,
    Stable,
    NotKnownStable,
}

/// None near a border.
pub fn case(solution: &Solution, given: &Slots<f64>) -> Option<Case> {
    let values = solution.at(given);
    let is_near =
        |conditions| Condition::comparisons(conditions).any(|shown| shown.margin(&values).abs() < CLEAR_MARGIN);
    let exists = solution.exists(&values) == Truth::Holds;
    let is_clear = !(is_near(&solution.exists_if) || exists && is_near(solution.stable_if()));
    is_clear.then(|| match solution.is_stable(&values) {
        _ if !exists => Case::Absent,
        Some(Truth::Holds) => Case::Stable,
        _ => Case::NotKnownStable,
    })
}

fn agree(first: &[f64], second: &[f64]) -> bool {
    first.iter().zip(second).all(|(first, second)| (first - second).abs() <= TOLERANCE * first.abs().max(second.abs()))
}

/// Where the formulas and the search differ, at the values of `setup`.
pub fn faults_at(derivation: &Derivation, setup: &Setup, found: &Equilibria) -> Vec<Fault> {
    let given = derivation.values(setup.parameters(), setup.start());
    let mut faults = Vec::from_iter((!has_rates(derivation, setup, &given)).then_some(Fault::Rates));
    for (index, solution) in derivation.solutions().enumerate() {
        let values = solution.at(&given);
        let exists = solution.exists(&values) == Truth::Holds;
        let is_positive = solution.present().into_iter().all(|state| values.states[state] > 0.0);
        let is_rest = || is_at_rest(setup, &values.states);
        if exists && !(is_positive && is_rest()) || !exists && is_positive && is_rest() {
            // Overflow and underflow are the float's faults, not the formula's.
            let is_in_range = solution
                .present()
                .into_iter()
                .all(|state| !values.states[state].is_infinite() && values.states[state] != 0.0);
            faults.extend(is_in_range.then_some(Fault::State(index)));
        } else if !solution.free.is_empty() {
            faults.extend(contradicts_family(solution, &given, found).then_some(Fault::Stability(index)));
        } else if exists {
            let is_isolated = index < derivation.points.len();
            let listed = if is_isolated { &found.points } else { &found.at_totals };
            match listed.iter().find(|point| agree(&point.state, &values.states)) {
                Some(point) => {
                    faults.extend(contradicts(solution, &values, point.stability).then_some(Fault::Stability(index)));
                    faults
                        .extend((!has_linearization(solution, &values, point)).then_some(Fault::Linearization(index)));
                }
                None if is_isolated && found.families.is_empty() && covers(found.search, &values.states) => {
                    faults.push(Fault::State(index));
                }
                None => {}
            }
        }
    }
    for point in found.points.iter().filter(|point| point.nonnegative) {
        let present: Vec<usize> = (0..point.state.len()).filter(|state| point.state[*state] > 0.0).collect();
        let on_point = Slots { states: point.state.clone(), ..given.clone() };
        let is_given = derivation.solutions().any(|solution| agree(&solution.at(&on_point).states, &point.state));
        let is_undefined = derivation.undefined.iter().any(|zeros| zeros.iter().all(|state| !present.contains(state)));
        let is_admitted = derivation.gaps.iter().any(|gap| gap.present.as_ref().is_none_or(|face| *face == present));
        if !(is_given || is_undefined || is_admitted) {
            faults.push(Fault::Missing(present));
        }
    }
    faults
}

/// Whether the equations and the Jacobian are the model's, at its start values.
fn has_rates(derivation: &Derivation, setup: &Setup, given: &Slots<f64>) -> bool {
    let system = setup.system();
    let mut arena = system.arena.clone();
    let formulas = [system.rates.clone(), arena.jacobian(&system.rates, system.states.len())].concat();
    let expected = system.tape(&arena, &formulas).eval_once(setup.parameters(), 0.0, setup.start());
    let size = expected.iter().fold(0.0_f64, |size, value| size.max(value.abs()));
    let shown = derivation.equations.iter().chain(derivation.jacobian.iter().flatten());
    let mut errors = shown.zip(&expected).map(|(term, expected)| (term.value(given) - expected).abs());
    !errors.any(|error| error.is_finite() && error > TOLERANCE * size + f64::EPSILON)
}

/// Whether the search vouches for there being no other equilibrium at `state`.
fn covers(search: Search, state: &[f64]) -> bool {
    match search {
        Search::Exact => true,
        Search::Complete { low, high } => state.iter().all(|value| *value == 0.0 || (low..high).contains(value)),
        Search::BestEffort(_) => false,
    }
}

/// Whether each rate is small beside what a slight move of the states would make of it.
fn is_at_rest(setup: &Setup, state: &[f64]) -> bool {
    let tape = setup.system().rate_tape();
    let rates = |state: &[f64]| tape.eval_once(setup.parameters(), 0.0, state);
    let here = rates(state);
    let mut allowed = vec![0.0; state.len()];
    for moved in 0..state.len() {
        let mut beside = state.to_vec();
        beside[moved] *= 1.0 + TOLERANCE;
        allowed.iter_mut().zip(rates(&beside)).zip(&here).for_each(|((sum, there), here)| *sum += (there - here).abs());
    }
    // A rate such as x*ln(x) has only a limit at 0.
    here.iter()
        .zip(allowed)
        .zip(state)
        .all(|((rate, allowed), value)| rate.abs() <= allowed || rate.is_nan() && *value == 0.0)
}

fn contradicts(solution: &Solution, values: &Slots<f64>, found: Stability) -> bool {
    let verdicts = (solution.is_stable(values), found);
    matches!(verdicts, (Some(Truth::Holds), Stability::Unstable) | (Some(Truth::Fails), Stability::Stable))
}

fn contradicts_family(solution: &Solution, given: &Slots<f64>, found: &Equilibria) -> bool {
    let alike = found.families.iter().filter(|family| family.dimension == solution.free.len());
    alike.flat_map(|family| family.path.iter().zip(&family.across)).any(|(state, across)| {
        let on_path = Slots { states: state.clone(), ..given.clone() };
        let values = solution.at(&on_path);
        let is_inside = solution.present().into_iter().all(|present| state[present] > 0.0);
        let is_clear = case(solution, &on_path).is_some_and(|case| case != Case::Absent);
        is_inside && is_clear && agree(&values.states, state) && contradicts(solution, &values, *across)
    })
}

/// Whether the Jacobian is the search's, and each factor of its characteristic polynomial has its share of roots.
fn has_linearization(solution: &Solution, values: &Slots<f64>, point: &Equilibrium) -> bool {
    let size = point.jacobian.iter().flatten().fold(0.0_f64, |size, entry| size.max(entry.abs()));
    let mut entries = solution.jacobian.iter().flatten().flatten().zip(point.jacobian.iter().flatten());
    let monic = |factor: &Eigenvalues| match factor {
        Eigenvalues::One(value) => vec![-value.value(values)],
        Eigenvalues::Pair { mean, spread, is_complex } => {
            let square = spread.square(values);
            vec![-2.0 * mean.value(values), mean.value(values).powi(2) + if *is_complex { square } else { -square }]
        }
        Eigenvalues::Roots(coefficients) => coefficients.iter().map(|term| term.value(values)).collect(),
    };
    let is_root = |coefficients: &[f64], root: Complex<f64>| {
        let value = coefficients.iter().fold(Complex::from(1.0), |sum, coefficient| sum * root + coefficient);
        value.re.hypot(value.im) <= TOLERANCE * size.powi(coefficients.len() as i32)
    };
    let factors: Vec<Vec<f64>> = solution.eigenvalues.iter().map(monic).collect();
    let has_roots =
        factors.is_empty() || point.eigenvalues.iter().all(|root| factors.iter().any(|factor| is_root(factor, *root)));
    has_roots && entries.all(|(entry, found): (&Term, _)| (entry.value(values) - found).abs() <= TOLERANCE * size)
}

fn withdraw(derivation: &mut Derivation, faults: &[Fault]) {
    if faults.contains(&Fault::Rates) {
        derivation.equations.clear();
        derivation.jacobian.clear();
    }
    let mut faces = Vec::new();
    let mut index = 0;
    for list in [&mut derivation.points, &mut derivation.at_totals, &mut derivation.families] {
        list.retain_mut(|solution| {
            if faults.contains(&Fault::Stability(index)) {
                solution.stable = Stable::Unknown(Undecided::Unconfirmed);
            }
            if faults.contains(&Fault::Linearization(index)) {
                solution.jacobian = None;
                solution.eigenvalues.clear();
            }
            let is_wrong = faults.contains(&Fault::State(index));
            faces.extend(is_wrong.then(|| solution.present()));
            index += 1;
            !is_wrong
        });
    }
    faces.extend(
        faults.iter().filter_map(|fault| if let Fault::Missing(face) = fault { Some(face.clone()) } else { None }),
    );
    faces.sort();
    faces.dedup();
    derivation.gaps.extend(faces.into_iter().map(|face| Gap { present: Some(face), cause: Cause::Unconfirmed }));
}
