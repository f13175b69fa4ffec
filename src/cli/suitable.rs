//! Which preset to open a table with, when the user names none.

use std::sync::Arc;

use crate::data::{Selection, Table};
use crate::fit::{self, Options};
use crate::model::{Catalog, Model, Setup};
use crate::solve::NEVER;

/// More observations than this would hold the start up.
const MOST_COMPARED: usize = 400;

/// The preset whose states the columns name, or else the one of the first tabs that fits them best.
pub fn suitable_model(table: &Table, selection: &Selection) -> Option<Arc<Model>> {
    let observe = |model: &Model| table.observe(&fit::state_names(model), selection);
    let series = table.series_count(selection).max(1);
    let merit = |model: &Model| {
        let named = observe(model).map_or(0, |read| read.series.iter().filter(|series| series.state.is_some()).count());
        let states = model.system.states.len();
        // One named column among several says little, since `x` or `P` can be anything.
        (named == states.min(series), std::cmp::Reverse(states.abs_diff(series)), model.file.tab.is_some())
    };
    let presets = Catalog::presets().into_iter().filter(|model| model.system.reactions.is_empty());
    let mut candidates: Vec<_> = presets.map(|model| (merit(&model), model)).collect();
    let best = candidates.iter().map(|(merit, _)| *merit).max()?;
    candidates.retain(|(merit, _)| *merit == best);
    let setups: Vec<Setup> = candidates.iter().filter_map(|(_, model)| Setup::new(model, None).ok()).collect();
    let is_quick = setups.len() > 1 && table.row_count() * series <= MOST_COMPARED;
    let ranking = is_quick.then(|| fit::compare(&setups, &observe, &Options::default(), &NEVER, &mut |_| {}));
    let winner = ranking.and_then(|ranking| ranking.ranked.into_iter().next()).map(|ranked| ranked.fit.setup.model);
    winner.or_else(|| candidates.into_iter().next().map(|(_, model)| model))
}
