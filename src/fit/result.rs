//! A finished fit.

use std::fmt;
use std::time::Duration;

use super::{Options, Warning};
use crate::data::Observations;
use crate::model::Setup;

#[derive(Clone, Debug)]
pub struct Fit {
    /// The fitted values, from the first time in the data to the forecast's end.
    pub setup: Setup,
    /// Every series has its state.
    pub observations: Observations,
    pub options: Options,
    pub parameters: Vec<Estimate>,
    pub initial: Vec<Estimate>,
    pub converged: bool,
    pub stop: Stop,
    /// Observed cells.
    pub n: usize,
    pub unknowns: usize,
    /// The sum of squared residuals under the loss in use.
    pub sse: f64,
    pub aicc: Option<f64>,
    pub r_squared: Option<f64>,
    /// In the order of the observations' series.
    pub series: Vec<SeriesFit>,
    pub correlations: Correlations,
    pub warnings: Vec<Warning>,
    pub search: Search,
    pub last_time: f64,
    /// At the data's own spacing, up to the last time plus the span.
    pub forecast: Vec<ForecastRow>,
    /// The same from the last time on, finely enough to draw.
    pub band: Vec<ForecastRow>,
    pub back_test: Option<BackTest>,
    pub profiles: Vec<Profile>,
    /// The pointwise estimator's time and rate for each later point.
    pub pointwise: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    pub name: String,
    pub value: f64,
    pub stderr: Option<f64>,
    /// The ends of the 95% interval. One that is `None` is open or unknown.
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub fixed: bool,
    /// False where a warning says that the data do not, or barely, determine it.
    pub determined: bool,
    pub at_bound: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Converged,
    /// The values follow from a formula, or all are held.
    Direct,
    IterationLimit,
    /// The loss falls towards values at which the model cannot be solved.
    Blocked,
    Cancelled,
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Converged => "converged: no step lowers the loss",
            Self::Direct => "computed directly, with no search",
            Self::IterationLimit => "stopped at the limit of iterations, with the loss still falling",
            Self::Blocked => "stopped next to values at which the model cannot be solved",
            Self::Cancelled => "stopped on request, with the best values so far",
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SeriesFit {
    pub state: usize,
    pub column: String,
    pub r_squared: Option<f64>,
    /// For each point, its time and the observed less the fitted value, as the loss counts it.
    pub residuals: Vec<[f64; 2]>,
}

/// Among the unknowns that have a standard error. Start values are named as `N(0)`.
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
    pub state: usize,
    pub observed: f64,
    pub predicted: Prediction,
}

/// The least sum of squares for each value of one unknown.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// A start value is named as `N(0)`.
    pub name: String,
    /// Value and sum of squares, by rising value.
    pub points: Vec<[f64; 2]>,
    /// The sum of squares at the ends of the 95% interval.
    pub threshold: f64,
    /// `None` where the curve stays below the threshold.
    pub low: Option<f64>,
    pub high: Option<f64>,
}
