//! Results as Markdown phrases, in the reader's language.

mod analysis;
mod fitting;
mod runs;

pub use analysis::{fate, verdict};

use crate::locale::Language;

pub trait Worded {
    /// Without a capital or a full stop.
    fn words(&self, language: Language) -> String;
}

/// Formats the English or the Russian text, which may name the variables around it.
macro_rules! say {
    ($language:expr, $english:literal, $russian:literal $(,)?) => {
        match $language {
            $crate::locale::Language::En => format!($english),
            $crate::locale::Language::Ru => format!($russian),
        }
    };
}
pub(super) use say;
