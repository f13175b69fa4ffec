//! Profile likelihood: each unknown is walked away from its estimate, both ways, while the others are fitted anew.

use std::sync::atomic::Ordering;

use super::descent::{Descent, Leg};
use super::engine::Engine;
use super::search::{Finish, Found};
use super::uncertainty::Uncertainty;
use super::unknowns::Unknown;
use super::{Profile, Stage};

const MOST_STEPS: usize = 40;
/// The rise that each step aims at, in the root of the loss's excess, on which the threshold is 1.
const STRIDE: f64 = 0.2;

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
    /// Values with their heights: the root of the excess.
    points: Vec<[f64; 2]>,
    height: f64,
    crossing: Option<f64>,
    is_over: bool,
}

pub fn profiles(engine: Engine, found: &Found, sse: f64, uncertainty: &Uncertainty) -> Vec<Profile> {
    let (problem, values) = (engine.problem, &found.values);
    let (samples, allowance) = (&problem.data.fine, uncertainty.threshold(sse) - sse);
    let leg = engine.leg(Stage::Profiling, samples, 1e-8, 60, 1e-4 * allowance / sse);
    let leg = Leg { refuses_aliases: true, ..leg };
    let mut walks = Vec::new();
    for (index, unknown) in problem.unknowns.iter().enumerate() {
        let gradient: Vec<f64> = (0..values.len()).map(|other| f64::from(other == index)).collect();
        let (stderr, variance) = (uncertainty.stderr(&gradient), uncertainty.variance(&gradient));
        // Uneven scatter moves the threshold as it moves the unknown's variance.
        let allowance = allowance * variance.zip(stderr).map_or(1.0, |(variance, stderr)| variance / (stderr * stderr));
        let reach = variance.map_or(f64::INFINITY, |variance| variance.sqrt() * uncertainty.quantile);
        let step = (STRIDE * reach / unknown.width(values[index])).min(0.3);
        walks.extend([-step, step].map(|step| Walk {
            unknown: index,
            allowance,
            values: values.to_vec(),
            earlier: values.to_vec(),
            step,
            points: Vec::new(),
            height: 0.0,
            crossing: None,
            is_over: false,
        }));
    }
    for round in 0..2 * MOST_STEPS {
        if round == MOST_STEPS {
            walks.iter_mut().for_each(|walk| walk.leap(found, problem.data.coarse.scatter));
        }
        let mut active: Vec<&mut Walk> = walks.iter_mut().filter(|walk| !walk.is_over).collect();
        if active.is_empty() {
            continue;
        }
        let descent = |walk: &&mut Walk| {
            let mut descent = Descent::new(&problem.unknowns, walk.next(&problem.unknowns), vec![leg]);
            descent.pinned = Some(walk.unknown);
            descent
        };
        let mut descents: Vec<Descent> = active.iter().map(descent).collect();
        engine.descend(&mut descents);
        if engine.cancel.load(Ordering::Relaxed) {
            return Vec::new();
        }
        for (walk, descent) in active.iter_mut().zip(descents) {
            let excess = descent.loss().map(|loss| (loss + samples.scatter - found.sse) / walk.allowance);
            let unknown = &problem.unknowns[walk.unknown];
            let origin = values[walk.unknown];
            walk.take(descent.values, excess.map(|excess| excess.abs().sqrt().copysign(excess)), unknown, origin);
        }
    }
    let profile = |pair: &[Walk]| {
        let (index, allowance) = (pair[0].unknown, pair[0].allowance);
        let point = |[value, height]: &[f64; 2]| [*value, sse + allowance * height * height.abs()];
        let below = pair[0].points.iter().rev().map(point);
        let points = below.chain([[values[index], sse]]).chain(pair[1].points.iter().map(point)).collect();
        Profile {
            name: problem.label(index),
            points,
            threshold: sse + allowance,
            low: pair[0].crossing,
            high: pair[1].crossing,
        }
    };
    walks.chunks_exact(2).map(profile).collect()
}

impl Walk {
    /// Goes on from the farthest place under the threshold that the search met, if a ridge has hidden it from the walk.
    fn leap(&mut self, found: &Found, scatter: f64) {
        let (unknown, sign) = (self.unknown, self.step.signum());
        let excess = |finish: &Finish| (finish.loss + scatter - found.sse) / self.allowance;
        let is_beyond = |finish: &&Finish| self.crossing.is_some_and(|end| sign * (finish.values[unknown] - end) > 0.0);
        let hidden = found.finishes.iter().filter(is_beyond).filter(|finish| excess(finish) < 1.0);
        let farthest = hidden.max_by(|a, b| (sign * a.values[unknown]).total_cmp(&(sign * b.values[unknown])));
        self.is_over = farthest.is_none();
        if let Some(finish) = farthest {
            let (value, height) = (finish.values[unknown], excess(finish).max(0.0).sqrt());
            self.points.retain(|point| sign * (value - point[0]) > 0.0);
            self.points.push([value, height]);
            (self.values, self.earlier) = (finish.values.clone(), finish.values.clone());
            (self.height, self.crossing, self.step) = (height, None, 0.05 * sign);
        }
    }

    fn next(&self, unknowns: &[Unknown]) -> Vec<f64> {
        let (own, value) = (&unknowns[self.unknown], self.values[self.unknown]);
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
        let (before, value) = (self.values[self.unknown], values[self.unknown]);
        let Some(height) = height.filter(|height| height - self.height < 2.5 * STRIDE) else {
            self.step *= 0.35;
            return;
        };
        if self.crossing.is_none() && height >= 1.0 {
            self.crossing = Some(before + (value - before) * (1.0 - self.height) / (height - self.height));
        }
        if value != before {
            self.points.push([value, height]);
        }
        self.step = (self.step * (STRIDE / (height - self.height).abs()).clamp(0.5, 2.0)).clamp(-1.0, 1.0);
        let is_far = !(1e-4..1e4).contains(&(unknown.width(value) / unknown.width(origin)));
        self.is_over = height > 1.0 + STRIDE || is_far || value == before;
        (self.earlier, self.height) = (std::mem::replace(&mut self.values, values), height);
    }
}
