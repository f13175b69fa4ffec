//! The left panel: the equations, the fields, and the meaning of the picked one.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, clip, first_visible, paragraph, put, wrap, wrapped};
use super::typeset;
use crate::figure::Glyphs;
use crate::present::{Tone, Voice, Worded, say};
use crate::tui::shell::Theme;
use crate::tui::state::fields::{self, Aside, Field};
use crate::tui::state::{Dashboard, Overlay, Panel, Phrase, Tab, View};

enum Row {
    Blank,
    Heading(Phrase),
    Field(usize),
}

/// What goes where inside the border.
struct Plan {
    equations: Vec<String>,
    list: Rect,
    /// Those in view.
    rows: Vec<Row>,
    hidden_below: usize,
    meaning: Rect,
}

/// Breaks a line between its terms, and inside brackets only where a term is too long.
fn fold_equation(line: &str, width: usize) -> Vec<String> {
    const GLUE: char = '\u{a0}';
    let mut depth = 0;
    let mut before = ' ';
    let mut glue = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        let is_bound = c == ' ' && (depth > 0 || matches!(before, '+' | '−'));
        before = c;
        if is_bound { GLUE } else { c }
    };
    let glued: String = line.chars().map(&mut glue).collect();
    let pieces = wrap(if glued.split(' ').all(|term| term.width() <= width) { &glued } else { line }, width);
    let indent = |index: usize, piece: &str| if index > 0 && piece.width() < width { " " } else { "" };
    pieces
        .iter()
        .enumerate()
        .map(|(index, piece)| format!("{}{}", indent(index, piece), piece.replace(GLUE, " ")))
        .collect()
}

fn equation_lines(tab: &Tab, glyphs: Glyphs, width: usize, room: usize) -> Vec<String> {
    let equations = typeset::equations(tab.system(), glyphs);
    // Reactions line up their propensities.
    let left_width = equations.iter().map(|(left, _)| left.width() + 1).max().filter(|_| tab.study.has_reactions());
    let joined = |(left, right): &(String, String)| {
        let aligned = left_width.filter(|column| column + 1 + right.width() <= width).unwrap_or(left.width());
        format!("{left}{} {right}", " ".repeat(aligned - left.width()))
    };
    let whole: Vec<String> = equations.iter().map(joined).collect();
    let fold = |line: &String| fold_equation(line, width);
    let folded: Vec<String> = whole.iter().take(room + 1).flat_map(fold).collect();
    if folded.len() <= room {
        return folded;
    }
    let mut lines: Vec<String> = whole.iter().take(room).map(|line| clip(line, width)).collect();
    if let Some(last) = lines.last_mut().filter(|_| whole.len() > room) {
        *last = format!("… +{}", whole.len() + 1 - room);
    }
    lines
}

fn plan(tab: &Tab, glyphs: Glyphs, fields: &[Field], inner: Rect) -> Plan {
    let height = usize::from(inner.height);
    let width = usize::from(inner.width.saturating_sub(1));
    let meaning_rows = match height {
        0..10 => 1,
        10..34 => 3,
        _ => 4,
    };
    let shows_equations =
        tab.editor.is_none() && tab.view != View::Data && (tab.view == View::Explore || height >= fields.len() + 20);
    // The fields scroll and the equations do not, so those may take nearly half of the panel.
    let spare = height.saturating_sub(meaning_rows + 2 + fields.len());
    let room = spare.max(if height < 18 { 2 } else { 9 }).min(height * 9 / 20);
    let equations = if shows_equations && width > 4 { equation_lines(tab, glyphs, width, room) } else { Vec::new() };
    let top = equations.len() + usize::from(!equations.is_empty());
    let list_rows = height.saturating_sub(top + meaning_rows + 1);
    let groups = fields.chunk_by(|a, b| a.group == b.group).count();
    let headings = fields.len() + groups <= list_rows;
    let blanks = fields.len() + 2 * groups <= list_rows + 1;
    let mut rows = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        if headings && (index == 0 || fields[index - 1].group != field.group) {
            rows.extend((blanks && index > 0).then_some(Row::Blank));
            rows.push(Row::Heading(field.group));
        }
        rows.push(Row::Field(index));
    }
    let first = if headings { 0 } else { first_visible(fields::picked_index(tab, fields), rows.len(), list_rows) };
    let band =
        |top: usize, rows: usize| Rect { y: inner.y + top as u16, height: rows as u16, ..inner }.intersection(inner);
    Plan {
        hidden_below: rows.len().saturating_sub(first + list_rows),
        rows: rows.into_iter().skip(first).take(list_rows).collect(),
        list: band(top, list_rows),
        meaning: band(height.saturating_sub(meaning_rows), meaning_rows),
        equations,
    }
}

/// The field on screen row `y`.
pub fn field_at(state: &Dashboard, area: Rect, y: u16) -> Option<usize> {
    let tab = state.tab();
    let plan = plan(tab, state.look.glyphs, &fields::fields(tab, state.voice), area.inner(Margin::new(1, 1)));
    if let Row::Field(index) = plan.rows.get(usize::from(y.checked_sub(plan.list.y)?))? { Some(*index) } else { None }
}

fn title(tab: &Tab, voice: Voice) -> &str {
    tab.setup().scenario.as_deref().filter(|_| tab.view == View::Explore).unwrap_or(voice.of(tab.view.title()))
}

pub fn draw(state: &Dashboard, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let tab = state.tab();
    let theme = &state.look.theme;
    let voice = state.voice;
    let fields = fields::fields(tab, voice);
    let plan = plan(tab, state.look.glyphs, &fields, area.inner(Margin::new(1, 1)));
    let picked = fields::picked_index(tab, &fields);
    let focused = tab.focus == Panel::Fields && tab.editor.is_none();
    let inner = Frame { title: title(tab, voice), focused, ..Frame::default() }.draw(area, buffer, theme);
    let indented = |area: Rect| Rect { x: area.x + 1, width: area.width.saturating_sub(1), ..area };
    for (row, line) in plan.equations.iter().enumerate() {
        put(buffer, indented(inner), (0, row), line, theme.text);
    }
    let widest = |width: fn(&Field) -> usize| {
        fields.iter().filter(|field| !matches!(field.aside, Aside::Nothing)).map(width).max()
    };
    let label_width =
        fields.iter().map(|field| field.label.width()).max().unwrap_or(0).min(usize::from(inner.width) / 2 - 2);
    // The value column has room for the digits that nudges add, so that the sliders stay still.
    let columns = [label_width + 3, label_width + 4 + widest(|field| field.text.width()).unwrap_or(0).max(6)];
    let mut entry_area = None;
    for (row, content) in plan.rows.iter().enumerate() {
        let line = Rect { y: plan.list.y + row as u16, height: 1, ..plan.list };
        match content {
            Row::Blank => {}
            Row::Heading(heading) => put(buffer, line, (1, 0), voice.of(*heading), theme.muted),
            Row::Field(index) => {
                draw_field(&fields[*index], line, columns, (*index == picked).then_some(focused), theme, buffer);
                let skip = (columns[0] as u16).min(line.width);
                entry_area = entry_area.or((*index == picked).then_some(Rect {
                    x: line.x + skip,
                    width: line.width - skip,
                    ..line
                }));
            }
        }
    }
    let hidden = plan.hidden_below;
    if hidden > 0 {
        put(
            buffer,
            inner,
            (2, usize::from(plan.list.bottom() - inner.y)),
            &say!(voice, "↓ {hidden} more", "↓ ещё {hidden}"),
            theme.muted,
        );
    }
    let meaning = Tone::Muted.say(voice.sentence(fields.get(picked).map_or("", |field| &field.meaning)));
    paragraph(buffer, indented(plan.meaning), &[meaning], theme, 0);
    let (Some(Overlay::Entry { prompt, fault }), Some(entry_area)) = (&state.overlay, entry_area) else {
        return None;
    };
    if let Some(fault) = fault {
        // The reason stands right under the entry, or above it near the bottom, and covers what it must.
        let notes = [Tone::Error.say(voice.sentence(&fault.words(voice)))];
        let wanted = wrapped(&notes, inner.width - 1).len() as u16;
        let below = inner.bottom() - entry_area.bottom();
        let above = entry_area.y - inner.y;
        let (y, height) = if wanted <= below || below >= above {
            (entry_area.bottom(), below)
        } else {
            (entry_area.y - wanted.min(above), wanted.min(above))
        };
        let place = Rect { y, height: height.min(wanted + 1), ..inner };
        Clear.render(place, buffer);
        paragraph(buffer, indented(place), &notes, theme, 0);
    }
    Clear.render(entry_area, buffer);
    prompt.render(entry_area, buffer, theme)
}

/// `picked` tells, for the picked field, whether its panel has the focus.
fn draw_field(
    field: &Field,
    line: Rect,
    [value_at, aside_at]: [usize; 2],
    picked: Option<bool>,
    theme: &Theme,
    buffer: &mut Buffer,
) {
    let label_style = if matches!(field.tone, Tone::Ink(_)) { theme.tone(field.tone) } else { theme.text };
    let value_style = match (picked, field.tone) {
        (Some(true), _) => theme.selection,
        (_, Tone::Ink(_)) => theme.text,
        (_, tone) => theme.tone(tone),
    };
    put(buffer, line, (0, 0), if picked.is_some() { "▸" } else { "" }, theme.accent);
    put(buffer, line, (2, 0), &clip(&field.label, value_at - 3), label_style);
    put(buffer, line, (value_at, 0), &field.text, value_style);
    let room = usize::from(line.width).saturating_sub(aside_at);
    match &field.aside {
        Aside::Words(words) if words.width() <= room || room > 8 => {
            put(buffer, line, (aside_at, 0), words, theme.muted)
        }
        Aside::Slider(share) if room >= 5 => {
            let length = (room - 1).min(20);
            let knob = (share.clamp(0.0, 1.0) * (length - 1) as f64).round() as usize;
            let lit: Style = if picked.is_some() { theme.accent } else { theme.muted };
            put(buffer, line, (aside_at, 0), &"─".repeat(length), theme.border);
            put(buffer, line, (aside_at, 0), &format!("{}●", "━".repeat(knob)), lit);
        }
        _ => {}
    }
}
