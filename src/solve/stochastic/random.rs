//! Each run's own random numbers: xoshiro256+ (Blackman and Vigna), for one run or several side by side.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::model::eval::{LANES, Lanes};

#[derive(Clone, Copy)]
pub struct Generator<const WIDTH: usize>([[u64; WIDTH]; 4]);

impl<const WIDTH: usize> Generator<WIDTH> {
    /// Uniform numbers strictly between 0 and 1.
    #[inline(always)]
    pub fn uniform(&mut self) -> [f64; WIDTH] {
        let [a, b, c, d] = &mut self.0;
        let mut drawn = [0.0; WIDTH];
        for lane in 0..WIDTH {
            let from_one_to_two = f64::from_bits(a[lane].wrapping_add(d[lane]) >> 12 | 1f64.to_bits());
            drawn[lane] = from_one_to_two - (1.0 - f64::EPSILON / 2.0);
            let shifted = b[lane] << 17;
            c[lane] ^= a[lane];
            d[lane] ^= b[lane];
            b[lane] ^= c[lane];
            a[lane] ^= d[lane];
            c[lane] ^= shifted;
            d[lane] = d[lane].rotate_left(45);
        }
        drawn
    }

    pub fn lane(&self, lane: usize) -> Generator<1> {
        Generator(self.0.map(|word| [word[lane]]))
    }

    pub fn set_lane(&mut self, lane: usize, single: Generator<1>) {
        self.0.iter_mut().zip(single.0).for_each(|(word, [value])| word[lane] = value);
    }
}

impl<const WIDTH: usize> Default for Generator<WIDTH> {
    fn default() -> Self {
        Self([[1; WIDTH]; 4])
    }
}

impl Generator<1> {
    pub fn new(seed: u64, run: u64) -> Self {
        let mut keys = SplitMix64::seed_from_u64(seed);
        let scrambled = SplitMix64::seed_from_u64(run).next_u64();
        Self([(); 4].map(|()| [SplitMix64::seed_from_u64(keys.next_u64() ^ scrambled).next_u64()]))
    }
}

/// What one event needs, in every lane: an exponential wait at rate 1, and a uniform number to pick the reaction.
#[inline(always)]
pub fn draw_lanes(generator: &mut Generator<LANES>) -> (Lanes, Lanes) {
    (-Lanes(generator.uniform()).ln(), Lanes(generator.uniform()))
}

/// The same pairs for one run, drawn ahead so that their logarithms are taken together.
#[derive(Default)]
pub struct Draws {
    generator: Generator<1>,
    waits: Lanes,
    picks: Lanes,
    left: usize,
}

impl Draws {
    pub fn new(generator: Generator<1>) -> Self {
        Self { generator, ..Self::default() }
    }

    #[inline(always)]
    pub fn pair(&mut self) -> (f64, f64) {
        if self.left == 0 {
            for slot in (0..LANES).rev() {
                ([self.waits.0[slot]], [self.picks.0[slot]]) = (self.generator.uniform(), self.generator.uniform());
            }
            (self.waits, self.left) = (-self.waits.ln(), LANES);
        }
        self.left -= 1;
        (self.waits.0[self.left % LANES], self.picks.0[self.left % LANES])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_numbers_are_those_of_the_reference_generator() {
        let mut ours = Generator::new(7, 3);
        let bytes: Vec<u8> = ours.0.iter().flat_map(|[word]| word.to_le_bytes()).collect();
        let mut reference = rand_xoshiro::Xoshiro256Plus::from_seed(bytes.try_into().unwrap());
        for _ in 0..100 {
            assert_eq!(ours.uniform()[0], ((reference.next_u64() >> 12) as f64 + 0.5) * f64::EPSILON);
        }
    }
}
