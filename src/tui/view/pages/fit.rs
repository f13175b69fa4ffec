//! A fit in words and tables.

use std::time::Duration;

use super::page::Page;
use crate::fit::{Fit, Progress};
use crate::present::tables::fit as tables;
use crate::present::{Digits, Table, Tone, Voice, Worded, say};
use crate::tui::state::{Tab, found};

fn seconds(elapsed: Duration, voice: Voice) -> String {
    format!("{:.2} {}", elapsed.as_secs_f64(), voice.pick("s", "с"))
}

pub fn warnings(tab: &Tab, voice: Voice) -> Vec<String> {
    found(&tab.results.fit).iter().flat_map(|fit| &fit.warnings).map(|warning| warning.words(voice)).collect()
}

pub fn summary(tab: &Tab, voice: Voice, is_running: bool) -> Page {
    let mut page = Page::titled(voice.pick("Result", "Результат"));
    let history = &tab.results.history;
    let step = tab.step.and_then(|index| history.get(index)).or(history.last().filter(|_| tab.results.fit.is_none()));
    if let Some(step) = step {
        searching(step, is_running, voice, &mut page);
    } else if let Some(fit) = page.answer(&tab.results.fit, Tone::Error, voice) {
        result(fit, voice, &mut page);
        page.warnings = warnings(tab, voice);
    }
    page
}

fn searching(step: &Progress, is_running: bool, voice: Voice, page: &mut Page) {
    let [loss, best] = [step.loss, step.best_loss].map(|loss| voice.number(loss, 6));
    let starts = step.starts_done;
    page.table.title = if is_running {
        say!(voice, "Searching", "Поиск")
    } else {
        say!(voice, "Looking back", "Ход поиска")
    };
    page.note_on(Tone::Strong, &step.stage, voice);
    page.note(Tone::Plain, say!(voice, "Loss {loss} · Best so far {best}", "Невязка {loss} · Лучшая {best}"));
    page.note(Tone::Muted, say!(voice, "{starts} starts · ", "Стартов: {starts} · ") + &seconds(step.elapsed, voice));
    if is_running {
        page.offer_to_stop(voice);
    }
}

/// The rows of the command's tables, as lines that wrap.
fn result(fit: &Fit, voice: Voice, page: &mut Page) {
    let quality = tables::quality(fit, voice, Digits::AtMost(if fit.sse < 1e4 { 4 } else { 6 }));
    let mut lines = quality.rows.iter().map(|row| row.cells.join(" "));
    page.notes.extend(lines.next().map(|loss| Tone::Strong.say(loss)));
    page.note(Tone::Plain, lines.by_ref().take(2).collect::<Vec<_>>().join(" · "));
    page.notes.extend(tables::derived_in_brief(fit, voice, Digits::AtMost(4)).iter().map(|own| Tone::Strong.say(own)));
    if let Some(test) = &fit.back_test {
        let from = voice.time(test.from_time);
        let score = tables::back_test_score(test, voice);
        page.note(Tone::Strong, say!(voice, "Back-test from {from}. {score}", "Проверка с {from}. {score}"));
    }
    let tone = if fit.converged { Tone::Plain } else { Tone::Warning };
    page.notes.extend(lines.map(|line| tone.say(line)));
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
            page.caption = say!(voice, "Tab here plots a row", "Tab сюда — график строки");
        }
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
