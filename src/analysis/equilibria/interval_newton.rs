//! Whether a box of positive states holds no root or one at most, by the interval Newton method in its preconditioned
//! Gauss–Seidel form (Hansen–Sengupta). A box that stays in doubt is split across its side of greatest smear.

use super::contractor::Contractor;
use super::face::Face;
use crate::analysis::numeric::{Elimination, Matrix, largest};
use crate::model::eval::{Interval, Number, Registers, Tape};

/// Contraction is repeated while some side shrinks to this share, and so many times at most.
const WORTH_REPEATING: f64 = 0.7;
const MOST_CONTRACTIONS: usize = 30;
/// Where a side is cut: off the middle, where round numbers put their roots.
const CUT: f64 = 0.493;

/// Bounds on every state. Those of absent ones are zero.
pub type Region = Vec<Interval>;

pub enum Content {
    Empty,
    /// One root at most.
    Single,
    Unknown,
}

pub struct IntervalNewton {
    unknowns: Vec<usize>,
    contractor: Contractor,
    slopes: Tape,
    registers: Registers<Interval>,
    count: usize,
}

/// The middle of a box, on a logarithmic scale.
pub fn middle(region: &[Interval]) -> Vec<f64> {
    let of = |side: &Interval| {
        if side.low > 0.0 { (side.low.sqrt() * side.high.sqrt()).clamp(side.low, side.high) } else { side.high / 2.0 }
    };
    region.iter().map(of).collect()
}

/// The length of a side, on a logarithmic scale.
pub fn length(side: Interval) -> f64 {
    if side.low > 0.0 { (side.width() / side.low).ln_1p() } else { 0.0 }
}

impl IntervalNewton {
    pub fn new(face: &Face) -> Self {
        let slopes = face.equations.slope_tape().clone();
        Self {
            unknowns: face.equations.unknowns.clone(),
            contractor: Contractor::new(&face.formulas),
            registers: slopes.registers(&[]),
            count: face.equations.count(),
            slopes,
        }
    }

    pub fn is_continuous(&mut self, region: &[Interval]) -> bool {
        self.contractor.is_continuous(region)
    }

    /// Shrinks `region` by the formulas' values for as long as that pays. `false` if nothing is left.
    pub fn contract(&mut self, region: &mut [Interval]) -> bool {
        for _ in 0..MOST_CONTRACTIONS {
            let before = region.to_vec();
            if !self.contractor.contract(region) {
                return false;
            }
            if before
                .iter()
                .zip(&*region)
                .all(|(old, new)| new.width() * old.low >= WORTH_REPEATING * old.width() * new.low)
            {
                break;
            }
        }
        true
    }

    fn slope(&self, row: usize, column: usize) -> Interval {
        self.slopes.output(&self.registers, row + column * self.count)
    }

    /// Shrinks `region` by one interval Newton step, in the Gauss–Seidel form.
    pub fn examine(&mut self, region: &mut [Interval]) -> Content {
        self.registers.states_mut().copy_from_slice(region);
        self.slopes.run(&mut self.registers);
        let size = self.unknowns.len();
        let bounded =
            (0..self.slopes.output_count()).all(|at| self.slopes.output(&self.registers, at).width().is_finite());
        if !bounded || !self.contractor.is_continuous(region) {
            return Content::Unknown;
        }
        let center: Region = middle(region).into_iter().map(Interval::splat).collect();
        let values: Vec<Interval> = self.contractor.evaluate(&center).collect();
        if values.iter().any(|value| value.is_empty()) {
            return Content::Unknown;
        }
        let scales: Vec<f64> =
            self.unknowns.iter().map(|state| region[*state].width() + 1e-9 * region[*state].high).collect();
        let mut mean = Matrix::from_fn(size, self.count, |column, row| {
            let slope = self.slope(row, column);
            (slope.low + slope.high) / 2.0 * scales[column]
        });
        // Equations whose slopes are uncertain make poor pivots.
        let weights: Vec<f64> = (0..self.count)
            .map(|row| largest((0..size).map(|column| magnitude(self.slope(row, column)) * scales[column])))
            .map(|size| if size > 0.0 { size.recip() } else { 1.0 })
            .collect();
        mean.column_iter_mut().zip(&weights).for_each(|(mut column, weight)| column *= *weight);
        let transposed = Elimination::new(mean, 1e-14);

        let mut spread = Matrix::zeros(size, size);
        for (column, state) in self.unknowns.iter().enumerate() {
            // The combination of the equations that depends on this unknown alone, at the mean slopes.
            let unit: Vec<f64> = (0..size).map(|other| f64::from(u8::from(other == column))).collect();
            let (mix, _) = transposed.solve(&unit);
            let combine = |part: &dyn Fn(usize) -> Interval| {
                let used = (0..self.count).filter(|row| mix[*row] != 0.0);
                used.fold(Interval::splat(0.0), |sum, row| sum + Interval::splat(mix[row] * weights[row]) * part(row))
            };
            let mut rest = combine(&|row| values[row]);
            let own = combine(&|row| self.slope(row, column));
            let least = if own.contains(0.0) { 0.0 } else { own.low.abs().min(own.high.abs()) };
            for (other, other_state) in self.unknowns.iter().enumerate().filter(|(other, _)| *other != column) {
                let slope = combine(&|row| self.slope(row, other));
                rest = rest + slope * (region[*other_state] - center[*other_state]);
                spread[(column, other)] = magnitude(slope) * scales[other] / (least * scales[column]);
            }
            if rest.is_empty() || own.is_empty() {
                return Content::Unknown;
            } else if least > 0.0 {
                region[*state] = region[*state].intersect(center[*state] - rest / own);
            } else {
                spread[(column, column)] = f64::INFINITY;
            }
            if region[*state].is_empty() || !(rest + own * (region[*state] - center[*state])).contains(0.0) {
                return Content::Empty;
            }
        }
        if is_contraction(&spread) { Content::Single } else { Content::Unknown }
    }

    /// Halves a box across the side that the formulas depend on most, in the last box examined.
    pub fn split(&self, mut region: Region) -> [Region; 2] {
        let mut scores = vec![0.0; self.unknowns.len()];
        for row in 0..self.count {
            let smear = |column: usize| magnitude(self.slope(row, column)) * region[self.unknowns[column]].width();
            let total: f64 = (0..scores.len()).map(smear).sum();
            for (column, score) in scores.iter_mut().enumerate() {
                *score += if total.is_normal() { smear(column) / total } else { 0.0 };
            }
        }
        let longest = largest(region.iter().map(|side| length(*side)));
        // Over orders of magnitude the slopes' bounds mean little, so the length counts too.
        let score = |column: &usize| {
            let length = length(region[self.unknowns[*column]]);
            (scores[*column] + 1e-3) * if longest > 2.0 { length.min(8.0) } else { (1e3 * length / longest).min(1.0) }
        };
        let state = self.unknowns[(0..scores.len()).max_by(|a, b| score(a).total_cmp(&score(b))).unwrap_or(0)];
        let cut = region[state].low * (CUT * length(region[state])).exp();
        let mut upper = region.clone();
        region[state].high = cut;
        upper[state].low = cut;
        [region, upper]
    }
}

fn magnitude(bounds: Interval) -> f64 {
    bounds.low.abs().max(bounds.high.abs())
}

/// Whether a non-negative matrix shrinks some positive vector, which bounds its spectral radius by 1.
fn is_contraction(matrix: &Matrix) -> bool {
    let mut vector = nalgebra::DVector::repeat(matrix.nrows(), 1.0);
    for _ in 0..if matrix.iter().all(|entry| entry.is_finite()) { 4 } else { 0 } {
        let image = matrix * &vector;
        if image.iter().zip(&vector).all(|(new, old)| *new < 0.99 * old) {
            return true;
        }
        vector = image.add_scalar(1.0);
    }
    false
}
