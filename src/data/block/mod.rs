//! A grid cut into blocks: the tables that a file holds among its titles, settings, plate maps and notes.
//!
//! `openings` finds the rows that start a table. What lies between two is read with its times `down` a column or
//! `across` a row, and a run of `plates` as one plate a time. Blocks with the same columns join as the sections of one.

mod across;
mod cut;
mod down;
mod header;
mod listing;
mod openings;
mod plates;
mod time_row;

use std::collections::HashMap;
use std::ops::Range;

pub use cut::cut;
pub use listing::choose;

use super::cell::is_value;
use super::file::Grid;
use super::names;
use super::note::Remarks;

/// One table. With its times across, it is shown long: a row for each cell of values.
#[derive(Debug, Clone)]
pub struct Block {
    pub fields: Vec<Field>,
    /// In the file's order. Never empty.
    pub sections: Vec<Section>,
    pub shape: Shape,
    /// Whether its names or its spelling show a time axis.
    pub is_timed: bool,
    /// What to say of it, if it is the one that is read.
    pub remarks: Remarks,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// `width` is how many cells a row of data should have, and `key` its first column of values.
    Down {
        width: usize,
        key: usize,
    },
    Across,
    /// Across, with a plate's columns in place of times.
    Plate,
}

/// A column of the table.
#[derive(Debug, Clone)]
pub struct Field {
    pub source: Source,
    pub heading: Heading,
}

/// Where a field's cells lie.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Source {
    Column(usize),
    /// The nth of the section's rows of times.
    Axis(usize),
    /// Where a row and a time meet.
    Value,
    /// A well's name, from a column of row letters and either a column of numbers or the plate's own header.
    Well {
        letters: usize,
        numbers: Option<usize>,
    },
    /// The section's caption or number.
    Section,
    /// The time in a plate's caption.
    PlateTime,
    /// `yes` for a row that the sheet hides.
    Hidden,
}

/// What the header says of a field.
#[derive(Debug, Default, Clone)]
pub struct Heading {
    /// Unique in its table.
    pub name: String,
    /// As the header has it, perhaps more than once. Empty if it gives none.
    pub written: String,
    /// Its cells in other header rows, which may be the names that a model knows.
    pub other_names: Vec<String>,
    /// The name above it and its neighbours.
    pub group: Option<String>,
}

/// A run of rows that belong together.
#[derive(Debug, Clone)]
pub struct Section {
    pub start: Start,
    pub caption: Option<String>,
    /// The grid's rows from its header to its last row of data.
    pub extent: Range<usize>,
    /// Those of them that hold data.
    pub body: Vec<Range<usize>>,
    /// With times across: the rows of times, and the columns under them.
    pub axis_rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub plate_time: Option<String>,
}

/// What sets a section off from the one before, which tells what its rows are if their times come again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    /// Only a blank line or the time starting again: replicates, most likely.
    Restart,
    /// A line of words: a group that the user must choose or compare.
    Caption,
    /// A header of its own: another read or another table.
    Header,
}

impl Heading {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), written: name.into(), ..Self::default() }
    }
}

impl Section {
    fn new(start: Start, extent: Range<usize>) -> Self {
        Self {
            start,
            caption: None,
            extent,
            body: Vec::new(),
            axis_rows: Vec::new(),
            columns: Vec::new(),
            plate_time: None,
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> + Clone {
        self.body.iter().cloned().flatten()
    }

    pub fn row_count(&self) -> usize {
        self.body.iter().map(Range::len).sum()
    }
}

impl Block {
    /// Its rows in the long form.
    pub fn row_count(&self) -> usize {
        self.sections
            .iter()
            .map(|section| section.row_count().saturating_mul(section.columns.len().max(1)))
            .fold(0, usize::saturating_add)
    }

    /// Whether `other` has the same columns, and so goes on from this block or repeats it.
    fn is_like(&self, other: &Self) -> bool {
        let columns = |block: &Self| {
            block.fields.iter().map(|field| (field.source, field.heading.written.clone())).collect::<Vec<_>>()
        };
        self.shape != Shape::Plate && self.fields.len() == other.fields.len() && columns(self) == columns(other)
    }

    /// Gives each field a name of its own, by its place where the header has none or the same one twice.
    pub fn name_fields(&mut self) {
        let is_shared = |names: Vec<String>| {
            let mut uses = HashMap::<&str, usize>::new();
            names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
            names.iter().map(|name| uses[name.as_str()] > 1).collect::<Vec<_>>()
        };
        let repeats = is_shared(self.fields.iter().map(|field| field.heading.written.clone()).collect());
        for (Field { heading, .. }, repeats) in self.fields.iter_mut().zip(repeats) {
            heading.name = match &heading.group {
                Some(group) if !heading.written.is_empty() && (repeats || is_serial(&heading.written)) => {
                    format!("{group} ({})", heading.written)
                }
                _ => heading.written.clone(),
            };
        }
        let repeats = is_shared(self.fields.iter().map(|field| field.heading.name.clone()).collect());
        for (place, (Field { source, heading }, repeats)) in self.fields.iter_mut().zip(repeats).enumerate() {
            heading.name = match *source {
                Source::Column(index) if heading.name.is_empty() => format!("column {}", index + 1),
                Source::Column(index) if repeats => format!("{} (column {})", heading.name, index + 1),
                Source::Axis(_) | Source::Value if repeats => format!("{} (across, {})", heading.name, place + 1),
                _ => continue,
            };
        }
    }
}

/// The nearest line of words alone among `rows`, looking up. An instrument's `Label: OD600` goes before any other.
fn caption_above(grid: &Grid, rows: Range<usize>) -> Option<String> {
    const REACH: usize = 40;
    let phrases =
        |rows: Range<usize>| rows.rev().take(REACH).filter(|&row| grid.filled(row) == 1).map(|row| grid.lead(row));
    // The settings below a label may have passed for a small table.
    let label = phrases(0..rows.end).find_map(|phrase| phrase.strip_prefix("Label:"));
    label.or_else(|| phrases(rows).next()).map(|phrase| phrase.trim().trim_end_matches(':').into())
}

/// A field for each `wanted` column that has a name or a filled cell in `rows`.
fn fields_in_use(
    grid: &Grid,
    rows: impl Iterator<Item = usize>,
    mut headings: Vec<Heading>,
    wanted: impl Fn(usize) -> bool,
) -> Vec<Field> {
    let mut used: Vec<bool> = headings.iter().map(|heading| !heading.written.is_empty()).collect();
    for row in rows {
        used.resize(used.len().max(grid.width(row)), false);
        for (column, used) in used.iter_mut().enumerate().take(grid.width(row)).filter(|(_, used)| !**used) {
            *used = !grid.text(row, column).is_empty();
        }
    }
    headings.resize(used.len(), Heading::default());
    let kept = headings.into_iter().enumerate().filter(|(column, _)| used[*column] && wanted(*column));
    kept.map(|(column, heading)| Field { source: Source::Column(column), heading }).collect()
}

/// Whether the row is a setting such as `End Time:`, whatever numbers follow.
fn is_setting(grid: &Grid, row: usize) -> bool {
    let lead = grid.lead(row);
    lead.len() > 1 && lead.ends_with(':') && grid.filled(row) <= 3
}

/// Whether the row's numbers only count its columns, from 0 or 1.
fn counts_columns(grid: &Grid, row: usize) -> bool {
    let cells = grid.row(row).skip_while(|text| !is_value(text));
    let mut numbers = cells.take_while(|text| is_value(text)).map(|text| text.parse::<usize>().ok());
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(is, due)| is == Some(due))
}

/// Whether a name only counts, as `2` and `rep 1` do, and needs the name above to mean anything.
fn is_serial(name: &str) -> bool {
    names::serial(name).is_some_and(|serial| serial.base.is_empty())
}
