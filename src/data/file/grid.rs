//! A file's cells as clean text, packed into one string so that memory stays in proportion to the file.

use std::ops::Range;

use super::region::{Hidden, Region};
use crate::data::cell::{Cell, Origin, is_value};
use crate::data::clean::clean;
use crate::data::error::Problem;
use crate::data::{CELL_LIMIT, ROW_LIMIT, SIZE_LIMIT};

/// Set in a cell's end offset to tell its [`Origin`]. Decoded text is at most three times the size limit, and so below both.
const STORED: u32 = 1 << 31;
const MERGED: u32 = 1 << 30;
/// The empty cells that a sheet may need between its filled ones, beyond a few for each of those.
const PADDING_ALLOWED: usize = 1 << 23;
const PADDING_PER_CELL: usize = 8;
/// A time is merged over its replicates. A wider merge is a title.
const WIDEST_MERGE: usize = 24;

/// What sets a file's cells apart.
#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub enum Separator {
    Mark(char),
    /// Two spaces or more, so that a cell may hold single ones.
    WideSpaces,
    Spaces,
    /// Two columns, the second with its thousands set off by spaces as well.
    FirstSpace,
    /// Each line is one cell.
    Lines,
    #[default]
    Workbook,
}

impl Separator {
    pub fn is_spaces(self) -> bool {
        matches!(self, Self::WideSpaces | Self::Spaces | Self::FirstSpace)
    }
}

#[derive(Debug, Clone, Copy)]
struct Row {
    /// One past the index of its last cell.
    end: u32,
    line: u32,
}

/// The rows that hold anything. They may differ in length.
#[derive(Debug, Default)]
pub struct Grid {
    text: String,
    ends: Vec<u32>,
    rows: Vec<Row>,
    padding: usize,
    /// How many rows follow the one before with no blank line between.
    close_rows: usize,
    pub separator: Separator,
    /// The line and cells of the last comment above the first number, which may be the header.
    pub last_comment: Option<(u32, Vec<String>)>,
    pub hidden: Hidden,
}

impl Grid {
    pub fn new(separator: Separator) -> Self {
        Self { separator, ..Self::default() }
    }

    /// Adds a cell to the open row.
    pub fn push(&mut self, text: &str) {
        self.text.push_str(&clean(text));
        self.ends.push(self.text.len() as u32);
    }

    /// Adds a sheet's cell to the open row, after as many empty cells as bring it to `column`.
    pub fn place(&mut self, column: usize, cell: Cell) -> Result<(), Problem> {
        let missing = column.saturating_sub(self.ends.len() - self.start(self.len()));
        if self.padding.saturating_add(missing) > PADDING_ALLOWED + PADDING_PER_CELL * (self.ends.len() - self.padding)
        {
            return Err(Problem::Scattered);
        }
        if self.text.len() + cell.text.len() > SIZE_LIMIT {
            return Err(Problem::UnpacksTooLarge);
        }
        if self.is_too_large() {
            return Err(Problem::TooManyCells);
        }
        self.padding += missing;
        self.ends.resize(self.ends.len() + missing, self.text.len() as u32);
        self.text.push_str(&clean(cell.text));
        let flag = match cell.origin {
            Origin::Typed => 0,
            Origin::Stored => STORED,
            Origin::Merged => MERGED,
        };
        self.ends.push(self.text.len() as u32 | flag);
        Ok(())
    }

    /// Closes the open row, and drops it if it is blank.
    pub fn end_row(&mut self, line: u32) {
        let start = self.start(self.len());
        if self.offset(start) == self.text.len() {
            self.ends.truncate(start);
            self.padding = self.padding.min(start);
        } else {
            self.close_rows += usize::from(self.rows.last().is_some_and(|above| line.saturating_sub(above.line) == 1));
            self.rows.push(Row { end: self.ends.len() as u32, line });
        }
    }

    /// Only the cells within `region`, on their own lines.
    pub fn cropped(&self, region: &Region) -> Result<Self, Problem> {
        let left = region.columns.start;
        let shifted = |columns: &Range<u32>| columns.start.saturating_sub(left)..columns.end.saturating_sub(left);
        let hidden =
            Hidden { lines: self.hidden.lines.clone(), columns: self.hidden.columns.iter().map(shifted).collect() };
        let mut cropped = Self { hidden, ..Self::new(self.separator) };
        for row in (0..self.len()).filter(|&row| region.lines.contains(&self.line(row))) {
            for (place, column) in (left as usize..self.width(row).min(region.columns.end as usize)).enumerate() {
                cropped.place(place, self.cell(row, column))?;
            }
            cropped.end_row(self.line(row));
        }
        Ok(cropped)
    }

    /// With each merged cell repeated down the rows that it covers and, if it may be a time, along its row.
    pub fn with_merged(self, mut regions: Vec<Region>) -> Result<Self, Problem> {
        if regions.is_empty() {
            return Ok(self);
        }
        regions.sort_by_key(|region| region.lines.start);
        let mut waiting = regions.iter().peekable();
        let mut open: Vec<(&Region, &str)> = Vec::new();
        let mut filled = Self { hidden: self.hidden.clone(), ..Self::default() };
        for row in 0..self.len() {
            let line = self.line(row);
            while let Some(region) = waiting.next_if(|region| region.lines.start <= line) {
                let text = self.text(row, region.columns.start as usize);
                open.extend((region.lines.start == line && !text.is_empty()).then_some((region, text)));
            }
            open.retain(|(region, _)| region.lines.contains(&line));
            let mut cells: Vec<Cell> = (0..self.width(row)).map(|column| self.cell(row, column)).collect();
            let mut covered = 0;
            for &(region, text) in &open {
                let width = if is_value(text) { region.columns.len().min(WIDEST_MERGE) } else { 1 };
                let first = region.columns.start as usize;
                cells.resize(cells.len().max(first + width), Cell::default());
                let blanks = cells[first..first + width].iter_mut().filter(|cell| cell.text.is_empty());
                blanks.for_each(|cell| *cell = Cell { text, origin: Origin::Merged });
                covered += width;
            }
            // Only regions that overlap can cover more cells than the row has.
            if covered > cells.len() {
                return Err(Problem::BrokenWorkbook(None));
            }
            cells.into_iter().enumerate().try_for_each(|(column, cell)| filled.place(column, cell))?;
            filled.end_row(line);
        }
        Ok(filled)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_too_large(&self) -> bool {
        self.ends.len() > CELL_LIMIT || self.rows.len() > ROW_LIMIT
    }

    pub fn cell_count(&self) -> usize {
        self.ends.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].line
    }

    /// The lines from one row to the next: 2 in a file that has a blank line after each.
    pub fn line_spacing(&self) -> u32 {
        const FEWEST_ROWS: usize = 4;
        if self.close_rows == 0 && self.len() >= FEWEST_ROWS { 2 } else { 1 }
    }

    /// Whether blank lines or comments set the row off from the one before.
    pub fn is_set_off(&self, row: usize) -> bool {
        row == 0 || self.line(row).saturating_sub(self.line(row - 1)) > self.line_spacing()
    }

    pub fn width(&self, row: usize) -> usize {
        self.rows[row].end as usize - self.start(row)
    }

    /// Empty beyond the row's end.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        if column >= self.width(row) {
            return Cell::default();
        }
        let index = self.start(row) + column;
        let origin = match self.ends[index] & (STORED | MERGED) {
            0 => Origin::Typed,
            STORED => Origin::Stored,
            _ => Origin::Merged,
        };
        Cell { text: &self.text[self.offset(index)..self.offset(index + 1)], origin }
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.text(row, column))
    }

    pub fn filled(&self, row: usize) -> usize {
        self.row(row).filter(|text| !text.is_empty()).count()
    }

    /// The row's first filled cell.
    pub fn lead(&self, row: usize) -> &str {
        self.row(row).find(|text| !text.is_empty()).unwrap_or_default()
    }

    /// How many of the row's cells could be observations or times.
    pub fn values(&self, row: usize) -> usize {
        self.row(row).filter(|text| is_value(text)).count()
    }

    fn start(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.rows[above].end as usize)
    }

    fn offset(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| (self.ends[before] & !(STORED | MERGED)) as usize)
    }
}
