//! Exact fractions to [`Term`]s that look as a textbook has them.
//!
//! A sum is tried multiplied out and in every split into two factored parts, and a quotient with its divisor taken
//! into a sum. The shortest wins. A difference faces so that it is positive where its equilibrium exists.

mod comparison;
mod order;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::rc::Rc;

use num_traits::Signed;

pub use comparison::cost;

use super::Comparison;
use super::algebra::{Algebra, Fraction, Limited, Meaning, Monomial, Polynomial, Variable};
use super::logic::{Logic, SampleSet};
use super::rates::Termwise;
use super::term::{Operation, Slots, Term};
use crate::model::algebra::Unary;

/// A sum of more terms is split only by its commonest variable, since the ways to split it multiply.
const MOST_TERMS_TRIED_FULLY: usize = 10;
/// In a product of more sums, no divisor is taken into any.
const MOST_SUMS_DIVIDED: usize = 3;
/// What ordering and writing the parts of a sum costs for each of its symbols, in operations on terms.
const SPLIT_COST: usize = 4;
/// For finding the splits of one sum.
const SPLIT_ALLOWANCE: usize = 10_000;

pub struct Writer<'a> {
    pub logic: &'a Logic<'a>,
    algebra: &'a Algebra<'a>,
    names: &'a Slots<String>,
    /// Parameters that some state settles at, as a carrying capacity. Thresholds are given in these.
    capacities: &'a [Variable],
    /// The samples at which the equilibrium exists.
    region: SampleSet,
    /// One of them, at which it is stable if it can be.
    witness: Option<usize>,
    sums: RefCell<HashMap<Polynomial, Term>>,
    /// Shared by all equilibria, so that an inequality and its opposite have the same sides.
    inequalities: Rc<RefCell<HashMap<Polynomial, Option<Comparison>>>>,
}

fn shortest(candidates: impl IntoIterator<Item = Term>) -> Term {
    candidates.into_iter().min_by_key(Term::length).unwrap_or_else(|| Term::whole(0))
}

impl<'a> Writer<'a> {
    pub fn new(logic: &'a Logic<'a>, names: &'a Slots<String>, capacities: &'a [Variable]) -> Self {
        Self {
            logic,
            algebra: logic.algebra,
            names,
            capacities,
            region: SampleSet::NONE,
            witness: None,
            sums: RefCell::default(),
            inequalities: Rc::default(),
        }
    }

    pub fn for_region(&self, exists: SampleSet, stable: SampleSet) -> Self {
        Self {
            region: exists,
            witness: stable.first().or(exists.first()),
            sums: RefCell::default(),
            inequalities: self.inequalities.clone(),
            ..*self
        }
    }

    pub fn fraction(&self, value: &Fraction) -> Term {
        let spread = value.factors.iter().filter(|(factor, exponent)| **exponent == 1 && factor.len() > 1);
        let spread = spread.flat_map(|(factor, _)| self.with_divisor_inside(value, factor));
        shortest(std::iter::once(self.unsigned_product(value)).chain(spread))
    }

    /// Either root, with squares taken out.
    pub fn square_root(&self, square: &Fraction) -> Term {
        let (outside, inside) = square.without_squares(|_| true);
        let outside = self.product(&outside);
        let root = (!inside.is_one()).then(|| Term::Call(Operation::Unary(Unary::Sqrt), vec![self.fraction(&inside)]));
        Term::product(
            std::iter::once(if outside.is_negative() { outside.negated() } else { outside }).chain(root).collect(),
        )
    }

    /// As one fraction or term by term, whichever is shorter.
    pub fn termwise(&self, sum: &Termwise) -> Term {
        let apart =
            (sum.terms.len() > 1).then(|| Term::sum(sum.terms.iter().map(|term| self.fraction(term)).collect()));
        shortest(apart.into_iter().chain([self.fraction(&sum.whole)]))
    }

    /// Term by term, with the states that all terms share taken out.
    pub fn with_states_outside(&self, sum: &Termwise) -> Term {
        let is_state =
            |factor: &Polynomial| factor.as_variable().is_some_and(|variable| self.algebra.is_state(variable));
        let outside = Fraction::common(&sum.terms).part(|factor, exponent| exponent > 0 && is_state(factor));
        let inside = sum.terms.iter().filter_map(|term| term.over(&outside)).map(|term| self.fraction(&term));
        match &sum.terms[..] {
            [] | [_] => self.fraction(&sum.whole),
            _ => Term::product(vec![self.product(&outside), Term::sum(inside.collect())]),
        }
    }

    /// By falling powers of `variable`.
    pub fn in_powers(&self, polynomial: &Polynomial, variable: Variable) -> Limited<Term> {
        let mut terms = Vec::new();
        for (exponent, coefficient) in polynomial.coefficients(variable).iter().enumerate().rev() {
            let power = (exponent > 0).then(|| self.variable(variable).power(exponent as u32));
            if !coefficient.is_zero() {
                let coefficient = self.product(&self.algebra.factored(coefficient)?);
                terms.push(Term::product(std::iter::once(coefficient).chain(power).collect()));
            }
        }
        let is_reversed = terms.first().is_some_and(Term::is_negative);
        Ok(Term::sum(if is_reversed { terms.into_iter().map(Term::negated).collect() } else { terms }))
    }

    /// `rest*(x + y)/d` as `rest*(x/d + y/d)`, in the ways that leave no divisor written twice.
    fn with_divisor_inside(&self, value: &Fraction, factor: &Polynomial) -> Vec<Term> {
        let below = value.part(|_, exponent| exponent < 0);
        let is_difference = factor.terms().iter().any(|term| term.1.is_negative());
        let outside = value * &Fraction::factor(factor.clone(), -1);
        let sums = value.above().filter(|factor| factor.len() > 1).count();
        if below.is_one() || !is_difference || factor.len() > MOST_TERMS_TRIED_FULLY || sums > MOST_SUMS_DIVIDED {
            return Vec::new();
        }
        let mut candidates = Vec::new();
        for parts in self.splits(factor) {
            let cancelled = parts.iter().map(|part| below.part(|divisor, _| part.exponent(divisor) > 0));
            let to_one = parts.iter().filter_map(|part| part.power(-1));
            let whole = outside.above().next().is_none().then(|| outside.clone());
            for scale in whole.into_iter().chain([below.clone()]).chain(cancelled).chain(to_one) {
                let Some(rest) = outside.over(&scale) else { continue };
                let [first, second] = parts.each_ref().map(|part| part * &scale);
                let divisors: Vec<&Polynomial> =
                    [&rest, &first, &second].into_iter().flat_map(Fraction::below).collect();
                let is_tidy =
                    divisors.iter().all(|divisor| {
                        below.exponent(divisor) < 0 && divisors.iter().filter(|other| *other == divisor).count() == 1
                    }) && (rest.is_one() || first.below().next().is_none() || second.below().next().is_none());
                if is_tidy && !scale.is_one() {
                    let inside = Term::sum(vec![self.product(&first), self.product(&second)]);
                    let rest = self.fraction(&rest);
                    let factors =
                        if rest.is_negative() { vec![rest.negated(), inside.negated()] } else { vec![rest, inside] };
                    candidates.push(Term::product(factors));
                }
            }
        }
        candidates
    }

    /// With a minus taken into a difference whose sign is open anyway.
    fn unsigned_product(&self, value: &Fraction) -> Term {
        let product = self.product(value);
        let turnable = value.odd_factors().filter(|factor| product.is_negative() && value.exponent(factor) > 0);
        match turnable.filter(|factor| self.may_turn(factor)).max_by_key(|factor| factor.len()) {
            Some(factor) => self.product_turning(value, Some(factor)),
            None => product,
        }
    }

    fn may_turn(&self, factor: &Polynomial) -> bool {
        let has_both_signs = factor.terms().iter().any(|term| term.1.is_negative());
        let is_settled = || {
            let positive = self.logic.samples.where_positive(factor);
            self.region.and(positive).is_empty() || self.region.and(positive.complement()).is_empty()
        };
        has_both_signs && (self.witness.is_none() || self.algebra.states_in(factor.variables()) != 0 || !is_settled())
    }

    fn product(&self, value: &Fraction) -> Term {
        self.product_turning(value, None)
    }

    fn product_turning(&self, value: &Fraction, turned: Option<&Polynomial>) -> Term {
        if value.is_zero() {
            return Term::whole(0);
        }
        let mut is_negative = value.has_minus();
        let mut above = vec![Term::Number(value.coefficient.numer().abs())];
        let mut below = vec![Term::Number(value.coefficient.denom().clone())];
        let mut factors: Vec<(&Polynomial, &i32)> = value.factors.iter().collect();
        factors.sort_by_cached_key(|(factor, _)| self.place(factor));
        for (factor, exponent) in factors {
            if let Some(Meaning::Exp(argument)) = factor.as_variable().map(|variable| self.algebra.meaning(variable)) {
                let argument = self.fraction(&(&argument * &Fraction::whole(*exponent)));
                above.push(Term::Call(Operation::Unary(Unary::Exp), vec![argument]));
                continue;
            }
            let is_upright = self.is_upright(factor) != (turned == Some(factor));
            is_negative ^= !is_upright && exponent % 2 != 0;
            let base = if is_upright { self.sum(factor) } else { self.sum(&-factor) };
            (if *exponent > 0 { &mut above } else { &mut below }).push(base.power(exponent.unsigned_abs()));
        }
        let size = Term::quotient(above, below);
        if is_negative { size.negated() } else { size }
    }

    /// A polynomial with no common factor.
    fn sum(&self, sum: &Polynomial) -> Term {
        if let Some(variable) = sum.as_variable() {
            return self.variable(variable);
        }
        if let Some(known) = self.sums.borrow().get(sum) {
            return known.clone();
        }
        let term = |(monomial, coefficient): &(Monomial, num_bigint::BigInt)| {
            let powers =
                monomial.powers().map(|(variable, exponent)| (Polynomial::variable(variable), exponent.into()));
            self.product(&(&Fraction::whole(coefficient.clone()) * &Fraction::product(powers)))
        };
        let mut terms: Vec<Term> = self.ordered(sum).into_iter().map(term).collect();
        if self.algebra.states_in(sum.variables()) == 0 && self.algebra.last_root(sum).is_none() {
            terms.sort_by_key(Term::is_negative);
        }
        let expanded = Term::sum(terms);
        // Parts that lead back to this sum must find it.
        self.sums.borrow_mut().insert(sum.clone(), expanded.clone());
        let splits = if sum.len() > 2 { self.splits(sum) } else { Vec::new() };
        let split = |parts: &[Fraction; 2]| Term::sum(parts.iter().map(|part| self.product(part)).collect());
        let best = shortest(std::iter::once(expanded).chain(splits.iter().map(split)));
        self.sums.borrow_mut().insert(sum.clone(), best.clone());
        best
    }

    /// Ways to write it as two factored parts: by the signs of its terms, and by whether they hold a variable.
    fn splits(&self, sum: &Polynomial) -> Vec<[Fraction; 2]> {
        if self.algebra.budget.spend(SPLIT_COST * sum.size()).is_err() {
            return Vec::new();
        }
        let holding = |variable: Variable| sum.partition(|monomial, _| monomial.exponent(variable) == 0);
        let mut partitions: Vec<[Polynomial; 2]> = sum.variables().map(holding).collect();
        if sum.len() > MOST_TERMS_TRIED_FULLY {
            partitions.retain(|[without, _]| !without.is_zero());
            partitions.sort_by_key(|[_, with]| Reverse(with.len()));
            partitions.truncate(1);
        }
        partitions.insert(0, sum.partition(|_, coefficient| coefficient.is_positive()));
        if let Some((root, _)) = self.algebra.last_root(sum) {
            partitions = vec![holding(root)];
        }
        partitions.retain(|parts| !parts.iter().any(Polynomial::is_zero));
        for parts in &mut partitions {
            parts.sort_by_cached_key(|part| self.reading_order(&self.ordered(part)[0].0));
        }
        let mut splits: Vec<[Fraction; 2]> = self.algebra.readable_parts(sum).into_iter().collect();
        splits.extend(self.algebra.readable_parts(&-sum).map(|parts| parts.map(|part| -&part)));
        for (index, parts @ [first, second]) in partitions.iter().enumerate() {
            let factor = || Ok([self.algebra.factored(first)?, self.algebra.factored(second)?]);
            if !partitions[..index].contains(parts) {
                splits.extend(self.algebra.budget.within(SPLIT_ALLOWANCE, factor));
            }
        }
        splits
    }

    fn variable(&self, variable: Variable) -> Term {
        let call = |function, argument| Term::Call(Operation::Unary(function), vec![self.fraction(argument)]);
        match &self.algebra.meaning(variable) {
            Meaning::Symbol(slot) => Term::Name(*slot),
            Meaning::Eigenvalue => unreachable!("only the coefficients of a characteristic polynomial are written"),
            Meaning::SquareRoot(argument) => call(Unary::Sqrt, argument),
            Meaning::Exp(argument) => call(Unary::Exp, argument),
            Meaning::Ln(argument) => call(Unary::Ln, argument),
            Meaning::Power { base, exponent } if *exponent == Fraction::half() => call(Unary::Sqrt, base),
            Meaning::Power { base, exponent } => {
                Term::Power(self.fraction(base).into(), self.fraction(exponent).into())
            }
            Meaning::Opaque(operation, arguments) => {
                Term::Call(*operation, arguments.iter().map(|argument| self.fraction(argument)).collect())
            }
        }
    }
}
