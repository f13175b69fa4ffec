//! A solution against every observed point: residuals, R², the likelihood, and what their pattern says.

use crate::data::{Censoring, Point};
use crate::fit::descent::FINAL_TOLERANCE;
use crate::fit::evaluation::{Accuracy, Careful, Curves};
use crate::fit::problem::{
    Block, Link, Noise, Problem, Reading, Rows, Schedule, expected_count, reading_of, with_rows,
};
use crate::fit::result::explained;
use crate::fit::{FitError, Obstacle, SeriesFit, Warning};
use crate::solve::NEVER;

/// For a run whose result is reported.
pub const THOROUGH: Accuracy = Accuracy { tolerance: FINAL_TOLERANCE, budget: 500_000 };
/// An R² below this is no better than the mean.
const POOR: f64 = 0.01;
/// Neighbouring residuals run in streaks if their correlation is above this, and above this many standard errors.
const STREAKY: f64 = 0.4;
const STREAK_EVIDENCE: f64 = 2.5;

/// Each block's curves at every date of its data.
pub struct Fitted<'a> {
    problem: &'a Problem<'a>,
    curves: Vec<Curves>,
}

/// One point with the curve's value there.
#[derive(Clone, Copy)]
struct Pair<'a> {
    point: &'a Point,
    link: Link,
    reading: Reading,
    level: f64,
}

impl<'a> Fitted<'a> {
    pub fn new(problem: &'a Problem<'a>, values: &[f64]) -> Result<Self, FitError> {
        let solve = |block: &Block| {
            let experiment = block.experiment;
            let setup = problem.setup_at(block, values);
            setup.check()?;
            let schedule = Schedule::at_dates(&experiment.protocol, &problem.measures().lags, &experiment.dates);
            let accuracy = Accuracy { tolerance: 0.1 * FINAL_TOLERANCE, ..THOROUGH };
            let mut careful = Careful::of_block(problem, block, &schedule, accuracy, &NEVER);
            let curves = careful.run(&setup);
            if curves.rows() == schedule.rows {
                return Ok(curves);
            }
            let error = FitError::Unsolvable(careful.failure.map(Obstacle::Solver));
            Err(error.in_experiment(problem.design.request.observations, experiment.index))
        };
        Ok(Self { problem, curves: problem.blocks.iter().map(solve).collect::<Result<_, _>>()? })
    }

    fn pairs(&self, block: usize, series: usize) -> impl Iterator<Item = Pair<'a>> {
        let experiment = self.problem.blocks[block].experiment;
        let link = experiment.samples(Rows::Fine).links[series];
        let points = experiment.series[series].map_or(&[][..], |series| &series.points);
        with_rows(points, &experiment.dates).map(move |(row, point)| {
            let level = self.curves[block].value(row, self.problem.assignment[series]);
            Pair { point, link, reading: reading_of(link, point), level }
        })
    }

    /// A block's pairs, without the values that the fit is held to.
    fn evidence(&self, block: usize) -> impl Iterator<Item = Pair<'a>> {
        let anchors = &self.problem.blocks[block].anchors;
        let of_series = move |series| self.pairs(block, series).skip(usize::from(anchors.contains(&series)));
        (0..self.problem.assignment.len()).flat_map(of_series)
    }

    pub fn log_likelihood_of(&self, block: usize, noise: Noise) -> f64 {
        self.evidence(block).map(|pair| noise.log_likelihood(pair.link, pair.reading, pair.level)).sum()
    }

    pub fn log_likelihood(&self, noise: Noise) -> f64 {
        (0..self.curves.len()).map(|block| self.log_likelihood_of(block, noise)).sum()
    }

    /// The counts' variance over the one that `noise` expects, if it is larger beyond chance.
    pub fn overdispersion(&self, noise: Noise) -> Option<f64> {
        /// Cells that expect fewer make Pearson's statistic erratic.
        const LEAST_MEAN: f64 = 1.0;
        /// Standard deviations of that statistic that are beyond chance, and the least ratio worth a word.
        const EVIDENCE: f64 = 3.0;
        const NOTABLE: f64 = 1.3;
        let pairs = (0..self.curves.len()).flat_map(|block| self.evidence(block));
        let telling =
            pairs.filter(|pair| pair.reading.censoring == Censoring::Exact && expected_count(pair.level) >= LEAST_MEAN);
        let squares: Vec<f64> =
            telling.map(|pair| noise.term(pair.link, pair.reading, pair.level).residual.powi(2)).collect();
        let freedom = squares.len().checked_sub(self.problem.unknowns.len()).filter(|freedom| *freedom > 0)? as f64;
        let ratio = squares.iter().sum::<f64>() / freedom;
        (ratio > NOTABLE.max(1.0 + EVIDENCE * (2.0 / freedom).sqrt())).then_some(ratio)
    }

    /// Each block's series.
    pub fn series(&self, noise: Noise) -> Result<Vec<Vec<SeriesFit>>, FitError> {
        let of_block = |block: usize| {
            let own = self.problem.blocks[block].experiment.series.iter().enumerate();
            own.filter_map(|(index, series)| Some(self.series_fit(block, index, &(*series)?.column, noise))).collect()
        };
        let all: Vec<Vec<SeriesFit>> = (0..self.curves.len()).map(of_block).collect();
        let is_finite = all.iter().flatten().all(|series| series.sse.is_finite());
        if is_finite { Ok(all) } else { Err(FitError::Unsolvable(Some(Obstacle::InfiniteLoss))) }
    }

    fn series_fit(&self, block: usize, series: usize, column: &str, noise: Noise) -> SeriesFit {
        let mut fit =
            SeriesFit { state: self.problem.assignment[series], column: column.into(), ..SeriesFit::default() };
        let mut mass = 0.0;
        let mut centre = 0.0;
        for Pair { point, link, reading, level } in self.pairs(block, series) {
            let term = noise.term(link, reading, level);
            fit.residuals.push([point.t, term.loss.sqrt().copysign(-term.residual)]);
            fit.sse += term.loss;
            if reading.censoring == Censoring::Exact {
                fit.unexplained += term.loss;
                mass += point.sd.powi(-2);
                centre += point.sd.powi(-2) * reading.target;
            }
        }
        centre /= mass;
        let exact = self.pairs(block, series).filter(|pair| pair.reading.censoring == Censoring::Exact);
        let about_centre = |Pair { reading, .. }| match noise {
            // What is left of a constant series by rounding is no spread.
            _ if (reading.target - centre).abs() <= 1e-14 * centre.abs() => 0.0,
            Noise::Normal { .. } => (reading.weight * (reading.target - centre)).powi(2),
            _ => noise.deviance(reading.target, centre),
        };
        fit.total = exact.map(about_centre).sum();
        fit.r_squared = explained([&fit]);
        fit
    }
}

pub fn poor_fit(series: &[SeriesFit]) -> Option<Warning> {
    let poor = series.iter().filter(|series| series.r_squared.is_some_and(|share| share < POOR));
    let columns: Vec<String> = poor.map(|series| series.column.clone()).collect();
    (!columns.is_empty()).then_some(Warning::PoorFit { columns })
}

pub fn streaks<'a>(series: impl Iterator<Item = &'a SeriesFit>) -> Option<Warning> {
    let mut correlation = 0.0;
    let mut count = 0.0;
    for SeriesFit { residuals, sse, .. } in series.filter(|series| series.sse > 0.0) {
        let products: f64 = residuals.windows(2).map(|pair| pair[0][1] * pair[1][1]).sum();
        correlation += products / sse * residuals.len() as f64;
        count += residuals.len() as f64;
    }
    correlation /= count;
    (correlation > (STREAK_EVIDENCE / f64::sqrt(count)).max(STREAKY))
        .then_some(Warning::PatternedResiduals { correlation })
}
