//! The tables of an ensemble and of a sweep.

use super::{Page, Row, number};
use crate::figure::Ink;
use crate::text::significant;
use crate::tui::notice::{Tone, sentence};
use crate::tui::tab::Tab;

pub fn statistics(tab: &Tab, digits: usize, running: bool) -> Page {
    let mut page = Page::new("Ensemble");
    let Some(ensemble) = page.answer(&tab.results.ensemble, Tone::Error) else { return page };
    page.title = format!("{} of {} runs", ensemble.runs, tab.work.runs);
    page.progress = running.then(|| ensemble.runs as f64 / tab.work.runs as f64);
    let Some(last) = ensemble.times.len().checked_sub(1).filter(|_| ensemble.runs > 0) else {
        page.notes.extend(ensemble.stopped.as_ref().map(|reason| Tone::Error.say(sentence(reason))));
        return page;
    };
    page.headed([
        &format!("t = {}", significant(ensemble.times[last], 5)),
        "mean",
        "sd",
        "5%",
        "50%",
        "95%",
        "extinct",
    ]);
    for (state, (name, found)) in tab.system().states.iter().zip(&ensemble.species).enumerate() {
        let percent = |share: f64| significant(100.0 * share, if share > 0.995 { 3 } else { 2 });
        let [low, high] = found.extinct_interval[last].map(percent);
        let mut cells = vec![name.clone()];
        cells.extend(
            [&found.mean, &found.sd, &found.q05, &found.q50, &found.q95].map(|values| number(values[last], digits)),
        );
        cells.push(format!("{}% ({low}–{high})", percent(found.extinct[last])));
        page.rows.push(Row { mark: Some(Tone::Ink(Ink::Series(state)).say('━')), cells, tone: Tone::Plain });
    }
    match &ensemble.stopped {
        Some(reason) => page.note(Tone::Error, sentence(reason)),
        None if running => page.caption = "Esc stops it".into(),
        None => {
            let quantiles = if ensemble.approximate_quantiles { " Quantiles are approximate." } else { "" };
            let millions = || format!("{} million", significant(ensemble.events as f64 / 1e6, 3));
            let events = if ensemble.events < 1_000_000 { ensemble.events.to_string() } else { millions() };
            page.note(Tone::Muted, format!("{events} events.{quantiles}"));
        }
    }
    page
}

pub fn bifurcations(tab: &Tab, digits: usize) -> Page {
    let mut page = Page::new("Points");
    let Some(sweep) = page.answer(&tab.results.sweep, Tone::Error) else { return page };
    let system = tab.system();
    page.headed(
        ["kind", &system.parameters[sweep.parameter]].into_iter().chain(system.states.iter().map(String::as_str)),
    );
    for point in &sweep.points {
        let place = point.state.iter().map(|value| number(*value, digits - 1));
        page.row([point.kind.name().into(), number(point.value, digits.max(6))].into_iter().chain(place));
    }
    if sweep.points.is_empty() {
        page.note(Tone::Plain, "No bifurcation was found in this range.");
    }
    sweep.notes.iter().for_each(|note| page.note(Tone::Warning, sentence(note)));
    page.notes.extend(tab.results.fate.as_ref().map(|fate| Tone::Strong.say(sentence(fate.describe(&system.states)))));
    page
}
