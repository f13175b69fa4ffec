//! One solution with its derivatives by the unknowns, and the careful way to get it: the full solver and finite
//! differences, which also serve stiff models and those that switch.

use std::sync::atomic::{AtomicBool, Ordering};

use super::descent::{Descent, Evaluation};
use super::problem::Problem;
use super::samples::Samples;
use crate::model::Setup;
use crate::solve::{self, Trajectory, simulate};

/// What a step of the full solver costs, in operations of one lane for each instruction of the rates.
pub const STEP_COST: usize = 150;

pub struct Curves {
    pub states: usize,
    pub unknowns: usize,
    /// For each time that was reached, the states.
    pub values: Vec<f64>,
    /// For each of those, its derivatives.
    pub slopes: Vec<f64>,
}

impl Curves {
    pub fn rows(&self) -> usize {
        self.values.len() / self.states
    }

    pub fn at(&self, row: usize, state: usize) -> (f64, &[f64]) {
        let index = row * self.states + state;
        (self.values[index], &self.slopes[index * self.unknowns..][..self.unknowns])
    }

    /// The loss over the rows that the curves reach.
    pub fn evaluate(&self, samples: &Samples, assignment: &[usize]) -> Evaluation {
        let (mut evaluation, mut scaled) = (Evaluation::zero(self.unknowns), Vec::new());
        for row in 0..self.rows() {
            for (series, (state, link)) in assignment.iter().zip(&samples.links).enumerate() {
                let (cell, (value, slopes)) = (samples.cell(row, series), self.at(row, *state));
                if cell.count > 0.0 {
                    scaled.clear();
                    scaled.extend(slopes.iter().map(|slope| slope * cell.weight * link.slope(value)));
                    evaluation.add(cell.weight * (link.apply(value) - cell.target), &scaled);
                }
            }
        }
        evaluation
    }
}

/// Solves a problem's runs one at a time.
pub struct Careful<'a> {
    problem: &'a Problem<'a>,
    times: Vec<f64>,
    options: solve::Options,
    cancel: &'a AtomicBool,
    steps: usize,
    pub met_stiffness: bool,
}

impl<'a> Careful<'a> {
    /// `elapsed` are rising times since the first in the data.
    pub fn new(problem: &'a Problem, elapsed: &[f64], tolerance: f64, budget: usize, cancel: &'a AtomicBool) -> Self {
        let times = elapsed.iter().map(|time| problem.data.first_time() + time).collect();
        Self::at_dates(problem, times, tolerance, budget, cancel)
    }

    /// `times` are as the data give them.
    pub fn at_dates(
        problem: &'a Problem,
        times: Vec<f64>,
        tolerance: f64,
        budget: usize,
        cancel: &'a AtomicBool,
    ) -> Self {
        let options = solve::Options { rtol: tolerance, max_steps: Some(budget), ..solve::Options::default() };
        Self { problem, times, options, cancel, steps: 0, met_stiffness: false }
    }

    pub fn run(&mut self, setup: &Setup) -> Trajectory {
        if setup.check().is_err() {
            return Trajectory::default();
        }
        let to = self.times.last().copied().unwrap_or(setup.to);
        let run = simulate(solve::Problem { to, ..setup.into() }, &self.times, &self.options, self.cancel);
        // Setting a run up costs about as much as twenty steps.
        self.steps += run.outcome.steps + self.times.len() / 8 + 20;
        self.met_stiffness |= run.outcome.stiff_from.is_some();
        run
    }

    /// The solution alone, as far as it gets.
    pub fn values(&mut self, values: &[f64]) -> Curves {
        let solved = self.run(&self.problem.setup_at(values)).values;
        Curves { states: self.problem.coordinates.len(), unknowns: 0, values: solved, slopes: Vec::new() }
    }

    /// Gives `curves` their derivatives. Those that a neighbouring run does not reach are NaN.
    pub fn differentiate(&mut self, values: &[f64], curves: &mut Curves) {
        let tolerance = self.options.rtol;
        curves.unknowns = values.len();
        curves.slopes = vec![f64::NAN; curves.values.len() * values.len()];
        for (index, unknown) in self.problem.unknowns.iter().enumerate() {
            let share = tolerance.sqrt().max(1e-4);
            let shares = match tolerance < 1e-8 {
                true => [-share, share],
                false if values[index] >= unknown.high => [0.0, -share],
                false => [0.0, share],
            };
            let (distance, [before, after]) = self.problem.neighbours(values, index, shares);
            let before = if shares[0] == 0.0 { curves.values.clone() } else { self.run(&before).values };
            let after = self.run(&after).values;
            // Changes within the solver's error would pass for knowledge of an unknown that has no effect.
            let shows = before.iter().zip(&after).any(|(a, b)| (a - b).abs() > tolerance * a.abs());
            let slots = curves.slopes.iter_mut().skip(index).step_by(values.len());
            for (slot, (before, after)) in slots.zip(before.iter().zip(&after)) {
                *slot = if shows { (after - before) / distance } else { 0.0 };
            }
        }
    }
}

/// Runs `descent` to its end. Its legs must not pull.
pub fn descend_carefully(problem: &Problem, descent: &mut Descent, cancel: &AtomicBool) {
    let cost = STEP_COST * problem.system().rate_tape().cost();
    while let Some(values) = descent.ask() {
        let leg = *descent.leg();
        let mut careful = Careful::new(problem, &leg.samples.times[..leg.rows], leg.tolerance, leg.budget, cancel);
        let mut curves = careful.values(values);
        let mut evaluation = (curves.rows() == leg.rows).then(|| curves.evaluate(leg.samples, &problem.assignment));
        if evaluation.as_ref().is_some_and(|evaluation| leg.iterations > 0 && evaluation.loss < descent.loss_to_beat())
        {
            careful.differentiate(values, &mut curves);
            evaluation = Some(curves.evaluate(leg.samples, &problem.assignment));
        }
        if cancel.load(Ordering::Relaxed) {
            return;
        }
        descent.work += careful.steps * cost;
        descent.tell(evaluation);
    }
}
