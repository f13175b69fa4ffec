//! States against each other: planes, the 3-D portrait and, for one state, its rate.

use super::{Scene, cursor};
use crate::analysis::{Equilibrium, Kind, Plane, Separatrix, Stability};
use crate::figure::{
    Arrow, Camera, Figure, Ink, Layer, Layer3, Marker, Position, Range, Rulers, Scale, Shape3, Stroke, portrait,
};
use crate::model::Symbol;
use crate::solve::{Trajectory, even_times};
use crate::text::significant;

/// The run's own ink. Series inks belong to the states, and so to their nullclines.
const RUN: Ink = Ink::Accent;

/// A line or some points in the space of all states, seen along `N` of them.
struct Piece<const N: usize> {
    ink: Ink,
    shape: Shape3,
    points: Vec<[f64; N]>,
    label: Option<&'static str>,
    sets_range: bool,
}

/// How an equilibrium looks, in a plot and in the table beside it.
pub fn equilibrium_mark(point: &Equilibrium) -> (Marker, Ink) {
    match (point.kind, point.stability) {
        (Kind::Saddle | Kind::SaddleFocus, _) => (Marker::Saddle, Ink::Bad),
        (_, Stability::Stable) => (Marker::Stable, Ink::Good),
        (_, Stability::Unstable) => (Marker::Unstable, Ink::Bad),
        (_, Stability::Neutral) => (Marker::Center, Ink::Text),
        (_, Stability::Undetermined) => (Marker::Unknown, Ink::Text),
    }
}

fn mark_label(scene: &Scene, marker: Marker) -> &'static str {
    match marker {
        Marker::Saddle => scene.say("saddle", "седло"),
        Marker::Stable => scene.say("stable", "устойчивое"),
        Marker::Unstable => scene.say("unstable", "неустойчивое"),
        Marker::Center => scene.say("neutral", "нейтральное"),
        _ => scene.say("undetermined", "не определено"),
    }
}

fn pieces<const N: usize>(scene: &Scene, axes: [usize; N]) -> Vec<Piece<N>> {
    let seen = |state: &[f64]| axes.map(|axis| state[axis]);
    let path = |run: &Trajectory| run.rows().map(|(_, state)| seen(state)).collect::<Vec<_>>();
    let mut pieces = Vec::new();
    let mut add = |ink, shape, points: Vec<[f64; N]>, label: &'static str, sets_range| {
        let label = Some(label).filter(|label| scene.on_paper && !label.is_empty());
        pieces.extend((!points.is_empty()).then_some(Piece { ink, shape, points, label, sets_range }));
    };
    let line = Shape3::Line;
    let near = axes.map(|axis| reach(scene, axis, 1.5));
    let far = axes.map(|axis| reach(scene, axis, 6.0));
    let within = |reach: &[Range; N], point: &[f64; N]| {
        point.iter().zip(reach).all(|(value, reach)| (reach.low..=reach.high).contains(value))
    };
    if let Some(chance) = scene.chance {
        add(RUN, line(Stroke::Solid), path(chance), scene.say("one run", "реализация"), true);
    }
    match scene.run {
        Some(run) if scene.chance.is_some() => {
            add(Ink::Muted, line(Stroke::Dashed), path(run), scene.say("mean field", "среднее поле"), true);
        }
        Some(run) => {
            let [fitted, forecast, runaway] = scene.stretches(run, path(run));
            add(RUN, line(if forecast.is_empty() { Stroke::Solid } else { Stroke::Dashed }), runaway, "", false);
            add(RUN, line(Stroke::Solid), fitted, scene.say("trajectory", "траектория"), true);
            add(RUN, line(Stroke::Dashed), forecast, scene.say("forecast", "прогноз"), true);
        }
        None => {}
    }
    scene
        .pinned
        .iter()
        .for_each(|run| add(Ink::Muted, line(Stroke::Solid), path(run), scene.say("pinned", "для сравнения"), true));
    scene.orbits.iter().for_each(|run| {
        add(Ink::Text, line(Stroke::Solid), path(run), scene.say("other starts", "другие начальные условия"), false)
    });
    for family in scene.equilibria.iter().flat_map(|found| &found.families) {
        let points: Vec<_> = family.path.iter().map(|state| seen(state)).collect();
        let sets_range = family.ends.iter().all(Option::is_some) && points.iter().all(|point| within(&far, point));
        add(Ink::Good, line(Stroke::Solid), points, scene.say("equilibria", "равновесия"), sets_range);
    }
    add(Ink::Text, Shape3::Markers(Marker::Data), observed_together(scene, axes), scene.say("data", "данные"), true);
    add(RUN, Shape3::Markers(Marker::Start), vec![seen(scene.setup.start())], scene.say("start", "начало"), true);
    let Some(equilibria) = scene.equilibria else { return pieces };
    for (index, point) in equilibria.points.iter().enumerate() {
        let (marker, ink) = equilibrium_mark(point);
        let at = seen(&point.state);
        let chosen = scene.chosen == Some(index);
        let reach = if point.stability == Stability::Stable { &far } else { &near };
        let runs_negative = reach.iter().any(|reach| reach.low < 0.0);
        if point.nonnegative || runs_negative || chosen {
            let marker = if chosen { Marker::Cursor } else { marker };
            add(ink, Shape3::Markers(marker), vec![at], mark_label(scene, marker), chosen || within(reach, &at));
        }
    }
    pieces
}

/// How far the view may grow to hold an equilibrium, in `spans` of the run itself.
fn reach(scene: &Scene, state: usize, spans: f64) -> Range {
    let values = scene.rows_in_view().map(|(_, row)| row[state]);
    let start = scene.setup.start()[state];
    let (least, most) = values.fold((start, start), |(least, most), value| (least.min(value), most.max(value)));
    let room = spans * if most - least > 1e-6 * most.abs() { most - least } else { most.abs().max(least.abs()) };
    Range::new(if least < 0.0 { least - room } else { (least - room).max(0.0) }, most + room)
}

/// The observations at the times at which all of `axes` were observed.
fn observed_together<const N: usize>(scene: &Scene, axes: [usize; N]) -> Vec<[f64; N]> {
    let series_of = |axis: &usize| scene.observed().find(|(state, _)| state == axis).map(|(_, series)| &series.points);
    let Some(series) = axes.iter().map(series_of).collect::<Option<Vec<_>>>() else { return Vec::new() };
    let at_time = |(index, first): (usize, &crate::data::Point)| {
        let replicate = index - series[0].partition_point(|point| point.t < first.t);
        let mut values = [0.0; N];
        for (value, points) in values.iter_mut().zip(&series) {
            let point = points.get(points.partition_point(|point| point.t < first.t) + replicate)?;
            *value = (point.t == first.t).then_some(point.value)?;
        }
        Some(values)
    };
    series[0].iter().enumerate().filter_map(at_time).collect()
}

pub fn phase_plane(scene: &Scene, axes: [usize; 2]) -> Figure {
    let [x, y] = axes.map(|state| scene.axis(Symbol::State(state)));
    let layer = |piece: Piece<2>| {
        let layer = match piece.shape {
            Shape3::Line(stroke) => Layer::stroked(piece.ink, stroke, piece.points),
            Shape3::Markers(marker) => Layer::markers(piece.ink, marker, piece.points),
        };
        Layer { label: piece.label.map(str::to_owned), sets_range: piece.sets_range, ..layer }
    };
    let layers = pieces(scene, axes).into_iter().map(layer).collect();
    Figure { layers, ..Figure::new(scene.say("Phase plane", "Фазовая плоскость"), x, y) }
}

pub fn portrait_of(scene: &Scene, axes: [usize; 3], scale: Scale, camera: Camera) -> Figure {
    let layer = |Piece { ink, shape, points, label, sets_range }| Layer3 {
        label: label.map(str::to_owned),
        ink,
        shape,
        points,
        sets_range,
    };
    let layers: Vec<Layer3> = pieces(scene, axes).into_iter().map(layer).collect();
    let axes = axes.map(|state| scene.axis(Symbol::State(state)).scaled(scale));
    let rulers = if scene.on_paper { Rulers::Ticks } else { Rulers::Ends };
    portrait(scene.say("3-D portrait", "Фазовый портрет"), axes, &layers, camera, rulers)
}

/// What to draw beneath the run in a phase plane.
#[derive(Clone, Copy, Default)]
pub struct Guides<'a> {
    pub nullclines: bool,
    pub field: bool,
    pub separatrices: &'a [Separatrix],
}

/// Adds the guides for the view that `figure` has now. Further states are held where the run ends.
pub fn add_guides(figure: &mut Figure, scene: &Scene, axes: [usize; 2], guides: Guides) {
    for separatrix in guides.separatrices {
        let ink = if separatrix.stable { Ink::Good } else { Ink::Bad };
        let mut layer = Layer::stroked(ink, Stroke::Dashed, separatrix.points.clone()).setting_range(false);
        let label = if separatrix.stable {
            scene.say("into a saddle", "входящая сепаратриса")
        } else {
            scene.say("out of a saddle", "выходящая сепаратриса")
        };
        layer.label = scene.on_paper.then(|| label.into());
        figure.layers.push(layer);
    }
    if !(guides.nullclines || guides.field) || scene.setup.system().depends_on_time() {
        return;
    }
    let [x, y] = figure.ranges();
    let y = if scene.on_paper { y } else { with_spare_rows(y, figure.y.scale) };
    let view = [x, y].map(|range| [range.low, range.high]);
    let log = [figure.x.scale, figure.y.scale].map(|scale| scale == Scale::Log);
    let held = scene.run.and_then(|run| run.rows().next_back()).map_or(scene.setup.start(), |(_, state)| state);
    let plane = Plane::new(scene.setup, axes, held);
    if guides.nullclines {
        for (state, points) in axes.into_iter().zip(plane.nullclines(view, log)) {
            let label = format!("{}′{}0", scene.setup.system().states[state], if scene.on_paper { " = " } else { "=" });
            figure
                .layers
                .push(Layer::stroked(Ink::Faint(state), Stroke::Dotted, points).labelled(label).setting_range(false));
        }
    }
    if guides.field {
        let arrows =
            plane.field(view, log, [24, 24]).into_iter().map(|(origin, direction)| Arrow { origin, direction });
        figure.layers.push(Layer::field(arrows));
    }
}

/// A terminal widens the upright range to put ticks on its rows, and the guides should reach that far.
fn with_spare_rows(range: Range, scale: Scale) -> Range {
    const SPARE: f64 = 0.25;
    let low = range.at(-SPARE / 2.0, scale);
    Range::new(if range.low >= 0.0 { low.max(0.0) } else { low }, range.at(1.0 + SPARE, scale))
}

/// For one state: its rate against its size, over `within` or else over the run and the equilibria.
pub fn rate_curve(scene: &Scene, within: Option<Range>, scale: Scale) -> Figure {
    let setup = scene.setup;
    let tape = scene.setup.system().rate_tape();
    let mut registers = tape.registers(setup.parameters());
    let mut rate = |time: f64, size: f64| {
        let mut rate = [0.0];
        tape.eval(&mut registers, time, &[size], &mut rate);
        [size, rate[0]]
    };
    let label = format!("{}′", setup.system().states[0]);
    let mut figure =
        Figure::new(scene.say("Rate", "Скорость роста"), scene.axis(Symbol::State(0)).scaled(scale), label);
    let named = |layer: Layer, label: &str| if scene.on_paper { layer.labelled(label) } else { layer };
    let travelled: Vec<_> = scene.rows_in_view().map(|(time, state)| rate(time, state[0])).collect();
    figure.layers.push(named(Layer::line(RUN, travelled), scene.say("trajectory", "траектория")));
    let start = Layer::markers(RUN, Marker::Start, [rate(setup.from, setup.start()[0])]);
    figure.layers.push(named(start, scene.say("start", "начало")));
    for (_, series) in scene.observed() {
        let pairs = series.points.windows(2).filter(|pair| pair[0].t < pair[1].t);
        let slopes = pairs.map(|pair| {
            [pair[0].value.midpoint(pair[1].value), (pair[1].value - pair[0].value) / (pair[1].t - pair[0].t)]
        });
        figure.layers.push(named(Layer::markers(Ink::Text, Marker::Data, slopes), scene.say("data", "данные")));
    }
    for (index, point) in scene.equilibria.iter().flat_map(|found| &found.points).enumerate() {
        let (marker, ink) = equilibrium_mark(point);
        let at = [point.state[0], 0.0];
        let in_reach = point.nonnegative && at[0] <= 20.0 * reach(scene, 0, 2.0).high;
        figure.layers.push(named(Layer::markers(ink, marker, [at]).setting_range(in_reach), mark_label(scene, marker)));
        figure.layers.extend((scene.chosen == Some(index)).then(|| cursor(at).setting_range(true)));
    }
    for family in scene.equilibria.iter().flat_map(|found| &found.families) {
        figure
            .layers
            .push(Layer::line(Ink::Good, family.path.iter().map(|state| [state[0], 0.0])).setting_range(false));
    }
    let view = within.unwrap_or_else(|| {
        let needed = figure.ranges()[0];
        Range::new(needed.low, needed.at(1.08, scale))
    });
    figure.x.range = Some(view);
    let curve = even_times(0.0, 1.0, 300).into_iter().map(|share| rate(setup.from, view.at(share, scale)));
    let curve = Layer::line(Ink::Series(0), curve);
    let moment = || format!("t = {}", significant(setup.from, 7));
    figure.layers.push(if setup.system().depends_on_time() { curve.labelled(moment()) } else { curve });
    figure.layers.push(Layer::rule(Ink::Muted, Position::Y(0.0), None));
    figure
}
