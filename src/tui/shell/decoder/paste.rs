//! The text between a terminal's marks for the start and the end of a paste.
//!
//! Pieces come in, and the text goes out only once it is whole. No lapse of time ends it.

use super::meaning::Decoded;
use crate::tui::shell::screen::{Input, PasteTrouble};

pub const START: &[u8] = b"\x1b[200~";
pub const END: &[u8] = b"\x1b[201~";
/// Far more than a line carries while anyone waits, and a bound on the memory for a paste that never ends.
const MOST_BYTES: usize = 64 << 20;

#[derive(Default)]
pub struct Paste {
    bytes: Vec<u8>,
    /// Why the text is not kept, so that only its end is looked for.
    spoiled: Option<PasteTrouble>,
    /// The user has been told that it has stalled.
    pub is_reported: bool,
}

impl Paste {
    /// What is still to come of a paste that the user has left.
    pub fn remainder() -> Self {
        Self { spoiled: Some(PasteTrouble::Left), ..Self::default() }
    }

    /// Adds `piece`. If the paste ends in it, gives what comes after.
    pub fn take<'a>(&mut self, piece: &'a [u8]) -> Option<&'a [u8]> {
        // A long paste is not searched again from its start for every piece.
        let searched = self.bytes.len().saturating_sub(END.len() - 1);
        self.bytes.extend_from_slice(piece);
        if let Some(end) = find_end(&self.bytes[searched..]).map(|place| searched + place) {
            let following = self.bytes.len() - end - END.len();
            self.bytes.truncate(end);
            return Some(&piece[piece.len() - following..]);
        }
        if self.bytes.len() > MOST_BYTES {
            self.spoiled.get_or_insert(PasteTrouble::TooLong);
            self.bytes.drain(..self.bytes.len() - END.len());
        }
        None
    }

    /// Takes the last byte back, which was a key and no text.
    pub fn take_back(&mut self) -> Option<u8> {
        self.bytes.pop()
    }

    pub fn finish(self) -> Decoded {
        let text = || String::from_utf8_lossy(&self.bytes).replace("\r\n", "\n").replace('\r', "\n");
        self.spoiled.map_or_else(|| Decoded::Input(Input::Paste(text())), Decoded::Paste)
    }
}

pub fn find_end(bytes: &[u8]) -> Option<usize> {
    bytes.windows(END.len()).position(|window| window == END)
}
