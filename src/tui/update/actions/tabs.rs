//! Tabs, and opening what goes into them.

use std::path::{Path, PathBuf};

use super::views;
use crate::model::{Catalog, Model, Setup, is_model_file};
use crate::present::{self, Tone, say};
use crate::study::{DataChoice, Origin, Study};
use crate::text::printable;
use crate::tui::shell::expand_home;
use crate::tui::state::{Cause, ClosedTab, Dashboard, Outcome, Tab, next_serial, refuse};

const MOST_CLOSED: usize = 20;
const FIRST_EQUATIONS: &str = "N' = r*N*(1 - N/K)\nr = 0.5\nK = 10";

pub fn go_to(state: &mut Dashboard, number: &str) -> Outcome {
    let count = state.tabs.len();
    let Some(number) = number.parse::<usize>().ok().filter(|number| (1..=count).contains(number)) else {
        let open = state.keymap.way_to("open");
        return refuse!(
            "the tabs go from 1 to {count}; {open} opens another",
            "вкладки — от 1 до {count}; {open} откроет ещё"
        );
    };
    state.current = number - 1;
    Ok(())
}

pub fn cycle(state: &mut Dashboard, by: isize) -> Outcome {
    state.current = (state.current as isize + by).rem_euclid(state.tabs.len() as isize) as usize;
    Ok(())
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

pub fn open(state: &mut Dashboard, name: &str) -> Outcome {
    let path = expand_home(name);
    let is_preset = Catalog::preset(name).is_some();
    if path.is_dir() && !is_preset {
        return refuse!("{name} is a folder; name a file in it", "{name} — папка; укажите файл в ней");
    }
    if !is_preset && !is_model_file(&path) && (path.is_file() || path.extension().is_some()) {
        state.tab_mut().loaded = None;
        state.tab_mut().draft_data(DataChoice::new(Origin::file(&path)));
        return Ok(());
    }
    let (model, path) = state.catalog().open(&path.to_string_lossy())?;
    let mut study = Study::new(Setup::new(&model, None)?);
    if let Err(error) = study.take_own_data() {
        state.notify(Tone::Warning, &error);
    }
    let hints = present::model::hints(&study.setup, state.voice);
    state.notices.extend(hints.into_iter().map(|hint| Tone::Warning.say(hint)));
    state.add_tab(Tab::new(study, path.as_deref().map(absolute)));
    Ok(())
}

pub fn new(state: &mut Dashboard, _: &str) -> Outcome {
    let model =
        Model::from_equations("model", FIRST_EQUATIONS)?.retitled(state.voice.pick("New model", "Новая модель"))?;
    state.add_tab(Tab::new(Study::new(Setup::new(&model, None)?), None));
    views::equations(state, "")?;
    // Selected, so that typing replaces the example.
    state.tab_mut().editor.iter_mut().for_each(|editor| editor.text.select_all());
    Ok(())
}

pub fn duplicate(state: &mut Dashboard, _: &str) -> Outcome {
    let mut copy = Tab::new(state.tab().study.clone(), None);
    copy.title = state.tab().title.clone();
    copy.display = state.tab().display.clone();
    state.add_tab(copy);
    Ok(())
}

pub fn rename(state: &mut Dashboard, title: &str) -> Outcome {
    let tab = state.tab_mut();
    let title = printable(title);
    tab.study.setup.model = tab.setup().model.retitled(&title)?;
    tab.title = title.into();
    Ok(())
}

pub fn close(state: &mut Dashboard, _: &str) -> Outcome {
    if state.tabs.len() == 1 {
        return refuse!("this is the last tab; open another first", "это последняя вкладка; сначала откройте другую");
    }
    let place = state.current;
    let tab = state.tabs.remove(place);
    state.current = place.min(state.tabs.len() - 1);
    state.jobs.abandon(tab.id);
    let title = state.voice.of_model(&tab.setup().model, &tab.title);
    let undo = state.keymap.way_to("undo");
    state.tell(say!(
        state.voice,
        "closed {title}; {undo} or :reopen brings it back",
        "вкладка «{title}» закрыта; {undo} или :reopen вернёт её"
    ));
    state.closed.drain(..state.closed.len().saturating_sub(MOST_CLOSED));
    state.closed.push(ClosedTab { tab, place, serial: next_serial() });
    Ok(())
}

pub fn reopen(state: &mut Dashboard, _: &str) -> Outcome {
    let Some(ClosedTab { tab, place, .. }) = state.closed.pop() else {
        return refuse!("no tab has been closed", "закрытых вкладок нет");
    };
    state.insert_tab(place, tab);
    Ok(())
}

pub fn reload(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    let table = tab.data_choice().filter(|choice| choice.origin.path().is_some()).cloned();
    if tab.path.is_none() && table.is_none() {
        return refuse!("neither this model nor its data come from a file", "ни модель, ни данные не взяты из файла");
    }
    tab.history.seal();
    tab.change(Some(Cause::Reloading), reload_model)?;
    if let Some(choice) = table {
        tab.loaded = None;
        tab.draft_data(choice);
        tab.draft.iter_mut().for_each(|draft| draft.cause = Some(Cause::Reloading));
    }
    tab.refit_axes();
    let undo = state.keymap.way_to("undo");
    state.tell(say!(state.voice, "read again; {undo} undoes that", "прочитано заново; {undo} отменит"));
    Ok(())
}

/// The file's equations and values, with the user's own table and options.
fn reload_model(tab: &mut Tab) -> Outcome {
    let Some(path) = &tab.path else { return Ok(()) };
    let model = Catalog::read(path)?;
    let scenario = tab.setup().scenario.as_deref().filter(|name| model.file.scenarios.contains_key(*name));
    let mut study = Study { setup: Setup::new(&model, scenario)?, ..tab.study.with_model(&model)? };
    if study.units_hold() && study.unread.is_none() {
        let forecast = study.fit.forecast;
        study.take_own_data()?;
        study.fit.forecast = forecast.or(study.fit.forecast);
    }
    tab.study = study;
    tab.saved_source = Some(model.source.clone());
    Ok(())
}
