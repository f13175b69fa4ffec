//! Who is addressed and where: the language, and how names, numbers and users' text are spelled in the medium.

use super::markup;
pub(super) use super::markup::BLANK;
use crate::locale::Language;
use crate::model::Model;
use crate::text::{Choices, printable, significant};

impl Language {
    /// A title, meaning or unit from a model's file, translated if the file says how.
    pub fn of_model<'a>(self, model: &'a Model, text: &'a str) -> &'a str {
        model.file.translations.get(self.code()).and_then(|words| words.get(text)).map_or(text, String::as_str)
    }

    /// As [`Self::of_model`], but the model's own title takes its short form if the file has one.
    pub fn tab_title<'a>(self, model: &'a Model, title: &'a str) -> &'a str {
        let words = model.file.translations.get(self.code());
        let short = words.and_then(|words| words.get(&format!("tab: {title}")));
        short.map_or_else(|| self.of_model(model, title), String::as_str)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Medium {
    /// Plain text from a command, where a mend names a flag.
    Command,
    /// Plain text on the dashboard, where a mend names a field or a key.
    Dashboard,
    /// A report, with names and numbers in LaTeX. Its reader can mend nothing.
    Markdown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Voice {
    pub language: Language,
    pub medium: Medium,
}

pub trait Worded {
    /// A phrase without a capital or a full stop, ready for the voice's medium.
    fn words(&self, voice: Voice) -> String;
}

/// Formats the English or the Russian text, which may name the variables around it.
macro_rules! say {
    ($voice:expr, $english:literal, $russian:literal $(,)?) => {
        match $crate::locale::Language::from($voice) {
            $crate::locale::Language::En => format!($english),
            $crate::locale::Language::Ru => format!($russian),
        }
    };
}
pub(crate) use say;

/// Makes [`Worded`] types standard errors, which display their English.
macro_rules! standard_error {
    ($($error:ty),+ $(,)?) => {$(
        impl std::fmt::Display for $error {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                out.write_str(&$crate::present::Worded::words(self, $crate::present::Voice::ENGLISH))
            }
        }

        impl std::error::Error for $error {}
    )+};
}
pub(crate) use standard_error;

impl From<Voice> for Language {
    fn from(voice: Voice) -> Self {
        voice.language
    }
}

impl Voice {
    /// The voice of JSON and CSV, which no setting changes.
    pub const ENGLISH: Self = Self { language: Language::En, medium: Medium::Command };

    pub fn new(language: Language, medium: Medium) -> Self {
        Self { language, medium }
    }

    pub fn pick<T>(self, english: T, russian: T) -> T {
        self.language.pick(english, russian)
    }

    /// One of a pair that is English first.
    pub fn of<T>(self, [english, russian]: [T; 2]) -> T {
        self.pick(english, russian)
    }

    fn is_markdown(self) -> bool {
        self.medium == Medium::Markdown
    }

    /// A user's own words, which must stay words.
    pub fn text(self, words: &str) -> String {
        if self.is_markdown() { markup::text(words) } else { printable(words).into() }
    }

    /// A user's own words, set apart from the sentence around them.
    pub fn quoted(self, words: &str) -> String {
        let words = self.text(words);
        if self.is_markdown() { say!(self, "“{words}”", "«{words}»") } else { format!("`{words}`") }
    }

    /// A title, meaning or unit from a model's file, translated if the file says how.
    pub fn of_model(self, model: &Model, words: &str) -> String {
        self.text(self.language.of_model(model, words))
    }

    /// A parameter, a state, or a start value written with its time, as `N(0)`.
    pub fn name(self, name: &str) -> String {
        if self.is_markdown() { markup::name(name) } else { printable(name).into() }
    }

    /// `a, b and c`, of at most a dozen names.
    pub fn names<S: AsRef<str>>(self, names: &[S]) -> String {
        const MOST: usize = 12;
        self.abridged(names.iter().map(|name| self.name(name.as_ref())), MOST)
    }

    pub fn number(self, value: f64, digits: usize) -> String {
        let plain = significant(value, digits);
        match (self.medium, plain.strip_prefix('-')) {
            (Medium::Markdown, _) => markup::number(value, digits),
            (Medium::Dashboard, Some(size)) => format!("−{size}"),
            _ => plain,
        }
    }

    /// A dash for what is absent or not finite.
    pub fn optional(self, value: Option<f64>, digits: usize) -> String {
        value.filter(|value| value.is_finite()).map_or(BLANK.into(), |value| self.number(value, digits))
    }

    /// With enough digits for a calendar year and its fraction.
    pub fn time(self, time: f64) -> String {
        self.number(time, 8)
    }

    pub fn percent(self, share: f64) -> String {
        format!("{}%", self.number(100.0 * share, 3))
    }

    /// `name = value`.
    pub fn equals(self, name: &str, value: f64, digits: usize) -> String {
        if self.is_markdown() {
            return markup::equals(name, value, digits);
        }
        format!("{} = {}", self.name(name), self.number(value, digits))
    }

    /// `(1, 2.5)`.
    pub fn tuple(self, values: &[f64], digits: usize) -> String {
        if self.is_markdown() {
            return format!("${}$", markup::tex_tuple(values, digits));
        }
        let values: Vec<String> = values.iter().map(|value| self.number(*value, digits)).collect();
        format!("({})", values.join(", "))
    }

    /// An end that is absent or not finite is open.
    pub fn interval(self, low: Option<f64>, high: Option<f64>, digits: usize) -> String {
        if self.is_markdown() {
            return markup::interval(low, high, digits);
        }
        let spell = |end: Option<f64>| end.filter(|end| end.is_finite()).map(|end| self.number(end, digits));
        match [low, high].map(spell) {
            // A panel has no room for two prepositions.
            [Some(low), Some(high)] if self.medium == Medium::Dashboard => {
                say!(self, "{low} to {high}", "[{low}; {high}]")
            }
            [Some(low), Some(high)] => say!(self, "{low} to {high}", "от {low} до {high}"),
            [Some(low), None] => say!(self, "above {low}", "больше {low}"),
            [None, Some(high)] => say!(self, "below {high}", "меньше {high}"),
            [None, None] => BLANK.into(),
        }
    }

    /// `a`, `a and b`, `a, b and c`.
    pub fn list(self, items: impl IntoIterator<Item = String>) -> String {
        let items: Vec<String> = items.into_iter().collect();
        match items.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} {} {last}", rest.join(", "), self.pick("and", "и")),
            _ => items.concat(),
        }
    }

    /// A list of the first `most` items, and how many more there are.
    pub fn abridged(self, items: impl IntoIterator<Item = String>, most: usize) -> String {
        let mut items = items.into_iter();
        let mut shown: Vec<String> = items.by_ref().take(most).collect();
        let more = items.count();
        if more > 0 {
            shown.push(say!(self, "{more} more", "ещё {more}"));
        }
        self.list(shown)
    }

    /// `2 rows`. English nouns come for one and for many, and Russian ones for 1, 2 and 5.
    pub fn counted(self, count: usize, english: [&str; 2], russian: [&str; 3]) -> String {
        let form = match (count % 10, count % 100) {
            (_, 11..=14) => 2,
            (1, _) => 0,
            (2..=4, _) => 1,
            _ => 2,
        };
        format!("{count} {}", self.pick(english[usize::from(count != 1)], russian[form]))
    }

    /// `fault`, and what to do about it in this medium.
    pub fn mend(self, fault: String, by_flag: &str, on_dashboard: &str) -> String {
        match self.medium {
            Medium::Command if !by_flag.is_empty() => format!("{fault}; {by_flag}"),
            Medium::Dashboard if !on_dashboard.is_empty() => format!("{fault}; {on_dashboard}"),
            _ => fault,
        }
    }

    /// With a capital and a full stop. A phrase that opens with a name, such as `r1` or `x`, keeps the name's case.
    pub fn sentence(self, phrase: &str) -> String {
        let phrase = phrase.trim_end();
        let first_word = phrase.split([' ', ':', ',', ';', '…']).next().unwrap_or_default();
        let is_russian = first_word.starts_with(|letter| matches!(letter, 'а'..='я' | 'ё'));
        let is_english = first_word.chars().all(|letter| letter.is_ascii_lowercase() || matches!(letter, '-' | '\''))
            && (first_word.len() > 1 || first_word == "a");
        let mut letters = phrase.chars();
        let mut sentence = match letters.next() {
            Some(first) if is_russian || is_english => first.to_uppercase().chain(letters).collect(),
            _ => phrase.to_owned(),
        };
        if !sentence.is_empty() && !sentence.ends_with(['.', '!', '?', '…']) {
            sentence.push('.');
        }
        sentence
    }
}

impl Worded for Choices {
    fn words(&self, voice: Voice) -> String {
        const MOST_LISTED: usize = 30;
        let mut listed: Vec<String> = self.known.iter().take(MOST_LISTED).map(|name| voice.text(name)).collect();
        if self.known.len() > MOST_LISTED {
            listed.push("…".into());
        }
        let choices = listed.join(", ");
        match self.meant.as_deref().map(|meant| voice.quoted(meant)) {
            Some(meant) if self.known.len() == 1 => say!(voice, "did you mean {meant}?", "может быть, {meant}?"),
            Some(meant) => say!(
                voice,
                "did you mean {meant}? The choices are {choices}",
                "может быть, {meant}? Варианты: {choices}"
            ),
            None if self.known.is_empty() => say!(voice, "there are none to choose from", "выбрать не из чего"),
            None => say!(voice, "the choices are {choices}", "варианты: {choices}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RUSSIAN: Voice = Voice { language: Language::Ru, medium: Medium::Command };

    #[test]
    fn each_medium_spells_in_its_own_way() {
        let cases = [
            (Medium::Command, ["-2.5e-7", "alpha = 2", "`a*b`", "1 to 2", "bad; --fix"]),
            (Medium::Dashboard, ["−2.5e-7", "alpha = 2", "`a*b`", "1 to 2", "bad; Space"]),
            (Medium::Markdown, [r"$-2.5 \cdot 10^{-7}$", r"$\alpha = 2$", r"“a\*b”", "1 … 2", "bad"]),
        ];
        for (medium, expected) in cases {
            let voice = Voice::new(Language::En, medium);
            let spelled = [
                voice.number(-2.5e-7, 3),
                voice.equals("alpha", 2.0, 3),
                voice.quoted("a*b"),
                voice.interval(Some(1.0), Some(2.0), 3),
                voice.mend("bad".into(), "--fix", "Space"),
            ];
            assert_eq!(spelled, expected);
        }
    }

    #[test]
    fn russian_nouns_agree_with_their_count() {
        let rows = |count| RUSSIAN.counted(count, ["row", "rows"], ["строка", "строки", "строк"]);
        assert_eq!(
            [1, 3, 5, 11, 21, 112].map(rows),
            ["1 строка", "3 строки", "5 строк", "11 строк", "21 строка", "112 строк"]
        );
    }

    #[test]
    fn a_sentence_spares_a_name_at_its_head() {
        let phrases = ["the run ends", "x dies out", "r1 is 0", "решение растёт", "wait…", ""];
        let expected = ["The run ends.", "x dies out.", "r1 is 0.", "Решение растёт.", "Wait…", ""];
        assert_eq!(phrases.map(|phrase| RUSSIAN.sentence(phrase)), expected);
    }

    #[test]
    fn a_slip_gets_the_name_that_was_meant() {
        let words = |name| Choices::new(name, ["alpha", "beta"]).words(Voice::ENGLISH);
        assert_eq!(words("alhpa"), "did you mean `alpha`? The choices are alpha, beta");
        assert_eq!(words("q"), "the choices are alpha, beta");
    }
}
