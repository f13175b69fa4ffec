//! Bounds on the total propensity over a window of time, for propensities that depend on it.
//!
//! Interval arithmetic makes each bound certain, so no pulse is missed however short it is. A window is halved until
//! few proposals in it are in vain, and doubled after it is passed. Where it costs little, the bound also covers nearby
//! counts, so that it outlasts many events.

use super::network::Network;
use super::path::SamplePath;
use crate::model::eval::{Interval, Number, Registers};

const NONE_YET: Window = Window { end: f64::NEG_INFINITY, bound: 0.0 };
/// The share by which a count may move under one bound.
const LEEWAY: f64 = 1.0 / 16.0;
const MANY_EVENTS: f64 = 16.0;
/// A bound is tight if it is at most this many times the least rate, or wastes at most this many proposals.
const TIGHT_RATIO: f64 = 1.5;
const FEW_MISSES: f64 = 2.0;
/// Into how many windows the span is cut at least, where a propensity may be negative.
const WARY_WINDOWS: f64 = 256.0;

#[derive(Clone, Copy)]
pub struct Window {
    pub end: f64,
    pub bound: f64,
}

pub struct Thinning<'a> {
    network: &'a Network<'a>,
    /// Its states are the counts that the window's bound covers.
    registers: Registers<Interval>,
    window: Window,
    length: f64,
    misses: u64,
}

impl<'a> Thinning<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let registers = network.propensities.whole.registers(network.setup.parameters());
        Self { network, registers, window: NONE_YET, length: 1.0, misses: 0 }
    }

    pub fn restart(&mut self) {
        self.window = NONE_YET;
        self.length = 1.0;
        self.misses = 0;
    }

    /// Counts a step without an event, and gives their number in this run.
    pub fn count_miss(&mut self) -> u64 {
        self.misses += 1;
        self.misses
    }

    /// A window that holds where `path` stands, unless a propensity has no bound there.
    #[inline(always)]
    pub fn window(&mut self, path: &SamplePath) -> Option<Window> {
        let mut covered = self.registers.states_mut().iter().zip(&path.state);
        if path.time >= self.window.end || !covered.all(|(range, count)| range.contains(*count)) {
            self.renew(path)?;
        }
        Some(self.window)
    }

    /// The reaction that left the last window without a bound.
    pub fn unbounded(&self) -> Option<usize> {
        let high = |index: usize| self.network.propensities.whole.output(&self.registers, index).high;
        (0..self.network.reactions.len()).find(|index| high(*index) == f64::INFINITY)
    }

    fn renew(&mut self, path: &SamplePath) -> Option<()> {
        if path.time >= self.window.end {
            self.length = (self.length * 2.0).min(f64::MAX);
        }
        let has_leeway = path.state.iter().any(|count| count * LEEWAY >= 1.0);
        // Where a propensity may be negative, windows stay short, since their ends are where that shows.
        let wary_length = (self.network.setup.to - self.network.setup.from) / WARY_WINDOWS;
        loop {
            let end = (path.time + self.length).max(path.time.next_up());
            let is_shortest = end == path.time.next_up();
            for leeway in [LEEWAY, 0.0].into_iter().skip(usize::from(!has_leeway)) {
                let (total, is_doubtful) = self.bounds(path, end, leeway);
                let is_tight = total.high <= TIGHT_RATIO * total.low || total.width() * self.length <= FEW_MISSES;
                let is_good = is_tight && (!is_doubtful || self.length <= wary_length);
                if total.high < f64::INFINITY && (is_good || is_shortest && leeway == 0.0) {
                    self.window = Window { end, bound: total.high };
                    return Some(());
                }
                // A shorter window that outlasts its events is better than one to be renewed after each.
                if total.low * self.length > MANY_EVENTS && !is_shortest {
                    break;
                }
            }
            if is_shortest {
                return None;
            }
            self.length /= 2.0;
        }
    }

    /// Bounds on the sum of what is positive, and whether any propensity may be negative or is undefined.
    fn bounds(&mut self, path: &SamplePath, end: f64, leeway: f64) -> (Interval, bool) {
        for (range, count) in self.registers.states_mut().iter_mut().zip(&path.state) {
            let reach = (count * leeway).floor();
            *range = Interval::new(count - reach, count + reach);
        }
        *self.registers.time_mut() = Interval::new(path.time, end);
        self.network.propensities.whole.run(&mut self.registers);
        let mut total = Interval::splat(0.0);
        let mut is_doubtful = false;
        for index in 0..self.network.reactions.len() {
            let range = self.network.propensities.whole.output(&self.registers, index);
            is_doubtful |= range.low < 0.0 || range.is_empty();
            total = total + Interval::new(range.low.max(0.0), range.high.max(0.0));
        }
        // The absolute value turns −0 into 0, whose wait is endless and not negative.
        (Interval::new(total.low, total.high.abs()), is_doubtful)
    }
}
