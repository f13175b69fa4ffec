//! A file's cells as clean text, packed into one string so that memory stays in proportion to the file.

use std::borrow::Cow;

use super::{SIZE_LIMIT, error::Problem};
use crate::text::printable;

/// Set in a cell's end offset when a workbook stored it as a number.
const STORED: u32 = 1 << 31;
/// The empty cells that a sheet may need between its filled ones, beyond a few for each of those.
const PADDING_ALLOWED: usize = 1 << 23;

/// What sets a file's cells apart.
#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub enum Separator {
    Mark(char),
    /// Two spaces or more, so that a cell may hold single ones.
    WideSpaces,
    Spaces,
    /// Two columns, the second with its thousands set off by spaces as well.
    FirstSpace,
    #[default]
    Workbook,
}

impl Separator {
    pub fn is_spaces(self) -> bool {
        matches!(self, Self::WideSpaces | Self::Spaces | Self::FirstSpace)
    }
}

#[derive(Debug, Default, Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    /// A workbook's own number, which has a decimal point whatever the language.
    pub stored: bool,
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
    pub separator: Separator,
    /// The line and cells of the last comment above the first number, which may be the header.
    pub last_comment: Option<(u32, Vec<String>)>,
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
        if self.padding.saturating_add(missing) > PADDING_ALLOWED + 8 * (self.ends.len() - self.padding) {
            return Err(Problem::Scattered);
        }
        if self.text.len() + cell.text.len() + 4 * self.ends.len() > SIZE_LIMIT {
            return Err(Problem::UnpacksTooLarge);
        }
        self.padding += missing;
        self.ends.resize(self.ends.len() + missing, self.text.len() as u32);
        self.text.push_str(&clean(cell.text));
        self.ends.push(self.text.len() as u32 | if cell.stored { STORED } else { 0 });
        Ok(())
    }

    /// Closes the open row, and drops it if it is blank.
    pub fn end_row(&mut self, line: u32) {
        let start = self.start(self.len());
        if self.offset(start) == self.text.len() {
            self.ends.truncate(start);
            self.padding = self.padding.min(start);
        } else {
            self.rows.push(Row { end: self.ends.len() as u32, line });
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn cell_count(&self) -> usize {
        self.ends.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].line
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
        Cell { text: &self.text[self.offset(index)..self.offset(index + 1)], stored: self.ends[index] & STORED != 0 }
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.text(row, column))
    }

    pub fn filled(&self, row: usize) -> usize {
        self.row(row).filter(|text| !text.is_empty()).count()
    }

    fn start(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.rows[above].end as usize)
    }

    fn offset(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| (self.ends[before] & !STORED) as usize)
    }
}

/// `text` as it looks: trimmed, without colour codes or invisible characters, and safe for a terminal.
pub fn clean(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return Cow::Borrowed(text.trim_ascii());
    }
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.chars();
    while let Some(c) = rest.next() {
        match c {
            '\u{1b}' if rest.as_str().starts_with('[') => {
                rest.find(char::is_ascii_alphabetic);
            }
            '\0' | '\u{1a}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            '−' => plain.push('-'),
            '！'..='～' => plain.extend(char::from_u32(c as u32 - 0xfee0)),
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(c),
        }
    }
    Cow::Owned(printable(plain.trim()).into_owned())
}
