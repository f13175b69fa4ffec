//! Takes in one run's steps, and gives its fate once that is clear.
//!
//! Every few steps it asks whether the run is calm, and then looks for its limit. At the end of each epoch it looks for
//! [`cycles`], among them [`heteroclinic`] ones.

mod cycles;
mod heteroclinic;

use std::sync::atomic::AtomicBool;

use super::epoch::{Epoch, Sample};
use super::limit::{Limit, MINOR, NEUTRAL, Scales, find_limit};
use super::plan::{Plan, Rules};
use super::{Behavior, Fate};
use crate::analysis::numeric::{Equations, eigenvalues, largest};
use crate::model::Setup;
use crate::solve::{Coordinate, Failure};

/// Samples between two looks at whether the run is calm.
const WINDOW: usize = 12;
/// The relative way that a calm state covers in a window.
const CALM: f64 = 0.25;
/// With fewer in its last epoch, a run is not taken to oscillate.
pub const FEWEST_PEAKS: usize = 5;
const FIRST_EPOCH: usize = 8 * WINDOW;
/// The shares of its greatest value at which a plain stage nears the solver's floor: if it is known to stay positive,
/// and if it is not.
const DEEP: f64 = 1e-12;
const DEEP_IF_SIGNED: f64 = 1e-4;
/// How near, relatively, a run must be to its limit on a family, for long steps to end where it would.
const NEAR_LIMIT: f64 = 1e-3;
/// In e-folds below its top, the depth from which a falling state fades at any pace.
const FADED: f64 = 21.0;
/// The share by which the pace of an even decline may change from one window to the next.
const EVEN: f64 = 0.25;
/// The shares of its top below which a state is zero in a run that has stopped, and beside one that is unbounded.
const NEGLIGIBLE: f64 = 1e-9;
const OUTGROWN: f64 = 1e-6;
/// The relative way in an epoch that is no standstill.
const CREEP: f64 = 0.01;
/// By how much shares must exceed 1 to have lost their remainder.
const OVERFULL: f64 = 1e-3;
/// Below this, a value is about to underflow.
const UNDERFLOW: f64 = 1e-250;
/// The share of the greatest eigenvalue below which a neutral one does not turn.
const NO_TURNING: f64 = 1e-4;

pub enum Finding {
    Fate(Fate),
    /// Coupled stages need logarithms.
    TooDeep,
}

struct Track {
    last: Sample,
    /// The greatest logarithm or size so far.
    top: f64,
    travel: f64,
    at_window: f64,
    /// The mean relative rate in the window before.
    pace: f64,
}

pub struct Classifier<'a> {
    rules: &'a Rules,
    cancel: &'a AtomicBool,
    parameters: Vec<f64>,
    tracks: Vec<Track>,
    origin: f64,
    window_from: f64,
    samples: usize,
    next_limit_search: usize,
    next_epoch: usize,
    epoch: Epoch,
    past: Vec<Epoch>,
}

impl<'a> Classifier<'a> {
    pub fn new(plan: &'a Plan, setup: &Setup, solved: &[f64]) -> Self {
        let rules = &plan.rules;
        let time = setup.from;
        let track = |(value, coordinate): (&f64, &Coordinate)| {
            let top = if *coordinate == Coordinate::Log { *value } else { value.abs() };
            Track { last: Sample { value: *value, rate: 0.0 }, top, travel: 0.0, at_window: *value, pace: 0.0 }
        };
        Self {
            rules,
            cancel: plan.cancel,
            parameters: setup.parameters().to_vec(),
            tracks: solved.iter().zip(&rules.coordinates).map(track).collect(),
            origin: time,
            window_from: time,
            samples: 0,
            next_limit_search: 0,
            next_epoch: FIRST_EPOCH,
            epoch: Epoch::starting(time, solved.iter().copied()),
            past: Vec::new(),
        }
    }

    pub fn samples(&self) -> usize {
        self.samples
    }

    pub fn time(&self) -> f64 {
        self.epoch.to
    }

    /// Whether a state has turned, if these are the next rates.
    pub fn turns_before(&self, rates: &[f64]) -> bool {
        self.tracks.iter().zip(rates).any(|(track, rate)| track.last.rate * rate < 0.0)
    }

    /// Takes in the end of a step. Says whether [`Classifier::review`] is due.
    #[inline]
    pub fn observe(&mut self, time: f64, sample: impl Fn(usize) -> Sample) -> bool {
        for (state, (track, record)) in self.tracks.iter_mut().zip(&mut self.epoch.records).enumerate() {
            let now = sample(state);
            record.extend((self.epoch.to, time), track.last, now);
            track.travel += (now.value - track.last.value).abs();
            track.last = now;
        }
        self.epoch.to = time;
        self.samples += 1;
        self.samples.is_multiple_of(WINDOW)
    }

    /// A run that starts at rest stays there, however unstable the place.
    pub fn at_start(&self, rates: &mut Equations, start: &[f64]) -> Option<Fate> {
        rates.set_parameters(&self.parameters);
        (self.rules.forced_until.is_none() && rates.misfit(start) <= 1e-15).then(|| self.steady(start.to_vec()))
    }

    pub fn review(&mut self, rates: &mut Equations) -> Option<Finding> {
        let is_too_deep = self.rules.watched.iter().any(|state| self.has_sunk(*state));
        let calm = self.close_window();
        self.decide(rates, calm).map(Finding::Fate).or(is_too_deep.then_some(Finding::TooDeep))
    }

    /// Whether a state that was never negative has stayed very small all through the window.
    fn has_sunk(&self, state: usize) -> bool {
        let Track { last, top, travel, .. } = self.tracks[state];
        if self.rules.never_negative[state] {
            return last.value < DEEP * top;
        }
        let depth = DEEP_IF_SIGNED * top;
        let was_negative = |epoch: &Epoch| epoch.records[state].low < -depth;
        last.value.abs() + travel < depth && !self.past.iter().chain([&self.epoch]).any(was_negative)
    }

    fn decide(&mut self, rates: &mut Equations, calm: bool) -> Option<Fate> {
        if let Some(fate) = self.by_unresolved_trough() {
            return Some(fate);
        }
        if self.rules.has_remainder && self.is_overfull(&self.state()) {
            return Some(self.undecided());
        }
        if let Some(state) = (0..self.tracks.len()).find(|state| self.value(*state).abs() > self.rules.huge) {
            return self.by_bottomless_trough().or_else(|| Some(self.unbounded(state, self.value(state) > 0.0)));
        }
        if calm && self.samples >= self.next_limit_search && self.rules.forced_until.is_none() {
            let is_sure =
                |fate: &Fate| !(self.rules.has_thresholds && matches!(fate.behavior, Behavior::Unbounded { .. }));
            if let Some(fate) = self.by_limit(rates, self.rules.exact_limit).filter(is_sure) {
                return Some(fate);
            }
            self.next_limit_search = self.samples + self.samples / 2;
        }
        let long =
            self.rules.forced_until.is_some() && self.time() - self.origin > 4.0 * (self.epoch.from - self.origin);
        if self.samples < self.next_epoch && !long {
            return None;
        }
        self.close_epoch();
        self.by_epochs(rates).filter(|_| self.rules.forced_until.is_none_or(|until| self.time() >= until))
    }

    fn is_overfull(&self, state: &[f64]) -> bool {
        self.rules.has_remainder && state.iter().sum::<f64>() > 1.0 + OVERFULL
    }

    fn is_log(&self, state: usize) -> bool {
        self.rules.coordinates[state] == Coordinate::Log
    }

    fn decode(&self, state: usize, solved: f64) -> f64 {
        self.rules.coordinates[state].decode(solved)
    }

    fn value(&self, state: usize) -> f64 {
        self.decode(state, self.tracks[state].last.value)
    }

    fn state(&self) -> Vec<f64> {
        (0..self.tracks.len()).map(|state| self.value(state)).collect()
    }

    fn top(&self, state: usize) -> f64 {
        self.decode(state, self.tracks[state].top)
    }

    /// What a change of the solved value is compared with, near `solved`.
    fn size(&self, state: usize, solved: f64) -> f64 {
        match (self.is_log(state), self.rules.never_negative[state]) {
            (true, _) => 1.0,
            (false, true) => solved.abs().max(1e-25 * self.tracks[state].top),
            (false, false) => solved.abs().max(MINOR * self.tracks[state].top),
        }
    }

    /// Says whether each state has either hardly moved, or is small and falls at an even rate.
    fn close_window(&mut self) -> bool {
        let length = self.time() - std::mem::replace(&mut self.window_from, self.epoch.to);
        let mut calm = true;
        for state in 0..self.tracks.len() {
            let record = &self.epoch.records[state];
            let is_log = self.is_log(state);
            let reached = if is_log { record.high } else { record.high.max(-record.low) };
            self.tracks[state].top = self.tracks[state].top.max(reached);
            let Track { last, top, travel, at_window, pace } = self.tracks[state];
            let (change, depth) = if is_log {
                (last.value - at_window, last.value - top)
            } else {
                ((last.value / at_window).ln(), (last.value / top).ln())
            };
            let even = (change / length - pace).abs() < EVEN * pace.abs();
            let fades =
                self.rules.never_negative[state] && change < 0.0 && (depth < -FADED || (even && depth < MINOR.ln()));
            calm &= fades || travel <= CALM * self.size(state, last.value);
            self.tracks[state] = Track { last, top, travel: 0.0, at_window: last.value, pace: change / length };
        }
        calm
    }

    fn close_epoch(&mut self) {
        let next = Epoch::starting(self.time(), self.tracks.iter().map(|track| track.last.value));
        self.past.push(std::mem::replace(&mut self.epoch, next));
        self.next_epoch = (2 * self.samples).min(self.next_epoch * 2).max(self.samples + WINDOW);
    }

    fn limit_from(&self, rates: &mut Equations, mut start: Vec<f64>) -> Option<Limit> {
        rates.set_parameters(&self.parameters);
        let tops: Vec<f64> = (0..start.len()).map(|state| self.top(state)).collect();
        start
            .iter_mut()
            .enumerate()
            .filter(|(state, _)| self.is_log(*state))
            .for_each(|(_, value)| *value = value.max(UNDERFLOW));
        find_limit(
            rates,
            &start,
            &Scales { tops: &tops, never_negative: &self.rules.never_negative, huge: self.rules.huge },
            self.cancel,
        )
    }

    /// A survivor's distance counts relative to its own size, however small that has become.
    fn distance(&self, limit: &[f64]) -> f64 {
        let relative = |(state, limit): (usize, &f64)| {
            let survives = self.rules.never_negative[state] && *limit > 0.0;
            (limit - self.value(state)) / if survives { limit.max(self.value(state)) } else { self.top(state) }
        };
        largest(limit.iter().enumerate().map(relative))
    }

    fn by_limit(&self, rates: &mut Equations, exact: bool) -> Option<Fate> {
        let limit = self.limit_from(rates, self.state())?;
        let on_family = limit.is_on_family();
        match limit {
            Limit::Escapes { state, upward } => Some(self.unbounded(state, upward)),
            Limit::Rest { state, .. } if self.is_overfull(&state) => None,
            Limit::Rest { state, shares, .. } => {
                let holds = shares
                    .iter()
                    .all(|share| share.re < -NEUTRAL || (share.re <= NEUTRAL && share.im.abs() < NO_TURNING));
                (holds && !(exact && on_family && self.distance(&state) > NEAR_LIMIT)).then(|| self.steady(state))
            }
        }
    }

    /// The best verdict on a run that can be followed no further.
    pub fn conclude(&mut self, rates: &mut Equations) -> Fate {
        let calm = self.tracks.iter().zip(0..).all(|(track, state)| {
            track.pace.abs() * (self.time() - self.epoch.from) < 1e-3
                || self.value(state) < MINOR * self.top(state) && track.pace < 0.0
        });
        self.close_window();
        if self.samples > self.next_epoch * 3 / 4 || self.past.len() < 2 {
            self.close_epoch();
        }
        if let Some(fate) = self.by_unresolved_trough() {
            return fate;
        }
        let autonomous = self.rules.forced_until.is_none();
        let verdict = self.by_epochs(rates).or_else(|| self.by_decay(rates)).or_else(|| self.by_recurrence(rates));
        let verdict = verdict.or_else(|| {
            (autonomous && (calm || self.turns() < 2))
                .then(|| self.by_limit(rates, false).or_else(|| self.by_standstill(rates)))
                .flatten()
        });
        verdict.unwrap_or_else(|| self.undecided())
    }

    /// The mean step times the fastest rate at which a disturbance of the present state decays.
    pub fn stiffness(&self, rates: &mut Equations) -> f64 {
        rates.set_parameters(&self.parameters);
        let fastest = eigenvalues(&rates.jacobian(&self.state())).last().map_or(0.0, |value| -value.re);
        fastest * (self.time() - self.origin) / self.samples as f64
    }

    pub fn undecided(&self) -> Fate {
        self.verdict(Behavior::Undecided, |state| self.top(state) == 0.0)
    }

    /// The verdict on a run that the solver gave up.
    pub fn interrupted(&mut self, rates: &mut Equations, failure: Failure) -> Fate {
        self.close_window();
        let at_rest = self.rules.forced_until.is_none().then(|| self.by_standstill(rates)).flatten();
        let is_extinct =
            |state: usize| self.rules.never_negative[state] && self.value(state) <= NEGLIGIBLE * self.top(state);
        // Once all have underflowed, a ratio between them is 0/0.
        let states = 0..self.tracks.len();
        if states.clone().all(is_extinct) && states.clone().any(|state| self.value(state) < UNDERFLOW) {
            return self.steady(vec![0.0; states.len()]);
        }
        at_rest.unwrap_or_else(|| Fate { failure: Some(failure), ..self.verdict(Behavior::Undecided, is_extinct) })
    }

    /// A run on a saddle's stable manifold, or one that hit zero in finite time.
    fn by_standstill(&self, rates: &mut Equations) -> Option<Fate> {
        let rises = |state: usize| self.tracks[state].pace > 0.0 && self.value(state) < NEGLIGIBLE * self.top(state);
        let cleaned =
            |state: usize| if self.value(state).abs() < NEGLIGIBLE * self.top(state) { 0.0 } else { self.value(state) };
        let state: Vec<f64> = (0..self.tracks.len()).map(cleaned).collect();
        rates.set_parameters(&self.parameters);
        let jacobian = rates.limit_jacobian(&state);
        let invades = |at: usize| state[at] == 0.0 && self.top(at) > 0.0 && self.is_log(at) && jacobian[(at, at)] > 0.0;
        // A slow rate can hide among large terms that cancel, and then shows only in the way that it has made.
        let creeps = |at: usize| match &self.past[..] {
            [_, .., last] => state[at] != 0.0 && self.relative_amplitude(at, &last.records[at]) > CREEP,
            _ => false,
        };
        let still = rates.misfit(&state) <= 100.0 * self.rules.tolerance
            && !(0..state.len()).any(|at| rises(at) || invades(at) || creeps(at));
        still.then(|| self.steady(state))
    }

    fn verdict(&self, behavior: Behavior, is_extinct: impl Fn(usize) -> bool) -> Fate {
        let extinct = (0..self.tracks.len()).filter(|state| is_extinct(*state)).collect();
        Fate { behavior, extinct, horizon: self.time(), failure: None }
    }

    fn steady(&self, state: Vec<f64>) -> Fate {
        self.verdict(Behavior::Steady { state: state.clone() }, |at| state[at] == 0.0)
    }

    pub fn unbounded(&self, state: usize, upward: bool) -> Fate {
        let is_extinct = |at: usize| match at == state {
            true => !upward,
            false => {
                self.top(at) == 0.0
                    || (self.rules.never_negative[at]
                        && self.value(at) < OUTGROWN * self.top(at)
                        && self.tracks[at].pace < 0.0)
            }
        };
        self.verdict(Behavior::Unbounded { state }, is_extinct)
    }

    /// For a run that a threshold holds, where the model's rates are not zero although nothing moves.
    pub fn unmoved_since(&mut self, earlier: &[f64]) -> Option<Fate> {
        self.close_window();
        let is_over = self.rules.forced_until.is_none_or(|until| self.time() >= 4.0 * until - 3.0 * self.origin);
        let fades =
            |state: usize| self.value(state) < earlier[state] && self.value(state).abs() < 1e-12 * self.top(state);
        let is_still = |state: usize| {
            (self.value(state) - earlier[state]).abs() <= 10.0 * self.rules.tolerance * earlier[state].abs()
        };
        let state = (0..earlier.len()).map(|state| if fades(state) { 0.0 } else { self.value(state) }).collect();
        (is_over && (0..earlier.len()).all(|state| fades(state) || is_still(state))).then(|| self.steady(state))
    }
}
