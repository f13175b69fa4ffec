//! Changing values: fields, scenarios, undo, and starts taken from results.

use std::rc::Rc;

use super::tell;
use crate::model::{Setup, Symbol};
use crate::tui::app::App;
use crate::tui::fields::{self, Control, Pace};
use crate::tui::notice::{Outcome, refuse};
use crate::tui::overlays::{self, Item, Picker};
use crate::tui::results::found;
use crate::tui::view::{Sheet, View};
use crate::tui::work::{Work, fingerprint};

pub fn pick(app: &mut App, by: isize) -> Outcome {
    let tab = app.tab_mut();
    let fields = fields::fields(tab);
    let index = (fields::picked_index(tab, &fields) as isize + by).rem_euclid(fields.len().max(1) as isize);
    tab.picked.insert(tab.view, index as usize);
    Ok(())
}

pub fn nudge(app: &mut App, upwards: bool, pace: Pace) -> Outcome {
    fields::picked(app.tab()).map_or(Ok(()), |field| field.nudge(app.tab_mut(), upwards, pace))
}

pub fn type_in(app: &mut App, _: &str) -> Outcome {
    let Some(field) = fields::picked(app.tab()) else { return Ok(()) };
    match field.control {
        Control::Choice { options, chosen, set } => {
            let set = Rc::new(set);
            let item = |(index, option): (usize, String)| {
                let set = set.clone();
                Item::new(option, "", move |app| set(app.tab_mut(), index))
            };
            Picker::new(&field.label, options.into_iter().enumerate().map(item).collect()).at(chosen).open(app);
        }
        Control::Path => overlays::open_command(app, "open "),
        Control::Number { .. } | Control::Text { .. } => overlays::open_entry(app, &field.editable(app.tab())),
    }
    Ok(())
}

pub fn set(app: &mut App, assignment: &str) -> Outcome {
    let Some((name, value)) = assignment.split_once('=').or_else(|| assignment.split_once(' ')) else {
        return refuse("write it as NAME=VALUE");
    };
    let tab = app.tab_mut();
    if tab.system().find(name.trim()).is_none()
        && let Some(field) = fields::fields(tab).into_iter().find(|field| field.label == name.trim().replace('-', " "))
    {
        return field.enter(tab, value);
    }
    let mut setup = tab.setup().clone();
    setup.assign(tab.system().symbol(name)?, value)?;
    setup.check()?;
    tab.work.setup = setup;
    Ok(())
}

fn original(app: &App) -> Result<Setup, crate::model::ModelError> {
    Setup::new(&app.tab().setup().model, app.tab().setup().scenario.as_deref())
}

pub fn reset(app: &mut App, _: &str) -> Outcome {
    let Some(symbol) = fields::picked_symbol(app.tab()) else {
        return refuse(format!(
            "pick a parameter or a start value; {} resets everything",
            app.keymap.way_to("reset-all")
        ));
    };
    let value = original(app)?.spelled(symbol);
    Ok(app.tab_mut().work.setup.assign(symbol, &value)?)
}

pub fn reset_all(app: &mut App, _: &str) -> Outcome {
    let setup = original(app)?;
    let tab = app.tab_mut();
    (tab.work.setup, tab.work.solver, tab.work.chance) = (setup, Default::default(), Default::default());
    if let Some(data) = tab.work.data.clone().filter(|data| !data.own) {
        tab.work.take_data((*data).clone());
    }
    tab.refit_axes();
    Ok(())
}

pub fn travel(app: &mut App, back: bool) -> Outcome {
    if app.tab_mut().travel(back) {
        Ok(())
    } else {
        tell(app, if back { "nothing to undo" } else { "nothing to redo" })
    }
}

pub fn new_seed(app: &mut App, _: &str) -> Outcome {
    let seed = &mut app.tab_mut().work.chance.seed;
    // Short, so that it can be noted down, and never the present one.
    *seed = (*seed % 99_999 + 1 + fingerprint((*seed, std::time::SystemTime::now())) % 99_998) % 99_999;
    Ok(())
}

fn enter_scenario(app: &mut App, name: Option<&str>) -> Outcome {
    let tab = app.tab_mut();
    let (work, fault) = Work::new(Setup::new(&tab.setup().model, name)?);
    let users_data = tab.work.data.clone().filter(|data| !data.own).is_some();
    let Work { solver, chance, runs, sweep, map, .. } = tab.work.clone();
    tab.work = Work { solver, chance, runs, sweep, map, ..work };
    tab.refit_axes();
    match fault {
        Some(fault) => refuse(fault),
        None if users_data => {
            tell(app, format!("the scenario has replaced your data; {} brings them back", app.keymap.way_to("undo")))
        }
        None => Ok(()),
    }
}

pub fn scenario(app: &mut App, name: &str) -> Outcome {
    let Setup { model, scenario, .. } = app.tab().setup().clone();
    let scenarios = &model.file.scenarios;
    if !name.is_empty() {
        return enter_scenario(app, Some(name).filter(|name| *name != "default" || scenarios.contains_key(*name)));
    }
    if scenarios.is_empty() {
        return tell(app, format!("this model has no scenarios; {} resets its values", app.keymap.way_to("reset-all")));
    }
    let own_data = model.file.data.as_ref().and_then(|data| data.title.as_deref());
    let mut items =
        vec![Item::new("default", own_data.unwrap_or("The model's own values"), |app| enter_scenario(app, None))];
    for (name, scenario) in scenarios.clone() {
        items.push(Item::new(name.clone(), scenario.description.unwrap_or_default(), move |app| {
            enter_scenario(app, Some(&name))
        }));
    }
    let present = scenario.and_then(|name| scenarios.get_index_of(&name)).map_or(0, |index| index + 1);
    Picker::new("Scenarios", items).at(present).open(app);
    Ok(())
}

pub fn start_at_equilibrium(app: &mut App, beside: bool) -> Outcome {
    let tab = app.tab_mut();
    let (row, Some(equilibria)) = (tab.row(Sheet::Equilibria), found(&tab.results.equilibria)) else {
        return refuse("there is no equilibrium to start at");
    };
    let family = || equilibria.families.get(row.checked_sub(equilibria.points.len())?);
    let start = match (equilibria.points.get(row), family()) {
        (Some(point), _) if beside => {
            let scale = point
                .state
                .iter()
                .zip(tab.setup().start())
                .map(|(at, start)| if *at == 0.0 { start.abs() } else { at.abs() });
            point.beside(&scale.map(|size| if size == 0.0 { 1.0 } else { size }).collect::<Vec<_>>())
        }
        (Some(point), _) => point.state.clone(),
        (None, Some(family)) if !family.path.is_empty() => {
            family.path[family.path.len() / 2].iter().map(|value| value * if beside { 1.02 } else { 1.0 }).collect()
        }
        _ => return refuse("there is no equilibrium to start at"),
    };
    let whole = tab.work.has_reactions();
    for (state, value) in start.into_iter().enumerate() {
        tab.work.setup.set(Symbol::State(state), if whole { value.round().max(0.0) } else { value });
    }
    Ok(())
}

pub fn go_to_bifurcation(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    let sweep = found(&tab.results.sweep).filter(|_| tab.view == View::Sweep);
    let point = sweep.and_then(|sweep| Some((sweep.parameter, sweep.points.get(tab.row(Sheet::Bifurcations))?.value)));
    let Some((parameter, value)) = point else { return refuse("there is no bifurcation in this range") };
    tab.work.setup.set(Symbol::Parameter(parameter), value);
    Ok(())
}
