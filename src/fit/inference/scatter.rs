//! How large the noise is at each observation, by restricted maximum likelihood among a few power laws.
//!
//! A sum of squares takes it as the same everywhere. Counts seldom oblige: their noise grows with the level, and differs
//! between species. Where the residuals show that beyond doubt, intervals and bands use the better account.

use std::cmp::Ordering;

use nalgebra::DVector;

use crate::fit::Loss;
use crate::fit::evaluation::Evaluation;
use crate::fit::problem::{Cell, Problem};

/// The gain in −2 ln L that each further quantity must bring.
const EVIDENCE: f64 = 6.0;
/// Spare observations of each quantity, below which its own noise cannot be told.
const LEAST_FREEDOM: f64 = 5.0;
/// Residuals below this share of the data's total are rounding.
const EXACT: f64 = 1e-10;
/// Keeps the linear model still in the directions that the data do not see.
const RIDGE: f64 = 1e-3;
/// An account fails if neighbouring residuals then correlate by more than this, and by more than chance.
const STREAKY: f64 = 0.3;

/// One cell's weighted residual.
pub struct Whitened {
    pub block: usize,
    pub series: usize,
    /// The fitted value.
    pub level: f64,
    pub value: f64,
    pub cell: Cell,
    /// The weighted fitted value's derivatives, whitened.
    pub slopes: DVector<f64>,
}

/// A weighted residual's variance is its quantity's factor times a power of the level.
#[derive(Clone, Debug)]
pub struct Scatter {
    /// One for all quantities, or one for each.
    factors: Vec<f64>,
    power: i32,
    /// For each quantity, the level below which the noise shrinks no further.
    floors: Vec<f64>,
}

/// How well one account of the noise suits the residuals.
struct Account {
    scatter: Scatter,
    /// The restricted −2 ln L, up to a constant.
    deviance: f64,
    /// Between neighbouring residuals, each in its own standard deviations.
    autocorrelation: f64,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    squares: f64,
    freedom: f64,
}

impl Scatter {
    pub fn even(variance: f64) -> Self {
        Self { factors: vec![variance], power: 0, floors: Vec::new() }
    }

    /// With the `variance` of a residual over its level.
    pub fn proportional(variance: f64, problem: &Problem) -> Self {
        Self { factors: vec![variance], power: 2, floors: floors(problem) }
    }

    /// `pooled` is the variance if it is even, and `total` the loss of the series' means.
    pub fn choose(problem: &Problem, residuals: &[Whitened], pooled: f64, total: f64) -> Self {
        let quantities = problem.assignment.len();
        let spare = problem.freedom() as f64 / problem.observations() as f64;
        let mut counts = vec![0.0; quantities];
        residuals.iter().for_each(|residual| counts[residual.series] += residual.cell.count);
        let is_few = counts.iter().any(|count| count * spare < LEAST_FREEDOM);
        let is_exact = pooled * (problem.observations() as f64) < EXACT * total;
        let mut best = Self::even(pooled);
        let Some(even) = best.refined(problem, residuals, spare).filter(|_| !is_few && !is_exact) else { return best };
        let mut least = even.deviance;
        let request = problem.design.request;
        let powers: &[i32] = match request.options.loss {
            _ if request.observations.series.iter().any(|series| series.sd_column.is_some()) => &[0],
            Loss::Log => &[0, -1, -2],
            _ => &[0, 1, 2],
        };
        for &power in powers {
            let guess = Self { factors: vec![1.0; quantities], power, floors: floors(problem) };
            let first = guess.refined(problem, residuals, spare);
            let refined = first.and_then(|first| first.scatter.refined(problem, residuals, spare));
            // Residuals in streaks are the model's faults, and say nothing about the noise.
            let limit = (2.0 / (residuals.len() as f64).sqrt()).max(STREAKY);
            let refined = refined.filter(|account| account.autocorrelation < limit);
            let price = EVIDENCE * (quantities - 1 + usize::from(power != 0)) as f64;
            if let Some(account) = refined.filter(|account| price > 0.0 && account.deviance + price < least) {
                least = account.deviance + price;
                best = account.scatter;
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
    fn refined(&self, problem: &Problem, residuals: &[Whitened], spare: f64) -> Option<Account> {
        let variance_of = |residual: &Whitened| self.variance(residual.series, residual.level);
        let mut model = Evaluation::zero(problem);
        for residual in residuals {
            let deviation = variance_of(residual).sqrt();
            model.add(residual.block, residual.value / deviation, (&residual.slopes / deviation).as_slice());
        }
        let largest = residuals.iter().map(variance_of).fold(0.0, f64::max);
        let mut shift = vec![0.0; model.gradient.len()];
        let factors = model.normal.factor(&vec![true; shift.len()], RIDGE / largest)?;
        factors.solve(&model.gradient, &mut shift);

        let mut sums = vec![Sum::default(); self.factors.len()];
        let mut deviance = factors.ln_determinant();
        let mut standardized = Vec::with_capacity(residuals.len());
        for residual in residuals {
            let variance = variance_of(residual);
            let places = problem.places(&problem.blocks[residual.block]);
            let moved: f64 = places.zip(&residual.slopes).map(|(place, slope)| shift[place] * slope).sum();
            let standard = (residual.value - moved) / variance.sqrt();
            let sum = &mut sums[residual.series.min(self.factors.len() - 1)];
            sum.squares += standard * standard + residual.cell.scatter / variance;
            sum.freedom += residual.cell.count * spare;
            deviance += residual.cell.count * variance.ln();
            standardized.push(standard);
        }
        deviance += sums.iter().map(|sum| sum.freedom * (sum.squares / sum.freedom).ln()).sum::<f64>();
        let products: f64 = standardized.windows(2).map(|pair| pair[0] * pair[1]).sum();
        let autocorrelation = products / standardized.iter().map(|standard| standard * standard).sum::<f64>();
        let factors = self.factors.iter().zip(sums).map(|(factor, sum)| factor * sum.squares / sum.freedom).collect();
        deviance.is_finite().then(|| Account { scatter: Self { factors, ..self.clone() }, deviance, autocorrelation })
    }
}

fn floors(problem: &Problem) -> Vec<f64> {
    problem.shapes.iter().map(|shape| shape.floor.max(-shape.least)).collect()
}
