//! Words for the user, and how loudly they are said.

use ratatui::style::Style;

use super::shell::Theme;
use crate::figure::Ink;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    Muted,
    Strong,
    Good,
    Warning,
    Error,
    Ink(Ink),
}

impl Tone {
    pub fn style(self, theme: &Theme) -> Style {
        match self {
            Self::Plain => theme.text,
            Self::Muted => theme.muted,
            Self::Strong => theme.title,
            Self::Good => theme.good,
            Self::Warning => theme.warning,
            Self::Error => theme.error,
            Self::Ink(ink) => theme.ink(ink),
        }
    }

    pub fn say(self, text: impl ToString) -> Notice {
        Notice { text: text.to_string(), tone: self }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notice {
    pub text: String,
    pub tone: Tone,
}

/// Why an action or an entry was refused, with the mend.
#[derive(Debug, PartialEq)]
pub struct Refusal(pub String);

pub type Outcome = Result<(), Refusal>;

pub fn refuse<T>(reason: impl ToString) -> Result<T, Refusal> {
    Err(Refusal(reason.to_string()))
}

impl From<crate::model::ModelError> for Refusal {
    fn from(error: crate::model::ModelError) -> Self {
        let in_file = error.place.as_ref().and_then(|place| Some((place.origin.as_ref()?, place.line)));
        Self(in_file.map_or(error.message.clone(), |(file, line)| format!("{file}, line {line}: {}", error.message)))
    }
}

/// A message as a sentence. One that opens with a name keeps the name's case.
pub fn sentence(message: impl ToString) -> String {
    let message = message.to_string();
    let first_word = message.split([' ', ':', ',', ';']).next().unwrap_or_default();
    let is_word = first_word.chars().all(|c| c.is_ascii_lowercase()) && (first_word.len() > 1 || first_word == "a");
    let mut text = if is_word { message[..1].to_uppercase() + &message[1..] } else { message };
    if !text.ends_with(['.', '?', '…']) {
        text.push('.');
    }
    text
}
