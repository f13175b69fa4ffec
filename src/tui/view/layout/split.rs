//! Ways to divide an area, and the sizes at which a layout changes.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::tui::state::{Panel, Plot, Tab};

/// From this height on, panels stand in one more band than on a classic screen.
pub const ROOMY: u16 = 30;
/// From this height on, the fields leave room for a panel beneath them.
pub const TALL: u16 = 40;

pub type Placed = Vec<(Panel, Rect)>;

pub fn across<const N: usize>(area: Rect, shares: [u16; N]) -> [Rect; N] {
    Layout::horizontal(shares.map(Constraint::Fill)).areas(area)
}

pub fn down<const N: usize>(area: Rect, shares: [u16; N]) -> [Rect; N] {
    Layout::vertical(shares.map(Constraint::Fill)).areas(area)
}

/// The area above, and `rows` at the bottom, though never more than half.
pub fn with_foot(area: Rect, rows: usize) -> [Rect; 2] {
    let rows = rows.min(usize::from(area.height / 2)) as u16;
    Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
}

/// `columns` at the left, and the area beside them.
pub fn with_side(area: Rect, columns: u16) -> [Rect; 2] {
    Layout::horizontal([Constraint::Length(columns), Constraint::Fill(1)]).areas(area)
}

/// The phase plane, or for one state its rate.
pub fn phase(tab: &Tab) -> Panel {
    Panel::Plot(if tab.state_count() == 1 { Plot::Rate } else { Plot::Phase(tab.display.axes) })
}
