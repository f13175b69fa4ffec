//! The search for the best minimum: rounds of starts until more seem pointless, then a polish of the best few.
//!
//! Every choice rests on counts and losses, never on a clock, so the answer is the same on any machine's threads.

use super::curves::Careful;
use super::descent::{Descent, Ending, Leg};
use super::engine::{Engine, FINAL_TOLERANCE, Method};
use super::progress::Reporter;
use super::starts::{Route, Starts};
use super::unknowns::Unknown;
use super::{Stage, Stop};
use crate::solve::NEVER;

/// Operations of one lane after which no further round begins: a few seconds on one core.
pub const MOST_WORK: usize = 400_000_000;
/// Losses this close, as a share, count as the same minimum.
const AGREEMENT: f64 = 1e-3;
const MOST_REPORTS_A_ROUND: usize = 40;

const FRESH_ROUTES: [Route; 8] = [
    Route::Direct,
    Route::Widening,
    Route::Following(0),
    Route::Guided(0),
    Route::Direct,
    Route::Following(1),
    Route::Widening,
    Route::Leashed,
];
/// The first round takes the routes that seldom go astray. Later rounds then know what is worth their work.
const FIRST_ROUTES: [Route; 3] = [Route::Following(0), Route::Following(1), Route::Leashed];
const HOP_ROUTES: [Route; 3] = [Route::Direct, Route::Leashed, Route::Direct];
/// The full solver cannot be pulled.
const CAREFUL_ROUTES: [Route; 4] = [Route::Guided(0), Route::Widening, Route::Direct, Route::Guided(1)];

/// Where one start ended.
#[derive(Clone, Debug)]
pub struct Finish {
    pub values: Vec<f64>,
    /// On the coarse rows, without the scatter within them.
    pub loss: f64,
    pub settled: bool,
    /// Whether it began away from all known minima, so that its agreement is evidence.
    independent: bool,
    /// 0 for the user's own values.
    work: usize,
}

/// The outcome for one assignment of columns to states.
pub struct Found {
    pub values: Vec<f64>,
    /// The whole sum of squares.
    pub sse: f64,
    pub stop: Stop,
    pub method: Method,
    pub starts: usize,
    pub agreed: usize,
    pub iterations: usize,
    /// Best first.
    pub finishes: Vec<Finish>,
}

impl Found {
    /// Values that no search gave.
    pub fn direct(values: Vec<f64>, sse: f64) -> Self {
        let (stop, method) = (Stop::Direct, Method::Careful);
        Self { values, sse, stop, method, starts: 0, agreed: 0, iterations: 0, finishes: Vec::new() }
    }
}

struct Searcher<'a, 'call, 'listener> {
    engine: Engine<'a>,
    reporter: &'call mut Reporter<'listener>,
    starts: Starts<'a>,
    finishes: Vec<Finish>,
    tried: usize,
    iterations: usize,
    most_work: usize,
}

/// `None` if no start could be solved.
pub fn search(engine: Engine, reporter: &mut Reporter, most_work: usize) -> Option<Found> {
    let problem = engine.problem;
    let starts = Starts::new(problem);
    let mut searcher = Searcher { engine, reporter, starts, finishes: Vec::new(), tried: 0, iterations: 0, most_work };
    let given = problem.given_values();
    let (given_loss, is_stiff) = searcher.judge(&given);
    searcher.finishes.extend(given_loss.map(|loss| Finish {
        values: given.clone(),
        loss,
        settled: false,
        independent: false,
        work: 0,
    }));
    if searcher.reporter.starts_done == 0 {
        let loss = given_loss.map_or(f64::INFINITY, |loss| loss + problem.data.coarse.scatter);
        searcher.reporter.report(Stage::OwnValues, problem, &given, loss);
    }
    if problem.unknowns.is_empty() {
        return given_loss.map(|loss| Found::direct(given, loss + problem.data.coarse.scatter));
    }
    searcher.rounds(vec![given.clone()]);

    let system = problem.system();
    let jumps = system.arena.reachable(&system.rates).into_iter().any(|id| system.arena.node(id).jumps());
    let quick = (!jumps).then(|| searcher.polish()).flatten();
    // The lanes know neither stiffness nor switches, and may step over a short pulse.
    let is_sound = |found: &Found| {
        let [quick, careful] =
            [Method::Lanes, Method::Careful].map(|method| searcher.look(method, &[&found.values])[0]);
        let agree = |(quick, careful): (f64, f64)| quick.max(careful) <= searcher.alike(quick.min(careful), 0.01);
        found.stop != Stop::Blocked && quick.zip(careful).is_some_and(agree)
    };
    let promising_and_stiff = is_stiff && given_loss.is_some_and(|loss| loss < problem.data.coarse.total);
    if searcher.reporter.is_cancelled() {
        let found = quick.or_else(|| searcher.unpolished(Stop::Cancelled));
        return found.map(|found| Found { stop: Stop::Cancelled, ..found });
    } else if !promising_and_stiff && quick.as_ref().is_some_and(is_sound) {
        return quick;
    }
    let mut seeds: Vec<Vec<f64>> = quick.into_iter().map(|found| found.values).collect();
    seeds.extend(searcher.minima(4).into_iter().map(<[f64]>::to_vec).chain([given]));
    let so_far = searcher.unpolished(Stop::Cancelled);
    searcher.engine = engine.with(Method::Careful);
    searcher.finishes.clear();
    searcher.rounds(seeds);
    searcher.polish().or_else(|| match searcher.reporter.is_cancelled() {
        true => searcher.unpolished(Stop::Cancelled).or(so_far),
        false => searcher.unpolished(Stop::Blocked),
    })
}

impl<'a> Searcher<'a, '_, '_> {
    /// The full solver's coarse loss at `values`, and whether the run was stiff. No cancel stops it, so that there is
    /// always a best so far.
    fn judge(&self, values: &[f64]) -> (Option<f64>, bool) {
        let (problem, coarse) = (self.engine.problem, &self.engine.problem.data.coarse);
        let budget = self.engine.leg(Stage::OwnValues, coarse, 1e-8, 0, 0.0).budget;
        let mut careful = Careful::new(problem, &coarse.times, 1e-8, budget, &NEVER);
        let curves = careful.values(values);
        let loss = (curves.rows() == coarse.times.len()).then(|| curves.evaluate(coarse, &problem.assignment).loss);
        (loss.filter(|loss| loss.is_finite()), careful.met_stiffness)
    }

    /// The coarse loss at each of `points`.
    fn look(&self, method: Method, points: &[&Vec<f64>]) -> Vec<Option<f64>> {
        let (engine, problem) = (self.engine.with(method), self.engine.problem);
        let leg = engine.leg(Stage::Descending, &problem.data.coarse, 1e-8, 0, 0.0);
        let mut looks: Vec<_> =
            points.iter().map(|values| Descent::new(&problem.unknowns, values.to_vec(), vec![leg])).collect();
        engine.descend(&mut looks);
        looks.iter().map(Descent::loss).collect()
    }

    fn best_loss(&self) -> f64 {
        self.finishes.first().map_or(f64::INFINITY, |best| best.loss)
    }

    /// The largest loss that is the same as `loss`, for all that the search's tolerance can tell.
    fn alike(&self, loss: f64, share: f64) -> f64 {
        let coarse = &self.engine.problem.data.coarse;
        loss + share * (loss + 1e-5 * coarse.total)
    }

    fn agreeing(&self) -> impl Iterator<Item = &Finish> {
        let limit = self.alike(self.best_loss(), AGREEMENT);
        self.finishes.iter().take_while(move |finish| finish.loss <= limit)
    }

    /// One finish for each of the best distinct losses.
    fn minima(&self, most: usize) -> Vec<&[f64]> {
        let mut limit = f64::NEG_INFINITY;
        let mut is_new = |finish: &&Finish| {
            let is_new = finish.loss > limit;
            limit = if is_new { self.alike(finish.loss, AGREEMENT) } else { limit };
            is_new
        };
        self.finishes.iter().filter(&mut is_new).take(most).map(|finish| finish.values.as_slice()).collect()
    }

    /// Whether the best fit leaves so much unexplained that a far better one could exist.
    fn leaves_much(&self) -> bool {
        self.best_loss() > 0.25 * self.engine.problem.data.coarse.total
    }

    /// The work that a start may spend far from the best: a few times what it took to get there.
    fn allowance(&self) -> usize {
        let mut works: Vec<usize> =
            self.agreeing().filter(|finish| finish.independent).map(|finish| finish.work).collect();
        works.sort_unstable();
        let usual = works
            .get(works.len() / 2)
            .map_or(usize::MAX, |work| work * if self.leaves_much() || works.len() < 6 { 10 } else { 4 });
        usual.min((self.most_work / 16).max(120 * self.engine.usual_work()))
    }

    /// How many starts in a row must bring nothing: more where few agree, or where much is unexplained.
    fn patience(&self) -> usize {
        let agreed = self.agreeing().filter(|finish| finish.independent).count();

        let by_agreement = match agreed {
            0..=1 => 8,
            2..=5 => 4,
            _ => 1,
        };
        let by_misfit = if self.leaves_much() { 8 } else { 1 };
        by_agreement * by_misfit * if self.engine.method == Method::Lanes { 32 } else { 4 }
    }

    fn rounds(&mut self, mut seeds: Vec<Vec<f64>>) {
        let (engine, problem) = (self.engine, self.engine.problem);
        let (mut work, mut idle, mut size) = (0, 0, if engine.method == Method::Lanes { 32 } else { 8 });
        while work < self.most_work && idle < self.patience() && !self.reporter.is_cancelled() {
            let before = self.best_loss();
            let last = engine.leg(Stage::Descending, &problem.data.coarse, 1e-6, 80, 1e-6);
            let last = Leg { refuses_aliases: true, rival: before, ..last };
            let (mut descents, independent): (Vec<_>, Vec<_>) =
                self.plan(std::mem::take(&mut seeds), size, last).into_iter().unzip();
            let allowance = self.allowance();
            descents.iter_mut().for_each(|descent| descent.allowance = allowance);
            engine.descend(&mut descents);
            let spent: usize = descents.iter().map(|descent| descent.work).sum();
            self.record(&descents, &independent);

            idle = if self.alike(self.best_loss(), AGREEMENT) < before { 0 } else { idle + size };
            work += spent;
            // Longer rounds keep the lanes fuller, but a costly one would overrun the limit.
            if idle >= 2 * size && size < 256 && spent < self.most_work / 16 {
                size *= 2;
            }
        }
    }

    /// A round's descents, each with whether it is independent of the known minima.
    fn plan(&mut self, seeds: Vec<Vec<f64>>, size: usize, last: Leg<'a>) -> Vec<(Descent<'a>, bool)> {
        let (problem, in_lanes) = (self.engine.problem, self.engine.method == Method::Lanes);
        let descent =
            |values: Vec<f64>, route: Route| Descent::new(&problem.unknowns, values, route.legs(problem, last));
        let hops = if seeds.is_empty() && !self.finishes.is_empty() { size / 2 } else { 0 };
        let is_hopeless = in_lanes && self.best_loss() > 3.0 * problem.data.coarse.total;
        let direct = seeds.iter().filter(|_| !is_hopeless);
        let mut planned: Vec<_> = direct.map(|seed| (descent(seed.clone(), Route::Direct), in_lanes)).collect();
        planned.extend(seeds.into_iter().filter(|_| in_lanes).map(|seed| (descent(seed, Route::Following(0)), true)));
        let routes: &[Route] = match (in_lanes, self.tried) {
            (false, _) => &CAREFUL_ROUTES,
            (true, 0) => &FIRST_ROUTES,
            (true, _) => &FRESH_ROUTES,
        };
        for route in routes.iter().cycle().take((size - hops).saturating_sub(planned.len())) {
            planned.push((descent(self.starts.fresh(), *route), true));
        }
        let minima: Vec<Vec<f64>> = self.minima(6).into_iter().map(<[f64]>::to_vec).collect();
        for route in HOP_ROUTES.iter().cycle().take(hops) {
            planned.push((descent(self.starts.hop(&minima), if in_lanes { *route } else { Route::Direct }), false));
        }
        planned
    }

    fn record(&mut self, descents: &[Descent], independent: &[bool]) {
        let before = self.best_loss();
        for (descent, &independent) in descents.iter().zip(independent) {
            let settled = descent.ending == Some(Ending::Settled);
            let finish =
                |loss| Finish { values: descent.values.clone(), loss, settled, independent, work: descent.work };
            self.finishes.extend(descent.loss().map(finish));
            self.iterations += descent.iterations;
        }
        self.finishes.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        // The user's own values may be an alias. They stand only while no descent, which refuses those, comes near.
        if let [own, next, ..] = &self.finishes[..]
            && own.work == 0
            && next.loss <= self.alike(2.0 * own.loss, AGREEMENT)
        {
            self.finishes.remove(0);
        }
        self.tried += descents.len();
        self.reporter.starts_done += descents.len();
        let limit = self.alike(self.best_loss(), 0.1 * AGREEMENT);
        let leads = limit < before && limit + self.engine.problem.data.coarse.scatter < self.reporter.best_loss();
        match descents.iter().find(|descent| descent.loss().is_some_and(|loss| loss <= limit)) {
            Some(leader) if leads => self.replay(leader, MOST_REPORTS_A_ROUND),
            _ => self.reporter.announce(Stage::Searching),
        }
    }

    /// Reports a descent's way. Its legs had losses of their own, so each point is solved anew under the user's.
    fn replay(&mut self, leader: &Descent, most: usize) {
        let (problem, coarse) = (self.engine.problem, &self.engine.problem.data.coarse);
        let shown: Vec<_> = leader.trail.iter().rev().step_by(leader.trail.len().div_ceil(most).max(1)).rev().collect();
        let losses = self.look(self.engine.method, &shown.iter().map(|(_, values)| values).collect::<Vec<_>>());
        for ((stage, values), loss) in shown.into_iter().zip(losses) {
            if let Some(loss) = loss {
                self.reporter.report(*stage, problem, values, loss + coarse.scatter);
            }
        }
    }

    /// The finishes worth a polish. Among equals the one most like the user's values comes first, which keeps the
    /// roles of a symmetric model's parameters, and leaves alone what the data do not determine.
    fn candidates(&self) -> Vec<Vec<f64>> {
        let distance = |finish: &&Finish| {
            let part = |(unknown, value): (&Unknown, &f64)| {
                let ratio = unknown.width(*value) / unknown.width(unknown.confine(unknown.given));
                ratio.ln().powi(2).min(1e4)
            };
            self.engine.problem.unknowns.iter().zip(&finish.values).map(part).sum::<f64>()
        };
        let equals = self.finishes.iter().take_while(|finish| finish.loss <= self.alike(self.best_loss(), 3e-5));
        let nearest = equals.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let close = self.finishes.iter().take_while(|finish| finish.loss <= self.alike(self.best_loss(), 0.03));
        let creeping =
            close.filter(|finish| !finish.settled).take(if self.engine.method == Method::Lanes { 6 } else { 1 });
        nearest.into_iter().chain(creeping).map(|finish| finish.values.clone()).collect()
    }

    fn polish(&mut self) -> Option<Found> {
        let (engine, problem, data) = (self.engine, self.engine.problem, self.engine.problem.data);
        let patient = if engine.method == Method::Lanes { 400 } else { 100 };
        let settle = engine.leg(Stage::Polishing, &data.coarse, 1e-7, patient, 1e-9);

        let descent = |values: Vec<f64>, leg: Leg<'a>| {
            let mut descent = Descent::new(&problem.unknowns, values, vec![leg]);
            descent.allowance = (MOST_WORK / 64).max(30 * engine.usual_work());
            descent
        };
        // All but the first must show that they can overtake it.
        let rivals = std::iter::once(f64::INFINITY).chain(std::iter::repeat(self.best_loss() / 1.05));
        let mut settling: Vec<_> = self
            .candidates()
            .into_iter()
            .zip(rivals)
            .map(|(values, rival)| descent(values, Leg { rival, ..settle }))
            .collect();
        engine.descend(&mut settling);
        self.iterations += settling.iter().map(|descent| descent.iterations).sum::<usize>();
        let least = settling.iter().filter_map(Descent::loss).reduce(f64::min)?;
        let settled =
            settling.iter().find(|descent| descent.loss().is_some_and(|loss| loss <= self.alike(least, 1e-6)))?;
        let precision = if engine.method == Method::Lanes { 1e-13 } else { 1e-11 };
        let finest = engine.leg(Stage::Polishing, &data.fine, FINAL_TOLERANCE, 30, precision);
        let mut last = [descent(settled.values.clone(), finest)];
        engine.descend(&mut last);
        let [last] = last;
        let sse = last.loss()? + data.fine.scatter;
        self.iterations += last.iterations;
        if sse < self.reporter.best_loss() * (1.0 + AGREEMENT) {
            if least < self.best_loss() * (1.0 - AGREEMENT) {
                self.replay(settled, MOST_REPORTS_A_ROUND / 4);
            }
            self.reporter.report(Stage::Polishing, problem, &last.values, sse);
        }
        let stop = match (settled.ending, last.ending) {
            (_, None) => Stop::Cancelled,
            (Some(Ending::Blocked), _) | (_, Some(Ending::Blocked)) => Stop::Blocked,
            (Some(Ending::Settled), _) | (_, Some(Ending::Settled)) => Stop::Converged,
            _ => Stop::IterationLimit,
        };
        Some(Found { values: last.values, sse, ..self.unpolished(stop)? })
    }

    fn unpolished(&self, stop: Stop) -> Option<Found> {
        let best = self.finishes.first()?;
        Some(Found {
            values: best.values.clone(),
            sse: best.loss + self.engine.problem.data.coarse.scatter,
            stop,
            method: self.engine.method,
            starts: self.tried,
            agreed: self
                .agreeing()
                .filter(|finish| finish.settled || finish.independent)
                .count()
                .max(1)
                .min(self.tried),
            iterations: self.iterations,
            finishes: self.finishes.clone(),
        })
    }
}
