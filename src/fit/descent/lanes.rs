//! Many descents at once, each in a lane of one solver, which runs its experiments in turn.
//!
//! No lane affects another, so neither the order in which descents are taken up nor the number of threads changes a
//! result. Plain squares are summed in vectors here; every other term comes from [`Noise::term`].

use std::slice::IterMut;
use std::sync::Mutex;

use rayon::prelude::*;

use super::turns::Turns;
use super::{Descent, Engine};
use crate::fit::evaluation::{Evaluation, LaneRuns, Observed};
use crate::fit::problem::{Noise, Samples};
use crate::model::eval::{LANES, Lanes, Mask, Number, vectorized};
use crate::solve::{Coordinate, pick};

/// Loading a lane costs about as much as this many steps, and a step this many instructions beside the tape's.
const LOAD_STEPS: usize = 20;
const STEP_OVERHEAD: usize = 10;

pub fn descend(engine: &Engine, descents: &mut [Descent]) {
    let workers = descents.len().div_ceil(LANES).min(rayon::current_num_threads());
    let queue = Mutex::new(descents.iter_mut());
    (0..workers).into_par_iter().for_each(|_| {
        let mut batch = Batch::new(engine, &queue);
        (0..LANES).for_each(|lane| batch.begin(lane, None));
        vectorized(
            #[inline(always)]
            || {
                while !batch.runs.solver.running().is_empty() && !engine.monitor.is_cancelled() {
                    batch.advance();
                }
            },
        );
    });
}

/// The evaluation that one lane is working on.
struct Job<'a, 'run, 'unknowns> {
    descent: &'run mut Descent<'unknowns>,
    /// Of the blocks that are done.
    evaluation: Evaluation,
    block: usize,
    samples: &'a Samples,
    last_row: usize,
    loaded_at: usize,
}

struct Batch<'a, 'run, 'unknowns> {
    engine: &'a Engine<'a>,
    queue: &'a Mutex<IterMut<'run, Descent<'unknowns>>>,
    runs: LaneRuns<'a>,
    jobs: [Option<Job<'a, 'run, 'unknowns>>; LANES],
    /// The row of each lane that is at one.
    rows: [usize; LANES],
    attempts: usize,
    loss: Lanes,
    /// Over the present block's residuals so far: the lower triangle of JᵀJ, and then Jᵀr.
    sums: Vec<Lanes>,
    /// An observable's derivatives, and a residual's.
    slopes: Vec<Lanes>,
    scaled: Vec<Lanes>,
    turns: Vec<Turns>,
    /// Each lane's most turns that are not an alias.
    most_turns: Lanes,
}

/// One residual in each of some lanes, and 0 in the rest.
#[derive(Default)]
struct Terms {
    lanes: Mask,
    loss: Lanes,
    residual: Lanes,
    /// From the observable's slopes to the residual's.
    factor: Lanes,
}

impl<'a, 'run, 'unknowns> Batch<'a, 'run, 'unknowns> {
    fn new(engine: &'a Engine<'a>, queue: &'a Mutex<IterMut<'run, Descent<'unknowns>>>) -> Self {
        let directions = engine.problem.directions.len();
        let zero = Lanes::default();
        Self {
            engine,
            queue,
            runs: LaneRuns::new(engine.problem, engine.sensitivity),
            jobs: [const { None }; LANES],
            rows: [0; LANES],
            attempts: 0,
            loss: zero,
            sums: vec![zero; triangle(directions) + directions],
            slopes: vec![zero; directions],
            scaled: vec![zero; directions],
            turns: Turns::all(engine.problem),
            most_turns: zero,
        }
    }

    /// Starts the next evaluation of `descent`, or of a waiting one if that is over.
    fn begin(&mut self, lane: usize, descent: Option<&'run mut Descent<'unknowns>>) {
        let next = || self.queue.lock().ok().and_then(|mut waiting| waiting.next());
        let Some(descent) = descent.filter(|descent| descent.ask().is_some()).or_else(next) else {
            return self.runs.solver.halt(lane);
        };
        self.loss.0[lane] = 0.0;
        self.load(lane, descent, Evaluation::zero(self.engine.problem), 0);
    }

    fn load(&mut self, lane: usize, descent: &'run mut Descent<'unknowns>, evaluation: Evaluation, index: usize) {
        let Some(values) = descent.ask() else { return self.begin(lane, None) };
        let leg = descent.leg();
        let block = &self.engine.problem.blocks[index];
        let experiment = block.experiment;
        let samples = experiment.samples(leg.objective.rows);
        let rows = leg.rows(block);
        self.runs.load(lane, block, experiment.schedule(leg.objective.rows), values, leg.accuracy);
        self.sums.iter_mut().for_each(|sum| sum.0[lane] = 0.0);
        self.turns.iter_mut().for_each(|turns| turns.reset(lane, self.runs.solver.state()));
        // A move onto the data can add a turn of its own.
        let moves = if leg.pull > 0.0 || !experiment.protocol.restarts.is_empty() { rows as f64 } else { 0.0 };
        let most = samples.times[rows - 1] / experiment.gap + 1.0 + moves;
        self.most_turns.0[lane] = if leg.refuses_aliases { most } else { f64::INFINITY };
        self.jobs[lane] =
            Some(Job { descent, evaluation, block: index, samples, last_row: rows - 1, loaded_at: self.attempts });
    }

    #[inline(always)]
    fn advance(&mut self) {
        let running = self.runs.solver.running();
        let progress = self.runs.solver.attempt();
        self.attempts += 1;
        let mut failed = progress.failed;
        for turns in &mut self.turns {
            turns.follow(self.runs.solver.state());
            failed.0 |= running.0 & Mask::of(|lane| turns.count.0[lane] > self.most_turns.0[lane]).0;
        }
        let arrived = Mask(progress.arrived.0 & !failed.0);
        let mut at_row = Mask::default();
        for lane in arrived.lanes() {
            if let Some(row) = self.runs.row(lane) {
                self.rows[lane] = row;
                at_row.0 |= 1 << lane;
            }
        }
        if !at_row.is_empty() {
            for series in 0..self.engine.problem.assignment.len() {
                self.observe(series, at_row);
            }
        }
        for lane in arrived.lanes() {
            let Some(job) = &self.jobs[lane] else { continue };
            // A trial that is worse already needs no more rows.
            if at_row.has(lane) && self.rows[lane] == job.last_row || self.loss.0[lane] > job.descent.loss_to_beat() {
                self.finish(lane, true);
            } else {
                self.runs.go_on(lane);
            }
        }
        for lane in failed.lanes() {
            self.finish(lane, false);
        }
    }

    /// Adds one series' residuals in the lanes that are at a row, and pulls their state towards it.
    #[inline(always)]
    fn observe(&mut self, series: usize, at_row: Mask) {
        let observable = self.engine.problem.assignment[series];
        let [mut weight, mut target, mut level, mut pull, mut knee] = [Lanes::default(); 5];
        let [mut squared, mut special, mut bent, mut pulled] = [Mask::default(); 4];
        for lane in at_row.lanes() {
            let Some(job) = &self.jobs[lane] else { continue };
            let leg = job.descent.leg();
            let cell = job.samples.cell(self.rows[lane], series);
            let link = job.samples.links[series];
            let is_special = cell.censored > 0 || leg.objective.noise.is_of_counts();
            weight.0[lane] = cell.weight;
            target.0[lane] = cell.target;
            level.0[lane] = cell.level;
            pull.0[lane] = leg.pull;
            knee.0[lane] = link.knee.unwrap_or(0.0);
            squared.0 |= u16::from(cell.count > 0.0 && !is_special) << lane;
            special.0 |= u16::from(is_special) << lane;
            bent.0 |= u16::from(link.knee.is_some()) << lane;
            pulled.0 |= u16::from(cell.count > 0.0 && leg.pull > 0.0) << lane;
        }
        let observed = self.runs.observe(observable, at_row, &mut self.slopes);
        if !squared.is_empty() {
            let mut value = observed.value;
            let mut factor = observed.factor * weight;
            if !bent.is_empty() {
                let radius = (value * value + knee * knee).map(f64::sqrt);
                value = pick(bent, ((value + radius) * 0.5).ln(), value);
                factor = pick(bent, factor / radius, factor);
            }
            let residual = pick(squared, (value - target) * weight, Lanes::default());
            self.add(&Terms { lanes: squared, loss: residual * residual, residual, factor });
        }
        for rank in 0.. {
            if special.is_empty() {
                break;
            }
            let terms = self.special_terms(series, &mut special, rank, &observed);
            self.add(&terms);
        }
        if !pulled.is_empty() && observable < self.engine.problem.coordinates.len() {
            self.pull(series, pulled, pull, level);
        }
    }

    /// The term of that `rank` in each lane's cell. Lanes that have no later one leave `waiting`.
    #[inline(never)]
    fn special_terms(&self, series: usize, waiting: &mut Mask, rank: usize, observed: &Observed) -> Terms {
        let mut terms = Terms::default();
        for lane in std::mem::take(waiting).lanes() {
            let Some(Job { descent, samples, .. }) = &self.jobs[lane] else { continue };
            let mut readings = samples.readings(samples.cell(self.rows[lane], series)).skip(rank);
            let Some(reading) = readings.next() else { continue };
            let noise: Noise = descent.leg().objective.noise;
            let term = noise.term(samples.links[series], reading, observed.value.0[lane]);
            terms.lanes.0 |= 1 << lane;
            terms.loss.0[lane] = term.loss;
            terms.residual.0[lane] = term.residual;
            terms.factor.0[lane] = term.slope * observed.factor.0[lane];
            waiting.0 |= u16::from(readings.next().is_some()) << lane;
        }
        terms
    }

    #[inline(always)]
    fn add(&mut self, terms: &Terms) {
        let count = self.slopes.len();
        self.loss = self.loss + terms.loss;
        for row in 0..count {
            self.scaled[row] = pick(terms.lanes, self.slopes[row] * terms.factor, Lanes::default());
            for column in 0..row + 1 {
                let sum = &mut self.sums[triangle(row) + column];
                *sum = *sum + self.scaled[row] * self.scaled[column];
            }
            let sum = &mut self.sums[triangle(count) + row];
            *sum = *sum + terms.residual * self.scaled[row];
        }
    }

    /// Moves a state a `share` of the way to the `level` that was observed, which synchronizes the run with the data.
    #[inline(always)]
    fn pull(&mut self, series: usize, lanes: Mask, share: Lanes, level: Lanes) {
        let problem = self.engine.problem;
        let state = problem.assignment[series];
        let states = problem.coordinates.len();
        let is_logarithm = problem.coordinates[state] == Coordinate::Log;
        let goal = if is_logarithm { level.max(Lanes::splat(problem.shapes[series].floor)).ln() } else { level };
        let one = Lanes::splat(1.0);
        let kept = pick(lanes, one - share, one);
        let all = self.runs.solver.state_mut();
        for index in 0..self.slopes.len() + 1 {
            all[index * states + state] = all[index * states + state] * kept;
        }
        all[state] = pick(lanes, all[state] + goal * share, all[state]);
    }

    /// Ends a lane's block, and its evaluation too if that was the last or if no later one matters.
    #[inline(never)]
    fn finish(&mut self, lane: usize, is_solved: bool) {
        let Some(Job { descent, mut evaluation, block, loaded_at, .. }) = self.jobs[lane].take() else { return };
        let blocks = &self.engine.problem.blocks;
        descent.work +=
            (self.attempts - loaded_at + LOAD_STEPS) * (self.engine.sensitivity.tape.cost() + STEP_OVERHEAD);
        evaluation.loss = self.loss.0[lane];
        let directions = &blocks[block].directions;
        let square = &mut evaluation.normal.squares[block];
        for (row, (place, &down)) in square.places().zip(directions).enumerate() {
            evaluation.gradient[place] += self.sums[triangle(self.slopes.len()) + down].0[lane];
            for (entry, &across) in square.entries[row * square.size..].iter_mut().zip(directions) {
                *entry = self.sums[triangle(down.max(across)) + down.min(across)].0[lane];
            }
        }
        if is_solved && block + 1 < blocks.len() && evaluation.loss <= descent.loss_to_beat() {
            return self.load(lane, descent, evaluation, block + 1);
        }
        self.engine.tell(descent, is_solved.then_some(evaluation));
        self.begin(lane, Some(descent));
    }
}

/// The entries of a lower triangle above this row.
#[inline(always)]
fn triangle(row: usize) -> usize {
    row * (row + 1) / 2
}
