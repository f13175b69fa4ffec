//! Actions on a fit and its data.

use std::sync::Arc;

use super::views::{self, read_range};
use super::{add_tab, outputs, tell};
use crate::fit::Bound;
use crate::solve::{even_times, simulate};
use crate::text::significant;
use crate::tui::app::App;
use crate::tui::dataset::{DataChoice, Dataset, Datum, Origin};
use crate::tui::jobs::Job;
use crate::tui::notice::{Outcome, Tone, refuse};
use crate::tui::tab::Tab;
use crate::tui::view::{Panel, Plot, Sheet, View};
use crate::tui::work::Work;
use crate::tui::{fields, overlays};

pub fn take(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    let finished = tab
        .current_fit()
        .filter(|_| tab.step.is_none())
        .map(|fit| (fit.setup.clone(), Arc::new(fit.observations.clone())));
    let on_show = tab.results.curve.as_ref().filter(|_| !matches!(tab.results.fit, Some(Err(_))));
    let Some((fitted, assigned)) = finished.or(on_show.map(|curve| (curve.setup.clone(), curve.data.clone()))) else {
        return refuse("there is no fit to take yet");
    };
    let was_current = tab.current_fit().is_some();
    tab.work.take_values(&fitted);
    if let Some(data) = &tab.work.data {
        tab.work.data = Some(Arc::new(data.assigned_as(&assigned, tab.system())));
    }
    // Settling which column is which changes the key, and not the fit.
    if let (true, Some(key), Some((work, _))) = (was_current, tab.work.fit_key(), &mut tab.fitted) {
        work.data = tab.work.data.clone();
        tab.results.done.insert(Job::Fit, key);
    }
    tab.refit_axes();
    tab.show(View::Explore);
    tell(app, format!("the fields now hold the fitted values; {} undoes that", app.keymap.way_to("undo")))
}

pub fn hold(app: &mut App, _: &str) -> Outcome {
    let Some(symbol) = fields::picked_symbol(app.tab()) else {
        return refuse("pick a parameter or a start value to hold");
    };
    fields::toggle_held(app.tab_mut(), symbol);
    Ok(())
}

pub fn bound(app: &mut App, argument: &str) -> Outcome {
    let tab = app.tab_mut();
    let Some((name, range)) = argument.split_once('=') else {
        let picked = fields::picked_symbol(tab).map(|symbol| format!("{}=", tab.system().name(symbol)));
        overlays::open_command(app, &format!("bound {}", picked.unwrap_or_default()));
        return Ok(());
    };
    let name = tab.system().name(tab.system().symbol(name)?).to_owned();
    let ends =
        Some(range).filter(|range| !range.trim().is_empty()).map(|range| read_range(tab.setup(), range)).transpose()?;
    tab.work.fit.bounds.retain(|bound| bound.name != name);
    tab.work.fit.bounds.extend(ends.map(|[low, high]| Bound { name, low, high }));
    Ok(())
}

pub fn compare(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    if tab.results.stopped.contains(&Job::Compare) {
        tab.results.done.remove(&Job::Compare);
    }
    tab.focus = Panel::Sheet(Sheet::Ranking);
    Ok(())
}

pub fn open_ranked(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab();
    let ranked = tab.results.ranking.as_ref().and_then(|ranking| ranking.ranked.get(tab.row(Sheet::Ranking)));
    let (Some(ranked), Some(data)) = (ranked, &tab.work.data) else { return refuse("no model is ranked yet") };
    let (fitted, mut choice) = (&ranked.fit.setup, data.choice.clone());
    let states = fitted.system().states.clone();
    let pair = |series: &crate::data::Series| Some((states.get(series.state?)?.clone(), series.column.clone()));
    choice.selection.map = ranked.fit.observations.series.iter().filter_map(pair).collect();
    let (mut work, _) = Work::new(fitted.clone());
    work.take_values(fitted);
    work.setup.to = tab.setup().to.max(fitted.to);
    work.data = Some(Arc::new(Dataset::new(choice, Arc::new(ranked.fit.observations.clone()), states)));
    work.fit = crate::fit::Options { forecast: tab.work.fit.forecast, ..ranked.fit.options.clone() };
    add_tab(app, Tab::new(work, None));
    views::fit(app, "")
}

pub fn toggle_datum(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    let Some(data) = tab.work.data.clone() else { return Ok(()) };
    if tab.view == View::Fit {
        // The fit's cursor is on a time and not on a point, so the point is picked in the data plot.
        let time = tab.viewports.get(&Plot::Fit).and_then(|viewport| viewport.cursor_point()).map_or(0.0, |at| at[0]);
        let points = data.read.series.iter().take(1).flat_map(|series| &series.points).enumerate();
        let nearest = points.min_by(|a, b| (a.1.t - time).abs().total_cmp(&(b.1.t - time).abs()));
        tab.show(View::Data);
        (tab.focus, tab.datum) = (Panel::Plot(Plot::Data), [0, nearest.map_or(0, |(index, _)| index)]);
        return tell(app, "pick the point with the arrows, and press the key again");
    }
    let series = data.read.series.get(tab.datum[0]);
    let Some(datum) = series.and_then(|series| Some(Datum::of(series, series.points.get(tab.datum[1])?))) else {
        return Ok(());
    };
    let mut omitted = data.omitted.clone();
    match omitted.iter().position(|known| *known == datum) {
        Some(index) => drop(omitted.remove(index)),
        None => omitted.push(datum),
    }
    let changed = data.adapted(tab.system(), omitted);
    if changed.used.series.is_empty() {
        return refuse("that is the last point; :drop-data removes the table");
    }
    tab.work.data = Some(Arc::new(changed));
    Ok(())
}

pub fn drop_data(app: &mut App, _: &str) -> Outcome {
    let tab = app.tab_mut();
    (tab.work.data, tab.draft) = (None, None);
    tab.refit_axes();
    Ok(())
}

pub fn make_data(app: &mut App, argument: &str) -> Outcome {
    let work = app.tab().work.clone();
    let numbers = argument.split_whitespace().map(|text| work.setup.evaluate(text)).collect::<Result<Vec<_>, _>>()?;
    let (noise, rows) = (numbers.first().copied().unwrap_or(0.05), numbers.get(1).copied().unwrap_or(31.0));
    if numbers.len() > 2 || !(0.0..=10.0).contains(&noise) || !(2.0..=100_000.0).contains(&rows) {
        return refuse("give the noise, from 0 to 10, and perhaps 2 to 100000 rows: `noise 0.05 40`");
    }
    // Making data again gives other noise.
    let seed = work.data.as_ref().map_or(1, |data| data.key);
    outputs::errand(app, move |reporter| {
        let setup = &work.setup;
        let mut run =
            simulate(setup.into(), &even_times(setup.from, setup.to, rows as usize), &work.solver, reporter.cancel());
        if let Some(failure) = &run.outcome.failure {
            return reporter.say(Tone::Error.say(failure));
        }
        run.add_noise(noise, seed);
        run.values.iter_mut().for_each(|value| *value = significant(*value, 6).parse().unwrap_or(*value));
        let mut csv = Vec::new();
        // Writing to memory cannot fail.
        let _ = run.write_csv(&setup.system().states, &mut csv);
        let name = format!("synthetic, {}% noise", significant(100.0 * noise, 3));
        reporter.update(move |tab| fields::draft_data(tab, DataChoice::new(Origin::inline(&name, &csv))));
    })
}
