//! A fit in words and tables.

use super::page::Page;
use crate::fit::{Fit, Stop};
use crate::present::search::seconds;
use crate::present::tables::fit as tables;
use crate::present::{Digits, Table, Tone, Voice, Worded, say};
use crate::tui::state::{Tab, found};

pub fn warnings(tab: &Tab, voice: Voice) -> Vec<String> {
    found(&tab.results.fit).iter().flat_map(|fit| &fit.warnings).map(|warning| warning.words(voice)).collect()
}

pub fn summary(tab: &Tab, voice: Voice) -> Page {
    let mut page = Page::titled(voice.pick("Result", "Результат"));
    if let Some(fit) = page.answer(&tab.results.fit, Tone::Error, voice) {
        if fit.stop == Stop::Cancelled {
            page.table.title = say!(voice, "Unfinished", "Не закончен");
            page.note(Tone::Warning, say!(voice, "The best so far; f starts anew.", "Лучшее на сейчас; f — заново."));
        }
        result(fit, voice, &mut page);
        page.warnings = warnings(tab, voice);
    }
    page
}

/// The rows of the command's tables, as lines that wrap.
fn result(fit: &Fit, voice: Voice, page: &mut Page) {
    let quality = tables::quality(fit, voice, Digits::AtMost(if fit.sse < 1e4 { 4 } else { 6 }));
    let mut rows = quality.rows.iter().map(|row| &row.cells);
    page.notes.extend(rows.next().map(|loss| Tone::Strong.say(loss.join(" "))));
    page.note(Tone::Plain, rows.by_ref().take(2).map(|score| score.join(" ")).collect::<Vec<_>>().join(" · "));
    page.notes.extend(tables::derived_in_brief(fit, voice, Digits::AtMost(4)).iter().map(|own| Tone::Strong.say(own)));
    if let Some(test) = &fit.back_test {
        let from = voice.time(test.from_time);
        let score = tables::back_test_score(test, voice);
        page.note(Tone::Strong, say!(voice, "Back-test from {from}. {score}", "Проверка с {from}. {score}"));
    }
    let tone = if fit.converged { Tone::Plain } else { Tone::Warning };
    page.notes.extend(rows.map(|row| tone.say(row.join(": "))));
    let lines_of = |table: Table| table.rows.into_iter().map(|row| Tone::Plain.say(row.cells.join(" ")));
    page.notes.extend(lines_of(tables::pointwise(fit, voice)));
    page.notes
        .extend(tables::ties(fit, voice).into_iter().chain(tables::terms(fit, voice)).map(|own| Tone::Muted.say(own)));
    page.caption = seconds(fit.search.elapsed, voice);
}

pub fn estimates(tab: &Tab, voice: Voice, digits: Digits) -> Page {
    let mut page = Page::titled(voice.pick("Estimates", "Оценки"));
    if let Some(fit) = page.answer(&tab.results.fit, Tone::Error, voice) {
        if fit.groups.is_empty() {
            page.table = tables::estimates(fit, voice, digits);
        } else {
            page.table = tables::experiments_in_full(fit, voice, digits);
            page.caption = say!(voice, "Tab, then ↑↓: one by one", "Tab, затем ↑↓: по одному");
            // On a small screen this page takes the result's place.
            page.warnings = warnings(tab, voice);
        }
    }
    page
}

pub fn forecast(tab: &Tab, voice: Voice, digits: Digits) -> Page {
    /// The plot shows the times between.
    const MOST_ROWS: usize = 6;
    let mut page = Page::titled(voice.pick("Forecast", "Прогноз"));
    if let Some(fit) = page.answer(&tab.results.fit, Tone::Error, voice) {
        let shown = tab.picked_experiment().map_or(&**fit, |(_, part)| part);
        page.table = tables::forecast(shown, voice, digits).thinned(MOST_ROWS);
        // The title stands in the border.
        page.table.header[0] = "t".into();
        page.caption = tab.picked_experiment().map(|(name, _)| voice.text(name)).unwrap_or_default();
    }
    page
}

pub fn correlations(tab: &Tab, voice: Voice) -> Page {
    let mut page = Page::titled(voice.pick("Correlations", "Корреляции"));
    let Some(fit) = page.answer(&tab.results.fit, Tone::Error, voice) else { return page };
    page.table = tables::correlations(fit, voice);
    // The title stands in the border.
    page.table.header[0].clear();
    if page.table.rows.is_empty() {
        page.note(
            Tone::Muted,
            say!(
                voice,
                "Correlations need two unknowns that the data determine.",
                "Для корреляций нужны два неизвестных, определяемых данными."
            ),
        );
    }
    page
}

pub fn ranking(tab: &Tab, voice: Voice, digits: Digits) -> Page {
    let mut page = Page::titled(voice.pick("Models, best first", "Модели, начиная с лучшей"));
    let Some(ranking) = &tab.results.ranking else {
        let model = tab.results.comparing.as_deref().unwrap_or(voice.pick("each model", "все модели"));
        page.note(Tone::Muted, say!(voice, "Fitting {model}…", "Подбор: {model}…"));
        page.offer_to_stop(voice);
        return page;
    };
    page.table = tables::ranking(ranking, voice, digits);
    for (name, reason) in &ranking.skipped {
        page.note(Tone::Muted, format!("{name}: {}", reason.words(voice)));
    }
    page
}
