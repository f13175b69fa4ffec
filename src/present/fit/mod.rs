//! A fit in words: its options, stages and endings here, and its warnings, errors and JSON beside them.

mod errors;
mod json;
mod warnings;

use super::{Voice, Worded, say};
use crate::fit::{Errors, Loss, NamedValue, Skip, Stage, Stop};

/// The most items of a list that a sentence names.
const MOST_LISTED: usize = 12;

impl Worded for Loss {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Squares => say!(voice, "sum of squared residuals", "сумма квадратов остатков"),
            Self::Relative => say!(
                voice,
                "sum of squared residuals, each divided by its series' mean",
                "сумма квадратов остатков, отнесённых к среднему своего ряда"
            ),
            Self::Log => say!(voice, "sum of squared residuals of logarithms", "сумма квадратов остатков логарифмов"),
            Self::Poisson => say!(voice, "deviance of Poisson counts", "девианс для распределения Пуассона"),
            Self::Negbin => say!(
                voice,
                "deviance of negative binomial counts",
                "девианс для отрицательного биномиального распределения"
            ),
        }
    }
}

/// What a fit's `sse` is called, in a word or three.
pub fn loss_name(loss: Loss, voice: Voice) -> &'static str {
    if loss.is_of_counts() {
        voice.pick("Deviance", "Девианс")
    } else {
        voice.pick("Sum of squares", "Сумма квадратов")
    }
}

/// When to choose a loss.
pub fn loss_hint(loss: Loss, voice: Voice) -> &'static str {
    match loss {
        Loss::Squares => {
            voice.pick("Plain residuals: large counts weigh most", "Обычные остатки: большие значения весят больше")
        }
        Loss::Relative => voice.pick(
            "Residuals over each series' mean: series weigh alike",
            "Остатки, делённые на среднее ряда: ряды весят поровну",
        ),
        Loss::Log => voice.pick(
            "Residuals of logarithms: errors in proportion",
            "Остатки логарифмов: ошибки пропорциональны значениям",
        ),
        Loss::Poisson => {
            voice.pick("Whole counts whose variance is their mean", "Целые числа, дисперсия которых равна среднему")
        }
        Loss::Negbin => {
            voice.pick("Whole counts that scatter more than Poisson's", "Целые числа с разбросом больше пуассоновского")
        }
    }
}

impl Worded for Errors {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Observation => say!(
                voice,
                "the noise is in the measuring, and one curve runs through all the data",
                "шум возникает при измерении, и через все данные проходит одна кривая"
            ),
            Self::Process => say!(
                voice,
                "the noise is the population's own, and each row is predicted from the row before",
                "шум присущ самой популяции, и каждая строка предсказывается по предыдущей"
            ),
        }
    }
}

impl Worded for Stop {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Converged => {
                say!(voice, "converged: no step lowers the loss", "поиск сошёлся: никакой шаг не уменьшает невязку")
            }
            Self::Direct => say!(voice, "computed directly, with no search", "значения вычислены прямо, без поиска"),
            Self::IterationLimit => say!(
                voice,
                "stopped at the limit of iterations, with the loss still falling",
                "поиск не сошёлся: число итераций исчерпано, а невязка ещё убывает"
            ),
            Self::Blocked => say!(
                voice,
                "stopped next to values at which the model cannot be solved",
                "поиск не сошёлся: он остановился вблизи значений, при которых систему не удаётся решить"
            ),
            Self::Cancelled => say!(
                voice,
                "stopped on request, with the best values so far",
                "поиск прерван; приведены лучшие из найденных значений"
            ),
        }
    }
}

impl Worded for Stage {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::OwnValues => say!(voice, "the given values", "заданные значения"),
            Self::Following => say!(voice, "following the data", "кривая следует за данными"),
            Self::Widening => say!(voice, "widening the window", "окно данных расширяется"),
            Self::Descending => say!(voice, "descending", "спуск к минимуму"),
            Self::Searching => say!(voice, "trying other starts", "проба других стартов"),
            Self::EachExperiment => say!(voice, "fitting each experiment", "подбор по каждому опыту"),
            Self::Polishing => say!(voice, "polishing", "уточнение минимума"),
            Self::OtherSign => say!(voice, "trying the other sign", "проба другого знака"),
            Self::Profiling => say!(voice, "tracing profiles", "построение профилей"),
            Self::BackTesting => say!(voice, "back-testing", "проверка прогноза"),
        }
    }
}

impl Worded for Skip {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Unread(error) => error.words(voice),
            Self::Unfitted(error) => error.words(voice),
            Self::Cancelled => say!(voice, "it was stopped before its end", "подбор прерван"),
            Self::OtherColumns { own, others } => {
                let [own, others] = [own, others].map(|columns| texts(columns, voice));
                say!(
                    voice,
                    "it would be fitted to {own} and others to {others}, and only fits to the same cells compare",
                    "она подбиралась бы по столбцам {own}, а остальные — по {others}; сравнивать можно только на одних и тех же данных"
                )
            }
            Self::OtherValues { own, others } => say!(
                voice,
                "its likelihood is not of the same values as the others' ({own} against {others}), and only those compare",
                "её правдоподобие вычислено не по тем же значениям, что у остальных ({own} против {others}), и сравнивать их нельзя"
            ),
        }
    }
}

/// A list of a user's own words.
fn texts(words: &[String], voice: Voice) -> String {
    voice.abridged(words.iter().map(|word| voice.text(word)), MOST_LISTED)
}

/// `a = 1 and b = 2`.
fn equalities(values: &[NamedValue], voice: Voice) -> String {
    voice.abridged(values.iter().map(|NamedValue { name, value }| voice.equals(name, *value, 5)), MOST_LISTED)
}

/// ` with a = 1 and b = 2`, or nothing.
fn given(values: &[NamedValue], voice: Voice) -> String {
    let listed = equalities(values, voice);
    if values.is_empty() { String::new() } else { say!(voice, " with {listed}", " при {listed}") }
}

/// `fault`, with a mend that a command and the dashboard word alike, and to which each adds its own way.
fn mended(fault: String, mend: &str, flag: &str, place: &str, voice: Voice) -> String {
    let by = |way: &str| if way.is_empty() { mend.to_owned() } else { format!("{mend} ({way})") };
    voice.mend(fault, &by(flag), &by(place))
}

/// Where the dashboard mends a fit.
struct Places {
    hold: &'static str,
    bounds: &'static str,
    loss: &'static str,
    errors: &'static str,
    start: &'static str,
    initial: &'static str,
    estimator: &'static str,
    columns: &'static str,
}

impl Places {
    fn of(voice: Voice) -> Self {
        Self {
            hold: voice.pick("Space on its row", "пробел на его строке"),
            bounds: voice.pick(":bound", ":bound"),
            loss: voice.pick("the field loss", "поле «невязка»"),
            errors: voice.pick("the field noise", "поле «шум»"),
            start: voice.pick("the field start at", "поле «момент»"),
            initial: voice.pick("the field start", "поле «начало»"),
            estimator: voice.pick("the field method", "поле «метод»"),
            columns: voice.pick("the data view", "экран данных"),
        }
    }
}
