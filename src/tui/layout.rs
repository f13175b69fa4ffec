//! Which panels a view shows at a size, and where.

use ratatui::layout::{Constraint, Layout, Rect};

use super::tab::Tab;
use super::view::{Panel, PhaseMode, Plot, Sheet, View};
use crate::figure::plots::Histogram;

pub const SMALLEST: (u16, u16) = (60, 16);

pub type Placed = Vec<(Panel, Rect)>;

/// The screen without its first and last row.
pub fn body(screen: Rect) -> Option<Rect> {
    let fits = screen.width >= SMALLEST.0 && screen.height >= SMALLEST.1;
    fits.then(|| Rect { y: screen.y + 1, height: screen.height - 2, ..screen })
}

fn across<const N: usize>(area: Rect, shares: [u16; N]) -> [Rect; N] {
    Layout::horizontal(shares.map(Constraint::Fill)).areas(area)
}

fn down<const N: usize>(area: Rect, shares: [u16; N]) -> [Rect; N] {
    Layout::vertical(shares.map(Constraint::Fill)).areas(area)
}

/// The area above, and `rows` at the bottom, though never more than half.
fn with_foot(area: Rect, rows: usize) -> [Rect; 2] {
    let rows = rows.min(usize::from(area.height / 2)) as u16;
    Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
}

/// In the order in which Tab goes through them.
pub fn place(tab: &Tab, mut area: Rect) -> Placed {
    let mut placed = Vec::new();
    if tab.full_screen && tab.editor.is_none() {
        return vec![(tab.focus, area)];
    }
    if let Some(editor) = &tab.editor {
        let rows = (editor.text.lines().len() + 5).clamp(8, usize::from(area.height / 2).max(8)) as u16;
        let top;
        [top, area] = Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area);
        placed.push((Panel::Editor, top));
    }
    let side = (area.width / 4 + 5).clamp(25, 44);
    let [fields, rest] = Layout::horizontal([Constraint::Length(side), Constraint::Fill(1)]).areas(area);
    placed.push((Panel::Fields, fields));
    match tab.view {
        View::Explore => explore(tab, rest, &mut placed),
        View::Fit => fit(tab, rest, &mut placed),
        View::Data => data(tab, rest, &mut placed),
        View::Ensemble => ensemble(tab, rest, &mut placed),
        View::Sweep | View::Map => survey(tab, rest, &mut placed),
    }
    placed
}

fn phase(tab: &Tab) -> Panel {
    Panel::Plot(if tab.setup().start().len() == 1 { Plot::Rate } else { Plot::Phase(tab.display.axes) })
}

/// The three states of the projections and the portrait: the chosen pair and the first other.
pub fn triple(tab: &Tab) -> [usize; 3] {
    let [across, up] = tab.display.axes;
    let mut three = [across, up, (0..).find(|state| ![across, up].contains(state)).unwrap_or(0)];
    three.sort_unstable();
    three
}

/// `area` is that of the plots and tables.
pub fn phase_mode(tab: &Tab, area: Rect) -> PhaseMode {
    let roomy = area.width >= 100 && area.height >= 40;
    match tab.display.phase {
        _ if tab.setup().start().len() < 3 => PhaseMode::Pair,
        Some(mode) => mode,
        None if roomy => PhaseMode::Projections,
        None => PhaseMode::Pair,
    }
}

fn explore(tab: &Tab, area: Rect, placed: &mut Placed) {
    let (states, mode, wide) = (tab.setup().start().len(), phase_mode(tab, area), area.width >= 105);
    let chosen = matches!(tab.focus, Panel::Sheet(_));
    // The height follows the model and not the count of equilibria, so that a nudge never moves the panels.
    let lines = [3, 4, 5][states.min(3) - 1] + if area.height >= 30 { states.min(3) + 2 } else { 1 };
    let lines = lines + tab.setup().model.readouts.len().div_ceil(if area.width >= 80 && !wide { 2 } else { 1 }).min(2);
    let crowded = area.height < 20 || mode == PhaseMode::Projections && area.height < 30 && !chosen;
    let [plots, foot] =
        with_foot(area, if crowded && !chosen { 0 } else { (lines + 2).max(if wide { 12 } else { 0 }) });
    // A narrow screen lends the time series' place to the chosen equilibrium.
    let first = if chosen && !wide { Panel::Sheet(Sheet::Linearization) } else { Panel::Plot(Plot::Time) };
    if mode == PhaseMode::Projections {
        let [top, bottom] = down(plots, [1, 1]);
        let [time, portrait] = across(top, [2, u16::from(area.width >= 80)]);
        placed.extend([(first, time), (Panel::Plot(Plot::Portrait), portrait)]);
        let [x, y, z] = triple(tab);
        placed.extend(
            [[x, y], [x, z], [y, z]].map(|axes| Panel::Plot(Plot::Phase(axes))).into_iter().zip(across(bottom, [1; 3])),
        );
    } else {
        let second = if mode == PhaseMode::Portrait { Panel::Plot(Plot::Portrait) } else { phase(tab) };
        let tall = plots.height * 2 > plots.width;
        placed.extend([first, second].into_iter().zip(if tall { down(plots, [2, 3]) } else { across(plots, [8, 7]) }));
    }
    let [table, detail] = across(foot, [5, if wide { 3 } else { 0 }]);
    placed.extend([(Panel::Sheet(Sheet::Equilibria), table), (Panel::Sheet(Sheet::Linearization), detail)]);
    placed.retain(|(_, area)| !area.is_empty());
}

/// The panels that share the fit view's lesser places, beside those that are always there.
pub fn fit_extras(tab: &Tab, area: Rect) -> Vec<Panel> {
    let mut extras = vec![Panel::Plot(Plot::Loss), Panel::Plot(Plot::Residuals)];
    extras.extend((area.height < 40).then_some(Panel::Sheet(Sheet::Estimates)));
    extras.extend((area.width < 80 && tab.setup().start().len() > 1).then_some(Panel::Plot(Plot::FitPhase)));
    extras.push(Panel::Sheet(Sheet::Correlations));
    extras.extend(tab.work.fit.profile.then_some(Panel::Plot(Plot::Profile)));
    extras
}

fn fit(tab: &Tab, area: Rect, placed: &mut Placed) {
    let (extras, turn) = (fit_extras(tab, area), tab.turns.get(&View::Fit).copied().unwrap_or(0));
    let ranking = tab.focus == Panel::Sheet(Sheet::Ranking);
    let extra = |place: usize| extras[(turn + place) % extras.len()];
    let [top, middle, bottom] = down(area, if area.height >= 40 { [10, 6, 6] } else { [6, 0, 5] });
    let [curve, plane] = across(top, [5, if area.width >= 80 && tab.setup().start().len() > 1 { 3 } else { 0 }]);
    placed.extend([(Panel::Plot(Plot::Fit), curve), (Panel::Plot(Plot::FitPhase), plane)]);
    placed.extend([extra(0), extra(1)].into_iter().zip(across(middle, [1, 1])));
    let lower = match extra(0) {
        _ if ranking => tab.focus,
        _ if area.height >= 40 => Panel::Sheet(Sheet::Estimates),
        extra => extra,
    };
    let is_table = matches!(lower, Panel::Sheet(_));
    let shares = if is_table && area.width < 100 {
        [1, 0]
    } else if area.width < 80 {
        [3, 4]
    } else {
        [1, 1]
    };
    placed.extend([lower, Panel::Sheet(Sheet::FitSummary)].into_iter().zip(across(bottom, shares)));
    placed.retain(|(_, area)| !area.is_empty());
}

fn data(tab: &Tab, area: Rect, placed: &mut Placed) {
    let (reading, preview) = (Panel::Sheet(Sheet::Reading), Panel::Sheet(Sheet::Preview));
    if tab.data_choice().is_none() {
        return placed.push((reading, area));
    }
    if tab.draft.as_ref().is_some_and(|draft| draft.fault.is_some()) || tab.work.data.is_none() {
        return placed.extend([reading, preview].into_iter().zip(down(area, [1, 2])));
    }
    let [top, bottom] = down(area, [1, 1]);
    placed.push((Panel::Plot(Plot::Data), top));
    placed.extend([preview, reading].into_iter().zip(across(bottom, [1, 1])));
}

fn ensemble(tab: &Tab, area: Rect, placed: &mut Placed) {
    let [plots, foot] = with_foot(area, tab.setup().start().len() + 4 + usize::from(area.height >= 30));
    let extras = [Plot::Extinct, Plot::Histogram(Histogram::FinalCounts), Plot::Histogram(Histogram::ExtinctionTimes)];
    if plots.height >= 22 {
        let [top, bottom] = down(plots, [3, 2]);
        placed.push((Panel::Plot(Plot::Band), top));
        placed.extend(extras.map(Panel::Plot).into_iter().zip(across(bottom, [1; 3])));
    } else {
        let extra = extras[tab.turns.get(&View::Ensemble).unwrap_or(&0) % extras.len()];
        placed.extend([Plot::Band, extra].map(Panel::Plot).into_iter().zip(across(plots, [4, 3])));
    }
    placed.push((Panel::Sheet(Sheet::Statistics), foot));
}

/// A sweep or a map, with the run at the present values beneath it.
fn survey(tab: &Tab, area: Rect, placed: &mut Placed) {
    let is_sweep = tab.view == View::Sweep;
    let [top, bottom] = down(area, [15, if is_sweep || area.height >= 30 { 7 } else { 0 }]);
    placed.push((Panel::Plot(if is_sweep { Plot::Sweep } else { Plot::Map }), top));
    let mut lower = Vec::from_iter(is_sweep.then_some(Panel::Sheet(Sheet::Bifurcations)));
    lower.extend((area.width >= 80).then_some(Panel::Plot(Plot::Time)));
    lower.extend((area.width >= 110 || !is_sweep).then(|| phase(tab)));
    let places = Layout::horizontal(vec![Constraint::Fill(1); lower.len()]).split(bottom);
    placed.extend(lower.into_iter().zip(places.iter().copied()).filter(|(_, area)| !area.is_empty()));
}

/// The area right of the fields, which decides what a view shows.
pub fn beside_fields(tab: &Tab, body: Rect) -> Rect {
    let panels = place(tab, body).into_iter().filter(|(panel, _)| !matches!(panel, Panel::Fields | Panel::Editor));
    panels.map(|(_, area)| area).reduce(Rect::union).unwrap_or(body)
}
