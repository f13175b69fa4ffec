//! What a reader of a fit should know before trusting it. Start values are named as `N(0)`.

use std::cmp::Ordering;
use std::fmt;

use super::error::{abridged, given};
use crate::text::significant;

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
    /// `own` tells a bound that the user set from the zero that keeps a sign.
    AtBound {
        name: String,
        bound: f64,
        own: bool,
    },
    /// A distant minimum is within the noise of the best one. `values` are those that differ.
    Rival {
        sse: f64,
        values: Vec<(String, f64)>,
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
        formula: String,
    },
    /// These starts were to be held at the first row, which has no value for them.
    NoFirstValue {
        names: Vec<String>,
    },
    /// Points at which the pointwise formula is undefined.
    NoPointwiseRate {
        times: Vec<f64>,
        held: Vec<(String, f64)>,
    },
    /// The fitted model cannot be solved to the forecast's end.
    ForecastCut {
        time: f64,
    },
    BackTestFailed {
        cause: String,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Undetermined { names } => write!(
                out,
                "the data do not determine {}: very different values fit as well; hold what is known, or add data",
                abridged(names)
            ),
            Self::Loose { names } => {
                let each = if names.len() == 1 { "its" } else { "each" };
                write!(out, "the data barely determine {}: {each} interval is wider than the value", abridged(names))
            }
            Self::AtBound { name, bound, own: true } => {
                write!(
                    out,
                    "the estimate of {name} ends on its bound {}, and would fit better beyond it",
                    significant(*bound, 7)
                )
            }
            Self::AtBound { name, .. } if name.ends_with("(0)") => {
                write!(out, "the estimate of {name} ends on the bound 0")
            }
            Self::AtBound { name, .. } => {
                write!(
                    out,
                    "the estimate of {name} ends on the bound 0, since it keeps its sign; open its bounds to let it cross"
                )
            }
            Self::Rival { sse, values } => {
                write!(
                    out,
                    "another minimum fits about as well (sum of squares {}){}",
                    significant(*sse, 6),
                    given(values)
                )
            }
            Self::AmbiguousColumns => {
                write!(out, "the columns fit about as well in another order; say which column is which state")
            }
            Self::LoneMinimum { starts } => {
                write!(out, "only one of {starts} starts reached this minimum, so there may be better ones")
            }
            Self::NoSpareData => {
                write!(out, "there are as many unknowns as observations, so nothing tells how sure the values are")
            }
            Self::PoorFit { columns } => {
                write!(out, "the curve fits {} no better than the mean does; try another model", abridged(columns))
            }
            Self::PatternedResiduals { correlation } => write!(
                out,
                "the residuals run in streaks (autocorrelation {correlation:.2}): the model misses some pattern, and \
                 the intervals are too narrow"
            ),
            Self::UnevenScatter { trend } => {
                let how = match trend {
                    Ordering::Greater => "grow with the level, which suits the log loss",
                    Ordering::Less => "shrink with the level, which suits plain squares",
                    Ordering::Equal => "differ in size between the series",
                };
                write!(out, "the residuals {how}; intervals and bands allow for that, standard errors do not")
            }
            Self::Unused { names } => write!(out, "nothing in this fit depends on {}", abridged(names)),
            Self::FormulaIgnored { state, formula } => {
                write!(out, "{state}(0) is estimated on its own; hold {state} to keep it at {formula}")
            }
            Self::NoFirstValue { names } => {
                write!(out, "the first row has no value for {}, which the fit estimates instead", abridged(names))
            }
            Self::NoPointwiseRate { times, held } => {
                let times: Vec<String> = times.iter().map(|time| significant(*time, 7)).collect();
                write!(
                    out,
                    "there is no pointwise rate at t = {}{}; the mean is of the rest",
                    abridged(&times),
                    given(held)
                )
            }
            Self::ForecastCut { time } => {
                write!(
                    out,
                    "the forecast ends at t = {}, where the model can no longer be solved",
                    significant(*time, 7)
                )
            }
            Self::BackTestFailed { cause } => write!(out, "there is no back-test: {cause}"),
        }
    }
}
