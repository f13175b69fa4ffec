//! How a command fails, and the exit status for it.

use std::io;

use super::language::voice;
use crate::data::DataError;
use crate::model::ModelError;
use crate::present::Worded;
use crate::study::StudyError;

#[derive(Debug)]
pub enum CommandError {
    /// Bad input: exit status 2.
    Input(String),
    /// A computation that could not finish: exit status 1.
    Unfinished(String),
    /// Writing to stdout failed.
    Output(io::Error),
}

impl CommandError {
    pub fn input(fault: impl Worded) -> Self {
        Self::Input(fault.words(voice()))
    }

    pub fn unfinished(cause: impl Worded) -> Self {
        Self::Unfinished(cause.words(voice()))
    }

    /// A fault in the value of a flag.
    pub fn in_flag(flag: &str, value: &str, fault: &str) -> Self {
        Self::Input(format!("{flag} {value}: {fault}"))
    }
}

/// Refuses the input, with the English or the Russian text.
macro_rules! refuse {
    ($english:literal, $russian:literal $(,)?) => {
        Err($crate::cli::error::CommandError::Input($crate::cli::language::said!($english, $russian)))
    };
}
pub(super) use refuse;

impl From<io::Error> for CommandError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<ModelError> for CommandError {
    fn from(error: ModelError) -> Self {
        Self::input(error)
    }
}

impl From<DataError> for CommandError {
    fn from(error: DataError) -> Self {
        Self::input(error)
    }
}

impl From<StudyError> for CommandError {
    fn from(error: StudyError) -> Self {
        if error.is_unfinished() { Self::unfinished(error) } else { Self::input(error) }
    }
}
