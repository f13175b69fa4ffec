//! A request to a finished fit, with its experiments together or apart.

use std::sync::atomic::AtomicBool;

use super::apart::fit_apart;
use super::monitor::Monitor;
use super::search::Effort;
use super::together::fit_together;
use super::{Fit, FitError, Options, Progress, Request, Stop};
use crate::data::Observations;
use crate::model::Setup;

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

pub fn conduct(request: Request, monitor: &Monitor, is_shown: bool) -> Result<Fit, FitError> {
    request.check()?;
    let derived = request.derived()?;
    let mut fit = match request.shares_nothing()? {
        true => fit_apart(request, &derived, monitor)?,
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
