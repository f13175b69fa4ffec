//! The classroom estimator: the mean of the rates that lead from the first point to each later one.
//!
//! Its variance comes by the delta method from the noise of each point, the first one's included.

use nalgebra::{DMatrix, DVector};

use super::residuals::THOROUGH;
use super::scatter::Scatter;
use crate::fit::evaluation::Careful;
use crate::fit::problem::{Noise, Problem, Rows, mean};
use crate::fit::{FitError, Loss, NamedValue, Warning};
use crate::model::{Formula, Symbol};
use crate::solve::NEVER;

/// The step of a finite difference, as a share of the value.
const NUDGE: f64 = 1e-8;
const CURVE_NUDGE: f64 = 1e-5;
/// The gain in −2 ln L that makes the noise proportional. Both accounts have one unknown, so little is asked.
const EVIDENCE: f64 = 2.0;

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

/// Noise in proportion to the level, if the residuals suit that better than even noise does.
///
/// The estimator leans on the early points. Where those are small, a variance pooled with the late ones is far too large
/// for them. The first point's error moves the whole curve, so the curve is first fitted anew, in its linear model.
pub fn proportional_scatter(problem: &Problem, value: f64) -> Option<Scatter> {
    let block = &problem.blocks[0];
    let samples = block.experiment.samples(Rows::Fine);
    let setup = problem.setup_at(block, &[value]);
    let mut careful = Careful::of_block(problem, block, block.experiment.schedule(Rows::Fine), THOROUGH, &NEVER);
    let curves = careful.run(&setup);
    let residuals: Vec<_> = curves.residuals(samples, &problem.assignment, Noise::SQUARES).collect();
    let starts = block.anchors.iter().map(|series| Symbol::State(problem.assignment[*series]));
    let column = |symbol: Symbol| {
        let mut moved = setup.clone();
        moved.set(symbol, setup.value(symbol) * (1.0 + CURVE_NUDGE));
        let moved = careful.run(&moved);
        let pairs = moved.residuals(samples, &problem.assignment, Noise::SQUARES).zip(&residuals);
        let changes: Vec<f64> =
            pairs.map(|(after, before)| (after.term.residual - before.term.residual) / CURVE_NUDGE).collect();
        (changes.len() == residuals.len()).then(|| DVector::from_vec(changes))
    };
    let columns: Vec<DVector<f64>> = starts.chain([problem.unknowns[0].symbol]).map(column).collect::<Option<_>>()?;
    let freedom = residuals.len().checked_sub(columns.len()).filter(|freedom| *freedom > 0)? as f64;
    let account = |power: i32| {
        let weights = DVector::from_iterator(residuals.len(), residuals.iter().map(|own| own.level.abs().powi(-power)));
        let slopes = DMatrix::from_columns(&columns.iter().map(|own| own.component_mul(&weights)).collect::<Vec<_>>());
        let misses = DVector::from_fn(residuals.len(), |row, _| residuals[row].term.residual * weights[row]);
        let factors = slopes.tr_mul(&slopes).cholesky()?;
        let variance = (&misses - &slopes * factors.solve(&slopes.tr_mul(&misses))).norm_squared() / freedom;
        Some((variance, freedom * variance.ln() - 2.0 * weights.map(f64::ln).sum() + factors.ln_determinant()))
    };
    let (_, even) = account(0).filter(|_| problem.design.request.options.loss != Loss::Log)?;
    let (variance, proportional) = account(1)?;
    (proportional + EVIDENCE < even).then(|| Scatter::proportional(variance, problem))
}

/// The derivative by one of `values`, from the `change` that a small move of it makes.
fn slope(values: &[f64], index: usize, change: impl Fn(&[f64]) -> f64) -> f64 {
    let mut moved = values.to_vec();
    moved[index] *= 1.0 - NUDGE;
    if moved[index] == values[index] { 0.0 } else { change(&moved) / (moved[index] - values[index]) }
}
