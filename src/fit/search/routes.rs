//! The routes by which descents come to the user's loss.
//!
//! A fit over many cycles has a local minimum for every way of slipping a cycle. Pulling the curve to each observation
//! (synchronization) removes them, since no error then lasts; the pull is weakened leg by leg. A window that widens
//! does the like.

use crate::fit::Stage;
use crate::fit::descent::{Leg, Objective, Window};
use crate::fit::evaluation::Accuracy;
use crate::fit::problem::{Noise, Problem, Rows};

/// A leg on the way has this many times the last one's tolerance, up to a limit.
const ROUGHER: f64 = 30.0;
const ROUGHEST: f64 = 1e-4;
const ROUGH_PRECISION: f64 = 3e-3;
const ROUGH_ITERATIONS: usize = 15;
const GUIDED_ITERATIONS: usize = 25;
/// How many times weaker each pull is than the one before.
const WEAKENING: f64 = 3.5;

#[derive(Clone, Copy, Debug)]
pub enum Route {
    Direct,
    /// Pulled hard at first, on a guide.
    StrongPull(Rows),
    /// Pulled weakly, under the user's loss.
    WeakPull,
    /// Unpulled on a guide, then under the user's loss.
    Guided(Rows),
    Widening,
}

pub const FRESH: [Route; 8] = [
    Route::Direct,
    Route::Widening,
    Route::StrongPull(Rows::Logarithms),
    Route::Guided(Rows::Logarithms),
    Route::Direct,
    Route::StrongPull(Rows::Sizes),
    Route::Widening,
    Route::WeakPull,
];
/// The first round takes the routes that seldom go astray. Later rounds then know what is worth their work.
pub const FIRST: [Route; 3] = [Route::StrongPull(Rows::Logarithms), Route::StrongPull(Rows::Sizes), Route::WeakPull];
pub const HOP: [Route; 3] = [Route::Direct, Route::WeakPull, Route::Direct];
/// The full solver cannot be pulled.
pub const CAREFUL: [Route; 4] =
    [Route::Guided(Rows::Logarithms), Route::Widening, Route::Direct, Route::Guided(Rows::Sizes)];

/// Lays out routes that end in one last leg.
pub struct Map<'a> {
    problem: &'a Problem<'a>,
    last: Leg,
    logarithms: Objective,
    sizes: Objective,
    /// Only a state can be pulled to its data, and process noise puts it there anyway.
    can_pull: bool,
}

impl<'a> Map<'a> {
    pub fn new(problem: &'a Problem<'a>, last: Leg) -> Self {
        let observes_a_state = problem.assignment.iter().any(|observable| *observable < problem.coordinates.len());
        Self {
            problem,
            last,
            logarithms: Objective::new(problem, Rows::Logarithms, Noise::SQUARES),
            sizes: Objective::new(problem, Rows::Sizes, Noise::SQUARES),
            can_pull: observes_a_state && problem.blocks[0].experiment.protocol.restarts.is_empty(),
        }
    }

    pub fn legs(&self, route: Route) -> Vec<Leg> {
        let rows = self.last.objective.most_rows as f64;
        let guide = |rows: Rows| if rows == Rows::Sizes { self.sizes } else { self.logarithms };
        let mut legs = match route {
            Route::Direct => Vec::new(),
            Route::StrongPull(on) if self.can_pull => self.pulled(guide(on), (rows / 100.0).clamp(1.5, 2.5)),
            Route::WeakPull if self.can_pull => self.pulled(self.last.objective, (rows / 10.0).clamp(2.0, 12.0)),
            Route::Guided(on) | Route::StrongPull(on) => {
                vec![Leg { iterations: GUIDED_ITERATIONS, ..self.rough(Stage::Descending, guide(on)) }]
            }
            Route::Widening | Route::WeakPull => self.widening(),
        };
        legs.push(self.last);
        legs
    }

    fn rough(&self, stage: Stage, objective: Objective) -> Leg {
        let tolerance = (ROUGHER * self.last.accuracy.tolerance).min(ROUGHEST);
        Leg {
            stage,
            objective,
            accuracy: Accuracy { tolerance, ..self.last.accuracy },
            iterations: ROUGH_ITERATIONS,
            precision: ROUGH_PRECISION,
            rival: f64::INFINITY,
            ..self.last
        }
    }

    /// A pull of 1/m makes the curve forget its past within about m rows. `first` is the first leg's m.
    fn pulled(&self, objective: Objective, first: f64) -> Vec<Leg> {
        let memories = std::iter::successors(Some(first), |memory| Some(memory * WEAKENING));
        let leg = |memory: f64| Leg { pull: 1.0 / memory, ..self.rough(Stage::Following, objective) };
        memories.take_while(|memory| *memory < objective.most_rows as f64 || *memory == first).map(leg).collect()
    }

    /// The first window holds a cycle or half the data, and twice as many values as there are unknowns.
    fn widening(&self) -> Vec<Leg> {
        let problem = self.problem;
        let rows = self.last.objective.most_rows;
        let turns = problem.shapes.iter().map(|shape| shape.turns).fold(4, usize::max);
        let least = (2 * problem.directions.len()).div_ceil(problem.assignment.len()).max(2 * rows / turns).max(3);
        let windows = std::iter::successors(Some(least), |window| Some(window * 9 / 5));
        let leg = |window: usize| Leg { window: Some(Window(window)), ..self.rough(Stage::Widening, self.logarithms) };
        windows.take_while(|window| *window < rows).map(leg).collect()
    }
}
