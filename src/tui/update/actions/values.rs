//! Changing values: fields, scenarios, undo, and starts taken from results.

use super::tabs;
use crate::analysis::Equilibria;
use crate::model::{ModelError, Setup, Symbol};
use crate::present::say;
use crate::solve::stochastic::Settings;
use crate::study::{Fingerprint, Study};
use crate::tui::shell::Prompt;
use crate::tui::state::fields::{self, Control, Pace};
use crate::tui::state::{Choice, Dashboard, Item, Outcome, Overlay, Picker, Plot, Sheet, View, found, refuse};
use crate::tui::update::completion::open_command;

pub fn pick(state: &mut Dashboard, by: isize) -> Outcome {
    let fields = fields::fields(state.tab(), state.voice);
    // The profile on show is that of the picked unknown.
    state.plots_are_due |= state.plots.contains_key(&Plot::Profile);
    let tab = state.tab_mut();
    let index = (fields::picked_index(tab, &fields) as isize + by).rem_euclid(fields.len().max(1) as isize);
    tab.picked.insert(tab.view, index as usize);
    Ok(())
}

pub fn nudge(state: &mut Dashboard, upwards: bool, pace: Pace) -> Outcome {
    fields::picked(state.tab(), state.voice).map_or(Ok(()), |field| field.nudge(state.tab_mut(), upwards, pace))
}

pub fn type_in(state: &mut Dashboard, _: &str) -> Outcome {
    let Some(field) = fields::picked(state.tab(), state.voice) else { return Ok(()) };
    match field.control {
        Control::Choice { options, chosen, .. } => {
            let items =
                options.into_iter().enumerate().map(|(index, option)| Item::new(option, "", Choice::Option(index)));
            state.overlay = Some(Overlay::Picker(Picker::new(field.label, items.collect(), chosen)));
        }
        Control::Path => open_command(state, "open "),
        Control::Number { .. } | Control::Text { .. } => {
            state.overlay = Some(Overlay::Entry { prompt: Prompt::new(&field.editable(state.tab())), fault: None });
        }
    }
    Ok(())
}

pub fn set(state: &mut Dashboard, assignment: &str) -> Outcome {
    let Some((name, value)) = assignment.split_once('=').or_else(|| assignment.split_once(' ')) else {
        return refuse!("write it as NAME=VALUE", "запишите в виде ИМЯ=ЗНАЧЕНИЕ");
    };
    let voice = state.voice;
    let tab = state.tab_mut();
    let wanted = name.trim().replace('-', " ");
    // In the data view a state's name also labels the field of its column.
    let names_column = tab.view == View::Data && tab.setup().evaluate(value).is_err();
    if (names_column || tab.system().find(name.trim()).is_none())
        && let Some(field) =
            fields::fields(tab, voice).into_iter().find(|field| field.name == wanted || field.label == wanted)
    {
        return field.enter(tab, value);
    }
    let mut setup = tab.setup().clone();
    setup.assign(tab.system().symbol(name)?, value)?;
    setup.check()?;
    tab.study.setup = setup;
    Ok(())
}

fn original(state: &Dashboard) -> Result<Setup, ModelError> {
    Setup::new(&state.tab().setup().model, state.tab().setup().scenario.as_deref())
}

pub fn reset(state: &mut Dashboard, _: &str) -> Outcome {
    let Some(symbol) = fields::picked_symbol(state.tab()) else {
        let all = state.keymap.way_to("reset-all");
        return refuse!(
            "pick a parameter or a start value; {all} resets everything",
            "выберите параметр или начальное значение; {all} сбрасывает всё"
        );
    };
    let value = original(state)?.spelled(symbol);
    Ok(state.tab_mut().study.setup.assign(symbol, &value)?)
}

pub fn reset_all(state: &mut Dashboard, _: &str) -> Outcome {
    let setup = original(state)?;
    let tab = state.tab_mut();
    tab.study.solver = Default::default();
    tab.study.chance = Settings::usual_for(&setup);
    tab.study.setup = setup;
    if let Some(data) = tab.study.data.clone().filter(|data| !data.own) {
        tab.study.take_data((*data).clone());
    }
    tab.refit_axes();
    Ok(())
}

/// Takes back the tab's last change, or the closing of a tab if that came later.
pub fn undo(state: &mut Dashboard, _: &str) -> Outcome {
    let last_change = state.tab().history.latest().unwrap_or(0);
    if state.closed.last().is_some_and(|closed| closed.serial > last_change) {
        return tabs::reopen(state, "");
    }
    if !state.tab_mut().travel(true) {
        state.tell(say!(state.voice, "nothing to undo", "отменять нечего"));
    }
    Ok(())
}

pub fn redo(state: &mut Dashboard, _: &str) -> Outcome {
    if !state.tab_mut().travel(false) {
        state.tell(say!(state.voice, "nothing to redo", "повторять нечего"));
    }
    Ok(())
}

pub fn new_seed(state: &mut Dashboard, _: &str) -> Outcome {
    /// Few enough that a seed can be noted down.
    const SEEDS: u64 = 99_999;
    let seed = &mut state.tab_mut().study.chance.seed;
    // At least 1 and less than a whole turn, so never the present seed.
    let leap = 1 + Fingerprint::of((*seed, std::time::SystemTime::now())).0 % (SEEDS - 1);
    *seed = (*seed % SEEDS + leap) % SEEDS;
    Ok(())
}

pub fn enter_scenario(state: &mut Dashboard, name: Option<&str>) -> Outcome {
    let tab = state.tab_mut();
    let had_users_data = !tab.study.units_hold() || tab.study.unread.is_some();
    let Study { solver, chance, runs, sweep, map, .. } = tab.study.clone();
    tab.study = Study { solver, chance, runs, sweep, map, ..Study::new(Setup::new(&tab.setup().model, name)?) };
    tab.refit_axes();
    tab.study.take_own_data()?;
    if had_users_data {
        let undo = state.keymap.way_to("undo");
        state.tell(say!(
            state.voice,
            "the scenario has replaced your data; {undo} brings them back",
            "сценарий заменил ваши данные; {undo} вернёт их"
        ));
    }
    Ok(())
}

pub fn scenario(state: &mut Dashboard, name: &str) -> Outcome {
    let voice = state.voice;
    let Setup { model, scenario, .. } = state.tab().setup().clone();
    let scenarios = &model.file.scenarios;
    if !name.is_empty() {
        return enter_scenario(state, Some(name).filter(|name| *name != "default" || scenarios.contains_key(*name)));
    }
    if scenarios.is_empty() {
        let all = state.keymap.way_to("reset-all");
        state.tell(say!(
            voice,
            "this model has no scenarios; {all} resets its values",
            "у этой модели нет сценариев; {all} сбрасывает значения"
        ));
        return Ok(());
    }
    let own_data = model.file.data.as_ref().and_then(|data| data.title.as_deref());
    let usual = own_data.unwrap_or(voice.pick("The model's own values", "Значения самой модели"));
    let mut items = vec![Item::new("default", voice.of_model(&model, usual), Choice::Scenario(None))];
    for (name, scenario) in scenarios {
        let about = voice.of_model(&model, scenario.description.as_deref().unwrap_or_default());
        items.push(Item::new(name, about, Choice::Scenario(Some(name.clone()))));
    }
    let present = scenario.and_then(|name| scenarios.get_index_of(&name)).map_or(0, |index| index + 1);
    state.overlay = Some(Overlay::Picker(Picker::new(voice.pick("Scenarios", "Сценарии"), items, present)));
    Ok(())
}

/// The state of the table's `row`, or one just `beside` it. A family stands for its middle.
fn state_in_row(found: &Equilibria, row: usize, beside: bool, start: &[f64]) -> Option<Vec<f64>> {
    const OFF_THE_FAMILY: f64 = 1.02;
    let Some(point) = found.listed().nth(row) else {
        let path = &found.families.get(row - found.listed().count())?.path;
        let factor = if beside { OFF_THE_FAMILY } else { 1.0 };
        return Some(path.get(path.len() / 2)?.iter().map(|value| value * factor).collect());
    };
    let scale =
        |(at, start): (&f64, &f64)| [at.abs(), start.abs()].into_iter().find(|size| *size != 0.0).unwrap_or(1.0);
    let scales: Vec<f64> = point.state.iter().zip(start).map(scale).collect();
    Some(if beside { point.beside(&scales) } else { point.state.clone() })
}

pub fn start_at_equilibrium(state: &mut Dashboard, beside: bool) -> Outcome {
    let tab = state.tab_mut();
    let chosen = |found| state_in_row(found, tab.row(Sheet::Equilibria), beside, tab.setup().start());
    let Some(start) = found(&tab.results.equilibria).and_then(chosen) else {
        return refuse!("there is no equilibrium to start at", "нет равновесия, из которого можно начать");
    };
    let whole = tab.study.has_reactions();
    for (index, value) in start.into_iter().enumerate() {
        tab.study.setup.set(Symbol::State(index), if whole { value.round().max(0.0) } else { value });
    }
    Ok(())
}

pub fn go_to_bifurcation(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    let sweep = found(&tab.results.sweep).filter(|_| tab.view == View::Sweep);
    let point =
        sweep.and_then(|sweep| sweep.points.iter().chain(&sweep.negative_points).nth(tab.row(Sheet::Bifurcations)));
    let Some((sweep, point)) = sweep.zip(point) else {
        return refuse!("there is no bifurcation in this range", "в этом диапазоне нет бифуркаций");
    };
    tab.study.setup.set(Symbol::Parameter(sweep.parameter), point.value);
    Ok(())
}
