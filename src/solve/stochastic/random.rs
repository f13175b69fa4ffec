//! Each run's own random numbers: xoshiro256+ (Blackman and Vigna), for one run or several side by side.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// How many events' numbers are drawn at a time. Drawn apart from the events, they keep the processor busier.
const AHEAD: usize = 16;

#[derive(Clone)]
#[repr(C, align(64))]
pub struct Draws<const WIDTH: usize> {
    state: [[u64; WIDTH]; 4],
    waits: [[f64; WIDTH]; AHEAD],
    picks: [[f64; WIDTH]; AHEAD],
    /// How many of them are still to be used, from the last to the first.
    left: usize,
}

impl<const WIDTH: usize> Default for Draws<WIDTH> {
    fn default() -> Self {
        Self { state: [[1; WIDTH]; 4], waits: [[1.0; WIDTH]; AHEAD], picks: [[0.5; WIDTH]; AHEAD], left: 0 }
    }
}

impl Draws<1> {
    pub fn new(seed: u64, run: u64) -> Self {
        let mut keys = SplitMix64::seed_from_u64(seed);
        let scrambled = SplitMix64::seed_from_u64(run).next_u64();
        Self {
            state: [(); 4].map(|()| [SplitMix64::seed_from_u64(keys.next_u64() ^ scrambled).next_u64()]),
            ..Self::default()
        }
    }
}

impl<const WIDTH: usize> Draws<WIDTH> {
    /// What one event needs in each lane: an exponential wait at rate 1, and a uniform number to pick the reaction.
    #[inline(always)]
    pub fn pair(&mut self) -> ([f64; WIDTH], [f64; WIDTH]) {
        if self.left == 0 {
            let mut state = self.state;
            for (waits, picks) in self.waits.iter_mut().zip(&mut self.picks).rev() {
                for lane in 0..WIDTH {
                    waits[lane] = uniform(&mut state, lane);
                    picks[lane] = uniform(&mut state, lane);
                }
            }
            for wait in self.waits.as_flattened_mut() {
                *wait = exponential(*wait);
            }
            self.state = state;
            self.left = AHEAD;
        }
        self.left -= 1;
        (self.waits[self.left % AHEAD], self.picks[self.left % AHEAD])
    }

    /// One lane's numbers from here on.
    pub fn lane(&self, lane: usize) -> Draws<1> {
        let column = |rows: &[[f64; WIDTH]; AHEAD]| std::array::from_fn(|row| [rows[row][lane]]);
        let state = self.state.each_ref().map(|word| [word[lane]]);
        Draws { state, waits: column(&self.waits), picks: column(&self.picks), left: self.left }
    }

    /// Gives a lane the numbers of `new`, none of which is drawn yet.
    pub fn set_lane(&mut self, lane: usize, new: &Draws<1>) {
        let mut state = new.state;
        for (waits, picks) in self.waits.iter_mut().zip(&mut self.picks).take(self.left).rev() {
            waits[lane] = exponential(uniform(&mut state, 0));
            picks[lane] = uniform(&mut state, 0);
        }
        self.state.iter_mut().zip(state).for_each(|(word, [value])| word[lane] = value);
    }
}

/// A number strictly between 0 and 1.
#[inline(always)]
fn uniform<const WIDTH: usize>([a, b, c, d]: &mut [[u64; WIDTH]; 4], lane: usize) -> f64 {
    let a = &mut a[lane];
    let b = &mut b[lane];
    let c = &mut c[lane];
    let d = &mut d[lane];
    let from_one_to_two = f64::from_bits(a.wrapping_add(*d) >> 12 | 1f64.to_bits());
    let shifted = *b << 17;
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = d.rotate_left(45);
    from_one_to_two - (1.0 - f64::EPSILON / 2.0)
}

/// −ln(uniform), to twelve digits. It has no special cases, and so costs a third of a general logarithm.
#[inline(always)]
fn exponential(uniform: f64) -> f64 {
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    // Doubling the number this often leaves it between √½ and √2, where ln((1 + s)/(1 − s)) has a short series.
    let doublings = (std::f64::consts::SQRT_2.to_bits() - uniform.to_bits()) >> 52;
    let near_one = f64::from_bits(uniform.to_bits() + (doublings << 52));
    let s = (1.0 - near_one) / (1.0 + near_one);
    let z = s * s;
    let z2 = z * z;
    let terms = |odd: f64| 2.0 / odd + z * (2.0 / (odd + 2.0));
    let series = terms(1.0) + z2 * (terms(5.0) + z2 * (terms(9.0) + z2 * (2.0 / 13.0)));
    (f64::from_bits(doublings | TWO_TO_52.to_bits()) - TWO_TO_52) * std::f64::consts::LN_2 + s * series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_is_the_logarithm_over_the_whole_range() {
        for step in 1..5300 {
            let small = 0.5f64.powf(f64::from(step) / 100.0);
            for uniform in [small, 1.0 - small] {
                assert!((exponential(uniform) / -uniform.ln() - 1.0).abs() < 2e-12, "{uniform}");
            }
        }
    }

    #[test]
    fn the_numbers_are_those_of_the_reference_generator() {
        let mut ours = Draws::new(7, 3).state;
        let bytes: Vec<u8> = ours.iter().flat_map(|[word]| word.to_le_bytes()).collect();
        let mut reference = rand_xoshiro::Xoshiro256Plus::from_seed(bytes.try_into().unwrap());
        for _ in 0..100 {
            assert_eq!(uniform(&mut ours, 0), ((reference.next_u64() >> 12) as f64 + 0.5) * f64::EPSILON);
        }
    }
}
