//! How sure a fit is, from the derivatives of its curves at the minimum: the delta method on Fisher's information, with
//! a sandwich estimate where the scatter is uneven.
//!
//! A quantity that leans on a direction in which the curves do not change has no variance, however the others fare.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::scatter::{Scatter, Whitened};
use super::whitening::{Whitening, dense};
use crate::data::Censoring;
use crate::fit::descent::{Engine, Method};
use crate::fit::evaluation::{Curves, Evaluation};
use crate::fit::problem::{Block, Noise, Problem, Rows};

/// The normal distribution's 97.5% point.
pub const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;
/// A quantity is unknown if more than this share of its variance comes from blind directions.
const MOSTLY: f64 = 0.9;

pub struct Uncertainty {
    whitenings: Vec<Whitening>,
    /// The variance of a weighted residual.
    pooled: f64,
    /// Widens intervals where that variance is a maximum-likelihood estimate, which runs low.
    inflation: f64,
    /// For each block, its unknowns' covariance in whitened coordinates, where the scatter is uneven.
    sandwiches: Option<Vec<DMatrix<f64>>>,
    pub scatter: Scatter,
    /// Standard deviations to the end of a 95% interval.
    pub quantile: f64,
}

impl Uncertainty {
    /// `None` where nothing tells the size of the noise, or a derivative is not finite.
    pub fn new(engine: &Engine, values: &[f64], sse: f64) -> Option<Self> {
        let Engine { problem, fine, .. } = *engine;
        let quantile = if fine.noise == Noise::Poisson { NORMAL_QUANTILE } else { quantile(problem.freedom())? };
        let solve = |block: &Block| {
            let schedule = block.experiment.schedule(Rows::Fine);
            Some(engine.curves(block, values, schedule)).filter(|curves| curves.rows() == schedule.rows)
        };
        let curves: Vec<Curves> = problem.blocks.iter().map(solve).collect::<Option<_>>()?;
        let normal = Some(fine.evaluate(problem, &curves)).filter(Evaluation::is_finite)?.normal;
        let unit = |(place, curvature): (usize, f64)| match curvature.sqrt() {
            length if length > 1e-150 => 1.0 / length,
            _ => problem.unknowns[place].size / fine.total.sqrt(),
        };
        let units: Vec<f64> = normal.diagonal().into_iter().enumerate().map(unit).collect();
        let whitenings = Whitening::all(&normal, &units, if engine.method == Method::Lanes { 1e-13 } else { 1e-10 })?;

        let correction = problem.exact_observations() as f64 / problem.freedom() as f64;
        let is_censored = problem.censored() > 0;
        let pooled = match fine.noise {
            Noise::Normal { deviation } if is_censored => deviation * deviation * correction,
            Noise::Normal { .. } => sse / problem.freedom() as f64,
            _ => 1.0,
        };
        let inflation = if fine.noise.dispersion().is_some() { correction } else { 1.0 };
        let mut known =
            Self { whitenings, pooled, inflation, sandwiches: None, scatter: Scatter::even(pooled), quantile };
        if !fine.noise.is_of_counts() && !is_censored {
            let residuals = known.whitened_residuals(engine, &curves);
            known.scatter = Scatter::choose(problem, &residuals, pooled, fine.total);
            known.sandwiches = known.scatter.is_uneven().then(|| sandwiches(problem, &residuals, &known.scatter));
        }
        Some(known)
    }

    /// Series after series, within each block.
    fn whitened_residuals(&self, engine: &Engine, curves: &[Curves]) -> Vec<Whitened> {
        let problem = engine.problem;
        let mut all = Vec::new();
        for (block, curves) in curves.iter().enumerate() {
            let samples = problem.blocks[block].experiment.samples(Rows::Fine);
            let residuals = curves.residuals(samples, &problem.assignment, engine.fine.noise);
            all.extend(residuals.filter(|own| own.reading.censoring == Censoring::Exact).map(|own| Whitened {
                block,
                series: own.series,
                level: own.level,
                value: -own.term.residual,
                cell: *own.cell,
                slopes: &self.whitenings[block].matrix * DVector::from_column_slice(own.slopes) * own.term.slope,
            }));
        }
        all.sort_by_key(|residual| (residual.block, residual.series));
        all
    }

    /// For one unknown with a known variance.
    pub fn of_one(variance: f64, scatter: Scatter, pooled: f64, freedom: usize) -> Option<Self> {
        let ratio = Some((variance / pooled).sqrt()).filter(|ratio| ratio.is_finite())?;
        let whitenings = vec![Whitening { matrix: DMatrix::from_element(1, 1, ratio), blind: Vec::new() }];
        Some(Self { whitenings, pooled, inflation: 1.0, sandwiches: None, scatter, quantile: quantile(freedom)? })
    }

    fn whiten(&self, block: usize, gradient: &[f64]) -> Option<DVector<f64>> {
        let Whitening { matrix, blind } = &self.whitenings[block];
        let whitened = matrix * DVector::from_column_slice(gradient);
        let unseen: f64 = blind.iter().map(|index| whitened[*index].powi(2)).sum();
        (unseen <= MOSTLY * whitened.norm_squared() && whitened.norm_squared().is_finite()).then_some(whitened)
    }

    /// The classical standard error of a quantity with this gradient by a block's unknowns.
    pub fn stderr(&self, block: usize, gradient: &[f64]) -> Option<f64> {
        Some(self.whiten(block, gradient)?.norm() * self.pooled.sqrt())
    }

    /// Its variance for an interval, with uneven scatter allowed for.
    pub fn variance(&self, block: usize, gradient: &[f64]) -> Option<f64> {
        let whitened = self.whiten(block, gradient)?;
        let uneven = self.sandwiches.as_ref().map(|all| whitened.dot(&(&all[block] * &whitened)).max(0.0));
        Some(uneven.unwrap_or_else(|| self.inflation * self.pooled * whitened.norm_squared()))
    }

    /// Between two of a block's unknowns that have standard errors.
    pub fn correlation(&self, block: usize, a: usize, b: usize) -> f64 {
        let direction = |index: usize| self.whitenings[block].matrix.column(index).normalize();
        if a == b { 1.0 } else { direction(a).dot(&direction(b)).clamp(-1.0, 1.0) }
    }

    /// How far above the best loss a fit is still as good, at the 95% level for one unknown.
    pub fn allowance(&self) -> f64 {
        self.pooled * self.quantile.powi(2)
    }
}

fn sandwiches(problem: &Problem, residuals: &[Whitened], scatter: &Scatter) -> Vec<DMatrix<f64>> {
    let mut sum = Evaluation::zero(problem);
    for Whitened { block, series, level, slopes, .. } in residuals {
        sum.add(*block, 0.0, (slopes * scatter.variance(*series, *level).sqrt()).as_slice());
    }
    let mut squares: Vec<DMatrix<f64>> = sum.normal.squares.iter().map(dense).collect();
    for entry in (0..problem.shared).flat_map(|row| (0..problem.shared).map(move |column| (row, column))) {
        let total = squares.iter().map(|square| square[entry]).sum();
        squares.iter_mut().for_each(|square| square[entry] = total);
    }
    squares
}

/// Student's t for a two-sided 95% interval.
fn quantile(freedom: usize) -> Option<f64> {
    // The library's inversion loses accuracy far out, where the distribution is all but normal.
    Some(StudentsT::new(0.0, 1.0, (freedom as f64).min(1e4)).ok()?.inverse_cdf(0.975))
}
