//! A tab's results as figures, with steady axes and the cursor.

use super::fit_figures;
use crate::figure::{Figure, Ink, Layer, Marker, Point, Position, Range, Scale, Shape, Stacking};
use crate::model::Symbol;
use crate::present::formulas;
use crate::present::plots::{self, Guides, Scene};
use crate::present::{Voice, say};
use crate::text::significant;
use crate::tui::state::{Panel, Plot, Reading, Reason, Sheet, Tab, View, answered, found, waiting};

/// What the explore view shows.
fn scene(tab: &Tab, on_paper: bool, voice: Voice) -> Scene<'_> {
    let runs = tab.results.run.as_ref();
    let data = tab.study.data.as_deref();
    Scene {
        run: runs.map(|runs| &runs.trajectory),
        chance: runs.and_then(|runs| found(&runs.chance)).map(|run| &run.trajectory),
        orbits: runs.map_or(&[], |runs| &runs.orbits),
        data: data.map(|data| &*data.used),
        own_data: data.is_some_and(|data| data.own),
        omitted: data.map_or(&[], |data| &data.left_out),
        fit: tab.taken_fit().map(|fit| &**fit),
        equilibria: found(&tab.results.equilibria),
        chosen: (tab.view == View::Explore && tab.focus == Panel::Sheet(Sheet::Equilibria))
            .then(|| tab.row(Sheet::Equilibria)),
        pinned: &tab.results.pinned,
        show_exact: tab.display.exact,
        on_paper,
        language: voice.language,
        ..Scene::new(tab.setup())
    }
}

fn describe(tab: &Tab, plot: Plot, on_paper: bool, voice: Voice) -> Result<Figure, Reason> {
    let scene = scene(tab, on_paper, voice);
    let results = &tab.results;
    let viewport = tab.viewports.get(&plot).copied().unwrap_or_default();
    let data_only = Scene {
        data: scene.data,
        own_data: scene.own_data,
        omitted: scene.omitted,
        on_paper,
        language: voice.language,
        ..Scene::new(scene.setup)
    };
    let species: Vec<usize> =
        tab.display.shown.map_or_else(|| (0..scene.setup.start().len()).collect(), |state| vec![state]);
    Ok(match plot {
        Plot::Time | Plot::Phase(_) | Plot::Rate | Plot::Portrait if scene.run.is_none() => return waiting(),
        Plot::Time => plots::time_series(&scene),
        Plot::Phase(axes) => plots::phase_plane(&scene, axes),
        Plot::Rate => plots::rate_curve(&scene, viewport.held[0], viewport.scales[0]),
        Plot::Portrait => plots::portrait_of(&scene, tab.display.triple(), viewport.scales[1], tab.display.camera),
        Plot::Data => {
            let mut figure = Figure { title: voice.of(View::Data.title()).into(), ..plots::time_series(&data_only) };
            figure.layers.retain(|layer| !matches!(layer.shape, Shape::Rule { .. }));
            figure.x.range = None;
            figure
        }
        Plot::Fit | Plot::FitPhase | Plot::Loss | Plot::Unknowns | Plot::Residuals | Plot::Profile => {
            fit_figures::describe(tab, plot, data_only, voice)?
        }
        Plot::Band => plots::ensemble_band(&scene, answered(&results.ensemble)?, &species, tab.study.chance.size),
        Plot::Extinct => {
            plots::extinct_share(&scene, answered(&results.ensemble)?, &Vec::from_iter(0..scene.setup.start().len()))
        }
        Plot::Histogram(which) => plots::ensemble_histogram(&scene, answered(&results.ensemble)?, &species, which),
        Plot::Sweep => plots::bifurcations(&scene, answered(&results.sweep)?, tab.display.shown.unwrap_or(0)),
        Plot::Map => {
            let mut figure = plots::regimes(&scene, answered(&results.map)?);
            let borders = results.borders.as_ref().filter(|_| tab.display.formulas);
            figure.layers.extend(borders.and_then(|borders| formulas::map::layer(borders, voice)));
            figure
        }
    })
}

/// The figure in the view that the user has set, or that the last frame had.
pub fn framed(tab: &Tab, plot: Plot, on_paper: bool, voice: Voice) -> Result<Figure, Reason> {
    let mut figure = describe(tab, plot, on_paper, voice)?;
    if plot == Plot::Portrait {
        return Ok(figure);
    }
    let viewport = tab.viewports.get(&plot).copied().unwrap_or_default();
    for (axis, scale) in [&mut figure.x, &mut figure.y].into_iter().zip(viewport.scales) {
        if scale == Scale::Log {
            axis.scale = scale;
        }
    }
    // A range that the user has set is for one axis.
    let stacking = if viewport.held[1].is_some() { Stacking::Together } else { tab.display.stacking };
    figure.stacking = figure.stacking.and(Some(stacking));
    let needed = figure.ranges();
    let steady =
        !on_paper && matches!(plot, Plot::Time | Plot::Phase(_) | Plot::Rate | Plot::Fit | Plot::FitPhase | Plot::Band);
    for (index, axis) in [&mut figure.x, &mut figure.y].into_iter().enumerate() {
        let previous = viewport.shown.filter(|_| steady && axis.range.is_none());
        let steadied = previous.map(|shown| Range::steadied(shown[index], needed[index], axis.scale));
        axis.range = viewport.held[index].or(steadied).or(Some(needed[index]));
    }
    if let Plot::Phase(axes) = plot {
        // With more states the plane is a slice, whose arrows the projected run need not follow.
        let display = &tab.display;
        let planar = tab.state_count() == 2;
        let separatrices = if display.separatrices && planar { &tab.results.separatrices[..] } else { &[] };
        let guides = Guides { nullclines: display.nullclines, field: display.field && planar, separatrices };
        plots::add_guides(&mut figure, &scene(tab, on_paper, voice), axes, guides);
    }
    Ok(figure)
}

fn point_cursor(at: Point) -> Layer {
    Layer::markers(Ink::Accent, Marker::Cursor, [at]).setting_range(false)
}

fn reading(values: &[(&str, f64)], remark: &str) -> Reading {
    let named: Vec<String> =
        values.iter().map(|(name, value)| format!("{name} = {}", significant(*value, 5))).collect();
    let bare: Vec<String> = values.iter().map(|(_, value)| significant(*value, 4)).collect();
    Reading { full: named.join(", ") + remark, brief: format!("({}){remark}", bare.join(", ")) }
}

/// Adds the cursor to `figure`, and gives what it reads.
pub fn mark_cursor(tab: &Tab, plot: Plot, cursor: Option<Point>, figure: &mut Figure, voice: Voice) -> Option<Reading> {
    match plot {
        Plot::Portrait => None,
        Plot::Sweep => {
            let parameter = Symbol::Parameter(found(&tab.results.sweep)?.parameter);
            figure.layers.push(Layer::rule(Ink::Accent, Position::X(tab.setup().value(parameter)), None));
            Some(reading(&[(tab.system().name(parameter), tab.setup().value(parameter))], ""))
        }
        Plot::Map => {
            let present = found(&tab.results.map)?.symbols.map(|symbol| tab.setup().value(symbol));
            figure.layers.push(Layer::markers(Ink::Text, Marker::Start, [present]).setting_range(false));
            let (values, label) = map_cell(tab, figure, cursor?)?;
            figure.layers.push(point_cursor(cursor?));
            Some(reading(&[(&figure.x.label, values[0]), (&figure.y.label, values[1])], &format!(": {label}")))
        }
        Plot::Data => {
            let series = tab.study.data.as_ref().filter(|_| cursor.is_some())?.read.series.get(tab.datum.series)?;
            let point = series.points.get(tab.datum.point)?;
            let at = [point.t, point.value];
            let holds = |layer: &&Layer| matches!(&layer.shape, Shape::Markers { points, .. } if points.contains(&at));
            // In its series' ink, it goes to that series' panel.
            let ink = figure.layers.iter().find(holds).map(|layer| layer.ink).filter(|ink| ink.series().is_some());
            figure.layers.push(Layer { ink: ink.unwrap_or(Ink::Accent), ..point_cursor(at) });
            let line = point.line;
            let place = say!(voice, ", line {line}", ", строка {line}");
            Some(reading(&[("t", point.t), (&series.column, point.value)], &place))
        }
        _ if plot.has_point_cursor() => {
            let at = cursor?;
            figure.layers.push(point_cursor(at));
            Some(reading(&[(&figure.x.label, at[0]), (&figure.y.label, at[1])], ""))
        }
        _ => {
            figure.cursor = Some(cursor?[0]);
            None
        }
    }
}

/// The values and the regime of the map's cell at `point`.
pub fn map_cell(tab: &Tab, figure: &Figure, point: Point) -> Option<(Point, String)> {
    let map = found(&tab.results.map)?;
    let [column, row] = [0, 1].map(|axis| {
        let ([low, high], last) = (map.ranges[axis], map.size[axis].saturating_sub(1));
        (((point[axis] - low) / (high - low) * last as f64).round() as usize).min(last)
    });
    let Shape::Cells(cells) = &figure.layers.first()?.shape else { return None };
    let class = cells.indices.get(row * cells.columns + column)?.and_then(|index| cells.classes.get(index));
    Some((map.values_at(column, row), class.map_or("…".into(), |class| class.label.clone())))
}
