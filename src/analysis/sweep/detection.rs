//! Locates and names what happens between two points of a branch.
//!
//! Bisection follows the number of unstable eigenvalues, so a neutral saddle or a line of centers is never taken for
//! a Hopf point, and two changes in one step are told apart.

use super::equations::{BranchEquations, hold_totals};
use super::{Bifurcation, BifurcationKind, BranchPoint};
use crate::analysis::Stability;
use crate::analysis::numeric::{Eigenvalue, Elimination, Equations, Expressions, Matrix, Total, eigenvalues, largest};

/// A point of a branch, with its eigenvalues.
#[derive(Clone)]
pub struct BranchSample {
    pub point: Vec<f64>,
    values: Vec<Eigenvalue>,
    pub is_negative: bool,
}

impl BranchSample {
    fn unstable(&self) -> usize {
        self.values.iter().filter(|value| value.re > 0.0).count()
    }

    pub fn to_branch_point(&self) -> BranchPoint {
        let (state, value) = self.point.split_at(self.point.len() - 1);
        BranchPoint { value: value[0], state: state.to_vec(), stability: Stability::of(&self.values) }
    }
}

pub struct Detector {
    rates: Equations,
    /// The rates, with the conserved totals in place of those that they make redundant.
    reduced: Equations,
    totals: usize,
    /// Whether branches go on through zero.
    pub follows_negative: bool,
}

impl Detector {
    pub fn new(rates: &Expressions, totals: &[Total], follows_negative: bool) -> Self {
        let count = rates.roots.len();
        let mut reduced = rates.clone();
        hold_totals(&mut reduced, totals, &vec![1.0; count], &vec![true; count]);
        let [rates, reduced] =
            [rates.clone(), reduced].map(|mut formulas| Equations::new(&mut formulas, (0..count).collect()));
        Self { rates, reduced, totals: totals.len(), follows_negative }
    }

    /// Whether the model itself is at rest. A branch's equations may go on where it is not.
    pub fn is_at_rest(&mut self, floors: &[f64], point: &[f64]) -> bool {
        self.rates.hold_at(point)
            || point.iter().zip(floors).any(|(value, floor)| *value != 0.0 && value.abs() < 1e-4 * floor)
    }

    pub fn sample(&mut self, equations: &BranchEquations, mut point: Vec<f64>) -> BranchSample {
        let count = equations.signs.len();
        point[..count]
            .iter_mut()
            .zip(&equations.floors)
            .filter(|(value, floor)| value.abs() < 1e-13 * **floor)
            .for_each(|(value, _)| *value = 0.0);
        let mut values = eigenvalues(&self.rates.limit_jacobian(&point));
        values.sort_by(|a, b| a.l1_norm().abs().total_cmp(&b.l1_norm().abs()));
        values.drain(..self.totals);
        BranchSample { is_negative: point[..count].iter().any(|value| *value < 0.0), point, values }
    }

    /// The samples at which something changes between two others, in order. `found` gets those that have a name.
    pub fn changes(
        &mut self,
        equations: &mut BranchEquations,
        from: &BranchSample,
        to: &BranchSample,
        found: &mut Vec<Bifurcation>,
    ) -> Vec<BranchSample> {
        let mut waiting = vec![(from.clone(), to.clone(), 0)];
        let mut changes = Vec::new();
        let direction = equations.chord(&from.point, &to.point);
        while let Some((before, after, depth)) = waiting.pop() {
            let leaves = after.is_negative && !before.is_negative && !self.follows_negative;
            if (before.unstable() == after.unstable() && !leaves) || changes.len() > 8 {
                continue;
            } else if depth < 44 {
                let middle = equations.between(&before.point, &after.point, 0.5);
                let middle = self.sample(equations, middle);
                waiting.extend([(middle.clone(), after, depth + 1), (before, middle, depth + 1)]);
                continue;
            }
            let mut change =
                if before.unstable() < after.unstable() || leaves { before.clone() } else { after.clone() };
            // What the step began or ended far from, and is now this close to, is zero.
            for (at, value) in change.point.iter_mut().enumerate() {
                let noise = if at < equations.signs.len() { 1e-6 } else { 1e-10 };
                *value = if value.abs() < noise * largest([from.point[at], to.point[at]]) { 0.0 } else { *value };
            }
            change.is_negative = change.point[..equations.signs.len()].iter().any(|value| *value < 0.0);
            if leaves {
                changes.push(BranchSample { is_negative: true, ..change });
                break;
            }
            let kind = self.name(equations, &change, [from, to], &direction);
            if let Some(kind) = kind {
                let BranchPoint { value, state, .. } = change.to_branch_point();
                found.push(Bifurcation { kind, value, state });
                change.values.iter_mut().filter(|value| value.re != 0.0).take(1).for_each(|value| *value = 0.0.into());
            }
            changes.push(change);
        }
        changes
    }

    /// `None` where stability changes by a jump, at a corner or a pole of the rates.
    fn name(
        &mut self,
        equations: &mut BranchEquations,
        at: &BranchSample,
        ends: [&BranchSample; 2],
        direction: &[f64],
    ) -> Option<BifurcationKind> {
        let nearest =
            |sample: &BranchSample| sample.values.iter().copied().min_by(|a, b| a.re.abs().total_cmp(&b.re.abs()));
        let critical = nearest(at)?;
        let before = largest(ends.iter().filter_map(|end| nearest(end)).map(|value| value.re));
        if critical.re.abs() > 1e-3 * before || critical.re.is_nan() {
            return None;
        }
        let odd = (ends[0].unstable() + ends[1].unstable()) % 2 == 1;
        let has_zero = at.values.iter().any(|value| value.im == 0.0 && value.re.abs() <= 1e-3 * before);
        if critical.im != 0.0 && !(odd && has_zero) {
            return Some(BifurcationKind::Hopf);
        }
        let last = at.point.len() - 1;
        let unit = largest(direction.iter().copied());
        let [behind, ahead] = [-1e-4, 1e-4].map(|length| {
            let guess = equations.curve().predict(&at.point, direction, length / unit);
            equations.curve().correct(&guess, direction).map_or(f64::NAN, |point| point[last] - at.point[last])
        });
        Some(if behind * ahead > 0.0 {
            BifurcationKind::Fold
        } else if self.is_symmetric(equations, &at.point) {
            BifurcationKind::Pitchfork
        } else {
            BifurcationKind::Transcritical
        })
    }

    /// Whether the rate along the critical direction has no quadratic term.
    fn is_symmetric(&mut self, equations: &BranchEquations, point: &[f64]) -> bool {
        let count = equations.signs.len();
        let jacobian = self.reduced.limit_jacobian(point);
        let scaled = Matrix::from_fn(count, count, |row, column| {
            jacobian[(row, column)] * equations.scale(point, column) / equations.scale(point, row)
        });
        let null = |matrix: Matrix| Elimination::new(matrix, 1e-9).at_most(count - 1).null_space().swap_remove(0);
        let left = null(scaled.transpose());
        let right = null(scaled);
        let mut parts = |length: f64| {
            let [ahead, behind] = [length, -length]
                .map(|length| self.reduced.values(&self.reduced.moved(point, &equations.floors, &right, length)));
            let mut even = 0.0;
            let mut odd = 0.0;
            let mut noise = 0.0;
            for (row, (ahead, behind)) in ahead.into_iter().zip(behind).enumerate() {
                let weight = left[row] / equations.scale(point, row);
                let sum = ahead + behind;
                even += weight * sum.value;
                odd += weight * (ahead - behind).value;
                noise += weight.abs() * (1e-15 * sum.size + 1e-6 * sum.value.abs());
            }
            (even.abs(), odd.abs(), noise)
        };
        let (far, ..) = parts(2e-3);
        let (even, odd, noise) = parts(1e-3);
        even <= noise.max(0.01 * odd) || far > 10.0 * even
    }
}
