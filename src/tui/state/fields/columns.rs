//! The data view's fields for what each column is: the time, a series, the experiments, an input, errors, or nothing.

use indexmap::IndexSet;

use super::field::{Caption, Field};
use crate::data::{ColumnKind, ModelNames, Observations, Reason, Selection, Series, Tie};
use crate::fit::state_names;
use crate::present::data::{Role, Setting, role};
use crate::present::{Tone, Voice, Worded, say};
use crate::study::DataChoice;
use crate::tui::state::results::Loaded;
use crate::tui::state::tab::Tab;

/// A plate of 384 wells has a field for each. A wider table is no list to scroll through.
const MOST_OTHERS: usize = 400;

pub(super) fn amend(tab: &mut Tab, change: impl FnOnce(&mut DataChoice)) {
    if let Some(mut choice) = tab.data_choice().cloned() {
        change(&mut choice);
        tab.draft_data(choice);
    }
}

pub(super) fn caption(voice: Voice, setting: Setting, meaning: [&str; 2]) -> Caption {
    Caption::new(voice, setting.label(), meaning)
}

/// `unset`, then each of `values`.
pub(super) fn offered<T: ToString>(unset: &str, values: impl IntoIterator<Item = T>) -> Vec<(String, Option<T>)> {
    let named = values.into_iter().map(|value| (value.to_string(), Some(value)));
    std::iter::once((unset.to_owned(), None)).chain(named).collect()
}

pub(super) fn auto(voice: Voice) -> &'static str {
    voice.pick("auto", "авто")
}

/// What the present choice has given, unless it is still being read or has a fault.
fn as_read(tab: &Tab) -> Option<&Observations> {
    tab.study.data.as_ref().filter(|_| !tab.has_faulty_draft()).map(|data| &*data.read)
}

fn judged(found: Option<&String>, voice: Voice) -> String {
    found.map_or(auto(voice).to_owned(), |name| format!("{name} ({})", auto(voice)))
}

fn named(loaded: &Loaded, keep: impl Fn(ColumnKind) -> bool) -> impl Iterator<Item = String> {
    loaded.columns.iter().filter(move |column| keep(column.kind)).map(|column| column.name.clone())
}

/// `values`, and what is `chosen` even if the table lacks it, so that it can be seen and taken back.
fn including(values: impl Iterator<Item = String>, chosen: &Option<String>) -> IndexSet<String> {
    values.chain(chosen.clone()).collect()
}

/// The columns of numbers and the labels that could be series.
fn sources(loaded: &Loaded, selection: &Selection, read: Option<&Observations>) -> IndexSet<String> {
    let is_free = |name: &String| Some(name) != selection.time.as_ref();
    // With a filter, the loaded labels are its column's, and only the reading tells those of the series.
    let labels = loaded.labels.iter().filter(|_| selection.filters.is_empty());
    let series = read.iter().flat_map(|read| &read.series).map(|series| &series.column);
    let spare = read
        .iter()
        .flat_map(|read| &read.left_out)
        .filter(|left| left.reason == Reason::Spare)
        .map(|left| &left.column);
    let numbers = named(loaded, |kind| kind == ColumnKind::Number)
        .filter(|name| read.is_none_or(|read| read.time_column != *name));
    numbers.chain(labels.chain(series).chain(spare).cloned()).filter(is_free).collect()
}

/// The time, the column of each state and expression, and the experiments.
pub fn ties(tab: &Tab, DataChoice { selection, .. }: &DataChoice, loaded: &Loaded, voice: Voice) -> Vec<Field> {
    let read = as_read(tab);
    let names = state_names(&tab.setup().model);
    let unset = judged(read.map(|read| &read.time_column).filter(|_| selection.time.is_none()), voice);
    let times = named(loaded, |kind| kind != ColumnKind::Text).chain([Selection::ROW.to_owned()]);
    let about = ["The column of times; row counts the rows instead", "Столбец времени; row — нумерация строк"];
    let times = offered(&unset, including(times, &selection.time));
    let mut fields = vec![Field::choice(caption(voice, Setting::Time, about), &selection.time, times, |tab, time| {
        amend(tab, |choice| choice.selection.time = time);
    })];
    if selection.by.as_deref() == Some(Selection::COLUMNS) {
        fields.push(held_by_columns(&names, selection, read, voice));
    } else {
        let states = names.states.iter().enumerate().map(|(index, state)| (&state.name, Tie::State(index)));
        let expressions =
            names.expressions.iter().map(|expression| (&expression.name, Tie::Expression(&expression.name)));
        let sources = sources(loaded, selection, read);
        for (name, tie) in states.chain(expressions) {
            let is_its = |series: &&Series| {
                series.tie() == tie || series.tie() == Tie::Open && tie == Tie::State(0) && names.states.len() == 1
            };
            let found = read.and_then(|read| read.series.iter().find(is_its));
            fields.push(column_of(name.clone(), found.map(|series| &series.column), selection, &sources, voice));
        }
    }
    fields.push(experiments(selection, loaded, voice));
    fields
}

fn column_of(
    name: String,
    found: Option<&String>,
    selection: &Selection,
    sources: &IndexSet<String>,
    voice: Voice,
) -> Field {
    let mapped = selection.map.iter().find(|(own, _)| *own == name).map(|(_, column)| column.clone());
    let options =
        offered(&judged(found.filter(|_| mapped.is_none()), voice), including(sources.iter().cloned(), &mapped));
    let caption = Caption::named(&name, say!(voice, "The column that holds {name}", "Столбец, в котором {name}"));
    let tone = if found.is_none() && mapped.is_none() { Tone::Muted } else { Tone::Plain };
    let field = Field::choice(caption, &mapped, options, move |tab, column| {
        amend(tab, |choice| {
            choice.selection.map.retain(|(own, _)| *own != name);
            if let Some(column) = column {
                choice.selection.release(&column);
                choice.selection.map.push((name.clone(), column));
            }
        });
    });
    Field { tone, ..field }
}

/// Where each column is an experiment, the one quantity that they all hold.
fn held_by_columns(names: &ModelNames, selection: &Selection, read: Option<&Observations>, voice: Voice) -> Field {
    let mapped = selection.map.first().map(|(name, _)| name.clone());
    let first = read.and_then(|read| read.series.first()).filter(|_| mapped.is_none());
    let found = first
        .and_then(|series| series.expression.as_ref().or(names.states.get(series.state?).map(|state| &state.name)));
    let targets = names.states.iter().chain(&names.expressions).map(|target| target.name.clone());
    let caption =
        Caption::new(voice, ["holds", "измерено"], ["What every column measures", "Что измерено в каждом столбце"]);
    Field::choice(caption, &mapped, offered(&judged(found, voice), targets), |tab, name| {
        amend(tab, |choice| choice.selection.map = Vec::from_iter(name.map(|name| (name, Selection::COLUMNS.into()))));
    })
}

fn experiments(selection: &Selection, loaded: &Loaded, voice: Voice) -> Field {
    let about = [
        "Fit several experiments: each column, or each label in a column",
        "Несколько опытов сразу: каждый столбец или каждая метка в столбце",
    ];
    let columns =
        named(loaded, |kind| kind == ColumnKind::Text).chain(named(loaded, |kind| kind == ColumnKind::Number));
    let mut options = offered(
        voice.pick("none", "нет"),
        including([Selection::COLUMNS.to_owned()].into_iter().chain(columns), &selection.by),
    );
    options[1].0 = say!(voice, "each column", "столбцы");
    Field::choice(caption(voice, Setting::By, about), &selection.by, options, |tab, by| {
        amend(tab, |choice| {
            let selection = &mut choice.selection;
            // A map for one column does not suit them all, nor the other way round.
            if [&selection.by, &by].iter().any(|by| by.as_deref() == Some(Selection::COLUMNS)) {
                selection.map.clear();
            }
            selection.by = by;
        });
    })
}

/// What the user says of a column that is no series.
#[derive(Clone, PartialEq)]
enum Use {
    Auto,
    LeftOut,
    Input(String),
    Errors(String),
}

/// A field for each column or label that [`ties`] does not show.
pub fn others(tab: &Tab, DataChoice { selection, .. }: &DataChoice, loaded: &Loaded, voice: Voice) -> Vec<Field> {
    let read = as_read(tab);
    let names = state_names(&tab.setup().model);
    let role_of = |column: &str| read.map(|read| role(read, &tab.system().states, column));
    let is_other = |column: &String| match role_of(column) {
        Some(Role::Series(_)) => selection.by.as_deref() == Some(Selection::COLUMNS),
        Some(Role::LeftOut(reason)) => !matches!(reason, Reason::Text | Reason::OtherTime | Reason::Empty),
        Some(Role::Input(_) | Role::Errors(_)) => true,
        Some(Role::Time | Role::Experiments | Role::Unknown) => false,
        None => {
            !loaded.table.has_times_across()
                && !loaded.labels.contains(column)
                && selection.map.iter().all(|(_, own)| own != column)
        }
    };
    let asked = selection.ignore.iter().chain(selection.inputs.iter().chain(&selection.sd).map(|(_, column)| column));
    let mut columns = sources(loaded, selection, read);
    columns.extend(asked.clone().cloned());
    columns.retain(|column| is_other(column) || asked.clone().any(|own| own == column));

    let is_observed = |name: &&String| {
        read.is_none_or(|read| read.series.iter().any(|series| series.expression.as_ref() == Some(name)))
    };
    let observed = names
        .states
        .iter()
        .map(|state| &state.name)
        .chain(names.expressions.iter().map(|expression| &expression.name).filter(is_observed));
    let errors = observed.map(|name| (Role::Errors(name.clone()).words(voice), Use::Errors(name.clone())));
    let inputs =
        names.parameters.iter().map(|own| (Role::Input(own.name.clone()).words(voice), Use::Input(own.name.clone())));
    let uses: Vec<(String, Use)> =
        [(say!(voice, "ignored", "исключён"), Use::LeftOut)].into_iter().chain(errors).chain(inputs).collect();
    let field = |column: String| other(role_of(&column), column, selection, &uses, voice);
    columns.into_iter().take(MOST_OTHERS).map(field).collect()
}

fn other(role: Option<Role>, column: String, selection: &Selection, uses: &[(String, Use)], voice: Voice) -> Field {
    let name_in =
        |pairs: &[(String, String)]| pairs.iter().find(|(_, own)| *own == column).map(|(name, _)| name.clone());
    let ignored = selection.ignore.contains(&column).then_some(Use::LeftOut);
    let present = ignored
        .or(name_in(&selection.inputs).map(Use::Input))
        .or(name_in(&selection.sd).map(Use::Errors))
        .unwrap_or(Use::Auto);
    let role = role.filter(|_| present == Use::Auto);
    let why =
        if let Some(Role::LeftOut(reason)) = &role { format!(" ({})", reason.words(voice)) } else { String::new() };
    let meaning = say!(
        voice,
        "Ignore {column}{why}, or use it as errors or an input",
        "Исключить {column}{why} или взять как ошибки либо вход"
    );
    let tone = if present == Use::Auto { Tone::Muted } else { Tone::Plain };
    let unset = role.map_or(auto(voice).to_owned(), |role| role.words(voice));
    let options = [(unset, Use::Auto)].into_iter().chain(uses.iter().cloned());
    let field = Field::choice(Caption::named(&column, meaning), &present, options, move |tab, chosen| {
        amend(tab, |choice| {
            let selection = &mut choice.selection;
            selection.release(&column);
            match chosen {
                Use::Auto => {}
                Use::LeftOut => selection.ignore.push(column.clone()),
                Use::Input(parameter) => selection.inputs.push((parameter, column.clone())),
                Use::Errors(name) => selection.sd.push((name, column.clone())),
            }
        });
    });
    Field { tone, ..field }
}
