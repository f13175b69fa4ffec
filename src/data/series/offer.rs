//! What a table offers as series, and what speaks against each: its name, or how its values run.

use std::collections::HashSet;

use crate::data::block::Source;
use crate::data::cell::number;
use crate::data::names;
use crate::data::parts::Reason;
use crate::data::table::{ColumnKind, Table};
use crate::data::time::{Axes, Timed, is_numbering};

/// A column of numbers with more levels than this does not group the rows.
pub const MOST_LEVELS: usize = 40;
/// With fewer rows, a column says nothing by staying the same.
const FEWEST_ROWS: usize = 3;

/// A column, the rows with one label, or several of either that are replicates.
#[derive(Debug, Clone)]
pub struct Offer {
    pub name: String,
    /// What else the table calls it: a second header row, or the label that all its rows share.
    pub other_names: Vec<String>,
    /// Never empty.
    pub members: Vec<Member>,
    /// Why it is no series unless it is named as one.
    pub aside: Option<Reason>,
    /// That its members are replicates is a guess.
    pub is_guessed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    pub name: String,
    /// The column of its values.
    pub column: usize,
    /// In a long table, the index of its label.
    pub label: Option<usize>,
}

impl Offer {
    pub fn new(name: &str, column: usize, label: Option<usize>, aside: Option<Reason>) -> Self {
        let members = vec![Member { name: name.into(), column, label }];
        Self { name: name.into(), other_names: Vec::new(), members, aside, is_guessed: false }
    }

    pub fn column(&self) -> usize {
        self.members[0].column
    }

    pub fn is_open(&self) -> bool {
        self.aside.is_none()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        [&self.name].into_iter().chain(&self.other_names).map(String::as_str)
    }
}

/// The one of `offers` that the user means by `wanted`.
pub fn find(wanted: &str, offers: &[Offer]) -> Option<usize> {
    let own: Vec<&str> = offers.iter().map(|offer| offer.name.as_str()).collect();
    let mut called = (0..offers.len()).filter(|&index| names::find(wanted, &offers[index].other_names).is_some());
    names::find(wanted, &own).or_else(|| called.next().filter(|_| called.next().is_none()))
}

/// What a name alone says against a series.
fn aside_by_name(name: &str) -> Option<Reason> {
    if names::is_statistic(name) {
        Some(Reason::Statistic)
    } else {
        names::is_condition(name).then_some(Reason::Condition)
    }
}

/// What speaks against a label: as for a column, and a row of totals too.
pub fn aside_as_label(label: &str) -> Option<Reason> {
    aside_by_name(label).or_else(|| (names::quantity(label) == Some(names::Quantity::Sum)).then_some(Reason::Summary))
}

/// The chosen rows of a table.
pub struct Rows<'a> {
    pub table: &'a Table,
    pub axes: &'a Axes,
    /// Those that the filters keep, in the file's order.
    pub kept: &'a [u32],
    /// The columns that they were chosen by.
    pub filtered: &'a [usize],
}

impl Rows<'_> {
    pub fn indices(&self) -> impl Iterator<Item = usize> + Clone {
        self.kept.iter().map(|&row| row as usize)
    }

    pub fn texts(&self, column: usize) -> impl Iterator<Item = &str> {
        self.indices().map(move |row| self.table.text(row, column)).filter(|text| !number::is_gap(text))
    }

    pub fn distinct(&self, column: usize, most: usize) -> Vec<&str> {
        self.table.distinct(column, self.indices(), most)
    }

    /// An offer for each column that the file has, but for those of the time.
    pub fn columns(&self) -> Vec<Offer> {
        let table = self.table;
        let is_own = |&column: &usize| {
            !self.axes.uses(column) && !matches!(table.columns[column].source, Source::Section | Source::Hidden)
        };
        let offer = |column: usize| {
            let heading = &table.columns[column].heading;
            let written =
                Some(heading.written.clone()).filter(|written| heading.group.is_some() && *written != heading.name);
            let other_names = heading.other_names.iter().cloned().chain(written).collect();
            Offer { other_names, ..Offer::new(&heading.name, column, None, self.aside(column)) }
        };
        (0..table.columns.len()).filter(is_own).map(offer).collect()
    }

    fn aside(&self, index: usize) -> Option<Reason> {
        let table = self.table;
        let column = &table.columns[index];
        let name = &column.heading.written;
        let mut texts = self.texts(index);
        let Some(first) = texts.next() else { return Some(Reason::Empty) };
        let is_repeated = || 2 * self.distinct(index, self.kept.len() / 2 + 1).len() <= self.kept.len();
        let is_code = || names::words(name).last().is_some_and(|word| word == "id" || word == "code");
        let reason = match column.source {
            Source::Value => return None,
            Source::Axis(_) if names::is_condition(name) => Reason::Condition,
            _ if self.axes.rivals.contains(&index)
                || names::is_day_of_year(name) && names::is_time(name)
                || matches!(column.source, Source::Axis(_)) =>
            {
                Reason::OtherTime
            }
            _ if column.kind != ColumnKind::Number => Reason::Text,
            _ if table.has_times_across() || self.filtered.contains(&index) || is_numbering(table, index) => {
                Reason::Identifier
            }
            _ if names::is_identifier(name) && (is_code() || is_repeated()) => Reason::Identifier,
            _ if column.unit.as_deref() == Some("°C") => Reason::Condition,
            _ if aside_by_name(name).is_some() => return aside_by_name(name),
            _ if self.texts(index).nth(FEWEST_ROWS - 1).is_some() && texts.all(|text| text == first) => {
                Reason::Constant
            }
            _ => return None,
        };
        Some(reason)
    }

    /// Whether a column of words starts like a number, as `12 or 13` and `120 - 140` do, and so must be mended.
    pub fn is_mistyped(&self, offer: &Offer) -> bool {
        let starts_like_number =
            |text: &str| text.chars().take(2).any(|c| c.is_ascii_digit()) && names::well(text).is_none();
        offer.aside == Some(Reason::Text) && self.texts(offer.column()).next().is_some_and(starts_like_number)
    }
}

/// Whether a column of numbers has a few levels that each come at nearly every time, as a dose does and a count does not.
pub fn is_design(table: &Table, timed: &[Timed], column: usize) -> bool {
    const COVERAGE: f64 = 0.8;
    let levels = table.distinct(column, timed.iter().map(|timed| timed.row), MOST_LEVELS + 1).len();
    if !(2..=MOST_LEVELS).contains(&levels) {
        return false;
    }
    let same_times = || timed.chunk_by(|a, b| a.t == b.t);
    let levels_at = |rows: &[Timed]| {
        rows.iter()
            .map(|timed| table.text(timed.row, column))
            .filter(|text| !text.is_empty())
            .collect::<HashSet<_>>()
            .len()
    };
    let times = same_times().count();
    times >= FEWEST_ROWS && same_times().map(levels_at).sum::<usize>() as f64 >= COVERAGE * (levels * times) as f64
}
