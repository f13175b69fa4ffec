//! A user's table to observations.
//!
//! Reading has two halves. A [`Table`] holds what a file says whatever the model: `file` splits it into a grid of cells,
//! `block` cuts that into tables, and `table` judges how each column is spelled. [`Table::observe`] then serves one
//! model, of which it knows only the names: it finds each row's `time`, and ties the `series` to those names.
//! `cell` reads one cell and `names` one name, for both halves.

mod block;
mod cell;
mod clean;
mod error;
mod few;
mod file;
mod names;
mod note;
mod observations;
mod observe;
mod options;
mod parts;
mod series;
mod table;
#[cfg(test)]
mod tests;
mod time;

pub use cell::measurement::Censoring;
pub use error::{CellFault, DataError, Flag, Problem};
pub use few::Few;
pub use names::{Quantity, TimeUnit};
pub use note::{Encoded, Note};
pub use observations::{Input, Observations, Point, Series, Tie};
pub use options::{Clock, DateOrder, Decimal, ModelNames, Named, ReadOptions, Restart, Selection};
pub use parts::{BlockInfo, LeftOut, Reason};
pub use table::{ColumnInfo, ColumnKind, Table};

/// The most bytes that are read, of a file or of a workbook once unpacked.
pub const SIZE_LIMIT: usize = 256 << 20;
/// The most cells, empty ones included. Each costs a few bytes beyond its text.
pub const CELL_LIMIT: usize = 50_000_000;
/// The most rows, and the most values in use. Each costs up to 200 bytes on its way into a fit.
pub const ROW_LIMIT: usize = 5_000_000;
/// The most columns, as in a spreadsheet. Each is weighed against others by name.
pub const COLUMN_LIMIT: usize = 16_384;
