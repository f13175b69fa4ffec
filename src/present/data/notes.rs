//! The words for what the reader did and guessed. A guess names the other reading, and the way to get it.

use super::{Setting, advise, in_unit, lines, listed, mend, pair, quoted, some, typed};
use crate::data::{DateOrder, Encoded, Few, LeftOut, Note, Reason, TimeUnit};
use crate::present::{Voice, Worded, say};
use crate::text::exact;

/// How many names a note lists.
const MOST: usize = 6;
const ROWS: ([&str; 2], [&str; 3]) = (["row", "rows"], ["строка", "строки", "строк"]);

impl Worded for Note {
    fn words(&self, voice: Voice) -> String {
        let subjects = [of_file, of_blocks, of_time, of_groups, of_series, of_cells];
        subjects.iter().find_map(|words| words(self, voice)).unwrap_or_default()
    }
}

impl std::fmt::Display for Note {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&Voice::ENGLISH.sentence(&self.words(Voice::ENGLISH)))
    }
}

fn of_file(note: &Note, voice: Voice) -> Option<String> {
    let other_encoding = |fault| {
        mend(voice, fault, say!(voice, "--encoding sets another", "другую задаёт --encoding"), Setting::Encoding)
    };
    Some(match note {
        Note::Sentence(sentence) => voice.text(sentence),
        Note::Encoding(name) => other_encoding(say!(voice, "read as {name}", "кодировка — {name}")),
        Note::MostlyUtf8 => other_encoding(say!(
            voice,
            "read as UTF-8, though some bytes are not",
            "кодировка — UTF-8, хотя часть байтов ей не отвечает"
        )),
        Note::Sheet(name) => {
            let name = quoted(voice, name);
            say!(voice, "read sheet {name}", "прочитан лист {name}")
        }
        Note::OtherSheets { read, others } => {
            let read = quoted(voice, read);
            let others = listed(voice, others, 8);
            let fault = say!(
                voice,
                "only sheet {read} is read, and not {others}",
                "прочитан только лист {read}, а есть ещё {others}"
            );
            mend(voice, fault, say!(voice, "--sheet chooses among them", "лист выбирает --sheet"), Setting::Sheet)
        }
        Note::Cells(cells) => {
            let cells = voice.text(cells);
            say!(voice, "read only the cells {cells}", "прочитаны только ячейки {cells}")
        }
        Note::Comments(count) => {
            let lines = voice.counted(*count, ["comment line", "comment lines"], ["строка", "строки", "строк"]);
            say!(voice, "skipped {lines}", "пропущены комментарии: {lines}")
        }
        Note::CommentedRows(rows) => {
            let rows = lines(voice, rows);
            say!(
                voice,
                "skipped {rows} as commented out; take the mark away to use the numbers there",
                "числа в комментариях пропущены ({rows}); чтобы учесть их, уберите знак комментария"
            )
        }
        Note::ShortRows(rows) => {
            let rows = lines(voice, rows);
            say!(
                voice,
                "cells are missing on {rows}; the rest went to the columns they stand under",
                "не хватает ячеек ({rows}); остальные отнесены к столбцам, под которыми стоят"
            )
        }
        Note::HiddenRows(rows) => {
            let rows = lines(voice, rows);
            let fault = say!(
                voice,
                "values that are hidden in the sheet are used ({rows})",
                "учтены значения, скрытые на листе ({rows})"
            );
            mend(
                voice,
                fault,
                say!(voice, "--where hidden=no leaves them out", "их исключает --where hidden=no"),
                Setting::Where,
            )
        }
        Note::HiddenColumns(columns) => {
            let columns = listed(voice, columns, MOST);
            let fault = say!(
                voice,
                "used {columns}, though hidden in the sheet",
                "учтены столбцы, скрытые на листе: {columns}"
            );
            mend(
                voice,
                fault,
                say!(voice, "--ignore leaves a column out", "столбец исключает --ignore"),
                Setting::Columns,
            )
        }
        _ => return None,
    })
}

fn of_blocks(note: &Note, voice: Voice) -> Option<String> {
    Some(match note {
        Note::Block { read, count } => {
            let read = read.words(voice);
            say!(voice, "read table {read} of {count}", "прочитана таблица {read} из {count}")
        }
        Note::OtherBlocks { read, others } | Note::OtherReads { read, others, .. } => {
            let read = read.words(voice);
            let next = others.first.first().map_or(2, |other| other.number);
            let others = some(voice, others, 4, |other| other.words(voice));
            let fault =
                say!(voice, "table {read} is used, and not {others}", "взята таблица {read}, а есть ещё {others}");
            let mut flags = say!(voice, "--block {next} reads another", "другую читает --block {next}");
            if let Note::OtherReads { column, .. } = note {
                let column = typed(voice, column);
                flags += &say!(
                    voice,
                    ", and --by {column} fits each as an experiment",
                    ", а --by {column} делает каждую отдельным опытом"
                );
            }
            mend(voice, fault, flags, Setting::Block)
        }
        Note::PooledBlocks { block, column } => {
            let block = block.words(voice);
            let column = typed(voice, column);
            let fault = say!(
                voice,
                "table {block} starts the same times again, and is taken as replicates",
                "таблица {block} повторяет те же моменты времени и принята за повторности"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "--block N reads one, and --by {column} fits each as an experiment",
                    "одну читает --block N, а --by {column} делает каждую отдельным опытом"
                ),
                Setting::Block,
            )
        }
        Note::Skipped { lines: skipped, numbers } => {
            let skipped = lines(voice, skipped);
            let count = voice.counted(*numbers, ["number", "numbers"], ["число", "числа", "чисел"]);
            let numbers = if *numbers > 0 {
                say!(voice, ", with {count}", "; в пропущенном {count}")
            } else {
                String::new()
            };
            say!(voice, "skipped {skipped} around the data{numbers}", "пропущено всё вне таблицы: {skipped}{numbers}")
        }
        Note::NumbersAsNotes(rows) => {
            let rows = lines(voice, rows);
            let fault = say!(
                voice,
                "the numbers on {rows} are taken as notes, not as data",
                "числа рядом с таблицей ({rows}) приняты за примечания, а не за данные"
            );
            mend(voice, fault, say!(voice, "--cells sets what to read", "что читать, задаёт --cells"), Setting::Cells)
        }
        Note::NoHeader => say!(
            voice,
            "there is no header, so the columns are named by number",
            "заголовка нет, поэтому столбцы названы по номерам"
        ),
        Note::UnevenHeader { line } => say!(
            voice,
            "line {line} does not have one name a column, so the columns are named by number",
            "в строке {line} имён не столько, сколько столбцов, поэтому столбцы названы по номерам"
        ),
        Note::TimesAcross { line } => say!(voice, "the times run across line {line}", "время идёт по строке {line}"),
        Note::GuessedTimesAcross { line } => {
            let fault = say!(
                voice,
                "line {line} is taken as the times, though nothing names it so",
                "строка {line} принята за время, хотя это нигде не сказано"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "--time names another row, and --cells leaves this one out",
                    "другую строку задаёт --time, а эту исключает --cells"
                ),
                Setting::Time,
            )
        }
        Note::PlatePerTime => say!(
            voice,
            "each plate is one time, which its caption gives",
            "каждый планшет — один момент времени, указанный над ним"
        ),
        Note::Carried { column, lines: rows } => {
            let column = quoted(voice, column);
            let rows = lines(voice, rows);
            say!(
                voice,
                "in column {column}, blanks and ditto marks repeat the cell before ({rows})",
                "в столбце {column} пустые ячейки и знаки повтора означают «то же» ({rows})"
            )
        }
        Note::Totals(rows) => {
            let rows = lines(voice, rows);
            say!(voice, "skipped the totals on {rows}", "пропущены итоги ({rows})")
        }
        _ => return None,
    })
}

fn of_time(note: &Note, voice: Voice) -> Option<String> {
    let other_time =
        |fault| mend(voice, fault, say!(voice, "--time sets another", "другой задаёт --time"), Setting::Time);
    Some(match note {
        Note::Used { count, are_cells, time, first, last, unit, are_dates } => {
            let (english, russian) =
                if *are_cells { (["cell", "cells"], ["ячейка", "ячейки", "ячеек"]) } else { ROWS };
            let count = voice.counted(*count, english, russian);
            let time = if time.count == 0 {
                say!(voice, "the row's number", "номер строки")
            } else {
                listed(voice, time, MOST)
            };
            let unit = match unit.map(|unit| in_unit(voice, unit)) {
                Some(unit) if *are_dates => {
                    say!(voice, ", counted {unit} from the first", ", отсчёт {unit} от первой даты")
                }
                Some(unit) => format!(", {unit}"),
                None => String::new(),
            };
            say!(
                voice,
                "used {count}; time is {time}, from {first} to {last}{unit}",
                "учтено: {count}; время — {time}, от {first} до {last}{unit}"
            )
        }
        Note::GuessedTime(column) => {
            let column = quoted(voice, column);
            other_time(say!(voice, "column {column} is taken as the time", "за время принят столбец {column}"))
        }
        Note::TimeAmong { column, others } => {
            let column = quoted(voice, column);
            let others = listed(voice, others, 5);
            other_time(say!(
                voice,
                "column {column} is taken as the time rather than {others}",
                "за время принят столбец {column}, а не {others}"
            ))
        }
        Note::RowsAsTimes => {
            let fault = say!(
                voice,
                "there is no column of times, so the rows are taken as times 0, 1, 2…",
                "столбца времени нет, поэтому строки приняты за моменты 0, 1, 2…"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "confirm it with --time row, or add a column",
                    "подтвердите это флагом --time row или добавьте столбец"
                ),
                Setting::Time,
            )
        }
        Note::Seasons => say!(voice, "a season counts as the year it starts in", "сезон отнесён к году своего начала"),
        Note::ShortClock { column, unit } => {
            let column = quoted(voice, column);
            let forms = [voice.pick("hours:minutes", "часы:минуты"), voice.pick("minutes:seconds", "минуты:секунды")];
            let (read, other, flag) =
                if *unit == TimeUnit::Hours { (forms[0], forms[1], "mm:ss") } else { (forms[1], forms[0], "h:mm") };
            let fault = say!(
                voice,
                "the times in column {column} are read as {read}",
                "время в столбце {column} прочитано как {read}"
            );
            mend(
                voice,
                fault,
                say!(voice, "--clock {flag} reads {other}", "--clock {flag} читает {other}"),
                Setting::Clock,
            )
        }
        Note::EncodedDates { column, form } => {
            let column = quoted(voice, column);
            let form = match form {
                Encoded::SpreadsheetDays => {
                    voice.pick("a spreadsheet's day numbers", "номера дней электронной таблицы")
                }
                Encoded::UnixSeconds => voice.pick("Unix time in seconds", "время Unix в секундах"),
                Encoded::UnixMilliseconds => voice.pick("Unix time in milliseconds", "время Unix в миллисекундах"),
                Encoded::YearAndWeek => voice.pick("a year and its week", "год и неделя"),
                Encoded::YearAndMonth => voice.pick("a year and its month", "год и месяц"),
            };
            say!(
                voice,
                "the dates in column {column} are read as {form}",
                "даты в столбце {column} прочитаны как {form}"
            )
        }
        Note::DateOrder(DateOrder::DayFirst) => say!(voice, "dates are read day-first", "в датах первым стоит день"),
        Note::DateOrder(DateOrder::MonthFirst) => {
            say!(voice, "dates are read month-first", "в датах первым стоит месяц")
        }
        Note::ShortYears { cell, read } => {
            let cell = quoted(voice, cell);
            say!(
                voice,
                "years of two digits are taken as 1969 to 2068, so {cell} is {read}",
                "двузначные годы отнесены к 1969–2068, так что {cell} — это {read}"
            )
        }
        Note::NoYear(column) => {
            let column = quoted(voice, column);
            say!(
                voice,
                "the dates in column {column} have no year, so February has 28 days unless the 29th is there",
                "у дат в столбце {column} нет года, поэтому в феврале 28 дней, если среди них нет 29-го"
            )
        }
        Note::WeeksFromSunday => say!(
            voice,
            "weeks are counted from Sunday, since the ISO calendar lacks one of them",
            "недели отсчитаны с воскресенья, так как в календаре ISO одной из них нет"
        ),
        Note::TimeGoesOn { column, line } => {
            let column = quoted(voice, column);
            let fault = say!(
                voice,
                "the time in {column} starts again on line {line}, which is taken as going on, past a new year, month or day",
                "время в {column} начинается заново в строке {line}; это принято за переход через новый год, месяц или день"
            );
            mend(
                voice,
                fault,
                say!(voice, "--restart repeats takes it as written", "--restart repeats читает его как написано"),
                Setting::Restart,
            )
        }
        Note::TimeGoesBack { column, line, has_cycle } => {
            let column = quoted(voice, column);
            let fault = say!(
                voice,
                "the time in {column} goes back on line {line}, and the rows are sorted by it",
                "время в {column} идёт вспять в строке {line}, и строки отсортированы по нему"
            );
            match has_cycle {
                true => mend(
                    voice,
                    fault,
                    say!(
                        voice,
                        "--restart continues takes it as a new year, month or day",
                        "--restart continues считает это новым годом, месяцем или днём"
                    ),
                    Setting::Restart,
                ),
                false => mend(
                    voice,
                    fault,
                    say!(voice, "--time row keeps the file's order", "порядок файла сохраняет --time row"),
                    Setting::Time,
                ),
            }
        }
        Note::Timeless { column, lines: rows } => {
            let column = quoted(voice, column);
            let rows = lines(voice, rows);
            say!(
                voice,
                "skipped {rows} of {column}, with no time",
                "в {column} пропущены значения без времени ({rows})"
            )
        }
        Note::BeyondSpan(count) => {
            let rows = voice.counted(*count, ROWS.0, ROWS.1);
            say!(
                voice,
                "left out {rows} beyond the first and last time asked for",
                "вне заданного промежутка времени: {rows}"
            )
        }
        _ => return None,
    })
}

fn of_groups(note: &Note, voice: Voice) -> Option<String> {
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
            let columns = listed(voice, columns, MOST);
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
            let labels = listed(voice, labels, MOST);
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
            let labels = listed(voice, labels, MOST);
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
            let experiments = listed(voice, experiments, MOST);
            say!(
                voice,
                "{column} is empty in {experiments}, and so is unobserved there",
                "{column} не наблюдается там, где столбец пуст: {experiments}"
            )
        }
        _ => return None,
    })
}

fn of_series(note: &Note, voice: Voice) -> Option<String> {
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
            let values = listed(voice, values, MOST);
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
            let columns = listed(voice, columns, MOST);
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
            let names = listed(voice, names, MOST);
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
        .map(|(reason, names)| format!("{} ({})", listed(voice, names, MOST), reason.words(voice)))
        .collect();
    let count = columns.count;
    parts.extend(
        (count > columns.first.len()).then(|| say!(voice, "and others, {count} in all", "и другие, всего {count}")),
    );
    let parts = parts.join("; ");
    say!(voice, "left out {parts}", "не учтены: {parts}")
}

fn of_cells(note: &Note, voice: Voice) -> Option<String> {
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
