//! How columns run, judged from their first rows, and which of them looks most like a time where no name tells.

use std::collections::HashSet;

use crate::data::cell::{number, rough_time};
use crate::data::names;
use crate::data::table::{ColumnKind, Table};

/// The rows that a guess rests on.
const SAMPLE_ROWS: usize = 2000;
/// Steps that differ by less than this share are even.
const EVEN: f64 = 1e-3;

/// Whether the column only numbers the rows or the replicates.
pub fn is_numbering(table: &Table, column: usize) -> bool {
    let heading = &table.columns[column].heading;
    let numbers = || {
        (0..table.row_count().min(SAMPLE_ROWS))
            .map(|row| table.text(row, column).trim_end_matches('.').parse::<u32>().ok())
    };
    let counts_up = || numbers().all(|number| number.is_some()) && numbers().is_sorted_by(|a, b| a < b);
    let counts_by_one = || [0, 1].into_iter().any(|first| numbers().zip(first..).all(|(is, due)| is == Some(due)));
    let steps_by_one = || {
        numbers()
            .zip(numbers().skip(1))
            .all(|(one, next)| one.is_some() && one.and_then(|one| one.checked_add(1)) == next)
    };
    let is_blank_corner =
        || heading.written.is_empty() && table.columns.iter().any(|other| !other.heading.written.is_empty());
    let is_named_index = names::is_index(&heading.name)
        || names::is_counter(&heading.name)
        || names::is_identifier(&heading.name) && steps_by_one();
    names::is_replicate(&heading.name)
        || is_named_index && (column == 0 && heading.name != "NO" || counts_up())
        || column == 0
            && table.columns.len() > 1
            && (is_blank_corner() && numbers().all(|number| number.is_some()) || counts_by_one())
}

pub struct Sample<'a> {
    pub table: &'a Table,
    rows: Vec<u32>,
}

impl<'a> Sample<'a> {
    /// The first rows, and some from all along, where a year may change.
    pub fn new(table: &'a Table, rows: &[u32]) -> Self {
        let (first, rest) = rows.split_at(rows.len().min(SAMPLE_ROWS));
        let stride = (rest.len() / SAMPLE_ROWS).max(1);
        Self { table, rows: first.iter().chain(rest.iter().step_by(stride)).copied().collect() }
    }

    pub fn texts(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.table.text(row as usize, column)).filter(|text| !number::is_gap(text))
    }

    pub fn distinct(&self, column: usize) -> usize {
        self.texts(column).collect::<HashSet<_>>().len()
    }

    pub fn numbers(&self, column: usize) -> Vec<f64> {
        self.numbers_in(&self.rows, column)
    }

    fn numbers_in(&self, rows: &[u32], column: usize) -> Vec<f64> {
        let number = |&row: &u32| match self.table.columns[column].kind {
            ColumnKind::Number => self.table.number(row as usize, column).ok().flatten(),
            _ => rough_time(self.table.text(row as usize, column)),
        };
        rows.iter().filter_map(number).collect()
    }

    /// Whether the distinct numbers are evenly spaced.
    pub fn is_even(&self, column: usize) -> bool {
        let mut numbers = self.numbers_in(&self.rows[..self.rows.len().min(SAMPLE_ROWS)], column);
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        let same_step = |run: &[f64]| (run[2] - 2.0 * run[1] + run[0]).abs() <= EVEN * (run[1] - run[0]);
        numbers.len() > 2 && numbers.windows(3).all(same_step)
    }

    pub fn is_ordered(&self, column: usize) -> bool {
        let numbers = self.numbers(column);
        (numbers.is_sorted() || numbers.is_sorted_by(|a, b| a >= b)) && numbers.first() != numbers.last()
    }

    fn is_years(&self, column: usize) -> bool {
        self.numbers(column).iter().all(|year| year.fract() == 0.0 && (1500.0..=2200.0).contains(year))
    }

    /// The one of `free` that looks like years, or runs in order, or in even steps.
    pub fn guess(&self, free: &[usize], mentioned: &[usize]) -> Option<usize> {
        let runs_like_time = |&column: &usize| self.is_ordered(column) || self.is_even(column);
        let changing: Vec<usize> =
            free.iter().copied().filter(|&column| self.rows.len() < 3 || self.distinct(column) > 1).collect();
        let (&first, rest) = changing.split_first()?;
        let is_index = rest.len() > 1 && is_numbering(self.table, first);
        let by_name = mentioned
            .iter()
            .copied()
            .find(|column| runs_like_time(column) || self.table.columns[*column].kind == ColumnKind::Date);
        let after_index = rest.first().copied().filter(|&second| {
            let is_named_index = names::is_index(self.table.columns[first].name());
            is_index && (self.is_even(second) || self.is_ordered(second) && (self.is_years(second) || is_named_index))
        });
        let even_elsewhere = rest
            .iter()
            .copied()
            .find(|&other| self.is_even(other))
            .filter(|_| !self.is_even(first) && !self.is_years(first));
        by_name
            .or(after_index)
            .or(even_elsewhere.filter(|&other| self.is_years(other) || !self.is_ordered(first)))
            .or(Some(first).filter(|first| runs_like_time(first) || self.is_years(*first) || self.rows.len() < 3))
            .or(rest.iter().copied().find(|&other| self.is_ordered(other) && self.is_years(other)))
    }
}
