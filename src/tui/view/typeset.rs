//! Equations as they would look on paper.

use crate::figure::Glyphs;
use crate::model::System;
use crate::model::language::syntax::Head;
use crate::text::greek_letter;

/// The statements that say how the states change, each with its left side and its formula.
pub fn equations(system: &System, glyphs: Glyphs) -> Vec<(String, String)> {
    let mut reactions = system.reactions.iter();
    let mut lines = Vec::new();
    for statement in &system.statements {
        let (left, right) = match &statement.head {
            Head::Start(_) => continue,
            Head::Definition(name) if system.find(name).is_some() => continue,
            Head::Rate(name) => (format!("{name}' ="), system.written(statement)),
            Head::Definition(_) | Head::Function { .. } => {
                (format!("{} =", &system.text[statement.head_span.clone()]), system.written(statement))
            }
            Head::Reaction { .. } => {
                let Some(reaction) = reactions.next() else { continue };
                (reaction.label.clone(), reaction.propensity_text.as_str())
            }
        };
        let set = |text: &str| {
            let plain = text.split_whitespace().collect::<Vec<_>>().join(" ");
            if glyphs == Glyphs::Ascii { plain } else { typeset(&plain) }
        };
        lines.push((set(&left), set(right)));
    }
    lines
}

pub fn typeset(text: &str) -> String {
    let mut set = String::new();
    let mut rest = text.replace("**", "^");
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '.')).unwrap_or(rest.len());
        let ends_number = !rest.chars().nth(2).is_some_and(|c| c.is_ascii_digit() || c == '.');
        let (shown, length) = match first {
            _ if word > 0 => {
                let stem = rest[..word].trim_end_matches(|c: char| c.is_ascii_digit());
                (
                    greek_letter(stem)
                        .map_or(rest[..word].into(), |letter| format!("{letter}{}", &rest[stem.len()..word])),
                    word,
                )
            }
            '-' if rest.starts_with("->") => ("→".into(), 2),
            '=' if rest.starts_with("=>") => ("⇒".into(), 2),
            '^' if rest.starts_with("^2") && ends_number => ("²".into(), 2),
            '^' if rest.starts_with("^3") && ends_number => ("³".into(), 2),
            '-' => ("−".into(), 1),
            '*' => ("·".into(), 1),
            '\'' => ("′".into(), 1),
            other => (other.into(), other.len_utf8()),
        };
        set += &shown;
        rest.drain(..length);
    }
    set
}
