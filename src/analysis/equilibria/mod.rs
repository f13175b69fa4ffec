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

use std::fmt;
use std::sync::atomic::AtomicBool;

use serde_json::{Value, json};

pub(super) use face::keeps_signs;
pub use family::{Across, Family};
pub use point::{Equilibrium, Kind, Note, Stability};
pub(super) use search::{Effort, Found, locate};

use super::numeric::{Equations, Formulas, Total, conserved_totals};
use super::{AnalysisError, named_state};
use crate::model::{Setup, System};
use crate::text::significant;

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

impl fmt::Display for Search {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Exact => write!(out, "complete for all non-negative states"),
            Self::Complete { low, high } => {
                write!(out, "complete for states that are 0 or from {low:.0e} to {high:.0e}")
            }
            Self::BestEffort(Doubt::Budget) => write!(out, "best effort: some regions could not be ruled out"),
            Self::BestEffort(Doubt::CurvedFamily) => write!(out, "best effort: others may lie beside a family"),
            Self::BestEffort(Doubt::ManySpecies) => write!(out, "best effort: too many sets of species to try all"),
            Self::BestEffort(Doubt::Endless(size)) => {
                write!(out, "best effort: too many to list; these lie within {} of 0", significant(*size, 3))
            }
        }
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

impl Equilibria {
    pub fn to_json(&self, system: &System) -> Value {
        let points: Vec<Value> = self.points.iter().map(|point| point.to_json(system)).collect();
        let family = |family: &Family| {
            let ends: Vec<Value> = family.ends.iter().flatten().map(|end| named_state(system, end)).collect();
            let point = |(state, across): (&Vec<f64>, &Stability)| json!({"state": named_state(system, state), "stability": across.name()});
            json!({
                "dimension": family.dimension,
                "ends": ends,
                "unbounded": family.ends.contains(&None),
                "across": family.summary().name(),
                "path": family.path.iter().zip(&family.across).map(point).collect::<Vec<_>>(),
            })
        };
        json!({
            "equilibria": points,
            "families": self.families.iter().map(family).collect::<Vec<_>>(),
            "totals": self.totals.iter().map(|total| json!({"weights": named_state(system, &total.weights), "value": total.value})).collect::<Vec<_>>(),
            "at_totals": self.at_totals.iter().map(|point| point.to_json(system)).collect::<Vec<_>>(),
            "complete": self.search.is_complete(),
            "search": self.search.to_string(),
        })
    }
}
