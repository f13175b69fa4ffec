//! An adaptive run, as a chain of segments.
//!
//! A segment ends at a switch in time, where the state crosses a threshold, where the run turns stiff, or where a
//! tolerance changes. Each counts time from its own start, so calendar years cost no precision.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::backend::{RawStep, Segment, SegmentEnd, solve_segment};
use super::flow::Flow;
use super::sliding::{SlidingMode, absorb_at_zero};
use super::tolerance::Tolerances;
use super::{Cause, Coordinate, Failure, Method, Observer, Options, Outcome, Problem, Step, Switches};

/// Beyond this a state counts as unbounded.
const HUGE: f64 = 1e300;
const LN_HUGE: f64 = 690.775_527_898_213_7;
/// Segments in a row that may gain next to no time.
const MOST_STALLS: usize = 3;
const MOST_FLIPS: usize = 200;

pub fn integrate(problem: Problem, options: &Options, cancel: &AtomicBool, observer: &mut dyn Observer) -> Outcome {
    let flow = Flow::new(problem);
    let solved: Vec<f64> =
        flow.coordinates.iter().zip(problem.start).map(|(kind, value)| kind.encode(*value)).collect();
    let stiff = options.method == Method::Stiff;
    let mut run = Integration {
        tolerances: Tolerances::new(problem, options, &flow, &solved),
        budget: options.max_steps.unwrap_or((200_000_000 / (flow.cost() + 4 * solved.len())).clamp(20_000, 5_000_000)),
        outcome: Outcome { stiff_from: stiff.then_some(problem.from), ..Outcome::default() },
        may_turn_stiff: options.method == Method::Auto,
        time: problem.from,
        checkpoint: problem.from,
        last_step: None,
        stalls: 0,
        flips: 0,
        flow: &flow,
        problem,
        solved,
        cancel,
        observer,
    };
    if let ControlFlow::Break(Some((cause, state))) = run.all_segments() {
        let state = problem.system.states[state.unwrap_or_else(|| run.fastest().0)].clone();
        run.outcome.failure = Some(Failure { time: run.time, state, cause });
    }
    run.outcome
}

/// A run's end: by its observer's wish, or for a cause and perhaps a known state.
type Ending = ControlFlow<Option<(Cause, Option<usize>)>>;

fn fail(cause: Cause, state: Option<usize>) -> Ending {
    ControlFlow::Break(Some((cause, state)))
}

struct Integration<'a> {
    problem: Problem<'a>,
    flow: &'a Flow<'a>,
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
    fn all_segments(&mut self) -> Ending {
        let mut switches = Switches::new(self.problem.system, self.problem.parameters);
        while self.time < self.problem.to {
            let switch = switches.as_mut().and_then(|switches| switches.next(self.time, self.problem.to));
            let (end, resume) = switch.unwrap_or((self.problem.to, self.problem.to));
            while self.time < end {
                self.segment(end)?;
            }
            if resume > end {
                self.time = resume;
                self.spend_step()?;
                let step = Standstill { span: (end, resume), flow: self.flow, solved: &self.solved };
                self.observer.observe(&step).map_break(|()| None)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn spend_step(&mut self) -> Ending {
        self.outcome.steps += 1;
        if self.cancel.load(Ordering::Relaxed) {
            return fail(Cause::Cancelled, None);
        }
        if self.outcome.steps >= self.budget {
            return fail(Cause::Budget(self.budget), None);
        }
        // A run that hops to and fro over a pole takes endless tiny steps, none of them too small for the solver.
        if self.outcome.steps.is_multiple_of(10_000) {
            let before = std::mem::replace(&mut self.checkpoint, self.time);
            if self.time - before < 1e-6 * (self.time - self.problem.from) {
                return fail(if self.flow.has_thresholds() { Cause::Chatter } else { Cause::Singular }, None);
            }
        }
        ControlFlow::Continue(())
    }

    /// The state that changes fastest for its size, and that relative rate.
    fn fastest(&self) -> (usize, f64) {
        let mut rates = vec![0.0; self.solved.len()];
        self.flow.rates(self.time - self.flow.segment.get().0, &self.solved, &mut rates);
        let relative =
            rates.iter().enumerate().map(|(state, rate)| rate / self.tolerances.size(state, self.solved[state]));
        relative.enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap_or((0, 0.0))
    }

    fn segment(&mut self, end: f64) -> Ending {
        let flow = self.flow;
        let origin = self.time;
        flow.segment.set((origin, end));
        self.settle();
        let start = self.solved.clone();
        flow.undefined.set(None);
        let (state, speed) = self.fastest();
        if !speed.is_finite() {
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
            let crossing = flow.has_thresholds().then(|| crossing(flow, raw, &sides)).flatten();
            flipped = crossing.is_some();
            ending = self.accept(raw, crossing, (origin, end));
            if ending.is_break()
                || flipped
                || self.hovers(raw.to)
                || self.tolerances.want_change(&self.solved)
                || self.turn_stiff_if_slow()
            {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(self.wanted(origin))
        });
        ending?;
        let got_on = self.time - origin > 1e-9 * (self.problem.to - self.problem.from);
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

    /// Puts a run that has got stuck exactly where it sticks.
    fn settle(&mut self) {
        self.flow.sliding.set(None);
        if self.flow.has_thresholds() || self.stalls > 0 || self.fastest().1.is_nan() {
            absorb_at_zero(self.flow, &mut self.solved, 1e-12 * (self.problem.to - self.problem.from));
        }
        if let Some(mode) = self.sliding_mode_nearby(0.0) {
            self.solved[mode.state] = mode.value;
            self.flow.sliding.set(Some(mode));
        }
    }

    fn sliding_mode_nearby(&self, elapsed: f64) -> Option<SlidingMode> {
        let reach = |state: usize| self.tolerances.blur(state, self.solved[state]);
        self.flow.has_thresholds().then(|| SlidingMode::find(self.flow, elapsed, &self.solved, reach)).flatten()
    }

    /// Steps can end just short of a threshold for ever, and never cross it.
    fn hovers(&self, elapsed: f64) -> bool {
        self.outcome.steps.is_multiple_of(16)
            && self.flow.sliding.get().is_none()
            && self.sliding_mode_nearby(elapsed).is_some()
    }

    /// A new segment restores the precision of time, which gets a run over a sudden turn but not over a singularity.
    fn stalled(&mut self, got_on: bool) -> Ending {
        self.last_step = None;
        self.stalls = if got_on { 0 } else { self.stalls + 1 };
        if self.stalls < MOST_STALLS || self.tolerances.relax() {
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
    fn accept(&mut self, raw: &RawStep, crossing: Option<f64>, (origin, end): (f64, f64)) -> Ending {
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
        let span = (self.time, if reached { end } else { (origin + until).min(end) });
        raw.solved_at(until, &mut self.solved);
        self.time = span.1;
        if !reached || self.last_step.is_none() {
            self.last_step = Some(raw.to - raw.from);
        }
        if span.1 > span.0 {
            self.observer.observe(&Accepted { span, origin, raw, flow: self.flow }).map_break(|()| None)?;
        }
        if let Some(state) = overflow {
            return fail(Cause::unbounded(raw.end[state]), overflow);
        }
        self.spend_step()
    }
}

/// The first time in the step at which the state is past a threshold.
fn crossing(flow: &Flow, raw: &RawStep, sides: &[u64]) -> Option<f64> {
    const LOOKS: u32 = 8;
    let mut solved = raw.end.to_vec();
    let mut is_past = |elapsed: f64| {
        raw.solved_at(elapsed, &mut solved);
        flow.sides(elapsed, &solved) != sides
    };
    let look = |count: u32| raw.to - (raw.to - raw.from) * f64::from(LOOKS - count) / f64::from(LOOKS);
    let mut low = raw.from;
    let mut high = (1..=LOOKS).map(look).find(|elapsed| is_past(*elapsed))?;
    for _ in 0..48 {
        let middle = low + (high - low) / 2.0;
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    Some(high)
}

struct Accepted<'a> {
    span: (f64, f64),
    origin: f64,
    raw: &'a RawStep<'a>,
    flow: &'a Flow<'a>,
}

impl Step for Accepted<'_> {
    fn span(&self) -> (f64, f64) {
        self.span
    }

    fn state_at(&self, time: f64, state: &mut [f64]) {
        self.raw.solved_at(time - self.origin, state);
        self.flow.decode(state);
    }

    fn is_sliding(&self) -> bool {
        self.flow.sliding.get().is_some()
    }
}

/// The instant across a switch.
struct Standstill<'a> {
    span: (f64, f64),
    flow: &'a Flow<'a>,
    solved: &'a [f64],
}

impl Step for Standstill<'_> {
    fn span(&self) -> (f64, f64) {
        self.span
    }

    fn state_at(&self, _: f64, state: &mut [f64]) {
        state.copy_from_slice(self.solved);
        self.flow.decode(state);
    }
}
