//! Pseudo-arclength continuation of a curve of roots: an Euler predictor along the tangent, and a Newton corrector at
//! a right angle to it. A step that fails is halved, and one that succeeds makes the next longer.
//!
//! It follows both a family of equilibria and a branch along a parameter. Lengths and directions are relative to each
//! unknown's size plus its floor.

use super::{Elimination, Equations, dot, largest, unit_along};

const CORRECTOR_STEPS: usize = 10;
/// The share of its terms below which a slope is zero.
const RANK_TOLERANCE: f64 = 1e-13;

/// The roots of equations that leave one unknown free.
pub struct Curve<'a> {
    pub equations: &'a mut Equations,
    pub floors: &'a [f64],
}

impl Curve<'_> {
    /// The relative step from one point to another.
    pub fn chord(&self, from: &[f64], to: &[f64]) -> Vec<f64> {
        self.equations.relative_step(from, self.floors, to)
    }

    pub fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        largest(self.chord(from, to))
    }

    pub fn predict(&self, point: &[f64], direction: &[f64], length: f64) -> Vec<f64> {
        self.equations.moved(point, self.floors, direction, length)
    }

    /// The root that is reached from `guess` at a right angle to `direction`.
    pub fn correct(&mut self, guess: &[f64], direction: &[f64]) -> Option<Vec<f64>> {
        let normal = unit_along(direction.to_vec(), direction);
        self.equations.solve(guess, self.floors, Some(&normal), CORRECTOR_STEPS)
    }

    /// Unit tangents on the side of `like`. There are several where curves meet.
    pub fn tangents(&mut self, point: &[f64], like: &[f64]) -> Vec<Vec<f64>> {
        let slopes = Elimination::new(self.equations.elasticities(point, self.floors), RANK_TOLERANCE);
        let basis = slopes.at_most(self.equations.unknowns.len() - 1).null_space();
        let tangents = basis.into_iter().map(|vector| unit_along(vector, like));
        tangents.filter(|tangent| tangent.iter().all(|part| part.is_finite())).collect()
    }
}

/// How the length of a step adapts.
pub struct StepRule {
    pub first: f64,
    pub longest: f64,
    /// Below this the curve is given up.
    pub shortest: f64,
    /// The factor after a step that succeeded.
    pub growth: f64,
}

/// A step that the corrector has brought back to the curve.
pub struct Trial {
    pub predicted: Vec<f64>,
    pub corrected: Vec<f64>,
    pub length: f64,
    /// The cosine of the angle by which the tangent turned.
    pub alignment: f64,
    /// Whether the curve has one tangent there.
    pub is_regular: bool,
}

pub struct Continuation {
    pub point: Vec<f64>,
    pub direction: Vec<f64>,
    length: f64,
    rule: &'static StepRule,
}

impl Continuation {
    pub fn new(point: Vec<f64>, direction: Vec<f64>, rule: &'static StepRule) -> Self {
        Self { point, direction, length: rule.first, rule }
    }

    /// Takes one step of at most `longest`, and gives its length, or `None` if even the shortest fails.
    ///
    /// `accept` refuses a trial, or gives the point to go on from.
    pub fn advance(
        &mut self,
        curve: &mut Curve,
        longest: f64,
        mut accept: impl FnMut(&mut Curve, Trial) -> Option<Vec<f64>>,
    ) -> Option<f64> {
        while self.length > self.rule.shortest {
            let length = self.length.min(longest);
            let accepted =
                self.attempt(curve, length).and_then(|(trial, tangent)| Some((accept(curve, trial)?, tangent)));
            if let Some((point, tangent)) = accepted {
                self.point = point;
                self.direction = tangent;
                self.length = (self.rule.growth * length).min(self.rule.longest);
                return Some(length);
            }
            self.length = length / 2.0;
        }
        None
    }

    /// With the tangent that turns least.
    fn attempt(&self, curve: &mut Curve, length: f64) -> Option<(Trial, Vec<f64>)> {
        let predicted = curve.predict(&self.point, &self.direction, length);
        let corrected = curve.correct(&predicted, &self.direction)?;
        let tangents = curve.tangents(&corrected, &self.direction);
        let is_regular = tangents.len() == 1;
        let alignment = |tangent: &[f64]| dot(tangent, &self.direction);
        let tangent = tangents.into_iter().max_by(|a, b| alignment(a).total_cmp(&alignment(b)))?;
        Some((Trial { predicted, corrected, length, alignment: alignment(&tangent), is_regular }, tangent))
    }
}
