//! Gaussian elimination with complete pivoting, for systems of any shape and rank.
//!
//! An entry counts as zero when it is a tiny share of the terms that cancelled in it. Unlike a bound on singular
//! values, that does not depend on units, and it leaves zeros exact.

pub type Matrix = nalgebra::DMatrix<f64>;

pub struct Elimination {
    /// Both triangular factors, with rows and columns in the order of pivoting.
    factors: Matrix,
    rows: Vec<usize>,
    columns: Vec<usize>,
    rank: usize,
    swaps: usize,
    tolerance: f64,
}

impl Elimination {
    /// `tolerance` is the share of its terms below which a difference is zero.
    pub fn new(mut matrix: Matrix, tolerance: f64) -> Self {
        let (height, width) = matrix.shape();
        let mut rows: Vec<usize> = (0..height).collect();
        let mut columns: Vec<usize> = (0..width).collect();
        let entries = matrix.as_mut_slice();
        let mut sizes: Vec<f64> = entries.iter().map(|entry| entry.abs()).collect();
        let at = |row: usize, column: usize| row + column * height;
        let mut rank = 0;
        let mut swaps = 0;
        while rank < height.min(width) {
            let mut best = 0.0;
            let mut best_row = rank;
            let mut best_column = rank;
            for column in rank..width {
                for row in rank..height {
                    if entries[at(row, column)].abs() > best {
                        best = entries[at(row, column)].abs();
                        best_row = row;
                        best_column = column;
                    }
                }
            }
            if best == 0.0 {
                break;
            }
            for table in [&mut *entries, &mut sizes] {
                (0..width).for_each(|column| table.swap(at(rank, column), at(best_row, column)));
                (0..height).for_each(|row| table.swap(at(row, rank), at(row, best_column)));
            }
            rows.swap(rank, best_row);
            columns.swap(rank, best_column);
            swaps += usize::from(best_row != rank) + usize::from(best_column != rank);
            (rank + 1..height).for_each(|row| entries[at(row, rank)] /= entries[at(rank, rank)]);
            for column in rank + 1..width {
                let above = entries[at(rank, column)];
                let size_above = sizes[at(rank, column)];
                for row in rank + 1..height {
                    let factor = entries[at(row, rank)];
                    let here = at(row, column);
                    sizes[here] = sizes[here].max(factor.abs() * size_above);
                    let left = entries[here] - factor * above;
                    entries[here] = if left.abs() <= tolerance * sizes[here] { 0.0 } else { left };
                }
            }
            rank += 1;
        }
        Self { factors: matrix, rows, columns, rank, swaps, tolerance }
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The rows that gave the pivots, which are independent.
    pub fn pivot_rows(&self) -> &[usize] {
        &self.rows[..self.rank]
    }

    pub fn pivot_columns(&self) -> &[usize] {
        &self.columns[..self.rank]
    }

    /// Takes pivots for zero from the first that is below `floor`.
    pub fn above(mut self, floor: f64) -> Self {
        self.rank = (0..self.rank).take_while(|step| self.factors[(*step, *step)].abs() > floor).count();
        self
    }

    /// Takes all pivots but the first `rank` for zero.
    pub fn at_most(mut self, rank: usize) -> Self {
        self.rank = self.rank.min(rank);
        self
    }

    pub fn determinant(&self) -> f64 {
        let product: f64 =
            (0..self.rows.len().min(self.columns.len())).map(|step| self.factors[(step, step)]).product();
        if self.swaps.is_multiple_of(2) { product } else { -product }
    }

    /// A solution of the pivot rows whose free unknowns are zero, and whether the other rows hold too.
    pub fn solve(&self, right: &[f64]) -> (Vec<f64>, bool) {
        let mut work: Vec<f64> = self.rows.iter().map(|row| right[*row]).collect();
        for row in 0..work.len() {
            work[row] = self.remainder(work[row], row, 0..row.min(self.rank), &work);
        }
        let consistent = work[self.rank..].iter().all(|left| *left == 0.0);
        work.truncate(self.rank);
        work.resize(self.columns.len(), 0.0);
        (self.substitute_back(work), consistent)
    }

    /// One vector for each free unknown.
    pub fn null_space(&self) -> Vec<Vec<f64>> {
        let width = self.columns.len();
        let unit = |free: usize| (0..width).map(|column| f64::from(u8::from(column == free))).collect();
        (self.rank..width).map(|free| self.substitute_back(unit(free))).collect()
    }

    fn remainder(&self, from: f64, row: usize, columns: std::ops::Range<usize>, known: &[f64]) -> f64 {
        let terms = columns.map(|column| self.factors[(row, column)] * known[column]);
        let (left, size) = terms.fold((from, from.abs()), |(left, size), term| (left - term, size.max(term.abs())));
        if left.abs() <= self.tolerance * size { 0.0 } else { left }
    }

    fn substitute_back(&self, mut work: Vec<f64>) -> Vec<f64> {
        for row in (0..self.rank).rev() {
            work[row] = self.remainder(work[row], row, row + 1..work.len(), &work) / self.factors[(row, row)];
        }
        let mut solution = vec![0.0; work.len()];
        self.columns.iter().zip(work).for_each(|(column, value)| solution[*column] = value + 0.0);
        solution
    }
}
