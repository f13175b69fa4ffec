//! Lines and markers in three dimensions, projected to a flat figure inside their box.

use serde::{Deserialize, Serialize};

use super::ticks::{Notation, ticks};
use super::{Axis, Figure, Ink, Layer, Marker, Point, Range, Shape, Side, Stroke};
use crate::text::significant;

pub type Point3 = [f64; 3];

/// Where the box is seen from, in degrees. With both 0 the first axis runs to the right and the third upwards.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// The turn about the upright axis.
    pub yaw: f64,
    /// The height above the floor; 90 looks straight down.
    pub pitch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { yaw: 35.0, pitch: 22.0 }
    }
}

impl Camera {
    /// Turned further by these degrees, but never upside down.
    pub fn turned(self, yaw: f64, pitch: f64) -> Self {
        Self { yaw: (self.yaw + yaw).rem_euclid(360.0), pitch: (self.pitch + pitch).clamp(-90.0, 90.0) }
    }

    /// The unit vectors that point to the right, upwards and at the viewer.
    fn basis(self) -> [Point3; 3] {
        let (yaw_sine, yaw_cosine) = self.yaw.to_radians().sin_cos();
        let (pitch_sine, pitch_cosine) = self.pitch.to_radians().sin_cos();
        [
            [yaw_cosine, yaw_sine, 0.0],
            [-yaw_sine * pitch_sine, yaw_cosine * pitch_sine, pitch_cosine],
            [yaw_sine * pitch_cosine, -yaw_cosine * pitch_cosine, pitch_sine],
        ]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layer3 {
    pub label: Option<String>,
    pub ink: Ink,
    pub shape: Shape3,
    pub points: Vec<Point3>,
    /// Whether the box grows to hold this layer. What lies outside the box is left out.
    pub sets_range: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape3 {
    Line(Stroke),
    Markers(Marker),
}

#[cfg(test)]
impl Layer3 {
    pub fn new(ink: Ink, shape: Shape3, points: impl IntoIterator<Item = Point3>) -> Self {
        Self { label: None, ink, shape, points: points.into_iter().collect(), sets_range: true }
    }
}

/// How the box's edges show their scales.
#[derive(Clone, Copy, PartialEq)]
pub enum Rulers {
    /// One short note for each axis, which is all that a terminal has room for.
    Ends,
    Ticks,
}

/// `layers` as `camera` sees them, before the far walls of their box. The view is the same from every angle.
pub fn portrait(
    title: impl Into<String>,
    axes: [Axis; 3],
    layers: &[Layer3],
    camera: Camera,
    rulers: Rulers,
) -> Figure {
    let ranges: [Range; 3] = std::array::from_fn(|dimension| {
        axes[dimension].range_or(|extent| {
            for layer in layers.iter().filter(|layer| layer.sets_range) {
                extent.add(layer.points.iter().map(|point| point[dimension]), true);
            }
        })
    });
    let [right, up, towards] = camera.basis();
    let project = |point: Point3| [right, up].map(|unit| unit[0] * point[0] + unit[1] * point[1] + unit[2] * point[2]);
    let in_box = |point: Point3| {
        std::array::from_fn(|dimension| {
            let place = 2.0 * ranges[dimension].fraction(point[dimension], axes[dimension].scale) - 1.0;
            if place.abs() <= 1.0 + 1e-6 { place } else { f64::NAN }
        })
    };

    // The box spans -1 to 1, so it never reaches beyond √2 across and √3 upwards; the rest is for its labels.
    let hidden = |reach: f64| Axis { hidden: true, ..Axis::default().within(Range::new(-reach, reach)) };
    let mut figure = Figure::new(title, hidden(if rulers == Rulers::Ticks { 2.1 } else { 1.8 }), hidden(1.75));
    let far = towards.map(|part| if part > 0.0 { -1.0 } else { 1.0 });
    for edge in edges().filter(|edge| edge.borders_a_wall(far)) {
        figure.layers.push(Layer::line(Ink::Muted, [-1.0, 1.0].map(|place| project(edge.at(place)))));
    }
    for layer in layers {
        let points = layer.points.iter().map(|point| project(in_box(*point)));
        let flat = match layer.shape {
            Shape3::Line(stroke) => Layer::stroked(layer.ink, stroke, points),
            Shape3::Markers(marker) => Layer::markers(layer.ink, marker, points),
        };
        figure.layers.push(Layer { label: layer.label.clone(), ..flat });
    }
    for (dimension, (axis, range)) in axes.iter().zip(ranges).enumerate() {
        // The upright axis is named above its leftmost edge, the others on their lowest.
        let outward = |point: Point| if dimension == 2 { point[0] } else { point[1] + 1e-6 * point[0] };
        let along = edges().filter(|edge| edge.along == dimension);
        let Some(edge) = along.min_by(|a, b| outward(project(a.middle)).total_cmp(&outward(project(b.middle)))) else {
            continue;
        };
        let at = project(edge.middle);
        let run = [right[dimension], up[dimension]];
        let side = match dimension {
            2 => Side::Above,
            _ if run[1].abs() < 0.15 * run[0].abs() => Side::Below,
            _ if at[0] < 0.0 => Side::Left,
            _ => Side::Right,
        };
        if rulers == Rulers::Ticks {
            figure.layers.extend(ruler(axis, range, [-1.0, 1.0].map(|end| project(edge.at(end))), side));
            continue;
        }
        // The ends read in the order in which they lie on screen.
        let mut ends = end_labels(range);
        if dimension != 2 && run[0] < -1e-9 {
            ends.reverse();
        }
        let text = format!("{} {}..{}", axis.label, ends[0], ends[1]);
        let at = if dimension == 2 { [at[0] - 0.2, at[1] + up[2] + 0.1] } else { [at[0], at[1] - 0.08] };
        let at = at.map(|part| part.clamp(-1.75, 1.75));
        figure.layers.push(Layer::new(Ink::Text, Shape::Note { at, text, side: Some(side) }));
    }
    figure
}

/// Ticks and a name along the edge between `ends`, on its outer `side`. The upright edge is named above.
fn ruler(axis: &Axis, range: Range, ends: [Point; 2], side: Side) -> Vec<Layer> {
    let (beside, outward) = match side {
        Side::Left | Side::Above => (Side::Left, [-1.0, 0.0]),
        Side::Right => (Side::Right, [1.0, 0.0]),
        Side::Below => (Side::Below, [0.0, -1.0]),
    };
    let place = |fraction: f64, by: f64| -> Point {
        [0, 1].map(|part| ends[0][part] + fraction * (ends[1][part] - ends[0][part]) + by * outward[part])
    };
    let note = |at, text: &str, side| Layer::new(Ink::Text, Shape::Note { at, text: text.into(), side: Some(side) });
    let length = (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]);
    if length < 0.3 {
        // Seen end on, an edge has no room for a scale.
        return Vec::new();
    }
    let mut layers = Vec::new();
    // Edges meet at their ends, and their labels would too.
    let is_clear = |fraction: f64| side == Side::Above || (0.04..=0.96).contains(&fraction);
    for tick in ticks(range, axis.scale, Notation::Print, (3.5 * length) as usize, |_| true) {
        if is_clear(tick.fraction) {
            let drop = if side == Side::Above { 0.0 } else { 0.05 };
            let [x, y] = place(tick.fraction, 0.04);
            layers.push(Layer::line(Ink::Muted, [place(tick.fraction, 0.0), [x, y - drop]]));
            layers.push(note([x, y - 2.0 * drop], &tick.label, beside));
        }
    }
    let ([x, y], rise) = if side == Side::Above { (place(1.0, -0.05), 0.2) } else { (place(0.5, 0.22), -0.34) };
    layers.push(note([x, (y + rise).clamp(-1.75, 1.75)], &axis.label, beside));
    layers
}

/// Both ends, with the digits that their difference needs.
fn end_labels(range: Range) -> [String; 2] {
    let narrowness = range.low.abs().max(range.high.abs()) / (range.high - range.low);
    let digits = 2 + narrowness.log10().round().max(0.0) as usize;
    [range.low, range.high].map(|end| significant(end, digits))
}

#[derive(Clone, Copy)]
struct Edge {
    along: usize,
    middle: Point3,
}

impl Edge {
    fn at(self, place: f64) -> Point3 {
        let mut point = self.middle;
        point[self.along] = place;
        point
    }

    fn borders_a_wall(self, walls: Point3) -> bool {
        self.middle.iter().zip(walls).any(|(place, wall)| *place == wall)
    }
}

fn edges() -> impl Iterator<Item = Edge> {
    (0..3).flat_map(|along| {
        [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].map(|(next, last)| {
            let mut middle = [0.0, next, last];
            middle.rotate_right(along);
            Edge { along, middle }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seen_from(yaw: f64, pitch: f64) -> Figure {
        let axes = ["a", "b", "c"].map(|label| Axis::new(label).within(Range::new(0.0, 4.0)));
        let marker = Layer3::new(Ink::Accent, Shape3::Markers(Marker::Start), [[4.0, 1.0, 3.0]]);
        portrait("", axes, &[marker], Camera { yaw, pitch }, Rulers::Ends)
    }

    #[test]
    fn square_views_are_the_plain_projections() {
        for (yaw, pitch, expected) in [(0.0, 0.0, [1.0, 0.5]), (90.0, 0.0, [-0.5, 0.5]), (0.0, 90.0, [1.0, -0.5])] {
            let layer = seen_from(yaw, pitch).layers.swap_remove(9);
            let Shape::Markers { points, .. } = layer.shape else { panic!("nine edges come first") };
            assert!((points[0][0] - expected[0]).hypot(points[0][1] - expected[1]) < 1e-12);
        }
    }

    #[test]
    fn the_box_stays_inside_one_view_while_it_turns() {
        let [x, y] = seen_from(0.0, 0.0).ranges();
        for step in 0..60 {
            let figure = seen_from(f64::from(step) * 23.0, f64::from(step) * 3.0 - 90.0);
            assert_eq!(figure.ranges(), [x, y]);
            for layer in figure.layers {
                if let Shape::Line { points, .. } = layer.shape {
                    assert!(points.iter().all(|point| point[0].abs() < x.high && point[1].abs() < y.high));
                }
            }
        }
    }
}
