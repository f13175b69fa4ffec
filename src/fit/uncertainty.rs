//! How sure a fit is, from the derivatives of its curves at the minimum.
//!
//! All of it works in whitened coordinates, in which JᵀJ is the identity. A quantity that leans on a direction in which
//! the curves do not change has no variance, however the others fare.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::curves::Curves;
use super::engine::Method;
use super::problem::Problem;
use super::scatter::{Residual, Scatter};

pub struct Uncertainty {
    /// Turns a gradient by the unknowns into whitened coordinates.
    whitening: DMatrix<f64>,
    /// The whitened directions that the data do not see.
    blind: Vec<usize>,
    /// sse / (n − unknowns)
    pooled: f64,
    /// The unknowns' covariance in whitened coordinates, where the scatter is uneven.
    sandwich: Option<DMatrix<f64>>,
    pub scatter: Scatter,
    /// Standard deviations to the end of a 95% interval.
    pub quantile: f64,
}

impl Uncertainty {
    /// `curves` are at the fine rows. `None` where no observation is spare, or a derivative is not finite.
    pub fn new(problem: &Problem, curves: &Curves, sse: f64, method: Method) -> Option<Self> {
        let (samples, count) = (&problem.data.fine, problem.unknowns.len());
        let normal = DMatrix::from_vec(count, count, curves.evaluate(samples, &problem.assignment).normal);
        let quantile = quantile(problem.freedom() as f64)?;
        if curves.rows() < samples.times.len() || !normal.iter().all(|entry| entry.is_finite()) {
            return None;
        }
        let unit = |index: usize| match normal[(index, index)].sqrt() {
            length if length > 1e-150 => 1.0 / length,
            _ => problem.unknowns[index].size / samples.total.sqrt(),
        };
        let (mut whitening, mut blind) =
            (DMatrix::from_diagonal(&DVector::from_fn(count, |index, _| unit(index))), Vec::new());
        if count > 0 {
            let axes = (&whitening * normal * &whitening).try_symmetric_eigen(f64::EPSILON, 10_000)?;
            // What is left of an exact 0 by rounding, or by finite differences.
            let noise = if method == Method::Lanes { 1e-13 } else { 1e-10 };
            let stretch = DMatrix::from_diagonal(&axes.eigenvalues.map(|value| 1.0 / value.max(noise).sqrt()));
            whitening = stretch * axes.eigenvectors.transpose() * whitening;
            blind.extend((0..count).filter(|index| axes.eigenvalues[*index] < 10.0 * noise));
        }
        let mut residuals = Vec::new();
        for (series, (state, link)) in problem.assignment.iter().zip(&samples.links).enumerate() {
            for row in (0..curves.rows()).filter(|row| samples.cell(*row, series).count > 0.0) {
                let (cell, (level, slopes)) = (*samples.cell(row, series), curves.at(row, *state));
                let slopes = &whitening * DVector::from_column_slice(slopes) * (cell.weight * link.slope(level));
                residuals.push(Residual {
                    series,
                    level,
                    value: cell.weight * (cell.target - link.apply(level)),
                    cell,
                    slopes,
                });
            }
        }
        let pooled = sse / problem.freedom() as f64;
        let scatter = Scatter::choose(problem, &residuals, pooled);
        let sandwich = scatter.is_uneven().then(|| {
            let mut sum = DMatrix::zeros(count, count);
            for Residual { series, level, slopes, .. } in &residuals {
                sum.ger(scatter.variance(*series, *level), slopes, slopes, 1.0);
            }
            sum
        });
        Some(Self { whitening, blind, pooled, sandwich, scatter, quantile })
    }

    /// For one unknown with a known variance.
    pub fn of_one(variance: f64, pooled: f64, freedom: usize) -> Option<Self> {
        let whitening =
            DMatrix::from_element(1, 1, Some((variance / pooled).sqrt()).filter(|ratio| ratio.is_finite())?);
        let (scatter, quantile) = (Scatter::even(pooled), quantile(freedom as f64)?);
        Some(Self { whitening, blind: Vec::new(), pooled, sandwich: None, scatter, quantile })
    }

    fn whiten(&self, gradient: &[f64]) -> Option<DVector<f64>> {
        let whitened = &self.whitening * DVector::from_column_slice(gradient);
        let unseen: f64 = self.blind.iter().map(|index| whitened[*index].powi(2)).sum();
        (unseen <= 0.9 * whitened.norm_squared() && whitened.norm_squared().is_finite()).then_some(whitened)
    }

    /// The classical standard error of a quantity with this gradient by the unknowns.
    pub fn stderr(&self, gradient: &[f64]) -> Option<f64> {
        Some(self.whiten(gradient)?.norm() * self.pooled.sqrt())
    }

    /// Its variance, with uneven scatter allowed for.
    pub fn variance(&self, gradient: &[f64]) -> Option<f64> {
        let whitened = self.whiten(gradient)?;
        let uneven = self.sandwich.as_ref().map(|sandwich| whitened.dot(&(sandwich * &whitened)).max(0.0));
        Some(uneven.unwrap_or_else(|| self.pooled * whitened.norm_squared()))
    }

    /// Between two unknowns that have standard errors.
    pub fn correlation(&self, a: usize, b: usize) -> f64 {
        let (first, second) = (self.whitening.column(a).normalize(), self.whitening.column(b).normalize());
        if a == b { 1.0 } else { first.dot(&second).clamp(-1.0, 1.0) }
    }

    /// The sum of squares up to which a fit is as good as the best, `sse`, at the 95% level for one unknown.
    pub fn threshold(&self, sse: f64) -> f64 {
        sse + self.pooled * self.quantile.powi(2)
    }
}

/// Student's t for a two-sided 95% interval.
pub fn quantile(freedom: f64) -> Option<f64> {
    // The library's inversion loses accuracy far out, where the distribution is all but normal.
    Some(StudentsT::new(0.0, 1.0, freedom.min(1e4)).ok()?.inverse_cdf(0.975))
}
