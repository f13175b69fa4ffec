//! Notes on the time axis.

use crate::data::{DateOrder, Encoded, Note, TimeUnit};
use crate::present::data::words::{MOST_NAMES, Setting, in_unit, lines, listed, mend, quoted};
use crate::present::{Voice, say};

const ROWS: ([&str; 2], [&str; 3]) = (["row", "rows"], ["строка", "строки", "строк"]);

pub fn of_time(note: &Note, voice: Voice) -> Option<String> {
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
                listed(voice, time, MOST_NAMES)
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
