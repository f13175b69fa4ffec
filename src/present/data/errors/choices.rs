//! Faults in the choice of a time, a column or a name.

use crate::data::{Flag, Problem};
use crate::present::data::words::{MOST_CHOICES, Setting, advise, listed, mend, quoted, typed};
use crate::present::{Voice, Worded, say};

pub fn of_time(problem: &Problem, voice: Voice) -> Option<String> {
    Some(match problem {
        Problem::NoTime(columns) => {
            let columns = listed(voice, columns, MOST_CHOICES);
            let fault =
                say!(voice, "none of {columns} is clearly the time", "неясно, где время среди столбцов {columns}");
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "name it with --time COLUMN, or count the rows with --time row",
                    "укажите его: --time СТОЛБЕЦ, или нумеруйте строки: --time row"
                ),
                Setting::Time,
            )
        }
        Problem::IsTime { flag, column } => {
            let flag = flag.words(voice);
            let column = quoted(voice, column);
            let fault = say!(
                voice,
                "{flag} names {column}, which is the time column",
                "в {flag} указан {column}, а это столбец времени"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "name another, or set the time with --time COLUMN",
                    "укажите другой или задайте время: --time СТОЛБЕЦ"
                ),
                Setting::Time,
            )
        }
        Problem::AmbiguousDate { line, column, cell } => {
            let column = quoted(voice, column);
            let cell = quoted(voice, cell);
            let fault = say!(
                voice,
                "line {line}, column {column}: day and month could swap in {cell}",
                "строка {line}, столбец {column}: в {cell} неясно, где день, а где месяц"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "add --date-order day-first or --date-order month-first",
                    "добавьте --date-order day-first или --date-order month-first"
                ),
                Setting::DateOrder,
            )
        }
        Problem::BadBound { flag, value, wants_date, column } => {
            let flag = flag.words(voice);
            let value = quoted(voice, value);
            let column = quoted(voice, column);
            let expected = if *wants_date {
                voice.pick("a date such as 2024-03-31", "дату вида 2024-03-31")
            } else {
                voice.pick("a number", "число")
            };
            say!(
                voice,
                "{flag} {value} does not suit the times in column {column}; give {expected}",
                "{flag} {value} не подходит ко времени в столбце {column}; укажите {expected}"
            )
        }
        Problem::EmptySpan { first, last } => {
            let from = Flag::From.words(voice);
            let to = Flag::To.words(voice);
            say!(
                voice,
                "no rows lie within {from} and {to}; the times run from {first} to {last}",
                "между {from} и {to} нет строк; время идёт от {first} до {last}"
            )
        }
        _ => return None,
    })
}

pub fn of_names(problem: &Problem, voice: Voice) -> Option<String> {
    Some(match problem {
        Problem::UnknownColumn { flag, name, choices } => {
            let flag = flag.words(voice);
            let name = quoted(voice, name);
            advise(
                say!(voice, "there is no column {name} for {flag}", "для {flag} нет столбца {name}"),
                choices.words(voice),
            )
        }
        Problem::UnknownName { flag, name, choices } => {
            let kind = match flag {
                Flag::Input => voice.pick("a parameter", "параметр"),
                _ => voice.pick("a state or a named expression", "переменная и не именованное выражение"),
            };
            let flag = flag.words(voice);
            let name = quoted(voice, name);
            advise(
                say!(
                    voice,
                    "{flag} names {name}, which is not {kind} of the model",
                    "в {flag} указано {name}, а это не {kind} модели"
                ),
                choices.words(voice),
            )
        }
        Problem::NoSuchValue { column, value, meant, known } => {
            let flag = Flag::Where.words(voice);
            let column = quoted(voice, column);
            let value = quoted(voice, value);
            let listed = listed(voice, known, MOST_CHOICES);
            let choices = match meant.as_deref().map(|meant| quoted(voice, meant)) {
                _ if known.count == 0 => say!(voice, "the column is empty", "столбец пуст"),
                Some(meant) => say!(
                    voice,
                    "did you mean {meant}? The choices are {listed}",
                    "может быть, {meant}? Варианты: {listed}"
                ),
                None => say!(voice, "the choices are {listed}", "варианты: {listed}"),
            };
            advise(
                say!(
                    voice,
                    "no row has {value} in column {column} for {flag}",
                    "для {flag} нет строк со значением {value} в столбце {column}"
                ),
                choices,
            )
        }
        Problem::MappedTwice(column) => {
            let flag = Flag::Map.words(voice);
            let column = quoted(voice, column);
            say!(
                voice,
                "{flag} gives {column} twice; a column stands for one quantity",
                "в {flag} столбец {column} указан дважды, а он может отвечать только одной величине"
            )
        }
        Problem::ErrorsWithoutSeries(name) => {
            let flag = typed(voice, name);
            let name = quoted(voice, name);
            let fault = say!(
                voice,
                "errors are given for {name}, which has no column of values",
                "для {name} заданы ошибки, но нет столбца значений"
            );
            mend(
                voice,
                fault,
                say!(voice, "add --map {flag}=COLUMN", "добавьте --map {flag}=СТОЛБЕЦ"),
                Setting::Columns,
            )
        }
        Problem::NoInput { column, experiment } => {
            let column = quoted(voice, column);
            match experiment.as_deref().map(|experiment| quoted(voice, experiment)) {
                Some(experiment) => say!(
                    voice,
                    "the input {column} has no value in the experiment {experiment}; fill in at least one",
                    "у входа {column} нет значений в опыте {experiment}; заполните хотя бы одно"
                ),
                None => say!(
                    voice,
                    "the input {column} has no value in the rows used",
                    "у входа {column} нет значений в учтённых строках"
                ),
            }
        }
        Problem::InputLevels { column, parameter } => {
            let flag = typed(voice, column);
            let column = quoted(voice, column);
            let parameter = voice.name(parameter);
            let fault = say!(
                voice,
                "the parameter {parameter} follows {column}, which has several values at each time",
                "параметр {parameter} следует за столбцом {column}, а в нём несколько значений на каждый момент"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "fit each as an experiment with --by {flag}",
                    "сделайте их отдельными опытами: --by {flag}"
                ),
                Setting::By,
            )
        }
        _ => return None,
    })
}
