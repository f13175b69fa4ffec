//! The files that a run reads, which it must never write over.

use std::fs;
use std::path::{Path, PathBuf};

/// `-` stands for standard input.
#[derive(Clone, Debug, Default)]
pub struct Inputs(Vec<PathBuf>);

/// A file to be written is one of the run's inputs.
#[derive(Debug)]
pub struct OverInput(pub PathBuf);

impl Inputs {
    pub fn new(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(paths.into_iter().collect())
    }

    pub fn guard(&self, output: &Path) -> Result<(), OverInput> {
        let Ok(target) = fs::canonicalize(output) else { return Ok(()) };
        let is_target = |input: &PathBuf| fs::canonicalize(input).is_ok_and(|input| input == target);
        if self.0.iter().any(is_target) { Err(OverInput(output.into())) } else { Ok(()) }
    }
}
