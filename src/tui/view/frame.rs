//! Borders and text that fit the room they have.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::present::{Sentence, Tone};
use crate::text::printable;
use crate::tui::shell::Theme;

impl Theme {
    pub(super) fn tone(&self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => self.text,
            Tone::Muted => self.muted,
            Tone::Strong => self.title,
            Tone::Good => self.good,
            Tone::Warning => self.warning,
            Tone::Error => self.error,
            Tone::Ink(ink) => self.ink(ink),
        }
    }
}

/// `text` in at most `width` cells, ending in `…` if it was cut.
pub fn clip(text: &str, width: usize) -> String {
    let text = printable(text);
    if text.width() <= width {
        return text.into();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= width
    };
    let kept: String = text.chars().take_while(fits).collect();
    if width == 0 { kept } else { format!("{}…", kept.trim_end()) }
}

/// Lines of at most `width` cells, broken at ` · ` where that suffices, else at spaces, else anywhere.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let text = printable(text);
    let width = width.max(2);
    let by_facts = text.split(" · ").all(|fact| fact.width() <= width);
    let separator = if by_facts { " · " } else { " " };
    let mut lines = vec![String::new()];
    for piece in text.split(separator) {
        match lines.last_mut() {
            Some(line) if line.is_empty() => {}
            Some(line) if line.width() + separator.width() + piece.width() <= width => line.push_str(separator),
            _ => lines.push(String::new()),
        }
        for c in piece.chars() {
            match lines.last_mut() {
                Some(line) if line.width() + c.width().unwrap_or(0) <= width => line.push(c),
                _ => lines.push(c.into()),
            }
        }
    }
    lines
}

/// Writes `text` on `row` of `area` from `column`, as far as it fits.
pub fn put(buffer: &mut Buffer, area: Rect, (column, row): (usize, usize), text: &str, style: Style) {
    if column < area.width.into() && row < area.height.into() {
        let text = clip(text, usize::from(area.width) - column);
        buffer.set_string(area.x + column as u16, area.y + row as u16, text, style);
    }
}

pub fn wrapped(notes: &[Sentence], width: u16) -> Vec<Sentence> {
    notes.iter().flat_map(|note| wrap(&note.text, width.into()).into_iter().map(|line| note.tone.say(line))).collect()
}

/// Writes `notes` without their first `skipped` lines. A last line that is not the end shows that.
pub fn paragraph(buffer: &mut Buffer, area: Rect, notes: &[Sentence], theme: &Theme, skipped: usize) {
    let lines = wrapped(notes, area.width);
    let is_cut = |row: usize| row + 1 == usize::from(area.height) && skipped + row + 1 < lines.len();
    for (row, line) in lines.iter().skip(skipped).enumerate() {
        let text = if is_cut(row) { format!("{} …", line.text) } else { line.text.clone() };
        put(buffer, area, (0, row), &text, theme.tone(line.tone));
    }
}

/// A panel's border, and the words in it.
#[derive(Default)]
pub struct Frame<'a> {
    pub title: &'a str,
    /// Shown by a heavier line, which needs no colour.
    pub focused: bool,
    pub top_right: Vec<Span<'a>>,
    pub bottom_left: Vec<Span<'a>>,
    pub bottom_right: &'a str,
}

pub fn width_of(spans: &[Span]) -> usize {
    spans.iter().map(Span::width).sum()
}

impl Frame<'_> {
    /// Gives the area inside.
    pub fn draw(self, area: Rect, buffer: &mut Buffer, theme: &Theme) -> Rect {
        let (kind, style) =
            if self.focused { (BorderType::Thick, theme.border_focused) } else { (BorderType::Rounded, theme.border) };
        let room = usize::from(area.width.saturating_sub(4));
        let padded = |spans: Vec<Span<'_>>| {
            let spans: Vec<Span> =
                spans.into_iter().map(|span| Span::styled(span.content.into_owned(), span.style)).collect();
            if spans.is_empty() {
                Line::default()
            } else {
                Line::from([vec![" ".into()], spans, vec![" ".into()]].concat())
            }
        };
        let words =
            |text: &str, style| Vec::from_iter((!text.is_empty()).then(|| Span::styled(clip(text, room), style)));
        let caption_fits =
            self.bottom_right.width() + width_of(&self.bottom_left) + 2 * usize::from(!self.bottom_left.is_empty())
                <= room;
        Block::bordered()
            .border_type(kind)
            .border_style(style)
            .title_top(padded(words(self.title, theme.title)))
            .title_top(padded(self.top_right).right_aligned())
            .title_bottom(padded(self.bottom_left))
            .title_bottom(padded(words(if caption_fits { self.bottom_right } else { "" }, theme.muted)).right_aligned())
            .render(area, buffer);
        area.inner(Margin::new(1, 1))
    }
}

/// The first of `count` rows to show in `height`, so that `chosen` is among them with one to spare beyond it.
pub fn first_visible(chosen: usize, count: usize, height: usize) -> usize {
    (chosen + 1 + usize::from(height > 2)).saturating_sub(height.max(1)).min(count.saturating_sub(height))
}
