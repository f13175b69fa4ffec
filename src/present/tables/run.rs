//! The run from the start values: where it goes, and how well it was solved.

use crate::analysis::Fate;
use crate::model::Setup;
use crate::present::analysis::fate;
use crate::present::voice::{Voice, say};
use crate::solve::Trajectory;
use crate::study::{Accuracy, Reading};

/// `The run from (1, 2): it settles at …`.
pub fn from_start(setup: &Setup, outcome: &Fate, voice: Voice) -> String {
    let start = voice.tuple(setup.start(), 7);
    let course = fate(outcome, &setup.system().states, voice);
    if setup.system().reactions.is_empty() {
        say!(voice, "The run from {start}: {course}.", "Решение из точки {start}: {course}.")
    } else {
        say!(voice, "The mean field from {start}: {course}.", "Среднее поле из точки {start}: {course}.")
    }
}

/// The readouts, the solver's error and where the run turned stiff, each in a few words.
pub fn facts(setup: &Setup, run: &Trajectory, accuracy: &Accuracy, voice: Voice) -> Vec<String> {
    let mut facts: Vec<String> = accuracy.readings.iter().map(|one| reading(setup, one, voice)).collect();
    if let Some(error) = accuracy.error.map(|error| voice.number(error, 2)) {
        facts.push(say!(voice, "Solver's error: {error}", "Погрешность решения: {error}"));
    }
    if let Some(moment) = run.outcome.stiff_from.map(|time| voice.equals("t", time, 4)) {
        facts.push(say!(voice, "Stiff from {moment}", "Задача жёсткая с {moment}"));
    }
    facts
}

fn reading(setup: &Setup, Reading { label, value, drift }: &Reading, voice: Voice) -> String {
    /// A difference of equal terms is round-off, not a reading.
    const ROUND_OFF: f64 = 1e-14;
    let value = voice.optional(Some(if value.abs() < ROUND_OFF { 0.0 } else { *value }), 4);
    let label = voice.of_model(&setup.model, label);
    match drift.map(|drift| voice.number(drift, 1)) {
        Some(drift) => say!(voice, "{label}: {value}, drift {drift}", "{label}: {value}, дрейф {drift}"),
        None => format!("{label}: {value}"),
    }
}
