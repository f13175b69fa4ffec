//! Where a run goes in the long term.
//!
//! The [`runs`] show their steps to a [`classifier`]. Once a run is calm, pseudo-transient continuation finds its
//! [`limit`], however slow the approach. Otherwise the classifier compares [`epoch`]s of doubling length.

mod classifier;
mod epoch;
mod limit;
mod runs;
#[cfg(test)]
mod tests;
mod verdict;

pub use runs::fate;
pub(super) use runs::{Detail, fates};
pub use verdict::{Behavior, BehaviorKind, Fate};
