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
use crate::text::{and_list, significant};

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

impl Fate {
    /// One plain line, without a capital or a full stop.
    pub fn describe(&self, names: &[String]) -> String {
        const MOST_NAMED: usize = 6;
        let number = |value: f64| significant(value, 4).replacen('-', "−", usize::from(value < 0.0));
        let living = |text: &dyn Fn(usize) -> String| {
            let mut parts: Vec<String> =
                (0..names.len()).filter(|state| !self.extinct.contains(state)).map(text).collect();
            if parts.len() > MOST_NAMED {
                parts.splice(MOST_NAMED.., ["…".to_owned()]);
            }
            parts.join(", ")
        };
        let rest = match &self.behavior {
            Behavior::Steady { .. } if self.extinct.len() == names.len() && names.len() > 1 => {
                return "settles at 0: all die out".into();
            }
            Behavior::Steady { .. } if self.extinct.len() == names.len() => "settles at 0".into(),
            Behavior::Steady { state } => {
                format!("settles at {}", living(&|at| format!("{} = {}", names[at], number(state[at]))))
            }
            Behavior::Oscillating { period, ranges } => {
                let ranges = living(&|at| match ranges[at].map(number) {
                    [low, high] if low == high => format!("{} = {low}", names[at]),
                    [low, high] => format!("{} from {low} to {high}", names[at]),
                });
                match period {
                    _ if self.drifting => {
                        format!("oscillates, and is still changing at t = {}: {ranges}", number(self.horizon))
                    }
                    Some(period) => format!("cycles with period {}: {ranges}", number(*period)),
                    None => format!("oscillates with no period found by t = {}: {ranges}", number(self.horizon)),
                }
            }
            Behavior::Unbounded { state } if self.extinct.contains(state) => {
                return format!("{} falls below 0 without bound", names[*state]);
            }
            Behavior::Unbounded { state } => format!("{} grows without bound", names[*state]),
            Behavior::Undecided => match &self.failure {
                Some(failure) => return failure.to_string(),
                None => format!("has not settled by t = {}", number(self.horizon)),
            },
        };
        match self.extinct.iter().map(|state| &names[*state]).collect::<Vec<_>>()[..] {
            [] => rest,
            [one] => format!("{one} dies out; {rest}"),
            ref few if few.len() <= MOST_NAMED => format!("{} die out; {rest}", and_list(few)),
            ref many => format!("{} states die out; {rest}", many.len()),
        }
    }
}
