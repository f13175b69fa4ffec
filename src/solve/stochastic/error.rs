//! Why a stochastic run cannot start, or cannot go on.

#[derive(Clone, Debug, PartialEq)]
pub enum StochasticError {
    NoReactions,
    /// A start count is negative, fractional or too large.
    Count {
        species: String,
        count: f64,
    },
    Size(f64),
    TooMany {
        what: Workload,
        found: u64,
        limit: u64,
    },
    /// A propensity is negative or not finite. Without a run, the fault is in the start state, which all runs share.
    Propensity {
        run: Option<u64>,
        time: f64,
        reaction: String,
        formula: String,
        value: f64,
        counts: Vec<(String, f64)>,
    },
    BelowZero {
        run: u64,
        time: f64,
        reaction: String,
        species: String,
    },
    /// With the species that is most numerous by then.
    Budget {
        run: u64,
        time: f64,
        budget: u64,
        species: String,
        count: f64,
    },
    Cancelled,
}

/// The sizes of a job that have a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    Runs,
    /// Points times species.
    Cells,
    /// Points times species times runs, where runs count up to this many.
    Bins {
        counted_runs: usize,
    },
}
