//! Figures about a fit itself.

use super::Scene;
use crate::figure::{Axis, Figure, Ink, Layer, Marker, Position, Range, Scale, Stacking};
use crate::fit::{Fit, Profile};
use crate::present::fit::loss_name;
use crate::present::{Medium, Voice};

pub fn residuals(scene: &Scene, fit: &Fit) -> Figure {
    let title = scene.say("Residuals", "Остатки");
    let mut figure = Figure::new(title, scene.time_axis(), scene.say("Residual", "Остаток"));
    for series in &fit.series {
        let points = Layer::markers(Ink::Series(series.state), Marker::Data, series.residuals.clone());
        figure.layers.push(points.labelled(scene.observable_name(series.state, &fit.observables[series.state])));
    }
    let sizes = fit.series.iter().flat_map(|series| &series.residuals).map(|[_, residual]| residual.abs());
    let largest = 1.1 * sizes.fold(0.0, f64::max);
    figure.y.range = Some(Range::new(-largest, largest));
    figure.stacking = Some(Stacking::BySize);
    figure.with(Layer::rule(Ink::Muted, Position::Y(0.0), None).setting_range(true))
}

pub fn profile(scene: &Scene, profile: &Profile) -> Figure {
    let title = format!("{} {}", scene.say("Profile of", "Профиль"), profile.name);
    let least = profile.points.iter().map(|[_, sse]| *sse).fold(f64::INFINITY, f64::min);
    let values = profile.points.iter().map(|[value, _]| *value);
    let low = values.clone().fold(f64::INFINITY, f64::min);
    let high = values.fold(f64::NEG_INFINITY, f64::max);
    let x = Axis::new(&profile.name).scaled(if low > 0.0 && high > 30.0 * low { Scale::Log } else { Scale::Linear });
    let loss = scene.fit.map(|fit| fit.options.loss).unwrap_or_default();
    let rise = profile.threshold - least;
    let y = Axis::new(loss_name(loss, Voice::new(scene.language, Medium::Command)))
        .within(Range::new(least - 0.1 * rise, least + 2.0 * rise));
    Figure::new(title, x, y).with(Layer::line(Ink::Accent, profile.points.clone())).with(Layer::rule(
        Ink::Muted,
        Position::Y(profile.threshold),
        Some("95%".into()),
    ))
}
