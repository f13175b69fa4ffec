//! The kinds of job, and what they have computed for a tab. A result stays on show until its successor arrives.

use std::collections::HashMap;
use std::sync::Arc;

use super::reason::{Reason, refuse};
use crate::analysis::{Equilibria, Fate, RegimeMap, Separatrix, Sweep};
use crate::data::{ColumnInfo, Observations, Table};
use crate::fit::{Comparison, Fit, Progress, Traces};
use crate::model::Setup;
use crate::solve::Trajectory;
use crate::solve::stochastic::{Ensemble, Run};
use crate::study::{Accuracy, Fingerprint, MapBorders};
use crate::symbolic::Derivation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    Run,
    Pins,
    Equilibria,
    Formulas,
    Borders,
    Fate,
    Separatrices,
    Curve,
    Table,
    Fit,
    Compare,
    Ensemble,
    Sweep,
    Map,
    /// Something that the user asked for once, such as a file to be written.
    Output,
}

impl Job {
    /// Whether it usually answers before the next frame is due.
    pub fn is_quick(self) -> bool {
        matches!(self, Self::Run | Self::Pins | Self::Equilibria | Self::Fate | Self::Separatrices | Self::Curve)
    }
}

/// `None` until a job has answered.
pub type Answer<T> = Option<Result<T, Reason>>;

pub fn found<T>(answer: &Answer<T>) -> Option<&T> {
    answer.as_ref()?.as_ref().ok()
}

pub fn waiting<T>() -> Result<T, Reason> {
    refuse!("Computing…", "Идёт расчёт…")
}

/// What a job found, or why there is nothing.
pub fn answered<T>(answer: &Answer<T>) -> Result<&T, Reason> {
    answer.as_ref().map_or_else(waiting, |answer| answer.as_ref().map_err(Reason::clone))
}

#[derive(Default)]
pub struct Results {
    /// For each job, the inputs that it has finished with.
    pub done: HashMap<Job, Fingerprint>,
    /// The jobs whose last result is partial, because the user stopped them.
    pub stopped: Vec<Job>,
    pub run: Option<Runs>,
    pub pinned: Vec<Arc<Trajectory>>,
    pub equilibria: Answer<Equilibria>,
    /// With the `formulas_key` that they hold for.
    pub formulas: Answer<(Fingerprint, Derivation)>,
    pub borders: Option<MapBorders>,
    pub fate: Option<Fate>,
    pub separatrices: Vec<Separatrix>,
    pub history: Vec<Progress>,
    pub fit: Answer<Arc<Fit>>,
    pub curve: Option<FitStep>,
    pub ranking: Option<Comparison>,
    /// The model that a comparison is fitting now.
    pub comparing: Option<String>,
    pub ensemble: Answer<Ensemble>,
    pub sweep: Answer<Sweep>,
    pub map: Answer<RegimeMap>,
}

impl Results {
    /// The step of the fit that is on show, unless the fit has failed.
    pub fn shown_step(&self) -> Option<&FitStep> {
        self.curve.as_ref().filter(|_| !matches!(self.fit, Some(Err(_))))
    }

    /// Has a job that was stopped start again.
    pub fn resume(&mut self, job: Job) {
        if self.stopped.contains(&job) {
            self.done.remove(&job);
        }
    }
}

pub struct Runs {
    pub trajectory: Trajectory,
    /// For a model of reactions, in counts divided by the system size.
    pub chance: Answer<Run>,
    pub orbits: Vec<Trajectory>,
    pub accuracy: Accuracy,
}

/// One step of a fit's search, or its end.
pub struct FitStep {
    pub setup: Setup,
    /// With the columns assigned as in that step.
    pub data: Arc<Observations>,
    /// Of a step on the way.
    pub traces: Traces,
    /// Of the finished fit.
    pub run: Option<Trajectory>,
}

/// A table as the data view shows it.
#[derive(Clone)]
pub struct Loaded {
    /// The `table_key` of the choice that it was read for.
    pub key: Fingerprint,
    pub table: Arc<Table>,
    pub columns: Vec<ColumnInfo>,
    pub preview: Vec<Vec<String>>,
    /// The values of the column that is filtered by, or else of the text columns, which name a long table's series.
    pub labels: Vec<String>,
}
