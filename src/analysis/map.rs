//! Who survives, and how, over a grid of two parameters or start values.
//!
//! Each cell is the fate of one run. Cells are computed on ever finer subgrids, so that a whole picture comes early.

use std::sync::atomic::AtomicBool;

use super::fate::{Detail, fates};
use super::{AnalysisError, BehaviorKind};
use crate::model::{Setup, Symbol};

pub const MOST_CELLS: usize = 1 << 20;
/// The cells along each side of the first picture, at most.
const COARSEST: usize = 8;
/// Cells between two reports of progress, for a map of everyday size.
const BATCH: usize = 1024;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Regime {
    pub survivors: Vec<usize>,
    pub behavior: BehaviorKind,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RegimeMap {
    pub symbols: [Symbol; 2],
    pub ranges: [[f64; 2]; 2],
    pub size: [usize; 2],
    /// The first symbol changes fastest. Until all are computed, a cell may show its nearest computed neighbour.
    pub cells: Vec<Option<Regime>>,
    /// How many cells are computed.
    pub computed: usize,
    /// For each cell, another regime that another start leads to. Empty before [`RegimeMap::find_alternatives`].
    pub alternatives: Vec<Option<Regime>>,
}

/// Calls `progress` with a coarse picture, and again as that is refined.
pub fn regime_map(
    setup: &Setup,
    symbols: [Symbol; 2],
    ranges: [[f64; 2]; 2],
    size: [usize; 2],
    cancel: &AtomicBool,
    progress: &mut dyn FnMut(&RegimeMap),
) -> Result<RegimeMap, AnalysisError> {
    let system = setup.system();
    if symbols[0] == symbols[1] {
        return Err(AnalysisError::VariedTwice(system.name(symbols[0]).into()));
    }
    symbols
        .iter()
        .zip(ranges)
        .try_for_each(|(symbol, range)| AnalysisError::check_range(system.name(*symbol), range))?;
    let [width, height] = size;
    let count = width.checked_mul(height).filter(|count| (1..=MOST_CELLS).contains(count));
    let count = count.ok_or(AnalysisError::MapSize(MOST_CELLS))?;
    let mut map = RegimeMap { symbols, ranges, size, cells: vec![None; count], computed: 0, alternatives: Vec::new() };
    let values = [0, 1].map(|axis| (0..size[axis]).map(|index| map.value(axis, index)).collect::<Vec<_>>());
    let vary = |setup: &mut Setup, cell: usize| {
        setup.set(symbols[0], values[0][cell % width]);
        setup.set(symbols[1], values[1][cell / width]);
    };

    let mut known = vec![false; count];
    let mut stride = width.max(height).div_ceil(COARSEST).next_power_of_two();
    while stride > 0 {
        let is_due = |cell: &usize| {
            !known[*cell] && (cell % width).is_multiple_of(stride) && (cell / width).is_multiple_of(stride)
        };
        let due: Vec<usize> = (0..count).filter(is_due).collect();
        for cells in due.chunks(BATCH.max(count / 64)) {
            let fates = fates(setup, cells, &vary, [0, count - 1], Detail::Regime, cancel);
            AnalysisError::unless_cancelled(cancel)?;
            for (cell, fate) in cells.iter().zip(fates) {
                let survives = |state: &usize| fate.as_ref().is_some_and(|fate| !fate.extinct.contains(state));
                let behavior = fate.as_ref().map_or(BehaviorKind::Undecided, |fate| fate.behavior.kind());
                map.cells[*cell] =
                    Some(Regime { survivors: (0..system.states.len()).filter(survives).collect(), behavior });
                known[*cell] = true;
            }
            map.computed += cells.len();
            map.fill_gaps(&known, stride);
            progress(&map);
        }
        stride /= 2;
    }
    Ok(map)
}

impl RegimeMap {
    /// Runs the map again with each species rare in turn, and notes the cells where other species survive then.
    ///
    /// A map over a start value shows that already, and is left as it is.
    pub fn find_alternatives(&mut self, setup: &Setup, cancel: &AtomicBool) -> Result<(), AnalysisError> {
        const RARE: f64 = 1e-3;
        const MOST_SPECIES: usize = 4;
        if setup.start().len() > MOST_SPECIES || self.symbols.iter().any(|symbol| matches!(symbol, Symbol::State(_))) {
            return Ok(());
        }
        let is_decided = |regime: &Regime| matches!(regime.behavior, BehaviorKind::Steady | BehaviorKind::Oscillating);
        self.alternatives = vec![None; self.cells.len()];
        for (state, start) in setup.start().iter().enumerate().filter(|(_, start)| **start > 0.0) {
            let mut invading = setup.clone();
            invading.set(Symbol::State(state), RARE * start);
            let other = regime_map(&invading, self.symbols, self.ranges, self.size, cancel, &mut |_| {})?;
            for ((alternative, own), other) in self.alternatives.iter_mut().zip(&self.cells).zip(other.cells) {
                let differs = |other: &Regime| {
                    own.as_ref()
                        .is_some_and(|own| is_decided(own) && is_decided(other) && own.survivors != other.survivors)
                };
                *alternative = alternative.take().or(other.filter(differs));
            }
        }
        Ok(())
    }

    pub fn values_at(&self, column: usize, row: usize) -> [f64; 2] {
        [self.value(0, column), self.value(1, row)]
    }

    fn value(&self, axis: usize, index: usize) -> f64 {
        let [low, high] = self.ranges[axis];
        let last = self.size[axis] - 1;
        if index == 0 || index >= last {
            return if index == 0 { low } else { high };
        }
        // Rounded, so that a grid of round numbers hits them, and so meets a border exactly.
        let value = low + (high - low) * index as f64 / last as f64;
        let rounded =
            if value.abs() < 1e-15 * (high - low) { 0.0 } else { format!("{value:.13e}").parse().unwrap_or(value) };
        if (rounded - value).abs() <= 4.0 * f64::EPSILON * low.abs().max(high.abs()) { rounded } else { value }
    }

    fn fill_gaps(&mut self, known: &[bool], stride: usize) {
        let [width, height] = self.size;
        let nearest =
            |index: usize, count: usize| ((index + (stride - 1) / 2) / stride).min((count - 1) / stride) * stride;
        for cell in (0..known.len()).filter(|cell| !known[*cell]) {
            let source = nearest(cell % width, width) + width * nearest(cell / width, height);
            if known[source] && self.cells[cell] != self.cells[source] {
                self.cells[cell] = self.cells[source].clone();
            }
        }
    }
}
