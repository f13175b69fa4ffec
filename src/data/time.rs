//! The time of each row: numbers as they are, and dates as days or years from the first.

use std::borrow::Cow;

use super::column::ColumnKind;
use super::date::{self, DAY, Written};
use super::error::{CellFault, Problem};
use super::observations::{Remarks, counted, line_list, quoted};
use super::options::{DateOrder, Selection};
use super::table::Table;
use super::time_column::TimeColumn;
use super::{across, names, number};
use crate::text::exact;

/// A row and its time, which for a date is in seconds until [`Clock::count`] has run.
#[derive(Debug, Clone, Copy)]
pub struct Timed {
    pub t: f64,
    pub row: usize,
}

/// How the times are written.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Spelling {
    Number,
    /// `1990/91`.
    Season,
    /// `26:30:00`.
    Elapsed,
    Date(DateOrder),
    /// A date kept as a count of `seconds` each, which stood at `in_1970` when that year began.
    Serial {
        seconds: f64,
        in_1970: f64,
    },
}

pub struct Clock<'a> {
    table: &'a Table,
    column: &'a TimeColumn,
    spelling: Spelling,
    /// The first line of words amid the rows.
    pub caption: Option<u32>,
}

impl<'a> Clock<'a> {
    pub fn new(table: &'a Table, column: &'a TimeColumn, remarks: &mut Remarks) -> Result<Self, Problem> {
        let mut clock = Self { table, column, spelling: Spelling::Number, caption: None };
        clock.spelling = clock.judge_spelling(remarks)?;
        Ok(clock)
    }

    fn name(&self) -> &str {
        self.table.columns[self.column.main].name()
    }

    fn text(&self, row: usize) -> Cow<'a, str> {
        let mut text = Cow::Borrowed(self.table.text(row, self.column.main));
        for part in self.column.finer.iter().map(|&column| self.table.text(row, column)) {
            if !number::is_gap(part) && !number::is_gap(&text) {
                text = format!("{text}{}{part}", if part.contains(':') { " " } else { self.column.joint }).into();
            }
        }
        text
    }

    /// Judged from the whole column, since rows that are filtered out can still tell.
    fn judge_spelling(&self, remarks: &mut Remarks) -> Result<Spelling, Problem> {
        let (main, name) = (self.column.main, self.name());
        let texts = || {
            (0..self.table.row_count())
                .map(|row| self.table.text(row, main))
                .filter(|text| super::column::is_value(text))
        };
        let all = |is_so: &dyn Fn(&str) -> bool| texts().all(is_so) && texts().next().is_some();
        if !self.column.finer.is_empty() {
            return self.date_order(remarks).map(Spelling::Date);
        }
        if self.table.columns[main].kind == ColumnKind::Date {
            return Ok(if all(&|text| date::season(text).is_some()) {
                remarks.note("A season counts as the year it starts in.");
                Spelling::Season
            } else if texts().next().and_then(date::clock).is_some() {
                if texts().any(|text| text.matches(':').count() == 1) {
                    remarks.warn(format!("The times in column {} are read as hours:minutes.", quoted(name)));
                }
                Spelling::Elapsed
            } else {
                Spelling::Date(self.date_order(remarks)?)
            });
        }
        // Some dates look like numbers: 20200305, 03.2020, a spreadsheet's day count, Unix time.
        let is_date = |text: &str| date::parse(text).and_then(|date| date.seconds(DateOrder::DayFirst)).is_some();
        let within = |low: f64, high: f64| {
            all(&|text| number::parse_either(text).is_some_and(|count| (low..high).contains(&count)))
        };
        let says_date = names::is_date(name);
        let says_month = says_date || names::time_unit(name) == Some("months");
        let is_packed = |text: &str| number::are_digits(text) && ("15".."22").contains(&text);
        let is_disguised = |text: &str| match text.len() {
            6 => says_month && is_packed(text),
            8 => is_packed(text),
            _ => says_month,
        };
        // `01.03` is a day without its year, which must not pass for 1.03.
        let is_yearless = |text: &str| matches!(text.as_bytes(), [_, _, b'.', b'0' | b'1', _]);
        let lacks_years = all(&is_yearless) && (says_date || texts().any(|text| text.starts_with('0')));
        if lacks_years || all(&|text| is_disguised(text) && is_date(text)) {
            return Ok(Spelling::Date(DateOrder::DayFirst));
        }
        let (what, seconds, in_1970) = match says_date {
            true if within(1e4, 8e4) => ("a spreadsheet's day numbers", DAY, 25_569.0),
            true if within(1e8, 5e9) => ("Unix time in seconds", 1.0, 0.0),
            true if within(1e11, 5e12) => ("Unix time in milliseconds", 1e-3, 0.0),
            _ => return Ok(Spelling::Number),
        };
        remarks.warn(format!("The dates in column {} are read as {what}.", quoted(name)));
        Ok(Spelling::Serial { seconds, in_1970 })
    }

    fn date_order(&self, remarks: &mut Remarks) -> Result<DateOrder, Problem> {
        let (mut day_first, mut month_first, mut ambiguous, mut short_year) = (0, 0, None, None);
        for row in 0..self.table.row_count() {
            let Some(date) = date::parse(&self.text(row)) else { continue };
            short_year = short_year.or(date.short_year.then_some((row, date)));
            match (date.seconds(DateOrder::DayFirst), date.seconds(DateOrder::MonthFirst)) {
                (Some(_), None) => day_first += 1,
                (None, Some(_)) => month_first += 1,
                (one, other) if one != other => ambiguous = ambiguous.or(Some(row)),
                _ => {}
            }
        }
        let order = match (self.table.date_order, ambiguous) {
            (Some(order), _) => order,
            (None, Some(row)) if day_first + month_first == 0 => {
                let (line, column, cell) = (self.table.line(row), quoted(self.name()), quoted(&self.text(row)));
                return Err(Problem::AmbiguousDate { line, column, cell });
            }
            _ if month_first > day_first => DateOrder::MonthFirst,
            _ => DateOrder::DayFirst,
        };
        if ambiguous.is_some() {
            remarks.note(format!("Dates are read {order}."));
        }
        if let Some((row, seconds)) = short_year.and_then(|(row, date)| Some((row, date.seconds(order)?))) {
            let (cell, read) = (quoted(&self.text(row)), date::show(seconds));
            remarks.warn(format!("Years of two digits are taken as 1969 to 2068, so {cell} is {read}."));
        }
        Ok(order)
    }

    /// The unit of time that is typed beside the numbers.
    fn typed_unit(&self) -> Option<&'static str> {
        let unit = self.table.columns[self.column.main].unit.as_deref()?;
        names::time_unit_word(&unit.trim_end_matches('.').to_lowercase())
    }

    fn has_dates(&self) -> bool {
        matches!(self.spelling, Spelling::Date(_) | Spelling::Serial { .. })
    }

    /// `None` for a gap.
    fn time(&self, row: usize) -> Result<Option<f64>, CellFault> {
        let text = self.text(row);
        let number = || {
            let (column, cell) = (&self.table.columns[self.column.main], self.table.cell(row, self.column.main));
            // `500 BC` is not 500.
            if column.unit.is_some() && self.typed_unit().is_none() && number::with_unit(cell.text).is_some() {
                return Err(CellFault::NotTime);
            }
            let read = column.number(cell).or_else(|fault| {
                across::time_text(cell.text).parse::<u16>().map(|year| Some(year.into())).map_err(|_| fault)
            });
            read.map_err(|fault| if matches!(fault, CellFault::NotNumber) { CellFault::NotTime } else { fault })
        };
        match self.spelling {
            Spelling::Number => number(),
            Spelling::Serial { seconds, in_1970 } => Ok(number()?.map(|count| (count - in_1970) * seconds)),
            _ if number::is_gap(&text) => Ok(None),
            Spelling::Season => date::season(&text).map(Some).ok_or(CellFault::NotTime),
            Spelling::Elapsed => date::clock(&text).map(|seconds| Some(seconds / 3600.0)).ok_or(CellFault::NotTime),
            Spelling::Date(order) => {
                let date = date::parse(&text).ok_or(CellFault::NotDate)?;
                let has_a_reading =
                    || date.seconds(DateOrder::DayFirst).or(date.seconds(DateOrder::MonthFirst)).is_some();
                let fault = || if has_a_reading() { CellFault::OtherOrder(order) } else { CellFault::NotDate };
                date.seconds(order).map(Some).ok_or_else(fault)
            }
        }
    }

    /// The rows that have a time within the selection's span, sorted by it.
    pub fn read(&mut self, rows: &[u32], selection: &Selection, remarks: &mut Remarks) -> Result<Vec<Timed>, Problem> {
        let table = self.table;
        let mut timed = Vec::with_capacity(rows.len());
        let (mut captions, mut totals, mut timeless) = (Vec::new(), Vec::new(), Vec::new());
        for row in rows.iter().map(|&row| row as usize) {
            let is_total = || (0..table.columns.len()).any(|column| names::is_total(table.text(row, column)));
            match self.time(row) {
                // Adding zero makes -0 the same time as 0.
                Ok(Some(t)) => timed.push(Timed { t: t + 0.0, row }),
                Ok(None) if is_total() => totals.push(table.line(row)),
                Err(_) if names::is_total(&self.text(row)) => totals.push(table.line(row)),
                _ if table.is_caption(row) => captions.push(table.line(row)),
                Ok(None) => timeless.push(table.line(row)),
                Err(fault) => return Err(self.fault(row, fault)),
            }
        }
        if !totals.is_empty() {
            remarks.note(format!("Skipped the totals on {}.", line_list(&totals)));
        }
        if !captions.is_empty() {
            remarks.warn(format!("Skipped the words amid the data on {}.", line_list(&captions)));
        }
        if !timeless.is_empty() {
            remarks.warn(format!("Skipped {}, with no time in column {}.", line_list(&timeless), quoted(self.name())));
        }
        self.caption = captions.first().copied();
        if self.spelling == Spelling::Elapsed {
            self.pass_midnight(&mut timed, remarks);
        }
        timed.sort_unstable_by(|a, b| a.t.total_cmp(&b.t).then(a.row.cmp(&b.row)));
        let (Some(&first), Some(&last)) = (timed.first(), timed.last()) else {
            return Err(Problem::NoValues(quoted(self.name())));
        };
        let from = selection.from.as_deref().map(|text| self.bound("--from", text, Written::seconds)).transpose()?;
        let to = selection.to.as_deref().map(|text| self.bound("--to", text, Written::last_second)).transpose()?;
        let before = timed.len();
        timed.retain(|row| from.is_none_or(|from| row.t >= from) && to.is_none_or(|to| row.t <= to));
        if timed.is_empty() {
            return Err(Problem::EmptySpan { first: self.show(first.t), last: self.show(last.t) });
        }
        if timed.len() < before {
            remarks.note(format!("Left out {} beyond --from and --to.", counted(before - timed.len(), "row")));
        }
        Ok(timed)
    }

    /// A clock that goes back once and never catches up has passed midnight. Otherwise its rows may be replicates.
    fn pass_midnight(&self, timed: &mut [Timed], remarks: &mut Remarks) {
        let turns: Vec<usize> = (1..timed.len()).filter(|&at| timed[at].t < timed[at - 1].t).collect();
        let is_rising = 2 * turns.len() < timed.len();
        let Some(&turn) = turns.first().filter(|_| is_rising && timed.iter().all(|row| row.t < 24.0)) else { return };
        let line = self.table.line(timed[turn].row);
        if turns.len() == 1 && timed[timed.len() - 1].t < timed[0].t {
            timed[turn..].iter_mut().for_each(|row| row.t += 24.0);
            remarks.warn(format!("The clock goes back on line {line}, which is taken as the next day."));
        } else {
            remarks.warn(format!(
                "The clock goes back on line {line}, but all times count as one day's; add dates if they are not."
            ));
        }
    }

    /// Shows the whole time where it is put together from several columns.
    fn fault(&self, row: usize, fault: CellFault) -> Problem {
        match self.table.fault(row, self.column.main, fault) {
            Problem::Cell { line, column, fault, .. } => {
                Problem::Cell { line, column, cell: quoted(&self.text(row)), fault }
            }
            other => other,
        }
    }

    fn bound(
        &self,
        flag: &'static str,
        text: &str,
        end: fn(Written, DateOrder) -> Option<f64>,
    ) -> Result<f64, Problem> {
        let text = text.trim();
        let (time, expected) = if self.has_dates() {
            let order = if let Spelling::Date(order) = self.spelling { order } else { DateOrder::DayFirst };
            // Dates that start with the year say nothing of the order in a bound that does not.
            let shows_order = |row| date::parse(&self.text(row)).is_some_and(|date| date.swappable);
            let is_clear = |date: &Written| {
                date.seconds(DateOrder::DayFirst) == date.seconds(DateOrder::MonthFirst)
                    || self.table.date_order.is_some()
                    || (0..self.table.row_count()).any(shows_order)
            };
            let year = text.parse().ok().filter(|_| text.len() == 4).map(Written::year);
            (
                year.or_else(|| date::parse(text)).filter(is_clear).and_then(|date| end(date, order)),
                "a date such as 2024-03-31",
            )
        } else {
            let elapsed =
                date::clock(text).filter(|_| self.spelling == Spelling::Elapsed).map(|seconds| seconds / 3600.0);
            let number = number::parse(text, self.table.columns[self.column.main].decimal);
            let pointed = text.parse().ok().filter(|time: &f64| !time.is_nan());
            (pointed.or(number).or(number::parse_either(text)).or(elapsed), "a number")
        };
        time.ok_or_else(|| Problem::BadBound { flag, value: quoted(text), expected, column: quoted(self.name()) })
    }

    pub fn show(&self, t: f64) -> String {
        if self.has_dates() { date::show(t) } else { exact(t) }
    }

    /// Turns the sorted rows' dates into days or years from the first. Returns the unit and the first date.
    pub fn count(&self, rows: &mut [Timed]) -> (Option<String>, Option<String>) {
        let Some(start) = rows.first().map(|row| row.t).filter(|_| self.has_dates()) else {
            let unit = match self.spelling {
                Spelling::Season => Some("years"),
                Spelling::Elapsed => Some("hours"),
                _ => self.typed_unit().or(names::time_unit(self.name())),
            };
            return (unit.map(Into::into), None);
        };
        let mut steps = rows.windows(2).map(|pair| pair[1].t - pair[0].t).filter(|&step| step > 0.0).peekable();
        // An hour's slack allows for summer time.
        let in_years = steps.peek().is_some() && steps.all(|step| step >= 365.0 * DAY - 3600.0);
        for row in rows {
            row.t = if in_years { date::years_between(start, row.t) } else { (row.t - start) / DAY };
        }
        (Some(if in_years { "years" } else { "days" }.into()), Some(date::show(start)))
    }
}
