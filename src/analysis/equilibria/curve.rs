//! Roots at which the Jacobian is singular: points of a curved family, or multiple roots.

use super::Family;
use super::polytope::REACH;
use crate::analysis::numeric::{Elimination, Equations, agree, dot, largest, unit_along};

/// The relative slope below which a direction may be flat.
const FLAT: f64 = 1e-6;
const LONGEST_STEP: f64 = 0.1;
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
    let guess = equations.moved(point, &floors, direction, length);
    equations.solve(&guess, &floors, Some(direction), 8).filter(|root| agree(root, &guess, length.abs().max(1e-9)))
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
    let (mut before, mut last) = (determinant(1e-7), determinant(0.0));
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
    let (mut path, end) = follow(equations, root, direction.to_vec(), bound);
    if end.as_deref() == Some(root) && path.len() > 2 {
        return Family::new(1, Vec::new(), path);
    }
    let (back, other_end) = follow(equations, root, direction.iter().map(|part| -part).collect(), bound);
    path.reverse();
    path.extend(back.into_iter().skip(1));
    let mut ends = vec![end, other_end];
    if ends[0].is_none() {
        ends.reverse();
        path.reverse();
    }
    Family::new(1, ends, path)
}

fn follow(
    equations: &mut Equations,
    root: &[f64],
    mut direction: Vec<f64>,
    bound: f64,
) -> (Vec<Vec<f64>>, Option<Vec<f64>>) {
    let (floors, unknowns) = (vec![0.0; root.len()], equations.unknowns.clone());
    let (mut path, mut point, mut tops) = (vec![root.to_vec()], root.to_vec(), root.to_vec());
    let mut length = 0.02;
    while path.len() < MOST_STEPS && length > 1e-12 {
        let next = step(equations, &point, &direction, length).and_then(|next| {
            let slopes = Elimination::new(equations.elasticities(&next, &floors), 1e-13).at_most(unknowns.len() - 1);
            let basis = slopes.null_space().into_iter().map(|vector| unit_along(vector, &direction));
            let tangent = basis.max_by(|a, b| dot(a, &direction).total_cmp(&dot(b, &direction)))?;
            (dot(&tangent, &direction) > if length > 1e-4 { 0.998 } else { 0.0 }).then_some((next, tangent))
        });
        let Some(next) = next else {
            length /= 2.0;
            continue;
        };
        (point, direction) = next;
        if path.len() > 8 && agree(&point, root, length) && !agree(&path[path.len() / 2], root, 2.0 * length) {
            path.push(root.to_vec());
            return (path, Some(root.to_vec()));
        }
        length = (1.5 * length).min(LONGEST_STEP);
        tops.iter_mut().zip(&point).for_each(|(top, value)| *top = top.max(*value));
        path.push(point.clone());
        let mut moving = unknowns.iter().zip(&direction).filter(|(_, part)| part.abs() > 1e-9);
        if largest(point.iter().copied()) > bound || moving.all(|(state, _)| point[*state] < 1e-11 * tops[*state]) {
            break;
        }
    }
    let heading = || unknowns.iter().zip(&direction);
    let escapes = heading().any(|(state, part)| *part > 0.01 && point[*state] > (1e7 * root[*state]).min(bound));
    if escapes || path.len() >= MOST_STEPS {
        return (path, None);
    }
    let vanished: Vec<_> =
        heading().filter(|(state, part)| **part < -1e-3 && point[**state] < 1e-7 * tops[**state]).collect();
    vanished.into_iter().for_each(|(state, _)| point[*state] = 0.0);
    path.push(point.clone());
    (path, Some(point))
}

/// Whether `root` lies on a curve that has not been thinned.
pub fn passes(family: &Family, root: &[f64]) -> bool {
    family.path.iter().any(|point| agree(point, root, LONGEST_STEP))
}

/// Cuts off the far parts of a curve, and drops points that no plot could tell apart.
pub fn thin(family: &mut Family, sizes: &[f64]) {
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
