//! The algebra behind the panel of formulas and the map's borders. A nudge only evaluates what it gave.

use super::surveys::apart_from;
use crate::tui::state::{Job, Jobs, Reason, Tab};

pub fn derive(jobs: &mut Jobs, tab: &mut Tab) {
    let key = tab.study.formulas_key();
    jobs.ensure(Job::Formulas, tab, key, |tab| {
        let study = tab.study.clone();
        Box::new(move |reporter| {
            let answer = study.present_formulas(reporter.cancel).map(|found| (key, found)).map_err(Reason::from);
            reporter.update(|tab| tab.results.formulas = Some(answer));
        })
    });
}

pub fn borders(jobs: &mut Jobs, tab: &mut Tab) {
    let Some((study, inputs)) = apart_from(&tab.study, tab.study.map.as_slice().as_flattened()) else { return };
    jobs.ensure(Job::Borders, tab, inputs, |tab| {
        // Those of other ranges or values would lie on the new map as if they were its own.
        tab.results.borders = None;
        Box::new(move |reporter| {
            let borders = study.map_borders(reporter.cancel).ok();
            reporter.update(|tab| tab.results.borders = borders);
        })
    });
}
