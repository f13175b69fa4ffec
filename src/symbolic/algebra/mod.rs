//! Exact arithmetic on rational functions of a model's states and parameters.
//!
//! A [`Fraction`] is a product of powers of [`Polynomial`]s, which [`factor`] keeps split. Whatever is not rational,
//! such as a square root or a logarithm, becomes a further variable whose [`Meaning`] says what it stands for. The
//! [`Algebra`] holds those variables and the [`Budget`].

mod budget;
mod factor;
mod fraction;
mod functions;
mod monomial;
mod polynomial;
mod substitute;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::collections::HashMap;

pub use budget::{Budget, Exhausted, Limited};
pub use factor::discriminant;
pub use fraction::{Fraction, Rational, to_float};
pub use monomial::{MOST_VARIABLES, Monomial, Variable};
pub use polynomial::Polynomial;
pub use substitute::Values;

use super::term::{Operation, Slot};
use factor::Factoring;

/// In symbols. Functions of functions that share their arguments could double in length at each level.
const LONGEST_ARGUMENT: usize = 1000;

/// What a variable stands for. The variables inside it always come before it.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Symbol(Slot),
    /// The unknown of a characteristic polynomial.
    Eigenvalue,
    SquareRoot(Fraction),
    Exp(Fraction),
    Ln(Fraction),
    Power {
        base: Fraction,
        exponent: Fraction,
    },
    /// A function of which the algebra knows nothing.
    Opaque(Operation, Vec<Fraction>),
}

impl Meaning {
    pub fn arguments(&self) -> Vec<&Fraction> {
        match self {
            Self::Symbol(_) | Self::Eigenvalue => Vec::new(),
            Self::SquareRoot(argument) | Self::Exp(argument) | Self::Ln(argument) => vec![argument],
            Self::Power { base, exponent } => vec![base, exponent],
            Self::Opaque(_, arguments) => arguments.iter().collect(),
        }
    }
}

struct Entry {
    meaning: Meaning,
    is_positive: bool,
    /// A bit for each state that it depends on.
    states: u64,
    /// The symbols in its arguments, written out.
    inner_size: usize,
}

pub struct Algebra<'a> {
    pub budget: Budget<'a>,
    entries: RefCell<Vec<Entry>>,
    factoring: Factoring,
    /// Two parts of a factor in which it reads better than multiplied out, as a discriminant does.
    readable_parts: RefCell<HashMap<Polynomial, [Fraction; 2]>>,
}

impl<'a> Algebra<'a> {
    /// The states are the first variables, in their order, and count as positive.
    pub fn new(states: usize, budget: Budget<'a>) -> Limited<Self> {
        let algebra = Self {
            budget,
            entries: RefCell::default(),
            factoring: Factoring::default(),
            readable_parts: RefCell::default(),
        };
        for state in 0..states {
            algebra.variable(Meaning::Symbol(Slot::State(state)), true)?;
        }
        Ok(algebra)
    }

    /// The variable of that meaning, which is made if there is none yet.
    pub fn variable(&self, meaning: Meaning, is_positive: bool) -> Limited<Variable> {
        if let Some(known) = self.entries.borrow().iter().position(|entry| entry.meaning == meaning) {
            return Ok(known);
        }
        let variable = self.entries.borrow().len();
        let inner_size = meaning.arguments().into_iter().map(|argument| self.written_size(argument)).sum();
        if variable == MOST_VARIABLES || inner_size > LONGEST_ARGUMENT {
            return Err(Exhausted);
        }
        let states = match meaning {
            Meaning::Symbol(Slot::State(state)) => 1 << state,
            _ => self.states_in(meaning.arguments().into_iter().flat_map(Fraction::variables)),
        };
        self.entries.borrow_mut().push(Entry { meaning, is_positive, states, inner_size });
        Ok(variable)
    }

    pub fn meaning(&self, variable: Variable) -> Meaning {
        self.entries.borrow()[variable].meaning.clone()
    }

    pub fn is_positive(&self, variable: Variable) -> bool {
        self.entries.borrow()[variable].is_positive
    }

    pub fn is_state(&self, variable: Variable) -> bool {
        matches!(self.entries.borrow()[variable].meaning, Meaning::Symbol(Slot::State(_)))
    }

    pub fn is_plainly_negative(&self, value: &Fraction) -> bool {
        value.has_minus() && value.odd_factors().all(|factor| self.plain_sign(factor).is_some())
    }

    /// A bit for each state that any of `variables` depends on.
    pub fn states_in(&self, variables: impl IntoIterator<Item = Variable>) -> u64 {
        let entries = self.entries.borrow();
        variables.into_iter().fold(0, |states, variable| states | entries[variable].states)
    }

    pub fn radicand(&self, variable: Variable) -> Option<Fraction> {
        if let Meaning::SquareRoot(radicand) = &self.entries.borrow()[variable].meaning {
            Some(radicand.clone())
        } else {
            None
        }
    }

    /// The outermost square root in `polynomial`, and what stands under it.
    pub fn last_root(&self, polynomial: &Polynomial) -> Option<(Variable, Fraction)> {
        polynomial.variables().filter_map(|variable| Some((variable, self.radicand(variable)?))).last()
    }

    /// Whether it is positive or negative, if all its terms plainly are.
    pub fn plain_sign(&self, polynomial: &Polynomial) -> Option<bool> {
        let entries = self.entries.borrow();
        let sign = polynomial.terms().first()?.1.sign();
        let keeps_sign = |(variable, exponent): (Variable, u8)| entries[variable].is_positive || exponent % 2 == 0;
        let agree = polynomial.terms().iter().all(|term| term.1.sign() == sign && term.0.powers().all(keeps_sign));
        agree.then_some(sign == num_bigint::Sign::Plus)
    }

    /// Its factors, with square roots taken as any other variable.
    pub fn factored(&self, polynomial: &Polynomial) -> Limited<Fraction> {
        self.factoring.factored(polynomial, &self.budget)
    }

    /// Its factors, once the square of each square root has given way to what stands under it.
    pub fn reduced(&self, polynomial: &Polynomial) -> Limited<Fraction> {
        let squared = polynomial.variables().filter(|variable| polynomial.degree(*variable) > 1);
        let Some((root, radicand)) = squared.filter_map(|root| Some((root, self.radicand(root)?))).last() else {
            return self.factored(polynomial);
        };
        let inverse = radicand.power(-1).ok_or(Exhausted)?;
        let above = radicand.numerator(&self.budget)?;
        let below = inverse.numerator(&self.budget)?.scaled(if radicand.has_minus() { -1 } else { 1 });
        let coefficients = polynomial.coefficients(root);
        let squares = (coefficients.len() - 1) / 2;
        let mut sum = Polynomial::default();
        for (exponent, coefficient) in coefficients.iter().enumerate() {
            let odd = Polynomial::variable(root).power(exponent % 2, &self.budget)?;
            let parts =
                [odd, above.power(exponent / 2, &self.budget)?, below.power(squares - exponent / 2, &self.budget)?];
            sum = sum.plus(&parts.iter().try_fold(coefficient.clone(), |all, part| all.times(part, &self.budget))?);
        }
        let scale = self.factored(&below)?.power(-(squares as i32)).ok_or(Exhausted)?;
        Ok(&self.reduced(&sum)? * &scale)
    }

    pub fn sum(&self, terms: impl IntoIterator<Item = Fraction>) -> Limited<Fraction> {
        self.sum_of(terms.into_iter().filter(|term| !term.is_zero()).collect())
    }

    fn sum_of(&self, mut terms: Vec<Fraction>) -> Limited<Fraction> {
        if terms.len() <= 1 {
            return self.without_squared_roots(terms.pop().unwrap_or_else(|| Fraction::whole(0)));
        }
        self.budget.spend(terms.len() * terms.iter().map(|term| term.factors.len()).sum::<usize>())?;
        let common = Fraction::common(&terms);
        let mut expanded = Vec::new();
        for term in &terms {
            expanded.extend_from_slice(term.over(&common).ok_or(Exhausted)?.numerator(&self.budget)?.terms());
        }
        let mut total: Polynomial = expanded.into_iter().collect();
        let mut outside = common.clone();
        // Dividing by what is expected to cancel is cheaper than finding it, and misses nothing.
        for factor in common.below().filter(|factor| factor.len() > 1) {
            while !total.is_zero()
                && outside.exponent(factor) < 0
                && let Some(quotient) = total.over(factor, &self.budget)?
            {
                total = quotient;
                outside = &outside * &Fraction::factor(factor.clone(), 1);
            }
        }
        self.without_squared_roots(&outside * &self.reduced(&total)?)
    }

    pub fn difference(&self, first: &Fraction, second: &Fraction) -> Limited<Fraction> {
        self.sum([first.clone(), -second])
    }

    fn without_squared_roots(&self, product: Fraction) -> Limited<Fraction> {
        for (factor, exponent) in product.factors.iter().filter(|(_, exponent)| exponent.abs() > 1) {
            if let Some(radicand) = factor.as_variable().and_then(|variable| self.radicand(variable)) {
                let squares = exponent / 2;
                let rest = &product * &Fraction::factor(factor.clone(), -2 * squares);
                return self.without_squared_roots(&rest * &radicand.power(squares).ok_or(Exhausted)?);
            }
        }
        Ok(product)
    }

    /// The sum of two parts, which are remembered for when it is written.
    pub fn readable_sum(&self, parts: [Fraction; 2]) -> Limited<Fraction> {
        let sum = self.sum(parts.clone())?;
        let common = Fraction::common(&parts);
        if let Some(longest) =
            sum.above().filter(|factor| common.exponent(factor) == 0).max_by_key(|factor| factor.len())
            && let Some(scale) = Fraction::factor(longest.clone(), 1).over(&sum)
        {
            let scaled = parts.map(|part| &part * &scale);
            if scaled.iter().all(|part| part.below().next().is_none() && part.exponent(longest) == 0) {
                self.readable_parts.borrow_mut().insert(longest.clone(), scaled);
            }
        }
        Ok(sum)
    }

    pub fn readable_parts(&self, factor: &Polynomial) -> Option<[Fraction; 2]> {
        self.readable_parts.borrow().get(factor).cloned()
    }

    /// The same value, with its square roots gathered in one factor above the line if that is shorter.
    pub fn rationalized(&self, value: &Fraction) -> Limited<Fraction> {
        let has_root = |factor: &Polynomial| factor.len() > 1 && self.last_root(factor).is_some();
        let mut outside = value.over(&value.part(|factor, _| has_root(factor))).ok_or(Exhausted)?;
        let mut gathered = Polynomial::constant(1);
        for (factor, exponent) in value.factors.iter().filter(|(factor, _)| has_root(factor)) {
            let mut above = factor.clone();
            if let Some((root, _)) = self.last_root(factor).filter(|_| *exponent < 0) {
                let [with_root, without] = factor.partition(|monomial, _| monomial.exponent(root) > 0);
                above = without.minus(&with_root);
                let norm = self.reduced(&above.times(factor, &self.budget)?)?;
                outside = &outside * &norm.power(*exponent).ok_or(Exhausted)?;
            }
            gathered = gathered.times(&above.power(exponent.unsigned_abs() as usize, &self.budget)?, &self.budget)?;
        }
        let candidate = self.without_squared_roots(&outside * &self.reduced(&gathered)?)?;
        Ok(if self.written_size(&candidate) < self.written_size(value) { candidate } else { value.clone() })
    }

    /// The number of symbols in it, with those inside its functions.
    pub fn written_size(&self, value: &Fraction) -> usize {
        let entries = self.entries.borrow();
        let powers = value.factors.keys().flat_map(Polynomial::terms).flat_map(|(monomial, _)| monomial.powers());
        value.size() + powers.map(|(variable, _)| entries[variable].inner_size).sum::<usize>()
    }
}
