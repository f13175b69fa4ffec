//! A block whose times run across a row, as yearbooks publish them and most plate readers write them.
//!
//! It becomes a long table: the labels' columns, a column for each row of times, and `value`.

use std::collections::HashSet;
use std::ops::Range;

use super::time_row::{Evidence, TimeRow, is_even};
use super::{
    Block, Field, Heading, Section, Shape, Source, Start, caption_above, counts_columns, fields_in_use, is_setting,
};
use crate::data::cell::{bare_time, date, is_time, is_value, is_words, number, rough_time};
use crate::data::file::Grid;
use crate::data::names::{self, TimeName};
use crate::data::note::{Note, Remarks};

/// The table within `rows` that has these times. Its labels' names may lie above them, as far as `ceiling`.
pub fn block(
    grid: &Grid,
    ceiling: usize,
    rows: Range<usize>,
    times: &TimeRow,
    time_label: Option<&str>,
) -> Option<Block> {
    let layout = Layout { grid, times, time_label };
    let temperatures = (times.row + 1..rows.end).take(1).filter(|&row| layout.is_temperatures(row));
    let axis_rows: Vec<usize> =
        (rows.start..=times.row).filter(|&row| layout.is_axis(row, rows.start)).chain(temperatures).collect();
    let mut body: Vec<usize> = rows.clone().filter(|row| !axis_rows.contains(row) && layout.has_values(*row)).collect();
    while body.last().is_some_and(|&row| layout.is_footer(row)) {
        body.pop();
    }
    let end = body.last()?.max(&times.row) + 1;
    let columns = layout.value_columns(&axis_rows, &body);
    let above = rows
        .start
        .checked_sub(1)
        .filter(|&row| row >= ceiling && !grid.is_set_off(row + 1) && grid.filled(row) > 1 && !is_setting(grid, row));
    let names_row = above.filter(|&row| {
        2 * columns.iter().filter(|&&column| !grid.text(row, column).is_empty()).count() > columns.len()
            || grid.values(row) == 0 && grid.width(row) > columns[0]
    });

    let mut fields =
        fields_in_use(grid, body.iter().copied(), layout.label_headings(&axis_rows, names_row), |column| {
            columns.binary_search(&column).is_err()
        });
    add_wells(&mut fields);
    let axis_field = |(index, &row): (usize, &usize)| Field {
        source: Source::Axis(index),
        heading: Heading::named(layout.axis_name(row)),
    };
    fields.extend(axis_rows.iter().enumerate().map(axis_field));
    fields.push(Field { source: Source::Value, heading: Heading::named("value") });

    let top = names_row.unwrap_or(rows.start);
    let well = Some(grid.lead(rows.start))
        .filter(|corner| rows.start < times.row && axis_rows[0] == rows.start && names::well(corner).is_some());
    let whole = Section {
        caption: well.map(Into::into).or_else(|| caption_above(grid, ceiling..top)),
        axis_rows,
        columns,
        ..Section::new(Start::Header, top..end)
    };
    let sections = layout
        .under_captions(whole, &body)
        .into_iter()
        .flat_map(|section| layout.side_by_side(section, names_row))
        .collect();

    let mut remarks = Remarks::default();
    let line = grid.line(times.row);
    let steps: Vec<f64> = times.columns.iter().filter_map(|&column| rough_time(grid.text(times.row, column))).collect();
    let is_plain = times.evidence >= Evidence::Spelling
        || times.evidence == Evidence::Order && (is_even(&steps) || layout.axis_name(times.row) == "year");
    if is_plain {
        remarks.note(Note::TimesAcross { line });
    } else {
        remarks.warn(Note::GuessedTimesAcross { line });
    }
    let shape = if times.evidence == Evidence::Plate { Shape::Plate } else { Shape::Across };
    Some(Block { fields, sections, shape, is_timed: times.evidence >= Evidence::Spelling, remarks })
}

/// Joins `Well Row` and `Well Col` to the name that people use.
fn add_wells(fields: &mut Vec<Field>) {
    let column = |known: &[&str]| {
        fields.iter().find(|field| known.contains(&names::key(&field.heading.written).as_str())).and_then(|field| {
            match field.source {
                Source::Column(column) => Some(column),
                _ => None,
            }
        })
    };
    if let (Some(letters), Some(numbers)) = (column(&["well row"]), column(&["well col", "well column"])) {
        fields.insert(
            0,
            Field { source: Source::Well { letters, numbers: Some(numbers) }, heading: Heading::named("Well") },
        );
    }
}

struct Layout<'a> {
    grid: &'a Grid,
    times: &'a TimeRow,
    time_label: Option<&'a str>,
}

impl Layout<'_> {
    fn labels(&self, row: usize) -> impl DoubleEndedIterator<Item = &str> {
        (0..self.times.columns[0]).map(move |column| self.grid.text(row, column))
    }

    fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        self.times.columns.iter().map(move |&column| self.grid.text(row, column))
    }

    fn is_axis_name(&self, text: &str) -> bool {
        names::is_time(text)
            || names::is_counter(text)
            || self.time_label.is_some_and(|wanted| names::find(wanted, &[text]).is_some())
    }

    /// Whether a row at or above the row of times dates or counts the columns, and is no series.
    fn is_axis(&self, row: usize, top: usize) -> bool {
        let is_spelled = || self.cells(row).all(|text| is_time(text) && number::parse_either(text).is_none());
        let is_years = || self.cells(row).all(|text| year(text).is_some());
        row == self.times.row
            || self.labels(row).any(|text| self.is_axis_name(text))
            || row == top && (counts_columns(self.grid, row) || is_spelled() || is_years())
    }

    /// Some readers write the plate's temperature under each time, with its unit and no label.
    fn is_temperatures(&self, row: usize) -> bool {
        self.labels(row).all(str::is_empty) && self.cells(row).all(|text| text.ends_with("°C"))
    }

    /// A row of `OVER` counts, so that it is reported.
    fn has_values(&self, row: usize) -> bool {
        !is_setting(self.grid, row)
            && self.cells(row).any(|text| number::has_digit(text) || is_value(text) || number::is_failed_reading(text))
    }

    fn is_footer(&self, row: usize) -> bool {
        let numbers = self
            .cells(row)
            .filter(|text| number::parse_either(text).is_some() || is_value(text) && !is_time(text))
            .count();
        let is_apart = self.grid.is_set_off(row) || !self.has_values(row - 1);
        let is_failed = self.cells(row).any(number::is_failed_reading);
        !is_failed
            && (numbers == 0 && 2 * self.cells(row).filter(|text| !text.is_empty()).count() <= self.times.columns.len()
                || is_apart && 2 * numbers < self.times.columns.len())
    }

    /// From the first time to the last, so that a slip between is reported, and on over numbers that have no heading.
    fn value_columns(&self, axis_rows: &[usize], body: &[usize]) -> Vec<usize> {
        let grid = self.grid;
        let has_numbers = |column: usize| body.iter().any(|&row| is_value(grid.text(row, column)));
        let heading = |column: usize| grid.text(self.times.row, column);
        let last = self.times.columns[self.times.columns.len() - 1];
        let within = (self.times.columns[0]..=last).filter(|&column| match heading(column) {
            "" => has_numbers(column),
            text => is_value(bare_time(text)) || number::has_digit(text) && !names::is_total(text),
        });
        let is_unheaded = |&column: &usize| {
            (heading(column).is_empty() || axis_rows.iter().any(|&row| is_value(grid.text(row, column))))
                && has_numbers(column)
        };
        within.chain((last + 1..).take_while(is_unheaded)).collect()
    }

    /// A corner that says `year` names the row it starts, and below it stand the series' names.
    fn label_headings(&self, axis_rows: &[usize], names_row: Option<usize>) -> Vec<Heading> {
        let grid = self.grid;
        let has_months = self.cells(self.times.row).all(|text| date::month_named(text).is_some());
        let heading = |column: usize| {
            let own = grid.text(self.times.row, column);
            let is_corner = self.is_axis_name(own)
                && (!has_months || names::TimeUnit::of_column(own) != Some(names::TimeUnit::Years));
            let above = names_row
                .iter()
                .chain(axis_rows)
                .map(|&row| grid.text(row, column))
                .find(|text| is_words(text) && !self.is_axis_name(text) && names::well(text).is_none());
            Heading::named(match own {
                _ if is_corner => above.unwrap_or("series"),
                "" => above.unwrap_or_default(),
                _ => own,
            })
        };
        (0..grid.width(self.times.row)).map(heading).collect()
    }

    fn axis_name(&self, row: usize) -> &str {
        let has_months = self.cells(row).all(|text| date::month_named(text).is_some());
        let is_dated =
            |text: &str| date::parse(text).is_some() || date::without_year(text).is_some() && !number::is_numeral(text);
        // `strain / time (h)` names both ways.
        let second_half = || {
            self.labels(row)
                .filter_map(|text| text.split_once(['/', '\\']))
                .map(|(_, half)| half.trim())
                .find(|half| names::time_name(half) == Some(TimeName::Sure))
        };
        match self.labels(row).rfind(|text| self.is_axis_name(text)).or_else(second_half) {
            _ if has_months => "month",
            _ if row > self.times.row => "temperature",
            Some(name) => name,
            None if self.cells(row).all(|text| year(text).is_some()) => "year",
            None if self.cells(row).all(is_dated) => "date",
            None if row == self.times.row => "time",
            None => "cycle",
        }
    }

    /// `whole` cut at the lines of words in its body, if a label comes again below one.
    fn under_captions(&self, whole: Section, body: &[usize]) -> Vec<Section> {
        let grid = self.grid;
        let mut seen = HashSet::new();
        let has_repeats = !body.iter().all(|&row| seen.insert(self.labels(row).collect::<Vec<_>>()));
        let mut sections = vec![whole.clone()];
        for &row in body {
            let has_caption =
                has_repeats && row > self.times.row + 1 && grid.filled(row - 1) == 1 && !self.has_values(row - 1);
            if has_caption {
                let caption = Some(grid.lead(row - 1).into());
                sections.last_mut().into_iter().for_each(|open| open.extent.end = row - 1);
                sections.push(Section {
                    start: Start::Caption,
                    caption,
                    extent: row - 1..whole.extent.end,
                    ..whole.clone()
                });
            }
            sections.last_mut().into_iter().for_each(|open| open.body.push(row..row + 1));
        }
        sections.retain(|section| !section.body.is_empty());
        sections[0].extent.start = whole.extent.start;
        sections
    }

    /// `section` cut where its times start again under another title, as when two reads share their rows.
    fn side_by_side(&self, section: Section, names_row: Option<usize>) -> Vec<Section> {
        let grid = self.grid;
        let time = |column: usize| rough_time(bare_time(grid.text(self.times.row, column)));
        let title = |column: usize| {
            let own = grid.text(self.times.row, column);
            let prefix = own
                .strip_suffix(bare_time(own))
                .unwrap_or_default()
                .trim_end_matches(|c: char| c.is_ascii_digit() || " -_".contains(c));
            Some(prefix)
                .filter(|prefix| !prefix.is_empty())
                .or(names_row.map(|row| grid.text(row, column)))
                .unwrap_or_default()
        };
        let first = section.columns[0];
        let starts_again = |before: usize, column: usize| {
            time(column).is_some()
                && time(column) < time(before)
                && time(first) < time(before)
                && title(column) != title(before)
                && !title(column).is_empty()
        };
        let runs: Vec<&[usize]> = section.columns.chunk_by(|&before, &column| !starts_again(before, column)).collect();
        if runs.len() == 1 || runs.iter().any(|run| run.len() < 2) {
            return vec![section];
        }
        let part = |run: &&[usize]| Section {
            start: Start::Header,
            caption: Some(title(run[0]).into()),
            columns: run.to_vec(),
            ..section.clone()
        };
        runs.iter().map(part).collect()
    }
}

fn year(text: &str) -> Option<f64> {
    number::parse_either(bare_time(text)).filter(|year| year.fract() == 0.0 && (1000.0..=2300.0).contains(year))
}
