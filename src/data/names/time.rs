//! The words that make a column the time, and the units that they give it.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::{among, key, without_unit, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TimeUnit {
    Years,
    Months,
    Weeks,
    Days,
    Hours,
    Minutes,
    Seconds,
    Generations,
}

/// Each unit's words, with its English plural first.
const UNITS: [(TimeUnit, &str); 8] = [
    (TimeUnit::Years, "years year yr yrs год годы года гг лет г жыл рік jahr jahre annee an ano anno rok 年"),
    (TimeUnit::Months, "months month месяц месяцы мес monat mois mes"),
    (TimeUnit::Weeks, "weeks week wk epiweek isoweek yearweek неделя недели нед woche kw semaine semana"),
    (TimeUnit::Days, "days day d день дни днеи сутки суток сут дн tag tage jour jours dia dias"),
    (TimeUnit::Hours, "hours hour hr hrs h час часы часов ч stunde stunden heure heures hora horas"),
    (TimeUnit::Minutes, "minutes minute min mins минута минуты минут мин"),
    (TimeUnit::Seconds, "seconds second sec secs s секунда секунды сек с"),
    (TimeUnit::Generations, "generations generation gen поколение поколения"),
];
const DATES: &str = "date dates datetime timestamp дата даты datum fecha 日期";
const TIMES: &str = "time times timepoint время zeit temps tiempo tempo period период 时间";
const WEAK_TIMES: &str = "t т age возраст step шаг doy yday jday julian quarter квартал season сезон elapsed runtime";
/// Words that leave a name the time's alone, as in `elapsed time`, `time in hours` and `day of year`.
const FILLERS: &str = "in of the elapsed point number no nr epi iso mmwr calendar julian avg average hh mm ss в";
const COUNTERS: &str = "cycle cycles kinetic read reading measurement цикл";

impl TimeUnit {
    /// The unit that `word` is, in any case and with or without a full stop.
    pub fn named(word: &str) -> Option<Self> {
        const LONGEST: usize = 20;
        static BY_WORD: LazyLock<HashMap<&str, TimeUnit>> = LazyLock::new(|| {
            UNITS.iter().flat_map(|&(unit, words)| words.split(' ').map(move |word| (word, unit))).collect()
        });
        let word = word.trim_end_matches('.');
        if word.len() > LONGEST {
            return None;
        }
        let word = if word.is_ascii() { word.to_ascii_lowercase() } else { key(word) };
        BY_WORD.get(word.as_str()).copied()
    }

    /// The unit that a time column's name gives, as in `Year` or `time (h)`.
    pub fn of_column(name: &str) -> Option<Self> {
        let words = words(name);
        let is_telling = |word: &&String| word.chars().count() > 1 || words.len() > 1 || word.as_str() == "h";
        let is_fraction = words.iter().any(|word| among("tenth milli", word));
        words.iter().filter(is_telling).find_map(|word| Self::named(word)).filter(|_| !is_fraction)
    }

    /// As the output's fields spell it.
    pub fn plural(self) -> &'static str {
        UNITS.iter().find(|(unit, _)| *unit == self).and_then(|(_, words)| words.split(' ').next()).unwrap_or_default()
    }

    /// Its length, if that is fixed.
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Weeks => Some(604_800.0),
            Self::Days => Some(86_400.0),
            Self::Hours => Some(3600.0),
            Self::Minutes => Some(60.0),
            Self::Seconds => Some(1.0),
            Self::Years | Self::Months | Self::Generations => None,
        }
    }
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

fn is_time_word(word: &str) -> bool {
    among(DATES, word) || among(TIMES, word) || word.chars().count() > 2 && TimeUnit::named(word).is_some()
}

pub fn time_name(name: &str) -> Option<TimeName> {
    let words = words(without_unit(name));
    let mut telling = words.iter().filter(|word| words.len() == 1 || !among(FILLERS, word));
    let first = telling.next()?;
    let only_units_follow = telling.all(|word| TimeUnit::named(word).is_some() || among(TIMES, word));
    if only_units_follow && is_time_word(first) && !among("min tag gen sec", first) {
        Some(TimeName::Sure)
    } else if only_units_follow && (among(WEAK_TIMES, first) || is_time_word(first) || among("yr hr wk", first)) {
        Some(TimeName::Likely)
    } else {
        let is_rate = name.contains('/') || words.iter().any(|word| among("per в за", word));
        (!is_rate && time_word(name).is_some()).then_some(TimeName::Mentioned)
    }
}

/// Whether the name is the time's beyond much doubt.
pub fn is_time(name: &str) -> bool {
    time_name(name) >= Some(TimeName::Likely)
}

/// The word of time that the names of parallel axes share, as `day` in `day prey` and `day.1`, or `t` in `t2`.
pub fn time_word(name: &str) -> Option<String> {
    let words = words(name).into_iter().map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned());
    words
        .enumerate()
        .find(|(place, word)| is_time_word(word) || *place == 0 && word == "t" && name.starts_with('t'))
        .map(|(_, word)| word)
}

pub fn is_date(name: &str) -> bool {
    words(name).iter().any(|word| among(DATES, word))
}

pub fn is_quarter(name: &str) -> bool {
    among("quarter qtr квартал", &key(without_unit(name)))
}

pub fn is_day_of_year(name: &str) -> bool {
    let words = words(name);
    let has = |unit| words.iter().any(|word| word.chars().count() > 1 && TimeUnit::named(word) == Some(unit));
    words.iter().any(|word| among("doy yday jday julian ordinal dayofyear", word))
        || has(TimeUnit::Days) && has(TimeUnit::Years)
}

/// Whether the name says that a clock of two fields is minutes and seconds.
pub fn says_minutes_and_seconds(name: &str) -> bool {
    let words = words(name);
    let has = |list| words.iter().any(|word| among(list, word));
    !has("h hh hr hrs hours ч чч")
        && (has("ss сс") || matches!(TimeUnit::of_column(name), Some(TimeUnit::Minutes | TimeUnit::Seconds)))
}

/// Whether the name is that of an instrument's count of its readings, as `Cycle Nr.` is.
pub fn is_counter(name: &str) -> bool {
    let words = words(name);
    words.first().is_some_and(|first| among(COUNTERS, first))
        && words.iter().all(|word| among(COUNTERS, word) || among(FILLERS, word))
}
