//! Reading a table. The tab's data changes only once a choice has given observations.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::data::{ColumnKind, DataError, Observations};
use crate::fit::state_names;
use crate::study::{DataChoice, Dataset, Fingerprint};
use crate::tui::state::{Job, Jobs, Loaded, Outcome, Tab, View, refuse};

const PREVIEW_ROWS: usize = 200;
const MOST_LABELS: usize = 2000;
/// A column of text with more values than this holds no names of series.
const MOST_LABELS_IN_A_COLUMN: usize = 20;

pub fn read(jobs: &mut Jobs, tab: &mut Tab) {
    let is_draft = tab.draft.is_some();
    let Some(choice) = tab.data_choice().cloned().filter(|_| is_draft || tab.study.data.is_some()) else { return };
    let names = state_names(&tab.setup().model);
    let inputs = Fingerprint::of((choice.table_key(), &choice.selection, names, is_draft));
    jobs.ensure(Job::Table, tab, inputs, |tab| {
        let known = tab.loaded.clone();
        let model = tab.setup().model.clone();
        Box::new(move |reporter| match load(&choice, known) {
            Ok(loaded) => {
                let observed = Dataset::observed(&loaded.table, choice.clone(), &model);
                reporter.try_update(move |tab| {
                    tab.loaded = Some(loaded);
                    if is_draft {
                        return settle_draft(tab, &choice, observed);
                    }
                    observed.into_iter().for_each(|data| follow_model(tab, data));
                    Ok(())
                });
            }
            Err(error) => reporter.try_update(move |tab| {
                tab.draft.take_if(|draft| draft.choice == choice);
                Err(error.into())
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
            let most = if table.has_times_across() { MOST_LABELS } else { MOST_LABELS_IN_A_COLUMN };
            texts.flat_map(|column| table.choices(&column.name, most)).take(MOST_LABELS).collect()
        }
    };
    Ok(Loaded { key, preview: table.preview(PREVIEW_ROWS), columns, labels, table })
}

/// Takes up a fresh reading in which a column has found an expression or a parameter that the user has just typed.
fn follow_model(tab: &mut Tab, fresh: Dataset) {
    let is_same_table = |before: &Arc<Dataset>| before.choice == fresh.choice && before.stamp == fresh.stamp;
    let Some(before) = tab.study.data.clone().filter(is_same_table) else { return };
    let uses = |read: &Observations| {
        let expressions = read.series.iter().filter_map(|series| series.expression.clone());
        expressions.chain(read.inputs.iter().map(|input| input.parameter.clone())).collect::<BTreeSet<_>>()
    };
    if uses(&before.read) != uses(&fresh.read) && fresh.states == tab.system().states {
        let data = Dataset { own: before.own, ..fresh.omitting_again(tab.system(), &before.omitted) };
        tab.study.data = Some(Arc::new(data));
    }
}

fn settle_draft(tab: &mut Tab, choice: &DataChoice, observed: Result<Dataset, DataError>) -> Outcome {
    let Some(draft) = tab.draft.as_mut().filter(|draft| draft.choice == *choice) else { return Ok(()) };
    let data = match observed {
        Ok(data) => data,
        Err(error) => {
            draft.fault = Some(error);
            if tab.view != View::Data {
                tab.show(View::Data);
            }
            return Ok(());
        }
    };
    let cause = tab.draft.take().and_then(|draft| draft.cause);
    let unread = tab.study.unread.clone().filter(|unread| unread.choice.origin == choice.origin);
    let before = tab.study.data.clone().filter(|before| before.choice.origin == choice.origin);
    let has_changed = unread.as_ref().is_some_and(|unread| unread.stamp != data.stamp);
    tab.change(cause, |tab| match (before, unread) {
        (Some(before), _) => {
            let data = Dataset { own: before.own, ..data.omitting_again(tab.system(), &before.omitted) };
            if before.used.series == data.used.series {
                tab.study.data = Some(Arc::new(data));
            } else {
                tab.study.take_data(data);
            }
        }
        // The values and the span were set for this table, so they stay.
        (None, Some(unread)) => {
            tab.study.data = Some(Arc::new(data.omitting_again(tab.system(), &unread.omitted)));
            tab.study.unread = None;
        }
        (None, None) => {
            tab.study.take_data(data);
            tab.show(View::Data);
        }
    });
    tab.refit_axes();
    if has_changed {
        let file = choice.origin.name();
        return refuse!(
            "{file} is back, and has changed since it was last read; the tab has its new rows",
            "файл {file} снова доступен, но изменился; во вкладке теперь его новые строки"
        );
    }
    Ok(())
}
