//! Notes on rows, groups, series and their cells.

use crate::data::{Few, LeftOut, Note, Reason};
use crate::present::data::words::{MOST_NAMES, Setting, advise, lines, listed, mend, pair, quoted, typed};
use crate::present::{Voice, Worded, say};
use crate::text::exact;

pub fn of_groups(note: &Note, voice: Voice) -> Option<String> {
    Some(match note {
        Note::Kept { column, values } => {
            let column = quoted(voice, column);
            let values = listed(voice, values, Few::<String>::MOST);
            say!(
                voice,
                "kept the rows with {values} in column {column}",
                "оставлены строки, где в столбце {column} стоит {values}"
            )
        }
        Note::Unlabelled { column, line } => {
            let column = quoted(voice, column);
            say!(
                voice,
                "column {column} is empty on line {line}, which is left out; a label counts for its own row only",
                "в строке {line} столбец {column} пуст, и она исключена: метка действует только в своей строке"
            )
        }
        Note::Replicates => {
            say!(voice, "rows with the same time are replicates", "строки с одним временем — повторности")
        }
        Note::SideBySide { columns, is_guessed } => {
            let columns = listed(voice, columns, MOST_NAMES);
            let fault = say!(voice, "{columns} are taken as replicates", "{columns} приняты за повторности");
            let flags = say!(
                voice,
                "--map chooses one, and --by columns fits each as an experiment",
                "один столбец выбирает --map, а --by columns делает каждый отдельным опытом"
            );
            if *is_guessed { mend(voice, fault, flags, Setting::By) } else { fault }
        }
        Note::PooledGroups { column, labels } => {
            let name = typed(voice, column);
            let column = quoted(voice, column);
            let labels = listed(voice, labels, MOST_NAMES);
            let fault = say!(
                voice,
                "rows with {labels} in column {column} are used together",
                "строки, где в столбце {column} стоит {labels}, объединены"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "--where chooses among them, and --by {name} fits each as an experiment",
                    "выбрать из них можно флагом --where, а --by {name} делает их отдельными опытами"
                ),
                Setting::By,
            )
        }
        Note::Experiments { column, labels } => {
            let count = voice.counted(labels.count, ["experiment", "experiments"], ["опыт", "опыта", "опытов"]);
            let labels = listed(voice, labels, MOST_NAMES);
            match column.as_deref().map(|column| quoted(voice, column)) {
                Some(column) => {
                    say!(voice, "{count} by column {column}: {labels}", "{count} по столбцу {column}: {labels}")
                }
                None => say!(voice, "{count}, one for each series: {labels}", "{count}, по одному на ряд: {labels}"),
            }
        }
        Note::UnlabelledExperiment { column, label } => {
            let column = quoted(voice, column);
            let label = quoted(voice, label);
            say!(
                voice,
                "the rows with nothing in column {column} are the experiment {label}",
                "строки с пустым столбцом {column} составляют опыт {label}"
            )
        }
        Note::Unobserved { column, experiments } => {
            let column = quoted(voice, column);
            let experiments = listed(voice, experiments, MOST_NAMES);
            say!(
                voice,
                "{column} is empty in {experiments}, and so is unobserved there",
                "{column} не наблюдается там, где столбец пуст: {experiments}"
            )
        }
        _ => return None,
    })
}

pub fn of_series(note: &Note, voice: Voice) -> Option<String> {
    let by_map = |fault, flag: String| mend(voice, fault, flag, Setting::Columns);
    Some(match note {
        Note::Series { column, stands_for, values, gaps, censored, unit } => {
            let mut words = quoted(voice, column);
            words.extend(
                stands_for
                    .as_deref()
                    .map(|name| voice.name(name))
                    .map(|name| say!(voice, " is {name}", " — это {name}")),
            );
            words +=
                &format!(": {}", voice.counted(*values, ["value", "values"], ["значение", "значения", "значений"]));
            words.extend(
                unit.as_deref().map(|unit| quoted(voice, unit)).map(|unit| say!(voice, " in {unit}", " в {unit}")),
            );
            words.extend((*censored > 0).then(|| {
                say!(
                    voice,
                    ", {censored} of them only as a limit (censored)",
                    ", из них {censored} — только границы (цензурированы)"
                )
            }));
            words.extend(
                (*gaps > 0).then(|| {
                    format!(", {}", voice.counted(*gaps, ["gap", "gaps"], ["пропуск", "пропуска", "пропусков"]))
                }),
            );
            words
        }
        Note::Long { labels, values } => {
            let labels = quoted(voice, labels);
            let values = listed(voice, values, MOST_NAMES);
            say!(
                voice,
                "column {labels} names the series, and their values are in {values}",
                "ряды названы в столбце {labels}, а их значения взяты из {values}"
            )
        }
        Note::GuessedValues(column) => {
            let column = quoted(voice, column);
            by_map(
                say!(voice, "the values are taken from column {column}", "значения взяты из столбца {column}"),
                say!(voice, "--map sets another", "другой задаёт --map"),
            )
        }
        Note::Untied(columns) => {
            let columns = listed(voice, columns, MOST_NAMES);
            let fault = say!(
                voice,
                "no state is named like {columns}, which the remaining states get",
                "имена {columns} не похожи на имена переменных, и эти ряды отданы оставшимся"
            );
            by_map(
                fault,
                say!(
                    voice,
                    "--map sets this, and --ignore leaves a column out",
                    "соответствие задаёт --map, а столбец исключает --ignore"
                ),
            )
        }
        Note::CouldBe { column, taken, other } => {
            let flag = pair(voice, other, column);
            let column = quoted(voice, column);
            let other = voice.name(other);
            let taken = taken
                .as_deref()
                .map_or_else(|| say!(voice, "a state", "одну из переменных"), |taken| voice.name(taken));
            by_map(
                say!(
                    voice,
                    "{column} is taken for {taken}, but could be {other}",
                    "{column} принято за {taken}, но это может быть и {other}"
                ),
                say!(voice, "for that, add --map {flag}", "тогда добавьте --map {flag}"),
            )
        }
        Note::StrayLabels { labels, series } => {
            let labels = listed(voice, labels, 4);
            let series = quoted(voice, series);
            say!(
                voice,
                "rows labelled {labels} are not counted as {series}",
                "строки с метками {labels} не отнесены к {series}"
            )
        }
        Note::NoValues(names) => {
            let names = listed(voice, names, MOST_NAMES);
            say!(
                voice,
                "there are no values for {names} in the rows used",
                "в учтённых строках нет значений для {names}"
            )
        }
        Note::Input { parameter, column, is_by_name } => {
            let flag = typed(voice, column);
            let column = quoted(voice, column);
            let parameter = voice.name(parameter);
            let fault = say!(
                voice,
                "{column} is an input: the parameter {parameter} follows it and is not fitted",
                "{column} — вход модели: параметр {parameter} следует за ним и не оценивается"
            );
            if *is_by_name {
                by_map(fault, say!(voice, "--ignore {flag} leaves it out", "его исключает --ignore {flag}"))
            } else {
                fault
            }
        }
        Note::ConstantParameter { column, parameter } => {
            let flag = pair(voice, parameter, column);
            let column = quoted(voice, column);
            by_map(
                say!(
                    voice,
                    "{column} has a parameter's name but never changes, and is no input",
                    "{column} носит имя параметра, но не меняется и входом не считается"
                ),
                say!(voice, "--input {flag} makes it one", "входом его делает --input {flag}"),
            )
        }
        Note::Weights { column, sd } => {
            let column = quoted(voice, column);
            let sd = quoted(voice, sd);
            say!(
                voice,
                "the residuals of {column} are divided by the errors in {sd}",
                "остатки {column} делятся на ошибки из {sd}"
            )
        }
        Note::LeftOut(columns) => left_out(voice, columns),
        _ => return None,
    })
}

/// By reason, in the order in which each first comes.
fn left_out(voice: Voice, columns: &Few<LeftOut>) -> String {
    let mut by_reason: indexmap::IndexMap<Reason, Few<String>> = indexmap::IndexMap::new();
    columns.first.iter().for_each(|left| by_reason.entry(left.reason).or_default().push(left.column.clone()));
    let mut parts: Vec<String> = by_reason
        .iter()
        .map(|(reason, names)| format!("{} ({})", listed(voice, names, MOST_NAMES), reason.words(voice)))
        .collect();
    let count = columns.count;
    parts.extend(
        (count > columns.first.len()).then(|| say!(voice, "and others, {count} in all", "и другие, всего {count}")),
    );
    let parts = parts.join("; ");
    say!(voice, "left out {parts}", "не учтены: {parts}")
}

pub fn of_cells(note: &Note, voice: Voice) -> Option<String> {
    Some(match note {
        Note::Decimal { column, cell, read, otherwise, other } => {
            let column = quoted(voice, column);
            let cell = quoted(voice, cell);
            let read = exact(*read);
            let otherwise = exact(*otherwise);
            let fault = say!(
                voice,
                "in column {column}, {cell} is read as {read} and not as {otherwise}",
                "в столбце {column} {cell} прочитано как {read}, а не как {otherwise}"
            );
            mend(
                voice,
                fault,
                say!(voice, "for that, add --decimal {other}", "иначе добавьте --decimal {other}"),
                Setting::Decimal,
            )
        }
        Note::UnusedErrors { column } => {
            let flag = pair(voice, column, column);
            let column = quoted(voice, column);
            let fault =
                say!(voice, "the errors after ± in {column} are not used", "ошибки после ± в {column} не учтены");
            mend(
                voice,
                fault,
                say!(voice, "--sd {flag} makes them weights", "весами их делает --sd {flag}"),
                Setting::Columns,
            )
        }
        Note::Multiplied { cell, value } => {
            let cell = quoted(voice, cell);
            let value = exact(*value);
            say!(
                voice,
                "suffixes multiply, so {cell} is {value}",
                "сокращения — множители, так что {cell} — это {value}"
            )
        }
        Note::FailedReadings { column, lines: rows } => {
            let column = quoted(voice, column);
            let rows = lines(voice, rows);
            let fault = say!(
                voice,
                "readings of {column} that were out of range or masked count as gaps ({rows})",
                "зашкалившие и отбракованные отсчёты {column} приняты за пропуски ({rows})"
            );
            advise(fault, say!(voice, "write a known limit as >4", "известную границу запишите как >4"))
        }
        Note::GapMark { column, value, lines: rows } => {
            let column = quoted(voice, column);
            let rows = lines(voice, rows);
            say!(
                voice,
                "{column} is {value} on {rows}; if that marks a gap, empty the cell",
                "в {column} стоит {value} ({rows}); если это знак пропуска, очистите ячейку"
            )
        }
        _ => return None,
    })
}
