//! A tab's results as tables and sentences, ready to be drawn, copied or saved.

mod data;
mod equilibria;
mod fit;
mod formulas;
mod page;
mod search;
mod surveys;

pub use formulas::telling;
pub use page::Page;

use crate::present::{self, Digits, Voice, Worded};
use crate::tui::state::{Dashboard, Panel, Sheet, Tab, View, found};

/// With this few digits, a table also saves room in other ways.
pub const TIGHT: Digits = Digits::AtMost(3);

pub fn page(state: &Dashboard, sheet: Sheet, digits: Digits) -> Page {
    let tab = state.tab();
    let voice = state.voice;
    let is_running = state.is_behind(Panel::Sheet(sheet));
    match sheet {
        Sheet::Equilibria => equilibria::table(tab, voice, digits, digits == TIGHT),
        Sheet::Formulas => formulas::table(tab, voice, digits),
        Sheet::Linearization => equilibria::linearization(tab, voice, digits),
        Sheet::Search => search::status(tab, voice, is_running),
        Sheet::FitSummary => fit::summary(tab, voice),
        Sheet::Forecast => fit::forecast(tab, voice, digits),
        Sheet::Estimates => fit::estimates(tab, voice, digits),
        Sheet::Correlations => fit::correlations(tab, voice),
        Sheet::Ranking => fit::ranking(tab, voice, digits),
        Sheet::Preview => data::preview(tab, voice),
        Sheet::Reading => data::reading(tab, &state.keymap, voice),
        Sheet::Statistics => surveys::statistics(tab, voice, digits, is_running),
        Sheet::Bifurcations => surveys::bifurcations(tab, voice, digits),
    }
}

/// All that the user should check in the present view.
pub fn warnings(tab: &Tab, voice: Voice) -> Vec<String> {
    let of_data = tab.study.data.iter().flat_map(|data| present::data::warnings(&data.read, voice));
    match tab.view {
        View::Fit => fit::warnings(tab, voice).into_iter().chain(of_data).collect(),
        View::Data => of_data.collect(),
        View::Sweep => {
            found(&tab.results.sweep).iter().flat_map(|sweep| &sweep.notes).map(|note| note.words(voice)).collect()
        }
        View::Explore | View::Ensemble | View::Map => present::model::hints(tab.setup(), voice),
    }
}
