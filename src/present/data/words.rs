//! The pieces that notes and errors are made of: lists, lines, flags, and the fields of the dashboard's data view.

use crate::data::{BlockInfo, Few, Flag, Reason, TimeUnit};
use crate::present::{Medium, Voice, Worded, say};
use crate::text::shell_word;

/// How many names a note lists, and an error.
pub const MOST_NAMES: usize = 6;
pub const MOST_CHOICES: usize = Few::<String>::MOST;

/// A field of the dashboard's data view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Sheet,
    Block,
    Cells,
    Time,
    Where,
    From,
    To,
    By,
    /// The list of columns, with what each stands for.
    Columns,
    Decimal,
    DateOrder,
    Clock,
    Restart,
    Encoding,
}

impl Setting {
    /// In English and in Russian.
    pub fn label(self) -> [&'static str; 2] {
        match self {
            Self::Sheet => ["sheet", "лист"],
            Self::Block => ["table", "таблица"],
            Self::Cells => ["cells", "ячейки"],
            Self::Time => ["time", "время"],
            Self::Where => ["where", "отбор"],
            Self::From => ["from", "от"],
            Self::To => ["to", "до"],
            Self::By => ["groups", "опыты"],
            Self::Columns => ["Columns", "Столбцы"],
            Self::Decimal => ["decimal", "дроби"],
            Self::DateOrder => ["dates", "даты"],
            Self::Clock => ["clock", "часы"],
            Self::Restart => ["restart", "сброс"],
            Self::Encoding => ["encoding", "кодировка"],
        }
    }
}

impl Flag {
    fn spelled(self) -> &'static str {
        match self {
            Self::Time => "--time",
            Self::Map => "--map",
            Self::Where => "--where",
            Self::From => "--from",
            Self::To => "--to",
            Self::Ignore => "--ignore",
            Self::Input => "--input",
            Self::Sd => "--sd",
            Self::By => "--by",
        }
    }

    fn setting(self) -> Setting {
        match self {
            Self::Time => Setting::Time,
            Self::Where => Setting::Where,
            Self::From => Setting::From,
            Self::To => Setting::To,
            Self::By => Setting::By,
            Self::Map | Self::Ignore | Self::Input | Self::Sd => Setting::Columns,
        }
    }
}

impl Worded for Flag {
    fn words(&self, voice: Voice) -> String {
        if voice.medium == Medium::Dashboard { field(voice, self.setting()) } else { self.spelled().into() }
    }
}

impl Worded for Reason {
    fn words(&self, voice: Voice) -> String {
        let (english, russian) = match self {
            Self::Ignored => ("as asked", "по указанию"),
            Self::Spare => ("not needed", "без пары в модели"),
            Self::Statistic => ("errors, limits or sample sizes", "ошибки, границы или объёмы выборок"),
            Self::Summary => ("a mean or a total", "среднее или сумма"),
            Self::Condition => ("a condition", "условие опыта"),
            Self::OtherQuantity => ("another quantity", "иная величина"),
            Self::Identifier => ("a number or a code", "номер или код"),
            Self::OtherTime => ("another time", "другое время"),
            Self::Constant => ("constant", "не меняется"),
            Self::Empty => ("empty", "пусто"),
            Self::Text => ("text", "текст"),
        };
        voice.pick(english, russian).into()
    }
}

impl Worded for BlockInfo {
    /// ``2 (`GFP`, lines 40–78)``.
    fn words(&self, voice: Voice) -> String {
        let Self { number, first_line, last_line, caption } = self;
        let caption = caption.as_deref().map(|caption| quoted(voice, caption) + ", ").unwrap_or_default();
        say!(
            voice,
            "{number} ({caption}lines {first_line}–{last_line})",
            "{number} ({caption}строки {first_line}–{last_line})"
        )
    }
}

/// `in days`.
pub fn in_unit(voice: Voice, unit: TimeUnit) -> String {
    let russian = match unit {
        TimeUnit::Years => "годах",
        TimeUnit::Months => "месяцах",
        TimeUnit::Weeks => "неделях",
        TimeUnit::Days => "днях",
        TimeUnit::Hours => "часах",
        TimeUnit::Minutes => "минутах",
        TimeUnit::Seconds => "секундах",
        TimeUnit::Generations => "поколениях",
    };
    let english = unit.plural();
    say!(voice, "in {english}", "в {russian}")
}

pub fn field(voice: Voice, setting: Setting) -> String {
    let name = voice.of(setting.label());
    say!(voice, "“{name}”", "«{name}»")
}

/// `fault`, and the flags or the field that mend it.
pub fn mend(voice: Voice, fault: String, by_flag: String, setting: Setting) -> String {
    let field = field(voice, setting);
    voice.mend(fault, &by_flag, &say!(voice, "choose under {field}", "выберите в поле {field}"))
}

/// `fault`, and what to change in the file, which holds in every medium.
pub fn advise(fault: String, advice: String) -> String {
    format!("{fault}; {advice}")
}

/// A user's text, cut short if it is long.
pub fn quoted(voice: Voice, text: &str) -> String {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => voice.quoted(&format!("{}…", &text[..end])),
        None => voice.quoted(text),
    }
}

/// The first `most` items, and how many more there are.
pub fn some<T>(voice: Voice, items: &Few<T>, most: usize, word: impl Fn(&T) -> String) -> String {
    let mut shown: Vec<String> = items.first.iter().take(most).map(word).collect();
    let more = items.count.saturating_sub(shown.len());
    shown.extend((more > 0).then(|| say!(voice, "{more} more", "ещё {more}")));
    voice.list(shown)
}

pub fn listed(voice: Voice, names: &Few<String>, most: usize) -> String {
    let word = |name: &String| {
        if name.is_empty() { say!(voice, "a blank", "пустая ячейка") } else { quoted(voice, name) }
    };
    some(voice, names, most, word)
}

/// `line 3`, `lines 3, 8, 9, 12 and 5 more`. In Russian, the case is the nominative.
pub fn lines(voice: Voice, lines: &Few<u32>) -> String {
    const MOST: usize = 4;
    let numbers = some(voice, lines, MOST, u32::to_string);
    if lines.count == 1 {
        say!(voice, "line {numbers}", "строка {numbers}")
    } else {
        say!(voice, "lines {numbers}", "строки {numbers}")
    }
}

/// A flag's value as it is typed in a shell.
pub fn typed(voice: Voice, value: &str) -> String {
    voice.text(&shell_word(value))
}

pub fn pair(voice: Voice, name: &str, value: &str) -> String {
    typed(voice, &format!("{name}={value}"))
}
