//! Eigenvalues by the QR algorithm, and eigenvectors by elimination, with zeros that are exact.
//!
//! A matrix is split into its irreducible blocks, so that an absent species' eigenvalue is just its rate of invasion.
//! Each block is balanced, which takes the states' units out of it.

use nalgebra::{Complex, DVector, Schur};

use super::{Elimination, Matrix, largest};

pub type Eigenvalue = Complex<f64>;

/// The share of its block's size below which a part of an eigenvalue is zero.
const NOISE: f64 = 2e-13;

/// From the greatest real part down. Those that an undefined entry affects are NaN.
pub fn eigenvalues(matrix: &Matrix) -> Vec<Eigenvalue> {
    let mut values = Vec::with_capacity(matrix.nrows());
    for block in blocks(matrix) {
        let entry = |row: usize, column: usize| matrix[(block[row], block[column])];
        match block.len() {
            1 => values.push(entry(0, 0).into()),
            2 => values.extend(of_pair(entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1))),
            size => values.extend(of_block(Matrix::from_fn(size, size, entry))),
        }
    }
    values.iter_mut().for_each(|value| *value += Complex::new(0.0, 0.0));
    values.sort_by(|a, b| b.re.total_cmp(&a.re).then(b.im.abs().total_cmp(&a.im.abs())).then(b.im.total_cmp(&a.im)));
    values
}

/// The sets of states that all affect one another.
pub fn blocks(matrix: &Matrix) -> Vec<Vec<usize>> {
    let size = matrix.nrows();
    let mut reaches: Vec<bool> = matrix.iter().map(|entry| *entry != 0.0).collect();
    for via in 0..size {
        reaches[via * size + via] = true;
        for from in 0..size {
            if reaches[from * size + via] {
                (0..size).for_each(|to| reaches[from * size + to] |= reaches[via * size + to]);
            }
        }
    }
    let linked = |a: usize, b: usize| reaches[a * size + b] && reaches[b * size + a];
    let firsts = (0..size).filter(|state| !(0..*state).any(|earlier| linked(earlier, *state)));
    firsts.map(|first| (first..size).filter(|other| linked(first, *other)).collect()).collect()
}

fn of_pair(a: f64, b: f64, c: f64, d: f64) -> [Eigenvalue; 2] {
    let sum = |x: f64, y: f64| if (x + y).abs() <= NOISE * x.abs().max(y.abs()) { 0.0 } else { x + y };
    let middle = sum(a, d) / 2.0;
    let determinant = sum(a * d, -b * c);
    let spread = if determinant == 0.0 { middle * middle } else { sum((sum(a, -d) / 2.0).powi(2), b * c) };
    if ![a, b, c, d].iter().all(|entry| entry.is_finite()) {
        [f64::NAN.into(); 2]
    } else if spread < 0.0 {
        [1.0, -1.0].map(|side| Complex::new(middle, side * (-spread).sqrt()))
    } else {
        let far = middle + spread.sqrt().copysign(middle);
        [far.into(), if far == 0.0 { 0.0 } else { determinant / far }.into()]
    }
}

fn of_block(mut block: Matrix) -> Vec<Eigenvalue> {
    let size = block.nrows();
    let unknown = vec![f64::NAN.into(); size];
    if !block.iter().all(|entry| entry.is_finite()) {
        return unknown;
    }
    balance(&mut block);
    let norm = block.amax();
    block /= norm;
    let Some(triangle) = (0..6).find_map(|attempt| quasi_triangle(&block, attempt)) else { return unknown };
    let mut values = Vec::with_capacity(size);
    while values.len() < size {
        let at = values.len();
        let next = values.len() + 1;
        if next < size && triangle[(next, at)] != 0.0 {
            let entries = [(at, at), (at, next), (next, at), (next, next)].map(|place| triangle[place]);
            values.extend(of_pair(entries[0], entries[1], entries[2], entries[3]));
        } else {
            values.push(triangle[(at, at)].into());
        }
    }
    // Rounding splits a repeated eigenvalue by about its square root.
    let singular = Elimination::new(block, NOISE).rank() < size;
    let least = values.iter().map(|value| value.l1_norm()).fold(f64::INFINITY, f64::min);
    let clean = |value: &Eigenvalue| {
        if singular && value.l1_norm() <= 3.0 * least && least < 1e-5 {
            return 0.0.into();
        }
        let real = if value.re.abs() <= NOISE { 0.0 } else { value.re };
        Complex::new(real, if value.im.abs() <= 1e-7 * real.abs() { 0.0 } else { value.im }) * norm
    };
    values.iter().map(clean).collect()
}

/// The QR algorithm can stall on a symmetric pattern, as on a ring of species. A reflection breaks the pattern.
fn quasi_triangle(block: &Matrix, attempt: u32) -> Option<Matrix> {
    let size = block.nrows();
    let mut matrix = block.clone();
    if attempt > 0 {
        let normal =
            DVector::from_fn(size, |row, _| (f64::from(attempt) * (row as f64 + 1.0).powi(2)).sin()).normalize();
        let mirror = Matrix::identity(size, size) - 2.0 * &normal * normal.transpose();
        matrix = &mirror * matrix * &mirror;
    }
    Some(Schur::try_new(matrix, f64::EPSILON * f64::from(1 << attempt), 60 * size)?.unpack().1)
}

/// Rescales the states by powers of two until each row weighs about as much as its column. Gives the scales.
fn balance(matrix: &mut Matrix) -> Vec<f64> {
    let size = matrix.nrows();
    let mut scales = vec![1.0; size];
    for _ in 0..50 {
        let mut changed = false;
        for (state, scale) in scales.iter_mut().enumerate() {
            let others = (0..size).filter(|other| *other != state);
            let row = largest(others.clone().map(|other| matrix[(state, other)]));
            let column = largest(others.map(|other| matrix[(other, state)]));
            let factor = ((row / column).log2() / 2.0).trunc().exp2();
            if factor.is_normal() && factor != 1.0 {
                matrix.row_mut(state).unscale_mut(factor);
                matrix.column_mut(state).scale_mut(factor);
                *scale *= factor;
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    scales
}

/// An eigenvector whose greatest part is 1. `repeat` counts the equal eigenvalues before this one.
pub fn eigenvector(matrix: &Matrix, value: Eigenvalue, repeat: usize) -> Vec<Eigenvalue> {
    let size = matrix.nrows();
    let mut balanced = matrix.clone();
    let scales = balance(&mut balanced);
    // A complex problem is a real one of twice the size.
    let copies = if value.im == 0.0 { 1 } else { 2 };
    let shifted = Matrix::from_fn(copies * size, copies * size, |row, column| {
        let entry = balanced[(row % size, column % size)];
        match (row / size == column / size, row % size == column % size) {
            (true, true) if (entry - value.re).abs() <= NOISE * entry.abs() => 0.0,
            (true, true) => entry - value.re,
            (true, false) => entry,
            (false, true) => value.im * if row < column { 1.0 } else { -1.0 },
            (false, false) => 0.0,
        }
    });
    let basis = Elimination::new(shifted, 1e-10).at_most(copies * (size - 1)).null_space();
    let parts = &basis[(copies * repeat).min(basis.len() - 1)];
    let part = |row: usize| Complex::new(parts[row], parts.get(size + row).copied().unwrap_or(0.0)) * scales[row];
    let greatest = (0..size).rev().map(part).max_by(|a, b| a.norm_sqr().total_cmp(&b.norm_sqr())).unwrap_or_default();
    (0..size).map(|row| part(row) / greatest + Complex::new(0.0, 0.0)).collect()
}
