//! One cell as a measurement: a number with what is typed around it, as in `<10`, `120 ± 11`, `1.02M` or `30 kg`.

use serde::{Deserialize, Serialize};

use super::number;
use crate::data::names::TimeUnit;

/// Whether a value was measured, or only found to lie beyond a limit, as `<10` says.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Censoring {
    #[default]
    Exact,
    Below,
    Above,
}

/// A cell in pieces. Its numbers read with one decimal mark or the other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parts<'a> {
    pub censoring: Censoring,
    pub number: &'a str,
    /// What follows `±`.
    pub error: Option<&'a str>,
    /// The power of ten after `(1.2 ± 0.1)`.
    pub exponent: i32,
    /// Or a multiplier, such as `k`. Empty if there is none.
    pub unit: &'a str,
}

impl Parts<'_> {
    /// `30 kg` is a value; `1900 was a cold year` is not.
    pub fn is_plain(&self) -> bool {
        !self.unit.contains([',', ';', '|']) && self.unit.matches(' ').count() <= usize::from(self.unit.contains('.'))
    }
}

pub fn split(text: &str) -> Option<Parts<'_>> {
    let (censoring, text) = match (text.strip_prefix(['<', '≤', '⩽']), text.strip_prefix(['>', '≥', '⩾'])) {
        (Some(limit), _) => (Censoring::Below, limit.trim_start_matches(['=', ' '])),
        (_, Some(limit)) => (Censoring::Above, limit.trim_start_matches(['=', ' '])),
        _ => (Censoring::Exact, text),
    };
    let (text, exponent) = match text.strip_prefix('(').and_then(|inner| inner.split_once(')')) {
        Some((inner, power)) => (inner, number::split_power(&format!("1{power}")).filter(|(one, _)| *one == "1")?.1),
        None => (text, 0),
    };
    let pair = ["±", "+/-", "+-"].into_iter().find_map(|mark| text.split_once(mark));
    let last = pair.map_or(text, |(_, error)| error.trim());
    let (digits, unit) = if number::parse_either(last).is_some() { (last, "") } else { with_unit(last)? };
    let Some((mean, _)) = pair else { return Some(Parts { censoring, number: digits, error: None, exponent, unit }) };
    let mean = mean.trim();
    // In `1.2 ± 0.1×10³` the power may belong to both numbers or to one, and `5 ± 10%` is no error of 10.
    let is_clear = (number::split_power(digits).is_none() || number::split_power(mean).is_some()) && unit != "%";
    let parts = Parts { censoring, number: mean, error: Some(digits), exponent, unit };
    (is_clear && number::parse_either(mean).is_some()).then_some(parts)
}

/// The number and the unit in `30 kg`, `12%` or `day 5`.
pub fn with_unit(text: &str) -> Option<(&str, &str)> {
    const LONGEST_UNIT: usize = 24;
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let (number, unit) = if text.starts_with(char::is_alphabetic) {
        let unit = text[..first].trim_end_matches([' ', '_']);
        // `D1` and `H12` are wells, and `s1` a site.
        TimeUnit::named(unit).filter(|_| unit.chars().count() > 1 || unit == "d")?;
        (&text[first..], unit)
    } else {
        let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
        (number, unit.trim_start())
    };
    let is_unit = unit.len() <= LONGEST_UNIT && unit.starts_with(|c: char| c.is_alphabetic() || "%‰°".contains(c));
    (is_unit && number::parse_either(number).is_some()).then_some((number, unit))
}

/// The power of ten that a suffix such as `k` or `млн` stands for.
pub fn multiplier(suffix: &str) -> Option<i32> {
    match suffix.trim_end_matches('.') {
        "k" | "K" | "к" | "К" | "thousand" | "тыс" => Some(3),
        "M" | "М" | "mln" | "mn" | "million" | "Mio" | "млн" => Some(6),
        "B" | "bn" | "billion" | "Mrd" | "млрд" => Some(9),
        _ => None,
    }
}

/// Whether the cell is two numbers with a dash between, as `120 - 140` is.
pub fn is_range(text: &str) -> bool {
    let is_number = |end: &str| number::parse_either(end.trim()).is_some();
    ["-", "–", "—", "…", "..", " to "]
        .iter()
        .filter_map(|dash| text.split_once(dash))
        .any(|(low, high)| is_number(low) && is_number(high))
}
