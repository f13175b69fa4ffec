//! The content of a panel of words and numbers.

use crate::present::{Sentence, Table, Tone, Voice, Worded, say};
use crate::tui::state::Answer;

#[derive(Default)]
pub struct Page {
    pub table: Table,
    /// The rows above and below those in `table`. A long table is spelled out only around the cursor.
    pub rows_above: usize,
    pub rows_below: usize,
    /// A few words for the bottom border.
    pub caption: String,
    /// Beneath the table, where they stay in view.
    pub notes: Vec<Sentence>,
    /// After the notes if there is room for all of them, and else folded to a line.
    pub warnings: Vec<String>,
    /// The share of a long job that is done.
    pub progress: Option<f64>,
}

impl Page {
    pub(super) fn titled(title: &str) -> Self {
        Self { table: Table::titled(title), ..Self::default() }
    }

    pub fn row_count(&self) -> usize {
        self.rows_above + self.table.rows.len() + self.rows_below
    }

    pub(super) fn note(&mut self, tone: Tone, text: impl ToString) {
        self.notes.push(tone.say(text));
    }

    pub(super) fn note_on(&mut self, tone: Tone, about: &impl Worded, voice: Voice) {
        self.note(tone, voice.sentence(&about.words(voice)));
    }

    /// What a job found, or else a note on why there is nothing.
    pub(super) fn answer<'a, T>(&mut self, answer: &'a Answer<T>, tone: Tone, voice: Voice) -> Option<&'a T> {
        match answer {
            Some(Ok(found)) => return Some(found),
            Some(Err(reason)) => self.note_on(tone, reason, voice),
            None => self.note(Tone::Muted, say!(voice, "Computing…", "Идёт расчёт…")),
        }
        None
    }

    pub(super) fn offer_to_stop(&mut self, voice: Voice) {
        self.caption = say!(voice, "Esc stops it", "Esc — стоп");
    }
}
