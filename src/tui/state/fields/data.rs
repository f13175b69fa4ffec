//! The data view's fields: the file, its columns and its rows.

use super::field::{Caption, Control, Field, grouped};
use crate::data::{ColumnKind, DateOrder, Decimal};
use crate::present::{Voice, say};
use crate::study::DataChoice;
use crate::tui::state::results::Loaded;
use crate::tui::state::tab::Tab;

fn amend(tab: &mut Tab, change: impl FnOnce(&mut DataChoice)) {
    if let Some(mut choice) = tab.data_choice().cloned() {
        change(&mut choice);
        tab.draft_data(choice);
    }
}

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

/// `unset`, then each of `values`.
fn offered<T: ToString>(unset: &str, values: impl IntoIterator<Item = T>) -> Vec<(String, Option<T>)> {
    let named = values.into_iter().map(|value| (value.to_string(), Some(value)));
    std::iter::once((unset.to_owned(), None)).chain(named).collect()
}

fn auto(voice: Voice) -> &'static str {
    voice.pick("auto", "авто")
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
    if let Some(loaded) = tab.loaded.as_ref().filter(|loaded| loaded.key == choice.table_key()) {
        fields.extend(grouped(["Columns", "Столбцы"], columns(tab, choice, loaded, voice)));
        fields.extend(grouped(["Rows", "Строки"], rows(choice, loaded, voice)));
    }
    fields.extend(grouped(["Spelling", "Запись"], spelling(choice, voice)));
    fields
}

fn spelling(DataChoice { read, .. }: &DataChoice, voice: Voice) -> [Field; 4] {
    let decimal =
        Caption::new(voice, ["decimal", "дроби"], ["The mark before a fraction", "Знак перед дробной частью"]);
    let dates = Caption::new(voice, ["dates", "даты"], ["How to read 01/02/2024", "Как читать 01/02/2024"]);
    let sheet =
        Caption::new(voice, ["sheet", "лист"], ["A workbook's sheet, by name or number", "Лист книги: имя или номер"]);
    let encoding = Caption::new(
        voice,
        ["encoding", "кодировка"],
        ["Such as utf-8 or windows-1251", "Например, utf-8 или windows-1251"],
    );
    let marks = offered(auto(voice), [Decimal::Point, Decimal::Comma]);
    let orders = offered(auto(voice), [DateOrder::DayFirst, DateOrder::MonthFirst]);
    [
        Field::choice(decimal, &read.decimal, marks, |tab, mark| amend(tab, |choice| choice.read.decimal = mark)),
        Field::choice(dates, &read.date_order, orders, |tab, order| {
            amend(tab, |choice| choice.read.date_order = order)
        }),
        optional_text(sheet, &read.sheet, auto(voice), |choice| &mut choice.read.sheet),
        optional_text(encoding, &read.encoding, auto(voice), |choice| &mut choice.read.encoding),
    ]
}

fn columns(tab: &Tab, choice: &DataChoice, loaded: &Loaded, voice: Voice) -> Vec<Field> {
    let named = |keep: fn(ColumnKind) -> bool| {
        loaded.columns.iter().filter(move |column| keep(column.kind)).map(|column| column.name.clone())
    };
    let read = tab.study.data.as_ref().filter(|_| tab.draft.is_none()).map(|data| &data.used);
    let judged =
        |found: Option<&String>| found.map_or(auto(voice).to_owned(), |name| format!("{name} ({})", auto(voice)));
    let time = judged(read.map(|read| &read.time_column).filter(|_| choice.selection.time.is_none()));
    let times = offered(&time, named(|kind| kind != ColumnKind::Text));
    let caption = Caption::new(voice, ["time", "время"], ["The column of times", "Столбец времени"]);
    let mut fields = vec![Field::choice(caption, &choice.selection.time, times, |tab, time| {
        amend(tab, |choice| choice.selection.time = time);
    })];
    let labels = loaded.labels.iter().filter(|_| choice.selection.filters.is_empty()).cloned();
    let sources: Vec<String> = named(|kind| kind == ColumnKind::Number).chain(labels).collect();
    for (index, state) in tab.system().states.iter().cloned().enumerate() {
        let mapped = choice.selection.map.iter().find(|(name, _)| *name == state).map(|(_, column)| column.clone());
        let series = read.and_then(|read| read.series.iter().find(|series| series.state == Some(index)));
        let unset = judged(series.map(|series| &series.column).filter(|_| mapped.is_none()));
        let caption =
            Caption::named(&state, say!(voice, "The column that holds {state}", "Столбец, в котором {state}"));
        fields.push(Field::choice(caption, &mapped, offered(&unset, sources.clone()), move |tab, column| {
            amend(tab, |choice| {
                choice.selection.map.retain(|(name, taken)| *name != state && Some(taken) != column.as_ref());
                choice.selection.map.extend(column.map(|column| (state.clone(), column)));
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
    let mut fields = vec![Field::choice(
        Caption::new(voice, ["where", "отбор"], about),
        &column,
        columns,
        move |tab, column| {
            let filter = first_row.iter().find(|(name, _)| Some(name) == column.as_ref());
            amend(tab, |choice| choice.selection.filters = Vec::from_iter(filter.cloned()));
        },
    )];
    if let Some((column, value)) = filter {
        let about = [format!("The value that {column} must have"), format!("Нужное значение в столбце {column}")];
        let values = loaded.labels.iter().map(|label| (label.clone(), label.clone()));
        fields.push(Field::choice(Caption::new(voice, ["is", "равно"], about), &value, values, |tab, value| {
            amend(tab, |choice| {
                choice.selection.filters.iter_mut().take(1).for_each(|filter| filter.1 = value.clone())
            });
        }));
    }
    let from = Caption::new(voice, ["from", "от"], ["The first time to use", "Первый используемый момент"]);
    let to = Caption::new(voice, ["to", "до"], ["The last time to use", "Последний используемый момент"]);
    fields.extend([
        optional_text(from, &selection.from, voice.pick("first", "начала"), |choice| &mut choice.selection.from),
        optional_text(to, &selection.to, voice.pick("last", "конца"), |choice| &mut choice.selection.to),
    ]);
    fields
}
