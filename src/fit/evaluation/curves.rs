//! One experiment's solution with its derivatives, and its residuals against samples.

use super::Evaluation;
use crate::fit::problem::{Cell, Noise, Reading, Samples, Term};

pub struct Curves {
    /// The number of observables.
    pub width: usize,
    /// The number of the block's unknowns, or 0 without derivatives.
    pub unknowns: usize,
    /// For each row that was reached, the observables.
    pub values: Vec<f64>,
    /// For each of those, its derivatives.
    pub slopes: Vec<f64>,
}

/// One reading against the curve.
pub struct Residual<'a> {
    pub series: usize,
    pub cell: &'a Cell,
    pub reading: Reading,
    /// The curve's value.
    pub level: f64,
    pub term: Term,
    /// The derivatives of `level`.
    pub slopes: &'a [f64],
}

impl Curves {
    pub fn rows(&self) -> usize {
        self.values.len() / self.width
    }

    pub fn value(&self, row: usize, observable: usize) -> f64 {
        self.values[row * self.width + observable]
    }

    pub fn slopes(&self, row: usize, observable: usize) -> &[f64] {
        &self.slopes[(row * self.width + observable) * self.unknowns..][..self.unknowns]
    }

    /// Row after row, as far as the curves reach.
    pub fn residuals<'a>(
        &'a self,
        samples: &'a Samples,
        assignment: &'a [usize],
        noise: Noise,
    ) -> impl Iterator<Item = Residual<'a>> {
        let of_cell = move |row: usize, series: usize| {
            let cell = samples.cell(row, series);
            let level = self.value(row, assignment[series]);
            let slopes = self.slopes(row, assignment[series]);
            samples.readings(cell).map(move |reading| {
                let term = noise.term(samples.links[series], reading, level);
                Residual { series, cell, reading, level, term, slopes }
            })
        };
        (0..self.rows()).flat_map(move |row| (0..assignment.len()).flat_map(move |series| of_cell(row, series)))
    }
}

impl Evaluation {
    pub fn add_all<'a>(&mut self, block: usize, residuals: impl Iterator<Item = Residual<'a>>) {
        let mut scaled = Vec::new();
        for Residual { term, slopes, .. } in residuals {
            scaled.clear();
            scaled.extend(slopes.iter().map(|slope| slope * term.slope));
            self.loss += term.loss;
            self.add(block, term.residual, &scaled);
        }
    }
}
