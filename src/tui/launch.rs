//! Putting the dashboard together from flags, config and the saved workspace, and running it.

use std::collections::HashMap;
use std::path::PathBuf;

use super::app::App;
use super::shell::{
    self, ColorChoice, Config, Depth, Ending, Request, SaveError, Sender, SettingsError, ShellError, Store, Theme,
};
use super::state::{self, Chosen, ClosedTab, Dashboard, Jobs, Keymap, Look, Message, SavedTab, Tab, Workspace};
use super::update::all_actions;
use super::workers::Workers;
use crate::figure::Glyphs;
use crate::files::Folders;
use crate::locale::Language;
use crate::model::{Catalog, Setup};
use crate::present::{self, Medium, Sentence, Tone, Voice, Worded, say};
use crate::study::{DataChoice, Study};

/// What the command line asks of the dashboard.
#[derive(Default)]
pub struct Launch {
    /// The model to show, and its file.
    pub model: Option<(Setup, Option<PathBuf>)>,
    pub data: Option<DataChoice>,
    pub theme: Option<String>,
    pub drawing: Option<Glyphs>,
    pub color: Option<ColorChoice>,
    pub mouse: bool,
    pub fresh: bool,
    pub language: Language,
}

#[derive(Debug, thiserror::Error)]
pub enum LaunchError {
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error(transparent)]
    Shell(#[from] ShellError),
    #[error(transparent)]
    Save(#[from] SaveError),
}

pub fn open(launch: Launch) -> Result<(), LaunchError> {
    if !shell::has_terminal() {
        return Err(ShellError::NoTerminal.into());
    }
    let (sender, inbox) = shell::channel();
    let mut app = assemble(launch, Folders::locate(), sender, None)?;
    let depth = app.state.look.depth;
    let ending = shell::run(&mut app, inbox, depth);
    let saved = app.store.flush();
    match ending? {
        Ending::Quit => Ok(saved?),
        Ending::HangUp | Ending::Terminated => Ok(()),
    }
}

/// `depth` overrides the choice that flags, config and environment make.
pub(super) fn assemble(
    launch: Launch,
    folders: Option<Folders>,
    sender: Sender<Message>,
    depth: Option<Depth>,
) -> Result<App, SettingsError> {
    let voice = Voice::new(launch.language, Medium::Dashboard);
    let names: Vec<&str> = all_actions().map(|(_, action)| action.name).collect();
    let config = Config::load(folders.as_ref(), &names)?;
    let themes = folders.as_ref().map(Folders::themes);
    // Before the workspace is touched, so that a mistyped flag changes nothing.
    let theme_name = launch.theme.as_ref().or(config.theme.as_ref()).map_or(Theme::DEFAULT_NAME, String::as_str);
    let theme = shell::load_theme(theme_name, themes.as_deref())?;

    let warner = sender.clone();
    let warn = move |error: SaveError| warner.send(Message::Notice(Tone::Warning.say(error.words(voice))));
    let folder = folders.as_ref().map(|folders| &*folders.state);
    let (store, restored) = Store::open(folder, state::VERSION, launch.fresh, warn);
    let mut notices: Vec<Sentence> =
        restored.troubles.iter().map(|trouble| Tone::Warning.say(trouble.words(voice))).collect();
    let defaults = default_tabs();
    let untouched: Vec<SavedTab> = defaults.iter().map(SavedTab::of).collect();
    let (workspace, taken) = state::merge(restored, &untouched).unwrap_or_default();
    if taken > 0 {
        notices.push(Tone::Plain.say(say!(
            voice,
            "another copy of popdyn had changed {taken} of the tabs; that work is here too",
            "другая копия popdyn изменила вкладки ({taken}); эта работа тоже здесь"
        )));
    }
    let (tabs, unopened) = restore_tabs(&workspace, voice, &mut notices);
    let (tabs, current) = match tabs.len().checked_sub(1) {
        Some(last) => (tabs, workspace.current.min(last)),
        None => {
            let first = showpiece(&defaults);
            (defaults, first)
        }
    };
    let closed = workspace.closed.iter().filter_map(|saved| saved.restore().ok());
    let closed = closed.map(|(tab, _)| ClosedTab { tab, place: usize::MAX, serial: 0 }).collect();

    let chosen_theme = workspace.theme.filter(|chosen| chosen.over == config.theme);
    let chosen_glyphs = workspace.drawing.filter(|chosen| chosen.over == config.drawing);
    let load_chosen = |chosen: &Chosen<String>| shell::load_theme(&chosen.value, themes.as_deref()).ok();
    let theme = chosen_theme.as_ref().filter(|_| launch.theme.is_none()).and_then(load_chosen).unwrap_or(theme);
    let glyphs = launch.drawing.or(chosen_glyphs.as_ref().map(|chosen| chosen.value)).or(config.drawing);
    let glyphs = glyphs.unwrap_or_else(shell::default_glyphs);
    let depth = depth.unwrap_or_else(|| launch.color.unwrap_or(config.color).depth());
    let mouse = launch.mouse || config.mouse;
    let mut state = Dashboard {
        look: Look { theme: theme.adapted(depth), glyphs, depth, mouse, chosen_theme, chosen_glyphs },
        keymap: Keymap::new(all_actions(), &config.keys),
        commands: workspace.commands,
        requests: Vec::from_iter(mouse.then_some(Request::Mouse(true))),
        jobs: Jobs::default(),
        overlay: None,
        may_overwrite: false,
        columns: 0,
        lines: 0,
        plots: HashMap::new(),
        is_changed: true,
        plots_are_due: true,
        tabs,
        current,
        closed,
        unopened,
        notices,
        voice,
        config,
        folders,
    };
    if let Some((setup, path)) = launch.model {
        show_model(&mut state, setup, path, launch.data, &untouched);
    }
    Ok(App { state, workers: Workers::new(sender), store })
}

/// A model's study with its own table, where it has one that reads.
fn with_own_data(setup: Setup) -> Study {
    let mut study = Study::new(setup);
    let _ = study.take_own_data();
    study
}

fn default_tabs() -> Vec<Tab> {
    let presets = Catalog::presets().into_iter().filter(|model| model.file.tab.is_some());
    presets
        .filter_map(|model| Setup::new(&model, None).ok())
        .map(|setup| Tab::new(with_own_data(setup), None))
        .collect()
}

/// The tab that a fresh workspace opens on: the first with both a phase plane and data to fit.
fn showpiece(tabs: &[Tab]) -> usize {
    tabs.iter().position(|tab| tab.state_count() > 1 && tab.study.data.is_some()).unwrap_or(0)
}

fn restore_tabs(workspace: &Workspace, voice: Voice, notices: &mut Vec<Sentence>) -> (Vec<Tab>, Vec<SavedTab>) {
    let mut tabs = Vec::new();
    let mut unopened = Vec::new();
    for saved in &workspace.tabs {
        match saved.restore() {
            Ok((tab, news)) => {
                tabs.push(tab);
                notices.extend(news.map(|news| Tone::Warning.say(news.words(voice))));
            }
            Err(error) => {
                let title = &saved.title;
                let fault = present::model::message(&error, voice);
                notices.push(Tone::Warning.say(say!(
                    voice,
                    "the tab {title} cannot be opened, and stays in the workspace: {fault}",
                    "вкладка {title} не открывается и остаётся в рабочей области: {fault}"
                )));
                unopened.push(saved.clone());
            }
        }
    }
    (tabs, unopened)
}

/// Shows the model that the command line names, in a tab of its own unless one can take it with no loss.
fn show_model(
    state: &mut Dashboard,
    setup: Setup,
    path: Option<PathBuf>,
    data: Option<DataChoice>,
    untouched: &[SavedTab],
) {
    let mut study = Study::new(setup);
    if let Err(error) = study.take_own_data() {
        state.notify(Tone::Warning, &error);
    }
    let is_plain = Setup::new(&study.setup.model, None).is_ok_and(|plain| with_own_data(plain) == study);
    let same_model = |tab: &Tab| tab.path == path && tab.setup().model.source == study.setup.model.source;
    let resumes = |tab: &Tab| match &data {
        Some(choice) => is_plain && tab.data_choice().is_some_and(|known| known.origin == choice.origin),
        None => is_plain || tab.study == study,
    };
    let is_untouched = |tab: &Tab| untouched.iter().any(|default| default.same_work(&SavedTab::of(tab)));
    if let Some(index) = state.tabs.iter().position(|tab| same_model(tab) && resumes(tab)) {
        state.current = index;
    } else if let Some(index) = state.tabs.iter().position(|tab| same_model(tab) && is_untouched(tab)) {
        state.current = index;
        state.tabs[index] = Tab::new(study, path);
    } else {
        state.add_tab(Tab::new(study, path));
    }
    if let Some(choice) = data {
        // A file that is named with no flags is read as it was the last time.
        let is_bare = choice == DataChoice::new(choice.origin.clone());
        let known = state.tab().data_choice().filter(|known| is_bare && known.origin == choice.origin).cloned();
        state.tab_mut().draft_data(known.unwrap_or(choice));
    }
}
