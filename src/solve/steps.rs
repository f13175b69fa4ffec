//! The steps of an adaptive run as its observer sees them, and the search for a threshold inside one, by bisection.

use super::backend::RawStep;
use super::flow::Flow;
use super::{Position, Span, Step};

/// The first time in the step at which the state is past a threshold.
pub fn crossing(flow: &Flow, raw: &RawStep, sides: &[u64]) -> Option<f64> {
    const LOOKS: u32 = 8;
    let mut solved = raw.end.to_vec();
    let mut is_past = |elapsed: f64| {
        raw.solved_at(elapsed, &mut solved);
        flow.sides(elapsed, &solved) != sides
    };
    let look = |count: u32| raw.to - (raw.to - raw.from) * f64::from(LOOKS - count) / f64::from(LOOKS);
    let mut low = raw.from;
    let mut high = (1..=LOOKS).map(look).find(|elapsed| is_past(*elapsed))?;
    for _ in 0..48 {
        let middle = low + (high - low) / 2.0;
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    Some(high)
}

pub struct Accepted<'a> {
    pub span: Span,
    pub origin: f64,
    pub raw: &'a RawStep<'a>,
    pub flow: &'a Flow<'a>,
}

impl Step for Accepted<'_> {
    fn span(&self) -> Span {
        self.span
    }

    fn state_at(&self, time: f64, state: &mut [f64]) {
        self.raw.solved_at(time - self.origin, state);
        self.flow.decode(state);
    }

    fn position_at(&self, time: f64, position: &mut Position) {
        self.raw.solved_at(time - self.origin, &mut position.solved);
        self.flow.convert(position);
    }

    fn is_sliding(&self) -> bool {
        self.flow.sliding.get().is_some()
    }
}

/// The instant across a switch.
pub struct Standstill<'a> {
    pub span: Span,
    pub flow: &'a Flow<'a>,
    pub solved: &'a [f64],
}

impl Step for Standstill<'_> {
    fn span(&self) -> Span {
        self.span
    }

    fn state_at(&self, _: f64, state: &mut [f64]) {
        state.copy_from_slice(self.solved);
        self.flow.decode(state);
    }

    fn position_at(&self, _: f64, position: &mut Position) {
        position.solved.copy_from_slice(self.solved);
        self.flow.convert(position);
    }
}
