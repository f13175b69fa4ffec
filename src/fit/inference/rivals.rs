//! The search's other minima, and whether one of them fits as well as the best.

use super::Solution;
use crate::fit::search::Finish;
use crate::fit::{Estimate, Minimum, NamedValue, Warning};

const MOST_OTHER_MINIMA: usize = 3;
/// Minima are listed up to this many times the best loss, and differ if their losses do by this factor.
const WORST_LISTED: f64 = 2.0;
const DISTINCT: f64 = 1.01;
/// With very many observations, the search's rougher rows alone shift a minimum by this share, and past its interval.
const LEAST_SHIFT: f64 = 0.05;

pub struct Rivals<'a> {
    solution: &'a Solution<'a>,
    /// One for each unknown.
    estimates: &'a [Estimate],
    finishes: Vec<&'a Finish>,
}

impl<'a> Rivals<'a> {
    /// The best settled finishes that differ from the fit and from each other.
    pub fn new(solution: &'a Solution<'a>, estimates: &'a [Estimate]) -> Self {
        let mut rivals = Self { solution, estimates, finishes: Vec::new() };
        if solution.uncertainty.is_none() || solution.is_exact() {
            return rivals;
        }
        for finish in solution.found.finishes.iter().filter(|finish| finish.settled) {
            let sse = rivals.sse_of(finish);
            if sse > WORST_LISTED * solution.sse || rivals.finishes.len() == MOST_OTHER_MINIMA {
                break;
            }
            let is_new = rivals.finishes.iter().all(|other| sse > DISTINCT * rivals.sse_of(other));
            if is_new && (sse > DISTINCT * solution.sse || !rivals.differing(finish).is_empty()) {
                rivals.finishes.push(finish);
            }
        }
        rivals
    }

    /// A finish's loss, measured from the best one's, so that the search's rougher rows cancel.
    fn sse_of(&self, finish: &Finish) -> f64 {
        self.solution.found.finishes.first().map_or(0.0, |best| finish.loss - best.loss) + self.solution.sse
    }

    /// The unknowns that seem determined, yet differ at `finish` by more than their interval is wide.
    fn differing(&self, finish: &Finish) -> Vec<NamedValue> {
        let apart = |(place, estimate): (usize, &Estimate)| {
            let least = LEAST_SHIFT * self.solution.engine.problem.unknowns[place].width(estimate.value);
            let width = estimate.high.filter(|_| estimate.determined)? - estimate.low?;
            let value = finish.values[place];
            ((value - estimate.value).abs() > width.max(least))
                .then(|| NamedValue { name: estimate.label.clone(), value })
        };
        self.estimates.iter().enumerate().filter_map(apart).collect()
    }

    /// With the first experiment's values.
    pub fn minima(&self) -> Vec<Minimum> {
        let problem = self.solution.engine.problem;
        let minimum = |finish: &&Finish| {
            let setup = problem.setup_at(&problem.blocks[0], &finish.values);
            Minimum { sse: self.sse_of(finish), parameters: setup.parameters().to_vec(), start: setup.start().to_vec() }
        };
        self.finishes.iter().map(minimum).collect()
    }

    pub fn warning(&self) -> Option<Warning> {
        let threshold = self.solution.sse + self.solution.uncertainty.as_ref()?.allowance();
        self.finishes.iter().find_map(|finish| {
            let sse = self.sse_of(finish);
            let values = self.differing(finish);
            (sse <= threshold && !values.is_empty()).then_some(Warning::Rival { sse, values })
        })
    }
}
