//! The formulas as a table to copy or save, and the sentences beneath them.

use super::page::Page;
use crate::present::formulas::{self, Telling};
use crate::present::{Digits, Tone, Voice};
use crate::tui::state::{Job, Tab, found};

/// None while the formulas at hand are those of other equations, or of other fixed values.
pub fn telling(tab: &Tab, voice: Voice) -> Option<Telling<'_>> {
    let (key, derivation) = found(&tab.results.formulas)?;
    (*key == tab.study.formulas_key()).then_some(Telling { derivation, setup: tab.setup(), voice })
}

pub fn table(tab: &Tab, voice: Voice, digits: Digits) -> Page {
    let mut page = Page::titled(voice.pick("Formulas", "Формулы"));
    let Some(telling) = telling(tab, voice) else {
        let is_current = tab.results.done.get(&Job::Formulas) == Some(&tab.study.formulas_key());
        page.answer(if is_current { &tab.results.formulas } else { &None }, Tone::Muted, voice);
        return page;
    };
    // The panel lays out the entries itself, so only a copy needs the rows.
    if digits == Digits::Full {
        for entry in formulas::entries(&telling) {
            page.table.add([entry.name, entry.coordinates.join(", "), entry.verdict.unwrap_or_default()]);
            for line in entry.conditions.into_iter().chain(entry.eigenvalues) {
                page.table.add([line.label, line.text, line.now.map(|now| now.margin.text).unwrap_or_default()]);
            }
        }
    }
    telling.gaps().into_iter().for_each(|gap| page.note(Tone::Warning, gap));
    telling.remarks().into_iter().chain(telling.premises()).for_each(|remark| page.note(Tone::Muted, remark));
    page
}
