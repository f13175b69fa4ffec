//! Proves that some polynomials cannot all be positive at once, for positive values of their variables.
//!
//! An inequality that is linear in a variable bounds it. Writing that variable as `bound*(1 + s)` or
//! `bound/(1 + s)`, with a new positive `s`, uses the inequality up and loses nothing. This is repeated, case by case
//! where a sign is open, until some polynomial has only negative terms.

use crate::symbolic::algebra::{Algebra, Limited, Polynomial, Variable, discriminant};

/// How many ways of going on are tried at each step, when the first leads to no verdict.
const MOVES_TRIED: usize = 2;
const DEEPEST: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Region {
    Empty,
    Inhabited,
    Unknown,
}

/// False is no verdict.
pub fn are_contradictory(algebra: &Algebra, positives: &[Polynomial]) -> Limited<bool> {
    let mut cases = vec![positives.to_vec()];
    let mut signed: Vec<Variable> = positives.iter().flat_map(Polynomial::variables).collect();
    signed.retain(|variable| !algebra.is_positive(*variable));
    signed.sort_unstable();
    signed.dedup();
    for variable in signed {
        algebra.budget.spend(cases.len() * positives.iter().map(Polynomial::len).sum::<usize>())?;
        let mirror = |fact: &Polynomial| {
            let [odd, even] = fact.partition(|monomial, _| monomial.exponent(variable) % 2 == 1);
            even.minus(&odd)
        };
        let mirrored: Vec<Vec<Polynomial>> = cases.iter().map(|facts| facts.iter().map(mirror).collect()).collect();
        cases.extend(mirrored);
    }
    Ok(Prover { algebra }.union(cases, 0)? == Region::Empty)
}

struct Prover<'a> {
    algebra: &'a Algebra<'a>,
}

/// Whether it is positive or negative, if all its coefficients are.
fn coefficient_sign(polynomial: &Polynomial) -> Option<bool> {
    let sign = polynomial.terms().first()?.1.sign();
    polynomial.terms().iter().all(|term| term.1.sign() == sign).then_some(sign == num_bigint::Sign::Plus)
}

impl Prover<'_> {
    fn union(&self, cases: Vec<Vec<Polynomial>>, depth: usize) -> Limited<Region> {
        for facts in cases {
            let region = self.region(facts, depth + 1)?;
            if region != Region::Empty {
                return Ok(region);
            }
        }
        Ok(Region::Empty)
    }

    fn region(&self, mut facts: Vec<Polynomial>, depth: usize) -> Limited<Region> {
        if facts.iter().any(|fact| fact.is_zero() || coefficient_sign(fact) == Some(false)) {
            return Ok(Region::Empty);
        }
        facts.retain(|fact| coefficient_sign(fact).is_none());
        facts.sort_by_key(Polynomial::len);
        let mut simple: Vec<Polynomial> = Vec::new();
        let mut open_factor = None;
        let mut products = Vec::new();
        for fact in &facts {
            let factored = self.algebra.factored(fact)?;
            let mut is_positive = !factored.has_minus();
            let mut open = Vec::new();
            for factor in factored.odd_factors().filter(|factor| coefficient_sign(factor).is_none()) {
                if simple.contains(&-factor) {
                    is_positive = !is_positive;
                } else if !simple.contains(factor) {
                    open.push(factor);
                }
            }
            match open[..] {
                [] if is_positive => {}
                [] => return Ok(Region::Empty),
                [factor] => simple.push(if is_positive { factor.clone() } else { -factor }),
                _ => {
                    open_factor = open.into_iter().min_by_key(|factor| factor.len()).cloned();
                    products.push(fact.clone());
                }
            }
        }
        if depth > DEEPEST {
            return Ok(Region::Unknown);
        }
        match open_factor {
            Some(factor) => {
                let cases = [-&factor, factor].map(|signed| [&[signed], &simple[..], &products[..]].concat());
                self.union(cases.into(), depth)
            }
            None if simple.is_empty() => Ok(Region::Inhabited),
            None => self.eliminate(&simple, depth),
        }
    }

    fn eliminate(&self, facts: &[Polynomial], depth: usize) -> Limited<Region> {
        let mut moves = Vec::new();
        for (index, fact) in facts.iter().enumerate() {
            for variable in fact.variables() {
                self.algebra.budget.spend(facts.iter().map(Polynomial::len).sum::<usize>() / 4)?;
                let others = facts.iter().filter(|other| *other != fact);
                let spread: usize = others.map(|other| other.degree(variable) * other.len()).sum();
                let coefficients = fact.coefficients(variable);
                let open = coefficients.iter().filter(|part| coefficient_sign(part).is_none()).count();
                if coefficients.len() == 2 || coefficients.len() == 3 && spread == 0 {
                    moves.push(((spread > 0, coefficients.len(), open, fact.len() * (1 + spread)), index, variable));
                }
            }
        }
        moves.sort_unstable();
        for (_, index, variable) in moves.into_iter().take(MOVES_TRIED) {
            let others = [&facts[..index], &facts[index + 1..]].concat();
            let cases = match &facts[index].coefficients(variable)[..] {
                [offset, slope] => self.linear_cases(variable, slope, offset, &others)?,
                [c, b, a] => {
                    // It is positive for large values, for small ones, or between two positive roots.
                    let between = vec![b.clone(), discriminant(a, b, c, &self.algebra.budget)?];
                    [vec![a.clone()], vec![c.clone()], between].map(|case| [case, others.clone()].concat()).into()
                }
                _ => continue,
            };
            let region = self.union(cases, depth)?;
            if region != Region::Unknown {
                return Ok(region);
            }
        }
        Ok(Region::Unknown)
    }

    /// The ways for `slope*variable + offset` to be positive, each with `others` rewritten for it.
    fn linear_cases(
        &self,
        variable: Variable,
        slope: &Polynomial,
        offset: &Polynomial,
        others: &[Polynomial],
    ) -> Limited<Vec<Vec<Polynomial>>> {
        let budget = &self.algebra.budget;
        if others.iter().all(|other| other.degree(variable) == 0) {
            return Ok([slope, offset].map(|part| [std::slice::from_ref(part), others].concat()).into());
        }
        let stretch = Polynomial::variable(variable).plus(&Polynomial::constant(1));
        let mut cases = vec![[&[slope.clone(), offset.clone()], others].concat()];
        for is_lower_bound in [true, false] {
            let mut facts = if is_lower_bound { vec![slope.clone(), -offset] } else { vec![-slope, offset.clone()] };
            if facts.iter().any(|fact| coefficient_sign(fact) == Some(false)) {
                continue;
            }
            let mut below = facts[0].clone();
            let mut above = facts[1].clone();
            let stretched = if is_lower_bound { &mut above } else { &mut below };
            *stretched = stretched.times(&stretch, budget)?;
            for other in others {
                facts.push(other.with_quotient(variable, &above, &below, budget)?);
            }
            cases.push(facts);
        }
        Ok(cases)
    }
}
