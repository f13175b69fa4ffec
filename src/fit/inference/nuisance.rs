//! The noise's own unknown: the dispersion of negative binomial counts, or the deviation that censored values need.
//!
//! It and the model's unknowns are each put at their greatest likelihood in turn, until neither gains.

use std::ops::Range;

use super::residuals::Fitted;
use crate::fit::descent::{Engine, Objective};
use crate::fit::problem::{Noise, Problem, Rows};
use crate::fit::search::{Found, refine};
use crate::fit::{Loss, Stop};

/// At the upper end, counts are as good as Poisson's.
pub const DISPERSIONS: Range<f64> = 1e-3..1e6;
const FIRST_DISPERSION: f64 = 10.0;
/// The deviation, as a share of the data's own spread.
const DEVIATIONS: Range<f64> = 1e-8..1e3;
const FIRST_DEVIATION: f64 = 0.1;
const MOST_TURNS: usize = 30;
/// A smaller gain in the log-likelihood ends the turns.
const LEAST_GAIN: f64 = 1e-8;
/// Golden sections that narrow either range to a part in ten million.
const SECTIONS: usize = 42;

/// The noise that a search begins with.
pub fn first_noise(problem: &Problem) -> Noise {
    match problem.design.request.options.loss {
        Loss::Poisson => Noise::Poisson,
        Loss::Negbin => Noise::NegativeBinomial { dispersion: FIRST_DISPERSION },
        _ if has_nuisance(problem) => Noise::Normal { deviation: FIRST_DEVIATION * spread(problem) },
        _ => Noise::SQUARES,
    }
}

pub fn has_nuisance(problem: &Problem) -> bool {
    match problem.design.request.options.loss {
        Loss::Poisson => false,
        Loss::Negbin => true,
        _ => problem.censored() > 0,
    }
}

fn spread(problem: &Problem) -> f64 {
    (Objective::new(problem, Rows::Fine, Noise::SQUARES).total / problem.exact_observations().max(1) as f64).sqrt()
}

/// `found` with the noise and the values at their joint maximum of the likelihood.
pub fn estimate_noise(engine: Engine, mut found: Found) -> Found {
    let problem = engine.problem;
    let spread = spread(problem);
    let is_of_counts = found.noise.is_of_counts();
    let range = if is_of_counts { DISPERSIONS } else { spread * DEVIATIONS.start..spread * DEVIATIONS.end };
    let noise_at = |size: f64| match is_of_counts {
        true => Noise::NegativeBinomial { dispersion: size },
        false => Noise::Normal { deviation: size },
    };
    for _ in 0..MOST_TURNS {
        let Ok(fitted) = Fitted::new(problem, &found.values) else { break };
        let best = maximize(range.start.ln()..range.end.ln(), |size| fitted.log_likelihood(noise_at(size.exp())));
        let noise = noise_at(best.exp());
        let gain = fitted.log_likelihood(noise) - fitted.log_likelihood(found.noise);
        if found.stop == Stop::Cancelled || gain.is_nan() || gain < LEAST_GAIN {
            break;
        }
        let Some(refined) = refine(engine.with_noise(noise), &found, found.values.clone(), false) else { break };
        found = Found { stop: if found.stop == Stop::Direct { found.stop } else { refined.stop }, ..refined };
    }
    found
}

/// Golden-section search, for a function with one peak.
fn maximize(mut range: Range<f64>, height: impl Fn(f64) -> f64) -> f64 {
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let mut best = range.start + golden * (range.end - range.start);
    let mut best_height = height(best);
    for _ in 0..SECTIONS {
        let is_below = best - range.start > range.end - best;
        let trial = best + (1.0 - golden) * (if is_below { range.start } else { range.end } - best);
        let trial_height = height(trial);
        let is_better = trial_height > best_height;
        let dropped = if is_better { std::mem::replace(&mut best, trial) } else { trial };
        best_height = best_height.max(trial_height);
        *(if dropped < best { &mut range.start } else { &mut range.end }) = dropped;
    }
    best
}
