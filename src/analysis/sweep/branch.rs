//! Follows one branch of equilibria through its folds, by pseudo-arclength continuation.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Branch;
use super::detection::{BranchSample, Detector};
use super::equations::BranchEquations;
use crate::analysis::numeric::{Continuation, Curve, StepRule, Trial, between};

const LONGEST_STEP: f64 = 0.04;
const STEP_RULE: StepRule = StepRule { first: 0.1 * LONGEST_STEP, longest: LONGEST_STEP, shortest: 1e-11, growth: 1.4 };
/// On a smooth branch: the greatest correction as a share of the step, and the least cosine of the turn.
const GREATEST_CORRECTION: f64 = 0.1;
const LEAST_ALIGNMENT: f64 = 0.997;
/// How near, as a share of the range or of a state's floor, a branch may end to an edge without being called lost.
const EDGE: f64 = 1e-6;
/// Below this length a step may turn a corner, such as `min` makes.
const CORNER: f64 = 1e-6;
/// Points over the parameter's range, at least.
const LEAST_POINTS: f64 = 160.0;
const MOST_POINTS: usize = 20_000;
/// How many times as far as any seed a branch that runs off to infinity is shown.
const SHOWN: f64 = 3.0;

pub struct BranchTracer<'a> {
    pub detector: Detector<'a>,
    pub range: [f64; 2],
    /// Each state's greatest size among the seeds.
    pub tops: Vec<f64>,
    /// How many times as far a branch is followed.
    pub reach: f64,
    pub cancel: &'a AtomicBool,
    /// The values at which a branch was given up.
    pub lost: Vec<f64>,
}

pub struct TracedBranch {
    pub equations: BranchEquations,
    samples: Vec<BranchSample>,
}

impl TracedBranch {
    pub fn passes(&mut self, point: &[f64]) -> bool {
        self.samples.windows(2).any(|pair| self.equations.passes(&pair[0].point, &pair[1].point, point))
    }
}

#[derive(PartialEq)]
enum End {
    Open,
    Closed,
}

impl BranchTracer<'_> {
    /// `None` if the seed is a point at which branches meet.
    pub fn follow(&mut self, mut equations: BranchEquations, seed: &[f64]) -> Option<TracedBranch> {
        let rising = equations.forward();
        let [forward] = <[Vec<f64>; 1]>::try_from(equations.curve().tangents(seed, &rising)).ok()?;
        let backward = forward.iter().map(|part| -part).collect();
        let mut samples = vec![self.detector.sample(&equations, seed.to_vec())];
        if self.extend(&mut equations, &mut samples, backward) == End::Open {
            samples.reverse();
            self.extend(&mut equations, &mut samples, forward);
        }
        (samples.len() > 1).then_some(TracedBranch { equations, samples })
    }

    /// Without the ends that run off to infinity.
    pub fn finish(&self, path: &TracedBranch) -> Option<Branch> {
        let is_shown = |sample: &BranchSample| !self.exceeds(&sample.point, SHOWN);
        let escapes = |end: Option<&BranchSample>| end.is_some_and(|end| self.exceeds(&end.point, 10.0 * SHOWN));
        let all = &path.samples;
        let count = path.samples.len();
        let first = if escapes(all.first()) { all.iter().position(is_shown)? } else { 0 };
        let last = if escapes(all.last()) { all.iter().rposition(is_shown)? } else { count - 1 };
        let mut shown: Vec<&BranchSample> = all[first..=last].iter().collect();
        shown.dedup_by(|next, kept| path.equations.distance(&kept.point, &next.point) < 1e-10);
        Some(Branch { points: shown.into_iter().map(BranchSample::to_branch_point).collect() })
    }

    fn exceeds(&self, point: &[f64], factor: f64) -> bool {
        self.tops.iter().zip(point).any(|(top, value)| value.abs() > factor * top)
    }

    fn extend(&mut self, equations: &mut BranchEquations, samples: &mut Vec<BranchSample>, direction: Vec<f64>) -> End {
        let [low, high] = self.range;
        let parameter = self.tops.len();
        let first = samples.len();
        let seed = samples[first - 1].clone();
        let mut here = seed.clone();
        let mut continuation = Continuation::new(seed.point.clone(), direction, &STEP_RULE);
        let rising = equations.forward();
        while samples.len() < MOST_POINTS && !self.cancel.load(Ordering::Relaxed) {
            let speed = continuation.direction[rising.len() - 1] * equations.scale(&here.point, parameter);
            let value = here.point[parameter];
            if (speed < 0.0 && value <= low) || (speed > 0.0 && value >= high) || self.exceeds(&here.point, self.reach)
            {
                return End::Open;
            }
            let longest = (high - low) / LEAST_POINTS / speed.abs();
            let accept = |curve: &mut Curve, trial| self.accept(curve, &here.point, trial, &rising);
            if continuation.advance(&mut equations.curve(), longest, accept).is_none() {
                break;
            }
            let closes = samples.len() > first + 8 && equations.passes(&here.point, &continuation.point, &seed.point);
            let next = if closes { seed.clone() } else { self.detector.sample(equations, continuation.point.clone()) };
            samples.extend(self.detector.changes(equations, &here, &next));
            if next.is_beyond_end {
                return End::Open;
            }
            samples.push(next.clone());
            if closes {
                return End::Closed;
            }
            continuation.point.clone_from(&next.point);
            here = next;
        }
        // The rates are often undefined at the very end of a range, or of a state.
        let value = here.point[parameter];
        let has_vanished = |at: usize| equations.signs[at] != 0.0 && here.point[at].abs() < EDGE * equations.floors[at];
        let at_edge = (value - low).min(high - value) < EDGE * (high - low) || (0..parameter).any(has_vanished);
        self.lost.extend((!at_edge).then_some(value));
        End::Open
    }

    /// The end of a trial step that kept to the branch, cut back to the range. Along `rising` only the parameter moves.
    fn accept(&mut self, curve: &mut Curve, from: &[f64], trial: Trial, rising: &[f64]) -> Option<Vec<f64>> {
        let parameter = self.tops.len();
        let Trial { predicted, corrected: mut point, length, alignment, is_regular } = trial;
        let correction = curve.distance(&predicted, &point);
        let is_smooth = correction <= GREATEST_CORRECTION * length && alignment > LEAST_ALIGNMENT;
        let turns_corner = length < CORNER && correction < 100.0 * length;
        if !is_regular || !(is_smooth || turns_corner) {
            return None;
        }
        let end = point[parameter].clamp(self.range[0], self.range[1]);
        if end != point[parameter] {
            let mut guess = between(from, &point, (end - from[parameter]) / (point[parameter] - from[parameter]));
            guess[parameter] = end;
            point = curve.correct(&guess, rising).filter(|point| curve.distance(&guess, point) <= length)?;
            point[parameter] = end;
        }
        self.detector.is_at_rest(curve.floors, &point).then_some(point)
    }
}
