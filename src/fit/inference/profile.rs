//! Profile likelihood: each unknown is walked away from its estimate, both ways, while the others are fitted anew.

use std::ops::Range;

use super::uncertainty::Uncertainty;
use crate::fit::descent::{Descent, Engine, Leg};
use crate::fit::problem::Unknown;
use crate::fit::search::{Finish, Found};
use crate::fit::{Profile, Stage};

/// Before a leap, and after it.
const MOST_STEPS: usize = 40;
/// The rise that each step aims at, in the root of the loss's excess, on which the threshold is 1.
const STRIDE: f64 = 0.2;
/// A step that rises by more is taken back, and shortened to this share.
const STEEPEST: f64 = 2.5 * STRIDE;
const SHORTENING: f64 = 0.35;
/// In the unknown's widths: the longest first step, and the first after a leap.
const FIRST_STEP: f64 = 0.3;
const STEP_AFTER_LEAP: f64 = 0.05;
/// A walk ends when the unknown leaves these multiples of its estimate.
const NEAR: Range<f64> = 1e-4..1e4;
const TOLERANCE: f64 = 1e-8;
const ITERATIONS: usize = 60;
/// The least gain of a descent, as a share of the allowance.
const PRECISION: f64 = 1e-4;

/// One direction of one unknown.
struct Walk {
    unknown: usize,
    /// From the least loss to the threshold.
    allowance: f64,
    values: Vec<f64>,
    /// The point before `values`, to carry on the others' trend.
    earlier: Vec<f64>,
    /// Signed, in the unknown's widths.
    step: f64,
    marks: Vec<Mark>,
    /// The values of all unknowns at the steps that lie within the threshold, or on it.
    plausible: Vec<Vec<f64>>,
    height: f64,
    crossing: Option<f64>,
    is_over: bool,
}

struct Mark {
    value: f64,
    /// The root of the excess.
    height: f64,
}

#[derive(Default)]
pub struct Profiled {
    pub profiles: Vec<Profile>,
    /// Values of all the unknowns that fit as well as the best, at the 95% level.
    pub plausible: Vec<Vec<f64>>,
}

/// For the first `count` unknowns. Empty if cancelled.
pub fn profiles(engine: Engine, found: &Found, sse: f64, uncertainty: &Uncertainty, count: usize) -> Profiled {
    let problem = engine.problem;
    let precision = PRECISION * uncertainty.allowance() / sse;
    let plain = engine.leg(Stage::Profiling, engine.fine, TOLERANCE);
    let leg = Leg { iterations: ITERATIONS, precision, refuses_aliases: true, ..plain };
    let mut walks: Vec<Walk> =
        (0..count).flat_map(|unknown| Walk::both(&engine, found, uncertainty, unknown)).collect();
    for round in 0..2 * MOST_STEPS {
        if round == MOST_STEPS {
            walks.iter_mut().for_each(|walk| walk.leap(found, engine.coarse.scatter));
        }
        let mut active: Vec<&mut Walk> = walks.iter_mut().filter(|walk| !walk.is_over).collect();
        let descent = |walk: &&mut Walk| {
            let mut descent = Descent::new(&problem.unknowns, walk.next(&problem.unknowns), vec![leg]);
            descent.pinned = Some(walk.unknown);
            descent
        };
        let mut descents: Vec<Descent> = active.iter().map(descent).collect();
        engine.descend(&mut descents);
        if engine.monitor.is_cancelled() {
            return Profiled::default();
        }
        for (walk, descent) in active.iter_mut().zip(descents) {
            let excess = descent.loss().map(|loss| (loss + engine.fine.scatter - found.loss) / walk.allowance);
            let height = excess.map(|excess| excess.abs().sqrt().copysign(excess));
            walk.take(descent.values, height, &problem.unknowns[walk.unknown], found.values[walk.unknown]);
        }
    }
    let profile = |pair: &[Walk]| {
        let Walk { unknown, allowance, .. } = pair[0];
        let point = |Mark { value, height }: &Mark| [*value, sse + allowance * height * height.abs()];
        let below = pair[0].marks.iter().rev().map(point);
        let points = below.chain([[found.values[unknown], sse]]).chain(pair[1].marks.iter().map(point)).collect();
        let name = problem.label(unknown);
        Profile { name, points, threshold: sse + allowance, low: pair[0].crossing, high: pair[1].crossing }
    };
    let profiles = walks.chunks_exact(2).map(profile).collect();
    Profiled { profiles, plausible: walks.into_iter().flat_map(|walk| walk.plausible).collect() }
}

impl Walk {
    /// Downwards and upwards.
    fn both(engine: &Engine, found: &Found, uncertainty: &Uncertainty, unknown: usize) -> [Self; 2] {
        let problem = engine.problem;
        let block = problem.block_of(unknown);
        let gradient: Vec<f64> =
            problem.places(&problem.blocks[block]).map(|place| f64::from(place == unknown)).collect();
        let variance = uncertainty.variance(block, &gradient);
        // Uneven scatter moves the threshold as it moves the unknown's variance.
        let widening =
            variance.zip(uncertainty.stderr(block, &gradient)).map(|(variance, stderr)| variance / (stderr * stderr));
        let reach = variance.map_or(f64::INFINITY, |variance| variance.sqrt() * uncertainty.quantile);
        let step = (STRIDE * reach / problem.unknowns[unknown].width(found.values[unknown])).min(FIRST_STEP);
        [-step, step].map(|step| Self {
            unknown,
            allowance: uncertainty.allowance() * widening.unwrap_or(1.0),
            values: found.values.clone(),
            earlier: found.values.clone(),
            step,
            marks: Vec::new(),
            plausible: Vec::new(),
            height: 0.0,
            crossing: None,
            is_over: false,
        })
    }

    /// Goes on from the farthest place under the threshold that the search met, if a ridge has hidden it from the walk.
    fn leap(&mut self, found: &Found, scatter: f64) {
        let sign = self.step.signum();
        let distance = |finish: &Finish| sign * finish.values[self.unknown];
        let excess = |finish: &Finish| (finish.loss + scatter - found.loss) / self.allowance;
        let is_beyond = |finish: &&Finish| self.crossing.is_some_and(|end| distance(finish) > sign * end);
        let hidden = found.finishes.iter().filter(is_beyond).filter(|finish| excess(finish) < 1.0);
        let farthest = hidden.max_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.is_over = farthest.is_none();
        if let Some(finish) = farthest {
            let value = finish.values[self.unknown];
            self.height = excess(finish).max(0.0).sqrt();
            self.marks.retain(|mark| sign * (value - mark.value) > 0.0);
            self.marks.push(Mark { value, height: self.height });
            self.values.clone_from(&finish.values);
            self.earlier.clone_from(&finish.values);
            self.crossing = None;
            self.step = STEP_AFTER_LEAP * sign;
        }
    }

    /// The next value of the unknown, with the others carried on by the powers that they have followed so far.
    fn next(&self, unknowns: &[Unknown]) -> Vec<f64> {
        let own = &unknowns[self.unknown];
        let value = self.values[self.unknown];
        let shrinks = self.step * value < 0.0 && !own.is_moment;
        let share = if shrinks { 1.0 - (-self.step.abs()).exp() } else { self.step.abs().exp_m1() };
        let moved = own.confine(value + share.copysign(self.step) * own.width(value));
        let onward = match (moved / value).ln() / (value / self.earlier[self.unknown]).ln() {
            ratio if ratio.is_finite() => ratio.clamp(0.0, 2.0),
            _ => 0.0,
        };
        let follow = |((now, before), unknown): ((&f64, &f64), &Unknown)| match now / before {
            ratio if (0.2..5.0).contains(&ratio) => unknown.confine(now * ratio.powf(onward)),
            _ => *now,
        };
        let mut next: Vec<f64> = self.values.iter().zip(&self.earlier).zip(unknowns).map(follow).collect();
        next[self.unknown] = moved;
        next
    }

    /// Moves on to `values`, or shortens the step where it failed or rose too far.
    fn take(&mut self, values: Vec<f64>, height: Option<f64>, unknown: &Unknown, origin: f64) {
        let before = self.values[self.unknown];
        let value = values[self.unknown];
        let Some(height) = height.filter(|height| height - self.height < STEEPEST) else {
            self.step *= SHORTENING;
            return;
        };
        if height < 1.0 {
            self.plausible.push(values.clone());
        } else if self.crossing.is_none() {
            let between = |from: &f64, to: &f64| from + (to - from) * (1.0 - self.height) / (height - self.height);
            self.crossing = Some(between(&before, &value));
            self.plausible.push(self.values.iter().zip(&values).map(|(from, to)| between(from, to)).collect());
        }
        if value != before {
            self.marks.push(Mark { value, height });
        }
        self.step = (self.step * (STRIDE / (height - self.height).abs()).clamp(0.5, 2.0)).clamp(-1.0, 1.0);
        let is_far = !NEAR.contains(&(unknown.width(value) / unknown.width(origin)));
        self.is_over = height > 1.0 + STRIDE || is_far || value == before;
        self.earlier = std::mem::replace(&mut self.values, values);
        self.height = height;
    }
}
