//! One model facing one set of data: its unknowns, and the way from their values to a run.

use super::dataset::Dataset;
use super::scales::Scales;
use super::unknowns::{Choice, Unknown, choose, label};
use super::{FitError, Options, Warning};
use crate::model::{Model, Setup, Symbol, System};
use crate::solve::Coordinate;

pub struct Problem<'a> {
    pub data: &'a Dataset<'a>,
    /// The state of each series.
    pub assignment: Vec<usize>,
    pub unknowns: Vec<Unknown>,
    pub coordinates: Vec<Coordinate>,
    pub scales: Scales,
    pub warnings: Vec<Warning>,
    /// Holds what is not estimated.
    base: Setup,
    /// The states whose start follows a formula.
    tied: Vec<usize>,
}

impl<'a> Problem<'a> {
    pub fn new(setup: &Setup, data: &'a Dataset, assignment: Vec<usize>, options: &Options) -> Result<Self, FitError> {
        let Choice { setup: base, mut unknowns, coordinates, warnings } = choose(setup, data, &assignment, options)?;
        let scales = Scales::new(setup, &base, data, &assignment, &mut unknowns);
        let tied = (0..coordinates.len()).filter(|state| base.formula(Symbol::State(*state)).is_some()).collect();
        Ok(Self { data, assignment, unknowns, coordinates, scales, warnings, base, tied })
    }

    pub fn model(&self) -> &Model {
        &self.base.model
    }

    pub fn system(&self) -> &System {
        self.base.system()
    }

    pub fn series_of(&self, state: usize) -> Option<usize> {
        self.assignment.iter().position(|assigned| *assigned == state)
    }

    pub fn label(&self, unknown: usize) -> String {
        label(self.system(), self.unknowns[unknown].symbol)
    }

    /// Observations beyond those that the unknowns use up.
    pub fn freedom(&self) -> usize {
        self.data.cells - self.unknowns.len()
    }

    /// The user's values, moved within the limits.
    pub fn given_values(&self) -> Vec<f64> {
        self.unknowns.iter().map(|unknown| unknown.confine(unknown.given)).collect()
    }

    pub fn setup_at(&self, values: &[f64]) -> Setup {
        let mut setup = self.base.clone();
        self.unknowns.iter().zip(values).for_each(|(unknown, value)| setup.set(unknown.symbol, *value));
        setup
    }

    /// How each start value changes with each unknown, unknown after unknown.
    pub fn start_slopes(&self, values: &[f64]) -> Vec<f64> {
        let states = self.coordinates.len();
        let mut slopes = vec![0.0; values.len() * states];
        for (index, (unknown, row)) in self.unknowns.iter().zip(slopes.chunks_exact_mut(states)).enumerate() {
            if let Symbol::State(state) = unknown.symbol {
                row[state] = 1.0;
            }
            if !self.tied.is_empty() {
                let (distance, [below, above]) = self.neighbours(values, index, [-1e-5, 1e-5]);
                self.tied
                    .iter()
                    .for_each(|&state| row[state] = (above.start()[state] - below.start()[state]) / distance);
            }
        }
        slopes
    }

    /// The setups with one unknown moved by two `shares` of its width, within its limits, and the distance between them.
    pub fn neighbours(&self, values: &[f64], index: usize, shares: [f64; 2]) -> (f64, [Setup; 2]) {
        let (unknown, value) = (&self.unknowns[index], values[index]);
        let ends = shares.map(|share| unknown.confine(value + share * unknown.width(value)));
        let moved = |end: f64| {
            let mut setup = self.setup_at(values);
            setup.set(unknown.symbol, end);
            setup
        };
        (ends[1] - ends[0], ends.map(moved))
    }
}
