//! The line between a running fit and its caller: reports go out, and a cancel comes in.
//!
//! Descents leave their news here. A thread of its own sends it on at a steady rate, so no long stage is silent, and
//! nothing that the search decides depends on a clock. The history is written by the search alone, between rounds.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::problem::Problem;
use super::{Progress, Stage, Values};
use crate::model::Setup;

const TICK: Duration = Duration::from_millis(50);
const MOST_LIVE: usize = 8;

pub struct Monitor<'a> {
    pub cancel: &'a AtomicBool,
    began: Instant,
    evaluations: AtomicUsize,
    ticks: AtomicUsize,
    /// The bits of the best loss, which spare most descents the lock.
    best_loss: AtomicU64,
    news: Mutex<News>,
}

#[derive(Default)]
struct News {
    latest: Progress,
    live: BTreeMap<usize, Values>,
    history: Vec<Progress>,
}

/// How far a search had come at an iterate.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub evaluations: usize,
    pub starts: usize,
    pub agreed: usize,
}

impl<'a> Monitor<'a> {
    /// One that nobody listens to.
    pub fn new(cancel: &'a AtomicBool) -> Self {
        Self {
            cancel,
            began: Instant::now(),
            evaluations: AtomicUsize::new(0),
            ticks: AtomicUsize::new(1),
            best_loss: AtomicU64::new(f64::INFINITY.to_bits()),
            news: Mutex::default(),
        }
    }

    /// Does `work`, and reports before it, at each tick, and after it. The first report has the values of `setup`.
    pub fn watch<T>(&self, setup: &Setup, listener: &mut (dyn FnMut(Progress) + Send), work: impl FnOnce() -> T) -> T {
        self.news().latest = Progress { loss: f64::INFINITY, best_loss: f64::INFINITY, ..of_setup(setup) };
        listener(self.report());
        let (alive, ended) = channel::<()>();
        let outcome = std::thread::scope(|scope| {
            let listener = &mut *listener;
            // Without a thread to spare, the fit still runs, and reports only at its ends.
            _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    listener(self.report());
                }
            });
            let _alive = alive;
            work()
        });
        self.news().live.clear();
        listener(self.report());
        outcome
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn report(&self) -> Progress {
        let news = self.news();
        Progress {
            iteration: self.ticks.fetch_add(1, Relaxed) - 1,
            live: news.live.values().take(MOST_LIVE).cloned().collect(),
            evaluations: self.evaluations.load(Relaxed),
            elapsed: self.elapsed(),
            ..news.latest.clone()
        }
    }

    #[inline(always)]
    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Relaxed)
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    pub fn count_evaluation(&self) {
        self.evaluations.fetch_add(1, Relaxed);
    }

    pub fn announce(&self, stage: Stage) {
        self.news().latest.stage = stage;
    }

    /// Takes `values` as the best so far, if they are.
    pub fn offer(&self, problem: &Problem, values: &[f64], loss: f64) {
        let is_better = || loss < f64::from_bits(self.best_loss.load(Relaxed));
        if is_better() {
            let best = iterate(problem, values, loss);
            let mut news = self.news();
            if is_better() {
                self.best_loss.store(loss.to_bits(), Relaxed);
                news.show(best);
            }
        }
    }

    /// Losses from here on do not compare with the earlier ones.
    pub fn forget_best(&self) {
        self.best_loss.store(f64::INFINITY.to_bits(), Relaxed);
    }

    /// Whether a report has gone out since `last`, which is brought up to date.
    pub fn is_new_tick(&self, last: &mut usize) -> bool {
        let now = self.ticks.load(Relaxed);
        std::mem::replace(last, now) != now
    }

    pub fn show_start(&self, number: usize, stage: Stage, problem: &Problem, values: &[f64]) {
        let Progress { parameters, start, .. } = of_setup(&problem.setup_at(&problem.blocks[0], values));
        let mut news = self.news();
        news.live.insert(number, Values { parameters, start });
        if news.latest.stage < Stage::Searching && news.live.keys().next() == Some(&number) {
            news.latest.stage = stage;
        }
    }

    pub fn end_start(&self, number: usize) {
        let mut news = self.news();
        news.live.remove(&number);
        news.latest.starts_done += 1;
    }

    pub fn end_round(&self, agreed: usize) {
        let mut news = self.news();
        news.latest.agreed = agreed;
        news.latest.stage = Stage::Searching;
    }

    pub fn begin_experiments(&self, count: usize) {
        let latest = &mut self.news().latest;
        latest.stage = Stage::EachExperiment;
        latest.experiments = count;
        latest.experiments_done = 0;
    }

    /// Counts an experiment as done, and shows its `result` if that stands by itself.
    pub fn end_experiment(&self, result: Option<Progress>) {
        let mut news = self.news();
        news.latest.experiments_done += 1;
        if let Some(result) = result {
            news.latest.starts_done += result.starts_done;
            news.latest.agreed += result.agreed;
            news.show(result);
        }
    }

    /// Adds an iterate to the history.
    pub fn record(&self, stage: Stage, problem: &Problem, values: &[f64], loss: f64, tally: Tally) {
        let mut news = self.news();
        let step = Progress {
            stage,
            iteration: news.history.len(),
            best_loss: news.history.last().map_or(loss, |last| last.best_loss.min(loss)),
            evaluations: tally.evaluations.max(news.history.last().map_or(0, |last| last.evaluations)),
            starts_done: tally.starts,
            agreed: tally.agreed,
            elapsed: self.elapsed(),
            ..iterate(problem, values, loss)
        };
        news.history.push(step);
    }

    pub fn recorded(&self) -> usize {
        self.news().history.len()
    }

    pub fn take_history(&self) -> Vec<Progress> {
        std::mem::take(&mut self.news().history)
    }
}

impl News {
    fn show(&mut self, Progress { loss, parameters, start, from, experiment, assignment, .. }: Progress) {
        let counts = std::mem::take(&mut self.latest);
        self.latest = Progress { loss, best_loss: loss, parameters, start, from, experiment, assignment, ..counts };
    }
}

pub fn of_setup(setup: &Setup) -> Progress {
    let parameters = setup.parameters().to_vec();
    Progress { parameters, start: setup.start().to_vec(), from: setup.from, ..Progress::default() }
}

/// The first block at `values`.
fn iterate(problem: &Problem, values: &[f64], loss: f64) -> Progress {
    let block = &problem.blocks[0];
    let index = block.experiment.index;
    let own = problem.design.request.observations.series.iter().filter(|series| series.experiment == index);
    Progress {
        loss,
        best_loss: loss,
        experiment: index,
        assignment: own.map(|series| problem.observable_of(block, series)).collect(),
        ..of_setup(&problem.setup_at(block, values))
    }
}
