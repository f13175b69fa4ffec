//! From a minimum to a [`Fit`]: residuals, estimates with their uncertainty, forecasts, profiles and warnings.

mod estimates;
mod forecast;
mod nuisance;
mod pointwise;
mod profile;
mod residuals;
mod rivals;
mod scatter;
mod uncertainty;
mod whitening;

pub use forecast::Forecaster;
pub use nuisance::{estimate_noise, first_noise, has_nuisance};
pub use pointwise::{Pointwise, estimate as estimate_pointwise};
pub use residuals::Fitted;

use super::descent::Engine;
use super::gather::gather;
use super::problem::Noise;
use super::result::explained;
use super::search::Found;
use super::{Estimate, Fit, FitError, Group, Loss, Search, SeriesFit, Stage, Stop, Warning};
use crate::data::Observations;
use crate::model::{Derived, Symbol};
use estimates::{Estimator, widen};
use forecast::Forecast;
use profile::Profiled;
use rivals::Rivals;
use scatter::Scatter;
use uncertainty::Uncertainty;

/// Residuals below this share of the data's total are rounding.
const NEGLIGIBLE: f64 = 1e-9;
/// With more unknowns in several experiments, only the shared ones get a profile: each costs a pass over all the data.
const MOST_PROFILED: usize = 40;

pub struct Solution<'a> {
    pub engine: Engine<'a>,
    pub found: &'a Found,
    pub uncertainty: Option<Uncertainty>,
    pub sse: f64,
    fitted: Fitted<'a>,
    /// For each block.
    series: Vec<Vec<SeriesFit>>,
    pointwise: Option<&'a Pointwise>,
}

impl<'a> Solution<'a> {
    pub fn new(engine: Engine<'a>, found: &'a Found, pointwise: Option<&'a Pointwise>) -> Result<Self, FitError> {
        let problem = engine.problem;
        let fitted = Fitted::new(problem, &found.values)?;
        let series = fitted.series(found.noise)?;
        let sse: f64 = series.iter().flatten().map(|series| series.sse).sum();
        let uncertainty = match pointwise {
            _ if found.stop == Stop::Cancelled => None,
            Some(pointwise) => {
                let pooled = sse / problem.freedom() as f64;
                let scatter =
                    pointwise::proportional_scatter(problem, pointwise.value).unwrap_or(Scatter::even(pooled));
                let parts =
                    pointwise.influences.iter().map(|own| own.slope.powi(2) * scatter.variance(own.series, own.level));
                Uncertainty::of_one(parts.sum(), scatter, pooled, problem.freedom())
            }
            None => Uncertainty::new(&engine, &found.values, sse),
        };
        Ok(Self { engine, found, uncertainty, sse, fitted, series, pointwise })
    }

    pub fn forecaster(&self, block: usize) -> Forecaster<'_> {
        Forecaster { engine: self.engine, block, values: &self.found.values, uncertainty: self.uncertainty.as_ref() }
    }

    /// Whether the residuals are no more than rounding, and so tell nothing about the noise.
    fn is_exact(&self) -> bool {
        self.sse < NEGLIGIBLE * self.engine.fine.total && !self.found.noise.is_of_counts()
    }

    fn has_errors(&self) -> bool {
        self.engine.problem.freedom() > 0 || self.found.noise == Noise::Poisson
    }

    /// The fit without its back-test and profiles. `runner_up` is how much worse the next order of the columns fits.
    pub fn describe(&self, derived: &[Derived], runner_up: Option<f64>) -> Result<Fit, FitError> {
        let problem = self.engine.problem;
        let request = problem.design.request;
        let estimator = |block| Estimator::new(problem, block, &self.found.values, self.uncertainty.as_ref());
        let estimators: Vec<Estimator> = (0..problem.blocks.len()).map(estimator).collect();
        let mut estimates = estimators[0].of_unknowns();
        estimates
            .extend(estimators[1..].iter().flat_map(|estimator| estimator.of_unknowns().split_off(problem.shared)));

        let part = |(block, observations): (usize, Observations)| {
            self.describe_block(block, &estimators[block], observations, derived)
        };
        let mut fit = match &request.observations.experiments[..] {
            [] => part((0, request.observations.clone())),
            names => {
                let parts = request.observations.split().into_iter().enumerate().map(part);
                let group = |(name, fit): (&String, Fit)| Group { name: name.clone(), fit: Ok(fit) };
                gather(request, names.iter().zip(parts).map(group).collect(), derived)?
            }
        };
        let finishes = if self.uncertainty.is_some() && !self.is_exact() { &self.found.finishes[..] } else { &[] };
        let rivals = Rivals::new(problem, finishes, self.sse, &estimates);
        fit.unknowns = problem.unknowns.len();
        fit.aicc = aicc(&fit, usize::from(self.found.noise != Noise::Poisson));
        fit.dispersion = self.found.noise.dispersion();
        fit.correlations = estimators[0].correlations(&estimates[..problem.shared]);
        fit.search = Search { other_minima: rivals.minima(), ..self.search() };
        if self.found.stop != Stop::Cancelled {
            let poor = fit.groups.is_empty().then(|| residuals::poor_fit(&fit.series)).flatten();
            fit.warnings.extend(self.warnings_on_the_search(&estimates, &rivals, runner_up));
            fit.warnings.extend(poor.into_iter().chain(self.warnings_on_the_noise()));
        }
        fit.warnings.splice(0..0, problem.design.warnings.iter().cloned());
        Ok(fit)
    }

    fn search(&self) -> Search {
        let tally = self.found.tally;
        Search { starts: tally.starts, agreed: tally.agreed, iterations: tally.evaluations, ..Search::default() }
    }

    /// One experiment as a fit of its own, with the warnings that concern it alone.
    fn describe_block(
        &self,
        index: usize,
        estimator: &Estimator,
        mut observations: Observations,
        derived: &[Derived],
    ) -> Fit {
        let problem = self.engine.problem;
        let request = problem.design.request;
        let block = &problem.blocks[index];
        let Found { stop, noise, .. } = *self.found;
        let series = self.series[index].clone();
        let own = request.observations.series.iter().filter(|series| series.experiment == block.experiment.index);
        for (copy, original) in observations.series.iter_mut().zip(own).filter(|(copy, _)| copy.expression.is_none()) {
            copy.state = Some(problem.observable_of(block, original));
        }
        let estimates = estimator.of_unknowns();
        let mut warnings = block.warnings.clone();
        if stop != Stop::Cancelled && !request.observations.experiments.is_empty() {
            let unknowns = &problem.unknowns[block.own.clone()];
            warnings.extend(estimates::warnings(unknowns, &estimates[problem.shared..], self.has_errors()));
            warnings.extend(residuals::poor_fit(&series));
        }
        let mut setup = estimator.setup.clone();
        let span = request.options.forecast.unwrap_or(0.0);
        setup.to += span;
        let nothing = Forecast { rows: Vec::new(), band: Vec::new() };
        let forecast = if span > 0.0 { self.forecaster(index).ahead(span) } else { nothing };
        let cut = forecast.band.last().filter(|row| row.t < setup.to);
        warnings.extend(cut.map(|row| Warning::ForecastCut { time: row.t }));
        let has_likelihood = noise.is_of_counts() || problem.censored() > 0;
        let first_times = observations.series.iter().map(|series| series.points[0].t);
        Fit {
            parameters: (0..setup.parameters().len()).map(|own| estimator.estimate(Symbol::Parameter(own))).collect(),
            initial: (0..setup.start().len()).map(|own| estimator.estimate(Symbol::State(own))).collect(),
            derived: derived.iter().map(|derived| estimator.derived(derived)).collect(),
            observables: problem.measures().names(),
            options: request.options.clone(),
            converged: matches!(stop, Stop::Converged | Stop::Direct),
            stop,
            n: block.observations(),
            held: block.anchors.len(),
            censored: block.censored(),
            unknowns: block.directions.len(),
            sse: series.iter().map(|series| series.sse).sum(),
            log_likelihood: has_likelihood.then(|| self.fitted.log_likelihood_of(index, noise)),
            dispersion: None,
            aicc: None,
            r_squared: explained(&series),
            correlations: estimator.correlations(&estimates),
            search: self.search(),
            start: setup.from,
            first_time: first_times.fold(f64::INFINITY, f64::min),
            last_time: block.experiment.last_date(),
            forecast: forecast.rows,
            band: forecast.band,
            back_test: None,
            profiles: Vec::new(),
            pointwise: self.pointwise.map(|pointwise| pointwise.rates.clone()).unwrap_or_default(),
            groups: Vec::new(),
            history: Vec::new(),
            curves: Default::default(),
            setup,
            observations,
            series,
            warnings,
        }
    }

    fn warnings_on_the_search(&self, estimates: &[Estimate], rivals: &Rivals, runner_up: Option<f64>) -> Vec<Warning> {
        let problem = self.engine.problem;
        let tally = self.found.tally;
        let mut warnings: Vec<Warning> =
            self.pointwise.and_then(|pointwise| pointwise.warning.clone()).into_iter().collect();
        warnings.extend((!self.has_errors()).then_some(Warning::NoSpareData));
        warnings.extend(estimates::warnings(&problem.unknowns[..problem.shared], estimates, self.has_errors()));
        if tally.agreed == 1 && tally.starts > 1 && !self.is_exact() {
            warnings.push(Warning::LoneMinimum { starts: tally.starts });
        }
        warnings.extend(self.uncertainty.as_ref().and_then(|known| rivals.warning(known.allowance())));
        let is_close = |excess: &f64| self.uncertainty.as_ref().is_some_and(|known| *excess <= known.allowance());
        warnings.extend(runner_up.filter(is_close).map(|_| Warning::AmbiguousColumns));
        warnings
    }

    fn warnings_on_the_noise(&self) -> Vec<Warning> {
        let request = self.engine.problem.design.request;
        let streaks = residuals::streaks(self.series.iter().flatten()).filter(|_| !self.is_exact());
        let scatter = self
            .uncertainty
            .as_ref()
            .map(|known| &known.scatter)
            .filter(|scatter| scatter.is_uneven() && self.pointwise.is_none());
        let of_kind = match self.found.noise {
            Noise::Poisson => self.fitted.overdispersion(Noise::Poisson).map(|ratio| Warning::Overdispersed { ratio }),
            Noise::NegativeBinomial { dispersion } => {
                (2.0 * dispersion > nuisance::DISPERSIONS.end).then_some(Warning::NotOverdispersed)
            }
            Noise::Normal { .. } => {
                let weights = request.observations.series.iter().find_map(|series| series.sd_column.clone());
                weights
                    .filter(|_| request.options.loss == Loss::Log)
                    .map(|column| Warning::ErrorsOfLogarithms { column })
            }
        };
        streaks
            .into_iter()
            .chain(scatter.map(|scatter| Warning::UnevenScatter { trend: scatter.trend() }))
            .chain(of_kind)
            .collect()
    }

    /// Gives `fit` the profiles of the shared unknowns, and each of its experiments those of its own, if they are asked for.
    ///
    /// Clumped counts are so noisy that the likelihood is far from its parabola, and Wald intervals alone miss too often.
    /// So they are always profiled, and their intervals are widened to all that the profiles found plausible.
    pub fn add_profiles(&self, fit: &mut Fit, derived: &[Derived], is_shown: bool) {
        let problem = self.engine.problem;
        let is_asked = problem.design.request.options.profile;
        let is_clumped = self.found.noise.dispersion().is_some();
        let is_wanted = (is_asked || is_clumped) && self.pointwise.is_none() && !self.is_exact();
        let Some(uncertainty) = self.uncertainty.as_ref().filter(|_| is_wanted) else { return };
        if is_shown {
            self.engine.monitor.announce(Stage::Profiling);
        }
        let count = if problem.unknowns.len() > MOST_PROFILED { problem.shared } else { problem.unknowns.len() };
        let Profiled { profiles, plausible } = profile::profiles(self.engine, self.found, self.sse, uncertainty, count);
        for values in plausible.iter().filter(|_| is_clumped) {
            widen(fit, &problem.setup_at(&problem.blocks[0], values), derived);
            for (group, block) in fit.groups.iter_mut().zip(&problem.blocks) {
                group.fit.iter_mut().for_each(|own| widen(own, &problem.setup_at(block, values), derived));
            }
        }
        if !is_asked {
            return;
        }
        fit.warnings.extend((count < problem.unknowns.len()).then_some(Warning::SharedProfilesOnly));
        let of_places =
            |places: &mut dyn Iterator<Item = usize>| places.filter_map(|place| profiles.get(place).cloned()).collect();
        fit.profiles = of_places(&mut (0..problem.shared));
        for (group, block) in fit.groups.iter_mut().zip(&problem.blocks) {
            if let Ok(own) = &mut group.fit {
                own.profiles = of_places(&mut problem.places(block));
            }
        }
    }
}

/// Akaike's criterion for small samples. Each estimated size of the noise counts as one more unknown.
pub fn aicc(fit: &Fit, noise_sizes: usize) -> Option<f64> {
    let n = fit.n as f64;
    let k = (fit.unknowns + noise_sizes) as f64;
    let misfit = fit.log_likelihood.map_or(n * (fit.sse / n).max(f64::MIN_POSITIVE).ln(), |own| -2.0 * own);
    (n > k + 1.0).then(|| misfit + 2.0 * k * n / (n - k - 1.0))
}
