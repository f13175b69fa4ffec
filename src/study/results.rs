//! A study's results beyond its runs: the long run, how it changes with the values, and the fit.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::dataset::{Dataset, TimeSpan};
use super::error::StudyError;
use super::request::{Study, Varied};
use crate::analysis::{self, Equilibria, Fate, RegimeMap, Separatrix, Sweep};
use crate::data::{Observations, Tie};
use crate::fit::{self, Fit, Progress, Traces};
use crate::model::{Setup, Symbol};

impl Study {
    pub fn equilibria(&self, cancel: &AtomicBool) -> Result<Equilibria, StudyError> {
        Ok(analysis::equilibria(&self.setup, cancel)?)
    }

    /// What the run from the start values does in the end.
    pub fn fate(&self, cancel: &AtomicBool) -> Fate {
        analysis::fate(&self.setup, cancel)
    }

    /// For a model of two states, in a plane that has the states `axes` across and up, over the ranges `view`.
    pub fn separatrices(
        &self,
        equilibria: &Equilibria,
        axes: [usize; 2],
        view: [[f64; 2]; 2],
        is_log: [bool; 2],
        cancel: &AtomicBool,
    ) -> Vec<Separatrix> {
        // The analysis numbers its axes as the states are, which the plane may have swapped.
        let view = axes.map(|axis| view[axis]);
        let mut curves = analysis::separatrices(&self.setup, equilibria, view, axes.map(|axis| is_log[axis]), cancel);
        curves.iter_mut().flat_map(|curve| &mut curve.points).for_each(|point| *point = axes.map(|axis| point[axis]));
        curves
    }

    /// The index of the parameter that the sweep goes along.
    pub fn swept(&self) -> Result<usize, StudyError> {
        let varied = self.sweep.as_ref().ok_or(StudyError::NothingVaried)?;
        match self.setup.system().symbol(&varied.name)? {
            Symbol::Parameter(index) => Ok(index),
            Symbol::State(_) => Err(StudyError::SweptStart),
        }
    }

    pub fn sweep(&self, cancel: &AtomicBool) -> Result<Sweep, StudyError> {
        let range = self.sweep.as_ref().ok_or(StudyError::NothingVaried)?.range;
        Ok(analysis::sweep(&self.setup, self.swept()?, range, cancel)?)
    }

    /// The values that the map has across and up.
    pub fn mapped(&self) -> Result<[Symbol; 2], StudyError> {
        let [across, up] = self.map.as_ref().ok_or(StudyError::NothingVaried)?;
        Ok([self.setup.system().symbol(&across.name)?, self.setup.system().symbol(&up.name)?])
    }

    /// The regime that the start values lead to in each of `size` cells. `progress` sees it from coarse to fine.
    pub fn regime_map(
        &self,
        size: [usize; 2],
        cancel: &AtomicBool,
        progress: &mut dyn FnMut(&RegimeMap),
    ) -> Result<RegimeMap, StudyError> {
        let both: &[Varied; 2] = self.map.as_ref().ok_or(StudyError::NothingVaried)?;
        let ranges = both.each_ref().map(|varied| varied.range);
        Ok(analysis::regime_map(&self.setup, self.mapped()?, ranges, size, cancel, progress)?)
    }

    /// The same, with the regimes that other starts lead to, as a figure shows them.
    pub fn regime_map_with_alternatives(
        &self,
        size: [usize; 2],
        cancel: &AtomicBool,
        progress: &mut dyn FnMut(&RegimeMap),
    ) -> Result<RegimeMap, StudyError> {
        let mut map = self.regime_map(size, cancel, progress)?;
        map.find_alternatives(&self.setup, cancel)?;
        Ok(map)
    }

    /// A cancel gives the best values so far.
    pub fn fit(&self, cancel: &AtomicBool, progress: &mut (dyn FnMut(Progress) + Send)) -> Result<Fit, StudyError> {
        let data = self.data.as_ref().ok_or(StudyError::NoData)?;
        Ok(fit::fit(&self.setup, &data.used, &self.fit, cancel, progress)?)
    }

    /// The curves of one step of the fit's search.
    pub fn trace(&self, step: &Progress, points: usize, cancel: &AtomicBool) -> Traces {
        let traced = |data: &Arc<Dataset>| fit::trace(&self.setup, &data.used, &self.fit, step, points, cancel);
        self.data.as_ref().map(traced).unwrap_or_default()
    }

    /// The values of one step of the search, and its experiment's data, tied as that step ties them.
    pub fn at_step(&self, step: &Progress) -> Option<(Setup, Observations)> {
        let mut data = Observations::clone(&self.data.as_ref()?.used);
        data.series.retain(|series| series.experiment == step.experiment);
        data.inputs.retain(|input| input.experiment == step.experiment);
        for (series, state) in data.series.iter_mut().zip(&step.assignment) {
            if series.tie() == Tie::Open {
                series.state = Some(*state);
            }
        }
        let mut setup = self.setup.clone();
        for (symbol, value) in self.setup.system().symbols().zip(step.parameters.iter().chain(&step.start)) {
            setup.set(symbol, *value);
        }
        setup.from = step.from;
        setup.to = TimeSpan::of(&data).last + self.fit.forecast.unwrap_or(0.0);
        (setup.from < setup.to).then_some((setup, data))
    }
}
