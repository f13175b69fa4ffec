//! Why there is no fit.

use crate::data::Observations;
use crate::model::ModelError;
use crate::solve::Failure;

#[derive(Clone, Debug, PartialEq)]
pub enum FitError {
    /// A name that the model lacks, a value that is not finite, or a formula that cannot be read.
    Model(ModelError),
    /// `observations` leaves out the censored values, and the `held` ones that the fit is held to.
    TooFew {
        observations: usize,
        held: usize,
        unknowns: usize,
        names: Vec<String>,
    },
    TooManyUnknowns {
        unknowns: usize,
        limit: usize,
    },
    /// Every observation is at this time, and so is the start.
    OneTime(f64),
    NoValues,
    /// The data were read for another model.
    ForeignData,
    TooManyAssignments(usize),
    /// This column's numbers or times cannot be squared.
    OutOfRange(String),
    /// Under the log loss.
    NotPositive {
        column: String,
        lines: Vec<u32>,
    },
    /// Under the relative loss.
    ZeroMean(String),
    NotCounts {
        column: String,
        value: f64,
        line: u32,
    },
    /// This column has known errors, and counts make their own.
    WeightedCounts(String),
    /// Process noise needs these states observed.
    ProcessUnobserved(Vec<String>),
    ProcessReplicates {
        column: String,
        time: f64,
    },
    BadStart(String),
    LateStart {
        start: f64,
        first: f64,
    },
    /// The column's first value needs the run from the time `reach`.
    LooksBeforeStart {
        column: String,
        reach: f64,
        start: f64,
    },
    EmptyBounds(String),
    HeldAndBounded(String),
    HeldInput {
        name: String,
        column: String,
    },
    /// This state is held at 0, from where it can never grow to meet the data.
    StuckAtZero(String),
    EachWithoutExperiments,
    DerivedTwice(String),
    BadForecast,
    HoldOutTooLong {
        held: usize,
        times: usize,
    },
    /// This model has no pointwise estimator.
    NoPointwise(String),
    /// The pointwise estimator was asked for with more than plain values of the states in one experiment.
    PointwiseNotPlain,
    PointwiseHeld(String),
    NoPointwiseRate {
        name: String,
        held: Vec<NamedValue>,
    },
    /// No start could be solved. The obstacle is that of the user's own values.
    Unsolvable(Option<Obstacle>),
    /// Before the model was solved once.
    Cancelled,
    InExperiment {
        name: String,
        error: Box<FitError>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Obstacle {
    Solver(Failure),
    InfiniteLoss,
}

impl FitError {
    /// Names the experiment, if there are several and the fault can lie with one.
    pub(super) fn in_experiment(self, observations: &Observations, index: usize) -> Self {
        use FitError::*;
        let is_general = matches!(
            self,
            Model(_) | BadStart(_) | EmptyBounds(_) | HeldInput { .. } | NoPointwise(_) | PointwiseHeld(_) | Cancelled
        );
        match observations.experiments.get(index).filter(|_| observations.experiments.len() > 1 && !is_general) {
            Some(name) => InExperiment { name: name.clone(), error: Box::new(self) },
            None => self,
        }
    }

    /// Whether the input was sound, and the computation failed.
    pub fn is_unfinished(&self) -> bool {
        match self {
            Self::InExperiment { error, .. } => error.is_unfinished(),
            _ => matches!(self, Self::Unsolvable(_) | Self::Cancelled),
        }
    }
}

impl From<ModelError> for FitError {
    fn from(error: ModelError) -> Self {
        Self::Model(error)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedValue {
    pub name: String,
    pub value: f64,
}
