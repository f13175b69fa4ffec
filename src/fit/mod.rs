//! A model and observations to estimates, their uncertainty and a forecast.
//!
//! Each folder builds on the one before. `problem` sorts the data into experiments and chooses the unknowns.
//! `evaluation` gives the loss and its derivatives at their values, `descent` goes down to a local minimum, and `search`
//! looks for the best one. `inference` then says how sure that is. The `monitor` reports on all of it while it runs.

mod back_test;
mod compare;
mod descent;
mod error;
mod evaluation;
mod groups;
mod inference;
mod minimize;
mod monitor;
mod names;
mod options;
mod other_sign;
mod problem;
mod progress;
mod request;
mod result;
mod search;
#[cfg(test)]
mod tests;
#[allow(dead_code)]
mod trace;
mod warning;

use std::sync::atomic::AtomicBool;

pub use compare::{Comparison, Ranked, Skip, compare};
pub use error::{FitError, Obstacle};
pub use names::state_names;
pub use options::{Bound, Errors, Estimator, Initial, Loss, Options};
pub use progress::{Progress, Stage, Values};
pub use result::{
    BackTest, BackTestRow, Correlations, Estimate, Fit, ForecastRow, Group, Minimum, NamedValue, Prediction, Profile,
    Search, SeriesFit, Stop,
};
#[allow(unused_imports)]
pub use trace::{Curve, Traces, trace};
pub use warning::{Limit, Warning};

use crate::data::Observations;
use crate::model::{Derived, Setup};
use monitor::Monitor;
use problem::Design;
use request::Request;
use search::Effort;

/// Fits `setup`'s model. Its values are one start among many, and hold what `options` fix.
///
/// `progress` is called at once, then twenty times a second from another thread, and at the end. A cancel gives the
/// best so far, with [`Stop::Cancelled`] and no uncertainty.
pub fn fit(
    setup: &Setup,
    observations: &Observations,
    options: &Options,
    cancel: &AtomicBool,
    progress: &mut (dyn FnMut(Progress) + Send),
) -> Result<Fit, FitError> {
    let monitor = Monitor::new(cancel);
    monitor.watch(setup, progress, || conduct(Request { setup, observations, options }, &monitor, true))
}

fn conduct(request: Request, monitor: &Monitor, is_shown: bool) -> Result<Fit, FitError> {
    request.check()?;
    let derived = request.derived()?;
    let mut fit = match request.shares_nothing()? {
        true => groups::fit_apart(request, &derived, monitor)?,
        false => fit_together(request, &derived, Effort { is_shown, ..Effort::FULL }, monitor)?,
    };
    if monitor.is_cancelled() {
        fit.stop = Stop::Cancelled;
        fit.converged = false;
        fit.back_test = None;
    }
    fit.history = monitor.take_history();
    fit.search.elapsed = monitor.elapsed();
    Ok(fit)
}

/// One search over all the experiments of `request`.
fn fit_together(request: Request, derived: &[Derived], effort: Effort, monitor: &Monitor) -> Result<Fit, FitError> {
    let design = Design::new(request, None, effort.rows())?;
    let held = back_test::held_times(request)?;
    let minimized = minimize::minimize(&design, effort, monitor)?;
    let solution = minimized.solution(monitor)?;
    let mut fit = solution.describe(derived, minimized.runner_up)?;
    fit.warnings.extend(other_sign::other_sign(&minimized, fit.sse, monitor, effort.is_shown));
    if request.options.profile {
        solution.add_profiles(&mut fit, effort.is_shown);
    }
    if !held.is_empty() && !monitor.is_cancelled() {
        if effort.is_shown {
            monitor.announce(Stage::BackTesting);
        }
        back_test::add_back_test(&mut fit, &design, &held, effort, monitor);
    }
    Ok(fit)
}
