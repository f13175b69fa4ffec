//! The main view: the run in time and in its states, the equilibria, and one of them in detail.
//!
//! Sizes follow the model and never its results, so that a nudge does not move the panels.

use ratatui::layout::Rect;

use super::split::{Placed, ROOMY, TALL, across, down, phase, with_foot, with_side};
use crate::tui::state::{Panel, PhaseMode, Plot, Sheet, Tab};

const TIME: Panel = Panel::Plot(Plot::Time);
const TABLE: Panel = Panel::Sheet(Sheet::Equilibria);
const JACOBIAN: Panel = Panel::Sheet(Sheet::Linearization);
/// A plane narrower than this is not worth its place beside the table.
const NARROWEST_PLANE: u16 = 28;
/// Under this height the table comes only when it has the focus.
const CROWDED: u16 = 20;

/// `area` is that of the plots and tables.
pub fn phase_mode(tab: &Tab, area: Rect) -> PhaseMode {
    match tab.display.phase {
        _ if tab.state_count() < 3 => PhaseMode::Pair,
        Some(mode) => mode,
        None if area.width >= 100 && area.height >= TALL => PhaseMode::Projections,
        None => PhaseMode::Pair,
    }
}

/// The border, the matrix, a line of invariants, the eigenvectors and the search.
pub fn jacobian_rows(tab: &Tab) -> usize {
    2 * tab.state_count().min(4) + 5
}

/// The border, the header, the rows that most such models have, and the lines on the run.
fn table_rows(tab: &Tab, area: Rect) -> usize {
    let states = tab.state_count();
    let equilibria = if states == 1 { 3 } else { 4 };
    equilibria + 5 + if area.height >= ROOMY { states.min(3) } else { 0 }
}

/// Each state brings a coordinate and an eigenvalue.
fn table_columns(tab: &Tab) -> u16 {
    (26 + 10 * tab.state_count().clamp(2, 20)) as u16
}

pub fn place(tab: &Tab, area: Rect) -> Placed {
    let plane = match phase_mode(tab, area) {
        PhaseMode::Projections => return with_projections(tab, area),
        PhaseMode::Portrait => Panel::Plot(Plot::Portrait),
        PhaseMode::Pair => phase(tab),
    };
    let [time, below] = down(area, [2, 3]);
    // A cell is about twice as tall as it is wide, and the upright axis takes its labels' room.
    let plane_columns = (2 * below.height + 6).min(area.width.saturating_sub(table_columns(tab)));
    if area.height >= ROOMY && plane_columns >= NARROWEST_PLANE {
        let [left, right] = with_side(below, plane_columns);
        let has_room = area.height >= TALL || usize::from(right.height) >= table_rows(tab, area) + jacobian_rows(tab);
        let [table, detail] = with_foot(right, if has_room { jacobian_rows(tab) + 1 } else { 0 });
        return vec![(TIME, time), (plane, left), (TABLE, table), (JACOBIAN, detail)];
    }
    let has_table = area.height >= CROWDED || tab.focus == TABLE;
    let [plots, foot] = with_foot(area, if has_table { table_rows(tab, area) } else { 0 });
    let [time, second] = if plots.height * 2 >= plots.width { down(plots, [1, 1]) } else { across(plots, [3, 2]) };
    let mut placed = vec![(TIME, time), (plane, second)];
    placed.extend(tables(tab, foot));
    placed
}

/// The table, with the Jacobian beside it if that leaves the table whole.
fn tables(tab: &Tab, foot: Rect) -> Placed {
    const JACOBIAN_COLUMNS: u16 = 42;
    let has_room = foot.width >= table_columns(tab) + JACOBIAN_COLUMNS;
    let [table, detail] = with_side(foot, foot.width - if has_room { JACOBIAN_COLUMNS } else { 0 });
    vec![(TABLE, table), (JACOBIAN, detail)]
}

fn with_projections(tab: &Tab, area: Rect) -> Placed {
    let has_table = area.height >= ROOMY || tab.focus == TABLE;
    let [plots, foot] = with_foot(area, if has_table { table_rows(tab, area) } else { 0 });
    let [top, bottom] = down(plots, [1, 1]);
    let [time, portrait] = across(top, [7, if area.width >= 100 { 3 } else { 0 }]);
    let [x, y, z] = tab.display.triple();
    let planes = [[x, y], [x, z], [y, z]].map(|axes| Panel::Plot(Plot::Phase(axes)));
    let mut placed = vec![(TIME, time), (Panel::Plot(Plot::Portrait), portrait)];
    placed.extend(planes.into_iter().zip(across(bottom, [1; 3])));
    placed.extend(tables(tab, foot));
    placed
}
