//! How a fit was made, and its warnings.

use std::cmp::Ordering;

use super::markup::listed;
use super::{Voice, Worded, say};
use crate::fit::{Loss, Stop, Warning};

impl Worded for Loss {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Squares => say!(voice, "sum of squared residuals", "сумма квадратов остатков"),
            Self::Relative => say!(
                voice,
                "sum of squared residuals, each divided by its series' mean",
                "сумма квадратов остатков, отнесённых к среднему своего ряда"
            ),
            Self::Log => {
                say!(voice, "sum of squared residuals of logarithms", "сумма квадратов остатков логарифмов")
            }
        }
    }
}

impl Worded for Stop {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Converged => say!(voice, "the search converged", "поиск минимума сошёлся"),
            Self::Direct => say!(voice, "no search was needed", "поиск минимума не потребовался"),
            Self::IterationLimit => say!(
                voice,
                "the search did not converge: it reached its limit of iterations",
                "поиск минимума не сошёлся: достигнуто предельное число итераций"
            ),
            Self::Blocked => say!(
                voice,
                "the search did not converge: it stopped next to values at which the model cannot be solved",
                "поиск минимума не сошёлся: он остановился вблизи значений, при которых систему не удаётся решить"
            ),
            Self::Cancelled => say!(
                voice,
                "the search was stopped early, and these are its best values until then",
                "поиск минимума прерван; приведены лучшие из найденных значений"
            ),
        }
    }
}

impl Worded for Warning {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::Undetermined { names } => {
                let names = voice.names(names);
                say!(
                    voice,
                    "the data do not determine {names}: very different values fit as well",
                    "данные не позволяют определить {names}: совсем другие значения описывают их не хуже"
                )
            }
            Self::Loose { names } => {
                let names = voice.names(names);
                say!(
                    voice,
                    "the data barely determine {names}: the interval is wider than the value",
                    "данные плохо определяют {names}: доверительный интервал шире самой оценки"
                )
            }
            Self::AtBound { name, bound, .. } => {
                let (name, bound) = (voice.name(name), voice.number(*bound, 7));
                say!(
                    voice,
                    "the estimate of {name} lies on its bound {bound}, and would fit better beyond it",
                    "оценка {name} лежит на границе допустимых значений ({bound}); за ней согласие с данными было бы лучше"
                )
            }
            Self::Rival { sse, values } => {
                let (sse, values) =
                    (voice.number(*sse, 6), listed(values.iter().map(|(name, value)| voice.equals(name, *value, 4))));
                say!(
                    voice,
                    "another minimum, at {values}, fits about as well (sum of squares {sse})",
                    "другой минимум ({values}) описывает данные почти так же хорошо: сумма квадратов равна {sse}"
                )
            }
            Self::AmbiguousColumns => say!(
                voice,
                "the columns fit about as well when they are matched to the states in another order",
                "при другом сопоставлении столбцов и переменных согласие с данными почти такое же"
            ),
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
                let columns = listed(columns.iter().map(|column| voice.text(column)));
                say!(
                    voice,
                    "the curve fits {columns} no better than the mean does",
                    "модель описывает данные ({columns}) не лучше, чем их среднее значение"
                )
            }
            Self::PatternedResiduals { correlation } => {
                let correlation = voice.number(*correlation, 2);
                say!(
                    voice,
                    "the residuals run in streaks (autocorrelation {correlation}): the model misses some pattern, and the intervals are too narrow",
                    "остатки автокоррелированы (коэффициент {correlation}): модель упускает некоторую закономерность, а ширина интервалов занижена"
                )
            }
            Self::UnevenScatter { trend } => {
                let how = match trend {
                    Ordering::Greater => voice.pick("grows with the level", "растёт с численностью"),
                    Ordering::Less => voice.pick("shrinks with the level", "убывает с ростом численности"),
                    Ordering::Equal => voice.pick("differs between the series", "различается между рядами"),
                };
                say!(
                    voice,
                    "the scatter of the residuals {how}; intervals and bands allow for that, standard errors do not",
                    "разброс остатков {how}; в интервалах это учтено, в стандартных ошибках — нет"
                )
            }
            Self::Unused { names } => {
                let names = voice.names(names);
                say!(voice, "nothing in this fit depends on {names}", "результат не зависит от {names}")
            }
            Self::FormulaIgnored { state, formula } => {
                let (state, formula) = (voice.name(&format!("{state}(0)")), voice.text(formula));
                say!(
                    voice,
                    "{state} is estimated on its own, and does not follow its formula {formula}",
                    "значение {state} оценено независимо, а не вычислено по формуле {formula}"
                )
            }
            Self::NoFirstValue { names } => {
                let names = voice.names(names);
                say!(
                    voice,
                    "the first row has no value for {names}, which the fit estimates instead",
                    "в первой строке данных нет значения {names}, поэтому оно оценивается"
                )
            }
            Self::NoPointwiseRate { times, .. } => {
                let times = listed(times.iter().map(|at| voice.time(*at)));
                say!(
                    voice,
                    "the pointwise formula is undefined at $t$ = {times}; the mean is of the rest",
                    "при $t$ = {times} поточечная оценка не определена; среднее взято по остальным точкам"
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
                let cause = voice.text(cause);
                say!(
                    voice,
                    "there is no back-test: {cause}",
                    "ретроспективная проверка не выполнена: по укороченному ряду построить прогноз не удалось"
                )
            }
        }
    }
}
