//! Why a study has no result of some kind.

use crate::analysis::AnalysisError;
use crate::fit::FitError;
use crate::model::ModelError;
use crate::solve::stochastic::StochasticError;

#[derive(Clone, Debug)]
pub enum StudyError {
    Model(ModelError),
    Fit(FitError),
    Analysis(AnalysisError),
    Stochastic(StochasticError),
    /// A fit was asked of a study without data.
    NoData,
    /// A sweep or a map was asked of a study that varies nothing.
    NothingVaried,
    /// A sweep was asked along a start value.
    SweptStart,
    Cancelled,
}

impl From<ModelError> for StudyError {
    fn from(error: ModelError) -> Self {
        Self::Model(error)
    }
}

impl From<FitError> for StudyError {
    fn from(error: FitError) -> Self {
        Self::Fit(error)
    }
}

impl From<AnalysisError> for StudyError {
    fn from(error: AnalysisError) -> Self {
        if error == AnalysisError::Cancelled { Self::Cancelled } else { Self::Analysis(error) }
    }
}

impl From<StochasticError> for StudyError {
    fn from(error: StochasticError) -> Self {
        Self::Stochastic(error)
    }
}

impl StudyError {
    /// Whether the computation could not finish, though it was rightly asked for.
    pub fn is_unfinished(&self) -> bool {
        match self {
            Self::Fit(error) => error.is_unfinished(),
            _ => matches!(self, Self::Cancelled),
        }
    }
}
