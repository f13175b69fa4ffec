//! A terminal's bytes to keys, pastes and clicks.
//!
//! crossterm's reader is not used on Unix: it spins once the terminal is gone, reads a doubled Esc as one, and turns
//! an arrow key that follows Esc, or that the network splits, into letters.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::screen::Input;

const ESCAPE: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Debug, PartialEq, Eq)]
pub enum Decoded {
    Input(Input),
    /// The answer to a status request.
    Receipt,
}

/// How many bytes were used, and what they meant, if anything. `None` asks for more bytes.
type Step = Option<(usize, Option<Decoded>)>;

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Decoded> {
        // A long paste is not searched again from its start for every piece.
        let unsearched = self.pending.len().saturating_sub(PASTE_END.len());
        self.pending.extend_from_slice(bytes);
        if self.pending.starts_with(PASTE_START) && find_paste_end(&self.pending[unsearched..]).is_none() {
            return Vec::new();
        }
        self.decode(|_| None)
    }

    /// How long to wait for the rest of an unfinished sequence before calling [`Self::give_up`].
    pub fn patience(&self) -> Option<Duration> {
        match self.pending.as_slice() {
            [] => None,
            [ESCAPE] => Some(Duration::from_millis(15)),
            pending if pending.starts_with(PASTE_START) => Some(Duration::from_secs(3)),
            _ => Some(Duration::from_millis(250)),
        }
    }

    /// Takes an unfinished sequence for the keys that it consists of.
    pub fn give_up(&mut self) -> Vec<Decoded> {
        self.decode(|bytes| match bytes.strip_prefix(PASTE_START) {
            Some(text) => Some((bytes.len(), Some(paste(text)))),
            None => Some((1, (bytes[0] == ESCAPE).then(|| plain(KeyCode::Esc)))),
        })
    }

    fn decode(&mut self, unfinished: impl Fn(&[u8]) -> Step) -> Vec<Decoded> {
        let mut rest = self.pending.as_slice();
        let mut found = Vec::new();
        while !rest.is_empty()
            && let Some((used, decoded)) = step(rest).or_else(|| unfinished(rest))
        {
            found.extend(decoded);
            rest = &rest[used..];
        }
        self.pending = rest.to_vec();
        found
    }
}

fn step(bytes: &[u8]) -> Step {
    let control = |letter: u8| key(KeyCode::Char(letter.into()), KeyModifiers::CONTROL);
    let (used, decoded) = match *bytes {
        [] | [ESCAPE] | [ESCAPE, b'O'] | [ESCAPE, b'[', b'['] => return None,
        // The Linux console's F1 to F5.
        [ESCAPE, b'[', b'[', letter @ b'A'..=b'E', ..] => (4, plain(KeyCode::F(letter - b'A' + 1))),
        [ESCAPE, b'[', ..] => return control_sequence(bytes),
        [ESCAPE, b'O', letter, ..] => lettered_key(letter).map_or((1, plain(KeyCode::Esc)), |code| (3, plain(code))),
        // Alt with a letter looks just like Esc and then the letter, and quick fingers are the likelier cause.
        [ESCAPE, ..] => (1, plain(KeyCode::Esc)),
        [b'\r', b'\n', ..] => (2, plain(KeyCode::Enter)),
        [b'\r' | b'\n', ..] => (1, plain(KeyCode::Enter)),
        [b'\t', ..] => (1, plain(KeyCode::Tab)),
        [0x08 | 0x7f, ..] => (1, plain(KeyCode::Backspace)),
        [0, ..] => (1, control(b' ')),
        [byte @ 0x01..=0x1a, ..] => (1, control(byte + 0x60)),
        [byte @ 0x1c..=0x1f, ..] => (1, control(byte + 0x40)),
        _ => return character(bytes),
    };
    Some((used, Some(decoded)))
}

fn character(bytes: &[u8]) -> Step {
    let head = &bytes[..bytes.len().min(4)];
    match head.utf8_chunks().next()?.valid().chars().next() {
        Some(letter) => Some((letter.len_utf8(), (!letter.is_control()).then(|| plain(KeyCode::Char(letter))))),
        None => Some((str::from_utf8(head).err()?.error_len()?, None)),
    }
}

/// `bytes` starts with `ESC [`.
fn control_sequence(bytes: &[u8]) -> Step {
    if let Some(text) = bytes.strip_prefix(PASTE_START) {
        let length = find_paste_end(text)?;
        return Some((PASTE_START.len() + length + PASTE_END.len(), Some(paste(&text[..length]))));
    }
    if let Some(report) = bytes.strip_prefix(b"\x1b[M") {
        // The mouse report of terminals that lack the newer form.
        let [button, column, row] = report.first_chunk()?.map(|byte| u32::from(byte.saturating_sub(32)));
        return Some((6, mouse(button, column, row)));
    }
    let end = 2 + bytes[2..].iter().position(|byte| !(0x30..=0x3f).contains(byte))?;
    if !(0x20..=0x7e).contains(&bytes[end]) {
        return Some((1, Some(plain(KeyCode::Esc))));
    }
    let parameters = String::from_utf8_lossy(&bytes[2..end]);
    let numbers: Vec<u32> = parameters.trim_start_matches('<').split(';').map(|n| n.parse().unwrap_or(0)).collect();
    let modifiers = modifiers(numbers.get(1).map_or(0, |code| code.saturating_sub(1)));
    let decoded = match (bytes[end], numbers.as_slice()) {
        (b'M', &[button, column, row]) if parameters.starts_with('<') => mouse(button, column, row),
        (b'n', _) => Some(Decoded::Receipt),
        (b'~', &[27, _, code]) | (b'u', &[code, ..]) => coded_key(code).map(|code| key(code, modifiers)),
        (b'~', &[number, ..]) => numbered_key(number).map(|code| key(code, modifiers)),
        (b'Z', _) => Some(plain(KeyCode::BackTab)),
        // rxvt's arrows with Shift.
        (letter @ b'a'..=b'd', [0]) => lettered_key(letter - 0x20).map(|code| key(code, KeyModifiers::SHIFT)),
        (letter, _) => lettered_key(letter).map(|code| key(code, modifiers)),
    };
    Some((end + 1, decoded))
}

fn modifiers(bits: u32) -> KeyModifiers {
    let meanings = [(1, KeyModifiers::SHIFT), (2, KeyModifiers::ALT), (4, KeyModifiers::CONTROL)];
    meanings.into_iter().filter(|(bit, _)| bits & bit != 0).map(|(_, modifier)| modifier).collect()
}

fn lettered_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'M' => KeyCode::Enter,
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
    let event =
        MouseEvent { kind, column: from_zero(column)?, row: from_zero(row)?, modifiers: modifiers(button >> 2) };
    Some(Decoded::Input(Input::Mouse(event)))
}

fn find_paste_end(bytes: &[u8]) -> Option<usize> {
    bytes.windows(PASTE_END.len()).position(|window| window == PASTE_END)
}

fn paste(text: &[u8]) -> Decoded {
    Decoded::Input(Input::Paste(String::from_utf8_lossy(text).replace("\r\n", "\n").replace('\r', "\n")))
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Decoded {
    Decoded::Input(Input::Key(KeyEvent::new(code, modifiers)))
}

fn plain(code: KeyCode) -> Decoded {
    key(code, KeyModifiers::NONE)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::super::key::Key;
    use super::*;

    fn read(bytes: &[u8], piece: usize) -> String {
        let mut decoder = Decoder::default();
        let mut found: Vec<Decoded> = bytes.chunks(piece).flat_map(|piece| decoder.feed(piece)).collect();
        found.extend(decoder.give_up());
        assert_eq!(decoder.patience(), None);
        let name = |decoded| match decoded {
            Decoded::Input(Input::Key(event)) => Key::from(event).to_string(),
            Decoded::Input(Input::Paste(text)) => format!("{text:?}"),
            Decoded::Input(Input::Mouse(event)) => format!("{:?}@{},{}", event.kind, event.column, event.row),
            Decoded::Receipt => "receipt".into(),
        };
        found.into_iter().map(name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn sequences_mean_the_same_however_the_network_splits_them() {
        let cases = [
            ("aЖ\x03\x7f\r\t", "a Ж Ctrl-C Backspace ⏎ Tab"),
            ("\x1b[A\x1bOB\x1b[1;2C\x1b[1;5D\x1b[Z\x1b[5~\x1b[15~", "↑ ↓ Shift-→ Ctrl-← Shift-Tab PgUp F5"),
            ("\x1bq\x1b\x1b\x1b[C\x1b", "Esc q Esc Esc → Esc"),
            ("\x1bOk\x1b[", "Esc O k Esc ["),
            ("\x1b[200~q\r\n\x1b[Aя\r\x1b[201~q", r#""q\n\u{1b}[Aя\n" q"#),
            ("\x1b[200~cut off", r#""cut off""#),
            (
                "\x1b[<0;3;4M\x1b[<0;3;4m\x1b[<35;1;1M\x1b[<65;1;1M\x1b[M #$",
                "Down(Left)@2,3 ScrollDown@0,0 Down(Left)@2,3",
            ),
            ("\x1b[0n\x1b[I\x1b[?1;2c\x1b[1082;5u", "receipt Ctrl-К"),
        ];
        for (bytes, meaning) in cases {
            for piece in [1, 2, 5, 100] {
                assert_eq!(read(bytes.as_bytes(), piece), meaning);
            }
        }
    }

    #[test]
    fn line_noise_is_survived_and_the_next_key_is_read() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let alphabet = b"\x1b\x1b[[O<;019M~u\xd0\xb6\xff\x00";
        for _ in 0..2000 {
            let mut bytes: Vec<u8> = (0..12).map(|_| alphabet[random.random_range(0..alphabet.len())]).collect();
            bytes.extend(b"\r\r\rq");
            assert!(read(&bytes, 3).ends_with('q'), "{bytes:?}");
        }
    }
}
