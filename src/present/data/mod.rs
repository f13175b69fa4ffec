//! What was read from a table, and why one could not be used.
//!
//! A command's mend names a flag, and the dashboard's the field of its data view that does the same.

mod clean;
mod errors;
mod notes;
mod roles;
#[cfg(test)]
mod tests;
mod words;

pub use clean::CleanTable;
pub use roles::{Role, role, stands_for};
pub use words::Setting;

use super::{Voice, Worded};
use crate::data::{Note, Observations};

/// What was read and what was skipped, as sentences.
pub fn notes(observations: &Observations, voice: Voice) -> Vec<String> {
    observations.notes.iter().map(|note| voice.sentence(&note.words(voice))).collect()
}

/// Those of the notes that a table of the series does not give: experiments, inputs, weights, and what is left out.
pub fn uses(observations: &Observations, voice: Voice) -> Vec<String> {
    let is_use = |note: &&Note| match note {
        Note::Series { censored, .. } => *censored > 0,
        Note::Experiments { .. } | Note::Unobserved { .. } | Note::Input { .. } | Note::Weights { .. } => true,
        Note::LeftOut(_) | Note::Kept { .. } | Note::SideBySide { .. } | Note::Block { .. } => true,
        _ => false,
    };
    observations.notes.iter().filter(is_use).map(|note| voice.sentence(&note.words(voice))).collect()
}

/// Guesses that the user should check, as sentences.
pub fn warnings(observations: &Observations, voice: Voice) -> Vec<String> {
    observations.warnings.iter().map(|warning| voice.sentence(&warning.words(voice))).collect()
}
