//! A fit as CSV. With several experiments, a first column names them.

use std::io;

use super::parts;
use crate::fit::{Estimate, Fit, Group};
use crate::present::csv::Csv;
use crate::present::voice::{Voice, Worded};

fn experiment_column(fit: &Fit) -> Option<&'static str> {
    (!fit.groups.is_empty()).then_some("experiment")
}

fn numbers(Estimate { value, stderr, low, high, .. }: &Estimate) -> [f64; 4] {
    [Some(*value), *stderr, *low, *high].map(|known| known.unwrap_or(f64::NAN))
}

pub fn estimates_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    csv.words(experiment_column(fit))?.words(["name", "fixed", "value", "stderr", "low", "high"])?.end_row()?;
    for (experiment, part) in parts(fit) {
        for estimate in part.estimates().filter(|estimate| estimate.input.is_none()) {
            csv.words(experiment)?.words([&part.field_name(&estimate.label), &estimate.fixed.to_string()])?;
            csv.numbers(numbers(estimate))?.end_row()?;
        }
    }
    Ok(())
}

/// One row an experiment. A start value goes by its state's name, and holds at `start`.
pub fn experiments_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    let is_estimate = |estimate: &&Estimate| estimate.input.is_none();
    let columns = |estimate: &Estimate| ["", "_stderr", "_low", "_high"].map(|end| format!("{}{end}", estimate.name));
    let columns: Vec<String> = fit.estimates().filter(is_estimate).flat_map(columns).collect();
    let figures = ["observations", "start", "sse", "r_squared", "log_likelihood", "dispersion"];
    csv.words(["experiment"])?.words(&columns)?.words(figures)?.words(["converged", "warnings"])?.end_row()?;
    for Group { name, fit: part } in &fit.groups {
        csv.words([name])?;
        match part {
            Ok(part) => {
                let warnings: Vec<String> = part.warnings.iter().map(|warning| warning.words(Voice::ENGLISH)).collect();
                let optional =
                    [part.r_squared, part.log_likelihood, part.dispersion].map(|own| own.unwrap_or(f64::NAN));
                csv.numbers(part.estimates().filter(is_estimate).flat_map(numbers))?;
                csv.numbers([part.n as f64, part.start, part.sse])?.numbers(optional)?;
                csv.words([part.converged.to_string(), warnings.join(". ")])?
            }
            Err(error) => {
                csv.numbers(vec![f64::NAN; columns.len() + figures.len()])?;
                csv.words([false.to_string(), error.words(Voice::ENGLISH)])?
            }
        }
        .end_row()?;
    }
    Ok(())
}

pub fn residuals_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    csv.words(experiment_column(fit))?.words(["state", "t", "observed", "residual"])?.end_row()?;
    for (experiment, part) in parts(fit) {
        for observed in &part.observations.series {
            let Some(series) = part.series.iter().find(|series| Some(series.state) == part.observable_of(observed))
            else {
                continue;
            };
            for ([time, residual], point) in series.residuals.iter().zip(&observed.points) {
                csv.words(experiment)?.words([&part.observables[series.state]])?;
                csv.numbers([*time, point.value, *residual])?.end_row()?;
            }
        }
    }
    Ok(())
}

pub fn forecast_csv(csv: &mut Csv, fit: &Fit) -> io::Result<()> {
    let columns = fit.observables.iter().flat_map(|name| ["", "_low", "_high"].map(|end| format!("{name}{end}")));
    csv.words(experiment_column(fit))?.words(["t"])?.words(columns)?.end_row()?;
    for (experiment, part) in parts(fit) {
        for ahead in &part.forecast {
            csv.words(experiment)?.numbers([ahead.t])?;
            csv.numbers(ahead.states.iter().flat_map(|at| [at.value, at.low, at.high]))?.end_row()?;
        }
    }
    Ok(())
}
