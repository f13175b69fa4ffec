//! The equation editor, with a fault marked where it is.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Modifier;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, paragraph, wrapped};
use crate::model::Symbol;
use crate::present::{Sentence, Tone, Voice, model, say};
use crate::tui::state::{Dashboard, Tab};

const REMINDER: &str = "N' = r*N    r = 0.8    N(0) = 10    X -> 2 X, b";

fn status(tab: &Tab, voice: Voice) -> Sentence {
    if let Some(fault) = tab.editor.as_ref().and_then(|editor| editor.fault.as_ref()) {
        let message = model::message(fault, voice);
        return Tone::Error.say(voice.sentence(&match fault.place.as_ref().map(|place| place.line) {
            Some(line) => say!(voice, "Line {line}: {message}", "Строка {line}: {message}"),
            None => message,
        }));
    }
    let assumption = model::assumption(tab.setup(), |symbol| matches!(symbol, Symbol::Parameter(_)), voice);
    let states = tab.system().states.join(", ");
    match (model::hints(tab.setup(), voice).first(), assumption) {
        (Some(hint), _) => Tone::Warning.say(voice.sentence(hint)),
        (None, Some(assumption)) => Tone::Plain.say(voice.sentence(&assumption)),
        (None, None) => Tone::Good.say(say!(voice, "States: {states}", "Переменные: {states}")),
    }
}

pub fn draw(state: &Dashboard, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let theme = &state.look.theme;
    let tab = state.tab();
    let title = state.voice.pick("Equations", "Уравнения");
    let frame = Frame { title, focused: true, bottom_right: REMINDER, ..Frame::default() };
    let inner = frame.draw(area, buffer, theme).inner(Margin::new(1, 0));
    let status = [status(tab, state.voice)];
    let status_rows = (wrapped(&status, inner.width).len() as u16).min(2);
    let text_area = Rect { height: inner.height.saturating_sub(status_rows), ..inner };
    paragraph(buffer, Rect { y: text_area.bottom(), height: status_rows, ..inner }, &status, theme, 0);

    let editor = tab.editor.as_ref()?;
    buffer.set_style(text_area, theme.text);
    editor.text.render(text_area, buffer);
    let (top, left) = editor.text.scroll_offset();
    let on_screen = |row: usize, column: usize| {
        let x = u16::try_from(column).ok()?.checked_sub(left)?;
        let y = u16::try_from(row).ok()?.checked_sub(top)?;
        (x < text_area.width && y < text_area.height).then(|| Position::new(text_area.x + x, text_area.y + y))
    };
    if let Some(place) =
        editor.fault.as_ref().and_then(|fault| fault.place.as_ref()).filter(|place| place.origin.is_none())
    {
        let columns = place.before.width()..place.before.width() + place.marked.width().max(1);
        for at in columns.filter_map(|column| on_screen(place.line - 1, column)) {
            buffer[at].set_style(theme.error.add_modifier(Modifier::REVERSED));
            buffer[(area.x + 1, at.y)].set_char('▸').set_style(theme.error);
        }
    }
    let cursor = editor.text.screen_cursor();
    on_screen(cursor.row, cursor.col)
}
