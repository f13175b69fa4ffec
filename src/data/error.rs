//! Why a table could not be used, with the place and what a mend needs.

use super::few::Few;
use super::names::Quantity;
use super::options::{DateOrder, Decimal};
use super::parts::{BlockInfo, Reason};
use crate::text::Choices;

/// A fault in a file, or in what was asked of it.
#[derive(Debug, Clone, PartialEq)]
pub struct DataError {
    pub file: String,
    pub problem: Box<Problem>,
}

/// A choice that the user makes: a flag of a command, or a field of the dashboard.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    Time,
    Map,
    Where,
    From,
    To,
    Ignore,
    Input,
    Sd,
    By,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Problem {
    // The file.
    /// With the system's own account.
    Unreadable(String),
    TooLarge,
    /// Or rows, or values in use.
    TooManyCells,
    TooManyColumns,
    UnpacksTooLarge,
    Scattered,
    Empty,
    Binary,
    UnknownEncoding(String),
    WrongEncoding(&'static str),
    /// With the parser's own account, if it gave one.
    BrokenWorkbook(Option<String>),
    UnknownSheet {
        name: String,
        choices: Choices,
    },
    NoSheets,
    AmbiguousSeparator,

    // Its blocks.
    NoTable,
    BadCells(String),
    EmptyCells(String),
    UnknownBlock {
        number: usize,
        offered: Few<BlockInfo>,
    },
    InOtherBlock {
        name: String,
        block: usize,
    },
    /// A caption amid the rows starts the same times again. `column` is the one that labels the sections.
    Stacked {
        block: BlockInfo,
        column: String,
    },
    LongRow {
        line: u32,
        found: usize,
        expected: usize,
    },
    Cell {
        line: u32,
        column: String,
        cell: String,
        fault: CellFault,
    },

    // The time.
    NoTime(Few<String>),
    IsTime {
        flag: Flag,
        column: String,
    },
    AmbiguousDate {
        line: u32,
        column: String,
        cell: String,
    },
    BadBound {
        flag: Flag,
        value: String,
        wants_date: bool,
        column: String,
    },
    EmptySpan {
        first: String,
        last: String,
    },

    // Rows and series.
    UnknownColumn {
        flag: Flag,
        name: String,
        choices: Choices,
    },
    /// Of the model.
    UnknownName {
        flag: Flag,
        name: String,
        choices: Choices,
    },
    NoSuchValue {
        column: String,
        value: String,
        meant: Option<String>,
        known: Few<String>,
    },
    MappedTwice(String),
    NoValues,
    /// The only numbers are in a column with a parameter's name.
    OnlyInput {
        column: String,
        state: String,
    },
    /// Or in one that is set aside for this reason.
    OnlyAside {
        column: String,
        reason: Reason,
        state: String,
    },
    Mixed {
        column: String,
        labels: Few<String>,
        could_be_species: bool,
    },
    Unassigned {
        columns: Few<String>,
        targets: Few<String>,
    },
    WhichValues {
        columns: Few<String>,
        target: String,
    },
    /// The model knows the column's name for several quantities.
    AmbiguousName {
        column: String,
        targets: Vec<String>,
    },
    /// `expression` is the model's likeliest for that quantity.
    OtherQuantity {
        column: String,
        quantity: Quantity,
        state: String,
        expression: Option<String>,
    },
    /// Each column is an experiment, and these are what they could be of.
    ColumnsForWhat(Few<String>),
    ErrorsWithoutSeries(String),
    NoInput {
        column: String,
        experiment: Option<String>,
    },
    InputLevels {
        column: String,
        parameter: String,
    },
}

/// What is wrong with one cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CellFault {
    NotNumber,
    /// The column is read with this mark, and the cell has the other.
    OtherDecimal(Decimal),
    Range,
    /// A formula that was saved without its result.
    NoResult,
    /// `<10` where only a number will do.
    Limit,
    /// `<LOD`.
    UnstatedLimit,
    /// A standard deviation that is absent or not positive.
    NoError,
    NotTime,
    NotDate,
    /// The column is read in this order, and the cell has the other.
    OtherOrder(DateOrder),
    NoLabel,
}

impl DataError {
    /// Whether a choice of columns, rows or spellings may mend it, as opposed to a change of the file.
    pub fn is_mendable(&self) -> bool {
        use Problem::*;
        !matches!(
            *self.problem,
            Unreadable(_)
                | TooLarge
                | TooManyCells
                | TooManyColumns
                | UnpacksTooLarge
                | Empty
                | Binary
                | BrokenWorkbook(_)
                | AmbiguousSeparator
                | NoTable
        )
    }
}

impl Problem {
    pub(super) fn in_file(self, file: &str) -> DataError {
        DataError { file: file.into(), problem: Box::new(self) }
    }

    pub(super) fn broken_workbook(cause: impl std::fmt::Display) -> Self {
        Self::BrokenWorkbook(Some(cause.to_string()))
    }
}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}
