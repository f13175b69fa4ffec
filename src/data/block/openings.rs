//! The rows at which a table opens: a row of names, or a row of times with labelled rows below.
//!
//! The deeper into a table, the more a row must show to open another, since a row of growing values is in order too,
//! and a mistyped row must be reported and not start a table.

use super::time_row::{Evidence, FEWEST_TIMES, TimeRow};
use super::{counts_columns, is_setting};
use crate::data::cell::{is_value, is_words, number, rough_time};
use crate::data::file::Grid;
use crate::data::names;

pub enum Opening {
    /// Times run down, under names or under none.
    Names,
    Times(TimeRow),
}

/// Each opening with its first row. The first is row 0.
pub fn find(grid: &Grid, time_label: Option<&str>) -> Vec<(usize, Opening)> {
    let mut scan = Scan { grid, time_label, found: vec![(0, Opening::Names)], open: Open::default() };
    (0..grid.len()).for_each(|row| scan.step(row));
    scan.found
}

struct Scan<'a> {
    grid: &'a Grid,
    time_label: Option<&'a str>,
    found: Vec<(usize, Opening)>,
    open: Open,
}

/// What is known of the table that is open.
#[derive(Default)]
struct Open {
    /// Its last row of names.
    names: Option<usize>,
    /// Its column with a time's name.
    time: Option<usize>,
    /// Its first column of values.
    key: Option<usize>,
    data_rows: usize,
    last_data: usize,
}

impl Scan<'_> {
    fn step(&mut self, row: usize) {
        let grid = self.grid;
        if !self.plainly_goes_on(row) {
            if let Some(times) = TimeRow::of(grid, row, self.time_label).filter(|times| self.admits(times)) {
                return self.open_across(times);
            }
            if self.is_names(row) {
                return self.open_down(row);
            }
            let Some(first) = grid.row(row).position(is_value) else { return };
            self.open.key.get_or_insert(first);
        }
        self.open.data_rows += 1;
        self.open.last_data = row;
    }

    fn times(&self) -> Option<&TimeRow> {
        match self.found.last() {
            Some((_, Opening::Times(times))) => Some(times),
            _ => None,
        }
    }

    /// Nearly every row of a large file, told by a cell or two.
    fn plainly_goes_on(&self, row: usize) -> bool {
        if let Some(times) = self.times() {
            let grid = self.grid;
            let is_label = |column: usize| {
                let text = grid.text(row, column);
                (text.is_empty() || text != grid.text(times.row, column)) && !names::is_time(text)
            };
            return self.time_label.is_none()
                && self.open.data_rows > FEWEST_TIMES
                && self.open.last_data + 1 == row
                && !grid.is_set_off(row)
                && number::is_numeral(grid.text(row, times.columns[0]))
                && grid.lead(row) != grid.text(row, times.columns[0])
                && (0..times.columns[0]).all(is_label);
        }
        /// After so many rows, a table without a time's name is no preamble.
        const ESTABLISHED: usize = 1000;
        let is_down = |key: usize| key == 0 || self.open.time.is_some() || self.open.data_rows > ESTABLISHED;
        self.open
            .key
            .is_some_and(|key| is_down(key) && self.grid.text(row, key).starts_with(|c: char| c.is_ascii_digit()))
            && self.open.last_data + 1 == row
            && !self.grid.is_set_off(row)
    }

    /// Whether a row that looks like times opens a table here.
    fn admits(&self, times: &TimeRow) -> bool {
        let grid = self.grid;
        let is_fresh = grid.is_set_off(times.row) || 2 * grid.values(times.row - 1) < times.columns.len();
        match (times.evidence, self.times(), self.open.names) {
            (Evidence::Name, ..) => true,
            (Evidence::Plate, _, names) => {
                is_fresh && !names.is_some_and(|names| self.open.data_rows == 0 && self.are_named(times, names))
            }
            (Evidence::Spelling, Some(open), _) => {
                is_fresh || self.open.data_rows == 0 || open.evidence > Evidence::Plate
            }
            (Evidence::Order, Some(open), _) => {
                grid.row(open.row).skip(1).eq(grid.row(times.row).skip(1)) && is_fresh
                    || grid.row(open.row).eq(grid.row(times.row))
            }
            (_, None, Some(names)) if self.are_named(times, names) => false,
            (Evidence::Spelling, None, _) => true,
            (Evidence::Order, None, _) => {
                let above = self.open.last_data;
                is_fresh
                    && (self.open.data_rows < FEWEST_TIMES
                        || grid.width(above) != grid.width(times.row)
                        || is_setting(grid, above))
            }
        }
    }

    /// Whether the row `names` gives these columns different names, which makes the numbers in them data.
    fn are_named(&self, times: &TimeRow, names: usize) -> bool {
        let grid = self.grid;
        let cells = || times.columns.iter().map(|&column| grid.text(names, column));
        let is_title = grid.separator.is_spaces() && grid.width(names) != grid.width(times.row);
        let is_mostly_named = 2 * cells().filter(|text| !text.is_empty()).count() > times.columns.len();
        let names_time = self.open.time.is_some_and(|time| rough_time(grid.text(times.row, time)).is_some());
        !is_title && (names_time || is_mostly_named && cells().any(|text| text != grid.text(names, times.columns[0])))
    }

    fn open_across(&mut self, times: TimeRow) {
        let grid = self.grid;
        let is_alike = |row: usize| {
            let values = times.columns.iter().filter(|&&column| is_value(grid.text(row, column))).count();
            // A year may be written once for all its months.
            let is_coarser = values > 0
                && names::is_time(grid.lead(row))
                && !is_setting(grid, row)
                && is_value(grid.text(row, times.columns[0]));
            !grid.is_set_off(row + 1) && (2 * values > times.columns.len() || is_coarser)
        };
        let floor = self.found.last().map_or(0, |(top, _)| *top);
        let mut top = times.row;
        if self.times().is_some() && self.open.data_rows == 0 && is_alike(times.row - 1) {
            // A second row of times, as `Time [s]` under `Cycle Nr.`.
            top = floor;
        } else if times.evidence == Evidence::Name {
            // Series may stand above their times, unless they are those of the table before.
            let is_free = self.times().map_or(self.open.time.is_none(), |open| open.evidence <= Evidence::Plate);
            while top > floor && is_alike(top - 1) && (is_free || top == times.row && counts_columns(grid, top - 1)) {
                top -= 1;
                // The count of cycles is the first row of a run, whatever stands above it.
                if names::is_counter(grid.lead(top)) {
                    break;
                }
            }
        }
        if top == floor {
            self.found.pop();
        }
        self.found.push((top, Opening::Times(times)));
        self.open = Open::default();
    }

    fn open_down(&mut self, row: usize) {
        let time = self.grid.row(row).position(|text| is_words(text) && names::is_time(text));
        let is_same_header = self.times().is_none() && self.open.data_rows == 0 && !self.grid.is_set_off(row);
        self.open =
            Open { names: Some(row), time: time.or(self.open.time.filter(|_| is_same_header)), ..Open::default() };
        self.found.push((row, Opening::Names));
    }

    /// Whether the row names the columns of a new table.
    fn is_names(&self, row: usize) -> bool {
        let grid = self.grid;
        if grid.filled(row) < 2 || !grid.row(row).any(is_words) {
            return false;
        }
        let below = |column| {
            [1, 2].into_iter().filter(|step| row + step < grid.len()).map(move |step| grid.text(row + step, column))
        };
        let is_time_name = |column: usize| is_words(grid.text(row, column)) && names::is_time(grid.text(row, column));
        let heads_times = (0..grid.width(row)).any(|column| below(column).any(is_value) && is_time_name(column));
        if grid.values(row) > 0 {
            // Wells and doses may have numbers for names, as in `Time,1,2,3`.
            return heads_times
                && !is_setting(grid, row)
                && self.open.key.is_none_or(|key| !is_value(grid.text(row, key)) || grid.is_set_off(row));
        }
        let repeats = self.open.names.is_some_and(|names| grid.row(names).eq(grid.row(row)));
        if let Some(times) = self.times() {
            let has_names = times.columns.iter().any(|&column| is_words(grid.text(row, column)));
            return heads_times
                || has_names
                    && (grid.is_set_off(row) || grid.values(row - 1) == 0 || times.evidence <= Evidence::Plate);
        }
        let Some(key) = self.open.key else { return true };
        let is_phrase = grid.separator.is_spaces() && grid.width(row) != grid.width(self.open.last_data);
        if repeats || heads_times && !is_phrase {
            return true;
        }
        let is_established =
            self.open.data_rows > 1 && (self.open.time.is_some() || grid.values(self.open.last_data) > 1);
        let is_apart = grid.is_set_off(row) || self.open.last_data + 1 < row;
        !self.goes_on_after(row, key, is_phrase)
            && (!is_established
                || is_apart
                    && !is_value(grid.text(row, key))
                    && grid.row(row).filter(|text| is_words(text)).count() > 1)
    }

    /// Whether the open table goes on past the words in `row`: with later times or, after a caption, with any.
    fn goes_on_after(&self, row: usize, key: usize, is_caption: bool) -> bool {
        let grid = self.grid;
        let time =
            |row: usize| (row < grid.len()).then(|| rough_time(grid.text(row, self.open.time.unwrap_or(key))))?;
        let (Some(before), Some(after)) = (time(self.open.last_data), time(row + 1)) else { return false };
        let is_as_wide = grid.width(row + 1) == grid.width(self.open.last_data);
        let has_time = self.open.time.is_some() || key == 0;
        has_time
            && (after >= before && grid.text(row + 1, 0).is_empty() == grid.text(self.open.last_data, 0).is_empty()
                || is_caption && is_as_wide)
    }
}
