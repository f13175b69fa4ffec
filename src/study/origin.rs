//! Where a study's table comes from, and what the user has said about reading it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::fingerprint::Fingerprint;
use crate::data::{DataError, ReadOptions, Selection, Table};
use crate::model::Setup;

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    File(PathBuf),
    /// A table with no file: pasted, piped in, made up or part of a model.
    Inline {
        name: String,
        base64: Arc<str>,
    },
}

/// A file's size and time, which tell that it has changed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    milliseconds: u64,
}

impl Origin {
    /// With the whole path, so that the workspace finds the file from any folder.
    pub fn file(path: &Path) -> Self {
        Self::File(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
    }

    pub fn inline(name: &str, bytes: &[u8]) -> Self {
        Self::Inline { name: name.into(), base64: STANDARD.encode(bytes).into() }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// `None` where there is no file.
    pub fn stamp(&self) -> Option<Stamp> {
        let about = self.path()?.metadata().ok()?;
        let modified = about.modified().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?;
        Some(Stamp { bytes: about.len(), milliseconds: modified.as_millis() as u64 })
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into(),
            Self::Inline { name, .. } => name.clone(),
        }
    }
}

/// Everything that decides what is read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DataChoice {
    pub origin: Origin,
    #[serde(default)]
    pub read: ReadOptions,
    #[serde(default)]
    pub selection: Selection,
}

impl DataChoice {
    pub fn new(origin: Origin) -> Self {
        Self { origin, read: ReadOptions::default(), selection: Selection::default() }
    }

    /// The table that comes with a model or its scenario.
    pub fn of_model(setup: &Setup) -> Option<Self> {
        let data = setup.data()?;
        Some(Self::new(Origin::inline(data.title.as_deref().unwrap_or(&setup.model.name), data.csv.as_bytes())))
    }

    pub fn table(&self) -> Result<Table, DataError> {
        match &self.origin {
            Origin::File(path) => Table::from_path(path, &self.read),
            // A damaged copy reads as an empty table, which is reported.
            Origin::Inline { name, base64 } => {
                Table::from_bytes(name, &STANDARD.decode(&**base64).unwrap_or_default(), &self.read)
            }
        }
    }

    /// Equal for choices that give the same table.
    pub fn table_key(&self) -> Fingerprint {
        Fingerprint::of((&self.origin, Fingerprint::of_saved(&self.read)))
    }
}
