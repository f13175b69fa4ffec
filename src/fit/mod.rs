//! A model and observations to estimates, their uncertainty and a forecast.
//!
//! The observations become a `dataset` of `samples`, and with the model's `unknowns` a `problem`. The `search` draws
//! `starts` from the data's `scales` and sends a `descent` from each through the `engine`: in `lanes` on the model's
//! `sensitivity`, or by careful `curves`. The best becomes a `solution`, whose `uncertainty` gives the `estimates`, the
//! `forecast` and the `profile`s.

mod assignment;
mod compare;
mod curves;
mod dataset;
mod descent;
mod engine;
mod error;
mod estimates;
mod forecast;
mod json;
mod lanes;
mod options;
mod pointwise;
mod problem;
mod profile;
mod progress;
mod residuals;
mod result;
mod samples;
mod scales;
mod scatter;
mod search;
mod sensitivity;
mod solution;
mod starts;
#[cfg(test)]
mod tests;
mod uncertainty;
mod unknowns;
mod warning;

use std::sync::atomic::AtomicBool;

pub use compare::{Comparison, Ranked, compare};
pub use error::FitError;
pub use options::{Bound, Estimator, Initial, Loss, Options};
pub use progress::{Progress, Stage};
pub use result::{
    BackTest, BackTestRow, Correlations, Estimate, Fit, ForecastRow, Minimum, Prediction, Profile, Search, SeriesFit,
    Stop,
};
pub use warning::Warning;

use crate::data::{DataError, Observations, ReadOptions, Selection, StateNames, Table};
use crate::model::{Model, Setup, Symbol};
use dataset::Dataset;
use engine::{Engine, Method};
use problem::Problem;
use progress::Reporter;
use residuals::Residuals;
use search::{Found, MOST_WORK, search};
use sensitivity::Sensitivity;
use solution::Solution;

/// What each state may be called in a table.
pub fn state_names(model: &Model) -> Vec<StateNames> {
    let names = |(state, name): (usize, &String)| StateNames {
        name: name.clone(),
        aliases: model.details(Symbol::State(state)).aliases.clone(),
    };
    model.system.states.iter().enumerate().map(names).collect()
}

/// The table that comes with the model or its scenario.
pub fn own_table(setup: &Setup) -> Option<Result<Table, DataError>> {
    let data = setup.data()?;
    let name = data.title.as_deref().unwrap_or(&setup.model.name);
    Some(Table::from_bytes(name, data.csv.as_bytes(), &ReadOptions::default()))
}

/// All of [`own_table`], read for the model.
pub fn own_observations(setup: &Setup) -> Option<Result<Observations, DataError>> {
    Some(own_table(setup)?.and_then(|table| table.observe(&state_names(&setup.model), &Selection::default())))
}

/// Fits `setup`'s model. Its values are one start among many, and hold what `options` fix.
///
/// A cancel gives the best so far, with [`Stop::Cancelled`] and no uncertainty.
pub fn fit(
    setup: &Setup,
    observations: &Observations,
    options: &Options,
    cancel: &AtomicBool,
    progress: &mut dyn FnMut(Progress),
) -> Result<Fit, FitError> {
    let mut reporter = Reporter::new(cancel, progress);
    let data = Dataset::new(observations, options.loss)?;
    if options.forecast.is_some_and(|span| !(span >= 0.0 && span.is_finite())) {
        return Err(FitError::BadForecast);
    } else if options.hold_out > data.times.len() - 2 {
        return Err(FitError::HoldOutTooLong { held: options.hold_out, times: data.times.len() });
    }
    let mut fit = solve(setup, &data, options, &mut reporter, |solution, reporter| {
        let mut fit = solution.describe(options);
        if let Some(uncertainty) = solution.uncertainty.as_ref().filter(|_| options.profile)
            && options.estimator == Estimator::LeastSquares
            && !solution.residuals.are_negligible
        {
            reporter.announce(Stage::Profiling);
            fit.profiles = profile::profiles(solution.engine, &solution.found, fit.sse, uncertainty);
        }
        fit
    })?;
    if options.hold_out > 0 && !reporter.is_cancelled() {
        reporter.announce(Stage::BackTesting);
        match back_test(setup, &fit.observations, &data.times[data.times.len() - options.hold_out..], options, cancel) {
            Ok(test) => fit.back_test = Some(test),
            Err(cause) => fit.warnings.push(Warning::BackTestFailed { cause }),
        }
    }
    if reporter.is_cancelled() {
        (fit.stop, fit.converged, fit.back_test) = (Stop::Cancelled, false, None);
    }
    fit.search.elapsed = reporter.elapsed();
    Ok(fit)
}

/// Finds the best assignment and values, and hands the solution, which borrows from this call, to `read`.
fn solve<T>(
    setup: &Setup,
    data: &Dataset,
    options: &Options,
    reporter: &mut Reporter,
    read: impl FnOnce(&Solution, &mut Reporter) -> T,
) -> Result<T, FitError> {
    let ways = assignment::assignments(data.observations, setup.start().len())?;
    let (most_work, cancel) = (MOST_WORK / ways.len().min(12), reporter.cancel);
    let (mut solved, mut fault) = (Vec::new(), None);
    for way in ways {
        let attempt = Problem::new(setup, data, way, options).and_then(|problem| {
            let (found, pointwise) = minimize(&problem, options, reporter, most_work)?;
            Ok((problem, found, pointwise))
        });
        match attempt {
            Ok(attempt) => solved.push(attempt),
            Err(error) => fault = fault.or(Some(error)),
        }
        if reporter.is_cancelled() {
            break;
        }
    }
    // A symmetric model fits every order alike, and then the columns' own order stands.
    let least = solved.iter().map(|(_, found, _)| found.sse).fold(f64::INFINITY, f64::min);
    let best = solved.iter().position(|(_, found, _)| found.sse <= least * (1.0 + 1e-4) + 1e-12 * data.fine.total);
    let (problem, found, pointwise) = solved.remove(best.ok_or(fault.unwrap_or(FitError::Cancelled))?);
    let sensitivity = Sensitivity::new(&problem);
    let mut solution = Solution::new(Engine::new(&sensitivity, Method::Lanes, cancel), found, pointwise)?;
    solution.next_assignment = solved.iter().map(|(_, found, _)| found.sse).reduce(f64::min);
    Ok(read(&solution, reporter))
}

fn minimize(
    problem: &Problem,
    options: &Options,
    reporter: &mut Reporter,
    most_work: usize,
) -> Result<(Found, Option<pointwise::Pointwise>), FitError> {
    if let (Estimator::Pointwise, Some((_, formula))) = (options.estimator, &problem.model().pointwise) {
        let pointwise = pointwise::estimate(problem, formula)?;
        let given = problem.given_values();
        let loss = Residuals::new(problem, &given).map_or(f64::INFINITY, |residuals| residuals.sse);
        reporter.report(Stage::OwnValues, problem, &given, loss);
        let found = Found::direct(vec![pointwise.value], Residuals::new(problem, &[pointwise.value])?.sse);
        reporter.report(Stage::Polishing, problem, &found.values, found.sse);
        return Ok((found, Some(pointwise)));
    }
    let sensitivity = Sensitivity::new(problem);
    match search(Engine::new(&sensitivity, Method::Lanes, reporter.cancel), reporter, most_work) {
        Some(found) => Ok((found, None)),
        None if reporter.is_cancelled() => Err(FitError::Cancelled),
        // The run from the user's own values tells best what is wrong.
        None => Err(Residuals::new(problem, &problem.given_values()).err().unwrap_or(FitError::Unsolvable(None))),
    }
}

/// Fits anew without the `held` times, so that they leave no trace, and forecasts them.
fn back_test(
    setup: &Setup,
    observations: &Observations,
    held: &[f64],
    options: &Options,
    cancel: &AtomicBool,
) -> Result<BackTest, String> {
    let mut earlier = observations.clone();
    earlier.series.iter_mut().for_each(|series| series.points.retain(|point| point.t < held[0]));
    earlier.series.retain(|series| !series.points.is_empty());
    let data = Dataset::new(&earlier, options.loss).map_err(|error| error.to_string())?;
    let forecast = solve(setup, &data, options, &mut Reporter::new(cancel, &mut |_| {}), |solution, _| {
        solution.forecaster().at(held)
    });
    let forecast = forecast.map_err(|error| error.to_string())?;
    forecast::score(&forecast, observations).ok_or_else(|| "the earlier data's fit cannot be solved that far".into())
}
