//! Rounds of descents: which starts each has, how much work they get, and when there have been enough.

use super::Multistart;
use super::minima::AGREEMENT;
use super::routes::{self, Route};
use crate::fit::Stage;
use crate::fit::descent::{Descent, Leg, Method, Role};
use crate::model::eval::LANES;

/// The solver's tolerance, the least gain and the most iterations of a start under the user's loss.
const TOLERANCE: f64 = 1e-6;
const PRECISION: f64 = 1e-6;
const ITERATIONS: usize = 80;
const FIRST_ROUND: usize = 2 * LANES;
const FIRST_CAREFUL_ROUND: usize = 8;
const LARGEST_ROUND: usize = 256;
/// Independent starts at the best minimum that make it well attested, and that end a brief search.
const MANY_WITNESSES: usize = 6;
const FEW_WITNESSES: usize = 3;
/// No round doubles, and no start goes on, past this part of all the work.
const PARTS_OF_WORK: usize = 16;
/// Ordinary iterations that a start may always have.
const LEAST_ALLOWANCE: usize = 120;
/// The known minima that hops set out from.
const HOP_ORIGINS: usize = 6;
/// Values this many times worse than the data's means are not worth a plain descent.
const HOPELESS: f64 = 3.0;
/// Iterates for the history: of a start that takes the lead, and of one that does not.
pub const LEADER_ITERATES: usize = 40;
const OTHER_ITERATES: usize = 16;
/// Starts that bring nothing join the history until it is this long.
const AMPLE_HISTORY: usize = 60;

/// A round's descents, and for each whether it is independent of the known minima.
#[derive(Default)]
struct Round<'a> {
    descents: Vec<Descent<'a>>,
    independent: Vec<bool>,
}

impl<'a> Multistart<'a> {
    pub(super) fn rounds(&mut self, mut seeds: Vec<Vec<f64>>) {
        let engine = self.engine;
        let first = if engine.method == Method::Lanes { FIRST_ROUND } else { FIRST_CAREFUL_ROUND };
        let mut size = if self.effort.is_brief { first / 2 } else { first };
        let mut work = 0;
        let mut idle = 0;
        while work < self.effort.most_work && idle < self.patience() && !engine.monitor.is_cancelled() {
            let before = self.minima.best_loss();
            let mut round = self.plan(std::mem::take(&mut seeds), size);
            engine.descend(&mut round.descents);
            self.take_in(&round);

            let spent: usize = round.descents.iter().map(|descent| descent.work).sum();
            idle = if self.minima.alike(self.minima.best_loss(), AGREEMENT) < before { 0 } else { idle + size };
            work += spent;
            // Longer rounds keep the lanes fuller, but a costly one would overrun the limit.
            if idle >= 2 * size && size < LARGEST_ROUND && spent < self.effort.most_work / PARTS_OF_WORK {
                size *= 2;
            }
        }
    }

    /// How many starts in a row must bring nothing: more where few agree, or where much is unexplained.
    fn patience(&self) -> usize {
        let witnesses = self.minima.witnesses().count();
        let usual = if self.engine.method == Method::Lanes { FIRST_ROUND } else { FIRST_CAREFUL_ROUND / 2 };
        if self.effort.is_brief {
            return if witnesses >= FEW_WITNESSES || self.tried > 0 && self.is_futile() { 0 } else { usual / 2 };
        }
        let by_agreement = match witnesses {
            0..=1 => 8,
            2..MANY_WITNESSES => 4,
            _ => 1,
        };
        let by_misfit = if self.minima.leave_much() { 8 } else { 1 };
        by_agreement * by_misfit * usual
    }

    /// The work that a start may spend far from the best: a few times what it took to get there.
    fn allowance(&self) -> usize {
        let mut works: Vec<usize> = self.minima.witnesses().map(|finish| finish.work).collect();
        works.sort_unstable();
        let factor = if self.minima.leave_much() || works.len() < MANY_WITNESSES { 10 } else { 4 };
        let usual = works.get(works.len() / 2).map_or(usize::MAX, |work| work * factor);
        let least = LEAST_ALLOWANCE * self.engine.usual_work();
        usual.min(if self.effort.is_brief { least } else { least.max(self.effort.most_work / PARTS_OF_WORK) })
    }

    fn plan(&mut self, seeds: Vec<Vec<f64>>, size: usize) -> Round<'a> {
        let engine = self.engine;
        let in_lanes = engine.method == Method::Lanes;
        let last = Leg {
            iterations: ITERATIONS,
            precision: PRECISION,
            refuses_aliases: true,
            rival: self.minima.best_loss(),
            ..engine.leg(Stage::Descending, engine.coarse, TOLERANCE)
        };
        let map = routes::Map::new(engine.problem, last);
        let allowance = self.allowance();
        let mut round = Round::default();
        let add = |round: &mut Round<'a>, values: Vec<f64>, route: Route, is_independent: bool| {
            let mut descent = Descent::new(&engine.problem.unknowns, values, map.legs(route));
            descent.allowance = allowance;
            round.descents.push(descent);
            round.independent.push(is_independent);
        };
        let hops = if seeds.is_empty() && !self.minima.finishes.is_empty() { size / 2 } else { 0 };
        if !in_lanes || self.minima.best_loss() <= HOPELESS * engine.coarse.total {
            seeds.iter().for_each(|seed| add(&mut round, seed.clone(), Route::Direct, in_lanes));
        }
        seeds.into_iter().filter(|_| in_lanes).for_each(|seed| add(&mut round, seed, routes::FIRST[0], true));
        let fresh: &[Route] = match self.tried {
            _ if !in_lanes => &routes::CAREFUL,
            0 => &routes::FIRST,
            _ => &routes::FRESH,
        };
        for route in fresh.iter().cycle().take((size - hops).saturating_sub(round.descents.len())) {
            add(&mut round, self.starts.fresh(), *route, true);
        }
        let origins = self.minima.distinct(HOP_ORIGINS);
        for route in routes::HOP.iter().cycle().take(hops) {
            add(&mut round, self.starts.hop(&origins), if in_lanes { *route } else { Route::Direct }, false);
        }
        for (number, descent) in round.descents.iter_mut().enumerate() {
            descent.role = self.role(Role::Start(number));
        }
        round
    }

    fn take_in(&mut self, Round { descents, independent }: &Round) {
        let tally_before = self.tally();
        let best_before = self.minima.best_loss();
        self.minima.add(descents, independent);
        self.evaluations += descents.iter().map(|descent| descent.iterations).sum::<usize>();
        self.tried += descents.len();
        if !self.effort.is_shown {
            return;
        }
        let monitor = self.engine.monitor;
        monitor.end_round(self.tally().agreed);
        // Of the starts that got equally far, the one with the longest way has most to show.
        let longest = |limit: f64| {
            let arrived = descents.iter().filter(|descent| descent.loss().is_some_and(|loss| loss <= limit));
            arrived.max_by_key(|descent| descent.trail.len())
        };
        let limit = self.minima.alike(self.minima.best_loss(), 0.1 * AGREEMENT);
        if let Some(leader) = longest(limit).filter(|_| limit < best_before) {
            self.replay(leader, LEADER_ITERATES, tally_before, None);
        } else if let Some(other) = longest(f64::INFINITY).filter(|_| monitor.recorded() < AMPLE_HISTORY) {
            self.replay(other, OTHER_ITERATES, tally_before, Some(Stage::Searching));
        }
    }
}
