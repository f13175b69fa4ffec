//! A tab as it is written to the workspace and read back.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::display::{Display, Plot, View, Viewport};
use super::reason::Reason;
use super::tab::{FitOrigin, Tab};
use crate::data::Observations;
use crate::figure::{Range, Scale};
use crate::model::{Model, ModelError, Setup};
use crate::present::{Voice, Worded, say};
use crate::solve::stochastic::Settings;
use crate::study::{DataChoice, Dataset, Datum, Stamp, Study, UnreadTable, Varied};
use crate::text::printable;
use crate::{fit, solve};

/// A longer table is read from its file again, so that saving stays quick.
const MOST_POINTS: usize = 20_000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Chosen<T> {
    pub value: T,
    /// What the config said at the time.
    pub over: Option<T>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedTab {
    pub title: String,
    path: Option<PathBuf>,
    #[serde(flatten)]
    run: SavedRun,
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
    #[serde(default)]
    pinned: Vec<SavedRun>,
    #[serde(default)]
    zooms: Vec<Zoom>,
}

/// All that a run is computed from.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct SavedRun {
    name: String,
    /// The whole model file, so that the tab does not depend on a preset or a file staying as it was.
    model: String,
    scenario: Option<String>,
    values: Values,
    solver: solve::Options,
    chance: Settings,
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

/// The part of a plot that the user has put in view.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Zoom {
    plot: Plot,
    held: [Option<Range>; 2],
    scales: [Scale; 2],
}

impl Values {
    fn of(setup: &Setup) -> Self {
        let given = setup.system().symbols().filter(|symbol| !setup.is_assumed(*symbol));
        let given = given.map(|symbol| (setup.system().name(symbol).to_owned(), setup.spelled(symbol))).collect();
        Self { given, from: setup.from, to: setup.to }
    }

    fn apply(&self, mut setup: Setup) -> Result<Setup, ModelError> {
        if self.from < self.to {
            setup.from = self.from;
            setup.to = self.to;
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

impl SavedRun {
    fn of(Study { setup, solver, chance, .. }: &Study) -> Self {
        Self {
            name: setup.model.name.clone(),
            model: setup.model.source.clone(),
            scenario: setup.scenario.clone(),
            values: Values::of(setup),
            solver: *solver,
            chance: *chance,
        }
    }

    /// `title` names it in a fault.
    fn restore(&self, title: &str) -> Result<Study, ModelError> {
        let names: Vec<&str> = self.values.given.keys().map(String::as_str).collect();
        let model = Model::from_toml_with_names(&self.name, title, &self.model, &names)?;
        let setup = self.values.apply(Setup::new(&model, self.scenario.as_deref())?)?;
        Ok(Study { solver: self.solver, chance: self.chance, ..Study::new(setup) })
    }
}

impl SavedData {
    fn of(study: &Study) -> Option<Self> {
        let Some(data) = &study.data else {
            let UnreadTable { choice, stamp, omitted } = study.unread.as_deref()?.clone();
            return Some(Self { choice, stamp, read: None, states: Vec::new(), omitted, own: false });
        };
        let points: usize = data.read.series.iter().map(|series| series.points.len()).sum();
        Some(Self {
            choice: data.choice.clone(),
            stamp: data.stamp,
            read: (points <= MOST_POINTS).then(|| data.read.clone()),
            states: data.states.clone(),
            omitted: data.omitted.clone(),
            own: data.own,
        })
    }

    /// Gives `study` its table, and tells what has become of the file.
    fn restore(self, study: &mut Study) -> Option<FileNews> {
        let Self { choice, stamp, read, states, omitted, own } = self;
        let model = study.setup.model.clone();
        let now = choice.origin.stamp();
        let has_changed = stamp.is_some() && stamp != now;
        if let Some(read) = read {
            let data = Dataset::new(choice, read, states).adapted(&model.system, omitted);
            study.data = Some(Arc::new(Dataset { own, stamp, ..data }));
            return has_changed.then_some(if now.is_some() { FileNews::CopyIsOld } else { FileNews::CopyIsAlone });
        }
        match choice.table().and_then(|table| Dataset::observed(&table, choice.clone(), &model)) {
            Ok(data) => {
                study.data = Some(Arc::new(Dataset { own, ..data.omitting_again(&model.system, &omitted) }));
                has_changed.then_some(FileNews::Changed)
            }
            Err(error) => {
                study.unread = Some(Arc::new(UnreadTable { choice, stamp, omitted }));
                Some(if now.is_some() { FileNews::Unreadable(error.into()) } else { FileNews::Missing })
            }
        }
    }
}

enum FileNews {
    /// The workspace has the table, and its file has changed.
    CopyIsOld,
    /// The workspace has the table, and its file is gone.
    CopyIsAlone,
    /// A table too long for the workspace has been read from a file that has changed.
    Changed,
    Missing,
    Unreadable(Reason),
}

/// What the user should know about the file of a restored tab's table.
pub struct TableNews {
    tab: String,
    file: String,
    news: FileNews,
}

impl Worded for TableNews {
    fn words(&self, voice: Voice) -> String {
        let Self { tab, file, news } = self;
        match news {
            FileNews::CopyIsOld => say!(
                voice,
                "the tab {tab} holds {file} as it was read, but the file has changed; :reload reads it again",
                "вкладка {tab} хранит {file} в прежнем виде, а файл изменился; :reload прочтёт его заново"
            ),
            FileNews::CopyIsAlone => say!(
                voice,
                "the tab {tab} holds {file} as it was read, but the file is gone",
                "вкладка {tab} хранит {file} в прежнем виде, а самого файла больше нет"
            ),
            FileNews::Changed => say!(
                voice,
                "{file} has changed since the tab {tab} last read it; the tab has its new rows",
                "файл {file} изменился с прошлого чтения; во вкладке {tab} теперь его новые строки"
            ),
            FileNews::Missing => say!(
                voice,
                "{file} of the tab {tab} is missing; its path, columns and left-out points are kept until it is back",
                "файл {file} вкладки {tab} не найден; путь, столбцы и исключённые точки сохранены до его возвращения"
            ),
            FileNews::Unreadable(fault) => {
                let fault = fault.words(voice);
                say!(
                    voice,
                    "the tab {tab} keeps its choices for a table that no longer reads: {fault}",
                    "вкладка {tab} хранит настройки таблицы, которая перестала читаться: {fault}"
                )
            }
        }
    }
}

impl SavedTab {
    pub fn of(tab: &Tab) -> Self {
        let study = &tab.study;
        let fitted = tab.fitted.as_ref().filter(|origin| origin.study.fit_key() == study.fit_key());
        let zoom =
            |(plot, viewport): (&Plot, &Viewport)| Zoom { plot: *plot, held: viewport.held, scales: viewport.scales };
        let mut zooms: Vec<Zoom> = tab.viewports.iter().filter(|(_, viewport)| viewport.is_set()).map(zoom).collect();
        zooms.sort_by_key(|zoom| zoom.plot);
        Self {
            title: tab.title.clone(),
            path: tab.path.clone().filter(|path| path.to_str().is_some()),
            run: SavedRun::of(study),
            runs: study.runs,
            data: SavedData::of(study),
            fit: study.fit.clone(),
            fitted: fitted.map(|origin| (Values::of(&origin.study.setup), origin.stopped)),
            sweep: study.sweep.clone(),
            map: study.map.clone(),
            unfinished_equations: tab.unfinished_text(),
            view: tab.view,
            display: tab.display.clone(),
            pinned: tab.pinned.iter().map(SavedRun::of).collect(),
            zooms,
        }
    }

    pub fn restore(&self) -> Result<(Tab, Option<TableNews>), ModelError> {
        let Self { title, path, run, runs, data, fit, sweep, map, .. } = self.clone();
        let title: String = printable(&title).into();
        let mut study = Study { runs, fit, sweep, map, ..run.restore(&title)? };
        let news = data.and_then(|data| {
            let file = data.choice.origin.name();
            Some(TableNews { tab: title.clone(), file, news: data.restore(&mut study)? })
        });
        let mut tab = Tab::new(study, path);
        if let Some((values, stopped)) = &self.fitted {
            let study = Study { setup: values.apply(tab.setup().clone())?, ..tab.study.clone() };
            tab.fitted = Some(FitOrigin { study, stopped: *stopped });
        }
        tab.pinned = self.pinned.iter().map(|pin| pin.restore(&title)).collect::<Result<_, _>>()?;
        let viewport = |zoom: &Zoom| Viewport { held: zoom.held, scales: zoom.scales, ..Viewport::default() };
        tab.viewports = self.zooms.iter().map(|zoom| (zoom.plot, viewport(zoom))).collect();
        tab.title = title;
        tab.view = self.view;
        tab.display = self.display.clone();
        tab.unfinished_equations = self.unfinished_equations.clone();
        tab.reconcile();
        Ok((tab, news))
    }

    /// Whether both hold the same work, however it is shown.
    pub fn same_work(&self, other: &Self) -> bool {
        let Self { view, display, fitted, zooms, .. } = other.clone();
        let display = Display { orbits: self.display.orbits.clone(), ..display };
        Self { view, display, fitted, zooms, ..self.clone() } == *other
    }
}
