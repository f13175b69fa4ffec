//! An iterate or a finished fit as curves to draw: its states and observed expressions, under its inputs and noise.

use std::sync::atomic::AtomicBool;

use super::evaluation::{Accuracy, Careful};
use super::problem::{Measures, Schedule, distinct, restarts};
use super::{Curve, Errors, Fit, Options, Progress, Request, Values};
use crate::data::{Observations, Point};
use crate::model::{Setup, Symbol};
use crate::solve::{self, NEVER, even_times};

/// A poor iterate may be stiff or wild, and is not worth a long wait. A start that is under way is worth still less.
const OF_FIT: Accuracy = Accuracy { tolerance: 1e-8, budget: 500_000 };
const OF_ITERATE: Accuracy = Accuracy { tolerance: 1e-8, budget: 20_000 };
const OF_LIVE: Accuracy = Accuracy { tolerance: 1e-5, budget: 1000 };
/// The width of a jump onto the data, as a share of the span.
const JUMP: f64 = 1e-7;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traces {
    pub best: Vec<Curve>,
    /// For each other start that is under way.
    pub live: Vec<Vec<Curve>>,
}

/// The curves of a report or an iterate from a fit of `setup`, in at least `points` points, up to the forecast's end.
pub fn trace(
    setup: &Setup,
    observations: &Observations,
    options: &Options,
    progress: &Progress,
    points: usize,
    cancel: &AtomicBool,
) -> Traces {
    let own = observations.series.iter().filter(|series| series.experiment == progress.experiment);
    let last = own.filter_map(|series| series.points.last()).map(|point| point.t).fold(progress.from, f64::max);
    let curves = |parameters: &[f64], start: &[f64], accuracy: Accuracy| {
        let mut setup = setup.clone();
        setup
            .system()
            .symbols()
            .zip(parameters.iter().chain(start))
            .for_each(|(symbol, value): (Symbol, _)| setup.set(symbol, *value));
        setup.from = progress.from;
        setup.to = last + options.forecast.unwrap_or(0.0);
        let request = Request { setup: &setup, observations, options };
        curves(request, progress.experiment, &progress.assignment, points, accuracy, cancel).unwrap_or_default()
    };
    // Until the fit has said when it starts, the values have no place in time.
    if progress.assignment.is_empty() {
        return Traces::default();
    }
    let live = |Values { parameters, start }: &Values| curves(parameters, start, OF_LIVE);
    Traces {
        best: curves(&progress.parameters, &progress.start, OF_ITERATE),
        live: progress.live.iter().map(live).collect(),
    }
}

impl Fit {
    /// From the start to the forecast's end, in at least `points` points. With several experiments, the first one's.
    pub fn curves(&self, points: usize) -> Vec<Curve> {
        let fit = self.experiments().next().map_or(self, |(_, first)| first);
        let request = Request { setup: &fit.setup, observations: &fit.observations, options: &fit.options };
        let assignment: Vec<usize> =
            fit.observations.series.iter().filter_map(|series| fit.observable_of(series)).collect();
        let mut curves = curves(request, 0, &assignment, points, OF_FIT, &NEVER).unwrap_or_default();
        for curve in &mut curves {
            curve.observable = fit.observables.iter().position(|name| *name == curve.name).unwrap_or(curve.observable);
        }
        curves
    }

    /// The same, finely enough for any plot. They are solved when first asked for.
    pub fn drawn_curves(&self) -> &[Curve] {
        const POINTS: usize = 300;
        self.curves.get_or_init(|| self.curves(POINTS))
    }

    /// Whether one run of its setup beside the data shows it: there is one experiment, of measured values of states.
    pub fn is_plain_run(&self) -> bool {
        is_plain(&self.observations, &self.options) && self.groups.is_empty() && self.censored == 0
    }
}

/// Whether no expression is observed, no column drives the run, and no row restarts it.
fn is_plain(observations: &Observations, options: &Options) -> bool {
    observations.series.iter().all(|series| series.expression.is_none())
        && observations.inputs.is_empty()
        && options.errors == Errors::Observation
}

fn curves(
    Request { setup, observations, options }: Request,
    experiment: usize,
    assignment: &[usize],
    points: usize,
    accuracy: Accuracy,
    cancel: &AtomicBool,
) -> Option<Vec<Curve>> {
    let measures =
        Measures::new(setup.system(), observations).ok().filter(|_| setup.from < setup.to && setup.check().is_ok())?;
    let names = measures.names().into_iter().enumerate();
    if is_plain(observations, options) {
        let solver =
            solve::Options { rtol: accuracy.tolerance, max_steps: Some(accuracy.budget), ..solve::Options::default() };
        let run = solve::trace(setup.into(), points, &solver, cancel);
        return Some(
            names.map(|(observable, name)| Curve { name, observable, points: run.series(observable) }).collect(),
        );
    }
    let mut protocol = measures.protocol(observations, experiment, setup.from).ok()?;
    if options.errors == Errors::Process {
        let own = observations.series.iter().filter(|series| series.experiment == experiment);
        protocol.restarts = restarts(&own.map(|series| &series.points[..]).collect::<Vec<&[Point]>>());
    }
    let jumps =
        protocol.restarts.iter().flat_map(|restart| [restart.date, restart.date + JUMP * (setup.to - setup.from)]);
    let openings = (0..measures.count()).map(|observable| setup.from + measures.look_back(observable));
    let dates = even_times(setup.from, setup.to, points.max(2)).into_iter().chain(jumps).chain(openings);
    let dates = distinct(dates.filter(|date| *date <= setup.to));
    let schedule = Schedule::at_dates(&protocol, &measures.lags, &dates);
    let run = Careful::new(&measures, &protocol, assignment, &schedule, accuracy, cancel).run(setup);
    let curve = |(observable, name): (usize, String)| {
        let rows = (0..run.rows()).filter(|row| dates[*row] >= setup.from + measures.look_back(observable));
        Curve { name, observable, points: rows.map(|row| [dates[row], run.value(row, observable)]).collect() }
    };
    Some(names.map(curve).collect())
}
