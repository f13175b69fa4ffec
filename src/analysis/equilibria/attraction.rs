//! Where a family of equilibria attracts, from the eigenvalues across it at points on it.
//!
//! Bisection between stable and unstable points finds the border. That is described by one state if it can be, as
//! S < γ/β is in an epidemic, or else by a plane through the border's points, and is checked against all the points.

use std::sync::atomic::AtomicBool;

use super::Stability;
use crate::analysis::AnalysisError;
use crate::analysis::numeric::{
    Curve, Elimination, Equations, Matrix, Total, agree, between, dot, eigenvalues, largest, scattered,
};

/// Enough to come in from the farthest probe and still find every digit.
const HALVINGS: usize = 100;
const MOST_BORDERS: usize = 12;
/// The relative distance within which two points of the border have the same value.
const SAME: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
pub enum Attraction {
    /// Where a weighted sum of the states lies in one of the intervals, whose ends may be infinite.
    Where { weights: Vec<f64>, intervals: Vec<[f64; 2]> },
    /// The border has no simple form. These are a point of each kind.
    Examples { stable: Vec<f64>, unstable: Vec<f64> },
}

impl Attraction {
    /// The same where `total` has its value, if one state then tells it. States that are not `present` are zero.
    pub(super) fn at(&self, total: &Total, present: &[bool]) -> Option<Self> {
        let Self::Where { weights, intervals } = self else { return None };
        let states: Vec<usize> = (0..weights.len()).filter(|state| weights[*state] != 0.0).collect();
        let [kept, replaced] = states[..] else { return None };
        let has_others = (0..weights.len()).any(|at| present[at] && total.weights[at] != 0.0 && !states.contains(&at));
        let factor = weights[replaced] / total.weights[replaced];
        let weight = weights[kept] - factor * total.weights[kept];
        if has_others || !weight.is_normal() {
            return None;
        }
        let solved = |ends: &[f64; 2]| {
            let [one, other] = ends.map(|end| (end - factor * total.value) / weight);
            [one.min(other), one.max(other)]
        };
        Some(Self::Where { weights: axis(kept, weights.len()), intervals: intervals.iter().map(solved).collect() })
    }
}

fn axis(state: usize, count: usize) -> Vec<f64> {
    (0..count).map(|other| f64::from(u8::from(other == state))).collect()
}

/// Judges points of a family by the eigenvalues across it.
pub struct Transverse<'a> {
    pub rates: &'a mut Equations,
    pub dimension: usize,
    pub cancel: &'a AtomicBool,
}

#[derive(Clone, Copy)]
struct Probe<'a> {
    state: &'a [f64],
    is_stable: bool,
}

impl Transverse<'_> {
    fn at(&mut self, state: &[f64]) -> Result<Stability, AnalysisError> {
        AnalysisError::unless_cancelled(self.cancel)?;
        let mut values = eigenvalues(&self.rates.limit_jacobian(state));
        // The smallest belong to the directions along the family.
        values.sort_by(|a, b| a.l1_norm().abs().total_cmp(&b.l1_norm().abs()));
        let across = values.get(self.dimension..).unwrap_or_default();
        Ok(if across.is_empty() { Stability::Neutral } else { Stability::of(across) })
    }

    pub fn along(&mut self, states: &[Vec<f64>]) -> Result<Vec<Stability>, AnalysisError> {
        states.iter().map(|state| self.at(state)).collect()
    }

    /// `None` unless some of `states` are stable and some unstable.
    pub fn attraction(
        &mut self,
        states: &[Vec<f64>],
        verdicts: &[Stability],
    ) -> Result<Option<Attraction>, AnalysisError> {
        let decided =
            states.iter().zip(verdicts).filter(|(_, found)| matches!(found, Stability::Stable | Stability::Unstable));
        let probes: Vec<Probe> =
            decided.map(|(state, found)| Probe { state, is_stable: *found == Stability::Stable }).collect();
        let (stable, unstable): (Vec<Probe>, Vec<Probe>) = probes.iter().partition(|probe| probe.is_stable);
        if stable.is_empty() || unstable.is_empty() {
            return Ok(None);
        }
        let pairs: Vec<[Probe; 2]> = if self.dimension == 1 {
            probes
                .windows(2)
                .filter(|pair| pair[0].is_stable != pair[1].is_stable)
                .map(|pair| [pair[0], pair[1]])
                .collect()
        } else {
            let pick = |side: &[Probe<'_>], index, axis| (scattered(index, axis) * side.len() as f64) as usize;
            (0..MOST_BORDERS)
                .map(|index| [stable[pick(&stable, index, 0)], unstable[pick(&unstable, index, 1)]])
                .collect()
        };
        let mut border = Vec::new();
        for pair in pairs.into_iter().take(MOST_BORDERS) {
            border.extend(self.border_between(pair)?);
        }
        let count = states[0].len();
        let axes = (0..count).map(|state| axis(state, count));
        let most_cuts = if self.dimension == 1 { MOST_BORDERS } else { 2 };
        let mut forms = axes.chain(plane_through(&border, &probes, self.dimension));
        let described = forms.find_map(|weights: Vec<f64>| {
            intervals(&weights, &border, &probes, most_cuts).map(|intervals| Attraction::Where { weights, intervals })
        });
        let example = |side: &[Probe]| side[side.len() / 2].state.to_vec();
        Ok(described.or_else(|| Some(Attraction::Examples { stable: example(&stable), unstable: example(&unstable) })))
    }

    /// `None` if the family cannot be followed between them.
    fn border_between(&mut self, pair: [Probe; 2]) -> Result<Option<Vec<f64>>, AnalysisError> {
        let floors = vec![0.0; pair[0].state.len()];
        let mut ends = pair.map(|probe| probe.state.to_vec());
        for _ in 0..HALVINGS {
            let mut middle = between(&ends[0], &ends[1], 0.5);
            if agree(&ends[0], &ends[1], 1e-13) {
                break;
            } else if self.rates.misfit(&middle) > 1e-14 {
                let mut curve = Curve { equations: self.rates, floors: &floors };
                let chord: Vec<f64> = curve
                    .chord(&middle, &ends[1])
                    .into_iter()
                    .map(|part| if part.is_finite() { part } else { 0.0 })
                    .collect();
                let Some(corrected) = curve.correct(&middle, &chord) else { return Ok(None) };
                middle = corrected;
            }
            match self.at(&middle)? {
                Stability::Stable => ends[usize::from(!pair[0].is_stable)] = middle,
                Stability::Unstable => ends[usize::from(pair[0].is_stable)] = middle,
                Stability::Neutral | Stability::Undetermined => return Ok(Some(middle)),
            }
        }
        Ok(Some(between(&ends[0], &ends[1], 0.5)))
    }
}

/// The intervals of the weighted sum that hold the stable probes and no others, if the border's values bound such.
fn intervals(weights: &[f64], border: &[Vec<f64>], probes: &[Probe], most_cuts: usize) -> Option<Vec<[f64; 2]>> {
    let level = |state: &[f64]| {
        let sum = dot(weights, state);
        let terms = largest(weights.iter().zip(state).map(|(weight, value)| weight * value));
        if sum.abs() <= SAME * terms { 0.0 } else { sum }
    };
    let mut cuts: Vec<f64> = border.iter().map(|state| level(state)).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|a, b| agree(&[*a], &[*b], SAME));
    if !(1..=most_cuts).contains(&cuts.len()) {
        return None;
    }
    let ends = [&[f64::NEG_INFINITY], &cuts[..], &[f64::INFINITY]].concat();
    let mut stable = Vec::new();
    let mut before = None;
    for pair in ends.windows(2) {
        let is_inside = |value: f64| pair[0] < value && value < pair[1];
        let mut verdicts = probes.iter().filter(|probe| is_inside(level(probe.state))).map(|probe| probe.is_stable);
        let is_stable = verdicts.next()?;
        if verdicts.any(|other| other != is_stable) || before.replace(is_stable) == Some(is_stable) {
            return None;
        }
        stable.extend(is_stable.then_some([pair[0], pair[1]]));
    }
    Some(stable)
}

/// The weights of a plane through the border, in the states that vary independently on the family.
fn plane_through(border: &[Vec<f64>], probes: &[Probe], dimension: usize) -> Option<Vec<f64>> {
    let origin = probes[0].state;
    let offsets = Matrix::from_fn(probes.len(), origin.len(), |row, state| probes[row].state[state] - origin[state]);
    let mut free = Elimination::new(offsets, SAME).at_most(dimension).pivot_columns().to_vec();
    free.sort_unstable();
    let entry = |row: usize, column: usize| {
        free.get(column).map_or(1.0, |state| border[row][*state]) / largest(border[row].iter().copied())
    };
    let basis = Elimination::new(Matrix::from_fn(border.len(), free.len() + 1, entry), 1e-9).null_space();
    let [normal] = &basis[..] else { return None };
    let first = normal[..free.len()].iter().find(|part| **part != 0.0)?;
    let mut weights = vec![0.0; origin.len()];
    free.iter().zip(normal).for_each(|(state, part)| weights[*state] = part / first);
    Some(weights)
}
