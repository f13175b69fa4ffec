//! What results become: tables and sentences, already spelled for one voice. Front ends only lay them out.

use std::ops::Range;

use crate::figure::{Ink, Marker};

/// How loudly something is said.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    Muted,
    Strong,
    Good,
    Warning,
    Error,
    Ink(Ink),
}

impl Tone {
    pub fn say(self, text: impl ToString) -> Sentence {
        Sentence { text: text.to_string(), tone: self }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sentence {
    pub text: String,
    pub tone: Tone,
}

/// How many significant digits a table's numbers get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digits {
    /// As many as each column is worth.
    Usual,
    /// Fewer, where room is short.
    AtMost(usize),
    /// For numbers that are copied, to be computed with.
    Full,
}

impl Digits {
    const FULL: usize = 12;

    /// For a column that is worth `usual` digits.
    pub fn of(self, usual: usize) -> usize {
        match self {
            Self::Usual => usual,
            Self::AtMost(most) => usual.min(most),
            Self::Full => Self::FULL,
        }
    }

    /// For a lesser column, which gives up its digits first.
    pub fn minor(self, usual: usize) -> usize {
        match self {
            Self::AtMost(most) => usual.min(most - 1).max(2),
            _ => self.of(usual),
        }
    }
}

/// What stands for a row in a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Point(Marker, Ink),
    Line(Ink),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// It may be shorter than the header, or longer by a remark.
    pub cells: Vec<String>,
    pub tone: Tone,
    pub mark: Option<Mark>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub title: String,
    /// Empty where the rows name themselves.
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    /// The columns that come once for each state, of which a page may show only the first.
    pub by_state: Range<usize>,
}

impl Table {
    pub fn new<S: ToString>(title: impl ToString, header: impl IntoIterator<Item = S>) -> Self {
        let header = header.into_iter().map(|name| name.to_string()).collect();
        Self { title: title.to_string(), header, ..Self::default() }
    }

    /// Without a header.
    pub fn titled(title: impl ToString) -> Self {
        Self { title: title.to_string(), ..Self::default() }
    }

    /// Appends the columns that come once for each state.
    pub fn with_states(mut self, columns: impl IntoIterator<Item = String>) -> Self {
        let first = self.header.len();
        self.header.extend(columns);
        self.by_state = first..self.header.len();
        self
    }

    pub fn add(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(Row { cells: cells.into_iter().collect(), ..Row::default() });
    }

    /// The header, if there is one, and then each row's cells.
    pub fn lines(&self) -> impl Iterator<Item = &[String]> + Clone {
        let header = Some(self.header.as_slice()).filter(|header| !header.is_empty());
        header.into_iter().chain(self.rows.iter().map(|row| row.cells.as_slice()))
    }

    pub fn width(&self) -> usize {
        self.lines().map(<[String]>::len).max().unwrap_or(0)
    }

    /// At most `most` rows, evenly spaced, with the last among them.
    pub fn thinned(mut self, most: usize) -> Self {
        let stride = self.rows.len().div_ceil(most);
        let mut to_go = self.rows.len();
        self.rows.retain(|_| {
            to_go -= 1;
            to_go.is_multiple_of(stride)
        });
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_last_row_and_even_gaps() {
        for (count, most, kept) in [(0, 3, ""), (3, 3, "1 2 3"), (7, 3, "1 4 7"), (8, 3, "2 5 8")] {
            let mut table = Table::titled("");
            (1..=count).for_each(|number| table.add([format!("{number}")]));
            assert_eq!(table.thinned(most).lines().flatten().cloned().collect::<Vec<_>>().join(" "), kept);
        }
    }
}
