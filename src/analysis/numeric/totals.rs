//! Weighted sums of the states that no run changes, such as the population in an epidemic.

use super::{
    Eigenvalue, Elimination, Expressions, Matrix, Rounded, agree, dot, eigenvalues, largest, scattered, typical_sizes,
};
use crate::model::Setup;
use crate::model::algebra::Id;
use crate::model::eval::Number;
use crate::solve::{InvariantSum, SumFinder};

#[derive(Clone, Debug)]
pub struct Total {
    pub weights: Vec<f64>,
    /// Its value at the start.
    pub value: f64,
}

/// A basis of the totals that `rates` keep. `more` gives typical values of whatever else they read.
pub fn conserved_totals(rates: &Expressions, start: &[f64], more: &[f64]) -> Vec<Total> {
    let tape = rates.tape();
    let count = start.len();
    let sizes = [&typical_sizes(start), more].concat();
    // Far apart, so that every term and every side of a condition shows somewhere.
    let sample = |index: usize| {
        let spread = [1.0, 4.0, 16.0][index % 3];
        let value = |(state, size): (usize, &f64)| size * (spread * (scattered(index * index, state) - 0.5)).exp();
        let point: Vec<Rounded> = sizes.iter().enumerate().map(value).map(Rounded::splat).collect();
        let row: Vec<f64> = tape.eval_once(&[], Rounded::default(), &point).into_iter().map(Rounded::cleaned).collect();
        let size = largest(row.iter().copied());
        (size.is_normal() && !row.iter().any(|rate| rate.is_nan()))
            .then(|| row.iter().map(|rate| rate / size).collect())
    };
    let rows: Vec<Vec<f64>> = (0..3 * count + 12).filter_map(sample).collect();
    if rows.len() <= count {
        return Vec::new();
    }
    let samples = Matrix::from_fn(rows.len(), count, |row, state| rows[row][state]);
    let basis = Elimination::new(samples, 1e-11).null_space();
    let total = |mut weights: Vec<f64>| {
        // Weights are nearly always ratios of small whole numbers, which the samples blur.
        let first = weights.iter().copied().find(|weight| *weight != 0.0).unwrap_or(1.0);
        for weight in &mut weights {
            *weight /= first;
            let round = format!("{weight:.5e}").parse().unwrap_or(*weight);
            *weight = if agree(&[round], &[*weight], 1e-10) { round + 0.0 } else { *weight };
        }
        Total { value: dot(&weights, start), weights }
    };
    basis.into_iter().map(total).collect()
}

/// The totals that the run from the start keeps: the conserved ones, and sums that hold only at their start value.
pub fn kept_totals(setup: &Setup) -> Vec<Total> {
    let mut totals = conserved_totals(&Expressions::rates(setup, None), setup.start(), &[]);
    let sums = SumFinder::new(setup.system()).repelling(setup.parameters(), setup.from, setup.start());
    clear_differences(&mut totals);
    totals.extend(sums.iter().map(|sum| Total::of_sum(sum, setup.start().len())));
    totals
}

/// Adds sums to differences until those are sums too, where that can be done: S + C + P in place of S − E + P.
fn clear_differences(totals: &mut [Total]) {
    let is_sum = |total: &Total| total.weights.iter().all(|weight| *weight >= 0.0);
    for at in 0..totals.len() {
        let mut total = totals[at].clone();
        for state in 0..total.weights.len() {
            let Some(sum) = totals.iter().find(|other| is_sum(other) && other.weights[state] > 0.0) else { continue };
            let factor = (-total.weights[state] / sum.weights[state]).max(0.0);
            total.weights.iter_mut().zip(&sum.weights).for_each(|(weight, part)| *weight += factor * part);
            total.value += factor * sum.value;
        }
        if is_sum(&total) {
            totals[at] = total;
        }
    }
}

impl Total {
    pub(in crate::analysis) fn of_sum(sum: &InvariantSum, states: usize) -> Self {
        let weights = (0..states).map(|state| f64::from(u8::from(sum.states.contains(&state)))).collect();
        Self { weights, value: sum.value }
    }

    /// What is zero while the total has its value, for the states that have a sign.
    pub(in crate::analysis) fn formula(&self, formulas: &mut Expressions, signs: &[f64]) -> Id {
        let arena = &mut formulas.arena;
        let mut sum = arena.constant(-self.value);
        for (index, (weight, sign)) in self.weights.iter().zip(signs).enumerate() {
            let state = arena.state(index);
            let term = arena.scale(weight * sign, state);
            sum = arena.add(sum, term);
        }
        sum
    }
}

/// The eigenvalues for disturbances that keep `totals`, from the greatest real part down.
pub fn eigenvalues_keeping(jacobian: &Matrix, totals: &[Total]) -> Vec<Eigenvalue> {
    let mut values = eigenvalues(jacobian);
    for Total { weights, .. } in totals {
        // The weights are a left eigenvector. Its eigenvalue is 0 if the total is conserved at any value.
        let of_column = |column: usize| dot(weights, jacobian.column(column).as_slice()) / weights[column];
        let own = (0..weights.len()).map(of_column).find(|own| own.is_finite()).unwrap_or(0.0);
        let distance = |at: &usize| (values[*at] - own).l1_norm().abs();
        if let Some(nearest) = (0..values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            values.remove(nearest);
        }
    }
    values
}
