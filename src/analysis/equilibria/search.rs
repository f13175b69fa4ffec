//! A model with values to its isolated equilibria and families, not yet classified.
//!
//! Faces are searched from the fewest species up, so that each knows the roots on its edge, and the results are merged.

use std::sync::atomic::AtomicBool;

use super::face::{Face, possible_faces, some_faces};
use super::polytope::{Solution, solve_linear};
use super::roots::{Limits, find_roots};
use super::{Doubt, Family, Search, populations};
use crate::analysis::numeric::{
    Elimination, Equations, Expressions, Total, agree, largest, magnitude_bound, scattered, typical_sizes,
};
use crate::analysis::{AnalysisError, Behavior, fate};
use crate::model::Setup;
use crate::model::eval::Interval;

const MOST_STATES: usize = 100;
/// The work for all faces, in the unit of `Equations::cost`, in a full search and in a quick one.
const FULL_BUDGET: usize = 12_000_000;
const QUICK_BUDGET: usize = 100_000;
/// The work for one face at most: with no negative state, with one that runs can reach, and with one that they cannot.
const FACE_BUDGET: usize = 2_000_000;
const SIGNED_FACE_BUDGET: usize = 100_000;
const UNREACHABLE_FACE_BUDGET: usize = 15_000;
const MOST_FACES: usize = 4096;
const MOST_QUICK_FACES: usize = 256;
/// Newton's starts of any sign: for all faces together, for the whole model, and the work that one set may take.
const NEGATIVE_STARTS_ON_FACES: usize = 512;
const NEGATIVE_STARTS: usize = 24;
const NEGATIVE_BUDGET: usize = 200_000;
/// In typical sizes, how far endless equilibria are listed at first.
const NEAR_START: f64 = 20.0;
/// The relative distances within which two roots are one, and within which two ends of curves or rough roots are.
const SAME_ROOT: f64 = 1e-10;
const SAME_PLACE: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Full,
    /// For one of many searches that back each other up.
    Quick,
}

pub struct RestPoints {
    pub points: Vec<Vec<f64>>,
    pub families: Vec<Family>,
    pub search: Search,
}

/// Only states at which `totals` have their values count.
pub fn locate(
    setup: &Setup,
    totals: &[Total],
    effort: Effort,
    cancel: &AtomicBool,
) -> Result<RestPoints, AnalysisError> {
    let count = setup.start().len();
    if setup.system().depends_on_time() {
        return Err(AnalysisError::DependsOnTime);
    } else if count > MOST_STATES {
        return Err(AnalysisError::TooManyStates { count, limit: MOST_STATES });
    }
    let bound = magnitude_bound(setup.system(), setup.parameters().iter().chain(setup.start()).copied());
    let found = FaceSearch::new(setup, totals, effort, Interval::new(bound.recip(), bound), cancel).finish()?;
    if let Search::BestEffort(Doubt::Endless(_)) = found.search {
        // Periodic rates have no last equilibrium, so those near the start are listed.
        let mut near = NEAR_START * largest(typical_sizes(setup.start()));
        loop {
            let found = FaceSearch::new(setup, totals, effort, Interval::new(bound.recip(), near), cancel).finish()?;
            if !matches!(found.search, Search::BestEffort(Doubt::Endless(_))) || near < 1e3 / bound {
                return Ok(RestPoints { search: Search::BestEffort(Doubt::Endless(near)), ..found });
            }
            near /= 4.0;
        }
    }
    Ok(found)
}

struct FaceSearch<'a> {
    setup: &'a Setup,
    cancel: &'a AtomicBool,
    effort: Effort,
    formulas: Expressions,
    rates: Equations,
    range: Interval,
    sizes: Vec<f64>,
    /// Whether runs that start with no negative state never get one.
    keeps_signs: bool,
    budget: usize,
    found: RestPoints,
}

impl<'a> FaceSearch<'a> {
    fn new(setup: &'a Setup, totals: &[Total], effort: Effort, range: Interval, cancel: &'a AtomicBool) -> Self {
        let mut formulas = Expressions::rates(setup, None);
        for total in totals {
            let excess = total.formula(&mut formulas, &vec![1.0; setup.start().len()]);
            formulas.roots.push(excess);
        }
        Self {
            rates: Equations::new(&mut formulas.clone(), (0..formulas.width).collect()),
            keeps_signs: !populations(setup, vec![true; formulas.width]).contains(&false),
            sizes: typical_sizes(setup.start()),
            budget: if effort == Effort::Full { FULL_BUDGET } else { QUICK_BUDGET },
            found: RestPoints { points: Vec::new(), families: Vec::new(), search: Search::Exact },
            formulas,
            setup,
            cancel,
            effort,
            range,
        }
    }

    fn finish(mut self) -> Result<RestPoints, AnalysisError> {
        let count = self.sizes.len();
        // Negative states get the whole method where they are few, or part of the model's meaning.
        let mirrors = count <= if self.keeps_signs { 2 } else { 4 };
        let choices: &[f64] = if mirrors { &[0.0, -1.0, 1.0] } else { &[0.0, 1.0] };
        let most_faces = if self.effort == Effort::Full { MOST_FACES } else { MOST_QUICK_FACES };
        let faces = possible_faces(&self.formulas, choices, most_faces, self.cancel).unwrap_or_else(|| {
            self.found.search = Search::BestEffort(Doubt::ManySpecies);
            let state = match fate(self.setup, self.cancel).behavior {
                Behavior::Steady { state } => state,
                _ => self.setup.start().to_vec(),
            };
            some_faces(state.iter().map(|value| f64::from(u8::from(*value != 0.0))).collect())
        });
        let mut all_linear = true;
        let mut faces_left = faces.iter().filter(|signs| !signs.contains(&-1.0)).count();
        for signs in &faces {
            AnalysisError::unless_cancelled(self.cancel)?;
            let mut face = Face::new(&self.formulas, signs);
            self.search(&mut face, faces_left);
            faces_left -= usize::from(!signs.contains(&-1.0));
            all_linear &= face.is_linear;
            if !mirrors && !face.is_linear && faces.len() <= MOST_QUICK_FACES {
                self.seek_negative(&mut face.equations, signs, NEGATIVE_STARTS_ON_FACES / faces.len());
            }
        }
        if !mirrors && (!all_linear || !self.keeps_signs || faces.len() < 1 << count.min(20)) {
            self.seek_negative(&mut self.rates.clone(), &vec![1.0; count], NEGATIVE_STARTS);
        }
        AnalysisError::unless_cancelled(self.cancel)?;
        self.tidy();
        Ok(self.found)
    }

    fn search(&mut self, face: &mut Face, faces_left: usize) {
        let counts = !face.signs.contains(&-1.0);
        let mut points = Vec::new();
        let mut families = Vec::new();
        let mut doubt = None;
        if face.is_linear {
            match solve_linear(&mut face.equations, &self.sizes) {
                Solution::None => {}
                Solution::Point(point) => points.push(point),
                Solution::Family(family) => families.push(family),
                Solution::Unknown => doubt = Some(Doubt::ManySpecies),
            }
        } else {
            let mut edge = self.found.points.clone();
            edge.retain(|state| face.is_solved_by(state));
            edge.iter_mut().for_each(|state| *state = face.mirror(state));
            let share = (4 * self.budget / (faces_left + 3)).min(FACE_BUDGET);
            let budget = if counts {
                share
            } else {
                share.min(if self.keeps_signs { UNREACHABLE_FACE_BUDGET } else { SIGNED_FACE_BUDGET })
            };
            let limits = Limits { range: self.range, sizes: &self.sizes, budget, cancel: self.cancel };
            let roots = find_roots(face, &edge, &limits);
            self.budget = self.budget.saturating_sub(if counts { roots.spent } else { 0 });
            points = roots.points;
            families = roots.families;
            doubt = roots.doubt;
            if counts && self.found.search == Search::Exact {
                self.found.search = Search::Complete { low: self.range.low, high: self.range.high };
            }
        }
        match doubt {
            Some(doubt @ Doubt::Endless(_)) => self.found.search = Search::BestEffort(doubt),
            Some(doubt) if counts && self.found.search.is_complete() => self.found.search = Search::BestEffort(doubt),
            _ => {}
        }
        points.iter().for_each(|point| self.add_point(face.mirror(point)));
        families.into_iter().for_each(|family| self.add_family(face, family));
    }

    fn add_point(&mut self, state: Vec<f64>) {
        let is_new = !self.found.points.iter().any(|known| agree(known, &state, SAME_ROOT));
        if is_new && state.iter().all(|value| value.is_finite()) && self.rates.hold_at(&state) {
            self.found.points.push(state);
        }
    }

    /// What smaller faces gave may now turn out to be the family's edge.
    fn add_family(&mut self, face: &mut Face, mut family: Family) {
        let points = family.path.iter_mut().chain(&mut family.probes).chain(family.ends.iter_mut().flatten());
        points.for_each(|point| *point = face.mirror(point));
        let unwanted = !family.is_nonnegative() && (self.keeps_signs || family.dimension > 1);
        if unwanted || !family.path.iter().any(|state| !state.is_empty() && self.rates.hold_at(state)) {
            return;
        }
        let is_curve = family.dimension == 1 && !face.is_linear;
        for end in family.ends.iter_mut().flatten().filter(|_| is_curve) {
            if let Some(exact) = self.found.points.iter().find(|point| agree(point, end, SAME_PLACE)) {
                end.clone_from(exact);
            }
        }
        let mut holds = |state: &Vec<f64>| if is_curve { family.has_end(state) } else { face.is_solved_by(state) };
        self.found.points.retain(|state| !holds(state));
        self.found.families.retain(|other| other.dimension >= family.dimension || !other.path.iter().all(&mut holds));
        self.found.families.push(family);
    }

    /// Newton's method with signs left free, from starts of all signs.
    fn seek_negative(&mut self, equations: &mut Equations, signs: &[f64], tries: usize) {
        let floors: Vec<f64> = self.sizes.iter().map(|size| 0.01 * size).collect();
        let most = if self.effort == Effort::Full { 6 * equations.unknowns.len() } else { 3 };
        for index in 0..tries.min(most).min(NEGATIVE_BUDGET / equations.cost()) {
            let coordinate = |state: usize| {
                let side = if scattered(index, state) < 0.4 { -1.0 } else { 1.0 };
                side * signs[state] * self.sizes[state] * (6.0 * scattered(index + 50, state + 3) - 2.5).exp()
            };
            let start: Vec<f64> = (0..signs.len()).map(coordinate).collect();
            let Some(mut root) = equations.solve(&start, &floors, None, 30) else { continue };
            root.iter_mut()
                .zip(&floors)
                .filter(|(value, floor)| value.abs() < 1e-10 * **floor)
                .for_each(|(value, _)| *value = 0.0);
            let regular = Elimination::new(equations.elasticities(&root, &floors), 1e-13).above(1e-7).rank()
                == equations.unknowns.len();
            let is_new = !self.found.points.iter().any(|known| agree(known, &root, SAME_PLACE));
            if regular
                && is_new
                && root.iter().any(|value| *value < 0.0)
                && largest(root.iter().copied()) <= self.range.high
            {
                self.add_point(root);
            }
        }
    }

    fn tidy(&mut self) {
        let RestPoints { points, families, .. } = &mut self.found;
        let is_negative = |state: &[f64]| state.iter().any(|value| *value < 0.0);
        if !families.is_empty() {
            // A family goes on beyond its ends, where it is not listed.
            let mut is_regular =
                |state: &[f64]| Elimination::new(self.rates.limit_jacobian(state), 1e-10).rank() == state.len();
            points.retain(|state| {
                !families.iter().any(|family| family.has_end(state)) && (!is_negative(state) || is_regular(state))
            });
        }
        let mut pieces = std::mem::take(families);
        pieces.sort_by_key(|family| family.is_nonnegative());
        while let Some(mut family) = pieces.pop() {
            while let Some(taken) = pieces.iter().position(|other| !other.is_nonnegative() && family.join(other)) {
                pieces.remove(taken);
            }
            families.insert(0, family);
        }
        let key = |state: &[f64]| {
            let absent: Vec<bool> = state.iter().map(|value| *value == 0.0).collect();
            (is_negative(state), absent.iter().filter(|absent| !**absent).count(), absent)
        };
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        points.sort_by_cached_key(|state| key(state));
    }
}
