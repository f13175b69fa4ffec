//! The data view's fields: the file and its table, the rows to use, and how cells are spelled.

use super::columns::{self, amend, auto, caption, offered};
use super::field::{Caption, Control, Field, grouped};
use super::fit;
use crate::data::{Clock, DateOrder, Decimal, Note, ReadOptions, Restart, Selection};
use crate::present::data::Setting;
use crate::present::{Voice, say};
use crate::study::DataChoice;
use crate::tui::state::results::Loaded;
use crate::tui::state::tab::Tab;

/// Text that may be left `unset`, at the place in a choice that `locate` finds.
fn optional_text(
    caption: Caption,
    text: &Option<String>,
    unset: &str,
    locate: fn(&mut DataChoice) -> &mut Option<String>,
) -> Field {
    Field::words(caption, text.as_deref(), unset, move |tab, text| {
        amend(tab, |choice| *locate(choice) = Some(text).filter(|text| !text.is_empty()));
        Ok(())
    })
}

pub fn fields(tab: &Tab, voice: Voice) -> Vec<Field> {
    let name = tab.data_choice().map(|choice| voice.of_model(&tab.setup().model, &choice.origin.name()));
    let about = ["The table; Enter opens another", "Таблица; Enter открывает другую"];
    let file = Field::new(
        Caption::new(voice, ["file", "файл"], about),
        name.unwrap_or(say!(voice, "none", "нет")),
        Control::Path,
    );
    let mut fields = Vec::from_iter(grouped(["Table", "Таблица"], [file]));
    let Some(choice) = tab.data_choice() else { return fields };
    let loaded = tab.loaded.as_ref().filter(|loaded| loaded.key == choice.table_key());
    if let Some(loaded) = loaded {
        fields.extend(grouped(["Table", "Таблица"], parts(choice, loaded, voice)));
        fields.extend(grouped(Setting::Columns.label(), columns::ties(tab, choice, loaded, voice)));
        fields.extend(grouped(["Fit", "Подбор"], fit::about_the_data(tab, voice)));
        fields.extend(grouped(["Rows", "Строки"], rows(choice, loaded, voice)));
        fields.extend(grouped(["Other columns", "Прочие столбцы"], columns::others(tab, choice, loaded, voice)));
    }
    fields.extend(grouped(["Spelling", "Запись"], spelling(tab, &choice.read, loaded, voice)));
    fields
}

/// A workbook's sheets and a sheet's tables, where there is more than one.
fn parts(DataChoice { read, .. }: &DataChoice, loaded: &Loaded, voice: Voice) -> Vec<Field> {
    let mut fields = Vec::new();
    if loaded.table.sheets().len() > 1 {
        let caption = caption(voice, Setting::Sheet, ["The workbook's sheet", "Лист книги"]);
        let sheets = offered(auto(voice), loaded.table.sheets().iter().cloned());
        fields.push(Field::choice(caption, &read.sheet, sheets, |tab, sheet| {
            amend(tab, |choice| {
                // Another sheet has other tables and columns.
                choice.read = ReadOptions { sheet, block: None, cells: None, ..choice.read.clone() };
                choice.selection = Selection::default();
            });
        }));
    }
    if loaded.table.blocks().len() > 1 {
        let caption =
            caption(voice, Setting::Block, ["Which of the file's tables to read", "Какую из таблиц файла читать"]);
        let named = loaded.table.blocks().iter().map(|block| {
            let place = block.caption.clone().unwrap_or_else(|| format!("{}–{}", block.first_line, block.last_line));
            (format!("{}: {place}", block.number), Some(block.number))
        });
        let blocks = [(auto(voice).to_owned(), None)].into_iter().chain(named);
        let labelling = loaded.table.block_column().map(str::to_owned);
        fields.push(Field::choice(caption, &read.block, blocks, move |tab, block| {
            amend(tab, |choice| {
                choice.read.block = block;
                // One table by itself has no column that labels the tables.
                choice.selection.by.take_if(|by| Some(&*by) == labelling.as_ref());
                choice.selection.filters.retain(|(column, _)| Some(column) != labelling.as_ref());
            });
        }));
    }
    fields
}

fn rows(DataChoice { selection, .. }: &DataChoice, loaded: &Loaded, voice: Voice) -> Vec<Field> {
    let filter = selection.filters.first().cloned();
    let names = loaded.columns.iter().map(|column| column.name.clone());
    let first_row: Vec<(String, String)> =
        names.clone().zip(loaded.preview.first().cloned().unwrap_or_default()).collect();
    let about = ["Keep only rows with one value in this column", "Оставить строки с одним значением в этом столбце"];
    let column = filter.as_ref().map(|(column, _)| column.clone());
    let columns = offered(voice.pick("all rows", "все строки"), names);
    let mut fields =
        vec![Field::choice(caption(voice, Setting::Where, about), &column, columns, move |tab, column| {
            let filter = first_row.iter().find(|(name, _)| Some(name) == column.as_ref());
            amend(tab, |choice| choice.selection.filters = Vec::from_iter(filter.cloned()));
        })];
    if let Some((column, value)) = filter {
        let about = [format!("The value that {column} must have"), format!("Нужное значение в столбце {column}")];
        let values = loaded.labels.iter().map(|label| (label.clone(), label.clone()));
        fields.push(Field::choice(Caption::new(voice, ["is", "равно"], about), &value, values, |tab, value| {
            amend(tab, |choice| {
                choice.selection.filters.iter_mut().take(1).for_each(|filter| filter.1 = value.clone())
            });
        }));
    }
    let from = caption(voice, Setting::From, ["The first time to use", "Первый используемый момент"]);
    let to = caption(voice, Setting::To, ["The last time to use", "Последний используемый момент"]);
    fields.extend([
        optional_text(from, &selection.from, voice.pick("first", "начала"), |choice| &mut choice.selection.from),
        optional_text(to, &selection.to, voice.pick("last", "конца"), |choice| &mut choice.selection.to),
    ]);
    fields
}

/// The rarer choices are there only once the table has raised them.
fn spelling(tab: &Tab, read: &ReadOptions, loaded: Option<&Loaded>, voice: Voice) -> Vec<Field> {
    let remarks = || tab.study.data.iter().flat_map(|data| data.read.notes.iter().chain(&data.read.warnings));
    let decimal = caption(voice, Setting::Decimal, ["The mark before a fraction", "Знак перед дробной частью"]);
    let dates = caption(voice, Setting::DateOrder, ["How to read 01/02/2024", "Как читать 01/02/2024"]);
    let marks = offered(auto(voice), [Decimal::Point, Decimal::Comma]);
    let orders = offered(auto(voice), [DateOrder::DayFirst, DateOrder::MonthFirst]);
    let mut fields = vec![
        Field::choice(decimal, &read.decimal, marks, |tab, mark| amend(tab, |choice| choice.read.decimal = mark)),
        Field::choice(dates, &read.date_order, orders, |tab, order| {
            amend(tab, |choice| choice.read.date_order = order)
        }),
    ];
    if read.clock.is_some() || remarks().any(|note| matches!(note, Note::ShortClock { .. })) {
        let caption = caption(voice, Setting::Clock, ["How to read 20:00", "Как читать 20:00"]);
        let clocks = offered(auto(voice), [Clock::HoursAndMinutes, Clock::MinutesAndSeconds]);
        fields.push(Field::choice(caption, &read.clock, clocks, |tab, clock| {
            amend(tab, |choice| choice.read.clock = clock)
        }));
    }
    if read.restart.is_some()
        || remarks().any(|note| matches!(note, Note::TimeGoesOn { .. } | Note::TimeGoesBack { has_cycle: true, .. }))
    {
        let about = [
            "Whether a time that starts again goes on, or repeats",
            "Время, начавшееся заново, идёт дальше или повторяется",
        ];
        let restarts = [
            (auto(voice), None),
            (voice.pick("continues", "идёт дальше"), Some(Restart::Continues)),
            (voice.pick("repeats", "повторяется"), Some(Restart::Repeats)),
        ];
        let restarts = restarts.map(|(name, restart)| (name.to_owned(), restart));
        fields.push(Field::choice(caption(voice, Setting::Restart, about), &read.restart, restarts, |tab, restart| {
            amend(tab, |choice| choice.read.restart = restart);
        }));
    }
    let cells =
        caption(voice, Setting::Cells, ["Read only these, such as B3:F40", "Читать только эти, например B3:F40"]);
    fields.push(optional_text(cells, &read.cells, voice.pick("all", "все"), |choice| &mut choice.read.cells));
    if loaded.is_none_or(|loaded| loaded.table.sheets().is_empty()) {
        let about = ["Such as utf-8 or windows-1251", "Например, utf-8 или windows-1251"];
        fields.push(optional_text(caption(voice, Setting::Encoding, about), &read.encoding, auto(voice), |choice| {
            &mut choice.read.encoding
        }));
    }
    fields
}
