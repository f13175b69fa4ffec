//! Reading a table. The tab's data changes only once a choice has given observations.

use std::sync::Arc;

use crate::data::{ColumnKind, DataError, Observations};
use crate::fit::state_names;
use crate::tui::dataset::{DataChoice, Dataset};
use crate::tui::jobs::{Job, Jobs};
use crate::tui::notice::{Notice, Tone};
use crate::tui::results::Loaded;
use crate::tui::tab::Tab;
use crate::tui::view::View;
use crate::tui::work::fingerprint;

const PREVIEW_ROWS: usize = 200;
const MOST_LABELS: usize = 2000;

pub fn read(jobs: &mut Jobs, tab: &mut Tab) {
    let Some(choice) = tab.data_choice().cloned() else { return };
    let is_draft = tab.draft.is_some();
    let key = fingerprint((choice.table_key(), format!("{:?}", choice.selection), &tab.system().states, is_draft));
    jobs.ensure(Job::Table, tab, key, |tab| {
        let (known, states) = (tab.loaded.clone(), state_names(&tab.setup().model));
        Box::new(move |reporter| match load(&choice, known) {
            Ok(loaded) => {
                let observed = is_draft.then(|| loaded.table.observe(&states, &choice.selection));
                reporter.update_and_say(move |tab| {
                    tab.loaded = Some(loaded);
                    settle_draft(tab, choice, observed?)
                });
            }
            Err(error) => reporter.update_and_say(move |tab| {
                tab.draft.take_if(|draft| draft.choice == choice);
                Some(Tone::Error.say(error))
            }),
        })
    });
}

fn load(choice: &DataChoice, known: Option<Loaded>) -> Result<Loaded, DataError> {
    let key = choice.table_key();
    let table = match known.filter(|known| known.key == key) {
        Some(known) => known.table,
        None => Arc::new(choice.table()?),
    };
    let columns = table.columns();
    let labels = match choice.selection.filters.first() {
        Some((column, _)) => table.choices(column, MOST_LABELS),
        None => {
            let texts = columns.iter().filter(|column| column.kind == ColumnKind::Text);
            texts.flat_map(|column| table.choices(&column.name, 20)).take(MOST_LABELS).collect()
        }
    };
    Ok(Loaded { key, preview: table.preview(PREVIEW_ROWS), columns, labels, table })
}

fn settle_draft(tab: &mut Tab, choice: DataChoice, observed: Result<Observations, DataError>) -> Option<Notice> {
    let draft = tab.draft.as_mut().filter(|draft| draft.choice == choice)?;
    let before = tab.work.data.clone().filter(|data| data.choice.origin == choice.origin);
    let observations = match observed {
        Ok(observations) => Arc::new(observations),
        Err(error) => {
            draft.fault = Some(error.to_string());
            if tab.view != View::Data {
                tab.show(View::Data);
            }
            return None;
        }
    };
    let mut data = Dataset::new(choice, observations, tab.system().states.clone());
    if let Some(before) = &before {
        data = Dataset { own: before.own, ..data.adapted(tab.system(), before.omitted_in(&data.read)) };
    } else {
        tab.show(View::Data);
    }
    tab.draft = None;
    tab.change(None, |tab| match before {
        Some(before) if before.key == data.key => tab.work.data = Some(Arc::new(data)),
        _ => tab.work.take_data(data),
    });
    tab.refit_axes();
    None
}
