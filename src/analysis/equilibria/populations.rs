//! Which states are populations: those that no run takes below zero, if it starts with none of them negative.
//!
//! At its own zero, such a state's rate is never negative. Intervals prove that where they can, and samples decide the
//! rest. A model that leaves out one compartment, as N − E − I, keeps its signs only on a simplex, which is sought too.

use super::face::POSITIVE;
use crate::analysis::numeric::{Expressions, Rounded, scattered, typical_sizes};
use crate::model::Setup;
use crate::model::eval::{Interval, Number, Tape};

const SAMPLES: usize = 60;
/// In e-folds, how widely samples scatter.
const SPREADS: [f64; 4] = [2.0, 6.0, 14.0, 30.0];
/// How many of the model's numbers are tried as the size of a simplex.
const MOST_SIMPLEXES: usize = 16;

/// `candidates` are the states that may count.
pub fn populations(setup: &Setup, candidates: Vec<bool>) -> Vec<bool> {
    let rates = Expressions::rates(setup, None);
    let signs = Signs { tape: rates.tape(), sizes: typical_sizes(setup.start()) };
    let mut kept = candidates.clone();
    while let Some(lost) = (0..kept.len()).find(|state| kept[*state] && !signs.is_kept(*state, &kept)) {
        kept[lost] = false;
    }
    if kept == candidates || candidates.contains(&false) {
        return kept;
    }
    let start_total: f64 = setup.start().iter().sum();
    let constants = rates.arena.reachable(&rates.roots).into_iter().filter_map(|id| rates.arena.value(id));
    let mut totals = constants.filter(|total| *total >= start_total && *total > 0.0).take(MOST_SIMPLEXES);
    if totals.any(|total| signs.keeps_simplex(total)) { candidates } else { kept }
}

struct Signs {
    tape: Tape,
    sizes: Vec<f64>,
}

impl Signs {
    fn rates(&self, point: &[f64]) -> Vec<Rounded> {
        let point: Vec<Rounded> = point.iter().copied().map(Rounded::splat).collect();
        self.tape.eval_once(&[], Rounded::default(), &point)
    }

    /// Whether the rate of `state` cannot be negative at its zero, while those marked `kept` are not.
    fn is_kept(&self, state: usize, kept: &[bool]) -> bool {
        let mut region: Vec<Interval> =
            kept.iter().map(|kept| if *kept { POSITIVE } else { Interval::ENTIRE }).collect();
        region[state] = Interval::splat(0.0);
        let bounds = self.tape.eval_once(&[], Interval::ENTIRE, &region)[state];
        let falls = |sample: usize| {
            let side =
                |other: usize| if kept[other] || scattered(sample, other + kept.len()) < 0.5 { 1.0 } else { -1.0 };
            let value = |(other, size): (usize, &f64)| side(other) * size * factor(sample, other);
            let mut point: Vec<f64> = self.sizes.iter().enumerate().map(value).collect();
            point[state] = 0.0;
            self.rates(&point)[state].cleaned() < 0.0
        };
        bounds.is_empty() || bounds.low >= 0.0 || !(0..SAMPLES).any(falls)
    }

    /// Whether no run leaves the non-negative states whose sum is at most `total`.
    fn keeps_simplex(&self, total: f64) -> bool {
        let count = self.sizes.len();
        // The last share is what the sum lacks. The face on which it is zero comes last too.
        let leaves = |sample: usize, face: usize| {
            let mut shares: Vec<f64> = (0..=count).map(|state| factor(sample, state)).collect();
            shares[face] = 0.0;
            let sum: f64 = shares.iter().sum();
            let rates = self.rates(&shares[..count].iter().map(|share| total * share / sum).collect::<Vec<_>>());
            let inward = rates
                .get(face)
                .copied()
                .unwrap_or_else(|| rates.iter().fold(Rounded::default(), |sum, rate| sum - *rate));
            inward.cleaned() < 0.0
        };
        !(0..SAMPLES).any(|sample| (0..=count).any(|face| leaves(sample, face)))
    }
}

fn factor(sample: usize, state: usize) -> f64 {
    (SPREADS[sample % SPREADS.len()] * (scattered(sample * sample, state) - 0.5)).exp()
}
