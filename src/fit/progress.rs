//! Reports from a running fit.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::problem::Problem;

/// One iterate of the start that leads.
#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    pub stage: Stage,
    /// The number of reports before this one.
    pub iteration: usize,
    /// This iterate's sum of squares. It is infinite where the model cannot be solved.
    pub loss: f64,
    pub best_loss: f64,
    pub parameters: Vec<f64>,
    /// The state at the first time in the data.
    pub start: Vec<f64>,
    /// The state of each series.
    pub assignment: Vec<usize>,
    pub starts_done: usize,
    pub elapsed: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    OwnValues,
    /// The curve is pulled to the data at each observation, ever more weakly.
    Following,
    /// Only the early data count, and then ever more.
    Widening,
    Descending,
    /// Further starts have found nothing better.
    Searching,
    Polishing,
    Profiling,
    BackTesting,
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::OwnValues => "the given values",
            Self::Following => "following the data",
            Self::Widening => "widening the window",
            Self::Descending => "descending",
            Self::Searching => "trying other starts",
            Self::Polishing => "polishing",
            Self::Profiling => "tracing profiles",
            Self::BackTesting => "back-testing",
        })
    }
}

/// The line to the caller: reports go out, and a cancel comes in.
pub(super) struct Reporter<'a> {
    pub cancel: &'a AtomicBool,
    pub starts_done: usize,
    listener: &'a mut dyn FnMut(Progress),
    began: Instant,
    count: usize,
    best: Option<Progress>,
}

impl<'a> Reporter<'a> {
    pub fn new(cancel: &'a AtomicBool, listener: &'a mut dyn FnMut(Progress)) -> Self {
        Self { cancel, starts_done: 0, listener, began: Instant::now(), count: 0, best: None }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    pub fn best_loss(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.loss)
    }

    pub fn report(&mut self, stage: Stage, problem: &Problem, values: &[f64], loss: f64) {
        let setup = problem.setup_at(values);
        let progress = Progress {
            stage,
            iteration: self.count,
            loss,
            best_loss: self.best_loss().min(loss),
            parameters: setup.parameters().to_vec(),
            start: setup.start().to_vec(),
            assignment: problem.assignment.clone(),
            starts_done: self.starts_done,
            elapsed: self.elapsed(),
        };
        if loss <= self.best_loss() {
            self.best = Some(progress.clone());
        }
        self.send(progress);
    }

    /// Reports the best iterate again, under a new stage.
    pub fn announce(&mut self, stage: Stage) {
        if let Some(best) = self.best.clone() {
            let (iteration, starts_done, elapsed) = (self.count, self.starts_done, self.elapsed());
            self.send(Progress { stage, iteration, starts_done, elapsed, ..best });
        }
    }

    fn send(&mut self, progress: Progress) {
        self.count += 1;
        (self.listener)(progress);
    }
}
