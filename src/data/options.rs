//! What the user says about a file: how it is spelled, and which part of it to use.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// Settles what a file leaves ambiguous. Whatever is `None` is judged from the file.
#[derive(Debug, Default, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReadOptions {
    /// A workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    pub encoding: Option<String>,
}

/// The mark before a number's fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

/// How to read a date such as 01/02/2024.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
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
#[derive(Debug, Default, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Selection {
    /// The time column.
    pub time: Option<String>,
    /// Each a state and its column or, in a long table, its label.
    pub map: Vec<(String, String)>,
    /// Each a column and the value it must have. Values for the same column are alternatives.
    pub filters: Vec<(String, String)>,
    /// The first time to use: a number, or a date for a column of dates.
    pub from: Option<String>,
    /// The last time to use.
    pub to: Option<String>,
}

/// What a model's state may be called in a table.
#[derive(Debug, Clone, PartialEq)]
pub struct StateNames {
    pub name: String,
    pub aliases: Vec<String>,
}
