//! What popdyn wrote in a folder, and whether each of those files is still as it was written.
//!
//! Version 2 is JSON with a digest of each file: SipHash-1-3 of 128 bits under a zero key, which guards against edits
//! and not against forgery. Version 1 is a list of names, so only the files' times can hint at an edit.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use siphasher::sip128::SipHasher13;

pub const NAME: &str = ".popdyn-report";
const VERSION: u32 = 2;
/// No report takes this long to store, so a file that is older than its list has come from elsewhere.
const LONGEST_WRITING: Duration = Duration::from_secs(120);
/// A copy gives all files new times, in any order. They are taken to lie this close together.
const LONGEST_COPYING: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InventoryFault {
    Damaged,
    Newer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Absent,
    /// popdyn did not write it.
    Foreign,
    Changed,
    Unchanged,
    /// Listed by version 1, with no sign of an edit and no proof that there was none.
    Unproven,
}

#[derive(Serialize, Deserialize)]
struct Written {
    version: u32,
    /// Each name with its digest.
    files: BTreeMap<String, String>,
}

#[derive(Default)]
pub struct Inventory(BTreeMap<String, Proof>);

enum Proof {
    Digest(String),
    WrittenWithin(std::ops::RangeInclusive<SystemTime>),
}

impl Inventory {
    /// Empty for a folder that has none.
    pub fn read(folder: &Path) -> Result<Self, InventoryFault> {
        let path = folder.join(NAME);
        let text = match path.symlink_metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            Ok(found) if found.is_file() => fs::read_to_string(&path).ok(),
            _ => None,
        };
        let text = text.ok_or(InventoryFault::Damaged)?;
        let inventory = if text.starts_with('{') { Self::from_json(&text)? } else { Self::from_names(&text, folder)? };
        let is_plain = |name: &str| name != NAME && Path::new(name).file_name().is_some_and(|last| last == name);
        if inventory.names().all(is_plain) { Ok(inventory) } else { Err(InventoryFault::Damaged) }
    }

    fn from_json(text: &str) -> Result<Self, InventoryFault> {
        let json: serde_json::Value = serde_json::from_str(text).map_err(|_| InventoryFault::Damaged)?;
        if json["version"].as_u64().is_some_and(|version| version > VERSION.into()) {
            return Err(InventoryFault::Newer);
        }
        let written = Written::deserialize(json).map_err(|_| InventoryFault::Damaged)?;
        Ok(Self(written.files.into_iter().map(|(name, digest)| (name, Proof::Digest(digest))).collect()))
    }

    /// The list was written last. A picture that is later shows a copied folder, since people edit the other files.
    fn from_names(text: &str, folder: &Path) -> Result<Self, InventoryFault> {
        let modified = |name: &str| folder.join(name).metadata().and_then(|found| found.modified()).ok();
        let listed = modified(NAME).ok_or(InventoryFault::Damaged)?;
        let is_copy = text.lines().any(|name| name.ends_with(".png") && modified(name) > Some(listed));
        let earliest = listed.checked_sub(LONGEST_WRITING).unwrap_or(listed);
        let latest = listed.checked_add(LONGEST_COPYING).filter(|_| is_copy).unwrap_or(listed);
        let names = text.lines().filter(|name| !name.is_empty());
        Ok(Self(names.map(|name| (name.into(), Proof::WrittenWithin(earliest..=latest))).collect()))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// `fresh` is what is to be written under this name. A listed file that equals it holds nothing to lose.
    pub fn standing(&self, folder: &Path, name: &str, fresh: Option<&[u8]>) -> Standing {
        let path = folder.join(name);
        let found = match path.symlink_metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Standing::Absent,
            found => found.ok().filter(fs::Metadata::is_file),
        };
        let Some((found, proof)) = found.zip(self.0.get(name)) else { return Standing::Foreign };
        let Ok(contents) = fs::read(&path) else { return Standing::Changed };
        match proof {
            _ if fresh == Some(&contents) => Standing::Unchanged,
            Proof::Digest(known) if *known == digest(&contents) => Standing::Unchanged,
            Proof::WrittenWithin(span) if found.modified().is_ok_and(|time| span.contains(&time)) => Standing::Unproven,
            _ => Standing::Changed,
        }
    }
}

/// The inventory of `files`, as it is stored.
pub fn of_files(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let files = files.iter().map(|(name, contents)| (name.clone(), digest(contents))).collect();
    format!("{:#}\n", serde_json::json!(Written { version: VERSION, files })).into_bytes()
}

fn digest(contents: &[u8]) -> String {
    format!("{:032x}", SipHasher13::new().hash(contents).as_u128())
}
