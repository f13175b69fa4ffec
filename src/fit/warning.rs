//! What a reader of a fit should know before trusting it. Unknowns are named by their labels.

use std::cmp::Ordering;

use super::{FitError, NamedValue, Stop};

#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    /// Other values of these fit just as well.
    Undetermined {
        names: Vec<String>,
    },
    /// The intervals of these are at least as wide as their values.
    Loose {
        names: Vec<String>,
    },
    AtBound {
        name: String,
        bound: f64,
        limit: Limit,
    },
    /// Parameters that rest on 0 would have these `values` beyond it, and the loss would fall from `sse` to `crossed`.
    OtherSign {
        values: Vec<NamedValue>,
        sse: f64,
        crossed: f64,
    },
    /// A distant minimum is within the noise of the best one. `values` are those that differ.
    Rival {
        sse: f64,
        values: Vec<NamedValue>,
    },
    /// The columns have no known names, and another assignment to states is within the noise.
    AmbiguousColumns,
    /// Only one start reached the best minimum.
    LoneMinimum {
        starts: usize,
    },
    /// As many unknowns as observations.
    NoSpareData,
    /// The curve is no closer to these columns than their own means are.
    PoorFit {
        columns: Vec<String>,
    },
    /// Neighbouring residuals are alike; `correlation` is at a lag of one.
    PatternedResiduals {
        correlation: f64,
    },
    /// The residuals grow (`Greater`) or shrink (`Less`) with the level, or else differ between the series.
    UnevenScatter {
        trend: Ordering,
    },
    /// Parameters that nothing in the fit depends on.
    Unused {
        names: Vec<String>,
    },
    /// A start value was estimated, although the model gives it a formula.
    FormulaIgnored {
        state: String,
        label: String,
        formula: String,
    },
    /// These starts were to be held at the first row, which has no value for them or is not at the start.
    NoFirstValue {
        names: Vec<String>,
    },
    /// Points at which the pointwise formula is undefined.
    NoPointwiseRate {
        times: Vec<f64>,
        held: Vec<NamedValue>,
    },
    /// The fitted model cannot be solved to the forecast's end.
    ForecastCut {
        time: f64,
    },
    /// Without a cause, the earlier data's fit cannot be solved as far as the later data.
    BackTestFailed {
        cause: Option<Box<FitError>>,
    },
    /// A held start value is written for one time, and holds at another.
    StartMoved {
        state: String,
        written: f64,
        start: f64,
    },
    /// An expression looks back by `lag`, and the rows of its column are `gap` apart.
    LookBackShorter {
        column: String,
        lag: f64,
        gap: f64,
    },
    /// The counts' variance is this many times Poisson's.
    Overdispersed {
        ratio: f64,
    },
    /// The negative binomial's dispersion has run to its upper end.
    NotOverdispersed,
    /// Known errors divide the residuals of logarithms.
    ErrorsOfLogarithms {
        column: String,
    },
    SharedProfilesOnly,
    /// An experiment's search did not converge.
    Unfinished(Stop),
    /// An experiment could not be fitted.
    NotFitted(Box<FitError>),
    /// The first of these experiments has the warning, and the others the same or one like it.
    InExperiments {
        names: Vec<String>,
        are_equal: bool,
        warning: Box<Warning>,
    },
}

/// What keeps an unknown from going further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The user's bound.
    Given,
    /// The 0 at which a parameter keeps its sign.
    Sign,
    /// The 0 below which no population starts.
    Start,
}
