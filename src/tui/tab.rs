//! One model's tab: its work with undo, what it shows, and its results.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::dataset::{DataChoice, Origin};
use super::editor::Editor;
use super::jobs::Job;
use super::results::{Loaded, Results, found};
use super::view::{Display, Panel, Plot, Sheet, View, Viewport};
use super::work::{Work, fingerprint};
use crate::files::Inputs;
use crate::fit::Fit;
use crate::model::{Setup, System};
use crate::solve::Trajectory;

const MOST_UNDONE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TabId(u64);

/// A choice of data that is not the tab's yet, because it is being read or needs more from the user.
#[derive(Clone)]
pub struct Draft {
    pub choice: DataChoice,
    pub fault: Option<String>,
}

pub struct Tab {
    pub id: TabId,
    pub title: String,
    /// The model's file.
    pub path: Option<PathBuf>,
    /// That file's text when it was last read or written.
    pub saved_source: Option<String>,
    pub work: Work,
    undo: Vec<Work>,
    redo: Vec<Work>,
    /// What made the last change, so that a held key or a spell of typing is one step to undo.
    last_cause: Option<u64>,

    pub view: View,
    pub focus: Panel,
    pub full_screen: bool,
    pub display: Display,
    pub viewports: HashMap<Plot, Viewport>,
    pub picked: HashMap<View, usize>,
    pub rows: HashMap<Sheet, usize>,
    /// How far each view's lesser panels have been turned through.
    pub turns: HashMap<View, usize>,
    /// The step of the fit that is shown; `None` for the newest.
    pub step: Option<usize>,
    /// The series and the point under the data view's cursor.
    pub datum: [usize; 2],
    pub pinned: Vec<Arc<Trajectory>>,

    pub editor: Option<Editor>,
    /// Equations with a fault, kept for when the editor opens again.
    pub unfinished_equations: Option<String>,
    pub draft: Option<Draft>,
    pub loaded: Option<Loaded>,
    /// The work that the last fit began from, or stopped at, to bring that fit back after a restart.
    pub fitted: Option<(Work, bool)>,

    pub results: Results,
    /// The names for which `results` and every index above hold.
    pub shape: u64,
}

fn shape_of(system: &System) -> u64 {
    fingerprint((&system.states, &system.parameters, system.reactions.is_empty()))
}

impl Tab {
    pub fn new(work: Work, path: Option<PathBuf>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            id: TabId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            title: crate::text::printable(work.setup.model.title()).into(),
            shape: shape_of(work.setup.system()),
            saved_source: path.is_some().then(|| work.setup.model.source.clone()),
            path,
            work,
            undo: Vec::new(),
            redo: Vec::new(),
            last_cause: None,
            view: View::Explore,
            focus: Panel::Fields,
            full_screen: false,
            display: Display::default(),
            viewports: HashMap::new(),
            picked: HashMap::new(),
            rows: HashMap::new(),
            turns: HashMap::new(),
            step: None,
            datum: [0; 2],
            pinned: Vec::new(),
            editor: None,
            unfinished_equations: None,
            draft: None,
            loaded: None,
            fitted: None,
            results: Results::default(),
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.work.setup
    }

    pub fn system(&self) -> &System {
        self.work.setup.system()
    }

    pub fn row(&self, sheet: Sheet) -> usize {
        self.rows.get(&sheet).copied().unwrap_or(0)
    }

    /// The data that the data view is about.
    pub fn data_choice(&self) -> Option<&DataChoice> {
        self.draft.as_ref().map(|draft| &draft.choice).or(self.work.data.as_ref().map(|data| &data.choice))
    }

    /// The files that its model and its data come from.
    pub fn inputs(&self) -> Inputs {
        let choices = self.data_choice().into_iter().chain(self.work.data.iter().map(|data| &data.choice));
        let tables = choices.filter_map(|choice| match &choice.origin {
            Origin::File(path) => Some(path.clone()),
            Origin::Inline { .. } => None,
        });
        Inputs::new(tables.chain(self.path.clone()))
    }

    /// The last fit, if it is of the present equations, data and options.
    pub fn current_fit(&self) -> Option<&Arc<Fit>> {
        found(&self.results.fit).filter(|_| self.results.done.get(&Job::Fit).copied() == self.work.fit_key())
    }

    pub fn show(&mut self, view: View) {
        (self.view, self.focus, self.full_screen) = (view, Panel::Fields, false);
    }

    /// Lets the axes fit the next results, after a change too large to follow by eye.
    pub fn refit_axes(&mut self) {
        self.viewports.values_mut().for_each(|viewport| (viewport.shown, viewport.held) = (None, [None; 2]));
    }

    /// Runs `edit` as one step to undo.
    pub fn change<R>(&mut self, cause: Option<u64>, edit: impl FnOnce(&mut Self) -> R) -> R {
        let before = self.work.clone();
        let outcome = edit(self);
        self.remember(before, cause);
        outcome
    }

    /// Keeps the work from `before`, if it has changed since. Changes in a row with one `cause` are one step.
    pub fn remember(&mut self, before: Work, cause: Option<u64>) {
        if before.key() != self.work.key() {
            let is_kept = self.undo.last().is_some_and(|last| last.key() == before.key());
            if !is_kept && (cause.is_none() || cause != self.last_cause) {
                self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDONE));
                self.undo.push(before);
            }
            self.last_cause = cause;
            self.redo.clear();
        }
        self.reconcile();
    }

    /// Goes one change back or forth. It is false if there is none.
    pub fn travel(&mut self, back: bool) -> bool {
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let Some(work) = from.pop() else { return false };
        to.push(std::mem::replace(&mut self.work, work));
        (self.last_cause, self.draft) = (None, None);
        self.reconcile();
        true
    }

    /// Drops whatever the present work no longer supports.
    pub fn reconcile(&mut self) {
        let (shape, states) = (shape_of(self.system()), self.setup().start().len());
        if std::mem::replace(&mut self.shape, shape) != shape {
            (self.results, self.step, self.fitted) = (Results::default(), None, None);
            self.refit_axes();
        }
        self.pinned.retain(|run| run.width() == states);
        self.display.orbits.retain(|start| start.len() == states);
        self.display.shown = self.display.shown.filter(|state| *state < states);
        let [across, up] = self.display.axes;
        if across >= states || up >= states || across == up {
            self.display.axes = [0, 1];
        }
        let possible = match self.view {
            View::Explore | View::Data => true,
            View::Fit => self.work.data.is_some(),
            View::Ensemble => self.work.has_reactions(),
            View::Sweep => self.work.sweep.is_some(),
            View::Map => self.work.map.is_some(),
        };
        if !possible {
            self.show(View::Explore);
        }
    }
}
