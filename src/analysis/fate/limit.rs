//! The limit of a calm run, by pseudo-transient continuation: linearly implicit Euler steps that grow until they are
//! Newton's.
//!
//! Such steps follow a slow drift faithfully at any rate, keep conserved totals, and stop on a family where the run
//! would. They also damp oscillations that are real, so the limit's eigenvalues must be checked.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::analysis::numeric::{AT_REST, Eigenvalue, Elimination, Equations, Matrix, eigenvalues, largest};

/// The greatest relative change in one step.
const STRIDE: f64 = 0.25;
/// Below this share of its greatest value, a falling state may drop at once.
pub const MINOR: f64 = 0.05;
/// A state is gone below this share of its greatest value, if the last step still took `STILL_FALLING` of it.
const GONE: f64 = 1e-8;
const STILL_FALLING: f64 = 0.02;
/// Below this, a value is kept from underflow and says nothing more.
const UNDERFLOW: f64 = 1e-240;
const MOST_STEPS: usize = 1200;
/// The work for one search, in the unit of `Equations::cost`.
const BUDGET: usize = 4_000_000;
/// A step has settled when it changes no state by more than this share of the stride.
const SETTLED: f64 = 1e-3;
/// Below this share of its greatest value, a state is taken for gone even from an unstable place.
const VANISHING: f64 = 1e-40;
/// The factors by which a step's span shrinks after a failure and grows at most after a success.
const SPAN_CUT: f64 = 4.0;
const SPAN_GROWTH: f64 = 30.0;
const MOST_CUTS: usize = 40;
/// The greatest share that a positive state may lose in one step.
const GREATEST_LOSS: f64 = 0.999;
/// The relative way that a state may go back and forth.
const GREATEST_DETOUR: f64 = 0.8;

/// What is known of a run's states.
pub struct Scales<'a> {
    /// The greatest size so far. A state that has never left zero is left out.
    pub tops: &'a [f64],
    pub never_negative: &'a [bool],
    /// The size that counts as unbounded.
    pub huge: f64,
}

pub enum Limit {
    /// With the eigenvalues of the states that are present, as shares of the greatest, and that greatest.
    Rest {
        state: Vec<f64>,
        shares: Vec<Eigenvalue>,
        speed: f64,
    },
    Escapes {
        state: usize,
        upward: bool,
    },
}

impl Limit {
    pub fn is_on_family(&self) -> bool {
        matches!(self, Self::Rest { shares, .. } if shares.iter().any(|share| share.l1_norm() <= NEUTRAL))
    }
}

/// The share of the greatest eigenvalue below which a real part is zero, given the limit's own error.
pub const NEUTRAL: f64 = 1e-9;

pub fn find_limit(rates: &mut Equations, start: &[f64], scales: &Scales, cancel: &AtomicBool) -> Option<Limit> {
    let active: Vec<usize> = (0..start.len()).filter(|state| scales.tops[*state] > 0.0).collect();
    let count = active.len();
    let mut point = start.to_vec();
    let mut travel = vec![0.0; count];
    let mut net = vec![0.0; count];
    let mut span = f64::NAN;
    let mut settled = false;
    let mut last_changes = vec![0.0; start.len()];
    for _ in 0..MOST_STEPS.min(BUDGET / rates.cost()) {
        if cancel.load(Ordering::Relaxed) {
            return None;
        }
        let values = rates.values(&point);
        let is_positive = |state: usize| scales.never_negative[state] && point[state] > 0.0;
        let is_gone = |state: usize| {
            // The few who escape an epidemic are as rare as a dying species, but have stopped falling.
            let falls =
                values[state].value <= 0.0 && (last_changes[state] < -STILL_FALLING || point[state] < UNDERFLOW);
            point[state].abs() < GONE * scales.tops[state] && (falls || !is_positive(state))
        };
        if settled && active.iter().any(|state| is_gone(*state)) {
            let zeroed: Vec<f64> =
                (0..point.len()).map(|state| if is_gone(state) { 0.0 } else { point[state] }).collect();
            let gone: Vec<usize> = active.iter().copied().filter(|state| is_gone(*state)).collect();
            let arrives = rates.hold_at(&zeroed)
                && (!gone.iter().all(|state| is_positive(*state)) || keeps_falling(rates, &point, &gone));
            let rest = arrives.then(|| rest_at(rates, zeroed, &point, &active));
            let vanishing =
                active.iter().any(|state| is_gone(*state) && point[*state].abs() < VANISHING * scales.tops[*state]);
            match rest {
                Some(Limit::Rest { ref shares, .. }) if !vanishing && shares[0].re > NEUTRAL && shares[0].im == 0.0 => {
                }
                Some(rest) => return Some(rest),
                None => {}
            }
        }
        if active.iter().all(|state| values[*state].misfit() <= AT_REST) {
            // On the way to a multiple root at zero, the rates are lost in rounding while the states still fall.
            let sinks =
                |state: usize| last_changes[state] < -STILL_FALLING && point[state].abs() < MINOR * scales.tops[state];
            let zeroed: Vec<f64> =
                (0..point.len()).map(|state| if sinks(state) { 0.0 } else { point[state] }).collect();
            let rest = if rates.hold_at(&zeroed) { zeroed } else { point.clone() };
            return Some(rest_at(rates, rest, &point, &active));
        }

        let size = |state: &usize| {
            if is_positive(*state) { point[*state] } else { point[*state].abs().max(MINOR * scales.tops[*state]) }
        };
        let sizes: Vec<f64> = active.iter().map(size).collect();
        let jacobian = rates.jacobian(&point);
        let relative = Matrix::from_fn(count, count, |row, column| {
            -jacobian[(active[row], active[column])] / sizes[row] * sizes[column]
        });
        let speeds: Vec<f64> = active.iter().zip(&sizes).map(|(state, size)| values[*state].value / size).collect();
        if !relative.iter().chain(&speeds).all(|entry| entry.is_finite()) {
            return None;
        } else if span.is_nan() {
            span = 10.0 / largest(speeds.iter().copied());
        }
        let strain = |(state, change): (&usize, &f64)| {
            let minor = is_positive(*state) && point[*state] < MINOR * scales.tops[*state];
            if minor && (-1.05..0.0).contains(change) { 0.0 } else { change.abs() / STRIDE }
        };
        let (step, strained) = (0..MOST_CUTS).find_map(|_| {
            let mut matrix = relative.clone();
            (0..count).for_each(|at| matrix[(at, at)] += span.recip());
            let factors = Elimination::new(matrix, 1e-15);
            let (step, _) = factors.solve(&speeds);
            let strained = largest(active.iter().zip(&step).map(strain));
            // A negative determinant means a step so long that it would turn growth into decline.
            if strained <= 1.0 && factors.determinant() >= 0.0 {
                return Some((step, strained));
            }
            span /= SPAN_CUT;
            None
        })?;
        // Decay like a power of time is halved by any long step, and a longer one would only blur conserved totals.
        let halves = step.iter().any(|change| (-0.6..-0.3).contains(change));
        span *= (0.8 / strained).clamp(1.0, if halves { 2.0 } else { SPAN_GROWTH });
        settled = strained < SETTLED;
        for (at, state) in active.iter().enumerate() {
            let change = if scales.never_negative[*state] && point[*state] > 0.0 {
                step[at].max(-GREATEST_LOSS)
            } else {
                step[at]
            };
            last_changes[*state] = change;
            point[*state] += change * sizes[at];
            travel[at] += change.abs();
            net[at] += change;
            if point[*state].abs() > scales.huge {
                return Some(Limit::Escapes { state: *state, upward: point[*state] > 0.0 });
            } else if travel[at] - f64::abs(net[at]) > GREATEST_DETOUR {
                // A path that turns back is no slow drift.
                return None;
            } else if point[*state] > 0.0 {
                point[*state] = point[*state].max(1e-280);
            }
        }
    }
    None
}

/// Whether no equilibrium lies between `point` and the zero of its `gone` states, as one may after a very large start.
fn keeps_falling(rates: &mut Equations, point: &[f64], gone: &[usize]) -> bool {
    let mut lower = point.to_vec();
    let is_alone = gone.len() == point.iter().filter(|value| **value != 0.0).count();
    (0..if is_alone { 30 } else { 0 }).all(|_| {
        gone.iter().for_each(|state| lower[*state] *= 0.5);
        let values = rates.values(&lower);
        gone.iter().any(|state| values[*state].cleaned() <= 0.0)
    })
}

/// `near` stands in for the state where the rates have no slope there.
fn rest_at(rates: &mut Equations, state: Vec<f64>, near: &[f64], active: &[usize]) -> Limit {
    let mut spectrum =
        |point: &[f64]| eigenvalues(&rates.limit_jacobian(point).select_rows(active).select_columns(active));
    let mut values = spectrum(&state);
    if values.iter().any(|value| !value.re.is_finite()) {
        values = spectrum(near);
    }
    let speed = largest(values.iter().map(|value| value.l1_norm()));
    let shares = values.iter().map(|value| if speed > 0.0 { value / speed } else { *value }).collect();
    Limit::Rest { state, shares, speed }
}
