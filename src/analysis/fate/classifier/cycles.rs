//! Verdicts from comparing a run's last epochs: cycles, chaos, damped spirals and who fades beside them.

use super::{Classifier, FEWEST_PEAKS, WINDOW};
use crate::analysis::fate::epoch::{Epoch, StateRecord};
use crate::analysis::fate::limit::{Limit, NEUTRAL};
use crate::analysis::numeric::{Equations, largest};
use crate::analysis::{Behavior, Fate, Rhythm};

/// In e-folds: how far a vanishing state's peaks fall from epoch to epoch, how far below its top they must then be,
/// and how far below it any state that has no peak left is gone.
const FALL: f64 = 0.5;
const VANISHED: f64 = 14.0;
const LONG_GONE: f64 = 55.0;
/// In tolerances of the solver, the relative amplitude that is its own ripple.
const RIPPLE: f64 = 100.0;
/// The relative amplitude at which a damped spiral is near enough to its focus.
const NEAR_FOCUS: f64 = 0.02;
/// The factor by which a running total's range widens from epoch to epoch, at least.
const WIDENING: f64 = 1.6;
/// How nearly one period must be a whole multiple of another.
const COMMENSURATE: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Vanishes,
    Flat,
    Repeats,
    Open,
}

impl Classifier<'_> {
    /// The logarithm of a state's greatest value in an epoch, or of its greatest size.
    fn level(&self, state: usize, record: &StateRecord) -> f64 {
        if self.is_log(state) { record.high } else { record.high.max(-record.low).ln() }
    }

    pub(super) fn relative_amplitude(&self, state: usize, record: &StateRecord) -> f64 {
        if record.amplitude() == 0.0 {
            0.0
        } else {
            record.amplitude() / self.size(state, record.high.max(-record.low))
        }
    }

    fn trend(&self, state: usize, before: &Epoch, last: &Epoch) -> Trend {
        let before = &before.records[state];
        let last = &last.records[state];
        let depth = self.level(state, last) - self.top(state).ln();
        let falls = self.level(state, last) < self.level(state, before) - FALL;
        let shift = (last.high - before.high).abs().max((last.low - before.low).abs());
        if self.top(state) == 0.0
            || (falls && depth < -VANISHED)
            || depth < -LONG_GONE && last.high <= before.high && last.peaks.is_empty()
        {
            Trend::Vanishes
        } else if self.relative_amplitude(state, last) <= RIPPLE * self.rules.tolerance {
            Trend::Flat
        } else if before.peaks.len().min(last.peaks.len()) >= 2 && shift <= self.rules.repeat * last.amplitude() {
            Trend::Repeats
        } else {
            Trend::Open
        }
    }

    fn trends(&self) -> Option<Vec<Trend>> {
        let [.., before, last] = &self.past[..] else { return None };
        Some((0..self.tracks.len()).map(|state| self.trend(state, before, last)).collect())
    }

    pub(super) fn by_epochs(&self, rates: &mut Equations) -> Option<Fate> {
        if let Some(fate) = self.by_deepening_troughs() {
            return Some(fate);
        }
        let trends = self.trends().filter(|trends| !trends.contains(&Trend::Open))?;
        if !trends.contains(&Trend::Repeats) {
            let state = |state: usize| if trends[state] == Trend::Vanishes { 0.0 } else { self.value(state) };
            return self.rules.forced_until.map(|_| self.steady((0..trends.len()).map(state).collect()));
        }
        // A spiral passes for a cycle until its damping has had time to show.
        let too_early = self
            .focus(rates)
            .is_some_and(|(_, damping)| damping > 0.0 && damping * self.between_epochs() < 20.0 * self.rules.repeat);
        let fate = self.oscillating(&trends);
        (!too_early && matches!(fate.rhythm(), Some(Rhythm::Periodic { .. }))).then_some(fate)
    }

    fn between_epochs(&self) -> f64 {
        if let [.., before, last] = &self.past[..] { last.from - before.from } else { 0.0 }
    }

    /// The stable equilibrium that the last epoch circled, and the rate at which small oscillations about it fade.
    fn focus(&self, rates: &mut Equations) -> Option<(Vec<f64>, f64)> {
        let last = self.past.last().filter(|_| self.rules.forced_until.is_none())?;
        let mean = |(state, record): (usize, &StateRecord)| self.decode(state, record.area / (last.to - last.from));
        let mut limit = self.limit_from(rates, last.records.iter().enumerate().map(mean).collect())?;
        // A mean of logarithms lacks the run's totals, and so leads to another point of a family.
        if limit.is_on_family() {
            limit = self.limit_from(rates, self.state()).unwrap_or(limit);
        }
        let Limit::Rest { state, shares, speed } = limit else { return None };
        let turning = shares.iter().find(|share| share.im != 0.0)?;
        (shares[0].re <= NEUTRAL).then_some((state, if turning.re < -NEUTRAL { -turning.re * speed } else { 0.0 }))
    }

    /// The most peaks that any state had in the last epoch, leaving out the solver's own ripple.
    pub fn turns(&self) -> usize {
        let records = self.past.last().into_iter().flat_map(|last| last.records.iter().enumerate());
        let real = |(state, record): (usize, &StateRecord)| {
            let wavy = self.relative_amplitude(state, record) > RIPPLE * self.rules.tolerance;
            let ripple = 4 * WINDOW * record.peaks.len() > 6 * self.samples;
            if wavy && !ripple { record.peaks.len() } else { 0 }
        };
        records.map(real).max().unwrap_or(0)
    }

    /// A spiral that shrinks about as fast as its focus says, or faster.
    pub(super) fn by_decay(&self, rates: &mut Equations) -> Option<Fate> {
        let [.., before, last] = &self.past[..] else { return None };
        let (state, damping) = self.focus(rates)?;
        let shrinks = |at: usize| {
            let loss = (before.records[at].amplitude() / last.records[at].amplitude()).ln();
            let small = self.relative_amplitude(at, &last.records[at])
                < if damping > 0.0 { NEAR_FOCUS } else { RIPPLE * self.rules.tolerance };
            // Exactly at a Hopf point the amplitude falls as one over the root of time.
            let least = if damping > 0.0 { (0.3 * damping * self.between_epochs()).min(0.2) } else { 0.1 };
            (state[at] == 0.0 && self.rules.never_negative[at]) || small || loss > least
        };
        (0..state.len()).all(shrinks).then(|| self.steady(state))
    }

    /// Chaos, or a cycle that is still being approached.
    pub(super) fn by_recurrence(&self, rates: &mut Equations) -> Option<Fate> {
        let (mut trends, [.., first, before, last]) = (self.trends()?, &self.past[..]) else { return None };
        if self.turns() < FEWEST_PEAKS {
            return None;
        }
        rates.set_parameters(&self.parameters);
        let jacobian = rates.jacobian(&self.state());
        for (state, trend) in trends.iter_mut().enumerate().filter(|(_, trend)| **trend == Trend::Open) {
            let records = [first, before, last].map(|epoch| &epoch.records[state]);
            let levels = records.map(|record| self.level(state, record));
            let pace = |from: usize| {
                (levels[from + 1] - levels[from]) / (records[from + 1].time_of_high - records[from].time_of_high)
            };
            let widens = records.windows(2).all(|pair| pair[1].amplitude() > WIDENING * pair[0].amplitude());
            let sinks = self.rules.never_negative[state]
                && records.windows(2).all(|pair| pair[1].high < pair[0].high && pair[1].low < pair[0].low);
            let early_top = records[2].time_of_high - last.from < 0.2 * (last.to - last.from);
            // A decline that ends above zero slows sooner than its level falls.
            let lasting = pace(1) < 0.0 && pace(1) / pace(0) > 0.8 * ((levels[2] - levels[0]) / 2.0).exp();
            let steadily = records[2].peaks.windows(2).filter(|pair| pair[1].value > pair[0].value).count() == 0;
            if sinks && early_top && lasting && (steadily || levels[2] < levels[0] - 3.0) {
                *trend = Trend::Vanishes;
            } else if widens && levels[2] > levels[1] + 0.3 && !self.is_log(state) {
                // A running total grows for as long as the cycle that feeds it lasts.
                let is_total = jacobian.column(state).iter().all(|slope| *slope == 0.0);
                return is_total.then(|| self.unbounded(state, self.value(state) > 0.0));
            }
        }
        Some(self.oscillating(&trends))
    }

    fn oscillating(&self, trends: &[Trend]) -> Fate {
        if trends.iter().all(|trend| *trend == Trend::Vanishes) {
            return self.steady(vec![0.0; trends.len()]);
        }
        let records = self.past.last().map_or(&[][..], |last| &last.records);
        let range = |(state, record): (usize, &StateRecord)| match trends[state] {
            Trend::Vanishes => [0.0; 2],
            _ => [record.low, record.high].map(|solved| self.decode(state, solved)),
        };
        let moving = records.iter().zip(trends).filter(|(_, trend)| matches!(trend, Trend::Repeats | Trend::Open));
        let periods: Option<Vec<f64>> =
            moving.map(|(record, _)| record.period(3.0 * self.rules.repeat.max(1e-3))).collect();
        // States with unrelated periods never repeat together.
        let period = periods.and_then(|periods| {
            let longest = largest(periods.iter().copied());
            let fits = |period: &f64| (longest / period - (longest / period).round()).abs() < COMMENSURATE;
            (longest > 0.0 && periods.iter().all(fits)).then_some(longest)
        });
        let ranges = records.iter().enumerate().map(range).collect();
        let drifting = records.iter().zip(trends).any(|(record, trend)| *trend == Trend::Open && record.drifts());
        let rhythm = match period {
            _ if drifting => Rhythm::Drifting,
            Some(period) => Rhythm::Periodic { period },
            None => Rhythm::Irregular,
        };
        self.verdict(Behavior::Oscillating { rhythm, ranges }, |state| trends[state] == Trend::Vanishes)
    }
}
