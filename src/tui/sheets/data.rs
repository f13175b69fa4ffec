//! A table's preview, and the account of how it was read.

use super::Page;
use crate::tui::keymap::Keymap;
use crate::tui::notice::{Tone, sentence};
use crate::tui::tab::Tab;

pub fn preview(tab: &Tab) -> Page {
    let mut page = Page::new("Preview");
    let Some(loaded) =
        tab.loaded.as_ref().filter(|loaded| tab.data_choice().is_some_and(|choice| choice.table_key() == loaded.key))
    else {
        page.note(Tone::Muted, "The table is not at hand.");
        return page;
    };
    page.headed(loaded.columns.iter().map(|column| &column.name));
    loaded.preview.iter().for_each(|cells| page.row(cells.clone()));
    page.caption = format!("{} rows", loaded.table.row_count());
    page
}

pub fn reading(tab: &Tab, keymap: &Keymap) -> Page {
    let mut page = Page::new("What was read");
    match (&tab.draft, &tab.work.data) {
        (Some(draft), _) => match &draft.fault {
            Some(fault) => {
                page.title = "More is needed".into();
                page.note(Tone::Warning, sentence(fault));
                let mend = if fault.contains("--") {
                    "The fields on the left stand for these flags.".into()
                } else {
                    format!("Mend the file, and {} reads it again.", keymap.way_to("reload"))
                };
                page.note(Tone::Muted, format!("{mend} Esc leaves the tab as it was."));
            }
            None => page.note(Tone::Muted, "Reading…"),
        },
        (None, Some(data)) => {
            data.read.warnings.iter().for_each(|warning| page.note(Tone::Warning, sentence(warning)));
            if data.used.series.iter().any(|series| series.state.is_none()) && tab.setup().start().len() > 1 {
                page.note(Tone::Plain, "The fit will try which column is which state.");
            }
            let left_out: usize = data.left_out.iter().map(|series| series.points.len()).sum();
            if left_out > 0 {
                page.note(Tone::Strong, format!("Left out by you: {left_out}."));
            }
            data.read.notes.iter().for_each(|note| page.note(Tone::Plain, sentence(note)));
            let credit = tab.setup().data().filter(|_| data.own).and_then(|own| own.credit.as_ref());
            page.notes.extend(credit.map(|credit| Tone::Muted.say(sentence(credit))));
            page.caption = format!("{} fits", keymap.way_to("fit"));
        }
        (None, None) => {
            page.title = "No data yet".into();
            page.note(Tone::Plain, format!("{} opens a table: CSV, text, .xlsx or .ods.", keymap.way_to("open")));
            page.note(Tone::Plain, "You can also paste one from a spreadsheet, right here.");
            page.note(Tone::Plain, ":noise makes one from the present run.");
        }
    }
    page
}
