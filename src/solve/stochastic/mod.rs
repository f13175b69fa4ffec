//! Exact stochastic runs of a reaction model, by Gillespie's direct method.
//!
//! A [`network`] is the model with its [`propensities`] made ready to run, and a [`walk`] is one run under way. The
//! [`walker`] moves one walk: by [`thinning`] where propensities depend on time, and with a [`sum_tree`] where they are
//! many. [`lanes`] move sixteen at once, with the same arithmetic and the same [`random`] numbers. The [`schedule`]
//! shares runs among threads and hands them over in order, to become [`statistics`].

mod error;
mod lanes;
mod network;
mod propensities;
mod random;
mod scalar;
mod schedule;
mod statistics;
mod sum_tree;
mod summary;
mod tally;
#[cfg(test)]
mod tests;
mod thinning;
mod walk;
mod walker;

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

pub use error::{StochasticError, Workload};
pub use summary::Ensemble;

use super::Trajectory;
use crate::model::Setup;
use network::Network;
use statistics::Statistics;
use walk::Walk;
use walker::Walker;

pub const MOST_RUNS: u64 = 1_000_000_000;
/// Points times species.
pub const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub seed: u64,
    /// The system size Ω. It multiplies the start counts, and turns a propensity a(x) into Ω·a(X/Ω).
    pub size: f64,
    /// The budget of one run.
    pub max_events: u64,
}

impl Settings {
    /// The defaults, with the seed that the model's file may give.
    pub fn usual_for(setup: &Setup) -> Self {
        let usual = Self::default();
        Self { seed: setup.model.file.seed.unwrap_or(usual.seed), ..usual }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 1, size: 1.0, max_events: 100_000_000 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The counts at the times asked for; fewer rows if it stopped.
    pub trajectory: Trajectory,
    pub events: u64,
    /// For each species that is absent at the end, the time since which it has been.
    pub extinctions: Vec<Option<f64>>,
    pub stopped: Option<StochasticError>,
}

/// Run number `run`, at rising `times`. Its path depends on the model, the settings and its number alone.
pub fn single_run(
    setup: &Setup,
    settings: &Settings,
    run: u64,
    times: &[f64],
    cancel: &AtomicBool,
) -> Result<Run, StochasticError> {
    let network = Network::new(setup, settings, times)?;
    let mut walker = Walker::new(&network);
    walker.take(Walk::new(&network, run));
    loop {
        if let Some(walk) = walker.advance(cancel.load(Ordering::Relaxed)) {
            return Ok(walk.into_run(times));
        }
    }
}

/// Shows `visit` each of `runs` in order, up to and including the first that stops early.
pub fn each_run(
    setup: &Setup,
    settings: &Settings,
    runs: Range<u64>,
    times: &[f64],
    cancel: &AtomicBool,
    visit: &mut dyn FnMut(u64, Run) -> ControlFlow<()>,
) -> Result<(), StochasticError> {
    let network = Network::new(setup, settings, times)?;
    schedule::in_order(&network, runs, cancel, &mut |walks| {
        walks.into_iter().try_for_each(|walk| visit(walk.run, walk.into_run(times)))
    });
    Ok(())
}

/// Statistics over `runs` at rising `times`. `progress` sees those of the first runs, some fifteen times a second.
///
/// The first run that stops early is the last to count, and the times end where it did.
pub fn ensemble(
    setup: &Setup,
    settings: &Settings,
    runs: Range<u64>,
    times: &[f64],
    cancel: &AtomicBool,
    progress: &mut dyn FnMut(&Ensemble),
) -> Result<Ensemble, StochasticError> {
    const PAUSE: Duration = Duration::from_millis(55);
    let network = Network::new(setup, settings, times)?;
    let wanted = runs.end.saturating_sub(runs.start);
    let mut statistics = Statistics::new(&network, wanted)?;
    let mut due = Instant::now();
    schedule::in_order(&network, runs, cancel, &mut |walks| {
        statistics.add(&walks);
        let now = Instant::now();
        if now >= due && statistics.runs < wanted && statistics.stopped.is_none() {
            progress(&Ensemble::of(&statistics));
            // A large table is summed up less often, so that most of the time goes to the runs.
            due = now + PAUSE.max(now.elapsed() * 10);
        }
        ControlFlow::Continue(())
    });
    if statistics.runs < wanted {
        statistics.stopped.get_or_insert(StochasticError::Cancelled);
    }
    Ok(Ensemble::of(&statistics))
}
