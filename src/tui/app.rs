//! The dashboard's state, and its side of the event loop.

use std::collections::HashMap;
use std::sync::LazyLock;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::figures::{Composed, compose};
use super::jobs::{Job, Jobs, Message};
use super::keymap::Keymap;
use super::layout::{self, Placed};
use super::notice::Notice;
use super::overlays::Overlay;
use super::saved::{Chosen, SavedTab, Workspace};
use super::shell::{Config, Depth, Input, Request, Screen, Store, Theme};
use super::tab::Tab;
use super::view::{Panel, Plot, Sheet};
use super::{panels, tasks};
use crate::figure::{DrawOptions, Glyphs};
use crate::files::Folders;
use crate::model::{Catalog, Setup};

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
        DrawOptions { glyphs: self.glyphs, monochrome: self.theme.is_monochrome() }
    }
}

pub struct App {
    /// Never empty.
    pub tabs: Vec<Tab>,
    pub current: usize,
    /// Closed tabs, the newest last, to bring back.
    pub closed: Vec<Tab>,
    /// Saved tabs that this version cannot open. They are saved again as they are.
    pub unopened: Vec<SavedTab>,
    pub overlay: Option<Overlay>,
    /// Shown until the next key.
    pub notices: Vec<Notice>,
    pub commands: Vec<String>,
    pub look: Look,
    pub config: Config,
    pub keymap: Keymap,
    pub folders: Option<Folders>,
    pub jobs: Jobs,
    pub requests: Vec<Request>,
    pub store: Store<Workspace>,
    pub screen: Rect,
    pub plots: HashMap<Plot, Composed>,
    /// `plots` wait for the quick jobs, or for a frame that cannot.
    pub plots_are_due: bool,
}

/// The presets that a comparison may try.
static RIVALS: LazyLock<Vec<Setup>> =
    LazyLock::new(|| Catalog::presets().iter().filter_map(|model| Setup::new(model, None).ok()).collect());

impl App {
    pub fn tab(&self) -> &Tab {
        &self.tabs[self.current]
    }

    pub fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.current]
    }

    pub fn catalog(&self) -> Catalog {
        Catalog { folder: self.folders.as_ref().map(Folders::models) }
    }

    /// The area for panels. On a screen too small to show them, keys act as they would on a classic one.
    pub fn body(&self) -> Rect {
        layout::body(self.screen).unwrap_or(Rect::new(0, 1, 80, 22))
    }

    pub fn placed(&self) -> Placed {
        layout::place(self.tab(), self.body())
    }

    /// The focused plot, or else the first one, with its area.
    pub fn main_plot(&self) -> Option<(Plot, Rect)> {
        let plots = self
            .placed()
            .into_iter()
            .filter_map(|(panel, area)| if let Panel::Plot(plot) = panel { Some((plot, area)) } else { None });
        plots.min_by_key(|(plot, _)| Panel::Plot(*plot) != self.tab().focus)
    }

    /// Whether a panel shows something older than the present work.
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
            Panel::Sheet(Sheet::Ranking) => Job::Compare,
            Panel::Plot(_) | Panel::Sheet(_) => Job::Fit,
        };
        self.jobs.is_running(job, self.tab())
    }

    /// Starts the jobs that the visible panels need.
    fn schedule(&mut self) {
        if !self.placed().iter().any(|(panel, _)| *panel == self.tab().focus) {
            self.tab_mut().focus = Panel::Fields;
        }
        let visible: Vec<Panel> = self.placed().into_iter().map(|(panel, _)| panel).collect();
        let mut rivals = Vec::new();
        if visible.contains(&Panel::Sheet(Sheet::Ranking)) {
            let all = RIVALS.iter().chain(self.tabs.iter().map(Tab::setup));
            rivals.extend(all.filter(|setup| setup.system().reactions.is_empty()).cloned());
        }
        tasks::schedule(&mut self.jobs, &mut self.tabs[self.current], &visible, &rivals);
    }

    /// Describes the plots from the results at hand.
    fn compose_plots(&mut self) {
        self.plots.clear();
        let is_fresh = ![Job::Run, Job::Equilibria, Job::Curve, Job::Table]
            .iter()
            .any(|job| self.jobs.is_running(*job, self.tab()));
        for (panel, _) in self.placed() {
            if let Panel::Plot(plot) = panel {
                self.plots.insert(plot, compose(&mut self.tabs[self.current], plot, is_fresh));
            }
        }
        self.plots_are_due = false;
        // Separatrices follow the view, which composing has only now settled.
        self.schedule();
    }

    pub fn workspace(&self) -> Workspace {
        Workspace {
            tabs: self.tabs.iter().map(SavedTab::of).chain(self.unopened.iter().cloned()).collect(),
            current: self.current,
            commands: self.commands.clone(),
            theme: self.look.chosen_theme.clone(),
            drawing: self.look.chosen_glyphs.clone(),
        }
    }
}

impl Screen for App {
    type Message = Message;

    fn input(&mut self, input: Input) {
        super::input::handle(self, input);
    }

    fn receive(&mut self, message: Message) {
        let ticket = match &message {
            Message::Update(ticket, _) | Message::Done(ticket) => *ticket,
            Message::Notice(notice) => {
                // An errand's result replaces the word that it is under way.
                self.notices.retain(|earlier| !earlier.text.ends_with('…'));
                return self.notices.push(notice.clone());
            }
        };
        // A result for other names than the tab has now would be indexed wrongly.
        let tab = self.tabs.iter_mut().find(|tab| tab.id == ticket.tab && tab.shape == ticket.shape);
        if let Message::Update(_, apply) = message {
            self.notices.extend(tab.and_then(apply));
        } else {
            if let Some(tab) = tab {
                tab.results.done.insert(ticket.job, ticket.key);
            }
            self.jobs.finish(ticket);
        }
    }

    fn settle(&mut self) {
        self.schedule();
        self.plots_are_due = true;
        if !self.awaiting() {
            self.compose_plots();
        }
        self.store.save(self.workspace());
    }

    fn awaiting(&self) -> bool {
        self.jobs.awaits_quick_one()
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        if std::mem::replace(&mut self.screen, area) != area {
            self.schedule();
            self.plots_are_due = true;
        }
        if self.plots_are_due {
            self.compose_plots();
        }
        let cursor = panels::draw(self, buffer);
        self.look.theme.underlay(buffer);
        cursor
    }

    fn glyphs(&self) -> Glyphs {
        self.look.glyphs
    }

    fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    fn shut_down(&mut self) {
        self.store.save(self.workspace());
    }
}
