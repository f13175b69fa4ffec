//! Sums of states that stay at their start value, though they would not stay at another: the shares of a game.
//!
//! Where such a plane repels, rounding alone drives a run off it. The rates are then taken at the state's projection
//! onto the plane, which changes nothing on it and makes the sum a conserved one. Planes are found by sampling.

use super::{Rounded, scattered, typical_sizes};
use crate::model::System;
use crate::model::algebra::{Arena, Id, Node};
use crate::model::eval::{Number, Registers, Tape};

/// Up to this many states every set of them is tried, and up to the next every stretch of neighbours.
const MOST_FOR_ALL_SETS: usize = 8;
const MOST_FOR_STRETCHES: usize = 64;
/// The share of its terms below which the rate of a sum is zero.
const TOLERANCE: f64 = 1e-13;
const SAMPLES: usize = 24;
/// How far off the plane, as a share of the sum, it is asked whether the plane repels.
const OFFSET: f64 = 1e-3;

#[derive(Clone, Debug, PartialEq)]
pub struct InvariantSum {
    pub states: Vec<usize>,
    pub value: f64,
    /// Whether runs beside the plane move away from it somewhere.
    pub repels: bool,
}

impl InvariantSum {
    /// Scales the sum's states so that it has its value.
    pub fn project(&self, state: &mut [f64]) {
        let factor = self.value / self.states.iter().map(|at| state[*at]).sum::<f64>();
        self.states.iter().for_each(|at| state[*at] *= factor);
    }
}

pub struct SumFinder {
    tape: Tape,
    /// The sets of states to try, the smallest first.
    candidates: Vec<Vec<usize>>,
}

impl SumFinder {
    pub fn new(system: &System) -> Self {
        let count = system.states.len();
        let set = |bits: usize| (0..count).filter(|state| bits >> state & 1 == 1).collect();
        let stretches = |first: usize| (first + 1..=count).map(move |end| (first..end).collect());
        let mut candidates: Vec<Vec<usize>> = match count {
            ..=MOST_FOR_ALL_SETS => (1..1 << count).map(set).collect(),
            _ if count <= MOST_FOR_STRETCHES => (0..count).flat_map(stretches).collect(),
            _ => vec![(0..count).collect()],
        };
        candidates.retain(|states| states.len() > 1);
        candidates.sort_by_key(Vec::len);
        Self { tape: system.rate_tape(), candidates }
    }

    /// The sums that need keeping in the run from `start`.
    pub fn repelling(&self, parameters: &[f64], time: f64, start: &[f64]) -> Vec<InvariantSum> {
        let mut sums = self.invariant(parameters, time, start);
        sums.retain(|sum| sum.repels);
        sums
    }

    /// Sums of non-negative states, with no state in common, that keep the value which they have at `start`.
    pub fn invariant(&self, parameters: &[f64], time: f64, start: &[f64]) -> Vec<InvariantSum> {
        let mut probe = Probe { tape: &self.tape, registers: self.tape.registers(parameters), time, start };
        probe.evaluate(time, start);
        let candidates: Vec<_> = self.candidates.iter().filter(|states| probe.trend(states) == Some(0.0)).collect();
        let mut sums: Vec<InvariantSum> = Vec::new();
        for states in candidates {
            let is_free = |state: &usize| start[*state] >= 0.0 && !sums.iter().any(|sum| sum.states.contains(state));
            if states.iter().all(is_free) {
                sums.extend(probe.examine(states));
            }
        }
        sums
    }
}

struct Probe<'a> {
    tape: &'a Tape,
    registers: Registers<Rounded>,
    time: f64,
    start: &'a [f64],
}

impl Probe<'_> {
    fn evaluate(&mut self, time: f64, point: &[f64]) {
        *self.registers.time_mut() = Rounded::splat(time);
        self.registers.states_mut().iter_mut().zip(point).for_each(|(slot, value)| *slot = Rounded::splat(*value));
        self.tape.run(&mut self.registers);
    }

    /// The rate of the sum at the last point: 0 within rounding, and `None` where it is undefined.
    fn trend(&self, states: &[usize]) -> Option<f64> {
        let rates = states.iter().map(|state| self.tape.output(&self.registers, *state));
        let rate = rates.fold(Rounded::default(), |sum, rate| sum + rate);
        rate.value.is_finite().then(|| if rate.misfit() <= TOLERANCE { 0.0 } else { rate.value })
    }

    fn examine(&mut self, states: &[usize]) -> Option<InvariantSum> {
        let value = Some(states.iter().map(|state| self.start[*state]).sum()).filter(|value| *value > 0.0)?;
        let mut sum = InvariantSum { states: states.to_vec(), value, repels: false };
        let sizes = typical_sizes(self.start);
        for sample in 0..SAMPLES {
            // Widely spread shares come near every corner of the simplex.
            let spread = [1.0, 4.0, 16.0][sample % 3];
            let coordinate = |(state, size): (usize, &f64)| {
                // A state that is rare at the start must get its chance to matter.
                let size = if states.contains(&state) || sample % 2 == 0 { value } else { *size };
                size * (spread * (scattered(sample * sample, state) - 0.5)).exp()
            };
            let mut point: Vec<f64> = sizes.iter().enumerate().map(coordinate).collect();
            let time = self.time + sample as f64 * scattered(sample, sizes.len());
            sum.project(&mut point);
            self.evaluate(time, &point);
            if self.trend(states)? != 0.0 {
                return None;
            }
            states.iter().for_each(|state| point[*state] *= 1.0 + OFFSET);
            self.evaluate(time, &point);
            match self.trend(states)? {
                // It is conserved at any value, which solvers keep well enough.
                0.0 if sample == 0 => break,
                trend => sum.repels |= trend > 0.0,
            }
        }
        Some(sum)
    }
}

/// `rates` as they are at the state's projection onto each sum's plane.
pub fn keep_sums(arena: &mut Arena, rates: &[Id], sums: &[InvariantSum]) -> Vec<Id> {
    if sums.is_empty() {
        return rates.to_vec();
    }
    let mut factors = vec![Id::ONE; rates.len()];
    for sum in sums {
        let states: Vec<Id> = sum.states.iter().map(|state| arena.state(*state)).collect();
        let present = states.into_iter().fold(Id::ZERO, |present, state| arena.add(present, state));
        let value = arena.constant(sum.value);
        let factor = arena.div(value, present);
        sum.states.iter().for_each(|state| factors[*state] = factor);
    }
    let projected = arena.substitute(rates, |arena, node| {
        let Node::State(index) = node else { return None };
        let state = arena.state(index);
        Some(arena.mul(state, factors[index]))
    });
    projected.into_iter().zip(factors).map(|(rate, factor)| arena.div(rate, factor)).collect()
}
