//! Actions on a fit and its data.

use std::sync::Arc;

use super::views::{self, read_range};
use crate::fit::{self, Bound, Fit, SeriesFit};
use crate::present::{csv, say};
use crate::study::{DataChoice, Dataset, Datum, Origin, Study};
use crate::text::{rounded, significant};
use crate::tui::state::{Dashboard, DataCursor, Job, Outcome, Panel, Plot, Reason, Sheet, Tab, View, fields, refuse};
use crate::tui::update::completion::open_command;
use crate::tui::update::tasks::run_once;

pub fn take(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    let values = |fit: &Fit| tab.picked_experiment().map_or(fit, |(_, part)| part).setup.clone();
    let finished = tab.current_fit().filter(|_| tab.step.is_none());
    let finished = finished.map(|fit| (values(fit), Arc::new(fit.observations.clone())));
    let on_show = tab.results.shown_step();
    let Some((fitted, assigned)) = finished.or(on_show.map(|step| (step.setup.clone(), step.data.clone()))) else {
        return refuse!("there is no fit to take yet", "подбора ещё нет");
    };
    let was_current = tab.current_fit().is_some();
    tab.study.take_values(&fitted);
    if let Some(data) = &tab.study.data {
        tab.study.data = Some(Arc::new(data.assigned_as(&assigned, tab.system())));
    }
    // Settling which column is which changes the key, and not the fit.
    if let (true, Some(key), Some(origin)) = (was_current, tab.study.fit_key(), &mut tab.fitted) {
        origin.study.data = tab.study.data.clone();
        tab.results.done.insert(Job::Fit, key);
    }
    tab.refit_axes();
    tab.show(View::Explore);
    let undo = state.keymap.way_to("undo");
    state.tell(say!(
        state.voice,
        "the fields now hold the fitted values; {undo} undoes that",
        "в полях теперь подобранные значения; {undo} отменит"
    ));
    Ok(())
}

pub fn hold(state: &mut Dashboard, _: &str) -> Outcome {
    let Some(symbol) = fields::picked_symbol(state.tab()) else {
        return refuse!("pick a parameter or a start value to hold", "выберите параметр или начальное значение");
    };
    fields::toggle_held(state.tab_mut(), symbol);
    Ok(())
}

pub fn bound(state: &mut Dashboard, argument: &str) -> Outcome {
    let tab = state.tab_mut();
    let Some((name, range)) = argument.split_once('=') else {
        let picked = fields::picked_symbol(tab).map(|symbol| format!("{}=", tab.system().name(symbol)));
        open_command(state, &format!("bound {}", picked.unwrap_or_default()));
        return Ok(());
    };
    let name = tab.system().name(tab.system().symbol(name)?).to_owned();
    let ends =
        Some(range).filter(|range| !range.trim().is_empty()).map(|range| read_range(tab.setup(), range)).transpose()?;
    tab.study.fit.bounds.retain(|bound| bound.name != name);
    tab.study.fit.bounds.extend(ends.map(|[low, high]| Bound { name, low, high }));
    Ok(())
}

pub fn compare(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    tab.results.resume(Job::Compare);
    tab.focus = Panel::Sheet(Sheet::Ranking);
    Ok(())
}

pub fn open_ranked(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab();
    let ranked = tab.results.ranking.as_ref().and_then(|ranking| ranking.ranked.get(tab.row(Sheet::Ranking)));
    let (Some(ranked), Some(data)) = (ranked, &tab.study.data) else {
        return refuse!("no model is ranked yet", "модели ещё не сравнены");
    };
    let fitted = &ranked.fit.setup;
    let mut choice = data.choice.clone();
    let states = fitted.system().states.clone();
    // Where each column is an experiment, `columns` stands for them all.
    let column = |series: &SeriesFit| if series.column.is_empty() { "columns".into() } else { series.column.clone() };
    let pair = |series: &SeriesFit| (ranked.fit.observables[series.state].clone(), column(series));
    let pairs: Vec<(String, String)> = ranked.fit.series.iter().map(pair).collect();
    let weighted = |(name, column): &(String, String)| {
        let series = ranked.fit.observations.series.iter().find(|series| series.column == *column)?;
        Some((name.clone(), series.sd_column.clone()?))
    };
    choice.selection.sd = pairs.iter().filter_map(weighted).collect();
    choice.selection.inputs.retain(|(name, _)| fitted.system().parameters.contains(name));
    choice.selection.map = pairs;
    let mut study = Study::new(fitted.clone());
    study.take_values(fitted);
    study.setup.to = tab.setup().to.max(fitted.to);
    study.data = Some(Arc::new(Dataset::new(choice, Arc::new(ranked.fit.observations.clone()), states)));
    study.fit = fit::Options { forecast: tab.study.fit.forecast, ..ranked.fit.options.clone() };
    state.add_tab(Tab::new(study, None));
    views::fit(state, "")
}

pub fn toggle_datum(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    let Some(data) = tab.study.data.clone() else { return Ok(()) };
    if tab.view == View::Fit {
        // The fit's cursor is on a time and not on a point, so the point is picked in the data plot.
        let time = tab.viewports.get(&Plot::Fit).and_then(|viewport| viewport.cursor_point()).map_or(0.0, |at| at[0]);
        let points = data.read.series.iter().take(1).flat_map(|series| &series.points).enumerate();
        let nearest = points.min_by(|a, b| (a.1.t - time).abs().total_cmp(&(b.1.t - time).abs()));
        tab.show(View::Data);
        tab.focus = Panel::Plot(Plot::Data);
        tab.datum = DataCursor { series: 0, point: nearest.map_or(0, |(index, _)| index) };
        state.tell(say!(
            state.voice,
            "pick the point with the arrows, and press the key again",
            "выберите точку стрелками и нажмите ту же клавишу"
        ));
        return Ok(());
    }
    let series = data.read.series.get(tab.datum.series);
    let Some(datum) = series.and_then(|series| Some(Datum::of(series, series.points.get(tab.datum.point)?))) else {
        return Ok(());
    };
    let mut omitted = data.omitted.clone();
    match omitted.iter().position(|known| *known == datum) {
        Some(index) => drop(omitted.remove(index)),
        None => omitted.push(datum),
    }
    let changed = data.adapted(tab.system(), omitted);
    if changed.used.series.is_empty() {
        return refuse!(
            "that is the last point; :drop-data removes the table",
            "это последняя точка; таблицу убирает :drop-data"
        );
    }
    tab.study.data = Some(Arc::new(changed));
    Ok(())
}

pub fn drop_data(state: &mut Dashboard, _: &str) -> Outcome {
    let tab = state.tab_mut();
    tab.study.data = None;
    tab.study.unread = None;
    tab.draft = None;
    tab.refit_axes();
    Ok(())
}

pub fn make_data(state: &mut Dashboard, argument: &str) -> Outcome {
    const USUAL_NOISE: f64 = 0.05;
    const USUAL_ROWS: f64 = 31.0;
    let study = state.tab().study.clone();
    let numbers = argument.split_whitespace().map(|text| study.setup.evaluate(text)).collect::<Result<Vec<_>, _>>()?;
    let noise = numbers.first().copied().unwrap_or(USUAL_NOISE);
    let rows = numbers.get(1).copied().unwrap_or(USUAL_ROWS);
    if numbers.len() > 2 || !(0.0..=10.0).contains(&noise) || !(2.0..=100_000.0).contains(&rows) {
        return refuse!(
            "give the noise, from 0 to 10, and perhaps 2 to 100000 rows: `noise 0.05 40`",
            "задайте шум от 0 до 10 и, если нужно, от 2 до 100000 строк: `noise 0.05 40`"
        );
    }
    let percent = significant(100.0 * noise, 3);
    let name = say!(state.voice, "synthetic, {percent}% noise", "синтетические, шум {percent}%");
    // Making data again gives other noise.
    let seed = study.data.as_ref().map_or(1, |data| data.key.0);
    run_once(state, move |reporter| {
        let mut run = study.run_at(rows as usize, reporter.cancel);
        if let Some(failure) = run.outcome.failure {
            return reporter.announce(Err(Reason::new(failure)));
        }
        run.add_noise(noise, seed);
        run.values.iter_mut().for_each(|value| *value = rounded(*value, 6));
        let table = csv::in_memory(|out| csv::trajectory(out, &study.setup.system().states, &run));
        reporter.update(move |tab| tab.draft_data(DataChoice::new(Origin::inline(&name, &table))));
    })
}
