//! The files that a run reads, which it must never write over.
//!
//! Files are compared by what they are and not by their paths, so links, hard links, `..` and a redirected standard
//! input all lead to the same answer.

use std::fs;
use std::path::{Path, PathBuf};

use super::resolved;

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
        let Some(target) = Identity::of_path(&resolved(output)) else { return Ok(()) };
        let identity = |input: &PathBuf| if input == "-" { Identity::of_stdin() } else { Identity::of_path(input) };
        if self.0.iter().filter_map(identity).any(|input| input == target) {
            return Err(OverInput(output.into()));
        }
        Ok(())
    }
}

/// Only a regular file has one, since writing to a terminal or a pipe destroys nothing.
#[cfg(unix)]
#[derive(PartialEq)]
struct Identity {
    device: u64,
    inode: u64,
}

#[cfg(unix)]
impl Identity {
    fn of(found: &fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        found.is_file().then(|| Self { device: found.dev(), inode: found.ino() })
    }

    fn of_path(path: &Path) -> Option<Self> {
        Self::of(&fs::metadata(path).ok()?)
    }

    fn of_stdin() -> Option<Self> {
        use std::os::fd::AsFd;
        Self::of(&fs::File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }
}

/// Elsewhere the standard library tells files apart only by their paths.
#[cfg(not(unix))]
#[derive(PartialEq)]
struct Identity(PathBuf);

#[cfg(not(unix))]
impl Identity {
    fn of_path(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().map(Self)
    }

    fn of_stdin() -> Option<Self> {
        None
    }
}
