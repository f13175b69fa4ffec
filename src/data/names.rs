//! Comparing names as people mean them, and the words that tell what a column is for.

use super::error::Problem;
use super::grid::clean;
use super::observations::quoted;
use crate::text::suggest;

// The lists hold words as `key` gives them: lower case, without accents, and with `и` for `й`.
const TIME_UNITS: [(&str, &str); 8] = [
    ("years", "year years yr yrs год годы года гг лет г жыл рік jahr jahre annee an ano anno rok 年"),
    ("months", "month months месяц месяцы мес monat mois mes"),
    ("weeks", "week weeks wk неделя недели нед woche semaine semana"),
    ("days", "day days d день дни днеи сутки суток сут дн tag tage jour jours dia dias"),
    ("hours", "hour hours hr hrs h час часы часов ч stunde stunden heure heures hora horas"),
    ("minutes", "minute minutes min mins минута минуты минут мин"),
    ("seconds", "second seconds sec s секунда секунды сек с"),
    ("generations", "generation generations gen поколение поколения"),
];
const DATES: &str = "date dates datetime timestamp дата даты datum fecha 日期";
const TIMES: &str = "time times время zeit temps tiempo tempo period период 时间";
const WEAK_TIMES: &str = "t т age возраст step шаг doy quarter квартал season сезон";
const INDEXES: &str = "# № n° no nr id index idx row rownames obs номер п/п пп";
const REPLICATES: &str = "replicate replicates replication rep repeat повторность повтор повторение";
const SPECIES: &str = "species sp taxon organism animal variable series state compartment вид виды животное переменная";
const AMOUNTS: &str =
    "value values count counts abundance n number population density biomass численность значение количество";
const TOTALS: &str =
    "total totals subtotal sum mean average avg median min max sd итого всего сумма среднее summe gesamt";

fn among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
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

/// The key of `name` without a unit in brackets or after a comma.
pub fn stem(name: &str) -> String {
    key(name.split(['(', '[', ',']).find(|part| !part.trim().is_empty()).unwrap_or(name).trim_end_matches([')', ']']))
}

/// What two spellings of one label share. Short codes, such as the genotypes `AA` and `Aa`, differ by case on purpose.
pub fn label_key(label: &str) -> String {
    let bare = label.trim_matches(['.', ',', ';', '*', ' ']);
    if bare.chars().count() <= 2 { bare.into() } else { key(bare) }
}

pub fn words(name: &str) -> Vec<String> {
    key(name).split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(Into::into).collect()
}

/// The one of `names` that the user means by `wanted`.
pub fn find<S: AsRef<str>>(wanted: &str, names: &[S]) -> Option<usize> {
    let only = |is_it: &dyn Fn(&str) -> bool| {
        let mut found = (0..names.len()).filter(|&index| is_it(names[index].as_ref()));
        found.next().filter(|_| found.next().is_none())
    };
    let (exact, loose) = (clean(wanted), key(wanted));
    only(&|name| name == exact)
        .or_else(|| only(&|name| key(name) == loose))
        .or_else(|| only(&|name| stem(name) == loose))
}

pub fn unknown_column<S: AsRef<str>>(flag: &'static str, wanted: &str, names: &[S]) -> Problem {
    Problem::UnknownColumn { flag, name: quoted(wanted), choices: suggest(wanted, names.iter().map(AsRef::as_ref)) }
}

pub fn time_unit_word(word: &str) -> Option<&'static str> {
    TIME_UNITS.iter().find(|(_, words)| among(words, word)).map(|(unit, _)| *unit)
}

/// The unit that a time column's name gives, as in `Year` or `time (h)`.
pub fn time_unit(name: &str) -> Option<&'static str> {
    let words = words(name);
    let is_telling = |word: &&String| word.chars().count() > 1 || words.len() > 1 || word.as_str() == "h";
    words.iter().filter(is_telling).find_map(|word| time_unit_word(word))
}

pub fn is_quarter(name: &str) -> bool {
    among("quarter qtr квартал", &stem(name))
}

/// How surely a name is that of the time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TimeName {
    /// It has a word of time among others, as `sampling day` and `doubling time` do.
    Mentioned,
    /// `t` or `age`, which may be something else beside a surer name.
    Likely,
    Sure,
}

pub fn time_name(name: &str) -> Option<TimeName> {
    let is_time = |word: &str| {
        among(DATES, word) || among(TIMES, word) || word.chars().count() > 2 && time_unit_word(word).is_some()
    };
    let words = words(&stem(name));
    let (first, rest) = words.split_first()?;
    let only_units_follow = rest.iter().all(|word| word == "in" || time_unit_word(word).is_some());
    if only_units_follow && is_time(first) && !among("min tag gen sec", first) {
        Some(TimeName::Sure)
    } else if only_units_follow && (among(WEAK_TIMES, first) || is_time(first) || among("yr hr", first)) {
        Some(TimeName::Likely)
    } else {
        let is_rate = name.contains('/') || words.iter().any(|word| among("per в за", word));
        (!is_rate && words.iter().any(|word| is_time(word))).then_some(TimeName::Mentioned)
    }
}

/// Whether the name is the time's beyond much doubt.
pub fn is_time(name: &str) -> bool {
    time_name(name) >= Some(TimeName::Likely)
}

pub fn is_date(name: &str) -> bool {
    words(name).iter().any(|word| among(DATES, word))
}

pub fn is_index(name: &str) -> bool {
    let name = key(name);
    among(INDEXES, name.trim_end_matches('.')) || name.starts_with("unnamed:") || name.starts_with('№')
}

pub fn is_replicate(name: &str) -> bool {
    words(name).split_first().is_some_and(|(first, rest)| {
        among(REPLICATES, first) && rest.iter().all(|word| word == "number" || among(INDEXES, word))
    })
}

pub fn is_species(name: &str) -> bool {
    words(name).first().is_some_and(|word| among(SPECIES, word))
}

pub fn is_amount(name: &str) -> bool {
    among(AMOUNTS, &stem(name))
}

pub fn is_total(text: &str) -> bool {
    // `30 min` is a time.
    let is_time = super::number::with_unit(text)
        .is_some_and(|(_, unit)| time_unit_word(&key(unit.trim_end_matches('.'))).is_some());
    !is_time && words(text).iter().take(2).any(|word| among(TOTALS, word))
}
