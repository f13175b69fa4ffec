//! Tabs, and opening what goes into them.

use std::path::{Path, PathBuf};

use super::{tell, views};
use crate::model::{Catalog, Model, Setup, is_model_file};
use crate::text::printable;
use crate::tui::app::App;
use crate::tui::dataset::{DataChoice, Origin};
use crate::tui::fields::draft_data;
use crate::tui::notice::{Outcome, Tone, refuse};
use crate::tui::shell::expand_home;
use crate::tui::tab::Tab;
use crate::tui::work::Work;

const MOST_CLOSED: usize = 20;
const FIRST_EQUATIONS: &str = "N' = r*N*(1 - N/K)\nr = 0.5\nK = 10";

/// Adds `tab` at the end, under a title that no other has, and goes to it.
pub fn add_tab(app: &mut App, mut tab: Tab) {
    let numbered = (2..).map(|number| format!("{} {number}", tab.title));
    let mut titles = std::iter::once(tab.title.clone()).chain(numbered);
    tab.title = titles.find(|title| app.tabs.iter().all(|other| other.title != *title)).unwrap_or_default();
    app.tabs.push(tab);
    app.current = app.tabs.len() - 1;
}

pub fn go_to(app: &mut App, number: &str) -> Outcome {
    match number.parse::<usize>() {
        Ok(number @ 1..) if number <= app.tabs.len() => {
            app.current = number - 1;
            Ok(())
        }
        _ => refuse(format!("the tabs go from 1 to {}; {} opens another", app.tabs.len(), app.keymap.way_to("open"))),
    }
}

pub fn cycle(app: &mut App, by: isize) -> Outcome {
    app.current = (app.current as isize + by).rem_euclid(app.tabs.len() as isize) as usize;
    Ok(())
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub fn open(app: &mut App, name: &str) -> Outcome {
    let path = expand_home(name);
    if path.is_dir() && Catalog::preset(name).is_none() {
        return refuse(format!("{name} is a folder; name a file in it"));
    }
    let looks_like_table = !is_model_file(&path) && (path.is_file() || path.extension().is_some());
    if looks_like_table && Catalog::preset(name).is_none() {
        app.tab_mut().loaded = None;
        draft_data(app.tab_mut(), DataChoice::new(Origin::file(&path)));
        return Ok(());
    }
    let (model, path) = app.catalog().open(&path.to_string_lossy())?;
    let (work, fault) = Work::new(Setup::new(&model, None)?);
    app.notices.extend(fault.into_iter().chain(work.setup.hints()).map(|warning| Tone::Warning.say(warning)));
    add_tab(app, Tab::new(work, path.as_deref().map(absolute)));
    Ok(())
}

pub fn new(app: &mut App, _: &str) -> Outcome {
    let model = Model::from_equations("model", FIRST_EQUATIONS)?.retitled("New model")?;
    add_tab(app, Tab::new(Work::new(Setup::new(&model, None)?).0, None));
    views::equations(app, "")?;
    // Selected, so that typing replaces the example.
    app.tab_mut().editor.iter_mut().for_each(|editor| editor.text.select_all());
    Ok(())
}

pub fn duplicate(app: &mut App, _: &str) -> Outcome {
    let mut copy = Tab::new(app.tab().work.clone(), None);
    (copy.title, copy.display) = (app.tab().title.clone(), app.tab().display.clone());
    add_tab(app, copy);
    Ok(())
}

pub fn rename(app: &mut App, title: &str) -> Outcome {
    let (tab, title) = (app.tab_mut(), printable(title));
    tab.work.setup.model = tab.setup().model.retitled(&title)?;
    tab.title = title.into();
    Ok(())
}

pub fn close(app: &mut App, _: &str) -> Outcome {
    if app.tabs.len() == 1 {
        return refuse("this is the last tab; open another first");
    }
    let tab = app.tabs.remove(app.current);
    app.current = app.current.min(app.tabs.len() - 1);
    app.jobs.abandon(tab.id);
    let message = format!("closed {}; until you quit, :reopen brings it back", tab.title);
    app.closed.drain(..app.closed.len().saturating_sub(MOST_CLOSED));
    app.closed.push(tab);
    tell(app, message)
}

pub fn reopen(app: &mut App, _: &str) -> Outcome {
    let Some(tab) = app.closed.pop() else { return refuse("no tab has been closed") };
    add_tab(app, tab);
    Ok(())
}

pub fn reload(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    let table = tab.data_choice().filter(|choice| matches!(choice.origin, Origin::File(_))).cloned();
    if tab.path.is_none() && table.is_none() {
        return refuse("neither this model nor its data come from a file");
    }
    if let Some(path) = tab.path.clone() {
        let model = Catalog::read(&path)?;
        let scenario = tab.setup().scenario.as_deref().filter(|name| model.file.scenarios.contains_key(*name));
        let (fresh, _) = Work::new(Setup::new(&model, scenario)?);
        let carried = tab.work.with_model(&model)?;
        let data = carried.data.clone().filter(|data| !data.own).or(fresh.data);
        tab.work = Work { setup: fresh.setup, data, ..carried };
        tab.saved_source = Some(model.source.clone());
    }
    if let Some(choice) = table {
        tab.loaded = None;
        draft_data(tab, choice);
    }
    tab.refit_axes();
    tell(app, format!("read again; {} undoes that", app.keymap.way_to("undo")))
}
