//! Text to tokens. The signs of typeset mathematics become their plain equivalents here.

use super::syntax::{Operator, Span};
use crate::model::error::ModelError;
use crate::model::fault::SyntaxFault;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    Number(f64),
    Name(&'a str),
    Operator(Operator),
    /// Raised digits, as in `x²`.
    Superscript(f64),
    Root,
    Open,
    Close,
    Comma,
    Prime,
    Equals,
    Arrow {
        mass_action: bool,
    },
    /// A line's end or `;`.
    Break,
    /// A character that the language has no use for.
    Stray(char),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Longer spellings come before their beginnings.
const SIGNS: &[(&[&str], Kind)] = &[
    (&["-->", "->", "→", "⟶"], Kind::Arrow { mass_action: true }),
    (&["=>", "⇒"], Kind::Arrow { mass_action: false }),
    (&["**", "^"], Kind::Operator(Operator::Power)),
    (&["<=", "≤", "⩽"], Kind::Operator(Operator::LessOrEqual)),
    (&[">=", "≥", "⩾"], Kind::Operator(Operator::GreaterOrEqual)),
    (&["=="], Kind::Operator(Operator::Equal)),
    (&["!=", "≠"], Kind::Operator(Operator::NotEqual)),
    (&["&&", "&"], Kind::Operator(Operator::And)),
    (&["||", "|"], Kind::Operator(Operator::Or)),
    (&["<"], Kind::Operator(Operator::Less)),
    (&[">"], Kind::Operator(Operator::Greater)),
    (&["+"], Kind::Operator(Operator::Add)),
    (&["-", "−", "–", "—", "‐", "‑"], Kind::Operator(Operator::Subtract)),
    (&["*", "·", "⋅", "∙", "×", "∗", "•"], Kind::Operator(Operator::Multiply)),
    (&["/", "÷", "∕", "⁄"], Kind::Operator(Operator::Divide)),
    (&["(", "["], Kind::Open),
    (&[")", "]"], Kind::Close),
    (&[","], Kind::Comma),
    (&["'", "′", "’", "‘", "´", "ʹ"], Kind::Prime),
    (&["="], Kind::Equals),
    (&["√"], Kind::Root),
    (&["∅"], Kind::Number(0.0)),
    (&["\n", "\r", ";"], Kind::Break),
];

/// The sign that `text` starts with, and its length.
pub fn sign(text: &str) -> Option<(Kind<'static>, usize)> {
    let mut signs = SIGNS.iter().flat_map(|(spellings, kind)| spellings.iter().map(move |sign| (sign, kind)));
    signs.find(|(sign, _)| text.starts_with(**sign)).map(|(sign, kind)| (*kind, sign.len()))
}

fn starts_name(c: char) -> bool {
    (c.is_alphabetic() && c != 'ʹ') || c == '_'
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || matches!(c, '₀'..='₉' | '\u{300}'..='\u{36f}')
}

/// Whether `text` is one name of the model language.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

pub fn tokenize(text: &str) -> Result<Vec<Token<'_>>, ModelError> {
    let tokens = tokenize_with_strays(text)?;
    let stray = tokens.iter().find_map(|token| match token.kind {
        Kind::Stray(sign) => Some(ModelError::at(text, token.span.clone(), SyntaxFault::StrayCharacter(sign))),
        _ => None,
    });
    stray.map_or(Ok(tokens), Err)
}

pub fn tokenize_with_strays(text: &str) -> Result<Vec<Token<'_>>, ModelError> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let line_end = matches!(first, '\n' | '\r');
        let unfinished = matches!(tokens.last(), Some(Token { kind: Kind::Operator(_), .. }));
        let (kind, length) = if first == '#' {
            (None, run(|c| !matches!(c, '\n' | '\r')))
        } else if line_end && unfinished && !next_line_is_statement(rest) || !line_end && is_blank(first) {
            (None, first.len_utf8())
        } else if starts_name(first) {
            let length = run(continues_name);
            match without_dot(&rest[..length]) {
                Some(name) => {
                    tokens.push(Token { kind: Kind::Name(name), span: at..at + length });
                    (Some(Kind::Prime), length)
                }
                None => (Some(Kind::Name(&rest[..length])), length),
            }
        } else if let Some(length) = number_length(rest) {
            let value = rest[..length].replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite());
            let too_large = || ModelError::at(text, at..at + length, SyntaxFault::NumberTooLarge);
            (Some(Kind::Number(value.ok_or_else(too_large)?)), length)
        } else if let Some((value, length)) = superscript(rest) {
            (Some(Kind::Superscript(value)), length)
        } else {
            let (kind, length) = sign(rest).unwrap_or((Kind::Stray(first), first.len_utf8()));
            (Some(kind), length)
        };
        tokens.extend(kind.map(|kind| Token { kind, span: at..at + length }));
        at += length;
    }
    Ok(tokens)
}

/// The state in Newton's `ẋ`, which has a combining dot or is one character.
pub fn without_dot(name: &str) -> Option<&str> {
    const DOTTED: [(&str, &str); 14] = [
        ("ẋ", "x"),
        ("ẏ", "y"),
        ("ż", "z"),
        ("ṅ", "n"),
        ("ṗ", "p"),
        ("Ẋ", "X"),
        ("Ẏ", "Y"),
        ("Ż", "Z"),
        ("Ṅ", "N"),
        ("Ṗ", "P"),
        ("Ṡ", "S"),
        ("İ", "I"),
        ("Ṙ", "R"),
        ("Ḣ", "H"),
    ];
    name.strip_suffix('\u{307}').or_else(|| DOTTED.iter().find(|(dotted, _)| *dotted == name).map(|(_, plain)| *plain))
}

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2061}'..='\u{2063}')
}

/// A line that ends in an operator goes on in the next, unless that one is blank or a statement of its own.
fn next_line_is_statement(rest: &str) -> bool {
    let next = rest.strip_prefix("\r\n").unwrap_or(&rest[1..]).split(['\n', '\r', '#']).next().unwrap_or("");
    let plain = next.replace("==", "").replace("<=", "").replace(">=", "").replace("!=", "");
    next.trim().is_empty() || plain.contains('=') || plain.contains("->")
}

pub fn number_length(text: &str) -> Option<usize> {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    if text[end..].starts_with('.') && (end > 0 || digits(1) > 1) {
        end = digits(end + 1);
    }
    if end > 0 && text[end..].starts_with(['e', 'E']) {
        let sign = text[end + 1..].chars().next().filter(|c| matches!(c, '+' | '-' | '−'));
        let exponent = end + 1 + sign.map_or(0, char::len_utf8);
        if digits(exponent) > exponent {
            end = digits(exponent);
        }
    }
    (end > 0).then_some(end)
}

pub fn superscript(text: &str) -> Option<(f64, usize)> {
    let unsigned = text.strip_prefix('⁻').unwrap_or(text);
    let rest = unsigned.trim_start_matches(RAISED_DIGITS);
    let digits = unsigned[..unsigned.len() - rest.len()].chars();
    let size = digits
        .filter_map(|c| RAISED_DIGITS.iter().position(|raised| *raised == c))
        .map(|digit| digit as f64)
        .reduce(|number, digit| number * 10.0 + digit)?;
    Some((if unsigned.len() < text.len() { -size } else { size }, text.len() - rest.len()))
}
