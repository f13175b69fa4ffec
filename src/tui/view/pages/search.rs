//! Where a fit's search stands, as it runs or at a step that the user has gone back to.

use super::page::Page;
use crate::present::{Tone, Voice, say, search};
use crate::tui::state::Tab;

pub fn status(tab: &Tab, voice: Voice, is_running: bool) -> Page {
    let history = &tab.results.history;
    let mut page = Page::titled(match tab.step {
        Some(_) => voice.pick("Looking back", "Ход поиска"),
        None => voice.pick("Searching", "Поиск"),
    });
    let Some(step) = tab.step.and_then(|index| history.get(index)).or(history.last()) else { return page };
    page.note_on(Tone::Strong, &step.stage, voice);
    page.notes.extend(search::standing(step, voice));
    page.progress = (step.experiments > 0).then(|| step.experiments_done as f64 / step.experiments as f64);
    if is_running {
        page.caption = say!(voice, "Esc keeps the best", "Esc оставит лучшее");
    }
    page
}
