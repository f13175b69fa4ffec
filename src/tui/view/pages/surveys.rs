//! The tables of an ensemble and of a sweep.

use super::page::Page;
use crate::present::tables::{chance, surveys};
use crate::present::{self, Digits, Tone, Voice, Worded, say};
use crate::tui::state::Tab;

pub fn statistics(tab: &Tab, voice: Voice, digits: Digits, is_running: bool) -> Page {
    let mut page = Page::titled(voice.pick("Ensemble", "Ансамбль"));
    let Some(ensemble) = page.answer(&tab.results.ensemble, Tone::Error, voice) else { return page };
    let done = ensemble.runs;
    let asked = tab.study.runs;
    page.table = chance::final_counts(&tab.system().states, ensemble, voice, digits);
    page.table.title = say!(voice, "{done} of {asked} runs", "Реализаций: {done} из {asked}");
    page.progress = is_running.then(|| done as f64 / asked as f64);
    match &ensemble.stopped {
        Some(reason) => page.note_on(Tone::Error, reason, voice),
        None if is_running => page.offer_to_stop(voice),
        None => {
            let facts = [chance::events(ensemble.events, voice)].into_iter().chain(chance::caveats(ensemble, 0, voice));
            page.note(Tone::Muted, facts.map(|fact| voice.sentence(&fact)).collect::<Vec<_>>().join(" "));
        }
    }
    page
}

pub fn bifurcations(tab: &Tab, voice: Voice, digits: Digits) -> Page {
    let mut page = Page::default();
    if let Some(sweep) = page.answer(&tab.results.sweep, Tone::Error, voice) {
        page.table = surveys::bifurcations(tab.system(), sweep, voice, digits);
        if page.table.rows.is_empty() {
            page.note(Tone::Plain, voice.sentence(&surveys::none_found(&page.table, voice)));
        }
        let fate = tab.results.fate.as_ref().map(|fate| present::analysis::fate(fate, &tab.system().states, voice));
        page.notes.extend(fate.map(|fate| Tone::Strong.say(voice.sentence(&fate))));
        page.warnings = sweep.notes.iter().map(|note| note.words(voice)).collect();
    }
    page.table.title = say!(voice, "Points", "Точки");
    page
}
