//! One run, each of many, or the statistics of an ensemble, from a model with reactions and its settings.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::network::Network;
use super::path::SamplePath;
use super::simulator::Simulator;
use super::statistics::Statistics;
use super::{Ensemble, Run, Settings, StochasticError, schedule};
use crate::model::Setup;

/// Run number `run`, at rising `times`. Its path depends on the model, the settings and its number alone.
pub fn single_run(
    setup: &Setup,
    settings: &Settings,
    run: u64,
    times: &[f64],
    cancel: &AtomicBool,
) -> Result<Run, StochasticError> {
    let network = Network::new(setup, settings, times)?;
    let mut simulator = Simulator::new(&network);
    simulator.take(SamplePath::new(&network, run));
    loop {
        if let Some(path) = simulator.advance(cancel.load(Ordering::Relaxed)) {
            return Ok(path.into_run(times));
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
    schedule::in_order(&network, runs, cancel, &mut |paths| {
        paths.into_iter().try_for_each(|path| visit(path.run, path.into_run(times)))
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
    schedule::in_order(&network, runs, cancel, &mut |paths| {
        statistics.add(&paths);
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
