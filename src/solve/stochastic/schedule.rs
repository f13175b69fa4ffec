//! Shares runs among threads, and hands them over in order.
//!
//! Work goes in short slices, between which every worker keeps its unfinished paths. Only an unbroken stretch of runs
//! is handed over, so that a partial result does not favour the short runs, and none depends on the threads.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::lanes::{LaneSimulator, Left};
use super::network::Network;
use super::path::SamplePath;
use super::simulator::Simulator;
use super::sum_tree::SumTree;
use crate::model::eval::LANES;

const FIRST_SLICE: Duration = Duration::from_millis(8);
const SLICE: Duration = Duration::from_millis(30);
/// How many values may wait to be handed over.
const WAITING_VALUES: usize = 3_000_000;
/// With fewer paths than this, taking them one by one is faster than in lanes.
const FEWEST_IN_LANES: usize = 3;

/// Gives `receive` the paths of `runs` in order, until one stops early, `receive` breaks or `cancel` is set.
pub fn in_order(
    network: &Network,
    runs: Range<u64>,
    cancel: &AtomicBool,
    receive: &mut dyn FnMut(Vec<SamplePath>) -> ControlFlow<()>,
) {
    let ahead = (WAITING_VALUES / network.cells().max(1)).clamp(LANES, 8192) as u64;
    let at_once = ahead.min(runs.end.saturating_sub(runs.start)) as usize;
    let threads = rayon::current_num_threads().min(at_once);
    let mut workers: Vec<Worker> = (0..threads).map(|_| Worker::new(network, at_once.div_ceil(threads))).collect();
    let next = AtomicU64::new(runs.start);
    let end = AtomicU64::new(runs.end);
    let mut first = runs.start;
    let mut length = FIRST_SLICE;
    let mut waiting: VecDeque<Option<SamplePath>> = VecDeque::new();
    while first < end.load(Relaxed) && !cancel.load(Relaxed) {
        let horizon = first.saturating_add(ahead);
        let deadline = Instant::now() + length;
        let slice = Slice { next: &next, end: &end, horizon, deadline, cancel };
        workers.par_iter_mut().for_each(|worker| worker.work(&slice));
        for path in workers.iter_mut().flat_map(|worker| worker.finished.drain(..)) {
            let place = (path.run - first) as usize;
            waiting.resize_with(waiting.len().max(place + 1), || None);
            waiting[place] = Some(path);
        }
        let ready = waiting.iter().take((end.load(Relaxed) - first) as usize).take_while(|path| path.is_some()).count();
        if ready > 0 {
            first += ready as u64;
            length = SLICE;
            if receive(waiting.drain(..ready).flatten().collect()).is_break() {
                return;
            }
        }
    }
}

/// What the workers share during one slice.
struct Slice<'a> {
    next: &'a AtomicU64,
    /// Past the last run that counts. A run that stops early lowers it.
    end: &'a AtomicU64,
    /// Past the last run that may start in this slice.
    horizon: u64,
    deadline: Instant,
    cancel: &'a AtomicBool,
}

impl Slice<'_> {
    fn claim(&self) -> Option<u64> {
        let limit = self.horizon.min(self.end.load(Relaxed));
        self.next.fetch_update(Relaxed, Relaxed, |run| (run < limit).then(|| run + 1)).ok()
    }

    /// Whether more runs can start once the finished ones are handed over.
    fn is_held_up(&self) -> bool {
        (self.horizon..self.end.load(Relaxed)).contains(&self.next.load(Relaxed))
    }
}

struct Worker<'a> {
    network: &'a Network<'a>,
    simulator: Simulator<'a>,
    lanes: LaneSimulator<'a>,
    /// How many lanes it fills.
    width: usize,
    /// Paths that left their lanes unfinished.
    queue: VecDeque<SamplePath>,
    finished: Vec<SamplePath>,
}

impl<'a> Worker<'a> {
    fn new(network: &'a Network<'a>, share: usize) -> Self {
        let suits_lanes = !network.propensities.depends_on_time && !SumTree::suits(&network.propensities);
        let width = if suits_lanes && share >= FEWEST_IN_LANES { share.min(LANES) } else { 0 };
        let simulator = Simulator::new(network);
        let lanes = LaneSimulator::new(network);
        Self { network, simulator, lanes, width, queue: VecDeque::new(), finished: Vec::new() }
    }

    fn work(&mut self, slice: &Slice) {
        while self.advance(slice) && !slice.cancel.load(Relaxed) && Instant::now() < slice.deadline {
            if !self.finished.is_empty() && slice.is_held_up() {
                break;
            }
        }
    }

    /// Does a burst of work, unless there is none.
    fn advance(&mut self, slice: &Slice) -> bool {
        if self.simulator.is_busy() {
            if let Some(path) = self.simulator.advance(self.simulator.run() >= slice.end.load(Relaxed)) {
                if path.stopped.is_some() {
                    slice.end.fetch_min(path.run + 1, Relaxed);
                }
                self.finished.push(path);
            }
            return true;
        }
        if let Some(path) = self.queue.pop_front() {
            self.simulator.take(path);
            return true;
        }
        let start = || slice.claim().map(|run| SamplePath::new(self.network, run));
        std::iter::from_fn(start).take(self.width - self.lanes.busy()).for_each(|path| self.lanes.take(path));
        if self.lanes.busy() >= FEWEST_IN_LANES {
            self.lanes.advance(&mut |left| match left {
                Left::Finished(path) => self.finished.push(path),
                Left::Unfinished(path) => self.queue.push_back(path),
            });
            return true;
        }
        self.lanes.release_first().or_else(start).map(|path| self.simulator.take(path)).is_some()
    }
}
