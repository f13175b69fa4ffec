//! The classroom estimator: the mean of the rates that lead from the first point to each later one.

use super::problem::Problem;
use super::samples::mean;
use super::{FitError, Warning};
use crate::model::{Formula, Symbol};

pub struct Pointwise {
    pub value: f64,
    /// Each point's time and rate.
    pub rates: Vec<[f64; 2]>,
    /// The estimate's variance for each unit of variance in the weighted residuals, the first row's included.
    pub amplification: f64,
    pub warning: Option<Warning>,
}

/// `problem` has the estimator's parameter as its one unknown.
pub fn estimate(problem: &Problem, formula: &Formula) -> Result<Pointwise, FitError> {
    let (setup, samples) = (problem.setup_at(&problem.given_values()), &problem.data.fine);
    let states = setup.start().len();
    let row_at = |row: usize| -> Option<Vec<f64>> {
        let level =
            |series: usize| Some(samples.cell(row, series)).filter(|cell| cell.count > 0.0).map(|cell| cell.level);
        let state =
            |state| problem.series_of(state).and_then(level).or((!formula.states.contains(&state)).then_some(0.0));
        (0..states).map(state).collect()
    };
    let noise = |row: usize, state: usize, value: f64| {
        let series = problem.series_of(state).filter(|series| samples.cell(row, *series).count > 0.0)?;
        Some(1.0 / (samples.cell(row, series).weight * samples.links[series].slope(value)))
    };
    let (mut rates, mut undefined) = (Vec::new(), Vec::new());
    let (mut by_start, mut variance) = (vec![0.0; states], 0.0);
    for (row, elapsed) in samples.times.iter().enumerate().skip(1) {
        let Some(state) = row_at(row) else { continue };
        let rate_of = |start: &[f64], state: &[f64]| formula.bind(setup.parameters(), start)(*elapsed, state);
        let (time, rate) = (problem.data.first_time() + elapsed, rate_of(setup.start(), &state));
        if !rate.is_finite() {
            undefined.push(time);
            continue;
        }
        rates.push([time, rate]);
        for index in 0..states {
            let later = slope(&state, index, |moved| rate_of(setup.start(), moved) - rate);
            variance += (later * noise(row, index, state[index]).unwrap_or(0.0)).powi(2);
            let first = slope(setup.start(), index, |moved| rate_of(moved, &state) - rate);
            by_start[index] += first * noise(0, index, setup.start()[index]).unwrap_or(0.0);
        }
    }
    let others =
        (0..setup.parameters().len()).map(Symbol::Parameter).filter(|symbol| *symbol != problem.unknowns[0].symbol);
    let held = others.map(|symbol| (setup.system().name(symbol).to_owned(), setup.value(symbol))).collect();
    if rates.is_empty() {
        return Err(FitError::NoPointwiseRate { name: problem.label(0), held });
    }
    Ok(Pointwise {
        value: mean(rates.iter().map(|[_, rate]| *rate)),
        amplification: (variance + by_start.iter().map(|sum| sum * sum).sum::<f64>()) / (rates.len() as f64).powi(2),
        warning: (!undefined.is_empty()).then_some(Warning::NoPointwiseRate { times: undefined, held }),
        rates,
    })
}

/// The derivative by one of `values`, from the `change` that a small move of it makes.
fn slope(values: &[f64], index: usize, change: impl Fn(&[f64]) -> f64) -> f64 {
    let mut moved = values.to_vec();
    moved[index] *= 1.0 - 1e-8;
    if moved[index] == values[index] { 0.0 } else { change(&moved) / (moved[index] - values[index]) }
}
