//! One damped Gauss–Newton step within limits, by an active set.
//!
//! Each unknown moves in `asinh(value / knee)`: by factors where it is large, so that units do not matter, and by
//! differences where it is too small to show in the curve, so that it can reach 0, leave it again, or change sign.

use std::ops::Range;

use crate::fit::evaluation::{Evaluation, Normal};
use crate::fit::problem::Unknown;

/// The longest step of one unknown, in its own coordinate.
const LONGEST_STEP: f64 = 2.0;
/// The knee, as a share of the least change that matters.
const KNEE: f64 = 0.05;
/// The least knee, as a share of the value.
const LEAST_KNEE: f64 = 1e-9;

/// One unknown's coordinate around its present value.
pub struct Axis {
    knee: f64,
    position: f64,
    /// The change of the value for a unit step.
    stretch: f64,
    /// The step that reaches the lower limit.
    room_below: f64,
    room_above: f64,
}

impl Axis {
    /// `visible` is the change of the unknown that moves the curve by the data's whole spread.
    pub fn new(unknown: &Unknown, value: f64, visible: f64, is_pinned: bool) -> Self {
        let least = LEAST_KNEE * value.abs();
        let knee = if unknown.logarithmic { least } else { (KNEE * unknown.size.min(visible)).max(least) };
        let position = (value / knee).asinh();
        let reach = |limit: f64| match limit {
            _ if is_pinned => 0.0,
            _ if limit.is_infinite() => limit,
            _ => (limit / knee).asinh() - position,
        };
        Self {
            knee,
            position,
            stretch: value.hypot(knee),
            room_below: reach(unknown.low),
            room_above: reach(unknown.high),
        }
    }

    pub fn moved(&self, unknown: &Unknown, value: f64, step: f64) -> f64 {
        match step {
            0.0 => value,
            _ if step <= self.room_below => unknown.low,
            _ if step >= self.room_above => unknown.high,
            _ => unknown.confine(self.knee * (self.position + step).sinh()),
        }
    }

    fn allowed(&self, step: f64) -> f64 {
        let below = self.room_below.max(-LONGEST_STEP);
        let above = self.room_above.min(LONGEST_STEP);
        step.clamp(below.min(0.0), above.max(0.0))
    }
}

/// The Gauss–Newton model in the axes' coordinates.
pub struct Quadratic<'a> {
    axes: &'a [Axis],
    gradient: Vec<f64>,
    normal: Normal,
}

pub struct Step {
    pub moves: Vec<f64>,
    /// The fall of the loss that the model promises.
    pub gain: f64,
}

/// An unknown that would go too far, and the share of its move that it may make.
#[derive(Clone, Copy)]
struct Overshoot {
    place: usize,
    share: f64,
}

impl<'a> Quadratic<'a> {
    pub fn new(evaluation: &Evaluation, axes: &'a [Axis]) -> Self {
        let units: Vec<f64> = axes.iter().map(|axis| axis.stretch).collect();
        let gradient = evaluation.gradient.iter().zip(&units).map(|(slope, unit)| slope * unit).collect();
        Self { axes, gradient, normal: evaluation.normal.scaled(&units) }
    }

    /// An unknown that would go too far stops, and the rest adapt.
    pub fn step(&self, damping: f64) -> Option<Step> {
        let has_room =
            |(axis, slope): (&Axis, &f64)| (if *slope < 0.0 { axis.room_above } else { axis.room_below }) != 0.0;
        let mut free: Vec<bool> = self.axes.iter().zip(&self.gradient).map(has_room).collect();
        let mut moves = vec![0.0; free.len()];
        loop {
            moves.iter_mut().zip(&free).filter(|(_, is_free)| **is_free).for_each(|(own, _)| *own = 0.0);
            let mut wanted = self.normal.times(&moves);
            wanted.iter_mut().zip(&self.gradient).for_each(|(bend, slope)| *bend = -slope - *bend);
            self.normal.factor(&free, damping)?.solve(&wanted, &mut moves);
            if !moves.iter().all(|own| own.is_finite()) {
                return None;
            }
            let stopped = self.first_to_stop(&moves);
            if stopped.is_empty() {
                break;
            }
            for Overshoot { place, .. } in stopped {
                free[place] = false;
                moves[place] = self.axes[place].allowed(moves[place]);
            }
        }
        let bends = self.normal.times(&moves);
        let gain: f64 = (0..moves.len()).map(|at| -moves[at] * (2.0 * self.gradient[at] + bends[at])).sum();
        (gain >= 0.0).then_some(Step { moves, gain })
    }

    /// The unknown that meets its end first. Experiments do not wait for each other, so each may stop one of its own.
    fn first_to_stop(&self, moves: &[f64]) -> Vec<Overshoot> {
        let first = |places: Range<usize>| {
            let all =
                places.map(|place| Overshoot { place, share: self.axes[place].allowed(moves[place]) / moves[place] });
            all.filter(|over| over.share < 1.0).min_by(|a, b| a.share.total_cmp(&b.share))
        };
        let shared = first(0..self.normal.shared);
        let owns = self.normal.squares.iter().filter_map(|square| first(square.own.clone()));
        let sooner: Vec<Overshoot> = owns.filter(|own| shared.is_none_or(|shared| own.share < shared.share)).collect();
        if sooner.is_empty() { shared.into_iter().collect() } else { sooner }
    }
}
