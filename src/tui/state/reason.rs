//! Why an action was refused or a job has no result. It gets its words when it is shown.

use std::sync::Arc;

use crate::data::DataError;
use crate::model::ModelError;
use crate::present::{self, Voice, Worded};
use crate::study::StudyError;

#[derive(Clone)]
pub struct Reason(Arc<dyn Worded + Send + Sync>);

pub type Outcome = Result<(), Reason>;

impl Reason {
    pub fn new(cause: impl Worded + Send + Sync + 'static) -> Self {
        Self(Arc::new(cause))
    }

    /// One that the dashboard words itself.
    pub fn said(english: String, russian: String) -> Self {
        Self::new(Said { english, russian })
    }
}

/// Refuses, with the reason and the mend in English and in Russian.
macro_rules! refuse {
    ($english:literal, $russian:literal $(,)?) => {
        Err($crate::tui::state::Reason::said(format!($english), format!($russian)))
    };
}
pub(crate) use refuse;

impl Worded for Reason {
    fn words(&self, voice: Voice) -> String {
        self.0.words(voice)
    }
}

struct Said {
    english: String,
    russian: String,
}

impl Worded for Said {
    fn words(&self, voice: Voice) -> String {
        voice.pick(&self.english, &self.russian).clone()
    }
}

/// A fault in a model on one line, since a notice has no room to show the place.
struct OnOneLine(ModelError);

impl Worded for OnOneLine {
    fn words(&self, voice: Voice) -> String {
        let message = present::model::message(&self.0, voice);
        match self.0.place.as_ref().and_then(|place| Some((place.origin.as_ref()?, place.line))) {
            Some((file, line)) => {
                present::say!(voice, "{file}, line {line}: {message}", "{file}, строка {line}: {message}")
            }
            None => message,
        }
    }
}

impl From<ModelError> for Reason {
    fn from(error: ModelError) -> Self {
        Self::new(OnOneLine(error))
    }
}

impl From<DataError> for Reason {
    fn from(error: DataError) -> Self {
        Self::new(error)
    }
}

impl From<StudyError> for Reason {
    fn from(error: StudyError) -> Self {
        if let StudyError::Model(error) = error { error.into() } else { Self::new(error) }
    }
}
