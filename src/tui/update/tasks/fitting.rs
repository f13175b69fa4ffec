//! The fit, the curve of its shown step, and the comparison of models.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::fit::{Fit, Progress, Stop, Traces};
use crate::model::Setup;
use crate::study::{Fingerprint, Study};
use crate::tui::state::{FitOrigin, FitStep, Job, Jobs, Reason, Tab, Task, found};

pub fn fit(jobs: &mut Jobs, tab: &mut Tab) {
    let Some(inputs) = tab.study.fit_key() else { return };
    jobs.ensure(Job::Fit, tab, inputs, |tab| {
        let saved = tab.fitted.take().filter(|origin| origin.study.fit_key() == Some(inputs));
        let origin = saved.unwrap_or_else(|| FitOrigin { study: tab.study.clone(), stopped: false });
        tab.results.fit = None;
        tab.results.history.clear();
        tab.step = None;
        tab.fitted = Some(origin.clone());
        fit_task(origin)
    });
}

/// Brings back a saved fit. The search is deterministic, so the same study gives the same result.
pub fn restore(jobs: &mut Jobs, tab: &mut Tab) {
    let saved_key = tab.fitted.as_ref().and_then(|origin| origin.study.fit_key());
    if tab.results.fit.is_none() && saved_key.is_some() && saved_key == tab.study.fit_key() {
        fit(jobs, tab);
    }
}

/// A fit that was stopped before a restart is only assessed where it stood.
fn fit_task(FitOrigin { mut study, stopped }: FitOrigin) -> Task {
    Box::new(move |reporter| {
        let at_once = AtomicBool::new(true);
        let cancel = if stopped { &at_once } else { reporter.cancel };
        let answer = study.fit(cancel, &mut |step: Progress| reporter.update(|tab| record(tab, step)));
        let unfinished = answer.as_ref().ok().filter(|fit| fit.stop == Stop::Cancelled);
        let stopped = unfinished.inspect(|fit| study.setup = fit.setup.clone()).is_some();
        // A fit keeps the curves that it has once drawn, and they are not to be computed between two keys.
        for fit in answer.iter().filter(|fit| !fit.is_plain_run()) {
            let parts = fit.experiments().map(|(_, part)| part).chain([fit]);
            parts.for_each(|part| _ = part.drawn_curves());
        }
        reporter.update(move |tab| {
            if let Some(fit) = answer.as_ref().ok().filter(|fit| !fit.history.is_empty()) {
                tab.results.history.clone_from(&fit.history);
            }
            tab.results.fit = Some(answer.map(Arc::new).map_err(Reason::from));
            tab.fitted = Some(FitOrigin { study, stopped });
        });
    })
}

/// Adds a report to the history, which is thinned so that an hour's search is as quick to draw as a minute's.
fn record(tab: &mut Tab, step: Progress) {
    const MOST_STEPS: usize = 1024;
    let history = &mut tab.results.history;
    if history.len() >= MOST_STEPS && tab.step.is_none() {
        *history = history.drain(..).step_by(2).collect();
    }
    history.push(step);
}

/// Enough for the widest plot, at two dots to a cell.
const TRACE_POINTS: usize = 400;

/// Draws the step of the search that is on show, or the finished fit.
pub fn curve(jobs: &mut Jobs, tab: &mut Tab) {
    match found(&tab.results.fit).filter(|_| tab.step.is_none()).cloned() {
        Some(fit) => last_step(jobs, tab, fit),
        // Reports may come faster than their curves are drawn, and replacing each unfinished would show none.
        None if jobs.is_running(Job::Curve, tab) && jobs.is_running(Job::Fit, tab) => {}
        None => step_on_the_way(jobs, tab),
    }
}

fn last_step(jobs: &mut Jobs, tab: &mut Tab, fit: Arc<Fit>) {
    let study = Study::new(fit.setup.clone());
    let inputs = Fingerprint::of((study.run_key(), tab.study.fit_key()));
    jobs.ensure(Job::Curve, tab, inputs, |_| {
        Box::new(move |reporter| {
            let run = Some(study.run(reporter.cancel));
            let data = Arc::new(fit.observations.clone());
            let step = FitStep { setup: study.setup, data, traces: Traces::default(), run };
            reporter.update(move |tab| tab.results.curve = Some(step));
        })
    });
}

fn step_on_the_way(jobs: &mut Jobs, tab: &mut Tab) {
    let history = &tab.results.history;
    let shown = tab.step.and_then(|index| history.get(index)).or(history.last());
    // Until the fit has tied the columns and said when it starts, the values have no place in time.
    let Some(progress) = shown.filter(|progress| !progress.assignment.is_empty()) else { return };
    let others = progress.live.iter().flat_map(|values| values.parameters.iter().chain(&values.start));
    let values = Fingerprint::of_numbers(progress.parameters.iter().chain(&progress.start).chain(others).copied());
    let inputs = Fingerprint::of((values, progress.experiment, &progress.assignment, tab.study.fit_key()));
    let progress = progress.clone();
    jobs.ensure(Job::Curve, tab, inputs, |tab| {
        let study = tab.study.clone();
        Box::new(move |reporter| {
            let Some((setup, data)) = study.at_step(&progress) else { return };
            let traces = study.trace(&progress, TRACE_POINTS, reporter.cancel);
            let step = FitStep { setup, data: Arc::new(data), traces, run: None };
            reporter.update(move |tab| tab.results.curve = Some(step));
        })
    });
}

pub fn compare(jobs: &mut Jobs, tab: &mut Tab, rivals: Vec<Setup>) {
    let Some(data) = &tab.study.data else { return };
    let texts: Vec<&str> = rivals.iter().map(|setup| setup.system().text.as_str()).collect();
    let inputs = Fingerprint::of_saved((texts, data.key, tab.study.shared_options()));
    jobs.ensure(Job::Compare, tab, inputs, |tab| {
        tab.results.ranking = None;
        let study = tab.study.clone();
        Box::new(move |reporter| {
            let mut announce = |name: &str| {
                let name = name.to_owned();
                reporter.update(|tab| tab.results.comparing = Some(name));
            };
            let ranking = study.compare(&rivals, reporter.cancel, &mut announce);
            reporter.update(|tab| {
                tab.results.ranking = Some(ranking);
                tab.results.comparing = None;
            });
        })
    });
}
