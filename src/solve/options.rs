//! The choice of solver and its accuracy.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// Explicit, and stiff from where the run needs it
    #[default]
    Auto,
    /// Adaptive Dormand–Prince of order 8
    Explicit,
    /// Adaptive backward differentiation of orders 1 to 5
    Stiff,
    /// Classic Runge–Kutta with a fixed step
    Rk4,
}

impl Method {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Explicit, Self::Stiff, Self::Rk4];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Explicit => "explicit",
            Self::Stiff => "stiff",
            Self::Rk4 => "rk4",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    pub method: Method,
    pub rtol: f64,
    /// `None` follows each state's own scale.
    pub atol: Option<f64>,
    /// The number of RK4 steps.
    pub steps: usize,
    /// The adaptive methods' budget. `None` allows a few seconds' work.
    pub max_steps: Option<usize>,
}

impl Options {
    pub const RTOL_RANGE: std::ops::RangeInclusive<f64> = 1e-14..=0.1;
    pub const MOST_RK4_STEPS: usize = 100_000_000;
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Auto, rtol: 1e-10, atol: None, steps: 1000, max_steps: None }
    }
}
