//! From the best finishes to the minimum itself: they settle on the coarse rows, and the best goes on to all rows.

use super::minima::{AGREEMENT, Finish};
use super::rounds::LEADER_ITERATES;
use super::{Found, MOST_WORK, Multistart};
use crate::fit::descent::{Descent, Ending, Engine, FINAL_TOLERANCE, Leg, Method, Role};
use crate::fit::problem::Unknown;
use crate::fit::{Stage, Stop};

const SETTLING_TOLERANCE: f64 = 1e-7;
const SETTLING_PRECISION: f64 = 1e-9;
const LAST_ITERATIONS: usize = 30;
/// The work of one polish, unless its iterations are so costly that [`LAST_ITERATIONS`] take more.
const ALLOWANCE: usize = MOST_WORK / 64;
/// The same in a brief search, and there for a fit that explains little, as of an empty well.
const BRIEF_ALLOWANCE: usize = ALLOWANCE / 16;
const FUTILE_ALLOWANCE: usize = ALLOWANCE / 512;
/// Shares of the best loss: within which finishes are equals, within which one that is still creeping gets a chance,
/// and within which settled ones are equals.
const EQUAL: f64 = 3e-5;
const CLOSE: f64 = 0.03;
const SETTLED_EQUAL: f64 = 1e-6;
/// A later candidate must promise to come this many times below the first.
const OVERTAKING: f64 = 1.05;

/// What differs between the two methods.
struct Thoroughness {
    creeping_candidates: usize,
    settling_iterations: usize,
    last_precision: f64,
}

impl Thoroughness {
    fn of(method: Method) -> Self {
        match method {
            Method::Lanes => Self { creeping_candidates: 6, settling_iterations: 400, last_precision: 1e-13 },
            Method::Careful => Self { creeping_candidates: 1, settling_iterations: 100, last_precision: 1e-11 },
        }
    }
}

/// What the descents of one polish may spend, and what the monitor hears of them.
#[derive(Clone, Copy)]
struct Terms {
    allowance: usize,
    role: Role,
}

impl Terms {
    fn new(engine: &Engine, allowance: usize, role: Role) -> Self {
        Self { allowance: (allowance * engine.problem.blocks.len()).max(LAST_ITERATIONS * engine.usual_work()), role }
    }
}

impl Multistart<'_> {
    /// The finishes worth a polish. Among equals the one most like the user's values comes first, which keeps the
    /// roles of a symmetric model's parameters, and leaves alone what the data do not determine.
    fn candidates(&self) -> Vec<Vec<f64>> {
        const FARTHEST: f64 = 1e4;
        let distance = |finish: &&Finish| {
            let part = |(unknown, value): (&Unknown, &f64)| {
                let ratio = unknown.width(*value) / unknown.width(unknown.confine(unknown.given));
                ratio.ln().powi(2).min(FARTHEST)
            };
            self.engine.problem.unknowns.iter().zip(&finish.values).map(part).sum::<f64>()
        };
        let nearest = self.minima.within(EQUAL).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let most = if self.is_futile() { 0 } else { Thoroughness::of(self.engine.method).creeping_candidates };
        let creeping = self.minima.within(CLOSE).filter(|finish| !finish.settled).take(most);
        nearest.into_iter().chain(creeping).map(|finish| finish.values.clone()).collect()
    }

    pub(super) fn polish(&mut self) -> Option<Found> {
        let engine = self.engine;
        let role = self.role(Role::Refinement);
        let terms = match self.effort.is_brief {
            true if self.is_futile() => Terms { allowance: FUTILE_ALLOWANCE, role },
            true => Terms::new(&engine, BRIEF_ALLOWANCE, role),
            false => Terms::new(&engine, ALLOWANCE, role),
        };
        let before = self.tally();
        let best_loss = self.minima.best_loss();
        if self.effort.is_shown {
            engine.monitor.announce(Stage::Polishing);
        }
        let candidate = |(rank, values): (usize, Vec<f64>)| {
            let rival = if rank == 0 { f64::INFINITY } else { best_loss / OVERTAKING };
            descent(&engine, values, Leg { rival, ..settling_leg(&engine) }, terms)
        };
        let mut settling: Vec<Descent> = self.candidates().into_iter().enumerate().map(candidate).collect();
        engine.descend(&mut settling);
        self.evaluations += settling.iter().map(|descent| descent.iterations).sum::<usize>();
        let least = settling.iter().filter_map(Descent::loss).reduce(f64::min)?;
        let limit = self.minima.alike(least, SETTLED_EQUAL);
        let settled = settling.iter().find(|descent| descent.loss().is_some_and(|loss| loss <= limit))?;
        let last = last_descent(&engine, settled.values.clone(), terms);
        let loss = last.loss()? + engine.fine.scatter;
        self.evaluations += last.iterations;
        if self.effort.is_shown {
            if least < best_loss * (1.0 - AGREEMENT) {
                self.replay(settled, LEADER_ITERATES / 4, before, None);
            }
            self.record(Stage::Polishing, &last.values, loss);
        }
        let stop = stop_of(settled, &last);
        Some(Found { values: last.values, loss, ..self.unpolished(stop)? })
    }
}

/// `found`, polished under the engine's loss from `values`. `None` if those cannot be solved.
pub fn refine(engine: Engine, found: &Found, values: Vec<f64>, is_shown: bool) -> Option<Found> {
    let engine = engine.with(found.method);
    let terms = Terms::new(&engine, ALLOWANCE, if is_shown { Role::Refinement } else { Role::Hidden });
    let mut settling = [descent(&engine, values, settling_leg(&engine), terms)];
    engine.descend(&mut settling);
    let [settled] = settling;
    let last = last_descent(&engine, settled.values.clone(), terms);
    let mut refined = Found { loss: last.loss()? + engine.fine.scatter, noise: engine.fine.noise, ..found.clone() };
    refined.tally.evaluations += settled.iterations + last.iterations;
    refined.stop = stop_of(&settled, &last);
    refined.values = last.values;
    Some(refined)
}

fn settling_leg(engine: &Engine) -> Leg {
    let iterations = Thoroughness::of(engine.method).settling_iterations;
    Leg { iterations, precision: SETTLING_PRECISION, ..engine.leg(Stage::Polishing, engine.coarse, SETTLING_TOLERANCE) }
}

fn descent<'a>(engine: &Engine<'a>, values: Vec<f64>, leg: Leg, terms: Terms) -> Descent<'a> {
    let mut descent = Descent::new(&engine.problem.unknowns, values, vec![leg]);
    descent.allowance = terms.allowance;
    descent.role = terms.role;
    descent
}

fn last_descent<'a>(engine: &Engine<'a>, values: Vec<f64>, terms: Terms) -> Descent<'a> {
    let precision = Thoroughness::of(engine.method).last_precision;
    let leg =
        Leg { iterations: LAST_ITERATIONS, precision, ..engine.leg(Stage::Polishing, engine.fine, FINAL_TOLERANCE) };
    let mut last = [descent(engine, values, leg, terms)];
    engine.descend(&mut last);
    let [last] = last;
    last
}

fn stop_of(settled: &Descent, last: &Descent) -> Stop {
    match (settled.ending, last.ending) {
        (_, None) => Stop::Cancelled,
        (Some(Ending::Blocked), _) | (_, Some(Ending::Blocked)) => Stop::Blocked,
        (Some(Ending::Settled), _) | (_, Some(Ending::Settled)) => Stop::Converged,
        _ => Stop::IterationLimit,
    }
}
