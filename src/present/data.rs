//! What was read from a table, and why one could not be used.

use super::{Voice, Worded};
use crate::data::{DataError, Observations};

/// What was read and what was skipped, as sentences.
pub fn notes(observations: &Observations, voice: Voice) -> Vec<String> {
    observations.notes.iter().map(|note| voice.text(note)).collect()
}

/// Guesses that the user should check, as sentences.
pub fn warnings(observations: &Observations, voice: Voice) -> Vec<String> {
    observations.warnings.iter().map(|warning| voice.text(warning)).collect()
}

impl Worded for DataError {
    fn words(&self, voice: Voice) -> String {
        voice.text(&self.to_string())
    }
}
