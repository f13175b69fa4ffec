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
mod hold;
mod options;
mod rk4;
pub mod stochastic;
mod switches;
#[cfg(test)]
mod tests;
mod tolerance;
mod trajectory;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

pub use batch::{LaneRun, LaneSolver, pick};
pub use coordinates::{Coordinate, choose_coordinates, stays_non_negative, transform};
pub use failure::{Cause, Failure};
pub use options::{Method, Options};
pub use switches::Switches;
pub use trajectory::{Trajectory, even_times, simulate, trace};

use crate::model::{Setup, System};

/// For callers that never cancel.
pub static NEVER: AtomicBool = AtomicBool::new(false);

/// An initial value problem, with `from < to`.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub system: &'a System,
    pub parameters: &'a [f64],
    pub start: &'a [f64],
    pub from: f64,
    pub to: f64,
    /// Runs against the flow, by negating every rate. It is meant for models without `t`.
    pub backward: bool,
}

impl<'a> From<&'a Setup> for Problem<'a> {
    fn from(setup: &'a Setup) -> Self {
        let (system, parameters, start) = (setup.system(), setup.parameters(), setup.start());
        Self { system, parameters, start, from: setup.from, to: setup.to, backward: false }
    }
}

/// One accepted step.
pub trait Step {
    /// Its first and last time.
    fn span(&self) -> (f64, f64);
    /// The state at a time within the span. Before the end it is known only if [`Observer::wanted`] asked for it.
    fn state_at(&self, time: f64, state: &mut [f64]);

    /// Whether a threshold holds a state in place, so that the model's own rates do not describe the step.
    fn is_held(&self) -> bool {
        false
    }
}

/// Follows a run step by step, and may end it.
pub trait Observer {
    /// The earliest time at which it will read a state inside a step. Interpolation costs a quarter more.
    fn wanted(&self) -> f64 {
        f64::NEG_INFINITY
    }

    fn observe(&mut self, step: &dyn Step) -> ControlFlow<()>;
}

impl<F: FnMut(&dyn Step) -> ControlFlow<()>> Observer for F {
    fn observe(&mut self, step: &dyn Step) -> ControlFlow<()> {
        self(step)
    }
}

/// How a run went.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    pub steps: usize,
    /// When the stiff method took over.
    pub stiff_from: Option<f64>,
    pub failure: Option<Failure>,
}

/// Solves `problem`, showing each step to `observer`.
pub fn integrate(problem: Problem, options: &Options, cancel: &AtomicBool, observer: &mut dyn Observer) -> Outcome {
    match options.method {
        Method::Rk4 => rk4::integrate(problem, options.steps, cancel, observer),
        _ => adaptive::integrate(problem, options, cancel, observer),
    }
}
