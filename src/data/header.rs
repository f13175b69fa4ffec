//! The columns' names, from the one or two rows above the data or from a comment.

use std::ops::Range;

use super::column::{Heading, is_value};
use super::grid::{Grid, Separator};
use super::names;
use super::observations::Remarks;

pub struct Header {
    /// The grid's rows that it takes up.
    pub rows: Range<usize>,
    /// Empty if there is no header.
    pub headings: Vec<Heading>,
}

/// `width` is that of the usual row of data, and `key` its first column of values.
pub fn above(grid: &Grid, body: Range<usize>, width: usize, key: usize, remarks: &mut Remarks) -> Header {
    // A title is one cell; so is the header of a table whose first column has no name.
    let is_names = |&row: &usize| grid.filled(row) > 1 || grid.row(row).take(key + 1).all(str::is_empty);
    let lower = (body.start.saturating_sub(3)..body.start).rfind(is_names);
    let commented = grid.last_comment.as_ref().and_then(|(line, cells)| {
        let is_nearest = lower.is_none_or(|row| grid.line(row) < *line && !grid.row(row).any(names::is_time));
        from_comment(cells, width, grid.separator).filter(|_| is_nearest)
    });
    let none = body.start..body.start;
    let (Some(lower), None) = (lower, &commented) else {
        if commented.is_none() {
            remarks.note("There is no header, so the columns are named by number.");
        }
        return Header { rows: none, headings: commented.unwrap_or_default() };
    };
    let mut headings: Vec<Heading> = grid.row(lower).map(named).collect();
    if headings.len() + 1 == width && grid.separator != Separator::Workbook && has_row_names(grid, body.clone()) {
        headings.insert(0, Heading::default());
    } else if grid.separator.is_spaces() && !body.take(1000).any(|row| grid.width(row) == headings.len()) {
        let line = grid.line(lower);
        remarks.warn(format!("Line {line} does not have one name a column, so the columns are named by number."));
        return Header { rows: none, headings: Vec::new() };
    }
    let is_upper = |&row: &usize| {
        let fits = !grid.separator.is_spaces() || grid.width(row) == grid.width(lower);
        fits && is_names(&row) && grid.line(lower) - grid.line(row) <= 2 && !grid.row(row).any(is_value)
    };
    let Some(upper) = lower.checked_sub(1).filter(is_upper) else {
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

pub fn named(name: &str) -> Heading {
    Heading { name: name.into(), ..Heading::default() }
}

/// NumPy and gnuplot put the header in a comment. Between spaces any three words would pass, so one must be the time.
fn from_comment(cells: &[String], width: usize, separator: Separator) -> Option<Vec<Heading>> {
    let cells = if cells.len() == width + 1 && cells[0].is_empty() { &cells[1..] } else { cells };
    let is_header = cells.len() == width
        && !cells.iter().any(|cell| is_value(cell))
        && (separator == Separator::Mark('\t') || cells.iter().any(|cell| names::is_time(cell)));
    is_header.then(|| cells.iter().map(|cell| named(cell)).collect())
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
        let below = grid.text(lower, column);
        !grid.row(lower).any(names::is_time) || names::time_unit_word(&names::stem(below)).is_some()
    });
    let names_all = grid.row(lower).enumerate().all(|(at, text)| text.is_empty() || !grid.text(upper, at).is_empty());
    names_all && (bracketed || time_is_above)
}

fn add_names_to_units(grid: &Grid, upper: usize, headings: &mut [Heading]) {
    for (name, heading) in grid.row(upper).zip(headings) {
        let unit = heading.name.trim_matches(['(', ')', '[', ']']).to_owned();
        heading.name = if unit.is_empty() { name.into() } else { format!("{name} ({unit})") };
        // `Count` over `hare` is a group and a name, but `count` over `N` or `m` may be a name and a unit.
        heading.second_name = (unit.chars().count() > 1).then_some(unit);
    }
}

/// A group's name stands over its first column only. It is added where the names below repeat.
fn add_groups_to_names(grid: &Grid, upper: usize, headings: &mut [Heading]) {
    let mut uses = std::collections::HashMap::<String, usize>::new();
    headings.iter().for_each(|heading| *uses.entry(heading.name.clone()).or_default() += 1);
    let mut group = "";
    for (column, heading) in headings.iter_mut().enumerate() {
        let above = grid.text(upper, column);
        group = if above.is_empty() { group } else { above };
        if heading.name.is_empty() {
            heading.name = above.into();
        } else if uses[&heading.name] > 1 && !group.is_empty() {
            let name = format!("{group} ({})", heading.name);
            heading.second_name = Some(std::mem::replace(&mut heading.name, name));
        }
    }
}
