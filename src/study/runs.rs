//! A study's runs in time: solved, checked against what the model knows, and by chance.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use super::error::StudyError;
use super::request::Study;
use crate::model::Readout;
use crate::solve::stochastic::{self, Ensemble, Run};
use crate::solve::{Problem, Trajectory, even_times, simulate, trace};

/// Enough for a curve across the widest panel or page, with room to zoom.
const CURVE_POINTS: usize = 1200;
/// The times at which an ensemble is summed up for a figure.
pub const ENSEMBLE_POINTS: usize = 201;

/// What tells how well a run was solved.
#[derive(Clone, Debug, PartialEq)]
pub struct Accuracy {
    /// The greatest relative distance from the exact solution, where the model has one.
    pub error: Option<f64>,
    pub readings: Vec<Reading>,
}

/// One of the model's readouts along a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub label: String,
    /// At the start.
    pub value: f64,
    /// The greatest distance from that, for a conserved quantity.
    pub drift: Option<f64>,
}

impl Study {
    fn times(&self, points: usize) -> Vec<f64> {
        even_times(self.setup.from, self.setup.to, points)
    }

    /// The run from the start values, finely enough to draw.
    pub fn run(&self, cancel: &AtomicBool) -> Trajectory {
        self.run_from(self.setup.start(), cancel)
    }

    pub fn run_from(&self, start: &[f64], cancel: &AtomicBool) -> Trajectory {
        trace(Problem { start, ..(&self.setup).into() }, CURVE_POINTS, &self.solver, cancel)
    }

    /// The run at evenly spaced times, both ends included.
    pub fn run_at(&self, points: usize, cancel: &AtomicBool) -> Trajectory {
        simulate((&self.setup).into(), &self.times(points), &self.solver, cancel)
    }

    pub fn accuracy(&self, run: &Trajectory) -> Accuracy {
        let readings = self.setup.model.readouts.iter().map(|readout| self.reading(readout, run));
        Accuracy { error: self.error_against_exact(run), readings: readings.collect() }
    }

    fn error_against_exact(&self, run: &Trajectory) -> Option<f64> {
        let setup = &self.setup;
        let mut worst: f64 = 0.0;
        for (state, formula) in setup.model.exact.as_ref()?.iter().enumerate() {
            let mut exact = formula.bind(setup.parameters(), setup.start());
            let errors =
                run.rows().map(|(time, row)| (row[state] / exact(time - setup.from, setup.start()) - 1.0).abs());
            worst = errors.filter(|error| error.is_finite()).fold(worst, f64::max);
        }
        Some(worst)
    }

    fn reading(&self, readout: &Readout, run: &Trajectory) -> Reading {
        let setup = &self.setup;
        let mut value_at = readout.formula.bind(setup.parameters(), setup.start());
        let value = value_at(setup.from, setup.start());
        // An RK4 run that leaves the formula's domain has drifted without bound.
        let mut distance = |(time, row)| Some((value_at(time, row) - value).abs()).filter(|drift| !drift.is_nan());
        let drift = (readout.conserved && value.is_finite())
            .then(|| run.rows().map(|row| distance(row).unwrap_or(f64::INFINITY)).fold(0.0, f64::max));
        Reading { label: readout.label.clone(), value, drift }
    }

    /// The ensemble's first run, in the units of the mean field.
    pub fn run_by_chance(&self, cancel: &AtomicBool) -> Result<Run, StudyError> {
        let mut run = stochastic::single_run(&self.setup, &self.chance, 0, &self.times(CURVE_POINTS), cancel)?;
        run.trajectory.values.iter_mut().for_each(|count| *count /= self.chance.size);
        Ok(run)
    }

    /// Statistics of the runs from number `first` on, at evenly spaced times.
    pub fn ensemble(
        &self,
        first: u64,
        points: usize,
        cancel: &AtomicBool,
        progress: &mut dyn FnMut(&Ensemble),
    ) -> Result<Ensemble, StudyError> {
        let times = self.times(points);
        Ok(stochastic::ensemble(&self.setup, &self.chance, first..first + self.runs, &times, cancel, progress)?)
    }

    /// The same runs one by one, each with its number.
    pub fn each_run(
        &self,
        first: u64,
        points: usize,
        cancel: &AtomicBool,
        visit: &mut dyn FnMut(u64, Run) -> ControlFlow<()>,
    ) -> Result<(), StudyError> {
        let times = self.times(points);
        Ok(stochastic::each_run(&self.setup, &self.chance, first..first + self.runs, &times, cancel, visit)?)
    }
}
