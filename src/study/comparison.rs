//! Several models on one table: ranked, or the one preset that suits it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::request::Study;
use crate::data::{Observations, Selection, Series, Table};
use crate::fit::{self, Comparison, Options};
use crate::model::{Catalog, Model, Setup};
use crate::solve::NEVER;

/// Ranks `setups`, each on what it reads from `table`. `progress` hears each one's name.
pub fn compare_on_table(
    setups: &[Setup],
    table: &Table,
    selection: &Selection,
    options: &Options,
    cancel: &AtomicBool,
    progress: &mut dyn FnMut(&str),
) -> Comparison {
    let observe = |model: &Model| table.observe(&fit::state_names(model), &own_selection(selection, model, setups));
    fit::compare(setups, &observe, options, cancel, progress)
}

/// `selection` without what it says of other models' names. A lone state takes such a column, whatever its name, and
/// another model's input is no series.
fn own_selection(selection: &Selection, model: &Model, setups: &[Setup]) -> Selection {
    let has = |model: &Model, name: &String| {
        let system = &model.system;
        system.states.contains(name) || system.expressions().contains(&name.as_str())
    };
    let is_anothers = |name: &String| !has(model, name) && setups.iter().any(|setup| has(&setup.model, name));
    let mut own = selection.clone();
    for pairs in [&mut own.map, &mut own.sd] {
        let is_of_one_name = pairs.iter().all(|(name, _)| *name == pairs[0].0);
        match &model.system.states[..] {
            [state] if is_of_one_name => {
                pairs.iter_mut().filter(|(name, _)| is_anothers(name)).for_each(|(name, _)| name.clone_from(state))
            }
            _ => pairs.retain(|(name, _)| !is_anothers(name)),
        }
    }
    let drives = |model: &Model, name: &String| model.system.parameters.contains(name);
    let is_anothers = |(name, _): &mut (String, String)| {
        !drives(model, name) && setups.iter().any(|setup| drives(&setup.model, name))
    };
    let foreign: Vec<_> = own.inputs.extract_if(.., is_anothers).map(|(_, column)| column).collect();
    own.ignore.extend(foreign.into_iter().filter(|column| own.inputs.iter().all(|(_, kept)| kept != column)));
    own
}

impl Study {
    /// The study's model, and those of `others` that have its observed expressions and a state for each other series.
    pub fn rivals<'a>(&self, others: impl IntoIterator<Item = &'a Setup>) -> Vec<Setup> {
        let series = self.data.as_ref().map_or(&[][..], |data| &data.used.series);
        let expressions = || series.iter().filter_map(|series| series.expression.as_deref());
        let experiments = series.chunk_by(|a, b| a.experiment == b.experiment);
        let of_states = |own: &[Series]| own.iter().filter(|series| series.expression.is_none()).count();
        let needed = experiments.map(of_states).max().unwrap_or(0);
        let mut setups = vec![self.setup.clone()];
        for other in others {
            let system = other.system();
            let has_states = system.states.len() == needed || expressions().count() > 0 && system.states.len() > needed;
            let has_expressions = expressions().all(|name| system.expressions().contains(&name));
            let is_new = setups.iter().all(|known| known.system().text != system.text);
            if has_states && has_expressions && system.reactions.is_empty() && is_new {
                setups.push(other.clone());
            }
        }
        setups
    }

    /// Those of the fit's options that mean the same to every model.
    pub fn shared_options(&self) -> Options {
        let Options { loss, errors, initial, start, each, .. } = self.fit.clone();
        Options { loss, errors, initial, start, each, ..Options::default() }
    }

    /// Ranks `rivals` on the study's points in use.
    pub fn compare(&self, rivals: &[Setup], cancel: &AtomicBool, progress: &mut dyn FnMut(&str)) -> Comparison {
        let Some(data) = &self.data else { return Comparison::default() };
        let observe = |model: &Model| {
            let mut observations: Observations = (*data.used).clone();
            let states = &self.setup.system().states;
            for series in observations.series.iter_mut().filter(|_| model.system.states != *states) {
                // A lone state takes the series of every experiment, whatever their columns are called.
                series.state = (model.system.states.len() == 1 && series.expression.is_none()).then_some(0);
            }
            observations.inputs.retain(|input| model.system.parameters.contains(&input.parameter));
            Ok(observations)
        };
        fit::compare(rivals, &observe, &self.shared_options(), cancel, progress)
    }
}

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
    let ranking =
        is_quick.then(|| compare_on_table(&setups, table, selection, &Options::default(), &NEVER, &mut |_| {}));
    let winner = ranking.and_then(|ranking| ranking.ranked.into_iter().next()).map(|ranked| ranked.fit.setup.model);
    winner.or_else(|| candidates.into_iter().next().map(|(_, model)| model))
}
