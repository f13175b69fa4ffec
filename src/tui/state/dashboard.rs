//! The whole of the dashboard's state.

use std::collections::HashMap;

use super::display::{Panel, Plot, Sheet};
use super::jobs::Jobs;
use super::keymap::Keymap;
use super::overlay::Overlay;
use super::reason::Reason;
use super::results::Job;
use super::saved::{Chosen, SavedTab};
use super::tab::Tab;
use super::workspace::Workspace;
use crate::figure::{DrawOptions, Figure, Glyphs};
use crate::files::Folders;
use crate::model::Catalog;
use crate::present::{Sentence, Tone, Voice, Worded};
use crate::tui::shell::{Config, Depth, Request, Theme};

/// How things are drawn.
pub struct Look {
    /// Already adapted to `depth`.
    pub theme: Theme,
    pub glyphs: Glyphs,
    pub depth: Depth,
    pub mouse: bool,
    pub chosen_theme: Option<Chosen<String>>,
    pub chosen_glyphs: Option<Chosen<Glyphs>>,
}

impl Look {
    pub fn draw_options(&self) -> DrawOptions {
        self.theme.draw_options(self.glyphs)
    }
}

/// A plot ready to draw.
pub struct Composed {
    /// An `Err` says why there is nothing to see.
    pub figure: Result<Figure, Reason>,
    pub reading: Option<Reading>,
}

/// What is under a plot's cursor.
pub struct Reading {
    pub full: String,
    /// For a narrow plot: the numbers without their names.
    pub brief: String,
}

pub struct ClosedTab {
    pub tab: Tab,
    /// Where it stood among the tabs.
    pub place: usize,
    /// Its turn among all that can be undone; 0 if it was closed before this start.
    pub serial: u64,
}

pub struct Dashboard {
    /// Never empty.
    pub tabs: Vec<Tab>,
    pub current: usize,
    /// The newest last.
    pub closed: Vec<ClosedTab>,
    /// Saved tabs that this version cannot open. They are saved again as they are.
    pub unopened: Vec<SavedTab>,
    pub overlay: Option<Overlay>,
    /// Set while an action runs again after a yes to its question.
    pub may_overwrite: bool,
    /// Shown until the next key.
    pub notices: Vec<Sentence>,
    /// Earlier lines of the `:` prompt, the newest last.
    pub commands: Vec<String>,
    pub voice: Voice,
    pub look: Look,
    pub config: Config,
    pub keymap: Keymap,
    pub folders: Option<Folders>,
    pub jobs: Jobs,
    pub requests: Vec<Request>,
    pub columns: u16,
    pub lines: u16,
    pub plots: HashMap<Plot, Composed>,
    /// Something has happened since the jobs were last ordered and the workspace saved. Moving a selection is nothing.
    pub is_changed: bool,
    /// `plots` wait for the quick jobs, or for a frame that cannot.
    pub plots_are_due: bool,
}

impl Dashboard {
    pub fn tab(&self) -> &Tab {
        &self.tabs[self.current]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.current]
    }

    /// Puts `tab` at `place`, under a title that no other has, and goes to it.
    pub fn insert_tab(&mut self, place: usize, mut tab: Tab) {
        let numbered = (2..).map(|number| format!("{} {number}", tab.title));
        let mut titles = std::iter::once(tab.title.clone()).chain(numbered);
        tab.title = titles.find(|title| self.tabs.iter().all(|other| other.title != *title)).unwrap_or_default();
        self.current = place.min(self.tabs.len());
        self.tabs.insert(self.current, tab);
    }

    pub fn add_tab(&mut self, tab: Tab) {
        self.insert_tab(self.tabs.len(), tab);
    }

    pub fn catalog(&self) -> Catalog {
        Catalog { folder: self.folders.as_ref().map(Folders::models) }
    }

    /// Tells the user that an action has done something that does not show otherwise.
    pub fn tell(&mut self, message: String) {
        self.notices.push(Tone::Plain.say(message));
    }

    pub fn notify(&mut self, tone: Tone, about: &impl Worded) {
        self.notices.push(tone.say(about.words(self.voice)));
    }

    /// Whether a panel shows something older than the present study.
    pub fn is_behind(&self, panel: Panel) -> bool {
        let job = match panel {
            Panel::Fields | Panel::Editor => return false,
            Panel::Plot(Plot::Time | Plot::Phase(_) | Plot::Rate | Plot::Portrait) => Job::Run,
            Panel::Sheet(Sheet::Equilibria | Sheet::Linearization) => Job::Equilibria,
            Panel::Plot(Plot::Data) | Panel::Sheet(Sheet::Preview | Sheet::Reading) => Job::Table,
            Panel::Plot(Plot::Band | Plot::Extinct | Plot::Histogram(_)) | Panel::Sheet(Sheet::Statistics) => {
                Job::Ensemble
            }
            Panel::Plot(Plot::Sweep) | Panel::Sheet(Sheet::Bifurcations) => Job::Sweep,
            Panel::Plot(Plot::Map) => Job::Map,
            Panel::Sheet(Sheet::Formulas) => Job::Formulas,
            Panel::Sheet(Sheet::Ranking) => Job::Compare,
            Panel::Plot(_) | Panel::Sheet(_) => Job::Fit,
        };
        self.jobs.is_running(job, self.tab())
    }

    pub fn workspace(&self) -> Workspace {
        Workspace {
            tabs: self.tabs.iter().map(SavedTab::of).chain(self.unopened.iter().cloned()).collect(),
            closed: self.closed.iter().map(|closed| SavedTab::of(&closed.tab)).collect(),
            current: self.current,
            commands: self.commands.clone(),
            theme: self.look.chosen_theme.clone(),
            drawing: self.look.chosen_glyphs.clone(),
        }
    }
}
