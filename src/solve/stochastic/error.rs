//! Why a stochastic run cannot start, or cannot go on.

use crate::text::{exact, significant};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StochasticError {
    #[error(
        "this model has equations, and stochastic runs need reactions; write it as events, \
         such as `X -> 2 X, b` and `X -> 0, d`"
    )]
    NoReactions,
    #[error("{species} starts at {}; a count must be a whole number from 0 to 1e15", exact(*.count))]
    Count { species: String, count: f64 },
    #[error("the system size is {}; it must be from 1e-12 to 1e12", exact(*.0))]
    Size(f64),
    #[error("{what} come to {found}, and the limit is {limit}; ask for fewer")]
    TooMany { what: &'static str, found: u64, limit: u64 },
    /// Without a run, the fault is in the start state, which all runs share.
    #[error(
        "{}, the propensity of `{reaction}`, {formula}, is {}{counts}; it must be a finite number, 0 or more",
        moment(*.run, *.time), significant(*.value, 6)
    )]
    Propensity { run: Option<u64>, time: f64, reaction: String, formula: String, value: f64, counts: String },
    #[error(
        "{}, `{reaction}` would take {species} below zero; its propensity must be 0 when too few are left",
        moment(Some(*.run), *.time)
    )]
    BelowZero { run: u64, time: f64, reaction: String, species: String },
    #[error(
        "{}, the budget of {budget} events is used up, with {species} at {}; the population may be exploding",
        moment(Some(*.run), *.time), exact(*.count)
    )]
    Budget { run: u64, time: f64, budget: u64, species: String, count: f64 },
    #[error("stopped on request")]
    Cancelled,
}

fn moment(run: Option<u64>, time: f64) -> String {
    run.map_or("at the start".into(), |run| format!("in run {run} at t = {}", significant(time, 6)))
}
