//! Follows runs in vector lanes, by Dormand–Prince 5(4), each until its classifier has a finding.
//!
//! A run that the lanes cannot decide, as a stiff one, is followed alone.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use super::alone::follow_alone;
use super::classifier::{Classifier, FEWEST_PEAKS, Finding};
use super::epoch::Sample;
use super::plan::Plan;
use super::{Behavior, Fate, Rhythm};
use crate::analysis::numeric::{Equations, typical_sizes};
use crate::model::Setup;
use crate::model::eval::LANES;
use crate::solve::{Coordinate, LaneRun, LaneSolver};

/// The shares of its typical size below which a plain state's error counts as absolute.
const FLOOR_IF_POSITIVE: f64 = 1e-20;
const FLOOR_IF_SIGNED: f64 = 1e-3;
/// How many spans a model that depends on time is followed at most, and the time for any other.
const MOST_SPANS: f64 = 1e6;
pub const ENDLESS: f64 = 1e200;
/// The mean step times the fastest rate of decay, from which the step is bound by stability. The bound is near 3.3.
const STIFF: f64 = 2.0;

pub struct Job {
    /// Where its finding belongs.
    pub place: usize,
    pub setup: Setup,
}

/// Takes jobs from `next` as lanes fall free, and gives each one's place and finding.
pub fn follow_in_lanes(plan: &Plan, next: &mut dyn FnMut() -> Option<Job>) -> Vec<(usize, Finding)> {
    let mut rates = plan.rates.clone();
    let mut done = Vec::new();
    let mut solver = LaneSolver::new(&plan.tape, plan.rules.coordinates.len());
    let mut lanes: [Option<(Job, Classifier)>; LANES] = Default::default();
    let mut exhausted = false;
    while !plan.cancel.load(Ordering::Relaxed) {
        if let Some(lane) = lanes.iter().position(Option::is_none).filter(|_| !exhausted) {
            match next() {
                Some(job) => match load(plan, &mut solver, lane, &job.setup, &mut rates) {
                    ControlFlow::Continue(classifier) => lanes[lane] = Some((job, classifier)),
                    ControlFlow::Break(finding) => done.push((job.place, finding)),
                },
                None => exhausted = true,
            }
            continue;
        } else if lanes.iter().all(Option::is_none) {
            break;
        }
        let progress = solver.attempt();
        let times = solver.time();
        for (lane, slot) in lanes.iter_mut().enumerate() {
            let Some((job, classifier)) = slot else { continue };
            let sample =
                |state: usize| Sample { value: solver.state()[state].0[lane], rate: solver.rate(state).0[lane] };
            let due = progress.moved.has(lane) && classifier.observe(times.0[lane], sample);
            let mut finding = if due { classifier.review(&mut rates) } else { None };
            let stopped = progress.failed.has(lane) || progress.arrived.has(lane);
            if finding.is_none() && (stopped || classifier.samples() >= plan.patience) {
                let last = match progress.failed.has(lane) {
                    true => classifier.by_deepening_troughs(),
                    false => Some(classifier.conclude(&mut rates)),
                };
                finding = Some(match last {
                    Some(fate) if !is_held_back(&fate, classifier, &mut rates) => Finding::Fate(fate),
                    _ => follow_alone(plan, &job.setup, &mut rates, classifier.time()),
                });
            }
            if let Some(finding) = finding {
                done.push((job.place, finding));
                *slot = None;
            }
        }
    }
    done
}

/// Whether stiffness has kept a run from getting as far as its verdict needs.
fn is_held_back(fate: &Fate, classifier: &Classifier, rates: &mut Equations) -> bool {
    let is_undecided = fate.behavior == Behavior::Undecided;
    let is_open = is_undecided || fate.rhythm() == Some(Rhythm::Drifting);
    (is_undecided && classifier.turns() < FEWEST_PEAKS) || (is_open && classifier.stiffness(rates) > STIFF)
}

fn load<'a>(
    plan: &'a Plan,
    solver: &mut LaneSolver,
    lane: usize,
    setup: &Setup,
    rates: &mut Equations,
) -> ControlFlow<Finding, Classifier<'a>> {
    let start = plan.start_of(setup);
    let classifier = Classifier::new(plan, setup, &start.solved);
    if let Some(fate) = classifier.at_start(rates, setup.start()) {
        return ControlFlow::Break(Finding::Fate(fate));
    } else if !plan.suits_lanes {
        return ControlFlow::Break(follow_alone(plan, setup, rates, setup.from));
    }
    let is_forced = plan.rules.forced_until.is_some();
    let run = LaneRun {
        time: setup.from,
        stop: if is_forced { setup.from + MOST_SPANS * (setup.to - setup.from) } else { ENDLESS },
        state: &start.solved,
        parameters: setup.parameters(),
        tolerance: plan.rules.tolerance,
        floors: &floors(plan, setup),
        budget: 3 * plan.patience,
    };
    solver.load(lane, &run);
    ControlFlow::Continue(classifier)
}

/// As [`LaneRun`] takes them.
pub fn floors(plan: &Plan, setup: &Setup) -> Vec<Option<f64>> {
    let floor = |(state, size): (usize, f64)| {
        let share = if plan.rules.never_negative[state] { FLOOR_IF_POSITIVE } else { FLOOR_IF_SIGNED };
        (plan.rules.coordinates[state] != Coordinate::Log).then_some(share * size)
    };
    typical_sizes(setup.start()).into_iter().enumerate().map(floor).collect()
}
