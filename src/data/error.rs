//! Why a table could not be used, with the place and the mend.

use super::SIZE_LIMIT;
use crate::text::printable;

/// A fault in a file, or in what was asked of it. Its message is one line, safe to print.
#[derive(Debug, thiserror::Error)]
#[error("{}", printable(&format!("{file}: {problem}")))]
pub struct DataError {
    file: String,
    problem: Box<Problem>,
}

/// Fields that hold the user's text arrive quoted.
#[derive(Debug, thiserror::Error)]
pub(super) enum Problem {
    #[error("the file cannot be read: {0}")]
    Unreadable(#[from] std::io::Error),
    #[error("the file is larger than the limit of {} MB; keep only the rows and columns you need", SIZE_LIMIT >> 20)]
    TooLarge,
    #[error("the file unpacks to more than the limit of {} MB; save the part you need as CSV", SIZE_LIMIT >> 20)]
    UnpacksTooLarge,
    #[error("the cells are too scattered to be a table; save the part you need in a file of its own")]
    Scattered,
    #[error("the file is empty: it has no data")]
    Empty,
    #[error("the file is neither text nor a workbook; save the table as CSV, .xlsx or .ods, or name its --encoding")]
    Binary,
    #[error("--encoding {0} is not known; try utf-8, utf-16, windows-1251 or windows-1252")]
    UnknownEncoding(String),
    #[error("the file is not valid {0}; name another --encoding, or leave it out to have it detected")]
    WrongEncoding(&'static str),
    #[error("the file cannot be opened as a workbook ({0}); save it again as .xlsx, .ods or CSV, without a password")]
    BrokenWorkbook(String),
    #[error("the file has no sheet {name} for --sheet; {choices}")]
    UnknownSheet { name: String, choices: String },
    #[error("the file is plain text, which has no sheets; leave out --sheet")]
    NoSheets,
    #[error(
        "the file has no rows of data: each needs a time and a number, set apart by commas, semicolons, tabs, bars or spaces"
    )]
    NoTable,
    #[error(
        "line {line} has {found} cells where the table has {expected}; a number with a comma or space in it needs quotes, or \
         semicolons between the columns"
    )]
    LongRow { line: u32, found: usize, expected: usize },
    #[error("the rows could be split at their commas or at their spaces; add a header line, or use semicolons")]
    AmbiguousSeparator,
    #[error("line {line}, column {column}: {cell} {fault}")]
    Cell { line: u32, column: String, cell: String, fault: CellFault },
    #[error("there is no column {name} for {flag}; {choices}")]
    UnknownColumn { flag: &'static str, name: String, choices: String },
    #[error("--map names {name}, which is not a state of the model; {choices}")]
    UnknownState { name: String, choices: String },
    #[error("--map gives {0} twice; each state takes one column of its own")]
    MappedTwice(String),
    #[error("--map names {0}, which is the time column; name another, or set the time with --time COLUMN")]
    MappedTime(String),
    #[error("no row has {value} in column {column} for --where; {choices}")]
    NoSuchValue { column: String, value: String, choices: String },
    #[error("no column is clearly the time; name one of {0} with --time COLUMN")]
    NoTime(String),
    #[error(
        "line {line}, column {column}: day and month could swap in {cell}; add --date-order day-first or \
         --date-order month-first"
    )]
    AmbiguousDate { line: u32, column: String, cell: String },
    #[error("{flag} {value} does not suit the times in column {column}; give {expected}")]
    BadBound { flag: &'static str, value: String, expected: &'static str, column: String },
    #[error("no rows lie within --from and --to; the times run from {first} to {last}")]
    EmptySpan { first: String, last: String },
    #[error("there is no data to use: no row has a number beside its time in column {0}")]
    NoValues(String),
    #[error(
        "rows with the same time differ in column {column}; choose with --where, as in --where {example}{or_map}. \
         The choices are {choices}"
    )]
    Mixed { column: String, example: String, or_map: &'static str, choices: String },
    #[error("line {0} starts another table with the same times; label the rows in a column, or keep one table a file")]
    Stacked(u32),
    #[error("cannot tell which of {columns} to use for {states}; choose with --map, as in --map {example}")]
    Unassigned { columns: String, states: String, example: String },
}

/// What is wrong with one cell.
#[derive(Debug, thiserror::Error)]
pub(super) enum CellFault {
    #[error("is not a number; correct it, or leave the cell empty for a gap")]
    NotNumber,
    #[error("is not a number with a decimal {0}, as the column is read; correct it, or set --decimal {other}", other = .0.other())]
    OtherDecimal(super::Decimal),
    #[error("is not a time; correct it, start the line with # to skip it, or name another column with --time")]
    NotTime,
    #[error("is not a date; correct it, or write it like 2024-03-31")]
    NotDate,
    #[error("is not a {0} date, as the column is read; correct it, or set --date-order")]
    OtherOrder(super::DateOrder),
    #[error("does not say whose row this is; repeat the label on every row")]
    NoLabel,
}

impl DataError {
    /// Whether a choice of columns, rows or spellings may mend it, as opposed to a change of the file.
    pub fn is_mendable(&self) -> bool {
        use Problem::*;
        !matches!(*self.problem, Unreadable(_) | TooLarge | UnpacksTooLarge | Scattered | Empty | BrokenWorkbook(_))
    }
}

impl Problem {
    pub(super) fn in_file(self, file: &str) -> DataError {
        DataError { file: file.into(), problem: Box::new(self) }
    }

    pub(super) fn broken_workbook(cause: impl std::fmt::Display) -> Self {
        Self::BrokenWorkbook(cause.to_string())
    }
}
