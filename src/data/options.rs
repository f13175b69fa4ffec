//! What the user says about a file: how it is spelled, and which part of it to use.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// Settles what a file leaves ambiguous. Whatever is `None` is judged from the file.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    /// A workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    pub encoding: Option<String>,
    /// One of the file's tables, by number from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub block: Option<usize>,
    /// The cells to read, such as `B3:F40`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cells: Option<String>,
}

/// The mark before a number's fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

/// How to read a date such as 01/02/2024.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A flag's value that is none of its choices.
#[derive(Debug, thiserror::Error)]
#[error("the choices are {0}")]
pub struct UnknownChoice(&'static str);

impl Decimal {
    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

impl FromStr for Decimal {
    type Err = UnknownChoice;

    fn from_str(text: &str) -> Result<Self, UnknownChoice> {
        match text.trim().to_lowercase().as_str() {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(UnknownChoice("point and comma")),
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Point => "point",
            Self::Comma => "comma",
        })
    }
}

impl FromStr for DateOrder {
    type Err = UnknownChoice;

    fn from_str(text: &str) -> Result<Self, UnknownChoice> {
        match text.trim().to_lowercase().as_str() {
            "day-first" | "dmy" => Ok(Self::DayFirst),
            "month-first" | "mdy" => Ok(Self::MonthFirst),
            _ => Err(UnknownChoice("day-first and month-first")),
        }
    }
}

impl fmt::Display for DateOrder {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
        })
    }
}

/// The rows and columns to use.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    /// The time column, or [`Selection::ROW`].
    pub time: Option<String>,
    /// Each a state or a named expression, and its column or, in a long table, its label.
    pub map: Vec<(String, String)>,
    /// Each a column and the value it must have. Values for the same column are alternatives.
    pub filters: Vec<(String, String)>,
    /// The first time to use: a number, or a date for a column of dates.
    pub from: Option<String>,
    /// The last time to use.
    pub to: Option<String>,
    /// Columns or labels to leave out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignore: Vec<String>,
    /// Each a parameter and the column that it follows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<(String, String)>,
    /// Each a state or a named expression, and the column of its standard deviations.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sd: Vec<(String, String)>,
    /// The column whose labels are experiments, or [`Selection::COLUMNS`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by: Option<String>,
}

impl Selection {
    /// As the time: the rows are times 0, 1, 2…, unless a column has this name.
    pub const ROW: &str = "row";
    /// As `by`: each column of values is an experiment. In `map`: what those columns stand for.
    pub const COLUMNS: &str = "columns";
}

/// What a quantity of a model may be called in a table.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Named {
    pub name: String,
    pub aliases: Vec<String>,
}

/// All that the reader knows of a model: the names that a column may stand for.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash)]
pub struct ModelNames {
    pub states: Vec<Named>,
    /// The named expressions that change along a run.
    pub expressions: Vec<Named>,
    pub parameters: Vec<Named>,
    /// The expressions that no rate uses. They exist to be measured, as `od = blank + N` does.
    pub measures: Vec<String>,
}

pub type StateNames = Named;

impl From<&Vec<Named>> for ModelNames {
    fn from(states: &Vec<Named>) -> Self {
        Self { states: states.clone(), ..Self::default() }
    }
}

impl From<&Self> for ModelNames {
    fn from(names: &Self) -> Self {
        names.clone()
    }
}
