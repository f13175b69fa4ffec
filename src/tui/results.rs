//! What jobs have computed for a tab. A result stays on show until its successor arrives.

use std::collections::HashMap;
use std::sync::Arc;

use super::jobs::Job;
use crate::analysis::{Equilibria, Fate, RegimeMap, Separatrix, Sweep};
use crate::data::{ColumnInfo, Observations, Table};
use crate::fit::{Comparison, Fit, Progress};
use crate::model::Setup;
use crate::solve::Trajectory;
use crate::solve::stochastic::{Ensemble, Run};

/// `None` until a job has answered; an `Err` is the reason, in words for the user.
pub type Answer<T> = Option<Result<T, String>>;

pub fn found<T>(answer: &Answer<T>) -> Option<&T> {
    answer.as_ref()?.as_ref().ok()
}

#[derive(Default)]
pub struct Results {
    /// For each job, the inputs that it has finished with.
    pub done: HashMap<Job, u64>,
    /// The jobs whose last result is partial, because the user stopped them.
    pub stopped: Vec<Job>,
    pub run: Option<Runs>,
    pub equilibria: Answer<Equilibria>,
    pub fate: Option<Fate>,
    pub separatrices: Vec<Separatrix>,
    pub history: Vec<Progress>,
    pub fit: Answer<Arc<Fit>>,
    pub curve: Option<Curve>,
    pub ranking: Option<Comparison>,
    /// The model that a comparison is fitting now.
    pub comparing: Option<String>,
    pub ensemble: Answer<Ensemble>,
    pub sweep: Answer<Sweep>,
    pub map: Answer<RegimeMap>,
}

pub struct Runs {
    pub trajectory: Arc<Trajectory>,
    /// For a model of reactions, in counts divided by the system size.
    pub chance: Answer<Run>,
    pub orbits: Vec<Trajectory>,
    /// The greatest relative distance from the exact solution.
    pub error: Option<f64>,
    /// Each readout's value at the start and, if it is conserved, its greatest drift.
    pub readouts: Vec<(String, f64, Option<f64>)>,
}

/// The run of one step of a fit.
pub struct Curve {
    pub setup: Setup,
    pub trajectory: Trajectory,
    /// With the columns assigned as in that step.
    pub data: Arc<Observations>,
    pub is_final: bool,
}

/// A table as the data view shows it.
#[derive(Clone)]
pub struct Loaded {
    /// See [`super::DataChoice::table_key`].
    pub key: u64,
    pub table: Arc<Table>,
    pub columns: Vec<ColumnInfo>,
    pub preview: Vec<Vec<String>>,
    /// The values of the column that is filtered by, or else of the text columns, which name a long table's series.
    pub labels: Vec<String>,
}
