//! Counts how often a state turns round in each lane, which tells an oscillation from its alias.

use crate::fit::problem::Problem;
use crate::model::eval::{Lanes, Mask};
use crate::solve::{Coordinate, pick};

/// The least swing that counts, as a share of the series' deviation, within these shares of its size.
const SWING: f64 = 0.2;
const LEAST_SWING: f64 = 2e-3;
const MOST_SWING: f64 = 0.1;

pub struct Turns {
    state: usize,
    swing: f64,
    extreme: Lanes,
    /// The last change that counted.
    direction: Lanes,
    pub count: Lanes,
}

impl Turns {
    /// One for each observed state. A forced model may rightly swing faster than it is sampled, and a lone state
    /// cannot swing, so those get none.
    pub fn all(problem: &Problem) -> Vec<Self> {
        if problem.measures().system.depends_on_time() || problem.coordinates.len() == 1 {
            return Vec::new();
        }
        let zero = Lanes::default();
        let of_quantity = |(quantity, &state): (usize, &usize)| {
            let shape = problem.shapes[quantity];
            let share = (SWING * shape.deviation / shape.size).clamp(LEAST_SWING, MOST_SWING);
            let swing = if *problem.coordinates.get(state)? == Coordinate::Log { share } else { share * shape.size };
            Some(Self { state, swing, extreme: zero, direction: zero, count: zero })
        };
        problem.assignment.iter().enumerate().filter_map(of_quantity).collect()
    }

    pub fn reset(&mut self, lane: usize, states: &[Lanes]) {
        self.extreme.0[lane] = states[self.state].0[lane];
        self.direction.0[lane] = 0.0;
        self.count.0[lane] = 0.0;
    }

    #[inline(always)]
    pub fn follow(&mut self, states: &[Lanes]) {
        let value = states[self.state];
        let change = value - self.extreme;
        let onward = change * self.direction;
        let far = Mask::of(|lane| change.0[lane].abs() > self.swing);
        let counts = Mask(far.0 | Mask::of(|lane| onward.0[lane] > 0.0).0);
        let turned = Mask(far.0 & Mask::of(|lane| onward.0[lane] < 0.0).0);
        self.count = pick(turned, self.count + 1.0, self.count);
        self.extreme = pick(counts, value, self.extreme);
        self.direction = pick(counts, change, self.direction);
    }
}
