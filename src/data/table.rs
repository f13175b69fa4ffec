//! A file read as named columns, before any model is in view.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use indexmap::IndexSet;

use super::column::{Census, Column, ColumnInfo, Hints, is_value};
use super::error::{CellFault, DataError, Problem};
use super::grid::{Cell, Grid, Separator};
use super::layout::{self, Layout};
use super::observations::{Remarks, listed, quoted};
use super::options::{DateOrder, ReadOptions};
use super::workbook::Workbook;
use super::{SIZE_LIMIT, across, decode, delimited, header, names};
use crate::text::{printable, suggest};

/// Rows of cells under named columns. A table with its times across the header is shown long, one row a cell.
#[derive(Debug)]
pub struct Table {
    pub(super) source: String,
    pub(super) columns: Vec<Column>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) remarks: Remarks,
    grid: Grid,
    layout: Layout,
}

impl Table {
    /// Reads a file, or standard input for `-`.
    pub fn from_path(path: &Path, options: &ReadOptions) -> Result<Self, DataError> {
        let (name, bytes) = if path == Path::new("-") {
            ("standard input".into(), read_within_limit(io::stdin().lock(), 0))
        } else {
            let sized = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
            (
                path.to_string_lossy(),
                sized.map_err(Problem::from).and_then(|(size, file)| read_within_limit(file, size)),
            )
        };
        Self::from_bytes(&name, &bytes.map_err(|problem| problem.in_file(&name))?, options)
    }

    /// Reads text or a workbook. `name` only labels the result and its messages.
    pub fn from_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, DataError> {
        Self::read(name, bytes, options).map_err(|problem| problem.in_file(name))
    }

    pub fn columns(&self) -> Vec<ColumnInfo> {
        self.columns.iter().map(|column| ColumnInfo { name: column.name().into(), kind: column.kind }).collect()
    }

    /// The cells of the first rows of data, one for each of [`Self::columns`].
    pub fn preview(&self, rows: usize) -> Vec<Vec<String>> {
        let cells = |row| (0..self.columns.len()).map(|column| self.text(row, column).to_owned()).collect();
        (0..self.row_count().min(rows)).map(cells).collect()
    }

    pub fn row_count(&self) -> usize {
        self.layout.body.len() * self.layout.times.len().max(1)
    }

    /// The first `most` distinct values in a column; none if there is no such column.
    pub fn choices(&self, column: &str, most: usize) -> Vec<String> {
        let Some(column) = names::find(column, &self.names()) else { return Vec::new() };
        self.distinct(column, 0..self.row_count(), most).into_iter().map(Into::into).collect()
    }

    fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, Problem> {
        if bytes.len() > SIZE_LIMIT {
            return Err(Problem::TooLarge);
        }
        if let Some(workbook) = Workbook::open(bytes)? {
            return Self::from_workbook(name, workbook, options);
        }
        if options.sheet.is_some() {
            return Err(Problem::NoSheets);
        }
        let mut remarks = Remarks::default();
        let grid = delimited::split(&decode::decode(bytes, options.encoding.as_deref(), &mut remarks)?, &mut remarks)?;
        Self::from_grid(name, grid, options, remarks)
    }

    /// Reads the sheet that was asked for, or else the first visible one that holds a table.
    fn from_workbook(name: &str, mut workbook: Workbook, options: &ReadOptions) -> Result<Self, Problem> {
        let sheets = workbook.names();
        let tried: Vec<usize> = match &options.sheet {
            Some(wanted) => {
                let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=sheets.len()).contains(number));
                let index = names::find(wanted, &sheets).or(numbered.map(|number| number - 1));
                let choices = suggest(wanted, sheets.iter().map(String::as_str));
                vec![index.ok_or(Problem::UnknownSheet { name: quoted(wanted), choices })?]
            }
            None => (0..sheets.len()).filter(|&index| !workbook.sheets[index].hidden).collect(),
        };
        let mut tables = tried.iter().map(|&index| {
            (index, workbook.grid(index).and_then(|grid| Self::from_grid(name, grid, options, Remarks::default())))
        });
        let (mut first_found, mut failure) = (None, Problem::Empty);
        for (index, table) in &mut tables {
            match table {
                Ok(table) if table.has_two_columns_of_values() => {
                    first_found = Some((index, table));
                    break;
                }
                Ok(table) => first_found = first_found.or(Some((index, table))),
                Err(Problem::Empty) => {}
                Err(Problem::NoTable) => failure = Problem::NoTable,
                Err(problem) => return Err(problem),
            }
        }
        let (index, mut table) = first_found.ok_or(failure)?;
        table.remarks.notes.insert(0, format!("Read sheet {}.", quoted(&sheets[index])));
        let others: Vec<&String> = tried.iter().filter(|&&other| other > index).map(|&other| &sheets[other]).collect();
        if !others.is_empty() {
            let (read, others) = (quoted(&sheets[index]), listed(&others, 8));
            table.remarks.warn(format!("Only sheet {read} is read; --sheet chooses among it and {others}."));
        }
        Ok(table)
    }

    fn has_two_columns_of_values(&self) -> bool {
        self.row_count() > 1 && self.columns.iter().filter(|column| column.kind != super::ColumnKind::Text).count() > 1
    }

    fn from_grid(name: &str, grid: Grid, options: &ReadOptions, mut remarks: Remarks) -> Result<Self, Problem> {
        if grid.len() == 0 {
            return Err(Problem::Empty);
        }
        let layout = match across::find(&grid, &mut remarks) {
            Some(layout) => layout,
            None => layout::down(&grid, &mut remarks)?,
        };
        let mut headings: Vec<_> = layout.columns.iter().map(|(_, heading)| heading.clone()).collect();
        if let Some(row) = layout.header.filter(|_| !layout.times.is_empty()) {
            for mut name in [across::time_name(&grid, row, &layout.times), "value".into()] {
                if headings.iter().any(|heading| heading.name == name) {
                    name.push_str(" (across)");
                }
                headings.push(header::named(&name));
            }
        }
        let source = printable(name).into_owned();
        let mut table = Self { source, columns: Vec::new(), date_order: options.date_order, remarks, grid, layout };
        // Work is in proportion to rows times columns, which a few very long rows could make vast.
        if table.row_count().saturating_mul(headings.len()) > 32 * table.grid.cell_count() + (1 << 22) {
            return Err(Problem::Scattered);
        }
        let census_of = |column| Census::of((0..table.row_count()).map(|row| table.cell(row, column)));
        let censuses: Vec<Census> = (0..headings.len()).map(census_of).collect();
        let hints = Hints {
            chosen: options.decimal,
            elsewhere: Census::vote(&censuses),
            separator: table.grid.separator,
            is_cyrillic: headings.iter().any(|heading| heading.name.contains(|c| ('А'..='я').contains(&c))),
        };
        table.columns = censuses.iter().zip(headings).map(|(census, heading)| census.judge(heading, &hints)).collect();
        Ok(table)
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.columns.iter().map(Column::name).collect()
    }

    pub(super) fn column_named(&self, flag: &'static str, wanted: &str) -> Result<usize, Problem> {
        let names = self.names();
        names::find(wanted, &names).ok_or_else(|| names::unknown_column(flag, wanted, &names))
    }

    /// The columns of times and of values, where the times run across the file.
    pub(super) fn across(&self) -> Option<(usize, usize)> {
        let labels = self.layout.columns.len();
        (!self.layout.times.is_empty()).then_some((labels, labels + 1))
    }

    fn grid_row(&self, row: usize) -> usize {
        self.layout.body.start + if self.layout.times.is_empty() { row } else { row / self.layout.times.len() }
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        if let Some((index, _)) = self.layout.columns.get(column) {
            return self.grid.cell(self.grid_row(row), *index);
        }
        let index = self.layout.times[row % self.layout.times.len()];
        match self.layout.header.filter(|_| column == self.layout.columns.len()) {
            Some(header) => {
                let cell = self.grid.cell(header, index);
                Cell { text: across::time_text(cell.text), ..cell }
            }
            None => self.grid.cell(self.grid_row(row), index),
        }
    }

    pub(super) fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    pub(super) fn line(&self, row: usize) -> u32 {
        self.grid.line(self.grid_row(row))
    }

    /// `None` for a gap.
    pub(super) fn number(&self, row: usize, column: usize) -> Result<Option<f64>, Problem> {
        self.columns[column].number(self.cell(row, column)).map_err(|fault| self.fault(row, column, fault))
    }

    /// Names the cell by its place in the file.
    pub(super) fn fault(&self, row: usize, column: usize, fault: CellFault) -> Problem {
        let (line, name) = match (self.across(), self.layout.header) {
            (Some((time, _)), Some(header)) if column == time => (self.grid.line(header), self.text(row, time)),
            (Some((time, value)), _) if column == value => (self.line(row), self.text(row, time)),
            _ => (self.line(row), self.columns[column].name()),
        };
        let cell = match self.text(row, column) {
            "" => "an empty cell".into(),
            text => quoted(text),
        };
        Problem::Cell { line, column: quoted(name), cell, fault }
    }

    pub(super) fn distinct(&self, column: usize, rows: impl Iterator<Item = usize>, most: usize) -> Vec<&str> {
        let (mut values, mut last) = (IndexSet::new(), "");
        for text in rows.map(|row| self.text(row, column)) {
            if values.len() >= most {
                break;
            }
            if text != last && !text.is_empty() {
                values.insert(text);
                last = text;
            }
        }
        values.into_iter().collect()
    }

    /// Refuses a row in which an unquoted `10,5` or `1 250` has pushed the cells along.
    pub(super) fn check_width(&self, row: usize) -> Result<(), Problem> {
        let row = self.grid_row(row);
        let (found, expected) = (self.grid.width(row), self.layout.width);
        let splits_numbers = matches!(self.grid.separator, Separator::Mark(',') | Separator::Spaces);
        if splits_numbers && found > expected && self.grid.row(row).skip(expected).any(is_value) {
            return Err(Problem::LongRow { line: self.grid.line(row), found, expected });
        }
        Ok(())
    }

    /// Whether the row is a line of words amid the data: a caption, or the header over again.
    pub(super) fn is_caption(&self, row: usize) -> bool {
        let row = self.grid_row(row);
        let repeats = |header| self.grid.row(header).eq(self.grid.row(row));
        let is_one_phrase = self.grid.filled(row) == 1 && !layout::is_unsplit(&self.grid, row)
            || self.grid.separator == Separator::Spaces;
        self.layout.header.is_some_and(repeats) || is_one_phrase && layout::value_count(&self.grid, row) == 0
    }
}

/// `size` is what the source is known to hold at least.
fn read_within_limit(source: impl Read, size: u64) -> Result<Vec<u8>, Problem> {
    if size > SIZE_LIMIT as u64 {
        return Err(Problem::TooLarge);
    }
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
