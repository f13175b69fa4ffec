//! One cell as a number or a gap.

use super::names;
use super::options::Decimal;

const GAPS: [&str; 26] = [
    "na",
    "n/a",
    "n.a.",
    "n.a",
    "<na>",
    "nan",
    "nat",
    "null",
    "\\n",
    "none",
    "nd",
    "n.d.",
    "n/d",
    "missing",
    "no data",
    "unknown",
    "#n/a",
    "#nv",
    "k.a.",
    "#н/д",
    "н/д",
    "н.д.",
    "нд",
    "н/а",
    "нет данных",
    "нет",
];

/// Whether the cell says that nothing was observed.
pub fn is_gap(text: &str) -> bool {
    if text.len() > 24 || text.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    if text.chars().all(|c| "-–—.…?:".contains(c)) {
        return true;
    }
    let lower = || text.chars().flat_map(char::to_lowercase);
    GAPS.iter().any(|gap| lower().eq(gap.chars())) || lower().take(4).eq("n/a ".chars())
}

/// The finite number that `text` spells with this decimal mark. Thousands must be set off in whole groups.
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    if !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    if (decimal == Decimal::Point || !text.contains('.'))
        && let Ok(value) = text.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    let (mark, grouper) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (sign, unsigned) = match text.strip_prefix(['-', '–']) {
        Some(unsigned) => ("-", unsigned),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = unsigned.split_once(['e', 'E', 'е', 'Е']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groupers = [grouper, ' ', '\'', '’'];
    let is_whole = match whole.chars().find(|c| groupers.contains(c)) {
        Some(grouper) => is_grouped(whole, grouper),
        None => are_digits(whole),
    };
    if !is_whole || !are_digits(fraction) {
        return None;
    }
    let mut plain = String::with_capacity(text.len() + 3);
    plain.push_str(sign);
    plain.extend(whole.chars().filter(char::is_ascii_digit));
    plain.extend([".", fraction, "e", exponent]);
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The number with whichever mark reads it, a point first.
pub fn parse_either(text: &str) -> Option<f64> {
    parse(text, Decimal::Point).or_else(|| parse(text, Decimal::Comma))
}

pub fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1,234,567`, or `12,34,567` as in India.
fn is_grouped(whole: &str, grouper: char) -> bool {
    let Some((head, last)) = whole.rsplit_once(grouper) else { return false };
    let in_groups_of = |size: usize| {
        let mut groups = head.split(grouper);
        groups.next().is_some_and(|first| (1..=size).contains(&first.len())) && groups.all(|group| group.len() == size)
    };
    last.len() == 3
        && !whole.starts_with('0')
        && whole.split(grouper).all(are_digits)
        && (in_groups_of(3) || grouper == ',' && in_groups_of(2))
}

/// The number and the unit in `30 kg`, `12%` or `day 5`.
pub fn with_unit(text: &str) -> Option<(&str, &str)> {
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let (number, unit) = if text.starts_with(char::is_alphabetic) {
        let unit = text[..first].trim_end_matches([' ', '_']);
        names::time_unit_word(&unit.to_lowercase())?;
        (&text[first..], unit)
    } else {
        let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
        (number, unit.trim_start())
    };
    let is_unit = unit.len() <= 24 && unit.starts_with(|c: char| c.is_alphabetic() || "%‰°".contains(c));
    (is_unit && parse_either(number).is_some()).then_some((number, unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_reads_only_its_own_spellings() {
        for (text, point, comma) in [
            ("3,493", Some(3493.0), Some(3.493)),
            ("3.493", Some(3.493), Some(3493.0)),
            ("0,493", None, Some(0.493)),
            ("1 371 860,5", None, Some(1371860.5)),
            ("1.371.860", None, Some(1371860.0)),
            ("1'371.5", Some(1371.5), None),
            ("13,71,860", Some(1371860.0), None),
            ("–1,5E-3", None, Some(-0.0015)),
            ("12.", Some(12.0), None),
        ] {
            assert_eq!((parse(text, Decimal::Point), parse(text, Decimal::Comma)), (point, comma), "{text}");
        }
        for slip in ["1O.5", "12 34", "1,2,3", "1.2.3", "inf", "1e999", "5-", "--5", ".", "e5", "1 234,567 8", "12,"] {
            assert_eq!(parse_either(slip), None, "{slip}");
        }
    }
}
