//! The two ways to evaluate a problem: quickly in lanes with exact derivatives, or carefully by the full solver.

use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use super::Stage;
use super::curves::{Careful, Curves, STEP_COST, descend_carefully};
use super::descent::{Descent, Leg};
use super::lanes::descend_in_lanes;
use super::problem::Problem;
use super::samples::Samples;
use super::sensitivity::Sensitivity;

/// The solver's tolerance for all that is reported.
pub const FINAL_TOLERANCE: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Lanes,
    Careful,
}

#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub problem: &'a Problem<'a>,
    pub method: Method,
    pub cancel: &'a AtomicBool,
    sensitivity: &'a Sensitivity<'a>,
}

impl<'a> Engine<'a> {
    pub fn new(sensitivity: &'a Sensitivity<'a>, method: Method, cancel: &'a AtomicBool) -> Self {
        Self { problem: sensitivity.problem, method, cancel, sensitivity }
    }

    pub fn with(self, method: Method) -> Self {
        Self { method, ..self }
    }

    pub fn descend(&self, descents: &mut [Descent]) {
        match self.method {
            Method::Lanes => descend_in_lanes(self.sensitivity, descents, self.cancel),
            Method::Careful => {
                let each = descents.par_iter_mut().with_max_len(1);
                each.for_each(|descent| descend_carefully(self.problem, descent, self.cancel));
            }
        }
    }

    /// The work of an ordinary iteration on the coarse rows.
    pub fn usual_work(&self) -> usize {
        let (rows, runs) = (self.problem.data.coarse.times.len(), self.problem.unknowns.len() + 1);
        match self.method {
            Method::Lanes => (2 * rows + 50) * self.sensitivity.tape.cost(),
            Method::Careful => (rows / 2 + 50) * runs * STEP_COST * self.problem.system().rate_tape().cost(),
        }
    }

    /// The steps that one evaluation may take. A run that needs more is too wild or too stiff to be worth them.
    fn budget(&self, rows: usize, tolerance: f64) -> usize {
        let usual = 400 + 15 * self.problem.data.coarse.times.len();
        let finer = (1e-6 / tolerance).powf(0.3).max(1.0);
        rows + (usual as f64 * finer * if self.method == Method::Careful { 3.0 } else { 1.0 }) as usize
    }

    /// A plain leg over all of `samples`.
    pub fn leg(
        &self,
        stage: Stage,
        samples: &'a Samples,
        tolerance: f64,
        iterations: usize,
        precision: f64,
    ) -> Leg<'a> {
        let rows = samples.times.len();
        let budget = self.budget(rows, tolerance);
        Leg {
            stage,
            samples,
            rows,
            pull: 0.0,
            tolerance,
            budget,
            refuses_aliases: false,
            iterations,
            precision,
            rival: f64::INFINITY,
        }
    }

    /// The solution and its derivatives at rising times since the first in the data, as far as it gets.
    pub fn curves(&self, values: &[f64], times: &[f64]) -> Curves {
        let spans = (times.last().copied().unwrap_or(0.0) / self.problem.data.span()).clamp(1.0, 100.0);
        let budget = 2 * spans.ceil() as usize * self.budget(times.len(), FINAL_TOLERANCE);
        if self.method == Method::Lanes {
            let curves = self.sensitivity.curves(values, times, FINAL_TOLERANCE, budget, self.cancel);
            if curves.rows() == times.len() && curves.slopes.iter().all(|slope| slope.is_finite()) {
                return curves;
            }
        }
        let mut careful = Careful::new(self.problem, times, FINAL_TOLERANCE, 3 * budget, self.cancel);
        let mut curves = careful.values(values);
        careful.differentiate(values, &mut curves);
        curves
    }
}
