//! The equilibria and cycles along one parameter, and the points where they change.
//!
//! Searches at a few dozen values give [`seeds`]. From each that is on no known branch, a [`branch`] is followed both ways
//! on its [`sheet`], and test functions locate its [`events`]. Runs from beside the branches give the [`cycles`].

mod branch;
mod cycles;
mod events;
mod seeds;
mod sheet;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};

use super::{AnalysisError, Stability, named_state};
use crate::model::{Setup, System};
use crate::text::significant;

#[derive(Clone, Debug)]
pub struct Sweep {
    pub parameter: usize,
    pub range: [f64; 2],
    /// Those whose state has no negative coordinate, by value.
    pub points: Vec<Bifurcation>,
    /// The others, on the branches that are followed below zero.
    pub negative_points: Vec<Bifurcation>,
    /// A branch of populations ends where one of them would turn negative.
    pub branches: Vec<Branch>,
    /// By value. One value may have several.
    pub cycles: Vec<Cycle>,
    pub notes: Vec<SweepNote>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bifurcation {
    pub kind: BifurcationKind,
    pub value: f64,
    pub state: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BifurcationKind {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// In the order of the curve, with each of its bifurcations among them.
    pub points: Vec<BranchPoint>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct BranchPoint {
    pub value: f64,
    pub state: Vec<f64>,
    pub stability: Stability,
}

/// An oscillation that runs settle on.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    pub value: f64,
    /// Each state's least and greatest value.
    pub ranges: Vec<[f64; 2]>,
    pub period: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SweepNote {
    /// The model keeps this many totals, which are held at their values at the start.
    ConservedTotals(usize),
    /// A family of equilibria exists at this value.
    FamilyAt(f64),
    /// Families exist over a range of values, and are not followed.
    Families,
    /// A branch could not be followed beyond this value.
    Lost(f64),
    /// There are more branches than are followed.
    ManyBranches,
    /// The orbits around an equilibrium close, so a cycle's size depends on the start.
    NeutralCycles,
}

impl BifurcationKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Transcritical => "transcritical",
            Self::Pitchfork => "pitchfork",
            Self::Hopf => "hopf",
        }
    }
}

impl fmt::Display for SweepNote {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::ConservedTotals(1) => write!(out, "the model keeps a total, which is held at its start value"),
            Self::ConservedTotals(count) => {
                write!(out, "the model keeps {count} totals, which are held at their start values")
            }
            Self::FamilyAt(value) => write!(out, "at {} there is a whole family of equilibria", significant(*value, 7)),
            Self::Families => write!(out, "there are whole families of equilibria, which are not followed"),
            Self::Lost(value) => write!(out, "a branch could not be followed beyond {}", significant(*value, 7)),
            Self::ManyBranches => write!(out, "there are too many branches to follow them all"),
            Self::NeutralCycles => write!(out, "the cycles are neutral: their size depends on the start"),
        }
    }
}

impl Sweep {
    fn has_centers(&self) -> bool {
        self.branches.iter().flat_map(|branch| &branch.points).any(|point| point.stability == Stability::Neutral)
    }

    pub fn to_json(&self, system: &System) -> Value {
        let bifurcation = |point: &Bifurcation| json!({"kind": point.kind.name(), "value": point.value, "state": named_state(system, &point.state)});
        let point = |point: &BranchPoint| json!({"value": point.value, "state": named_state(system, &point.state), "stability": point.stability.name()});
        let branch = |branch: &Branch| json!({"points": branch.points.iter().map(point).collect::<Vec<_>>()});
        let cycle = |cycle: &Cycle| {
            let [low, high] =
                [0, 1].map(|end| named_state(system, &cycle.ranges.iter().map(|range| range[end]).collect::<Vec<_>>()));
            json!({"value": cycle.value, "min": low, "max": high, "period": cycle.period})
        };
        json!({
                   "parameter": system.parameters[self.parameter],
                   "range": self.range,
                   "points": self.points.iter().map(bifurcation).collect::<Vec<_>>(),
                   "negative_points": self.negative_points.iter().map(bifurcation).collect::<Vec<_>>(),
        "branches": self.branches.iter().map(branch).collect::<Vec<_>>(),
                   "cycles": self.cycles.iter().map(cycle).collect::<Vec<_>>(),
                   "notes": self.notes.iter().map(SweepNote::to_string).collect::<Vec<_>>(),
               })
    }
}

pub fn sweep(setup: &Setup, parameter: usize, range: [f64; 2], cancel: &AtomicBool) -> Result<Sweep, AnalysisError> {
    AnalysisError::check_range(&setup.system().parameters[parameter], range)?;
    let mut sweep = Sweep {
        parameter,
        range,
        points: Vec::new(),
        negative_points: Vec::new(),
        branches: Vec::new(),
        cycles: Vec::new(),
        notes: Vec::new(),
    };
    seeds::follow_branches(setup, &mut sweep, cancel)?;
    sweep.cycles = cycles::survey(setup, &sweep, cancel)?;
    if !sweep.cycles.is_empty() && sweep.has_centers() {
        sweep.notes.push(SweepNote::NeutralCycles);
    }
    Ok(sweep)
}
