//! A figure in its border, which holds the title, the legend and what the cursor reads.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, clip, paragraph};
use crate::figure::{self, Borders, Drawing, Figure, Point};
use crate::present::{Tone, Worded, say};
use crate::tui::state::{Composed, Dashboard, Panel, Plot, Reading, View, Viewport};

/// Follows the title while newer results are on their way.
const BEHIND: &str = " …";

/// The title, which also names the upright axis where nothing else does.
fn title(plot: Plot, figure: &Figure, room: usize) -> String {
    let names_axis = matches!(plot, Plot::Phase(_) | Plot::FitPhase | Plot::Rate | Plot::Sweep | Plot::Map);
    let long = format!("{} · ↑ {}", figure.title, figure.y.label);
    match names_axis {
        false => figure.title.clone(),
        true if long.width() <= room => long,
        true => format!("↑ {}", figure.y.label),
    }
}

fn border_room(area: Rect) -> usize {
    area.width.saturating_sub(4).into()
}

fn drawing(state: &Dashboard, plot: Plot, composed: &Composed, figure: &Figure, area: Rect) -> Drawing {
    let room = border_room(area);
    let inner = area.inner(Margin::new(1, 1));
    // The legend stays where it is while the mark comes and goes, and each has a space beside it.
    let top = room.saturating_sub(title(plot, figure, room).width() + BEHIND.width() + 2);
    let borders = Borders { top, bottom: if composed.reading.is_some() { 0 } else { room } };
    figure::draw(figure, inner.width, inner.height, state.look.draw_options(), borders)
}

/// Whether `v` would put another panel in this one's place.
fn gives_way(state: &Dashboard, plot: Plot) -> bool {
    let tab = state.tab();
    match tab.view {
        View::Explore => tab.state_count() > 2 && (plot == Plot::Portrait || plot == Plot::Phase(tab.display.axes)),
        View::Fit => plot != Plot::Fit && ![Plot::Loss, Plot::Unknowns].iter().all(|own| state.plots.contains_key(own)),
        View::Ensemble => plot != Plot::Band && state.plots.len() == 2,
        _ => false,
    }
}

pub fn draw(state: &Dashboard, plot: Plot, area: Rect, buffer: &mut Buffer) {
    let theme = &state.look.theme;
    let voice = state.voice;
    let focused = state.tab().focus == Panel::Plot(plot);
    let Some(composed) = state.plots.get(&plot) else { return };
    let figure = match &composed.figure {
        Ok(figure) => figure,
        Err(reason) => {
            let inner = Frame { title: voice.of(state.tab().view.title()), focused, ..Frame::default() }
                .draw(area, buffer, theme);
            return paragraph(
                buffer,
                inner.inner(Margin::new(1, 0)),
                &[Tone::Muted.say(voice.sentence(&reason.words(voice)))],
                theme,
                0,
            );
        }
    };
    let title = title(plot, figure, border_room(area)) + if state.is_behind(Panel::Plot(plot)) { BEHIND } else { "" };
    let drawing = drawing(state, plot, composed, figure, area);
    let top_right = theme.spans(&drawing.top_legend);
    let bottom_left = match &composed.reading {
        Some(Reading { full, brief }) => {
            let room = border_room(area);
            vec![Span::styled(clip(if full.width() <= room { full } else { brief }, room), theme.accent)]
        }
        None => theme.spans(&drawing.bottom_legend),
    };
    let is_zoomed = state.tab().viewports.get(&plot).is_some_and(Viewport::is_zoomed);
    let [reset, closer, farther, more, stack] =
        ["zoom-reset", "zoom-in", "zoom-out", "more", "stack"].map(|name| state.keymap.way_to(name));
    let hint = match (is_zoomed, focused) {
        (true, _) => say!(voice, "{reset} resets", "{reset} сброс"),
        (false, true) if figure.can_stack() => {
            say!(voice, "{stack} stack  {closer}{farther} zoom", "{stack} врозь  {closer}{farther} масштаб")
        }
        (false, true) if plot != Plot::Portrait => say!(voice, "{closer}{farther} zoom", "{closer}{farther} масштаб"),
        _ if gives_way(state, plot) => say!(voice, "{more} more", "{more} ещё"),
        _ => String::new(),
    };
    let inner = Frame { title: &title, focused, top_right, bottom_left, bottom_right: &hint }.draw(area, buffer, theme);
    theme.paint(&drawing, inner, buffer);
}

/// The point of a plot that lies at a place on the screen.
pub fn point_at(state: &Dashboard, plot: Plot, area: Rect, at: Position) -> Option<Point> {
    let composed = state.plots.get(&plot)?;
    let figure = composed.figure.as_ref().ok()?;
    let inner = area.inner(Margin::new(1, 1));
    let drawing = drawing(state, plot, composed, figure, area);
    drawing.point_at(at.x.checked_sub(inner.x)?, at.y.checked_sub(inner.y)?)
}
