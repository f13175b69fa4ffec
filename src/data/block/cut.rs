//! A grid to its blocks: one from each opening to the next, and then those with the same columns joined.

use super::openings::{self, Opening};
use super::{Block, across, down, plates};
use crate::data::file::Grid;

/// The blocks of `grid`, in order. A row that starts with `time_label` is a row of times, whatever it is called.
pub fn cut(grid: &Grid, time_label: Option<&str>) -> Vec<Block> {
    let openings = openings::find(grid, time_label);
    let mut blocks: Vec<Block> = Vec::new();
    let mut ceiling = 0;
    for (index, (top, opening)) in openings.iter().enumerate() {
        let rows = *top..openings.get(index + 1).map_or(grid.len(), |(next, _)| *next);
        let block = match opening {
            Opening::Names => down::block(grid, ceiling, rows),
            Opening::Times(times) => across::block(grid, ceiling, rows, times, time_label),
        };
        ceiling = block.as_ref().and_then(|block| block.sections.last()).map_or(ceiling, |last| last.extent.end);
        blocks.extend(block);
    }
    /// How far back a block's like is looked for, past the summaries and settings between two reads.
    const REACH: usize = 8;
    let mut joined: Vec<Block> = Vec::new();
    for mut block in plates::join(grid, blocks) {
        match joined.iter_mut().rev().take(REACH).find(|earlier| earlier.is_like(&block)) {
            Some(earlier) => {
                earlier.is_timed |= block.is_timed;
                earlier.sections.append(&mut block.sections);
            }
            None => joined.push(block),
        }
    }
    joined
}
