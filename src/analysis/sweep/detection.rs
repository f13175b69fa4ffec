//! Locates what happens between two points of a branch: a change of stability, or the end of a population.
//!
//! Bisection follows the number of unstable eigenvalues, so a neutral saddle or a line of centers is never taken for
//! a Hopf point, and two changes in one step are told apart.

use super::BranchPoint;
use super::equations::BranchEquations;
use super::naming::{Critical, Event, Namer};
use crate::analysis::Stability;
use crate::analysis::numeric::{Eigenvalue, Equations, Expressions, Total, eigenvalues_keeping, largest};

const HALVINGS: usize = 44;
const MOST_CHANGES_IN_STEP: usize = 8;
/// The share of its floor below which a state is zero.
const ZERO: f64 = 1e-13;
/// The share of its floor below which a state is too near zero for the rates to be checked.
const NEAR_ZERO: f64 = 1e-4;
/// The shares of their sizes at the ends of a step below which a located state and parameter are zero.
const STATE_NOISE: f64 = 1e-6;
const PARAMETER_NOISE: f64 = 1e-10;
/// The share of the last step that is not searched before a branch ends, where rounding decides its stability.
const BLURRED: f64 = 1e-3;

/// A point of a branch, with its eigenvalues.
#[derive(Clone)]
pub struct BranchSample {
    pub point: Vec<f64>,
    values: Vec<Eigenvalue>,
    /// Whether a population is negative there.
    pub is_beyond_end: bool,
}

impl BranchSample {
    fn unstable(&self) -> usize {
        self.values.iter().filter(|value| value.re > 0.0).count()
    }

    pub fn to_branch_point(&self) -> BranchPoint {
        let (state, value) = self.point.split_at(self.point.len() - 1);
        BranchPoint { value: value[0], state: state.to_vec(), stability: Stability::of(&self.values) }
    }

    /// Sets to zero what the step between `ends` began or ended far from, and what is now this close to.
    fn cleaned(mut self, ends: [&Self; 2]) -> Self {
        let parameter = self.point.len() - 1;
        for (at, value) in self.point.iter_mut().enumerate() {
            let noise = if at == parameter { PARAMETER_NOISE } else { STATE_NOISE };
            *value = if value.abs() < noise * largest(ends.map(|end| end.point[at])) { 0.0 } else { *value };
        }
        self
    }

    fn critical(&mut self, ends: [&Self; 2]) -> Critical {
        Critical::extract(&mut self.values, ends.map(|end| &end.values[..]))
    }
}

pub struct Detector<'a> {
    rates: Equations,
    totals: &'a [Total],
    /// The states whose branches end at zero.
    populations: &'a [bool],
    namer: Namer<'a>,
    /// Those with a name, so far.
    pub events: Vec<Event>,
}

impl<'a> Detector<'a> {
    pub fn new(rates: &'a Expressions, totals: &'a [Total], populations: &'a [bool]) -> Self {
        Self {
            rates: Equations::new(&mut rates.clone(), (0..rates.roots.len()).collect()),
            namer: Namer { rates, totals },
            events: Vec::new(),
            totals,
            populations,
        }
    }

    /// Whether the model itself is at rest. A branch's equations may go on where it is not.
    pub fn is_at_rest(&mut self, floors: &[f64], point: &[f64]) -> bool {
        self.rates.hold_at(point)
            || point.iter().zip(floors).any(|(value, floor)| *value != 0.0 && value.abs() < NEAR_ZERO * floor)
    }

    pub fn sample(&mut self, equations: &BranchEquations, mut point: Vec<f64>) -> BranchSample {
        // A branch may creep along zero, as a root's does, with another stability than the one that lies there.
        let values = eigenvalues_keeping(&self.rates.limit_jacobian(&point), self.totals);
        for (value, floor) in point[..equations.signs.len()].iter_mut().zip(&equations.floors) {
            *value = if value.abs() < ZERO * floor { 0.0 } else { *value };
        }
        BranchSample { is_beyond_end: has_negative(&point, self.populations), point, values }
    }

    fn between(&mut self, equations: &mut BranchEquations, ends: [&BranchSample; 2], share: f64) -> BranchSample {
        let point = equations.between(&ends[0].point, &ends[1].point, share);
        self.sample(equations, point)
    }

    /// The samples at which something changes after `from` and up to `to`, in order.
    pub fn changes(
        &mut self,
        equations: &mut BranchEquations,
        from: &BranchSample,
        to: &BranchSample,
    ) -> Vec<BranchSample> {
        if !to.is_beyond_end {
            return self.changes_of_stability(equations, [from, to]);
        }
        let mut bracket = [from.clone(), to.clone()];
        for _ in 0..HALVINGS {
            let middle = self.between(equations, bracket.each_ref(), 0.5);
            let side = usize::from(middle.is_beyond_end);
            bracket[side] = middle;
        }
        let [end, _] = bracket;
        let before_end = self.between(equations, [from, &end], 1.0 - BLURRED);
        let is_clear =
            equations.distance(&from.point, &end.point) > BLURRED * equations.distance(&from.point, &to.point);
        let mut changes = if is_clear { self.changes_of_stability(equations, [from, &before_end]) } else { Vec::new() };
        let mut end = end.cleaned([from, to]);
        end.critical([from, to]);
        // Where the rates are not smooth, the end's own eigenvalues belong to another branch.
        if Stability::of(&end.values) != Stability::of(&before_end.values) {
            end.values = vec![0.0.into()];
        }
        changes.push(end);
        changes
    }

    fn changes_of_stability(&mut self, equations: &mut BranchEquations, ends: [&BranchSample; 2]) -> Vec<BranchSample> {
        let mut waiting = vec![(ends.map(BranchSample::clone), 0)];
        let mut changes = Vec::new();
        while let Some(([before, after], depth)) = waiting.pop() {
            if before.unstable() == after.unstable() || changes.len() > MOST_CHANGES_IN_STEP {
                continue;
            } else if depth < HALVINGS {
                let middle = self.between(equations, [&before, &after], 0.5);
                waiting.extend([([middle.clone(), after], depth + 1), ([before, middle], depth + 1)]);
                continue;
            }
            let mut change = if before.unstable() < after.unstable() { before } else { after }.cleaned(ends);
            let critical = change.critical(ends);
            let direction = equations.chord(&ends[0].point, &ends[1].point);
            let jacobian = self.rates.limit_jacobian(&change.point);
            self.events.extend(self.namer.name(equations, &change.point, &direction, &jacobian, critical));
            changes.push(change);
        }
        changes
    }
}

pub fn has_negative(state: &[f64], among: &[bool]) -> bool {
    state.iter().zip(among).any(|(value, counts)| *counts && *value < 0.0)
}
