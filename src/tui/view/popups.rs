//! What lies over the panels: notices, the command line, lists and questions.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, clip, first_visible, paragraph, put, wrapped};
use crate::present::{Sentence, Tone, Voice, Worded, say};
use crate::tui::shell::Theme;
use crate::tui::state::{CommandLine, Dashboard, Item, Overlay, Picker};

/// A cleared box with `rows` inside, at the bottom of `body`. Gives the area for its text.
fn bottom_box(frame: Frame, body: Rect, width: u16, rows: usize, theme: &Theme, buffer: &mut Buffer) -> Rect {
    let height = (rows + 2).min(body.height.into()) as u16;
    let area = Rect { y: body.bottom() - height, height, width: width.min(body.width), ..body };
    Clear.render(area, buffer);
    frame.draw(area, buffer, theme).inner(Margin::new(1, 0))
}

fn show_in_box(notes: &[Sentence], body: Rect, theme: &Theme, buffer: &mut Buffer) {
    let lines = wrapped(notes, body.width - 4);
    let width = lines.iter().map(|line| line.text.width()).max().unwrap_or(0) as u16 + 4;
    let text = bottom_box(Frame::default(), body, width, lines.len(), theme, buffer);
    paragraph(buffer, text, &lines, theme, 0);
}

/// A short notice takes the footer's place, and a long one a box above it.
pub fn notices(state: &Dashboard, body: Rect, foot: Rect, buffer: &mut Buffer) {
    let voice = state.voice;
    let mut notes: Vec<Sentence> =
        state.notices.iter().map(|notice| notice.tone.say(voice.sentence(&notice.text))).collect();
    if notes.is_empty() && state.jobs.is_writing() {
        notes.push(Tone::Plain.say(say!(voice, "Writing…", "Идёт запись…")));
    }
    match &notes[..] {
        [] => {}
        [note] if note.text.width() + 2 <= foot.width.into() && state.overlay.is_none() => {
            Clear.render(foot, buffer);
            put(buffer, foot, (1, 0), &note.text, state.look.theme.tone(note.tone));
        }
        _ => show_in_box(&notes, body, &state.look.theme, buffer),
    }
}

pub fn overlay(state: &Dashboard, body: Rect, foot: Rect, buffer: &mut Buffer) -> Option<Position> {
    let theme = &state.look.theme;
    match state.overlay.as_ref()? {
        Overlay::Entry { .. } => None,
        Overlay::Command(line) => command_line(line, body, foot, state.voice, theme, buffer),
        Overlay::Picker(picker) => list(picker, body, state.voice, theme, buffer),
        Overlay::Question { text, .. } => {
            show_in_box(&[Tone::Warning.say(text)], body, theme, buffer);
            None
        }
    }
}

fn command_line(
    line: &CommandLine,
    body: Rect,
    foot: Rect,
    voice: Voice,
    theme: &Theme,
    buffer: &mut Buffer,
) -> Option<Position> {
    let count = line.completions.len();
    let usage = line.action.map(|action| format!("{}: {}", action.usage(), voice.of(action.about)));
    if let Some(fault) = &line.fault {
        show_in_box(&[Tone::Error.say(voice.sentence(&fault.words(voice)))], body, theme, buffer);
    } else if count > 0 {
        let rows = count.min(usize::from(body.height / 2).min(16));
        let caption = if count > rows {
            say!(voice, "Tab goes through {count}", "Tab перебирает {count}")
        } else {
            say!(voice, "Tab completes", "Tab дополняет")
        };
        let frame = Frame {
            title: usage.as_deref().unwrap_or(voice.pick("Commands", "Команды")),
            bottom_right: &caption,
            ..Frame::default()
        };
        let text = bottom_box(frame, body, 110, rows, theme, buffer);
        let described = line.completions.iter().filter(|completion| !completion.about.is_empty());
        let about_at = described.map(|completion| completion.label.width()).max().unwrap_or(0) + 2;
        let first = first_visible(line.chosen.unwrap_or(0), count, rows);
        for (row, (index, completion)) in line.completions.iter().enumerate().skip(first).take(rows).enumerate() {
            put(
                buffer,
                text,
                (0, row),
                &completion.label,
                if line.chosen == Some(index) { theme.selection } else { theme.text },
            );
            put(buffer, text, (about_at, row), &completion.about, theme.muted);
        }
    } else if let Some(usage) = usage {
        show_in_box(&[Tone::Muted.say(usage)], body, theme, buffer);
    }
    put(buffer, foot, (0, 0), ":", theme.key);
    line.prompt.render(Rect { x: foot.x + 1, width: foot.width - 1, ..foot }, buffer, theme)
}

fn list(picker: &Picker, body: Rect, voice: Voice, theme: &Theme, buffer: &mut Buffer) -> Option<Position> {
    let widest =
        |width: fn(&Item) -> usize| picker.items.iter().filter(|item| !item.is_heading()).map(width).max().unwrap_or(0);
    let has_about = widest(|item| item.about.width()) > 0;
    let about_at = widest(|item| item.label.width()).min(if has_about { 24 } else { 70 }) + 4;
    let aside_at = about_at + widest(|item| item.about.width()) + 2;
    let whole = aside_at + widest(|item| item.aside.width()) + 3;
    let shows_aside = whole <= body.width.into();
    let width = (if shows_aside { whole } else { aside_at + 1 }).clamp(30, body.width.into()) as u16;
    // A sliver of the panels beside it would only be noise.
    let width = if width + 8 > body.width { body.width } else { width };
    let height = (picker.items.len() + 3).min(body.height.into()) as u16;
    let area = Rect { x: body.x + (body.width - width) / 2, y: body.y + (body.height - height) / 3, width, height };
    Clear.render(area, buffer);

    let matching = picker.matching();
    let rows = usize::from(height - 3);
    let first = first_visible(picker.cursor, matching.len(), rows);
    let hidden = matching.len().saturating_sub(first + rows);
    let caption = if hidden > 0 { say!(voice, "↓ {hidden} more", "↓ ещё {hidden}") } else { String::new() };
    let inner = Frame { title: &picker.title, focused: true, bottom_right: &caption, ..Frame::default() }
        .draw(area, buffer, theme);
    for (row, (index, item)) in (1..).zip(matching.iter().enumerate().skip(first).take(rows)) {
        if item.is_heading() {
            put(buffer, inner, (1, row), &item.label, theme.title);
            continue;
        }
        let chosen = index == picker.cursor;
        put(buffer, inner, (0, row), if chosen { "▸" } else { "" }, theme.accent);
        put(
            buffer,
            inner,
            (2, row),
            &clip(&item.label, about_at - 4),
            if chosen { theme.selection } else { theme.key },
        );
        put(buffer, inner, (about_at, row), &item.about, theme.text);
        put(buffer, inner, (aside_at, row), if shows_aside { &item.aside } else { "" }, theme.muted);
    }
    if matching.is_empty() {
        put(buffer, inner, (2, 1), voice.pick("Nothing matches.", "Ничего не найдено."), theme.muted);
    }
    put(buffer, inner, (1, 0), voice.pick("Search:", "Поиск:"), theme.muted);
    picker.filter.render(Rect { x: inner.x + 9, width: inner.width - 9, height: 1, ..inner }, buffer, theme)
}
