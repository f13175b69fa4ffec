//! Solves many runs for their classifiers: in vector lanes on all threads, and one by one where lanes cannot decide.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;

use super::classifier::{Classifier, Rules};
use super::epoch::Sample;
use super::{Behavior, Fate};
use crate::analysis::numeric::{Equations, largest, magnitude_bound, typical_sizes};
use crate::model::algebra::{Binary, Node, Unary};
use crate::model::eval::{LANES, Registers, Tape, vectorized};
use crate::model::{Setup, System};
use crate::solve::{Cause, Coordinate, LaneRun, LaneSolver, Options, Problem, Step};
use crate::solve::{choose_coordinates, integrate, stays_non_negative, transform};

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Periods, ranges and limits to four digits.
    Figures,
    /// The same for many runs, which can afford to be longer.
    Survey,
    /// Only who survives, and how.
    Regime,
}

/// Steps after which a run is judged as it stands. It ends an epoch.
const PATIENCE: usize = 6144;
/// How many times as long the careful solver may go on. Its stiff method takes short steps.
const CAREFUL_PATIENCE: usize = 4;

/// Gives `setup` the values of one run.
type Vary<'a> = &'a (dyn Fn(&mut Setup, usize) + Sync);

/// A cancelled run is undecided.
pub fn fate(setup: &Setup, cancel: &AtomicBool) -> Fate {
    let fate = fates(setup, &[0], &|_, _| {}, [0, 0], Detail::Figures, cancel).pop().flatten();
    fate.unwrap_or(Fate {
        behavior: Behavior::Undecided,
        extinct: Vec::new(),
        horizon: setup.from,
        drifting: false,
        failure: None,
    })
}

/// The fate of each of `runs`, or `None` if it was cancelled or has a value that is not finite.
///
/// `extremes` are the runs with the most unlike parameters. Whatever holds for both is taken to hold for all.
pub fn fates(
    setup: &Setup,
    runs: &[usize],
    vary: Vary,
    extremes: [usize; 2],
    detail: Detail,
    cancel: &AtomicBool,
) -> Vec<Option<Fate>> {
    let mut varied = setup.clone();
    // The coordinates depend on the signs of the start values.
    let mut groups: BTreeMap<Vec<i8>, Vec<usize>> = BTreeMap::new();
    for (place, run) in runs.iter().enumerate() {
        vary(&mut varied, *run);
        if varied.start().iter().all(|value| value.is_finite()) {
            groups
                .entry(varied.start().iter().map(|value| i8::from(*value > 0.0) - i8::from(*value < 0.0)).collect())
                .or_default()
                .push(place);
        }
    }
    let extremes = extremes.map(|run| {
        vary(&mut varied, run);
        varied.clone()
    });
    let mut fates = vec![None; runs.len()];
    for (signs, places) in groups {
        let batch = Batch::new(&extremes, &signs, detail, cancel);
        let taken = AtomicUsize::new(0);
        let work = |_| {
            let mut varied = setup.clone();
            batch.work(&mut || {
                let place = *places.get(taken.fetch_add(1, Ordering::Relaxed))?;
                vary(&mut varied, runs[place]);
                Some((place, varied.clone()))
            })
        };
        let done: Vec<_> = match places.len() {
            1 => work(0),
            count => (0..rayon::current_num_threads().min(count.div_ceil(LANES)))
                .into_par_iter()
                .flat_map_iter(work)
                .collect(),
        };
        done.into_iter().for_each(|(place, fate)| fates[place] = Some(fate));
    }
    fates
}

struct Batch<'a> {
    rules: Rules,
    /// The rates of the solved coordinates.
    tape: Tape,
    rates: Equations,
    in_lanes: bool,
    patience: usize,
    cancel: &'a AtomicBool,
}

struct LaneOccupant<'a> {
    place: usize,
    setup: Setup,
    classifier: Classifier<'a>,
}

impl<'a> Batch<'a> {
    fn new(extremes: &[Setup; 2], signs: &[i8], detail: Detail, cancel: &'a AtomicBool) -> Self {
        let setup = &extremes[0];
        let system = extremes[0].system();
        let start: Vec<f64> = signs.iter().map(|sign| f64::from(*sign)).collect();
        let [one, other] = extremes.each_ref().map(|setup| choose_coordinates(system, setup.parameters(), &start));
        let coordinates: Vec<_> =
            one.into_iter().zip(other).map(|(a, b)| if a == b { a } else { Coordinate::Plain }).collect();
        let [one, other] = extremes.each_ref().map(|setup| stays_non_negative(system, setup.parameters(), &start));
        let never_negative =
            (0..start.len()).map(|at| coordinates[at] != Coordinate::Plain || (one[at] && other[at])).collect();
        let mut arena = system.arena.clone();
        let solved = transform(&mut arena, system, &coordinates);
        let tape = system.tape(&arena, &solved);
        let values = || extremes.iter().flat_map(|setup| setup.parameters().iter().chain(setup.start()).copied());
        let has_events = has_events(system);
        let span = setup.to - setup.from;
        // Only the careful solver finds where a threshold holds a run.
        let has_thresholds = !system.arena.thresholds(&system.rates).is_empty();
        let in_lanes = !has_events && !has_thresholds;
        // An event may be set for any time that the model names.
        let named = system.arena.reachable(&system.rates).into_iter().filter_map(|id| system.arena.value(id));
        let latest = largest(named.chain(values()).filter(|time| *time < setup.from + 100.0 * span));
        let until = if has_events { setup.to.max(latest) + span } else { setup.to };
        let figures = detail != Detail::Regime;
        let rules = Rules {
            coordinates,
            never_negative,
            huge: 1e6 * magnitude_bound(system, values()),
            tolerance: if figures { 1e-7 } else { 1e-5 },
            repeat: if figures { 3e-4 } else { 5e-3 },
            exact_limit: detail == Detail::Figures,
            has_thresholds,
            forced_until: system.depends_on_time().then_some(until),
        };
        let patience =
            (PATIENCE * if detail == Detail::Survey { 4 } else { 1 }) >> (tape.cost() / 1000 + 1).ilog2().min(4);
        Self { rules, tape, rates: Equations::of_system(system), in_lanes, patience, cancel }
    }

    fn new_classifier(&self, setup: &Setup) -> (Classifier<'_>, Vec<f64>) {
        let solved: Vec<f64> =
            self.rules.coordinates.iter().zip(setup.start()).map(|(kind, value)| kind.encode(*value)).collect();
        (Classifier::new(&self.rules, setup.parameters(), setup.from, &solved), solved)
    }

    fn work(&self, next: &mut dyn FnMut() -> Option<(usize, Setup)>) -> Vec<(usize, Fate)> {
        let mut rates = self.rates.clone();
        let mut done = Vec::new();
        let mut solver = LaneSolver::new(&self.tape, self.rules.coordinates.len());
        let mut lanes: [Option<LaneOccupant>; LANES] = Default::default();
        let mut exhausted = false;
        while !self.cancel.load(Ordering::Relaxed) {
            if let Some(lane) = lanes.iter().position(Option::is_none).filter(|_| !exhausted) {
                match next() {
                    Some((place, setup)) => match self.load(&mut solver, lane, &setup, &mut rates) {
                        ControlFlow::Continue(classifier) => {
                            lanes[lane] = Some(LaneOccupant { place, setup, classifier })
                        }
                        ControlFlow::Break(fate) => done.push((place, fate)),
                    },
                    None => exhausted = true,
                }
                continue;
            } else if lanes.iter().all(Option::is_none) {
                break;
            }
            let progress = vectorized(
                #[inline(always)]
                || solver.attempt(),
            );
            let times = solver.time();
            for (lane, slot) in lanes.iter_mut().enumerate() {
                let Some(LaneOccupant { place, setup, classifier }) = slot else { continue };
                let sample =
                    |state: usize| Sample { value: solver.state()[state].0[lane], rate: solver.rate(state).0[lane] };
                let due = progress.moved.has(lane) && classifier.observe(times.0[lane], sample);
                let mut fate = if due { classifier.review(&mut rates) } else { None };
                let stopped = progress.failed.has(lane) || progress.arrived.has(lane);
                if fate.is_none() && (stopped || classifier.samples() >= self.patience) {
                    let last = (!progress.failed.has(lane)).then(|| classifier.conclude(&mut rates));
                    let last = last.filter(|fate| fate.behavior != Behavior::Undecided || classifier.turns() > 4);
                    fate = Some(last.unwrap_or_else(|| self.follow_alone(setup, &mut rates, classifier.time())));
                }
                if let Some(fate) = fate {
                    done.push((*place, fate));
                    *slot = None;
                }
            }
        }
        done
    }

    fn load(
        &self,
        solver: &mut LaneSolver,
        lane: usize,
        setup: &Setup,
        rates: &mut Equations,
    ) -> ControlFlow<Fate, Classifier<'_>> {
        let (classifier, solved) = self.new_classifier(setup);
        if let Some(fate) = classifier.at_start(rates, setup.start()) {
            return ControlFlow::Break(fate);
        } else if !self.in_lanes {
            return ControlFlow::Break(self.follow_alone(setup, rates, setup.from));
        }
        let floor = |(state, size): (usize, f64)| {
            let share = if self.rules.never_negative[state] { 1e-20 } else { 1e-3 };
            (self.rules.coordinates[state] != Coordinate::Log).then_some(share * size)
        };
        let floors: Vec<_> = typical_sizes(setup.start()).into_iter().enumerate().map(floor).collect();
        let forced = self.rules.forced_until.is_some();
        let run = LaneRun {
            time: setup.from,
            stop: if forced { setup.from + 1e6 * (setup.to - setup.from) } else { 1e200 },
            state: &solved,
            parameters: setup.parameters(),
            tolerance: self.rules.tolerance,
            floors: &floors,
            budget: 3 * self.patience,
        };
        solver.load(lane, &run);
        ControlFlow::Continue(classifier)
    }

    /// With the solver that handles stiffness and switches, and names what stops a run. `reached` is a time to pass.
    fn follow_alone(&self, setup: &Setup, rates: &mut Equations, reached: f64) -> Fate {
        let patience = CAREFUL_PATIENCE * self.patience.min(PATIENCE);
        let (mut classifier, solved) = self.new_classifier(setup);
        let registers = self.tape.registers(setup.parameters());
        let state = setup.start().to_vec();
        let mut sampler = Sampler { batch: self, registers, state, slopes: solved.clone(), solved, is_lost: false };
        let options = Options { rtol: self.rules.tolerance, ..Options::default() };
        let mut verdict = None;
        let mut length = setup.to - setup.from;
        // The solver takes its measure from the span, so the span grows in stages.
        for _ in 0..if self.rules.forced_until.is_some() { 7 } else { 24 } {
            let start = sampler.state.clone();
            let problem =
                Problem { start: &start, from: classifier.time(), to: classifier.time() + length, ..setup.into() };
            let mut is_sliding = false;
            let mut observer = |step: &dyn Step| {
                let (from, to) = step.span();
                is_sliding = step.is_sliding();
                sampler.read(step, to);
                // An extreme needs closer samples than the solver's long steps.
                let parts = if classifier.turns_before(&sampler.slopes) { 4 } else { 1 };
                for part in (0..parts).rev() {
                    let time = to - (to - from) * f64::from(part) / f64::from(parts);
                    if parts > 1 {
                        sampler.read(step, time);
                    }
                    if sampler.is_lost {
                        verdict = Some(classifier.undecided());
                    } else if classifier
                        .observe(time, |at| Sample { value: sampler.solved[at], rate: sampler.slopes[at] })
                        && !is_sliding
                    {
                        verdict = classifier.review(rates);
                    }
                    if verdict.is_some() || classifier.samples() >= patience {
                        return ControlFlow::Break(());
                    }
                }
                ControlFlow::Continue(())
            };
            let failure = integrate(problem, &options, self.cancel, &mut observer).failure;
            if let Some(fate) = verdict {
                return fate;
            } else if let Some(failure) = failure {
                let culprit = setup.system().states.iter().position(|name| *name == failure.state).unwrap_or(0);
                return match failure.cause {
                    Cause::BlowUp | Cause::Plunge => {
                        Fate { horizon: failure.time, ..classifier.unbounded(culprit, failure.cause == Cause::BlowUp) }
                    }
                    _ => classifier.interrupted(rates, failure),
                };
            } else if let Some(fate) = is_sliding.then(|| classifier.unmoved_since(&start)).flatten() {
                return fate;
            } else if classifier.samples() >= patience {
                break;
            }
            length *= 4.0;
        }
        let fate = classifier.conclude(rates);
        Fate { horizon: fate.horizon.max(reached), ..fate }
    }
}

/// Reads the careful solver's steps in the coordinates of the lanes.
struct Sampler<'a> {
    batch: &'a Batch<'a>,
    registers: Registers<f64>,
    state: Vec<f64>,
    solved: Vec<f64>,
    slopes: Vec<f64>,
    /// Whether a state is recovering from below the least float, so that nobody knows when it will be back.
    is_lost: bool,
}

impl Sampler<'_> {
    fn read(&mut self, step: &dyn Step, time: f64) {
        const LEAST: f64 = 1e-300;
        let coordinates = &self.batch.rules.coordinates;
        step.state_at(time, &mut self.state);
        for ((slot, value), kind) in self.solved.iter_mut().zip(&mut self.state).zip(coordinates) {
            // The next stage must not take an underflow for absence.
            *value = if *kind == Coordinate::Log { value.max(LEAST) } else { *value };
            *slot = kind.encode(*value);
        }
        self.batch.tape.eval(&mut self.registers, time, &self.solved, &mut self.slopes);
        for (slope, _) in self.slopes.iter_mut().zip(&self.state).filter(|(_, value)| **value == LEAST) {
            self.is_lost |= std::mem::take(slope) > 0.0;
        }
    }
}

/// Whether time enters in any other way than through sines and arithmetic, so that a long step could miss something.
fn has_events(system: &System) -> bool {
    system.arena.reachable(&system.rates).into_iter().any(|id| {
        let smooth = matches!(
            system.arena.node(id),
            Node::Time
                | Node::Unary(Unary::Sin | Unary::Cos | Unary::Negate, _)
                | Node::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide, ..)
        );
        system.arena.uses(id).time && !smooth
    })
}
