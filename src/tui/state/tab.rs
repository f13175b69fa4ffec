//! One model's tab: its study with undo, what it shows, and its results.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use tui_textarea::TextArea;

use super::display::{Display, Panel, Plot, Sheet, View, Viewport};
use super::history::{Cause, History, Snapshot};
use super::results::{Job, Loaded, Results, found};
use crate::data::DataError;
use crate::files::Inputs;
use crate::fit::Fit;
use crate::model::{ModelError, Setup, System};
use crate::study::{DataChoice, Fingerprint, Study};
use crate::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TabId(u64);

/// A choice of data that is not the tab's yet, because it is being read or needs more from the user.
pub struct Draft {
    pub choice: DataChoice,
    pub fault: Option<DataError>,
    /// The change that taking it will be a part of.
    pub cause: Option<Cause>,
}

pub struct Editor {
    pub text: TextArea<'static>,
    pub fault: Option<ModelError>,
    /// The study when the editor opened. Each version is made from it, so that a name which is retyped keeps its value.
    pub base: Study,
}

/// What brings a fit back after a restart.
#[derive(Clone)]
pub struct FitOrigin {
    /// What the fit began from or, if it was stopped, where it stood.
    pub study: Study,
    pub stopped: bool,
}

/// The observation under the data view's cursor.
#[derive(Clone, Copy, Default)]
pub struct DataCursor {
    pub series: usize,
    pub point: usize,
}

pub struct Tab {
    pub id: TabId,
    pub title: String,
    /// The model's file.
    pub path: Option<PathBuf>,
    /// That file's text when it was last read or written.
    pub saved_source: Option<String>,
    pub study: Study,
    /// Earlier studies, whose runs are drawn for comparison.
    pub pinned: Vec<Study>,
    pub history: History,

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
    pub datum: DataCursor,

    pub editor: Option<Editor>,
    /// Equations with a fault, kept for when the editor opens again.
    pub unfinished_equations: Option<String>,
    pub draft: Option<Draft>,
    pub loaded: Option<Loaded>,
    pub fitted: Option<FitOrigin>,

    pub results: Results,
    /// The names for which `results` and every index above hold.
    pub shape: Fingerprint,
}

fn shape_of(system: &System) -> Fingerprint {
    Fingerprint::of((&system.states, &system.parameters, system.reactions.is_empty()))
}

impl Tab {
    pub fn new(study: Study, path: Option<PathBuf>) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            id: TabId(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            title: printable(study.setup.model.title()).into(),
            shape: shape_of(study.setup.system()),
            saved_source: path.is_some().then(|| study.setup.model.source.clone()),
            path,
            study,
            pinned: Vec::new(),
            history: History::default(),
            view: View::Explore,
            focus: Panel::Fields,
            full_screen: false,
            display: Display::default(),
            viewports: HashMap::new(),
            picked: HashMap::new(),
            rows: HashMap::new(),
            turns: HashMap::new(),
            step: None,
            datum: DataCursor::default(),
            editor: None,
            unfinished_equations: None,
            draft: None,
            loaded: None,
            fitted: None,
            results: Results::default(),
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.study.setup
    }

    pub fn system(&self) -> &System {
        self.study.setup.system()
    }

    pub fn state_count(&self) -> usize {
        self.system().states.len()
    }

    pub fn equilibria_sheet(&self) -> Sheet {
        if self.display.formulas { Sheet::Formulas } else { Sheet::Equilibria }
    }

    pub fn row(&self, sheet: Sheet) -> usize {
        self.rows.get(&sheet).copied().unwrap_or(0)
    }

    /// The data that the data view is about.
    pub fn data_choice(&self) -> Option<&DataChoice> {
        self.draft.as_ref().map(|draft| &draft.choice).or(self.study_choice())
    }

    fn study_choice(&self) -> Option<&DataChoice> {
        let unread = self.study.unread.as_ref().map(|unread| &unread.choice);
        self.study.data.as_ref().map(|data| &data.choice).or(unread)
    }

    /// Has `choice` read. The tab keeps its present data until that succeeds.
    pub fn draft_data(&mut self, choice: DataChoice) {
        self.draft = Some(Draft { choice, fault: None, cause: None });
        self.results.done.remove(&Job::Table);
    }

    /// Has a table that was out of reach read, if its file is there now.
    pub fn take_up_unread(&mut self) {
        let unread = self.study.unread.clone().filter(|_| self.draft.is_none());
        if let Some(unread) = unread.filter(|unread| unread.choice.origin.stamp().is_some()) {
            self.draft_data(unread.choice.clone());
        }
    }

    pub fn has_faulty_draft(&self) -> bool {
        self.draft.as_ref().is_some_and(|draft| draft.fault.is_some())
    }

    /// The files that its model and its data come from.
    pub fn inputs(&self) -> Inputs {
        let tables =
            self.data_choice().into_iter().chain(self.study_choice()).filter_map(|choice| choice.origin.path());
        Inputs::new(tables.chain(self.path.as_deref()).map(Path::to_owned))
    }

    /// The last fit, if it is of the present equations, data and options.
    pub fn current_fit(&self) -> Option<&Arc<Fit>> {
        found(&self.results.fit).filter(|_| self.results.done.get(&Job::Fit).copied() == self.study.fit_key())
    }

    /// That fit, if the fields hold its values.
    pub fn taken_fit(&self) -> Option<&Arc<Fit>> {
        let setup = self.setup();
        let has_its_values = |fitted: &Setup| {
            fitted.parameters() == setup.parameters() && fitted.start() == setup.start() && fitted.from == setup.from
        };
        self.current_fit().filter(|fit| has_its_values(&fit.setup))
    }

    /// The text in the editor, or kept from it, that the tab's model does not hold.
    pub fn unfinished_text(&self) -> Option<String> {
        match &self.editor {
            Some(editor) => editor.fault.is_some().then(|| editor.text.lines().join("\n")),
            None => self.unfinished_equations.clone(),
        }
    }

    pub fn show(&mut self, view: View) {
        self.view = view;
        self.focus = Panel::Fields;
        self.full_screen = false;
    }

    /// Lets the axes fit the next results, after a change too large to follow by eye.
    pub fn refit_axes(&mut self) {
        for viewport in self.viewports.values_mut() {
            viewport.shown = None;
            viewport.held = [None; 2];
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { study: self.study.clone(), pinned: self.pinned.clone(), orbits: self.display.orbits.clone() }
    }

    /// Runs `edit` as one step to undo.
    pub fn change<R>(&mut self, cause: Option<Cause>, edit: impl FnOnce(&mut Self) -> R) -> R {
        let before = self.snapshot();
        let outcome = edit(self);
        self.remember(before, cause);
        outcome
    }

    /// Keeps the state from `before`, if it has changed since.
    pub fn remember(&mut self, before: Snapshot, cause: Option<Cause>) {
        self.reconcile();
        if before.study != self.study || before.pinned != self.pinned || before.orbits != self.display.orbits {
            self.history.record(before, cause);
        }
    }

    /// Goes one change back or forth. It is false if there is none.
    pub fn travel(&mut self, back: bool) -> bool {
        let present = self.snapshot();
        let Some(reached) = (if back { self.history.undo(present) } else { self.history.redo(present) }) else {
            return false;
        };
        self.study = reached.study;
        self.pinned = reached.pinned;
        self.display.orbits = reached.orbits;
        self.draft = None;
        self.reconcile();
        true
    }

    /// Drops whatever the present study no longer supports.
    pub fn reconcile(&mut self) {
        let shape = shape_of(self.system());
        let states = self.state_count();
        if std::mem::replace(&mut self.shape, shape) != shape {
            self.results = Results::default();
            self.step = None;
            self.fitted = None;
            self.refit_axes();
        }
        self.pinned.retain(|pin| pin.setup.start().len() == states);
        self.display.orbits.retain(|start| start.len() == states);
        self.display.shown = self.display.shown.filter(|state| *state < states);
        let [across, up] = self.display.axes;
        if across >= states || up >= states || across == up {
            self.display.axes = [0, 1];
        }
        let possible = match self.view {
            View::Explore | View::Data => true,
            View::Fit => self.study.data.is_some(),
            View::Ensemble => self.study.has_reactions(),
            View::Sweep => self.study.sweep.is_some(),
            View::Map => self.study.map.is_some(),
        };
        if !possible {
            self.show(View::Explore);
        }
    }
}
