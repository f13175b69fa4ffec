//! How a fit's search went: the loss, and the unknowns, against the evaluations spent.

use super::{Scene, cursor};
use crate::figure::{Axis, Figure, Ink, Layer, Marker, Point, Position, Range, Scale};
use crate::fit::Progress;

/// More curves than this cannot be told apart.
const MOST_UNKNOWNS: usize = 8;
/// The view holds values this many times above or below the latest. Wilder ones would flatten the rest.
const WIDEST_RATIO: f64 = 1e3;
/// The room beyond the curves, as a ratio.
const MARGIN: f64 = 1.15;

/// The evaluations so far, on a logarithmic axis, since most of a descent is early and most of a search is late.
fn evaluations(scene: &Scene, history: &[Progress]) -> Axis {
    let last = history.last().map_or(1.0, spent).max(10.0);
    let first = history.iter().find(|step| step.loss.is_finite()).map_or(1.0, spent).min(last / 10.0);
    Axis::new(scene.say("runs", "расчётов")).scaled(Scale::Log).within(Range::new(first, last))
}

/// Within a decade, a logarithmic axis would gain nothing and have no round ticks.
fn holding(axis: Axis, least: f64, most: f64) -> Axis {
    axis.scaled(if most > 10.0 * least { Scale::Log } else { Scale::Linear }).within(Range::new(least, most))
}

fn spent(step: &Progress) -> f64 {
    step.evaluations.max(1) as f64
}

/// Where the loss is known, `value` against the evaluations.
fn along(history: &[Progress], value: impl Fn(&Progress) -> f64) -> Vec<Point> {
    history.iter().filter(|step| step.loss.is_finite()).map(|step| [spent(step), value(step)]).collect()
}

/// The best loss so far and that of each step, with the one that is `shown` pointed out.
pub fn loss_history(scene: &Scene, history: &[Progress], shown: Option<usize>) -> Figure {
    let shown = shown.and_then(|index| history.get(index)).filter(|step| step.loss.is_finite());
    let best = along(history, |step| step.best_loss);
    let losses = best.iter().map(|[_, loss]| *loss).chain(shown.map(|step| step.loss));
    let least = losses.clone().fold(f64::INFINITY, f64::min);
    let most = losses.fold(f64::NEG_INFINITY, f64::max);
    let mut loss = Axis::new(scene.say("loss", "невязка"));
    if least > 0.0 && least.is_finite() {
        loss = holding(loss, least / MARGIN, most * MARGIN);
    }
    let mut figure = Figure::new(scene.say("Loss", "Невязка"), evaluations(scene, history), loss);
    figure.layers.push(Layer::line(Ink::Accent, best));
    if history.iter().any(|step| step.loss > step.best_loss) {
        figure.layers[0].label = Some(scene.say("best", "лучшая").into());
        let tried = Layer::line(Ink::Muted, along(history, |step| step.loss)).setting_range(false);
        figure.layers.push(tried.labelled(scene.say("tried", "пробы")));
    }
    let latest =
        history.last().map(|step| Layer::markers(Ink::Accent, Marker::Stable, [[spent(step), step.best_loss]]));
    figure.layers.extend(shown.map(|step| cursor([spent(step), step.loss])).or(latest));
    figure
}

/// Each parameter that moves, as a multiple of its latest value, so that all meet at 1 whatever their units.
pub fn unknowns_history(scene: &Scene, history: &[Progress], shown: Option<usize>) -> Figure {
    let latest = history.last().map_or(&[][..], |step| &step.parameters);
    let ratios = |(index, now): (usize, &f64)| (index, along(history, |step| (step.parameters[index] / now).abs()));
    let moves = |(_, points): &(usize, Vec<Point>)| points.iter().any(|[_, ratio]| ratio.is_normal() && *ratio != 1.0);
    let curves: Vec<_> = latest.iter().enumerate().map(ratios).filter(moves).take(MOST_UNKNOWNS).collect();
    let all = curves.iter().flat_map(|(_, points)| points).map(|[_, ratio]| *ratio).filter(|ratio| ratio.is_normal());
    let least = all.clone().fold(1.0 / MARGIN, f64::min).max(1.0 / WIDEST_RATIO);
    let most = all.fold(MARGIN, f64::max).min(WIDEST_RATIO);
    let ratio = Axis::new(scene.say("× latest", "× последнее"));
    let ratio = holding(ratio, least, most);
    let title = scene.say("Parameters ÷ latest", "Параметры ÷ последние");
    let mut figure = Figure::new(title, evaluations(scene, history), ratio);
    for (ink, (index, points)) in curves.into_iter().enumerate() {
        let name = &scene.setup.system().parameters[index];
        figure.layers.push(Layer::line(Ink::Series(ink), points).labelled(name));
    }
    let shown = shown.and_then(|index| history.get(index));
    figure.layers.extend(shown.map(|step| Layer::rule(Ink::Accent, Position::X(spent(step)), None)));
    figure
}
