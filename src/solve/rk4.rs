//! Classic Runge–Kutta, exactly as taught: the model's own variables, equal steps and no safeguards.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Cause, Failure, Observer, Outcome, Problem, Span, Step};

pub fn integrate(problem: Problem, steps: usize, cancel: &AtomicBool, observer: &mut dyn Observer) -> Outcome {
    let tape = problem.system.rate_tape();
    let mut registers = tape.registers(problem.parameters);
    let sign = if problem.backward { -1.0 } else { 1.0 };
    let mut rates = |time: f64, state: &[f64], slope: &mut [f64]| {
        tape.eval(&mut registers, time, state, slope);
        slope.iter_mut().for_each(|rate| *rate *= sign);
    };
    let blank = || problem.start.to_vec();
    let mut step = Hermite {
        span: Span { from: problem.from, to: problem.from },
        states: [blank(), blank()],
        slopes: [blank(), blank()],
    };
    let mut probe = blank();
    let mut slope = blank();
    rates(problem.from, problem.start, &mut step.slopes[1]);
    let mut outcome = Outcome::default();
    for count in 1..=steps {
        let share = count as f64 / steps as f64;
        let to = if count == steps { problem.to } else { problem.from + (problem.to - problem.from) * share };
        let from = std::mem::replace(&mut step.span.to, to);
        let length = to - from;
        step.span.from = from;
        step.states.swap(0, 1);
        step.slopes.swap(0, 1);
        let [before, after] = &mut step.states;
        slope.copy_from_slice(&step.slopes[0]);
        after.copy_from_slice(before);
        for (weight, next_stage) in [(1.0, Some(0.5)), (2.0, Some(0.5)), (2.0, Some(1.0)), (1.0, None)] {
            after.iter_mut().zip(&slope).for_each(|(value, rate)| *value += length * weight / 6.0 * rate);
            let Some(reach) = next_stage else { break };
            for ((probe, value), rate) in probe.iter_mut().zip(&*before).zip(&slope) {
                *probe = value + length * reach * rate;
            }
            rates(from + length * reach, &probe, &mut slope);
        }
        rates(to, after, &mut step.slopes[1]);
        let broken = after.iter().zip(&step.slopes[1]).position(|(value, rate)| !(value + rate).is_finite());
        if broken.is_some() || cancel.load(Ordering::Relaxed) {
            let cause = if broken.is_some() { Cause::Unstable } else { Cause::Cancelled };
            let state = problem.system.states[broken.unwrap_or(0)].clone();
            outcome.failure = Some(Failure { time: from, state, cause });
            break;
        }
        outcome.steps = count;
        if observer.observe(&step).is_break() {
            break;
        }
    }
    outcome
}

/// The cubic through both ends of a step, which is as accurate as the method.
struct Hermite {
    span: Span,
    states: [Vec<f64>; 2],
    slopes: [Vec<f64>; 2],
}

impl Step for Hermite {
    fn span(&self) -> Span {
        self.span
    }

    fn state_at(&self, time: f64, state: &mut [f64]) {
        let length = self.span.to - self.span.from;
        let done = (time - self.span.from) / length;
        let left = 1.0 - done;
        for (index, value) in state.iter_mut().enumerate() {
            let [before, after] = [self.states[0][index], self.states[1][index]];
            let [first, last] = [self.slopes[0][index], self.slopes[1][index]];
            let bend = (done - left) * (after - before) + length * (left * first - done * last);
            *value = left * before + done * after + done * left * bend;
        }
    }
}
