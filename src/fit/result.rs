//! A finished fit.

use std::sync::OnceLock;
use std::time::Duration;

use super::{FitError, Options, Progress, Stop, Warning};
use crate::data::{Observations, Series};
use crate::model::Setup;

/// With several experiments, its counts and losses are totals, and its values those of the first one. Each experiment
/// is then a fit of its own among the `groups`, and the forecasts are there.
#[derive(Clone, Debug)]
pub struct Fit {
    /// The fitted values, from the start to the forecast's end. An input has its value at the start.
    pub setup: Setup,
    /// Every series is tied to a state or an expression.
    pub observations: Observations,
    pub options: Options,
    /// The states, and then the named expressions that have data.
    pub observables: Vec<String>,
    pub parameters: Vec<Estimate>,
    pub initial: Vec<Estimate>,
    /// The user's quantities, and then the model's readouts.
    pub derived: Vec<Estimate>,
    pub converged: bool,
    pub stop: Stop,
    /// Observed cells, without the `held` ones that the fit is held to. Of them, `censored` are limits.
    pub n: usize,
    pub held: usize,
    pub censored: usize,
    pub unknowns: usize,
    /// The sum of squared residuals under the loss in use. For counts that is the deviance.
    pub sse: f64,
    /// For counts, and where values are censored.
    pub log_likelihood: Option<f64>,
    /// The negative binomial's k.
    pub dispersion: Option<f64>,
    pub aicc: Option<f64>,
    pub r_squared: Option<f64>,
    pub series: Vec<SeriesFit>,
    pub correlations: Correlations,
    pub warnings: Vec<Warning>,
    pub search: Search,
    /// When the start values hold; the earliest such time.
    pub start: f64,
    pub first_time: f64,
    pub last_time: f64,
    /// At the data's own spacing, up to the last time plus the span.
    pub forecast: Vec<ForecastRow>,
    /// The same from the last time on, finely enough to draw.
    pub band: Vec<ForecastRow>,
    pub back_test: Option<BackTest>,
    pub profiles: Vec<Profile>,
    /// The pointwise estimator's time and rate for each later point.
    pub pointwise: Vec<[f64; 2]>,
    pub groups: Vec<Group>,
    /// Iterates of the search, which no timing changes.
    pub history: Vec<Progress>,
    /// Kept by [`Fit::drawn_curves`].
    pub(super) curves: OnceLock<Vec<Curve>>,
}

/// One of several experiments. Only one that is fitted apart can fail by itself.
#[derive(Clone, Debug)]
pub struct Group {
    pub name: String,
    pub fit: Result<Fit, FitError>,
}

impl Fit {
    /// The experiments that were fitted, with their names.
    pub fn experiments(&self) -> impl Iterator<Item = (&str, &Fit)> + Clone {
        self.groups.iter().filter_map(|group| Some((group.name.as_str(), group.fit.as_ref().ok()?)))
    }

    /// Whether the search did not converge. Among experiments fitted apart, a few bad ones get only a warning.
    pub fn falls_short(&self) -> bool {
        self.stop == Stop::Cancelled || !self.converged && !self.experiments().any(|(_, part)| part.converged)
    }

    /// What one of its series measures, among the observables.
    pub fn observable_of(&self, series: &Series) -> Option<usize> {
        series.state.or_else(|| self.observables.iter().position(|name| Some(name) == series.expression.as_ref()))
    }

    /// The parameters, the start values and the derived quantities.
    pub fn estimates(&self) -> impl Iterator<Item = &Estimate> + Clone {
        self.parameters.iter().chain(&self.initial).chain(&self.derived)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Estimate {
    pub name: String,
    /// The name, which for a start value has its time: `N(4)`.
    pub label: String,
    pub value: f64,
    pub stderr: Option<f64>,
    /// The ends of the 95% interval. One that is `None` is open or unknown.
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub fixed: bool,
    /// False where a warning says that the data do not, or barely, determine it.
    pub determined: bool,
    pub at_bound: bool,
    /// The column that it follows.
    pub input: Option<String>,
    /// In a fit of several experiments: each has its own, so this one speaks for the first alone.
    pub varies: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SeriesFit {
    /// Among the fit's observables.
    pub state: usize,
    pub column: String,
    pub r_squared: Option<f64>,
    /// For each point, its time and the observed less the fitted value, as the loss counts it.
    pub residuals: Vec<[f64; 2]>,
    pub sse: f64,
    /// Over the values that are not censored: the loss of the curve, and that of their mean.
    pub unexplained: f64,
    pub total: f64,
}

/// R², against each series' own mean.
pub fn explained<'a>(series: impl IntoIterator<Item = &'a SeriesFit> + Clone) -> Option<f64> {
    let total: f64 = series.clone().into_iter().map(|series| series.total).sum();
    let share = 1.0 - series.into_iter().map(|series| series.unexplained).sum::<f64>() / total;
    // A curve that is the mean itself explains nothing, whatever rounding leaves.
    (total > 0.0).then_some(if share.abs() < 1e-12 { 0.0 } else { share })
}

/// Among the unknowns that have a standard error. Each is named by its label.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Correlations {
    pub names: Vec<String>,
    pub values: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Search {
    pub starts: usize,
    /// The starts that ended within 0.1% of the best sum of squares.
    pub agreed: usize,
    /// The next best, with at most twice the sum of squares.
    pub other_minima: Vec<Minimum>,
    /// Over all starts.
    pub iterations: usize,
    pub elapsed: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Minimum {
    pub sse: f64,
    pub parameters: Vec<f64>,
    pub start: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForecastRow {
    pub t: f64,
    /// One for each of the fit's observables.
    pub states: Vec<Prediction>,
}

/// A value with the 95% band of a new observation; for a state without data, of the state itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prediction {
    pub value: f64,
    /// NaN, like `high`, where the band is not known.
    pub low: f64,
    pub high: f64,
}

/// How a fit to the earlier data forecasts the last times.
#[derive(Clone, Debug, PartialEq)]
pub struct BackTest {
    /// The first time that was left out.
    pub from_time: f64,
    pub rows: Vec<BackTestRow>,
    pub rmse: f64,
    /// The mean of |error| / |observed|, over the values that are not 0.
    pub mean_relative_error: Option<f64>,
    /// The share of the observations inside the band, if there is one.
    pub share_inside: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BackTestRow {
    pub t: f64,
    pub experiment: usize,
    /// Among the fit's observables.
    pub state: usize,
    pub observed: f64,
    pub predicted: Prediction,
}

/// The least sum of squares for each value of one unknown.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// The unknown's label.
    pub name: String,
    /// Value and sum of squares, by rising value.
    pub points: Vec<[f64; 2]>,
    /// The sum of squares at the ends of the 95% interval.
    pub threshold: f64,
    /// `None` where the curve stays below the threshold.
    pub low: Option<f64>,
    pub high: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub name: String,
    /// The states come first, and then the observed expressions.
    pub observable: usize,
    pub points: Vec<[f64; 2]>,
}
