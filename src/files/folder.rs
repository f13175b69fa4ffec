//! Storing a report's files all together or not at all, and apart from the user's own.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Inputs, OverInput};

const MODEL: &str = "model.toml";
const DATA: &str = "data.csv";
/// Names the files of the report in a folder, so that the next one knows what it may remove.
const INVENTORY: &str = ".popdyn-report";

#[derive(Debug)]
pub enum FolderError {
    /// It is not empty, and the user has not agreed to write there.
    Taken(PathBuf),
    InTheWay(PathBuf),
    OverInput(OverInput),
    Write {
        path: PathBuf,
        cause: io::Error,
    },
}

pub type File = (String, Vec<u8>);

/// Whether something other than an empty folder is there.
pub fn is_taken(folder: &Path) -> bool {
    fs::read_dir(folder).map_or_else(|_| folder.symlink_metadata().is_ok(), |mut entries| entries.next().is_some())
}

pub fn store(folder: &Path, files: &[File], overwrite: bool, inputs: &Inputs) -> Result<(), FolderError> {
    if folder.symlink_metadata().is_ok() && !folder.is_dir() {
        return Err(FolderError::InTheWay(folder.into()));
    } else if !overwrite && is_taken(folder) {
        return Err(FolderError::Taken(folder.into()));
    }
    let earlier = fs::read_to_string(folder.join(INVENTORY)).unwrap_or_default();
    let is_plain = |name: &&str| Path::new(name).file_name().is_some_and(|last| last == *name);
    let earlier: Vec<&str> = earlier.lines().filter(is_plain).filter(|name| folder.join(name).is_file()).collect();
    let mut names: Vec<&str> = files.iter().map(|(name, _)| name.as_str()).collect();
    for name in &names {
        inputs.guard(&folder.join(name)).map_err(FolderError::OverInput)?;
        // A model or a table of these names may be the very input, which nothing could bring back.
        let (path, is_foreign_source) = (folder.join(name), [MODEL, DATA].contains(name) && !earlier.contains(name));
        if path.is_dir() || (is_foreign_source && path.exists()) {
            return Err(FolderError::InTheWay(path));
        }
    }
    let inventory = (INVENTORY.to_owned(), (names.join("\n") + "\n").into_bytes());
    names.push(INVENTORY);
    let missing: Vec<&Path> =
        folder.ancestors().take_while(|path| !path.as_os_str().is_empty() && !path.exists()).collect();
    let stored = fs::create_dir_all(folder).and_then(|()| {
        let stage = tempfile::Builder::new().prefix(".popdyn-").tempdir_in(folder)?;
        for (name, contents) in files.iter().chain([&inventory]) {
            let mut file = fs::File::create_new(stage.path().join(name))?;
            file.write_all(contents)?;
            file.sync_all()?;
        }
        swap(folder, stage.path(), &earlier, &names)
    });
    stored.map_err(|cause| {
        missing.into_iter().for_each(|made| drop(fs::remove_dir(made)));
        FolderError::Write { path: folder.into(), cause }
    })
}

/// Moves what is replaced or outdated into `stage`, and the `fresh` files out of it.
fn swap(folder: &Path, stage: &Path, earlier: &[&str], fresh: &[&str]) -> io::Result<()> {
    let outdated = earlier.iter().filter(|name| !fresh.contains(name));
    let leaving = outdated.chain(fresh).filter(|name| folder.join(name).symlink_metadata().is_ok());
    let leaving = leaving.map(|name| (folder.join(name), stage.join(format!("old-{name}"))));
    let moves: Vec<(PathBuf, PathBuf)> =
        leaving.chain(fresh.iter().map(|name| (stage.join(name), folder.join(name)))).collect();
    for (done, (from, to)) in moves.iter().enumerate() {
        fs::rename(from, to).inspect_err(|_| {
            moves[..done].iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
        })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const MARKDOWN: &str = "report.md";

    fn files(names: &[&str], contents: &str) -> Vec<File> {
        names.iter().map(|name| ((*name).into(), contents.into())).collect()
    }

    #[test]
    fn a_failed_write_leaves_no_folder() {
        let home = tempfile::tempdir().unwrap();
        let failed = store(&home.path().join("a/b"), &files(&[MARKDOWN, "no/such.csv"], ""), false, &Inputs::default());
        assert!(matches!(failed, Err(FolderError::Write { .. })));
        assert!(!is_taken(home.path()));
    }

    #[test]
    fn a_failed_swap_brings_the_old_files_back() {
        let [folder, stage] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        store(folder.path(), &files(&[MARKDOWN, "sweep.png"], "old"), false, &Inputs::default()).unwrap();
        fs::write(stage.path().join(MARKDOWN), "new").unwrap();
        assert!(swap(folder.path(), stage.path(), &["sweep.png"], &[MARKDOWN, "never-staged.png"]).is_err());
        for name in [MARKDOWN, "sweep.png"] {
            assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), "old");
        }
    }
}
