//! A user's table to observations.
//!
//! Reading has two halves. [`Table`] holds what a file says whatever the model: bytes are decoded (`decode`) and split
//! (`delimited`), or unpacked (`workbook`), into a `grid` of cells, in which `layout` and `across` find the header
//! and the rows of data, and `column` judges how each column is spelled. [`Table::observe`] then serves one model: it
//! picks rows (`filter`), reads their `time`, finds the series (`groups`) and gives each a state (`assign`).

#![allow(dead_code, unused_imports, reason = "the fit does not take experiments and inputs yet")]

mod across;
mod assign;
mod column;
mod date;
mod decode;
mod delimited;
mod error;
mod filter;
mod grid;
mod groups;
mod header;
mod layout;
mod names;
mod note;
mod number;
mod observations;
mod observe;
mod ods;
mod options;
mod table;
#[cfg(test)]
mod tests;
mod time;
mod time_column;
mod workbook;

pub use column::{ColumnInfo, ColumnKind};
pub use error::DataError;
pub use note::Note;
pub use observations::{Censoring, Input, LeftOut, Observations, Point, Reason, Series, Tie};
pub use options::{DateOrder, Decimal, ModelNames, Named, ReadOptions, Selection, StateNames};
pub use table::Table;

/// The most that is read, of a file or of a workbook once unpacked.
pub const SIZE_LIMIT: usize = 256 << 20;
