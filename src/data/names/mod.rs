//! Names as people mean them: how two compare, and what their words say that a column is for.
//!
//! The word lists hold words as [`key`] gives them: in lower case, without accents, and with `и` for `й`.

mod meaning;
mod time;

pub use meaning::*;
pub use time::*;

use super::clean::clean;

fn among(list: &str, word: &str) -> bool {
    list.as_bytes().split(|&byte| byte == b' ').any(|known| known == word.as_bytes())
}

/// `name` without case, accents or stray spaces.
pub fn key(name: &str) -> String {
    const ACCENTED: &str = "ёйàáâãäåçèéêëìíîïñòóôõöùúûüý’_–";
    const PLAIN: &str = "еиaaaaaaceeeeiiiinooooouuuuy' -";
    let fold = |c: char| match c {
        c if c.is_ascii() && c != '_' => c,
        c => ACCENTED.chars().zip(PLAIN.chars()).find(|(accented, _)| *accented == c).map_or(c, |(_, plain)| plain),
    };
    let lower = clean(name).to_lowercase();
    let folded: String = lower.chars().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).map(fold).collect();
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `name` without a unit in brackets or after a comma.
pub fn without_unit(name: &str) -> &str {
    name.split(['(', '[', ',']).find(|part| !part.trim().is_empty()).unwrap_or(name).trim_end_matches([')', ']']).trim()
}

/// The key of `name` without its unit.
pub fn stem(name: &str) -> String {
    key(without_unit(name))
}

/// What two spellings of one label share. Short codes, such as the genotypes `AA` and `Aa`, differ by case on purpose.
pub fn label_key(label: &str) -> String {
    let bare = label.trim_matches(['.', ',', ';', '*', ' ']);
    if bare.chars().count() <= 2 { bare.into() } else { key(bare) }
}

/// The words of `name`, also where only capitals set them apart, as in `SampleYear`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(name.len() + 2);
    let mut small_letters = 0;
    for c in name.chars() {
        // One small letter before a capital is a prefix, as in `pH` and `mL`.
        if c.is_uppercase() && small_letters > 1 {
            spaced.push(' ');
        }
        small_letters = if c.is_lowercase() { small_letters + 1 } else { 0 };
        spaced.push(c);
    }
    key(&spaced).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(Into::into).collect()
}

/// The row and the column of a plate's well, such as `B7` or `b07`.
pub fn well(name: &str) -> Option<(char, u8)> {
    const COLUMNS: std::ops::RangeInclusive<u8> = 1..=48;
    let row = name.chars().next()?.to_ascii_uppercase();
    let digits =
        name.get(1..).filter(|digits| digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let column = digits.parse().ok().filter(|column| COLUMNS.contains(column))?;
    ('A'..='P').contains(&row).then_some((row, column))
}

/// The one of `names` that the user means by `wanted`.
pub fn find<S: AsRef<str>>(wanted: &str, names: &[S]) -> Option<usize> {
    let only = |is_it: &dyn Fn(&str) -> bool| {
        let mut found = (0..names.len()).filter(|&index| is_it(names[index].as_ref()));
        found.next().filter(|_| found.next().is_none())
    };
    let exact = clean(wanted);
    let loose = key(wanted);
    only(&|name| name == exact)
        .or_else(|| only(&|name| key(name) == loose))
        .or_else(|| only(&|name| stem(name) == loose))
        .or_else(|| well(&exact).and_then(|wanted| only(&|name| well(name) == Some(wanted))))
}
