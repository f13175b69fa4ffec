//! Which jobs the visible panels need, and what each takes from the study and gives to the tab.

mod explore;
mod fitting;
mod formulas;
mod once;
mod surveys;
mod table;

use std::sync::LazyLock;

pub use once::run_once;

use crate::model::{Catalog, Setup};
use crate::tui::state::{Dashboard, Panel, Plot, Sheet, Tab, View};

/// The presets that a comparison may try.
static PRESETS: LazyLock<Vec<Setup>> =
    LazyLock::new(|| Catalog::presets().iter().filter_map(|model| Setup::new(model, None).ok()).collect());

pub fn schedule(state: &mut Dashboard, visible: &[Panel]) {
    let ranks = visible.contains(&Panel::Sheet(Sheet::Ranking));
    let rivals = ranks.then(|| state.tab().study.rivals(PRESETS.iter().chain(state.tabs.iter().map(Tab::setup))));
    let jobs = &mut state.jobs;
    let tab = &mut state.tabs[state.current];
    if tab.draft.is_some() || tab.view == View::Data {
        table::read(jobs, tab);
    }
    match tab.view {
        View::Data => {}
        View::Fit => {
            fitting::fit(jobs, tab);
            fitting::curve(jobs, tab);
        }
        View::Explore | View::Ensemble | View::Sweep | View::Map => {
            explore::run(jobs, tab);
            explore::pins(jobs, tab);
            fitting::restore(jobs, tab);
        }
    }
    if let Some(rivals) = rivals {
        fitting::compare(jobs, tab, rivals);
    }
    match tab.view {
        View::Ensemble => surveys::ensemble(jobs, tab),
        View::Sweep => surveys::sweep(jobs, tab),
        View::Map => surveys::map(jobs, tab),
        _ => {}
    }
    if matches!(tab.view, View::Explore | View::Sweep | View::Map) {
        explore::equilibria(jobs, tab);
        explore::fate(jobs, tab);
    }
    if visible.contains(&Panel::Sheet(Sheet::Formulas)) {
        formulas::derive(jobs, tab);
    }
    if tab.view == View::Map && tab.display.formulas {
        formulas::borders(jobs, tab);
    }
    if visible.contains(&Panel::Plot(Plot::Phase(tab.display.axes))) {
        explore::separatrices(jobs, tab);
    }
}
