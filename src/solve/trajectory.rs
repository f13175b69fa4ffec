//! A run kept as rows of time and state.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Observer, Options, Outcome, Problem, Span, Step, integrate};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trajectory {
    pub times: Vec<f64>,
    /// One row of states for each time.
    pub values: Vec<f64>,
    pub outcome: Outcome,
}

impl Trajectory {
    pub fn width(&self) -> usize {
        self.values.len().checked_div(self.times.len()).unwrap_or(0)
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = (f64, &[f64])> + ExactSizeIterator + Clone {
        self.times.iter().copied().zip(self.values.chunks_exact(self.width().max(1)))
    }

    /// One state against time.
    pub fn series(&self, state: usize) -> Vec<[f64; 2]> {
        self.rows().map(|(time, row)| [time, row[state]]).collect()
    }

    /// Multiplies each value by log-normal noise, which suits any unit and keeps a count positive.
    pub fn add_noise(&mut self, deviation: f64, seed: u64) {
        let draws = Distribution::<f64>::sample_iter(StandardNormal, Xoshiro256PlusPlus::seed_from_u64(seed));
        self.values.iter_mut().zip(draws).for_each(|(value, draw)| *value *= libm::exp(deviation * draw));
    }
}

/// `count` evenly spaced values, both ends included.
pub fn even_times(from: f64, to: f64, count: usize) -> Vec<f64> {
    let last = count.saturating_sub(1).max(1);
    let at = |index: usize| match index {
        0 => from,
        _ if index == last => to,
        // Weighting the ends gives 2015.6 where adding steps gives 2015.6000000000001.
        _ => ((from * (last - index) as f64 + to * index as f64) / last as f64).max(from).min(to),
    };
    let mut times: Vec<f64> = (0..count).map(at).collect();
    // Where the span is a few units of the last place, rounding can break the order.
    times.sort_by(f64::total_cmp);
    times
}

/// The states at `times`, which rise from `problem.from` to `problem.to` at most. A failed run has fewer rows.
pub fn simulate(problem: Problem, times: &[f64], options: &Options, cancel: &AtomicBool) -> Trajectory {
    record(problem, times, 0, options, cancel)
}

/// A run for drawing: at least `least` even points, and more where the solver's steps are short.
pub fn trace(problem: Problem, least: usize, options: &Options, cancel: &AtomicBool) -> Trajectory {
    const MOST_VALUES: usize = 600_000;
    let times = even_times(problem.from, problem.to, least.max(2));
    record(problem, &times, MOST_VALUES / problem.start.len(), options, cancel)
}

fn record(problem: Problem, times: &[f64], extra_rows: usize, options: &Options, cancel: &AtomicBool) -> Trajectory {
    let at_start = times.iter().take_while(|time| **time <= problem.from).count();
    let values = problem.start.repeat(at_start);
    let width = problem.start.len();
    let trajectory = Trajectory { times: times[..at_start].to_vec(), values, outcome: Outcome::default() };
    let mut recorder = Recorder { trajectory, width, waiting: &times[at_start..], extra_rows, problem };
    if !recorder.waiting.is_empty() {
        recorder.trajectory.outcome = integrate(problem, options, cancel, &mut recorder);
    }
    recorder.trajectory
}

struct Recorder<'a> {
    problem: Problem<'a>,
    trajectory: Trajectory,
    width: usize,
    waiting: &'a [f64],
    /// How many rows may be added between the waiting times, over the whole run.
    extra_rows: usize,
}

impl Recorder<'_> {
    fn keep(&mut self, step: &dyn Step, time: f64) {
        let Trajectory { times, values, .. } = &mut self.trajectory;
        times.push(time);
        values.resize(times.len() * self.width, 0.0);
        step.state_at(time, &mut values[(times.len() - 1) * self.width..]);
    }

    fn keep_waiting(&mut self, step: &dyn Step, until: f64) {
        while let Some((time, rest)) = self.waiting.split_first().filter(|(time, _)| **time <= until) {
            self.keep(step, *time);
            self.waiting = rest;
        }
    }
}

impl Observer for Recorder<'_> {
    fn wanted(&self) -> f64 {
        if self.extra_rows > 0 { f64::NEG_INFINITY } else { self.waiting.first().copied().unwrap_or(f64::INFINITY) }
    }

    fn observe(&mut self, step: &dyn Step) -> ControlFlow<()> {
        const PER_STEP: usize = 3;
        let Span { from, to } = step.span();
        let due = self.waiting.iter().take_while(|time| **time <= to).count();
        // The extra rows are rationed by time, so that a long run's end is drawn as finely as its start.
        let done = (to - self.problem.from) / (self.problem.to - self.problem.from);
        let in_ration = (self.trajectory.times.len() as f64) < self.extra_rows as f64 * (0.1 + 0.9 * done);
        let extra = if due < PER_STEP && in_ration { PER_STEP } else { 0 };
        for part in 1..=extra {
            let time = to - (to - from) * (PER_STEP - part) as f64 / PER_STEP as f64;
            self.keep_waiting(step, time);
            if self.trajectory.times.last().is_some_and(|last| *last < time) {
                self.keep(step, time);
            }
        }
        self.keep_waiting(step, to);
        if self.waiting.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
