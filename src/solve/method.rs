//! Hands a problem to the method that its options name.

use std::sync::atomic::AtomicBool;

use super::{Method, Observer, Options, Outcome, Position, Problem, adaptive, rk4};

/// Solves `problem`, showing each step to `observer`.
pub fn integrate(problem: Problem, options: &Options, cancel: &AtomicBool, observer: &mut dyn Observer) -> Outcome {
    match options.method {
        Method::Rk4 => rk4::integrate(problem, options.steps, cancel, observer),
        _ => adaptive::integrate(problem, None, options, cancel, observer),
    }
}

/// Solves `problem` adaptively, keeping in logarithms the states that `start` gives so. `start` is the problem's own.
pub fn integrate_from(
    problem: Problem,
    start: &Position,
    options: &Options,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Outcome {
    adaptive::integrate(problem, Some(start), options, cancel, observer)
}
