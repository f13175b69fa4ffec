//! What was read from a table, and why a table could not be used.

use super::{Voice, Worded};
use crate::data::{DataError, Note, Observations};

/// What was read and what was skipped, as sentences.
pub fn notes(observations: &Observations, voice: Voice) -> Vec<String> {
    observations.notes.iter().map(|note| voice.sentence(&note.words(voice))).collect()
}

/// Guesses that the user should check, as sentences.
pub fn warnings(observations: &Observations, voice: Voice) -> Vec<String> {
    observations.warnings.iter().map(|warning| voice.sentence(&warning.words(voice))).collect()
}

impl Worded for Note {
    fn words(&self, voice: Voice) -> String {
        let Self::Sentence(sentence) = self;
        voice.text(sentence)
    }
}

impl std::fmt::Display for Note {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.words(Voice::ENGLISH))
    }
}

impl Worded for DataError {
    fn words(&self, voice: Voice) -> String {
        voice.text(&self.to_string())
    }
}
