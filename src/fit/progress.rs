//! Reports from a running fit, and the iterates that a finished one keeps.

use std::time::Duration;

/// One point of a search. From a running fit it is the best so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    pub stage: Stage,
    /// The number of reports or iterates before this one.
    pub iteration: usize,
    /// It is infinite where the model cannot be solved, or has not been yet.
    pub loss: f64,
    pub best_loss: f64,
    pub parameters: Vec<f64>,
    /// The state at `from`.
    pub start: Vec<f64>,
    pub from: f64,
    /// The experiment whose values these are.
    pub experiment: usize,
    /// The observable of each of its series. Empty until the fit has chosen.
    pub assignment: Vec<usize>,
    /// Other starts that are under way.
    pub live: Vec<Values>,
    /// Of the loss, over all starts.
    pub evaluations: usize,
    pub starts_done: usize,
    /// How many of those ended at the best loss.
    pub agreed: usize,
    /// Both 0, except where experiments are fitted one by one.
    pub experiments_done: usize,
    pub experiments: usize,
    pub elapsed: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    pub parameters: Vec<f64>,
    pub start: Vec<f64>,
}

/// In the order in which a fit goes through them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    OwnValues,
    /// The curve is pulled to the data at each observation, ever more weakly.
    Following,
    /// Only the early data count, and then ever more.
    Widening,
    Descending,
    /// Further starts look for something better.
    Searching,
    EachExperiment,
    Polishing,
    /// A parameter that rests on 0 is let across it.
    OtherSign,
    Profiling,
    BackTesting,
}

/// From the best ending to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stop {
    Converged,
    /// The values follow from a formula, or all are held.
    Direct,
    IterationLimit,
    /// The loss falls towards values at which the model cannot be solved.
    Blocked,
    Cancelled,
}
