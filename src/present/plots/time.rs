//! States against time.

use indexmap::IndexSet;

use super::{Scene, data_points};
use crate::figure::{Figure, Ink, Layer, Marker, Point, Position, Range, Stacking, Stroke};
use crate::fit::Fit;
use crate::model::{Observable, Setup};
use crate::solve::{Trajectory, even_times};

/// Curves, data and, beyond the data, the forecast with its band.
pub fn time_series(scene: &Scene) -> Figure {
    let mut figure = Figure::new(scene.say("Time series", "Динамика"), scene.time_axis(), scene.population_axis());
    figure.x.range = Some(time_range(scene));
    figure.stacking = Some(Stacking::BySize);
    // In a terminal's dots, dashes break a curve up, and the rule says enough.
    let forecast_stroke = if scene.on_paper { Stroke::Dashed } else { Stroke::Solid };
    let boundary = scene.forecast_from();
    let layers = &mut figure.layers;
    for state in scene.states() {
        let ink = Ink::Series(state);
        let name = scene.state_name(state);
        match (scene.chance, scene.run) {
            (Some(chance), _) => layers.push(Layer::line(ink, chance.series(state)).labelled(name)),
            (None, Some(run)) => {
                let [fitted, forecast, runaway] = scene.stretches(run, run.series(state));
                let last_stroke = if forecast.is_empty() { Stroke::Solid } else { forecast_stroke };
                layers.push(Layer::line(ink, fitted).labelled(name));
                layers.push(Layer::stroked(ink, forecast_stroke, forecast));
                layers.push(Layer::stroked(ink, last_stroke, runaway).setting_range(false));
            }
            (None, None) => {}
        }
    }
    let expressions = observed_expressions(scene);
    let place_of = |name: &String| Some(scene.states().len() + expressions.iter().position(|own| *own == name)?);
    for (name, run) in expressions.iter().filter_map(|name| Some((*name, scene.run?))) {
        let curve = place_of(name).zip(expression_along(scene.setup, name, run));
        layers.extend(curve.map(|(place, points)| Layer::line(Ink::Series(place), points).labelled(name)));
    }
    for (index, series) in scene.data.iter().flat_map(|data| &data.series).enumerate() {
        let (ink, label) = match series.state.or(series.expression.as_ref().and_then(place_of)) {
            // With no curve to share an entry with, the data go by their own name.
            Some(own) if !scene.on_paper && scene.run.is_none() => (own, series.column.clone()),
            Some(own) if !scene.on_paper => {
                (own, scene.observable_name(own, series.expression.as_deref().unwrap_or_default()))
            }
            Some(state) => (state, format!("{}: {}", scene.say("Data", "Данные"), series.column)),
            None => (scene.states().len() + expressions.len() + index, series.column.clone()),
        };
        layers.push(Layer::markers(Ink::Series(ink), Marker::Data, data_points(series)).labelled(label));
    }
    layers.extend(scene.omitted.iter().map(|series| {
        Layer::markers(series.state.map_or(Ink::Muted, Ink::Faint), Marker::Omitted, data_points(series))
    }));
    for state in scene.states() {
        let faint =
            |points: Vec<Point>, stroke, label: &str| Layer::stroked(Ink::Faint(state), stroke, points).labelled(label);
        if let Some(run) = scene.run.filter(|_| scene.chance.is_some()) {
            layers.push(faint(run.series(state), Stroke::Dashed, scene.say("mean field", "среднее поле")));
        }
        let pinned = scene.say("pinned", "для сравнения");
        layers.extend(scene.pinned.iter().map(|run| faint(run.series(state), Stroke::Solid, pinned)));
        layers.extend(exact_curve(scene, state));
        layers.extend(scene.fit.map(|fit| band(scene, fit, state)).into_iter().flatten());
    }
    if let Some(boundary) = boundary {
        layers.push(Layer::rule(Ink::Muted, Position::X(boundary), Some(scene.say("forecast", "прогноз").into())));
    }
    if let Some(failure) = scene.run.and_then(|run| run.outcome.failure.as_ref()) {
        layers.push(Layer::rule(Ink::Bad, Position::X(failure.time), Some(scene.say("stops", "остановка").into())));
    }
    figure
}

/// In the order of a fit's observables.
fn observed_expressions<'a>(scene: &Scene<'a>) -> Vec<&'a String> {
    let series = scene.data.into_iter().flat_map(|data| &data.series);
    series.filter_map(|series| series.expression.as_ref()).collect::<IndexSet<_>>().into_iter().collect()
}

/// An expression at the rows of a run, from where it can look back far enough. The past is straight between rows.
fn expression_along(setup: &Setup, name: &str, run: &Trajectory) -> Option<Vec<Point>> {
    let formula = Observable::named(setup.system(), name)?.formula;
    let mut registers = formula.tape().registers(&[setup.parameters(), setup.start()].concat());
    let width = run.width();
    let state_at = |time: f64| {
        let after = run.times.partition_point(|own| *own < time).clamp(1, run.times.len() - 1);
        let share = (time - run.times[after - 1]) / (run.times[after] - run.times[after - 1]);
        let rows = &run.values[(after - 1) * width..];
        (0..width).map(move |state| rows[state] + share * (rows[width + state] - rows[state]))
    };
    let point = |(time, now): (f64, &[f64])| {
        let states: Vec<f64> =
            now.iter().copied().chain(formula.lags.iter().flat_map(|lag| state_at(time - lag))).collect();
        let mut value = [0.0];
        formula.tape().eval(&mut registers, time, &states, &mut value);
        [time, value[0]]
    };
    let first = run.times.first().filter(|_| run.times.len() > 1)? + formula.look_back();
    Some(run.rows().filter(|(time, _)| *time >= first).map(point).collect())
}

fn time_range(scene: &Scene) -> Range {
    let from = scene.setup.from;
    let to = scene.setup.to;
    let times = scene.data.iter().flat_map(|data| &data.series).filter_map(|series| series.points.first());
    Range::new(times.map(|point| point.t).fold(from, f64::min), to)
}

fn exact_curve(scene: &Scene, state: usize) -> Option<Layer> {
    let setup = scene.setup;
    let formula = &setup.model.exact.as_ref().filter(|_| scene.show_exact)?[state];
    let mut value = formula.bind(setup.parameters(), setup.start());
    let times = even_times(setup.from, setup.to, 400);
    let points = times.into_iter().map(|time| [time, value(time - setup.from, setup.start())]);
    Some(Layer::stroked(Ink::Accent, Stroke::Dotted, points).labelled(scene.say("exact", "точное решение")))
}

/// The band, and an invisible layer that makes room for as much of it as leaves the data readable.
fn band(scene: &Scene, fit: &Fit, state: usize) -> Vec<Layer> {
    let column = |pick: fn(&crate::fit::Prediction) -> f64| {
        fit.band.iter().map(|row| pick(&row.states[state])).collect::<Vec<f64>>()
    };
    let times: Vec<f64> = fit.band.iter().map(|row| row.t).collect();
    let low = column(|at| at.low);
    let high = column(|at| at.high);
    if times.len() < 2 || !high.iter().any(|bound| bound.is_finite()) {
        return Vec::new();
    }
    let shown = scene.rows_in_view().map(|(_, row)| row[state]);
    let (least, most) =
        shown.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| (least.min(value), most.max(value)));
    let reach = if scene.on_paper { 3.0 } else { 0.6 } * (most - least);
    let extremes = [
        low.iter().copied().fold(most, f64::min).max(least - reach),
        high.iter().copied().fold(least, f64::max).min(most + reach),
    ];
    let room = extremes.map(|value| Layer::band(Ink::Faint(state), vec![times[0]], vec![value], vec![value]));
    let label = if scene.on_paper {
        scene.say("95% for a new observation", "95% для нового наблюдения")
    } else {
        "95%"
    };
    let band = Layer::band(Ink::Faint(state), times, low, high).setting_range(false).labelled(label);
    room.into_iter().chain([band]).collect()
}
