//! Which spelling a column of times has. It is judged from the whole column, since rows that are left out can still tell.

use super::axis::{Axis, Part};
use super::spelling::Spelling;
use crate::data::cell::date::{self, DAY, Weeks, Written};
use crate::data::cell::{duration, is_value, number};
use crate::data::error::Problem;
use crate::data::names::{self, TimeUnit};
use crate::data::note::{Encoded, Note, Remarks};
use crate::data::options::DateOrder;
use crate::data::table::{ColumnKind, Table};

/// Years that stand in for one that is not written.
const LEAP_YEAR: i16 = 2004;
const COMMON_YEAR: i16 = 2001;
/// The day that a spreadsheet counts as 1 January 1970.
const SPREADSHEET_1970: f64 = 25_569.0;

pub fn spelling(table: &Table, main: usize, axis: &Axis, remarks: &mut Remarks) -> Result<Spelling, Problem> {
    let cells = Cells { table, column: main };
    let calendar = |order| Spelling::Calendar { packed: None, order, weeks: Weeks::Iso };
    match axis.finer.first() {
        Some(&(column, Part::DayAndMonth)) => Cells { table, column }.order(date::without_year, remarks).map(calendar),
        Some((_, Part::Quarter | Part::Month | Part::Week | Part::DayOfYear)) => Ok(calendar(DateOrder::DayFirst)),
        Some(&(days, Part::Day)) => {
            let is_leap_day = |row| {
                matches!(table.text(row, days), "29")
                    && (table.text(row, main).trim_start_matches('0') == "2"
                        || date::month_named(table.text(row, main)) == Some(2))
            };
            remarks.note(Note::NoYear(cells.name()));
            Ok(Spelling::Yearless {
                order: DateOrder::DayFirst,
                year: if (0..table.row_count()).any(is_leap_day) { LEAP_YEAR } else { COMMON_YEAR },
            })
        }
        _ if cells.are_short_seasons() => {
            remarks.note(Note::Seasons);
            Ok(Spelling::Season)
        }
        _ => match cells.packed(remarks).or_else(|| cells.span()) {
            Some(spelling) => Ok(spelling),
            None if table.columns[main].kind == ColumnKind::Number => cells.like_numbers(remarks),
            None => cells.like_dates(remarks),
        },
    }
}

struct Cells<'a> {
    table: &'a Table,
    column: usize,
}

impl Cells<'_> {
    fn name(&self) -> String {
        self.table.columns[self.column].name().into()
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        (0..self.table.row_count())
            .map(|row| self.table.text(row, self.column))
            .filter(|text| is_value(text) || date::without_year(text).is_some())
    }

    fn all(&self, is_so: impl Fn(&str) -> bool) -> bool {
        self.texts().all(is_so) && self.texts().next().is_some()
    }

    /// Days and months would not each be one apart, three times over.
    fn are_short_seasons(&self) -> bool {
        let filled = || {
            (0..self.table.row_count())
                .map(|row| self.table.text(row, self.column))
                .filter(|text| !number::is_gap(text))
        };
        filled().all(|text| date::short_season(text).is_some())
            && self.table.distinct(self.column, 0..self.table.row_count(), 3).len() == 3
    }

    /// A year and its week, month or day in one cell, as the name says or as the leap at New Year shows.
    fn packed(&self, remarks: &mut Remarks) -> Option<Spelling> {
        let name = self.name();
        let unit =
            names::words(&name).iter().rev().filter(|word| word.len() > 1).find_map(|word| TimeUnit::named(word));
        let pairs: Vec<(i16, i16)> = self.texts().map(date::year_and_part).collect::<Option<_>>()?;
        let lie_within = |most: i16| !pairs.is_empty() && pairs.iter().all(|(_, part)| (1..=most).contains(part));
        let is_bare = |digits: usize| self.all(|text| text.len() == digits && number::are_digits(text));
        let has_new_year = pairs.iter().any(|(year, _)| *year != pairs[0].0);
        let is_decimal = self.all(|text| text.len() == 7 && text.as_bytes()[4] == b'.');
        // Seconds or counts would not all end in 01 to 53, and fractions of a year in 01 to 12.
        let is_telling = has_new_year && pairs.len() > 3 && unit.and_then(TimeUnit::seconds).is_none();
        let (part, is_named) = match unit {
            Some(TimeUnit::Weeks) if lie_within(53) => (Part::Week, true),
            _ if is_bare(7) && lie_within(366) && (names::is_day_of_year(&name) || names::is_date(&name)) => {
                (Part::DayOfYear, true)
            }
            Some(TimeUnit::Months) => return None,
            _ if is_telling && lie_within(12) && (is_bare(6) || is_decimal) && !names::is_date(&name) => {
                (Part::Month, false)
            }
            _ if is_telling && lie_within(53) && !lie_within(12) && is_bare(6) => (Part::Week, false),
            _ => return None,
        };
        if !is_named {
            remarks.warn(Note::EncodedDates {
                column: name,
                form: if part == Part::Week { Encoded::YearAndWeek } else { Encoded::YearAndMonth },
            });
        }
        Some(Spelling::Calendar { packed: Some(part), order: DateOrder::DayFirst, weeks: Weeks::Iso })
    }

    /// Spans in more units than one count in the largest.
    fn span(&self) -> Option<Spelling> {
        let mut spans = self.texts().filter(|text| *text != "0").map(duration::spelled);
        let first = spans.next()??;
        let mut largest = first.unit;
        let mut is_mixed = first.parts > 1;
        for span in spans {
            let span = span?;
            is_mixed |= span.parts > 1 || span.unit != first.unit;
            largest = if span.unit.seconds() > largest.seconds() { span.unit } else { largest };
        }
        let has_one_spelling = self.table.columns[self.column].unit.is_some()
            && self.all(|text| {
                text == "0" || self.table.columns[self.column].unit.as_deref().is_some_and(|unit| text.ends_with(unit))
            });
        (is_mixed || !has_one_spelling).then_some(Spelling::Span(largest))
    }

    /// Some dates look like numbers: 20200305, 03.2020, 05.03, a spreadsheet's day count, Unix time.
    fn like_numbers(&self, remarks: &mut Remarks) -> Result<Spelling, Problem> {
        let name = self.name();
        let is_date = |text: &str| date::parse(text).and_then(|date| date.seconds(DateOrder::DayFirst)).is_some();
        let within = |low: f64, high: f64| {
            self.all(|text| number::parse_either(text).is_some_and(|count| (low..high).contains(&count)))
        };
        let says_date = names::is_date(&name);
        let says_month = says_date || TimeUnit::of_column(&name) == Some(TimeUnit::Months);
        let is_packed = |text: &str| number::are_digits(text) && ("15".."22").contains(&text);
        let is_disguised = |text: &str| match text.len() {
            6 => says_month && is_packed(text),
            8 => is_packed(text),
            _ => says_month,
        };
        if self.all(|text| is_disguised(text) && is_date(text)) {
            return Ok(Spelling::Date(DateOrder::DayFirst));
        }
        // `01.03` is a day without its year, which must not pass for 1.03.
        let is_yearless = |text: &str| {
            matches!(text.as_bytes(), [_, _, b'.', b'0' | b'1', _] | [_, b'.', b'0' | b'1', _])
                && date::without_year(text).is_some()
        };
        if self.all(is_yearless) && (says_date || self.texts().any(|text| text.starts_with('0'))) {
            return self.yearless(remarks);
        }
        let (form, seconds, in_1970) = match says_date {
            true if within(1e4, 8e4) => (Encoded::SpreadsheetDays, DAY, SPREADSHEET_1970),
            true if within(1e8, 5e9) => (Encoded::UnixSeconds, 1.0, 0.0),
            true if within(1e11, 5e12) => (Encoded::UnixMilliseconds, 1e-3, 0.0),
            _ => return Ok(Spelling::Number),
        };
        remarks.warn(Note::EncodedDates { column: name, form });
        Ok(Spelling::Serial { seconds, in_1970 })
    }

    fn like_dates(&self, remarks: &mut Remarks) -> Result<Spelling, Problem> {
        let Some(first) = self.texts().next() else { return Ok(Spelling::Number) };
        // `Mar-05` is a month of 2005, unless `Mar-12` follows.
        let month_of = |text: &str| text.trim_matches(|c: char| !c.is_alphabetic()).to_owned();
        let stays_in_a_month =
            || self.texts().zip(self.texts().skip(1)).any(|(one, next)| one != next && month_of(one) == month_of(next));
        let changes_month = || self.texts().any(|text| month_of(text) != month_of(first));
        let is_season = |text: &str| date::season(text).is_some();
        if is_season(first)
            && (self.all(is_season)
                || !self.all(|text| date::parse(text).is_some_and(|date| date.unambiguous_seconds().is_some())))
        {
            remarks.note(Note::Seasons);
            Ok(Spelling::Season)
        } else if date::month_named(first).is_some() {
            Ok(Spelling::Month)
        } else if self.texts().take(2).any(|text| duration::clock(text).is_some())
            && (duration::clock(first).is_some() || first == "0")
            && !first.starts_with("1900-")
        {
            Ok(self.clock(remarks))
        } else if date::without_year(first).is_some()
            && (date::parse(first).is_none()
                || self.all(|text| date::without_year(text).is_some()) && stays_in_a_month() && changes_month())
        {
            self.yearless(remarks)
        } else if date::parse(first).is_some() {
            self.order(date::parse, remarks).map(Spelling::Date)
        } else {
            Ok(Spelling::Number)
        }
    }

    /// Two fields are minutes and seconds if the name says so, or if three take over at the hour.
    fn clock(&self, remarks: &mut Remarks) -> Spelling {
        let clocks = || self.texts().filter_map(duration::clock);
        let Some(longest_short) = clocks().filter(|clock| clock.is_short).map(|clock| clock.seconds).reduce(f64::max)
        else {
            return Spelling::Clock(TimeUnit::Hours);
        };
        let first_long = clocks().find(|clock| !clock.is_short).map(|clock| clock.seconds);
        let is_outgrown = first_long.is_some_and(|long| long < longest_short && long > longest_short / 60.0);
        let name = self.name();
        let says_hours = TimeUnit::of_column(&name) == Some(TimeUnit::Hours)
            || names::words(&name).iter().any(|word| word == "hh" || word == "чч");
        let unit = match self.table.file.options.clock {
            Some(clock) => clock.unit(),
            None if is_outgrown || names::says_minutes_and_seconds(&name) => TimeUnit::Minutes,
            None => TimeUnit::Hours,
        };
        let note = Note::ShortClock { column: name, unit };
        if unit == TimeUnit::Minutes || says_hours || self.table.file.options.clock.is_some() {
            remarks.note(note)
        } else {
            remarks.warn(note)
        }
        Spelling::Clock(unit)
    }

    fn yearless(&self, remarks: &mut Remarks) -> Result<Spelling, Problem> {
        // Only those who put the day first write points.
        let has_points = self.table.file.options.date_order.is_none() && self.all(|text| text.contains('.'));
        let order = if has_points { DateOrder::DayFirst } else { self.order(date::without_year, remarks)? };
        let is_leap_day =
            |date: Written| date.seconds(order).is_some() && date.in_year(COMMON_YEAR).seconds(order).is_none();
        let year = if self.texts().filter_map(date::without_year).any(is_leap_day) { LEAP_YEAR } else { COMMON_YEAR };
        remarks.note(Note::NoYear(self.name()));
        Ok(Spelling::Yearless { order, year })
    }

    /// One date with a day past 12 settles the order for its column.
    fn order(&self, parse: fn(&str) -> Option<Written>, remarks: &mut Remarks) -> Result<DateOrder, Problem> {
        let table = self.table;
        let mut day_first = 0;
        let mut month_first = 0;
        let mut ambiguous = None;
        let mut short_year = None;
        for row in 0..table.row_count() {
            let Some(date) = parse(table.text(row, self.column)) else { continue };
            short_year = short_year.or(date.short_year.then_some((row, date)));
            match (date.seconds(DateOrder::DayFirst), date.seconds(DateOrder::MonthFirst)) {
                (Some(_), None) => day_first += 1,
                (None, Some(_)) => month_first += 1,
                (one, other) if one != other => ambiguous = ambiguous.or(Some(row)),
                _ => {}
            }
        }
        let cell = |row| table.text(row, self.column).to_owned();
        let order = match (table.file.options.date_order, ambiguous) {
            (Some(order), _) => order,
            (None, Some(row)) if day_first + month_first == 0 => {
                return Err(Problem::AmbiguousDate { line: table.line(row), column: self.name(), cell: cell(row) });
            }
            _ if month_first > day_first => DateOrder::MonthFirst,
            _ => DateOrder::DayFirst,
        };
        if ambiguous.is_some() {
            remarks.note(Note::DateOrder(order));
        }
        if let Some((row, seconds)) = short_year.and_then(|(row, date)| Some((row, date.seconds(order)?))) {
            remarks.warn(Note::ShortYears { cell: cell(row), read: date::show(seconds) });
        }
        Ok(order)
    }
}
