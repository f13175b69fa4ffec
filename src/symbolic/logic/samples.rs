//! Seeded random values for every variable. A sample at which a statement holds shows at once that it can, and
//! spares the search for a proof that it cannot. No condition is ever dropped on the word of samples alone.

use std::cell::OnceCell;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::symbolic::algebra::{Algebra, MOST_VARIABLES, Polynomial, Variable, to_float};

const WORDS: usize = 16;
const COUNT: usize = 64 * WORDS;
/// How far the logarithms of a sample's values reach. Samples take these in turn, the mildest first.
const SPREADS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];

/// A set of samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleSet([u64; WORDS]);

impl SampleSet {
    pub const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([u64::MAX; WORDS]);

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn complement(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn first(self) -> Option<usize> {
        let word = self.0.iter().position(|word| *word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }
}

pub struct Samples<'a> {
    algebra: &'a Algebra<'a>,
    columns: Vec<OnceCell<Vec<f64>>>,
}

impl<'a> Samples<'a> {
    pub fn new(algebra: &'a Algebra<'a>) -> Self {
        Self { algebra, columns: vec![OnceCell::new(); MOST_VARIABLES] }
    }

    pub fn where_positive(&self, polynomial: &Polynomial) -> SampleSet {
        let mut set = SampleSet::NONE;
        for (sample, value) in self.values(polynomial).into_iter().enumerate() {
            set.0[sample / 64] |= u64::from(value > 0.0) << (sample % 64);
        }
        set
    }

    pub fn is_positive_at(&self, polynomial: &Polynomial, sample: usize) -> bool {
        polynomial.values(1, |variable| &self.column(variable)[sample..])[0] > 0.0
    }

    fn values(&self, polynomial: &Polynomial) -> Vec<f64> {
        polynomial.values(COUNT, |variable| self.column(variable))
    }

    fn column(&self, variable: Variable) -> &[f64] {
        self.columns[variable].get_or_init(|| self.drawn(variable))
    }

    /// A square root follows its radicand. Other functions are drawn freely, since proofs treat them so.
    fn drawn(&self, variable: Variable) -> Vec<f64> {
        if let Some(radicand) = self.algebra.radicand(variable) {
            let mut squares = vec![to_float(&radicand.coefficient); COUNT];
            for (factor, exponent) in &radicand.factors {
                squares
                    .iter_mut()
                    .zip(self.values(factor))
                    .for_each(|(square, value)| *square *= value.powi(*exponent));
            }
            return squares.into_iter().map(f64::sqrt).collect();
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(variable as u64);
        let is_positive = self.algebra.is_positive(variable);
        let draw = |sample: usize| {
            let size = libm::exp(SPREADS[sample * SPREADS.len() / COUNT] * random.random_range(-1.0..1.0));
            if is_positive || random.random() { size } else { -size }
        };
        (0..COUNT).map(draw).collect()
    }
}
