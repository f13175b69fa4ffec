//! What the user says about a file: how it is spelled, and which part of it to use.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::names::TimeUnit;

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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clock: Option<Clock>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub restart: Option<Restart>,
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

/// How to read a time such as 20:00.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Clock {
    HoursAndMinutes,
    MinutesAndSeconds,
}

/// What it means when weeks, months, days or a clock start again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Restart {
    /// The next year, month or day has begun.
    Continues,
    /// The same times come again.
    Repeats,
}

impl Decimal {
    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    pub(super) fn mark(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

impl Clock {
    pub(super) fn unit(self) -> TimeUnit {
        match self {
            Self::HoursAndMinutes => TimeUnit::Hours,
            Self::MinutesAndSeconds => TimeUnit::Minutes,
        }
    }
}

/// A flag's value that is neither of its two choices.
#[derive(Debug, thiserror::Error)]
#[error("the choices are {0} and {1}")]
pub struct UnknownChoice(&'static str, &'static str);

/// Reads and writes a choice of two as a flag's value. Each has its usual spelling first.
macro_rules! spelled {
    ($choice:ident: $one:ident = $one_word:literal $(| $one_other:literal)*, $two:ident = $two_word:literal $(| $two_other:literal)*) => {
        impl FromStr for $choice {
            type Err = UnknownChoice;

            fn from_str(text: &str) -> Result<Self, UnknownChoice> {
                match text.trim().to_lowercase().as_str() {
                    $one_word $(| $one_other)* => Ok(Self::$one),
                    $two_word $(| $two_other)* => Ok(Self::$two),
                    _ => Err(UnknownChoice($one_word, $two_word)),
                }
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str(match self {
                    Self::$one => $one_word,
                    Self::$two => $two_word,
                })
            }
        }
    };
}

spelled!(Decimal: Point = "point" | "dot" | ".", Comma = "comma" | ",");
spelled!(DateOrder: DayFirst = "day-first" | "dmy", MonthFirst = "month-first" | "mdy");
spelled!(Clock: HoursAndMinutes = "h:mm" | "hh:mm", MinutesAndSeconds = "mm:ss" | "m:ss");
spelled!(Restart: Continues = "continues", Repeats = "repeats");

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

    /// Takes back every use that was named for `column`.
    pub fn release(&mut self, column: &str) {
        self.ignore.retain(|own| own != column);
        for pairs in [&mut self.map, &mut self.inputs, &mut self.sd] {
            pairs.retain(|(_, own)| own != column);
        }
    }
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
