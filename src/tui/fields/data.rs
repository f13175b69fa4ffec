//! The data view's fields: the file, its columns and its rows.

use super::{Control, Field, grouped};
use crate::data::{ColumnKind, DateOrder, Decimal};
use crate::tui::dataset::DataChoice;
use crate::tui::jobs::Job;
use crate::tui::results::Loaded;
use crate::tui::tab::{Draft, Tab};

/// Has `choice` read. The tab keeps its present data until that succeeds.
pub fn draft_data(tab: &mut Tab, choice: DataChoice) {
    tab.draft = Some(Draft { choice, fault: None });
    tab.results.done.remove(&Job::Table);
}

fn amend(tab: &mut Tab, change: impl FnOnce(&mut DataChoice)) {
    if let Some(mut choice) = tab.data_choice().cloned() {
        change(&mut choice);
        draft_data(tab, choice);
    }
}

fn optional_text(
    label: &str,
    meaning: &str,
    text: Option<&str>,
    unset: &str,
    slot: fn(&mut DataChoice) -> &mut Option<String>,
) -> Field {
    Field::words(label, meaning, text, unset, move |tab, text| {
        amend(tab, |choice| *slot(choice) = Some(text).filter(|text| !text.is_empty()));
        Ok(())
    })
}

/// `unset`, then each of `values`.
fn offered<T: ToString>(unset: &str, values: impl IntoIterator<Item = T>) -> Vec<(String, Option<T>)> {
    std::iter::once((unset.to_owned(), None))
        .chain(values.into_iter().map(|value| (value.to_string(), Some(value))))
        .collect()
}

pub fn fields(tab: &Tab) -> Vec<Field> {
    let name = tab.data_choice().map(|choice| choice.origin.name());
    let mut fields = Vec::from_iter(grouped(
        "Table",
        [Field::new("file", name.unwrap_or("none".into()), "The table; Enter opens another", Control::Path)],
    ));
    let Some(choice) = tab.data_choice() else { return fields };
    if let Some(loaded) = tab.loaded.as_ref().filter(|loaded| loaded.key == choice.table_key()) {
        fields.extend(grouped("Columns", columns(tab, choice, loaded)));
        fields.extend(grouped("Rows", rows(choice, loaded)));
    }
    let (decimals, orders) = (
        offered("auto", [Decimal::Point, Decimal::Comma]),
        offered("auto", [DateOrder::DayFirst, DateOrder::MonthFirst]),
    );
    fields.extend(grouped(
        "Spelling",
        [
            Field::choice("decimal", "The mark before a fraction", &choice.read.decimal, decimals, |tab, mark| {
                amend(tab, |choice| choice.read.decimal = mark)
            }),
            Field::choice("dates", "How to read 01/02/2024", &choice.read.date_order, orders, |tab, order| {
                amend(tab, |choice| choice.read.date_order = order)
            }),
            optional_text(
                "sheet",
                "A workbook's sheet, by name or number",
                choice.read.sheet.as_deref(),
                "auto",
                |choice| &mut choice.read.sheet,
            ),
            optional_text(
                "encoding",
                "Such as utf-8 or windows-1251",
                choice.read.encoding.as_deref(),
                "auto",
                |choice| &mut choice.read.encoding,
            ),
        ],
    ));
    fields
}

fn columns(tab: &Tab, choice: &DataChoice, loaded: &Loaded) -> Vec<Field> {
    let named = |keep: fn(ColumnKind) -> bool| {
        loaded.columns.iter().filter(move |column| keep(column.kind)).map(|column| column.name.clone())
    };
    let read = tab.work.data.as_ref().filter(|_| tab.draft.is_none()).map(|data| &data.used);
    let judged = |found: Option<&String>| found.map_or("auto".to_owned(), |name| format!("{name} (auto)"));
    let time = judged(read.map(|read| &read.time_column).filter(|_| choice.selection.time.is_none()));
    let times = offered(&time, named(|kind| kind != ColumnKind::Text));
    let mut fields = vec![Field::choice("time", "The column of times", &choice.selection.time, times, |tab, time| {
        amend(tab, |choice| choice.selection.time = time)
    })];
    let labels = loaded.labels.iter().filter(|_| choice.selection.filters.is_empty()).cloned();
    let sources: Vec<String> = named(|kind| kind == ColumnKind::Number).chain(labels).collect();
    for (index, state) in tab.system().states.iter().cloned().enumerate() {
        let mapped = choice.selection.map.iter().find(|(name, _)| *name == state).map(|(_, column)| column.clone());
        let series = read.and_then(|read| read.series.iter().find(|series| series.state == Some(index)));
        let options =
            offered(&judged(series.map(|series| &series.column).filter(|_| mapped.is_none())), sources.clone());
        fields.push(Field::choice(
            &state.clone(),
            &format!("The column that holds {state}"),
            &mapped,
            options,
            move |tab, column| {
                amend(tab, |choice| {
                    choice.selection.map.retain(|(name, taken)| *name != state && Some(taken) != column.as_ref());
                    choice.selection.map.extend(column.map(|column| (state.clone(), column)));
                });
            },
        ));
    }
    fields
}

fn rows(choice: &DataChoice, loaded: &Loaded) -> Vec<Field> {
    let (filter, table) = (choice.selection.filters.first().cloned(), loaded.table.clone());
    let columns = offered("all rows", loaded.columns.iter().map(|column| column.name.clone()));
    let column = filter.as_ref().map(|(column, _)| column.clone());
    let preview = loaded.preview.first().cloned().unwrap_or_default();
    let mut fields = vec![Field::choice(
        "where",
        "Keep only rows with one value in this column",
        &column,
        columns,
        move |tab, column| {
            let first_value = |column: &String| {
                table
                    .columns()
                    .iter()
                    .zip(&preview)
                    .find(|(known, _)| known.name == *column)
                    .map(|(_, cell)| cell.clone())
            };
            amend(tab, |choice| {
                choice.selection.filters =
                    Vec::from_iter(column.and_then(|column| Some((column.clone(), first_value(&column)?))))
            });
        },
    )];
    if let Some((column, value)) = filter {
        let values = loaded.labels.iter().map(|label| (label.clone(), label.clone()));
        fields.push(Field::choice(
            "is",
            &format!("The value that {column} must have"),
            &value,
            values,
            |tab, value| {
                amend(tab, |choice| {
                    choice.selection.filters.iter_mut().take(1).for_each(|filter| filter.1 = value.clone())
                });
            },
        ));
    }
    fields.extend([
        optional_text("from", "The first time to use", choice.selection.from.as_deref(), "first", |choice| {
            &mut choice.selection.from
        }),
        optional_text("to", "The last time to use", choice.selection.to.as_deref(), "last", |choice| {
            &mut choice.selection.to
        }),
    ]);
    fields
}
