//! The views of the data, of an ensemble, of a sweep or a map, and of formulas.

use ratatui::layout::Rect;

use super::split::{Placed, ROOMY, TALL, across, down, phase, with_foot};
use crate::present::plots::Histogram;
use crate::tui::state::{Panel, Plot, Sheet, Tab, View};

pub fn data(tab: &Tab, area: Rect) -> Placed {
    let reading = Panel::Sheet(Sheet::Reading);
    let preview = Panel::Sheet(Sheet::Preview);
    if tab.draft.is_none() && tab.study.data.is_none() {
        return vec![(reading, area)];
    } else if tab.has_faulty_draft() || tab.study.data.is_none() {
        return [reading, preview].into_iter().zip(down(area, [2, 3])).collect();
    }
    let [top, bottom] = down(area, [6, 5]);
    let [left, right] = across(bottom, [1, u16::from(area.height < TALL)]);
    vec![(Panel::Plot(Plot::Data), top), (preview, left), (reading, right)]
}

pub fn ensemble(tab: &Tab, area: Rect) -> Placed {
    /// Plots of this height stand in two bands.
    const TWO_BANDS: u16 = 22;
    let [plots, foot] = with_foot(area, tab.state_count() + 4 + usize::from(area.height >= ROOMY));
    let extras = [Plot::Extinct, Plot::Histogram(Histogram::FinalCounts), Plot::Histogram(Histogram::ExtinctionTimes)];
    let mut placed = Placed::new();
    if plots.height >= TWO_BANDS {
        let [top, bottom] = down(plots, [3, 2]);
        placed.push((Panel::Plot(Plot::Band), top));
        placed.extend(extras.map(Panel::Plot).into_iter().zip(across(bottom, [1; 3])));
    } else {
        let extra = extras[tab.turns.get(&View::Ensemble).unwrap_or(&0) % extras.len()];
        placed.extend([Plot::Band, extra].map(Panel::Plot).into_iter().zip(across(plots, [3, 2])));
    }
    placed.push((Panel::Sheet(Sheet::Statistics), foot));
    placed
}

/// A sweep or a map, with the run at the present values beneath it.
pub fn survey(tab: &Tab, area: Rect) -> Placed {
    let is_sweep = tab.view == View::Sweep;
    let [top, bottom] = down(area, [15, if is_sweep || area.height >= ROOMY { 7 } else { 0 }]);
    let has_points = is_sweep && area.height < TALL;
    let has_time = area.width >= 80 || !has_points;
    let has_plane = area.width >= 110 || !has_points;
    let shares = [(has_points, 3), (has_time, 3), (has_plane, 2)].map(|(is_shown, share)| u16::from(is_shown) * share);
    let [points, time, plane] = across(bottom, shares);
    vec![
        (Panel::Plot(if is_sweep { Plot::Sweep } else { Plot::Map }), top),
        (Panel::Sheet(Sheet::Bifurcations), points),
        (Panel::Plot(Plot::Time), time),
        (phase(tab), plane),
    ]
}

/// Formulas need room, so a view keeps only its main plots, above them or on a wide screen beside them. On a small
/// one the main view keeps none, and a map, which draws its borders, is alone.
pub fn with_formulas(tab: &Tab, area: Rect) -> Placed {
    let is_wide = area.width >= 130;
    let shares = match tab.view {
        _ if area.height >= ROOMY => [2, 3],
        View::Sweep => [1, 1],
        View::Map => [1, 0],
        _ => [0, 1],
    };
    let [plots, formulas] = if is_wide { across(area, [1, 1]) } else { down(area, shares) };
    let mut placed = match tab.view {
        View::Sweep => vec![(Panel::Plot(Plot::Sweep), plots)],
        View::Map => vec![(Panel::Plot(Plot::Map), plots)],
        _ => {
            let places = if is_wide { down(plots, [2, 3]) } else { across(plots, [3, 2]) };
            [Panel::Plot(Plot::Time), phase(tab)].into_iter().zip(places).collect()
        }
    };
    placed.push((Panel::Sheet(Sheet::Formulas), formulas));
    placed
}
