//! The largest Lyapunov exponent of a run, from the variational equation with its solution kept at unit length.
//!
//! Every lane solves the same run at a slightly different tolerance. Chaos soon makes them independent samples of the
//! attractor, whose scatter gives the estimate's standard error. Only the last of rounds of doubling length counts.

use std::sync::atomic::Ordering;

use super::batch::{ENDLESS, floors};
use super::plan::{Plan, for_size};
use super::{Fate, Rhythm};
use crate::analysis::numeric::scattered;
use crate::model::Setup;
use crate::model::algebra::{Id, Node};
use crate::model::eval::{LANES, Lanes, Number, Tape};
use crate::solve::{Coordinate, LaneRun, LaneSolver};

const FIRST_ROUND: usize = 2048;
const ROUNDS: usize = 5;
/// The direction's error counts as absolute below this, which asks fewer digits of it than of the state.
const DIRECTION_FLOOR: f64 = 100.0;
/// In e-folds over a round: the mean growth that shows chaos, and the most that shear along regular orbits explains.
const CHAOTIC_GROWTH: f64 = 20.0;
const REGULAR_GROWTH: f64 = 3.0;
/// In standard errors: how far above zero the exponent of chaos is, and at which the estimate is good enough.
const SIGNIFICANT: f64 = 4.0;
const PRECISE: f64 = 70.0;

/// What the exponent says of an oscillation in which no period was found.
pub struct Estimate {
    pub rhythm: Rhythm,
    /// Each state's least and greatest value, now over a longer time.
    pub ranges: Vec<[f64; 2]>,
}

/// `fate` is the run's so far, with these `ranges`. `None` if the evidence is not clear, or it was cancelled.
pub fn estimate(plan: &Plan, setup: &Setup, fate: &Fate, ranges: &[[f64; 2]]) -> Option<Estimate> {
    let count = ranges.len();
    let tape = variational_tape(plan, setup, ranges);
    let mut solver = LaneSolver::new(&tape, 2 * count);
    let mut state = plan.start_of(setup).solved;
    // Whether a species that is gone could invade says nothing of the motion.
    state.extend((0..count).map(|at| if fate.extinct.contains(&at) { 0.0 } else { 0.5 + scattered(0, at) }));
    state.push(0.0);
    let floors = [floors(plan, setup), vec![Some(DIRECTION_FLOOR); count]].concat();
    for lane in 0..LANES {
        let run = LaneRun {
            time: setup.from,
            stop: ENDLESS,
            state: &state,
            parameters: setup.parameters(),
            tolerance: plan.rules.tolerance * (1.0 + lane as f64 / LANES as f64),
            floors: &floors,
            budget: usize::MAX,
        };
        solver.load(lane, &run);
    }
    let mut last = None;
    for doublings in 0..ROUNDS {
        let is_past_transient = solver.time().0.iter().all(|time| *time > setup.from.midpoint(fate.horizon));
        let round = Round::run(plan, &mut solver, for_size(FIRST_ROUND << doublings, &plan.tape))?;
        last = is_past_transient.then_some(round);
        if last.as_ref().is_some_and(|round| round.is_chaotic() && round.exponent > PRECISE * round.standard_error) {
            break;
        }
    }
    let round = last?;
    let lyapunov = round.exponent;
    let rhythm = if round.is_chaotic() {
        Rhythm::Chaotic { lyapunov }
    } else if round.is_regular(plan.rules.forced_until.is_some()) {
        Rhythm::QuasiPeriodic { lyapunov }
    } else {
        return None;
    };
    let widened = |(state, [low, high]): (usize, &[f64; 2])| {
        let decode = |solved: f64| plan.rules.coordinates[state].decode(solved);
        let least = round.lows[state].0.into_iter().map(decode).fold(*low, f64::min);
        let greatest = round.highs[state].0.into_iter().map(decode).fold(*high, f64::max);
        if fate.extinct.contains(&state) { [0.0; 2] } else { [least, greatest] }
    };
    Some(Estimate { rhythm, ranges: ranges.iter().enumerate().map(widened).collect() })
}

/// The rates of the states, then of a direction whose length stays as it is, then of the logarithm that it would gain.
fn variational_tape(plan: &Plan, setup: &Setup, ranges: &[[f64; 2]]) -> Tape {
    let count = ranges.len();
    let mut arena = plan.arena.clone();
    let unit = |(coordinate, [low, high]): (&Coordinate, &[f64; 2])| {
        Some(low.abs().max(high.abs())).filter(|size| *size > 0.0 && *coordinate != Coordinate::Log).unwrap_or(1.0)
    };
    let units: Vec<f64> = plan.rules.coordinates.iter().zip(ranges).map(unit).collect();
    let direction: Vec<Id> = (count..2 * count).map(|index| arena.state(index)).collect();
    let offsets: Vec<Id> = units.iter().zip(&direction).map(|(unit, part)| arena.scale(*unit, *part)).collect();
    let offset_of = |leaf| if let Node::State(state) = leaf { offsets[state] } else { Id::ZERO };
    let images = arena.directional(&plan.solved_rates, offset_of);
    let images: Vec<Id> = units.iter().zip(images).map(|(unit, image)| arena.scale(unit.recip(), image)).collect();
    let [stretch, square] = [&images, &direction].map(|other| {
        direction.iter().zip(other).fold(Id::ZERO, |sum, (a, b)| {
            let product = arena.mul(*a, *b);
            arena.add(sum, product)
        })
    });
    let growth = arena.div(stretch, square);
    let mut outputs = plan.solved_rates.clone();
    for (image, part) in images.into_iter().zip(direction) {
        let along = arena.mul(growth, part);
        outputs.push(arena.sub(image, along));
    }
    outputs.push(growth);
    Tape::compile(&arena, &outputs, outputs.len(), setup.parameters().len())
}

struct Round {
    exponent: f64,
    standard_error: f64,
    /// In e-folds, for each lane.
    growth: Lanes,
    lows: Vec<Lanes>,
    highs: Vec<Lanes>,
}

impl Round {
    fn run(plan: &Plan, solver: &mut LaneSolver, attempts: usize) -> Option<Self> {
        let count = plan.rules.coordinates.len();
        let from = solver.time();
        let growth_before = solver.state()[2 * count];
        let mut lows = vec![Lanes::splat(f64::INFINITY); count];
        let mut highs = vec![Lanes::splat(f64::NEG_INFINITY); count];
        for _ in 0..attempts {
            if !solver.attempt().failed.is_empty() || plan.cancel.load(Ordering::Relaxed) {
                return None;
            }
            for ((low, high), value) in lows.iter_mut().zip(&mut highs).zip(solver.state()) {
                *low = low.min(*value);
                *high = high.max(*value);
            }
        }
        let growth = solver.state()[2 * count] - growth_before;
        let exponents = growth / (solver.time() - from);
        let exponent = mean(exponents);
        let variance = mean(exponents.map(|one| (one - exponent).powi(2)));
        Some(Self { exponent, standard_error: (variance / (LANES - 1) as f64).sqrt(), growth, lows, highs })
    }

    /// A lane whose direction shrinks has come to rest, so that the chaos was a transient.
    fn is_chaotic(&self) -> bool {
        mean(self.growth) > CHAOTIC_GROWTH
            && self.exponent > SIGNIFICANT * self.standard_error
            && self.growth.0.iter().all(|growth| *growth > -REGULAR_GROWTH)
    }

    /// Without forcing, the direction along the orbit neither grows nor shrinks.
    fn is_regular(&self, is_forced: bool) -> bool {
        let growth = mean(self.growth);
        growth < REGULAR_GROWTH && (is_forced || growth > -REGULAR_GROWTH)
    }
}

fn mean(lanes: Lanes) -> f64 {
    lanes.0.iter().sum::<f64>() / LANES as f64
}
