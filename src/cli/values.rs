//! The values of flags. A fault is said in the command's language, and clap names the flag.

use super::language::said;
use crate::fit::Bound;
use crate::study::Varied;

/// A finite number, with a decimal point or comma.
pub fn number(text: &str) -> Result<f64, String> {
    let text = text.trim();
    if crate::text::comma_doubt(text).is_some() {
        let [whole, decimal] = ["", "."].map(|mark| text.replace(',', mark));
        return Err(said!(
            "`{text}` has two readings; write {whole} or {decimal}",
            "`{text}` можно понять двояко; напишите {whole} или {decimal}"
        ));
    }
    let parsed = text.replace(',', ".").replace('−', "-").parse::<f64>().ok().filter(|value| value.is_finite());
    parsed.ok_or_else(|| said!("write a number, such as 2.5 or 1e6", "нужно число, например 2.5 или 1e6"))
}

pub fn span(text: &str) -> Result<f64, String> {
    let span = Some(number(text)?).filter(|span| *span >= 0.0);
    span.ok_or_else(|| said!("the span must not be negative", "срок не может быть отрицательным"))
}

/// `NAME=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or_else(|| said!("join the two with =", "соедините их знаком ="))?;
    Ok((name.trim().into(), value.trim().into()))
}

/// The name and both ends of `NAME=LOW:HIGH`.
fn named_range(text: &str) -> Option<(String, [&str; 2])> {
    let (name, range) = text.split_once('=')?;
    let (low, high) = range.split_once(':')?;
    Some((name.trim().into(), [low, high]))
}

pub fn bound(text: &str) -> Result<Bound, String> {
    let (name, [low, high]) = named_range(text).ok_or_else(|| {
        said!(
            "write it as NAME=LOW:HIGH, such as k=0:1000 or r=-1:",
            "запишите в виде ИМЯ=ОТ:ДО, например k=0:1000 или r=-1:"
        )
    })?;
    let end = |end: &str, infinite: &[&str]| match end.trim() {
        open if open.is_empty() || infinite.contains(&open.to_lowercase().as_str()) => Ok(None),
        end => number(end).map(Some),
    };
    Ok(Bound { name, low: end(low, &["-inf"])?, high: end(high, &["inf", "+inf"])? })
}

pub fn varied(text: &str) -> Result<Varied, String> {
    let (name, [low, high]) = named_range(text).ok_or_else(|| {
        said!("write it as NAME=LOW:HIGH, such as K=0.5:8", "запишите в виде ИМЯ=ОТ:ДО, например K=0.5:8")
    })?;
    let range = [number(low)?, number(high)?];
    if range[0] >= range[1] {
        return Err(said!("LOW must be less than HIGH", "ОТ должно быть меньше, чем ДО"));
    }
    Ok(Varied { name, range })
}

/// `WxH`, with a Latin or Cyrillic x.
pub fn cells(text: &str) -> Result<[usize; 2], String> {
    let count = |text: &str| text.trim().parse::<usize>().ok().filter(|count| *count > 0);
    let parts = text.split_once(['x', 'X', '×', 'х', 'Х']);
    parts.and_then(|(width, height)| Some([count(width)?, count(height)?])).ok_or_else(|| {
        said!("write two whole numbers above 0 as WxH, such as 64x48", "нужны два целых числа больше 0, например 64x48")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        let cases = [("2,5", Some(2.5)), (" −1e3", Some(-1e3)), ("0,500", Some(0.5)), ("1,500", None), ("inf", None)];
        for (text, expected) in cases {
            assert_eq!(number(text).ok(), expected, "{text}");
        }
    }

    #[test]
    fn a_bound_may_be_open_and_a_varied_range_may_not() {
        let ends = |text| bound(text).ok().map(|bound| [bound.low, bound.high]);
        assert_eq!(["r=-1:", "r=:INF", "r=1"].map(ends), [Some([Some(-1.0), None]), Some([None, None]), None]);
        let range = |text| varied(text).ok().map(|varied| varied.range);
        assert_eq!(["K=0,5:8", "K=1:", "K=2:1"].map(range), [Some([0.5, 8.0]), None, None]);
        assert_eq!(["64х48", "0x3", "64"].map(|text| cells(text).ok()), [Some([64, 48]), None, None]);
    }
}
