//! Sparse polynomials in many variables with whole coefficients of any size. What can grow pays a [`Budget`].

use std::collections::BTreeMap;
use std::ops::Neg;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Budget, Exhausted, Limited, Monomial, Variable};

/// Far more than anyone reads, and few enough that arithmetic on a coefficient costs about the same as on a word.
pub const MOST_BITS: u64 = 2048;

/// Its terms stand in falling order, and none is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial(Rc<[(Monomial, BigInt)]>);

impl Polynomial {
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::from_iter([(Monomial::ONE, value.into())])
    }

    pub fn variable(variable: Variable) -> Self {
        Self::from_iter([(Monomial::ONE.with(variable, 1), BigInt::one())])
    }

    pub fn terms(&self) -> &[(Monomial, BigInt)] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of symbols that it takes to write out.
    pub fn size(&self) -> usize {
        self.0.iter().map(|(monomial, _)| monomial.powers().count().max(1)).sum()
    }

    pub fn as_variable(&self) -> Option<Variable> {
        let [(monomial, coefficient)] = self.terms() else { return None };
        let (variable, _) = monomial.powers().next()?;
        (coefficient.is_one() && monomial.degree() == 1).then_some(variable)
    }

    /// In rising order.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        let powers = self.0.iter().flat_map(|(monomial, _)| monomial.powers());
        let used = powers.fold(0_u64, |used, (variable, _)| used | 1 << variable);
        (0..(u64::BITS - used.leading_zeros()) as usize).filter(move |variable| used >> variable & 1 == 1)
    }

    pub fn degree(&self, variable: Variable) -> usize {
        self.0.iter().map(|(monomial, _)| usize::from(monomial.exponent(variable))).max().unwrap_or(0)
    }

    /// What multiplies each power of `variable`, from the power 0 up.
    pub fn coefficients(&self, variable: Variable) -> Vec<Self> {
        let mut parts = vec![Vec::new(); self.degree(variable) + 1];
        for (monomial, coefficient) in self.terms() {
            parts[usize::from(monomial.exponent(variable))].push((monomial.with(variable, 0), coefficient.clone()));
        }
        parts.into_iter().map(|terms| Self(terms.into())).collect()
    }

    /// The terms that pass the test, and the others.
    pub fn partition(&self, test: impl Fn(&Monomial, &BigInt) -> bool) -> [Self; 2] {
        let (passed, others): (Vec<_>, Vec<_>) = self.0.iter().cloned().partition(|term| test(&term.0, &term.1));
        [Self(passed.into()), Self(others.into())]
    }

    /// The greatest term that divides all terms, with the sign of the first, and the quotient by it.
    pub fn primitive(&self) -> (BigInt, Monomial, Self) {
        let Some((first, leading)) = self.0.first() else { return (BigInt::zero(), Monomial::ONE, Self::constant(1)) };
        let common = self.0.iter().fold(*first, |common, (monomial, _)| common.gcd(monomial));
        let size = self.0.iter().fold(leading.abs(), |size, term| if size.is_one() { size } else { size.gcd(&term.1) });
        let content = size * leading.signum();
        if content.is_one() && common == Monomial::ONE {
            return (content, common, self.clone());
        }
        let rest = self.0.iter().filter_map(|term| Some((term.0.over(&common)?, &term.1 / &content))).collect();
        (content, common, Self(rest))
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.iter().chain(other.terms()).cloned().collect()
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    pub fn scaled(&self, factor: impl Into<BigInt>) -> Self {
        let factor = factor.into();
        self.0.iter().map(|(monomial, coefficient)| (*monomial, coefficient * &factor)).collect()
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Limited<Self> {
        budget.spend(self.len() * other.len())?;
        let mut products = Vec::with_capacity(self.len() * other.len());
        for (monomial, coefficient) in self.terms() {
            for (other_monomial, other_coefficient) in other.terms() {
                if coefficient.bits() + other_coefficient.bits() > MOST_BITS {
                    return Err(Exhausted);
                }
                products.push((monomial.times(other_monomial)?, coefficient * other_coefficient));
            }
        }
        Ok(products.into_iter().collect())
    }

    pub fn power(&self, exponent: usize, budget: &Budget) -> Limited<Self> {
        (0..exponent).try_fold(Self::constant(1), |power, _| power.times(self, budget))
    }

    /// The quotient, if nothing remains.
    pub fn over(&self, divisor: &Self, budget: &Budget) -> Limited<Option<Self>> {
        let (Some(leading), Some(trailing)) = (divisor.0.first(), divisor.0.last()) else { return Ok(None) };
        let ends_divide = [(self.0.first(), leading), (self.0.last(), trailing)]
            .into_iter()
            .all(|(own, end)| own.is_none_or(|own| term_quotient(own, end).is_some()));
        if !ends_divide {
            return Ok(None);
        }
        budget.spend(self.len())?;
        let mut remainder: BTreeMap<Monomial, BigInt> = self.0.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some(top) = remainder.pop_last() {
            let Some((monomial, coefficient)) = term_quotient(&top, leading) else { return Ok(None) };
            budget.spend(divisor.len())?;
            for (lower, factor) in &divisor.0[1..] {
                let place = monomial.times(lower)?;
                let left = remainder.remove(&place).unwrap_or_default() - &coefficient * factor;
                if !left.is_zero() {
                    remainder.insert(place, left);
                }
            }
            quotient.push((monomial, coefficient));
        }
        Ok(Some(Self(quotient.into())))
    }

    /// The polynomial whose square this is, found term by term as in long division.
    pub fn square_root(&self, budget: &Budget) -> Limited<Option<Self>> {
        let Some((monomial, coefficient)) = self.0.first() else { return Ok(Some(Self::default())) };
        let (Some(monomial), Some(coefficient)) = (monomial.square_root(), whole_root(coefficient)) else {
            return Ok(None);
        };
        let doubled = (monomial, &coefficient * 2);
        let mut root = Self::from_iter([(monomial, coefficient)]);
        let mut remainder = Self(self.0[1..].into());
        while let Some(top) = remainder.0.first() {
            let Some(next) = term_quotient(top, &doubled) else { return Ok(None) };
            let next = Self::from_iter([next]);
            budget.spend(remainder.len())?;
            remainder = remainder.minus(&root.scaled(2).plus(&next).times(&next, budget)?);
            root = root.plus(&next);
        }
        Ok(Some(root))
    }

    /// With `above/below` in the place of `variable`, and multiplied by the power of `below` that keeps it whole.
    pub fn with_quotient(&self, variable: Variable, above: &Self, below: &Self, budget: &Budget) -> Limited<Self> {
        let mut coefficients = self.coefficients(variable);
        let mut sum = coefficients.pop().unwrap_or_default();
        let mut scale = Self::constant(1);
        while let Some(coefficient) = coefficients.pop() {
            scale = scale.times(below, budget)?;
            sum = sum.times(above, budget)?.plus(&coefficient.times(&scale, budget)?);
        }
        Ok(sum)
    }

    /// Its values at many points at once, given each variable's values there.
    pub fn values<'a>(&self, count: usize, column: impl Fn(Variable) -> &'a [f64]) -> Vec<f64> {
        let mut sums = vec![0.0; count];
        let mut products = vec![0.0; count];
        for (monomial, coefficient) in self.terms() {
            products.fill(coefficient.to_f64().unwrap_or(f64::NAN));
            for (variable, exponent) in monomial.powers() {
                for _ in 0..exponent {
                    products.iter_mut().zip(column(variable)).for_each(|(product, value)| *product *= value);
                }
            }
            sums.iter_mut().zip(&products).for_each(|(sum, product)| *sum += product);
        }
        sums
    }
}

fn term_quotient(above: &(Monomial, BigInt), below: &(Monomial, BigInt)) -> Option<(Monomial, BigInt)> {
    let monomial = above.0.over(&below.0)?;
    let (coefficient, remainder) = above.1.div_rem(&below.1);
    remainder.is_zero().then_some((monomial, coefficient))
}

pub fn whole_root(square: &BigInt) -> Option<BigInt> {
    (!square.is_negative()).then(|| square.sqrt()).filter(|root| root * root == *square)
}

impl FromIterator<(Monomial, BigInt)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, BigInt)>>(terms: I) -> Self {
        collected(terms.into_iter().collect())
    }
}

fn collected(mut terms: Vec<(Monomial, BigInt)>) -> Polynomial {
    terms.sort_by_key(|term| std::cmp::Reverse(term.0));
    terms.dedup_by(|later, kept| {
        let is_alike = later.0 == kept.0;
        if is_alike {
            kept.1 += &later.1;
        }
        is_alike
    });
    terms.retain(|term| !term.1.is_zero());
    Polynomial(terms.into())
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(self.0.iter().map(|(monomial, coefficient)| (*monomial, -coefficient)).collect())
    }
}
