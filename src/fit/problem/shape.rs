//! A series' magnitudes and how much it moves, from which a search takes its scales.

use super::samples::{mean, stand_in};
use crate::data::Point;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The mean absolute value, or 1 for a series of zeros.
    pub size: f64,
    pub least: f64,
    pub most: f64,
    /// A small positive value, to stand in for those that are not.
    pub floor: f64,
    pub deviation: f64,
    /// How often it turns, by more than noise does.
    pub turns: usize,
    /// The distance that it covers between the turns, as a multiple of its size.
    pub travel: f64,
}

impl Shape {
    /// For a series without values.
    pub const NEUTRAL: Self =
        Self { size: 1.0, least: 1.0, most: 1.0, floor: 1.0, deviation: 0.0, turns: 0, travel: 0.0 };

    /// `levels` are the values of `points`, averaged where they are many.
    pub fn of(points: &[Point], levels: &[f64]) -> Self {
        let Some(mut extreme) = levels.first().copied() else { return Self::NEUTRAL };
        let values = || points.iter().map(|point| stand_in(point).value);
        let size = Some(mean(values().map(f64::abs))).filter(|size| *size > 0.0).unwrap_or(1.0);
        let least = values().fold(f64::INFINITY, f64::min);
        let most = values().fold(f64::NEG_INFINITY, f64::max);
        let floor = values().filter(|value| *value > 0.0).fold(size, f64::min) * if least > 0.0 { 1.0 } else { 0.5 };
        let centre = mean(levels.iter().copied());
        let deviation = mean(levels.iter().map(|level| (level - centre).powi(2))).sqrt();
        let mut shape = Self { size, least, most, floor, deviation, turns: 0, travel: 0.0 };
        let mut direction = 0.0;
        for level in levels {
            let change = level - extreme;
            if change * direction > 0.0 || change.abs() > deviation {
                shape.turns += usize::from(change * direction < 0.0);
                shape.travel += change.abs() / size;
                extreme = *level;
                direction = change.signum();
            }
        }
        shape
    }

    /// Of one quantity over the experiments that have it.
    pub fn pooled(shapes: &[Self]) -> Self {
        let widest = |a: Self, b: Self| Self {
            least: a.least.min(b.least),
            most: a.most.max(b.most),
            floor: a.floor.min(b.floor),
            turns: a.turns.max(b.turns),
            travel: a.travel.max(b.travel),
            ..a
        };
        let Some(widest) = shapes.iter().copied().reduce(widest) else { return Self::NEUTRAL };
        let size = mean(shapes.iter().map(|shape| shape.size));
        Self { size, deviation: mean(shapes.iter().map(|shape| shape.deviation)), ..widest }
    }
}
