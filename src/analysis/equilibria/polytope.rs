//! The exact solution of a linear face: a point, or a flat family with its corners and rays, which are found by
//! enumerating the basic solutions.

use super::Family;
use crate::analysis::numeric::{Elimination, Equations, Matrix, between, largest};

/// The share of their terms to which coefficients must agree for a family.
const TOLERANCE: f64 = 1e-12;
const MOST_BASES: usize = 5000;
const POINTS_AN_EDGE: usize = 32;
/// How far an unbounded family is drawn, in typical sizes of the states.
pub const REACH: f64 = 10.0;

pub enum Solution {
    None,
    /// Its coordinates may have any sign.
    Point(Vec<f64>),
    /// The part where no coordinate is negative.
    Family(Family),
    /// A family with too many corners to tell whether it has such a part.
    Unknown,
}

pub fn solve_linear(equations: &mut Equations, sizes: &[f64]) -> Solution {
    let origin = vec![0.0; sizes.len()];
    let mut matrix = equations.clean_jacobian(sizes);
    let mut right: Vec<f64> = equations.values(&origin).iter().map(|value| -value.cleaned()).collect();
    if !right.iter().all(|value| value.is_finite()) {
        return Solution::None;
    }
    for (mut row, right) in matrix.row_iter_mut().zip(&mut right) {
        let weight = Some((-largest(row.iter().copied()).log2().round()).exp2()).filter(|weight| weight.is_normal());
        row *= weight.unwrap_or(1.0);
        *right *= weight.unwrap_or(1.0);
    }
    let whole = Elimination::new(matrix.clone(), TOLERANCE);
    let spread = |columns: &[usize], values: &[f64]| {
        let mut point = origin.clone();
        columns.iter().zip(values).for_each(|(column, value)| point[equations.unknowns[*column]] = *value);
        point
    };
    let width = matrix.ncols();
    let rank = whole.rank();
    match whole.solve(&right) {
        (_, false) => return Solution::None,
        (values, true) if rank == width => return Solution::Point(spread(&Vec::from_iter(0..width), &values)),
        _ => {}
    }

    let mut corners = Vec::new();
    let mut rays = Vec::new();
    let rows = whole.pivot_rows();
    let mut basis = Some(Vec::from_iter(0..rank));
    for _ in 0..MOST_BASES {
        let Some(columns) = basis.take() else { break };
        let part = Elimination::new(Matrix::from_fn(rank, rank, |row, at| matrix[(rows[row], columns[at])]), TOLERANCE);
        let solve = |right: &dyn Fn(usize) -> f64| {
            spread(&columns, &part.solve(&rows.iter().map(|row| right(*row)).collect::<Vec<_>>()).0)
        };
        if part.rank() == rank {
            keep_new(&mut corners, solve(&|row| right[row]));
            for free in (0..width).filter(|column| !columns.contains(column)) {
                let mut ray = solve(&|row| -matrix[(row, free)]);
                ray[equations.unknowns[free]] = 1.0;
                keep_new(&mut rays, ray);
            }
        }
        basis = next_subset(columns, width);
    }
    let has_inside = equations.unknowns.iter().all(|state| corners.iter().chain(&rays).any(|part| part[*state] > 0.0));
    match (has_inside && !corners.is_empty(), basis) {
        (true, _) => Solution::Family(outline(width - rank, corners, &rays, sizes)),
        (false, None) => Solution::None,
        (false, Some(_)) => Solution::Unknown,
    }
}

/// Corners and rays are known by which of their coordinates are zero.
fn keep_new(known: &mut Vec<Vec<f64>>, candidate: Vec<f64>) {
    let same = |other: &Vec<f64>| other.iter().zip(&candidate).all(|(a, b)| (*a == 0.0) == (*b == 0.0));
    if candidate.iter().all(|value| *value >= 0.0) && !known.iter().any(same) {
        known.push(candidate);
    }
}

fn next_subset(mut subset: Vec<usize>, among: usize) -> Option<Vec<usize>> {
    let size = subset.len();
    let last = (0..size).rev().find(|place| subset[*place] + size - place < among)?;
    let first = subset[last] + 1;
    subset[last..].iter_mut().zip(first..).for_each(|(slot, value)| *slot = value);
    Some(subset)
}

fn outline(dimension: usize, corners: Vec<Vec<f64>>, rays: &[Vec<f64>], sizes: &[f64]) -> Family {
    let far = |corner: &[f64], ray: &[f64]| -> Vec<f64> {
        let steps = (0..ray.len()).filter(|at| ray[*at] > 0.0).map(|at| sizes[at].max(corner[at]) / ray[at]);
        let length = REACH * largest(steps);
        corner.iter().zip(ray).map(|(value, part)| value + length * part).collect()
    };
    let mut stops = corners.clone();
    let last = &corners[corners.len() - 1];
    stops.extend(rays.iter().map(|ray| far(last, ray)));
    if dimension > 1 {
        stops.push(corners[0].clone());
    }
    let mut path = vec![stops[0].clone()];
    let count = if stops.len() > 8 { 2 } else { POINTS_AN_EDGE };
    for edge in stops.windows(2) {
        // A ray is drawn more finely near its corner, where the plot is likely to be.
        let share = |step: usize| (step as f64 / count as f64).powi(if dimension == rays.len() { 2 } else { 1 });
        path.extend((1..=count).map(|step| between(&edge[0], &edge[1], share(step))));
    }
    let probes = probes(dimension, &corners, &stops[corners.len()..][..rays.len()], &path);
    let ends = corners.into_iter().map(Some).chain(rays.iter().map(|_| None)).collect();
    Family { probes, ..Family::new(dimension, ends, path) }
}

/// Points from next to the corners to far beyond the `tips` of the drawn rays, since a threshold may lie anywhere.
fn probes(dimension: usize, corners: &[Vec<f64>], tips: &[Vec<f64>], path: &[Vec<f64>]) -> Vec<Vec<f64>> {
    const DECADES: std::ops::RangeInclusive<i32> = -8..=12;
    const MOST_CORNERS: usize = 8;
    let last = &corners[corners.len() - 1];
    let along = |corner: &[f64], tip: &[f64], length: f64| -> Vec<f64> {
        (0..tip.len()).map(|at| corner[at] + length * (tip[at] - last[at])).collect()
    };
    let mut probes = Vec::new();
    for corner in corners.iter().take(MOST_CORNERS) {
        for tip in tips {
            let quarters = 4 * DECADES.start()..=4 * DECADES.end();
            let stride = if dimension == 1 { 1 } else { 4 };
            probes.extend(
                quarters.step_by(stride).map(|quarter| along(corner, tip, 10f64.powf(f64::from(quarter) / 4.0))),
            );
        }
    }
    match corners {
        [first, last] if dimension == 1 => {
            let inside = 10f64.powi(*DECADES.start());
            probes.push(between(first, last, inside));
            probes.extend_from_slice(&path[1..path.len() - 1]);
            probes.push(between(last, first, inside));
        }
        _ if dimension > 1 => probes.extend_from_slice(path),
        _ => {}
    }
    probes
}
