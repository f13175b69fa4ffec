//! A cell's text as it looks, without what only a program would see in it.

use std::borrow::Cow;

use crate::text::printable;

/// `text` as it looks: trimmed, without colour codes or invisible characters, and safe for a terminal.
pub fn clean(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return Cow::Borrowed(text.trim_ascii());
    }
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.chars();
    while let Some(c) = rest.next() {
        match c {
            '\u{1b}' if rest.as_str().starts_with('[') => {
                rest.find(char::is_ascii_alphabetic);
            }
            '\0' | '\u{1a}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            '−' => plain.push('-'),
            '！'..='～' => plain.extend(char::from_u32(c as u32 - 0xfee0)),
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(c),
        }
    }
    Cow::Owned(printable(plain.trim()).into_owned())
}
