//! The equations of the branches on which one set of states is absent. The parameter is their last unknown.

use crate::analysis::numeric::{Elimination, Equations, Formulas, Matrix, Total, between, dot, largest, unit_along};
use crate::model::algebra::Id;

/// 0 for those of a state's zeros that stay zero at every value of the parameter, and 1 for the rest.
pub fn lasting_signs(rates: &Formulas, state: &[f64]) -> Vec<f64> {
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
pub fn hold_totals(formulas: &mut Formulas, totals: &[Total], signs: &[f64], plain: &[bool]) {
    let weight = |state: usize, total: usize| {
        totals[total].weights[state] * signs[state] * if plain[state] { 1.0 } else { 1e-9 }
    };
    let factors = Elimination::new(Matrix::from_fn(signs.len(), totals.len(), weight), 1e-10);
    for (state, total) in factors.pivot_rows().iter().zip(factors.pivot_columns()) {
        formulas.roots[*state] = totals[*total].formula(formulas, signs);
    }
}

/// Points hold the states and then the parameter. Distances are relative to each one's size plus its floor.
pub struct Sheet {
    pub signs: Vec<f64>,
    pub floors: Vec<f64>,
    equations: Equations,
}

impl Sheet {
    pub fn new(rates: &Formulas, totals: &[Total], signs: Vec<f64>, floors: Vec<f64>) -> Self {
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
        self.equations.unknowns.iter().map(|at| (to[*at] - from[*at]) / self.scale(from, *at)).collect()
    }

    pub fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        largest(self.chord(from, to))
    }

    /// The direction in which the parameter alone grows.
    pub fn forward(&self) -> Vec<f64> {
        self.equations.unknowns.iter().map(|at| f64::from(u8::from(*at == self.signs.len()))).collect()
    }

    /// The branch's direction, on the side of `like`. `None` where it has none, or several.
    pub fn tangent(&mut self, point: &[f64], like: &[f64]) -> Option<Vec<f64>> {
        let slopes = self.equations.elasticities(point, &self.floors);
        let mut basis = Elimination::new(slopes, 1e-13).null_space();
        let tangent = unit_along(basis.pop().filter(|_| basis.is_empty())?, like);
        tangent.iter().all(|part| part.is_finite()).then_some(tangent)
    }

    pub fn predict(&self, point: &[f64], direction: &[f64], length: f64) -> Vec<f64> {
        self.equations.moved(point, &self.floors, direction, length)
    }

    /// The point of the branch that is reached from `guess` at a right angle to `direction`.
    pub fn correct(&mut self, guess: &[f64], direction: &[f64]) -> Option<Vec<f64>> {
        self.equations.solve(guess, &self.floors, Some(&unit_along(direction.to_vec(), direction)), 10)
    }

    /// The point of the branch at `share` of the way between two that are close.
    pub fn between(&mut self, from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
        let (guess, chord) = (between(from, to, share), self.chord(from, to));
        let length = largest(chord.iter().copied());
        // Over so short a way the chord is exact, and beside a crossing the correction would not be.
        let corrected = if length < 1e-7 { None } else { self.correct(&guess, &chord) };
        corrected.filter(|point| self.distance(&guess, point) <= length).unwrap_or(guess)
    }

    /// Whether the branch passes through `point` between two of its own.
    pub fn passes(&mut self, from: &[f64], to: &[f64], point: &[f64]) -> bool {
        let value = self.signs.len();
        let slack = (to[value] - from[value]).abs() + 1e-3 * self.scale(from, value);
        if (point[value] - from[value]).abs() > 2.0 * slack {
            return false;
        }
        let (chord, offset) = (self.chord(from, to), self.chord(from, point));
        let (share, length) = (dot(&chord, &offset) / dot(&chord, &chord), largest(chord.iter().copied()));
        if !(-0.01..=1.01).contains(&share) || self.distance(&between(from, to, share), point) > 0.3 * length {
            return self.distance(to, point) < 1e-7;
        }
        let nearest = self.between(from, to, share);
        self.distance(&nearest, point) <= 2e-3 * length + 1e-7
    }
}
