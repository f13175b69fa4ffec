//! How large the noise is at each observation.
//!
//! A loss takes it as the same everywhere. Counts seldom oblige: their noise grows with the level, and differs between
//! species. Where the residuals show that beyond doubt, intervals and bands use the better account, and so stay honest.

use std::cmp::Ordering;

use nalgebra::{DMatrix, DVector};

use super::problem::Problem;
use super::samples::Cell;

/// The gain in −2 ln L that each further quantity must bring.
const EVIDENCE: f64 = 6.0;
/// Spare observations of each series, below which its own noise cannot be told.
const LEAST_FREEDOM: f64 = 5.0;

/// One cell's weighted residual.
pub struct Residual {
    pub series: usize,
    /// The fitted value.
    pub level: f64,
    pub value: f64,
    pub cell: Cell,
    /// The weighted fitted value's derivatives, whitened.
    pub slopes: DVector<f64>,
}

/// A weighted residual's variance is its series' factor times a power of the level.
#[derive(Clone, Debug)]
pub struct Scatter {
    /// One for all series, or one for each.
    factors: Vec<f64>,
    power: i32,
    /// For each series, the level below which the noise shrinks no further.
    floors: Vec<f64>,
}

/// How well one account of the noise suits the residuals.
struct Trial {
    scatter: Scatter,
    /// The restricted −2 ln L, up to a constant.
    deviance: f64,
    /// Between neighbouring residuals, each in its own standard deviations.
    autocorrelation: f64,
}

impl Scatter {
    pub fn even(variance: f64) -> Self {
        Self { factors: vec![variance], power: 0, floors: Vec::new() }
    }

    pub fn choose(problem: &Problem, residuals: &[Residual], pooled: f64) -> Self {
        let (data, series) = (problem.data, problem.assignment.len());
        let spare = problem.freedom() as f64 / data.cells as f64;
        let is_few = data.observations.series.iter().any(|series| series.points.len() as f64 * spare < LEAST_FREEDOM);
        let even = Self::even(pooled);
        let is_exact = pooled * (data.cells as f64) < 1e-10 * data.fine.total;
        let Some(Trial { deviance: mut least, .. }) = even.refined(residuals, spare).filter(|_| !is_few && !is_exact)
        else {
            return even;
        };
        let floors: Vec<f64> = data.shapes.iter().map(|shape| shape.floor.max(-shape.least)).collect();
        let is_logarithmic = data.fine.links.iter().any(|link| link.knee.is_some());
        let mut best = even;
        for power in if is_logarithmic { [0, -1, -2] } else { [0, 1, 2] } {
            let guess = Self { factors: vec![1.0; series], power, floors: floors.clone() };
            let refined = guess.refined(residuals, spare).and_then(|first| first.scatter.refined(residuals, spare));
            // Residuals in streaks are the model's faults, and say nothing about the noise.
            let refined =
                refined.filter(|trial| trial.autocorrelation < (2.0 / (residuals.len() as f64).sqrt()).max(0.3));
            let price = EVIDENCE * (series - 1 + usize::from(power != 0)) as f64;
            if let Some(trial) = refined.filter(|trial| price > 0.0 && trial.deviance + price < least) {
                (best, least) = (trial.scatter, trial.deviance + price);
            }
        }
        best
    }

    pub fn is_uneven(&self) -> bool {
        !self.floors.is_empty()
    }

    /// How the noise goes with the level.
    pub fn trend(&self) -> Ordering {
        self.power.cmp(&0)
    }

    pub fn variance(&self, series: usize, level: f64) -> f64 {
        let shape = self.floors.get(series).map_or(1.0, |floor| level.abs().max(*floor).powi(self.power));
        self.factors[series.min(self.factors.len() - 1)] * shape
    }

    /// The same kind with its factors estimated. The fit is first moved, in its linear model, to where these weights
    /// would put it: its own errors would otherwise pass for noise.
    fn refined(&self, residuals: &[Residual], spare: f64) -> Option<Trial> {
        let count = residuals.first()?.slopes.len();
        let (mut normal, mut gradient) = (DMatrix::zeros(count, count), DVector::zeros(count));
        for residual in residuals {
            let weight = 1.0 / self.variance(residual.series, residual.level);
            normal.ger(weight, &residual.slopes, &residual.slopes, 1.0);
            gradient.axpy(weight * residual.value, &residual.slopes, 1.0);
        }
        let largest =
            residuals.iter().map(|residual| self.variance(residual.series, residual.level)).fold(0.0, f64::max);
        let factors = (normal + DMatrix::identity(count, count) * (1e-3 / largest)).cholesky()?;
        let shift = factors.solve(&gradient);
        let mut sums = vec![(0.0, 0.0); self.factors.len()];
        let (mut deviance, mut previous, mut products, mut norm) = (factors.ln_determinant(), 0.0, 0.0, 0.0);
        for residual in residuals {
            let variance = self.variance(residual.series, residual.level);
            let (squares, cells) = &mut sums[residual.series.min(self.factors.len() - 1)];
            let standard = (residual.value - residual.slopes.dot(&shift)) / variance.sqrt();
            (products, norm, previous) = (products + standard * previous, norm + standard * standard, standard);
            *squares += standard * standard + residual.cell.scatter / variance;
            *cells += residual.cell.count * spare;
            deviance += residual.cell.count * variance.ln();
        }
        deviance += sums.iter().map(|(squares, cells)| cells * (squares / cells).ln()).sum::<f64>();
        let factors =
            self.factors.iter().zip(sums).map(|(factor, (squares, cells))| factor * squares / cells).collect();
        let scatter = Self { factors, ..self.clone() };
        deviance.is_finite().then_some(Trial { scatter, deviance, autocorrelation: products / norm })
    }
}
