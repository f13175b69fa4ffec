//! One cell as a span of time in seconds: a clock such as `26:15:00`, or numbers with units such as `1 h 15 min`.

use super::number::{self, are_digits};
use crate::data::names::TimeUnit;

pub const DAY: f64 = 86_400.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clock {
    /// With two fields taken as hours and minutes.
    pub seconds: f64,
    /// It has two fields only, which could be minutes and seconds.
    pub is_short: bool,
}

/// `h:mm` or `h:mm:ss` with any number of hours, and perhaps a sign, AM or PM, or days before it.
pub fn clock(text: &str) -> Option<Clock> {
    let colons = text.bytes().filter(|&byte| byte == b':').count();
    if colons == 0 {
        return None;
    }
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |unsigned| (-1.0, unsigned));
    let (days, rest) = split_days(text, colons)?;
    let seconds = match fields(rest) {
        Some(seconds) => seconds,
        None if rest.ends_with(['m', 'M', '.']) => time_of_day(rest)?,
        None => return None,
    };
    Some(Clock { seconds: sign * (days * DAY + seconds), is_short: colons == 1 && fields(text).is_some() })
}

/// The days in `1.02:00:00`, `1:02:00:00` or `1 day, 2:00:00`, and the clock after them.
fn split_days(text: &str, colons: usize) -> Option<(f64, &str)> {
    let (lead, _) = text.split_once(':')?;
    if colons == 3 {
        return Some((whole(lead)?, &text[lead.len() + 1..]));
    }
    let days = lead.trim_end_matches(|c: char| c.is_ascii_digit());
    let count = match days.trim_end_matches([' ', ',', 'T']) {
        "" => 0.0,
        numbered if colons == 2 && numbered.ends_with('.') => whole(&numbered[..numbered.len() - 1])?,
        // So a spreadsheet's clock is saved once it has passed 24 hours.
        "1899-12-31" => 0.0,
        named => match named.strip_prefix("1900-01-") {
            Some(day) => whole(day)?,
            None => spelled(named).filter(|span| span.unit == TimeUnit::Days)?.seconds / DAY,
        },
    };
    Some((count, &text[days.len()..]))
}

fn whole(digits: &str) -> Option<f64> {
    digits.parse::<u32>().ok().filter(|_| are_digits(digits)).map(f64::from)
}

fn fields(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let seconds = number::parse_either(seconds).filter(|seconds| (0.0..61.0).contains(seconds))?;
    Some(whole(hours)? * 3600.0 + whole(minutes).filter(|&minutes| minutes < 60.0)? * 60.0 + seconds)
}

/// A clock with its AM, PM or offset, as seconds since midnight in UTC.
pub fn time_of_day(text: &str) -> Option<f64> {
    let (digits, suffix) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()));
    let seconds = fields(digits).filter(|&seconds| seconds <= DAY)?;
    match suffix.trim().to_lowercase().trim_start_matches("utc").trim_start_matches("gmt") {
        "" | "z" => Some(seconds),
        "am" | "a.m." => Some(seconds % (DAY / 2.0)),
        "pm" | "p.m." => Some(seconds % (DAY / 2.0) + DAY / 2.0),
        offset => {
            let digits = offset.strip_prefix(['+', '-'])?;
            let (hours, minutes) = digits.split_once(':').or(digits.split_at_checked(2)).unwrap_or((digits, ""));
            let shift = fields(&format!("{hours}:0{minutes}"))?;
            Some(if offset.starts_with('+') { seconds - shift } else { seconds + shift })
        }
    }
}

/// A span written with its units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub seconds: f64,
    /// The first and largest of them.
    pub unit: TimeUnit,
    pub parts: usize,
}

/// `90 min`, `0 h 15 min`, `1d2h` or `1h30`, in units of a fixed length.
pub fn spelled(text: &str) -> Option<Span> {
    let (sign, mut rest) = text.strip_prefix('-').map_or((1.0, text), |unsigned| (-1.0, unsigned));
    let mut units: Option<(TimeUnit, TimeUnit)> = None;
    let mut seconds = 0.0;
    let mut parts = 0;
    while !rest.is_empty() {
        let (digits, after) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(rest.len()));
        let count = number::parse_either(digits)?;
        let (word, after) = after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        let unit = match (word.trim_matches([' ', ',']), units) {
            ("" | "m", Some((_, TimeUnit::Hours))) => TimeUnit::Minutes,
            // `1.02M` is a million, and `5 S` no time.
            (letter, _) if letter.len() == 1 && !"dhsDH".contains(letter) => return None,
            (word, _) => TimeUnit::named(word)?,
        };
        let length = unit.seconds()?;
        if units.is_some_and(|(_, before)| before.seconds() <= Some(length)) {
            return None;
        }
        units = Some((units.map_or(unit, |(first, _)| first), unit));
        seconds += count * length;
        parts += 1;
        rest = after;
    }
    Some(Span { seconds: sign * seconds, unit: units?.0, parts }).filter(|span| span.seconds.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_count_hours_past_a_day() {
        let spellings = [
            "26:30",
            "26:30:00",
            "1.02:30:00",
            "1:02:30:00",
            "1 day, 2:30:00",
            "1 days 02:30:00",
            "1900-01-01 02:30:00",
        ];
        for text in spellings {
            assert_eq!(clock(text).map(|clock| clock.seconds), Some(95_400.0), "{text}");
        }
        assert_eq!(["-0:30", "2:30 PM"].map(|text| clock(text).unwrap().seconds), [-1800.0, 52_200.0]);
        for text in ["12:61", "Read 1:600", "2020-03-05 12:00", "1:2:3:4:5", ":30"] {
            assert_eq!(clock(text), None, "{text}");
        }
    }

    #[test]
    fn units_add_up_from_the_largest() {
        for text in ["1 h 30 min", "1h30", "1h30m", "90 min", "1,5 ч", "0 d 1 h 30 min", "5400s"] {
            assert_eq!(spelled(text).map(|span| span.seconds), Some(5400.0), "{text}");
        }
        for text in ["30 min 1 h", "90", "3 months", "1.02M", "h", ""] {
            assert_eq!(spelled(text), None, "{text}");
        }
    }
}
