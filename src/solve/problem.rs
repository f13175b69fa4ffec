//! What a solver is given, what it shows of each step, and what it reports at the end.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use super::{Failure, Position};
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
        let system = setup.system();
        let parameters = setup.parameters();
        let start = setup.start();
        Self { system, parameters, start, from: setup.from, to: setup.to, backward: false }
    }
}

#[derive(Clone, Copy)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

/// One accepted step.
pub trait Step {
    fn span(&self) -> Span;
    /// The state at a time within the span. Before the end it is known only if [`Observer::wanted`] asked for it.
    fn state_at(&self, time: f64, state: &mut [f64]);

    /// The same state in the coordinates of `position`.
    fn position_at(&self, time: f64, position: &mut Position) {
        self.state_at(time, &mut position.solved);
        position.solved.iter_mut().zip(&position.coordinates).for_each(|(value, kind)| *value = kind.encode(*value));
    }

    /// Whether a threshold holds a state in place, so that the model's own rates do not describe the step.
    fn is_sliding(&self) -> bool {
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
