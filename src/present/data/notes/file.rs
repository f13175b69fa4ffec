//! Notes on a file and its blocks.

use crate::data::Note;
use crate::present::data::words::{MOST_NAMES, Setting, lines, listed, mend, quoted, some, typed};
use crate::present::{Voice, Worded, say};

pub fn of_file(note: &Note, voice: Voice) -> Option<String> {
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
            let columns = listed(voice, columns, MOST_NAMES);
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

pub fn of_blocks(note: &Note, voice: Voice) -> Option<String> {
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
