//! Faults in a model, and hints about it.

use super::{Voice, Worded};
use crate::model::{ModelError, Setup, Symbol};

/// What is wrong, without the line that shows where.
pub fn message(error: &ModelError, voice: Voice) -> String {
    voice.text(&error.message)
}

/// Likely slips in a model that is sound.
pub fn hints(setup: &Setup, voice: Voice) -> Vec<String> {
    setup.hints().iter().map(|hint| voice.text(hint)).collect()
}

/// Which of the values that `matter` are 1 because nobody gave them.
pub fn assumption(setup: &Setup, matter: impl Fn(Symbol) -> bool, voice: Voice) -> Option<String> {
    setup.assumption(matter).map(|assumption| voice.text(&assumption))
}

impl Worded for ModelError {
    fn words(&self, _: Voice) -> String {
        self.to_string()
    }
}
