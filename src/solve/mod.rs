//! A model to trajectories.
//!
//! One careful run goes through [`simulate`] or [`integrate`], which choose [`coordinates`], stop at [`switches`] and
//! change method when the run is stiff. Many quick runs share a [`LaneSolver`].

mod adaptive;
mod backend;
mod batch;
mod coordinates;
mod failure;
mod flow;
mod method;
mod options;
mod problem;
mod rk4;
mod rounded;
mod sampling;
mod saturation;
mod sliding;
mod stages;
mod steps;
pub mod stochastic;
#[cfg(test)]
mod suite;
mod sums;
mod switches;
#[cfg(test)]
mod tests;
mod tolerance;
mod trajectory;

pub use batch::{LaneRun, LaneSolver, pick};
pub use coordinates::{Coordinate, Position, choose_coordinates, stays_non_negative, transform, transform_rates};
pub use failure::{Cause, Failure};
pub use method::{integrate, integrate_from};
pub use options::{Method, Options};
pub use problem::{NEVER, Observer, Outcome, Problem, Span, Step};
pub use rounded::Rounded;
pub use sampling::{scattered, typical_sizes};
pub use stages::{coupled_stages, vanishing_together};
pub use sums::{InvariantSum, SumFinder, keep_sums};
pub use switches::Switches;
pub use trajectory::{Trajectory, even_times, simulate, trace};
