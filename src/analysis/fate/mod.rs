//! Where a run goes in the long term.
//!
//! [`runs`] are solved in a [`batch`] of lanes, or [`alone`], and show their steps to a [`classifier`]. Once a run is
//! calm, pseudo-transient continuation finds its [`limit`]. Otherwise [`epoch`]s of doubling length are compared.
//! For a [`single`] run the limit is then made exact, and an irregular oscillation gets its [`lyapunov`] exponent.

mod alone;
mod batch;
mod classifier;
mod epoch;
mod limit;
mod lyapunov;
mod plan;
mod runs;
mod single;
#[cfg(test)]
mod tests;
mod verdict;

pub(super) use plan::Detail;
pub(super) use runs::fates;
pub use single::fate;
pub use verdict::{Behavior, BehaviorKind, Fate, Rhythm};
