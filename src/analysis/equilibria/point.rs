//! One equilibrium with its Jacobian and spectrum, classified by linearization.
//!
//! Where that decides nothing, runs around it or the signs of the rates beside it are asked.

use std::f64::consts::TAU;
use std::sync::atomic::AtomicBool;

use nalgebra::Complex;

use super::center::{Linearization, Turns, follow_turns};
use super::{Kind, Note, Stability};
use crate::analysis::numeric::{
    AT_REST, Eigenvalue, Equations, Matrix, Total, eigenvalues_keeping, eigenvector, largest, typical_sizes,
};
use crate::model::Setup;

/// With more states than this, eigenvectors are left out.
const MOST_WITH_VECTORS: usize = 30;
/// The relative distance within which two eigenvalues are a repeated one.
const REPEATED: f64 = 1e-9;
/// Two relative distances at which slopes are compared, and the share of the Jacobian that a jump must be.
const BESIDE: [f64; 2] = [1e-9, 1e-12];
const LEAST_JUMP: f64 = 1e-6;
/// The share of its typical size at which a species counts as rare.
const RARE: f64 = 1e-30;

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub state: Vec<f64>,
    pub nonnegative: bool,
    /// Row after row.
    pub jacobian: Vec<Vec<f64>>,
    /// From the greatest real part down.
    pub eigenvalues: Vec<Complex<f64>>,
    /// One for each eigenvalue, its greatest part 1. None where the Jacobian is undefined or very large.
    pub eigenvectors: Vec<Vec<Complex<f64>>>,
    pub kind: Kind,
    pub stability: Stability,
    pub note: Option<Note>,
}

impl Equilibrium {
    /// Judged for the disturbances that keep `totals`.
    pub(in crate::analysis) fn new(
        setup: &Setup,
        rates: &mut Equations,
        state: Vec<f64>,
        totals: &[Total],
        cancel: &AtomicBool,
    ) -> Self {
        let matrix = rates.limit_jacobian(&state);
        let values = eigenvalues_keeping(&matrix, totals);
        let finite = matrix.iter().all(|entry| entry.is_finite()) && values.iter().all(|value| value.re.is_finite());
        let vector = |(index, value): (usize, &Eigenvalue)| {
            let equal = |earlier: &&Eigenvalue| (**earlier - value).l1_norm() <= REPEATED * value.l1_norm();
            eigenvector(&matrix, *value, values[..index].iter().filter(equal).count())
        };
        let with_vectors = if finite && state.len() <= MOST_WITH_VECTORS { values.len() } else { 0 };
        let mut point = Self {
            nonnegative: state.iter().all(|value| *value >= 0.0),
            jacobian: matrix.row_iter().map(|row| row.iter().copied().collect()).collect(),
            eigenvectors: values.iter().enumerate().take(with_vectors).map(vector).collect(),
            kind: Kind::of(&values),
            stability: Stability::of(&values),
            note: None,
            eigenvalues: values,
            state,
        };
        let sizes = typical_sizes(setup.start());
        if !finite || point.has_corner(rates, &matrix, &sizes) {
            point.judge_unsmooth(rates, &sizes);
        } else if point.stability == Stability::Undetermined {
            point.judge_critical(setup, rates, &matrix, cancel);
        }
        if point.state.len() == 1 && point.stability == Stability::Undetermined {
            point.judge_by_signs(rates, sizes[0]);
        }
        point
    }

    /// Whether the slopes jump here, as those of `abs`, `min` and `if` can.
    fn has_corner(&self, rates: &mut Equations, matrix: &Matrix, sizes: &[f64]) -> bool {
        let mut jump = |share: f64| {
            let nudged = |(index, (value, size)): (usize, (&f64, &f64))| {
                value + share * (1.0 + 0.37 * index as f64) * if *value == 0.0 { *size } else { value.abs() }
            };
            let beside: Vec<f64> = self.state.iter().zip(sizes).enumerate().map(nudged).collect();
            rates.jacobian(&beside) - matrix
        };
        // Below zero, a population's rate may have a corner that no run meets.
        let sides: &[f64] = if self.state.len() > 1 && self.state.contains(&0.0) { &[1.0] } else { &[1.0, -1.0] };
        sides.iter().any(|side| {
            let near = jump(side * BESIDE[0]);
            let nearer = jump(side * BESIDE[1]);
            let stays = |index: usize| {
                nearer[index].abs() > 0.9 * near[index].abs() && nearer[index].abs() > LEAST_JUMP * matrix.amax()
            };
            (0..matrix.len()).any(stays)
        })
    }

    /// Only a species that grows when it is rare, or alone, still proves anything.
    fn judge_unsmooth(&mut self, rates: &mut Equations, sizes: &[f64]) {
        let invades = (0..self.state.len()).filter(|index| self.state[*index] == 0.0).any(|index| {
            let mut rare = self.state.clone();
            rare[index] = RARE * sizes[index];
            let values = rates.values(&rare);
            let alone = (0..rare.len()).all(|other| other == index || rare[other] != 0.0 || values[other].value == 0.0);
            alone && values[index].value > 0.0
        });
        self.stability = if invades { Stability::Unstable } else { Stability::Undetermined };
        self.kind = Kind::Degenerate;
        self.note = Some(Note::NotSmooth);
    }

    fn judge_critical(&mut self, setup: &Setup, rates: &mut Equations, matrix: &Matrix, cancel: &AtomicBool) {
        if self.eigenvalues.contains(&0.0.into()) {
            self.note = Some(Note::ZeroEigenvalue);
            return;
        }
        let linear = Linearization { state: &self.state, jacobian: matrix, eigenvalues: &self.eigenvalues };
        let turns = self.eigenvectors.first().and_then(|vector| follow_turns(setup, rates, &linear, vector, cancel));
        (self.kind, self.stability, self.note) = match turns {
            Some(Turns::Close) => (Kind::Center, Stability::Neutral, Some(Note::ClosedOrbits)),
            Some(Turns::Shrink) => (Kind::Focus, Stability::Stable, Some(Note::WeakFocus)),
            Some(Turns::Grow) if self.state.len() == 2 => (Kind::Focus, Stability::Unstable, Some(Note::WeakFocus)),
            Some(Turns::Grow) => (Kind::SaddleFocus, Stability::Unstable, Some(Note::WeakFocus)),
            None => (Kind::Degenerate, Stability::Undetermined, Some(Note::ImaginaryEigenvalues)),
        };
    }

    fn judge_by_signs(&mut self, rates: &mut Equations, size: f64) {
        let here = self.state[0];
        let size = if here == 0.0 { size } else { here.abs() };
        // The nearest rate that is not lost in rounding.
        let [below, above] = [-1.0, 1.0].map(|side: f64| {
            let mut beside = (2..14).rev().map(|power| rates.values(&[here + side * size * 0.1f64.powi(power)])[0]);
            beside.find(|rate| rate.misfit() > AT_REST).map(|rate| rate.value * side).filter(|rate| !rate.is_nan())
        });
        (self.stability, self.note) = match (below.map(|outward| outward > 0.0), above.map(|outward| outward > 0.0)) {
            (None, None) => return,
            (Some(true), Some(false)) if here == 0.0 => (Stability::Undetermined, Some(Note::HalfStable)),
            (Some(below), Some(above)) if below != above => (Stability::Unstable, Some(Note::HalfStable)),
            (Some(true), _) | (_, Some(true)) => (Stability::Unstable, Some(Note::SignsBeside)),
            _ => (Stability::Stable, Some(Note::SignsBeside)),
        };
    }

    pub fn trace(&self) -> f64 {
        let diagonal = self.jacobian.iter().enumerate().map(|(index, row)| row[index]);
        let sum: f64 = diagonal.clone().sum();
        if sum.is_finite() && sum.abs() <= 1e-13 * largest(diagonal) { 0.0 } else { sum }
    }

    pub fn determinant(&self) -> f64 {
        let real = |value: &Eigenvalue| if value.im == 0.0 { value.re } else { value.re.hypot(value.im) };
        self.eigenvalues.iter().map(real).product::<f64>() + 0.0
    }

    /// The period of the small oscillation that lasts longest.
    pub fn period(&self) -> Option<f64> {
        self.eigenvalues.iter().find(|value| value.im > 0.0).map(|value| TAU / value.im)
    }

    /// The time in which a small disturbance shrinks by the factor e.
    pub fn return_time(&self) -> Option<f64> {
        let slowest = self.eigenvalues.first()?.re;
        (self.stability == Stability::Stable && slowest < 0.0 && slowest.is_finite()).then(|| -1.0 / slowest)
    }

    /// A start just beside it, along its least stable direction. `scale` is each state's range, as in a plot.
    pub fn beside(&self, scale: &[f64]) -> Vec<f64> {
        const SHARE: f64 = 0.02;
        let scale = typical_sizes(scale);
        let direction: Vec<f64> = match self.eigenvectors.first() {
            Some(vector) => vector.iter().map(|part| part.re).collect(),
            None => scale.clone(),
        };
        let length = SHARE / largest(direction.iter().zip(&scale).map(|(part, scale)| part / scale));
        let inward: f64 =
            (0..scale.len()).filter(|at| self.state[*at] == 0.0).map(|at| direction[at] / scale[at]).sum();
        let shifted = |((value, part), scale): ((&f64, &f64), &f64)| {
            let moved = value + length.copysign(inward + 0.0) * part;
            // An absent species comes in too, or the run could never leave the boundary.
            match (self.nonnegative && moved <= 0.0, *value == 0.0) {
                (false, _) => moved,
                (true, true) => 0.1 * SHARE * scale,
                (true, false) => 0.5 * value,
            }
        };
        self.state.iter().zip(&direction).zip(&scale).map(shifted).collect()
    }
}
