//! Every state at rest, with its type.
//!
//! The [`search`] takes each [`face`], a set of absent states, on its own. A linear face is solved exactly
//! ([`polytope`]). On any other, Newton's method finds the [`roots`] or a [`curve`] of them, and a [`contractor`] and
//! the [`interval_newton`] method show that it holds no more. Then each [`point`] and [`family`] gets its stability.

mod attraction;
mod center;
mod completeness;
mod contractor;
mod curve;
mod face;
mod family;
mod interval_newton;
mod point;
mod polytope;
mod populations;
mod roots;
mod search;
mod stability;
mod table;
#[cfg(test)]
mod tests;

pub use attraction::Attraction;
pub use completeness::{Doubt, Search};
pub use family::{Across, Family};
pub use point::Equilibrium;
pub(super) use populations::populations;
pub(super) use search::{Effort, RestPoints, locate};
pub use stability::{Kind, Note, Stability};
pub use table::{Equilibria, equilibria};
