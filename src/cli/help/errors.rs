//! A fault that clap found in the flags, said in Russian from its kind and its context.

use std::error::Error as _;
use std::num::{IntErrorKind, ParseIntError};

use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

use crate::figure::UnknownGlyphs;
use crate::locale::Language;
use crate::present::{Medium, Voice, Worded};
use crate::tui::shell::UnknownDepth;

const RUSSIAN: Voice = Voice { language: Language::Ru, medium: Medium::Command };

pub fn russian_error(error: &Error) -> String {
    let words = |kind| match error.get(kind) {
        Some(ContextValue::String(word)) if !word.is_empty() => vec![word.clone()],
        Some(ContextValue::Strings(words)) => words.clone(),
        _ => Vec::new(),
    };
    let quoted = |kind| words(kind).iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ");
    let arg = quoted(ContextKind::InvalidArg);
    let value = quoted(ContextKind::InvalidValue);
    let prior = quoted(ContextKind::PriorArg);
    let mut message = match error.kind() {
        ErrorKind::InvalidValue if value.is_empty() => format!("для {arg} нужно значение"),
        ErrorKind::InvalidValue | ErrorKind::ValueValidation => format!("значение {value} не подходит для {arg}"),
        ErrorKind::UnknownArgument => format!("лишний или неизвестный аргумент {arg}"),
        ErrorKind::InvalidSubcommand => format!("команды {} нет", quoted(ContextKind::InvalidSubcommand)),
        ErrorKind::TooManyValues => format!("значение {value} для {arg} лишнее"),
        ErrorKind::TooFewValues | ErrorKind::WrongNumberOfValues => {
            format!("для {arg} дано не столько значений, сколько нужно")
        }
        ErrorKind::ArgumentConflict if prior == arg => format!("{arg} можно указать только один раз"),
        ErrorKind::ArgumentConflict if !prior.is_empty() => format!("{arg} нельзя указать вместе с {prior}"),
        ErrorKind::MissingRequiredArgument => format!("не хватает аргументов: {arg}"),
        ErrorKind::InvalidUtf8 => "один из аргументов записан не в UTF-8".into(),
        _ => return error.render().to_string().trim_start_matches("error: ").trim_end().into(),
    };
    if let Some(cause) = error.source() {
        message += &format!(": {}", russian_cause(cause));
    }
    let suggested = [ContextKind::SuggestedArg, ContextKind::SuggestedValue, ContextKind::SuggestedSubcommand];
    let choices = words(ContextKind::ValidValue).join(", ");
    match suggested.map(quoted).into_iter().find(|meant| !meant.is_empty()) {
        Some(meant) if choices.is_empty() => format!("{message}; может быть, {meant}?"),
        Some(meant) => format!("{message}; может быть, {meant}? Варианты: {choices}"),
        None if choices.is_empty() => format!("{message}; подробнее в --help"),
        None => format!("{message}; варианты: {choices}"),
    }
}

/// popdyn's own parsers speak Russian already. clap's for whole numbers do not.
fn russian_cause(cause: &(dyn std::error::Error + 'static)) -> String {
    if let Some(error) = cause.downcast_ref::<ParseIntError>() {
        let is_large = *error.kind() == IntErrorKind::PosOverflow;
        return if is_large {
            "число слишком велико"
        } else {
            "нужно целое число без знака"
        }
        .into();
    }
    if let Some(error) = cause.downcast_ref::<UnknownGlyphs>() {
        return error.words(RUSSIAN);
    }
    if let Some(error) = cause.downcast_ref::<UnknownDepth>() {
        return error.words(RUSSIAN);
    }
    // clap gives the range only as text, such as `0 is not in 1..=1024`.
    let text = cause.to_string();
    match text.split_once(" is not in ").and_then(|(_, range)| range.split_once("..")) {
        Some((low, high)) if high.starts_with('=') => format!("нужно целое число от {low} до {}", &high[1..]),
        Some((low, _)) => format!("нужно целое число не меньше {low}"),
        None => text,
    }
}
