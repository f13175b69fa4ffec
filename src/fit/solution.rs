//! From a minimum to the whole [`Fit`].

use std::sync::atomic::Ordering;

use super::engine::Engine;
use super::estimates::{self, of_unknowns};
use super::forecast::Forecaster;
use super::pointwise::Pointwise;
use super::problem::Problem;
use super::residuals::Residuals;
use super::search::{Finish, Found};
use super::uncertainty::Uncertainty;
use super::{Estimate, Fit, FitError, Minimum, Options, Search, Stop, Warning};

const MOST_OTHER_MINIMA: usize = 3;

pub struct Solution<'a> {
    pub engine: Engine<'a>,
    pub found: Found,
    pub uncertainty: Option<Uncertainty>,
    pub residuals: Residuals,
    /// The least sum of squares with the columns in another order.
    pub next_assignment: Option<f64>,
    pointwise: Option<Pointwise>,
}

impl<'a> Solution<'a> {
    pub fn new(engine: Engine<'a>, mut found: Found, pointwise: Option<Pointwise>) -> Result<Self, FitError> {
        let (engine, problem) = (engine.with(found.method), engine.problem);
        let residuals = Residuals::new(problem, &found.values)?;
        let pooled = residuals.sse / problem.freedom() as f64;
        let uncertainty = match &pointwise {
            _ if found.stop == Stop::Cancelled => None,
            Some(pointwise) => Uncertainty::of_one(pointwise.amplification * pooled, pooled, problem.freedom()),
            None => {
                let curves = engine.curves(&found.values, &problem.data.fine.times);
                Uncertainty::new(problem, &curves, residuals.sse, found.method)
            }
        };
        if engine.cancel.load(Ordering::Relaxed) {
            found.stop = Stop::Cancelled;
        }
        Ok(Self { engine, found, uncertainty, residuals, next_assignment: None, pointwise })
    }

    pub fn forecaster(&self) -> Forecaster<'_> {
        Forecaster { engine: self.engine, values: &self.found.values, uncertainty: self.uncertainty.as_ref() }
    }

    /// The fit without its back-test and profiles.
    pub fn describe(&self, options: &Options) -> Fit {
        let (problem, found, sse) = (self.engine.problem, &self.found, self.residuals.sse);
        let (data, unknowns) = (problem.data, problem.unknowns.len());
        let mut parameters = estimates::estimate(problem, &found.values, self.uncertainty.as_ref());
        let correlations = self.uncertainty.as_ref().map(|known| estimates::correlations(problem, &parameters, known));
        let others = self.other_minima(&parameters);
        let mut warnings = self.warnings(&parameters, &others);
        let mut setup = problem.setup_at(&found.values);
        setup.to += options.forecast.unwrap_or(0.0);
        let (forecast, band) =
            options.forecast.filter(|span| *span > 0.0).map(|span| self.forecaster().ahead(span)).unwrap_or_default();
        warnings.extend(band.last().filter(|row| row.t < setup.to).map(|row| Warning::ForecastCut { time: row.t }));
        let mut observations = data.observations.clone();
        observations.series.iter_mut().zip(&problem.assignment).for_each(|(series, state)| series.state = Some(*state));
        let minimum = |finish: &&Finish| {
            let setup = problem.setup_at(&finish.values);
            Minimum { sse: self.sse_of(finish), parameters: setup.parameters().to_vec(), start: setup.start().to_vec() }
        };
        Fit {
            initial: parameters.split_off(setup.parameters().len()),
            parameters,
            setup,
            observations,
            options: options.clone(),
            converged: matches!(found.stop, Stop::Converged | Stop::Direct),
            stop: found.stop,
            n: data.cells,
            unknowns,
            sse,
            aicc: aicc(sse, data.cells, unknowns),
            r_squared: self.residuals.r_squared,
            series: self.residuals.series.clone(),
            correlations: correlations.unwrap_or_default(),
            warnings,
            search: Search {
                starts: found.starts,
                agreed: found.agreed,
                other_minima: others.iter().map(minimum).collect(),
                iterations: found.iterations,
                ..Search::default()
            },
            last_time: data.last_time(),
            forecast,
            band,
            back_test: None,
            profiles: Vec::new(),
            pointwise: self.pointwise.as_ref().map(|pointwise| pointwise.rates.clone()).unwrap_or_default(),
        }
    }

    /// A finish's sum of squares, measured from the best one's, so that the search's rougher rows cancel.
    fn sse_of(&self, finish: &Finish) -> f64 {
        self.found.finishes.first().map_or(0.0, |best| finish.loss - best.loss) + self.residuals.sse
    }

    /// The best settled finishes that differ from the fit and from each other.
    fn other_minima(&self, estimates: &[Estimate]) -> Vec<&Finish> {
        let problem = self.engine.problem;
        let mut kept: Vec<&Finish> = Vec::new();
        let near = self.found.finishes.iter().take_while(|finish| self.sse_of(finish) <= 2.0 * self.residuals.sse);
        for finish in near.filter(|finish| finish.settled && self.uncertainty.is_some()) {
            let differs = |values: &[f64], sse: f64| {
                self.sse_of(finish) > 1.01 * sse || !differing(problem, estimates, values, &finish.values).is_empty()
            };
            let is_new = differs(&self.found.values, self.residuals.sse)
                && kept.iter().all(|other| self.sse_of(finish) > 1.01 * self.sse_of(other));
            if is_new && kept.len() < MOST_OTHER_MINIMA && !self.residuals.are_negligible {
                kept.push(finish);
            }
        }
        kept
    }

    fn warnings(&self, estimates: &[Estimate], others: &[&Finish]) -> Vec<Warning> {
        let (problem, found) = (self.engine.problem, &self.found);
        let mut warnings = problem.warnings.clone();
        if found.stop == Stop::Cancelled {
            return warnings;
        }
        warnings.extend(self.pointwise.as_ref().and_then(|pointwise| pointwise.warning.clone()));
        warnings.extend(estimates::warnings(problem, estimates));
        if found.agreed == 1 && found.starts > 1 && !self.residuals.are_negligible {
            warnings.push(Warning::LoneMinimum { starts: found.starts });
        }
        let threshold = self.uncertainty.as_ref().map_or(0.0, |known| known.threshold(self.residuals.sse));
        let rival = |finish: &&Finish| {
            let differing = differing(problem, estimates, &found.values, &finish.values);
            let values: Vec<_> =
                differing.into_iter().map(|index| (problem.label(index), finish.values[index])).collect();
            (self.sse_of(finish) <= threshold && !values.is_empty())
                .then(|| Warning::Rival { sse: self.sse_of(finish), values })
        };
        warnings.extend(others.iter().find_map(rival));
        warnings.extend(self.next_assignment.filter(|sse| *sse <= threshold).map(|_| Warning::AmbiguousColumns));
        warnings.extend(self.residuals.warnings());
        let scatter = self.uncertainty.as_ref().map(|known| &known.scatter).filter(|scatter| scatter.is_uneven());
        warnings.extend(scatter.map(|scatter| Warning::UnevenScatter { trend: scatter.trend() }));
        warnings
    }
}

/// The unknowns that seem determined, yet differ between `a` and `b` by more than their interval is wide.
fn differing(problem: &Problem, estimates: &[Estimate], a: &[f64], b: &[f64]) -> Vec<usize> {
    let is_apart = |(index, estimate): &(usize, &Estimate)| {
        // With very many observations, the search's rougher rows alone shift a minimum by more than its interval.
        let least = 0.05 * problem.unknowns[*index].width(a[*index]);
        let width = estimate.high.zip(estimate.low).filter(|_| estimate.determined).map(|(high, low)| high - low);
        width.is_some_and(|width| (a[*index] - b[*index]).abs() > width.max(least))
    };
    of_unknowns(problem, estimates).enumerate().filter(is_apart).map(|(index, _)| index).collect()
}

/// Akaike's criterion for small samples, with the noise's variance counted as one more unknown.
fn aicc(sse: f64, cells: usize, unknowns: usize) -> Option<f64> {
    let (n, k) = (cells as f64, unknowns as f64 + 1.0);
    (n > k + 1.0).then(|| n * (sse / n).max(f64::MIN_POSITIVE).ln() + 2.0 * k * n / (n - k - 1.0))
}
