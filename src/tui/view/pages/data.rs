//! A table's preview with what each column has become, and the account of how it was read.

use super::page::Page;
use crate::data::{ColumnInfo, Tie};
use crate::present::{self, Row, Table, Tone, Voice, Worded, say};
use crate::study::Dataset;
use crate::tui::state::{Keymap, Tab};

pub fn preview(tab: &Tab, voice: Voice) -> Page {
    let title = voice.pick("Preview", "Таблица");
    let mut page = Page::titled(title);
    let key = tab.data_choice().map(|choice| choice.table_key());
    let Some(loaded) = tab.loaded.as_ref().filter(|loaded| key == Some(loaded.key)) else {
        page.note(Tone::Muted, say!(voice, "The table is not at hand.", "Таблица недоступна."));
        return page;
    };
    page.table = Table::new(title, loaded.columns.iter().map(|column| &column.name));
    if let Some(data) = tab.study.data.as_ref().filter(|_| tab.draft.is_none()) {
        let role =
            |column: &ColumnInfo| present::data::role(&data.used, &tab.system().states, &column.name).words(voice);
        page.table.rows.push(Row { cells: loaded.columns.iter().map(role).collect(), tone: Tone::Muted, mark: None });
    }
    loaded.preview.iter().for_each(|cells| page.table.add(cells.clone()));
    page.caption = voice.counted(loaded.table.row_count(), ["row", "rows"], ["строка", "строки", "строк"]);
    page
}

pub fn reading(tab: &Tab, keymap: &Keymap, voice: Voice) -> Page {
    let mut page = Page::titled(voice.pick("What was read", "Что прочитано"));
    let reload = keymap.way_to("reload");
    match (tab.draft.as_ref().map(|draft| &draft.fault), &tab.study.data, &tab.study.unread) {
        (Some(Some(fault)), ..) => {
            page.table.title = say!(voice, "More is needed", "Нужно уточнить");
            page.note_on(Tone::Warning, fault, voice);
            let mend = match fault.is_mendable() {
                true => say!(voice, "The fields on the left settle this.", "Это задают поля слева."),
                false => say!(
                    voice,
                    "Mend the file, and {reload} reads it again.",
                    "Исправьте файл, и {reload} прочтёт его."
                ),
            };
            page.note(
                Tone::Muted,
                say!(voice, "{mend} Esc leaves the tab as it was.", "{mend} Esc оставит всё как было."),
            );
        }
        (Some(None), ..) => page.note(Tone::Muted, say!(voice, "Reading…", "Чтение…")),
        (None, Some(data), _) => {
            account(tab, data, voice, &mut page);
            let fit = keymap.way_to("fit");
            page.caption = say!(voice, "{fit} fits", "{fit} — подбор");
        }
        (None, None, Some(unread)) => {
            let path = unread.choice.origin.path().map(|path| path.display().to_string()).unwrap_or_default();
            page.table.title = say!(voice, "The table is missing", "Таблица не найдена");
            page.note(Tone::Warning, say!(voice, "{path} cannot be read now.", "Файл {path} сейчас не читается."));
            page.note(
                Tone::Plain,
                say!(
                    voice,
                    "Its columns and left-out points are kept. When it is back, {reload} takes it up.",
                    "Выбор столбцов и исключённые точки сохранены. Когда файл вернётся, {reload} прочтёт его."
                ),
            );
        }
        (None, None, None) => {
            let open = keymap.way_to("open");
            page.table.title = say!(voice, "No data yet", "Данных пока нет");
            let ways = [
                say!(
                    voice,
                    "{open} opens a table: CSV, text, .xlsx or .ods.",
                    "{open} открывает таблицу: CSV, текст, .xlsx или .ods."
                ),
                say!(
                    voice,
                    "You can also paste one from a spreadsheet, right here.",
                    "Можно и вставить её прямо сюда."
                ),
                say!(voice, ":noise makes one from the present run.", ":noise создаёт таблицу из текущего решения."),
            ];
            page.notes.extend(ways.map(|way| Tone::Plain.say(way)));
        }
    }
    page
}

fn account(tab: &Tab, data: &Dataset, voice: Voice, page: &mut Page) {
    page.warnings = present::data::warnings(&data.read, voice);
    if data.used.series.iter().any(|series| series.tie() == Tie::Open) && tab.state_count() > 1 {
        page.note(
            Tone::Plain,
            say!(voice, "The fit will try which column is which state.", "Подбор сам сопоставит столбцы и переменные."),
        );
    }
    let left_out: usize = data.left_out.iter().map(|series| series.points.len()).sum();
    if left_out > 0 {
        page.note(Tone::Strong, say!(voice, "Left out by you: {left_out}.", "Исключено вами: {left_out}."));
    }
    page.notes.extend(present::data::notes(&data.read, voice).iter().map(|note| Tone::Plain.say(voice.sentence(note))));
    let credit = tab.setup().data().filter(|_| data.own).and_then(|own| own.credit.as_deref());
    page.notes
        .extend(credit.map(|credit| Tone::Muted.say(voice.sentence(&voice.of_model(&tab.setup().model, credit)))));
}
