//! What a fit was fitted to: which column stands for what, when its start values hold, and what it left out.

use crate::fit::{Errors, Fit};
use crate::model::language::syntax::Head;
use crate::present::table::Table;
use crate::present::voice::{Voice, Worded, say};

/// The most columns or experiments that a sentence names.
const MOST_NAMED: usize = 8;

/// Which model was fitted to which table, and over what times.
pub fn heading(fit: &Fit, voice: Voice) -> String {
    let data = &fit.observations;
    let title = voice.of_model(&fit.setup.model, fit.setup.model.title());
    let source = voice.of_model(&fit.setup.model, &data.source);
    let count = voice.counted(fit.n, ["observation", "observations"], ["наблюдение", "наблюдения", "наблюдений"]);
    let within = voice.counted(fit.groups.len(), ["experiment", "experiments"], ["опыте", "опытах", "опытах"]);
    let count = if fit.groups.is_empty() { count } else { say!(voice, "{count} in {within}", "{count} в {within}") };
    let [from, to] = [fit.first_time, fit.last_time].map(|time| voice.time(time));
    let unit = data.time_unit.as_deref().map(|unit| format!(" {}", voice.text(unit))).unwrap_or_default();
    let origin = data.time_origin.as_deref().map(|origin| voice.text(origin));
    let origin = origin.map(|origin| say!(voice, " since {origin}", ", отсчёт от {origin}")).unwrap_or_default();
    say!(
        voice,
        "{title} fitted to {source}: {count}, t = {from} to {to}{unit}{origin}",
        "{title}, подбор по данным {source}: {count}, t от {from} до {to}{origin}"
    )
}

/// A row for each state, each observed expression and each input.
pub fn series(fit: &Fit, voice: Voice) -> Table {
    let system = fit.setup.system();
    let is_of_states = fit.observables.len() == system.states.len() && fit.observations.inputs.is_empty();
    let first = if is_of_states {
        voice.pick("State", "Переменная")
    } else {
        voice.pick("Quantity", "Величина")
    };
    let header = voice.pick([first, "Column", "Points", "R²"], [first, "Столбец", "Точек", "R²"]);
    let mut table = Table::new(voice.pick("What was fitted", "Что с чем сопоставлено"), header);
    for (observable, name) in fit.observables.iter().enumerate() {
        let definition = system.statements.iter().find(|statement| statement.head == Head::Definition(name.clone()));
        let formula = definition.map(|statement| format!(" = {}", voice.text(system.written(statement))));
        let mut cells = vec![voice.name(name) + &formula.unwrap_or_default()];
        match fit.series.iter().find(|series| series.state == observable) {
            Some(series) => cells.extend([
                match series.column.as_str() {
                    "" => say!(voice, "(one an experiment)", "(свой в каждом опыте)"),
                    column => voice.text(column),
                },
                series.residuals.len().to_string(),
                voice.optional(series.r_squared, 4),
            ]),
            None if zero_throughout(fit, observable) => cells.push(say!(voice, "(0 throughout)", "(всюду 0)")),
            None => cells.push(say!(voice, "(not observed)", "(не наблюдается)")),
        }
        table.add(cells);
    }
    for estimate in &fit.parameters {
        if let Some(column) = estimate.input.as_deref().map(|column| voice.text(column)) {
            table.add([voice.name(&estimate.name), say!(voice, "{column} (input)", "{column} (вход)")]);
        }
    }
    table
}

/// What each observed expression means, where the model's file says so.
pub fn meanings(fit: &Fit, voice: Voice) -> Vec<String> {
    let model = &fit.setup.model;
    let expressions = &fit.observables[model.system.states.len()..];
    let meaning =
        |name: &String| Some(format!("{}: {}.", voice.name(name), voice.of_model(model, model.meaning(name)?)));
    expressions.iter().filter_map(meaning).collect()
}

/// The table of [`series`] as one line, without the columns that have their observable's own name.
pub fn ties(fit: &Fit, voice: Voice) -> Option<String> {
    let observed = fit.series.iter().map(|series| (&series.column, &fit.observables[series.state]));
    let inputs = fit.parameters.iter().filter_map(|estimate| Some((estimate.input.as_ref()?, &estimate.name)));
    let renamed = observed.chain(inputs).filter(|(column, name)| column != name && !column.is_empty());
    let ties: Vec<String> =
        renamed.map(|(column, name)| format!("{} → {}", voice.text(column), voice.name(name))).collect();
    (!ties.is_empty()).then(|| ties.join(", "))
}

/// Whether the fit has a column for the observable, and has set it aside since nothing can move it from 0.
fn zero_throughout(fit: &Fit, observable: usize) -> bool {
    fit.series.iter().all(|series| series.state != observable)
        && fit.observations.series.iter().any(|series| series.state == Some(observable))
}

/// The terms on which the data were taken, as sentences.
pub fn terms(fit: &Fit, voice: Voice) -> Vec<String> {
    let data = &fit.observations;
    let columns = |columns: Vec<&String>| voice.abridged(columns.into_iter().map(|own| voice.quoted(own)), MOST_NAMED);
    let mut terms = vec![start(fit, voice)];
    terms.extend((fit.options.errors == Errors::Process).then(|| fit.options.errors.words(voice)));
    if fit.held > 0 {
        let held = fit.held;
        terms.push(say!(
            voice,
            "first values that set a start do not count as observations ({held})",
            "первые значения, задающие начальные условия, не считаются наблюдениями ({held})"
        ));
    }
    let mut weights: Vec<&String> = data.series.iter().filter_map(|series| series.sd_column.as_ref()).collect();
    weights.sort_unstable();
    weights.dedup();
    if !weights.is_empty() {
        let weights = columns(weights);
        terms.push(say!(voice, "residuals are divided by {weights}", "остатки делятся на {weights}"));
    }
    if fit.censored > 0 {
        let count = fit.censored;
        terms.push(say!(
            voice,
            "values beyond a limit of detection count as censored ({count})",
            "значения за пределом обнаружения учтены как цензурированные ({count})"
        ));
    }
    terms.extend((0..fit.observables.len()).flat_map(|observable| absences(fit, observable, voice)));
    if !data.left_out.is_empty() {
        let unused = columns(data.left_out.iter().map(|own| &own.column).collect());
        terms.push(say!(voice, "left out: {unused}", "не использованы: {unused}"));
    }
    terms.iter().map(|term| voice.sentence(term)).collect()
}

fn start(fit: &Fit, voice: Voice) -> String {
    let moment = voice.equals("t", fit.start, 8);
    if fit.experiments().any(|(_, part)| part.start != fit.start) {
        say!(
            voice,
            "each experiment's start values hold at its own start",
            "начальные значения каждого опыта относятся к его началу"
        )
    } else if fit.start < fit.first_time {
        say!(
            voice,
            "start values hold at {moment}, before the first row",
            "начальные значения относятся к {moment}, до первой строки"
        )
    } else {
        say!(
            voice,
            "start values hold at the first row, {moment}",
            "начальные значения относятся к первой строке, {moment}"
        )
    }
}

/// The experiments that lack an observable which others have, by their reason.
fn absences(fit: &Fit, observable: usize, voice: Voice) -> Vec<String> {
    let name = &fit.observables[observable];
    let has = |part: &Fit| part.series.iter().any(|series| part.observables[series.state] == *name);
    let lacking = |is_zero: bool| {
        let own = fit.experiments().filter(|(_, part)| !has(part) && zero_throughout(part, observable) == is_zero);
        let listed = voice.abridged(own.map(|(experiment, _)| voice.text(experiment)), MOST_NAMED);
        Some(listed).filter(|listed| has(fit) && !listed.is_empty())
    };
    let name = voice.name(name);
    let zero = lacking(true).map(|all| {
        say!(
            voice,
            "the start of {name} is held at 0 in {all}, where it is 0 throughout",
            "в опытах {all} значения {name} всюду равны 0, и начальное закреплено на нуле"
        )
    });
    let empty = lacking(false)
        .map(|all| say!(voice, "in {all}, {name} is unobserved", "в опытах {all} величина {name} не наблюдается"));
    zero.into_iter().chain(empty).collect()
}
