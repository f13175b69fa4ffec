//! A polynomial to its factors, by school methods: common factors of the coefficients of a variable, the
//! discriminant of a quadratic, and the rational root theorem. They find every factor that lacks a variable or is
//! linear in the rarest one. Any other stays inside its product, which makes a formula longer but not wrong.

use std::cell::RefCell;
use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::polynomial::whole_root;
use super::{Budget, Fraction, Limited, Polynomial, Variable};

/// The most pairs of divisors that the rational root theorem tries.
const MOST_CANDIDATES: usize = 20_000;
/// Whole numbers are split by trial division up to here.
const GREATEST_TRIAL_DIVISOR: u32 = 1000;

/// Remembers what it has factored.
#[derive(Default)]
pub struct Factoring {
    known: RefCell<HashMap<Polynomial, Fraction>>,
}

impl Factoring {
    pub fn factored(&self, polynomial: &Polynomial, budget: &Budget) -> Limited<Fraction> {
        budget.spend(polynomial.len())?;
        let (content, common, rest) = polynomial.primitive();
        let powers = common.powers().map(|(variable, exponent)| (Polynomial::variable(variable), exponent.into()));
        let term = &Fraction::whole(content) * &Fraction::product(powers);
        if rest.len() == 1 {
            return Ok(term);
        }
        if let Some(known) = self.known.borrow().get(&rest) {
            return Ok(&term * known);
        }
        let factors = match self.split(&rest, budget)? {
            Some([first, second]) => &self.factored(&first, budget)? * &self.factored(&second, budget)?,
            None => Fraction::factor(rest.clone(), 1),
        };
        let product = &term * &factors;
        self.known.borrow_mut().insert(rest, factors);
        Ok(product)
    }

    /// Two polynomials, neither a constant, whose product is `whole`.
    fn split(&self, whole: &Polynomial, budget: &Budget) -> Limited<Option<[Polynomial; 2]>> {
        let mut variables: Vec<Variable> = whole.variables().collect();
        variables.sort_by_cached_key(|variable| whole.degree(*variable));
        let rarest = variables[0];
        let degree = whole.degree(rarest);
        // Up to a cubic, any factor either lacks that variable or comes with one that is linear in it.
        for variable in &variables[..if degree <= 3 { 1 } else { variables.len() }] {
            let coefficients = whole.coefficients(*variable);
            let shortest = coefficients.iter().filter(|part| !part.is_zero()).min_by_key(|part| part.len());
            if let Some(pair) = self.split_by_factor_of(shortest.unwrap_or(whole), whole, budget)? {
                return Ok(Some(pair));
            }
        }
        match degree {
            1 => Ok(None),
            2 => self.split_quadratic(whole, rarest, budget),
            _ if whole_root(&probe(whole)).is_some()
                && let Some(root) = whole.square_root(budget)? =>
            {
                Ok(Some([root.clone(), root]))
            }
            _ => self.split_by_root(whole, rarest, budget),
        }
    }

    fn split_by_factor_of(
        &self,
        multiple: &Polynomial,
        whole: &Polynomial,
        budget: &Budget,
    ) -> Limited<Option<[Polynomial; 2]>> {
        for factor in self.factored(multiple, budget)?.above().filter(|factor| factor.len() > 1) {
            if let Some(quotient) = whole.over(factor, budget)? {
                return Ok(Some([factor.clone(), quotient]));
            }
        }
        Ok(None)
    }

    fn split_quadratic(
        &self,
        whole: &Polynomial,
        variable: Variable,
        budget: &Budget,
    ) -> Limited<Option<[Polynomial; 2]>> {
        let [c, b, a] = &whole.coefficients(variable)[..] else { return Ok(None) };
        if whole_root(&(probe(b).pow(2) - probe(a) * probe(c) * 4)).is_none() {
            return Ok(None);
        }
        let Some(root) = discriminant(a, b, c, budget)?.square_root(budget)? else { return Ok(None) };
        let linear = a.scaled(2).times(&Polynomial::variable(variable), budget)?.plus(b).plus(&root);
        self.split_by_factor_of(&linear, whole, budget)
    }

    /// In a factor `q*x + p`, `q` divides the highest coefficient and `p` the lowest.
    fn split_by_root(
        &self,
        whole: &Polynomial,
        variable: Variable,
        budget: &Budget,
    ) -> Limited<Option<[Polynomial; 2]>> {
        let coefficients = whole.coefficients(variable);
        let slopes = prime_powers(&self.factored(&coefficients[coefficients.len() - 1], budget)?);
        let offsets = prime_powers(&self.factored(&coefficients[0], budget)?);
        let count = slopes.iter().chain(&offsets).fold(1_usize, |count, (_, most)| count.saturating_mul(most + 1));
        if count > MOST_CANDIDATES {
            return Ok(None);
        }
        budget.spend(count)?;
        let unknown = Polynomial::variable(variable);
        let target = probe(whole);
        let offsets = divisors(&offsets);
        for slope in divisors(&slopes) {
            let scaled = &slope.probe * probe(&unknown);
            for (offset, sign) in offsets.iter().flat_map(|offset| [(offset, 1), (offset, -1)]) {
                let value: BigInt = &scaled + &offset.probe * sign;
                if value.is_zero() || !(&target % &value).is_zero() {
                    continue;
                }
                let linear =
                    slope.expanded(budget)?.times(&unknown, budget)?.plus(&offset.expanded(budget)?.scaled(sign));
                if let Some(quotient) = whole.over(&linear, budget)? {
                    return Ok(Some([linear, quotient]));
                }
            }
        }
        Ok(None)
    }
}

pub fn discriminant(a: &Polynomial, b: &Polynomial, c: &Polynomial, budget: &Budget) -> Limited<Polynomial> {
    Ok(b.times(b, budget)?.minus(&a.times(c, budget)?.scaled(4)))
}

/// The value at one fixed point of whole numbers, where a square is a square and a divisor divides. It rules out
/// most candidates before any polynomial is multiplied.
fn probe(polynomial: &Polynomial) -> BigInt {
    let coordinate = |variable: Variable| BigInt::from(1009 + 46 * variable + 30 * variable.pow(3));
    let term = |(monomial, coefficient): &(super::Monomial, BigInt)| {
        let powers = monomial.powers().map(|(variable, exponent)| coordinate(variable).pow(exponent.into()));
        powers.product::<BigInt>() * coefficient
    };
    polynomial.terms().iter().map(term).sum()
}

/// The factors of a product, with those of its number, and how often each occurs.
fn prime_powers(product: &Fraction) -> Vec<(Polynomial, usize)> {
    let numbers = whole_factors(product.coefficient.numer()).into_iter();
    let numbers = numbers.map(|(prime, count)| (Polynomial::constant(prime), count));
    numbers.chain(product.factors.iter().map(|(factor, count)| (factor.clone(), *count as usize))).collect()
}

/// The small primes in a number that is not zero, and then what is left, each with how often it occurs.
pub fn whole_factors(number: &BigInt) -> Vec<(BigInt, usize)> {
    let mut rest = number.abs();
    let mut factors = Vec::new();
    for divisor in 2..=GREATEST_TRIAL_DIVISOR {
        if rest <= BigInt::one() {
            break;
        }
        let mut count = 0;
        while (&rest % divisor).is_zero() {
            rest /= divisor;
            count += 1;
        }
        factors.extend((count > 0).then(|| (divisor.into(), count)));
    }
    factors.extend((rest > BigInt::one()).then_some((rest, 1)));
    factors
}

#[derive(Clone)]
struct Divisor<'a> {
    factors: Vec<&'a Polynomial>,
    probe: BigInt,
}

impl Divisor<'_> {
    fn expanded(&self, budget: &Budget) -> Limited<Polynomial> {
        self.factors.iter().try_fold(Polynomial::constant(1), |product, factor| product.times(factor, budget))
    }
}

fn divisors(powers: &[(Polynomial, usize)]) -> Vec<Divisor<'_>> {
    let mut all = vec![Divisor { factors: Vec::new(), probe: BigInt::one() }];
    for (factor, most) in powers {
        let value = probe(factor);
        for lower in 0..all.len() * most {
            let mut next = all[lower].clone();
            next.factors.push(factor);
            next.probe *= &value;
            all.push(next);
        }
    }
    all
}
