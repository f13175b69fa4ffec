//! The fit, the curve of its shown step, and the comparison of models.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::fit::{Progress, Stop};
use crate::model::{Setup, Symbol};
use crate::solve::Options;
use crate::study::{Fingerprint, Study, TimeSpan};
use crate::tui::state::{Curve, FitOrigin, Job, Jobs, Reason, Tab, Task, found};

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
        let answer = study.fit(cancel, &mut |step: Progress| reporter.update(|tab| tab.results.history.push(step)));
        let unfinished = answer.as_ref().ok().filter(|fit| fit.stop == Stop::Cancelled);
        let stopped = unfinished.inspect(|fit| study.setup = fit.setup.clone()).is_some();
        reporter.update(move |tab| {
            if let Some(fit) = answer.as_ref().ok().filter(|fit| !fit.history.is_empty()) {
                tab.results.history.clone_from(&fit.history);
            }
            tab.results.fit = Some(answer.map(Arc::new).map_err(Reason::from));
            tab.fitted = Some(FitOrigin { study, stopped });
        });
    })
}

/// The step of the search that is on show.
struct ShownStep {
    setup: Setup,
    /// The state of each series.
    assignment: Vec<usize>,
    is_final: bool,
}

fn shown_step(tab: &Tab) -> Option<ShownStep> {
    if let (Some(fit), None) = (found(&tab.results.fit), tab.step) {
        let assignment = fit.observations.series.iter().filter_map(|series| series.state).collect();
        return Some(ShownStep { setup: fit.setup.clone(), assignment, is_final: true });
    }
    let history = &tab.results.history;
    let best = history.last();
    let step = tab.step.and_then(|index| history.get(index)).or(best)?;
    let mut setup = tab.setup().clone();
    let symbols: Vec<Symbol> = setup.system().symbols().collect();
    for (symbol, value) in symbols.into_iter().zip(step.parameters.iter().chain(&step.start)) {
        setup.set(symbol, *value);
    }
    let TimeSpan { first, last } = TimeSpan::of(&tab.study.data.as_ref()?.used);
    setup.from = if step.assignment.is_empty() { first } else { step.from };
    setup.to = last + tab.study.fit.forecast.unwrap_or(0.0);
    (setup.from < setup.to).then(|| ShownStep { setup, assignment: step.assignment.clone(), is_final: false })
}

pub fn curve(jobs: &mut Jobs, tab: &mut Tab) {
    let Some((step, data)) = shown_step(tab).zip(tab.study.data.clone()) else { return };
    let ShownStep { setup, assignment, is_final } = step;
    // A poor step of the search may be stiff or wild, and is not worth a long wait.
    let solver = Options { rtol: 1e-8, max_steps: (!is_final).then_some(20_000), ..Options::default() };
    let study = Study { solver, ..Study::new(setup) };
    let inputs = Fingerprint::of((study.run_key(), &assignment, is_final, data.key));
    jobs.ensure(Job::Curve, tab, inputs, |_| {
        Box::new(move |reporter| {
            let trajectory = study.run(reporter.cancel);
            let mut data = data.used.clone();
            if data.series.iter().any(|series| series.state.is_none()) {
                let all = &mut Arc::make_mut(&mut data).series;
                all.iter_mut().zip(assignment).for_each(|(series, state)| series.state = Some(state));
            }
            let curve = Curve { setup: study.setup, trajectory, data, is_final };
            reporter.update(move |tab| tab.results.curve = Some(curve));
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
