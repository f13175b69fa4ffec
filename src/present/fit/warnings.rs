//! What a reader of a fit should know before trusting it, with the mend where there is one.

use std::cmp::Ordering;

use super::{MOST_LISTED, Places, equalities, given, mended};
use crate::fit::{Limit, Warning};
use crate::present::{Voice, Worded, say};

/// The most experiments that a warning names.
const MOST_EXPERIMENTS: usize = 6;

impl Worded for Warning {
    fn words(&self, voice: Voice) -> String {
        let places = Places::of(voice);
        match self {
            Self::Undetermined { names } => {
                let names = voice.names(names);
                let fault = say!(
                    voice,
                    "the data do not determine {names}: very different values fit as well",
                    "данные не позволяют определить {names}: совсем другие значения описывают их не хуже"
                );
                let mend =
                    voice.pick("hold what is known, or add data", "закрепите известные величины или добавьте данных");
                mended(fault, mend, "", "", voice)
            }
            Self::Loose { names } => {
                let each = if names.len() == 1 { "its" } else { "each" };
                let names = voice.names(names);
                say!(
                    voice,
                    "the data barely determine {names}: {each} interval is wider than the value",
                    "данные плохо определяют {names}: доверительный интервал шире самой оценки"
                )
            }
            Self::AtBound { name, bound, limit } => at_bound(name, *bound, *limit, voice),
            Self::OtherSign { values, sse, crossed } => {
                let flags: Vec<String> =
                    values.iter().map(|own| format!("--bound {}=:", voice.text(&own.name))).collect();
                let names = voice.names(&values.iter().map(|own| &own.name).collect::<Vec<_>>());
                let values = equalities(values, voice);
                let sse = voice.number(*sse, 4);
                let crossed = voice.number(*crossed, 4);
                let fault = say!(
                    voice,
                    "the fit leaves {names} on the bound 0, and the other sign fits better: with {values} the loss falls from {sse} to {crossed}",
                    "подбор оставляет {names} на границе 0, а с другим знаком согласие лучше: при {values} невязка уменьшается с {sse} до {crossed}"
                );
                let mend = voice.pick("allow it if it makes sense", "разрешите его, если он имеет смысл");
                mended(fault, mend, &flags.join(" "), places.bounds, voice)
            }
            Self::Rival { sse, values } => {
                let sse = voice.number(*sse, 6);
                let values = given(values, voice);
                say!(
                    voice,
                    "another minimum fits about as well (sum of squares {sse}){values}",
                    "другой минимум описывает данные почти так же хорошо (сумма квадратов {sse}){values}"
                )
            }
            Self::AmbiguousColumns => {
                let fault = say!(
                    voice,
                    "the columns fit about as well in another order",
                    "при другом сопоставлении столбцов и переменных согласие с данными почти такое же"
                );
                let mend =
                    voice.pick("say which column is which state", "укажите, какой столбец какой переменной отвечает");
                mended(fault, mend, "--map NAME=COLUMN", places.columns, voice)
            }
            Self::LoneMinimum { starts } => say!(
                voice,
                "only one of {starts} starts reached this minimum, so there may be better ones",
                "к этому минимуму привело лишь одно начальное приближение из {starts}; возможно, есть и лучший"
            ),
            Self::NoSpareData => say!(
                voice,
                "there are as many unknowns as observations, so nothing tells how sure the values are",
                "неизвестных столько же, сколько наблюдений, поэтому оценить погрешность нельзя"
            ),
            Self::PoorFit { columns } => {
                let columns = super::texts(columns, voice);
                let fault = say!(
                    voice,
                    "the curve fits {columns} no better than the mean does",
                    "модель описывает данные ({columns}) не лучше, чем их среднее значение"
                );
                mended(fault, voice.pick("try another model", "попробуйте другую модель"), "", "", voice)
            }
            Self::PatternedResiduals { correlation } => {
                let correlation = voice.number(*correlation, 2);
                say!(
                    voice,
                    "the residuals run in streaks (autocorrelation {correlation}): the model misses some pattern, and \
                     the intervals are too narrow",
                    "остатки автокоррелированы (коэффициент {correlation}): модель упускает некоторую закономерность, \
                     а ширина интервалов занижена"
                )
            }
            Self::UnevenScatter { trend } => uneven_scatter(*trend, voice),
            Self::Unused { names } => {
                let names = voice.names(names);
                say!(voice, "nothing in this fit depends on {names}", "результат не зависит от {names}")
            }
            Self::FormulaIgnored { state, label, formula } => {
                let label = voice.name(label);
                let state = voice.text(state);
                let formula = voice.text(formula);
                let fault = say!(
                    voice,
                    "{label} is estimated on its own, and does not follow {formula}",
                    "значение {label} оценено независимо, а не вычислено по формуле {formula}"
                );
                let mend =
                    say!(voice, "hold {state} to keep it there", "чтобы оно следовало формуле, закрепите {state}");
                mended(fault, &mend, &format!("--fix {state}"), places.hold, voice)
            }
            Self::NoFirstValue { names } => {
                let names = voice.names(names);
                say!(
                    voice,
                    "the first row has no value for {names}, which the fit estimates instead",
                    "в первой строке данных нет значения {names}, поэтому оно оценивается"
                )
            }
            Self::NoPointwiseRate { times, held } => {
                let times = voice.abridged(times.iter().map(|time| voice.time(*time)), MOST_LISTED);
                let held = given(held, voice);
                let t = voice.name("t");
                say!(
                    voice,
                    "there is no pointwise rate at {t} = {times}{held}; the mean is of the rest",
                    "поточечная оценка для {t} = {times}{held} не определена; среднее взято по остальным точкам"
                )
            }
            Self::ForecastCut { time } => {
                let moment = voice.equals("t", *time, 7);
                say!(
                    voice,
                    "the forecast ends at {moment}, where the model can no longer be solved",
                    "прогноз обрывается при {moment}: дальше решение продолжить не удаётся"
                )
            }
            Self::BackTestFailed { cause } => {
                let too_far = say!(
                    voice,
                    "the earlier data's fit cannot be solved that far",
                    "решение, подобранное по укороченному ряду, не удаётся продолжить так далеко"
                );
                let cause = cause.as_ref().map_or(too_far, |cause| cause.words(voice));
                say!(voice, "there is no back-test: {cause}", "ретроспективная проверка не выполнена: {cause}")
            }
            Self::StartMoved { state, written, start } => start_moved(state, *written, *start, voice),
            Self::LookBackShorter { column, lag, gap } => {
                let column = voice.quoted(column);
                let [lag, gap] = [lag, gap].map(|span| voice.number(*span, 4));
                let fault = say!(
                    voice,
                    "each value of {column} is taken to cover {lag} of time, but its rows are {gap} apart",
                    "каждое значение {column} считается относящимся к промежутку {lag}, а шаг между строками равен {gap}"
                );
                let mend = say!(
                    voice,
                    "if each is a total since the row before, look back by that much, as in C - C(t - {gap})",
                    "если это суммы с предыдущей строки, задайте такой же сдвиг: C - C(t - {gap})"
                );
                mended(fault, &mend, "", "", voice)
            }
            Self::Overdispersed { ratio } => {
                let ratio = voice.number(*ratio, 2);
                let fault = say!(
                    voice,
                    "the counts' variance is {ratio} times Poisson's, so the intervals are too narrow",
                    "отношение дисперсии отсчётов к пуассоновской равно {ratio}, поэтому ширина интервалов занижена"
                );
                let mend = voice.pick("use the negative binomial", "возьмите отрицательное биномиальное распределение");
                mended(fault, mend, "--loss negbin", places.loss, voice)
            }
            Self::NotOverdispersed => {
                let fault = say!(
                    voice,
                    "the counts scatter no more than Poisson's, so the dispersion has no upper end",
                    "разброс отсчётов не больше пуассоновского, поэтому параметр агрегации не ограничен сверху"
                );
                let mend = voice.pick("Poisson's law is enough", "достаточно распределения Пуассона");
                mended(fault, mend, "--loss poisson", places.loss, voice)
            }
            Self::ErrorsOfLogarithms { column } => {
                let column = voice.quoted(column);
                let fault = say!(
                    voice,
                    "under the log loss, {column} is taken for the error of the logarithm, that is, a relative error",
                    "при логарифмической невязке столбец {column} считается ошибкой логарифма, то есть относительной ошибкой"
                );
                let mend = voice.pick(
                    "if it is in the data's units, use plain squares",
                    "если он в единицах данных, возьмите обычные квадраты",
                );
                mended(fault, mend, "--loss squares", places.loss, voice)
            }
            Self::SharedProfilesOnly => say!(
                voice,
                "with so many experiments, only the shared parameters have profiles",
                "при таком числе опытов профили построены только для общих параметров"
            ),
            Self::Unfinished(stop) => {
                let stop = stop.words(voice);
                say!(voice, "the fit {stop}", "{stop}")
            }
            Self::NotFitted(error) => {
                let error = error.words(voice);
                say!(voice, "there is no fit: {error}", "подбор не выполнен: {error}")
            }
            Self::InExperiments { names, are_equal, warning } => in_experiments(names, *are_equal, warning, voice),
        }
    }
}

fn at_bound(name: &str, bound: f64, limit: Limit, voice: Voice) -> String {
    let flag = format!("--bound {}=:", voice.text(name));
    let name = voice.name(name);
    let bound = voice.number(bound, 7);
    match limit {
        Limit::Given => say!(
            voice,
            "the estimate of {name} ends on its bound {bound}, and would fit better beyond it",
            "оценка {name} лежит на границе допустимых значений ({bound}); за ней согласие с данными было бы лучше"
        ),
        Limit::Start => say!(voice, "the estimate of {name} ends on the bound 0", "оценка {name} лежит на границе 0"),
        Limit::Sign => {
            let fault = say!(
                voice,
                "the estimate of {name} ends on the bound 0, since it keeps its sign",
                "оценка {name} лежит на границе 0, так как параметр сохраняет знак"
            );
            let mend = voice.pick("open its bounds to let it cross", "чтобы разрешить другой знак, снимите границы");
            mended(fault, mend, &flag, Places::of(voice).bounds, voice)
        }
    }
}

fn uneven_scatter(trend: Ordering, voice: Voice) -> String {
    let how = match trend {
        Ordering::Greater => voice.pick(
            "grow with the level, which suits the log loss",
            "растёт с численностью, чему отвечает логарифмическая невязка",
        ),
        Ordering::Less => voice.pick(
            "shrink with the level, which suits plain squares",
            "убывает с ростом численности, чему отвечают обычные квадраты",
        ),
        Ordering::Equal => voice.pick("differ in size between the series", "различается между рядами"),
    };
    say!(
        voice,
        "the residuals {how}; intervals and bands allow for that, standard errors do not",
        "разброс остатков {how}; в интервалах это учтено, в стандартных ошибках — нет"
    )
}

fn start_moved(state: &str, written: f64, start: f64, voice: Voice) -> String {
    let flag = format!("--start {}", crate::text::exact(written));
    let state = voice.name(state);
    let written = voice.equals("t", written, 8);
    let start = voice.equals("t", start, 8);
    let fault = say!(
        voice,
        "the start of {state} is written for {written}, and is held at {start}",
        "начальное значение {state} записано для {written}, а закреплено при {start}"
    );
    let mend = voice.pick(
        "if that is wrong, give the start's time and use later rows",
        "если это неверно, задайте момент начала и берите более поздние строки",
    );
    mended(fault, mend, &flag, Places::of(voice).start, voice)
}

fn in_experiments(names: &[String], are_equal: bool, warning: &Warning, voice: Voice) -> String {
    let listed = |names: &[String]| voice.abridged(names.iter().map(|name| voice.text(name)), MOST_EXPERIMENTS);
    let warning = warning.words(voice);
    let (told, alike) = names.split_at(if are_equal { names.len() } else { 1 });
    let nouns = if told.len() == 1 { "опыте" } else { "опытах" };
    let told = listed(told);
    let warning = say!(voice, "in {told}: {warning}", "в {nouns} {told}: {warning}");
    if alike.is_empty() {
        return warning;
    }
    let alike = listed(alike);
    say!(voice, "{warning}; likewise in {alike}", "{warning}; сходное замечание: {alike}")
}
