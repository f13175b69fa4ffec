//! Putting the dashboard together from flags, config and the saved workspace, and running it.

use std::collections::HashMap;
use std::path::PathBuf;

use ratatui::layout::Rect;

use super::actions::{ACTIONS, add_tab};
use super::app::{App, Look};
use super::dataset::DataChoice;
use super::fields::draft_data;
use super::jobs::{Jobs, Message};
use super::keymap::Keymap;
use super::notice::{Notice, Tone};
use super::saved::{self, Chosen, SavedTab, Workspace};
use super::shell::{
    self, ColorChoice, Config, Depth, Ending, Request, SaveError, Sender, SettingsError, ShellError, Store, Theme,
};
use super::tab::Tab;
use super::work::Work;
use crate::figure::Glyphs;
use crate::files::Folders;
use crate::model::{Catalog, Setup};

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
    let depth = app.look.depth;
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
    let names: Vec<&str> = ACTIONS.iter().map(|action| action.name).collect();
    let config = Config::load(folders.as_ref(), &names)?;
    let themes = folders.as_ref().map(Folders::themes);
    // Before the workspace is touched, so that a mistyped flag changes nothing.
    let theme = shell::load_theme(
        launch.theme.as_ref().or(config.theme.as_ref()).map_or(Theme::DEFAULT_NAME, String::as_str),
        themes.as_deref(),
    )?;

    let warner = sender.clone();
    let warn = move |error: SaveError| warner.send(Message::Notice(Tone::Warning.say(error)));
    let (store, restored) =
        Store::open(folders.as_ref().map(|folders| &*folders.state), saved::VERSION, launch.fresh, warn);
    let mut notices: Vec<Notice> = restored.notices.iter().map(|notice| Tone::Warning.say(notice)).collect();
    let defaults = default_tabs();
    let untouched: Vec<SavedTab> = defaults.iter().map(SavedTab::of).collect();
    let (workspace, taken) = saved::merge(restored, &untouched).unwrap_or_default();
    if taken > 0 {
        notices.push(
            Tone::Plain.say(format!("another copy of popdyn had changed {taken} of the tabs; that work is here too")),
        );
    }
    let (tabs, unopened) = restore_tabs(&workspace, &mut notices);
    let tabs = if tabs.is_empty() { defaults } else { tabs };

    let chosen_theme = workspace.theme.filter(|chosen| chosen.over == config.theme);
    let chosen_glyphs = workspace.drawing.filter(|chosen| chosen.over == config.drawing);
    let load_chosen = |chosen: &Chosen<String>| shell::load_theme(&chosen.value, themes.as_deref()).ok();
    let theme = chosen_theme.as_ref().filter(|_| launch.theme.is_none()).and_then(load_chosen).unwrap_or(theme);
    let glyphs = launch.drawing.or(chosen_glyphs.as_ref().map(|chosen| chosen.value)).or(config.drawing);
    let (depth, mouse) =
        (depth.unwrap_or_else(|| launch.color.unwrap_or(config.color).depth()), launch.mouse || config.mouse);
    let mut app = App {
        current: workspace.current.min(tabs.len() - 1),
        look: Look {
            theme: theme.adapted(depth),
            glyphs: glyphs.unwrap_or_else(shell::default_glyphs),
            depth,
            mouse,
            chosen_theme,
            chosen_glyphs,
        },
        keymap: Keymap::new(&config.keys),
        commands: workspace.commands,
        requests: Vec::from_iter(mouse.then_some(Request::Mouse(true))),
        jobs: Jobs::new(sender),
        closed: Vec::new(),
        overlay: None,
        screen: Rect::default(),
        plots: HashMap::new(),
        plots_are_due: true,
        tabs,
        unopened,
        notices,
        config,
        folders,
        store,
    };
    if let Some((setup, path)) = launch.model {
        show_model(&mut app, setup, path, launch.data, &untouched);
    }
    Ok(app)
}

fn default_tabs() -> Vec<Tab> {
    let presets = Catalog::presets().into_iter().filter(|model| model.file.tab.is_some());
    presets.filter_map(|model| Setup::new(&model, None).ok()).map(|setup| Tab::new(Work::new(setup).0, None)).collect()
}

fn restore_tabs(workspace: &Workspace, notices: &mut Vec<Notice>) -> (Vec<Tab>, Vec<SavedTab>) {
    let (mut tabs, mut unopened) = (Vec::new(), Vec::new());
    for saved in &workspace.tabs {
        match saved.restore() {
            Ok((tab, fault)) => {
                tabs.push(tab);
                notices.extend(fault.map(|fault| Tone::Warning.say(fault)));
            }
            Err(error) => {
                let title = saved.title();
                notices.push(
                    Tone::Warning.say(format!(
                        "the tab {title} cannot be opened, and stays in the workspace: {}",
                        error.message
                    )),
                );
                unopened.push(saved.clone());
            }
        }
    }
    (tabs, unopened)
}

/// Shows the model that the command line names, in a tab of its own unless one can take it with no loss.
fn show_model(app: &mut App, setup: Setup, path: Option<PathBuf>, data: Option<DataChoice>, untouched: &[SavedTab]) {
    let (work, fault) = Work::new(setup);
    app.notices.extend(fault.map(|fault| Tone::Warning.say(fault)));
    let is_plain = Setup::new(&work.setup.model, None).is_ok_and(|plain| Work::new(plain).0.key() == work.key());
    let same_model = |tab: &Tab| tab.path == path && tab.setup().model.source == work.setup.model.source;
    let resumes = |tab: &Tab| match &data {
        Some(choice) => is_plain && tab.data_choice().is_some_and(|known| known.origin == choice.origin),
        None => is_plain || tab.work.key() == work.key(),
    };
    let is_untouched = |tab: &Tab| untouched.iter().any(|default| default.same_work(&SavedTab::of(tab)));
    if let Some(index) = app.tabs.iter().position(|tab| same_model(tab) && resumes(tab)) {
        app.current = index;
    } else if let Some(index) = app.tabs.iter().position(|tab| same_model(tab) && is_untouched(tab)) {
        (app.current, app.tabs[index]) = (index, Tab::new(work, path));
    } else {
        add_tab(app, Tab::new(work, path));
    }
    if let Some(choice) = data {
        let known = app
            .tab()
            .data_choice()
            .filter(|known| known.origin == choice.origin && choice == DataChoice::new(choice.origin.clone()));
        let choice = known.cloned().unwrap_or(choice);
        draft_data(app.tab_mut(), choice);
    }
}
