//! The language of a command's words: `--lang`, or else the config's.

use std::sync::LazyLock;

use clap::ValueEnum;

use crate::files::Folders;
use crate::locale::Language;
use crate::present::{Medium, Voice};
use crate::tui::shell::configured_language;

/// Read ahead of the other flags, since a fault in those is said in this language too.
fn from_flag() -> Option<Language> {
    let words: Vec<String> = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let value_at = |(at, word): (usize, &String)| match word.strip_prefix("--lang")? {
        "" => words.get(at + 1).cloned(),
        joined => joined.strip_prefix('=').map(String::from),
    };
    let value = words.iter().take_while(|word| *word != "--").enumerate().filter_map(value_at).last()?;
    Language::from_str(&value, false).ok()
}

pub fn voice() -> Voice {
    static LANGUAGE: LazyLock<Language> =
        LazyLock::new(|| from_flag().or_else(|| configured_language(Folders::locate().as_ref())).unwrap_or_default());
    Voice::new(*LANGUAGE, Medium::Command)
}

/// Formats the English or the Russian text, in the command's language.
macro_rules! said {
    ($english:literal, $russian:literal $(,)?) => {
        $crate::present::say!($crate::cli::language::voice(), $english, $russian)
    };
}
pub(super) use said;
