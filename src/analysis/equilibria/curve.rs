//! Roots at which the Jacobian is singular. One with more roots beside it lies on a curved family, which continuation
//! traces. Any other is a multiple root, which the secant method on the determinant sharpens.

use super::Family;
use super::polytope::REACH;
use crate::analysis::numeric::{
    Continuation, Curve, Elimination, Equations, StepRule, Trial, agree, largest, unit_along,
};

/// The relative slope below which a direction may be flat.
const FLAT: f64 = 1e-6;
const STEP_RULE: StepRule = StepRule { first: 0.02, longest: 0.1, shortest: 1e-12, growth: 1.5 };
/// The least cosine of the turn in one step, unless the step is so short that it may turn a corner.
const LEAST_ALIGNMENT: f64 = 0.998;
const CORNER_STEP: f64 = 1e-4;
/// A correction this small is rounding, however short the step.
const NEGLIGIBLE_CORRECTION: f64 = 1e-9;
/// The share of its greatest value at which a falling state is followed no further, and below which it ends at zero.
const FOLLOWED_DOWN_TO: f64 = 1e-11;
const VANISHED: f64 = 1e-7;
/// The growth from the first root after which a curve that still rises counts as unbounded.
const ESCAPED: f64 = 1e7;
const MOST_STEPS: usize = 4000;

/// The directions in which the equations hardly change, as relative steps.
pub fn flat_directions(equations: &mut Equations, root: &[f64]) -> Vec<Vec<f64>> {
    let slopes = equations.elasticities(root, &vec![0.0; root.len()]);
    let basis = Elimination::new(slopes, 1e-13).above(FLAT).null_space();
    basis.into_iter().map(|vector| unit_along(vector.clone(), &vector)).collect()
}

/// The root that lies a relative `length` on from `point`.
fn step(equations: &mut Equations, point: &[f64], direction: &[f64], length: f64) -> Option<Vec<f64>> {
    let floors = vec![0.0; point.len()];
    let mut curve = Curve { equations, floors: &floors };
    let predicted = curve.predict(point, direction, length);
    curve.correct(&predicted, direction).filter(|root| stays_near(&predicted, root, length))
}

fn stays_near(predicted: &[f64], corrected: &[f64], length: f64) -> bool {
    agree(corrected, predicted, length.abs().max(NEGLIGIBLE_CORRECTION))
}

/// In how many of the `flat` directions more roots follow.
pub fn dimension(equations: &mut Equations, root: &[f64], flat: &[Vec<f64>]) -> usize {
    let goes_on = |direction: &&Vec<f64>| {
        [1.0, -1.0]
            .into_iter()
            .any(|side| [0.013, 0.05].iter().all(|length| step(equations, root, direction, side * length).is_some()))
    };
    flat.iter().filter(goes_on).count()
}

/// Whether the roots in one of the `flat` directions fade out, where a true family would go on, turn or end.
///
/// Beside a multiple root at zero, states are so small that the terms which make it isolated are lost in rounding.
pub fn fades_out(equations: &mut Equations, root: &[f64], flat: &[Vec<f64>]) -> bool {
    /// The misfit below which a failed stride has missed by rounding's worth only.
    const FAINT: f64 = 1e-10;
    const MOST_STRIDES: usize = 120;
    let floors = vec![0.0; root.len()];
    let mut fades = |direction: &[f64], side: f64| {
        let mut point = root.to_vec();
        for _ in 0..MOST_STRIDES {
            equations
                .unknowns
                .iter()
                .zip(direction)
                .for_each(|(state, part)| point[*state] *= (2.0 * side * part).exp());
            let misfit = equations.misfit(&point);
            let mut curve = Curve { equations, floors: &floors };
            match curve.correct(&point, direction) {
                Some(next) => point = next,
                None => return misfit < FAINT,
            }
        }
        false
    };
    flat.iter().any(|direction| fades(direction, direction.iter().sum::<f64>().signum()))
}

/// Moves a multiple root, which Newton's method leaves with half its digits, to where the determinant vanishes.
pub fn sharpen(equations: &mut Equations, root: Vec<f64>, direction: &[f64]) -> Vec<f64> {
    if equations.count() != equations.unknowns.len() {
        return root;
    }
    let floors = vec![0.0; root.len()];
    let mut determinant = |length: f64| {
        let point = step(equations, &root, direction, length)
            .unwrap_or_else(|| equations.moved(&root, &floors, direction, length));
        (length, Elimination::new(equations.clean_jacobian(&point), 1e-15).determinant(), point)
    };
    let mut before = determinant(1e-7);
    let mut last = determinant(0.0);
    for _ in 0..60 {
        let length = last.0 - last.1 * (last.0 - before.0) / (last.1 - before.1);
        if last.1 == 0.0 || length == last.0 || !(-1e-3..1e-3).contains(&length) {
            break;
        }
        before = std::mem::replace(&mut last, determinant(length));
    }
    // A triple root still lacks digits, and is most likely the round number beside it.
    let round: Vec<f64> = last.2.iter().map(|value| format!("{value:.4e}").parse().unwrap_or(*value)).collect();
    let is_singular = Elimination::new(equations.clean_jacobian(&round), 1e-15).determinant() == 0.0;
    let candidates = (is_singular && agree(&round, &last.2, 1e-6)).then_some(round).into_iter().chain([last.2]);
    candidates.into_iter().find(|point| equations.misfit(point) <= 1e-15).unwrap_or(root)
}

/// The whole curve through `root`. Beyond `bound`, it counts as unbounded.
pub fn trace(equations: &mut Equations, root: &[f64], direction: &[f64], bound: f64) -> Family {
    let HalfCurve { mut path, end } = follow(equations, root, direction.to_vec(), bound);
    if end.as_deref() == Some(root) && path.len() > 2 {
        return Family::new(1, Vec::new(), path);
    }
    let back = follow(equations, root, direction.iter().map(|part| -part).collect(), bound);
    path.reverse();
    path.extend(back.path.into_iter().skip(1));
    let mut ends = vec![end, back.end];
    if ends[0].is_none() {
        ends.reverse();
        path.reverse();
    }
    Family::new(1, ends, path)
}

struct HalfCurve {
    path: Vec<Vec<f64>>,
    /// `None` if it is unbounded.
    end: Option<Vec<f64>>,
}

fn follow(equations: &mut Equations, root: &[f64], direction: Vec<f64>, bound: f64) -> HalfCurve {
    let unknowns = equations.unknowns.clone();
    let mut curve = Curve { equations, floors: &vec![0.0; root.len()] };
    let mut continuation = Continuation::new(root.to_vec(), direction, &STEP_RULE);
    let mut path = vec![root.to_vec()];
    let mut tops = root.to_vec();
    let accept = |_: &mut Curve, trial: Trial| {
        let least = if trial.length > CORNER_STEP { LEAST_ALIGNMENT } else { 0.0 };
        (trial.alignment > least && stays_near(&trial.predicted, &trial.corrected, trial.length))
            .then_some(trial.corrected)
    };
    while path.len() < MOST_STEPS {
        let Some(length) = continuation.advance(&mut curve, f64::INFINITY, accept) else { break };
        let Continuation { point, direction, .. } = &continuation;
        if path.len() > 8 && agree(point, root, length) && !agree(&path[path.len() / 2], root, 2.0 * length) {
            path.push(root.to_vec());
            return HalfCurve { path, end: Some(root.to_vec()) };
        }
        tops.iter_mut().zip(point).for_each(|(top, value)| *top = top.max(*value));
        path.push(point.clone());
        let mut moving = unknowns.iter().zip(direction).filter(|(_, part)| part.abs() > 1e-9);
        let has_vanished = moving.all(|(state, _)| point[*state] < FOLLOWED_DOWN_TO * tops[*state]);
        if has_vanished || largest(point.iter().copied()) > bound {
            break;
        }
    }
    let Continuation { mut point, direction, .. } = continuation;
    let heading = || unknowns.iter().zip(&direction);
    let escapes = heading().any(|(state, part)| *part > 0.01 && point[*state] > (ESCAPED * root[*state]).min(bound));
    if escapes || path.len() >= MOST_STEPS {
        return HalfCurve { path, end: None };
    }
    for (state, part) in heading() {
        if *part < -1e-3 && point[*state] < VANISHED * tops[*state] {
            point[*state] = 0.0;
        }
    }
    path.push(point.clone());
    HalfCurve { path, end: Some(point) }
}

/// Whether `root` lies on a curve that has not been thinned.
pub fn passes(family: &Family, root: &[f64]) -> bool {
    family.path.iter().any(|point| agree(point, root, STEP_RULE.longest))
}

/// Cuts off the far parts of a curve, and drops points that no plot could tell apart.
pub fn thin(family: &mut Family, sizes: &[f64]) {
    family.probes = probes(&family.path, sizes);
    for end in [family.ends.last().cloned(), family.ends.first().cloned()] {
        if let (Some(None), Some(far)) = (end, family.path.last().cloned()) {
            let nearest = |state: usize| family.path.iter().map(|point| point[state]).fold(f64::INFINITY, f64::min);
            let limits: Vec<f64> = (0..sizes.len()).map(|state| REACH * sizes[state].max(nearest(state))).collect();
            let is_out = |point: &&Vec<f64>| (0..far.len()).all(|at| far[at] <= limits[at] || point[at] > limits[at]);
            let beyond = family.path.iter().rev().take_while(is_out).count();
            family.path.truncate(if beyond < family.path.len() { family.path.len() - beyond } else { beyond });
        }
        family.path.reverse();
    }
    let tops: Vec<f64> = (0..sizes.len()).map(|state| largest(family.path.iter().map(|point| point[state]))).collect();
    let last = family.path.pop();
    family.path.dedup_by(|next, kept| (0..tops.len()).all(|at| (next[at] - kept[at]).abs() <= 2e-3 * tops[at]));
    family.path.extend(last);
}

/// The points of a traced curve at which eigenvalues can be trusted: neither very far out, nor next to a zero.
fn probes(path: &[Vec<f64>], sizes: &[f64]) -> Vec<Vec<f64>> {
    const FARTHEST: f64 = 1e4;
    const NEAREST: f64 = 1e-8;
    const STRIDE: usize = 3;
    let nearest = path.iter().map(|point| largest(point.iter().copied())).fold(f64::INFINITY, f64::min);
    let bound = FARTHEST * largest(sizes.iter().copied()).max(nearest);
    let near: Vec<_> = path.iter().filter(|point| largest(point.iter().copied()) <= bound).collect();
    let tops: Vec<f64> = (0..sizes.len()).map(|state| largest(near.iter().map(|point| point[state]))).collect();
    let is_clear = |point: &&Vec<f64>| (0..sizes.len()).all(|at| point[at] >= NEAREST * tops[at].min(sizes[at]));
    near.into_iter().filter(is_clear).step_by(STRIDE).cloned().collect()
}
