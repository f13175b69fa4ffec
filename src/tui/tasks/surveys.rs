//! The long jobs over many runs: ensembles, sweeps and maps.

use crate::analysis::{self, AnalysisError, RegimeMap};
use crate::model::{Setup, Symbol};
use crate::solve::even_times;
use crate::solve::stochastic::{self, Ensemble};
use crate::tui::jobs::{Job, Jobs};
use crate::tui::tab::Tab;
use crate::tui::work::{Varied, fingerprint, run_key};

const ENSEMBLE_POINTS: usize = 201;
/// Odd, so that the middle of a range is a cell.
const MAP_SIZE: [usize; 2] = [97, 49];

pub fn ensemble(jobs: &mut Jobs, tab: &mut Tab) {
    let key = fingerprint((run_key(tab.setup()), format!("{:?}", tab.work.chance), tab.work.runs));
    jobs.ensure(Job::Ensemble, tab, key, |tab| {
        let work = tab.work.clone();
        Box::new(move |reporter| {
            let show = |answer| reporter.update(|tab| tab.results.ensemble = Some(answer));
            let times = even_times(work.setup.from, work.setup.to, ENSEMBLE_POINTS);
            let mut progress = |so_far: &Ensemble| show(Ok(so_far.clone()));
            let answer =
                stochastic::ensemble(&work.setup, &work.chance, 0..work.runs, &times, reporter.cancel(), &mut progress);
            show(answer.map_err(|error| error.to_string()));
        })
    });
}

/// The setup with the `varied` values out of the way, since moving them moves only a cursor.
fn apart_from(setup: &Setup, varied: &[Varied]) -> Option<(Setup, Vec<Symbol>, u64)> {
    let symbols: Vec<Symbol> = varied.iter().map(|varied| setup.system().find(&varied.name)).collect::<Option<_>>()?;
    let mut setup = setup.clone();
    symbols
        .iter()
        .zip(varied)
        .for_each(|(symbol, varied)| setup.set(*symbol, varied.range[0].midpoint(varied.range[1])));
    let key = fingerprint((run_key(&setup), format!("{varied:?}")));
    Some((setup, symbols, key))
}

pub fn sweep(jobs: &mut Jobs, tab: &mut Tab) {
    let Some(varied) = tab.work.sweep.clone() else { return };
    let Some((setup, symbols, key)) = apart_from(tab.setup(), std::slice::from_ref(&varied)) else { return };
    let [Symbol::Parameter(parameter)] = symbols[..] else { return };
    jobs.ensure(Job::Sweep, tab, key, |_| {
        Box::new(move |reporter| {
            let answer = analysis::sweep(&setup, parameter, varied.range, reporter.cancel());
            reporter.update(|tab| tab.results.sweep = Some(answer.map_err(|error| error.to_string())));
        })
    });
}

pub fn map(jobs: &mut Jobs, tab: &mut Tab) {
    let Some(varied) = tab.work.map.clone() else { return };
    let Some((setup, symbols, key)) = apart_from(tab.setup(), &varied) else { return };
    jobs.ensure(Job::Map, tab, key, |_| {
        Box::new(move |reporter| {
            let show = |answer| reporter.update(|tab| tab.results.map = Some(answer));
            let (symbols, ranges) = ([symbols[0], symbols[1]], varied.map(|varied| varied.range));
            let mut progress = |so_far: &RegimeMap| show(Ok(so_far.clone()));
            let answer = analysis::regime_map(&setup, symbols, ranges, MAP_SIZE, reporter.cancel(), &mut progress);
            match answer.and_then(|mut map| map.find_alternatives(&setup, reporter.cancel()).map(|()| map)) {
                // What has been shown so far stays.
                Err(AnalysisError::Cancelled) => {}
                answer => show(answer.map_err(|error| error.to_string())),
            }
        })
    });
}
