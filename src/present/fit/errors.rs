//! Why there is no fit, and what to do about it.

use super::{MOST_LISTED, Places, given, mended};
use crate::fit::{FitError, Obstacle};
use crate::present::{Voice, Worded, say, standard_error};
use crate::text::exact;

standard_error!(FitError);

impl Worded for FitError {
    fn words(&self, voice: Voice) -> String {
        let fault = self.fault(voice);
        match self.mend(voice) {
            Some(Mend { words, flag, place }) => mended(fault, words, &flag, place, voice),
            None => fault,
        }
    }
}

struct Mend {
    words: &'static str,
    flag: String,
    /// On the dashboard.
    place: &'static str,
}

impl FitError {
    fn fault(&self, voice: Voice) -> String {
        let moment = |time: &f64| voice.equals("t", *time, 8);
        match self {
            Self::Model(error) => error.words(voice),
            Self::TooFew { observations, held, unknowns, names } => {
                let are = if *observations == 1 { "observation is" } else { "observations are" };
                let names = voice.names(names);
                let fault = say!(
                    voice,
                    "{observations} {are} too few for {unknowns} unknowns ({names})",
                    "наблюдений ({observations}) меньше, чем неизвестных ({unknowns}: {names})"
                );
                let note = voice.pick(
                    ", since those that set a start value do not count",
                    ": значения, задающие начальные условия, не в счёт",
                );
                fault + if *held > 0 { note } else { "" }
            }
            Self::TooManyUnknowns { unknowns, limit } => say!(
                voice,
                "{unknowns} unknowns are more than the limit of {limit}",
                "число неизвестных ({unknowns}) превышает предел ({limit})"
            ),
            Self::OneTime(time) => {
                let time = voice.time(*time);
                say!(
                    voice,
                    "every observation is at the time {time}; a fit needs at least 2 times",
                    "все наблюдения относятся к моменту {time}, а для подбора нужны хотя бы два момента"
                )
            }
            Self::NoValues => say!(voice, "there are no values to fit", "нет значений для подбора"),
            Self::ForeignData => {
                say!(voice, "the data were read for another model", "данные прочитаны для другой модели")
            }
            Self::TooManyAssignments(most) => say!(
                voice,
                "the columns can meet the states in more than {most} ways",
                "столбцы можно сопоставить переменным более чем {most} способами"
            ),
            Self::OutOfRange(column) => {
                let column = voice.quoted(column);
                say!(
                    voice,
                    "the numbers in {column} or its times are too large or small to square",
                    "числа в столбце {column} или их моменты слишком велики или малы для возведения в квадрат"
                )
            }
            Self::NotPositive { column, lines } => {
                let column = voice.quoted(column);
                let count = lines.len();
                let noun =
                    if count == 1 { voice.pick("line", "строка") } else { voice.pick("lines", "строки") };
                let lines = voice.abridged(lines.iter().map(u32::to_string), MOST_LISTED);
                say!(
                    voice,
                    "the log loss needs values above 0, but {column} has {count} at or below 0, on {noun} {lines}",
                    "для логарифмической невязки нужны значения больше нуля, а в столбце {column} есть иные ({noun} {lines})"
                )
            }
            Self::ZeroMean(column) => {
                let column = voice.quoted(column);
                say!(
                    voice,
                    "the relative loss divides by a series' mean, which is 0 for {column}",
                    "относительная невязка делится на среднее ряда, а у {column} оно равно нулю"
                )
            }
            Self::NotCounts { column, value, line } => {
                let column = voice.quoted(column);
                let value = voice.number(*value, 12);
                say!(
                    voice,
                    "counts are whole and not negative, but {column} has {value} on line {line}",
                    "отсчёты должны быть целыми и неотрицательными, а в столбце {column} в строке {line} стоит {value}"
                )
            }
            Self::WeightedCounts(column) => {
                let column = voice.quoted(column);
                say!(
                    voice,
                    "{column} has known errors, and a law of counts sets its own",
                    "для столбца {column} заданы ошибки, а распределение отсчётов определяет их само"
                )
            }
            Self::ProcessUnobserved(states) => {
                let states = voice.names(states);
                say!(
                    voice,
                    "process noise predicts each row from the one before, so every state needs a column, and there is none for {states}",
                    "при шуме процесса каждая строка предсказывается по предыдущей, поэтому нужны все переменные, а для {states} столбца нет"
                )
            }
            Self::ProcessReplicates { column, time } => {
                let column = voice.quoted(column);
                let time = moment(time);
                say!(
                    voice,
                    "process noise follows one population, but {column} has several values at {time}",
                    "шум процесса относится к одной популяции, а в столбце {column} при {time} несколько значений"
                )
            }
            Self::BadStart(text) => {
                let text = voice.quoted(text);
                say!(
                    voice,
                    "the start {text} is no time of this table",
                    "начало {text} не является моментом времени этой таблицы"
                )
            }
            Self::LateStart { start, first } => {
                let [start, first] = [start, first].map(moment);
                say!(
                    voice,
                    "the start, {start}, lies after the first row, {first}",
                    "начало ({start}) лежит позже первой строки данных ({first})"
                )
            }
            Self::LooksBeforeStart { column, reach, start } => {
                let column = voice.quoted(column);
                let [reach, start] = [reach, start].map(moment);
                say!(
                    voice,
                    "the first value of {column} looks back to {reach}, which is before the start, {start}",
                    "для первого значения {column} нужно решение при {reach}, то есть раньше начала ({start})"
                )
            }
            Self::EmptyBounds(name) => {
                let name = voice.quoted(name);
                say!(voice, "the bounds of {name} leave it no room", "между границами {name} нет ни одного значения")
            }
            Self::HeldAndBounded(name) => {
                let name = voice.quoted(name);
                say!(voice, "{name} is both held and bounded", "величина {name} и закреплена, и ограничена")
            }
            Self::HeldInput { name, column } => {
                let [name, column] = [name, column].map(|words| voice.quoted(words));
                say!(
                    voice,
                    "{name} is held, and also follows the column {column}",
                    "параметр {name} закреплён и в то же время следует столбцу {column}"
                )
            }
            Self::StuckAtZero(state) => {
                let state = voice.quoted(state);
                say!(
                    voice,
                    "{state} is held at 0, from where it can never grow to meet the data",
                    "переменная {state} закреплена на нуле, откуда она не может дорасти до данных"
                )
            }
            Self::EachWithoutExperiments => say!(
                voice,
                "a parameter is to have a value for each experiment, but the table is not split into any",
                "параметр должен иметь своё значение в каждом опыте, но таблица на опыты не разделена"
            ),
            Self::DerivedTwice(name) => {
                let name = voice.quoted(name);
                say!(voice, "{name} is derived twice", "величина {name} определена дважды")
            }
            Self::BadForecast => say!(
                voice,
                "the forecast's span must be finite, and not negative",
                "срок прогноза должен быть конечным и неотрицательным"
            ),
            Self::HoldOutTooLong { held, times } => say!(
                voice,
                "leaving out the last {held} of {times} times keeps too few to fit",
                "если отложить последние моменты ({held} из {times}), для подбора останется слишком мало"
            ),
            Self::NoPointwise(model) => {
                let model = voice.text(model);
                say!(voice, "{model} has no pointwise estimator", "у модели {model} нет поточечной оценки")
            }
            Self::PointwiseNotPlain => say!(
                voice,
                "the pointwise estimator takes only measured values of the states, in one experiment, with no inputs or law of noise",
                "поточечная оценка строится только по измеренным значениям переменных в одном опыте, без входов и закона шума"
            ),
            Self::PointwiseHeld(name) => {
                let name = voice.quoted(name);
                say!(
                    voice,
                    "the pointwise estimator gives {name} directly, so it can be neither held nor bounded",
                    "поточечная оценка даёт {name} по формуле, поэтому его нельзя ни закрепить, ни ограничить"
                )
            }
            Self::NoPointwiseRate { name, held } => {
                let name = voice.quoted(name);
                let held = given(held, voice);
                say!(
                    voice,
                    "no point has a pointwise {name}{held}",
                    "поточечная оценка {name}{held} не определена ни в одной точке"
                )
            }
            Self::Unsolvable(obstacle) => {
                let cause = obstacle.as_ref().map(|obstacle| match obstacle {
                    Obstacle::Solver(failure) => failure.words(voice),
                    Obstacle::InfiniteLoss => say!(voice, "the loss is not finite", "невязка не конечна"),
                });
                let cause = cause
                    .map(|cause| say!(voice, "; with its own values, {cause}", "; при заданных значениях {cause}"));
                let cause = cause.unwrap_or_default();
                say!(
                    voice,
                    "the model could not be solved over the data's span from any start{cause}",
                    "ни при одном начальном приближении систему не удалось решить на всём отрезке данных{cause}"
                )
            }
            Self::Cancelled => say!(
                voice,
                "the fit was stopped before it had solved the model once",
                "подбор прерван раньше, чем система была решена хотя бы раз"
            ),
            Self::InExperiment { name, error } => {
                let name = voice.text(name);
                let error = error.fault(voice);
                say!(voice, "in {name}: {error}", "в опыте {name}: {error}")
            }
        }
    }

    fn mend(&self, voice: Voice) -> Option<Mend> {
        let places = Places::of(voice);
        let mend = |english, russian, flag: &str, place| {
            Some(Mend { words: voice.pick(english, russian), flag: flag.into(), place })
        };
        match self {
            Self::TooFew { .. } => mend(
                "add data, or hold some of them",
                "добавьте данных или закрепите часть неизвестных",
                "--fix NAME=VALUE",
                places.hold,
            ),
            Self::TooManyUnknowns { .. } => {
                mend("hold those that are known", "закрепите известные", "--fix NAME=VALUE", places.hold)
            }
            Self::ForeignData => mend("open them again", "откройте их заново", "", ""),
            Self::TooManyAssignments(_) => mend(
                "say which column is which state",
                "укажите, какой столбец какой переменной отвечает",
                "--map STATE=COLUMN",
                places.columns,
            ),
            Self::OutOfRange(_) => mend("rescale them to within 1e±50", "приведите их к пределам 1e±50", "", ""),
            Self::NotPositive { .. } => mend(
                "leave those rows out, or use the relative loss",
                "исключите эти строки или возьмите относительную невязку",
                "--from, --to, --loss relative",
                places.loss,
            ),
            Self::ZeroMean(_) => mend("use plain squares", "возьмите обычные квадраты", "--loss squares", places.loss),
            Self::NotCounts { .. } => mend(
                "for densities or means, use squares or logarithms",
                "для плотностей и средних возьмите квадраты или логарифмы",
                "--loss squares, --loss log",
                places.loss,
            ),
            Self::WeightedCounts(_) | Self::HeldAndBounded(_) | Self::HeldInput { .. } => {
                let flags = match self {
                    Self::WeightedCounts(_) => "--sd, --loss",
                    Self::HeldAndBounded(_) => "--fix, --bound",
                    _ => "--fix, --ignore COLUMN",
                };
                mend("keep one of the two", "оставьте что-то одно", flags, "")
            }
            Self::ProcessUnobserved(_) => mend(
                "take the noise as the observations'",
                "считайте шум ошибкой наблюдения",
                "--errors observation",
                places.errors,
            ),
            Self::ProcessReplicates { .. } => {
                mend("split the table into experiments", "разделите таблицу на опыты", "--by COLUMN", places.columns)
            }
            Self::BadStart(_) => mend(
                "give a number or, where the times are dates, a date such as 2024-03-31",
                "задайте число, а если время дано датами — дату вида 2024-03-31",
                "--start TIME",
                places.start,
            ),
            Self::LateStart { start, .. } => mend(
                "start earlier, or leave out the rows before it",
                "перенесите начало или исключите более ранние строки",
                &format!("--from {}", exact(*start)),
                places.start,
            ),
            Self::LooksBeforeStart { reach, .. } => mend(
                "start earlier, or leave out the first rows",
                "перенесите начало или исключите первые строки",
                &format!("--start {}, --from TIME", exact(*reach)),
                places.start,
            ),
            Self::EmptyBounds(_) => mend(
                "give a low end below the high end, or hold it",
                "задайте нижнюю границу меньше верхней или закрепите величину",
                "--bound NAME=LOW:HIGH",
                places.bounds,
            ),
            Self::StuckAtZero(_) => mend(
                "let its start be estimated",
                "разрешите оценивать её начальное значение",
                "--initial fit, or a later --from",
                places.initial,
            ),
            Self::EachWithoutExperiments => mend(
                "name the column that tells them apart",
                "укажите столбец, который их различает",
                "--by COLUMN, --by columns",
                places.columns,
            ),
            Self::DerivedTwice(_) => mend("give each quantity its own name", "дайте каждой величине своё имя", "", ""),
            Self::HoldOutTooLong { .. } => mend("leave out fewer", "отложите меньше", "--hold-out N", ""),
            Self::NoPointwise(_) => mend(
                "use least squares, or add a [pointwise] table to its file",
                "возьмите метод наименьших квадратов или добавьте в её файл таблицу [pointwise]",
                "--estimator least-squares",
                places.estimator,
            ),
            Self::PointwiseNotPlain => mend(
                "use least squares",
                "возьмите метод наименьших квадратов",
                "--estimator least-squares",
                places.estimator,
            ),
            Self::PointwiseHeld(_) => mend("set it free", "освободите его", "--fix, --bound", places.hold),
            Self::NoPointwiseRate { .. } => mend(
                "change what is held, or use least squares",
                "измените закреплённые значения или возьмите метод наименьших квадратов",
                "--fix NAME=VALUE",
                places.estimator,
            ),
            Self::InExperiment { error, .. } => error.mend(voice),
            Self::Model(_)
            | Self::OneTime(_)
            | Self::NoValues
            | Self::BadForecast
            | Self::Unsolvable(_)
            | Self::Cancelled => None,
        }
    }
}
