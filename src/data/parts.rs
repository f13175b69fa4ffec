//! The parts of a file that a reading speaks of: its tables, and the columns that were left out.

use serde::{Deserialize, Serialize};

/// A table as a user chooses it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct BlockInfo {
    /// From 1.
    pub number: usize,
    pub first_line: u32,
    pub last_line: u32,
    pub caption: Option<String>,
}

/// A column, or a label of a long table, that is not used.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    pub column: String,
    pub reason: Reason,
}

/// Why a column is not taken for a series.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// The user said so.
    Ignored,
    /// The model has no place left for it.
    Spare,
    /// Errors, limits or sample sizes.
    Statistic,
    /// A mean or a total of other columns.
    Summary,
    /// A temperature, a dose, a blank.
    Condition,
    /// Its name says that it is a rate, a logarithm or a count of events, and the model has no such quantity.
    OtherQuantity,
    /// It numbers rows, samples or groups.
    Identifier,
    OtherTime,
    Constant,
    Empty,
    Text,
}
