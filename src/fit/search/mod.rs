//! The search for the best minimum, by multistart: rounds of descents until more seem pointless, then a polish.
//!
//! Every choice rests on counts and losses, never on a clock, so the answer is the same on any machine's threads.

mod experiments;
mod minima;
mod polish;
mod rounds;
mod routes;
mod starts;

pub use minima::Finish;
pub use polish::refine;

use super::descent::{Descent, Engine, Method, Role};
use super::evaluation::Careful;
use super::monitor::Tally;
use super::problem::{Block, Noise};
use super::{Stage, Stop};
use crate::solve::NEVER;
use minima::Minima;
use starts::Starts;

/// Operations of one lane after which no further round begins: a few seconds on one core.
const MOST_WORK: usize = 400_000_000;
/// The solver's tolerance for a mere look at a loss.
const LOOK_TOLERANCE: f64 = 1e-8;
/// The share by which the lanes' loss may differ from the full solver's.
const SOLVERS_AGREE: f64 = 0.01;
/// The minima that the full solver starts from, when it takes over.
const CAREFUL_SEEDS: usize = 4;

/// The share of the data's total that a futile search leaves.
const FUTILE: f64 = 0.6;

/// How hard a search tries, and whether anybody watches it.
#[derive(Clone, Copy)]
pub struct Effort {
    /// For each experiment.
    pub most_work: usize,
    /// Whether it ends as soon as a few starts agree.
    pub is_brief: bool,
    pub is_shown: bool,
}

impl Effort {
    pub const FULL: Self = Self { most_work: MOST_WORK, is_brief: false, is_shown: false };
    pub const BRIEF: Self = Self { most_work: MOST_WORK / 16, is_brief: true, is_shown: false };

    /// About how many rows its descents work on.
    pub fn rows(self) -> usize {
        if self.is_brief { 40 } else { 160 }
    }
}

/// The outcome for one assignment of columns to states.
#[derive(Clone)]
pub struct Found {
    pub values: Vec<f64>,
    /// The whole loss.
    pub loss: f64,
    pub noise: Noise,
    pub stop: Stop,
    pub method: Method,
    pub tally: Tally,
    /// Best first.
    pub finishes: Vec<Finish>,
}

impl Found {
    /// Values that no search gave.
    pub fn direct(values: Vec<f64>, loss: f64, noise: Noise) -> Self {
        let tally = Tally::default();
        Self { values, loss, noise, stop: Stop::Direct, method: Method::Careful, tally, finishes: Vec::new() }
    }
}

/// Searches from `given` and from values of its own. `None` if no start could be solved.
pub fn search(engine: Engine, effort: Effort, given: Vec<f64>) -> Option<Found> {
    match engine.problem.blocks.len() {
        1 => Multistart::new(engine, effort).run(given),
        _ => experiments::search(engine, effort, given),
    }
}

struct Multistart<'a> {
    engine: Engine<'a>,
    effort: Effort,
    starts: Starts<'a>,
    minima: Minima,
    tried: usize,
    evaluations: usize,
}

/// What the full solver makes of some values.
struct Judgement {
    /// On the coarse rows.
    loss: Option<f64>,
    is_stiff: bool,
}

impl<'a> Multistart<'a> {
    fn new(engine: Engine<'a>, effort: Effort) -> Self {
        let effort = Effort { most_work: effort.most_work * engine.problem.blocks.len(), ..effort };
        let minima = Minima::new(engine.coarse.total);
        Self { engine, effort, starts: Starts::new(engine.problem), minima, tried: 0, evaluations: 0 }
    }

    fn run(mut self, given: Vec<f64>) -> Option<Found> {
        let Engine { problem, monitor, coarse, .. } = self.engine;
        let Judgement { loss: given_loss, is_stiff } = self.judge(&given);
        self.minima.begin_with(&given, given_loss);
        if self.effort.is_shown && monitor.recorded() == 0 {
            self.record(Stage::OwnValues, &given, given_loss.map_or(f64::INFINITY, |loss| loss + coarse.scatter));
        }
        if problem.unknowns.is_empty() {
            return given_loss.map(|loss| Found::direct(given, loss + coarse.scatter, coarse.noise));
        }
        self.rounds(vec![given.clone()]);

        let system = problem.system();
        let jumps = system.arena.reachable(&system.rates).into_iter().any(|id| system.arena.node(id).jumps());
        let quick = (!jumps).then(|| self.polish()).flatten();
        let is_promising_and_stiff = is_stiff && given_loss.is_some_and(|loss| loss < coarse.total);
        let is_trusted = |found: &Found| self.is_futile() || !is_promising_and_stiff && self.is_sound(found);
        let is_final = quick.as_ref().is_some_and(is_trusted);
        if monitor.is_cancelled() {
            let found = quick.or_else(|| self.unpolished(Stop::Cancelled));
            return found.map(|found| Found { stop: Stop::Cancelled, ..found });
        } else if is_final {
            return quick;
        }
        let mut seeds: Vec<Vec<f64>> = quick.into_iter().map(|found| found.values).collect();
        seeds.extend(self.minima.distinct(CAREFUL_SEEDS).into_iter().chain([given]));
        let so_far = self.unpolished(Stop::Cancelled);
        self.engine = self.engine.with(Method::Careful);
        self.minima = Minima::new(coarse.total);
        self.rounds(seeds);
        self.polish().or_else(|| match monitor.is_cancelled() {
            true => self.unpolished(Stop::Cancelled).or(so_far),
            false => self.unpolished(Stop::Blocked),
        })
    }

    /// Whether a brief search has explained next to nothing. Such data have endless equally poor minima.
    fn is_futile(&self) -> bool {
        self.effort.is_brief
            && self.minima.best_loss().is_finite()
            && self.minima.best_loss() > FUTILE * self.engine.coarse.total
    }

    /// The lanes know neither stiffness nor switches, and may step over a short pulse. So the full solver must agree.
    fn is_sound(&self, found: &Found) -> bool {
        let [quick, careful] = [Method::Lanes, Method::Careful].map(|method| self.look(method, &[&found.values])[0]);
        let agree =
            |(quick, careful): (f64, f64)| quick.max(careful) <= self.minima.alike(quick.min(careful), SOLVERS_AGREE);
        found.stop != Stop::Blocked && quick.zip(careful).is_some_and(agree)
    }

    /// No cancel stops it, so that there is always a best so far.
    fn judge(&self, values: &[f64]) -> Judgement {
        let Engine { problem, coarse, .. } = self.engine;
        let accuracy = self.engine.leg(Stage::OwnValues, coarse, LOOK_TOLERANCE).accuracy;
        let mut is_stiff = false;
        let run = |block: &Block| {
            let schedule = block.experiment.schedule(coarse.rows);
            let mut careful = Careful::of_block(problem, block, schedule, accuracy, &NEVER);
            let curves = careful.run(&problem.setup_at(block, values));
            is_stiff |= careful.met_stiffness;
            (curves.rows() == schedule.rows).then_some(curves)
        };
        let curves: Option<Vec<_>> = problem.blocks.iter().map(run).collect();
        let loss = curves.map(|curves| coarse.evaluate(problem, &curves).loss).filter(|loss| loss.is_finite());
        Judgement { loss, is_stiff }
    }

    /// The coarse loss at each of `points`.
    fn look(&self, method: Method, points: &[&[f64]]) -> Vec<Option<f64>> {
        let engine = self.engine.with(method);
        let leg = engine.leg(Stage::Descending, engine.coarse, LOOK_TOLERANCE);
        let look = |values: &&[f64]| Descent::new(&engine.problem.unknowns, values.to_vec(), vec![leg]);
        let mut looks: Vec<Descent> = points.iter().map(look).collect();
        engine.descend(&mut looks);
        looks.iter().map(Descent::loss).collect()
    }

    fn tally(&self) -> Tally {
        Tally { evaluations: self.evaluations, starts: self.tried, agreed: self.minima.agreed().min(self.tried) }
    }

    fn role(&self, shown: Role) -> Role {
        if self.effort.is_shown { shown } else { Role::Hidden }
    }

    fn record(&self, stage: Stage, values: &[f64], loss: f64) {
        self.engine.monitor.offer(self.engine.problem, values, loss);
        self.engine.monitor.record(stage, self.engine.problem, values, loss, self.tally());
    }

    /// Puts up to `most` points of a descent's way into the history, spread over the evaluations since `before`. Its
    /// legs had losses of their own, so each point is solved anew under the user's.
    fn replay(&self, descent: &Descent, most: usize, before: Tally, stage: Option<Stage>) {
        let Engine { problem, monitor, coarse, method, .. } = self.engine;
        let trail = &descent.trail;
        let shown: Vec<_> = trail.iter().rev().step_by(trail.len().div_ceil(most).max(1)).rev().collect();
        let losses = self.look(method, &shown.iter().map(|point| &point.values[..]).collect::<Vec<_>>());
        for (done, (point, loss)) in (1..).zip(shown.iter().zip(losses)) {
            let Some(loss) = loss else { continue };
            let evaluations = before.evaluations + (self.evaluations - before.evaluations) * done / shown.len();
            let tally = if done == shown.len() { self.tally() } else { Tally { evaluations, ..before } };
            monitor.record(stage.unwrap_or(point.stage), problem, &point.values, loss + coarse.scatter, tally);
        }
    }

    fn unpolished(&self, stop: Stop) -> Option<Found> {
        let best = self.minima.finishes.first()?;
        Some(Found {
            values: best.values.clone(),
            loss: best.loss + self.engine.coarse.scatter,
            noise: self.engine.coarse.noise,
            stop,
            method: self.engine.method,
            tally: self.tally(),
            finishes: self.minima.finishes.clone(),
        })
    }
}
