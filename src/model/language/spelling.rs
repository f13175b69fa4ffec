//! The many ways in which one letter is spelled: italic or bold, Greek or by its name, lowered or on the line.

use crate::text::GREEK;

/// One style of Unicode's mathematical Greek, which repeats for bold, italic and so on.
const STYLED_GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";

/// The ordinary letter or digit for one of Unicode's mathematical ones, as Word sets them.
pub fn unstyled(letter: char) -> Option<char> {
    let cycle = |first: u32, length: usize| (letter as u32 - first) as usize % length;
    match letter {
        'ℎ' => Some('h'),
        '\u{1d400}'..='\u{1d6a3}' => ('A'..='Z').chain('a'..='z').nth(cycle(0x1d400, 52)),
        '\u{1d6a8}'..='\u{1d7c9}' => STYLED_GREEK.chars().nth(cycle(0x1d6a8, 58)),
        '\u{1d7ce}'..='\u{1d7ff}' => ('0'..='9').nth(cycle(0x1d7ce, 10)),
        _ => None,
    }
}

/// The name of a small Greek letter, in any of its shapes.
pub fn greek_name(letter: char) -> Option<&'static str> {
    match letter {
        'α'..='ω' => Some(GREEK[letter as usize - 'α' as usize]),
        'µ' => Some("mu"),
        'ϵ' => Some("epsilon"),
        'ϕ' => Some("phi"),
        'ϑ' => Some("theta"),
        _ => None,
    }
}

pub fn plain_digit(letter: char) -> Option<char> {
    let lowered = ('₀'..='₉').position(|digit| digit == letter).and_then(|value| char::from_digit(value as u32, 10));
    lowered.or(Some(letter).filter(char::is_ascii_digit))
}

/// `name` without the differences that nobody means: the micro sign for mu, a style, a lowered digit.
pub fn same_letters(name: &str) -> String {
    let plain = |letter| match letter {
        'µ' => 'μ',
        '\u{2126}' => 'Ω',
        _ => unstyled(letter).or(plain_digit(letter)).unwrap_or(letter),
    };
    name.chars().map(plain).collect()
}

/// What all names have in common that look the same in print: `β₁`, `beta_1` and `beta1`.
pub fn name_key(name: &str) -> String {
    let letters = same_letters(name);
    let mut key = String::new();
    for (at, letter) in letters.char_indices() {
        match greek_name(letter) {
            Some(spelled) => key += spelled,
            None if letter == '_' && is_before_index(&letters, at) => {}
            None => key.push(letter),
        }
    }
    key
}

/// The underscore of `r_1`, but not that of `a1_2`.
fn is_before_index(name: &str, underscore: usize) -> bool {
    let is_digit = |letter: char| letter.is_ascii_digit();
    name[underscore + 1..].starts_with(is_digit) && !name[..underscore].ends_with(is_digit)
}
