//! A table with its notes. Digits are given up before columns are cut.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, clip, first_visible, paragraph, put, wrapped};
use crate::tui::app::App;
use crate::tui::notice::Tone;
use crate::tui::sheets::{self, FEWEST_DIGITS, Page, Row, USUAL_DIGITS};
use crate::tui::view::{Panel, Sheet, View};

fn text_area(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// The last place that the cursor can have: a row, or for notes alone how far they scroll.
pub fn last_row(page: &Page, area: Rect) -> usize {
    let text = text_area(area);
    page.rows
        .len()
        .checked_sub(1)
        .unwrap_or_else(|| wrapped(&page.notes, text.width).len().saturating_sub(text.height.into()))
}

/// A row that may be cut or scrolled away before any other is.
fn is_minor(page: &Page, row: &Row) -> bool {
    row.tone == Tone::Muted && page.is_tight && page.rows.iter().any(|other| other.tone != Tone::Muted)
}

fn column_widths(page: &Page) -> Vec<usize> {
    let count = page.rows.iter().map(|row| row.cells.len()).fold(page.header.len(), usize::max);
    // A lone cell is a sentence that runs across the columns.
    let rows = page
        .rows
        .iter()
        .filter(|row| !is_minor(page, row))
        .map(|row| &row.cells)
        .filter(|cells| cells.len() > 1 || count == 1);
    let width = |column| {
        rows.clone().chain([&page.header]).filter_map(|cells| cells.get(column)).map(|cell: &String| cell.width()).max()
    };
    (0..count).map(|column| width(column).unwrap_or(0)).collect()
}

fn mark_width(page: &Page) -> usize {
    if page.rows.iter().any(|row| row.mark.is_some()) { 2 } else { 0 }
}

fn total_width(page: &Page, widths: &[usize], gap: usize) -> usize {
    mark_width(page) + widths.iter().map(|width| width + gap).sum::<usize>().saturating_sub(gap)
}

/// The page with as many digits as fit, its columns' widths, and the gap between them.
fn fitted(app: &App, sheet: Sheet, room: usize) -> (Page, Vec<usize>, usize) {
    let mut digits = USUAL_DIGITS;
    loop {
        let page = Page { is_tight: digits == FEWEST_DIGITS, ..sheets::page(app, sheet, digits) };
        let mut widths = column_widths(&page);
        let gap = [3, 2].into_iter().find(|gap| total_width(&page, &widths, *gap) <= room);
        if gap.is_some() || digits == FEWEST_DIGITS {
            while total_width(&page, &widths, 1) > room
                && let Some(widest) = widths.iter_mut().max().filter(|widest| **widest > 8)
            {
                *widest -= 1;
            }
            return (page, widths, gap.unwrap_or(1));
        }
        digits -= 1;
    }
}

pub fn draw(app: &App, sheet: Sheet, area: Rect, buffer: &mut Buffer) {
    let (tab, theme, text) = (app.tab(), &app.look.theme, text_area(area));
    // A table may use the margin on its right.
    let table = Rect { width: text.width + 1, ..text }.intersection(area);
    let (page, widths, gap) = fitted(app, sheet, table.width.into());
    let (focused, chosen) = (tab.focus == Panel::Sheet(sheet), tab.row(sheet).min(last_row(&page, area)));
    let (height, note_rows) = (usize::from(text.height), wrapped(&page.notes, text.width).len());
    let header_rows = usize::from(!page.rows.is_empty() && !page.header.is_empty());
    let major_rows = page.rows.iter().filter(|row| row.tone != Tone::Muted).count();
    let least_rows =
        major_rows.min(height.saturating_sub(header_rows + 2)).max(page.rows.len().min(if focused { 3 } else { 1 }));
    let row_room =
        height.saturating_sub(header_rows + note_rows).max(least_rows).min(height.saturating_sub(header_rows));
    let (first, shown) =
        (first_visible(if focused { chosen } else { 0 }, page.rows.len(), row_room), page.rows.len().min(row_room));

    let title = if app.is_behind(Panel::Sheet(sheet)) && page.progress.is_none() {
        format!("{} …", page.title)
    } else {
        page.title.clone()
    };
    let bar_length = usize::from(text.width).saturating_sub(title.width() + 4).min(40);
    let bar = |share: f64| {
        let done = ((share * bar_length as f64) as usize).min(bar_length);
        vec![Span::styled("━".repeat(done), theme.accent), Span::styled("╌".repeat(bar_length - done), theme.muted)]
    };
    let hidden = page.rows.len() - first - shown;
    let bottom_left = Vec::from_iter((hidden > 0).then(|| Span::styled(format!("↓ {hidden} more"), theme.muted)));
    let turns =
        tab.view == View::Fit && matches!(sheet, Sheet::Estimates | Sheet::Correlations) && page.caption.is_empty();
    let caption = if turns { format!("{} more", app.keymap.way_to("more")) } else { page.caption.clone() };
    Frame {
        title: &title,
        focused,
        top_right: page.progress.map(bar).unwrap_or_default(),
        bottom_left,
        bottom_right: &caption,
    }
    .draw(area, buffer, theme);

    let put_cells = |buffer: &mut Buffer, row: usize, cells: &[String], style| {
        let mut column = mark_width(&page);
        for (cell, width) in cells.iter().zip(&widths) {
            put(buffer, table, (column, row), &if cells.len() > 1 { clip(cell, *width) } else { cell.clone() }, style);
            column += width + gap;
        }
    };
    if header_rows > 0 {
        put_cells(buffer, 0, &page.header, theme.muted);
    }
    for (place, (index, row)) in (header_rows..).zip(page.rows.iter().enumerate().skip(first).take(shown)) {
        if let Some(mark) = &row.mark {
            put(buffer, table, (0, place), &mark.text, mark.tone.style(theme));
        }
        put_cells(buffer, place, &row.cells, row.tone.style(theme));
        if focused && index == chosen {
            let (y, skip) = (table.y + place as u16, mark_width(&page) as u16);
            buffer[(area.x + 1, y)].set_char('▸').set_style(theme.accent);
            buffer.set_style(
                Rect { x: table.x + skip, y, width: text.width.saturating_sub(skip), height: 1 },
                theme.selection,
            );
        }
    }
    // Notes under a table keep to the bottom, so that they stay still while rows come and go.
    let used = header_rows + shown;
    let top = if page.header.is_empty() { used } else { height.saturating_sub(note_rows).max(used) }.min(height) as u16;
    let skipped = if page.rows.is_empty() { chosen } else { 0 };
    paragraph(buffer, Rect { y: text.y + top, height: text.height - top, ..text }, &page.notes, theme, skipped);
}
