//! Faults in a file, its blocks and its cells.

use crate::data::{CELL_LIMIT, COLUMN_LIMIT, CellFault, DateOrder, Decimal, Problem, ROW_LIMIT, SIZE_LIMIT};
use crate::present::data::words::{Setting, advise, mend, quoted, some, typed};
use crate::present::{Voice, Worded, say};

pub fn of_file(problem: &Problem, voice: Voice) -> Option<String> {
    let megabytes = SIZE_LIMIT >> 20;
    let cells = CELL_LIMIT / 1_000_000;
    let rows = ROW_LIMIT / 1_000_000;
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
            "the table is past the limit of {cells} million cells, or of {rows} million rows or values in use",
            "таблица больше предела: {cells} млн ячеек, {rows} млн строк или учитываемых значений"
        )),
        Problem::TooManyColumns => trim(say!(
            voice,
            "the table has more than the limit of {COLUMN_LIMIT} columns",
            "столбцов в таблице больше предела в {COLUMN_LIMIT}"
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

pub fn of_blocks(problem: &Problem, voice: Voice) -> Option<String> {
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
