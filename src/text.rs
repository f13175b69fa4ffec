//! Numbers and users' words, as they are shown to people.

use std::borrow::Cow;

/// `value` to `digits` significant digits, without trailing zeros; very large and small ones as `1.5e-7`.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !value.is_finite() {
        return value.to_string();
    }
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    if (-4..digits.max(7) as i32).contains(&exponent) {
        let decimals = (digits as i32 - 1 - exponent).max(0) as usize;
        without_trailing_zeros(&format!("{value:.decimals$}")).into()
    } else {
        format!("{}e{exponent}", without_trailing_zeros(mantissa))
    }
}

/// The number that [`significant`] spells.
pub fn rounded(value: f64, digits: usize) -> f64 {
    significant(value, digits).parse().unwrap_or(value)
}

/// The shortest spelling that reads back as exactly `value`.
pub fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if (1e-5..1e16).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

/// `text` without anything that a terminal would obey: control and direction characters become `�`.
pub fn printable(text: &str) -> Cow<'_, str> {
    let obeyed = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(obeyed) {
        return Cow::Borrowed(text);
    }
    let shown = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        c if obeyed(c) => '\u{fffd}',
        c => c,
    };
    Cow::Owned(text.chars().map(shown).collect())
}

/// The one of `known` that `name` most likely is a slip for.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    known
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&name, &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// What an unknown name could have been.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Choices {
    /// The one that it most likely is a slip for.
    pub meant: Option<String>,
    pub known: Vec<String>,
}

impl Choices {
    pub fn new<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<String> = known.into_iter().map(String::from).collect();
        let meant = nearest(name, known.iter().map(String::as_str)).map(String::from);
        Self { meant, known }
    }
}

/// `word` as a POSIX shell must be given it.
pub fn shell_word(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "=_-.:/,+@%".contains(c));
    match word {
        _ if is_plain => word.into(),
        _ if word.contains('\'') && !word.contains(['"', '$', '`', '\\', '!']) => format!("\"{word}\""),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

/// From α on, with the final sigma.
pub const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// The letter that a name such as `alpha` spells.
pub fn greek_letter(name: &str) -> Option<char> {
    ('α'..='ω').zip(GREEK).find(|(_, known)| *known == name).map(|(letter, _)| letter)
}

/// The mend, if `spelled` is like `1,500`, whose comma could set off decimals or thousands.
pub fn comma_doubt(spelled: &str) -> Option<String> {
    let (whole, rest) = spelled.split_once(',')?;
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let leading = whole.trim_start_matches(['-', '+']);
    let is_doubtful = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && rest.len() == 3
        && are_digits(leading)
        && are_digits(rest);
    is_doubtful.then(|| format!("`{spelled}` has two readings; write {whole}{rest} or {whole}.{rest}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits_and_lose_their_padding() {
        let shown = [0.48120, 594.745, 1371860.0, 9.99996, -2.5e-7, 3.2e12, -0.0].map(|value| significant(value, 4));
        assert_eq!(shown, ["0.4812", "594.7", "1371860", "10", "-2.5e-7", "3.2e12", "0"]);
        assert_eq!([0.1, 1e-25, 2014.0].map(exact), ["0.1", "1e-25", "2014"]);
    }

    #[test]
    fn users_text_stays_text() {
        assert_eq!(printable("a\u{1b}[2Jb"), "a\u{fffd}[2Jb");
    }

    #[test]
    fn a_slip_gets_the_name_that_was_meant() {
        assert_eq!(Choices::new("alhpa", ["alpha", "beta"]).meant.as_deref(), Some("alpha"));
        assert_eq!(Choices::new("q", ["alpha", "beta"]).meant, None);
    }
}
