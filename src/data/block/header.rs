//! The names of a block's columns, from the rows above its data or from a comment.

use std::ops::Range;

use super::Heading;
use crate::data::cell::{Origin, is_value};
use crate::data::file::{Grid, Separator};
use crate::data::names::{self, TimeUnit};
use crate::data::note::{Note, Remarks};

/// How many rows above the data the names are looked for.
const REACH: usize = 3;

/// Where the data lie.
pub struct Place {
    /// The first row that is not another block's.
    pub ceiling: usize,
    pub body: Range<usize>,
    /// Of the usual row of data.
    pub width: usize,
    /// The first column of values.
    pub key: usize,
    /// There is no other column.
    pub is_single: bool,
}

pub struct Header {
    /// The grid's rows that it takes up.
    pub rows: Range<usize>,
    /// Empty if there is no header.
    pub headings: Vec<Heading>,
}

pub fn above(grid: &Grid, place: &Place, remarks: &mut Remarks) -> Header {
    let Place { ceiling, ref body, width, key, is_single } = *place;
    // A title is one cell; so is the header of a table whose first column has no name.
    let is_names = |&row: &usize| grid.filled(row) > 1 || grid.row(row).take(key + 1).all(str::is_empty);
    let lower = (body.start.saturating_sub(REACH).max(ceiling)..body.start).rfind(|row| is_single || is_names(row));
    let commented = grid.last_comment.as_ref().filter(|_| ceiling == 0).and_then(|(line, cells)| {
        let is_nearest = lower.is_none_or(|row| grid.line(row) < *line && !grid.row(row).any(names::is_time));
        from_comment(cells, width, grid.separator).filter(|_| is_nearest)
    });
    let none = body.start..body.start;
    let (Some(lower), None) = (lower, &commented) else {
        if commented.is_none() {
            remarks.note(Note::NoHeader);
        }
        return Header { rows: none, headings: commented.unwrap_or_default() };
    };
    let mut headings: Vec<Heading> =
        (0..grid.width(lower)).map(|column| Heading::named(own_text(grid, lower, column))).collect();
    if headings.len() + 1 == width && grid.separator != Separator::Workbook && has_row_names(grid, body.clone()) {
        headings.insert(0, Heading::default());
    } else if grid.separator.is_spaces() && !body.clone().take(1000).any(|row| grid.width(row) == headings.len()) {
        remarks.warn(Note::UnevenHeader { line: grid.line(lower) });
        return Header { rows: none, headings: Vec::new() };
    }
    let is_above = |&row: &usize| row >= ceiling && grid.line(row + 1).saturating_sub(grid.line(row)) <= 2;
    if let Some(letters) = lower.checked_sub(2).filter(is_above).filter(|&row| is_plate_rows(grid, row)) {
        for (column, heading) in headings.iter_mut().enumerate() {
            let well = [grid.text(letters, column), grid.text(letters + 1, column)].concat();
            if names::well(&well).is_some() {
                heading.other_names.push(std::mem::replace(&mut heading.written, well));
            }
        }
        return Header { rows: letters..lower + 1, headings };
    }
    let is_upper = |&row: &usize| {
        let fits = !grid.separator.is_spaces() || grid.width(row) == grid.width(lower);
        fits && !is_single && is_names(&row) && grid.values(row) == 0
    };
    let Some(upper) = lower.checked_sub(1).filter(is_above).filter(is_upper) else {
        return Header { rows: lower..lower + 1, headings };
    };
    headings.resize(headings.len().max(grid.width(upper)), Heading::default());
    if holds_units(grid, upper, lower) {
        add_names_to_units(grid, upper, &mut headings);
    } else {
        add_groups_to_names(grid, upper, &mut headings);
    }
    Header { rows: upper..lower + 1, headings }
}

/// Empty for a name that is merged down from the row above, where it is read.
fn own_text(grid: &Grid, row: usize, column: usize) -> &str {
    Some(grid.cell(row, column))
        .filter(|cell| cell.origin != Origin::Merged || is_value(cell.text))
        .map_or("", |cell| cell.text)
}

/// Whether this row and the next give each column's place on a plate.
fn is_plate_rows(grid: &Grid, row: usize) -> bool {
    names::key(grid.lead(row)) == "well row" && names::key(grid.lead(row + 1)).starts_with("well col")
}

/// NumPy and gnuplot put the header in a comment. Between spaces any three words would pass, so one must be the time.
fn from_comment(cells: &[String], width: usize, separator: Separator) -> Option<Vec<Heading>> {
    let cells = if cells.len() == width + 1 && cells[0].is_empty() { &cells[1..] } else { cells };
    let is_header = cells.len() == width
        && !cells.iter().any(|cell| is_value(cell))
        && (separator == Separator::Mark('\t') || cells.iter().any(|cell| names::is_time(cell)));
    is_header.then(|| cells.iter().map(|cell| Heading::named(cell)).collect())
}

/// R and pandas print row numbers with no name above them. Between commas the extra cell is more likely a fraction.
fn has_row_names(grid: &Grid, body: Range<usize>) -> bool {
    let first = usize::from(grid.text(body.start, 0) != "0");
    let ends_filled = body.clone().take(50).any(|row| grid.row(row).last().is_some_and(is_value));
    grid.separator != Separator::Mark(',')
        && ends_filled
        && body.clone().take(50).all(|row| grid.width(row) == grid.width(body.start))
        && body.take(50).zip(first..).all(|(row, due)| grid.text(row, 0).parse() == Ok(due))
}

fn holds_units(grid: &Grid, upper: usize, lower: usize) -> bool {
    let bracketed = grid.row(lower).all(|text| text.is_empty() || text.starts_with(['(', '[']));
    let time_is_above = grid.row(upper).position(names::is_time).is_some_and(|column| {
        let below = own_text(grid, lower, column);
        !(0..grid.width(lower)).any(|column| names::is_time(own_text(grid, lower, column)))
            || TimeUnit::named(&names::stem(below)).is_some()
    });
    let names_all = grid.row(lower).enumerate().all(|(at, text)| text.is_empty() || !grid.text(upper, at).is_empty());
    names_all && (bracketed || time_is_above)
}

fn add_names_to_units(grid: &Grid, upper: usize, headings: &mut [Heading]) {
    for (name, heading) in grid.row(upper).zip(headings) {
        let unit = heading.written.trim_matches(['(', ')', '[', ']']).to_owned();
        heading.written = if unit.is_empty() { name.into() } else { format!("{name} ({unit})") };
        // `Count` over `hare` is a group and a name, but `count` over `N` or `m` may be a name and a unit.
        heading.other_names.extend((unit.chars().count() > 1).then_some(unit));
    }
}

/// A group's name stands over its first column only. A well's name goes before what the well holds.
fn add_groups_to_names(grid: &Grid, upper: usize, headings: &mut [Heading]) {
    let mut group = "";
    for (column, heading) in headings.iter_mut().enumerate() {
        let above = grid.text(upper, column);
        group = if above.is_empty() && !heading.written.is_empty() { group } else { above };
        let has_neighbour =
            [column + 1, column.saturating_sub(1)].iter().any(|&next| !grid.text(upper, next).is_empty());
        if heading.written.is_empty() {
            heading.written = above.into();
        } else if names::well(above).is_some() && !names::is_time(&heading.written) && has_neighbour {
            heading.other_names.push(std::mem::replace(&mut heading.written, above.into()));
        } else if !group.is_empty() {
            heading.group = Some(group.into());
        }
    }
}
