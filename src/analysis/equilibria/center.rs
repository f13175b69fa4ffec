//! Whether the orbits around an equilibrium with imaginary eigenvalues close, by a Poincaré return map.
//!
//! Runs start where the nonlinear terms are a few percent of the linear ones, whatever the units, and their distance
//! from the equilibrium is compared from one turn to the next.

use std::f64::consts::TAU;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use crate::analysis::numeric::{Eigenvalue, Equations, Matrix, eigenvector, largest};
use crate::model::Setup;
use crate::solve::{Options, Problem, Span, Step, integrate};

/// The e-folds by which the other directions must have died away.
const DIED_AWAY: f64 = 20.0;
/// The share of the linear terms from which the others count as bending the flow.
const BENT: f64 = 0.1;
const TOLERANCE: f64 = 1e-13;
const MOST_STEPS_A_TURN: usize = 300;

pub struct Linearization<'a> {
    pub state: &'a [f64],
    pub jacobian: &'a Matrix,
    pub eigenvalues: &'a [Eigenvalue],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Turns {
    Close,
    Shrink,
    Grow,
}

/// A change of distance in one turn that the solver's error cannot explain.
const SIGNIFICANT: f64 = 2e-8;
const MOST_TURNS: f64 = 200.0;

/// For a point whose first two eigenvalues are imaginary, with the first one's `vector`. `None` if the evidence is mixed or out of reach.
pub fn follow_turns(
    setup: &Setup,
    rates: &mut Equations,
    point: &Linearization,
    vector: &[Eigenvalue],
    cancel: &AtomicBool,
) -> Option<Turns> {
    let value = point.eigenvalues[0];
    let period = TAU / value.im;
    // The other directions must have died away before distances are compared.
    let waiting = point.eigenvalues.get(2).map_or(0.0, |next| (DIED_AWAY / (next.re.abs() * period)).ceil());
    let Some(radius) = nonlinear_radius(rates, point, vector, value) else {
        let repeated = point.eigenvalues.windows(2).any(|pair| pair[0].re == 0.0 && pair[0] == pair[1]);
        return (!repeated).then_some(Turns::Close);
    };
    if waiting > MOST_TURNS {
        return None;
    }
    let left = eigenvector(&point.jacobian.transpose(), value, 0);
    let gauge: Eigenvalue = left.iter().zip(vector).map(|(left, right)| left * right).sum();
    // In this coordinate the linear flow is a plain rotation.
    let place = |state: &[f64]| -> Eigenvalue {
        left.iter().zip(state.iter().zip(point.state)).map(|(left, (at, rest))| left * (at - rest) / gauge).sum()
    };
    let change = |radius: f64| {
        let start: Vec<f64> = point.state.iter().zip(vector).map(|(rest, part)| rest + radius * part.re).collect();
        let problem = Problem { start: &start, from: 0.0, to: period * 2.0 * (waiting + 2.0), ..setup.into() };
        let distances = returns(problem, waiting as usize + 2, &place, cancel);
        distances.get(waiting as usize..waiting as usize + 2).map(|pair| pair[1] / pair[0] - 1.0)
    };
    let far = change(radius)?;
    let near = change(radius / 3.0)?;
    match (far.abs() > SIGNIFICANT, near.abs() > SIGNIFICANT) {
        (false, false) => Some(Turns::Close),
        (true, true) if far * near > 0.0 => Some(if near < 0.0 { Turns::Shrink } else { Turns::Grow }),
        _ => None,
    }
}

/// The distance along `vector` at which the flow stops being linear, if there is one.
fn nonlinear_radius(
    rates: &mut Equations,
    point: &Linearization,
    vector: &[Eigenvalue],
    value: Eigenvalue,
) -> Option<f64> {
    let mut is_bent = |radius: f64| {
        [0.4, 1.3, 2.5, 4.0, 5.5].into_iter().any(|angle: f64| {
            let turn = Eigenvalue::new(angle.cos(), angle.sin()) * radius;
            let state: Vec<f64> = point.state.iter().zip(vector).map(|(rest, part)| rest + (part * turn).re).collect();
            let excess = rates.values(&state).into_iter().zip(vector).filter(|(_, part)| part.l1_norm() > 0.0).map(
                |(rate, part)| {
                    let beyond = (rate.value - (part * turn * value).re).abs() - 1e-12 * rate.size;
                    if beyond.is_nan() { 1.0 } else { beyond.max(0.0) / (part.l1_norm() * radius * value.im) }
                },
            );
            largest(excess) > BENT
        })
    };
    let coarse = (-30..30).map(|power| 10f64.powi(power)).find(|radius| is_bent(*radius))?;
    (1..=6).map(|step| coarse * 0.68f64.powi(step)).find(|radius| !is_bent(*radius)).or(Some(coarse / 10.0))
}

/// The distances at which a run crosses the positive real axis of `place`.
fn returns(problem: Problem, count: usize, place: &dyn Fn(&[f64]) -> Eigenvalue, cancel: &AtomicBool) -> Vec<f64> {
    let mut distances = Vec::new();
    let mut state = problem.start.to_vec();
    let mut before = 0.0;
    let mut observer = |step: &dyn Step| {
        let mut at = |time: f64| {
            step.state_at(time, &mut state);
            place(&state)
        };
        let Span { from: mut low, to: mut high } = step.span();
        let after = at(high).im;
        if std::mem::replace(&mut before, after) < 0.0 && after >= 0.0 {
            for _ in 0..45 {
                let middle = (low + high) / 2.0;
                *(if at(middle).im < 0.0 { &mut low } else { &mut high }) = middle;
            }
            distances.push(at(high).re);
        }
        if distances.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let options = Options { rtol: TOLERANCE, max_steps: Some(1_000_000), ..Options::default() };
    let mut steps = 0;
    integrate(problem, &options, cancel, &mut |step: &dyn Step| {
        steps += 1;
        if steps > MOST_STEPS_A_TURN * count { ControlFlow::Break(()) } else { observer(step) }
    });
    distances
}
