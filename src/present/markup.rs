//! Words, names and numbers in pandoc's Markdown.

use nalgebra::Complex;

use crate::model::foreign::latex_name;
use crate::text::{printable, significant};

/// What a table shows where it has no value.
pub const BLANK: &str = "–";

/// A user's words, such that none of them is markup, even at the start of a line.
pub fn text(words: &str) -> String {
    let words = printable(words);
    let mut escaped = String::new();
    let mut in_first_word = true;
    let mut letters = words.trim().chars().peekable();
    while let Some(letter) = letters.next() {
        let next = letters.peek().copied();
        let is_markup = match letter {
            '\\' | '`' | '*' | '_' | '{' | '}' | '[' | ']' | '<' | '>' | '#' | '|' | '$' | '~' | '^' | '@' | '&' => {
                true
            }
            '!' | '"' => true,
            '-' if next == Some('-') => true,
            // `1.`, `a)` and `(iv)` open lists.
            '.' | ')' if in_first_word && next.is_none_or(char::is_whitespace) => true,
            _ => escaped.is_empty() && letter.is_ascii_punctuation(),
        };
        in_first_word &= !letter.is_whitespace();
        escaped.extend(is_markup.then_some('\\').into_iter().chain([letter]));
    }
    escaped
}

/// A parameter, a state, or a start value written as `N(0)`, for math mode.
pub fn tex_name(name: &str) -> String {
    name.split_once('(').map_or_else(|| latex_name(name), |(state, time)| format!("{}({time}", latex_name(state)))
}

pub fn name(name: &str) -> String {
    format!("${}$", tex_name(name))
}

pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

pub fn tex_number(value: f64, digits: usize) -> String {
    let plain = significant(value, digits);
    match plain.split_once('e') {
        _ if value.is_nan() => r"\text{NaN}".into(),
        _ if value.is_infinite() => plain.replace("inf", r"\infty"),
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((mantissa, exponent)) => format!(r"{mantissa} \cdot 10^{{{exponent}}}"),
        None => plain,
    }
}

/// As plain digits, unless a sign or a power needs math.
pub fn number(value: f64, digits: usize) -> String {
    match tex_number(value, digits) {
        _ if value.is_nan() => BLANK.into(),
        plain if plain.chars().all(|letter| letter.is_ascii_digit() || letter == '.') => plain,
        formula => format!("${formula}$"),
    }
}

pub fn equals(name: &str, value: f64, digits: usize) -> String {
    format!("${} = {}$", tex_name(name), tex_number(value, digits))
}

/// An end that is `None` is open.
pub fn interval(low: Option<f64>, high: Option<f64>, digits: usize) -> String {
    match [low, high].map(|end| end.filter(|end| end.is_finite())) {
        [Some(low), Some(high)] => format!("{} … {}", number(low, digits), number(high, digits)),
        [Some(low), None] => format!("$> {}$", tex_number(low, digits)),
        [None, Some(high)] => format!("$< {}$", tex_number(high, digits)),
        [None, None] => BLANK.into(),
    }
}

pub fn tex_tuple(values: &[f64], digits: usize) -> String {
    format!("({})", values.iter().map(|value| tex_number(*value, digits)).collect::<Vec<_>>().join(r",\; "))
}

pub fn tex_matrix(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<String> = rows.into_iter().map(|row| row.join(" & ")).collect();
    format!("\\begin{{pmatrix}}\n{}\n\\end{{pmatrix}}", rows.join(" \\\\\n"))
}

/// A conjugate pair is written once, with ±.
pub fn eigenvalues(values: &[Complex<f64>]) -> String {
    let one = |value: &Complex<f64>| match (tex_number(value.re, 4), tex_number(value.im, 4)) {
        _ if value.re.is_nan() => BLANK.into(),
        (real, _) if value.im == 0.0 => format!("${real}$"),
        (_, imaginary) if value.re == 0.0 => format!(r"$\pm {imaginary}\,i$"),
        (real, imaginary) => format!(r"${real} \pm {imaginary}\,i$"),
    };
    listed(values.iter().filter(|value| value.im >= 0.0 || value.im.is_nan()).map(one))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_open_no_markup() {
        assert_eq!(text("1. a*b\n<i>$x$|"), r"1\. a\*b \<i\>\$x\$\|");
        assert_eq!(text("- P. aurelia (1934)"), r"\- P. aurelia (1934)");
    }

    #[test]
    fn numbers_use_math_only_for_signs_and_powers() {
        assert_eq!(
            [0.5, -2.0, 1.5e-7, f64::NAN].map(|value| number(value, 3)),
            ["0.5", "$-2$", r"$1.5 \cdot 10^{-7}$", BLANK]
        );
    }
}
