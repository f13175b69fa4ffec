//! Tells a heteroclinic cycle: several states come back to their tops from troughs that deepen geometrically.

use super::Classifier;
use crate::analysis::fate::epoch::Extreme;
use crate::analysis::{Behavior, Fate};

/// In e-folds: the depth that a trough must have reached, and how far below its top a state counts as back.
const BOTTOMLESS: f64 = 1000.0;
const NEAR_TOP: f64 = 3.0;
/// The least share by which each trough is deeper than the one before.
const DEEPENING: f64 = 0.02;
/// How much of that share must be left a turn later. On the way to a limit cycle it dwindles.
const UNABATED: f64 = 0.7;
/// After a trough of this many e-folds, time has too few digits left for the peak that follows.
const UNRESOLVED: f64 = 1e8;

impl Classifier<'_> {
    /// The verdict on a run that has been through a trough after which nothing that it does can be trusted.
    pub fn by_unresolved_trough(&self) -> Option<Fate> {
        self.after_trough(UNRESOLVED)
    }

    /// The verdict on a run that seems to break down or explode, if it may only have leapt out of a trough too far.
    pub fn by_bottomless_trough(&self) -> Option<Fate> {
        self.after_trough(BOTTOMLESS)
    }

    fn after_trough(&self, depth: f64) -> Option<Fate> {
        let epochs = self.past.last().into_iter().chain([&self.epoch]);
        let records =
            epochs.flat_map(|epoch| epoch.records.iter().enumerate()).filter(|(state, _)| self.is_log(*state));
        let was_deeper = records.filter_map(|(_, record)| record.troughs.last()).any(|trough| trough.value < -depth);
        was_deeper.then(|| self.by_deepening_troughs().unwrap_or_else(|| self.undecided()))
    }

    pub fn by_deepening_troughs(&self) -> Option<Fate> {
        let logarithms = (0..self.tracks.len()).filter(|state| self.is_log(*state));
        let troughs: Vec<_> = logarithms.map(|state| (state, self.troughs_with_comeback(state))).collect();
        let deepens = |troughs: &[Extreme]| {
            let [.., first, second, third] = troughs else { return false };
            let earlier = second.value / first.value - 1.0;
            let later = third.value / second.value - 1.0;
            third.value < -BOTTOMLESS && earlier > DEEPENING && later > DEEPENING.max(UNABATED * earlier)
        };
        if self.rules.forced_until.is_some() || troughs.iter().filter(|(_, troughs)| deepens(troughs)).count() < 2 {
            return None;
        }
        let states = troughs.iter().filter(|(_, troughs)| !troughs.is_empty()).map(|(state, _)| *state).collect();
        Some(self.verdict(Behavior::Heteroclinic { states }, |state| self.top(state) == 0.0))
    }

    /// A state's deep troughs, or none if it did not come back to its top between the last two.
    fn troughs_with_comeback(&self, state: usize) -> Vec<Extreme> {
        let records = || self.past.iter().chain([&self.epoch]).map(|epoch| &epoch.records[state]);
        let troughs: Vec<Extreme> = records().flat_map(|record| &record.troughs).copied().collect();
        let [.., before, _] = troughs[..] else { return Vec::new() };
        let is_comeback = |peak: &Extreme| peak.time > before.time && peak.value > self.tracks[state].top - NEAR_TOP;
        if records().flat_map(|record| &record.peaks).any(is_comeback) { troughs } else { Vec::new() }
    }
}
