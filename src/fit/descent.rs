//! Levenberg–Marquardt within limits, as a machine that asks for one evaluation at a time, so that many can share the
//! lanes of a solver.
//!
//! Each unknown moves in `asinh(value / knee)`: by factors where it is large, so that units do not matter, and by
//! differences where it is too small to show in the curve, so that it can reach 0, leave it again, or change sign.

use super::Stage;
use super::samples::Samples;
use super::unknowns::Unknown;

/// The longest step of one unknown, in its own coordinate.
const LONGEST_STEP: f64 = 2.0;
/// The damping, as a share of the loss, with which a leg begins.
const FIRST_DAMPING: f64 = 0.03;
/// Iterations over which a crawl is judged.
const PATIENCE: usize = 8;

/// The share of the loss that those must gain, for a descent that runs out of iterations to count as unfinished.
const CRAWL: f64 = 1e-4;

/// One objective on a descent's way, and how hard to work on it.
#[derive(Clone, Copy)]
pub struct Leg<'a> {
    pub stage: Stage,
    pub samples: &'a Samples,
    /// How many of the first rows count.
    pub rows: usize,
    /// The share of the way to each observation by which the state is moved there.
    pub pull: f64,
    /// The solver's.
    pub tolerance: f64,
    /// The solver's steps for one evaluation.
    pub budget: usize,
    /// Whether an oscillation faster than the sampling counts as a failure.
    pub refuses_aliases: bool,
    pub iterations: usize,
    /// The share of the loss below which a gain is not worth a step.
    pub precision: f64,
    /// A loss that is known to be within reach. A crawl far above it is given up.
    pub rival: f64,
}

/// The loss at one point, with its Gauss–Newton model in the unknowns' own units.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub loss: f64,
    /// Jᵀr
    pub gradient: Vec<f64>,
    /// JᵀJ, row after row.
    pub normal: Vec<f64>,
}

impl Evaluation {
    pub fn zero(unknowns: usize) -> Self {
        Self { loss: 0.0, gradient: vec![0.0; unknowns], normal: vec![0.0; unknowns * unknowns] }
    }

    /// Adds a residual with its derivatives.
    pub fn add(&mut self, residual: f64, slopes: &[f64]) {
        self.loss += residual * residual;
        for (row, slope) in slopes.iter().enumerate() {
            self.gradient[row] += slope * residual;
            self.normal[row * slopes.len()..].iter_mut().zip(slopes).for_each(|(sum, other)| *sum += slope * other);
        }
    }

    fn is_finite(&self) -> bool {
        self.loss.is_finite() && self.gradient.iter().chain(&self.normal).all(|entry| entry.is_finite())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Settled,
    Unfinished,
    /// The way down leads to values at which the solver fails.
    Blocked,
    /// A leg's first point could not be solved.
    Failed,
}

pub struct Descent<'a> {
    unknowns: &'a [Unknown],
    legs: Vec<Leg<'a>>,
    /// An unknown that stays where it is.
    pub pinned: Option<usize>,
    /// The best point of the present leg.
    pub values: Vec<f64>,
    /// Each point that was the best in its time.
    pub trail: Vec<(Stage, Vec<f64>)>,
    pub ending: Option<Ending>,
    pub iterations: usize,
    /// The solver's operations, which the evaluator counts.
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
    pub fn new(unknowns: &'a [Unknown], values: Vec<f64>, legs: Vec<Leg<'a>>) -> Self {
        Self {
            unknowns,
            legs,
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
    pub fn leg(&self) -> &Leg<'a> {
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
    pub fn tell(&mut self, evaluation: Option<Evaluation>) {
        self.iterations += 1;
        match (evaluation.filter(Evaluation::is_finite), &self.here) {
            (None, None) => return self.ending = Some(Ending::Failed),
            (Some(first), None) => self.accept(first),
            (Some(trial), Some(here)) if trial.loss < here.loss => {
                let kept = (here.loss - trial.loss) / self.promised;
                self.damping = (self.damping * (1.0 - (2.0 * kept - 1.0).powi(3)).max(0.15)).max(1e-12);
                self.accept(trial);
            }
            // So small a gain is lost in the solver's error.
            (Some(_), Some(here)) if self.promised < self.leg().tolerance * here.loss && self.damping < 1.0 => {
                return self.end_leg(Ending::Settled);
            }
            (trial, Some(_)) => {
                self.last_failure = if trial.is_none() { Some(self.losses.len()) } else { self.last_failure };
                self.refusals += 1;
                self.damping = (self.damping * 2.0 * f64::from(1 << self.refusals.min(6))).max(1e-6);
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
        self.trail.push((self.leg().stage, self.trial.clone()));
        (self.here, self.refusals) = (Some(evaluation), 0);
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
        (self.here, self.last_failure, self.damping) = (None, None, self.damping.clamp(1e-6, FIRST_DAMPING));
    }

    fn verdict(&self) -> Option<Ending> {
        let (leg, done) = (self.leg(), self.losses.len() - 1);
        let loss = self.losses[done];
        let gain = done.checked_sub(PATIENCE).map_or(f64::INFINITY, |before| self.losses[before] - loss);
        if loss <= leg.samples.total * (0.1 * leg.tolerance).powi(2) || gain < PATIENCE as f64 * leg.precision * loss {
            Some(Ending::Settled)
        } else if done >= leg.iterations || done >= PATIENCE && self.work / 4 > self.allowance {
            Some(if gain < CRAWL * loss { Ending::Settled } else { Ending::Unfinished })
        } else {
            (loss - 30.0 * gain > 1.05 * leg.rival).then_some(Ending::Unfinished)
        }
    }

    /// Sets the next trial, or says why there is none.
    fn propose(&mut self) -> Option<Ending> {
        let (here, leg) = (self.here.as_ref()?, self.legs[self.leg]);
        let count = self.values.len();
        let axis = |index: usize| {
            let visible = (leg.samples.total / here.normal[index * count + index]).sqrt();
            Axis::new(&self.unknowns[index], self.values[index], visible, self.pinned == Some(index))
        };
        let axes: Vec<Axis> = (0..count).map(axis).collect();
        let model = Quadratic::new(here, &axes);
        for _ in 0..12 {
            let Some((step, promised)) = model.step(&axes, self.damping * here.loss) else {
                self.damping = (self.damping * 10.0).max(1e-6);
                continue;
            };
            if promised > leg.precision * here.loss {
                self.promised = promised;
                for (index, axis) in axes.iter().enumerate() {
                    self.trial[index] = axis.moved(&self.unknowns[index], self.values[index], step[index]);
                }
                return None;
            } else if self.refusals > 0 || self.damping < 1e-5 {
                break;
            }
            // The step may be short only because it is damped.
            self.damping *= 0.03;
        }
        Some(Ending::Settled)
    }
}

/// One unknown's coordinate around its present value.
struct Axis {
    knee: f64,
    position: f64,
    /// The change of the value for a unit step.
    stretch: f64,
    /// The steps that reach the limits.
    room: [f64; 2],
}

impl Axis {
    /// `visible` is the change of the unknown that moves the curve by the data's whole spread.
    fn new(unknown: &Unknown, value: f64, visible: f64, pinned: bool) -> Self {
        let knee =
            if unknown.logarithmic { 1e-9 * value } else { (0.05 * unknown.size.min(visible)).max(1e-9 * value.abs()) };
        let position = (value / knee).asinh();
        let reach = |limit: f64| match limit {
            _ if pinned => 0.0,
            _ if limit.is_infinite() => limit,
            _ => (limit / knee).asinh() - position,
        };
        Self { knee, position, stretch: value.hypot(knee), room: [unknown.low, unknown.high].map(reach) }
    }

    fn moved(&self, unknown: &Unknown, value: f64, step: f64) -> f64 {
        match step {
            0.0 => value,
            _ if step <= self.room[0] => unknown.low,
            _ if step >= self.room[1] => unknown.high,
            _ => unknown.confine(self.knee * (self.position + step).sinh()),
        }
    }
}

/// The Gauss–Newton model in the axes' coordinates.
struct Quadratic {
    gradient: Vec<f64>,
    normal: Vec<f64>,
}

impl Quadratic {
    fn new(evaluation: &Evaluation, axes: &[Axis]) -> Self {
        let gradient = evaluation.gradient.iter().zip(axes).map(|(slope, axis)| slope * axis.stretch).collect();
        let mut normal = evaluation.normal.clone();
        for (row, down) in normal.chunks_exact_mut(axes.len().max(1)).zip(axes) {
            row.iter_mut().zip(axes).for_each(|(entry, across)| *entry = *entry * down.stretch * across.stretch);
        }
        Self { gradient, normal }
    }

    /// The damped step and the gain that it promises. An unknown that would go too far stops, and the rest adapt.
    fn step(&self, axes: &[Axis], damping: f64) -> Option<(Vec<f64>, f64)> {
        let count = axes.len();
        let ends = |index: usize| (axes[index].room[0].max(-LONGEST_STEP), axes[index].room[1].min(LONGEST_STEP));
        let is_pressed = |index: usize| axes[index].room[usize::from(self.gradient[index] < 0.0)] == 0.0;
        let mut free: Vec<usize> = (0..count).filter(|index| !is_pressed(*index)).collect();
        let mut step = vec![0.0; count];
        let curvature = |row: usize, step: &[f64]| dot(&self.normal[row * count..][..count], step);
        loop {
            free.iter().for_each(|index| step[*index] = 0.0);
            let mut matrix = Vec::with_capacity(free.len() * free.len());
            for &row in &free {
                let entry = |&column: &usize| self.normal[row * count + column];
                let start = matrix.len();
                matrix.extend(free.iter().map(entry));
                let diagonal = &mut matrix[start + start / free.len()];
                *diagonal += damping + 1e-14 * *diagonal;
            }
            let mut solution: Vec<f64> = free.iter().map(|&row| -self.gradient[row] - curvature(row, &step)).collect();
            solve_positive(&mut matrix, &mut solution)?;
            free.iter().zip(solution).for_each(|(index, solved)| step[*index] = solved);
            // The one that meets its end first is stopped there.
            let share = |index: usize| step[index].clamp(ends(index).0.min(0.0), ends(index).1.max(0.0)) / step[index];
            let over = (0..free.len()).filter(|at| share(free[*at]) < 1.0);
            let Some(first) = over.min_by(|a, b| share(free[*a]).total_cmp(&share(free[*b]))) else { break };
            let index = free.remove(first);
            step[index] = step[index].clamp(ends(index).0.min(0.0), ends(index).1.max(0.0));
        }
        let gain: f64 = (0..count).map(|row| -step[row] * (2.0 * self.gradient[row] + curvature(row, &step))).sum();
        (gain >= 0.0).then_some((step, gain))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Solves in place by Cholesky's method. A search does this for thousands of tiny matrices, so it allocates nothing.
fn solve_positive(matrix: &mut [f64], vector: &mut [f64]) -> Option<()> {
    let count = vector.len();
    for row in 0..count {
        let (above, line) = matrix.split_at_mut(row * count);
        for column in 0..row {
            let other = &above[column * count..][..=column];
            line[column] = (line[column] - dot(&line[..column], other)) / other[column];
        }
        line[row] = Some(line[row] - dot(&line[..row], &line[..row])).filter(|pivot| *pivot > 0.0)?.sqrt();
        vector[row] = (vector[row] - dot(&line[..row], vector)) / line[row];
    }
    for row in (0..count).rev() {
        vector[row] /= matrix[row * count + row];
        for column in 0..row {
            vector[column] -= matrix[row * count + column] * vector[row];
        }
    }
    vector.iter().all(|entry| entry.is_finite()).then_some(())
}
