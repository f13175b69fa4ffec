//! The languages in which figures and reports are written.

use crate::model::Model;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Language {
    /// English
    #[default]
    En,
    /// Russian
    Ru,
}

impl Language {
    pub fn pick<T>(self, english: T, russian: T) -> T {
        match self {
            Self::En => english,
            Self::Ru => russian,
        }
    }

    pub fn code(self) -> &'static str {
        self.pick("en", "ru")
    }

    /// A title, meaning or unit from a model's file, translated if the file says how.
    pub fn of_model<'a>(self, model: &'a Model, text: &'a str) -> &'a str {
        model.file.translations.get(self.code()).and_then(|words| words.get(text)).map_or(text, String::as_str)
    }
}
