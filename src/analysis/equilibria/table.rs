//! A model with values to its table of equilibria: located, classified, and picked out where conserved totals have
//! their start values.

use std::sync::atomic::AtomicBool;

use super::{Effort, Equilibrium, Family, Search, locate};
use crate::analysis::AnalysisError;
use crate::analysis::numeric::{Equations, Expressions, Total, conserved_totals};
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

pub fn equilibria(setup: &Setup, cancel: &AtomicBool) -> Result<Equilibria, AnalysisError> {
    let found = locate(setup, &[], Effort::Full, cancel)?;
    let mut rates = Equations::new(&mut Expressions::rates(setup, None), (0..setup.start().len()).collect());
    let mut points = Vec::new();
    for state in found.points {
        AnalysisError::unless_cancelled(cancel)?;
        points.push(Equilibrium::new(setup, &mut rates, state, cancel));
    }
    let mut families = found.families;
    for family in &mut families {
        family.judge(&mut rates, cancel)?;
    }
    let mut totals = Vec::new();
    let mut at_totals = Vec::new();
    if !families.is_empty() {
        totals = conserved_totals(&Expressions::rates(setup, None), setup.start(), &[]);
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
    /// The points that a table or a plot shows: those at the start's totals, and then the isolated ones.
    #[allow(dead_code, reason = "the front ends are about to use it")]
    pub fn listed(&self) -> impl Iterator<Item = &Equilibrium> + Clone {
        self.at_totals.iter().chain(&self.points)
    }
}
