//! Sliding modes: a state on a threshold that pushes back from both sides, or at a zero that it reached in finite time.
//!
//! No step size resolves either, so the run is put exactly there and goes on with Filippov's convex combination of both
//! sides' rates, which is the limit of ever smaller steps.

use super::Coordinate;

/// A model's own rates, with nothing sliding, at `elapsed` time into a segment.
pub trait VectorField {
    fn coordinates(&self) -> &[Coordinate];
    fn free_rates(&self, elapsed: f64, solved: &[f64], rates: &mut [f64]);
    /// Which side of each threshold the state is on.
    fn free_sides(&self, elapsed: f64, solved: &[f64]) -> Vec<u64>;
}

/// A state on a threshold. The other states follow the mix of both sides' rates that keeps it there (Filippov's).
#[derive(Clone, Copy)]
pub struct SlidingMode {
    pub state: usize,
    /// The nearest solved values below and above the threshold.
    ends: [f64; 2],
    /// The solved value that it is held at.
    pub value: f64,
}

fn moved(solved: &[f64], state: usize, value: f64) -> Vec<f64> {
    let mut moved = solved.to_vec();
    moved[state] = value;
    moved
}

fn rates_at(flow: &impl VectorField, elapsed: f64, solved: &[f64]) -> Vec<f64> {
    let mut rates = vec![0.0; solved.len()];
    flow.free_rates(elapsed, solved, &mut rates);
    rates
}

/// Just below zero, a population's own growth is a vanishing negative number, which counts as none.
fn pushes_back([below, above]: [f64; 2]) -> bool {
    above < 0.0 && below >= 1e-100 * above
}

impl SlidingMode {
    /// The first state that has such a threshold within its `reach`.
    pub fn find(flow: &impl VectorField, elapsed: f64, solved: &[f64], reach: impl Fn(usize) -> f64) -> Option<Self> {
        (0..solved.len()).filter(|state| flow.coordinates()[*state] != Coordinate::Absent).find_map(|state| {
            let side = |value: f64| flow.free_sides(elapsed, &moved(solved, state, value));
            let mut ends = [solved[state] - reach(state), solved[state] + reach(state)];
            let lower = side(ends[0]);
            if lower == side(ends[1]) {
                return None;
            }
            // Halving would take a thousand rounds to close in on zero.
            let mut around_zero = [0.0, -f64::MIN_POSITIVE, f64::MIN_POSITIVE].into_iter();
            for _ in 0..70 {
                let middle = around_zero.next().unwrap_or(ends[0].midpoint(ends[1]));
                if ends[0] < middle && middle < ends[1] {
                    ends[usize::from(side(middle) != lower)] = middle;
                }
                if ends[1] - ends[0] <= f64::MIN_POSITIVE {
                    break;
                }
            }
            // Of two neighbouring floats, the round one ends in more zero bits.
            let value = ends[usize::from(ends[1].to_bits().trailing_zeros() > ends[0].to_bits().trailing_zeros())];
            // `sign` has a third value, on the threshold itself.
            if side(ends[1]) != side(ends[1].next_up()) {
                ends[1] = ends[1].next_up();
            }
            let mode = Self { state, ends, value };
            pushes_back(mode.both_rates(flow, elapsed, solved).map(|rates| rates[state])).then_some(mode)
        })
    }

    fn both_rates(self, flow: &impl VectorField, elapsed: f64, solved: &[f64]) -> [Vec<f64>; 2] {
        self.ends.map(|end| rates_at(flow, elapsed, &moved(solved, self.state, end)))
    }

    pub fn rates(self, flow: &impl VectorField, elapsed: f64, solved: &[f64], rates: &mut [f64]) {
        let [below, above] = self.both_rates(flow, elapsed, solved);
        let own = [below[self.state], above[self.state]];
        let holds = pushes_back(own);
        let share = if holds { (own[0] / (own[0] - own[1])).max(0.0) } else { f64::from(own[1] >= 0.0) };
        for ((rate, below), above) in rates.iter_mut().zip(below).zip(above) {
            *rate = below + share * (above - below);
        }
        if holds {
            rates[self.state] = 0.0;
        }
    }

    /// What changes when sliding ends, or when the run crosses another threshold.
    pub fn sides(self, flow: &impl VectorField, elapsed: f64, solved: &[f64]) -> Vec<u64> {
        let holds = pushes_back(self.both_rates(flow, elapsed, solved).map(|rates| rates[self.state]));
        let sides = self.ends.map(|end| flow.free_sides(elapsed, &moved(solved, self.state, end)));
        sides.into_iter().flatten().chain([u64::from(holds)]).collect()
    }
}

/// Sets to zero each state that falls there within an `instant` and cannot leave, as under `-sqrt(x)`.
pub fn absorb_at_zero(flow: &impl VectorField, solved: &mut [f64], instant: f64) {
    for state in (0..solved.len()).filter(|state| flow.coordinates()[*state] == Coordinate::Plain) {
        let size = solved[state].abs();
        let rate_at = |value: f64| rates_at(flow, 0.0, &moved(solved, state, value))[state];
        if size > 0.0 && size < -instant * rate_at(size) && rate_at(0.0) == 0.0 {
            solved[state] = 0.0;
        }
    }
}
