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
mod sliding;
pub mod stochastic;
#[cfg(test)]
mod suite;
mod switches;
#[cfg(test)]
mod tests;
mod tolerance;
mod trajectory;

pub use batch::{LaneRun, LaneSolver, pick};
pub use coordinates::{Coordinate, choose_coordinates, stays_non_negative, transform};
pub use failure::{Cause, Failure};
pub use method::integrate;
pub use options::{Method, Options};
pub use problem::{NEVER, Observer, Outcome, Problem, Step};
pub use switches::Switches;
pub use trajectory::{Trajectory, even_times, simulate, trace};
