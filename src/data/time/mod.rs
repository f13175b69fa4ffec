//! The time of each row.
//!
//! `candidates` scores the columns and their combinations as candidates for the time. `judge` tells how the winner is
//! written and `spelling` reads its cells,
//! `restart` carries on a count that starts again, and a [`Timeline`] holds the rows in order.

mod axis;
mod candidates;
mod guess;
mod judge;
mod parts;
mod restart;
mod spelling;

use std::collections::HashMap;

pub use axis::{Axis, Timed};
pub use candidates::{Axes, Spoken};
pub use guess::is_numbering;
use spelling::{Reader, Spelling};

use super::cell::date::{self, DAY};
use super::error::{Flag, Problem};
use super::few::Few;
use super::names::{self, TimeUnit};
use super::note::{Note, Remarks};
use super::options::Selection;
use super::table::Table;
use crate::text::significant;

/// Enough for a calendar year and its fraction.
const SHOWN_DIGITS: usize = 8;

/// The rows that have a time on one axis.
pub struct Timeline {
    /// Sorted by time, and then by row.
    pub rows: Vec<Timed>,
    /// The rows that have none.
    pub timeless: Vec<usize>,
    spelling: Spelling,
    unit: Option<TimeUnit>,
}

impl Timeline {
    /// Where the rows themselves are the times, each combination of labels in the columns `groups` has its own count.
    pub fn read(
        table: &Table,
        axis: &Axis,
        rows: &[u32],
        groups: &[usize],
        selection: &Selection,
        remarks: &mut Remarks,
    ) -> Result<Self, Problem> {
        let spelling = axis.main.map_or(Ok(Spelling::Number), |main| judge::spelling(table, main, axis, remarks))?;
        let reader = Reader::new(table, axis, spelling, remarks);
        let mut timeline = Self {
            rows: Vec::with_capacity(rows.len()),
            timeless: Vec::new(),
            spelling: reader.spelling,
            unit: reader.unit(),
        };
        if axis.main.is_some() {
            timeline.read_cells(table, &reader, rows, remarks)?;
            restart::carry_on(table, axis, reader.cycles(), &mut timeline.rows, remarks);
        } else {
            timeline.count_rows(table, rows, groups);
        }
        timeline.rows.sort_unstable_by(|a, b| a.t.total_cmp(&b.t).then(a.row.cmp(&b.row)));
        timeline.keep_span(&reader, selection, remarks)?;
        Ok(timeline)
    }

    fn read_cells(
        &mut self,
        table: &Table,
        reader: &Reader,
        rows: &[u32],
        remarks: &mut Remarks,
    ) -> Result<(), Problem> {
        let mut totals = Few::default();
        for row in rows.iter().map(|&row| row as usize) {
            let is_total = || (0..table.columns.len()).any(|column| names::is_total(table.text(row, column)));
            match reader.time(row) {
                // Adding zero makes -0 the same time as 0.
                Ok(Some(t)) => self.rows.push(Timed { t: t + 0.0, row }),
                Ok(None) if is_total() => totals.push(table.line(row)),
                Ok(None) => self.timeless.push(row),
                Err(_) if names::is_total(reader.main_text(row)) => totals.push(table.line(row)),
                Err(problem) => return Err(problem),
            }
        }
        remarks.note_of(totals, Note::Totals);
        Ok(())
    }

    fn count_rows(&mut self, table: &Table, rows: &[u32], groups: &[usize]) {
        let mut counts: HashMap<Vec<&str>, u32> = HashMap::new();
        for row in rows.iter().map(|&row| row as usize) {
            let count = counts.entry(groups.iter().map(|&column| table.text(row, column)).collect()).or_default();
            // In a single column, a gap is a blank line.
            let t = if table.columns.len() == 1 {
                table.line(row).saturating_sub(table.line(0)) / table.line_spacing()
            } else {
                *count
            };
            self.rows.push(Timed { t: t.into(), row });
            *count += 1;
        }
    }

    fn keep_span(&mut self, reader: &Reader, selection: &Selection, remarks: &mut Remarks) -> Result<(), Problem> {
        let (Some(&first), Some(&last)) = (self.rows.first(), self.rows.last()) else { return Ok(()) };
        let bound = |flag, text: &Option<String>| {
            text.as_deref().map(|text| reader.bound(flag, text.trim(), first.t..=last.t)).transpose()
        };
        let from = bound(Flag::From, &selection.from)?;
        let to = bound(Flag::To, &selection.to)?;
        let before = self.rows.len();
        self.rows.retain(|row| from.is_none_or(|from| row.t >= from) && to.is_none_or(|to| row.t <= to));
        if self.rows.is_empty() {
            return Err(Problem::EmptySpan { first: self.show(first.t), last: self.show(last.t) });
        }
        if self.rows.len() < before {
            remarks.note(Note::BeyondSpan(before - self.rows.len()));
        }
        Ok(())
    }

    /// Counts in the unit of `first`, if both have one of a fixed length.
    pub fn convert_to(&mut self, first: &Self) {
        if let (Some(own), Some(wanted)) =
            (self.unit.and_then(TimeUnit::seconds), first.unit.and_then(TimeUnit::seconds))
            && own != wanted
        {
            self.rows.iter_mut().for_each(|row| row.t = row.t * own / wanted);
        }
    }

    pub fn show(&self, t: f64) -> String {
        match self.spelling {
            Spelling::Yearless { .. } => date::show(t).split_once('-').map_or_else(String::new, |(_, day)| day.into()),
            spelling if spelling.has_dates() => date::show(t),
            _ => significant(t, SHOWN_DIGITS),
        }
    }

    /// How to count `times`, which are in order and are all that will be used.
    pub fn scale(&self, times: &[f64]) -> Scale {
        let Some(&origin) = times.first().filter(|_| self.spelling.has_dates()) else {
            return Scale { unit: self.unit, origin: None };
        };
        /// An hour's slack allows for summer time.
        const YEAR: f64 = 365.0 * DAY - 3600.0;
        let mut steps = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0).peekable();
        let in_years = steps.peek().is_some() && steps.all(|step| step >= YEAR);
        Scale { unit: Some(if in_years { TimeUnit::Years } else { TimeUnit::Days }), origin: Some(origin) }
    }

    pub fn has_dates(&self) -> bool {
        self.spelling.has_dates()
    }
}

/// Numbers stay as they are. Dates count in days from the first, or in calendar years if all are a year or more apart.
#[derive(Debug, Clone, Copy)]
pub struct Scale {
    pub unit: Option<TimeUnit>,
    pub origin: Option<f64>,
}

impl Scale {
    pub fn count(self, t: f64) -> f64 {
        match (self.origin, self.unit) {
            (None, _) => t,
            (Some(origin), Some(TimeUnit::Years)) => date::years_between(origin, t),
            (Some(origin), _) => (t - origin) / DAY,
        }
    }
}
