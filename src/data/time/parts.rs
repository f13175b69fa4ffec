//! A time in several columns: a year with its month and day, week, quarter or day; a day with its clock or hour.

use std::ops::RangeInclusive;

use super::axis::{Axis, Part};
use super::guess::Sample;
use crate::data::cell::date::{self, DAY};
use crate::data::cell::duration;
use crate::data::names::{self, TimeUnit};
use crate::data::table::ColumnKind;

/// The axis that the columns `named` as times make together, if two or more do.
pub fn combine(sample: &Sample, named: &[usize]) -> Option<Axis> {
    let parts = Parts { sample, named };
    let mut axis = parts
        .calendar()
        .or_else(|| parts.whole_dates().map(Axis::of))
        .or_else(|| parts.count(TimeUnit::Days).map(Axis::of));
    match &mut axis {
        Some(axis)
            if axis
                .finer
                .last()
                .is_none_or(|(_, part)| matches!(part, Part::Day | Part::DayOfYear | Part::DayAndMonth)) =>
        {
            let is_count = axis.finer.is_empty() && parts.whole_dates().is_none();
            axis.finer
                .extend(parts.within_day().into_iter().filter(|&(column, _)| !is_count || parts.starts_again(column)));
        }
        Some(_) => {}
        None => {
            let minutes = parts.within(TimeUnit::Minutes, 0.0..=59.999).filter(|&column| parts.starts_again(column))?;
            axis = Some(Axis { main: Some(parts.count(TimeUnit::Hours)?), finer: vec![(minutes, Part::Minute)] });
        }
    }
    axis.filter(|axis| !axis.finer.is_empty())
}

/// The column that the user named, with a clock beside it if it has dates.
pub fn with_clock(sample: &Sample, column: usize) -> Axis {
    let all: Vec<usize> = (0..sample.table.columns.len()).collect();
    let is_days = Parts { sample, named: &[column] }.whole_dates().is_some();
    let clock = Parts { sample, named: &all }.clock().filter(|_| is_days);
    Axis { main: Some(column), finer: clock.map(|clock| (clock, Part::Clock)).into_iter().collect() }
}

struct Parts<'a> {
    sample: &'a Sample<'a>,
    named: &'a [usize],
}

impl Parts<'_> {
    fn name(&self, column: usize) -> &str {
        &self.sample.table.columns[column].heading.written
    }

    fn find(&self, is_it: impl Fn(usize) -> bool) -> Option<usize> {
        self.named.iter().copied().find(|&column| self.sample.distinct(column) > 0 && is_it(column))
    }

    fn is_spelled(&self, column: usize, is_so: impl Fn(&str) -> bool) -> bool {
        self.sample.table.columns[column].kind == ColumnKind::Date
            && self.sample.texts(column).next().is_some_and(is_so)
    }

    fn lies_within(&self, column: usize, range: &RangeInclusive<f64>) -> bool {
        self.sample.table.columns[column].kind == ColumnKind::Number
            && self.sample.numbers(column).iter().all(|number| range.contains(number))
    }

    /// The column of numbers in this unit that stay within `range`.
    fn within(&self, unit: TimeUnit, range: RangeInclusive<f64>) -> Option<usize> {
        self.find(|column| {
            TimeUnit::of_column(self.name(column)) == Some(unit)
                && !names::is_day_of_year(self.name(column))
                && self.lies_within(column, &range)
        })
    }

    /// The column of whole numbers in this unit, if they change.
    fn count(&self, unit: TimeUnit) -> Option<usize> {
        let is_whole = |&column: &usize| {
            self.sample.distinct(column) > 1 && self.sample.numbers(column).iter().all(|count| count.fract() == 0.0)
        };
        self.within(unit, f64::MIN..=f64::MAX).filter(is_whole)
    }

    /// A count that only rises is the whole time over again, in a finer unit.
    fn starts_again(&self, column: usize) -> bool {
        !self.sample.is_ordered(column) && self.sample.distinct(column) > 1
    }

    fn whole_dates(&self) -> Option<usize> {
        self.find(|column| {
            self.is_spelled(column, |text| {
                !text.contains(':')
                    && (date::parse(text).is_some() && date::season(text).is_none()
                        || date::without_year(text).is_some())
            })
        })
    }

    fn clock(&self) -> Option<usize> {
        let is_of_day = |text: &str| duration::clock(text).is_some_and(|clock| clock.seconds <= DAY);
        self.find(|column| {
            self.is_spelled(column, is_of_day)
                && self.sample.texts(column).all(|text| duration::clock(text).is_none() || is_of_day(text))
        })
    }

    fn within_day(&self) -> Vec<(usize, Part)> {
        if let Some(clock) = self.clock() {
            return vec![(clock, Part::Clock)];
        }
        let hours = self
            .within(TimeUnit::Hours, 0.0..=24.0)
            .filter(|&column| self.starts_again(column))
            .map(|column| (column, Part::Hour));
        let minutes = hours.and(self.within(TimeUnit::Minutes, 0.0..=59.999)).map(|column| (column, Part::Minute));
        hours.into_iter().chain(minutes).collect()
    }

    /// A year and what divides it, or a month and a day without a year. Whole dates need neither.
    fn calendar(&self) -> Option<Axis> {
        let has_year = |text: &str| date::parse(text).is_some() && date::without_year(text).is_none();
        if self.find(|column| self.is_spelled(column, has_year)).is_some() {
            return None;
        }
        let month = self
            .within(TimeUnit::Months, 1.0..=12.0)
            .or_else(|| self.find(|column| self.is_spelled(column, |text| date::month_named(text).is_some())));
        let day = self.within(TimeUnit::Days, 1.0..=31.0).map(|day| (day, Part::Day));
        let Some(year) = self.within(TimeUnit::Years, 1000.0..=9999.0) else {
            return Some(Axis { main: Some(month?), finer: vec![day.filter(|&(day, _)| self.starts_again(day))?] });
        };
        let has_years = self.sample.distinct(year) > 1;
        let of_year =
            self.find(|column| names::is_day_of_year(self.name(column)) && self.lies_within(column, &(0.0..=367.0)));
        let of_year = of_year.or_else(|| {
            self.within(TimeUnit::Days, 1.0..=366.0).filter(|&day| month.is_none() && self.starts_again(day))
        });
        let quarter =
            self.find(|column| names::is_quarter(self.name(column)) && self.lies_within(column, &(1.0..=4.0)));
        // The finest division goes first.
        let choices = [
            month.zip(day).map(|(month, day)| vec![(month, Part::Month), day]),
            self.whole_dates().map(|column| vec![(column, Part::DayAndMonth)]),
            of_year.filter(|_| has_years).map(|column| vec![(column, Part::DayOfYear)]),
            self.within(TimeUnit::Weeks, 1.0..=53.0)
                .filter(|&week| (has_years || month.is_some()) && (month.is_none() || self.sample.distinct(week) > 5))
                .map(|column| vec![(column, Part::Week)]),
            month.map(|column| vec![(column, Part::Month)]),
            quarter.filter(|_| has_years).map(|column| vec![(column, Part::Quarter)]),
        ];
        Some(Axis { main: Some(year), finer: choices.into_iter().flatten().next()? })
    }
}
