//! "All these fractions are positive" as few and short inequalities.
//!
//! Factors whose sign is forced become inequalities of their own. What is left is split into cases if those are few,
//! and otherwise stays a product. Then each inequality that the others imply is dropped, the longest first.

use std::cmp::Reverse;

use super::{Literal, Logic, Proposition};
use crate::symbolic::algebra::{Fraction, Limited, Polynomial};

/// More alternatives than this are harder to read than a product.
const MOST_CASES: usize = 2;
/// With more open signs than this, cases are not looked for.
const MOST_OPEN_SIGNS: usize = 7;
/// Cases may have this many times the symbols of the products that they replace.
const CASES_MAY_GROW: usize = 2;

#[derive(Clone, Debug)]
pub enum Clause {
    /// In one of these cases, all its literals hold.
    Cases(Vec<Vec<Literal>>),
    Positive(Fraction),
}

impl Logic<'_> {
    /// Clauses that hold just where all `values` are positive, given `context`. None if that is nowhere.
    pub fn simplify(&self, context: &Proposition, values: &[Fraction]) -> Limited<Option<Vec<Clause>>> {
        let target = self.all_positive(values)?;
        let region = context.and(&target);
        if self.is_impossible(&region) {
            return Ok(None);
        }
        let literals =
            target.atoms().into_iter().flat_map(|atom| [true, false].map(|is_positive| Literal { atom, is_positive }));
        let forced: Vec<Literal> =
            literals.filter(|literal| self.implies(&region, &Proposition::Sign(*literal))).collect();
        let known = context.and(&Proposition::of(&forced));
        let mut open: Vec<Fraction> = Vec::new();
        for value in values {
            let rest = self.without_known_signs(&known, value)?;
            if !rest.is_one() && !open.contains(&rest) {
                open.push(rest);
            }
        }
        let mut clauses: Vec<Clause> = forced.iter().map(|literal| Clause::Cases(vec![vec![*literal]])).collect();
        match self.as_cases(&known, &forced, &open)? {
            Some(cases) => clauses.extend(cases),
            None => {
                for value in self.needed(&known, open)? {
                    let cases = self.as_cases(&known, &forced, std::slice::from_ref(&value))?;
                    clauses.extend(cases.unwrap_or_else(|| vec![Clause::Positive(value)]));
                }
            }
        }
        self.without_implied(context, clauses).map(Some)
    }

    /// In symbols.
    pub fn longest_inequality(&self, clause: &Clause) -> usize {
        match clause {
            Clause::Cases(cases) => cases.iter().flatten().map(|literal| self.size(literal.atom)).max().unwrap_or(0),
            Clause::Positive(value) => self.algebra.written_size(value),
        }
    }

    pub fn all_positive(&self, values: &[Fraction]) -> Limited<Proposition> {
        Ok(Proposition::all(values.iter().map(|value| self.positive(value)).collect::<Limited<Vec<_>>>()?))
    }

    /// The sign that `factor` has wherever `known` holds.
    pub fn sign_given(&self, known: &Proposition, factor: &Polynomial) -> Limited<Option<bool>> {
        let positive = self.positive(&Fraction::factor(factor.clone(), 1))?;
        Ok([true, false]
            .into_iter()
            .find(|sign| self.implies(known, &if *sign { positive.clone() } else { positive.negated() })))
    }

    /// A product of the factors whose sign is open, which has the sign of `value`.
    pub fn without_known_signs(&self, known: &Proposition, value: &Fraction) -> Limited<Fraction> {
        let mut rest = Fraction::whole(if value.has_minus() { -1 } else { 1 });
        for factor in value.odd_factors() {
            rest = match self.sign_given(known, factor)? {
                Some(true) => rest,
                Some(false) => -&rest,
                None => &rest * &Fraction::factor(factor.clone(), 1),
            };
        }
        Ok(rest)
    }

    fn needed(&self, known: &Proposition, values: Vec<Fraction>) -> Limited<Vec<Fraction>> {
        let kept = self.without_implied(known, values.into_iter().map(Clause::Positive).collect())?;
        Ok(kept
            .into_iter()
            .filter_map(|clause| if let Clause::Positive(value) = clause { Some(value) } else { None })
            .collect())
    }

    fn as_cases(&self, known: &Proposition, forced: &[Literal], values: &[Fraction]) -> Limited<Option<Vec<Clause>>> {
        let target = self.all_positive(values)?.given(forced);
        if target.atoms().len() > MOST_OPEN_SIGNS {
            return Ok(None);
        }
        let mut cases: Vec<Vec<Literal>> = Vec::new();
        let mut waiting = vec![Vec::new()];
        while let Some(case) = waiting.pop() {
            let rest = target.given(&case);
            let uncovered = Proposition::all(cases.iter().map(|found| Proposition::of(found).negated()));
            if self.is_impossible(&Proposition::all([known.clone(), uncovered, Proposition::of(&case), rest.clone()])) {
                continue;
            }
            match rest.atoms().first() {
                Some(&atom) => waiting
                    .extend([false, true].map(|is_positive| [&case[..], &[Literal { atom, is_positive }]].concat())),
                None if cases.len() == MOST_CASES => return Ok(None),
                None => cases.push(self.widened(known, case, &target)),
            }
        }
        let size: usize = cases.iter().flatten().map(|literal| self.size(literal.atom)).sum();
        if cases.is_empty()
            || size > CASES_MAY_GROW * values.iter().map(|value| self.algebra.written_size(value)).sum::<usize>()
        {
            return Ok(None);
        }
        Ok(Some(match &cases[..] {
            [only] => only.iter().map(|literal| Clause::Cases(vec![vec![*literal]])).collect(),
            _ => vec![Clause::Cases(cases)],
        }))
    }

    /// `case` without the literals that it does not need to ensure `target`.
    fn widened(&self, known: &Proposition, mut case: Vec<Literal>, target: &Proposition) -> Vec<Literal> {
        let mut longest_first = case.clone();
        longest_first.sort_by_key(|literal| Reverse(self.size(literal.atom)));
        for literal in longest_first {
            let rest: Vec<Literal> = case.iter().copied().filter(|other| *other != literal).collect();
            if self.implies(&known.and(&Proposition::of(&rest)), target) {
                case = rest;
            }
        }
        case
    }

    fn without_implied(&self, context: &Proposition, clauses: Vec<Clause>) -> Limited<Vec<Clause>> {
        let mut meanings = Vec::new();
        let mut sizes = Vec::new();
        for clause in &clauses {
            meanings.push(Some(match clause {
                Clause::Cases(cases) => Proposition::any(cases.iter().map(|case| Proposition::of(case))),
                Clause::Positive(value) => self.positive(value)?,
            }));
            sizes.push(match clause {
                Clause::Cases(cases) => cases.iter().flatten().map(|literal| self.size(literal.atom)).sum(),
                Clause::Positive(value) => self.algebra.written_size(value),
            });
        }
        let mut longest_first: Vec<usize> = (0..clauses.len()).collect();
        let variables = |meaning: &Proposition| {
            let polynomial = |atom| self.polynomial(Literal { atom, is_positive: true });
            meaning.atoms().into_iter().map(|atom| polynomial(atom).variables().count()).sum::<usize>()
        };
        longest_first
            .sort_by_cached_key(|index| Reverse((sizes[*index], meanings[*index].as_ref().map(variables), *index)));
        for index in longest_first {
            let own = meanings[index].take();
            let others = context.and(&Proposition::all(meanings.iter().flatten().cloned()));
            meanings[index] = own.filter(|own| !self.implies(&others, own));
        }
        Ok(clauses
            .into_iter()
            .zip(meanings)
            .filter(|(_, meaning)| meaning.is_some())
            .map(|(clause, _)| clause)
            .collect())
    }
}
