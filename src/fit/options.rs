//! What the user asks of a fit.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub loss: Loss,
    pub initial: Initial,
    pub estimator: Estimator,
    /// Names held at the setup's value. A start value written as a formula keeps following it.
    pub fixed: Vec<String>,
    pub bounds: Vec<Bound>,
    /// How far to forecast past the last time in the data.
    pub forecast: Option<f64>,
    /// How many of the last times a back-test leaves out; 0 for no back-test.
    pub hold_out: usize,
    /// Whether to trace each unknown's profile likelihood.
    pub profile: bool,
}

/// Limits on an unknown, in place of its starting sign. An end that is `None` is open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    pub name: String,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Loss {
    /// Plain residuals
    #[default]
    Squares,
    /// Residuals divided by their series' mean, so that a rare species counts too
    Relative,
    /// Residuals of natural logarithms, for scatter that grows with the count
    Log,
}

impl Loss {
    pub const ALL: [Self; 3] = [Self::Squares, Self::Relative, Self::Log];

    pub fn name(self) -> &'static str {
        match self {
            Self::Squares => "squares",
            Self::Relative => "relative",
            Self::Log => "log",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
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
