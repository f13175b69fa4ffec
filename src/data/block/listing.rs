//! Which of a file's blocks are tables that a user can choose by number, which one is read, and what that leaves unread.

use std::ops::Range;

use super::{Block, Shape, Source, is_setting};
use crate::data::cell::{is_value, is_words, rough_time};
use crate::data::error::Problem;
use crate::data::few::Few;
use crate::data::file::Grid;
use crate::data::names;
use crate::data::note::{Note, Remarks};
use crate::data::parts::BlockInfo;

/// A table before the first that is read by default must be this many times smaller than the largest.
const NEGLIGIBLE: usize = 10;

pub struct Choice {
    pub block: Block,
    /// The number of each of its sections.
    pub numbers: Vec<usize>,
    /// All that the file offers.
    pub offered: Vec<BlockInfo>,
}

/// A part of a block that has a number.
struct Entry {
    block: usize,
    sections: Range<usize>,
    /// Where tables stand side by side, the fields of this one.
    fields: Option<Range<usize>>,
}

/// The table with this number, or else the first that has a time axis and some size, with all its sections.
pub fn choose(
    grid: &Grid,
    mut blocks: Vec<Block>,
    number: Option<usize>,
    remarks: &mut Remarks,
) -> Result<Choice, Problem> {
    let tables = tables(grid, &blocks);
    let mut entries: Vec<Entry> = tables.iter().flat_map(|&index| entries(index, &blocks[index])).collect();
    entries.sort_by_key(|entry| blocks[entry.block].sections[entry.sections.start].extent.start);
    let offered: Vec<BlockInfo> =
        entries.iter().zip(1..).map(|(entry, number)| entry.describe(grid, &blocks, number)).collect();
    let weight = |&index: &usize| size(&blocks[index]) / if blocks[index].is_timed { 1.0 } else { NEGLIGIBLE as f64 };
    let largest = tables.iter().map(weight).fold(0.0, f64::max);
    let default = *tables
        .iter()
        .find(|index| weight(index) * NEGLIGIBLE as f64 > largest)
        .or(tables.first())
        .ok_or(Problem::NoTable)?;

    let covered = tables.iter().flat_map(|&index| &blocks[index].sections);
    note_skipped(grid, covered.map(|section| section.extent.clone()).collect(), remarks);
    let Some(number) = number else {
        let mut numbers = vec![0; blocks[default].sections.len()];
        for (entry, info) in entries.iter().zip(&offered).rev().filter(|(entry, _)| entry.block == default) {
            numbers[entry.sections.clone()].fill(info.number);
        }
        let others: Few<BlockInfo> = entries
            .iter()
            .zip(&offered)
            .filter(|(entry, _)| entry.block != default)
            .map(|(_, info)| info.clone())
            .collect();
        remarks.warn_of(others, |others| Note::OtherBlocks { read: offered[numbers[0] - 1].clone(), others });
        return Ok(Choice { block: blocks.swap_remove(default), numbers, offered });
    };
    let entry = number.checked_sub(1).and_then(|index| entries.get(index));
    let entry = entry.ok_or_else(|| Problem::UnknownBlock { number, offered: offered.iter().cloned().collect() })?;
    let mut block = blocks.swap_remove(entry.block);
    block.sections = block.sections.drain(entry.sections.clone()).collect();
    if let Some(fields) = entry.fields.clone() {
        block.fields = block.fields.drain(fields).collect();
    }
    remarks.note(Note::Block { read: offered[number - 1].clone(), count: offered.len() });
    Ok(Choice { numbers: vec![number; block.sections.len()], block, offered })
}

fn size(block: &Block) -> f64 {
    let columns =
        if matches!(block.shape, Shape::Down { .. }) { block.fields.len().saturating_sub(1).max(1) } else { 1 };
    block.row_count() as f64 * columns as f64
}

/// The blocks that have a time axis or run like one. Failing any, the largest of the rest.
fn tables(grid: &Grid, blocks: &[Block]) -> Vec<usize> {
    const SAMPLE_ROWS: usize = 50;
    let has_timed = blocks.iter().any(|block| block.is_timed);
    let is_table = |block: &Block| match block.shape {
        _ if block.is_timed => true,
        Shape::Down { key, .. } => {
            let rows = || block.sections[0].rows().take(SAMPLE_ROWS).filter(|&row| grid.values(row) > 1);
            let times: Vec<f64> = rows().filter_map(|row| rough_time(grid.text(row, key))).collect();
            times.len() > 2 && (!has_timed || key == 0 && times.is_sorted() && times.first() != times.last())
        }
        Shape::Across => true,
        Shape::Plate => false,
    };
    let found: Vec<usize> = (0..blocks.len()).filter(|&index| is_table(&blocks[index])).collect();
    let largest = || (0..blocks.len()).max_by(|&a, &b| size(&blocks[a]).total_cmp(&size(&blocks[b])));
    if found.is_empty() { largest().into_iter().collect() } else { found }
}

fn entries(index: usize, block: &Block) -> Vec<Entry> {
    if block.shape == Shape::Plate {
        return vec![Entry { block: index, sections: 0..block.sections.len(), fields: None }];
    }
    let sides = side_by_side(block);
    let parts = |section: usize| {
        let fields: Vec<_> = if sides.len() > 1 { sides.iter().cloned().map(Some).collect() } else { vec![None] };
        fields.into_iter().map(move |fields| Entry { block: index, sections: section..section + 1, fields })
    };
    (0..block.sections.len()).flat_map(parts).collect()
}

/// The runs of fields that an empty column sets apart and that have a time each.
fn side_by_side(block: &Block) -> Vec<Range<usize>> {
    let mut sides: Vec<Range<usize>> = Vec::new();
    let touches = |a: &super::Field, b: &super::Field| !matches!((a.source, b.source), (Source::Column(a), Source::Column(b)) if b > a + 1);
    for run in block.fields.chunk_by(touches) {
        let start = sides.last().map_or(0, |side| side.end);
        let has_time = run.len() > 1 && run.iter().any(|field| names::is_time(&field.heading.written));
        match sides.last_mut() {
            Some(side) if !has_time || !block.is_timed || block.shape == Shape::Across => side.end += run.len(),
            _ => sides.push(start..start + run.len()),
        }
    }
    sides
}

impl Entry {
    fn describe(&self, grid: &Grid, blocks: &[Block], number: usize) -> BlockInfo {
        let block = &blocks[self.block];
        let sections = &block.sections[self.sections.clone()];
        let title = self.fields.as_ref().and_then(|fields| block.fields[fields.start].heading.group.clone());
        BlockInfo {
            number,
            first_line: grid.line(sections[0].extent.start),
            last_line: grid.line(sections[sections.len() - 1].extent.end - 1),
            caption: title.or_else(|| sections[0].caption.clone()).filter(|_| block.shape != Shape::Plate),
        }
    }
}

/// Counts the rows outside every table and their numbers, and warns of those that may have been meant as data.
fn note_skipped(grid: &Grid, mut covered: Vec<Range<usize>>, remarks: &mut Remarks) {
    covered.sort_by_key(|rows| rows.start);
    covered.push(grid.len()..grid.len());
    let mut skipped = Few::default();
    let mut doubtful = Few::default();
    let mut numbers = 0;
    let mut next = 0;
    for rows in covered {
        for row in next..rows.start {
            let values = grid.values(row);
            skipped.push(grid.line(row));
            numbers += values;
            let follows_table = row == next && next > 0 && !grid.is_set_off(row) && values > 0 && grid.filled(row) > 1;
            let is_all_values = values > 1 && is_value(grid.text(row, 0)) && !grid.row(row).any(is_words);
            if (follows_table || is_all_values) && !is_setting(grid, row) && !grid.row(row).any(names::is_total) {
                doubtful.push(grid.line(row));
            }
        }
        next = next.max(rows.end);
    }
    remarks.note_of(skipped, |lines| Note::Skipped { lines, numbers });
    remarks.warn_of(doubtful, Note::NumbersAsNotes);
}
