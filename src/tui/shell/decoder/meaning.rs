//! What a whole sequence of a terminal's bytes stands for: a key, a click, an answer, or nothing.
//!
//! Only the exact forms listed here have a meaning, so a report that ends like a key is not taken for one.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::grammar::{ESCAPE, STRING_END};
use crate::tui::shell::screen::{Input, PasteTrouble};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decoded {
    Input(Input),
    /// The answer to a status request.
    Receipt,
    /// The answer to the question for the background's red, green and blue.
    Background([u8; 3]),
    Paste(PasteTrouble),
}

pub fn meaning(sequence: &[u8]) -> Option<Decoded> {
    let control = |letter: u8| key(KeyCode::Char(letter.into()), KeyModifiers::CONTROL);
    match *sequence {
        [ESCAPE] => plain(KeyCode::Esc),
        [ESCAPE, b'\t'] => plain(KeyCode::BackTab),
        [ESCAPE, b'[', b'[', letter @ b'A'..=b'E'] => plain(KeyCode::F(letter - b'A' + 1)),
        [ESCAPE, b'[', b'M', button, column, row] => {
            let [button, column, row] = [button, column, row].map(|byte| u32::from(byte.saturating_sub(b' ')));
            mouse(button, column, row)
        }
        [ESCAPE, b'[', b'<', ref parameters @ .., b'M'] => match *numbers(parameters)? {
            [button, column, row] => mouse(button, column, row),
            _ => None,
        },
        [ESCAPE, b'[', ref parameters @ .., last] => control_sequence(&numbers(parameters)?, last),
        [ESCAPE, b'O', ref parameters @ .., last] => single_shift(&numbers(parameters)?, last),
        [ESCAPE, b']', ref string @ ..] => background(string),
        [ESCAPE, ..] => None,
        [b'\r' | b'\n'] => plain(KeyCode::Enter),
        [b'\t'] => plain(KeyCode::Tab),
        [0x08 | 0x7f] => plain(KeyCode::Backspace),
        [0] => control(b' '),
        [byte @ 0x01..=0x1a] => control(byte + 0x60),
        [byte @ 0x1c..=0x1f] => control(byte + 0x40),
        _ => plain(KeyCode::Char(str::from_utf8(sequence).ok()?.chars().next().filter(|c| !c.is_control())?)),
    }
}

/// `None` unless the parameters are plain numbers between semicolons.
fn numbers(parameters: &[u8]) -> Option<Vec<u32>> {
    let number = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
    str::from_utf8(parameters).ok()?.split_terminator(';').map(number).collect()
}

/// After `ESC [`.
fn control_sequence(numbers: &[u32], last: u8) -> Option<Decoded> {
    match (numbers, last) {
        ([0 | 3], b'n') => Some(Decoded::Receipt),
        ([] | [1, 2], b'Z') => plain(KeyCode::BackTab),
        (&[27, held, code], b'~') | (&[code, held], b'u') => key(coded_key(code)?, modifiers(held)?),
        (&[code], b'u') => plain(coded_key(code)?),
        (&[number], b'~') => plain(numbered_key(number)?),
        (&[number, held], b'~') => key(numbered_key(number)?, modifiers(held)?),
        // rxvt tells the modifiers by the last byte.
        (&[number], b'$') => key(numbered_key(number)?, KeyModifiers::SHIFT),
        (&[number], b'^') => key(numbered_key(number)?, KeyModifiers::CONTROL),
        (&[number], b'@') => key(numbered_key(number)?, KeyModifiers::CONTROL | KeyModifiers::SHIFT),
        ([], b'a'..=b'd') => key(lettered_key(last.to_ascii_uppercase())?, KeyModifiers::SHIFT),
        // With no parameters `P` is the Linux console's Pause, and not F1.
        ([], b'A'..=b'H') => plain(lettered_key(last)?),
        // With no modifier held it is a report of the cursor's place, which also ends in `R`.
        (&[1, held @ 2..=8], _) => key(lettered_key(last)?, modifiers(held)?),
        _ => None,
    }
}

/// After `ESC O`.
fn single_shift(numbers: &[u32], last: u8) -> Option<Decoded> {
    match (numbers, last) {
        ([], b'M') => plain(KeyCode::Enter),
        // rxvt's arrows with Ctrl.
        ([], b'a'..=b'd') => key(lettered_key(last.to_ascii_uppercase())?, KeyModifiers::CONTROL),
        ([], _) => plain(lettered_key(last)?),
        (&[held] | &[1, held], _) => key(lettered_key(last)?, modifiers(held)?),
        _ => None,
    }
}

/// From a parameter that is one more than their bits. `None` if one is held that no binding can name.
fn modifiers(parameter: u32) -> Option<KeyModifiers> {
    let bits = parameter.checked_sub(1).filter(|bits| *bits < 8)?;
    let meanings = [(1, KeyModifiers::SHIFT), (2, KeyModifiers::ALT), (4, KeyModifiers::CONTROL)];
    Some(meanings.into_iter().filter(|(bit, _)| bits & bit != 0).map(|(_, modifier)| modifier).collect())
}

fn lettered_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        _ => return None,
    })
}

fn numbered_key(number: u32) -> Option<KeyCode> {
    Some(match u8::try_from(number).ok()? {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        number @ 11..=15 => KeyCode::F(number - 10),
        number @ 17..=21 => KeyCode::F(number - 11),
        number @ 23..=24 => KeyCode::F(number - 12),
        _ => return None,
    })
}

/// A key sent as its code point, as some terminals do for Ctrl with a letter that is not Latin.
fn coded_key(code: u32) -> Option<KeyCode> {
    match char::from_u32(code)? {
        '\r' => Some(KeyCode::Enter),
        '\t' => Some(KeyCode::Tab),
        '\x1b' => Some(KeyCode::Esc),
        '\x7f' => Some(KeyCode::Backspace),
        // Keys that type nothing are given codes for private use.
        '\u{e000}'..='\u{f8ff}' => None,
        letter => (!letter.is_control()).then_some(KeyCode::Char(letter)),
    }
}

fn mouse(button: u32, column: u32, row: u32) -> Option<Decoded> {
    const MODIFIER_BITS: u32 = 0b11100;
    let kind = match button & !MODIFIER_BITS {
        0 => MouseEventKind::Down(MouseButton::Left),
        1 => MouseEventKind::Down(MouseButton::Middle),
        2 => MouseEventKind::Down(MouseButton::Right),
        64 => MouseEventKind::ScrollUp,
        65 => MouseEventKind::ScrollDown,
        _ => return None,
    };
    let from_zero = |place: u32| u16::try_from(place.checked_sub(1)?).ok();
    let modifiers = modifiers(1 + ((button & MODIFIER_BITS) >> 2))?;
    let event = MouseEvent { kind, column: from_zero(column)?, row: from_zero(row)?, modifiers };
    Some(Decoded::Input(Input::Mouse(event)))
}

/// `11;rgb:1b1b/1e1e/2424` and a terminator. Each channel has one to four digits, and rxvt may add a fourth.
fn background(string: &[u8]) -> Option<Decoded> {
    let text = str::from_utf8(string.strip_suffix(STRING_END).or_else(|| string.strip_suffix(b"\x07"))?).ok()?;
    let channel = |digits: &str| {
        let value = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
        u8::try_from(value * 255 / ((1 << (4 * digits.len())) - 1)).ok()
    };
    let mut channels = text.strip_prefix("11;rgb:").or_else(|| text.strip_prefix("11;rgba:"))?.split('/').map(channel);
    Some(Decoded::Background([channels.next()??, channels.next()??, channels.next()??]))
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Option<Decoded> {
    Some(Decoded::Input(Input::Key(KeyEvent::new(code, modifiers))))
}

fn plain(code: KeyCode) -> Option<Decoded> {
    key(code, KeyModifiers::NONE)
}
