//! Follows one run with the adaptive solver, which handles stiffness and switches, and names what stops a run.
//!
//! That solver takes its measure from the span, so the run goes on in ever longer spans.

use std::ops::ControlFlow;

use super::Fate;
use super::classifier::{Classifier, Finding};
use super::epoch::Sample;
use super::plan::{PATIENCE, Plan};
use crate::analysis::numeric::Equations;
use crate::model::Setup;
use crate::model::eval::Registers;
use crate::solve::{Cause, Observer, Options, Position, Problem, Span, Step, integrate_from};

/// How many times as many steps as in a lane a run may take. The stiff method's steps are short.
const MORE_PATIENCE: usize = 4;
const SPAN_GROWTH: f64 = 4.0;
const MOST_SPANS: usize = 24;
const MOST_FORCED_SPANS: usize = 7;
/// An extreme needs closer samples than the solver's long steps.
const SAMPLES_AT_EXTREME: u8 = 4;

/// `reached` is the time that the lanes got to.
pub fn follow_alone(plan: &Plan, setup: &Setup, rates: &mut Equations, reached: f64) -> Finding {
    let position = plan.start_of(setup);
    let mut sampler = Sampler {
        classifier: Classifier::new(plan, setup, &position.solved),
        registers: plan.tape.registers(setup.parameters()),
        slopes: position.solved.clone(),
        patience: MORE_PATIENCE * plan.patience.min(PATIENCE),
        is_sliding: false,
        finding: None,
        position,
        plan,
        rates,
    };
    let options = Options { rtol: plan.rules.tolerance, ..Options::default() };
    let mut length = setup.to - setup.from;
    for _ in 0..if plan.rules.forced_until.is_some() { MOST_FORCED_SPANS } else { MOST_SPANS } {
        let position = sampler.position.clone();
        let start = position.state();
        let from = sampler.classifier.time();
        let problem = Problem { start: &start, from, to: from + length, ..setup.into() };
        let failure = integrate_from(problem, &position, &options, plan.cancel, &mut sampler).failure;
        let classifier = &mut sampler.classifier;
        if let Some(finding) = sampler.finding {
            return finding;
        } else if let Some(fate) = failure.as_ref().and_then(|_| classifier.by_bottomless_trough()) {
            return Finding::Fate(fate);
        } else if let Some(failure) = failure {
            let culprit = setup.system().states.iter().position(|name| *name == failure.state).unwrap_or(0);
            return Finding::Fate(match failure.cause {
                Cause::BlowUp | Cause::Plunge => {
                    Fate { horizon: failure.time, ..classifier.unbounded(culprit, failure.cause == Cause::BlowUp) }
                }
                _ => classifier.interrupted(sampler.rates, failure),
            });
        } else if let Some(fate) = sampler.is_sliding.then(|| classifier.unmoved_since(&start)).flatten() {
            return Finding::Fate(fate);
        } else if classifier.samples() >= sampler.patience {
            break;
        }
        length *= SPAN_GROWTH;
    }
    let fate = sampler.classifier.conclude(sampler.rates);
    Finding::Fate(Fate { horizon: fate.horizon.max(reached), ..fate })
}

/// Shows the solver's steps to a classifier, in the coordinates of the plan.
struct Sampler<'a> {
    plan: &'a Plan<'a>,
    classifier: Classifier<'a>,
    rates: &'a mut Equations,
    registers: Registers<f64>,
    position: Position,
    slopes: Vec<f64>,
    patience: usize,
    is_sliding: bool,
    finding: Option<Finding>,
}

impl Sampler<'_> {
    fn read(&mut self, step: &dyn Step, time: f64) {
        step.position_at(time, &mut self.position);
        self.plan.tape.eval(&mut self.registers, time, &self.position.solved, &mut self.slopes);
    }
}

impl Observer for Sampler<'_> {
    fn observe(&mut self, step: &dyn Step) -> ControlFlow<()> {
        let Span { from, to } = step.span();
        self.is_sliding = step.is_sliding();
        self.read(step, to);
        let parts = if self.classifier.turns_before(&self.slopes) { SAMPLES_AT_EXTREME } else { 1 };
        for part in (0..parts).rev() {
            let time = to - (to - from) * f64::from(part) / f64::from(parts);
            if parts > 1 {
                self.read(step, time);
            }
            let sample = |state: usize| Sample { value: self.position.solved[state], rate: self.slopes[state] };
            if self.classifier.observe(time, sample) && !self.is_sliding {
                self.finding = self.classifier.review(self.rates);
            }
            if self.finding.is_some() || self.classifier.samples() >= self.patience {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }
}
