//! How a command fails, and the exit status for it.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use super::output::say;
use crate::model::ModelError;

#[derive(Debug, thiserror::Error)]
pub enum CommandError {
    /// Bad input: exit status 2.
    #[error("{0}")]
    Input(String),
    /// A computation that could not finish: exit status 1.
    #[error("{0}")]
    Unfinished(String),
    /// Writing to stdout failed.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl CommandError {
    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }

    pub fn unfinished(message: impl Display) -> Self {
        Self::Unfinished(message.to_string())
    }

    pub fn report(self) -> ExitCode {
        if matches!(&self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        say("error", &self);
        ExitCode::from(if matches!(self, Self::Input(_)) { 2 } else { 1 })
    }
}

impl From<ModelError> for CommandError {
    fn from(error: ModelError) -> Self {
        Self::input(error)
    }
}
