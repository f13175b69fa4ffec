//! What a run does in the end.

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
