//! The lab report: a folder of Markdown, figures and tables.
//!
//! The `sections` put a study's findings in order, as `present` words them, and the `document` lays them out in pandoc's
//! Markdown. The folder is then stored whole or not at all.

mod document;
mod error;
mod sections;

use std::path::{Path, PathBuf};

pub use error::ReportError;

use crate::files::{self, Inputs, Stored};
use crate::locale::Language;
use crate::study::Findings;

pub struct Report<'a> {
    pub findings: &'a Findings<'a>,
    pub title: &'a str,
    pub language: Language,
}

pub struct Written {
    pub markdown: PathBuf,
    pub stored: Stored,
}

impl Report<'_> {
    pub fn write(&self, folder: &Path, overwrite: bool, inputs: &Inputs) -> Result<Written, ReportError> {
        let files = sections::compose(self.findings, self.title, self.language)?.into_files()?;
        self.findings.unless_cancelled()?;
        let stored = files::store(folder, &files, overwrite, inputs).map_err(ReportError::Folder)?;
        Ok(Written { markdown: folder.join(document::MARKDOWN), stored })
    }
}
