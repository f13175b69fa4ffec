//! The quick jobs that follow every nudge.

use std::sync::Arc;

use crate::figure::Scale;
use crate::study::{Fingerprint, Study};
use crate::tui::state::{Job, Jobs, Plot, Reason, Runs, Tab, found};

/// An explosion must show at once, since the other curves wait for the run by chance.
const MOST_EVENTS: u64 = 10_000_000;

fn inputs_of_run(study: &Study) -> Fingerprint {
    Fingerprint::of_saved((study.run_key(), study.solver, study.chance))
}

fn with_short_budget(mut study: Study) -> Study {
    study.chance.max_events = study.chance.max_events.min(MOST_EVENTS);
    study
}

pub fn run(jobs: &mut Jobs, tab: &mut Tab) {
    let inputs = Fingerprint::of_saved((inputs_of_run(&tab.study), &tab.display.orbits));
    jobs.ensure(Job::Run, tab, inputs, |tab| {
        let study = with_short_budget(tab.study.clone());
        let starts = tab.display.orbits.clone();
        Box::new(move |reporter| {
            let trajectory = study.run(reporter.cancel);
            let runs = Runs {
                chance: study.has_reactions().then(|| study.run_by_chance(reporter.cancel).map_err(Reason::from)),
                orbits: starts.iter().map(|start| study.run_from(start, reporter.cancel)).collect(),
                accuracy: study.accuracy(&trajectory),
                trajectory,
            };
            reporter.update(|tab| tab.results.run = Some(runs));
        })
    });
}

/// A pin is a study and not its curve, so that it is small enough to save and to undo.
pub fn pins(jobs: &mut Jobs, tab: &mut Tab) {
    if tab.pinned.is_empty() && tab.results.pinned.is_empty() && !jobs.is_running(Job::Pins, tab) {
        return;
    }
    let inputs = Fingerprint::of(tab.pinned.iter().map(inputs_of_run).collect::<Vec<_>>());
    jobs.ensure(Job::Pins, tab, inputs, |tab| {
        let pinned: Vec<Study> = tab.pinned.iter().cloned().map(with_short_budget).collect();
        Box::new(move |reporter| {
            let curve = |study: &Study| match study.has_reactions().then(|| study.run_by_chance(reporter.cancel)) {
                Some(Ok(run)) => run.trajectory,
                _ => study.run(reporter.cancel),
            };
            let curves = pinned.iter().map(curve).map(Arc::new).collect();
            reporter.update(|tab| tab.results.pinned = curves);
        })
    });
}

pub fn equilibria(jobs: &mut Jobs, tab: &mut Tab) {
    jobs.ensure(Job::Equilibria, tab, tab.study.dynamics_key(), |tab| {
        let study = tab.study.clone();
        Box::new(move |reporter| {
            let answer = study.equilibria(reporter.cancel).map_err(Reason::from);
            reporter.update(|tab| tab.results.equilibria = Some(answer));
        })
    });
}

pub fn fate(jobs: &mut Jobs, tab: &mut Tab) {
    jobs.ensure(Job::Fate, tab, tab.study.run_key(), |tab| {
        let study = tab.study.clone();
        Box::new(move |reporter| {
            let fate = study.fate(reporter.cancel);
            reporter.update(|tab| tab.results.fate = Some(fate));
        })
    });
}

pub fn separatrices(jobs: &mut Jobs, tab: &mut Tab) {
    let axes = tab.display.axes;
    let is_wanted = tab.display.separatrices && tab.state_count() == 2;
    let Some(viewport) = tab.viewports.get(&Plot::Phase(axes)).filter(|_| is_wanted) else { return };
    let Some((shown, equilibria)) = viewport.shown.zip(tab.results.done.get(&Job::Equilibria)) else { return };
    let view = shown.map(|range| [range.low, range.high]);
    let is_log = viewport.scales.map(|scale| scale == Scale::Log);
    let inputs = Fingerprint::of_saved((equilibria, view, is_log, axes));
    jobs.ensure(Job::Separatrices, tab, inputs, |tab| {
        let study = tab.study.clone();
        let equilibria = found(&tab.results.equilibria).cloned();
        Box::new(move |reporter| {
            let trace = |equilibria| study.separatrices(&equilibria, axes, view, is_log, reporter.cancel);
            let curves = equilibria.map(trace).unwrap_or_default();
            reporter.update(|tab| tab.results.separatrices = curves);
        })
    });
}
