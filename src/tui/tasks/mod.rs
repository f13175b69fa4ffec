//! What each job computes, and which jobs the visible panels need.

mod explore;
mod fitting;
mod surveys;
mod table;

use super::jobs::Jobs;
use super::tab::Tab;
use super::view::{Panel, Plot, Sheet, View};

pub fn schedule(jobs: &mut Jobs, tab: &mut Tab, visible: &[Panel], others: &[crate::model::Setup]) {
    if tab.draft.is_some() || tab.view == View::Data {
        table::read(jobs, tab);
    }
    match tab.view {
        View::Data => {}
        View::Fit => {
            fitting::fit(jobs, tab);
            fitting::curve(jobs, tab);
            if visible.contains(&Panel::Sheet(Sheet::Ranking)) {
                fitting::compare(jobs, tab, others);
            }
        }
        View::Explore | View::Ensemble | View::Sweep | View::Map => {
            explore::run(jobs, tab);
            fitting::restore(jobs, tab);
        }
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
    if visible.contains(&Panel::Plot(Plot::Phase(tab.display.axes))) {
        explore::separatrices(jobs, tab);
    }
}
