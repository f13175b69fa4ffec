//! One cell as a number, in either decimal mark and with thousands or a power of ten, or as a gap.

use crate::data::options::Decimal;

/// What people and programs write where nothing was observed, set apart by bars.
const GAPS: &str = "na|n/a|n.a.|n.a|<na>|nan|nat|null|\\n|none|nd|n.d.|n/d|missing|no data|unknown|#n/a|#nv|k.a.|#н/д|н/д|н.д.|нд|н/а|нет данных|нет";
/// What plate readers write for a well that was out of their range or could not be read.
const FAILED_READINGS: [&str; 7] = ["over", "ovrflw", "overflow", "#sat", "invalid", "missed", "range?"];
/// Longer ones could be past the largest number.
const LONGEST_NUMERAL: usize = 40;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Whether the cell says that nothing was observed.
pub fn is_gap(text: &str) -> bool {
    const LONGEST: usize = 24;
    if text.len() > LONGEST || has_digit(text) {
        return is_failed_reading(text);
    }
    if text.chars().all(|c| "-–—.…?:".contains(c)) {
        return true;
    }
    let lower = || text.chars().flat_map(char::to_lowercase);
    let is_short = text.len() <= "нет данных".len();
    is_short && GAPS.split('|').any(|gap| lower().eq(gap.chars()))
        || lower().take(4).eq("n/a ".chars())
        || is_failed_reading(text)
}

/// A gap that an instrument made: `OVER`, or a masked `*0.52*`. The user is told of these.
pub fn is_failed_reading(text: &str) -> bool {
    match text.strip_prefix('*') {
        Some(rest) => rest.strip_suffix('*').is_some_and(is_numeral),
        None => {
            text.starts_with(|c: char| !c.is_ascii_digit())
                && FAILED_READINGS.iter().any(|mark| mark.eq_ignore_ascii_case(text))
        }
    }
}

pub fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// Digits with at most one mark between them: nearly every cell of a large file, told without parsing.
pub fn is_numeral(text: &str) -> bool {
    numeral_mark(text).is_some()
}

/// For a numeral, the place of its mark, if it has one.
pub fn numeral_mark(text: &str) -> Option<Option<usize>> {
    let mut mark = None;
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => {}
            b'.' | b',' if mark.is_none() && place > 0 && place + 1 < text.len() => mark = Some(place),
            _ => return None,
        }
    }
    (1..=LONGEST_NUMERAL).contains(&text.len()).then_some(mark)
}

/// The finite number that `text` spells with this decimal mark, perhaps times a power of ten.
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    if !text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | 0x80..) || b".,-+eE '^*xX(){}".contains(&byte)) {
        return None;
    }
    positional(text, decimal).or_else(|| {
        let (mantissa, exponent) = split_power(text)?;
        // Through text, so that 1.1×10³ is exactly 1100.
        format!("{}e{exponent}", positional(mantissa, decimal)?).parse().ok().filter(|value: &f64| value.is_finite())
    })
}

/// The mantissa and the exponent of `1.2×10³`, `4.1x10^3` or `10^6`.
pub fn split_power(text: &str) -> Option<(&str, i32)> {
    if text.bytes().all(|byte| byte.is_ascii() && byte != b'^' && byte != b'*') {
        return None;
    }
    let at = text.find(|c| c == '^' || c == '⁻' || SUPERSCRIPTS.contains(c)).or_else(|| text.find("**"))?;
    let (base, raised) = text.split_at(at);
    let plain = |c: char| match SUPERSCRIPTS.chars().position(|digit| digit == c) {
        Some(digit) => char::from(b'0' + digit as u8),
        None if "⁻–".contains(c) => '-',
        None => c,
    };
    let exponent: String = raised.trim_matches(['^', '*', '(', ')', '{', '}', ' ']).chars().map(plain).collect();
    let mantissa = match base.strip_suffix("10")?.trim_end() {
        "" => "1",
        factor => factor.strip_suffix(['×', 'x', 'X', 'х', 'Х', '*', '·', '⋅', '∙', '•'])?.trim_end(),
    };
    Some((mantissa, exponent.parse().ok()?))
}

/// Thousands must be set off in whole groups.
fn positional(text: &str, decimal: Decimal) -> Option<f64> {
    if !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    if (decimal == Decimal::Point || !text.contains('.'))
        && let Ok(value) = text.parse::<f64>()
    {
        return value.is_finite().then_some(value);
    }
    if decimal == Decimal::Comma
        && let Some(Some(mark)) = numeral_mark(text)
        && text.as_bytes()[mark] == b','
    {
        // The usual case, on the stack.
        let mut pointed = [0; LONGEST_NUMERAL];
        pointed[..text.len()].copy_from_slice(text.as_bytes());
        pointed[mark] = b'.';
        return str::from_utf8(&pointed[..text.len()]).ok()?.parse().ok();
    }
    let mark = decimal.mark();
    let grouper = decimal.other().mark();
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
            ("1.1×10³", Some(1100.0), None),
            ("4,1 х 10^3", None, Some(4100.0)),
            ("8·10⁻²", Some(0.08), Some(0.08)),
            ("2*10**4", Some(2e4), Some(2e4)),
            ("10^(6)", Some(1e6), Some(1e6)),
        ] {
            assert_eq!((parse(text, Decimal::Point), parse(text, Decimal::Comma)), (point, comma), "{text}");
        }
        for slip in [
            "1O.5",
            "12 34",
            "1,2,3",
            "1.2.3",
            "inf",
            "1e999",
            "5-",
            "--5",
            ".",
            "e5",
            "1 234,567 8",
            "12,",
            "1.2x103",
            "210^3",
            "10^999",
        ] {
            assert_eq!(parse_either(slip), None, "{slip}");
        }
    }
}
