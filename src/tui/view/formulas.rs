//! The panel of formulas: each equilibrium with its conditions, and beside each inequality how it stands now.
//!
//! Formulas are wrapped and never cut. Eigenvalues are shown if there is room, or while the panel has the focus.

use std::cmp::Reverse;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, put, wrap};
use super::pages;
use super::typeset::typeset;
use crate::figure::Glyphs;
use crate::present::formulas::{self, Entry, Line, Standing};
use crate::present::{Digits, Sentence, Tone, say};
use crate::tui::state::{Dashboard, Panel, Sheet};

const PANEL: Panel = Panel::Sheet(Sheet::Formulas);
/// From these widths on, a margin is given in words, and then with both sides as numbers.
const WIDE: usize = 72;
const VERY_WIDE: usize = 100;
/// The room for a name such as `E1`, and before a label.
const NAME_WIDTH: usize = 4;
const INDENT: usize = 1;
const GAP: usize = 2;

/// Pieces of text, each from its column.
#[derive(Default)]
struct ScreenRow(Vec<(usize, Sentence)>);

struct Rows {
    width: usize,
    /// Where the words on the present values begin.
    margin_column: usize,
    rows: Vec<ScreenRow>,
}

impl Rows {
    fn margin(&self, now: &Standing) -> Sentence {
        now.margin.tone.say(match self.width {
            VERY_WIDE.. => format!("{}  {}", now.margin.text, now.sides),
            WIDE.. => now.margin.text.clone(),
            _ => now.signed.clone(),
        })
    }

    /// Gives the first row that it takes.
    fn wrapped(&mut self, column: usize, text: &str, tone: Tone) -> usize {
        let first = self.rows.len();
        let words = text.trim_start();
        let column = column + text.len() - words.len();
        let lines = wrap_formula(words, self.width.saturating_sub(column));
        self.rows.extend(lines.into_iter().map(|line| ScreenRow(vec![(column, tone.say(line))])));
        first
    }

    /// After the last row's text, or beneath it where there is no room.
    fn beside(&mut self, words: Sentence) {
        let column = self.margin_column.min(self.width.saturating_sub(words.text.width()));
        let pieces = self.rows.last().map_or(&[][..], |row| &row.0);
        let used = pieces.iter().map(|(column, piece)| column + piece.text.width()).max().unwrap_or(0);
        let column = column.max(used + 1);
        match self.rows.last_mut() {
            Some(row) if column + words.text.width() <= self.width => row.0.push((column, words)),
            _ => self.rows.push(ScreenRow(vec![(self.width.saturating_sub(words.text.width()), words)])),
        }
    }

    fn entry(&mut self, entry: &Entry, label_width: usize, with_eigenvalues: bool) {
        let tone = if entry.is_absent { Tone::Muted } else { Tone::Plain };
        let first = self.rows.len();
        for coordinates in &entry.coordinates {
            self.wrapped(NAME_WIDTH, coordinates, if entry.is_absent { Tone::Muted } else { Tone::Strong });
        }
        self.rows[first].0.push((0, entry.tone.say(&entry.name)));
        entry.verdict.iter().for_each(|verdict| self.beside(entry.tone.say(verdict)));
        for line in shown_lines(entry, with_eigenvalues) {
            let row = self.wrapped(INDENT + label_width + 1, &line.text, tone);
            self.rows[row].0.push((INDENT, Tone::Muted.say(&line.label)));
            line.now.iter().for_each(|now| self.beside(self.margin(now)));
        }
    }
}

/// Lines of at most `width` cells, each broken within as few brackets as its second half allows.
fn wrap_formula(mut text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while text.width() > width {
        let mut depth = 0;
        let mut breaks = Vec::new();
        for (at, letter) in text.char_indices().take_while(|(at, _)| text[..*at].width() <= width) {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            if matches!(letter, ' ' | '/') && 2 * text[..at].width() > width {
                breaks.push((Reverse(depth), at));
            }
        }
        let Some((_, at)) = breaks.into_iter().max() else { break };
        lines.push(text[..at].to_owned());
        text = text[at..].trim_start();
    }
    lines.extend(wrap(text, width));
    lines
}

/// With Greek letters and the signs of print, as the equations beside them have.
fn typeset_entry(mut entry: Entry) -> Entry {
    let lines = entry.conditions.iter_mut().chain(&mut entry.eigenvalues).map(|line| &mut line.text);
    lines.chain(&mut entry.coordinates).for_each(|text| *text = typeset(text).replace("sqrt(", "√("));
    entry
}

fn shown_lines(entry: &Entry, with_eigenvalues: bool) -> impl Iterator<Item = &Line> {
    entry.conditions.iter().chain(entry.eigenvalues.iter().filter(move |_| with_eigenvalues))
}

fn rows(state: &Dashboard, text: Rect) -> Vec<ScreenRow> {
    let mut entries =
        pages::telling(state.tab(), state.voice).map(|telling| formulas::entries(&telling)).unwrap_or_default();
    if state.look.glyphs != Glyphs::Ascii {
        entries = entries.into_iter().map(typeset_entry).collect();
    }
    let notes = pages::page(state, Sheet::Formulas, Digits::Usual).notes;
    let laid_out = |with_eigenvalues: bool, is_spaced: bool| {
        let lines = || entries.iter().flat_map(|entry| shown_lines(entry, with_eigenvalues));
        let label_width = lines().map(|line| line.label.width()).max().unwrap_or(0);
        let mut rows = Rows { width: text.width.into(), margin_column: 0, rows: Vec::new() };
        let inequalities =
            lines().filter(|line| line.now.is_some()).map(|line| INDENT + label_width + 1 + line.text.width());
        let coordinates = entries.iter().flat_map(|entry| &entry.coordinates).map(|text| NAME_WIDTH + text.width());
        let longest_margin = lines().filter_map(|line| Some(rows.margin(line.now.as_ref()?).text.width())).max();
        let last_column = rows.width.saturating_sub(longest_margin.unwrap_or(0));
        rows.margin_column = last_column.min(inequalities.chain(coordinates).max().unwrap_or(0) + GAP);
        for entry in &entries {
            rows.entry(entry, label_width, with_eigenvalues);
            rows.rows.extend(is_spaced.then(ScreenRow::default));
        }
        for note in &notes {
            rows.wrapped(0, &note.text, note.tone);
        }
        rows.rows
    };
    let fitting = [true, false]
        .into_iter()
        .map(|is_spaced| laid_out(true, is_spaced))
        .find(|rows| rows.len() <= text.height.into());
    fitting.unwrap_or_else(|| laid_out(state.tab().focus == PANEL, false))
}

fn text_area(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// How far the panel scrolls.
pub fn last_row(state: &Dashboard, area: Rect) -> usize {
    rows(state, text_area(area)).len().saturating_sub(text_area(area).height.into())
}

pub fn draw(state: &Dashboard, area: Rect, buffer: &mut Buffer) {
    let theme = &state.look.theme;
    let voice = state.voice;
    let text = text_area(area);
    let rows = rows(state, text);
    let beyond = rows.len().saturating_sub(text.height.into());
    let skipped = state.tab().row(Sheet::Formulas).min(beyond);
    let hidden = beyond - skipped;
    let title = say!(voice, "Formulas", "Формулы") + if state.is_behind(PANEL) { " …" } else { "" };
    let key = state.keymap.way_to("formulas");
    let mut caption = say!(voice, "{key} numbers", "{key} числа");
    if usize::from(text.width) < WIDE {
        caption = say!(voice, "+ holds, − fails · {caption}", "+ верно, − нет · {caption}");
    }
    let above = (skipped > 0).then(|| Span::styled(say!(voice, "↑ {skipped} more", "↑ ещё {skipped}"), theme.muted));
    let below = (hidden > 0).then(|| Span::styled(say!(voice, "↓ {hidden} more", "↓ ещё {hidden}"), theme.muted));
    Frame {
        title: &title,
        focused: state.tab().focus == PANEL,
        top_right: Vec::from_iter(above),
        bottom_left: Vec::from_iter(below),
        bottom_right: &caption,
    }
    .draw(area, buffer, theme);
    for (place, row) in rows.iter().skip(skipped).enumerate() {
        row.0
            .iter()
            .for_each(|(column, piece)| put(buffer, text, (*column, place), &piece.text, theme.tone(piece.tone)));
    }
}
