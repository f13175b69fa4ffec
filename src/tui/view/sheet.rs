//! A table with its notes. Digits are given up before columns are cut, and results come before warnings.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, clip, first_visible, paragraph, put, wrapped};
use super::layout;
use super::pages::{self, Page, TIGHT};
use crate::present::{Digits, Mark, Row, Sentence, Table, Tone, say};
use crate::tui::state::{Dashboard, Panel, Sheet};

/// The digits that are tried in turn, until a table fits.
const DIGITS: [Digits; 3] = [Digits::AtMost(5), Digits::AtMost(4), TIGHT];
/// A column is not cut to less than this.
const NARROWEST: usize = 8;

fn text_area(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// The last place that the cursor can have: a row, or for notes alone how far they scroll.
pub fn last_row(state: &Dashboard, sheet: Sheet, area: Rect) -> usize {
    match sheet {
        Sheet::Formulas => super::formulas::last_row(state, area),
        _ => last_of(&pages::page(state, sheet, TIGHT), text_area(area)),
    }
}

fn last_of(page: &Page, text: Rect) -> usize {
    let scrolled =
        || (wrapped(&page.notes, text.width).len() + page.warnings.len().min(1)).saturating_sub(text.height.into());
    page.row_count().checked_sub(1).unwrap_or_else(scrolled)
}

/// Where a table's cells go.
struct Columns {
    /// The room for the rows' marks.
    indent: usize,
    widths: Vec<usize>,
    gap: usize,
}

impl Columns {
    /// In a tight table, muted rows are cut before any other.
    fn of(table: &Table, is_tight: bool) -> Self {
        let has_major = table.rows.iter().any(|row| row.tone != Tone::Muted);
        let count = table.width();
        // A lone cell is a sentence that runs across the columns.
        let counts =
            |row: &&Row| !(is_tight && has_major && row.tone == Tone::Muted) && (row.cells.len() > 1 || count == 1);
        let lines = table.rows.iter().filter(counts).map(|row| &row.cells).chain([&table.header]);
        let width =
            |column| lines.clone().filter_map(|cells| cells.get(column)).map(|cell: &String| cell.width()).max();
        let indent = if table.rows.iter().any(|row| row.mark.is_some()) { 2 } else { 0 };
        Self { indent, widths: (0..count).map(|column| width(column).unwrap_or(0)).collect(), gap: 3 }
    }

    fn total(&self) -> usize {
        self.indent + self.widths.iter().map(|width| width + self.gap).sum::<usize>().saturating_sub(self.gap)
    }

    /// Narrows the gaps down to `least_gap`, and tells whether that makes it fit.
    fn close_up(&mut self, room: usize, least_gap: usize) -> bool {
        while self.total() > room && self.gap > least_gap {
            self.gap -= 1;
        }
        self.total() <= room
    }

    fn cut_widest(&mut self, room: usize) {
        while self.total() > room
            && let Some(widest) = self.widths.iter_mut().max().filter(|widest| **widest > NARROWEST)
        {
            *widest -= 1;
        }
    }

    fn put(&self, buffer: &mut Buffer, area: Rect, row: usize, cells: &[String], style: Style) {
        let mut column = self.indent;
        for (cell, width) in cells.iter().zip(&self.widths) {
            put(buffer, area, (column, row), &if cells.len() > 1 { clip(cell, *width) } else { cell.clone() }, style);
            column += width + self.gap;
        }
    }
}

/// The page with as many digits as fit in `room`.
fn fitted(state: &Dashboard, sheet: Sheet, room: usize) -> (Page, Columns) {
    for digits in &DIGITS[..DIGITS.len() - 1] {
        let page = pages::page(state, sheet, *digits);
        let mut columns = Columns::of(&page.table, false);
        if columns.close_up(room, 2) {
            return (page, columns);
        } else if columns.total() > 2 * room {
            break;
        }
    }
    let page = pages::page(state, sheet, TIGHT);
    let mut columns = Columns::of(&page.table, true);
    if !columns.close_up(room, 1) {
        columns.cut_widest(room);
    }
    (page, columns)
}

/// The page's notes and then its warnings, or a line in their place where they would not all be seen.
fn notes_in(state: &Dashboard, page: &Page, width: u16, rows: usize) -> Vec<Sentence> {
    let voice = state.voice;
    let warnings = page.warnings.iter().map(|warning| Tone::Warning.say(voice.sentence(warning)));
    let whole = wrapped(&page.notes.iter().cloned().chain(warnings).collect::<Vec<_>>(), width);
    if whole.len() <= rows || page.warnings.is_empty() {
        return whole;
    }
    let count = voice.counted(page.warnings.len(), ["warning", "warnings"], ["замечание", "замечания", "замечаний"]);
    let key = state.keymap.way_to("warnings");
    let mut lines = wrapped(&page.notes, width);
    let folded = Tone::Warning.say(say!(voice, "▸ {count}: press {key}", "▸ {count}: нажмите {key}"));
    // Where lines are cut off, it follows the first note, so that it is in view and splits no sentence.
    let first_note = wrapped(page.notes.get(..1).unwrap_or_default(), width).len();
    lines.insert(if lines.len() < rows { lines.len() } else { first_note.min(rows.saturating_sub(1)) }, folded);
    lines
}

/// How many of the table's rows get room, beside `note_rows` of notes in a panel of `height`.
fn rows_shown(table: &Table, note_rows: usize, height: usize, is_focused: bool) -> usize {
    /// The notes keep this many lines, however long the table is.
    const LEAST_NOTES: usize = 2;
    let major = table.rows.iter().filter(|row| row.tone != Tone::Muted).count();
    let least = major.min(height.saturating_sub(LEAST_NOTES)).max(if is_focused { 3 } else { 1 });
    height.saturating_sub(note_rows).max(least).min(height).min(table.rows.len())
}

fn border(state: &Dashboard, sheet: Sheet, page: &Page, hidden: usize, area: Rect, buffer: &mut Buffer) {
    const LONGEST_BAR: usize = 40;
    let theme = &state.look.theme;
    let mut title = page.table.title.clone();
    if state.is_behind(Panel::Sheet(sheet)) && page.progress.is_none() && sheet != Sheet::Search {
        title += " …";
    }
    let bar_length = usize::from(text_area(area).width).saturating_sub(title.width() + 4).min(LONGEST_BAR);
    let bar = |share: f64| {
        let done = ((share * bar_length as f64) as usize).min(bar_length);
        vec![Span::styled("━".repeat(done), theme.accent), Span::styled("╌".repeat(bar_length - done), theme.muted)]
    };
    let more = (hidden > 0).then(|| Span::styled(say!(state.voice, "↓ {hidden} more", "↓ ещё {hidden}"), theme.muted));
    let key = state.keymap.way_to("more");
    let caption = if layout::takes_turns(state, sheet) && page.caption.is_empty() {
        say!(state.voice, "{key} more", "{key} ещё")
    } else {
        page.caption.clone()
    };
    Frame {
        title: &title,
        focused: state.tab().focus == Panel::Sheet(sheet),
        top_right: page.progress.map(bar).unwrap_or_default(),
        bottom_left: Vec::from_iter(more),
        bottom_right: &caption,
    }
    .draw(area, buffer, theme);
}

pub fn draw(state: &Dashboard, sheet: Sheet, area: Rect, buffer: &mut Buffer) {
    let theme = &state.look.theme;
    let text = text_area(area);
    // A table may use the margin on its right.
    let cells_area = Rect { width: text.width + 1, ..text }.intersection(area);
    let (page, columns) = fitted(state, sheet, cells_area.width.into());
    let table = &page.table;
    let is_focused = state.tab().focus == Panel::Sheet(sheet);
    let chosen = state.tab().row(sheet).min(last_of(&page, text));
    let header_rows = usize::from(!table.rows.is_empty() && !table.header.is_empty());
    let height = usize::from(text.height).saturating_sub(header_rows);
    let notes = notes_in(state, &page, text.width, height.saturating_sub(table.rows.len()));
    let shown = rows_shown(table, notes.len(), height, is_focused);
    let first = first_visible(if is_focused { chosen } else { 0 }, page.row_count(), shown).max(page.rows_above);
    border(state, sheet, &page, page.row_count().saturating_sub(first + shown), area, buffer);

    if header_rows > 0 {
        columns.put(buffer, cells_area, 0, &table.header, theme.muted);
    }
    let visible = (first..).zip(table.rows.iter().skip(first - page.rows_above)).take(shown);
    for (place, (index, row)) in (header_rows..).zip(visible) {
        if let Some(mark) = row.mark {
            let (glyph, ink) = match mark {
                Mark::Point(marker, ink) => (marker.glyph(ink, state.look.glyphs), ink),
                Mark::Line(ink) => ('━', ink),
            };
            let style = if row.tone == Tone::Muted { theme.muted } else { theme.ink(ink) };
            put(buffer, cells_area, (0, place), &glyph.to_string(), style);
        }
        columns.put(buffer, cells_area, place, &row.cells, theme.tone(row.tone));
        if is_focused && index == chosen {
            let y = cells_area.y + place as u16;
            let indent = columns.indent as u16;
            buffer[(area.x + 1, y)].set_char('▸').set_style(theme.accent);
            buffer.set_style(Rect::new(text.x + indent, y, text.width.saturating_sub(indent), 1), theme.selection);
        }
    }
    // Notes under a table keep to the bottom, so that they stay still while rows come and go.
    let used = header_rows + shown;
    let top =
        if table.header.is_empty() { used } else { usize::from(text.height).saturating_sub(notes.len()).max(used) };
    let top = top.min(text.height.into()) as u16;
    let skipped = if table.rows.is_empty() { chosen } else { 0 };
    paragraph(buffer, Rect { y: text.y + top, height: text.height - top, ..text }, &notes, theme, skipped);
}
