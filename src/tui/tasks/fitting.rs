//! The fit, the curve of its shown step, and the comparison of models.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::explore::CURVE_POINTS;
use crate::data::Observations;
use crate::fit::{self, Progress, Stop};
use crate::model::{Model, Setup, Symbol};
use crate::solve::{Options, trace};
use crate::tui::jobs::{Job, Jobs, Task};
use crate::tui::results::{Curve, found};
use crate::tui::tab::Tab;
use crate::tui::work::{Work, fingerprint, run_key};

/// Progress is passed on in bundles, since a fit reports far more often than a screen can show.
const BUNDLE: Duration = Duration::from_millis(20);

pub fn fit(jobs: &mut Jobs, tab: &mut Tab) {
    let Some(key) = tab.work.fit_key() else { return };
    jobs.ensure(Job::Fit, tab, key, |tab| {
        let (work, stopped) = match tab.fitted.take() {
            Some((work, stopped)) if work.fit_key() == Some(key) => (work, stopped),
            _ => (tab.work.clone(), false),
        };
        (tab.results.fit, tab.results.history, tab.step) = (None, Vec::new(), None);
        tab.fitted = Some((work.clone(), stopped));
        fit_task(work, stopped)
    });
}

/// Brings back a saved fit. The search is deterministic, so the same work gives the same result.
pub fn restore(jobs: &mut Jobs, tab: &mut Tab) {
    let saved_key = tab.fitted.as_ref().and_then(|(work, _)| work.fit_key());
    if tab.results.fit.is_none() && saved_key.is_some() && saved_key == tab.work.fit_key() {
        fit(jobs, tab);
    }
}

/// A fit that was `stopped` in an earlier run is only assessed where it stood.
fn fit_task(mut work: Work, stopped: bool) -> Task {
    Box::new(move |reporter| {
        let Some(data) = work.data.clone() else { return };
        let (mut bundle, mut sent) = (Vec::new(), Instant::now());
        let mut note = |step: Progress| {
            bundle.push(step);
            if sent.elapsed() > BUNDLE {
                let steps = std::mem::take(&mut bundle);
                reporter.update(|tab| tab.results.history.extend(steps));
                sent = Instant::now();
            }
        };
        let at_once = AtomicBool::new(true);
        let cancel = if stopped { &at_once } else { reporter.cancel() };
        let answer = fit::fit(&work.setup, &data.used, &work.fit, cancel, &mut note);
        let unfinished = answer.as_ref().ok().filter(|fit| fit.stop == Stop::Cancelled);
        let stopped = unfinished.inspect(|fit| work.setup = fit.setup.clone()).is_some();
        reporter.update(move |tab| {
            tab.results.history.extend(bundle);
            tab.results.fit = Some(answer.map(Arc::new).map_err(|error| error.to_string()));
            tab.fitted = Some((work, stopped));
        });
    })
}

/// The values of the step on show, and the data as that step assigns it.
fn shown_step(tab: &Tab) -> Option<(Setup, Vec<usize>, bool)> {
    if let (Some(fit), None) = (found(&tab.results.fit), tab.step) {
        return Some((
            fit.setup.clone(),
            fit.observations.series.iter().filter_map(|series| series.state).collect(),
            true,
        ));
    }
    let history = &tab.results.history;
    let step =
        tab.step.and_then(|index| history.get(index)).or(history.iter().min_by(|a, b| a.loss.total_cmp(&b.loss)))?;
    let mut setup = tab.setup().clone();
    let symbols: Vec<Symbol> = setup.system().symbols().collect();
    symbols
        .into_iter()
        .zip(step.parameters.iter().chain(&step.start))
        .for_each(|(symbol, value)| setup.set(symbol, *value));
    let times =
        tab.work.data.as_ref()?.used.series.iter().flat_map(|series| [series.points.first(), series.points.last()]);
    let (first, last) =
        times.flatten().fold((f64::INFINITY, f64::MIN), |(first, last), point| (point.t.min(first), point.t.max(last)));
    (setup.from, setup.to) = (first, last + tab.work.fit.forecast.unwrap_or(0.0));
    (setup.from < setup.to).then(|| (setup, step.assignment.clone(), false))
}

pub fn curve(jobs: &mut Jobs, tab: &mut Tab) {
    let (Some((setup, assignment, is_final)), Some(data)) = (shown_step(tab), tab.work.data.clone()) else { return };
    let key = fingerprint((run_key(&setup), &assignment, is_final, data.key));
    jobs.ensure(Job::Curve, tab, key, |_| {
        Box::new(move |reporter| {
            // A poor step of the search may be stiff or wild, and is not worth a long wait.
            let options = Options { rtol: 1e-8, max_steps: (!is_final).then_some(20_000), ..Options::default() };
            let trajectory = trace((&setup).into(), CURVE_POINTS, &options, reporter.cancel());
            let mut data = data.used.clone();
            if data.series.iter().any(|series| series.state.is_none()) {
                let all = &mut Arc::make_mut(&mut data).series;
                all.iter_mut().zip(assignment).for_each(|(series, state)| series.state = Some(state));
            }
            reporter.update(move |tab| tab.results.curve = Some(Curve { setup, trajectory, data, is_final }));
        })
    });
}

/// Ranks the tab's model among those of `others` that have one state for each series.
pub fn compare(jobs: &mut Jobs, tab: &mut Tab, others: &[Setup]) {
    let Some(data) = tab.work.data.clone() else { return };
    let mut setups = vec![tab.setup().clone()];
    for other in others.iter().filter(|other| other.start().len() == data.used.series.len()) {
        if setups.iter().all(|known| known.system().text != other.system().text) {
            setups.push(other.clone());
        }
    }
    let fit::Options { loss, initial, .. } = tab.work.fit;
    let options = fit::Options { loss, initial, ..fit::Options::default() };
    let texts: Vec<&str> = setups.iter().map(|setup| setup.system().text.as_str()).collect();
    let key = fingerprint((texts, data.key, format!("{options:?}")));
    jobs.ensure(Job::Compare, tab, key, |tab| {
        tab.results.ranking = None;
        Box::new(move |reporter| {
            let observe = |model: &Model| {
                let mut observations: Observations = (*data.used).clone();
                if model.system.states != setups[0].system().states {
                    observations.series.iter_mut().for_each(|series| series.state = None);
                }
                Ok(observations)
            };
            let mut announce = |name: &str| {
                let name = name.to_owned();
                reporter.update(|tab| tab.results.comparing = Some(name));
            };
            let ranking = fit::compare(&setups, &observe, &options, reporter.cancel(), &mut announce);
            reporter.update(|tab| (tab.results.ranking, tab.results.comparing) = (Some(ranking), None));
        })
    });
}
