//! Many stochastic runs at a glance.

use super::Scene;
use crate::figure::{Axis, Figure, Ink, Layer, Point, Range, Stacking, Stroke};
use crate::solve::stochastic::Ensemble;

fn over_time(ensemble: &Ensemble, values: &[f64], factor: f64) -> Vec<Point> {
    ensemble.times.iter().zip(values).map(|(time, value)| [*time, value * factor]).collect()
}

/// The mean and the 5–95% band of each of `species`, in counts at system `size`. The median and the mean field
/// join them where they would not crowd the picture.
pub fn ensemble_band(scene: &Scene, ensemble: &Ensemble, species: &[usize], size: f64) -> Figure {
    let title = scene.say("Mean and 5–95% of runs", "Среднее и 5–95% реализаций");
    let x = scene.time_axis().within(Range::new(scene.setup.from, scene.setup.to));
    let mut figure = Figure::new(title, x, scene.say("Individuals", "Число особей"));
    figure.stacking = Some(Stacking::BySize);
    for &state in species {
        let mean = over_time(ensemble, &ensemble.species[state].mean, 1.0);
        figure.layers.push(Layer::line(Ink::Series(state), mean).labelled(scene.state_name(state)));
    }
    for &state in species {
        let found = &ensemble.species[state];
        // In a terminal, its dots would merge with the mean's.
        let median_ink = if scene.on_paper { Ink::Series(state) } else { Ink::Faint(state) };
        let median = Layer::stroked(median_ink, Stroke::Dotted, over_time(ensemble, &found.q50, 1.0));
        figure.layers.push(median.labelled(scene.say("median", "медиана")));
        if let Some(run) = scene.run.filter(|_| species.len() == 1) {
            let counts = run.rows().map(|(time, row)| [time, row[state] * size]);
            figure.layers.push(
                Layer::stroked(Ink::Text, Stroke::Dashed, counts).labelled(scene.say("mean field", "среднее поле")),
            );
        }
        figure.layers.push(
            Layer::band(Ink::Faint(state), ensemble.times.clone(), found.q05.clone(), found.q95.clone())
                .labelled("5–95%"),
        );
    }
    figure
}

pub fn extinct_share(scene: &Scene, ensemble: &Ensemble, species: &[usize]) -> Figure {
    let x = scene.time_axis().within(Range::new(scene.setup.from, scene.setup.to));
    let y = Axis::new(scene.say("% of runs", "% реализаций"));
    let mut figure = Figure::new(scene.say("Extinct, %", "Вымирание, %"), x, y);
    for &state in species {
        let found = &ensemble.species[state];
        let [low, high] =
            [0, 1].map(|end| found.extinct_interval.iter().map(|interval| 100.0 * interval[end]).collect());
        figure.layers.push(
            Layer::line(Ink::Series(state), over_time(ensemble, &found.extinct, 100.0))
                .labelled(scene.state_name(state)),
        );
        figure.layers.push(Layer::band(Ink::Faint(state), ensemble.times.clone(), low, high).labelled("95%"));
    }
    figure
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Histogram {
    FinalCounts,
    ExtinctionTimes,
}

/// Bars for one species, and outlines for several.
pub fn ensemble_histogram(scene: &Scene, ensemble: &Ensemble, species: &[usize], which: Histogram) -> Figure {
    let (title, x) = match which {
        Histogram::FinalCounts => {
            (scene.say("Final counts", "Численность в конце"), Axis::new(scene.say("count", "число особей")))
        }
        Histogram::ExtinctionTimes => (
            scene.say("Extinction times", "Время вымирания"),
            scene.time_axis().within(Range::new(scene.setup.from, scene.setup.to)),
        ),
    };
    let mut figure = Figure::new(title, x, scene.say("Runs", "Реализации"));
    for &state in species {
        let found = &ensemble.species[state];
        let counted = if which == Histogram::FinalCounts { &found.final_counts } else { &found.extinction_times };
        let edges = &counted.edges;
        let heights = &counted.heights;
        if heights.iter().all(|height| *height == 0.0) {
            continue;
        }
        let layer = if species.len() == 1 {
            Layer::bars(Ink::Series(state), edges.clone(), heights.clone())
        } else {
            let tops = edges.windows(2).zip(heights).flat_map(|(bin, height)| [[bin[0], *height], [bin[1], *height]]);
            let foot = |edge: Option<&f64>| edge.map(|edge| [*edge, 0.0]);
            Layer::line(Ink::Series(state), foot(edges.first()).into_iter().chain(tops).chain(foot(edges.last())))
        };
        figure.layers.push(layer.labelled(scene.state_name(state)));
    }
    if figure.layers.is_empty() {
        let middle = [scene.setup.from.midpoint(scene.setup.to), 0.5];
        figure.y.range = Some(Range::new(0.0, 1.0));
        figure.layers.push(Layer::note(Ink::Muted, middle, scene.say("none", "нет")));
    }
    figure
}
