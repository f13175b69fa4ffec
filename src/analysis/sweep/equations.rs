//! The equations of the branches on which one set of states is absent. The parameter is their last unknown.

use crate::analysis::numeric::{Curve, Elimination, Equations, Expressions, Matrix, Total, between, dot, largest};
use crate::model::algebra::Id;

/// The relative distance within which two points of a branch are one.
const SAME_POINT: f64 = 1e-7;
/// As shares of a chord, how far from it a point of the branch may be: before correction, and after.
const NEAR_CHORD: f64 = 0.3;
const ON_BRANCH: f64 = 2e-3;

/// 0 for those of a state's zeros that stay zero at every value of the parameter, and 1 for the rest.
pub fn lasting_signs(rates: &Expressions, state: &[f64]) -> Vec<f64> {
    let mut signs: Vec<f64> = state.iter().map(|value| f64::from(u8::from(*value != 0.0))).collect();
    loop {
        let roots = rates.with_signs(&signs).roots;
        match (0..signs.len()).find(|state| signs[*state] == 0.0 && roots[*state] != Id::ZERO) {
            Some(state) => signs[state] = 1.0,
            None => return signs,
        }
    }
}

/// Puts each total in place of a rate that it makes redundant, preferably one of those marked `plain`.
pub fn hold_totals(formulas: &mut Expressions, totals: &[Total], signs: &[f64], plain: &[bool]) {
    let weight = |state: usize, total: usize| {
        totals[total].weights[state] * signs[state] * if plain[state] { 1.0 } else { 1e-9 }
    };
    let factors = Elimination::new(Matrix::from_fn(signs.len(), totals.len(), weight), 1e-10);
    for (state, total) in factors.pivot_rows().iter().zip(factors.pivot_columns()) {
        formulas.roots[*state] = totals[*total].formula(formulas, signs);
    }
}

/// Points hold the states and then the parameter. Distances are relative to each one's size plus its floor.
pub struct BranchEquations {
    pub signs: Vec<f64>,
    pub floors: Vec<f64>,
    equations: Equations,
}

impl BranchEquations {
    pub fn new(rates: &Expressions, totals: &[Total], signs: Vec<f64>, floors: Vec<f64>) -> Self {
        let whole = rates.with_signs(&signs);
        // Without the factor that is its own state, a branch does not meet the one on which that state is absent.
        let mut formulas = whole.clone().per_head();
        let plain: Vec<bool> = whole.roots.iter().zip(&formulas.roots).map(|(before, after)| before == after).collect();
        hold_totals(&mut formulas, totals, &signs, &plain);
        let mut unknowns: Vec<usize> = (0..signs.len()).filter(|state| signs[*state] != 0.0).collect();
        formulas.roots = unknowns.iter().map(|state| formulas.roots[*state]).collect();
        unknowns.push(signs.len());
        Self { equations: Equations::new(&mut formulas, unknowns), signs, floors }
    }

    pub fn scale(&self, point: &[f64], index: usize) -> f64 {
        point[index].abs() + self.floors[index]
    }

    /// The relative step from one point to another.
    pub fn chord(&self, from: &[f64], to: &[f64]) -> Vec<f64> {
        self.equations.relative_step(from, &self.floors, to)
    }

    pub fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        largest(self.chord(from, to))
    }

    /// The direction in which the parameter alone grows.
    pub fn forward(&self) -> Vec<f64> {
        self.equations.unknowns.iter().map(|at| f64::from(u8::from(*at == self.signs.len()))).collect()
    }

    pub fn curve(&mut self) -> Curve<'_> {
        Curve { equations: &mut self.equations, floors: &self.floors }
    }

    /// The point of the branch at `share` of the way between two that are close.
    pub fn between(&mut self, from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
        let guess = between(from, to, share);
        let chord = self.chord(from, to);
        let length = largest(chord.iter().copied());
        // Over so short a way the chord is exact, and beside a crossing the correction would not be.
        let corrected = if length < SAME_POINT { None } else { self.curve().correct(&guess, &chord) };
        corrected.filter(|point| self.distance(&guess, point) <= length).unwrap_or(guess)
    }

    /// Whether the branch passes through `point` between two of its own.
    pub fn passes(&mut self, from: &[f64], to: &[f64], point: &[f64]) -> bool {
        let value = self.signs.len();
        let slack = (to[value] - from[value]).abs() + 1e-3 * self.scale(from, value);
        if (point[value] - from[value]).abs() > 2.0 * slack {
            return false;
        }
        let chord = self.chord(from, to);
        let offset = self.chord(from, point);
        let share = dot(&chord, &offset) / dot(&chord, &chord);
        let length = largest(chord.iter().copied());
        if !(-0.01..=1.01).contains(&share) || self.distance(&between(from, to, share), point) > NEAR_CHORD * length {
            return self.distance(to, point) < SAME_POINT;
        }
        let nearest = self.between(from, to, share);
        self.distance(&nearest, point) <= ON_BRANCH * length + SAME_POINT
    }
}
