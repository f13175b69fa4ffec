//! The workspace: the tabs and choices that outlast a restart, and how those of copies that ran side by side merge.

use serde::{Deserialize, Serialize};

use super::saved::{Chosen, SavedTab};
use crate::figure::Glyphs;
use crate::tui::shell::Restored;

/// Version 2 adds pins, zoom and closed tabs. Every field that it adds has a default, so version 1 reads as it is.
pub const VERSION: u32 = 2;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Workspace {
    pub tabs: Vec<SavedTab>,
    #[serde(default)]
    pub closed: Vec<SavedTab>,
    pub current: usize,
    #[serde(default)]
    pub commands: Vec<String>,
    /// Chosen in the dashboard, as is `drawing`. They yield to a flag, and to a config that has changed since.
    pub theme: Option<Chosen<String>>,
    pub drawing: Option<Chosen<Glyphs>>,
}

/// The newest workspace, with the tabs that copies running beside it changed. The count is of those tabs.
pub fn merge(restored: Restored<Workspace>, untouched: &[SavedTab]) -> Option<(Workspace, usize)> {
    let mut states = restored.states.into_iter();
    let mut merged = states.next()?;
    let mut taken = 0;
    let is_old = |tab: &SavedTab| {
        restored.origins.iter().flat_map(|origin| &origin.tabs).chain(untouched).any(|old| old.same_work(tab))
    };
    for mut tab in states.flat_map(|state| state.tabs) {
        if is_old(&tab) || merged.tabs.iter().any(|known| known.same_work(&tab)) {
            continue;
        }
        taken += 1;
        match merged.tabs.iter_mut().find(|known| known.title == tab.title) {
            Some(known) if is_old(known) => *known = tab,
            namesake => {
                if namesake.is_some() {
                    tab.title += " (other copy)";
                }
                merged.tabs.push(tab);
            }
        }
    }
    Some((merged, taken))
}
