//! A user's table to observations.
//!
//! Reading has two halves. A [`Table`] holds what a file says whatever the model: `file` splits it into a grid of cells,
//! `block` cuts that into tables, and `table` judges how each column is spelled. [`Table::observe`] then serves one
//! model, of which it knows only the names: it finds each row's `time`, and ties the `series` to those names.
//! `cell` reads one cell and `names` one name, for both halves.

mod block;
mod cell;
mod error;
mod file;
mod names;
mod note;
mod observations;
mod observe;
mod options;
mod series;
mod table;
#[cfg(test)]
mod tests;
mod time;

pub use block::BlockInfo;
pub use error::{CellFault, DataError, Flag, Problem};
pub use names::{Quantity, TimeUnit};
pub use note::{Encoded, Few, Note};
pub use observations::{Censoring, Input, LeftOut, Observations, Point, Reason, Series, Tie};
pub use options::{Clock, DateOrder, Decimal, ModelNames, Named, ReadOptions, Restart, Selection};
pub use table::{ColumnInfo, ColumnKind, Table};

/// The most bytes that are read, of a file or of a workbook once unpacked.
pub const SIZE_LIMIT: usize = 256 << 20;
/// The most cells, empty ones included. Each costs up to about 100 bytes on its way into a fit.
pub const CELL_LIMIT: usize = 20_000_000;
