//! One block of a file as named columns, before any model is in view.
//!
//! `open` goes from bytes to the block. `column` judges how each column is spelled, and `carry` fills in what is written
//! once for several rows. Cells stay in the grid, and a table only knows where each lies.

mod carry;
mod column;
mod open;

use std::sync::{Arc, LazyLock};

use indexmap::IndexSet;

pub use column::{Column, ColumnInfo, ColumnKind, Reading};

use super::block::{Block, Section, Shape, Source};
use super::cell::{Cell, Origin, bare_time, is_value};
use super::error::{CellFault, Flag, Problem};
use super::file::{Grid, Separator};
use super::names;
use super::note::Remarks;
use super::options::ReadOptions;
use super::parts::BlockInfo;
use crate::text::Choices;

/// Rows of cells under named columns. A table with its times across the header is shown long, one row a cell.
#[derive(Debug)]
pub struct Table {
    pub(super) file: File,
    pub(super) columns: Vec<Column>,
    /// What there is to say of the file and of the block.
    pub(super) remarks: Remarks,
    block: Block,
    records: Vec<Record>,
    /// For each of the block's sections.
    section_labels: Vec<String>,
    section_numbers: Vec<usize>,
    offered: Vec<BlockInfo>,
}

/// A text or a sheet, split into cells.
#[derive(Debug, Clone)]
pub(super) struct File {
    pub name: String,
    pub options: ReadOptions,
    grid: Arc<Grid>,
    sheets: Vec<String>,
    remarks: Remarks,
}

/// Where a row of the table lies in the grid. `column` counts only with times across.
#[derive(Debug, Clone, Copy)]
struct Record {
    row: u32,
    column: u32,
    section: u32,
}

impl Table {
    pub fn columns(&self) -> Vec<ColumnInfo> {
        self.columns.iter().map(|column| ColumnInfo { name: column.name().into(), kind: column.kind }).collect()
    }

    /// The tables that the file or its sheet holds.
    pub fn blocks(&self) -> &[BlockInfo] {
        &self.offered
    }

    /// The name of the column that says which of those a row is in, where several are read together.
    pub fn block_column(&self) -> Option<&str> {
        self.column_from(Source::Section).map(|column| self.columns[column].name())
    }

    /// A workbook's sheets. Text has none.
    pub fn sheets(&self) -> &[String] {
        &self.file.sheets
    }

    /// The cells of the first rows of data, one for each of [`Self::columns`].
    pub fn preview(&self, rows: usize) -> Vec<Vec<String>> {
        let cells = |row| (0..self.columns.len()).map(|column| self.text(row, column).to_owned()).collect();
        (0..self.row_count().min(rows)).map(cells).collect()
    }

    pub fn row_count(&self) -> usize {
        self.records.len()
    }

    /// The first `most` distinct values in a column; none if there is no such column.
    pub fn choices(&self, column: &str, most: usize) -> Vec<String> {
        let Some(column) = self.find(column) else { return Vec::new() };
        self.distinct(column, 0..self.row_count(), most).into_iter().map(Into::into).collect()
    }

    pub fn has_times_across(&self) -> bool {
        !matches!(self.block.shape, Shape::Down { .. })
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.columns.iter().map(Column::name).collect()
    }

    pub(super) fn find(&self, wanted: &str) -> Option<usize> {
        names::find(wanted, &self.names())
    }

    pub(super) fn column_named(&self, flag: Flag, wanted: &str) -> Result<usize, Problem> {
        self.find(wanted).ok_or_else(|| Problem::UnknownColumn {
            flag,
            name: wanted.into(),
            choices: Choices::new(wanted, self.names()),
        })
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        let column = &self.columns[column];
        self.cell_from(column.carried.as_ref().map_or(row, |sources| sources[row] as usize), column.source)
    }

    fn cell_from(&self, row: usize, source: Source) -> Cell<'_> {
        let grid = &self.file.grid;
        let record = self.records[row];
        let at = |column: usize| grid.cell(record.row as usize, column);
        let axis = |index: usize| grid.cell(self.section(row).axis_rows[index], record.column as usize);
        let typed = |text| Cell { text, origin: Origin::Typed };
        match source {
            Source::Column(column) => at(column),
            Source::Value => at(record.column as usize),
            Source::Axis(index) => Cell { text: bare_time(axis(index).text), ..axis(index) },
            Source::Well { letters, numbers } => {
                let number = numbers.map_or_else(|| axis(0), at);
                well_name(at(letters).text, number.text).map_or(at(letters), typed)
            }
            Source::Section => typed(&self.section_labels[record.section as usize]),
            Source::PlateTime => typed(self.section(row).plate_time.as_deref().unwrap_or_default()),
            Source::Hidden => typed(if self.is_hidden(row) { "yes" } else { "no" }),
        }
    }

    pub(super) fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    pub(super) fn line(&self, row: usize) -> u32 {
        self.file.grid.line(self.records[row].row as usize)
    }

    /// The lines from one row to the next where none is missing.
    pub(super) fn line_spacing(&self) -> u32 {
        self.file.grid.line_spacing()
    }

    /// Whether the sheet hides the row or, with times across, its column.
    pub(super) fn is_hidden(&self, row: usize) -> bool {
        let hidden = &self.file.grid.hidden;
        hidden.has_line(self.line(row)) || self.has_times_across() && hidden.has_column(self.records[row].column)
    }

    pub(super) fn is_column_hidden(&self, column: usize) -> bool {
        matches!(self.columns[column].source, Source::Column(place) if self.file.grid.hidden.has_column(place as u32))
    }

    pub(super) fn section_index(&self, row: usize) -> usize {
        self.records[row].section as usize
    }

    pub(super) fn section(&self, row: usize) -> &Section {
        &self.block.sections[self.section_index(row)]
    }

    /// The table that a row is in, as the user would choose it.
    pub(super) fn block_of(&self, row: usize) -> BlockInfo {
        self.offered[self.section_numbers[self.section_index(row)] - 1].clone()
    }

    /// The column that comes from `source`, if there is one.
    pub(super) fn column_from(&self, source: Source) -> Option<usize> {
        self.columns.iter().position(|column| column.source == source)
    }

    /// A plain number, such as a time or a dose. `None` for a gap.
    pub(super) fn number(&self, row: usize, column: usize) -> Result<Option<f64>, Problem> {
        self.columns[column].number(self.cell(row, column)).map_err(|fault| self.fault(row, column, fault))
    }

    /// A measurement. `None` for a gap.
    pub(super) fn reading(&self, row: usize, column: usize) -> Result<Option<Reading>, Problem> {
        self.columns[column].reading(self.cell(row, column)).map_err(|fault| self.fault(row, column, fault))
    }

    /// Names the cell by its place in the file.
    pub(super) fn fault(&self, row: usize, column: usize, fault: CellFault) -> Problem {
        let axis_rows = &self.section(row).axis_rows;
        let time = |index: usize| self.cell_from(row, Source::Axis(index)).text;
        let (line, name) = match self.columns[column].source {
            Source::Axis(index) => (self.file.grid.line(axis_rows[index]), time(index)),
            Source::Value => (self.line(row), time(axis_rows.len() - 1)),
            _ => (self.line(row), self.columns[column].name()),
        };
        Problem::Cell { line, column: name.into(), cell: self.text(row, column).into(), fault }
    }

    pub(super) fn distinct(&self, column: usize, rows: impl Iterator<Item = usize>, most: usize) -> Vec<&str> {
        let mut values = IndexSet::new();
        let mut last = "";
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
        let grid = &self.file.grid;
        let row = self.records[row].row as usize;
        let Shape::Down { width: expected, .. } = self.block.shape else { return Ok(()) };
        let found = grid.width(row);
        let splits_numbers = matches!(grid.separator, Separator::Mark(',') | Separator::Spaces);
        if splits_numbers && found > expected && grid.row(row).skip(expected).any(is_value) {
            return Err(Problem::LongRow { line: grid.line(row), found, expected });
        }
        Ok(())
    }
}

/// `B` and `07` as `B7`.
fn well_name(letter: &str, number: &str) -> Option<&'static str> {
    const COLUMNS: usize = 48;
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        ('A'..='Z').flat_map(|row| (1..=COLUMNS).map(move |column| format!("{row}{column}"))).collect()
    });
    let &[row @ b'A'..=b'Z'] = letter.as_bytes() else { return None };
    let column = number.parse().ok().filter(|column| (1..=COLUMNS).contains(column))?;
    Some(&NAMES[usize::from(row - b'A') * COLUMNS + column - 1])
}
