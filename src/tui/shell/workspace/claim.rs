//! The workspace files in a folder: which are in use, which are taken in, and which this copy writes.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::trouble::{Trouble, Unloaded};

/// The contents of a file.
#[derive(Serialize, Deserialize)]
pub struct Envelope {
    pub version: u32,
    /// Microseconds since 1970. A file's own time does not survive copying.
    #[serde(default)]
    pub saved: u64,
    pub state: Value,
    /// The state of another running copy that this one started from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<Value>,
}

/// A workspace file that no other copy touches while this is held.
pub struct Held {
    pub path: PathBuf,
    /// On a file beside it, since each save replaces the workspace file itself.
    _lock: Option<File>,
}

/// What the writer starts with.
pub struct Claim {
    pub own: Held,
    /// The files of ended copies, to remove after the first save.
    pub taken_in: Vec<Held>,
    /// A state that is on disk already.
    pub stored: Option<Value>,
    pub origin: Option<Value>,
}

struct Found<T> {
    state: T,
    envelope: Envelope,
    /// Its copy is still running.
    in_use: bool,
}

/// What earlier runs left.
#[derive(Debug)]
pub struct Restored<T> {
    /// Newest first. With more than one, copies ran side by side: merge them before the first save, which removes them.
    pub states: Vec<T>,
    /// What those copies started from. A part of an older state that is found here too is nobody's new work.
    pub origins: Vec<T>,
    pub troubles: Vec<Trouble>,
}

pub fn claim<T: DeserializeOwned>(folder: &Path, version: u32, fresh: bool, restored: &mut Restored<T>) -> Claim {
    // If this fails, so does the first save, which reports it.
    let _ = fs::create_dir_all(folder);
    let mut found = Vec::new();
    let mut ended = Vec::new();
    for path in workspace_files(folder) {
        let held = hold(&path).ok();
        match (read::<T>(&path, version), held) {
            (Err(Unloaded::Unreadable(ErrorKind::NotFound)), _) => {}
            (_, Some(_held)) if fresh => restored.troubles.push(set_aside(&path, Unloaded::FreshStart)),
            (Err(why), Some(_held)) => restored.troubles.push(set_aside(&path, why)),
            (Ok((state, envelope)), held) if !fresh => {
                found.push(Found { state, envelope, in_use: held.is_none() });
                ended.extend(held);
            }
            (_, _) => {}
        }
    }

    // A running copy's work is safe in its own file, and is borrowed only if it is the newest.
    found.sort_by_key(|file| std::cmp::Reverse(file.envelope.saved));
    let others_run = found.iter().any(|file| file.in_use);
    let mut place = 0..;
    found.retain(|file| place.next() == Some(0) || !file.in_use);
    let origin = found.first().filter(|_| others_run).and_then(|newest| match newest.in_use {
        true => Some(newest.envelope.state.clone()),
        false => newest.envelope.origin.clone(),
    });
    let stored = found.first().filter(|_| found.len() == 1).map(|only| only.envelope.state.clone());
    for file in found {
        restored.origins.extend(file.envelope.origin.and_then(|origin| T::deserialize(origin).ok()));
        restored.states.push(file.state);
    }
    let own = if ended.is_empty() { vacant(folder) } else { ended.remove(0) };
    Claim { own, taken_in: ended, stored, origin }
}

fn numbered(folder: &Path, number: u32) -> PathBuf {
    folder.join(if number == 1 { "workspace.json".into() } else { format!("workspace-{number}.json") })
}

/// In the order of their numbers.
fn workspace_files(folder: &Path) -> Vec<PathBuf> {
    let number = |name: &str| match name.strip_prefix("workspace")?.strip_suffix(".json")? {
        "" => Some(1),
        suffix => suffix.strip_prefix('-')?.parse::<u32>().ok(),
    };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> =
        entries.filter_map(|entry| Some((number(entry.file_name().to_str()?)?, entry.path()))).collect();
    files.sort();
    files.into_iter().map(|(_, path)| path).collect()
}

/// Lock files are never removed: two copies could then hold different files of the same name.
fn hold(path: &Path) -> Result<Held, TryLockError> {
    let lock =
        File::options().create(true).append(true).open(path.with_extension("lock")).map_err(TryLockError::Error)?;
    lock.try_lock()?;
    Ok(Held { path: path.into(), _lock: Some(lock) })
}

/// The first number with neither a file nor a running copy.
fn vacant(folder: &Path) -> Held {
    let mut number = 1;
    loop {
        let path = numbered(folder, number);
        let is_free = || path.symlink_metadata().is_err();
        match hold(&path) {
            Ok(held) if is_free() => return held,
            // Where nothing can be locked, the process's number keeps copies apart.
            Err(TryLockError::Error(_)) if number < std::process::id() => number = std::process::id(),
            Err(TryLockError::Error(_)) if is_free() => return Held { path, _lock: None },
            _ => number += 1,
        }
    }
}

fn read<T: DeserializeOwned>(path: &Path, version: u32) -> Result<(T, Envelope), Unloaded> {
    let bytes = fs::read(path).map_err(|error| Unloaded::Unreadable(error.kind()))?;
    let json: Value = serde_json::from_slice(&bytes).or(Err(Unloaded::Damaged))?;
    if json["version"].as_u64().is_some_and(|written| written > version.into()) {
        return Err(Unloaded::Newer);
    }
    let envelope = Envelope::deserialize(json).or(Err(Unloaded::Damaged))?;
    Ok((T::deserialize(&envelope.state).or(Err(Unloaded::Damaged))?, envelope))
}

/// Renames a held file to a name that is not in use. One that stays is never written to.
fn set_aside(path: &Path, why: Unloaded) -> Trouble {
    let label = match why {
        Unloaded::FreshStart => "backup",
        Unloaded::Newer => "newer",
        Unloaded::Unreadable(_) | Unloaded::Damaged => "damaged",
    };
    let mut names = (1u32..).map(|number| path.with_extension(format!("{label}-{number}.json")));
    let kept = names.find(|name| name.symlink_metadata().is_err()).filter(|name| fs::rename(path, name).is_ok());
    Trouble::SetAside { why, kept_as: kept.unwrap_or(path.into()) }
}
