//! A model with values to its table of equilibria: located, classified, and picked out where conserved totals have
//! their start values.

use std::sync::atomic::AtomicBool;

use super::{Effort, Equilibrium, Family, Search, locate};
use crate::analysis::AnalysisError;
use crate::analysis::numeric::{Equations, Expressions, Total, agree, kept_totals};
use crate::model::Setup;

#[derive(Clone, Debug)]
pub struct Equilibria {
    /// The isolated ones: those with no negative coordinate first, and among them those with fewer species.
    pub points: Vec<Equilibrium>,
    pub families: Vec<Family>,
    pub search: Search,
    /// The sums of states that the run from the start keeps.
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
        points.push(Equilibrium::new(setup, &mut rates, state, &[], cancel));
    }
    let mut families = found.families;
    for family in &mut families {
        family.judge(&mut rates, cancel)?;
    }
    let totals = if families.is_empty() && points.is_empty() { Vec::new() } else { kept_totals(setup) };
    families.iter_mut().for_each(|family| family.apply_totals(&totals));
    let mut at_totals = Vec::new();
    if (1..setup.start().len()).contains(&totals.len()) {
        let states = locate(setup, &totals, Effort::Quick, cancel)?.points.into_iter();
        let states = states.filter(|state| state.iter().all(|value| *value >= 0.0));
        at_totals = states.map(|state| Equilibrium::new(setup, &mut rates, state, &totals, cancel)).collect();
    }
    AnalysisError::unless_cancelled(cancel)?;
    Ok(Equilibria { points, families, search: found.search, totals, at_totals })
}

impl Equilibria {
    /// The points that a table or a plot shows: those at the start's totals, and then the other isolated ones.
    pub fn listed(&self) -> impl Iterator<Item = &Equilibrium> + Clone {
        let is_new = |point: &&Equilibrium| !self.at_totals.iter().any(|kept| agree(&kept.state, &point.state, 1e-9));
        self.at_totals.iter().chain(self.points.iter().filter(is_new))
    }
}
