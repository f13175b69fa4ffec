//! The result of reading: series of points, and an account of how they were got.

use serde::{Deserialize, Serialize};

/// The series that a table holds for one model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Observations {
    /// The file's name.
    pub source: String,
    pub time_column: String,
    /// A plural such as `days`, where the table tells it.
    pub time_unit: Option<String>,
    /// The date that is t = 0, where the times are dates.
    pub time_origin: Option<String>,
    /// In the order of their states, with those that have none last. Never empty.
    pub series: Vec<Series>,
    /// What was read and what was skipped.
    pub notes: Vec<String>,
    /// Guesses that the user should check.
    pub warnings: Vec<String>,
}

/// One observed quantity.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Series {
    /// The column's name or, in a long table, the rows' label.
    pub column: String,
    /// The index of its state; `None` where no name tells.
    pub state: Option<usize>,
    /// Sorted by time, which replicates repeat. Never empty.
    pub points: Vec<Point>,
}

/// One observed cell.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub t: f64,
    pub value: f64,
    /// Its line in the file or row in the sheet, from 1.
    pub line: u32,
}

/// Notes and warnings, gathered along the way.
#[derive(Debug, Default, Clone)]
pub(super) struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Remarks {
    pub fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    pub fn warn(&mut self, sentence: impl Into<String>) {
        self.warnings.push(sentence.into());
    }
}

/// `text` in backticks, cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The first of `items` in backticks, and how many more there are.
pub(super) fn listed<S: AsRef<str>>(items: &[S], most: usize) -> String {
    let mut shown: Vec<String> = items.iter().take(most).map(|item| quoted(item.as_ref())).collect();
    if items.len() > most {
        shown.push(format!("{} more", items.len() - most));
    }
    crate::text::and_list(&shown)
}

/// `1 row`, `2 rows`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `line 3`, `lines 3 and 8`, `lines 3, 8, 9, 12 and 5 more`.
pub(super) fn line_list(lines: &[u32]) -> String {
    format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, {
        let mut shown: Vec<String> = lines.iter().take(4).map(u32::to_string).collect();
        if lines.len() > shown.len() {
            shown.push(format!("{} more", lines.len() - shown.len()));
        }
        crate::text::and_list(&shown)
    })
}

/// A flag's `NAME=VALUE` as it is typed in a shell.
pub(super) fn argument(name: &str, value: &str) -> String {
    let pair = format!("{name}={value}");
    if pair.chars().all(|c| c.is_alphanumeric() || "=_-.".contains(c)) {
        pair
    } else {
        format!("'{}'", pair.replace('\'', r"'\''"))
    }
}
