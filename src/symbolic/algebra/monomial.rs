//! A product of powers of variables, packed a byte to an exponent, so that multiplying is adding a few words.

use super::{Exhausted, Limited};

/// A place in the table of variables.
pub type Variable = usize;

const WORDS: usize = 8;
pub const MOST_VARIABLES: usize = 8 * WORDS;
/// The top bit of each byte stays clear, and shows a carry or a borrow.
const GUARDS: u64 = 0x8080_8080_8080_8080;

/// Ordered lexicographically, with the first variable the most significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial([u64; WORDS]);

impl Monomial {
    pub const ONE: Self = Self([0; WORDS]);

    pub fn exponent(&self, variable: Variable) -> u8 {
        self.0[variable / 8].to_be_bytes()[variable % 8]
    }

    pub fn with(mut self, variable: Variable, exponent: u8) -> Self {
        let mut bytes = self.0[variable / 8].to_be_bytes();
        bytes[variable % 8] = exponent;
        self.0[variable / 8] = u64::from_be_bytes(bytes);
        self
    }

    /// Each variable in it, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (Variable, u8)> {
        let used = self.0.iter().enumerate().filter(|(_, word)| **word != 0);
        used.flat_map(|(index, word)| (8 * index..).zip(word.to_be_bytes())).filter(|(_, exponent)| *exponent > 0)
    }

    pub fn degree(&self) -> usize {
        self.powers().map(|(_, exponent)| usize::from(exponent)).sum()
    }

    pub fn times(mut self, other: &Self) -> Limited<Self> {
        for (word, other) in self.0.iter_mut().zip(other.0) {
            *word += other;
            if *word & GUARDS != 0 {
                return Err(Exhausted);
            }
        }
        Ok(self)
    }

    pub fn over(mut self, other: &Self) -> Option<Self> {
        for (word, other) in self.0.iter_mut().zip(other.0) {
            let difference = (*word | GUARDS) - other;
            if difference & GUARDS != GUARDS {
                return None;
            }
            *word = difference ^ GUARDS;
        }
        Some(self)
    }

    pub fn gcd(self, other: &Self) -> Self {
        self.powers().fold(self, |common, (variable, own)| common.with(variable, own.min(other.exponent(variable))))
    }

    pub fn square_root(self) -> Option<Self> {
        let is_square = self.0.iter().all(|word| word & (GUARDS >> 7) == 0);
        is_square.then(|| Self(self.0.map(|word| word >> 1)))
    }
}
