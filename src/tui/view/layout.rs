//! Which panels a view shows at a size, and where.

use ratatui::layout::{Constraint, Layout, Rect, Size};

use crate::present::plots::Histogram;
use crate::tui::state::{Dashboard, Panel, PhaseMode, Plot, Sheet, Tab, View};

pub const SMALLEST: Size = Size::new(60, 16);

/// From this height on, the fields leave room for a panel beneath them.
const TALL: u16 = 40;

pub type Placed = Vec<(Panel, Rect)>;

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
    let side = (area.width / 4 + 5).clamp(if tab.view == View::Fit { 28 } else { 25 }, 44);
    let [fields, rest] = Layout::horizontal([Constraint::Length(side), Constraint::Fill(1)]).areas(area);
    let under = under_fields(tab).filter(|_| area.height >= TALL);
    let [fields, below] = with_foot(fields, under.map_or(0, |(_, rows)| rows));
    placed.push((Panel::Fields, fields));
    match tab.view {
        View::Explore | View::Sweep | View::Map if tab.display.formulas => with_formulas(tab, rest, &mut placed),
        View::Explore => explore(tab, rest, &mut placed),
        View::Fit => fit(tab, rest, &mut placed),
        View::Data => data(tab, rest, &mut placed),
        View::Ensemble => ensemble(tab, rest, &mut placed),
        View::Sweep | View::Map => survey(tab, rest, &mut placed),
    }
    placed.extend(under.map(|(sheet, _)| (Panel::Sheet(sheet), below)));
    placed.retain(|(_, area)| !area.is_empty());
    placed
}

/// What a tall screen shows beneath the fields, and in how many rows.
fn under_fields(tab: &Tab) -> Option<(Sheet, usize)> {
    match tab.view {
        View::Explore => Some((Sheet::Linearization, if tab.state_count() > 2 { 14 } else { 12 })),
        View::Fit => Some((Sheet::FitSummary, 19)),
        View::Data if tab.study.data.is_some() && !tab.has_faulty_draft() => Some((Sheet::Reading, 19)),
        View::Sweep => Some((Sheet::Bifurcations, 14)),
        View::Data | View::Ensemble | View::Map => None,
    }
}

fn phase(tab: &Tab) -> Panel {
    Panel::Plot(if tab.state_count() == 1 { Plot::Rate } else { Plot::Phase(tab.display.axes) })
}

/// `area` is that of the plots and tables.
pub fn phase_mode(tab: &Tab, area: Rect) -> PhaseMode {
    let roomy = area.width >= 100 && area.height >= TALL;
    match tab.display.phase {
        _ if tab.state_count() < 3 => PhaseMode::Pair,
        Some(mode) => mode,
        None if roomy => PhaseMode::Projections,
        None => PhaseMode::Pair,
    }
}

fn explore(tab: &Tab, area: Rect, placed: &mut Placed) {
    let (states, mode, tall) = (tab.state_count(), phase_mode(tab, area), area.height >= TALL);
    let (chosen, wide) = (matches!(tab.focus, Panel::Sheet(_)), area.width >= 105 && !tall);
    // The height follows the model and not the count of equilibria, so that a nudge never moves the panels.
    let usual = if states == 1 { 2 } else { 4 } + usize::from(area.height >= 30) * states.min(3);
    let rows =
        under_fields(tab).filter(|_| tall || wide).map_or(usual + 5 + usize::from(states == 1), |(_, rows)| rows);
    let crowded = area.height < 20 || mode == PhaseMode::Projections && area.height < 30;
    let [plots, foot] = with_foot(area, if crowded && !chosen { 0 } else { rows });
    // A small screen lends the time series' place to the chosen equilibrium.
    let first = if chosen && !wide && !tall { Panel::Sheet(Sheet::Linearization) } else { Panel::Plot(Plot::Time) };
    if mode == PhaseMode::Projections {
        let [top, bottom] = down(plots, [1, 1]);
        let [time, portrait] = across(top, [2, u16::from(area.width >= 80)]);
        placed.extend([(first, time), (Panel::Plot(Plot::Portrait), portrait)]);
        let [x, y, z] = tab.display.triple();
        placed.extend(
            [[x, y], [x, z], [y, z]].map(|axes| Panel::Plot(Plot::Phase(axes))).into_iter().zip(across(bottom, [1; 3])),
        );
    } else {
        let second = if mode == PhaseMode::Portrait { Panel::Plot(Plot::Portrait) } else { phase(tab) };
        let upright = plots.height * 2 > plots.width;
        placed.extend([first, second].into_iter().zip(if upright {
            down(plots, [2, 3])
        } else {
            across(plots, [8, 7])
        }));
    }
    let [table, detail] = across(foot, [5, if wide { 3 } else { 0 }]);
    placed.extend([(Panel::Sheet(Sheet::Equilibria), table), (Panel::Sheet(Sheet::Linearization), detail)]);
}

/// Formulas need room, so a view keeps only its main plots, above them or on a wide screen beside them. On a small
/// one the main view keeps none, and a map, which draws its borders, is alone.
fn with_formulas(tab: &Tab, area: Rect, placed: &mut Placed) {
    let is_wide = area.width >= 130;
    let shares = match tab.view {
        _ if area.height >= 30 => [2, 3],
        View::Sweep => [1, 1],
        View::Map => [1, 0],
        _ => [0, 1],
    };
    let [plots, formulas] = if is_wide { across(area, [1, 1]) } else { down(area, shares) };
    match tab.view {
        View::Sweep => placed.push((Panel::Plot(Plot::Sweep), plots)),
        View::Map => placed.push((Panel::Plot(Plot::Map), plots)),
        _ => {
            let places = if is_wide { down(plots, [2, 3]) } else { across(plots, [8, 7]) };
            placed.extend([Panel::Plot(Plot::Time), phase(tab)].into_iter().zip(places));
        }
    }
    placed.push((Panel::Sheet(Sheet::Formulas), formulas));
}

/// The panels that take turns in the fit view's lesser places, from the one whose turn it is.
fn fit_extras(tab: &Tab, area: Rect) -> impl Iterator<Item = Panel> + use<> {
    let mut extras = vec![Panel::Plot(Plot::Loss), Panel::Plot(Plot::Residuals), Panel::Sheet(Sheet::Estimates)];
    extras.extend(tab.study.fit.profile.then_some(Panel::Plot(Plot::Profile)));
    extras.push(Panel::Sheet(Sheet::Correlations));
    extras.extend((area.width < 80 && tab.state_count() > 1).then_some(Panel::Plot(Plot::FitPhase)));
    let turn = tab.turns.get(&View::Fit).unwrap_or(&0) % extras.len();
    extras.rotate_left(turn);
    if tab.focus == Panel::Sheet(Sheet::Ranking) {
        extras.insert(if area.height >= TALL { 2 } else { 0 }, tab.focus);
    }
    extras.into_iter()
}

fn fit(tab: &Tab, area: Rect, placed: &mut Placed) {
    let [top, middle, bottom] = down(area, if area.height >= TALL { [11, 6, 5] } else { [6, 0, 5] });
    let [curve, plane] = across(top, [5, if area.width >= 80 && tab.state_count() > 1 { 3 } else { 0 }]);
    placed.extend([(Panel::Plot(Plot::Fit), curve), (Panel::Plot(Plot::FitPhase), plane)]);
    let mut extras = fit_extras(tab, area);
    if area.height >= TALL {
        return placed.extend(extras.zip([across(middle, [1, 1]), across(bottom, [1, 1])].concat()));
    }
    let lower = extras.next().unwrap_or(Panel::Plot(Plot::Loss));
    let shares = match lower {
        Panel::Sheet(_) if area.width < 100 => [1, 0],
        _ if area.width < 80 => [3, 4],
        _ => [1, 1],
    };
    placed.extend([lower, Panel::Sheet(Sheet::FitSummary)].into_iter().zip(across(bottom, shares)));
}

fn data(tab: &Tab, area: Rect, placed: &mut Placed) {
    let (reading, preview) = (Panel::Sheet(Sheet::Reading), Panel::Sheet(Sheet::Preview));
    if tab.draft.is_none() && tab.study.data.is_none() {
        return placed.push((reading, area));
    }
    if tab.has_faulty_draft() || tab.study.data.is_none() {
        return placed.extend([reading, preview].into_iter().zip(down(area, [2, 3])));
    }
    let [top, bottom] = down(area, [6, 5]);
    placed.push((Panel::Plot(Plot::Data), top));
    placed.extend([preview, reading].into_iter().zip(across(bottom, [1, u16::from(area.height < TALL)])));
}

fn ensemble(tab: &Tab, area: Rect, placed: &mut Placed) {
    let [plots, foot] = with_foot(area, tab.state_count() + 4 + usize::from(area.height >= 30));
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
    let mut lower = Vec::from_iter((is_sweep && area.height < TALL).then_some(Panel::Sheet(Sheet::Bifurcations)));
    lower.extend((area.width >= 80 || lower.is_empty()).then_some(Panel::Plot(Plot::Time)));
    lower.extend((area.width >= 110 || area.height >= TALL || !is_sweep).then(|| phase(tab)));
    let places = Layout::horizontal(vec![Constraint::Fill(1); lower.len()]).split(bottom);
    placed.extend(lower.into_iter().zip(places.iter().copied()));
}

/// The area right of the fields, which decides what a view shows.
pub fn beside_fields(tab: &Tab, body: Rect) -> Rect {
    let panels = place(tab, body).into_iter().filter(|(_, area)| area.x > body.x);
    panels.map(|(_, area)| area).reduce(Rect::union).unwrap_or(body)
}
