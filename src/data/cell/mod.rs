//! One cell's text as what it spells: a number, a measurement with its marks, a date, a span of time, or a gap.

pub mod date;
pub mod duration;
pub mod measurement;
pub mod number;

use super::names;
use super::options::DateOrder;

/// A cell of a file or a sheet.
#[derive(Debug, Default, Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub origin: Origin,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Typed,
    /// A workbook's own number, which has a decimal point whatever the language.
    Stored,
    /// Covered by a merged cell, whose text it repeats. It is a label or a time, but no second observation.
    Merged,
}

/// Whether a cell could be an observation or its time.
pub fn is_value(text: &str) -> bool {
    if number::is_numeral(text) || is_formula(text) {
        return true;
    }
    if !number::has_digit(text) {
        return date::month_named(text).is_some();
    }
    number::parse_either(text).is_some()
        || is_time(text)
        || measurement::split(text).is_some_and(|parts| parts.is_plain())
}

/// Whether a cell holds words, and neither a value nor a gap.
pub fn is_words(text: &str) -> bool {
    !is_value(text) && !number::is_gap(text)
}

/// A formula that was saved without its result.
pub fn is_formula(text: &str) -> bool {
    text.strip_prefix('=').is_some_and(|formula| formula.contains(char::is_alphanumeric))
}

/// Whether a cell that is no plain number is spelled as a date, a clock or a span of time.
pub fn is_time(text: &str) -> bool {
    date::parse(text).is_some()
        || date::season(text).is_some()
        || date::month_named(text).is_some()
        || !text.contains(['-', '.']) && date::without_year(text).is_some()
        || text.contains(char::is_alphabetic) && date::without_year(text).is_some()
        || duration::clock(text).is_some()
        || duration::spelled(text).is_some_and(|span| span.parts > 1)
}

/// A number that rises with the time that a cell spells, in no fixed unit. It serves to find order, not to fit.
pub fn rough_time(text: &str) -> Option<f64> {
    let of_date = |date: date::Written| date.seconds(DateOrder::DayFirst).or(date.seconds(DateOrder::MonthFirst));
    number::parse_either(text)
        .or_else(|| date::season(text))
        .or_else(|| date::parse(text).and_then(of_date))
        .or_else(|| duration::clock(text).map(|clock| clock.seconds))
        .or_else(|| duration::spelled(text).map(|span| span.seconds))
        .or_else(|| number::parse_either(bare_time(text)))
        .or_else(|| {
            measurement::with_unit(text)
                .and_then(|(digits, unit)| names::TimeUnit::named(unit).and(number::parse_either(digits)))
        })
        .or_else(|| date::month_named(text).map(f64::from))
        .or_else(|| date::without_year(text).and_then(of_date))
}

/// The time within a heading such as `1960 [YR1960]`, `X1960`, `2020 г.`, `t24`, `OD_4h` or `Read 3 - 0 h 30 min`.
/// Any other text comes back whole.
pub fn bare_time(text: &str) -> &str {
    if number::is_numeral(text) {
        return text;
    }
    let unprefixed = text.trim_start_matches(['X', 'Y', 'R', 'F', '_']);
    if let Some((year, rest)) = unprefixed.split_at_checked(4)
        && number::are_digits(year)
        && is_remark_on_year(rest)
        && date::parse(text).is_none()
    {
        return year;
    }
    let numbered = text.strip_prefix(['t', 'T', 'X']).map(|rest| rest.trim_start_matches(['=', ' ', '_']));
    let is_span = |rest: &&str| duration::spelled(rest).is_some();
    let last_part = |mark: &str| text.rsplit_once(mark).map(|(_, rest)| rest).filter(is_span);
    let numbered = numbered.filter(|rest| number::is_numeral(rest) || is_span(rest));
    numbered
        .or_else(|| last_part(" - ").filter(|_| text.starts_with(char::is_alphabetic)))
        .or_else(|| last_part("_"))
        .unwrap_or(text)
}

/// Whether what follows a year is empty, a footnote's mark or a word for year.
fn is_remark_on_year(rest: &str) -> bool {
    let rest = rest.trim_start();
    rest.is_empty()
        || rest.starts_with(['[', '*', '('])
        || rest.len() <= 3 && rest.ends_with(')')
        || names::TimeUnit::named(rest) == Some(names::TimeUnit::Years)
}

/// Whether the cell says "the same as above".
pub fn is_ditto(text: &str) -> bool {
    matches!(
        text,
        "\"" | "''" | "〃" | "”" | "„" | "»" | "-\"-" | "-//-" | "-«-" | "-»-" | "—\"—" | "ditto" | "do." | "то же"
    )
}
