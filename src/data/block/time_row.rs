//! Whether one row is a row of times, judged by itself and the rows just below.

use super::counts_columns;
use crate::data::cell::{bare_time, date, duration, is_time, is_value, is_words, measurement, number, rough_time};
use crate::data::file::Grid;
use crate::data::names::{self, TimeName, TimeUnit};

pub const FEWEST_TIMES: usize = 3;

pub struct TimeRow {
    pub row: usize,
    /// The columns that have a time.
    pub columns: Vec<usize>,
    pub evidence: Evidence,
}

/// What shows a row to be one of times, the weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Its numbers are in order.
    Order,
    /// It counts 1, 2, 3 above rows A, B, C. These are a plate's columns, unless the file has no other table.
    Plate,
    /// They are dates, clocks, years in a row, or have a unit of time.
    Spelling,
    /// It starts with a name such as `Time [s]`.
    Name,
}

impl TimeRow {
    pub fn of(grid: &Grid, row: usize, time_label: Option<&str>) -> Option<Self> {
        let time = |column: usize| bare_time(grid.text(row, column));
        let columns: Vec<usize> = (0..grid.width(row)).filter(|&column| is_value(time(column))).collect();
        if columns.len() < FEWEST_TIMES {
            return None;
        }
        let first = columns[0];
        let is_wanted =
            |column: usize| time_label.is_some_and(|wanted| names::find(wanted, &[grid.text(row, column)]).is_some());
        if (0..first).any(is_wanted) {
            return Some(Self { row, columns, evidence: Evidence::Name });
        }
        let times: Vec<f64> = columns.iter().filter_map(|&column| rough_time(time(column))).collect();
        // One slip in the header must be reported, and not hide the table.
        if times.len() < FEWEST_TIMES || times.len() + 1 < columns.len() {
            return None;
        }
        let candidate = Candidate { grid, row, columns: &columns, times: &times };
        let corner = (0..first).rev().find_map(|column| {
            Some((column, names::time_name(grid.text(row, column)).filter(|name| *name >= TimeName::Likely)?))
        });
        let evidence = match corner {
            Some((column, _)) => candidate.under_name(column)?,
            None => candidate.unnamed()?,
        };
        Some(Self { row, columns, evidence })
    }
}

/// A row with enough values to be one of times.
struct Candidate<'a> {
    grid: &'a Grid,
    row: usize,
    columns: &'a [usize],
    times: &'a [f64],
}

impl Candidate<'_> {
    fn cells(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|&column| bare_time(self.grid.text(self.row, column)))
    }

    fn below(&self, step: usize, column: usize) -> &str {
        if self.row + step < self.grid.len() { self.grid.text(self.row + step, column) } else { "" }
    }

    /// Rising, though it may repeat a time or start again; or falling throughout.
    fn is_mostly_ordered(&self) -> bool {
        let rises = self.times.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let falls = self.times.windows(2).filter(|pair| pair[1] < pair[0]).count();
        rises > 0 && rises >= 2 * falls || rises == 0 && falls > 0
    }

    fn is_strictly_ordered(&self) -> bool {
        self.times.is_sorted_by(|a, b| a < b) || self.times.is_sorted_by(|a, b| a > b)
    }

    fn are_years(&self) -> bool {
        self.times.iter().all(|year| year.fract() == 0.0 && (1000.0..=2300.0).contains(year))
    }

    fn are_spelled(&self) -> bool {
        let is_spelled = |text: &str| {
            let has_unit = || measurement::with_unit(text).is_some_and(|(_, unit)| TimeUnit::named(unit).is_some());
            number::parse_either(text).is_none() && (is_time(text) || duration::spelled(text).is_some() || has_unit())
        };
        // The first is often a bare 0.
        self.cells().skip(1).all(is_spelled)
    }

    /// Under `day,1,2,3` stand days and three replicates; under a row of times, labels.
    fn under_name(&self, corner: usize) -> Option<Evidence> {
        let name = self.grid.text(self.row, corner);
        let is_own_label = self.below(1, corner) == name && self.row + 1 < self.grid.len()
            || self.row > 0 && self.grid.text(self.row - 1, corner) == name;
        let heads_times = [1, 2].into_iter().any(|step| rough_time(self.below(step, corner)).is_some());
        let are_months = self.cells().all(|text| date::month_named(text).is_some());
        let are_its_years = self.are_years() && TimeUnit::of_column(name) == Some(TimeUnit::Years);
        let is_own_label = is_own_label && !(self.are_spelled() && self.is_mostly_ordered());
        let is_ordered = self.is_mostly_ordered() || self.are_spelled();
        (is_ordered && !is_own_label && (!heads_times || are_months || are_its_years)).then_some(Evidence::Name)
    }

    fn unnamed(&self) -> Option<Evidence> {
        let grid = self.grid;
        let first = self.columns[0];
        let is_number = |text: &str| !is_time(text) || number::parse_either(text).is_some();
        if self.row + 1 == grid.len() || !self.columns.iter().all(|&column| is_number(self.below(1, column))) {
            // Dates above clocks are two rows of times.
            return (self.are_spelled() && (0..first).any(|column| names::is_time(self.below(1, column))))
                .then_some(Evidence::Spelling);
        }
        let is_label =
            |column: usize| is_words(self.below(1, column)) && self.below(1, column) != grid.text(self.row, column);
        let is_yearly = self.are_years() && self.times.windows(2).all(|pair| (pair[1] - pair[0]).abs() == 1.0);
        if self.are_spelled() && (self.is_mostly_ordered() || self.cells().all(|text| date::parse(text).is_some()))
            || is_yearly && first > 0
        {
            return Some(Evidence::Spelling);
        }
        // Two or three long rows with no label, of which the first counts up from zero.
        let has_no_labels =
            (0..first).all(|column| self.below(1, column).is_empty() && grid.text(self.row, column).is_empty());
        let is_index = first > 0 && counts_columns(grid, self.row);
        if has_no_labels
            && grid.len() - self.row <= 3
            && self.times.len() > 4
            && self.times[0] == 0.0
            && self.is_strictly_ordered()
            && !is_index
        {
            return Some(Evidence::Order);
        }
        if first == 0 {
            /// Fewer years than this, with no corner, are as likely a row of counts.
            const FEWEST_YEARS: usize = 5;
            let is_short = grid.len() - self.row < FEWEST_YEARS;
            return (self.are_years()
                && self.is_strictly_ordered()
                && self.times.len() >= FEWEST_YEARS
                && (is_short || is_even(self.times)))
            .then_some(Evidence::Order);
        }
        let is_plate = matches!(grid.text(self.row, first - 1), "" | "<>") && counts_columns(grid, self.row);
        if is_plate && self.times[0] == 1.0 && matches!(self.below(1, first - 1).as_bytes(), [b'A'..=b'P']) {
            return Some(Evidence::Plate);
        }
        // Without a header, `a,1,5,7` over `b,2,6,9` and `c,3,8,12` has its times down.
        let down: Vec<f64> = (0..FEWEST_TIMES).filter_map(|step| rough_time(self.below(step, first))).collect();
        let runs_down = down.len() == FEWEST_TIMES && down[0] < down[1] && is_even(&down);
        let is_ordered = self.is_strictly_ordered() || self.is_mostly_ordered() && self.times[0] == 0.0;
        (is_ordered && (0..first).any(is_label) && (!runs_down || self.are_years())).then_some(Evidence::Order)
    }
}

/// Whether the steps are equal, but for a clock's jitter.
pub fn is_even(times: &[f64]) -> bool {
    const JITTER: f64 = 0.02;
    times.windows(3).all(|run| (run[2] - 2.0 * run[1] + run[0]).abs() <= JITTER * (run[1] - run[0]).abs())
}
