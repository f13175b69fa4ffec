//! The roots on a face that is not linear, by branch and prune.
//!
//! Newton's method finds them. Boxes are contracted, tested and split until none can hold another, or a budget is spent.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};

use super::face::Face;
use super::interval_newton::{Content, IntervalNewton, Region, length, middle};
use super::{Doubt, Family, curve};
use crate::analysis::numeric::{AT_REST, agree, between, scattered};
use crate::model::eval::Interval;

/// More roots than this on one face count as endless.
const MOST_ROOTS: usize = 40;
const NEWTON_STEPS: usize = 60;
/// Boxes are not split below this relative length.
const FINEST: f64 = 1e-9;
/// Newton's method starts in every so many boxes, and in this many of those that stay unsettled.
const BOXES_BETWEEN_STARTS: usize = 64;
const UNSETTLED_STARTS: usize = 24;
/// A box that a step shrank to this share is examined again before it is split.
const WORTH_REPEATING: f64 = 0.6;
/// The relative radii tried for a box that holds one root alone, and that of the box around a multiple root.
const ISOLATING_RADII: [f64; 5] = [0.3, 0.03, 1e-3, 1e-5, 1e-7];
const MULTIPLE_ROOT_RADIUS: f64 = 3e-5;
/// The relative distance within which two roots are one, and within which they are if the way between is at rest too.
const SAME_ROOT: f64 = 1e-10;
const BLURRED_ROOT: f64 = 1e-3;
/// The elasticities below which a state is lost in rounding, and below which it is faint.
const LOST_SLOPE: f64 = 1e-11;
const FAINT_SLOPE: f64 = 1e-6;
const MOST_CURVES: usize = 8;

pub struct Limits<'a> {
    pub range: Interval,
    /// A typical size of each state.
    pub sizes: &'a [f64],
    /// The work allowed, in the unit of `Equations::cost`.
    pub budget: usize,
    pub cancel: &'a AtomicBool,
}

#[derive(Default)]
pub struct Roots {
    pub points: Vec<Vec<f64>>,
    pub families: Vec<Family>,
    pub doubt: Option<Doubt>,
    pub spent: usize,
}

/// `edge` holds the roots of the face's equations that lie on its edge.
pub fn find_roots(face: &mut Face, edge: &[Vec<f64>], limits: &Limits) -> Roots {
    let mut whole: Region =
        face.signs.iter().map(|sign| if *sign == 0.0 { Interval::new(0.0, 0.0) } else { limits.range }).collect();
    let mut newton = IntervalNewton::new(face);
    if !newton.contract(&mut whole) {
        return Roots::default();
    }
    let mut search = RootSearch { face, edge, limits, newton, cleared: Vec::new(), found: Roots::default() };
    edge.iter().for_each(|root| search.clear_around(root));
    search.scatter(&whole, 0..2);
    let left = search.subdivide(whole.clone());
    if !left.is_empty() {
        left.iter().step_by(left.len().div_ceil(UNSETTLED_STARTS)).for_each(|region| search.try_from(&middle(region)));
        search.scatter(&whole, 2..(limits.budget / search.face.equations.cost() / 20).clamp(8, 100));
        search.found.doubt.get_or_insert(if search.found.families.is_empty() {
            Doubt::Budget
        } else {
            Doubt::CurvedFamily
        });
    }
    let curves = search.found.families.iter_mut().filter(|family| family.dimension == 1);
    curves.for_each(|family| curve::thin(family, limits.sizes));
    search.found
}

struct RootSearch<'a> {
    face: &'a mut Face,
    edge: &'a [Vec<f64>],
    limits: &'a Limits<'a>,
    newton: IntervalNewton,
    /// Boxes that hold one known root and no other.
    cleared: Vec<Region>,
    found: Roots,
}

impl RootSearch<'_> {
    fn must_stop(&self) -> bool {
        matches!(self.found.doubt, Some(Doubt::Endless(_))) || self.limits.cancel.load(Ordering::Relaxed)
    }

    /// Starts at the typical sizes, and then ever farther from them.
    fn scatter(&mut self, whole: &Region, tries: std::ops::Range<usize>) {
        for index in tries {
            let coordinate = |(state, side): (usize, &Interval)| {
                let share = scattered(index, state);
                let near = self.limits.sizes[state] * ((index as f64).min(20.0) * (share - 0.5)).exp();
                if side.contains(near) && index % 4 != 3 { near } else { side.low * (share * length(*side)).exp() }
            };
            self.try_from(&whole.iter().enumerate().map(coordinate).collect::<Vec<_>>());
        }
    }

    /// Gives the boxes that it could not settle.
    fn subdivide(&mut self, whole: Region) -> Vec<Region> {
        let mut waiting = VecDeque::from([whole]);
        let mut unsettled = Vec::new();
        let mut examined = 0usize;
        while self.found.spent < self.limits.budget && self.found.families.is_empty() && !self.must_stop() {
            let Some(mut region) = waiting.pop_front() else { break };
            self.found.spent += self.face.equations.cost();
            if self.is_cleared(&region) || !self.newton.contract(&mut region) {
                continue;
            }
            let extent = |region: &Region| region.iter().map(|side| length(*side)).sum::<f64>();
            let before = extent(&region);
            let content = self.newton.examine(&mut region);
            if matches!(content, Content::Empty) || self.is_cleared(&region) {
                continue;
            }
            examined += 1;
            let single = matches!(content, Content::Single);
            let tiny = extent(&region) < FINEST;
            let holds_root = |search: &Self| search.found.points.iter().any(|root| contains(&region, root));
            if !holds_root(self) && (tiny || (single && before < 0.5) || examined.is_multiple_of(BOXES_BETWEEN_STARTS))
            {
                self.try_from(&middle(&region));
            }
            if (single && holds_root(self)) || self.is_cleared(&region) {
                continue;
            } else if tiny {
                // A rate that changes sign by a jump or a pole has no root there.
                unsettled.extend(self.newton.is_continuous(&region).then_some(region));
            } else if extent(&region) < WORTH_REPEATING * before {
                waiting.push_front(region);
            } else {
                waiting.extend(self.newton.split(region));
            }
        }
        unsettled.extend(waiting);
        unsettled.retain(|region| !self.is_cleared(region));
        unsettled
    }

    fn is_cleared(&self, region: &Region) -> bool {
        let covers = |cleared: &Region| cleared.iter().zip(region).all(|(a, b)| a.low <= b.low && b.high <= a.high);
        self.cleared.iter().any(covers)
    }

    fn clear_around(&mut self, root: &[f64]) {
        let around = |radius: f64| -> Region {
            let side = |(state, value): (usize, &f64)| match *value {
                0.0 => Interval::new(0.0, radius * self.limits.sizes[state] * self.face.signs[state].abs()),
                _ => Interval::new(value * (1.0 - radius), value * (1.0 + radius)),
            };
            root.iter().enumerate().map(side).collect()
        };
        let mut boxes = ISOLATING_RADII.into_iter().map(around);
        let single = boxes.find(|region| matches!(self.newton.examine(&mut region.clone()), Content::Single));
        // Nothing can tell a multiple root from several that are this close.
        self.cleared.push(single.unwrap_or_else(|| around(MULTIPLE_ROOT_RADIUS)));
    }

    fn try_from(&mut self, start: &[f64]) {
        if self.must_stop() {
            return;
        }
        let equations = &mut self.face.equations;
        self.found.spent += 4 * equations.cost();
        let Some(mut root) = equations.solve(start, &vec![0.0; start.len()], None, NEWTON_STEPS) else { return };
        let in_range =
            equations.unknowns.iter().all(|state| root[*state] > 1e-200 && root[*state] <= self.limits.range.high);
        let mut is_same = |known: &Vec<f64>| {
            let joined = |share: &f64| equations.misfit(&between(known, &root, *share)) <= 0.02 * AT_REST;
            agree(known, &root, SAME_ROOT) || (agree(known, &root, BLURRED_ROOT) && [0.3, 0.5].iter().all(joined))
        };
        if !in_range || self.found.points.iter().any(&mut is_same) {
            return;
        }
        let flat = curve::flat_directions(equations, &root);
        if let Some(direction) = flat.first() {
            if self.is_mirage(&root) {
                return;
            }
            match curve::dimension(&mut self.face.equations, &root, &flat) {
                0 => root = curve::sharpen(&mut self.face.equations, root, direction),
                _ if curve::fades_out(&mut self.face.equations, &root, &flat) => return,
                dimension => return self.add_family(dimension, root, direction),
            }
        }
        if self.found.points.iter().any(|known| agree(known, &root, SAME_ROOT)) {
            return;
        }
        self.clear_around(&root);
        self.found.points.push(root);
        if self.found.points.len() > MOST_ROOTS {
            self.found.doubt = Some(Doubt::Endless(self.limits.range.high));
        }
    }

    /// Whether the equations only seem to hold, because a state is too small or too large to matter in them.
    fn is_mirage(&mut self, root: &[f64]) -> bool {
        let equations = &mut self.face.equations;
        let slopes = equations.elasticities(root, &vec![0.0; root.len()]);
        let underflows = equations.values(root).iter().any(|value| value.size < 1e-290);
        // Far out, a saturating or decaying term loses its slope to rounding.
        let is_lost = |(column, state): (usize, &usize)| {
            let slope = slopes.column(column).amax();
            let size = root[*state] / self.limits.sizes[*state];
            let unusual = if slope == 0.0 { size > 1e8 } else { !(1e-3..1e3).contains(&size) };
            (slope < LOST_SLOPE && unusual) || (underflows && size > 20.0)
        };
        let is_beside = |edge: &Vec<f64>| edge.iter().zip(root).all(|(a, b)| *a == 0.0 || agree(&[*a], &[*b], 1e-5));
        let is_faint = slopes.iter().any(|slope| *slope != 0.0 && slope.abs() < FAINT_SLOPE);
        equations.unknowns.iter().enumerate().any(is_lost) || (is_faint && self.edge.iter().any(is_beside))
    }

    fn add_family(&mut self, dimension: usize, root: Vec<f64>, direction: &[f64]) {
        let families = &mut self.found.families;
        if let Some(surface) = families.iter_mut().find(|family| family.dimension >= dimension.max(2)) {
            surface.path.push(root);
        } else if dimension > 1 {
            families.push(Family::new(dimension, Vec::new(), vec![root]));
        } else if families.len() < MOST_CURVES && !families.iter().any(|family| curve::passes(family, &root)) {
            let traced = curve::trace(&mut self.face.equations, &root, direction, self.limits.range.high);
            // A root may lie nearer to an end than its curve was followed before.
            let overlaps = |known: &Family| {
                [1, 2, 3].iter().all(|part| curve::passes(&traced, &known.path[known.path.len() * part / 4]))
            };
            if !families.iter().any(overlaps) {
                families.push(traced);
            }
        }
    }
}

fn contains(region: &[Interval], point: &[f64]) -> bool {
    region
        .iter()
        .zip(point)
        .all(|(side, value)| side.low * (1.0 - 1e-12) <= *value && *value <= side.high * (1.0 + 1e-12))
}
