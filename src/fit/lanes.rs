//! Many descents at once, each in a lane of one solver. No lane affects another, so neither the order in which they
//! are taken up nor the number of threads changes a result.

use std::slice::IterMut;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::dataset::Shape;
use super::descent::{Descent, Evaluation};
use super::samples::spacing;
use super::sensitivity::Sensitivity;
use crate::model::eval::{LANES, Lanes, Mask, Number, vectorized};
use crate::solve::{Coordinate, LaneSolver, pick};

/// Runs every descent to its end, unless cancelled.
pub fn descend_in_lanes(sensitivity: &Sensitivity, descents: &mut [Descent], cancel: &AtomicBool) {
    let workers = descents.len().div_ceil(LANES).min(rayon::current_num_threads());
    let queue = Mutex::new(descents.iter_mut());
    (0..workers).into_par_iter().for_each(|_| {
        let mut batch = Batch::new(sensitivity, &queue);
        (0..LANES).for_each(|lane| batch.load(lane));
        vectorized(
            #[inline(always)]
            || {
                while !batch.solver.running().is_empty() && !cancel.load(Ordering::Relaxed) {
                    batch.advance();
                }
            },
        );
    });
}

struct Batch<'a, 'run, 'leg> {
    sensitivity: &'a Sensitivity<'a>,
    queue: &'a Mutex<IterMut<'run, Descent<'leg>>>,
    solver: LaneSolver<'a>,
    descents: [Option<&'run mut Descent<'leg>>; LANES],
    /// The row that each lane is heading for.
    rows: [usize; LANES],
    attempts: usize,
    loaded_at: [usize; LANES],
    /// Sums over the residuals so far: the lower triangle of [J r]ᵀ[J r].
    sums: Vec<Lanes>,
    /// One residual's derivatives, and then itself.
    terms: Vec<Lanes>,
    turns: Vec<Turns>,
    /// Each lane's most turns that are not an alias.
    most_turns: Lanes,
    /// The shortest usual time between two samples.
    gap: f64,
}

impl<'a, 'run, 'leg> Batch<'a, 'run, 'leg> {
    fn new(sensitivity: &'a Sensitivity<'a>, queue: &'a Mutex<IterMut<'run, Descent<'leg>>>) -> Self {
        let problem = sensitivity.problem;
        let (terms, zero) = (problem.unknowns.len() + 1, Lanes::default());
        let turns = |(&state, shape): (&usize, &Shape)| {
            let swing = (0.2 * shape.deviation / shape.size).clamp(2e-3, 0.1);
            let swing = if problem.coordinates[state] == Coordinate::Log { swing } else { swing * shape.size };
            Turns { state, swing, extreme: zero, direction: zero, count: zero }
        };
        // A forced model may rightly swing faster than it is sampled, and a lone state cannot swing.
        let can_alias = !problem.system().depends_on_time() && problem.coordinates.len() > 1;
        Self {
            sensitivity,
            queue,
            solver: sensitivity.solver(),
            descents: [const { None }; LANES],
            rows: [0; LANES],
            attempts: 0,
            loaded_at: [0; LANES],
            sums: vec![zero; terms * (terms + 1) / 2],
            terms: vec![zero; terms],
            turns: problem.assignment.iter().zip(&problem.data.shapes).filter(|_| can_alias).map(turns).collect(),
            most_turns: zero,
            gap: spacing(&problem.data.coarse.times, 0.25),
        }
    }

    /// Starts the lane's next evaluation, for a new descent if its own is over.
    #[inline(never)]
    fn load(&mut self, lane: usize) {
        if self.descents[lane].as_ref().is_none_or(|descent| descent.ask().is_none()) {
            self.descents[lane] = self.queue.lock().ok().and_then(|mut waiting| waiting.next());
        }
        let Some((values, leg)) = self.descents[lane].as_ref().and_then(|found| Some((found.ask()?, found.leg())))
        else {
            return self.solver.halt(lane);
        };
        self.sensitivity.load(&mut self.solver, lane, values, leg.tolerance, leg.budget);
        (self.rows[lane], self.loaded_at[lane]) = (0, self.attempts);
        self.sums.iter_mut().for_each(|sum| sum.0[lane] = 0.0);
        for turns in &mut self.turns {
            turns.extreme.0[lane] = self.solver.state()[turns.state].0[lane];
            (turns.direction.0[lane], turns.count.0[lane]) = (0.0, 0.0);
        }
        let gaps = leg.samples.times[leg.rows - 1] / self.gap;
        // A pull can add a turn of its own.
        let most = gaps + 1.0 + if leg.pull > 0.0 { leg.rows as f64 } else { 0.0 };
        self.most_turns.0[lane] = if leg.refuses_aliases { most } else { f64::INFINITY };
    }

    #[inline(always)]
    fn advance(&mut self) {
        let running = self.solver.running();
        let progress = self.solver.attempt();
        self.attempts += 1;
        let mut failed = progress.failed;
        for turns in &mut self.turns {
            turns.follow(self.solver.state()[turns.state]);
            failed.0 |= running.0 & Mask::of(|lane| turns.count.0[lane] > self.most_turns.0[lane]).0;
        }
        let arrived = Mask(progress.arrived.0 & !failed.0);
        if !arrived.is_empty() {
            for series in 0..self.sensitivity.problem.assignment.len() {
                self.observe(series, arrived);
            }
        }
        for lane in arrived.lanes() {
            let Some(descent) = &self.descents[lane] else { continue };
            let leg = descent.leg();
            self.rows[lane] += 1;
            // A trial that is worse already needs no more rows.
            if self.rows[lane] == leg.rows || self.sums[self.sums.len() - 1].0[lane] > descent.loss_to_beat() {
                self.finish(lane, true);
                continue;
            }
            self.solver.go_on(lane, leg.samples.times[self.rows[lane]]);
        }
        for lane in failed.lanes() {
            self.finish(lane, false);
        }
    }

    /// Adds one series' residual in the lanes that have arrived, and pulls their state towards it.
    #[inline(always)]
    fn observe(&mut self, series: usize, arrived: Mask) {
        let problem = self.sensitivity.problem;
        let (state, states) = (problem.assignment[series], problem.coordinates.len());
        let [mut weight, mut target, mut level, mut pull, mut knee] = [Lanes::default(); 5];
        let (mut seen, mut bent, mut pulled) = (Mask::default(), Mask::default(), Mask::default());
        for lane in arrived.lanes() {
            let Some(leg) = self.descents[lane].as_ref().map(|descent| descent.leg()) else { continue };
            let (cell, link) = (leg.samples.cell(self.rows[lane], series), leg.samples.links[series]);
            (weight.0[lane], target.0[lane], level.0[lane]) = (cell.weight, cell.target, cell.level);
            (pull.0[lane], knee.0[lane]) = (leg.pull, link.knee.unwrap_or(0.0));
            seen.0 |= u16::from(cell.count > 0.0) << lane;
            bent.0 |= u16::from(link.knee.is_some()) << lane;
            pulled.0 |= u16::from(cell.count > 0.0 && leg.pull > 0.0) << lane;
        }
        let (solved, zero, one) = (self.solver.state()[state], Lanes::default(), Lanes::splat(1.0));
        let is_logarithm = problem.coordinates[state] == Coordinate::Log;
        let (mut value, mut factor) =
            if is_logarithm { (solved.exp(), solved.exp() * weight) } else { (solved, weight) };
        if !bent.is_empty() {
            let radius = (value * value + knee * knee).map(f64::sqrt);
            (value, factor) = (pick(bent, ((value + radius) * 0.5).ln(), value), pick(bent, factor / radius, factor));
        }
        let last = self.terms.len() - 1;
        for (index, term) in self.terms[..last].iter_mut().enumerate() {
            *term = pick(seen, self.solver.state()[(index + 1) * states + state] * factor, zero);
        }
        self.terms[last] = pick(seen, (value - target) * weight, zero);
        for row in 0..last + 1 {
            for column in 0..row + 1 {
                let sum = &mut self.sums[row * (row + 1) / 2 + column];
                *sum = *sum + self.terms[row] * self.terms[column];
            }
        }
        if !pulled.is_empty() {
            let goal =
                if is_logarithm { level.max(Lanes::splat(problem.data.shapes[series].floor)).ln() } else { level };
            let (all, kept) = (self.solver.state_mut(), pick(pulled, one - pull, one));
            for index in 0..=last {
                all[index * states + state] = all[index * states + state] * kept;
            }
            all[state] = pick(pulled, all[state] + goal * pull, all[state]);
        }
    }

    #[inline(never)]
    fn finish(&mut self, lane: usize, solved: bool) {
        let count = self.terms.len() - 1;
        let sum = |row: usize, column: usize| {
            self.sums[row.max(column) * (row.max(column) + 1) / 2 + row.min(column)].0[lane]
        };
        let evaluation = solved.then(|| {
            let mut evaluation = Evaluation { loss: sum(count, count), ..Evaluation::zero(count) };
            for row in 0..count {
                evaluation.gradient[row] = sum(count, row);
                (0..count).for_each(|column| evaluation.normal[row * count + column] = sum(row, column));
            }
            evaluation
        });
        if let Some(descent) = &mut self.descents[lane] {
            descent.work += (self.attempts - self.loaded_at[lane] + 20) * (self.sensitivity.tape.cost() + 10);
            descent.tell(evaluation);
        }
        self.load(lane);
    }
}

/// Counts how often a state turns round, by more than `swing`.
struct Turns {
    state: usize,
    swing: f64,
    extreme: Lanes,
    /// The last change that counted.
    direction: Lanes,
    count: Lanes,
}

impl Turns {
    #[inline(always)]
    fn follow(&mut self, value: Lanes) {
        let change = value - self.extreme;
        let onward = change * self.direction;
        let far = Mask::of(|lane| change.0[lane].abs() > self.swing);
        let counts = Mask(far.0 | Mask::of(|lane| onward.0[lane] > 0.0).0);
        let turned = Mask(far.0 & Mask::of(|lane| onward.0[lane] < 0.0).0);
        self.count = pick(turned, self.count + 1.0, self.count);
        (self.extreme, self.direction) = (pick(counts, value, self.extreme), pick(counts, change, self.direction));
    }
}
