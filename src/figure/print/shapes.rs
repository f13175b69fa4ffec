//! A figure's layers as SVG. Everything is clipped here, so markers on the frame stay whole and no viewer meets a
//! huge coordinate.

use std::collections::HashSet;

use super::style::{self, SMALL_TYPE};
use super::svg::{Rectangle, Svg, fitted, polyline, text_width};
use crate::figure::legend::Fill;
use crate::figure::view::{Mapping, Sites, View};
use crate::figure::{Arrow, Cells, Figure, Ink, Marker, Point, Position, Range, Shape, Side, Stroke};

/// What lies under the axes.
pub(super) fn draw_areas(svg: &mut Svg, figure: &Figure, view: View, plot: Rectangle) {
    let place = |point: Point| plot.place(point.map(|share| share.clamp(0.0, 1.0)));
    for layer in &figure.layers {
        let (outline, fill) = match &layer.shape {
            Shape::Cells(cells) => {
                classes(svg, cells, view, plot);
                continue;
            }
            Shape::Field { arrows } => {
                field(svg, arrows, layer.ink, view, plot);
                continue;
            }
            Shape::Band { x, low, high } => {
                let slices = view.slices(x, low, high, 2 * plot.width as usize);
                let outlines = slices.split(Option::is_none).filter(|run| !run.is_empty()).map(|run| {
                    let upper = run.iter().flatten().map(|slice| place([slice.x, slice.high]));
                    let lower = run.iter().flatten().rev().map(|slice| place([slice.x, slice.low]));
                    polyline(simplified(&upper.chain(lower).collect::<Vec<_>>())) + "Z"
                });
                (outlines.collect::<String>(), Fill::Band)
            }
            Shape::Bars { edges, heights } => {
                let corner = |x, y| place([view.x.edge_share(x), view.y.edge_share(y)]);
                let ends = edges.windows(2).zip(heights).map(|(x, y)| [corner(x[0], 0.0), corner(x[1], *y)]);
                let bars = ends.filter(|ends| ends.as_flattened().iter().all(|part| part.is_finite()));
                let bars = bars.map(|[foot, top]| Rectangle::between(foot, top));
                (bars.filter(|bar| bar.width * bar.height > 0.0).map(Rectangle::outline).collect(), Fill::Bars)
            }
            _ => continue,
        };
        let paint = style::fill(svg, layer.ink, fill);
        svg.path(&outline, &paint);
    }
}

/// Lines, then markers, then words, which may reach beyond the plot as far as `bounds`.
pub(super) fn draw_marks(svg: &mut Svg, figure: &Figure, view: View, plot: Rectangle, bounds: Rectangle) {
    let mut words = Words { inked: Vec::new(), written: Vec::new(), room: if figure.x.hidden { bounds } else { plot } };
    let mut layers: Vec<_> = figure.layers.iter().collect();
    layers.sort_by_key(|layer| match layer.shape {
        Shape::Rule { caption: Some(_), .. } | Shape::Note { .. } => (2, 0),
        Shape::Markers { marker, .. } => (1, marker.prominence()),
        _ => (0, u8::from(!layer.ink.is_quiet())),
    });
    for layer in layers {
        match &layer.shape {
            Shape::Line { points, stroke } => {
                let mut data = String::new();
                for path in view.paths(points, 3 * plot.width as usize) {
                    let path = simplified(&path.into_iter().map(|point| plot.place(point)).collect::<Vec<_>>());
                    words.avoid_line(&path);
                    let path = if *stroke == Stroke::Solid { path } else { without_laps(path) };
                    // A lone point shows as the round ends of a line of no length.
                    data += &(polyline(path.iter().copied()) + if path.len() == 1 { "h.01" } else { "" });
                }
                svg.path(&data, &style::line(layer.ink, *stroke));
            }
            Shape::Markers { points, marker } => {
                let mut seen = HashSet::new();
                let places = points.iter().filter_map(|point| Some(plot.place(view.visible(*point)?)));
                let places: Vec<Point> = places.filter(|place| seen.insert(place.map(|part| part as i32))).collect();
                let observed = matches!(marker, Marker::Data | Marker::Omitted);
                let scale =
                    if observed { (plot.width / 8.0 / places.len() as f64).sqrt().clamp(0.35, 1.0) } else { 1.0 };
                style::markers(svg, *marker, layer.ink, &places, scale);
                words.inked.extend(places);
            }
            Shape::Rule { at, caption } => {
                let ends = match *at {
                    Position::X(x) => view.x.visible_share(x).map(|x| [[x, 1.0], [x, 0.0]]),
                    Position::Y(y) => view.y.visible_share(y).map(|y| [[1.0, y], [0.0, y]]),
                };
                let Some(ends) = ends.map(|ends| ends.map(|end| plot.place(end))) else { continue };
                svg.path(&polyline(ends), &style::line(layer.ink, Stroke::Dotted));
                let Some(caption) = caption else { continue };
                let [[x0, y0], [x1, y1]] = ends;
                let places = match at {
                    Position::X(_) => [([x0, y0 + 12.0], Side::Right), ([x1, y1 - 12.0], Side::Right)],
                    Position::Y(_) => [([x0, y0], Side::Above), ([x1, y1], Side::Above)],
                };
                words.write(svg, caption, layer.ink, &places);
            }
            Shape::Note { at, text, side } => {
                let Some(at) = view.visible(*at).map(|at| plot.place(at)) else { continue };
                let corners = [-12.0, 12.0].map(|by| [Side::Right, Side::Left].map(|side| ([at[0], at[1] + by], side)));
                let sides = [Side::Right, Side::Above, Side::Left, Side::Below].map(|side| (at, side));
                let places = side.map_or_else(|| [&sides, corners.as_flattened()].concat(), |side| vec![(at, side)]);
                words.write(svg, text, layer.ink, &places);
            }
            _ => {}
        }
    }
}

/// Places words where they hide least.
struct Words {
    /// Points along all that is drawn.
    inked: Vec<Point>,
    written: Vec<Rectangle>,
    room: Rectangle,
}

impl Words {
    fn avoid_line(&mut self, path: &[Point]) {
        for pair in path.windows(2) {
            let steps = (distance(pair[0], pair[1]) / 6.0).ceil().max(1.0);
            self.inked.extend((0..steps as usize).map(|step| between(pair[0], pair[1], step as f64 / steps)));
        }
    }

    fn write(&mut self, svg: &mut Svg, text: &str, ink: Ink, places: &[(Point, Side)]) {
        let room = self.room;
        let (text, size) = fitted(text, SMALL_TYPE, room.width - 8.0);
        let width = text_width(&text, size);
        let height = size + 2.0;
        let boxes = places.iter().map(|&([x, y], side)| {
            let [left, top] = match side {
                Side::Right => [x + 8.0, y - height / 2.0],
                Side::Left => [x - 8.0 - width, y - height / 2.0],
                Side::Above => [x - width / 2.0, y - 6.0 - height],
                Side::Below => [x - width / 2.0, y + 6.0],
            };
            let left = left.min(room.right() - 4.0 - width).max(room.left + 4.0);
            Rectangle { left, top: top.min(room.bottom() - 2.0 - height).max(room.top + 2.0), width, height }
        });
        let hidden = |area: &Rectangle| {
            let words = self.written.iter().filter(|other| other.overlaps(*area)).count();
            let padded =
                Rectangle::between([area.left - 3.0, area.top - 2.0], [area.right() + 3.0, area.bottom() + 2.0]);
            (words, self.inked.iter().filter(|point| padded.contains(**point)).count())
        };
        if let Some(area) = boxes.min_by_key(hidden) {
            let colour = if ink == Ink::Muted { "#555".into() } else { style::colour(ink) };
            svg.annotation(area.place([0.5, 0.5]), &text, size, &colour);
            self.written.push(area);
        }
    }
}

fn classes(svg: &mut Svg, cells: &Cells, view: View, plot: Rectangle) {
    let edge = |axis: Mapping, edges: Range, index: usize, count: usize| {
        axis.edge_share(edges.at(index as f64 / count as f64, axis.scale)).clamp(0.0, 1.0)
    };
    let corner = |column, row| {
        plot.place([edge(view.x, cells.x, column, cells.columns), edge(view.y, cells.y, row, cells.rows)])
    };
    // One path for each class, so that no seams show between its cells.
    let mut outlines = vec![String::new(); cells.classes.len()];
    for (row, indices) in cells.indices.chunks(cells.columns.max(1)).take(cells.rows).enumerate() {
        let mut column = 0;
        for run in indices.chunk_by(|a, b| a == b) {
            let ends = [corner(column, row), corner(column + run.len(), row + 1)];
            if let Some(outline) = run[0].and_then(|index| outlines.get_mut(index))
                && ends.as_flattened().iter().all(|part| part.is_finite())
            {
                *outline += &Rectangle::between(ends[0], ends[1]).outline();
            }
            column += run.len();
        }
    }
    for (index, (class, outline)) in cells.classes.iter().zip(outlines).enumerate() {
        let paint = style::fill(svg, class.ink, Fill::Class(index, class.pattern));
        svg.path(&outline, &paint);
    }
}

fn field(svg: &mut Svg, arrows: &[Arrow], ink: Ink, view: View, plot: Rectangle) {
    let size = [plot.width, plot.height];
    let sites = |most: usize| size.map(|side| Sites::centred(most.min((side / 27.0) as usize)));
    let mut data = String::new();
    for Arrow { origin, direction: [right, up] } in view.lattice(arrows, size, sites) {
        let [x, y] = plot.place(origin);
        let point = |along: f64, aside: f64| [x + along * right + aside * up, y - along * up + aside * right];
        data += &polyline([point(-6.5, 0.0), point(6.5, 0.0)]);
        data += &polyline([point(3.0, 2.1), point(6.5, 0.0), point(3.0, -2.1)]);
    }
    svg.path(&data, &format!("stroke=\"{}\" stroke-width=\"0.8\" stroke-opacity=\"0.7\"", style::colour(ink)));
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    let share = along / distance(from, to).powi(2).max(f64::MIN_POSITIVE);
    distance(point, between(from, to, share.clamp(0.0, 1.0)))
}

/// Without the points that move the line by less than the eye can see (Douglas and Peucker's method).
fn simplified(path: &[Point]) -> Vec<Point> {
    const TOLERANCE: f64 = 0.05;
    // Short stretches bound the method's quadratic worst case.
    const STRETCH: usize = 256;
    let Some(last) = path.len().checked_sub(1) else { return Vec::new() };
    let mut kept = vec![path[0]];
    let mut pending: Vec<_> = (0..last).step_by(STRETCH).rev().map(|from| (from, last.min(from + STRETCH))).collect();
    while let Some((from, to)) = pending.pop() {
        let offsets = (from + 1..to).map(|index| (index, distance_to_segment(path[index], path[from], path[to])));
        match offsets.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, offset)) if offset > TOLERANCE => pending.extend([(index, to), (from, index)]),
            _ => kept.push(path[to]),
        }
    }
    kept
}

/// Only the first lap of a path that does nothing but retrace it, since further laps would fill in its dashes.
fn without_laps(mut path: Vec<Point>) -> Vec<Point> {
    const NEAR: f64 = 0.6;
    const LONGEST_LAP: usize = 500;
    let Some(&start) = path.first() else { return path };
    let away = path.iter().position(|point| distance(*point, start) > 8.0 * NEAR).unwrap_or(path.len());
    let closes = |index: &usize| distance_to_segment(start, path[index - 1], path[*index]) < NEAR;
    if let Some(end) = (away + 1..path.len().min(LONGEST_LAP)).find(closes) {
        let on_lap =
            |point: &Point| path[..=end].windows(2).any(|pair| distance_to_segment(*point, pair[0], pair[1]) < NEAR);
        if path[end..].iter().all(on_lap) {
            path.truncate(end);
            path.push(start);
        }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_corners() {
        let path: Vec<Point> = (0..=200).map(|step| [f64::from(step), f64::from(step - 70).abs()]).collect();
        assert_eq!(simplified(&path), [[0.0, 70.0], [70.0, 0.0], [200.0, 130.0]]);
    }

    #[test]
    fn a_closed_orbit_is_dashed_once_and_a_spiral_in_full() {
        let orbit = |decay: f64| -> Vec<Point> {
            let point = |angle: f64| [angle.cos(), angle.sin()].map(|part| 100.0 * part * (-decay * angle).exp());
            (0..300).map(|step| point(f64::from(step) * 0.1)).collect()
        };
        assert_eq!(without_laps(orbit(0.0)).len(), 64);
        assert_eq!(without_laps(orbit(0.0005)).len(), 300);
    }
}
