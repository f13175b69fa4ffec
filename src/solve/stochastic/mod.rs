//! Exact stochastic runs of a reaction model, by Gillespie's direct method.
//!
//! A [`network`] is the model with its [`propensities`] made ready to run, and a [`path`] is one run under way. The
//! [`simulator`] moves one path: by [`thinning`] where propensities depend on time, and with a [`sum_tree`] where they are
//! many. [`lanes`] move sixteen at once, with the same arithmetic and the same [`random`] numbers. The [`schedule`]
//! shares runs among threads and hands them over in order, to become [`statistics`].

mod error;
mod lanes;
mod network;
mod path;
mod propensities;
mod random;
mod runs;
mod scalar;
mod schedule;
mod settings;
mod simulator;
mod statistics;
mod sum_tree;
mod summary;
mod tally;
#[cfg(test)]
mod tests;
mod thinning;

pub use error::{StochasticError, Workload};
pub use path::Run;
pub use runs::{each_run, ensemble, single_run};
pub use settings::{MOST_CELLS, MOST_RUNS, Settings};
pub use summary::Ensemble;
