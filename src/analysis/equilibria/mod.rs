//! Every state at rest, with its type.
//!
//! The [`search`] takes each [`face`], a set of absent states, on its own. A linear face is solved exactly
//! ([`polytope`]). On any other, Newton's method finds the [`roots`] or a [`curve`] of them, and interval bounds
//! ([`narrow`], [`boxes`]) show that it holds no more. Then each [`point`] and [`family`] gets its stability.

mod boxes;
mod center;
mod curve;
mod face;
mod family;
mod narrow;
mod point;
mod polytope;
mod roots;
mod search;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

pub(super) use face::keeps_signs;
pub use family::{Across, Family};
pub use point::{Equilibrium, Kind, Note, Stability};
pub(super) use search::{Effort, Found, locate};

use super::AnalysisError;
use super::numeric::{Equations, Formulas, Total, conserved_totals};
use crate::model::Setup;

#[derive(Clone, Debug)]
pub struct Equilibria {
    /// The isolated ones: those with no negative coordinate first, and among them those with fewer species.
    pub points: Vec<Equilibrium>,
    pub families: Vec<Family>,
    pub search: Search,
    /// The sums of states that no run changes.
    pub totals: Vec<Total>,
    /// The points of the families at which those sums have their start values. Their eigenvalues and stability are
    /// for disturbances that keep the sums.
    pub at_totals: Vec<Equilibrium>,
}

/// How far the list can be trusted to be whole. Equilibria with a negative coordinate are always a best effort.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Search {
    /// Solved exactly, for all non-negative states.
    Exact,
    /// No other has each state either zero or within these bounds.
    Complete {
        low: f64,
        high: f64,
    },
    BestEffort(Doubt),
}

/// Why a search may have missed something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// Some regions could not be ruled out within the budget.
    Budget,
    /// A curved family hides whether anything else lies beside it.
    CurvedFamily,
    /// Not every set of species was tried.
    ManySpecies,
    /// There are too many to list. Those shown have no state beyond this size.
    Endless(f64),
}

impl Search {
    /// Whether it passed over some on purpose.
    pub(super) fn leaves_some_out(self) -> bool {
        matches!(self, Self::BestEffort(Doubt::ManySpecies | Doubt::Endless(_)))
    }

    pub fn is_complete(self) -> bool {
        !matches!(self, Self::BestEffort(_))
    }
}

pub fn equilibria(setup: &Setup, cancel: &AtomicBool) -> Result<Equilibria, AnalysisError> {
    let found = locate(setup, &[], Effort::Full, cancel)?;
    let mut rates = Equations::new(&mut Formulas::rates(setup, None), (0..setup.start().len()).collect());
    let mut points = Vec::new();
    for state in found.points {
        AnalysisError::unless_cancelled(cancel)?;
        points.push(Equilibrium::new(setup, &mut rates, state, cancel));
    }
    let mut families = found.families;
    for family in &mut families {
        family.judge(&mut rates, cancel)?;
    }
    let (mut totals, mut at_totals) = (Vec::new(), Vec::new());
    if !families.is_empty() {
        totals = conserved_totals(&Formulas::rates(setup, None), setup.start(), &[]);
    }
    if (1..setup.start().len()).contains(&totals.len()) {
        let states = locate(setup, &totals, Effort::Quick, cancel)?.points.into_iter();
        let states = states.filter(|state| state.iter().all(|value| *value >= 0.0));
        at_totals =
            states.map(|state| Equilibrium::new(setup, &mut rates, state, cancel).keeping(totals.len())).collect();
    }
    AnalysisError::unless_cancelled(cancel)?;
    Ok(Equilibria { points, families, search: found.search, totals, at_totals })
}
