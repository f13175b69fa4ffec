//! Each state's tolerances, in its own units.
//!
//! A logarithm's absolute error is the state's relative one. A plain state that can never be negative gets a purely
//! relative tolerance too, once it has left zero. Only a state that may change sign needs an absolute one.

use super::flow::Flow;
use super::{Coordinate, Options, Problem};

const NEXT_TO_NOTHING: f64 = 1e-280;
/// The share of its scale below which a state under absolute control loses relative accuracy.
const SMALL: f64 = 1e-3;
/// The share of its scale below which a state under relative control takes fewer steps as a logarithm.
const DEEP: f64 = 1e-20;
/// How many times its absolute tolerance a state must reach to have left zero.
const EMERGED: f64 = 1e3;

#[derive(Clone, Copy, PartialEq)]
enum Control {
    Logarithm,
    Absolute,
    /// Absolute for now, since growth from exactly zero has no relative accuracy.
    Emerging,
    Relative,
}

pub struct Tolerances {
    rtol: f64,
    controls: Vec<Control>,
    scales: Vec<f64>,
    atol: Vec<f64>,
}

impl Tolerances {
    pub fn new(problem: Problem, options: &Options, flow: &Flow, solved: &[f64], never_negative: &[bool]) -> Self {
        let control = |(state, coordinate): (usize, &Coordinate)| match coordinate {
            Coordinate::Log => Control::Logarithm,
            Coordinate::Plain if options.atol.is_none() && never_negative[state] => Control::Emerging,
            _ => Control::Absolute,
        };
        let mut rates = vec![0.0; solved.len()];
        flow.rates(0.0, solved, &mut rates);
        let largest = problem.start.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let scale = |(start, rate): (&f64, &f64)| {
            let guesses = [rate.abs() * (problem.to - problem.from), if *start == 0.0 { largest } else { 0.0 }];
            let guess = guesses.into_iter().filter(|guess| guess.is_normal()).reduce(f64::min).unwrap_or(1.0);
            if *start == 0.0 { guess } else { start.abs() }
        };
        let scales: Vec<f64> = problem.start.iter().zip(&rates).map(scale).collect();
        let atol = |scale: &f64| options.atol.unwrap_or(SMALL * options.rtol * scale).max(NEXT_TO_NOTHING);
        let controls = flow.coordinates.iter().enumerate().map(control).collect();
        Self { rtol: options.rtol, controls, atol: scales.iter().map(atol).collect(), scales }
    }

    /// Whether a positive value is so small that only its logarithm would keep its digits if it fell further.
    pub fn is_deep(&self, state: usize, value: f64) -> bool {
        let depth = match self.controls[state] {
            Control::Logarithm => 0.0,
            Control::Relative => DEEP * self.scales[state],
            Control::Absolute | Control::Emerging => (SMALL * self.scales[state]).max(EMERGED * self.atol[state]),
        };
        0.0 < value && value < depth
    }

    pub fn change_coordinate(&mut self, state: usize, coordinate: Coordinate) {
        self.controls[state] = if coordinate == Coordinate::Log { Control::Logarithm } else { Control::Absolute };
    }

    /// A typical value of the state.
    pub fn scale(&self, state: usize) -> f64 {
        self.scales[state]
    }

    /// What a change of the solved value is compared with.
    pub fn size(&self, state: usize, solved: f64) -> f64 {
        if self.controls[state] == Control::Logarithm { 1.0 } else { solved.abs() + SMALL * self.scales[state] }
    }

    /// The distance within which the solver cannot tell the solved value from another.
    pub fn blur(&self, state: usize, solved: f64) -> f64 {
        (10.0 * self.rtol).clamp(1e-12, 1e-4) * self.size(state, solved)
    }

    fn has_emerged(&self, state: usize, solved: f64) -> bool {
        self.controls[state] == Control::Emerging && solved > EMERGED * self.atol[state]
    }

    pub fn want_change(&self, solved: &[f64]) -> bool {
        solved.iter().enumerate().any(|(state, value)| self.has_emerged(state, *value))
    }

    /// The relative and absolute tolerances for a segment that starts at `solved`.
    pub fn for_segment(&mut self, solved: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut pair = |(state, value): (usize, &f64)| {
            if self.has_emerged(state, *value) {
                self.controls[state] = Control::Relative;
            }
            match self.controls[state] {
                Control::Logarithm => (8.0 * f64::EPSILON, self.rtol),
                Control::Relative => (self.rtol, NEXT_TO_NOTHING),
                Control::Absolute | Control::Emerging => (self.rtol, self.atol[state]),
            }
        };
        solved.iter().enumerate().map(&mut pair).unzip()
    }

    /// Gives up purely relative control, which a state that reaches zero in finite time cannot meet.
    pub fn relax(&mut self) -> bool {
        let any = self.controls.contains(&Control::Relative);
        self.controls.iter_mut().filter(|control| **control == Control::Relative).for_each(|c| *c = Control::Absolute);
        any
    }
}
