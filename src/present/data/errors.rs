//! The words for why a table could not be used: the place, the fault and the mend.

use super::{Setting, advise, listed, mend, pair, quoted, some, typed};
use crate::data::{CELL_LIMIT, CellFault, DataError, DateOrder, Decimal, Few, Flag, Problem, Quantity, SIZE_LIMIT};
use crate::present::{Voice, Worded, say, standard_error};

const MOST: usize = Few::<String>::MOST;

standard_error!(DataError);

impl Worded for DataError {
    fn words(&self, voice: Voice) -> String {
        let subjects = [of_file, of_blocks, of_time, of_names, of_series];
        let problem = subjects.iter().find_map(|words| words(&self.problem, voice)).unwrap_or_default();
        format!("{}: {problem}", voice.text(&self.file))
    }
}

fn of_file(problem: &Problem, voice: Voice) -> Option<String> {
    let megabytes = SIZE_LIMIT >> 20;
    let millions = CELL_LIMIT / 1_000_000;
    let trim = |fault| {
        advise(fault, say!(voice, "keep only the rows and columns you need", "оставьте только нужные строки и столбцы"))
    };
    Some(match problem {
        Problem::Unreadable(cause) => {
            let cause = voice.text(cause);
            say!(voice, "the file cannot be read: {cause}", "файл не читается: {cause}")
        }
        Problem::TooLarge => trim(say!(
            voice,
            "the file is larger than the limit of {megabytes} MB",
            "файл больше предела в {megabytes} МБ"
        )),
        Problem::TooManyCells => trim(say!(
            voice,
            "the table has more than the limit of {millions} million cells",
            "в таблице больше ячеек, чем предел в {millions} миллионов"
        )),
        Problem::UnpacksTooLarge => say!(
            voice,
            "the file unpacks to more than the limit of {megabytes} MB; save the part you need as CSV",
            "в распакованном виде файл больше предела в {megabytes} МБ; сохраните нужную часть как CSV"
        ),
        Problem::Scattered => say!(
            voice,
            "the cells are too scattered to be a table; save the part you need in a file of its own",
            "ячейки слишком разбросаны для таблицы; сохраните нужную часть в отдельном файле"
        ),
        Problem::Empty => say!(voice, "the file is empty: it has no data", "файл пуст: в нём нет данных"),
        Problem::Binary => {
            let fault = say!(
                voice,
                "the file is neither text nor a workbook; save the table as CSV, .xlsx or .ods",
                "файл — не текст и не книга; сохраните таблицу как CSV, .xlsx или .ods"
            );
            voice.mend(fault, voice.pick("or name its --encoding", "или укажите --encoding"), "")
        }
        Problem::UnknownEncoding(name) => {
            let name = quoted(voice, name);
            say!(
                voice,
                "the encoding {name} is not known; try utf-8, utf-16, windows-1251 or windows-1252",
                "кодировка {name} неизвестна; попробуйте utf-8, utf-16, windows-1251 или windows-1252"
            )
        }
        Problem::WrongEncoding(name) => {
            let flag = say!(
                voice,
                "name another --encoding, or leave it out to have it detected",
                "укажите другую в --encoding или уберите этот флаг"
            );
            mend(
                voice,
                say!(voice, "the file is not valid {name}", "файл не в кодировке {name}"),
                flag,
                Setting::Encoding,
            )
        }
        Problem::BrokenWorkbook(cause) => {
            let cause = cause.as_deref().map(|cause| format!(" ({})", voice.text(cause))).unwrap_or_default();
            say!(
                voice,
                "the file cannot be opened as a workbook{cause}; save it again as .xlsx, .ods or CSV, without a password",
                "файл не открывается как книга{cause}; сохраните его заново как .xlsx, .ods или CSV, без пароля"
            )
        }
        Problem::UnknownSheet { name, choices } => {
            let name = quoted(voice, name);
            advise(say!(voice, "the file has no sheet {name}", "в файле нет листа {name}"), choices.words(voice))
        }
        Problem::NoSheets => {
            let fault =
                say!(voice, "the file is plain text, which has no sheets", "это текстовый файл, листов в нём нет");
            mend(voice, fault, say!(voice, "leave out --sheet", "уберите --sheet"), Setting::Sheet)
        }
        Problem::AmbiguousSeparator => say!(
            voice,
            "the rows could be split at their commas or at their spaces; add a header line, or use semicolons",
            "строки можно разбить и по запятым, и по пробелам; добавьте заголовок или разделите столбцы точкой с запятой"
        ),
        _ => return None,
    })
}

fn of_blocks(problem: &Problem, voice: Voice) -> Option<String> {
    Some(match problem {
        Problem::NoTable => say!(
            voice,
            "the file has no rows of data: each needs a time and a number, set apart by commas, semicolons, tabs, bars or spaces",
            "в файле нет строк с данными: в каждой нужны время и число через запятую, точку с запятой, табуляцию, черту или пробел"
        ),
        Problem::BadCells(cells) => {
            let cells = quoted(voice, cells);
            say!(
                voice,
                "{cells} is not a range of cells; write it like B3:F40, B:F or 3:40",
                "{cells} — не диапазон ячеек; запишите его как B3:F40, B:F или 3:40"
            )
        }
        Problem::EmptyCells(cells) => {
            let cells = quoted(voice, cells);
            say!(voice, "the cells {cells} are empty", "ячейки {cells} пусты")
        }
        Problem::UnknownBlock { number, offered } => {
            let offered = some(voice, offered, 8, |block| block.words(voice));
            say!(
                voice,
                "the file has no table {number}, only {offered}",
                "в файле нет таблицы {number}, есть только {offered}"
            )
        }
        Problem::InOtherBlock { name, block } => {
            let name = quoted(voice, name);
            let fault = say!(
                voice,
                "{name} is not in the table that was read, but in table {block}",
                "{name} находится не в прочитанной таблице, а в таблице {block}"
            );
            mend(voice, fault, say!(voice, "add --block {block}", "добавьте --block {block}"), Setting::Block)
        }
        Problem::Stacked { block, column } => {
            let line = block.first_line.saturating_sub(1);
            let block = block.words(voice);
            let column = typed(voice, column);
            let fault = say!(
                voice,
                "line {line} starts another table with the same times, number {block}",
                "в строке {line} начинается другая таблица с теми же моментами времени, номер {block}"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "choose one with --block N, or fit each as an experiment with --by {column}",
                    "выберите одну флагом --block N или сделайте каждую опытом: --by {column}"
                ),
                Setting::Block,
            )
        }
        Problem::LongRow { line, found, expected } => advise(
            say!(
                voice,
                "line {line} has {found} cells where the table has {expected}",
                "в строке {line} ячеек {found}, а в таблице {expected}"
            ),
            say!(
                voice,
                "a number with a comma or space in it needs quotes, or semicolons between the columns",
                "число с запятой или пробелом нужно взять в кавычки или разделить столбцы точкой с запятой"
            ),
        ),
        Problem::Cell { line, column, cell, fault } => {
            let column = quoted(voice, column);
            let cell = if cell.is_empty() {
                say!(voice, "an empty cell", "пустая ячейка")
            } else {
                quoted(voice, cell)
            };
            let fault = fault.words(voice);
            say!(
                voice,
                "line {line}, column {column}: {cell} {fault}",
                "строка {line}, столбец {column}: {cell} {fault}"
            )
        }
        _ => return None,
    })
}

impl Worded for CellFault {
    fn words(&self, voice: Voice) -> String {
        match self {
            Self::NotNumber => say!(
                voice,
                "is not a number; correct it, or leave the cell empty for a gap",
                "— не число; исправьте ячейку или оставьте её пустой"
            ),
            Self::OtherDecimal(decimal) => {
                let other = decimal.other();
                let mark = if *decimal == Decimal::Point { "точкой" } else { "запятой" };
                let fault = say!(
                    voice,
                    "is not a number with a decimal {decimal}, as the column is read",
                    "— не число с десятичной {mark}, как в остальном столбце"
                );
                mend(
                    voice,
                    fault,
                    say!(voice, "correct it, or set --decimal {other}", "исправьте его или задайте --decimal {other}"),
                    Setting::Decimal,
                )
            }
            Self::Range => say!(
                voice,
                "is a range, not a number; write one value, or a mean and its error as 130 ± 10",
                "— промежуток, а не число; запишите одно значение или среднее с ошибкой, как 130 ± 10"
            ),
            Self::NoResult => say!(
                voice,
                "is a formula with no saved result; open the file in a spreadsheet program and save it again",
                "— формула без сохранённого результата; откройте файл в электронной таблице и сохраните заново"
            ),
            Self::Limit => say!(voice, "is a limit, but a number is needed here", "— граница, а здесь нужно число"),
            Self::UnstatedLimit => say!(
                voice,
                "does not say what the limit is; write it with its number, as <10 or >300",
                "не говорит, какова граница; запишите её с числом, как <10 или >300"
            ),
            Self::NoError => say!(
                voice,
                "gives no standard deviation above 0, which every value needs as its weight",
                "не даёт положительного стандартного отклонения, а оно нужно каждому значению как вес"
            ),
            Self::NotTime => {
                let fault = say!(
                    voice,
                    "is not a time; correct it, or start the line with # to skip it",
                    "— не время; исправьте его или начните строку со знака #, чтобы пропустить её"
                );
                mend(
                    voice,
                    fault,
                    say!(voice, "--time names another column", "другой столбец задаёт --time"),
                    Setting::Time,
                )
            }
            Self::NotDate => say!(
                voice,
                "is not a date; correct it, or write it like 2024-03-31",
                "— не дата; исправьте её или запишите как 2024-03-31"
            ),
            Self::OtherOrder(order) => {
                let first = if *order == DateOrder::DayFirst { "день" } else { "месяц" };
                let fault = say!(
                    voice,
                    "is not a {order} date, as the column is read",
                    "— не дата, где первым стоит {first}, как в остальном столбце"
                );
                mend(
                    voice,
                    fault,
                    say!(voice, "correct it, or set --date-order", "исправьте её или задайте --date-order"),
                    Setting::DateOrder,
                )
            }
            Self::NoLabel => say!(
                voice,
                "does not say whose row this is; repeat the label on every row",
                "не говорит, чья это строка; повторите метку в каждой строке"
            ),
        }
    }
}

fn of_time(problem: &Problem, voice: Voice) -> Option<String> {
    Some(match problem {
        Problem::NoTime(columns) => {
            let columns = listed(voice, columns, MOST);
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

fn of_names(problem: &Problem, voice: Voice) -> Option<String> {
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
            let listed = listed(voice, known, MOST);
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

fn of_series(problem: &Problem, voice: Voice) -> Option<String> {
    let first = |names: &Few<String>| names.first.first().cloned().unwrap_or_default();
    let by_map = |fault, name: &str, column: &str| {
        let flag = pair(voice, name, column);
        mend(
            voice,
            fault,
            say!(voice, "choose with --map, as in --map {flag}", "выберите флагом --map, например --map {flag}"),
            Setting::Columns,
        )
    };
    Some(match problem {
        Problem::NoValues => say!(
            voice,
            "there is no data to use: no row has a number beside its time",
            "данных нет: ни в одной строке рядом со временем нет числа"
        ),
        Problem::OnlyInput { column: name, state } => {
            let column = quoted(voice, name);
            by_map(
                say!(
                    voice,
                    "{column} has a parameter's name and so is an input, which leaves nothing to fit",
                    "{column} носит имя параметра и потому считается входом, а других рядов нет"
                ),
                state,
                name,
            )
        }
        Problem::OnlyAside { column: name, reason, state } => {
            let column = quoted(voice, name);
            let reason = reason.words(voice);
            by_map(
                say!(
                    voice,
                    "there is no data to use: {column} is left out ({reason})",
                    "данных нет: столбец {column} не учтён ({reason})"
                ),
                state,
                name,
            )
        }
        Problem::Mixed { column, labels, could_be_species } => {
            let example = pair(voice, column, &first(labels));
            let name = typed(voice, column);
            let column = quoted(voice, column);
            let labels = listed(voice, labels, MOST);
            let fault = say!(
                voice,
                "rows with the same time differ in column {column}, which has {labels}",
                "строки с одним временем различаются в столбце {column}, где стоят {labels}"
            );
            let or_map = if *could_be_species {
                voice.pick(
                    ", give a state its rows with --map STATE=VALUE",
                    ", отдайте строки переменной: --map ИМЯ=МЕТКА",
                )
            } else {
                ""
            };
            let flags = say!(
                voice,
                "choose with --where {example}{or_map}, or fit each as an experiment with --by {name}",
                "выберите: --where {example}{or_map} или сделайте их отдельными опытами: --by {name}"
            );
            let by = super::field(voice, Setting::By);
            let rows = super::field(voice, Setting::Where);
            voice.mend(
                fault,
                &flags,
                &say!(
                    voice,
                    "choose one under {rows}, or fit them all under {by}",
                    "выберите одно в поле {rows} или все сразу в поле {by}"
                ),
            )
        }
        Problem::Unassigned { columns, targets } => {
            let flag = pair(voice, &first(targets), &first(columns));
            let or_by = if targets.count == 1 {
                voice.pick(
                    ", or fit each as an experiment with --by columns",
                    ", или сделайте каждый отдельным опытом: --by columns",
                )
            } else {
                ""
            };
            let columns = listed(voice, columns, 12);
            let targets = listed(voice, targets, 10);
            let fault = say!(
                voice,
                "cannot tell which of {columns} to use for {targets}",
                "неясно, какой из рядов {columns} взять для {targets}"
            );
            mend(
                voice,
                fault,
                say!(
                    voice,
                    "choose with --map, as in --map {flag}{or_by}",
                    "выберите флагом --map, например --map {flag}{or_by}"
                ),
                Setting::Columns,
            )
        }
        Problem::WhichValues { columns, target } => {
            let listed = listed(voice, columns, MOST);
            by_map(
                say!(
                    voice,
                    "cannot tell which of {listed} to use for the values",
                    "неясно, в каком из столбцов {listed} стоят значения"
                ),
                target,
                &first(columns),
            )
        }
        Problem::AmbiguousName { column, targets } => {
            let flags: Vec<String> =
                targets.iter().map(|target| format!("--map {}", pair(voice, target, column))).collect();
            let or = voice.pick(" or ", " или ");
            let flags = flags.join(or);
            let targets = targets.iter().map(|target| voice.name(target)).collect::<Vec<_>>().join(or);
            let column = quoted(voice, column);
            mend(
                voice,
                say!(voice, "{column} could be {targets}", "{column} может означать {targets}"),
                say!(voice, "say which with {flags}", "уточните: {flags}"),
                Setting::Columns,
            )
        }
        Problem::OtherQuantity { column, quantity, state, expression } => {
            other_quantity(voice, column, *quantity, state, expression.as_deref())
        }
        Problem::ColumnsForWhat(targets) => {
            let flag = pair(voice, &first(targets), "columns");
            let targets = listed(voice, targets, 10);
            let fault = say!(
                voice,
                "each column is an experiment, but nothing tells which of {targets} the columns hold",
                "каждый столбец — опыт, но неясно, что из {targets} в них измерено"
            );
            mend(
                voice,
                fault,
                say!(voice, "say so, as in --map {flag}", "укажите это, например --map {flag}"),
                Setting::Columns,
            )
        }
        _ => return None,
    })
}

fn other_quantity(voice: Voice, column: &str, quantity: Quantity, state: &str, expression: Option<&str>) -> String {
    let (english, russian, formula) = match quantity {
        Quantity::Incidence => {
            ("new cases in each period (incidence)", "новые случаи за период (заболеваемость)", "S(t-1) - S".into())
        }
        Quantity::Cumulative => ("a cumulative count", "накопленное число случаев", "S(0) - S".into()),
        Quantity::Sum => ("a sum of several populations", "сумму нескольких популяций", format!("{state} + …")),
        Quantity::Rate => ("a rate", "скорость", format!("r*{state}")),
        Quantity::Logarithm => ("a logarithm", "логарифм", format!("log10({state})")),
    };
    let quantity = voice.pick(english, russian);
    let as_state = pair(voice, state, column);
    let as_expression = pair(voice, expression.unwrap_or("y"), column);
    let formula = voice.quoted(&format!("y = {formula}"));
    let column = quoted(voice, column);
    let state = voice.name(state);
    let fault = say!(
        voice,
        "by its name, {column} holds {quantity}, which the state {state} is not",
        "судя по имени, {column} содержит {quantity}, а переменная {state} — другая величина"
    );
    let define = match expression {
        Some(_) => String::new(),
        None => say!(
            voice,
            "add an equation for it, such as {formula}, and ",
            "добавьте для неё уравнение вроде {formula} и "
        ),
    };
    let field = super::field(voice, Setting::Columns);
    let flags = say!(
        voice,
        "{define}tie it with --map {as_expression}, or use --map {as_state} if it is {state} after all",
        "{define}свяжите их: --map {as_expression}; если же это всё-таки {state}, то --map {as_state}"
    );
    voice.mend(fault, &flags, &say!(voice, "{define}tie it under {field}", "{define}свяжите их в поле {field}"))
}
