//! A study's results, each computed once and only if it is asked for.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Fitting, ReportError, Study};
use crate::analysis::{self, AnalysisError, Equilibria, Fate, RegimeMap, Sweep};
use crate::data::Observations;
use crate::fit::{self, Fit};
use crate::model::{Setup, Symbol};
use crate::solve::stochastic::{self, Ensemble, Run, StochasticError};
use crate::solve::{Trajectory, even_times, trace};

pub(super) const CURVE_POINTS: usize = 1200;
const ENSEMBLE_POINTS: usize = 201;
/// Odd, so that the middle of a range is a cell.
pub(super) const MAP_SIZE: [usize; 2] = [65, 49];

pub struct Findings<'a> {
    pub(super) study: &'a Study,
    pub(super) cancel: &'a AtomicBool,
    pub(super) fit: Option<Arc<Fit>>,
    pub(super) map_size: [usize; 2],
    run: OnceCell<Trajectory>,
    chance: OnceCell<Result<Run, StochasticError>>,
    ensemble: OnceCell<Result<Ensemble, StochasticError>>,
    equilibria: OnceCell<Result<Equilibria, AnalysisError>>,
    fate: OnceCell<Fate>,
    sweep: OnceCell<Option<Result<Sweep, AnalysisError>>>,
    map: OnceCell<Option<Result<RegimeMap, AnalysisError>>>,
}

impl<'a> Findings<'a> {
    /// Fits at once if the study asks for that, since all else is at the fitted values.
    pub fn new(study: &'a Study, cancel: &'a AtomicBool) -> Result<Self, ReportError> {
        let fit = match (&study.fit, &study.data) {
            (Fitting::Done(fit), _) => Some(fit.clone()),
            (Fitting::With(options), Some(data)) => {
                Some(Arc::new(fit::fit(&study.setup, data, options, cancel, &mut |_| {})?))
            }
            (Fitting::With(_), None) | (Fitting::No, _) => None,
        };
        let findings = Self {
            study,
            cancel,
            fit,
            map_size: MAP_SIZE,
            run: OnceCell::new(),
            chance: OnceCell::new(),
            ensemble: OnceCell::new(),
            equilibria: OnceCell::new(),
            fate: OnceCell::new(),
            sweep: OnceCell::new(),
            map: OnceCell::new(),
        };
        findings.setup().check()?;
        Ok(findings)
    }

    pub fn with_map_size(self, cells: Option<[usize; 2]>) -> Self {
        Self { map_size: cells.unwrap_or(MAP_SIZE), ..self }
    }

    pub(super) fn unless_cancelled(&self) -> Result<(), ReportError> {
        if self.cancel.load(Ordering::Relaxed) { Err(ReportError::Cancelled) } else { Ok(()) }
    }

    /// The fitted values, or else the study's own.
    pub(super) fn setup(&self) -> &Setup {
        self.fit.as_ref().map_or(&self.study.setup, |fit| &fit.setup)
    }

    pub(super) fn data(&self) -> Option<&Observations> {
        self.fit.as_ref().map(|fit| &fit.observations).or(self.study.data.as_deref())
    }

    pub(super) fn has_reactions(&self) -> bool {
        !self.setup().system().reactions.is_empty()
    }

    /// A model's units describe its own data, and say nothing about a user's table.
    pub(super) fn units_hold(&self) -> bool {
        self.study.own_data || self.data().is_none()
    }

    pub(super) fn run(&self) -> &Trajectory {
        self.run.get_or_init(|| trace(self.setup().into(), CURVE_POINTS, &self.study.solver, self.cancel))
    }

    /// A fit's start values are no whole numbers, and counts must be.
    fn counted_setup(&self) -> Setup {
        let (mut setup, size) = (self.setup().clone(), self.study.chance.size);
        for (state, value) in self.fit.iter().flat_map(|fit| fit.setup.start()).enumerate() {
            setup.set(Symbol::State(state), (value * size).round() / size);
        }
        setup
    }

    /// The ensemble's first run, in the units of the mean field.
    pub(super) fn chance(&self) -> Result<&Run, StochasticError> {
        let compute = || {
            let (setup, settings) = (self.counted_setup(), &self.study.chance);
            let times = even_times(setup.from, setup.to, CURVE_POINTS);
            let mut run = stochastic::single_run(&setup, settings, 0, &times, self.cancel)?;
            run.trajectory.values.iter_mut().for_each(|count| *count /= settings.size);
            Ok(run)
        };
        self.chance.get_or_init(compute).as_ref().map_err(Clone::clone)
    }

    pub(super) fn ensemble(&self) -> Result<&Ensemble, StochasticError> {
        let compute = || {
            let (setup, Study { chance, runs, .. }) = (self.counted_setup(), self.study);
            let times = even_times(setup.from, setup.to, ENSEMBLE_POINTS);
            let ensemble = stochastic::ensemble(&setup, chance, 0..*runs, &times, self.cancel, &mut |_| {})?;
            if ensemble.times.is_empty() {
                Err(ensemble.stopped.unwrap_or(StochasticError::Cancelled))
            } else {
                Ok(ensemble)
            }
        };
        self.ensemble.get_or_init(compute).as_ref().map_err(Clone::clone)
    }

    pub(super) fn equilibria(&self) -> Result<&Equilibria, AnalysisError> {
        self.equilibria.get_or_init(|| analysis::equilibria(self.setup(), self.cancel)).as_ref().map_err(Clone::clone)
    }

    pub(super) fn fate(&self) -> &Fate {
        self.fate.get_or_init(|| analysis::fate(self.setup(), self.cancel))
    }

    pub(super) fn sweep(&self) -> Result<Option<&Sweep>, AnalysisError> {
        let compute = |(parameter, range)| analysis::sweep(self.setup(), parameter, range, self.cancel);
        let found = self.sweep.get_or_init(|| self.study.sweep.map(compute));
        found.as_ref().map(|found| found.as_ref().map_err(Clone::clone)).transpose()
    }

    pub(super) fn map(&self) -> Result<Option<&RegimeMap>, AnalysisError> {
        let compute = |(symbols, ranges)| {
            let mut map = analysis::regime_map(self.setup(), symbols, ranges, self.map_size, self.cancel, &mut |_| {})?;
            map.find_alternatives(self.setup(), self.cancel)?;
            Ok(map)
        };
        let found = self.map.get_or_init(|| self.study.map.map(compute));
        found.as_ref().map(|found| found.as_ref().map_err(Clone::clone)).transpose()
    }

    /// What ended early among the results computed so far.
    pub fn shortfall(&self) -> Option<String> {
        let fit = self.fit.as_ref().filter(|fit| !fit.converged).map(|fit| format!("the fit {}", fit.stop));
        let run = self.run.get().and_then(|run| run.outcome.failure.as_ref()).map(ToString::to_string);
        let of_chance = self.chance.get().and_then(|run| run.as_ref().ok()?.stopped.as_ref());
        let of_ensemble =
            self.ensemble.get().and_then(|found| found.as_ref().map_or_else(Some, |found| found.stopped.as_ref()));
        fit.or(run).or(of_chance.or(of_ensemble).map(ToString::to_string))
    }
}
