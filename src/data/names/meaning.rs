//! What a name says that its column holds, where that is not simply the size of a population.

use serde::{Deserialize, Serialize};

use super::{TimeUnit, among, key, stem, well, without_unit, words};
use crate::data::cell::measurement;

const INDEXES: &str = "# № n° no nr id index idx row rownames obs номер п/п пп";
const IDENTIFIERS: &str = "id code figure fig table plate block batch run trial experiment exp plot site station transect quadrat \
                           well flask jar tube tank sample subject group treatment \
                           код опыт колба проба участок вариант";
const REPLICATES: &str = "replicate replicates replication replica repl rep repeat повторность повтор повторение повт";
/// Side by side, these are most likely replicates, but may be treatments.
const VESSELS: &str = "flask jar tube tank vial dish bottle culture run trial колба пробирка опыт";
const SPECIES: &str = "species sp taxon organism animal variable series state compartment вид виды животное переменная";
const AMOUNTS: &str = "value values count counts abundance n number population density biomass individuals cells cfu \
                       численность значение количество плотность кое";
const SUMS: &str = "total totals subtotal sum итого всего сумма summe gesamt";
const MEANS: &str = "mean average avg median среднее средняя медиана";
const STATISTICS: &str = "sd se sem std stdev stddev stderr sterr dev deviation err error errors sigma var variance cv ci ci95 iqr \
                          lower upper lwr upr lcl ucl lci uci quantile percentile uncertainty \
                          ско ошибка погрешность отклонение дисперсия нижняя верхняя";
/// These are limits only at a name's end, or alone: `N_low`, but not `low dose`.
const LIMITS: &str = "low high lo hi min max minimum maximum мин макс";
const SAMPLE_SIZES: [&str; 9] =
    ["n", "sample size", "samplesize", "nobs", "n obs", "n samples", "n reps", "reps", "объем выборки"];
const CONDITIONS: &str = "temp temperature ph humidity rain rainfall precipitation salinity dose dilution blank \
                          lat latitude lon longitude altitude elevation \
                          температура влажность осадки доза разведение";
const EVENTS: &str = "case cases infection infections infected death deaths positive positives confirmed recovered recoveries \
                      admissions hospitalizations births случаи случаев заболевших заболевшие заражении заражения смертеи умерших";
const PER_PERIOD: &str = "new daily weekly monthly новые новых суточные сутки";
const RUNNING: &str = "cumulative cumulated cum cumul accumulated накопленные накопленное накопительным нарастающим";

/// A quantity that is not the size of a population, and so fits no state that does not say that it is one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Quantity {
    /// Events in each period, such as new cases.
    Incidence,
    /// Events so far.
    Cumulative,
    /// Several populations together.
    Sum,
    Rate,
    Logarithm,
}

pub fn quantity(name: &str) -> Option<Quantity> {
    let words = words(name);
    let has = |list| words.iter().any(|word| among(list, word));
    // `new_I` and `total_I` name a state, as `New York` and `total hares` do not.
    let is_of_events = has(EVENTS) || words.len() == 2 && words.iter().any(|word| word.len() == 1);
    let is_per_period =
        (has("per за в") || name.contains('/')) && words.iter().any(|word| TimeUnit::named(word).is_some());
    if has("log ln lg log10 log2 логарифм") {
        Some(Quantity::Logarithm)
    } else if has(RUNNING) || is_of_events && has(SUMS) && !has(PER_PERIOD) {
        Some(Quantity::Cumulative)
    } else if has("incidence incident заболеваемость")
        || has(PER_PERIOD) && (is_of_events || words.len() == 1)
        || has(EVENTS) && is_per_period
    {
        Some(Quantity::Incidence)
    } else if has("confirmed") {
        Some(Quantity::Cumulative)
    } else if has("rate rates скорость темп прирост") {
        Some(Quantity::Rate)
    } else {
        (!words.is_empty() && words.iter().all(|word| among(SUMS, word))).then_some(Quantity::Sum)
    }
}

/// The words of `name` that say what is counted, without those that say how.
pub fn subject(name: &str) -> Vec<String> {
    let is_manner = |word: &String| {
        [PER_PERIOD, RUNNING, SUMS, "per of number count reported confirmed incidence за в число log ln lg log10 log2"]
            .iter()
            .any(|list| among(list, word))
            || word.len() > 1 && TimeUnit::named(word).is_some()
    };
    words(name).into_iter().filter(|word| !is_manner(word)).collect()
}

/// `OD600`, `A595`, `absorbance`.
pub fn is_optical_density(name: &str) -> bool {
    words(name).first().is_some_and(|first| {
        let letters = first.trim_end_matches(|c: char| c.is_ascii_digit());
        among("od abs absorbance optical оп оптическая", letters) || letters == "a" && first.len() == 4
    })
}

pub fn is_index(name: &str) -> bool {
    let name = key(name);
    among(INDEXES, name.trim_end_matches('.')) || name.starts_with("unnamed:") || name.starts_with('№')
}

/// `site`, `plot no`, `animal_id`, but not `site 2`, which is a series.
pub fn is_identifier(name: &str) -> bool {
    let words = words(name);
    let is_mark = |word: &String| among("id code no nr number num номер код row col column", word);
    let is_numbered = words.len() > 1 && words.last().is_some_and(|last| among("id code", last));
    is_numbered
        || words.split_first().is_some_and(|(first, rest)| among(IDENTIFIERS, first) && rest.iter().all(is_mark))
}

/// Whether the column numbers the replicates.
pub fn is_replicate(name: &str) -> bool {
    words(name).split_first().is_some_and(|(first, rest)| {
        among(REPLICATES, first) && rest.iter().all(|word| word == "number" || among(INDEXES, word))
    })
}

/// A name that ends in a serial number or letter, as `rep 2`, `OD_3` and `hare B` do.
#[derive(Debug, PartialEq)]
pub struct Serial<'a> {
    /// What comes before the number and a word such as `rep`.
    pub base: &'a str,
    pub word: Option<SerialWord>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SerialWord {
    Replicate,
    Vessel,
}

pub fn serial(name: &str) -> Option<Serial<'_>> {
    const MARKS: [char; 8] = [' ', '_', '.', '-', '#', '№', '(', ','];
    let name = name.trim_end_matches(')');
    let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let unlettered =
        || name.strip_suffix(|c: char| c.is_ascii_alphabetic()).filter(|rest| rest.ends_with([' ', '_', '.']));
    let rest = if (1..=2).contains(&(name.len() - unnumbered.len())) { unnumbered } else { unlettered()? }
        .trim_end_matches(MARKS);
    let before_word = rest.trim_end_matches(char::is_alphabetic);
    let word = match key(&rest[before_word.len()..]) {
        word if among(REPLICATES, &word) => Some(SerialWord::Replicate),
        word if among(VESSELS, &word) || word == "r" => Some(SerialWord::Vessel),
        _ => None,
    };
    Some(Serial { base: if word.is_some() { before_word.trim_end_matches(MARKS) } else { rest }, word })
}

pub fn is_species(name: &str) -> bool {
    words(name).first().is_some_and(|word| among(SPECIES, word))
}

pub fn is_amount(name: &str) -> bool {
    among(AMOUNTS, &stem(name)) || is_optical_density(name)
}

/// Errors, limits and sample sizes.
pub fn is_statistic(name: &str) -> bool {
    let words = words(name);
    let is_percentile =
        |word: &String| word.strip_prefix(['q', 'p']).is_some_and(|digits| among("025 05 95 975", digits));
    let ends_in_limit =
        words.iter().rfind(|word| word.contains(char::is_alphabetic)).is_some_and(|last| among(LIMITS, last));
    // `SD` may be a size in its own right, and `N` most likely is.
    SAMPLE_SIZES.contains(&stem(name).as_str()) && !name.starts_with('N')
        || ends_in_limit && (words.len() == 1 || !name.ends_with([')', ']']))
        || name.starts_with('±')
        || ["s d", "s e", "s e m"].contains(&words.join(" ").as_str())
        || words
            .iter()
            .any(|word| among(STATISTICS, word.trim_end_matches(|c: char| c.is_ascii_digit())) || is_percentile(word))
}

/// A mean or a total, with no other word.
pub fn is_summary(name: &str) -> bool {
    let stem = stem(name);
    among(MEANS, &stem) || among(SUMS, &stem)
}

/// What the experiment was run under. `T° 600` is a plate reader's temperature.
pub fn is_condition(name: &str) -> bool {
    let is_named = words(without_unit(name))
        .iter()
        .any(|word| among(CONDITIONS, word.trim_end_matches(|c: char| c.is_ascii_digit())));
    well(name).is_none() && (is_named || name.starts_with("T°") || name.ends_with("°C]") || name.ends_with("°C)"))
}

/// Whether a cell opens a row of totals or means.
pub fn is_total(text: &str) -> bool {
    // `30 min` is a time.
    let is_time = measurement::with_unit(text).is_some_and(|(_, unit)| TimeUnit::named(unit).is_some());
    !is_time
        && words(text).iter().take(2).any(|word| among(SUMS, word) || among(MEANS, word) || among("min max sd", word))
}
