//! Levenberg–Marquardt as a machine that asks for one evaluation at a time, so that many can share the lanes of a solver.
//!
//! The damping is a share of the loss. It follows the gain ratio after a good step, and doubles ever faster after bad ones.

use super::Leg;
use super::step::{Axis, Quadratic, Step};
use crate::fit::Stage;
use crate::fit::evaluation::Evaluation;
use crate::fit::problem::Unknown;

/// The damping with which a leg begins, and the least with which a refusal or a later leg does.
const FIRST_DAMPING: f64 = 0.03;
const SMALL_DAMPING: f64 = 1e-6;
const LEAST_DAMPING: f64 = 1e-12;
/// Below this, damping is not what keeps a step short.
const IDLE_DAMPING: f64 = 1e-5;
/// The most that one good step lowers the damping.
const EASING: f64 = 0.15;
/// Changes of the damping in search of one step.
const MOST_PROPOSALS: usize = 12;
/// Iterations over which a crawl is judged.
const PATIENCE: usize = 8;
/// The share of the loss that those must gain, for a descent that runs out of iterations to count as unfinished.
const CRAWL: f64 = 1e-4;
/// A descent is given up if this many times its late gain would leave it [`BEHIND`] its rival.
const HOPE: f64 = 30.0;
const BEHIND: f64 = 1.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Settled,
    Unfinished,
    /// The way down leads to values at which the solver fails.
    Blocked,
    /// A leg's first point could not be solved.
    Failed,
}

/// What the monitor is told of a descent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Hidden,
    /// Only a new best loss.
    Refinement,
    /// Also where it is, under this number.
    Start(usize),
}

/// A point that was the best in its time.
pub struct Footprint {
    pub stage: Stage,
    pub values: Vec<f64>,
}

pub struct Descent<'a> {
    unknowns: &'a [Unknown],
    legs: Vec<Leg>,
    pub role: Role,
    /// The monitor's tick at which it last showed itself.
    pub last_tick: usize,
    /// An unknown that stays where it is.
    pub pinned: Option<usize>,
    /// The best point of the present leg.
    pub values: Vec<f64>,
    /// Kept unless it is hidden.
    pub trail: Vec<Footprint>,
    pub ending: Option<Ending>,
    pub iterations: usize,
    /// The solver's operations, which the engine counts.
    pub work: usize,
    /// The work after which it goes on only if it is near its rival, and after four times which it ends.
    pub allowance: usize,
    leg: usize,
    here: Option<Evaluation>,
    trial: Vec<f64>,
    promised: f64,
    damping: f64,
    /// Trials in a row that were no better.
    refusals: u32,
    /// The loss after each iteration of this leg.
    losses: Vec<f64>,
    /// When in this leg the solver last failed.
    last_failure: Option<usize>,
}

impl<'a> Descent<'a> {
    pub fn new(unknowns: &'a [Unknown], values: Vec<f64>, legs: Vec<Leg>) -> Self {
        Self {
            unknowns,
            legs,
            role: Role::Hidden,
            last_tick: 0,
            pinned: None,
            trial: values.clone(),
            values,
            trail: Vec::new(),
            ending: None,
            iterations: 0,
            work: 0,
            allowance: usize::MAX,
            leg: 0,
            here: None,
            promised: 0.0,
            damping: FIRST_DAMPING,
            refusals: 0,
            losses: Vec::new(),
            last_failure: None,
        }
    }

    #[inline(always)]
    pub fn leg(&self) -> &Leg {
        &self.legs[self.leg]
    }

    /// The point to evaluate next on [`Self::leg`], unless the descent is over.
    pub fn ask(&self) -> Option<&[f64]> {
        self.ending.is_none().then_some(&self.trial)
    }

    /// Of a trial that is no better than this, nothing else is needed.
    #[inline(always)]
    pub fn loss_to_beat(&self) -> f64 {
        self.here.as_ref().map_or(f64::INFINITY, |here| here.loss)
    }

    /// The loss at [`Self::values`] on the last leg, if the descent got there.
    pub fn loss(&self) -> Option<f64> {
        self.here.as_ref().filter(|_| self.leg + 1 == self.legs.len()).map(|here| here.loss)
    }

    /// Takes the evaluation that was asked for, or `None` if the solver failed.
    pub(super) fn tell(&mut self, evaluation: Option<Evaluation>) {
        self.iterations += 1;
        match (evaluation.filter(Evaluation::is_finite), &self.here) {
            (None, None) => return self.ending = Some(Ending::Failed),
            (Some(first), None) => self.accept(first),
            (Some(trial), Some(here)) if trial.loss < here.loss => {
                let kept = (here.loss - trial.loss) / self.promised;
                self.damping = (self.damping * (1.0 - (2.0 * kept - 1.0).powi(3)).max(EASING)).max(LEAST_DAMPING);
                self.accept(trial);
            }
            // So small a gain is lost in the solver's error.
            (Some(_), Some(here))
                if self.promised < self.leg().accuracy.tolerance * here.loss && self.damping < 1.0 =>
            {
                return self.end_leg(Ending::Settled);
            }
            (trial, Some(_)) => {
                self.last_failure = if trial.is_none() { Some(self.losses.len()) } else { self.last_failure };
                self.refusals += 1;
                self.damping = (self.damping * 2.0 * f64::from(1 << self.refusals.min(6))).max(SMALL_DAMPING);
            }
        }
        self.losses.extend(self.here.as_ref().map(|here| here.loss));
        if self.work > self.allowance && self.loss().is_none_or(|loss| loss > 2.0 * self.leg().rival) {
            return self.ending = Some(Ending::Unfinished);
        }
        if let Some(ending) = self.verdict().or_else(|| self.propose()) {
            self.end_leg(ending);
        }
    }

    fn accept(&mut self, evaluation: Evaluation) {
        self.values.clone_from(&self.trial);
        if self.role != Role::Hidden {
            self.trail.push(Footprint { stage: self.leg().stage, values: self.trial.clone() });
        }
        self.here = Some(evaluation);
        self.refusals = 0;
    }

    fn end_leg(&mut self, ending: Ending) {
        let at_wall = self.last_failure.is_some_and(|when| when + PATIENCE >= self.losses.len()) && self.damping > 1.0;
        if self.leg + 1 == self.legs.len() {
            self.ending = Some(if at_wall { Ending::Blocked } else { ending });
            return;
        }
        self.leg += 1;
        self.trial.clone_from(&self.values);
        self.losses.clear();
        self.here = None;
        self.last_failure = None;
        self.damping = self.damping.clamp(SMALL_DAMPING, FIRST_DAMPING);
    }

    fn verdict(&self) -> Option<Ending> {
        let leg = self.leg();
        let done = self.losses.len() - 1;
        let loss = self.losses[done];
        let gain = done.checked_sub(PATIENCE).map_or(f64::INFINITY, |before| self.losses[before] - loss);
        let is_exact = loss <= leg.objective.total * (0.1 * leg.accuracy.tolerance).powi(2);
        if is_exact || gain < PATIENCE as f64 * leg.precision * loss {
            Some(Ending::Settled)
        } else if done >= leg.iterations || done >= PATIENCE && self.work / 4 > self.allowance {
            Some(if gain < CRAWL * loss { Ending::Settled } else { Ending::Unfinished })
        } else {
            (loss - HOPE * gain > BEHIND * leg.rival).then_some(Ending::Unfinished)
        }
    }

    /// Sets the next trial, or says why there is none.
    fn propose(&mut self) -> Option<Ending> {
        let here = self.here.as_ref()?;
        let leg = self.legs[self.leg];
        // Each experiment's own unknowns answer for its share alone.
        let experiments = here.normal.squares.len() as f64;
        let axis = |(place, curvature): (usize, f64)| {
            let visible = (leg.objective.total / curvature).sqrt();
            Axis::new(&self.unknowns[place], self.values[place], visible, self.pinned == Some(place))
        };
        let axes: Vec<Axis> = here.normal.diagonal().into_iter().enumerate().map(axis).collect();
        let model = Quadratic::new(here, &axes);
        for _ in 0..MOST_PROPOSALS {
            let Some(Step { moves, gain }) = model.step(self.damping * here.loss / experiments) else {
                self.damping = (self.damping * 10.0).max(SMALL_DAMPING);
                continue;
            };
            if gain > leg.precision * here.loss {
                self.promised = gain;
                for (place, axis) in axes.iter().enumerate() {
                    self.trial[place] = axis.moved(&self.unknowns[place], self.values[place], moves[place]);
                }
                return None;
            } else if self.refusals > 0 || self.damping < IDLE_DAMPING {
                break;
            }
            // The step may be short only because it is damped.
            self.damping *= FIRST_DAMPING;
        }
        Some(Ending::Settled)
    }
}
