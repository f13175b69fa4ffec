//! The fit view. While the search runs or is stepped through, it has the room; afterwards the results have it.

use std::time::Duration;

use ratatui::layout::Rect;

use super::split::{Placed, ROOMY, across, down};
use crate::tui::state::{Panel, Plot, Sheet, Tab, View, found};

/// A fit that ends sooner than this leaves the panels where they are, so that refitting does not flicker.
const WORTH_WATCHING: Duration = Duration::from_millis(150);
/// From this width on, three panels stand side by side.
const WIDE: u16 = 80;

const CURVES: Panel = Panel::Plot(Plot::Fit);

fn shows_search(tab: &Tab) -> bool {
    let has_run_a_while = tab.results.history.last().is_some_and(|latest| latest.elapsed > WORTH_WATCHING);
    tab.step.is_some() || tab.results.fit.is_none() && has_run_a_while
}

pub fn place(tab: &Tab, area: Rect) -> Placed {
    if shows_search(tab) && tab.focus != Panel::Sheet(Sheet::Ranking) { search(tab, area) } else { results(tab, area) }
}

/// `panels`, from the one whose turn it is.
fn in_turn(tab: &Tab, mut panels: Vec<Panel>) -> Vec<Panel> {
    let turn = tab.turns.get(&View::Fit).unwrap_or(&0) % panels.len();
    panels.rotate_left(turn);
    panels
}

fn search(tab: &Tab, area: Rect) -> Placed {
    let status = Panel::Sheet(Sheet::Search);
    let histories = in_turn(tab, vec![Panel::Plot(Plot::Loss), Panel::Plot(Plot::Unknowns)]);
    let [top, bottom] = down(area, if area.height >= ROOMY { [3, 2] } else { [13, 9] });
    let mut placed = vec![(CURVES, top)];
    if area.width >= WIDE {
        placed.extend([histories[0], histories[1], status].into_iter().zip(across(bottom, [1, 1, 1])));
    } else {
        placed.extend([histories[0], status].into_iter().zip(across(bottom, [1, 1])));
    }
    placed
}

/// The lesser panels that have something to say, without those that have a place of their own.
fn extras(tab: &Tab, own_place: &[Panel]) -> Vec<Panel> {
    let has_correlations = found(&tab.results.fit).is_none_or(|fit| fit.correlations.names.len() > 1);
    let has_experiments = tab.study.data.as_ref().is_some_and(|data| !data.used.experiments.is_empty());
    let has_plane = tab.state_count() > 1 && found(&tab.results.fit).is_none_or(|fit| fit.is_plain_run());
    let offered = [
        (Panel::Sheet(Sheet::Estimates), has_experiments),
        (Panel::Plot(Plot::Residuals), true),
        (Panel::Sheet(Sheet::Estimates), !has_experiments),
        (Panel::Plot(Plot::Profile), tab.study.fit.profile),
        (Panel::Plot(Plot::FitPhase), has_plane),
        (Panel::Sheet(Sheet::Forecast), tab.study.fit.forecast.is_some()),
        (Panel::Sheet(Sheet::Correlations), has_correlations),
        (Panel::Plot(Plot::Loss), true),
    ];
    let wanted = offered.into_iter().filter(|(panel, is_wanted)| *is_wanted && !own_place.contains(panel));
    in_turn(tab, wanted.map(|(panel, _)| panel).collect())
}

/// Whether the estimates have a place of their own.
pub fn is_roomy(area: Rect) -> bool {
    area.height >= ROOMY && area.width >= WIDE
}

fn results(tab: &Tab, area: Rect) -> Placed {
    let summary = Panel::Sheet(Sheet::FitSummary);
    let ranking = Some(Panel::Sheet(Sheet::Ranking)).filter(|ranking| tab.focus == *ranking);
    if is_roomy(area) {
        let table = ranking.unwrap_or(Panel::Sheet(Sheet::Estimates));
        let [top, middle, bottom] = down(area, [13, 10, 11]);
        let mut placed = vec![(CURVES, top)];
        placed.extend(extras(tab, &[Panel::Sheet(Sheet::Estimates)]).into_iter().zip(across(middle, [1, 1])));
        placed.extend([table, summary].into_iter().zip(across(bottom, [if ranking.is_some() { 15 } else { 7 }, 5])));
        return placed;
    }
    let [top, bottom] = down(area, [13, 9]);
    let lower = ranking.unwrap_or_else(|| extras(tab, &[])[0]);
    let shares = if matches!(lower, Panel::Sheet(_)) && area.width < 100 { [1, 0] } else { [3, 4] };
    let [left, right] = across(bottom, shares);
    vec![(CURVES, top), (lower, left), (summary, right)]
}
