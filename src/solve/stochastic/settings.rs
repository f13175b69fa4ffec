//! What a user may choose about stochastic runs, and the limits on their size.

use serde::{Deserialize, Serialize};

use crate::model::Setup;

pub const MOST_RUNS: u64 = 1_000_000_000;

/// Points times species.
pub const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub seed: u64,
    /// The system size Ω. It multiplies the start counts, and turns a propensity a(x) into Ω·a(X/Ω).
    pub size: f64,
    /// The budget of one run.
    pub max_events: u64,
}

impl Settings {
    /// The defaults, with the seed that the model's file may give.
    pub fn usual_for(setup: &Setup) -> Self {
        let usual = Self::default();
        Self { seed: setup.model.file.seed.unwrap_or(usual.seed), ..usual }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 1, size: 1.0, max_events: 100_000_000 }
    }
}
