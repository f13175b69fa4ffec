//! What a run does in the end.

use crate::solve::Failure;

#[derive(Clone, Debug, PartialEq)]
pub struct Fate {
    pub behavior: Behavior,
    /// The states that tend to zero or are never present, and one that falls without bound.
    pub extinct: Vec<usize>,
    /// The time up to which the run was followed.
    pub horizon: f64,
    /// Why it could be followed no further, if that leaves it undecided.
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Behavior {
    Steady {
        state: Vec<f64>,
    },
    /// With each state's least and greatest value.
    Oscillating {
        rhythm: Rhythm,
        ranges: Vec<[f64; 2]>,
    },
    Unbounded {
        state: usize,
    },
    /// These states are rare in turn, for ever longer, so that the run neither settles nor repeats.
    Heteroclinic {
        states: Vec<usize>,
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
            Self::Heteroclinic { .. } | Self::Undecided => BehaviorKind::Undecided,
        }
    }
}

/// How an oscillation repeats. `lyapunov` is the largest Lyapunov exponent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rhythm {
    Periodic {
        period: f64,
    },
    QuasiPeriodic {
        lyapunov: f64,
    },
    Chaotic {
        lyapunov: f64,
    },
    /// Its ranges were still changing at the horizon.
    Drifting,
    /// No period was found, and nothing more is known.
    Irregular,
}

impl Rhythm {
    pub fn period(self) -> Option<f64> {
        if let Self::Periodic { period } = self { Some(period) } else { None }
    }
}

impl Fate {
    pub fn rhythm(&self) -> Option<Rhythm> {
        if let Behavior::Oscillating { rhythm, .. } = self.behavior { Some(rhythm) } else { None }
    }
}
