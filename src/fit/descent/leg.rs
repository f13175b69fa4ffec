//! The losses that a descent minimizes, one after another, on its way to the user's.

use crate::fit::Stage;
use crate::fit::evaluation::{Accuracy, Curves, Evaluation};
use crate::fit::problem::{Block, Noise, Problem, Rows};

/// The least rows of an experiment in a window.
const LEAST_WINDOW: usize = 3;

/// A loss over all experiments.
#[derive(Clone, Copy)]
pub struct Objective {
    pub rows: Rows,
    pub noise: Noise,
    /// In the longest experiment.
    pub most_rows: usize,
    /// The loss of each series' own mean, and never 0: the yardstick for other losses.
    pub total: f64,
    /// The part of the whole loss that lies within the rows. A descent's losses leave it out.
    pub scatter: f64,
}

impl Objective {
    pub fn new(problem: &Problem, rows: Rows, noise: Noise) -> Self {
        let experiments = || problem.blocks.iter().map(|block| block.experiment);
        let total: f64 = experiments().map(|experiment| experiment.samples(rows).total(noise)).sum();
        Self {
            rows,
            noise,
            most_rows: problem.most_rows(rows),
            total: if total > 0.0 { total } else { 1.0 },
            scatter: experiments().map(|experiment| experiment.scatter(rows, noise)).sum(),
        }
    }

    /// From each block's curves, over the rows that those reach.
    pub fn evaluate(&self, problem: &Problem, curves: &[Curves]) -> Evaluation {
        let mut evaluation = Evaluation::zero(problem);
        for (index, (block, curves)) in problem.blocks.iter().zip(curves).enumerate() {
            let samples = block.experiment.samples(self.rows);
            evaluation.add_all(index, curves.residuals(samples, &problem.assignment, self.noise));
        }
        evaluation
    }
}

/// The first rows of the longest experiment, and the same share of each other one.
#[derive(Clone, Copy)]
pub struct Window(pub usize);

/// One objective on a descent's way, and how hard to work on it.
#[derive(Clone, Copy)]
pub struct Leg {
    pub stage: Stage,
    pub objective: Objective,
    pub window: Option<Window>,
    /// The share of the way to each observation by which the state is moved there.
    pub pull: f64,
    pub accuracy: Accuracy,
    /// Whether an oscillation faster than the sampling counts as a failure.
    pub refuses_aliases: bool,
    pub iterations: usize,
    /// The share of the loss below which a gain is not worth a step.
    pub precision: f64,
    /// A loss that is known to be within reach. A crawl far above it is given up.
    pub rival: f64,
}

impl Leg {
    /// How many of a block's first rows count.
    pub fn rows(&self, block: &Block) -> usize {
        let all = block.experiment.samples(self.objective.rows).times.len();
        self.window
            .map_or(all, |Window(rows)| (rows * all).div_ceil(self.objective.most_rows).max(LEAST_WINDOW).min(all))
    }
}
