//! A block whose times run down a column: its rows of data among the totals and notes, and its sections.

use std::ops::Range;

use super::{Block, Section, Shape, Source, Start, caption_above, counts_columns, fields_in_use, header, is_setting};
use crate::data::cell::{self, is_value, is_words, number, rough_time};
use crate::data::file::Grid;
use crate::data::names::{self, TimeUnit};
use crate::data::note::Remarks;

/// The rows that the columns are judged by.
const SAMPLE_ROWS: usize = 1000;

/// The table within `rows`, if any. Its header may lie above them, as far as `ceiling`.
pub fn block(grid: &Grid, ceiling: usize, rows: Range<usize>) -> Option<Block> {
    let judge = Judge::of(grid, rows)?;
    let body = judge.body()?;
    let mut widths: Vec<usize> = body.clone().take(SAMPLE_ROWS).map(|row| grid.width(row)).collect();
    widths.sort_unstable();
    let usual_width = widths[widths.len() / 2];
    let mut remarks = Remarks::default();
    let place =
        header::Place { ceiling, body: body.clone(), width: usual_width, key: judge.key, is_single: judge.is_single };
    let header = header::above(grid, &place, &mut remarks);
    let width = if header.headings.is_empty() { usual_width } else { header.headings.len() };
    let fields = fields_in_use(grid, body.clone(), header.headings, |_| true);
    let time = fields.iter().find(|field| names::is_time(&field.heading.written)).map(|field| field.source);
    let time_column = if let Some(Source::Column(column)) = time { column } else { judge.key };
    let mut sections = judge.sections(body.clone(), time_column);
    let first = sections.first_mut()?;
    first.start = Start::Header;
    first.extent.start = header.rows.start;
    first.caption =
        caption_above(grid, header.rows.end..body.start).or_else(|| caption_above(grid, ceiling..header.rows.start));
    let is_dated = |row: usize| {
        cell::is_time(grid.text(row, judge.key)) && number::parse_either(grid.text(row, judge.key)).is_none()
    };
    let is_timed = body.len() > 1
        && (time.is_some() || is_dated(body.start) && is_dated(body.end - 1) && grid.values(body.start) > 1);
    Some(Block { fields, sections, shape: Shape::Down { width, key: judge.key }, is_timed, remarks })
}

/// Whether the row is numbers typed with the wrong separator, which has left them in one cell.
fn is_unsplit(grid: &Grid, row: usize) -> bool {
    let text = grid.text(row, 0);
    grid.filled(row) == 1
        && text.starts_with(|c: char| c.is_ascii_digit())
        && !text.contains(char::is_alphabetic)
        && text.parse::<f64>().is_err()
}

/// Tells rows of data from the rest.
struct Judge<'a> {
    grid: &'a Grid,
    rows: Range<usize>,
    /// The first column that is mostly values.
    key: usize,
    /// No row has a second cell.
    is_single: bool,
}

impl<'a> Judge<'a> {
    fn of(grid: &'a Grid, rows: Range<usize>) -> Option<Self> {
        let sample = || rows.clone().take(SAMPLE_ROWS);
        let mut values: Vec<usize> = Vec::new();
        let mut full_rows = 0;
        for row in sample().filter(|&row| grid.values(row) > 1 && !is_setting(grid, row)) {
            full_rows += 1;
            values.resize(values.len().max(grid.width(row)), 0);
            grid.row(row).zip(&mut values).for_each(|(text, count)| *count += usize::from(is_value(text)));
        }
        // A time that is written once for its replicates fills less than half its column.
        let named = grid.row(rows.clone().next()?).position(|text| is_words(text) && names::is_time(text));
        let most = values.iter().position(|&count| 2 * count >= full_rows);
        let is_single = sample().all(|row| grid.filled(row) == 1);
        // With one value a row the times may be words; reading on gives the better message.
        let lone = || {
            grid.row(sample().rfind(|&row| grid.values(row) > 0 && (is_single || grid.filled(row) > 1))?)
                .position(is_value)
        };
        let key = most.or_else(lone)?;
        let key =
            named.filter(|&named| named < key && values.get(named).is_some_and(|&count| count > 1)).unwrap_or(key);
        Some(Self { grid, rows, key, is_single })
    }

    fn key(&self, row: usize) -> &str {
        self.grid.text(row, self.key)
    }

    /// A mistyped row is still a row of data, so that its slip is reported and not skipped.
    fn is_data(&self, row: usize) -> bool {
        let key = self.key(row);
        let could_be_value = is_value(key)
            || number::is_gap(key)
            || cell::is_ditto(key)
            || number::has_digit(key) && !names::is_total(key);
        let is_lone_gap = self.is_single && !key.is_empty() && number::is_gap(key);
        could_be_value
            && !is_setting(self.grid, row)
            && (self.grid.values(row) > 0 || is_unsplit(self.grid, row) || is_lone_gap)
    }

    /// Whether the row is all names, and has at least as many cells as `other`.
    fn could_head(&self, row: usize, other: usize) -> bool {
        self.grid.values(row) == 0 && self.grid.filled(row) >= self.grid.filled(other).max(2)
    }

    fn body(&self) -> Option<Range<usize>> {
        let grid = self.grid;
        let names_time = |row: usize| {
            grid.row(row).any(|text| is_words(text) && (names::is_time(text) || TimeUnit::named(text).is_some()))
        };
        let is_header = |row: usize| {
            row == self.rows.start
                && grid.row(row).any(|text| is_words(text) && names::is_time(text))
                && !is_value(self.key(row))
        };
        let first_with = |values: usize| {
            self.rows.clone().find(|&row| self.is_data(row) && grid.values(row) >= values && !is_header(row))
        };
        let mut start = if self.is_single { first_with(1) } else { first_with(2).or_else(|| first_with(1)) }?;
        while start > self.rows.start {
            let row = start - 1;
            let has_header = row > 0 && self.could_head(row - 1, row) && !grid.is_set_off(row);
            let is_slip = has_header && grid.values(row) > 0 && !names_time(row) && names_time(row - 1);
            let is_caption =
                !self.is_single && grid.filled(row) == 1 && grid.is_set_off(start) && !is_unsplit(grid, row);
            let is_row = self.is_data(row) && !is_header(row) && !is_caption;
            if !is_row && !is_slip {
                break;
            }
            start = row;
        }
        // A data frame without names is saved under the numbers of its columns.
        if start == 0 && grid.text(0, 0).is_empty() && grid.text(0, 1) == "0" && counts_columns(grid, 0) {
            start = 1;
        }
        let last = (start..self.rows.end).rfind(|&row| row == start || self.could_be_last(row, start))?;
        Some(start..last + 1)
    }

    fn could_be_last(&self, row: usize, start: usize) -> bool {
        let grid = self.grid;
        let key = self.key(row);
        let is_bare = !self.is_single && grid.filled(row) == 1;
        if grid.is_set_off(row) || !self.is_data(row - 1) {
            let is_number = |text: &str| number::parse_either(text).is_some();
            let is_like_first = number::has_digit(key) == number::has_digit(self.key(start))
                && (is_number(key) == is_number(self.key(start)) || !is_value(key));
            return self.is_data(row) && is_like_first && !key.is_empty() && (!is_bare || is_unsplit(grid, row));
        }
        let is_total = || grid.row(row).any(|text| is_words(text) && names::is_total(text));
        let is_full = || grid.filled(row) == grid.filled(start) && grid.values(row) > 1 && !is_setting(grid, row);
        // A run that was stopped early is padded with this time.
        let is_padding = is_bare && matches!(key, "0:00:00" | "00:00:00");
        !is_padding && (self.is_data(row) || is_full() && !is_total())
    }

    /// Whether the row is a line of words amid the data.
    fn is_caption(&self, row: usize) -> bool {
        let grid = self.grid;
        let is_one_phrase = || {
            grid.filled(row) == 1 && !is_unsplit(grid, row) && is_words(grid.lead(row))
                || grid.separator.is_spaces() && is_words(self.key(row))
        };
        !self.is_single
            && !number::is_numeral(self.key(row))
            && is_one_phrase()
            && (grid.values(row) == 0
                || grid.separator.is_spaces() && grid.values(row) == 1 && is_words(grid.lead(row)) && self.key == 0)
    }

    /// The body cut at its captions, and at blank lines after which the time starts again.
    fn sections(&self, body: Range<usize>, time: usize) -> Vec<Section> {
        let grid = self.grid;
        let time = |row: usize| rough_time(grid.text(row, time));
        let mut sections: Vec<Section> = Vec::new();
        let mut caption = None;
        for row in body {
            if self.is_caption(row) {
                caption = Some(grid.row(row).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" "));
                continue;
            }
            let starts_again = |open: &Section| {
                grid.is_set_off(row)
                    && time(row).is_some()
                    && time(row) <= time(open.extent.start)
                    && time(open.extent.start) < time(row - 1)
            };
            if caption.is_some() || sections.last().is_none_or(starts_again) {
                let start = if caption.is_some() { Start::Caption } else { Start::Restart };
                sections.push(Section { caption: caption.take(), ..Section::new(start, row..row) });
            }
            sections.last_mut().into_iter().for_each(|open| open.extent.end = row + 1);
        }
        sections.iter_mut().for_each(|section| section.body.push(section.extent.clone()));
        sections
    }
}
