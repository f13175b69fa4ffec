//! Working in a plot: the cursor, zoom, axes and what is drawn beneath the run.

use ratatui::layout::Rect;

use crate::figure::{Point, Scale, Stacking};
use crate::model::Symbol;
use crate::present::say;
use crate::study::Study;
use crate::text::rounded;
use crate::tui::state::{Dashboard, DataCursor, Outcome, Panel, Plot, Reason, Tab, Viewport, found, refuse};
use crate::tui::view::figures::{framed, map_cell};
use crate::tui::view::layout;

const MOST_KEPT: usize = 24;

/// The plot that an action is about, with its view as it is shown.
fn target(state: &mut Dashboard) -> Result<(Plot, Rect, &mut Viewport), Reason> {
    let Some((plot, area)) = layout::main_plot(state) else {
        return refuse!("there is no plot in this view", "на этом экране нет графика");
    };
    let shown = framed(state.tab(), plot, false, state.voice).ok().map(|figure| figure.ranges());
    let viewport = state.tab_mut().viewports.entry(plot).or_default();
    viewport.shown = viewport.shown.or(shown);
    Ok((plot, area, viewport))
}

/// Moves the cursor by about a cell. At the edge of a zoomed view, the view moves instead.
pub fn steer(state: &mut Dashboard, axis: usize, by: isize) -> Outcome {
    const DEGREES: f64 = 7.5;
    let (plot, area, viewport) = target(state)?;
    let stride = by as f64 / f64::from([area.width.saturating_sub(8), area.height.saturating_sub(4)][axis].max(2));
    match (plot, axis) {
        (Plot::Portrait, _) => {
            let camera = &mut state.tab_mut().display.camera;
            let turn = by as f64 * DEGREES;
            *camera = if axis == 0 { camera.turned(-turn, 0.0) } else { camera.turned(0.0, turn) };
        }
        (Plot::Data, _) => step_through_data(state.tab_mut(), axis, by),
        (Plot::Sweep, 0) => {
            let Viewport { shown, scales: [scale, _], .. } = *viewport;
            let tab = state.tab_mut();
            let (Some([range, _]), Some(sweep)) = (shown, found(&tab.results.sweep)) else { return Ok(()) };
            let share = range.fraction(tab.setup().parameters()[sweep.parameter], scale) + stride;
            put_cursor(tab, plot, [range.at(if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }, scale), 0.0]);
        }
        (_, 1) if !plot.has_point_cursor() => return steer(state, 0, 10 * by),
        _ => {
            let moved = viewport.cursor[axis] + stride;
            viewport.cursor[axis] = moved.clamp(0.0, 1.0);
            if moved != viewport.cursor[axis] && viewport.held[axis].is_some() {
                return pan(state, axis, stride);
            }
        }
    }
    Ok(())
}

fn step_through_data(tab: &mut Tab, axis: usize, by: isize) {
    let Some(data) = &tab.study.data else { return };
    let all = &data.read.series;
    let DataCursor { series, point } = tab.datum;
    let series = (series as isize + if axis == 1 { by } else { 0 }).rem_euclid(all.len() as isize) as usize;
    let point = point.saturating_add_signed(if axis == 0 { by } else { 0 });
    tab.datum = DataCursor { series, point: point.min(all[series].points.len() - 1) };
}

/// Puts the cursor at a point in the plot's own units. On a sweep, that sets the parameter.
pub fn put_cursor(tab: &mut Tab, plot: Plot, point: Point) {
    let viewport = tab.viewports.entry(plot).or_default();
    let Some(shown) = viewport.shown else { return };
    if let (Plot::Sweep, Some(sweep)) = (plot, found(&tab.results.sweep)) {
        let digits = 3.0 + (point[0].abs() / (shown[0].high - shown[0].low)).log10().clamp(0.0, 12.0).ceil();
        let value = rounded(point[0], digits as usize);
        tab.study.setup.set(Symbol::Parameter(sweep.parameter), value);
    } else {
        viewport.cursor = [0, 1].map(|axis| shown[axis].fraction(point[axis], viewport.scales[axis]).clamp(0.0, 1.0));
    }
}

pub fn zoom(state: &mut Dashboard, factor: f64) -> Outcome {
    let swept = found(&state.tab().results.sweep).map(|sweep| state.tab().setup().parameters()[sweep.parameter]);
    let (plot, _, viewport) = target(state)?;
    let (Some(shown), Some(mut about)) = (&mut viewport.shown.clone(), viewport.cursor_point()) else { return Ok(()) };
    match (plot, swept) {
        (Plot::Portrait, _) => {
            return refuse!("the portrait turns but does not zoom", "портрет можно поворачивать, но не увеличивать");
        }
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

pub fn pan(state: &mut Dashboard, axis: usize, share: f64) -> Outcome {
    let (_, _, viewport) = target(state)?;
    if let Some(shown) = &mut viewport.shown {
        shown[axis] = shown[axis].panned(share, viewport.scales[axis]);
        viewport.held[axis] = Some(shown[axis]);
    }
    Ok(())
}

pub fn reset_zoom(state: &mut Dashboard, _: &str) -> Outcome {
    state.tab_mut().refit_axes();
    Ok(())
}

pub fn cycle_log(state: &mut Dashboard, _: &str) -> Outcome {
    use Scale::{Linear, Log};
    let (plot, _, viewport) = target(state)?;
    let across_too = matches!(plot, Plot::Phase(_) | Plot::FitPhase | Plot::Sweep);
    let scales = match (plot, viewport.scales) {
        (Plot::Map | Plot::Residuals | Plot::Loss | Plot::Unknowns, _) => {
            return refuse!("this plot keeps its own scale", "у этого графика свой масштаб");
        }
        (Plot::Rate, [Linear, _]) => [Log, Linear],
        (_, [Linear, Linear]) => [Linear, Log],
        (_, [Linear, Log]) if across_too => [Log, Log],
        _ => [Linear, Linear],
    };
    *viewport = Viewport { scales, cursor: viewport.cursor, ..Viewport::default() };
    Ok(())
}

/// Goes on to the next way of sharing the view's series out among panels.
pub fn cycle_stacking(state: &mut Dashboard, _: &str) -> Outcome {
    let focused = layout::main_plot(state).map(|(plot, _)| plot);
    let mut shown: Vec<_> =
        state.plots.iter().filter_map(|(plot, shown)| Some((*plot, shown.figure.as_ref().ok()?))).collect();
    shown.sort_by_key(|(plot, _)| (Some(*plot) != focused, *plot));
    let Some((plot, figure)) = shown.into_iter().find(|(_, figure)| figure.can_stack()) else {
        return refuse!(
            "no plot here has several series over time",
            "здесь нет графика с несколькими рядами во времени"
        );
    };
    let stacking = figure.next_stacking();
    let tab = state.tab_mut();
    tab.display.stacking = stacking;
    tab.viewports.entry(plot).or_default().held[1] = None;
    state.tell(match stacking {
        Stacking::BySize => {
            say!(state.voice, "series part where their sizes differ", "ряды разного размера показаны врозь")
        }
        Stacking::Apart => say!(state.voice, "each series has its own scale", "у каждого ряда своя шкала"),
        Stacking::Together => say!(state.voice, "the series share one scale", "у всех рядов одна шкала"),
    });
    Ok(())
}

/// Flips a guide of the phase plane, which needs two states or more and no `t`.
fn toggle_guide(state: &mut Dashboard, planar_only: bool, guide: fn(&mut Tab) -> &mut bool) -> Outcome {
    let tab = state.tab_mut();
    match tab.state_count() {
        _ if tab.system().depends_on_time() => refuse!(
            "the rates depend on t, so the plane has no fixed picture",
            "уравнения зависят от t, и постоянной картины на плоскости нет"
        ),
        1 => refuse!(
            "one state has no plane; its rate plot shows the same",
            "для одной переменной плоскости нет; то же видно на графике скорости"
        ),
        3.. if planar_only => refuse!(
            "with three or more states a plane is only a projection, which has none",
            "при трёх и более переменных плоскость — лишь проекция, и этого на ней нет"
        ),
        _ => {
            *guide(tab) ^= true;
            Ok(())
        }
    }
}

pub fn toggle_nullclines(state: &mut Dashboard, _: &str) -> Outcome {
    toggle_guide(state, false, |tab| &mut tab.display.nullclines)?;
    let is_slice = state.tab().display.nullclines && state.tab().state_count() > 2;
    if is_slice {
        state.tell(say!(
            state.voice,
            "these are a slice, with the other states held where the run ends",
            "это срез при конечных значениях остальных переменных"
        ));
    }
    Ok(())
}

pub fn toggle_field(state: &mut Dashboard, _: &str) -> Outcome {
    toggle_guide(state, true, |tab| &mut tab.display.field)
}

pub fn toggle_separatrices(state: &mut Dashboard, _: &str) -> Outcome {
    toggle_guide(state, true, |tab| &mut tab.display.separatrices)
}

pub fn toggle_exact(state: &mut Dashboard, _: &str) -> Outcome {
    if state.tab().setup().model.exact.is_none() {
        return refuse!("this model comes with no exact solution", "у этой модели нет точного решения");
    }
    state.tab_mut().display.exact ^= true;
    Ok(())
}

pub fn choose_axes(state: &mut Dashboard, names: &str) -> Outcome {
    let tab = state.tab_mut();
    let count = tab.state_count();
    let [across, up] = tab.display.axes;
    let symbols = names.split([' ', ',']).filter(|name| !name.is_empty()).map(|name| tab.system().symbol(name));
    let axes = match symbols.collect::<Result<Vec<_>, _>>()?[..] {
        _ if count < 2 => return refuse!("the model has only one state", "в модели всего одна переменная"),
        [Symbol::State(across), Symbol::State(up)] if across != up => [across, up],
        [] if count == 2 => [up, across],
        [] if up + 1 < count && across < up => [across, up + 1],
        [] if across + 2 < count && across < up => [across + 1, across + 2],
        [] => [0, 1],
        _ => return refuse!("name two different states", "укажите две разные переменные"),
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

pub fn launch_orbit(state: &mut Dashboard, _: &str) -> Outcome {
    let (plot, _, viewport) = target(state)?;
    let (Plot::Phase(axes), Some(point)) = (plot, viewport.cursor_point()) else { return Ok(()) };
    let tab = state.tab_mut();
    let mut start = tab.setup().start().to_vec();
    axes.into_iter().zip(point).for_each(|(index, value)| start[index] = value);
    keep(&mut tab.display.orbits, start);
    Ok(())
}

pub fn take_cell(state: &mut Dashboard, _: &str) -> Outcome {
    let (_, _, viewport) = target(state)?;
    let point = viewport.cursor_point();
    let voice = state.voice;
    let tab = state.tab_mut();
    let cell =
        framed(tab, Plot::Map, false, voice).ok().zip(point).and_then(|(figure, point)| map_cell(tab, &figure, point));
    let (Some((values, _)), Some(map)) = (cell, found(&tab.results.map)) else {
        return refuse!("the map is not there yet", "карта ещё не готова");
    };
    map.symbols.into_iter().zip(values).for_each(|(symbol, value)| tab.study.setup.set(symbol, value));
    Ok(())
}

pub fn pin(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    let Study { setup, solver, chance, .. } = tab.study.clone();
    keep(&mut tab.pinned, Study { solver, chance, ..Study::new(setup) });
    let clear = state.keymap.way_to("clear");
    state.tell(say!(
        state.voice,
        "pinned; change a value to compare, and {clear} clears it",
        "кривая закреплена; измените значение и сравните, {clear} уберёт её"
    ));
    Ok(())
}

pub fn clear(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    tab.pinned.clear();
    tab.display.orbits.clear();
    Ok(())
}
