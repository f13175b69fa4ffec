//! Why there is no fit. The messages name no flag, since the dashboard shows them too.

use crate::model::ModelError;
use crate::text::{and_list, significant};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FitError {
    /// A name to hold or bound that the model lacks, or a value that is not finite.
    #[error("{0}")]
    Model(String),
    #[error(
        "{observations} {} too few for {unknowns} unknowns ({}); add data, or hold some of them",
        if *observations == 1 { "observation is" } else { "observations are" }, abridged(names)
    )]
    TooFew { observations: usize, unknowns: usize, names: Vec<String> },
    #[error("{unknowns} unknowns are more than the limit of {limit}; hold those that are known")]
    TooManyUnknowns { unknowns: usize, limit: usize },
    #[error("every observation is at the time {}; a fit needs at least 2 times", significant(*.0, 7))]
    OneTime(f64),
    #[error("the data were read for another model; open them again")]
    ForeignData,
    #[error("the columns can meet the states in more than {0} ways; say which column is which state")]
    TooManyAssignments(usize),
    #[error("the numbers in `{0}` or its times are too large or small to square; rescale them to within 1e±50")]
    OutOfRange(String),
    #[error(
        "the log loss needs values above 0, but `{column}` has {} at or below 0, on {} {}; leave those rows out, or \
         use the relative loss",
        lines.len(), if lines.len() == 1 { "line" } else { "lines" }, abridged(lines)
    )]
    NotPositive { column: String, lines: Vec<u32> },
    #[error("the relative loss divides by a series' mean, which is 0 for `{0}`; use plain squares")]
    ZeroMean(String),
    #[error("the bounds of `{0}` leave it no room; give a low end below the high end, or hold it")]
    EmptyBounds(String),
    #[error("`{0}` is both held and bounded; keep one of the two")]
    HeldAndBounded(String),
    #[error("`{0}` is held at 0, from where it can never grow to meet the data; let its start be estimated")]
    StuckAtZero(String),
    #[error("the forecast's span must be finite, and not negative")]
    BadForecast,
    #[error("leaving out the last {held} of {times} times keeps too few to fit; leave out fewer")]
    HoldOutTooLong { held: usize, times: usize },
    #[error("{0} has no pointwise estimator; use least squares, or add a [pointwise] table to its file")]
    NoPointwise(String),
    #[error("the pointwise estimator gives `{0}` directly, so it can be neither held nor bounded")]
    PointwiseHeld(String),
    #[error("no point has a pointwise `{name}`{}; change what is held, or use least squares", given(held))]
    NoPointwiseRate { name: String, held: Vec<(String, f64)> },
    #[error("the model could not be solved over the data's span from any start{}", .0.as_ref().map(|cause| format!("; with its own values, {cause}")).unwrap_or_default())]
    Unsolvable(Option<String>),
    #[error("the fit was stopped before it had solved the model once")]
    Cancelled,
}

impl From<ModelError> for FitError {
    fn from(error: ModelError) -> Self {
        Self::Model(error.message)
    }
}

/// The first few of `items`, and how many more there are.
pub(super) fn abridged<T: ToString>(items: &[T]) -> String {
    const MOST: usize = 12;
    let mut shown: Vec<String> = items.iter().take(MOST).map(T::to_string).collect();
    if items.len() > MOST {
        shown.push(format!("{} more", items.len() - MOST));
    }
    and_list(&shown)
}

/// ` with a = 1 and b = 2`, or nothing.
pub(super) fn given(values: &[(String, f64)]) -> String {
    let pairs: Vec<String> =
        values.iter().map(|(name, value)| format!("{name} = {}", significant(*value, 5))).collect();
    if pairs.is_empty() { String::new() } else { format!(" with {}", abridged(&pairs)) }
}
