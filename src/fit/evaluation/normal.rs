//! The normal equations of a fit, and their solution by Cholesky's method.
//!
//! An experiment's own unknowns meet only each other and the shared ones, so JᵀJ is an arrowhead of blocks. Each
//! block's own part is eliminated in turn (a Schur complement), at a cost in proportion to the number of experiments.

use std::ops::Range;

use crate::fit::problem::Problem;

/// The share of each diagonal entry that is added to it, against rounding.
const RIDGE: f64 = 1e-14;

/// The loss at one point, with its Gauss–Newton model in the unknowns' own units.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub loss: f64,
    /// Jᵀr
    pub gradient: Vec<f64>,
    pub normal: Normal,
}

/// JᵀJ, as the sum of one square for each experiment.
#[derive(Clone, Debug)]
pub struct Normal {
    pub shared: usize,
    pub squares: Vec<Square>,
}

/// Over the shared unknowns and then the experiment's own, row after row.
#[derive(Clone, Debug)]
pub struct Square {
    pub own: Range<usize>,
    pub size: usize,
    pub entries: Vec<f64>,
}

impl Evaluation {
    pub fn zero(problem: &Problem) -> Self {
        let square = |own: Range<usize>| {
            let size = problem.shared + own.len();
            Square { own, size, entries: vec![0.0; size * size] }
        };
        let squares = problem.blocks.iter().map(|block| square(block.own.clone())).collect();
        Self {
            loss: 0.0,
            gradient: vec![0.0; problem.unknowns.len()],
            normal: Normal { shared: problem.shared, squares },
        }
    }

    /// Adds a residual of one block, with its derivatives by that block's unknowns.
    pub fn add(&mut self, block: usize, residual: f64, slopes: &[f64]) {
        let square = &mut self.normal.squares[block];
        for (row, (place, slope)) in square.places().zip(slopes).enumerate() {
            self.gradient[place] += slope * residual;
            square.entries[row * slopes.len()..].iter_mut().zip(slopes).for_each(|(sum, other)| *sum += slope * other);
        }
    }

    pub fn is_finite(&self) -> bool {
        let entries = self.normal.squares.iter().flat_map(|square| &square.entries);
        self.loss.is_finite() && self.gradient.iter().chain(entries).all(|entry| entry.is_finite())
    }
}

impl Square {
    /// The unknown of each row.
    pub fn places(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.size - self.own.len()).chain(self.own.clone())
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.entries[row * self.size + column]
    }
}

impl Normal {
    fn count(&self) -> usize {
        self.squares.last().map_or(self.shared, |last| last.own.end)
    }

    pub fn diagonal(&self) -> Vec<f64> {
        let mut diagonal = vec![0.0; self.count()];
        for square in &self.squares {
            square.places().enumerate().for_each(|(row, place)| diagonal[place] += square.at(row, row));
        }
        diagonal
    }

    /// The same matrix for unknowns that are counted in these `units`.
    pub fn scaled(&self, units: &[f64]) -> Self {
        let mut scaled = self.clone();
        for square in &mut scaled.squares {
            let places = square.places();
            for (row, down) in square.entries.chunks_exact_mut(square.size.max(1)).zip(places.clone()) {
                for (entry, across) in row.iter_mut().zip(places.clone()) {
                    *entry = *entry * units[down] * units[across];
                }
            }
        }
        scaled
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; vector.len()];
        for square in &self.squares {
            for (row, place) in square.entries.chunks_exact(square.size.max(1)).zip(square.places()) {
                let (shared, own) = row.split_at(self.shared);
                product[place] += dot(shared, vector) + dot(own, &vector[square.own.clone()]);
            }
        }
        product
    }

    /// The factors of the part that is `free`, with `damping` on its diagonal. `None` unless that is positive definite.
    pub fn factor(&self, free: &[bool], damping: f64) -> Option<Factors> {
        let shared: Vec<usize> = (0..self.shared).filter(|place| free[*place]).collect();
        let mut complement = Cholesky::sum(&self.squares, &shared, damping);
        let mut eliminated = Vec::new();
        for square in self.squares.iter().filter(|square| !square.own.is_empty()) {
            let places: Vec<usize> = square.own.clone().filter(|place| free[*place]).collect();
            let rows: Vec<usize> = places.iter().map(|place| place - square.own.start + self.shared).collect();
            let own = Cholesky::sum(std::slice::from_ref(square), &rows, damping).factored()?;
            let coupling = |column: &usize| {
                let mut coupling: Vec<f64> = rows.iter().map(|row| square.at(*row, *column)).collect();
                own.forward(&mut coupling);
                coupling
            };
            let couplings: Vec<Vec<f64>> = shared.iter().map(coupling).collect();
            let products = couplings.iter().flat_map(|down| couplings.iter().map(|across| dot(down, across)));
            complement.entries.iter_mut().zip(products).for_each(|(entry, product)| *entry -= product);
            eliminated.push(Eliminated { places, own, couplings });
        }
        Some(Factors { shared, complement: complement.factored()?, eliminated })
    }
}

pub struct Factors {
    shared: Vec<usize>,
    complement: Cholesky,
    eliminated: Vec<Eliminated>,
}

struct Eliminated {
    places: Vec<usize>,
    own: Cholesky,
    /// For each shared unknown, its column beside the own ones, after a forward substitution.
    couplings: Vec<Vec<f64>>,
}

impl Factors {
    /// Writes the free part of the solution for the right side `wanted`.
    pub fn solve(&self, wanted: &[f64], solution: &mut [f64]) {
        let part = |places: &[usize]| places.iter().map(|place| wanted[*place]).collect::<Vec<f64>>();
        let mut shared = part(&self.shared);
        let mut owns = Vec::new();
        for block in &self.eliminated {
            let mut own = part(&block.places);
            block.own.forward(&mut own);
            shared.iter_mut().zip(&block.couplings).for_each(|(entry, coupling)| *entry -= dot(coupling, &own));
            owns.push(own);
        }
        self.complement.forward(&mut shared);
        self.complement.backward(&mut shared);
        for (block, mut own) in self.eliminated.iter().zip(owns) {
            for (coupling, solved) in block.couplings.iter().zip(&shared) {
                own.iter_mut().zip(coupling).for_each(|(entry, factor)| *entry -= factor * solved);
            }
            block.own.backward(&mut own);
            block.places.iter().zip(own).for_each(|(place, solved)| solution[*place] = solved);
        }
        self.shared.iter().zip(shared).for_each(|(place, solved)| solution[*place] = solved);
    }

    pub fn ln_determinant(&self) -> f64 {
        let factors = self.eliminated.iter().map(|block| &block.own).chain([&self.complement]);
        let pivots = factors.flat_map(|factor| factor.entries.iter().step_by(factor.size + 1));
        pivots.map(|pivot| 2.0 * pivot.ln()).sum()
    }
}

/// A symmetric matrix, and then its lower factor. A search factors thousands of tiny ones, for which a library's
/// set-up costs more than the arithmetic.
struct Cholesky {
    size: usize,
    entries: Vec<f64>,
}

impl Cholesky {
    fn sum(squares: &[Square], rows: &[usize], damping: f64) -> Self {
        let size = rows.len();
        let mut entries = vec![0.0; size * size];
        for square in squares {
            for (line, row) in entries.chunks_exact_mut(size.max(1)).zip(rows) {
                line.iter_mut().zip(rows).for_each(|(entry, column)| *entry += square.at(*row, *column));
            }
        }
        entries.iter_mut().step_by(size + 1).for_each(|diagonal| *diagonal += damping + RIDGE * *diagonal);
        Self { size, entries }
    }

    fn factored(mut self) -> Option<Self> {
        for row in 0..self.size {
            let (above, line) = self.entries.split_at_mut(row * self.size);
            for column in 0..row {
                let other = &above[column * self.size..][..=column];
                line[column] = (line[column] - dot(&line[..column], other)) / other[column];
            }
            line[row] = Some(line[row] - dot(&line[..row], &line[..row])).filter(|pivot| *pivot > 0.0)?.sqrt();
        }
        Some(self)
    }

    fn forward(&self, vector: &mut [f64]) {
        for (row, line) in self.entries.chunks_exact(self.size.max(1)).enumerate() {
            vector[row] = (vector[row] - dot(&line[..row], vector)) / line[row];
        }
    }

    fn backward(&self, vector: &mut [f64]) {
        for (row, line) in self.entries.chunks_exact(self.size.max(1)).enumerate().rev() {
            vector[row] /= line[row];
            for column in 0..row {
                vector[column] -= line[column] * vector[row];
            }
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn elimination_by_blocks_agrees_with_the_dense_solution() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
        for shared in 0..4 {
            let owns = [shared..shared + 2, shared + 2..shared + 2, shared + 2..shared + 5];
            let square = |own: Range<usize>| {
                let size = shared + own.len();
                let jacobian = DMatrix::from_fn(8, size, |_, _| random.random::<f64>() - 0.5);
                Square { own, size, entries: jacobian.tr_mul(&jacobian).as_slice().to_vec() }
            };
            let normal = Normal { shared, squares: owns.map(square).into() };
            let count = normal.count();
            let unit = |column: usize| (0..count).map(|row| f64::from(row == column)).collect::<Vec<_>>();
            let free: Vec<bool> = (0..count).map(|place| place != 1).collect();
            let dense = DMatrix::from_fn(count, count, |row, column| normal.times(&unit(column))[row]);
            let dense = (dense + DMatrix::identity(count, count) * 0.1).remove_row(1).remove_column(1);
            let wanted: Vec<f64> = (0..count).map(|place| place as f64 - 2.0).collect();

            let factors = normal.factor(&free, 0.1).unwrap();
            let mut solution = vec![0.0; count];
            factors.solve(&wanted, &mut solution);
            let error = &dense * DVector::from_vec(solution).remove_row(1) - DVector::from_vec(wanted).remove_row(1);
            assert!(error.norm() < 1e-10, "{error}");
            let determinant = dense.cholesky().unwrap().ln_determinant();
            assert!((factors.ln_determinant() - determinant).abs() < 1e-10);
        }
    }
}
