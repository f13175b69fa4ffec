//! Drawing, one file a kind of panel. Nothing here computes or changes the work.

mod bars;
mod editor;
mod fields;
mod frame;
mod plot;
mod popups;
mod sheet;
mod typeset;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use bars::tab_at;
pub use fields::field_at;
pub use plot::point_at;
pub use sheet::last_row;

use super::app::App;
use super::layout::{self, SMALLEST};
use super::notice::Tone;
use super::view::Panel;

/// Draws the whole screen, and gives the place of the text cursor if one is shown.
pub fn draw(app: &mut App, buffer: &mut Buffer) -> Option<Position> {
    let screen = app.screen;
    let Some(body) = layout::body(screen) else {
        let (width, height) = SMALLEST;
        let notice = format!(
            "Too small: popdyn needs {width}x{height}, and this is {}x{}. q quits.",
            screen.width, screen.height
        );
        frame::paragraph(buffer, screen, &[Tone::Plain.say(notice)], &app.look.theme, 0);
        return None;
    };
    let mut cursor = None;
    bars::tabs(app, Rect { height: 1, ..screen }, buffer);
    for (panel, area) in app.placed() {
        match panel {
            Panel::Fields => cursor = fields::draw(app, area, buffer).or(cursor),
            Panel::Editor => cursor = editor::draw(app, area, buffer),
            Panel::Plot(plot) => plot::draw(app, plot, area, buffer),
            Panel::Sheet(sheet) => sheet::draw(app, sheet, area, buffer),
        }
    }
    let foot = Rect { y: body.bottom(), height: 1, ..screen };
    bars::footer(app, foot, buffer);
    popups::notices(app, body, foot, buffer);
    popups::overlay(app, body, foot, buffer).or(cursor)
}
