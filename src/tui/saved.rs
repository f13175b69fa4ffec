//! The workspace, format version 1: the tabs as they are written to disk and read back.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::dataset::{DataChoice, Dataset, Datum, Stamp};
use super::fields::draft_data;
use super::shell::Restored;
use super::tab::Tab;
use super::view::{Display, View};
use super::work::{Varied, Work};
use crate::data::Observations;
use crate::figure::Glyphs;
use crate::model::{Model, ModelError, Setup};
use crate::solve::stochastic::Settings;
use crate::{fit, solve};

pub const VERSION: u32 = 1;
/// A longer table is read from its file again, so that saving stays quick.
const MOST_POINTS: usize = 20_000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Workspace {
    pub tabs: Vec<SavedTab>,
    pub current: usize,
    #[serde(default)]
    pub commands: Vec<String>,
    /// Chosen in the dashboard, as is `drawing`. They yield to a flag, and to a config that has changed since.
    pub theme: Option<Chosen<String>>,
    pub drawing: Option<Chosen<Glyphs>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Chosen<T> {
    pub value: T,
    /// What the config said at the time.
    pub over: Option<T>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedTab {
    title: String,
    path: Option<PathBuf>,
    name: String,
    /// The whole model file, so that the tab does not depend on a preset or a file staying as it was.
    model: String,
    scenario: Option<String>,
    values: Values,
    solver: solve::Options,
    chance: Settings,
    runs: u64,
    data: Option<SavedData>,
    fit: fit::Options,
    /// Where the last fit began, or where it was stopped.
    fitted: Option<(Values, bool)>,
    sweep: Option<Varied>,
    map: Option<[Varied; 2]>,
    unfinished_equations: Option<String>,
    view: View,
    display: Display,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Values {
    /// Numbers and formulas, by name.
    given: IndexMap<String, String>,
    from: f64,
    to: f64,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct SavedData {
    choice: DataChoice,
    stamp: Option<Stamp>,
    read: Option<Arc<Observations>>,
    states: Vec<String>,
    omitted: Vec<Datum>,
    own: bool,
}

impl Values {
    fn of(setup: &Setup) -> Self {
        let given = setup.system().symbols().filter(|symbol| !setup.is_assumed(*symbol));
        let given = given.map(|symbol| (setup.system().name(symbol).to_owned(), setup.spelled(symbol))).collect();
        Self { given, from: setup.from, to: setup.to }
    }

    fn apply(&self, mut setup: Setup) -> Result<Setup, ModelError> {
        if self.from < self.to {
            (setup.from, setup.to) = (self.from, self.to);
        }
        // Numbers first, since a formula that the model itself gives may stand in the way of a saved one.
        let (numbers, formulas): (Vec<_>, Vec<_>) =
            self.given.iter().partition(|(_, text)| text.parse::<f64>().is_ok());
        for (name, text) in numbers.into_iter().chain(formulas) {
            setup.assign(setup.system().symbol(name)?, text)?;
        }
        Ok(setup)
    }
}

impl SavedTab {
    pub fn of(tab: &Tab) -> Self {
        let Work { setup, solver, chance, runs, data, fit, sweep, map } = tab.work.clone();
        let save_data = |data: Arc<Dataset>| {
            let points: usize = data.read.series.iter().map(|series| series.points.len()).sum();
            let read = (points <= MOST_POINTS).then(|| data.read.clone());
            SavedData {
                choice: data.choice.clone(),
                stamp: data.stamp,
                read,
                states: data.states.clone(),
                omitted: data.omitted.clone(),
                own: data.own,
            }
        };
        let is_current = |(work, _): &&(Work, bool)| work.fit_key() == tab.work.fit_key();
        Self {
            title: tab.title.clone(),
            path: tab.path.clone().filter(|path| path.to_str().is_some()),
            name: setup.model.name.clone(),
            model: setup.model.source.clone(),
            scenario: setup.scenario.clone(),
            values: Values::of(&setup),
            data: data.map(save_data),
            fitted: tab.fitted.as_ref().filter(is_current).map(|(work, stopped)| (Values::of(&work.setup), *stopped)),
            unfinished_equations: super::editor::unfinished(tab),
            view: tab.view,
            display: tab.display.clone(),
            solver,
            chance,
            runs,
            fit,
            sweep,
            map,
        }
    }

    /// The tab, and what of it could not be brought back.
    pub fn restore(&self) -> Result<(Tab, Option<String>), ModelError> {
        let saved = self.clone();
        let model = Model::from_toml(&saved.name, &saved.title, &saved.model)?;
        let setup = saved.values.apply(Setup::new(&model, saved.scenario.as_deref())?)?;
        let (mut data, mut unread, mut fault) = (None, None, None);
        if let Some(SavedData { choice, stamp, read, states, omitted, own }) = saved.data {
            let now = choice.origin.stamp();
            let stamp = if read.is_some() { stamp } else { now };
            if stamp.is_some() && stamp != now {
                let (file, title) = (choice.origin.name(), &saved.title);
                let news = if now.is_some() { "has changed; :reload reads it again" } else { "is gone" };
                fault = Some(format!("the tab {title} holds {file} as it was read, but the file {news}"));
            }
            let read_again = || choice.table()?.observe(&fit::state_names(&model), &choice.selection).map(Arc::new);
            let states = if read.is_some() { states } else { model.system.states.clone() };
            match read.map_or_else(read_again, Ok) {
                Ok(read) => {
                    data = Some(Arc::new(Dataset {
                        own,
                        stamp,
                        ..Dataset::new(choice, read, states).adapted(&model.system, omitted)
                    }))
                }
                Err(error) => (unread, fault) = (Some(choice), Some(error.to_string())),
            }
        }
        let Self { solver, chance, runs, fit, sweep, map, .. } = saved;
        let mut tab = Tab::new(Work { setup, solver, chance, runs, data, fit, sweep, map }, saved.path);
        if let Some((values, stopped)) = saved.fitted {
            tab.fitted = Some((Work { setup: values.apply(tab.setup().clone())?, ..tab.work.clone() }, stopped));
        }
        (tab.title, tab.view, tab.display) = (crate::text::printable(&saved.title).into(), saved.view, saved.display);
        tab.unfinished_equations = saved.unfinished_equations;
        unread.into_iter().for_each(|choice| draft_data(&mut tab, choice));
        tab.reconcile();
        Ok((tab, fault))
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    /// Whether both hold the same work, however it is shown.
    pub fn same_work(&self, other: &Self) -> bool {
        Self { view: other.view, display: other.display.clone(), fitted: other.fitted.clone(), ..self.clone() }
            == *other
    }
}

/// The newest workspace, with the tabs that copies running beside it changed. The count is of those tabs.
pub fn merge(restored: Restored<Workspace>, untouched: &[SavedTab]) -> Option<(Workspace, usize)> {
    let mut states = restored.states.into_iter();
    let (mut merged, mut taken) = (states.next()?, 0);
    let is_old = |tab: &SavedTab| {
        restored.origins.iter().flat_map(|origin| &origin.tabs).chain(untouched).any(|old| old.same_work(tab))
    };
    for mut tab in states.flat_map(|state| state.tabs) {
        if is_old(&tab) || merged.tabs.iter().any(|known| known.same_work(&tab)) {
            continue;
        }
        taken += 1;
        match merged.tabs.iter_mut().find(|known| known.title == tab.title) {
            Some(known) if is_old(known) => *known = tab,
            namesake => {
                if namesake.is_some() {
                    tab.title += " (other copy)";
                }
                merged.tabs.push(tab);
            }
        }
    }
    Some((merged, taken))
}
