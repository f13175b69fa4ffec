//! Where popdyn keeps things, and writes that never leave half a file.

mod folder;
mod inputs;
mod inventory;

use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use directories::ProjectDirs;

pub use folder::{File, FolderError, Stored, is_taken, store};
pub use inputs::{Inputs, OverInput};
pub use inventory::InventoryFault;

/// The user's own folders. None of them needs to exist.
#[derive(Clone, Debug)]
pub struct Folders {
    pub config: PathBuf,
    pub state: PathBuf,
}

impl Folders {
    /// `None` where the system names no home.
    pub fn locate() -> Option<Self> {
        let dirs = ProjectDirs::from("", "", "popdyn")?;
        let state = dirs.state_dir().unwrap_or(dirs.data_local_dir());
        Some(Self { config: dirs.config_dir().to_owned(), state: state.to_owned() })
    }

    pub fn config_file(&self) -> PathBuf {
        self.config.join("config.toml")
    }

    pub fn models(&self) -> PathBuf {
        self.config.join("models")
    }

    pub fn themes(&self) -> PathBuf {
        self.config.join("themes")
    }
}

/// Where `path` leads once its missing folders are made: `new/..` is the present folder, though it does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let mut place = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part == Component::ParentDir {
            place.pop();
        } else {
            place.push(part);
            place = fs::canonicalize(&place).unwrap_or(place);
        }
    }
    place
}

/// Replaces `path` in one step. A link is followed, and an existing file keeps its permissions.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(&target, contents);
    }
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".popdyn-").make_in(folder, create)?;
    file.write_all(contents)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_replaces_the_file_and_leaves_nothing_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.toml");
        write_atomically(&path, b"old").unwrap();
        write_atomically(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
