//! A run that is written as one picture of the plate for each time, as a long table of wells.

use super::{Block, Field, Heading, Shape, Source};
use crate::data::cell::{duration, is_value};
use crate::data::file::Grid;
use crate::data::names;
use crate::data::note::{Note, Remarks};

/// How many rows above a plate its time is looked for.
const REACH: usize = 4;

/// `blocks`, with the plates that have a time joined as one block.
pub fn join(grid: &Grid, blocks: Vec<Block>) -> Vec<Block> {
    let stamp =
        |block: &Block| (block.shape == Shape::Plate).then(|| time_above(grid, block.sections[0].axis_rows[0]))?;
    let mut times = blocks.iter().filter_map(stamp).map(|stamp| stamp.time);
    let first = times.next();
    if times.all(|time| Some(time) == first) {
        return blocks;
    }
    let mut kept: Vec<Block> = Vec::new();
    let mut run = None;
    for mut block in blocks {
        let Some(Stamp { name, time, row }) = stamp(&block) else {
            kept.push(block);
            continue;
        };
        let letters = block.sections[0].columns[0] - 1;
        let place = *run.get_or_insert_with(|| {
            let field = |source, name| Field { source, heading: Heading::named(name) };
            let fields = vec![
                field(Source::Well { letters, numbers: None }, "well"),
                field(Source::PlateTime, name),
                field(Source::Value, "value"),
            ];
            let mut remarks = Remarks::default();
            remarks.note(Note::PlatePerTime);
            kept.push(Block { fields, sections: Vec::new(), shape: Shape::Plate, is_timed: true, remarks });
            kept.len() - 1
        });
        for section in &mut block.sections {
            section.plate_time = Some(time.into());
            section.extent.start = section.extent.start.min(row);
        }
        kept[place].sections.append(&mut block.sections);
    }
    kept
}

struct Stamp<'a> {
    name: &'a str,
    time: &'a str,
    row: usize,
}

/// `Time [s]` beside `900`, or a caption such as `Cycle 2 (0 h 15 min)` or `Time 0:15:00`.
fn time_above(grid: &Grid, header: usize) -> Option<Stamp<'_>> {
    (header.saturating_sub(REACH)..header).rev().find_map(|row| {
        let mut cells = grid.row(row).filter(|text| !text.is_empty());
        let lead = cells.next()?;
        if let Some(time) = cells.next().filter(|time| is_value(time) && names::is_time(lead)) {
            return Some(Stamp { name: lead.trim_end_matches(':'), time, row });
        }
        let bracketed = lead.rsplit_once('(').map(|(_, inner)| inner.trim_end_matches(')'));
        let tails = lead.match_indices(' ').map(|(place, _)| &lead[place..]);
        let is_span = |text: &&str| duration::clock(text).is_some() || duration::spelled(text).is_some();
        let time = bracketed.into_iter().chain([lead]).chain(tails).map(str::trim).find(is_span)?;
        Some(Stamp { name: "time", time, row })
    })
}
