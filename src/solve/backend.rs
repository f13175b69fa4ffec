//! The one place that touches the `ivp` crate: a single segment by DOP853 or BDF, in time since the segment's start.

use std::ops::ControlFlow;

use ivp::dense::StepInterpolant;
use ivp::ivp::FirstOrderSystem;
use ivp::matrix::Matrix;
use ivp::methods::{BDF, DOP853, Tolerance};
use ivp::solout::{ControlFlag, SolOut};
use ivp::status::Status;

use super::flow::Flow;

pub struct Segment<'a> {
    pub start: &'a [f64],
    pub length: f64,
    pub first_step: f64,
    pub stiff: bool,
    pub rtol: Vec<f64>,
    pub atol: Vec<f64>,
}

pub enum SegmentEnd {
    Reached,
    Interrupted,
    ProbablyStiff,
    Stalled,
}

/// An accepted step, in the solver's time and coordinates.
pub struct RawStep<'a> {
    pub from: f64,
    pub to: f64,
    pub end: &'a [f64],
    interpolant: Option<&'a StepInterpolant<'a>>,
}

impl RawStep<'_> {
    pub fn solved_at(&self, elapsed: f64, solved: &mut [f64]) {
        match self.interpolant {
            Some(interpolant) if elapsed < self.to => interpolant.interpolate(elapsed.max(self.from), solved),
            _ => solved.copy_from_slice(self.end),
        }
    }
}

/// `on_step` answers with the next time that it wants interpolated; `wanted` is the first.
pub fn solve_segment(
    flow: &Flow,
    segment: Segment,
    wanted: f64,
    on_step: impl FnMut(&RawStep) -> ControlFlow<(), f64>,
) -> SegmentEnd {
    // Rejected steps are not reported to `on_step`, but each shortens the step, so the solver's own floor ends them.
    let max_steps = usize::MAX;
    let first_step = Some(segment.first_step.min(segment.length));
    let rtol = Tolerance::from(segment.rtol);
    let atol = Tolerance::from(segment.atol);
    let mut relay = Relay { on_step, wanted };
    let result = if segment.stiff {
        let method = BDF { max_steps, first_step, newton_tol: Some(0.03), ..BDF::default() };
        method.solve(flow, 0.0, segment.start, segment.length, rtol, atol, Some(&mut relay))
    } else {
        let method = DOP853 { max_steps, first_step, stiff_test: 200, dense_output: false, ..DOP853::default() };
        method.solve(flow, 0.0, segment.start, segment.length, rtol, atol, Some(&mut relay))
    };
    match result.map(|result| result.status) {
        Ok(Status::Success) => SegmentEnd::Reached,
        Ok(Status::UserInterrupt) => SegmentEnd::Interrupted,
        Ok(Status::ProbablyStiff) => SegmentEnd::ProbablyStiff,
        _ => SegmentEnd::Stalled,
    }
}

impl FirstOrderSystem for Flow<'_> {
    #[inline]
    fn derivative(&self, elapsed: f64, solved: &[f64], rates: &mut [f64]) {
        self.rates(elapsed, solved, rates);
    }

    fn jac(&self, elapsed: f64, solved: &[f64], matrix: &mut Matrix) {
        for (index, entry) in self.jacobian(elapsed, solved).into_iter().enumerate() {
            matrix[(index / solved.len(), index % solved.len())] = entry;
        }
    }
}

struct Relay<F> {
    on_step: F,
    wanted: f64,
}

impl<F: FnMut(&RawStep) -> ControlFlow<(), f64>> SolOut for Relay<F> {
    fn solout(
        &mut self,
        from: f64,
        to: &mut f64,
        end: &mut [f64],
        interpolant: Option<&StepInterpolant>,
    ) -> ControlFlag {
        // The first call only shows the start.
        if *to > 0.0 {
            match (self.on_step)(&RawStep { from, to: *to, end, interpolant }) {
                ControlFlow::Continue(wanted) => self.wanted = wanted,
                ControlFlow::Break(()) => return ControlFlag::Interrupt,
            }
        }
        ControlFlag::XOut(self.wanted)
    }
}
