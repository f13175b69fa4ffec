//! The view that a figure's data ask for.

use super::{Axis, Figure, Marker, Position, Range, Scale, Shape};

/// Variation below this share of a value is a solver's noise around a constant.
const FLAT: f64 = 1e-7;
/// The share of the span left free beyond the data.
const MARGIN: f64 = 0.04;
/// A range starts at zero when its near end is within this share of its far end.
const NEAR_ZERO: f64 = 0.25;

impl Figure {
    /// The x and y ranges in view: finite, ordered, not empty, and positive on a log axis.
    pub fn ranges(&self) -> [Range; 2] {
        [(0, &self.x), (1, &self.y)].map(|(dimension, axis)| axis.range_or(|extent| self.measure(dimension, extent)))
    }

    fn measure(&self, dimension: usize, extent: &mut Extent) {
        let across = dimension == 0;
        for layer in self.layers.iter().filter(|layer| layer.sets_range) {
            match &layer.shape {
                Shape::Line { points, .. } | Shape::Markers { points, marker: Marker::Data | Marker::Omitted } => {
                    // A series over time runs from edge to edge; an orbit needs room around it.
                    let ascending = across && !points.windows(2).any(|pair| pair[1][0] < pair[0][0]);
                    extent.add(points.iter().map(|point| point[dimension]), !ascending);
                }
                Shape::Markers { points, .. } => extent.add(points.iter().map(|point| point[dimension]), true),
                Shape::Band { x, .. } if across => extent.add(x.iter().copied(), false),
                Shape::Band { low, high, .. } => extent.add(low.iter().chain(high).copied(), true),
                Shape::Bars { edges, .. } if across => extent.add(edges.iter().copied(), false),
                Shape::Bars { heights, .. } => extent.add(heights.iter().copied().chain([0.0]), true),
                Shape::Field { arrows } => extent.add(arrows.iter().map(|arrow| arrow.origin[dimension]), true),
                Shape::Rule { at: Position::X(x), .. } if across => extent.add([*x], true),
                Shape::Rule { at: Position::Y(y), .. } if !across => extent.add([*y], true),
                Shape::Rule { .. } => {}
                Shape::Note { at, .. } => extent.add([at[dimension]], true),
                Shape::Cells(cells) => {
                    let range = if across { cells.x } else { cells.y };
                    extent.add([range.low, range.high], false);
                    extent.reaches_for_zero = false;
                }
            }
        }
    }
}

impl Axis {
    /// The range that was set, or else one around the values that `measure` adds.
    pub(super) fn range_or(&self, measure: impl FnOnce(&mut Extent)) -> Range {
        self.range.and_then(|range| range.usable(self.scale)).unwrap_or_else(|| {
            let mut extent = Extent { scale: self.scale, all: NOTHING, roomy: NOTHING, reaches_for_zero: true };
            measure(&mut extent);
            extent.range()
        })
    }
}

const NOTHING: Range = Range::new(f64::INFINITY, f64::NEG_INFINITY);

/// The least and greatest values met along one axis.
pub(super) struct Extent {
    scale: Scale,
    all: Range,
    /// Of the values that should not touch the frame.
    roomy: Range,
    reaches_for_zero: bool,
}

impl Extent {
    pub(super) fn add(&mut self, values: impl IntoIterator<Item = f64>, needs_room: bool) {
        let mut met = NOTHING;
        for value in values.into_iter().filter(|value| self.scale.shows(*value)) {
            if value < met.low {
                met.low = value;
            }
            if value > met.high {
                met.high = value;
            }
        }
        let joined = |range: Range| Range::new(range.low.min(met.low), range.high.max(met.high));
        self.all = joined(self.all);
        if needs_room {
            self.roomy = joined(self.roomy);
        }
    }

    fn range(&self) -> Range {
        let scale = self.scale;
        let unit = Range::new(scale.backward(0.0), scale.backward(1.0));
        if self.all == NOTHING {
            return unit;
        }
        let [low, high] = [self.all.low, self.all.high].map(|end| Range::reachable(end, scale));
        let range = if high - low <= FLAT * low.abs().max(high.abs()) {
            match scale {
                Scale::Linear => Range::new((2.0 * high).min(0.0), (2.0 * high).max(0.0)),
                Scale::Log => Range::new(high / 10.0, high * 10.0),
            }
        } else {
            self.with_margins(Range::new(low, high))
        };
        range.usable(scale).unwrap_or(unit)
    }

    fn with_margins(&self, data: Range) -> Range {
        let scale = self.scale;
        let mut range = data;
        if self.roomy != NOTHING {
            let margin = MARGIN * data.span(scale);
            let moved = |end, by| Range::reachable(scale.backward(scale.forward(end) + by), scale);
            range.low = data.low.min(moved(self.roomy.low, -margin));
            range.high = data.high.max(moved(self.roomy.high, margin));
        }
        if scale == Scale::Linear && self.reaches_for_zero {
            if (-FLAT * data.high..=NEAR_ZERO * data.high).contains(&data.low) {
                range.low = 0.0;
            } else if (NEAR_ZERO * data.low..0.0).contains(&data.high) {
                range.high = 0.0;
            }
        }
        range
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::{Ink, Layer};

    fn series(scale: Scale, values: &[f64]) -> Figure {
        let points = values.iter().enumerate().map(|(year, value)| [1900.0 + year as f64, *value]);
        Figure::new("", "t", Axis::new("y").scaled(scale)).with(Layer::line(Ink::Series(0), points))
    }

    fn y_range(scale: Scale, values: &[f64]) -> [f64; 2] {
        let range = series(scale, values).ranges()[1];
        [range.low, range.high]
    }

    #[test]
    fn time_runs_from_edge_to_edge_and_values_get_room() {
        let ranges = series(Scale::Linear, &[100.0, f64::NAN, 200.0]).ranges();
        assert_eq!(ranges, [Range::new(1900.0, 1902.0), Range::new(96.0, 204.0)]);
    }

    #[test]
    fn a_range_near_zero_starts_there() {
        assert_eq!(y_range(Scale::Linear, &[5.0, 105.0]), [0.0, 109.0]);
        assert_eq!(y_range(Scale::Linear, &[-1e-15, 100.0]), [0.0, 104.0]);
        assert_eq!(y_range(Scale::Linear, &[-50.0, 50.0]), [-54.0, 54.0]);
    }

    #[test]
    fn a_constant_lies_in_the_middle_whatever_its_round_off() {
        assert_eq!(y_range(Scale::Linear, &[11.0, 11.0 - 1e-13]), [0.0, 22.0]);
        assert_eq!(y_range(Scale::Linear, &[-3.0]), [-6.0, 0.0]);
        assert_eq!(y_range(Scale::Linear, &[0.0, 0.0]), [0.0, 1.0]);
        assert_eq!(y_range(Scale::Log, &[0.0, -4.0, 100.0]), [10.0, 1000.0]);
    }

    #[test]
    fn background_layers_and_impossible_ranges_do_not_set_the_view() {
        let mut figure = series(Scale::Log, &[100.0]).with(Layer::line(Ink::Muted, [[0.0, 1e9]]).setting_range(false));
        figure.y.range = Some(Range::new(0.0, 5.0));
        assert_eq!(figure.ranges()[1], Range::new(10.0, 1000.0));
    }
}
