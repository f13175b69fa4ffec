//! A second fit without each experiment's last times, so that they leave no trace, and its forecast of them.

use super::minimize::minimize;
use super::monitor::Monitor;
use super::problem::{Design, distinct, mean};
use super::search::Effort;
use super::{BackTest, BackTestRow, Fit, FitError, Request, Warning};
use crate::data::{Censoring, Observations};

/// The times that each experiment leaves out.
pub fn held_times(request: Request) -> Result<Vec<Vec<f64>>, FitError> {
    let Request { observations, options, .. } = request;
    let held = options.hold_out;
    let of_experiment = |index: usize| {
        let own = observations.series.iter().filter(|series| series.experiment == index);
        let mut times = distinct(own.flat_map(|series| &series.points).map(|point| point.t));
        match times.len().checked_sub(held) {
            Some(kept @ 2..) => Ok(times.split_off(kept)),
            _ => Err(FitError::HoldOutTooLong { held, times: times.len() }.in_experiment(observations, index)),
        }
    };
    (0..observations.experiments.len().max(1)).filter(|_| held > 0).map(of_experiment).collect()
}

/// Gives `fit` and its experiments their back-tests, or a warning that says why not.
pub fn add_back_test(fit: &mut Fit, design: &Design, held: &[Vec<f64>], effort: Effort, monitor: &Monitor) {
    match forecast_rows(fit, design, held, Effort { is_shown: false, ..effort }, monitor) {
        Ok(Some(rows)) => {
            for (index, own) in fit.groups.iter_mut().flat_map(|group| &mut group.fit).enumerate() {
                own.back_test = score(rows.iter().filter(|row| row.experiment == index).copied().collect());
            }
            fit.back_test = score(rows);
        }
        Ok(None) => fit.warnings.push(Warning::BackTestFailed { cause: None }),
        Err(error) => fit.warnings.push(Warning::BackTestFailed { cause: Some(Box::new(error)) }),
    }
}

/// `None` if the earlier data's fit does not reach them all.
fn forecast_rows(
    fit: &Fit,
    design: &Design,
    held: &[Vec<f64>],
    effort: Effort,
    monitor: &Monitor,
) -> Result<Option<Vec<BackTestRow>>, FitError> {
    let mut earlier: Observations = fit.observations.clone();
    for series in &mut earlier.series {
        series.points.retain(|point| point.t < held[series.experiment][0]);
    }
    earlier.series.retain(|series| !series.points.is_empty());
    let starts: Vec<f64> = design.experiments.iter().map(|experiment| experiment.start()).collect();
    let shortened = Design::new(Request { observations: &earlier, ..design.request }, Some(&starts), effort.rows())?;
    let minimized = minimize(&shortened, effort, monitor)?;
    let solution = minimized.solution(monitor)?;
    let forecasts: Vec<_> =
        held.iter().enumerate().map(|(block, times)| solution.forecaster(block).at(times)).collect();
    let mut rows = Vec::new();
    for series in &fit.observations.series {
        let experiment = series.experiment;
        let forecast = &forecasts[experiment];
        let tested =
            series.points.iter().filter(|point| point.t >= held[experiment][0] && point.censoring == Censoring::Exact);
        for point in tested {
            let row = forecast.get(forecast.partition_point(|row| row.t < point.t));
            let predicted = row.zip(shortened.measures.observable_of(series)).map(|(row, own)| row.states[own]);
            let Some((predicted, state)) = predicted.zip(design.measures.observable_of(series)) else {
                return Ok(None);
            };
            rows.push(BackTestRow { t: point.t, experiment, state, observed: point.value, predicted });
        }
    }
    rows.sort_by(|a, b| a.experiment.cmp(&b.experiment).then(a.t.total_cmp(&b.t)));
    Ok(Some(rows))
}

pub fn score(rows: Vec<BackTestRow>) -> Option<BackTest> {
    let mean_of = |each: &dyn Fn(&BackTestRow) -> Option<f64>| {
        Some(mean(rows.iter().filter_map(each))).filter(|mean| mean.is_finite())
    };
    let error = |row: &BackTestRow| row.observed - row.predicted.value;
    let is_inside = |row: &BackTestRow| (row.predicted.low..=row.predicted.high).contains(&row.observed);
    Some(BackTest {
        from_time: rows.iter().map(|row| row.t).reduce(f64::min)?,
        rmse: mean_of(&|row| Some(error(row).powi(2)))?.sqrt(),
        mean_relative_error: mean_of(&|row| (row.observed != 0.0).then(|| (error(row) / row.observed).abs())),
        share_inside: mean_of(&|row| row.predicted.low.is_finite().then(|| f64::from(is_inside(row)))),
        rows,
    })
}
