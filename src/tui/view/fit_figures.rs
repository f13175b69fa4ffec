//! The plots of the fit view: the step of the search that is on show, or the finished fit.

use std::sync::Arc;

use crate::figure::{Figure, Ink, Layer, Marker, Shape};
use crate::fit::Fit;
use crate::present::plots::{self, Scene};
use crate::present::{Voice, say};
use crate::study::TimeSpan;
use crate::tui::state::{Panel, Plot, Reason, Sheet, Tab, answered, fields, found, refuse};

/// `data` is the scene of the tab's data alone.
pub fn describe(tab: &Tab, plot: Plot, data: Scene, voice: Voice) -> Result<Figure, Reason> {
    let history = &tab.results.history;
    match plot {
        Plot::Loss | Plot::Unknowns if history.is_empty() => {
            finished(tab)?;
            refuse!("No search was needed.", "Поиск не понадобился.")
        }
        Plot::Loss => Ok(plots::loss_history(&data, history, tab.step)),
        Plot::Unknowns => Ok(plots::unknowns_history(&data, history, tab.step)),
        Plot::FitPhase => Ok(held_to_data(plots::phase_plane(&on_show(tab, data), tab.display.axes), tab)),
        Plot::Residuals => {
            let fit = picked_experiment(tab).map_or(&**finished(tab)?, |(_, part)| part);
            Ok(plots::residuals(&on_show(tab, data), fit))
        }
        Plot::Profile => profile(tab, data),
        _ => Ok(curves(tab, data, voice)),
    }
}

fn finished(tab: &Tab) -> Result<&Arc<Fit>, Reason> {
    match &tab.results.fit {
        Some(Err(_)) => refuse!("No fit.", "Подбора нет."),
        answer => answered(answer),
    }
}

/// The experiment under the cursor, while their table has the focus.
fn picked_experiment(tab: &Tab) -> Option<(&str, &Fit)> {
    tab.picked_experiment().filter(|_| tab.focus == Panel::Sheet(Sheet::Estimates))
}

/// The data with the values, and if it is the last step the run, that are on show.
fn on_show<'a>(tab: &'a Tab, data: Scene<'a>) -> Scene<'a> {
    tab.results.shown_step().map_or(data, |step| Scene {
        setup: &step.setup,
        run: step.run.as_ref(),
        data: Some(&step.data),
        fit: found(&tab.results.fit).filter(|_| step.run.is_some()).map(|fit| &**fit),
        ..data
    })
}

fn curves(tab: &Tab, data: Scene, voice: Voice) -> Figure {
    let fit = found(&tab.results.fit).filter(|_| tab.step.is_none());
    let scene = on_show(tab, data);
    let mut title = say!(voice, "Model and data", "Модель и данные");
    let figure = match (fit, tab.results.shown_step()) {
        (Some(fit), _) if !fit.is_plain_run() => {
            let (name, shown) = picked_experiment(tab).unwrap_or((&title, fit));
            title = name.to_owned();
            plots::finished(&data, shown, true)
        }
        (_, Some(step)) if step.run.is_none() => {
            // A forecast from values that are still moving would only take room from the data.
            let mut setup = step.setup.clone();
            setup.to = TimeSpan::of(&step.data).last;
            plots::fitted(&Scene { setup: &setup, ..scene }, &step.traces.best, &step.traces.live)
        }
        _ => of_observed_size(plots::time_series(&scene), &scene),
    };
    held_to_data(Figure { title, ..figure }, tab)
}

/// A state without data may be of any size, and would flatten those that were fitted.
fn of_observed_size(mut figure: Figure, scene: &Scene) -> Figure {
    let all_series = scene.data.iter().flat_map(|data| &data.series);
    let is_observed = |state| all_series.clone().any(|series| series.state.is_none_or(|own| own == state));
    for layer in &mut figure.layers {
        layer.sets_range &= !matches!(layer.ink, Ink::Series(state) | Ink::Faint(state) if !is_observed(state));
    }
    figure
}

/// While a fit searches, the data set the view, so that the curve is seen to move onto them.
fn held_to_data(mut figure: Figure, tab: &Tab) -> Figure {
    let is_data = |layer: &Layer| matches!(layer.shape, Shape::Markers { marker: Marker::Data, .. });
    let is_searching = tab.step.is_some() || found(&tab.results.fit).is_none();
    if is_searching && figure.layers.iter().any(is_data) {
        figure.layers.iter_mut().for_each(|layer| layer.sets_range = is_data(layer));
    }
    figure
}

/// That of the picked unknown, or else the first.
fn profile(tab: &Tab, data: Scene) -> Result<Figure, Reason> {
    let picked = fields::picked_symbol(tab).map(|symbol| tab.system().name(symbol));
    let fit = finished(tab)?;
    let is_picked = |name: &str| name.split('(').next() == picked;
    match fit.profiles.iter().find(|profile| is_picked(&profile.name)).or(fit.profiles.first()) {
        Some(profile) => Ok(plots::profile(&Scene { fit: Some(fit), ..data }, profile)),
        None => refuse!("There is no profile of this fit.", "У этого подбора нет профилей."),
    }
}
