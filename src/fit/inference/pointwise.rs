//! The classroom estimator: the mean of the rates that lead from the first point to each later one.
//!
//! Its variance comes by the delta method from the noise of each point, the first one's included.

use crate::fit::problem::{Problem, Rows, mean};
use crate::fit::{FitError, NamedValue, Warning};
use crate::model::{Formula, Symbol};

/// The step of a finite difference, as a share of the value.
const NUDGE: f64 = 1e-8;

pub struct Pointwise {
    pub value: f64,
    /// Each point's time and rate.
    pub rates: Vec<[f64; 2]>,
    pub influences: Vec<Influence>,
    pub warning: Option<Warning>,
}

/// How one cell moves the estimate.
pub struct Influence {
    pub series: usize,
    pub level: f64,
    /// The estimate's derivative by the cell's weighted residual.
    pub slope: f64,
}

/// `problem` has one experiment, and the estimator's parameter as its one unknown.
pub fn estimate(problem: &Problem, formula: &Formula) -> Result<Pointwise, FitError> {
    let block = &problem.blocks[0];
    let setup = problem.setup_at(block, &problem.given_values());
    let samples = block.experiment.samples(Rows::Fine);
    let states = setup.start().len();
    let observed = |row: usize, state: usize| {
        problem.series_of(block, state).filter(|series| samples.cell(row, *series).count > 0.0)
    };
    let row_at = |row: usize| -> Option<Vec<f64>> {
        let level = |state: usize| observed(row, state).map(|series| samples.cell(row, series).level);
        (0..states).map(|state| level(state).or((!formula.states.contains(&state)).then_some(0.0))).collect()
    };
    let influence = |row: usize, state: usize, level: f64, slope: f64| {
        let series = observed(row, state)?;
        let slope = slope / (samples.cell(row, series).weight * samples.links[series].slope(level));
        Some(Influence { series, level, slope })
    };
    let mut rates = Vec::new();
    let mut undefined = Vec::new();
    let mut influences = Vec::new();
    let mut by_start = vec![0.0; states];
    for (row, elapsed) in samples.times.iter().enumerate().skip(1) {
        let Some(state) = row_at(row) else { continue };
        let rate_of = |start: &[f64], state: &[f64]| formula.bind(setup.parameters(), start)(*elapsed, state);
        let rate = rate_of(setup.start(), &state);
        if !rate.is_finite() {
            undefined.push(setup.from + elapsed);
            continue;
        }
        rates.push([setup.from + elapsed, rate]);
        for index in 0..states {
            let later = slope(&state, index, |moved| rate_of(setup.start(), moved) - rate);
            influences.extend(influence(row, index, state[index], later));
            by_start[index] += slope(setup.start(), index, |moved| rate_of(moved, &state) - rate);
        }
    }
    influences.extend((0..states).filter_map(|index| influence(0, index, setup.start()[index], by_start[index])));
    influences.iter_mut().for_each(|influence| influence.slope /= rates.len() as f64);
    let others =
        (0..setup.parameters().len()).map(Symbol::Parameter).filter(|symbol| *symbol != problem.unknowns[0].symbol);
    let held = others.map(|symbol| NamedValue { name: setup.system().name(symbol).into(), value: setup.value(symbol) });
    let held = held.collect();
    if rates.is_empty() {
        return Err(FitError::NoPointwiseRate { name: problem.label(0), held });
    }
    let warning = (!undefined.is_empty()).then_some(Warning::NoPointwiseRate { times: undefined, held });
    Ok(Pointwise { value: mean(rates.iter().map(|[_, rate]| *rate)), rates, influences, warning })
}

/// The derivative by one of `values`, from the `change` that a small move of it makes.
fn slope(values: &[f64], index: usize, change: impl Fn(&[f64]) -> f64) -> f64 {
    let mut moved = values.to_vec();
    moved[index] *= 1.0 - NUDGE;
    if moved[index] == values[index] { 0.0 } else { change(&moved) / (moved[index] - values[index]) }
}
