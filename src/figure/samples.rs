//! Figures of each kind, for the renderers' tests.

use super::*;

/// Hudson's Bay Company pelts in thousands, 1900–1920, as tabulated by Howard (2009).
const PELTS: [[f64; 21]; 2] = [
    [
        30.0, 47.2, 70.2, 77.4, 36.3, 20.6, 18.1, 21.4, 22.0, 25.4, 27.1, 40.3, 57.0, 76.6, 52.3, 19.5, 11.2, 7.6,
        14.6, 16.2, 24.7,
    ],
    [
        4.0, 6.1, 9.8, 35.2, 59.4, 41.7, 19.0, 13.0, 8.3, 9.1, 7.4, 8.0, 12.3, 19.5, 45.7, 51.1, 29.7, 15.8, 9.7, 10.1,
        8.6,
    ],
];

fn rates([hare, lynx]: Point) -> Point {
    [(0.4812 - 0.024832 * lynx) * hare, (0.027533 * hare - 0.92602) * lynx]
}

/// Thirty years in steps of a hundredth, by the midpoint rule.
fn orbit() -> Vec<Point> {
    let moved = |from: Point, rate: Point, time: f64| [0, 1].map(|state| from[state] + time * rate[state]);
    let step = |state: &Point| Some(moved(*state, rates(moved(*state, rates(*state), 0.005)), 0.01));
    std::iter::successors(Some([34.914, 3.8619]), step).take(3001).collect()
}

fn spaced(low: f64, high: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |step| low + (high - low) * f64::from(step) / f64::from(count - 1))
}

pub fn time_series() -> Figure {
    let mut figure = Figure::new("Lotka–Volterra fit", "year", "pelts, thousands");
    for (state, name) in ["hare", "lynx"].into_iter().enumerate() {
        let curve: Vec<Point> = spaced(1900.0, 1930.0, 3001).zip(orbit()).map(|(t, at)| [t, at[state]]).collect();
        let ink = Ink::Series(state);
        let ahead = &curve[2000..];
        let bound = |side: f64| ahead.iter().map(|[_, y]| (y + side * (8.0 + 0.1 * y)).max(0.0)).collect();
        let data = spaced(1900.0, 1920.0, 21).zip(PELTS[state]).map(Point::from);
        figure = figure
            .with(Layer::band(Ink::Faint(state), ahead.iter().map(|at| at[0]).collect(), bound(-1.0), bound(1.0)))
            .with(Layer::line(ink, curve[..=2000].to_vec()).labelled(name))
            .with(Layer::stroked(ink, Stroke::Dashed, ahead.to_vec()))
            .with(Layer::markers(ink, Marker::Data, data).labelled(name));
    }
    figure.with(Layer::rule(Ink::Muted, Position::X(1920.0), Some("forecast".into())))
}

pub fn phase_plane() -> Figure {
    let [hare, lynx] = [33.63, 19.38];
    let figure = Figure::new("Фазовая плоскость, α = 0.48", "hare", "lynx")
        .with(Layer::line(Ink::Series(0), orbit()).labelled("orbit"))
        .with(Layer::line(Ink::Faint(2), [[0.0, lynx], [1e9, lynx]]).labelled("hare' = 0").setting_range(false))
        .with(Layer::line(Ink::Faint(1), [[hare, 0.0], [hare, 1e9]]).labelled("lynx' = 0").setting_range(false))
        .with(Layer::markers(Ink::Text, Marker::Data, PELTS[0].into_iter().zip(PELTS[1]).map(Point::from)))
        .with(Layer::markers(Ink::Accent, Marker::Start, [orbit()[0]]).labelled("start"))
        .with(Layer::markers(Ink::Bad, Marker::Saddle, [[0.0, 0.0]]).labelled("saddle"))
        .with(Layer::markers(Ink::Good, Marker::Center, [[hare, lynx]]).labelled("center"));
    let [x, y] = figure.ranges().map(|range| spaced(range.low, range.high, 24));
    let origins = x.flat_map(|x| y.clone().map(move |y| [x, y]));
    figure.with(Layer::field(origins.map(|origin| Arrow { origin, direction: rates(origin) })))
}

pub fn bifurcations() -> Figure {
    let ink = Ink::Series(0);
    let cycle = |side: f64| spaced(4.67, 8.0, 60).map(move |k| [k, 1.33 * (side * (k - 4.67).sqrt()).exp()]);
    Figure::new("Bifurcations", "K", "N")
        .with(Layer::line(ink, [[0.2, 0.2], [1.33, 1.33], [4.67, 1.33]]).labelled("stable"))
        .with(Layer::stroked(ink, Stroke::Dashed, [[1.33, 1.33], [8.0, 8.0]]).labelled("unstable"))
        .with(Layer::stroked(ink, Stroke::Dashed, [[4.67, 1.33], [8.0, 1.33]]))
        .with(Layer::line(Ink::Series(1), cycle(0.9)).labelled("cycle"))
        .with(Layer::line(Ink::Series(1), cycle(-1.5)))
        .with(Layer::markers(Ink::Accent, Marker::Special, [[1.33, 1.33], [4.67, 1.33]]))
        .with(Layer::note(Ink::Text, [4.67, 1.33], "Hopf"))
        .with(Layer::note(Ink::Text, [1.33, 1.33], "transcritical"))
}

pub fn regimes() -> Figure {
    let class = |(index, label): (usize, &str)| Class {
        label: label.into(),
        ink: Ink::Series(index),
        pattern: Pattern::nth(index),
    };
    let classes = ["both", "x wins", "y wins", "either"].into_iter().enumerate().map(class).collect();
    let outcome = |x: f64, y: f64| Some(usize::from(x > 1.0 + 0.2 * y * y) + 2 * usize::from(y > 0.8));
    let indices = spaced(0.0, 2.0, 40).flat_map(|y| spaced(0.0, 2.0, 60).map(move |x| outcome(x, y))).collect();
    let side = Range::new(0.0, 2.0);
    Figure::new("Regimes", "alpha1", "alpha2").with(Layer::cells(Cells {
        x: side,
        y: side,
        columns: 60,
        rows: 40,
        indices,
        classes,
    }))
}

pub fn histograms(count: usize) -> Figure {
    (0..count).fold(Figure::new("Final counts", "count", "runs"), |figure, series| {
        let heights = spaced(0.0, 9.0, 20).map(|x| (900.0 * x.powi(2 + series as i32) * (-1.2 * x).exp()).round());
        let bars = Layer::bars(Ink::Series(series), spaced(0.0, 200.0, 21).collect(), heights.collect());
        figure.with(bars.labelled(format!("X{series}")))
    })
}

pub fn spiral() -> Figure {
    let point = |t: f64| [2.0 + (-t / 20.0).exp() * t.cos(), 30.0 + 20.0 * (-t / 20.0).exp() * t.sin(), t / 10.0];
    let layers = [
        Layer3::new(Ink::Series(0), Shape3::Line(Stroke::Solid), spaced(0.0, 30.0, 2000).map(point)),
        Layer3::new(Ink::Good, Shape3::Markers(Marker::Stable), [point(30.0)]),
    ];
    portrait("Portrait", ["grass", "hare", "lynx"].map(Axis::new), &layers, Camera::default(), Rulers::Ends)
}

pub fn loss() -> Figure {
    let points = spaced(0.0, 40.0, 41).map(|step| [step, 594.7 + 4e5 * (-step / 3.0).exp()]);
    Figure::new("Loss", "iteration", Axis::new("sum of squares").scaled(Scale::Log))
        .with(Layer::line(Ink::Accent, points))
}

pub fn all() -> Vec<Figure> {
    vec![time_series(), phase_plane(), bifurcations(), regimes(), histograms(1), histograms(2), spiral(), loss()]
}
