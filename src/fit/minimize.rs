//! A design to its best minimum, over every way in which unnamed columns can meet the states.

use super::descent::Engine;
use super::evaluation::Sensitivity;
use super::inference::{Fitted, Pointwise, Solution, estimate_noise, estimate_pointwise, first_noise, has_nuisance};
use super::monitor::{Monitor, Tally};
use super::problem::{Design, Noise, Problem, assignments};
use super::search::{Effort, Found, search};
use super::{Estimator, FitError, Stage, Stop};

/// Orders of the columns share the work of one search, down to this part each.
const MOST_SHARES: usize = 12;
/// Orders are equals within this share of the loss, and this share of the data's total.
const EQUAL: f64 = 1e-4;
const ROUNDING: f64 = 1e-12;

pub struct Minimized<'a> {
    pub problem: Problem<'a>,
    sensitivity: Sensitivity,
    pub found: Found,
    pointwise: Option<Pointwise>,
    /// How much worse the next best order of the columns fits.
    pub runner_up: Option<f64>,
}

pub fn minimize<'a>(design: &'a Design<'a>, effort: Effort, monitor: &Monitor) -> Result<Minimized<'a>, FitError> {
    let ways = assignments(&design.ties, design.measures.states)?;
    let each = Effort { most_work: effort.most_work / ways.len().min(MOST_SHARES), ..effort };
    let mut all = Vec::new();
    let mut fault = None;
    for way in ways {
        match Problem::new(design, &way).and_then(|problem| Minimized::new(problem, each, monitor)) {
            Ok(minimized) => all.push(minimized),
            Err(error) => fault = fault.or(Some(error)),
        }
        if monitor.is_cancelled() {
            break;
        }
    }
    // A symmetric model fits every order alike, and then the columns' own order stands.
    let least = all.iter().map(|own| own.found.loss).fold(f64::INFINITY, f64::min);
    let is_best = |own: &Minimized| own.found.loss <= least * (1.0 + EQUAL) + ROUNDING * own.engine(monitor).fine.total;
    let mut best = all.remove(all.iter().position(is_best).ok_or(fault.unwrap_or(FitError::Cancelled))?);
    let loss = best.found.loss;
    best.runner_up = all.iter().map(|own| own.found.loss - loss).reduce(f64::min);
    if has_nuisance(&best.problem) {
        best.found = best.with_noise_estimated(each, monitor);
        best.runner_up = best.runner_up.map(|excess| excess * best.found.loss / loss);
    }
    if monitor.is_cancelled() {
        best.found.stop = Stop::Cancelled;
    }
    Ok(best)
}

impl<'a> Minimized<'a> {
    fn new(problem: Problem<'a>, effort: Effort, monitor: &Monitor) -> Result<Self, FitError> {
        let request = problem.design.request;
        let sensitivity = Sensitivity::new(&problem);
        let noise = first_noise(&problem);
        let given = problem.given_values();
        let formula =
            request.setup.model.pointwise.as_ref().filter(|_| request.options.estimator == Estimator::Pointwise);
        let pointwise = formula.map(|(_, formula)| estimate_pointwise(&problem, formula)).transpose()?;
        let found = match &pointwise {
            Some(Pointwise { value, .. }) => {
                let found = Found::direct(vec![*value], loss_at(&problem, &[*value], noise)?, noise);
                if effort.is_shown {
                    let own = loss_at(&problem, &given, noise).unwrap_or(f64::INFINITY);
                    monitor.record(Stage::OwnValues, &problem, &given, own, Tally::default());
                    monitor.record(Stage::Polishing, &problem, &found.values, found.loss, Tally::default());
                    monitor.offer(&problem, &found.values, found.loss);
                }
                found
            }
            None => match search(Engine::new(&problem, &sensitivity, monitor, noise), effort, given.clone()) {
                Some(found) => found,
                None if monitor.is_cancelled() => return Err(FitError::Cancelled),
                // The run from the user's own values tells best what is wrong.
                None => return Err(loss_at(&problem, &given, noise).err().unwrap_or(FitError::Unsolvable(None))),
            },
        };
        Ok(Self { problem, sensitivity, found, pointwise, runner_up: None })
    }

    /// The first search had only a guess of the noise, under which another minimum may have seemed the best.
    fn with_noise_estimated(&self, effort: Effort, monitor: &Monitor) -> Found {
        let first = estimate_noise(self.engine(monitor), self.found.clone());
        let engine = Engine::new(&self.problem, &self.sensitivity, monitor, first.noise);
        if effort.is_shown {
            monitor.forget_best();
        }
        let is_sound = |second: &Found| second.stop != Stop::Cancelled && second.loss <= first.loss * (1.0 + EQUAL);
        let Some(mut second) = search(engine, effort, first.values.clone()).filter(is_sound) else { return first };
        second.tally.evaluations += first.tally.evaluations;
        estimate_noise(engine, second)
    }

    pub fn engine<'b>(&'b self, monitor: &'b Monitor) -> Engine<'b> {
        Engine::new(&self.problem, &self.sensitivity, monitor, self.found.noise).with(self.found.method)
    }

    pub fn solution<'b>(&'b self, monitor: &'b Monitor) -> Result<Solution<'b>, FitError> {
        Solution::new(self.engine(monitor), &self.found, self.pointwise.as_ref())
    }
}

fn loss_at(problem: &Problem, values: &[f64], noise: Noise) -> Result<f64, FitError> {
    Ok(Fitted::new(problem, values)?.series(noise)?.iter().flatten().map(|series| series.sse).sum())
}
