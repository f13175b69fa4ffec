//! Where a sequence of a terminal's bytes ends, whatever it means.
//!
//! Control sequences are parameters and then one final byte, and control strings run to a terminator. rxvt, the Linux
//! console and the old mouse report each break that rule in one place.

pub const ESCAPE: u8 = 0x1b;
const BELL: u8 = 0x07;
pub const STRING_END: &[u8] = b"\x1b\\";
/// `ESC [ M`, and a byte each for the button, the column and the row.
const OLD_MOUSE_REPORT: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scan {
    Unfinished,
    Whole,
    /// So many bytes at the end are no part of it, and start something else.
    Broken(usize),
}

/// Judges the last of `bytes`, which were [`Scan::Unfinished`] without it.
pub fn scan(bytes: &[u8]) -> Scan {
    match *bytes {
        [] | [ESCAPE] | [ESCAPE, b'[' | b'O'] => Scan::Unfinished,
        [ESCAPE, introducer] if opens_string(introducer) => Scan::Unfinished,
        [ESCAPE, _] => Scan::Broken(1),
        [ESCAPE, b'[', ref body @ ..] => scan_control_sequence(body, bytes.len()),
        [ESCAPE, b'O', .., b'0'..=b'9' | b';'] => Scan::Unfinished,
        [ESCAPE, b'O', .., b' '..=b'~'] => Scan::Whole,
        [ESCAPE, b'O', ..] => Scan::Broken(1),
        [ESCAPE, _, .., ESCAPE, b'\\'] => Scan::Whole,
        [ESCAPE, _, .., ESCAPE, _] => Scan::Broken(2),
        [ESCAPE, .., BELL] => Scan::Whole,
        [ESCAPE, .., ESCAPE | b' '..] => Scan::Unfinished,
        [ESCAPE, ..] => Scan::Broken(1),
        _ => scan_character(bytes),
    }
}

fn scan_control_sequence(body: &[u8], length: usize) -> Scan {
    match *body {
        [.., ESCAPE] => Scan::Broken(1),
        [b'M', ..] if length < OLD_MOUSE_REPORT => Scan::Unfinished,
        [b'M', ..] => Scan::Whole,
        // The Linux console's F1 to F5.
        [b'['] => Scan::Unfinished,
        [b'[', b'A'..=b'Z'] => Scan::Whole,
        [b'[', _] => Scan::Broken(1),
        // rxvt ends a key with Shift in `$`, which elsewhere stands before the final byte.
        [ref number @ .., b'$'] if (1..=2).contains(&number.len()) && number.iter().all(u8::is_ascii_digit) => {
            Scan::Whole
        }
        [.., b' '..=b'?'] => Scan::Unfinished,
        [.., b'@'..=b'~'] => Scan::Whole,
        _ => Scan::Broken(1),
    }
}

fn scan_character(bytes: &[u8]) -> Scan {
    match str::from_utf8(bytes) {
        Ok(_) => Scan::Whole,
        Err(error) if error.error_len().is_none() => Scan::Unfinished,
        Err(_) => Scan::Broken(usize::from(bytes.len() > 1)),
    }
}

/// Whether Esc and then `introducer` start a control string, such as the answer to a question about colours.
pub fn opens_string(introducer: u8) -> bool {
    b"]P_^X".contains(&introducer)
}

/// Whether terminals are known to send `byte` straight after Esc and `introducer`.
pub fn is_usual_start(introducer: u8, byte: u8) -> bool {
    match introducer {
        b'[' => matches!(byte, b'0'..=b'9' | b'<'..=b'?' | b'A'..=b'[' | b'a'..=b'e'),
        b'O' => matches!(byte, b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'd' | b'j'..=b'y'),
        b']' => byte.is_ascii_digit(),
        b'P' => byte.is_ascii_digit() || b">!".contains(&byte),
        b'_' => byte == b'G',
        _ => false,
    }
}
