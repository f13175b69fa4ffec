//! An adaptive run by DOP853 or BDF, as a chain of segments.
//!
//! A segment ends at a switch in time, where the state crosses a threshold, where the run turns stiff, or where a
//! tolerance or a coordinate changes. Each counts time from its own start, so calendar years cost no precision.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::backend::{RawStep, Segment, SegmentEnd, solve_segment};
use super::flow::Flow;
use super::sliding::{SlidingMode, absorb_at_zero};
use super::steps::{Accepted, Standstill, crossing};
use super::tolerance::Tolerances;
use super::{
    Cause, Coordinate, Failure, Method, Observer, Options, Outcome, Position, Problem, Span, SumFinder, Switches,
};
use super::{choose_coordinates, coupled_stages, stays_non_negative};

/// Beyond this a state counts as unbounded.
const HUGE: f64 = 1e300;
const LN_HUGE: f64 = 690.775_527_898_213_7;
/// Segments in a row that may gain next to no time.
const MOST_STALLS: usize = 3;
const MOST_FLIPS: usize = 200;
/// The share of the whole span that counts as next to no time.
const NO_TIME: f64 = 1e-9;
/// Instructions of the rates' tape that a run may spend, which is a few seconds, and the bounds on that in steps.
const WORK_BUDGET: usize = 200_000_000;
const FEWEST_STEPS: usize = 20_000;
const MOST_STEPS: usize = 5_000_000;
/// Steps between two looks at the progress, and the share of the time so far that they must gain.
const CHECKPOINT_STEPS: usize = 10_000;
const LEAST_PROGRESS: f64 = 1e-6;

/// `given` is the problem's start, with the states that are to be solved as logarithms in any case.
pub fn integrate(
    problem: Problem,
    given: Option<&Position>,
    options: &Options,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Outcome {
    let Problem { system, parameters, start, .. } = problem;
    let Position { mut coordinates, mut solved } = Position::of(start, choose_coordinates(system, parameters, start));
    let mut never_negative = vec![false; start.len()];
    let mut stages = Vec::new();
    if coordinates.contains(&Coordinate::Plain) && !problem.backward {
        never_negative = stays_non_negative(system, parameters, start);
        let is_stage = coupled_stages(system, parameters, start, &never_negative);
        stages.extend((0..start.len()).filter(|state| is_stage[*state]));
    }
    if let Some(given) = given {
        for state in (0..start.len()).filter(|state| given.coordinates[*state] == Coordinate::Log) {
            coordinates[state] = Coordinate::Log;
            solved[state] = given.solved[state];
        }
    }
    let sums =
        if start.len() > 1 { SumFinder::new(system).repelling(parameters, problem.from, start) } else { Vec::new() };
    let flow = Rc::new(Flow::new(problem, coordinates, sums));
    let usual_budget = (WORK_BUDGET / (flow.cost() + 4 * solved.len())).clamp(FEWEST_STEPS, MOST_STEPS);
    let stiff = options.method == Method::Stiff;
    let mut run = Integration {
        tolerances: Tolerances::new(problem, options, &flow, &solved, &never_negative),
        budget: options.max_steps.unwrap_or(usual_budget),
        outcome: Outcome { stiff_from: stiff.then_some(problem.from), ..Outcome::default() },
        may_turn_stiff: options.method == Method::Auto,
        time: problem.from,
        checkpoint: problem.from,
        last_step: None,
        stalls: 0,
        flips: 0,
        sinking: Vec::new(),
        stop_short: None,
        stages,
        flow,
        problem,
        solved,
        cancel,
        observer,
    };
    if let ControlFlow::Break(Ending::Failed { cause, state }) = run.all_segments() {
        let state = system.states[state.unwrap_or_else(|| run.fastest().0)].clone();
        run.outcome.failure = Some(Failure { time: run.time, state, cause });
    }
    run.outcome
}

enum Ending {
    ByObserver,
    /// With the state at fault, if it is known.
    Failed {
        cause: Cause,
        state: Option<usize>,
    },
}

fn fail(cause: Cause, state: Option<usize>) -> ControlFlow<Ending> {
    ControlFlow::Break(Ending::Failed { cause, state })
}

struct Integration<'a> {
    problem: Problem<'a>,
    flow: Rc<Flow<'a>>,
    /// The coupled stages that may go over to logarithms, and back.
    stages: Vec<usize>,
    /// Those of them that fell deep in the last step.
    sinking: Vec<usize>,
    /// Where the next segment must end, after a step that was thrown away.
    stop_short: Option<f64>,
    cancel: &'a AtomicBool,
    observer: &'a mut dyn Observer,
    tolerances: Tolerances,
    budget: usize,
    may_turn_stiff: bool,
    time: f64,
    /// The time at the last look at the progress.
    checkpoint: f64,
    solved: Vec<f64>,
    last_step: Option<f64>,
    stalls: usize,
    flips: usize,
    outcome: Outcome,
}

impl Integration<'_> {
    fn all_segments(&mut self) -> ControlFlow<Ending> {
        let mut switches = Switches::new(self.problem.system, self.problem.parameters);
        while self.time < self.problem.to {
            let switch = switches.as_mut().and_then(|switches| switches.next(self.time, self.problem.to));
            let (end, resume) = switch.unwrap_or((self.problem.to, self.problem.to));
            while self.time < end {
                let stop = self.stop_short.take().map_or(end, |stop| stop.min(end));
                self.segment(stop)?;
            }
            if resume > end {
                self.time = resume;
                self.spend_step()?;
                let step = Standstill { span: Span { from: end, to: resume }, flow: &self.flow, solved: &self.solved };
                self.observer.observe(&step).map_break(|()| Ending::ByObserver)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn spend_step(&mut self) -> ControlFlow<Ending> {
        self.outcome.steps += 1;
        if self.cancel.load(Ordering::Relaxed) {
            return fail(Cause::Cancelled, None);
        }
        if self.outcome.steps >= self.budget {
            return fail(Cause::Budget(self.budget), None);
        }
        // A run that hops to and fro over a pole takes endless tiny steps, none of them too small for the solver.
        if self.outcome.steps.is_multiple_of(CHECKPOINT_STEPS) {
            let before = std::mem::replace(&mut self.checkpoint, self.time);
            if self.time - before < LEAST_PROGRESS * (self.time - self.problem.from) {
                return fail(if self.flow.has_thresholds() { Cause::Chatter } else { Cause::Singular }, None);
            }
        }
        ControlFlow::Continue(())
    }

    /// The state that changes fastest for its size, and that relative rate.
    fn fastest(&self) -> (usize, f64) {
        let mut rates = vec![0.0; self.solved.len()];
        self.flow.rates(self.time - self.flow.segment.get().from, &self.solved, &mut rates);
        let relative =
            rates.iter().enumerate().map(|(state, rate)| rate / self.tolerances.size(state, self.solved[state]));
        relative.enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap_or((0, 0.0))
    }

    fn segment(&mut self, end: f64) -> ControlFlow<Ending> {
        self.take_logarithms();
        let flow = &*Rc::clone(&self.flow);
        let origin = self.time;
        flow.segment.set(Span { from: origin, to: end });
        self.settle();
        let start = self.solved.clone();
        flow.undefined.set(None);
        let (state, speed) = self.fastest();
        if !speed.is_finite() {
            if self.give_up_logarithms() {
                return ControlFlow::Continue(());
            }
            return fail(
                if speed.is_nan() { Cause::Undefined } else { self.cause_of_stall(state, speed) },
                Some(state),
            );
        }
        let stiff = self.outcome.stiff_from.is_some();
        let (rtol, atol) = self.tolerances.for_segment(&start);
        let natural = (end - origin).min(1.0 / speed.abs()) * if stiff { 1e-6 } else { 1e-2 };
        let first_step = self.last_step.filter(|_| !stiff).unwrap_or(natural);
        let segment = Segment { start: &start, length: end - origin, first_step, stiff, rtol, atol };
        let sides = flow.sides(0.0, &start);
        let mut ending = ControlFlow::Continue(());
        let mut flipped = false;
        let segment_end = solve_segment(flow, segment, self.wanted(origin), |raw| {
            if self.overshoots(raw) {
                self.stop_short = Some(self.time + (raw.to - raw.from) / 2.0).filter(|stop| *stop > self.time);
                if self.stop_short.is_some() {
                    return ControlFlow::Break(());
                }
            }
            let crossing = flow.has_thresholds().then(|| crossing(flow, raw, &sides)).flatten();
            flipped = crossing.is_some();
            ending = self.accept(raw, crossing);
            if ending.is_break()
                || flipped
                || !self.sinking.is_empty()
                || self.hovers(raw.to)
                || self.tolerances.want_change(&self.solved)
                || self.turn_stiff_if_slow()
            {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(self.wanted(origin))
        });
        ending?;
        let got_on = self.time - origin > NO_TIME * (self.problem.to - self.problem.from);
        self.flips = if got_on { 0 } else { self.flips + usize::from(flipped) };
        match segment_end {
            _ if self.flips > MOST_FLIPS => return fail(Cause::Chatter, None),
            SegmentEnd::Reached | SegmentEnd::Interrupted => {}
            SegmentEnd::ProbablyStiff if self.may_turn_stiff => self.outcome.stiff_from = Some(self.time),
            SegmentEnd::ProbablyStiff if self.projected_steps() > 2.0 * self.budget as f64 => {
                return fail(Cause::Stiff, None);
            }
            SegmentEnd::ProbablyStiff => {}
            SegmentEnd::Stalled => return self.stalled(got_on),
        }
        ControlFlow::Continue(())
    }

    fn take_logarithms(&mut self) {
        let mut sinking = std::mem::take(&mut self.sinking);
        sinking.retain(|state| self.solved[*state] > 0.0);
        self.change_coordinates(&sinking, Coordinate::Log);
    }

    /// For a stage that is driven below zero after all, or is suddenly fed at a great depth. Says whether there was any.
    fn give_up_logarithms(&mut self) -> bool {
        let is_logarithm = |state: &usize| self.flow.coordinates[*state] == Coordinate::Log;
        let (logged, plain): (Vec<_>, Vec<_>) = self.stages.iter().copied().partition(is_logarithm);
        self.stages = plain;
        self.change_coordinates(&logged, Coordinate::Plain);
        !logged.is_empty()
    }

    fn change_coordinates(&mut self, states: &[usize], coordinate: Coordinate) {
        if states.is_empty() {
            return;
        }
        let mut coordinates = self.flow.coordinates.clone();
        for state in states.iter().copied() {
            self.solved[state] = coordinate.encode(coordinates[state].decode(self.solved[state]));
            coordinates[state] = coordinate;
            self.tolerances.change_coordinate(state, coordinate);
        }
        let segment = self.flow.segment.get();
        self.flow = Rc::new(Flow::new(self.problem, coordinates, self.flow.sums.clone()));
        self.flow.segment.set(segment);
    }

    /// Puts a run that has got stuck exactly where it sticks.
    fn settle(&mut self) {
        self.flow.sliding.set(None);
        if self.flow.has_thresholds() || self.stalls > 0 || self.fastest().1.is_nan() {
            absorb_at_zero(&*self.flow, &mut self.solved, 1e-12 * (self.problem.to - self.problem.from));
        }
        if let Some(mode) = self.sliding_mode_nearby(0.0) {
            self.solved[mode.state] = mode.value;
            self.flow.sliding.set(Some(mode));
        }
    }

    fn sliding_mode_nearby(&self, elapsed: f64) -> Option<SlidingMode> {
        let reach = |state: usize| self.tolerances.blur(state, self.solved[state]);
        self.flow.has_thresholds().then(|| SlidingMode::find(&*self.flow, elapsed, &self.solved, reach)).flatten()
    }

    /// Steps can end just short of a threshold for ever, and never cross it.
    fn hovers(&self, elapsed: f64) -> bool {
        self.outcome.steps.is_multiple_of(16)
            && self.flow.sliding.get().is_none()
            && self.sliding_mode_nearby(elapsed).is_some()
    }

    /// A new segment restores the precision of time, which gets a run over a sudden turn but not over a singularity.
    fn stalled(&mut self, got_on: bool) -> ControlFlow<Ending> {
        self.last_step = None;
        self.stalls = if got_on { 0 } else { self.stalls + 1 };
        if self.stalls < MOST_STALLS || self.give_up_logarithms() || self.tolerances.relax() {
            return ControlFlow::Continue(());
        }
        let undefined = self.flow.undefined.get();
        let (state, speed) = self.fastest();
        match self.cause_of_stall(state, speed) {
            Cause::Singular if undefined.is_some() => fail(Cause::Undefined, undefined),
            Cause::Singular if self.flow.has_thresholds() => fail(Cause::Chatter, Some(state)),
            cause => fail(cause, Some(state)),
        }
    }

    fn cause_of_stall(&self, state: usize, speed: f64) -> Cause {
        let value = self.flow.coordinates[state].decode(self.solved[state]);
        let far = value.abs() > 1e3 * self.tolerances.scale(state).max(self.problem.start[state].abs());
        if far && value * speed > 0.0 { Cause::unbounded(value) } else { Cause::Singular }
    }

    /// Whether a logarithm has leapt out of a trough and past the outbreak that should have stopped it. The rates there
    /// overflow the methods' own tests, which then take the step for good.
    fn overshoots(&self, raw: &RawStep) -> bool {
        /// In e-folds, the rise that is worth a look, and the factor by which no sound step ends faster than it went.
        const LEAP: f64 = 10.0;
        const ABSURD: f64 = 1e6;
        let change = |state: usize| raw.end[state] - self.solved[state];
        let states = 0..self.solved.len();
        if !states.clone().any(|state| self.flow.coordinates[state] == Coordinate::Log && change(state) > LEAP) {
            return false;
        }
        let mut rates = vec![0.0; states.len()];
        self.flow.rates(raw.to, raw.end, &mut rates);
        let is_sound = |state: usize| {
            rates[state].abs() * (raw.to - raw.from)
                <= ABSURD * (change(state).abs() + self.tolerances.size(state, self.solved[state]))
        };
        !states.into_iter().all(is_sound)
    }

    fn projected_steps(&self) -> f64 {
        self.last_step.map_or(0.0, |step| (self.problem.to - self.time) / step)
    }

    /// Mild stiffness escapes the explicit method's own test, and shows only as a crawl.
    fn turn_stiff_if_slow(&mut self) -> bool {
        const TRIAL_STEPS: usize = 15_000;
        let on_trial = self.outcome.steps == TRIAL_STEPS && self.may_turn_stiff && self.outcome.stiff_from.is_none();
        let slow = on_trial && self.projected_steps() > self.budget as f64;
        if slow {
            self.outcome.stiff_from = Some(self.time);
        }
        slow
    }

    fn wanted(&self, origin: f64) -> f64 {
        if self.flow.has_thresholds() { f64::NEG_INFINITY } else { self.observer.wanted() - origin }
    }

    /// Takes a step up to its end, a `crossing` or an overflow, and shows it to the observer.
    fn accept(&mut self, raw: &RawStep, crossing: Option<f64>) -> ControlFlow<Ending> {
        let Span { from: origin, to: end } = self.flow.segment.get();
        let mut until = crossing.unwrap_or(raw.to);
        let mut overflow = None;
        for (state, (before, after)) in self.solved.iter().zip(raw.end).enumerate() {
            let limit = if self.flow.coordinates[state] == Coordinate::Log { LN_HUGE } else { HUGE };
            if !after.is_finite() {
                return fail(if after.is_nan() { Cause::Undefined } else { Cause::unbounded(*after) }, Some(state));
            } else if *after > limit || *after < -HUGE {
                let share = ((limit - before.abs()) / (after.abs() - before.abs())).clamp(0.0, 1.0);
                until = until.min(raw.from + share * (raw.to - raw.from));
                overflow = Some(state);
            }
        }
        let reached = until >= (end - origin) * (1.0 - 4.0 * f64::EPSILON);
        let span = Span { from: self.time, to: if reached { end } else { (origin + until).min(end) } };
        let sinks =
            |state: &usize| raw.end[*state] < self.solved[*state] && self.tolerances.is_deep(*state, raw.end[*state]);
        self.sinking = self.stages.iter().copied().filter(sinks).collect();
        raw.solved_at(until, &mut self.solved);
        self.time = span.to;
        if !reached || self.last_step.is_none() {
            self.last_step = Some(raw.to - raw.from);
        }
        if span.to > span.from {
            self.observer
                .observe(&Accepted { span, origin, raw, flow: &self.flow })
                .map_break(|()| Ending::ByObserver)?;
        }
        if let Some(state) = overflow {
            return fail(Cause::unbounded(raw.end[state]), overflow);
        }
        self.spend_step()
    }
}
