//! What was measured beside what a fit makes of it: for one experiment, or for several.

use super::plate::grid;
use super::{Scene, data_points, split_at_time, with_unit};
use crate::data::{Censoring, Series};
use crate::figure::{Figure, Ink, Layer, Marker, Point, Position, Range, Stacking, Stroke};
use crate::fit::{Curve, Fit};
use crate::present::say;

/// The share of the span beside the first and last observation, which would otherwise sit on the frame.
const MARGIN: f64 = 0.02;
/// Up to this many experiments of one quantity share a plot, each in its colour.
const MOST_OVERLAID: usize = 6;
/// A band may widen the view by this many times the curve's own range.
const BAND_ROOM: f64 = 1.0;

/// One experiment: the scene's data with the `curves` of an iterate or a fit, and other starts faintly behind them.
pub fn fitted(scene: &Scene, curves: &[Curve], live: &[Vec<Curve>]) -> Figure {
    let mut figure = Figure::new(scene.say("Fit", "Модель и данные"), scene.time_axis(), scene.population_axis());
    let all_series = || scene.data.iter().flat_map(|data| &data.series);
    let observable_of = |series: &Series| {
        series.state.or_else(|| curves.iter().position(|curve| Some(&curve.name) == series.expression.as_ref()))
    };
    // Beside an expression, the states behind it are of other sizes and units.
    let has_expression = all_series().any(|series| series.expression.is_some());
    let is_observed = |curve: &Curve| all_series().any(|series| observable_of(series) == Some(curve.observable));
    let is_shown = |curve: &&Curve| !has_expression || is_observed(curve);
    let boundary = scene.forecast_from();
    let stroke = if scene.on_paper { Stroke::Dashed } else { Stroke::Solid };
    for curve in curves.iter().filter(is_shown) {
        let ink = Ink::Series(curve.observable);
        let until = curve.points.iter().take_while(|[time, _]| *time <= scene.setup.to);
        let times: Vec<f64> = until.clone().map(|[time, _]| *time).collect();
        let (within, beyond) = split_at_time(&times, until.copied().collect(), boundary);
        figure.layers.push(Layer::line(ink, within).labelled(scene.observable_name(curve.observable, &curve.name)));
        figure.layers.push(Layer::stroked(ink, stroke, beyond));
        figure.layers.extend(scene.fit.into_iter().flat_map(|fit| band(scene, fit, curve)));
    }
    for curve in live.iter().flatten().filter(|curve| is_observed(curve)) {
        figure.layers.push(Layer::line(Ink::Muted, curve.points.clone()).setting_range(false));
    }
    for (index, series) in all_series().enumerate() {
        let observable = observable_of(series);
        let label = match observable.and_then(|own| curves.get(own)) {
            Some(curve) if !scene.on_paper => scene.observable_name(curve.observable, &curve.name),
            _ if !scene.on_paper => series.column.clone(),
            _ => format!("{}: {}", scene.say("Data", "Данные"), series.column),
        };
        figure.layers.extend(data_layers(
            scene,
            series,
            Ink::Series(observable.unwrap_or(curves.len() + index)),
            label,
        ));
    }
    figure.layers.extend(scene.omitted.iter().map(|series| {
        Layer::markers(series.state.map_or(Ink::Muted, Ink::Faint), Marker::Omitted, data_points(series))
    }));
    for (index, input) in scene.data.iter().flat_map(|data| &data.inputs).enumerate() {
        let name = &input.parameter;
        let within =
            input.points.iter().map(|point| point.t).filter(|time| (scene.setup.from..scene.setup.to).contains(time));
        let points =
            [scene.setup.from].into_iter().chain(within).chain([scene.setup.to]).map(|time| [time, input.at(time)]);
        let line = Layer::stroked(Ink::Series(curves.len() + index), Stroke::Dotted, points);
        figure.layers.push(line.labelled(say!(scene.language, "{name} (input)", "{name} (вход)")));
    }
    let forecast = scene.say("forecast", "прогноз");
    figure.layers.extend(boundary.map(|time| Layer::rule(Ink::Muted, Position::X(time), Some(forecast.into()))));
    if has_expression {
        let names: Vec<&str> = curves.iter().filter(is_shown).map(|curve| curve.name.as_str()).collect();
        let unit = if let [name] = names[..] { scene.setup.model.unit(name) } else { None };
        let unit = unit.filter(|_| scene.on_paper && scene.units_hold()).map(|unit| scene.translated(unit));
        figure.y = with_unit(names.join(", "), unit);
    }
    figure.x.range = Some(with_margins(scene.setup.from, scene.setup.to));
    Figure { stacking: Some(Stacking::BySize), ..figure }
}

fn with_margins(from: f64, to: f64) -> Range {
    Range::new(from - MARGIN * (to - from), to + MARGIN * (to - from))
}

/// Measured values, and limits of detection in another form.
fn data_layers(scene: &Scene, series: &Series, ink: Ink, label: String) -> Vec<Layer> {
    let of = |is_exact: bool| {
        let points = series.points.iter().filter(|point| (point.censoring == Censoring::Exact) == is_exact);
        points.map(|point| [point.t, point.value]).collect::<Vec<Point>>()
    };
    let limits = Some(of(false)).filter(|limits| !limits.is_empty());
    let limits = limits.map(|own| Layer::markers(ink, Marker::Unstable, own).labelled(scene.say("limit", "предел")));
    [Layer::markers(ink, Marker::Data, of(true)).labelled(label)].into_iter().chain(limits).collect()
}

/// The band, and an invisible layer that makes room for as much of it as leaves the data readable.
fn band(scene: &Scene, fit: &Fit, curve: &Curve) -> Vec<Layer> {
    let rows = || fit.band.iter().filter_map(|row| row.states.get(curve.observable));
    let times: Vec<f64> = fit.band.iter().map(|row| row.t).collect();
    let low: Vec<f64> = rows().map(|at| at.low).collect();
    let high: Vec<f64> = rows().map(|at| at.high).collect();
    if high.len() < 2 || !high.iter().any(|end| end.is_finite()) {
        return Vec::new();
    }
    let ink = Ink::Faint(curve.observable);
    let least = curve.points.iter().map(|[_, value]| *value).fold(f64::INFINITY, f64::min);
    let most = curve.points.iter().map(|[_, value]| *value).fold(f64::NEG_INFINITY, f64::max);
    let reach = BAND_ROOM * (most - least);
    let lowest = low.iter().copied().fold(most, f64::min).max(least - reach);
    let highest = high.iter().copied().fold(least, f64::max).min(most + reach);
    let room = [lowest, highest].map(|value| Layer::band(ink, vec![times[0]], vec![value], vec![value]));
    let label = if scene.on_paper {
        scene.say("95% for a new observation", "95% для нового наблюдения")
    } else {
        "95%"
    };
    room.into_iter().chain([Layer::band(ink, times, low, high).setting_range(false).labelled(label)]).collect()
}

/// A finished fit with all its experiments, with or without its forecast.
pub fn finished(scene: &Scene, fit: &Fit, forecasts: bool) -> Figure {
    if fit.groups.is_empty() { one_fit(scene, fit, forecasts) } else { all_experiments(scene, fit, forecasts) }
}

fn one_fit(scene: &Scene, fit: &Fit, forecasts: bool) -> Figure {
    let mut setup = fit.setup.clone();
    if !forecasts {
        setup.to = fit.last_time;
    }
    let scene = Scene { setup: &setup, data: Some(&fit.observations), fit: forecasts.then_some(fit), ..*scene };
    fitted(&scene, fit.drawn_curves(), &[])
}

/// A figure for each experiment.
pub fn each_experiment(scene: &Scene, fit: &Fit, forecasts: bool) -> Vec<Figure> {
    let scene = Scene { omitted: &[], ..*scene };
    fit.experiments().map(|(name, part)| Figure { title: name.into(), ..one_fit(&scene, part, forecasts) }).collect()
}

/// All experiments in one figure: a few of one quantity in their own colours, and any others in small plots.
fn all_experiments(scene: &Scene, fit: &Fit, forecasts: bool) -> Figure {
    let [series] = &fit.series[..] else { return grid(scene, fit) };
    if fit.groups.len() > MOST_OVERLAID {
        return grid(scene, fit);
    }
    let quantity = &fit.observables[series.state];
    let mut figure = Figure::new(scene.say("Fit", "Модель и данные"), scene.time_axis(), quantity);
    let mut end = fit.last_time;
    for (index, (name, part)) in fit.experiments().enumerate() {
        let ink = Ink::Series(index);
        let until = if forecasts { part.setup.to } else { part.last_time };
        end = end.max(until);
        for curve in part.drawn_curves().iter().filter(|curve| curve.name == *quantity) {
            let points = curve.points.iter().copied().filter(|[time, _]| *time <= until);
            figure.layers.push(Layer::line(ink, points).labelled(name));
            let bands = band(scene, part, curve).into_iter().filter(|_| forecasts);
            figure.layers.extend(bands.map(|layer| Layer { ink: Ink::Faint(index), ..layer }));
        }
        figure.layers.extend(part.observations.series.iter().flat_map(|own| data_layers(scene, own, ink, name.into())));
    }
    figure.x.range = Some(with_margins(fit.start, end));
    figure
}
