//! Opening the views. A view's key again restarts a job that was stopped.

use crate::model::{Setup, Symbol};
use crate::study::Varied;
use crate::tui::state::{Dashboard, Job, Outcome, Panel, PhaseMode, Plot, Reason, Tab, View, Viewport, fields, refuse};
use crate::tui::update::editor;
use crate::tui::view::layout;

fn enter(tab: &mut Tab, view: View, job: Job) {
    tab.results.resume(job);
    tab.show(view);
}

pub fn fit(state: &mut Dashboard, _: &str) -> Outcome {
    if state.tab().has_faulty_draft() {
        return refuse!(
            "the new table is not read yet; mend that, or press Esc to keep the tab's earlier data",
            "новая таблица ещё не прочитана; исправьте это или нажмите Esc, чтобы оставить прежние данные"
        );
    } else if state.tab().study.unread.is_some() {
        return data(state, "");
    } else if state.tab().study.data.is_none() {
        let open = state.keymap.way_to("open");
        return refuse!(
            "this tab has no data; {open} opens a table, and :noise makes one from the run",
            "здесь нет данных; {open} открывает таблицу, а :noise создаёт её из решения"
        );
    }
    let tab = state.tab_mut();
    if tab.fitted.take_if(|origin| origin.stopped).is_some() {
        tab.results.done.remove(&Job::Fit);
    }
    enter(tab, View::Fit, Job::Fit);
    Ok(())
}

pub fn data(state: &mut Dashboard, _: &str) -> Outcome {
    state.tab_mut().take_up_unread();
    state.tab_mut().show(View::Data);
    Ok(())
}

pub fn equations(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    tab.show(View::Explore);
    editor::open(tab);
    Ok(())
}

pub fn toggle_formulas(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    let has_equilibria = matches!(tab.view, View::Explore | View::Sweep | View::Map);
    tab.display.formulas = !(has_equilibria && tab.display.formulas);
    match tab.focus {
        Panel::Sheet(_) if tab.view == View::Explore => tab.focus = Panel::Sheet(tab.equilibria_sheet()),
        _ if has_equilibria && !tab.full_screen => {}
        Panel::Plot(Plot::Map) => {}
        _ => tab.show(if has_equilibria { tab.view } else { View::Explore }),
    }
    Ok(())
}

pub fn ensemble(state: &mut Dashboard, _: &str) -> Outcome {
    if !state.tab().study.has_reactions() {
        return refuse!(
            "an ensemble needs reactions, such as X -> 2 X, b; this model has equations",
            "для ансамбля нужны реакции, например X -> 2 X, b, а здесь уравнения"
        );
    }
    let tab = state.tab_mut();
    // Several bands at once hide one another, so the first look is at one.
    tab.display.shown = tab.display.shown.or(Some(0));
    enter(tab, View::Ensemble, Job::Ensemble);
    Ok(())
}

/// `LOW:HIGH`, where an end that is left out is `None`.
pub fn read_range(setup: &Setup, text: &str) -> Result<[Option<f64>; 2], Reason> {
    let Some((low, high)) = text.split_once(':') else {
        return refuse!("write the range as LOW:HIGH", "запишите диапазон в виде ОТ:ДО");
    };
    let end =
        |text: &str| Some(text.trim()).filter(|text| !text.is_empty()).map(|text| setup.evaluate(text)).transpose();
    match [end(low)?, end(high)?] {
        [Some(low), Some(high)] if low >= high => {
            refuse!("the lower end comes first, as in 0:10", "сначала пишут меньший край, например 0:10")
        }
        ends if ends.iter().flatten().any(|end| !end.is_finite()) => {
            refuse!("both ends must be finite", "оба края должны быть конечными")
        }
        ends => Ok(ends),
    }
}

/// `NAME` or `NAME=LOW:HIGH`.
fn read_varied(setup: &Setup, text: &str) -> Result<Varied, Reason> {
    let (name, range) = text.split_once('=').map_or((text, None), |(name, range)| (name, Some(range)));
    let usual = Varied::around(setup, setup.system().symbol(name)?);
    match range.map(|range| read_range(setup, range)).transpose()? {
        None => Ok(usual),
        Some([Some(low), Some(high)]) => Ok(Varied { range: [low, high], ..usual }),
        Some(_) => refuse!("give both ends, as in NAME=0:10", "задайте оба края, например ИМЯ=0:10"),
    }
}

pub fn sweep(state: &mut Dashboard, argument: &str) -> Outcome {
    let tab = state.tab_mut();
    let is_parameter = |symbol: &Symbol| matches!(symbol, Symbol::Parameter(_));
    let picked = fields::picked_symbol(tab).filter(is_parameter);
    let known =
        tab.study.sweep.clone().filter(|varied| picked.is_none_or(|symbol| tab.system().name(symbol) == varied.name));
    let varied = match (known, picked.or(tab.system().symbols().find(is_parameter))) {
        _ if !argument.is_empty() => read_varied(tab.setup(), argument)?,
        (Some(known), _) => known,
        (None, Some(symbol)) => Varied::around(tab.setup(), symbol),
        (None, None) => {
            return refuse!(
                "the model has no parameter to sweep; give one of its numbers a name",
                "в модели нет параметров; дайте имя одному из чисел"
            );
        }
    };
    let Some(symbol) = tab.system().find(&varied.name).filter(is_parameter) else {
        let name = varied.name;
        return refuse!(
            "`{name}` is a state; a sweep goes over a parameter",
            "`{name}` — переменная, а диаграмму строят по параметру"
        );
    };
    tab.study.sweep = Some(varied);
    tab.viewports.remove(&Plot::Sweep);
    enter(tab, View::Sweep, Job::Sweep);
    fields::pick(tab, symbol);
    Ok(())
}

pub fn map(state: &mut Dashboard, argument: &str) -> Outcome {
    let tab = state.tab_mut();
    let given =
        argument.split_whitespace().map(|text| read_varied(tab.setup(), text)).collect::<Result<Vec<_>, _>>()?;
    let symbols: Vec<Symbol> = tab.system().symbols().collect();
    let both = match (&given[..], tab.study.map.clone()) {
        ([across, up], _) if across.name != up.name => [across.clone(), up.clone()],
        ([], Some(known)) => known,
        ([], None) if symbols.len() < 2 => {
            return refuse!(
                "a map needs two parameters or start values",
                "для карты нужны два параметра или начальных значения"
            );
        }
        ([], None) => {
            let usual =
                tab.setup().model.map_axes.filter(|_| tab.picked.get(&tab.view).is_none_or(|index| *index == 0));
            let picked =
                fields::picked_symbol(tab).and_then(|picked| symbols.iter().position(|symbol| *symbol == picked));
            let parameters = tab.system().parameters.len().max(2);
            let first = picked.filter(|index| *index < parameters).unwrap_or(0).min(parameters - 2);
            usual.unwrap_or([symbols[first], symbols[first + 1]]).map(|symbol| Varied::around(tab.setup(), symbol))
        }
        _ => {
            return refuse!(
                "name two different parameters, as in `map a b=0:2`",
                "укажите два разных параметра, например `map a b=0:2`"
            );
        }
    };
    let share = |varied: &Varied| {
        let value = tab.system().find(&varied.name).map_or(varied.range[0], |symbol| tab.setup().value(symbol));
        ((value - varied.range[0]) / (varied.range[1] - varied.range[0])).clamp(0.0, 1.0)
    };
    let cursor = both.each_ref().map(share);
    tab.viewports.insert(Plot::Map, Viewport { cursor, ..Viewport::default() });
    tab.study.map = Some(both);
    enter(tab, View::Map, Job::Map);
    tab.focus = Panel::Plot(Plot::Map);
    Ok(())
}

pub fn turn_panels(state: &mut Dashboard, _: &str) -> Outcome {
    let body = layout::body_of(state);
    let tab = state.tab_mut();
    match tab.view {
        View::Explore if tab.state_count() < 3 => {
            return refuse!(
                "projections and the 3-D portrait need three states",
                "для проекций и трёхмерного портрета нужны три переменные"
            );
        }
        View::Explore => {
            tab.full_screen = false;
            let next = match layout::phase_mode(tab, layout::beside_fields(tab, body)) {
                PhaseMode::Pair => PhaseMode::Projections,
                PhaseMode::Projections => PhaseMode::Portrait,
                PhaseMode::Portrait => PhaseMode::Pair,
            };
            tab.display.phase = Some(next);
        }
        View::Sweep => tab.display.shown = Some((tab.display.shown.unwrap_or(0) + 1) % tab.state_count()),
        View::Fit | View::Ensemble => {
            *tab.turns.entry(tab.view).or_default() += 1;
            tab.show(tab.view);
        }
        View::Data | View::Map => return refuse!("this view has no other panels", "на этом экране нет других панелей"),
    }
    Ok(())
}
