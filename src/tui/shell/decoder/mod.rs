//! A terminal's bytes, in the pieces in which they arrive, to keys, pastes and clicks.
//!
//! `grammar` finds where a sequence ends and `meaning` says what it is. This file adds time, which alone tells the
//! Esc key from the start of a sequence. An Esc that nothing follows acts early and is remembered, so the rest of a
//! sequence is still known for what it is. A sequence or a `paste` that has begun is waited for without limit.

mod grammar;
mod meaning;
mod paste;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use crossterm::event::KeyModifiers;
pub use meaning::Decoded;

use super::screen::{Input, PasteTrouble};
use grammar::{ESCAPE, STRING_END, Scan, is_usual_start, opens_string, scan};
use meaning::meaning;
use paste::Paste;

/// How long an Esc waits for more. It trades the key's delay against the chance that a cut sequence acts as Esc.
const ESCAPE_WAIT: Duration = Duration::from_millis(50);
/// The same on a line that has been seen to cut sequences, where pieces come up to 100 ms apart.
const ESCAPE_WAIT_ON_ROUGH_LINE: Duration = Duration::from_millis(130);
/// The same while the terminal owes an answer, which starts with Esc too and settles the matter when it comes.
const ESCAPE_WAIT_FOR_ANSWER: Duration = Duration::from_millis(300);
/// How long `[`, `O` and their like wait for more, when they come alone soon after an Esc that has acted.
const INTRODUCER_WAIT: Duration = Duration::from_millis(400);
/// After this silence, what comes is more likely typed than the rest of what went before.
const LONG_SILENCE: Duration = Duration::from_millis(800);
/// An Esc or a Ctrl-C in a paste is a key if it comes alone, with this silence before or after it.
const PASTE_SILENCE: Duration = Duration::from_millis(250);
/// No sequence with a meaning is this long, so no more of one is kept.
const LONGEST_SEQUENCE: usize = 64;
/// No fingers fill a piece of this size.
const BULK: usize = 256;
const CONTROL_C: u8 = 0x03;

/// Terminals whose keys look like Esc and then another key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Common,
    /// Alt puts a second Esc before a sequence.
    Rxvt,
    /// Shift-Tab is Esc and Tab.
    LinuxConsole,
}

#[derive(Default)]
pub struct Decoder {
    dialect: Dialect,
    /// Another Esc came before the pending one, which means Alt if a sequence follows.
    is_doubled: bool,
    /// The sequence or the character that has begun.
    pending: Vec<u8>,
    /// How many of those bytes have acted as keys, because nothing followed them in time.
    acted: usize,
    /// The last piece, and all since the pending Esc, had one byte each, as typed keys have.
    is_single: bool,
    /// A long silence followed the pending Esc.
    is_late: bool,
    is_rough_line: bool,
    follows_return: bool,
    last_piece: Option<Instant>,
    paste: Option<Paste>,
    /// The last byte of the paste came alone, and is one that leaves it.
    may_leave: bool,
    /// A paste that was left. It is taken after all if that Esc turns out to be the start of its end mark.
    left_paste: Option<Paste>,
    found: Vec<Decoded>,
}

impl Decoder {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    pub fn feed(&mut self, piece: &[u8], now: Instant) -> Vec<Decoded> {
        let silence = self.last_piece.replace(now).map_or(Duration::ZERO, |last| now.saturating_duration_since(last));
        self.prepare_sequence(piece, silence);
        self.prepare_paste(piece, silence);
        let ends_string = piece.ends_with(STRING_END);
        let mut rest = piece;
        while let Some((&byte, others)) = rest.split_first() {
            rest = match self.paste.as_mut().map(|paste| paste.take(rest)) {
                None => {
                    self.push(byte, ends_string);
                    others
                }
                Some(Some(following)) => {
                    self.found.extend(self.paste.take().map(Paste::finish));
                    following
                }
                Some(None) => &[],
            };
        }
        if self.may_leave && silence >= PASTE_SILENCE {
            self.leave_paste();
        }
        std::mem::take(&mut self.found)
    }

    /// When to call [`Self::expire`], unless more bytes come first.
    pub fn deadline(&self, awaits_answer: bool) -> Option<Instant> {
        let wait = match (&self.paste, self.pending.as_slice()) {
            (Some(_), _) if self.may_leave => PASTE_SILENCE,
            (Some(paste), _) if !paste.is_reported => LONG_SILENCE,
            (_, pending) if pending.len() == self.acted => return None,
            (_, [ESCAPE]) if awaits_answer => ESCAPE_WAIT_FOR_ANSWER,
            (_, [ESCAPE]) if self.is_rough_line => ESCAPE_WAIT_ON_ROUGH_LINE,
            (_, [ESCAPE]) => ESCAPE_WAIT,
            _ if !self.may_be_typed() => return None,
            _ if self.is_late => ESCAPE_WAIT_ON_ROUGH_LINE,
            _ => INTRODUCER_WAIT,
        };
        Some(self.last_piece? + wait)
    }

    /// What the silence up to the [`Self::deadline`] means.
    pub fn expire(&mut self) -> Vec<Decoded> {
        match &mut self.paste {
            Some(_) if self.may_leave => self.leave_paste(),
            Some(paste) => {
                paste.is_reported = true;
                self.found.push(Decoded::Paste(PasteTrouble::Stalled));
            }
            None => self.act_as_keys(),
        }
        std::mem::take(&mut self.found)
    }

    /// Whether the pending bytes came just as they would from fingers.
    fn may_be_typed(&self) -> bool {
        self.acted > 0 && self.is_single
    }

    /// Forgets the pending bytes if `piece` is unlikely to be their rest.
    fn prepare_sequence(&mut self, piece: &[u8], silence: Duration) {
        let is_late = silence > LONG_SILENCE;
        let is_over = match (self.pending.as_slice(), piece) {
            ([ESCAPE], _) => {
                self.is_late = is_late;
                self.is_single = true;
                false
            }
            _ if self.acted > 1 => piece.len() == 1 || !self.would_complete(piece),
            // Alt with the introducer sends these two bytes and no more.
            (&[ESCAPE, introducer], &[first, ..]) => {
                is_late && !is_usual_start(introducer, first) && !piece.ends_with(STRING_END)
            }
            (&[ESCAPE, introducer, .., last], [b' '..=b'~']) => is_late && opens_string(introducer) && last != ESCAPE,
            _ => false,
        };
        self.is_single &= piece.len() == 1;
        if is_over {
            self.restart();
        }
    }

    /// Whether `piece` makes the pending bytes a sequence with a meaning.
    fn would_complete(&self, piece: &[u8]) -> bool {
        let joined = [&self.pending, piece].concat();
        let mut heads = (self.pending.len() + 1..=joined.len()).map(|length| &joined[..length]);
        let sequence = heads.find(|head| scan(head) != Scan::Unfinished);
        sequence.is_some_and(|sequence| [paste::START, paste::END].contains(&sequence) || meaning(sequence).is_some())
    }

    fn prepare_paste(&mut self, piece: &[u8], silence: Duration) {
        self.may_leave = self.paste.is_some() && matches!(piece, [ESCAPE | CONTROL_C]);
        if piece.starts_with(paste::START) {
            // The user pastes again, after one whose end was lost.
            self.paste.take_if(|_| silence >= PASTE_SILENCE);
        } else if self.left_paste.take_if(|_| piece.len() >= BULK || paste::find_end(piece).is_some()).is_some() {
            self.restart();
            self.paste = Some(Paste::remainder());
        }
    }

    fn leave_paste(&mut self) {
        self.may_leave = false;
        let Some(mut paste) = self.paste.take() else { return };
        self.found.push(Decoded::Paste(PasteTrouble::Left));
        let key = paste.take_back();
        self.left_paste = Some(paste);
        if key == Some(ESCAPE) {
            self.pending = vec![ESCAPE];
            self.acted = 1;
        } else {
            self.report(meaning(&[CONTROL_C]));
        }
    }

    fn push(&mut self, byte: u8, ends_string: bool) {
        if std::mem::replace(&mut self.follows_return, byte == b'\r') && byte == b'\n' {
            return;
        }
        if self.pending.len() > LONGEST_SEQUENCE {
            self.pending.remove(LONGEST_SEQUENCE / 2);
        }
        self.pending.push(byte);
        let is_prompt = self.acted == 0;
        let scanned = match *self.pending {
            [ESCAPE, b'\t'] if self.dialect == Dialect::LinuxConsole && is_prompt => Scan::Whole,
            [ESCAPE, ESCAPE] if self.dialect == Dialect::Rxvt && is_prompt && !self.is_doubled => {
                self.is_doubled = true;
                self.pending.pop();
                Scan::Unfinished
            }
            [ESCAPE, introducer, _] if self.acted > 0 && !ends_string && !self.resumes(introducer, byte) => {
                Scan::Broken(1)
            }
            _ => scan(&self.pending),
        };
        match scanned {
            Scan::Unfinished => {}
            Scan::Whole => self.complete(),
            Scan::Broken(count) => {
                let foreign = self.pending.split_off(self.pending.len() - count);
                // Alt with a letter looks just like Esc and then the letter, and quick fingers are the likelier cause.
                if self.pending == [ESCAPE] || self.may_be_typed() || (self.acted > 0 && self.pending.len() == 2) {
                    self.act_as_keys();
                }
                self.restart();
                self.follows_return = false;
                foreign.into_iter().for_each(|byte| self.push(byte, ends_string));
            }
        }
    }

    /// Whether an Esc that has acted was the start of a sequence after all, by the two bytes after it.
    fn resumes(&self, introducer: u8, byte: u8) -> bool {
        is_usual_start(introducer, byte) || (!self.is_late && !opens_string(introducer) && byte.is_ascii_alphabetic())
    }

    fn complete(&mut self) {
        self.is_rough_line |= self.acted > 0;
        let sequence = std::mem::take(&mut self.pending);
        let holds_alt = self.is_doubled;
        self.restart();
        match sequence.as_slice() {
            paste::START => {
                self.left_paste = None;
                self.paste = Some(Paste::default());
            }
            paste::END => self.found.extend(self.left_paste.take().map(Paste::finish)),
            _ if sequence.len() > LONGEST_SEQUENCE => {}
            _ => self.report(meaning(&sequence).map(|decoded| if holds_alt { with_alt(decoded) } else { decoded })),
        }
    }

    fn act_as_keys(&mut self) {
        for index in std::mem::replace(&mut self.acted, self.pending.len())..self.pending.len() {
            self.report(meaning(&[self.pending[index]]));
        }
    }

    fn report(&mut self, decoded: Option<Decoded>) {
        // With bytes in between, the end mark would close a text that has a hole in it.
        if let Some(paste) = &mut self.left_paste {
            *paste = Paste::remainder();
        }
        self.found.extend(decoded);
    }

    fn restart(&mut self) {
        self.pending.clear();
        self.acted = 0;
        self.is_doubled = false;
    }
}

fn with_alt(mut decoded: Decoded) -> Decoded {
    if let Decoded::Input(Input::Key(key)) = &mut decoded {
        key.modifiers |= KeyModifiers::ALT;
    }
    decoded
}
