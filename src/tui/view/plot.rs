//! A figure in its border, which holds the title, the legend and what the cursor reads.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, clip, paragraph, width_of};
use crate::figure::{self, Figure, LegendEntry, Point};
use crate::present::{Tone, Worded, say};
use crate::tui::shell::Theme;
use crate::tui::state::{Dashboard, Panel, Plot, View, Viewport};

/// As many of `entries` as fit in `room`, with short samples if the long ones do not. The rest stay in `entries`.
fn legend<'a>(entries: &mut Vec<LegendEntry>, room: usize, theme: &Theme) -> Vec<Span<'a>> {
    let length = |entry: &LegendEntry| entry.sample.width() + entry.label.width() + 3;
    let is_tight = entries.iter().map(length).sum::<usize>() > room + 2;
    let mut spans = Vec::new();
    while let Some(entry) = entries.first() {
        let middle = entry.sample.chars().nth(entry.sample.chars().count() / 2).filter(|c| *c != ' ');
        let sample = middle.filter(|_| is_tight).map_or(entry.sample.clone(), String::from);
        let gap = if spans.is_empty() {
            ""
        } else if is_tight {
            " "
        } else {
            "  "
        };
        let more = [
            Span::styled(format!("{gap}{sample} "), theme.ink(entry.ink)),
            Span::styled(entry.label.clone(), theme.text),
        ];
        if width_of(&spans) + width_of(&more) > room {
            break;
        }
        spans.extend(more);
        entries.remove(0);
    }
    spans
}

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

/// Whether `v` would put another panel in this one's place.
fn gives_way(state: &Dashboard, plot: Plot) -> bool {
    let tab = state.tab();
    match tab.view {
        View::Explore => tab.state_count() > 2 && (plot == Plot::Portrait || plot == Plot::Phase(tab.display.axes)),
        View::Fit => matches!(plot, Plot::Loss | Plot::Residuals | Plot::Profile),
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
    let (room, options) = (usize::from(area.width.saturating_sub(4)), state.look.draw_options());
    let mut title = title(plot, figure, room);
    if state.is_behind(Panel::Plot(plot)) {
        title += " …";
    }
    let mut entries = figure.legend(options);
    let mut top_right = legend(&mut entries, room.saturating_sub(title.width() + 3), theme);
    if !entries.is_empty()
        && composed.reading.is_none()
        && figure.legend(options).iter().map(|entry| entry.label.width() + 3).sum::<usize>() <= room + 1
    {
        // One whole legend below reads better than two halves.
        (top_right, entries) = (Vec::new(), figure.legend(options));
    }
    let bottom_left = match &composed.reading {
        Some(reading) => vec![Span::styled(clip(reading, room), theme.accent)],
        None => legend(&mut entries, room, theme),
    };
    let is_zoomed = state.tab().viewports.get(&plot).is_some_and(Viewport::is_zoomed);
    let [reset, closer, farther, more] =
        ["zoom-reset", "zoom-in", "zoom-out", "more"].map(|name| state.keymap.way_to(name));
    let hint = match (is_zoomed, focused) {
        (true, _) => say!(voice, "{reset} resets", "{reset} сброс"),
        (false, true) if plot != Plot::Portrait => say!(voice, "{closer}{farther} zoom", "{closer}{farther} масштаб"),
        _ if gives_way(state, plot) => say!(voice, "{more} more", "{more} ещё"),
        _ => String::new(),
    };
    let inner = Frame { title: &title, focused, top_right, bottom_left, bottom_right: &hint }.draw(area, buffer, theme);
    for (y, cells) in (inner.y..).zip(figure::draw(figure, inner.width, inner.height, options).rows()) {
        for (x, cell) in (inner.x..).zip(cells).filter(|(_, cell)| !cell.is_blank() && !cell.is_covered()) {
            buffer[(x, y)].set_char(cell.symbol).set_style(theme.ink(cell.ink));
        }
    }
}

/// The point of a plot that lies at a place on the screen.
pub fn point_at(state: &Dashboard, plot: Plot, area: Rect, at: Position) -> Option<Point> {
    let (figure, inner) = (state.plots.get(&plot)?.figure.as_ref().ok()?, area.inner(Margin::new(1, 1)));
    let drawing = figure::draw(figure, inner.width, inner.height, state.look.draw_options());
    drawing.point_at(at.x.checked_sub(inner.x)?, at.y.checked_sub(inner.y)?)
}
