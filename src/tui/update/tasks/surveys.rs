//! The long jobs over many runs: ensembles, sweeps and maps.

use crate::analysis::RegimeMap;
use crate::solve::stochastic::Ensemble;
use crate::study::{ENSEMBLE_POINTS, Fingerprint, Study, StudyError, Varied};
use crate::tui::state::{Job, Jobs, Reason, Tab};

/// The cells of a map on the screen. Odd, so that the middle of a range is a cell.
const MAP_SIZE: [usize; 2] = [97, 49];

pub fn ensemble(jobs: &mut Jobs, tab: &mut Tab) {
    let inputs = Fingerprint::of_saved((tab.study.run_key(), tab.study.chance, tab.study.runs));
    jobs.ensure(Job::Ensemble, tab, inputs, |tab| {
        let study = tab.study.clone();
        Box::new(move |reporter| {
            let show = |answer| reporter.update(|tab| tab.results.ensemble = Some(answer));
            let mut progress = |so_far: &Ensemble| show(Ok(so_far.clone()));
            show(study.ensemble(0, ENSEMBLE_POINTS, reporter.cancel, &mut progress).map_err(Reason::from));
        })
    });
}

/// The study with the `varied` values out of the way, since moving them moves only a cursor.
pub fn apart_from(study: &Study, varied: &[Varied]) -> Option<(Study, Fingerprint)> {
    let mut study = study.clone();
    for Varied { name, range: [low, high] } in varied {
        study.setup.set(study.setup.system().find(name)?, low.midpoint(*high));
    }
    let inputs = Fingerprint::of_saved((study.run_key(), varied));
    Some((study, inputs))
}

pub fn sweep(jobs: &mut Jobs, tab: &mut Tab) {
    let Some((study, inputs)) = apart_from(&tab.study, tab.study.sweep.as_slice()) else { return };
    jobs.ensure(Job::Sweep, tab, inputs, |_| {
        Box::new(move |reporter| {
            let answer = study.sweep(reporter.cancel).map_err(Reason::from);
            reporter.update(|tab| tab.results.sweep = Some(answer));
        })
    });
}

pub fn map(jobs: &mut Jobs, tab: &mut Tab) {
    let Some((study, inputs)) = apart_from(&tab.study, tab.study.map.as_slice().as_flattened()) else { return };
    jobs.ensure(Job::Map, tab, inputs, |_| {
        Box::new(move |reporter| {
            let show = |answer| reporter.update(|tab| tab.results.map = Some(answer));
            let mut progress = |so_far: &RegimeMap| show(Ok(so_far.clone()));
            match study.regime_map_with_alternatives(MAP_SIZE, reporter.cancel, &mut progress) {
                // What has been shown so far stays.
                Err(StudyError::Cancelled) => {}
                answer => show(answer.map_err(Reason::from)),
            }
        })
    });
}
