//! Where a run goes in the long term.
//!
//! The [`runs`] show their steps to a [`judge`]. Once a run is calm, the judge glides to its [`limit`] in long implicit
//! steps, however slow the approach. Otherwise it compares [`epoch`]s of doubling length.

mod epoch;
mod judge;
mod limit;
mod runs;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

pub(super) use runs::{Detail, fates};

use crate::model::Setup;
use crate::solve::Failure;

#[derive(Clone, Debug, PartialEq)]
pub struct Fate {
    pub behavior: Behavior,
    /// The states that tend to zero or are never present, and one that falls without bound.
    pub extinct: Vec<usize>,
    /// The time up to which the run was followed.
    pub horizon: f64,
    /// Whether an oscillation's ranges were still changing by then.
    pub drifting: bool,
    /// Why it could be followed no further, if that leaves it undecided.
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Behavior {
    Steady {
        state: Vec<f64>,
    },
    /// With each state's least and greatest value. Chaos has no period.
    Oscillating {
        period: Option<f64>,
        ranges: Vec<[f64; 2]>,
    },
    Unbounded {
        state: usize,
    },
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BehaviorKind {
    Steady,
    Oscillating,
    Unbounded,
    Undecided,
}

impl BehaviorKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Steady => "steady",
            Self::Oscillating => "oscillating",
            Self::Unbounded => "unbounded",
            Self::Undecided => "undecided",
        }
    }
}

impl Behavior {
    pub fn kind(&self) -> BehaviorKind {
        match self {
            Self::Steady { .. } => BehaviorKind::Steady,
            Self::Oscillating { .. } => BehaviorKind::Oscillating,
            Self::Unbounded { .. } => BehaviorKind::Unbounded,
            Self::Undecided => BehaviorKind::Undecided,
        }
    }
}

/// A cancelled run is undecided.
pub fn fate(setup: &Setup, cancel: &AtomicBool) -> Fate {
    let fate = fates(setup, &[0], &|_, _| {}, [0, 0], Detail::Figures, cancel).pop().flatten();
    fate.unwrap_or(Fate {
        behavior: Behavior::Undecided,
        extinct: Vec::new(),
        horizon: setup.from,
        drifting: false,
        failure: None,
    })
}
