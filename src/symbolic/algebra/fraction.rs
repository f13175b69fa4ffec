//! A rational function, kept as a number times powers of its factors. Products and quotients then cancel by
//! themselves, and only a sum has to be multiplied out and factored again.

use std::collections::BTreeMap;
use std::ops::{Mul, Neg};

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Budget, Limited, Polynomial, Variable};

pub type Rational = num_rational::Ratio<BigInt>;

pub fn to_float(ratio: &Rational) -> f64 {
    ratio.numer().to_f64().zip(ratio.denom().to_f64()).map_or(f64::NAN, |(above, below)| above / below)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub coefficient: Rational,
    /// Each is a variable, or a sum with no common term and a positive first term. No exponent is 0.
    pub factors: BTreeMap<Polynomial, i32>,
}

impl Fraction {
    pub fn number(coefficient: Rational) -> Self {
        Self { coefficient, factors: BTreeMap::new() }
    }

    pub fn whole(value: impl Into<BigInt>) -> Self {
        Self::number(Rational::from_integer(value.into()))
    }

    pub fn half() -> Self {
        Self::number(Rational::new(1.into(), 2.into()))
    }

    pub fn variable(variable: Variable) -> Self {
        Self::factor(Polynomial::variable(variable), 1)
    }

    /// `factor` must have the form of [`Fraction::factors`].
    pub fn factor(factor: Polynomial, exponent: i32) -> Self {
        Self::product([(factor, exponent)])
    }

    pub fn product(factors: impl IntoIterator<Item = (Polynomial, i32)>) -> Self {
        let mut product = Self::whole(1);
        factors.into_iter().for_each(|(factor, exponent)| product.include(factor, exponent));
        product
    }

    fn include(&mut self, factor: Polynomial, exponent: i32) {
        let total = self.factors.remove(&factor).unwrap_or(0) + exponent;
        if total != 0 {
            self.factors.insert(factor, total);
        }
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.factors.is_empty() && self.coefficient.is_one()
    }

    pub fn has_minus(&self) -> bool {
        self.coefficient.is_negative()
    }

    pub fn as_number(&self) -> Option<&Rational> {
        self.factors.is_empty().then_some(&self.coefficient)
    }

    /// The variable that it is a multiple of, if that is all.
    pub fn sole_variable(&self) -> Option<Variable> {
        let (factor, exponent) = self.factors.first_key_value()?;
        factor.as_variable().filter(|_| self.factors.len() == 1 && *exponent == 1)
    }

    pub fn exponent(&self, factor: &Polynomial) -> i32 {
        self.factors.get(factor).copied().unwrap_or(0)
    }

    /// The factors above the line.
    pub fn above(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors.iter().filter(|(_, exponent)| **exponent > 0).map(|(factor, _)| factor)
    }

    pub fn below(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors.iter().filter(|(_, exponent)| **exponent < 0).map(|(factor, _)| factor)
    }

    /// The factors that can change its sign.
    pub fn odd_factors(&self) -> impl Iterator<Item = &Polynomial> {
        self.factors.iter().filter(|(_, exponent)| **exponent % 2 != 0).map(|(factor, _)| factor)
    }

    /// The product of the factors that pass the test, without the coefficient.
    pub fn part(&self, test: impl Fn(&Polynomial, i32) -> bool) -> Self {
        Self::product(self.factors.clone().into_iter().filter(|(factor, exponent)| test(factor, *exponent)))
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.factors.keys().flat_map(Polynomial::variables)
    }

    /// The number of symbols that it takes to write out.
    pub fn size(&self) -> usize {
        self.factors.keys().map(Polynomial::size).sum()
    }

    /// None for a negative power of zero.
    pub fn power(&self, exponent: i32) -> Option<Self> {
        if self.is_zero() && exponent < 0 {
            return None;
        }
        let product = Self::product(self.factors.iter().map(|(factor, own)| (factor.clone(), own * exponent)));
        Some(Self { coefficient: self.coefficient.pow(exponent), ..product })
    }

    pub fn over(&self, divisor: &Self) -> Option<Self> {
        Some(self * &divisor.power(-1)?)
    }

    /// What all `terms` have in common: their shared factors over their least common denominator.
    pub fn common(terms: &[Self]) -> Self {
        let mut common = Self::whole(1);
        for factor in terms.iter().flat_map(|term| term.factors.keys()) {
            let least = terms.iter().map(|term| term.exponent(factor)).min().unwrap_or(0);
            if least != 0 {
                common.factors.insert(factor.clone(), least);
            }
        }
        for term in terms {
            common.coefficient /= (&term.coefficient / &common.coefficient).denom();
        }
        common
    }

    /// What stands above the line, multiplied out.
    pub fn numerator(&self, budget: &Budget) -> Limited<Polynomial> {
        let mut product = Polynomial::constant(self.coefficient.numer().clone());
        for (factor, exponent) in &self.factors {
            for _ in 0..*exponent {
                product = product.times(factor, budget)?;
            }
        }
        Ok(product)
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        if self.is_zero() || other.is_zero() {
            return Fraction::whole(0);
        }
        let mut product = self.clone();
        if !other.coefficient.is_one() {
            product.coefficient *= &other.coefficient;
        }
        other.factors.iter().for_each(|(factor, exponent)| product.include(factor.clone(), *exponent));
        product
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction { coefficient: -&self.coefficient, factors: self.factors.clone() }
    }
}
