//! The search's other minima, and whether one of them fits as well as the best.

use crate::fit::problem::Problem;
use crate::fit::search::Finish;
use crate::fit::{Estimate, Minimum, NamedValue, Warning};

const MOST_OTHER_MINIMA: usize = 3;
/// Minima are listed up to this many times the best loss, and differ if their losses do by this factor.
const WORST_LISTED: f64 = 2.0;
const DISTINCT: f64 = 1.01;
/// With very many observations, the search's rougher rows alone shift a minimum by this share, and past its interval.
const LEAST_SHIFT: f64 = 0.05;

pub struct Rivals<'a> {
    problem: &'a Problem<'a>,
    /// The fit's loss, and the best finish's on the search's rows.
    sse: f64,
    best_loss: f64,
    /// One for each unknown.
    estimates: &'a [Estimate],
    finishes: Vec<&'a Finish>,
}

impl<'a> Rivals<'a> {
    /// The best settled finishes that differ from the fit and from each other.
    pub fn new(problem: &'a Problem<'a>, finishes: &'a [Finish], sse: f64, estimates: &'a [Estimate]) -> Self {
        let best_loss = finishes.first().map_or(0.0, |best| best.loss);
        let mut rivals = Self { problem, sse, best_loss, estimates, finishes: Vec::new() };
        for finish in finishes.iter().filter(|finish| finish.settled) {
            let sse = rivals.sse_of(finish);
            if sse > WORST_LISTED * rivals.sse || rivals.finishes.len() == MOST_OTHER_MINIMA {
                break;
            }
            let is_new = rivals.finishes.iter().all(|other| sse > DISTINCT * rivals.sse_of(other));
            if is_new && (sse > DISTINCT * rivals.sse || !rivals.differing(finish).is_empty()) {
                rivals.finishes.push(finish);
            }
        }
        rivals
    }

    /// A finish's loss, measured from the best one's, so that the search's rougher rows cancel.
    fn sse_of(&self, finish: &Finish) -> f64 {
        finish.loss - self.best_loss + self.sse
    }

    /// The unknowns that seem determined, yet differ at `finish` by more than their interval is wide.
    fn differing(&self, finish: &Finish) -> Vec<NamedValue> {
        let apart = |(place, estimate): (usize, &Estimate)| {
            let least = LEAST_SHIFT * self.problem.unknowns[place].width(estimate.value);
            let width = estimate.high.filter(|_| estimate.determined)? - estimate.low?;
            let value = finish.values[place];
            ((value - estimate.value).abs() > width.max(least))
                .then(|| NamedValue { name: estimate.label.clone(), value })
        };
        self.estimates.iter().enumerate().filter_map(apart).collect()
    }

    /// With the first experiment's values.
    pub fn minima(&self) -> Vec<Minimum> {
        let problem = self.problem;
        let minimum = |finish: &&Finish| {
            let setup = problem.setup_at(&problem.blocks[0], &finish.values);
            Minimum { sse: self.sse_of(finish), parameters: setup.parameters().to_vec(), start: setup.start().to_vec() }
        };
        self.finishes.iter().map(minimum).collect()
    }

    /// Of the first that is within the `allowance` of the best.
    pub fn warning(&self, allowance: f64) -> Option<Warning> {
        let threshold = self.sse + allowance;
        self.finishes.iter().find_map(|finish| {
            let sse = self.sse_of(finish);
            let values = self.differing(finish);
            (sse <= threshold && !values.is_empty()).then_some(Warning::Rival { sse, values })
        })
    }
}
