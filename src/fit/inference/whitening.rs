//! Coordinates in which JᵀJ is the identity, from the eigenvectors of its blocks.
//!
//! An experiment's own unknowns are whitened first, and the shared ones by what that leaves of their part (the Schur
//! complement). The squared length of a whitened gradient is then gᵀ(JᵀJ)⁻¹g, for a quantity of any one experiment.

use nalgebra::{DMatrix, DVector};

use crate::fit::evaluation::{Normal, Square};

/// Eigenvalues within this many times their own error count as 0.
const BLIND: f64 = 10.0;

/// For one experiment.
pub struct Whitening {
    /// From a gradient by its unknowns: the shared ones, and then its own.
    pub matrix: DMatrix<f64>,
    /// The whitened directions that the data do not see.
    pub blind: Vec<usize>,
}

impl Whitening {
    /// `units` bring the diagonal to 1, and `error` is what rounding or finite differences then leave of an exact 0.
    pub fn all(normal: &Normal, units: &[f64], error: f64) -> Option<Vec<Self>> {
        let shared = normal.shared;
        let mut complement = DMatrix::zeros(shared, shared);
        let mut parts = Vec::new();
        for square in &normal.squares {
            let count = square.own.len();
            let whole = dense(square);
            let own = Self::of(whole.view((shared, shared), (count, count)).into(), &units[square.own.clone()], error)?;
            let mut coupling = &own.matrix * DMatrix::from(whole.view((shared, 0), (count, shared)));
            own.blind.iter().for_each(|row| coupling.row_mut(*row).fill(0.0));
            complement += DMatrix::from(whole.view((0, 0), (shared, shared))) - coupling.tr_mul(&coupling);
            parts.push((own, coupling));
        }
        let common = Self::of(complement, &units[..shared], error)?;
        let joined = |(own, coupling): (Self, DMatrix<f64>)| {
            let across = -(&common.matrix * coupling.tr_mul(&own.matrix));
            let size = shared + own.matrix.nrows();
            let entry = |row: usize, column: usize| match (row.checked_sub(shared), column.checked_sub(shared)) {
                (None, None) => common.matrix[(row, column)],
                (None, Some(column)) => across[(row, column)],
                (Some(_), None) => 0.0,
                (Some(row), Some(column)) => own.matrix[(row, column)],
            };
            let blind = common.blind.iter().copied().chain(own.blind.iter().map(|row| shared + row)).collect();
            Self { matrix: DMatrix::from_fn(size, size, entry), blind }
        };
        Some(parts.into_iter().map(joined).collect())
    }

    fn of(normal: DMatrix<f64>, units: &[f64], error: f64) -> Option<Self> {
        let scaling = DMatrix::from_diagonal(&DVector::from_column_slice(units));
        if units.is_empty() {
            return Some(Self { matrix: scaling, blind: Vec::new() });
        }
        let axes = (&scaling * normal * &scaling).try_symmetric_eigen(f64::EPSILON, 10_000)?;
        let stretch = DMatrix::from_diagonal(&axes.eigenvalues.map(|value| 1.0 / value.max(error).sqrt()));
        let blind = (0..units.len()).filter(|index| axes.eigenvalues[*index] < BLIND * error).collect();
        Some(Self { matrix: stretch * axes.eigenvectors.transpose() * scaling, blind })
    }
}

pub fn dense(square: &Square) -> DMatrix<f64> {
    DMatrix::from_column_slice(square.size, square.size, &square.entries)
}
