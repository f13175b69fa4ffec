//! What the user asks of a fit.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub loss: Loss,
    pub errors: Errors,
    pub initial: Initial,
    pub estimator: Estimator,
    /// Names held at the setup's value. A start value written as a formula keeps following it.
    pub fixed: Vec<String>,
    pub bounds: Vec<Bound>,
    /// When the start values hold, as a number or a date. Without it, the first row and the model tell.
    pub start: Option<String>,
    /// The parameters that each experiment has its own value of, or [`Options::ALL`].
    pub each: Vec<String>,
    /// Quantities made of the unknowns, each as `NAME = FORMULA`.
    pub derive: Vec<String>,
    /// How far to forecast past the last time in the data.
    pub forecast: Option<f64>,
    /// How many of the last times a back-test leaves out; 0 for no back-test.
    pub hold_out: usize,
    /// Whether to trace each unknown's profile likelihood.
    pub profile: bool,
}

impl Options {
    /// In [`Self::each`], every parameter: the experiments are fitted apart.
    pub const ALL: &str = "all";
}

/// Limits on an unknown, in place of its starting sign. An end that is `None` is open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    pub name: String,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Loss {
    /// Plain residuals
    #[default]
    Squares,
    /// Residuals divided by their series' mean, so that a rare species counts too
    Relative,
    /// Residuals of natural logarithms, for scatter that grows with the count
    Log,
    /// Maximum likelihood for counts whose variance is their mean
    Poisson,
    /// Maximum likelihood for counts that scatter more, with the variance μ + μ²/k
    Negbin,
}

impl Loss {
    pub const ALL: [Self; 5] = [Self::Squares, Self::Relative, Self::Log, Self::Poisson, Self::Negbin];

    pub fn is_of_counts(self) -> bool {
        matches!(self, Self::Poisson | Self::Negbin)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Squares => "squares",
            Self::Relative => "relative",
            Self::Log => "log",
            Self::Poisson => "poisson",
            Self::Negbin => "negbin",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Errors {
    /// The noise is in the measuring, and one curve runs through all the data
    #[default]
    Observation,
    /// The noise is the population's own, and each row is predicted from the row before
    Process,
}

impl Errors {
    pub const ALL: [Self; 2] = [Self::Observation, Self::Process];

    pub fn name(self) -> &'static str {
        match self {
            Self::Observation => "observation",
            Self::Process => "process",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Initial {
    /// Estimate the start values
    #[default]
    Fit,
    /// Hold them at the first row of the data
    First,
}

impl Initial {
    pub const ALL: [Self; 2] = [Self::Fit, Self::First];

    pub fn name(self) -> &'static str {
        match self {
            Self::Fit => "fit",
            Self::First => "first",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Estimator {
    /// Search for the least sum of squares
    #[default]
    LeastSquares,
    /// The classroom method: the mean of the rates from the first point to each later one
    Pointwise,
}

impl Estimator {
    pub const ALL: [Self; 2] = [Self::LeastSquares, Self::Pointwise];

    pub fn name(self) -> &'static str {
        match self {
            Self::LeastSquares => "least-squares",
            Self::Pointwise => "pointwise",
        }
    }
}
