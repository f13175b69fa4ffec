//! What the config and the themes share: versioned, strict TOML whose errors name the line.

use std::fs;
use std::ops::Range;
use std::path::Path;

use indexmap::IndexMap;
use serde::de::DeserializeOwned;
use toml::{Spanned, Value};

use super::color::UnknownDepth;
use super::key::{Key, KeyError};
use crate::figure::UnknownGlyphs;
use crate::text::{Choices, printable};

/// The newest format of both kinds of file. A file that names none is of the first.
pub(super) const VERSION: i64 = 1;

/// A table whose keys know their places.
pub(super) type Table<V> = IndexMap<Spanned<String>, V>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SettingsError {
    Unreadable { file: String, reason: String },
    Invalid { file: String, line: usize, problem: Box<Problem> },
    UnknownTheme { name: String, choices: Choices },
}

/// What is wrong with a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// In the words of the TOML parser.
    Syntax(String),
    Unknown {
        kind: NameKind,
        name: String,
        choices: Choices,
    },
    Newer(i64),
    BadVersion,
    Drawing(UnknownGlyphs),
    Depth(UnknownDepth),
    Key(KeyError),
    /// A setting stands among the bindings.
    UnderKeys(String),
    BoundTwice {
        name: String,
        key: Key,
    },
    UnknownAction {
        name: String,
        meant: Option<String>,
    },
    /// The theme to inherit from cannot be had.
    Parent(SettingsError),
    Circle(Vec<String>),
    BadDigits(String),
    UnknownColor {
        word: String,
        choices: Choices,
    },
    NoBackground,
    SecondColor(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Key,
    Theme,
    Style,
    Language,
}

#[derive(Clone)]
pub(super) struct SettingsFile {
    pub name: String,
    pub text: String,
}

impl SettingsFile {
    pub fn read(path: &Path) -> Result<Self, SettingsError> {
        let name = printable(&path.to_string_lossy()).into_owned();
        match fs::read(path) {
            // A comment in another encoding does no harm, and anything else is reported with its line.
            Ok(bytes) => Ok(Self { name, text: String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into() }),
            Err(error) => Err(SettingsError::Unreadable { file: name, reason: error.to_string() }),
        }
    }

    pub fn error(&self, place: Range<usize>, problem: Problem) -> SettingsError {
        let line = 1 + self.text.bytes().take(place.start).filter(|byte| *byte == b'\n').count();
        SettingsError::Invalid { file: self.name.clone(), line, problem: Box::new(problem) }
    }

    /// Refuses `name` unless it is one of `known`, which are each a `kind` of thing.
    pub fn require_known(&self, name: &Spanned<String>, kind: NameKind, known: &[&str]) -> Result<(), SettingsError> {
        let text = name.get_ref().as_str();
        if known.contains(&text) {
            return Ok(());
        }
        Err(self.error(
            name.span(),
            Problem::Unknown { kind, name: text.into(), choices: Choices::new(text, known.iter().copied()) },
        ))
    }

    /// Checks the version first, since a newer file is likely to have keys that are not among `keys`.
    pub fn parse<T: DeserializeOwned>(&self, keys: &[&str]) -> Result<T, SettingsError> {
        let top: Table<Value> = self.deserialize()?;
        if let Some((key, version)) = top.iter().find(|(key, _)| key.get_ref() == "version") {
            match version.as_integer() {
                Some(1..=VERSION) => {}
                Some(newer) if newer > VERSION => return Err(self.error(key.span(), Problem::Newer(newer))),
                _ => return Err(self.error(key.span(), Problem::BadVersion)),
            }
        }
        top.keys().try_for_each(|key| self.require_known(key, NameKind::Key, keys))?;
        self.deserialize()
    }

    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, SettingsError> {
        toml::from_str(&self.text)
            .map_err(|error| self.error(error.span().unwrap_or(0..0), Problem::Syntax(error.message().into())))
    }
}
