//! What can go wrong with the workspace's files, and its words.

use std::io::ErrorKind;
use std::path::PathBuf;

use crate::present::{Voice, Worded, say, standard_error};

/// Why the workspace is not being saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SaveError {
    NoHome,
    NoThread(ErrorKind),
    DiskHangs,
    Write {
        path: PathBuf,
        cause: ErrorKind,
    },
    /// JSON has no NaN, for one. A file that the next start would refuse must not replace a good one.
    WouldNotReadBack(String),
}

/// Why an earlier workspace is not loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unloaded {
    FreshStart,
    Unreadable(ErrorKind),
    Damaged,
    Newer,
}

/// What the user should know at the start.
#[derive(Debug, PartialEq, Eq)]
pub enum Trouble {
    SetAside { why: Unloaded, kept_as: PathBuf },
    NotSaved(SaveError),
}

standard_error!(SaveError);

impl Worded for SaveError {
    fn words(&self, voice: Voice) -> String {
        let cause = match self {
            Self::NoHome => say!(voice, "the system names no home folder", "в системе не задана домашняя папка"),
            Self::NoThread(cause) => say!(voice, "no thread for it ({cause})", "не удалось создать поток ({cause})"),
            Self::DiskHangs => say!(voice, "the disk does not answer", "диск не отвечает"),
            Self::Write { path, cause } => format!("{}: {cause}", path.display()),
            Self::WouldNotReadBack(cause) => {
                say!(voice, "it would not read back ({cause})", "её не удалось бы прочитать ({cause})")
            }
        };
        say!(voice, "the workspace is not being saved: {cause}", "рабочая область не сохраняется: {cause}")
    }
}

impl Worded for Trouble {
    fn words(&self, voice: Voice) -> String {
        let (why, kept_as) = match self {
            Self::NotSaved(error) => return error.words(voice),
            Self::SetAside { why, kept_as } => (why, kept_as.display()),
        };
        let why = match why {
            Unloaded::FreshStart => say!(voice, "is not loaded", "не загружена"),
            Unloaded::Unreadable(cause) => say!(voice, "cannot be read ({cause})", "не читается ({cause})"),
            Unloaded::Damaged => say!(voice, "is damaged", "повреждена"),
            Unloaded::Newer => say!(voice, "comes from a newer popdyn", "создана более новой версией popdyn"),
        };
        say!(
            voice,
            "the earlier workspace {why}. It is kept as {kept_as}",
            "прежняя рабочая область {why}. Она сохранена как {kept_as}"
        )
    }
}
