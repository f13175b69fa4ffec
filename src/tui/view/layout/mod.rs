//! Which panels a view shows at a size, and where. Time wants width, so a time series gets it wherever there is room.

mod explore;
mod fit;
mod others;
mod split;

use ratatui::layout::{Constraint, Layout, Rect, Size};

pub use explore::phase_mode;
use split::{Placed, TALL, with_foot};

use crate::tui::state::{Dashboard, Panel, Plot, Sheet, Tab, View};

pub const SMALLEST: Size = Size::new(60, 16);

/// The screen without its first and last row.
pub fn body(screen: Rect) -> Option<Rect> {
    let fits = screen.width >= SMALLEST.width && screen.height >= SMALLEST.height;
    fits.then(|| Rect { y: screen.y + 1, height: screen.height - 2, ..screen })
}

pub fn screen(state: &Dashboard) -> Rect {
    Rect::new(0, 0, state.columns, state.lines)
}

/// The area for panels. On a screen too small to show them, keys act as they would on a classic one.
pub fn body_of(state: &Dashboard) -> Rect {
    body(screen(state)).unwrap_or(Rect::new(0, 1, 80, 22))
}

pub fn placed(state: &Dashboard) -> Placed {
    place(state.tab(), body_of(state))
}

pub fn visible(state: &Dashboard) -> Vec<Panel> {
    placed(state).into_iter().map(|(panel, _)| panel).collect()
}

/// The focused plot, or else the first one, with its area.
pub fn main_plot(state: &Dashboard) -> Option<(Plot, Rect)> {
    let as_plot = |(panel, area)| if let Panel::Plot(plot) = panel { Some((plot, area)) } else { None };
    placed(state).into_iter().filter_map(as_plot).min_by_key(|(plot, _)| Panel::Plot(*plot) != state.tab().focus)
}

/// Whether the sheet shares its place with panels that come in turn.
pub fn takes_turns(state: &Dashboard, sheet: Sheet) -> bool {
    match sheet {
        Sheet::Estimates => !fit::is_roomy(beside_fields(state.tab(), body_of(state))),
        sheet => matches!(sheet, Sheet::Correlations | Sheet::Forecast),
    }
}

/// The editor if it is open, the fields, and the area beside them.
fn frame(tab: &Tab, body: Rect) -> [Rect; 3] {
    /// The editor's border, its status, and room for the next line.
    const AROUND_THE_TEXT: usize = 5;
    const LEAST_EDITOR: usize = 8;
    let most = usize::from(body.height / 2).max(LEAST_EDITOR);
    let rows =
        tab.editor.as_ref().map_or(0, |editor| (editor.text.lines().len() + AROUND_THE_TEXT).clamp(LEAST_EDITOR, most));
    let [editor, below] = Layout::vertical([Constraint::Length(rows as u16), Constraint::Fill(1)]).areas(body);
    // A fit's fields carry their errors too.
    let side = (body.width / 4 + 5).clamp(if tab.view == View::Fit { 28 } else { 25 }, 44);
    let [fields, rest] = Layout::horizontal([Constraint::Length(side), Constraint::Fill(1)]).areas(below);
    [editor, fields, rest]
}

/// The area right of the fields, which decides what a view shows.
pub fn beside_fields(tab: &Tab, body: Rect) -> Rect {
    let [_, _, rest] = frame(tab, body);
    rest
}

/// In the order in which Tab goes through them.
pub fn place(tab: &Tab, body: Rect) -> Placed {
    if tab.full_screen && tab.editor.is_none() {
        return vec![(tab.focus, body)];
    }
    let [editor, fields, rest] = frame(tab, body);
    let mut beside = match tab.view {
        View::Explore | View::Sweep | View::Map if tab.display.formulas => others::with_formulas(tab, rest),
        View::Explore => explore::place(tab, rest),
        View::Fit => fit::place(tab, rest),
        View::Data => others::data(tab, rest),
        View::Ensemble => others::ensemble(tab, rest),
        View::Sweep | View::Map => others::survey(tab, rest),
    };
    beside.retain(|(_, area)| !area.is_empty());
    let is_beside = |sheet| beside.iter().any(|(panel, _)| *panel == Panel::Sheet(sheet));
    let under = under_fields(tab, fields).filter(|(sheet, _)| !is_beside(*sheet));
    let [fields, below] = with_foot(fields, under.map_or(0, |(_, rows)| rows));
    let mut placed = vec![(Panel::Editor, editor), (Panel::Fields, fields)];
    placed.extend(beside);
    placed.extend(under.map(|(sheet, _)| (Panel::Sheet(sheet), below)));
    placed.retain(|(_, area)| !area.is_empty());
    placed
}

/// What goes beneath the fields unless it has a place beside them, and in how many rows.
fn under_fields(tab: &Tab, fields: Rect) -> Option<(Sheet, usize)> {
    let is_tall = fields.height >= TALL;
    match tab.view {
        // The plots stay in view beside the equilibrium that is chosen.
        View::Explore if is_tall || tab.focus == Panel::Sheet(Sheet::Equilibria) => {
            Some((Sheet::Linearization, explore::jacobian_rows(tab) + 2))
        }
        View::Data if is_tall && tab.study.data.is_some() && !tab.has_faulty_draft() => Some((Sheet::Reading, 19)),
        View::Sweep if is_tall => Some((Sheet::Bifurcations, 14)),
        _ => None,
    }
}
