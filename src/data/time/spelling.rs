//! The ways in which an axis may write its times, and each row's time as a number.

use std::ops::RangeInclusive;

use super::axis::{Axis, Part};
use super::restart::Cycle;
use crate::data::cell::date::{self, DAY, Weeks, Written};
use crate::data::cell::{bare_time, duration, is_formula, measurement, number};
use crate::data::error::{CellFault, Flag, Problem};
use crate::data::names::{self, TimeUnit};
use crate::data::note::{Note, Remarks};
use crate::data::options::DateOrder;
use crate::data::table::Table;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Spelling {
    Number,
    /// `1990/91`.
    Season,
    /// `Jan`, counted from 1.
    Month,
    /// `26:30:00`, in hours, or in minutes if two fields are minutes and seconds.
    Clock(TimeUnit),
    /// `1 h 30 min`, in this unit.
    Span(TimeUnit),
    Date(DateOrder),
    /// `5 Mar`, put in this year.
    Yearless {
        order: DateOrder,
        year: i16,
    },
    /// A date kept as a count of `seconds` each, which stood at `in_1970` when that year began.
    Serial {
        seconds: f64,
        in_1970: f64,
    },
    /// A year with a part of it, in one cell as `202053` or in a column each.
    Calendar {
        packed: Option<Part>,
        order: DateOrder,
        weeks: Weeks,
    },
}

impl Spelling {
    pub fn has_dates(self) -> bool {
        matches!(self, Self::Date(_) | Self::Yearless { .. } | Self::Serial { .. } | Self::Calendar { .. })
    }
}

pub struct Reader<'a> {
    table: &'a Table,
    axis: &'a Axis,
    pub spelling: Spelling,
    /// In seconds. Dates are kept in seconds.
    unit_length: f64,
    /// A unit is typed beside the numbers, and it is none of time.
    has_foreign_unit: bool,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Table, axis: &'a Axis, spelling: Spelling, remarks: &mut Remarks) -> Self {
        let mut reader = Self { table, axis, spelling, unit_length: 1.0, has_foreign_unit: false };
        reader.unit_length = reader.unit().and_then(TimeUnit::seconds).unwrap_or(1.0);
        reader.has_foreign_unit =
            axis.main.is_some_and(|main| table.columns[main].unit.is_some()) && reader.typed_unit().is_none();
        if let Spelling::Calendar { packed, order, .. } = reader.spelling {
            let has_weeks = packed == Some(Part::Week) || axis.finer.iter().any(|(_, part)| *part == Part::Week);
            let misses = |reader: &Self| (0..table.row_count()).filter(|&row| reader.time(row).is_err()).count();
            let other =
                Self { spelling: Spelling::Calendar { packed, order, weeks: Weeks::Epidemiological }, ..reader };
            if has_weeks && misses(&other) < misses(&reader) {
                remarks.note(Note::WeeksFromSunday);
                return other;
            }
        }
        reader
    }

    fn name(&self) -> &str {
        self.axis.main.map_or("", |main| self.table.columns[main].name())
    }

    pub fn main_text(&self, row: usize) -> &str {
        self.axis.main.map_or("", |main| self.table.text(row, main))
    }

    /// The unit of time that is typed beside the numbers.
    fn typed_unit(&self) -> Option<TimeUnit> {
        TimeUnit::named(self.table.columns[self.axis.main?].unit.as_deref()?)
    }

    /// Of times that are not dates.
    pub fn unit(&self) -> Option<TimeUnit> {
        match self.spelling {
            Spelling::Number if names::is_day_of_year(self.name()) => Some(TimeUnit::Days),
            Spelling::Number => self.typed_unit().or(TimeUnit::of_column(self.name())),
            Spelling::Season => Some(TimeUnit::Years),
            Spelling::Month => Some(TimeUnit::Months),
            Spelling::Clock(unit) | Spelling::Span(unit) => Some(unit),
            _ => None,
        }
    }

    /// The rounds after which these times may start again.
    pub fn cycles(&self) -> Vec<Cycle> {
        let sure = |shortest, longest| Cycle { shortest, longest, is_usual: true };
        let possible = |shortest, longest| Cycle { shortest, longest, is_usual: false };
        match (self.spelling, self.unit()) {
            (Spelling::Yearless { .. }, _) => vec![sure(365.0 * DAY, 365.0 * DAY)],
            (Spelling::Clock(TimeUnit::Hours), _) => vec![sure(24.0, 24.0)],
            (Spelling::Month, _) => vec![sure(12.0, 12.0)],
            (Spelling::Number, _) if !self.axis.finer.is_empty() => Vec::new(),
            (Spelling::Number, _) if names::is_day_of_year(self.name()) => vec![sure(365.0, 366.0)],
            (Spelling::Number, _) if names::is_quarter(self.name()) => vec![sure(4.0, 4.0)],
            (Spelling::Number, Some(TimeUnit::Weeks)) => vec![sure(52.0, 53.0)],
            (Spelling::Number, Some(TimeUnit::Years)) => vec![possible(100.0, 100.0)],
            (Spelling::Number, Some(TimeUnit::Months)) => vec![possible(12.0, 12.0)],
            (Spelling::Number, Some(TimeUnit::Days)) => vec![possible(28.0, 31.0), possible(365.0, 366.0)],
            (Spelling::Number, Some(TimeUnit::Hours)) => vec![possible(24.0, 24.0)],
            _ => Vec::new(),
        }
    }

    /// `None` for a gap.
    pub fn time(&self, row: usize) -> Result<Option<f64>, Problem> {
        let Some(main) = self.axis.main else { return Ok(None) };
        let at = |column: usize| {
            move |fault| {
                let is_formula = is_formula(self.table.text(row, column));
                self.table.fault(row, column, if is_formula { CellFault::NoResult } else { fault })
            }
        };
        let Some(mut t) = self.coarse(row, main).map_err(at(main))? else { return Ok(None) };
        for &(column, part) in &self.axis.finer {
            let text = self.table.text(row, column);
            let number = || self.table.number(row, column).map(Option::unwrap_or_default);
            let seconds = match part {
                Part::Clock if !number::is_gap(text) => {
                    duration::clock(text).ok_or(CellFault::NotTime).map_err(at(column))?.seconds
                }
                Part::Hour => 3600.0 * number()?,
                Part::Minute => 60.0 * number()?,
                _ => 0.0,
            };
            t += seconds / self.unit_length;
        }
        Ok(Some(t))
    }

    /// The time without its clock.
    fn coarse(&self, row: usize, main: usize) -> Result<Option<f64>, CellFault> {
        let text = self.table.text(row, main);
        let read = match self.spelling {
            Spelling::Number => return self.number(row, main),
            Spelling::Serial { seconds, in_1970 } => {
                return Ok(self.number(row, main)?.map(|count| (count - in_1970) * seconds));
            }
            _ if number::is_gap(text) => return Ok(None),
            Spelling::Calendar { packed, order, weeks } => return self.calendar(row, packed, order, weeks),
            Spelling::Date(order) => return in_order(date::parse(text), order).map(Some),
            Spelling::Yearless { year, .. } if self.part(row, Part::Day).is_some() => {
                let start = || date::day_start(year, whole(text)?, whole(self.part(row, Part::Day)?)?);
                return start().map(Some).ok_or(CellFault::NotDate);
            }
            Spelling::Yearless { order, year } => {
                return in_order(date::without_year(text).map(|date| date.in_year(year)), order).map(Some);
            }
            _ => self.plain(text),
        };
        read.map(Some).ok_or(CellFault::NotTime)
    }

    /// A time that is neither a number nor a date.
    fn plain(&self, text: &str) -> Option<f64> {
        let zero = || number::parse_either(text).filter(|number| *number == 0.0);
        match self.spelling {
            Spelling::Season => date::season(text).or_else(|| date::short_season(text)),
            Spelling::Month => date::month_named(text).map(f64::from),
            Spelling::Clock(unit) => duration::clock(text)
                .and_then(|clock| {
                    let seconds =
                        if clock.is_short && unit == TimeUnit::Minutes { clock.seconds / 60.0 } else { clock.seconds };
                    Some(seconds / unit.seconds()?)
                })
                .or_else(zero),
            Spelling::Span(unit) => {
                duration::spelled(text).and_then(|span| Some(span.seconds / unit.seconds()?)).or_else(zero)
            }
            _ => None,
        }
    }

    fn number(&self, row: usize, main: usize) -> Result<Option<f64>, CellFault> {
        let column = &self.table.columns[main];
        let cell = self.table.cell(row, main);
        // `500 BC` is not 500.
        if self.has_foreign_unit && measurement::with_unit(cell.text).is_some() {
            return Err(CellFault::NotTime);
        }
        let unprefixed =
            || number::parse(bare_time(cell.text).trim_start_matches(['D', 'd', 'W', 'w']), column.decimal);
        match column.number(cell) {
            Err(fault @ CellFault::OtherDecimal(_)) => Err(fault),
            Err(_) => unprefixed().map(Some).ok_or(CellFault::NotTime),
            read => read,
        }
    }

    fn part(&self, row: usize, wanted: Part) -> Option<&str> {
        let (column, _) = self.axis.finer.iter().find(|(_, part)| *part == wanted)?;
        Some(self.table.text(row, *column))
    }

    /// A row that has its year and no more has no time: it is most likely the year's total.
    fn calendar(
        &self,
        row: usize,
        packed: Option<Part>,
        order: DateOrder,
        weeks: Weeks,
    ) -> Result<Option<f64>, CellFault> {
        let text = self.main_text(row);
        let (year, part, count) = match (packed, self.axis.finer.first()) {
            (Some(part), _) => date::year_and_part(text)
                .map(|(year, count)| (year, part, f64::from(count)))
                .ok_or(CellFault::NotDate)?,
            (None, Some(&(column, part))) => {
                let year = whole(bare_time(text)).ok_or(CellFault::NotDate)?;
                let finer = self.table.text(row, column);
                if number::is_gap(finer) || names::is_total(finer) {
                    return Ok(None);
                }
                if part == Part::DayAndMonth {
                    return in_order(date::without_year(finer).map(|date| date.in_year(year)), order).map(Some);
                }
                (year, part, number::parse_either(finer).or(whole(finer).map(f64::from)).ok_or(CellFault::NotDate)?)
            }
            (None, None) => return Err(CellFault::NotDate),
        };
        let start = match part {
            Part::DayOfYear => date::day_start(year, 1, 1).map(|start| start + (count - 1.0) * DAY),
            _ if count.fract() != 0.0 => None,
            Part::Week => weeks.start(year, count as i16),
            Part::Quarter => date::day_start(year, (3.0 * count - 2.0) as i16, 1),
            _ => self
                .part(row, Part::Day)
                .filter(|day| !number::is_gap(day))
                .map_or(Some(1), whole)
                .and_then(|day| date::day_start(year, count as i16, day)),
        };
        start.map(Some).ok_or(CellFault::NotDate)
    }

    /// The time that the user means by an end of the span. A last day, month or year counts to its end.
    pub fn bound(&self, flag: Flag, text: &str, times: RangeInclusive<f64>) -> Result<f64, Problem> {
        let time = if self.spelling.has_dates() {
            self.date_bound(flag, text, times)
        } else {
            let in_column = self.axis.main.and_then(|main| number::parse(text, self.table.columns[main].decimal));
            let pointed = text.parse().ok().filter(|time: &f64| !time.is_nan());
            pointed.or(in_column).or(number::parse_either(text)).or_else(|| self.plain(text))
        };
        time.ok_or_else(|| Problem::BadBound {
            flag,
            value: text.into(),
            wants_date: self.spelling.has_dates(),
            column: self.name().into(),
        })
    }

    fn date_bound(&self, flag: Flag, text: &str, times: RangeInclusive<f64>) -> Option<f64> {
        let end = if flag == Flag::To { Written::last_second } else { Written::seconds };
        let order = match self.spelling {
            Spelling::Yearless { order, year } => {
                let of_year = |year| end(date::without_year(text)?.in_year(year), order);
                return of_year(year + 1)
                    .filter(|later| times.contains(later) && of_year(year) < Some(*times.start()))
                    .or(of_year(year));
            }
            Spelling::Calendar { packed: Some(Part::Week), weeks, .. } if date::year_and_part(text).is_some() => {
                return date::year_and_part(text).and_then(|(year, week)| weeks.start(year, week));
            }
            Spelling::Date(order) => order,
            _ => DateOrder::DayFirst,
        };
        // Dates that start with the year say nothing of the order in a bound that does not.
        let shows_order = |row| date::parse(self.main_text(row)).is_some_and(|date| date.swappable);
        let is_clear = |date: &Written| {
            date.seconds(DateOrder::DayFirst) == date.seconds(DateOrder::MonthFirst)
                || self.table.file.options.date_order.is_some()
                || (0..self.table.row_count()).any(shows_order)
        };
        let year = text.parse().ok().filter(|_| text.len() == 4).map(Written::year);
        end(year.or_else(|| date::parse(text)).filter(is_clear)?, order)
    }
}

/// A year, a day, or a month by number or by name.
fn whole(text: &str) -> Option<i16> {
    let number = number::parse_either(text).filter(|number| number.fract() == 0.0 && number.abs() < 1e4);
    number.map(|number| number as i16).or_else(|| date::month_named(text).map(i16::from))
}

fn in_order(date: Option<Written>, order: DateOrder) -> Result<f64, CellFault> {
    let date = date.ok_or(CellFault::NotDate)?;
    let has_a_reading = || date.seconds(DateOrder::DayFirst).or(date.seconds(DateOrder::MonthFirst)).is_some();
    date.seconds(order).ok_or_else(|| if has_a_reading() { CellFault::OtherOrder(order) } else { CellFault::NotDate })
}
