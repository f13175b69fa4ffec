//! Shapes mapped into the unit square of a figure's view, clipped to it and reduced to what a renderer can show.

use super::{Arrow, Figure, Point, Range, Scale};

/// Far enough outside the view to keep a line's direction, near enough for differences to be finite.
const FAR: f64 = 1e307;
/// A point this near the view, in shares of it, is on its edge but for round-off.
const SLACK: f64 = 1e-6;

/// One axis's map from data to shares of the view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mapping {
    pub range: Range,
    pub scale: Scale,
    origin: f64,
    inverse_span: f64,
}

impl Mapping {
    pub fn new(range: Range, scale: Scale) -> Self {
        Self { range, scale, origin: scale.forward(range.low), inverse_span: 1.0 / range.span(scale) }
    }

    /// NaN where the scale cannot show `value`.
    pub fn share(&self, value: f64) -> f64 {
        if self.scale.shows(value) {
            ((self.scale.forward(value) - self.origin) * self.inverse_span).clamp(-FAR, FAR)
        } else {
            f64::NAN
        }
    }

    /// For the edge of an area, where infinities and a log axis's zero lie beyond the view.
    pub fn edge_share(&self, value: f64) -> f64 {
        match value {
            _ if self.scale.shows(value) || value.is_nan() => self.share(value).clamp(-1e9, 1e9),
            f64::INFINITY => 1e9,
            _ => -1e9,
        }
    }

    pub fn visible_share(&self, value: f64) -> Option<f64> {
        let share = self.share(value);
        is_inside(share).then(|| share.clamp(0.0, 1.0))
    }

    /// How fast the share changes when the data change at `rate` at `value`, up to a factor that both axes have.
    fn share_rate(&self, value: f64, rate: f64) -> f64 {
        match self.scale {
            Scale::Linear => rate * self.inverse_span,
            Scale::Log => rate / value * std::f64::consts::LOG10_E * self.inverse_span,
        }
    }
}

fn is_inside(share: f64) -> bool {
    (-SLACK..=1.0 + SLACK).contains(&share)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct View {
    pub x: Mapping,
    pub y: Mapping,
}

/// A band's cross-section, in shares of the view.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub x: f64,
    pub low: f64,
    pub high: f64,
}

/// Evenly spaced places along one axis, in shares of the view.
#[derive(Clone, Copy)]
pub(super) struct Sites {
    pub first: f64,
    pub step: f64,
    pub count: usize,
}

impl Sites {
    /// The middles of `count` equal parts of the view.
    pub fn centred(count: usize) -> Self {
        Self { first: 0.5 / count as f64, step: 1.0 / count as f64, count }
    }

    fn share(self, site: usize) -> f64 {
        self.first + site as f64 * self.step
    }

    /// The site within half a step of `share`, and the offset from it in steps.
    fn nearest(self, share: f64) -> Option<(usize, f64)> {
        let place = (share - self.first) / self.step;
        let site = (place.round() as usize).min(self.count.checked_sub(1)?);
        let offset = place - site as f64;
        (offset.abs() <= 0.5 + SLACK).then_some((site, offset))
    }
}

impl View {
    pub fn of(figure: &Figure) -> Self {
        let [x, y] = figure.ranges();
        Self { x: Mapping::new(x, figure.x.scale), y: Mapping::new(y, figure.y.scale) }
    }

    pub fn visible(&self, [x, y]: Point) -> Option<Point> {
        Some([self.x.visible_share(x)?, self.y.visible_share(y)?])
    }

    /// The visible stretches of a line. Successive points within one of `columns` are reduced to the first, the
    /// least, the greatest and the last, so no spike is lost.
    pub fn paths(&self, points: &[Point], columns: usize) -> Vec<Vec<Point>> {
        let mut tracer = Tracer { columns: columns as f64, paths: Vec::new(), path: Vec::new(), run: None };
        let mut previous: Option<(Point, bool)> = None;
        for &[x, y] in points {
            let point = [self.x.share(x), self.y.share(y)];
            if point[0].is_nan() || point[1].is_nan() {
                tracer.lift();
                previous = None;
                continue;
            }
            let inside = is_inside(point[0]) && is_inside(point[1]);
            match previous {
                None | Some((_, true)) if inside => tracer.add(point),
                None => {}
                Some((from, _)) => {
                    clipped(from, point).into_iter().flatten().for_each(|end| tracer.add(end));
                    if !inside {
                        tracer.lift();
                    }
                }
            }
            previous = Some((point, inside));
        }
        tracer.lift();
        tracer.paths
    }

    /// A band's envelope about each of `count` evenly spaced places from edge to edge; `None` where it is absent.
    pub fn slices(&self, x: &[f64], low: &[f64], high: &[f64], count: usize) -> Vec<Option<Slice>> {
        let mut slices: Vec<Option<Slice>> = vec![None; count];
        let last = count.saturating_sub(1) as f64;
        let mut widen = |index: usize, by: Slice| {
            if let Some(slot) = slices.get_mut(index) {
                let slice = slot.get_or_insert(by);
                slice.low = slice.low.min(by.low);
                slice.high = slice.high.max(by.high);
            }
        };
        let mut previous: Option<Slice> = None;
        for ((&x, &low), &high) in x.iter().zip(low).zip(high) {
            let to = Slice { x: self.x.share(x), low: self.y.edge_share(low), high: self.y.edge_share(high) };
            if to.x.is_nan() || to.low.is_nan() || to.high.is_nan() {
                previous = None;
                continue;
            }
            if let Some(from) = previous.filter(|from| from.x < to.x && to.x >= 0.0) {
                for index in (from.x.max(0.0) * last).ceil() as usize..=(to.x.min(1.0) * last) as usize {
                    let x = index as f64 / last.max(1.0);
                    let between = |a: f64, b: f64| a + (b - a) * ((x - from.x) / (to.x - from.x));
                    widen(index, Slice { x, low: between(from.low, to.low), high: between(from.high, to.high) });
                }
            }
            if is_inside(to.x) {
                widen((to.x * last + 0.5) as usize, to);
            }
            previous = Some(to);
        }
        slices
    }

    /// The outline of a histogram, as a line in data coordinates.
    pub fn steps(&self, edges: &[f64], heights: &[f64]) -> Vec<Point> {
        let floor = if self.y.scale == Scale::Log { self.y.range.low } else { 0.0 };
        let mut points = Vec::from_iter(edges.first().map(|edge| [*edge, floor]));
        for (sides, &height) in edges.windows(2).zip(heights) {
            let top = if self.y.scale.shows(height) { height } else { floor };
            points.extend([[sides[0], top], [sides[1], top]]);
        }
        points.extend(points.last().map(|&[x, _]| [x, floor]));
        points
    }

    /// A field resampled on a lattice, over a plot of the given on-screen `size`. `sites` lays the lattice out in x
    /// and y, given the most that the samples can fill along a side. The arrows' origins are shares of the view, and
    /// their directions are on-screen unit vectors with y upwards.
    pub fn lattice(&self, arrows: &[Arrow], size: Point, sites: impl Fn(usize) -> [Sites; 2]) -> Vec<Arrow> {
        let on_screen = |&Arrow { origin, direction }: &Arrow| {
            let across = self.x.share_rate(origin[0], direction[0]) * size[0];
            let up = self.y.share_rate(origin[1], direction[1]) * size[1];
            Some(Arrow { origin: self.visible(origin)?, direction: unit([across, up])? })
        };
        let samples: Vec<Arrow> = arrows.iter().filter_map(on_screen).collect();
        let [across, up] = sites(samples.len().isqrt().max(1));
        let mut sums = vec![[0.0; 2]; across.count * up.count];
        for Arrow { origin: [x, y], direction } in samples {
            let Some((column, x_offset)) = across.nearest(x) else { continue };
            let Some((row, y_offset)) = up.nearest(y) else { continue };
            let weight = 1.0 / (x_offset.powi(2) + y_offset.powi(2) + 0.01);
            let sum = &mut sums[row * across.count + column];
            *sum = [sum[0] + weight * direction[0], sum[1] + weight * direction[1]];
        }
        let arrow = |(index, sum): (usize, Point)| {
            let origin = [across.share(index % across.count), up.share(index / across.count)];
            Some(Arrow { origin, direction: unit(sum)? })
        };
        sums.into_iter().enumerate().filter_map(arrow).collect()
    }
}

fn unit([x, y]: Point) -> Option<Point> {
    let length = x.hypot(y);
    (length > 0.0 && length.is_finite()).then(|| [x / length, y / length])
}

/// The part of a segment inside the unit square. Each cut is measured from the nearer end, because a parameter
/// along the segment has no precision left when the other end is very far away.
fn clipped(from: Point, to: Point) -> Option<[Point; 2]> {
    let mut ends = [from, to];
    for (along, other) in [(0, 1), (1, 0)] {
        for (edge, outward) in [(0.0, -1.0), (1.0, 1.0)] {
            let outside = ends.map(|end| (end[along] - edge) * outward > SLACK);
            let cut = match outside {
                [true, true] => return None,
                [false, false] => continue,
                [first, _] => usize::from(!first),
            };
            let [a, b] = ends;
            let (near, far) = if (a[along] - edge).abs() <= (b[along] - edge).abs() { (a, b) } else { (b, a) };
            let part = ((edge - near[along]) / (far[along] - near[along])).clamp(0.0, 1.0);
            ends[cut][other] = near[other] + part * (far[other] - near[other]);
            ends[cut][along] = edge;
        }
    }
    Some(ends)
}

/// Collects paths, reducing each run of points in one column as it comes.
struct Tracer {
    columns: f64,
    paths: Vec<Vec<Point>>,
    path: Vec<Point>,
    run: Option<ColumnSpan>,
}

struct ColumnSpan {
    column: i32,
    least: Point,
    greatest: Point,
    least_is_later: bool,
    last: Point,
}

impl Tracer {
    fn add(&mut self, point: Point) {
        let column = (point[0] * self.columns) as i32;
        match &mut self.run {
            Some(run) if run.column == column => {
                if point[1] < run.least[1] {
                    run.least = point;
                    run.least_is_later = true;
                } else if point[1] > run.greatest[1] {
                    run.greatest = point;
                    run.least_is_later = false;
                }
                run.last = point;
            }
            _ => {
                self.end_run();
                self.path.push(point);
                self.run =
                    Some(ColumnSpan { column, least: point, greatest: point, least_is_later: false, last: point });
            }
        }
    }

    fn end_run(&mut self) {
        let Some(ColumnSpan { least, greatest, least_is_later, last, .. }) = self.run.take() else { return };
        for point in if least_is_later { [greatest, least, last] } else { [least, greatest, last] } {
            if self.path.last() != Some(&point) {
                self.path.push(point);
            }
        }
    }

    fn lift(&mut self) {
        self.end_run();
        if !self.path.is_empty() {
            self.paths.push(std::mem::take(&mut self.path));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unit_view() -> View {
        View::of(&Figure::default())
    }

    #[test]
    fn a_line_keeps_its_direction_however_far_its_ends_are() {
        let paths = |points: &[Point]| unit_view().paths(points, 100);
        assert_eq!(paths(&[[0.5, 0.5], [1e300, 0.5e300]]), [[[0.5, 0.5], [1.0, 0.75]]]);
        assert_eq!(paths(&[[1e300, 0.5e300], [0.5, 0.5]]), [[[1.0, 0.75], [0.5, 0.5]]]);
        assert_eq!(paths(&[[-1e300, 0.25], [1e300, 0.25]]), [[[0.0, 0.25], [1.0, 0.25]]]);
        assert!(paths(&[[-1.0, 0.5], [0.5, 3.0]]).is_empty());
    }

    #[test]
    fn a_line_breaks_where_it_is_not_finite() {
        let points = [[0.0, 0.0], [0.2, 0.2], [0.4, f64::INFINITY], [0.6, 0.6], [f64::NAN, 0.8], [1.0, 1.0]];
        assert_eq!(unit_view().paths(&points, 100).iter().map(Vec::len).collect::<Vec<_>>(), [2, 1, 1]);
    }

    #[test]
    fn a_long_series_keeps_its_spikes() {
        let mut points: Vec<Point> = (0..100_000).map(|step| [f64::from(step) / 1e5, 0.5]).collect();
        points[31_415][1] = 0.9;
        points[31_416][1] = 0.1;
        let path = unit_view().paths(&points, 50).concat();
        assert!(path.len() <= 4 * 50);
        assert!(path.windows(2).any(|pair| pair == &points[31_415..=31_416]));
    }

    #[test]
    fn arrows_point_as_they_do_on_screen() {
        let arrow = Arrow { origin: [0.5, 0.5], direction: [1.0, -1.0] };
        assert_eq!(
            unit_view().lattice(&[arrow], [4.0, 3.0], |most| [Sites::centred(most); 2])[0].direction,
            [0.8, -0.6]
        );
    }
}
