//! The lab report: a folder of Markdown, figures and tables.
//!
//! A [`Study`] says what is asked. Its [`findings`] are computed as they are needed, and become [`pictures`], which
//! `plot` shows too. The [`sections`] write a [`document`] in the reader's [`words`], and [`folder`] stores it whole.

mod document;
mod findings;
mod pictures;
mod sections;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use findings::Findings;
pub use pictures::{Guide, Look, Picture};

use crate::analysis::AnalysisError;
use crate::data::{Observations, Series};
use crate::figure::PngError;
use crate::files::{self, FolderError, Inputs};
use crate::fit::{self, Fit, FitError};
use crate::locale::Language;
use crate::model::{ModelError, Setup, Symbol};
use crate::solve::{self, stochastic};

const MARKDOWN: &str = "report.md";
const MODEL: &str = "model.toml";
const DATA: &str = "data.csv";

#[derive(Clone, Debug)]
pub struct Study {
    /// With a fit, the values that it starts from and holds.
    pub setup: Setup,
    pub solver: solve::Options,
    pub chance: stochastic::Settings,
    /// The size of a reaction model's ensemble.
    pub runs: u64,
    pub data: Option<Arc<Observations>>,
    /// Points of the table that the user has left out of `data`.
    pub omitted: Vec<Series>,
    /// Whether `data` came with the model.
    pub own_data: bool,
    pub fit: Fitting,
    /// A parameter's index and its range.
    pub sweep: Option<(usize, [f64; 2])>,
    pub map: Option<([Symbol; 2], [[f64; 2]; 2])>,
    pub title: String,
    pub language: Language,
}

#[derive(Clone, Debug)]
pub enum Fitting {
    No,
    /// Fit the study's data, if it has any.
    With(fit::Options),
    Done(Arc<Fit>),
}

#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error(transparent)]
    Folder(#[from] FolderError),
    /// The study has no such figure.
    #[error("{0}")]
    NoFigure(String),
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error(transparent)]
    Fit(#[from] FitError),
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    #[error(transparent)]
    Stochastic(#[from] stochastic::StochasticError),
    #[error(transparent)]
    Png(#[from] PngError),
    #[error("the report was cancelled, and nothing was written")]
    Cancelled,
}

/// Writes the whole report or nothing, and gives the path of its Markdown.
pub fn write(
    study: &Study,
    folder: &Path,
    overwrite: bool,
    inputs: &Inputs,
    cancel: &AtomicBool,
) -> Result<PathBuf, ReportError> {
    Findings::new(study, cancel)?.write(folder, overwrite, inputs)
}

impl Findings<'_> {
    /// As [`write`], for a caller that wants to look at the findings afterwards.
    pub fn write(&self, folder: &Path, overwrite: bool, inputs: &Inputs) -> Result<PathBuf, ReportError> {
        let files = sections::compose(self)?.into_files()?;
        self.unless_cancelled()?;
        files::store(folder, &files, overwrite, inputs)?;
        Ok(folder.join(MARKDOWN))
    }
}
