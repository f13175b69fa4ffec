//! Working in a plot: the cursor, zoom, axes and what is drawn beneath the run.

use ratatui::layout::Rect;

use super::tell;
use crate::figure::{Point, Scale};
use crate::model::Symbol;
use crate::text::significant;
use crate::tui::app::App;
use crate::tui::figures::{framed, map_cell};
use crate::tui::notice::{Outcome, Refusal, refuse};
use crate::tui::results::found;
use crate::tui::tab::Tab;
use crate::tui::view::{Panel, Plot, Viewport};

const MOST_KEPT: usize = 24;

/// The plot that an action is about, with its view as it is shown.
fn target(app: &mut App) -> Result<(Plot, Rect, &mut Viewport), Refusal> {
    let Some((plot, area)) = app.main_plot() else { return refuse("there is no plot in this view") };
    let shown = framed(app.tab(), plot, false).ok().map(|figure| figure.ranges());
    let viewport = app.tab_mut().viewports.entry(plot).or_default();
    viewport.shown = viewport.shown.or(shown);
    Ok((plot, area, viewport))
}

/// Moves the cursor by about a cell. At the edge of a zoomed view, the view moves instead.
pub fn steer(app: &mut App, axis: usize, by: isize) -> Outcome {
    const DEGREES: f64 = 7.5;
    let (plot, area, viewport) = target(app)?;
    let stride = by as f64 / f64::from([area.width.saturating_sub(8), area.height.saturating_sub(4)][axis].max(2));
    match (plot, axis) {
        (Plot::Portrait, _) => {
            let (camera, turn) = (&mut app.tab_mut().display.camera, by as f64 * DEGREES);
            *camera = if axis == 0 { camera.turned(-turn, 0.0) } else { camera.turned(0.0, turn) };
        }
        (Plot::Data, _) => step_through_data(app.tab_mut(), axis, by),
        (Plot::Sweep, 0) => {
            let (shown, scale) = (viewport.shown, viewport.scales[0]);
            let tab = app.tab_mut();
            let (Some([range, _]), Some(sweep)) = (shown, found(&tab.results.sweep)) else { return Ok(()) };
            let share = range.fraction(tab.setup().parameters()[sweep.parameter], scale) + stride;
            put_cursor(tab, plot, [range.at(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }, scale), 0.0]);
        }
        (_, 1) if !plot.has_point_cursor() => return steer(app, 0, 10 * by),
        _ => {
            let moved = viewport.cursor[axis] + stride;
            viewport.cursor[axis] = moved.clamp(0.0, 1.0);
            if moved != viewport.cursor[axis] && viewport.held[axis].is_some() {
                return pan(app, axis, stride);
            }
        }
    }
    Ok(())
}

fn step_through_data(tab: &mut Tab, axis: usize, by: isize) {
    let Some(data) = &tab.work.data else { return };
    let all = &data.read.series;
    let [series, point] = tab.datum;
    let series = (series as isize + if axis == 1 { by } else { 0 }).rem_euclid(all.len() as isize) as usize;
    let point = point.saturating_add_signed(if axis == 0 { by } else { 0 });
    tab.datum = [series, point.min(all[series].points.len() - 1)];
}

/// Puts the cursor at a point in the plot's own units. On a sweep, that sets the parameter.
pub fn put_cursor(tab: &mut Tab, plot: Plot, point: Point) {
    let viewport = tab.viewports.entry(plot).or_default();
    let Some(shown) = viewport.shown else { return };
    if let (Plot::Sweep, Some(sweep)) = (plot, found(&tab.results.sweep)) {
        let digits = 3.0 + (point[0].abs() / (shown[0].high - shown[0].low)).log10().clamp(0.0, 12.0).ceil();
        let value = significant(point[0], digits as usize).parse().unwrap_or(point[0]);
        tab.work.setup.set(Symbol::Parameter(sweep.parameter), value);
    } else {
        viewport.cursor = [0, 1].map(|axis| shown[axis].fraction(point[axis], viewport.scales[axis]).clamp(0.0, 1.0));
    }
}

pub fn zoom(app: &mut App, factor: f64) -> Outcome {
    let swept = found(&app.tab().results.sweep).map(|sweep| app.tab().setup().parameters()[sweep.parameter]);
    let (plot, _, viewport) = target(app)?;
    let (Some(shown), Some(mut about)) = (&mut viewport.shown.clone(), viewport.cursor_point()) else { return Ok(()) };
    match (plot, swept) {
        (Plot::Portrait, _) => return refuse("the portrait turns but does not zoom"),
        (Plot::Sweep, Some(value)) => about[0] = value,
        _ => {}
    }
    for axis in 0..if plot.has_point_cursor() { 2 } else { 1 } {
        shown[axis] = shown[axis].zoomed(factor, about[axis], viewport.scales[axis]);
        viewport.held[axis] = Some(shown[axis]);
    }
    viewport.shown = Some(*shown);
    Ok(())
}

pub fn pan(app: &mut App, axis: usize, share: f64) -> Outcome {
    let (_, _, viewport) = target(app)?;
    if let Some(shown) = &mut viewport.shown {
        shown[axis] = shown[axis].panned(share, viewport.scales[axis]);
        viewport.held[axis] = Some(shown[axis]);
    }
    Ok(())
}

pub fn reset_zoom(app: &mut App, _: &str) -> Outcome {
    app.tab_mut().refit_axes();
    Ok(())
}

pub fn cycle_log(app: &mut App, _: &str) -> Outcome {
    use Scale::{Linear, Log};
    let (plot, _, viewport) = target(app)?;
    let across_too = matches!(plot, Plot::Phase(_) | Plot::FitPhase | Plot::Sweep);
    let scales = match (plot, viewport.scales) {
        (Plot::Map | Plot::Residuals | Plot::Loss, _) => return refuse("this plot keeps its own scale"),
        (Plot::Rate, [Linear, _]) => [Log, Linear],
        (_, [Linear, Linear]) => [Linear, Log],
        (_, [Linear, Log]) if across_too => [Log, Log],
        _ => [Linear, Linear],
    };
    *viewport = Viewport { scales, cursor: viewport.cursor, ..Viewport::default() };
    Ok(())
}

/// Flips a guide of the phase plane, which needs two states or more and no `t`.
fn toggle_guide(app: &mut App, planar_only: bool, guide: fn(&mut Tab) -> &mut bool) -> Outcome {
    let tab = app.tab_mut();
    match tab.setup().start().len() {
        _ if tab.system().depends_on_time() => refuse("the rates depend on t, so the plane has no fixed picture"),
        1 => refuse("one state has no plane; its rate plot shows the same"),
        3.. if planar_only => refuse("with three or more states a plane is only a projection, which has none"),
        _ => {
            *guide(tab) ^= true;
            Ok(())
        }
    }
}

pub fn toggle_nullclines(app: &mut App, _: &str) -> Outcome {
    toggle_guide(app, false, |tab| &mut tab.display.nullclines)?;
    let is_slice = app.tab().display.nullclines && app.tab().setup().start().len() > 2;
    if is_slice { tell(app, "these are a slice, with the other states held where the run ends") } else { Ok(()) }
}

pub fn toggle_field(app: &mut App, _: &str) -> Outcome {
    toggle_guide(app, true, |tab| &mut tab.display.field)
}

pub fn toggle_separatrices(app: &mut App, _: &str) -> Outcome {
    toggle_guide(app, true, |tab| &mut tab.display.separatrices)
}

pub fn toggle_exact(app: &mut App, _: &str) -> Outcome {
    if app.tab().setup().model.exact.is_none() {
        return refuse("this model comes with no exact solution");
    }
    app.tab_mut().display.exact ^= true;
    Ok(())
}

pub fn choose_axes(app: &mut App, names: &str) -> Outcome {
    let tab = app.tab_mut();
    let (count, [across, up]) = (tab.setup().start().len(), tab.display.axes);
    let symbols = names.split([' ', ',']).filter(|name| !name.is_empty()).map(|name| tab.system().symbol(name));
    let axes = match symbols.collect::<Result<Vec<_>, _>>()?[..] {
        _ if count < 2 => return refuse("the model has only one state"),
        [Symbol::State(across), Symbol::State(up)] if across != up => [across, up],
        [] if count == 2 => [up, across],
        [] if up + 1 < count && across < up => [across, up + 1],
        [] if across + 2 < count && across < up => [across + 1, across + 2],
        [] => [0, 1],
        _ => return refuse("name two different states"),
    };
    if tab.focus == Panel::Plot(Plot::Phase(tab.display.axes)) {
        tab.focus = Panel::Plot(Plot::Phase(axes));
    }
    tab.display.axes = axes;
    tab.viewports.remove(&Plot::FitPhase);
    Ok(())
}

fn keep<T>(kept: &mut Vec<T>, item: T) {
    kept.drain(..kept.len().saturating_sub(MOST_KEPT - 1));
    kept.push(item);
}

pub fn launch_orbit(app: &mut App, _: &str) -> Outcome {
    let (plot, _, viewport) = target(app)?;
    let (Plot::Phase(axes), Some(point)) = (plot, viewport.cursor_point()) else { return Ok(()) };
    let tab = app.tab_mut();
    let mut start = tab.setup().start().to_vec();
    axes.into_iter().zip(point).for_each(|(state, value)| start[state] = value);
    keep(&mut tab.display.orbits, start);
    Ok(())
}

pub fn take_cell(app: &mut App, _: &str) -> Outcome {
    let point = target(app)?.2.cursor_point();
    let tab = app.tab_mut();
    let cell = framed(tab, Plot::Map, false).ok().zip(point).and_then(|(figure, point)| map_cell(tab, &figure, point));
    let (Some((values, _)), Some(map)) = (cell, found(&tab.results.map)) else {
        return refuse("the map is not there yet");
    };
    map.symbols.into_iter().zip(values).for_each(|(symbol, value)| tab.work.setup.set(symbol, value));
    Ok(())
}

pub fn pin(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    let Some(runs) = &tab.results.run else { return refuse("there is no run to pin yet") };
    let run = found(&runs.chance).map_or_else(|| runs.trajectory.clone(), |run| run.trajectory.clone().into());
    keep(&mut tab.pinned, run);
    tell(app, format!("pinned; change a value to compare, and {} clears it", app.keymap.way_to("clear")))
}

pub fn clear(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    tab.pinned.clear();
    tab.display.orbits.clear();
    Ok(())
}
