//! The equilibria and cycles along one parameter, and the points where they change.
//!
//! Searches at a few dozen values give [`seeds`]. From each that is on no known branch, a [`branch`] of its
//! [`equations`] is continued both ways, with the [`detection`] of bifurcations and their [`naming`] on
//! the way. Runs from beside the branches give the [`cycles`].

mod branch;
mod cycles;
mod detection;
mod diagram;
mod equations;
mod naming;
mod notes;
mod seeds;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

pub use diagram::{Bifurcation, BifurcationKind, Branch, BranchPoint, Cycle, Sweep, SweepNote};

use super::AnalysisError;
use crate::model::Setup;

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
