//! The Jacobian at a state of rest, and the factors of its characteristic polynomial.
//!
//! The matrix falls into the blocks of states that act on one another. Each block's coefficients are sums of
//! principal minors. They are worked out with the states' names, where they are short, and get their values last.

use super::algebra::{Algebra, Exhausted, Fraction, Limited, Meaning, Polynomial};
use super::criterion::GREATEST_DEGREE;
use super::faces::{RestState, all_substituted};
use super::rates::{Rates, Termwise};

/// For putting the coordinates into one quantity. What needs more is too long to read.
pub const SUBSTITUTION_ALLOWANCE: usize = 60_000;

/// A value at a state of rest.
#[derive(Clone)]
pub struct Quantity {
    /// It may name the states, which stand for the coordinates.
    pub in_states: Termwise,
    /// In the parameters alone. None if that is too long to work out.
    pub in_parameters: Option<Fraction>,
}

impl Quantity {
    pub fn known(value: Fraction) -> Self {
        Self { in_states: value.clone().into(), in_parameters: Some(value) }
    }

    fn at(algebra: &Algebra, rest: &RestState, in_states: Termwise) -> Self {
        let substitute =
            || algebra.rationalized(&algebra.substituted(&in_states.whole, &rest.values)?.ok_or(Exhausted)?);
        match algebra.budget.within(SUBSTITUTION_ALLOWANCE, substitute) {
            Ok(zero) if zero.is_zero() => Self::known(zero),
            value => Self { in_parameters: value.ok(), in_states },
        }
    }

    pub fn is_zero(&self) -> bool {
        self.in_states.whole.is_zero()
    }
}

pub struct Linearization {
    pub jacobian: Vec<Vec<Quantity>>,
    /// Each is `a1, …, an` of a factor `λ^n + a1*λ^(n-1) + … + an`.
    pub factors: Vec<Vec<Quantity>>,
    /// Some block has more states than the criterion takes, and is not among the factors.
    pub lacks_a_block: bool,
}

impl Linearization {
    /// None where a rate has no finite slope.
    pub fn new(algebra: &Algebra, rates: &Rates, rest: &RestState) -> Limited<Option<Self>> {
        let zeros = rest.zeros();
        let mut jacobian = Vec::new();
        for (state, row) in rates.jacobian.iter().enumerate() {
            let mut on_face = Vec::new();
            for entry in row {
                let Some(whole) = algebra.substituted(&entry.whole, &zeros)? else { return Ok(None) };
                let terms = all_substituted(algebra, &entry.terms, &zeros)?.unwrap_or_else(|| vec![whole.clone()]);
                on_face.push(Termwise { whole, terms: terms.into_iter().filter(|term| !term.is_zero()).collect() });
            }
            // The rate per head is zero here, and taking it off the diagonal leaves what a textbook has.
            if let Some(per_head) = per_head(algebra, rates, rest, state)? {
                let shorter = algebra.difference(&on_face[state].whole, &per_head)?;
                if per_head.exponent(&Polynomial::variable(state)) >= 0 || shorter.size() < on_face[state].whole.size()
                {
                    on_face[state] = shorter.into();
                }
            }
            jacobian.push(on_face.into_iter().map(|entry| Quantity::at(algebra, rest, entry)).collect());
        }
        let mut linearization = Self { jacobian, factors: Vec::new(), lacks_a_block: false };
        for block in linearization.blocks() {
            if block.len() > GREATEST_DEGREE {
                linearization.lacks_a_block = true;
                continue;
            }
            let coefficients = linearization.coefficients(algebra, &block)?;
            let coefficients = coefficients.into_iter().map(|value| Quantity::at(algebra, rest, value)).collect();
            linearization.factors.extend(split(algebra, coefficients));
        }
        Ok(Some(linearization))
    }

    /// The sets of states that reach one another through entries that are not zero.
    fn blocks(&self) -> Vec<Vec<usize>> {
        let count = self.jacobian.len();
        let linked = |(state, row): (usize, &Vec<Quantity>)| {
            (0..count).filter(|other| !row[*other].is_zero()).fold(1_u64 << state, |set, other| set | 1 << other)
        };
        let mut reach: Vec<u64> = self.jacobian.iter().enumerate().map(linked).collect();
        for through in 0..count {
            let onward = reach[through];
            reach.iter_mut().filter(|set| **set >> through & 1 == 1).for_each(|set| *set |= onward);
        }
        let block = |state: usize| (0..count).filter(|other| reach[*other] == reach[state]).collect::<Vec<_>>();
        (0..count).filter(|state| block(*state)[0] == *state).map(block).collect()
    }

    fn coefficients(&self, algebra: &Algebra, block: &[usize]) -> Limited<Vec<Termwise>> {
        if let [state] = block {
            return Ok(vec![self.jacobian[*state][*state].in_states.negated()]);
        }
        let mut minors = vec![Vec::new(); block.len()];
        for set in 1..1_usize << block.len() {
            let states: Vec<usize> = (0..block.len()).filter(|at| set >> at & 1 == 1).map(|at| block[at]).collect();
            minors[states.len() - 1].extend(self.negated_determinant(&states, &states));
        }
        minors.into_iter().map(|terms| Termwise::new(algebra, terms)).collect()
    }

    /// The terms of a minor of minus the Jacobian.
    fn negated_determinant(&self, rows: &[usize], columns: &[usize]) -> Vec<Fraction> {
        let Some((row, lower_rows)) = rows.split_first() else { return vec![Fraction::whole(1)] };
        let mut terms = Vec::new();
        for (at, column) in columns.iter().enumerate().filter(|(_, column)| !self.jacobian[*row][**column].is_zero()) {
            let entry =
                &self.jacobian[*row][*column].in_states.whole * &Fraction::whole(if at % 2 == 0 { -1 } else { 1 });
            let minor = self.negated_determinant(lower_rows, &[&columns[..at], &columns[at + 1..]].concat());
            terms.extend(minor.iter().map(|term| &entry * term));
        }
        terms
    }
}

/// The rate of a present state over that state, on the face of `rest`.
pub fn per_head(algebra: &Algebra, rates: &Rates, rest: &RestState, state: usize) -> Limited<Option<Fraction>> {
    if rest.state[state].is_zero() {
        return Ok(None);
    }
    let rate = algebra.substituted(&rates.rates[state].whole, &rest.zeros())?;
    Ok(rate.and_then(|rate| rate.over(&Fraction::variable(state))))
}

/// A characteristic polynomial as its factors, with each root at zero on its own.
fn split(algebra: &Algebra, mut coefficients: Vec<Quantity>) -> Vec<Vec<Quantity>> {
    let mut zeros = Vec::new();
    while let Some(zero) = coefficients.pop_if(|last| last.is_zero()) {
        zeros.push(vec![zero]);
    }
    let factors = match algebra.budget.within(SUBSTITUTION_ALLOWANCE, || proper_factors(algebra, &coefficients)) {
        Ok(factors) if factors.len() != 1 => factors,
        _ => vec![coefficients],
    };
    [factors, zeros].concat()
}

fn proper_factors(algebra: &Algebra, coefficients: &[Quantity]) -> Limited<Vec<Vec<Quantity>>> {
    let eigenvalue = algebra.variable(Meaning::Eigenvalue, false)?;
    let mut terms = vec![Fraction::whole(1)];
    for coefficient in coefficients {
        terms.iter_mut().for_each(|term| *term = &*term * &Fraction::variable(eigenvalue));
        terms.push(coefficient.in_parameters.clone().ok_or(Exhausted)?);
    }
    let mut factors = Vec::new();
    for (factor, count) in &algebra.sum(terms)?.factors {
        let parts = factor.coefficients(eigenvalue);
        let [lower @ .., highest] = &parts[..] else { continue };
        if !lower.is_empty() {
            let highest = algebra.factored(highest)?;
            let monic = |part| algebra.factored(part)?.over(&highest).map(Quantity::known).ok_or(Exhausted);
            let monic: Vec<Quantity> = lower.iter().rev().map(monic).collect::<Limited<_>>()?;
            factors.extend(vec![monic; *count as usize]);
        }
    }
    Ok(factors)
}
