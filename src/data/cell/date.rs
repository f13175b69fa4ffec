//! One cell as a date, and dates as seconds since 1970.

use std::collections::HashMap;
use std::sync::LazyLock;

use jiff::civil::{self, Date};

use super::duration;
pub use super::duration::DAY;
use super::number::are_digits;
use crate::data::options::DateOrder;

const EPOCH: Date = civil::date(1970, 1, 1);
/// Stands in for a year that is not written. It has a 29 February.
const LEAP_YEAR: i16 = 2000;
/// Years of two digits from this one on are of the 1900s, as in POSIX.
const FIRST_SHORT_YEAR: i16 = 69;

/// Each month's names, of which the first three letters or more will do.
const MONTHS: [&str; 12] = [
    "january января январь januar janvier enero",
    "february февраля февраль februar février febrero",
    "march марта märz mars marzo",
    "april апреля апрель avril abril",
    "may мая май mai mayo",
    "june июня июнь juni juin junio",
    "july июля июль juli juillet julio",
    "august августа août agosto",
    "september сентября сентябрь septembre septiembre",
    "october октября октябрь oktober octobre octubre",
    "november ноября ноябрь novembre noviembre",
    "december декабря декабрь dezember décembre diciembre",
];
const FILLERS: [&str; 17] =
    ["г", "года", "год", "st", "nd", "rd", "th", "of", "de", "mon", "tue", "wed", "thu", "fri", "sat", "sun", "m"];

/// A date as it is written, before the order of day and month is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Written {
    year: i16,
    /// The month and day or, if `swappable`, the two in the order written.
    pair: (i8, i8),
    pub swappable: bool,
    /// Seconds since midnight, less any offset from UTC.
    clock: f64,
    pub short_year: bool,
    span: Span,
}

/// How much time a date stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Span {
    Instant,
    Day,
    Week,
    Months(i8),
}

impl Written {
    pub fn year(year: i16) -> Self {
        Self { year, pair: (1, 1), swappable: false, clock: 0.0, short_year: false, span: Span::Months(12) }
    }

    pub fn in_year(self, year: i16) -> Self {
        Self { year, ..self }
    }

    /// When it starts, if there is such a day.
    pub fn seconds(self, order: DateOrder) -> Option<f64> {
        let (first, second) = self.pair;
        let (month, day) = if self.swappable && order == DateOrder::DayFirst { (second, first) } else { self.pair };
        Some(midnight(Date::new(self.year, month, day).ok()?) + self.clock)
    }

    /// When it starts, if that does not depend on the order of day and month.
    pub fn unambiguous_seconds(self) -> Option<f64> {
        match (self.seconds(DateOrder::DayFirst), self.seconds(DateOrder::MonthFirst)) {
            (Some(one), Some(other)) => (one == other).then_some(one),
            (one, other) => one.or(other),
        }
    }

    /// When it ends, so that a span up to a day or a month takes in all of it.
    pub fn last_second(self, order: DateOrder) -> Option<f64> {
        let start = self.seconds(order)?;
        let next = match self.span {
            Span::Instant => return Some(start),
            Span::Day => start + DAY,
            Span::Week => start + 7.0 * DAY,
            Span::Months(count) => {
                midnight(Date::new(self.year, self.pair.0 + count - 1, 1).ok()?.last_of_month()) + DAY
            }
        };
        Some(next - 1e-3)
    }
}

pub fn parse(text: &str) -> Option<Written> {
    if !(5..=64).contains(&text.len()) {
        return None;
    }
    if let Some(monday) = iso_week(text) {
        let pair = (monday.month(), monday.day());
        return Some(Written { pair, span: Span::Week, ..Written::year(monday.year()) });
    }
    let (day_part, clock) = match text.find(':') {
        Some(colon) => {
            let day_part = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
            (day_part.trim_end_matches([' ', 'T', ',']), Some(duration::time_of_day(&text[day_part.len()..])?))
        }
        None => (text, None),
    };
    let mut numbers = [""; 3];
    let mut count = 0;
    let mut month = None;
    let mut quarter = None;
    let mut rest = day_part;
    while let Some(c) = rest.chars().next() {
        let length = if c.is_ascii_digit() {
            let length = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
            *numbers.get_mut(count)? = &rest[..length];
            count += 1;
            length
        } else if c.is_alphabetic() {
            let length = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
            match rest[..length].to_lowercase().as_str() {
                "q" => quarter = Some(count),
                word if FILLERS.contains(&word) || word.ends_with("day") && word.len() > 5 => {}
                word if month.is_none() => month = Some(month_starting(word)?),
                _ => return None,
            }
            length
        } else if " -/.,".contains(c) {
            1
        } else {
            return None;
        };
        rest = &rest[length..];
    }
    let small = |digits: &str| digits.parse::<i8>().ok().filter(|_| digits.len() <= 2);
    let is_year = |digits: &str| digits.len() == 4;
    // Numbers with only spaces or commas between them are cells of a row, not a date.
    let is_joined = !day_part.contains(',') && day_part.contains(['-', '/', '.', 'M']);
    let (year, pair, span) = match (&numbers[..count], month, quarter) {
        (&[a, b], None, Some(at @ (0 | 1))) => {
            let (quarter, year) = if at == 0 { (a, b) } else { (b, a) };
            (year, (small(quarter).filter(|quarter| (1..=4).contains(quarter))? * 3 - 2, 1), Span::Months(3))
        }
        (_, _, Some(_)) => return None,
        (&[year, day], Some(month), _) if is_year(year) => (year, (month, small(day)?), Span::Day),
        (&[day, year], Some(month), _) => (year, (month, small(day)?), Span::Day),
        (&[year], Some(month), _) if is_year(year) || text.contains(['-', '.']) && text.ends_with(year) => {
            (year, (month, 1), Span::Months(1))
        }
        (_, Some(_), _) => return None,
        (&[packed], ..) if packed.len() == 8 && packed == day_part => {
            (&packed[..4], (small(&packed[4..6])?, small(&packed[6..])?), Span::Day)
        }
        (&[packed], ..) if packed.len() == 6 && packed == day_part => {
            (&packed[..4], (small(&packed[4..])?, 1), Span::Months(1))
        }
        _ if !is_joined || day_part.matches(' ').count() > usize::from(day_part.contains('г')) => return None,
        (&[year, month, day], ..) if is_year(year) => (year, (small(month)?, small(day)?), Span::Day),
        (&[first, second, year], ..) => (year, (small(first)?, small(second)?), Span::Day),
        (&[year, month], ..) | (&[month, year], ..) if is_year(year) => (year, (small(month)?, 1), Span::Months(1)),
        _ => return None,
    };
    let short_year = year.len() == 2;
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        (2, year) => year + if year < FIRST_SHORT_YEAR { 2000 } else { 1900 },
        _ => return None,
    };
    let swappable = count == 3 && !is_year(numbers[0]);
    let span = if clock.is_some() { Span::Instant } else { span };
    Some(Written { year, pair, swappable, clock: clock.unwrap_or(0.0), short_year, span })
}

/// A day and a month, such as `5 Mar`, `March 5`, `05.03` or `3/5`, put in a leap year.
pub fn without_year(text: &str) -> Option<Written> {
    const LONGEST: usize = 30;
    let text = text.trim_end_matches('.');
    if text.len() > LONGEST || text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 2) {
        return None;
    }
    let date = parse(&format!("{text}/{LEAP_YEAR}")).filter(|date| date.span == Span::Day)?;
    date.seconds(DateOrder::DayFirst).or(date.seconds(DateOrder::MonthFirst)).and(Some(date))
}

/// The month, from 1, that the whole of `text` names in full or by its usual short form.
pub fn month_named(text: &str) -> Option<i8> {
    static NUMBERS: LazyLock<HashMap<String, i8>> = LazyLock::new(|| {
        let names = MONTHS.iter().zip(1..13).flat_map(|(names, month)| names.split(' ').map(move |name| (name, month)));
        let forms = |name: &str| [3, 4, usize::MAX].map(|letters| name.chars().take(letters).collect::<String>());
        // Reversed, so that of two months with one short form the earlier has it. `Marc` is a person.
        names
            .rev()
            .flat_map(|(name, month)| forms(name).map(|form| (form, month)))
            .filter(|(form, _)| form != "marc")
            .collect()
    });
    const LENGTHS: std::ops::RangeInclusive<usize> = 3..=18;
    let name = text.trim_end_matches('.');
    LENGTHS.contains(&name.len()).then(|| NUMBERS.get(&name.to_lowercase()).copied())?
}

/// How the weeks of a year are numbered. The first week holds 4 January in both.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Weeks {
    /// From Monday, by ISO 8601.
    Iso,
    /// From Sunday, as epidemiologists in the Americas count them.
    Epidemiological,
}

impl Weeks {
    /// When the week starts, if the year has it.
    pub fn start(self, year: i16, week: i16) -> Option<f64> {
        let first = |year: i16| {
            let fourth = Date::new(year, 1, 4).ok()?;
            let into_week = match self {
                Self::Iso => fourth.weekday().to_monday_zero_offset(),
                Self::Epidemiological => fourth.weekday().to_sunday_zero_offset(),
            };
            Some(midnight(fourth) - f64::from(into_week) * DAY)
        };
        let start = first(year)? + (f64::from(week) - 1.0) * 7.0 * DAY;
        (week >= 1 && start < first(year + 1)?).then_some(start)
    }
}

/// When a day of the calendar starts, if there is such a day.
pub fn day_start(year: i16, month: i16, day: i16) -> Option<f64> {
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok().map(midnight)
}

/// The year and the week, month or day in `202053`, `2020-53`, `2020.07`, `2020w7`, `53/2020` or `2020366`.
pub fn year_and_part(text: &str) -> Option<(i16, i16)> {
    let (first, second) = match text.split_once(|c: char| !c.is_ascii_digit()) {
        Some((first, rest)) => (first, rest.trim_start_matches(['-', ' ', 'W', 'w'])),
        None => text.split_at_checked(4).filter(|(_, part)| part.len() > 1)?,
    };
    let (year, part) = if first.len() == 4 { (first, second) } else { (second, first) };
    let is_spelled = year.len() == 4 && part.len() <= 3 && are_digits(year) && are_digits(part);
    is_spelled.then_some((year.parse().ok().filter(|year| (1500..2200).contains(year))?, part.parse().ok()?))
}

/// The first day of a week such as `2020-W07`.
fn iso_week(text: &str) -> Option<Date> {
    let (year, week) = text.split_once('W').map(|(year, week)| (year.trim_end_matches(['-', ' ']), week))?;
    let year = year.parse().ok().filter(|_| year.len() == 4 && are_digits(year))?;
    Some(civil::ISOWeekDate::new(year, week.parse().ok()?, civil::Weekday::Monday).ok()?.date())
}

fn month_starting(word: &str) -> Option<i8> {
    let is_it = |names: &&str| word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    MONTHS.iter().position(is_it).map(|index| index as i8 + 1)
}

/// The first year of a season such as `1990/91`, `1990–1991` or `Winter 1990/91`.
pub fn season(text: &str) -> Option<f64> {
    let years = text.trim_matches(|c: char| c.is_alphabetic() || " .*".contains(c));
    let (first, second) = years.split_once(['/', '-', '–', '—'])?;
    let year = first.trim().parse::<u16>().ok().filter(|_| first.trim().len() == 4)?;
    let second = second.trim();
    let next = second.parse::<u16>().ok()?;
    (next == year + 1 || second.len() == 2 && next == (year + 1) % 100).then_some(f64::from(year))
}

/// The first year of a season such as `19/20`, which only its column can tell from a day and a month.
pub fn short_season(text: &str) -> Option<f64> {
    let year = text.get(..2).filter(|digits| are_digits(digits) && text.len() == 5)?.parse::<i16>().ok()?;
    season(&format!("{}{text}", if year < FIRST_SHORT_YEAR { 20 } else { 19 }))
}

fn midnight(date: Date) -> f64 {
    date.duration_since(EPOCH).as_secs() as f64
}

fn day_of(seconds: f64) -> Date {
    EPOCH.saturating_add(jiff::SignedDuration::from_secs(((seconds / DAY).floor() * DAY) as i64))
}

/// In ISO form, with the clock unless it is midnight.
pub fn show(seconds: f64) -> String {
    match seconds.rem_euclid(DAY) as u32 {
        0 => day_of(seconds).to_string(),
        clock => format!("{} {:02}:{:02}:{:02}", day_of(seconds), clock / 3600, clock / 60 % 60, clock % 60),
    }
}

/// Years by the calendar, so that an anniversary is a whole number whatever the leap days.
pub fn years_between(start: f64, end: f64) -> f64 {
    let first = day_of(start);
    let anniversary = |years: i16| {
        let date = Date::new(first.year().saturating_add(years), first.month(), 1).ok()?;
        Some(midnight(date) + f64::from(first.day().min(date.days_in_month()) - 1) * DAY + start.rem_euclid(DAY))
    };
    let by_calendar = || {
        let mut years = day_of(end).year() - first.year();
        years -= i16::from(anniversary(years)? > end);
        let before = anniversary(years)?;
        let after = anniversary(years + 1)?;
        Some(f64::from(years) + (end - before) / (after - before))
    };
    by_calendar().unwrap_or((end - start) / (365.2425 * DAY))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        parse(text)?.seconds(DateOrder::DayFirst).map(show)
    }

    #[test]
    fn usual_spellings_give_the_same_day() {
        let spellings = "2020-03-05|2020/3/5|05.03.2020|5/3/20|5 Mar 2020|March 5th, 2020|05-Mar-20|5 марта 2020 г.|\
                         05.03.2020 г.|20200305|Thursday, 5 March 2020|2020-03-05T00:00:00Z|2020-03-05 05:30+05:30|\
                         2020-03-04T19:00:00-0500|5/3/2020 12:00 AM";
        for text in spellings.split('|') {
            assert_eq!(read(text).as_deref(), Some("2020-03-05"), "{text}");
        }
        for text in ["2020-04", "04/2020", "Apr 2020", "апрель 2020", "Apr-20", "2020Q2", "Q2 2020", "2020M04"] {
            assert_eq!(read(text).as_deref(), Some("2020-04-01"), "{text}");
        }
        for text in ["2021-02-29", "1900 3 4", "1900,3,4", "5-Mar", "2020-03-05 25:61", "1900 3.4"] {
            assert_eq!(read(text), None, "{text}");
        }
    }

    #[test]
    fn weeks_start_where_their_calendars_say() {
        let start = |weeks: Weeks, year, week| weeks.start(year, week).map(show);
        assert_eq!(start(Weeks::Iso, 2020, 53).as_deref(), Some("2020-12-28"));
        assert_eq!(start(Weeks::Iso, 2014, 53), None);
        assert_eq!(start(Weeks::Epidemiological, 2014, 53).as_deref(), Some("2014-12-28"));
    }

    #[test]
    fn seconds_agree_with_unix_time() {
        assert_eq!(parse("2001-09-09 1:46:40").unwrap().seconds(DateOrder::DayFirst), Some(1e9));
    }
}
