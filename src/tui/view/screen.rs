//! The whole screen: the tabs, the panels, the footer, and what lies over them.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::layout::{self, SMALLEST};
use super::{bars, editor, fields, frame, plot, popups, sheet};
use crate::present::{Tone, say};
use crate::tui::state::{Dashboard, Panel, Sheet};

/// Gives the place of the text cursor, if one is shown.
pub fn draw(state: &Dashboard, buffer: &mut Buffer) -> Option<Position> {
    let screen = layout::screen(state);
    let cursor = match layout::body(screen) {
        Some(body) => panels(state, screen, body, buffer),
        None => {
            let screen_size = screen.as_size();
            let notice = say!(
                state.voice,
                "Too small: popdyn needs {SMALLEST}, and this is {screen_size}. q quits.",
                "Окно мало: нужно {SMALLEST}, а здесь {screen_size}. q — выход."
            );
            frame::paragraph(buffer, screen, &[Tone::Plain.say(notice)], &state.look.theme, 0);
            None
        }
    };
    state.look.theme.underlay(buffer);
    cursor
}

fn panels(state: &Dashboard, screen: Rect, body: Rect, buffer: &mut Buffer) -> Option<Position> {
    let mut cursor = None;
    bars::tabs(state, Rect { height: 1, ..screen }, buffer);
    for (panel, area) in layout::placed(state) {
        match panel {
            Panel::Fields => cursor = fields::draw(state, area, buffer).or(cursor),
            Panel::Editor => cursor = editor::draw(state, area, buffer),
            Panel::Plot(plot) => plot::draw(state, plot, area, buffer),
            Panel::Sheet(Sheet::Formulas) => super::formulas::draw(state, area, buffer),
            Panel::Sheet(sheet) => sheet::draw(state, sheet, area, buffer),
        }
    }
    let foot = Rect { y: body.bottom(), height: 1, ..screen };
    bars::footer(state, foot, buffer);
    popups::notices(state, body, foot, buffer);
    popups::overlay(state, body, foot, buffer).or(cursor)
}
