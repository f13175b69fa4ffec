//! The quick jobs that follow every nudge.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::analysis;
use crate::figure::Scale;
use crate::model::Setup;
use crate::solve::stochastic::{Run, Settings, single_run};
use crate::solve::{Problem, Trajectory, even_times, trace};
use crate::tui::jobs::{Job, Jobs};
use crate::tui::results::{Runs, found};
use crate::tui::tab::Tab;
use crate::tui::view::Plot;
use crate::tui::work::{bits, fingerprint, run_key};

/// Enough for a curve across the widest panel, with room to zoom.
pub const CURVE_POINTS: usize = 1200;

const MOST_EVENTS: u64 = 10_000_000;

pub fn run(jobs: &mut Jobs, tab: &mut Tab) {
    let work = &tab.work;
    let key = fingerprint((run_key(&work.setup), format!("{:?}", (&work.solver, &work.chance, &tab.display.orbits))));
    jobs.ensure(Job::Run, tab, key, |tab| {
        let (work, starts) = (tab.work.clone(), tab.display.orbits.clone());
        Box::new(move |reporter| {
            let setup = &work.setup;
            let from = |start| trace(Problem { start, ..setup.into() }, CURVE_POINTS, &work.solver, reporter.cancel());
            let trajectory = from(setup.start());
            let runs = Runs {
                chance: work.has_reactions().then(|| by_chance(setup, &work.chance, reporter.cancel())),
                orbits: starts.iter().map(|start| from(start)).collect(),
                error: error_against_exact(setup, &trajectory),
                readouts: readouts(setup, &trajectory),
                trajectory: Arc::new(trajectory),
            };
            reporter.update(|tab| tab.results.run = Some(runs));
        })
    });
}

fn by_chance(setup: &Setup, settings: &Settings, cancel: &AtomicBool) -> Result<Run, String> {
    let times = even_times(setup.from, setup.to, CURVE_POINTS);
    // An explosion must show at once, since the other curves wait for this one.
    let settings = &Settings { max_events: settings.max_events.min(MOST_EVENTS), ..*settings };
    let mut run = single_run(setup, settings, 0, &times, cancel).map_err(|error| error.to_string())?;
    run.trajectory.values.iter_mut().for_each(|count| *count /= settings.size);
    Ok(run)
}

fn error_against_exact(setup: &Setup, run: &Trajectory) -> Option<f64> {
    let mut worst: f64 = 0.0;
    for (state, formula) in setup.model.exact.as_ref()?.iter().enumerate() {
        let mut exact = formula.bind(setup.parameters(), setup.start());
        let errors = run.rows().map(|(time, row)| (row[state] / exact(time - setup.from, setup.start()) - 1.0).abs());
        worst = errors.filter(|error| error.is_finite()).fold(worst, f64::max);
    }
    Some(worst)
}

fn readouts(setup: &Setup, run: &Trajectory) -> Vec<(String, f64, Option<f64>)> {
    let read = |readout: &crate::model::Readout| {
        let mut value = readout.formula.bind(setup.parameters(), setup.start());
        let first = value(setup.from, setup.start());
        // An RK4 run that leaves the formula's domain has drifted without bound.
        let mut distance = |(time, row)| Some((value(time, row) - first).abs()).filter(|drift| !drift.is_nan());
        let drift = (readout.conserved && first.is_finite())
            .then(|| run.rows().map(|row| distance(row).unwrap_or(f64::INFINITY)).fold(0.0, f64::max));
        (readout.label.clone(), first, drift)
    };
    setup.model.readouts.iter().map(read).collect()
}

pub fn equilibria(jobs: &mut Jobs, tab: &mut Tab) {
    // The start matters too, since it sets the scale of the search.
    let key = fingerprint((tab.work.dynamics_key(), bits(tab.setup().start())));
    jobs.ensure(Job::Equilibria, tab, key, |tab| {
        let setup = tab.setup().clone();
        Box::new(move |reporter| {
            let mut answer = analysis::equilibria(&setup, reporter.cancel()).map_err(|error| error.to_string());
            // The points at the start's conserved sums are picked, marked and started at like any other.
            if let Ok(found) = &mut answer {
                found.points.splice(..0, found.at_totals.clone());
            }
            reporter.update(|tab| tab.results.equilibria = Some(answer));
        })
    });
}

pub fn fate(jobs: &mut Jobs, tab: &mut Tab) {
    jobs.ensure(Job::Fate, tab, run_key(tab.setup()), |tab| {
        let setup = tab.setup().clone();
        Box::new(move |reporter| {
            let fate = analysis::fate(&setup, reporter.cancel());
            reporter.update(|tab| tab.results.fate = Some(fate));
        })
    });
}

pub fn separatrices(jobs: &mut Jobs, tab: &mut Tab) {
    let axes = tab.display.axes;
    let viewport =
        tab.viewports.get(&Plot::Phase(axes)).filter(|_| tab.display.separatrices && tab.setup().start().len() == 2);
    let (Some((Some(shown), scales)), Some(equilibria_key)) =
        (viewport.map(|viewport| (viewport.shown, viewport.scales)), tab.results.done.get(&Job::Equilibria))
    else {
        return;
    };
    // The analysis numbers its axes as the states are, which the plot may have swapped.
    let (view, log) =
        (axes.map(|axis| [shown[axis].low, shown[axis].high]), axes.map(|axis| scales[axis] == Scale::Log));
    let key = fingerprint((equilibria_key, bits(view.as_flattened()), log, axes));
    jobs.ensure(Job::Separatrices, tab, key, |tab| {
        let (setup, equilibria) = (tab.setup().clone(), found(&tab.results.equilibria).cloned());
        Box::new(move |reporter| {
            let trace = |equilibria| analysis::separatrices(&setup, &equilibria, view, log, reporter.cancel());
            let mut curves = equilibria.map(trace).unwrap_or_default();
            curves
                .iter_mut()
                .flat_map(|curve| &mut curve.points)
                .for_each(|point| *point = axes.map(|axis| point[axis]));
            reporter.update(|tab| tab.results.separatrices = curves);
        })
    });
}
