//! Where the data lie in a grid whose times run down the rows, among titles, headers, totals and notes.

use std::ops::Range;

use super::column::{Heading, is_value};
use super::error::Problem;
use super::grid::Grid;
use super::observations::{Remarks, line_list};
use super::{header, names, number};

/// The rows that the columns are judged by.
const SAMPLE_ROWS: usize = 1000;

/// The table within a grid.
#[derive(Debug)]
pub struct Layout {
    /// The grid's rows of data.
    pub body: Range<usize>,
    /// The grid's columns that are in use, with their names.
    pub columns: Vec<(usize, Heading)>,
    /// The grid's row of names, and how many cells a row of data should have.
    pub header: Option<usize>,
    pub width: usize,
    /// The grid's columns that the header names by a time, where times run across.
    pub times: Vec<usize>,
}

pub fn down(grid: &Grid, remarks: &mut Remarks) -> Result<Layout, Problem> {
    let rows = Rows::of(grid).ok_or(Problem::NoTable)?;
    let body = rows.body().ok_or(Problem::NoTable)?;
    let mut widths: Vec<usize> = body.clone().take(SAMPLE_ROWS).map(|row| grid.width(row)).collect();
    widths.sort_unstable();
    let header = header::above(grid, body.clone(), widths[widths.len() / 2], rows.key, remarks);
    note_skipped(grid, 0..header.rows.start, "above", remarks);
    note_skipped(grid, header.rows.end..body.start, "above", remarks);
    note_skipped(grid, body.end..grid.len(), "below", remarks);
    if body.end < grid.len()
        && grid.line(body.end) == grid.line(body.end - 1) + 1
        && value_count(grid, body.end) > 0
        && !grid.row(body.end).any(names::is_total)
    {
        remarks.warn(format!("Line {} has a number but is taken as a note, not as data.", grid.line(body.end)));
    }
    let width = if header.headings.is_empty() { widths[widths.len() / 2] } else { header.headings.len() };
    let columns = in_use(grid, body.clone(), header.headings, |_| true);
    Ok(Layout { body, columns, header: header.rows.last(), width, times: Vec::new() })
}

pub fn note_skipped(grid: &Grid, rows: Range<usize>, place: &str, remarks: &mut Remarks) {
    let lines: Vec<u32> = rows.map(|row| grid.line(row)).collect();
    if !lines.is_empty() {
        remarks.note(format!("Skipped {} {place} the data.", line_list(&lines)));
    }
}

/// The `wanted` columns that have a name or a filled cell, each with a name of its own.
pub fn in_use(
    grid: &Grid,
    body: Range<usize>,
    mut headings: Vec<Heading>,
    wanted: impl Fn(usize) -> bool,
) -> Vec<(usize, Heading)> {
    let mut used: Vec<bool> = headings.iter().map(|heading| !heading.name.is_empty()).collect();
    for row in body {
        used.resize(used.len().max(grid.width(row)), false);
        grid.row(row).zip(&mut used).for_each(|(text, used)| *used |= !text.is_empty());
    }
    headings.resize(used.len(), Heading::default());
    let mut columns: Vec<_> = headings.into_iter().enumerate().filter(|(at, _)| used[*at] && wanted(*at)).collect();
    let mut uses = std::collections::HashMap::<String, usize>::new();
    columns.iter().for_each(|(_, heading)| *uses.entry(heading.name.clone()).or_default() += 1);
    for (index, heading) in &mut columns {
        if heading.name.is_empty() {
            heading.name = format!("column {}", *index + 1);
            heading.unnamed = true;
        } else if uses[&heading.name] > 1 {
            heading.name = format!("{} (column {})", heading.name, *index + 1);
        }
    }
    columns
}

pub fn value_count(grid: &Grid, row: usize) -> usize {
    grid.row(row).filter(|text| is_value(text)).count()
}

/// Whether the row is numbers typed with the wrong separator, which has left them in one cell.
pub fn is_unsplit(grid: &Grid, row: usize) -> bool {
    let text = grid.text(row, 0);
    grid.filled(row) == 1 && text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains(char::is_alphabetic)
}

/// Whether the row's cells only count its columns, as a data frame without names is saved.
pub fn counts_columns(grid: &Grid, row: usize) -> bool {
    let mut numbers = grid.row(row).skip_while(|text| text.is_empty()).map(|text| text.parse::<usize>().ok());
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(is, due)| is == Some(due))
}

/// Tells rows of data from the rest.
struct Rows<'a> {
    grid: &'a Grid,
    /// The first column that is mostly values.
    key: usize,
}

impl<'a> Rows<'a> {
    fn of(grid: &'a Grid) -> Option<Self> {
        let mut leads: Vec<isize> = Vec::new();
        let mut full_rows = 0;
        for row in (0..grid.len()).filter(|&row| value_count(grid, row) > 1).take(SAMPLE_ROWS) {
            full_rows += 1;
            leads.resize(leads.len().max(grid.width(row)), 0);
            grid.row(row).zip(&mut leads).for_each(|(text, lead)| *lead += isize::from(is_value(text)));
        }
        match leads.iter().position(|&lead| 2 * lead >= full_rows) {
            Some(key) => Some(Self { grid, key }),
            // With one value a row the times may be words; reading on gives the better message.
            None => {
                let row = (0..grid.len().min(SAMPLE_ROWS))
                    .rfind(|&row| value_count(grid, row) > 0 && grid.filled(row) > 1)?;
                Some(Self { grid, key: grid.row(row).position(is_value)? })
            }
        }
    }

    /// A mistyped row is still a row of data, so that its slip is reported and not skipped.
    fn is_data(&self, row: usize) -> bool {
        let key = self.grid.text(row, self.key);
        let could_be_value = number::is_gap(key) || key.contains(|c: char| c.is_ascii_digit()) && !names::is_total(key);
        could_be_value && (value_count(self.grid, row) > 0 || is_unsplit(self.grid, row))
    }

    /// Whether the row is all names, and has at least as many cells as `other`.
    fn could_head(&self, row: usize, other: usize) -> bool {
        value_count(self.grid, row) == 0 && self.grid.filled(row) >= self.grid.filled(other).max(2)
    }

    fn body(&self) -> Option<Range<usize>> {
        let grid = self.grid;
        let names_time = |row: usize| grid.row(row).any(|text| !is_value(text) && names::is_time(text));
        // Details of an export can look like data, but the header comes after them.
        let is_preamble = |row: usize| {
            (row + 1..grid.len().min(row + 6)).any(|below| self.could_head(below, row) && names_time(below))
                && !(row.saturating_sub(6)..row).any(|above| self.could_head(above, row) && names_time(above))
                && grid.row(row).any(|text| !text.is_empty() && !is_value(text))
        };
        let first_with = |values: usize| {
            (0..grid.len()).find(|&row| self.is_data(row) && value_count(grid, row) >= values && !is_preamble(row))
        };
        let mut start = first_with(2).or_else(|| first_with(1))?;
        while let Some(row) = start.checked_sub(1) {
            let has_header = row > 0 && self.could_head(row - 1, row) && grid.line(row - 1) + 1 == grid.line(row);
            let is_slip = has_header && value_count(grid, row) > 0 && !names_time(row) && names_time(row - 1);
            if !(self.is_data(row) && !names_time(row) || is_slip) {
                break;
            }
            start = row;
        }
        if start == 0 && grid.text(0, 0).is_empty() && grid.text(0, 1) == "0" && counts_columns(grid, 0) {
            start = 1;
        }
        let is_last = |&row: &usize| {
            let is_total = || grid.row(row).any(|text| !is_value(text) && names::is_total(text));
            let is_full = || grid.filled(row) == grid.filled(start) && grid.line(row) == grid.line(row - 1) + 1;
            self.is_data(row) || row > start && value_count(grid, row) > 1 && is_full() && !is_total()
        };
        Some(start..(start..grid.len()).rfind(is_last)? + 1)
    }
}
