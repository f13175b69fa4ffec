//! Stores a report's files all together or not at all, and never at the cost of a user's own.
//!
//! Only what the folder's `inventory` lists, and shows to be unchanged, is replaced or removed. Anything else that is
//! in the way stops the work before the first write. Files are staged in the folder, and then renamed into place.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::inventory::{self, Inventory, InventoryFault, Standing};
use super::{Inputs, OverInput, resolved};

/// Holds the files of a version 1 report, of which nothing proves that they were never edited.
const EARLIER: &str = ".popdyn-earlier";

#[derive(Debug)]
pub enum FolderError {
    /// It is not empty, and the user has not agreed to write there.
    Taken(PathBuf),
    NoFolder(PathBuf),
    /// The names of the files that would be lost, by why they are the user's.
    InTheWay {
        folder: PathBuf,
        inputs: Vec<String>,
        changed: Vec<String>,
        foreign: Vec<String>,
    },
    Inventory {
        path: PathBuf,
        fault: InventoryFault,
    },
    Write {
        path: PathBuf,
        cause: io::Error,
    },
}

/// A name and the contents.
pub type File = (String, Vec<u8>);

#[derive(Debug)]
pub struct Stored {
    /// Where the files of the earlier report were set aside, if they were.
    pub kept: Option<PathBuf>,
}

/// Whether something other than an empty folder is there.
pub fn is_taken(folder: &Path) -> bool {
    let folder = resolved(folder);
    fs::read_dir(&folder).map_or_else(|_| folder.symlink_metadata().is_ok(), |mut entries| entries.next().is_some())
}

pub fn store(folder: &Path, files: &[File], overwrite: bool, inputs: &Inputs) -> Result<Stored, FolderError> {
    let place = resolved(folder);
    if place.symlink_metadata().is_ok() && !place.is_dir() {
        return Err(FolderError::NoFolder(folder.into()));
    } else if !overwrite && is_taken(folder) {
        return Err(FolderError::Taken(folder.into()));
    }
    let leaving = leaving(folder, files, inputs)?;
    let missing: Vec<&Path> = place.ancestors().take_while(|path| !path.exists()).collect();
    let free_name = |number: usize| if number == 1 { EARLIER.into() } else { format!("{EARLIER}-{number}") };
    let kept = (1..).map(free_name).find(|name| place.join(name).symlink_metadata().is_err()).unwrap_or_default();
    let is_kept = !leaving.unproven.is_empty();
    match fs::create_dir_all(&place).and_then(|()| replace(&place, files, &leaving, &place.join(&kept))) {
        Ok(()) => Ok(Stored { kept: is_kept.then(|| folder.join(kept)) }),
        Err(cause) => {
            // Only empty folders can go this way.
            let _ = fs::remove_dir(place.join(kept));
            missing.into_iter().for_each(|made| drop(fs::remove_dir(made)));
            Err(FolderError::Write { path: folder.into(), cause })
        }
    }
}

/// The names of the earlier report's files, which are replaced or outdated.
#[derive(Default)]
struct Leaving {
    unchanged: Vec<String>,
    unproven: Vec<String>,
}

fn leaving(folder: &Path, files: &[File], run_inputs: &Inputs) -> Result<Leaving, FolderError> {
    let place = resolved(folder);
    let earlier = Inventory::read(&place)
        .map_err(|fault| FolderError::Inventory { path: folder.join(inventory::NAME), fault })?;
    let names: BTreeSet<&str> = files.iter().map(|(name, _)| name.as_str()).chain(earlier.names()).collect();
    let mut leaving = Leaving::default();
    let mut inputs = Vec::new();
    let mut changed = Vec::new();
    let mut foreign = Vec::new();
    for name in names {
        let fresh = files.iter().find(|(own, _)| own == name).map(|(_, contents)| contents.as_slice());
        let list = match (run_inputs.guard(&place.join(name)), earlier.standing(&place, name, fresh)) {
            (Err(OverInput(_)), _) => &mut inputs,
            (_, Standing::Absent) => continue,
            (_, Standing::Foreign) => &mut foreign,
            (_, Standing::Changed) => &mut changed,
            (_, Standing::Unchanged) => &mut leaving.unchanged,
            (_, Standing::Unproven) => &mut leaving.unproven,
        };
        list.push(name.to_owned());
    }
    if inputs.is_empty() && changed.is_empty() && foreign.is_empty() {
        return Ok(leaving);
    }
    Err(FolderError::InTheWay { folder: folder.into(), inputs, changed, foreign })
}

struct Move {
    from: PathBuf,
    to: PathBuf,
}

fn replace(folder: &Path, files: &[File], leaving: &Leaving, kept: &Path) -> io::Result<()> {
    let stage = tempfile::Builder::new().prefix(".popdyn-").tempdir_in(folder)?;
    let inventory = (inventory::NAME.to_owned(), inventory::of_files(files));
    let discarded = |name: &str| Move { from: folder.join(name), to: stage.path().join(format!("old-{name}")) };
    let mut moves: Vec<Move> = leaving.unchanged.iter().map(|name| discarded(name)).collect();
    moves.extend(leaving.unproven.iter().map(|name| Move { from: folder.join(name), to: kept.join(name) }));
    moves.extend(Some(discarded(inventory::NAME)).filter(|old| old.from.exists()));
    // The inventory comes first, so that a run that is killed half way leaves no file that it does not list.
    for (name, contents) in [&inventory].into_iter().chain(files) {
        let mut file = fs::File::create_new(stage.path().join(name))?;
        file.write_all(contents)?;
        file.sync_all()?;
        moves.push(Move { from: stage.path().join(name), to: folder.join(name) });
    }
    if !leaving.unproven.is_empty() {
        fs::create_dir(kept)?;
    }
    move_all(&moves)
}

/// Takes back the moves so far if one fails.
fn move_all(moves: &[Move]) -> io::Result<()> {
    for (done, Move { from, to }) in moves.iter().enumerate() {
        fs::rename(from, to).inspect_err(|_| {
            moves[..done].iter().rev().for_each(|Move { from, to }| drop(fs::rename(to, from)));
        })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(names: &[&str], contents: &str) -> Vec<File> {
        names.iter().map(|name| ((*name).into(), contents.into())).collect()
    }

    #[test]
    fn a_failed_write_leaves_no_folder() {
        let home = tempfile::tempdir().unwrap();
        let files = files(&["report.md", "no/such.csv"], "");
        let failed = store(&home.path().join("a/b"), &files, false, &Inputs::default());
        assert!(matches!(failed, Err(FolderError::Write { .. })));
        assert!(!is_taken(home.path()));
    }

    #[test]
    fn a_failed_move_brings_the_old_files_back() {
        let home = tempfile::tempdir().unwrap();
        let step = |from, to| Move { from: home.path().join(from), to: home.path().join(to) };
        fs::write(home.path().join("report.md"), "old").unwrap();
        fs::write(home.path().join("staged"), "new").unwrap();
        let moves = [step("report.md", "old"), step("staged", "report.md"), step("never-staged", "fit.png")];
        assert!(move_all(&moves).is_err());
        assert_eq!(fs::read_to_string(home.path().join("report.md")).unwrap(), "old");
    }

    #[test]
    fn an_inventory_that_cannot_be_trusted_removes_nothing() {
        let cases = [
            ("{\"version\": 3, \"entries\": []}", InventoryFault::Newer),
            ("{\"version\": 2, \"fil", InventoryFault::Damaged),
            ("{\"version\": 2, \"files\": {\"../thesis.md\": \"0\"}}", InventoryFault::Damaged),
            ("report.md\n../thesis.md\n", InventoryFault::Damaged),
        ];
        for (text, expected) in cases {
            let home = tempfile::tempdir().unwrap();
            fs::write(home.path().join(inventory::NAME), text).unwrap();
            let refused = store(home.path(), &files(&["report.md"], ""), true, &Inputs::default());
            assert!(matches!(refused, Err(FolderError::Inventory { fault, .. }) if fault == expected), "{text}");
            assert_eq!(fs::read_dir(home.path()).unwrap().count(), 1);
        }
    }
}
