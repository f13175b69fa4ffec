//! The curves in a plane of two values on which the formulas make an equilibrium gain or lose its stability.
//!
//! They are traced by marching squares, with each crossing found by bisection. An inequality is drawn only where it
//! decides: where the equilibrium's other conditions hold.

use std::collections::HashSet;

use super::{Comparison, Condition, Derivation, Solution, Truth};
use crate::model::{Setup, Symbol};

/// The cells along each side. A region thinner than one may be missed.
const CELLS: usize = 96;
const BISECTIONS: usize = 24;
/// The grid stays this share of its size inside the ranges, whose ends are often zeros at which formulas fail.
const INSET: f64 = 1e-6;

/// Across, then up.
pub type Point = [f64; 2];

/// The stretches on which the two sides of one inequality are equal.
#[derive(Clone, Debug, PartialEq)]
pub struct Border {
    /// In the parameters alone.
    pub inequality: Comparison,
    pub segments: Vec<[Point; 2]>,
}

/// Two values that vary, while the others stay as they are in `setup`.
pub struct Plane<'a> {
    pub derivation: &'a Derivation,
    pub setup: &'a Setup,
    pub symbols: [Symbol; 2],
    pub ranges: [[f64; 2]; 2],
}

impl Plane<'_> {
    pub fn borders(&self) -> Vec<Border> {
        let mut borders: Vec<Border> = Vec::new();
        let mut drawn = HashSet::new();
        let points = self.derivation.points.iter().chain(&self.derivation.at_totals);
        for solution in points.filter(|solution| !solution.is_never_stable()) {
            let row = |up| (0..=CELLS).map(|across| self.is_favoured(solution, self.node([across, up]))).collect();
            let grid: Vec<Vec<bool>> = (0..=CELLS).map(row).collect();
            for (across, up) in (0..CELLS).flat_map(|up| (0..CELLS).map(move |across| (across, up))) {
                let corners = [[across, up], [across + 1, up], [across + 1, up + 1], [across, up + 1], [across, up]];
                let crossed =
                    corners.windows(2).filter(|edge| grid[edge[0][1]][edge[0][0]] != grid[edge[1][1]][edge[1][0]]);
                let crossings: Vec<[Point; 2]> =
                    crossed.map(|edge| self.crossing(solution, self.node(edge[0]), self.node(edge[1]))).collect();
                for (index, pair) in crossings.chunks_exact(2).enumerate() {
                    let Some(inequality) = self.flipped(solution, pair[0]) else { continue };
                    // Where two equilibria trade stability, both give the same curve.
                    let is_same = |known: &Border| {
                        known.inequality.left == inequality.left && known.inequality.right == inequality.right
                    };
                    let border = borders.iter().position(is_same).unwrap_or_else(|| {
                        borders.push(Border { inequality, segments: Vec::new() });
                        borders.len() - 1
                    });
                    if drawn.insert((border, across, up, index)) {
                        borders[border].segments.push([pair[0][0], pair[1][0]]);
                    }
                }
            }
        }
        borders
    }

    fn node(&self, place: [usize; 2]) -> Point {
        [0, 1].map(|axis| {
            let [low, high] = self.ranges[axis];
            low + (high - low) * (place[axis] as f64 / CELLS as f64).clamp(INSET, 1.0 - INSET)
        })
    }

    fn values(&self, solution: &Solution, point: Point) -> super::Slots<f64> {
        let mut parameters = self.setup.parameters().to_vec();
        let mut start = self.setup.start().to_vec();
        for (symbol, value) in self.symbols.into_iter().zip(point) {
            match symbol {
                Symbol::Parameter(index) => parameters[index] = value,
                Symbol::State(index) => start[index] = value,
            }
        }
        solution.at(&self.derivation.values(&parameters, &start))
    }

    /// Whether it exists there, and is stable for all that is known.
    fn is_favoured(&self, solution: &Solution, point: Point) -> bool {
        let values = self.values(solution, point);
        solution.exists(&values) == Truth::Holds
            && solution.is_stable(&values).is_none_or(|truth| truth == Truth::Holds)
    }

    /// Two points close together, of which the first is favoured and the second is not.
    fn crossing(&self, solution: &Solution, from: Point, to: Point) -> [Point; 2] {
        let mut ends = if self.is_favoured(solution, from) { [from, to] } else { [to, from] };
        for _ in 0..BISECTIONS {
            let middle = [0, 1].map(|axis| ends[0][axis].midpoint(ends[1][axis]));
            ends[usize::from(!self.is_favoured(solution, middle))] = middle;
        }
        ends
    }

    fn flipped(&self, solution: &Solution, crossing: [Point; 2]) -> Option<Comparison> {
        let [inside, outside] = crossing.map(|point| self.values(solution, point));
        let mut all = Condition::comparisons(&solution.exists_if).chain(Condition::comparisons(solution.stable_if()));
        let found = all.find(|shown| shown.truth(&inside) == Truth::Holds && shown.truth(&outside) != Truth::Holds)?;
        Some(solution.comparison_in_full(found))
    }
}
