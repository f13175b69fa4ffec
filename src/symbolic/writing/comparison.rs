//! "This is positive" as an inequality with two sides: gains against losses, or a threshold for one parameter.

use std::cmp::Ordering;

use num_traits::Signed;

use super::Writer;
use crate::symbolic::Comparison;
use crate::symbolic::algebra::{Fraction, Meaning, Polynomial, Variable};
use crate::symbolic::logic::Proposition;
use crate::symbolic::term::{SYMBOL_LENGTH, Slot, Term};

impl Writer<'_> {
    /// `value` is a product of distinct factors, and `context` is known to hold.
    pub fn positive(&self, value: &Fraction, context: &Proposition) -> Comparison {
        let against_zero = |term: Term| match term {
            Term::Negative(size) => Comparison { left: *size, is_greater: false, right: Term::whole(0) },
            left => Comparison { left, is_greater: true, right: Term::whole(0) },
        };
        let [factor] = value.above().collect::<Vec<_>>()[..] else { return against_zero(self.product(value)) };
        let threshold = self.capacities.iter().find_map(|capacity| self.threshold(factor, *capacity, context));
        let Some(comparison) = threshold.or_else(|| self.two_sided(factor)) else {
            return against_zero(self.product(value));
        };
        Comparison { is_greater: comparison.is_greater != value.has_minus(), ..comparison }
    }

    /// Solved for `variable`, if that takes dividing by a difference whose sign is known. Dividing by anything else
    /// would make it no clearer.
    fn threshold(&self, factor: &Polynomial, variable: Variable, context: &Proposition) -> Option<Comparison> {
        let [offset, slope] = &factor.coefficients(variable)[..] else { return None };
        let slope = self.algebra.factored(slope).ok()?;
        let is_inside_function = |other: Variable| {
            self.algebra
                .meaning(other)
                .arguments()
                .iter()
                .any(|argument| argument.variables().any(|inner| inner == variable))
        };
        if offset.is_zero()
            || factor.variables().any(is_inside_function)
            || slope.above().all(|part| self.algebra.plain_sign(part).is_some())
        {
            return None;
        }
        let sign = self.logic.without_known_signs(context, &slope).ok()?;
        let bound = (-&self.algebra.factored(offset).ok()?).over(&slope)?;
        Some(Comparison {
            left: self.variable(variable),
            is_greater: sign.as_number()?.is_positive(),
            right: self.product(&bound),
        })
    }

    fn two_sided(&self, factor: &Polynomial) -> Option<Comparison> {
        let sides = |[first, second]: [Fraction; 2]| {
            let has_minus = self.product(&first).is_negative();
            let [greater, lesser] = if has_minus { [second, -&first] } else { [first, -&second] };
            self.balanced(factor, &greater, &lesser)
        };
        let best = || self.splits(factor).into_iter().map(sides).min_by_key(cost);
        self.inequalities.borrow_mut().entry(factor.clone()).or_insert_with(best).clone()
    }

    /// `greater > lesser`, with a capacity or else a lone name on the left, and a lone number on the right.
    fn balanced(&self, factor: &Polynomial, greater: &Fraction, lesser: &Fraction) -> Comparison {
        let is_lone = |side: &Fraction| {
            side.sole_variable().is_some_and(|variable| self.algebra.meaning(variable).arguments().is_empty())
        };
        let is_named = |variable| matches!(self.algebra.meaning(variable), Meaning::Symbol(Slot::Coefficient(_)));
        let rank = |side: &Fraction| {
            let lacks_capacity = !side.variables().any(|variable| self.capacities.contains(&variable));
            (side.as_number().is_some(), lacks_capacity, !is_lone(side))
        };
        let is_greater = match rank(greater).cmp(&rank(lesser)) {
            _ if factor.variables().any(is_named) => true,
            Ordering::Equal => self.algebra.states_in(factor.variables()) != 0 || self.is_upright(factor),
            order => order.is_lt(),
        };
        let [left, right] = if is_greater { [greater, lesser] } else { [lesser, greater] };
        let is_solved =
            is_lone(left) && right.factors.keys().all(|factor| factor.len() == 1) || right.as_number().is_some();
        let scale = if is_solved && !left.has_minus() {
            Fraction::number(left.coefficient.recip())
        } else {
            Fraction::whole(1)
        };
        Comparison {
            left: self.unsigned_product(&(left * &scale)),
            is_greater,
            right: self.unsigned_product(&(right * &scale)),
        }
    }

    /// The gains among `terms` against the losses.
    pub fn positive_sum(&self, terms: &[Fraction]) -> Comparison {
        let (losses, gains): (Vec<Term>, Vec<Term>) =
            terms.iter().map(|term| self.fraction(term)).partition(Term::is_negative);
        let losses = Term::sum(losses.into_iter().map(Term::negated).collect());
        Comparison { left: Term::sum(gains), is_greater: true, right: losses }
    }

    /// Whether it holds where the equilibrium is at its best.
    pub fn is_typical(&self, value: &Fraction) -> bool {
        value.above().all(|factor| self.is_upright(factor)) != value.has_minus()
    }
}

/// A minus hides which way an inequality leans, and must save some length to be worth it.
pub fn cost(comparison: &Comparison) -> usize {
    let side = |side: &Term| {
        side.length()
            + usize::from(side.has_minus()) * SYMBOL_LENGTH / 2
            + usize::from(side.is_negative()) * 3 * SYMBOL_LENGTH
    };
    side(&comparison.left) + side(&comparison.right)
}
