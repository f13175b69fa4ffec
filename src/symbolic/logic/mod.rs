//! Reasoning about signs: what a set of inequalities implies, and its shortest form.
//!
//! The sign of a fraction becomes a [`Proposition`] about its factors. Whether one can hold is asked of the
//! [`samples`] first, and then decided case by case with the [`prover`]. [`simplify`] builds on that.

mod proposition;
mod prover;
mod samples;
mod simplify;

use std::cell::RefCell;
use std::collections::HashMap;

pub use proposition::{Literal, Proposition};
pub use samples::SampleSet;
pub use simplify::Clause;

use super::algebra::{Algebra, Fraction, Limited, Meaning, Polynomial};
use samples::Samples;

/// For one attempt at a proof. More would drop a few more needless conditions, and slow every hard model.
const PROOF_ALLOWANCE: usize = 20_000;
/// For all the cases of one question.
const QUESTION_ALLOWANCE: usize = 60_000;
/// What looking at one case costs, in operations on terms.
const CASE_COST: usize = 20;

struct Atom {
    polynomial: Polynomial,
    where_positive: SampleSet,
}

pub struct Logic<'a> {
    pub algebra: &'a Algebra<'a>,
    pub samples: Samples<'a>,
    atoms: RefCell<Vec<Atom>>,
    signs: RefCell<HashMap<Polynomial, Proposition>>,
    contradictions: RefCell<Vec<Vec<Literal>>>,
    /// Sets of literals for which a proof was tried in vain.
    unproved: RefCell<Vec<Vec<Literal>>>,
}

impl<'a> Logic<'a> {
    pub fn new(algebra: &'a Algebra<'a>) -> Self {
        Self {
            algebra,
            samples: Samples::new(algebra),
            atoms: RefCell::default(),
            signs: RefCell::default(),
            contradictions: RefCell::default(),
            unproved: RefCell::default(),
        }
    }

    /// That `value` is positive, wherever its functions are defined.
    pub fn positive(&self, value: &Fraction) -> Limited<Proposition> {
        if value.is_zero() {
            return Ok(Proposition::Constant(false));
        }
        let mut factors = vec![Proposition::Constant(!value.has_minus())];
        for factor in value.odd_factors() {
            let known = self.signs.borrow().get(factor).cloned();
            let sign = known.map_or_else(|| self.positive_factor(factor), Ok)?;
            self.signs.borrow_mut().insert(factor.clone(), sign.clone());
            factors.push(sign);
        }
        Ok(Proposition::product(factors))
    }

    fn positive_factor(&self, factor: &Polynomial) -> Limited<Proposition> {
        let algebra = self.algebra;
        if let Some(sign) = algebra.plain_sign(factor) {
            return Ok(Proposition::Constant(sign));
        }
        if let Some(Meaning::Ln(argument)) = factor.as_variable().map(|variable| algebra.meaning(variable)) {
            return self.positive(&algebra.difference(&argument, &Fraction::whole(1))?);
        }
        if let Some((root, radicand)) = algebra.last_root(factor)
            && let [plain, multiplier] = &factor.coefficients(root)[..]
        {
            // Of the two terms of `plain + multiplier*root`, the one with the greater square gives the sign.
            let plain = algebra.factored(plain)?;
            let multiplier = algebra.factored(multiplier)?;
            let norm = algebra.difference(&(&plain * &plain), &(&(&multiplier * &multiplier) * &radicand))?;
            let plain_prevails = self.positive(&norm)?;
            let cases = [
                self.positive(&plain)?.and(&plain_prevails),
                self.positive(&multiplier)?.and(&plain_prevails.negated()),
            ];
            return Ok(Proposition::any(cases));
        }
        algebra.budget.spend(factor.size())?;
        let atom = Atom { polynomial: factor.clone(), where_positive: self.samples.where_positive(factor) };
        self.atoms.borrow_mut().push(atom);
        Ok(Proposition::Sign(Literal { atom: self.atoms.borrow().len() - 1, is_positive: true }))
    }

    /// Whether its sign can be put as a proposition at a fair cost. Square roots make that cost grow quickly.
    pub fn can_judge(&self, value: &Fraction) -> bool {
        self.algebra.budget.within(QUESTION_ALLOWANCE, || self.positive(value)).is_ok()
    }

    /// What a literal says is positive.
    pub fn fraction(&self, literal: Literal) -> Fraction {
        let factor = Fraction::factor(self.atoms.borrow()[literal.atom].polynomial.clone(), 1);
        if literal.is_positive { factor } else { -&factor }
    }

    fn polynomial(&self, literal: Literal) -> Polynomial {
        let polynomial = &self.atoms.borrow()[literal.atom].polynomial;
        if literal.is_positive { polynomial.clone() } else { -polynomial }
    }

    fn size(&self, atom: usize) -> usize {
        self.atoms.borrow()[atom].polynomial.size()
    }

    /// The samples at which it holds.
    pub fn witnesses(&self, proposition: &Proposition) -> SampleSet {
        let each =
            |parts: &[Proposition]| parts.iter().map(|part| self.witnesses(part)).collect::<Vec<_>>().into_iter();
        match proposition {
            Proposition::Constant(true) => SampleSet::ALL,
            Proposition::Constant(false) => SampleSet::NONE,
            Proposition::Sign(literal) => {
                let positive = self.atoms.borrow()[literal.atom].where_positive;
                if literal.is_positive { positive } else { positive.complement() }
            }
            Proposition::All(parts) => each(parts).fold(SampleSet::ALL, SampleSet::and),
            Proposition::Any(parts) => each(parts).fold(SampleSet::NONE, SampleSet::or),
            Proposition::Product(factors) => {
                each(factors).fold(SampleSet::ALL, |even, factor| even.and(factor).or(even.or(factor).complement()))
            }
        }
    }

    /// True only with a proof, which leaves out the borders where some factor is zero.
    pub fn is_impossible(&self, proposition: &Proposition) -> bool {
        if let Proposition::Constant(value) = proposition {
            return !value;
        }
        let refute = || self.refutes(proposition, &mut Vec::new());
        self.witnesses(proposition).is_empty() && self.algebra.budget.within(QUESTION_ALLOWANCE, refute) == Ok(true)
    }

    pub fn implies(&self, premise: &Proposition, conclusion: &Proposition) -> bool {
        self.is_impossible(&premise.and(&conclusion.negated()))
    }

    /// Whether `rest` fails in every case that is open once `assumed` holds.
    fn refutes(&self, rest: &Proposition, assumed: &mut Vec<Literal>) -> Limited<bool> {
        self.algebra.budget.spend(CASE_COST)?;
        let cases = match rest.demand() {
            _ if *rest == Proposition::Constant(false) => return Ok(true),
            Some(demanded) => vec![demanded],
            None if self.contradict(assumed) => return Ok(true),
            None => match rest.atoms().into_iter().min_by_key(|atom| self.size(*atom)) {
                Some(atom) => [true, false].map(|is_positive| Literal { atom, is_positive }).into(),
                None => return Ok(false),
            },
        };
        for literal in cases {
            assumed.push(literal);
            let is_refuted = self.refutes(&rest.given(&[literal]), assumed);
            assumed.pop();
            if !is_refuted? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn contradict(&self, literals: &[Literal]) -> bool {
        let lacks_witness = |literals: &[Literal]| self.witnesses(&Proposition::of(literals)).is_empty();
        if !lacks_witness(literals) {
            return false;
        }
        if self.contradictions.borrow().iter().any(|known| known.iter().all(|literal| literals.contains(literal))) {
            return true;
        }
        let mut all = literals.to_vec();
        all.sort_by_key(|literal| (self.size(literal.atom), *literal));
        // Needless inequalities make a proof much longer, so the few that the samples point to are tried first.
        let mut core = all.clone();
        for index in (0..core.len()).rev() {
            let literal = core.remove(index);
            if !lacks_witness(&core) {
                core.insert(index, literal);
            }
        }
        self.prove(core) || self.prove(all)
    }

    fn prove(&self, literals: Vec<Literal>) -> bool {
        if self.unproved.borrow().contains(&literals) {
            return false;
        }
        let positives: Vec<Polynomial> = literals.iter().map(|literal| self.polynomial(*literal)).collect();
        let proof = || prover::are_contradictory(self.algebra, &positives);
        let is_proved = self.algebra.budget.within(PROOF_ALLOWANCE, proof) == Ok(true);
        (if is_proved { &self.contradictions } else { &self.unproved }).borrow_mut().push(literals);
        is_proved
    }
}
