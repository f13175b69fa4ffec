//! A study's results at its fitted values, each computed once and only if it is asked for.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::error::StudyError;
use super::formulas::MapBorders;
use super::request::Study;
use super::runs::ENSEMBLE_POINTS;
use crate::analysis::{Equilibria, Fate, RegimeMap, Sweep};
use crate::data::Observations;
use crate::fit::{Fit, Stop};
use crate::model::{Setup, Symbol};
use crate::solve::stochastic::{Ensemble, Run, StochasticError};
use crate::solve::{Failure, Trajectory};

/// The cells of a map on paper. Odd, so that the middle of a range is a cell.
pub const MAP_SIZE: [usize; 2] = [65, 49];

type Kept<T> = OnceCell<Result<T, StudyError>>;

fn kept<T>(cell: &Kept<T>, compute: impl FnOnce() -> Result<T, StudyError>) -> Result<&T, StudyError> {
    cell.get_or_init(compute).as_ref().map_err(Clone::clone)
}

/// A computation that ended early, and whose result is partial.
pub enum Shortfall<'a> {
    Fit(Stop),
    Run(&'a Failure),
    Chance(&'a StochasticError),
}

pub struct Findings<'a> {
    /// As it was asked, before any fit.
    pub asked: &'a Study,
    /// With the fitted values, if there is a fit.
    pub study: Study,
    pub fit: Option<Arc<Fit>>,
    pub map_size: [usize; 2],
    pub cancel: &'a AtomicBool,
    run: OnceCell<Trajectory>,
    chance: Kept<Run>,
    ensemble: Kept<Ensemble>,
    equilibria: Kept<Equilibria>,
    fate: OnceCell<Fate>,
    sweep: Kept<Sweep>,
    map: Kept<RegimeMap>,
    borders: Kept<MapBorders>,
}

impl<'a> Findings<'a> {
    pub fn new(asked: &'a Study, fit: Option<Arc<Fit>>, cancel: &'a AtomicBool) -> Result<Self, StudyError> {
        let setup = fit.as_ref().map_or(&asked.setup, |fit| &fit.setup).clone();
        setup.check()?;
        Ok(Self {
            asked,
            study: Study { setup, ..asked.clone() },
            fit,
            map_size: MAP_SIZE,
            cancel,
            run: OnceCell::new(),
            chance: OnceCell::new(),
            ensemble: OnceCell::new(),
            equilibria: OnceCell::new(),
            fate: OnceCell::new(),
            sweep: OnceCell::new(),
            map: OnceCell::new(),
            borders: OnceCell::new(),
        })
    }

    pub fn unless_cancelled(&self) -> Result<(), StudyError> {
        if self.cancel.load(Ordering::Relaxed) { Err(StudyError::Cancelled) } else { Ok(()) }
    }

    pub fn setup(&self) -> &Setup {
        &self.study.setup
    }

    /// With the columns assigned as the fit chose, if there is one.
    pub fn data(&self) -> Option<&Observations> {
        self.fit.as_ref().map(|fit| &fit.observations).or(self.study.data.as_ref().map(|data| &*data.used))
    }

    pub fn run(&self) -> &Trajectory {
        self.run.get_or_init(|| self.study.run(self.cancel))
    }

    /// A fit's start values are no whole numbers, and counts must be.
    fn in_whole_counts(&self) -> Study {
        let mut study = self.study.clone();
        let size = study.chance.size;
        for (state, value) in self.fit.iter().flat_map(|fit| fit.setup.start()).enumerate() {
            study.setup.set(Symbol::State(state), (value * size).round() / size);
        }
        study
    }

    pub fn run_by_chance(&self) -> Result<&Run, StudyError> {
        kept(&self.chance, || self.in_whole_counts().run_by_chance(self.cancel))
    }

    /// It has at least one time.
    pub fn ensemble(&self) -> Result<&Ensemble, StudyError> {
        kept(&self.ensemble, || {
            let ensemble = self.in_whole_counts().ensemble(0, ENSEMBLE_POINTS, self.cancel, &mut |_| {})?;
            if ensemble.times.is_empty() {
                Err(ensemble.stopped.map_or(StudyError::Cancelled, StudyError::from))
            } else {
                Ok(ensemble)
            }
        })
    }

    pub fn equilibria(&self) -> Result<&Equilibria, StudyError> {
        kept(&self.equilibria, || self.study.equilibria(self.cancel))
    }

    pub fn fate(&self) -> &Fate {
        self.fate.get_or_init(|| self.study.fate(self.cancel))
    }

    pub fn sweep(&self) -> Result<&Sweep, StudyError> {
        kept(&self.sweep, || self.study.sweep(self.cancel))
    }

    pub fn map(&self) -> Result<&RegimeMap, StudyError> {
        kept(&self.map, || self.study.regime_map_with_alternatives(self.map_size, self.cancel, &mut |_| {}))
    }

    pub fn borders(&self) -> Result<&MapBorders, StudyError> {
        kept(&self.borders, || self.study.map_borders(self.cancel))
    }

    /// What ended early among the results computed so far.
    pub fn shortfall(&self) -> Option<Shortfall<'_>> {
        let of_fit = self.fit.as_ref().filter(|fit| fit.falls_short()).map(|fit| Shortfall::Fit(fit.stop));
        let of_run = self.run.get().and_then(|run| run.outcome.failure.as_ref()).map(Shortfall::Run);
        let of_chance = self.chance.get().and_then(|run| run.as_ref().ok()?.stopped.as_ref());
        let of_ensemble = match self.ensemble.get() {
            Some(Ok(ensemble)) => ensemble.stopped.as_ref(),
            Some(Err(StudyError::Stochastic(error))) => Some(error),
            _ => None,
        };
        of_fit.or(of_run).or(of_chance.or(of_ensemble).map(Shortfall::Chance))
    }
}
