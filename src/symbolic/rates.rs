//! A model's rates and their Jacobian, carried from its arena into exact fractions. Each is kept term by term as
//! well, since that is often the shorter way to write it.

use std::collections::HashMap;

use super::Assumptions;
use super::algebra::{Algebra, Exhausted, Fraction, Limited, Meaning};
use super::term::{Operation, Slot};
use crate::model::System;
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};

#[derive(Clone)]
pub struct Termwise {
    pub whole: Fraction,
    pub terms: Vec<Fraction>,
}

impl From<Fraction> for Termwise {
    fn from(whole: Fraction) -> Self {
        Self { terms: vec![whole.clone()], whole }
    }
}

impl Termwise {
    pub fn new(algebra: &Algebra, mut terms: Vec<Fraction>) -> Limited<Self> {
        terms.retain(|term| !term.is_zero());
        Ok(Self { whole: algebra.sum(terms.clone())?, terms })
    }

    pub fn negated(&self) -> Self {
        Self { whole: -&self.whole, terms: self.terms.iter().map(|term| -term).collect() }
    }
}

pub struct Rates {
    pub rates: Vec<Termwise>,
    /// Row after row.
    pub jacobian: Vec<Vec<Termwise>>,
}

impl Rates {
    /// None if a rate has no value anywhere, as when a divisor is fixed at 0.
    pub fn new(algebra: &Algebra, system: &System, assumptions: &Assumptions) -> Limited<Option<Self>> {
        let mut arena = system.arena.clone();
        let rates: Vec<Vec<Id>> = system.rates.iter().map(|rate| summands(&mut arena, *rate)).collect();
        let mut slopes = Vec::new();
        for terms in &rates {
            algebra.budget.spend(rates.len() * arena.len())?;
            slopes.extend((0..rates.len()).map(|state| arena.derivatives(terms, Node::State(state))));
        }
        let roots: Vec<Id> = rates.iter().chain(&slopes).flatten().copied().collect();
        let mut known = HashMap::new();
        for id in arena.reachable(&roots) {
            let node = arena.node(id);
            let parts = node.parts().map(|part| Fraction::clone(&known[&part])).collect();
            let Some(value) = converted(algebra, assumptions, node, parts)? else { return Ok(None) };
            known.insert(id, value);
        }
        let termwise = |terms: &Vec<Id>| Termwise::new(algebra, terms.iter().map(|id| known[id].clone()).collect());
        Ok(Some(Self {
            rates: rates.iter().map(termwise).collect::<Limited<_>>()?,
            jacobian: slopes
                .chunks(rates.len())
                .map(|row| row.iter().map(termwise).collect())
                .collect::<Limited<_>>()?,
        }))
    }

    pub fn wholes(&self) -> Vec<Fraction> {
        self.rates.iter().map(|rate| rate.whole.clone()).collect()
    }

    pub fn len(&self) -> usize {
        self.rates.len()
    }
}

/// The terms of a sum with their signs, in the order of the model's text.
fn summands(arena: &mut Arena, sum: Id) -> Vec<Id> {
    /// A sum that names the same sum twice, again and again, is left whole past this.
    const MOST_TERMS: usize = 200;
    let mut terms = Vec::new();
    let mut waiting = vec![(sum, true)];
    while let Some((id, is_added)) = waiting.pop() {
        let has_room = terms.len() + waiting.len() < MOST_TERMS;
        match arena.node(id) {
            Node::Binary(Binary::Add, first, second) if has_room => {
                waiting.extend([(second, is_added), (first, is_added)])
            }
            Node::Binary(Binary::Subtract, first, second) if has_room => {
                waiting.extend([(second, !is_added), (first, is_added)])
            }
            Node::Unary(Unary::Negate, inner) => waiting.push((inner, !is_added)),
            _ => terms.push(if is_added { id } else { arena.neg(id) }),
        }
    }
    terms
}

fn converted(
    algebra: &Algebra,
    assumptions: &Assumptions,
    node: Node,
    parts: Vec<Fraction>,
) -> Limited<Option<Fraction>> {
    algebra.budget.spend(1 + parts.iter().map(|part| part.factors.len()).sum::<usize>())?;
    let value = match node {
        Node::Constant(bits) => return Ok(Fraction::from_float(f64::from_bits(bits))),
        Node::State(state) => Fraction::variable(state),
        Node::Parameter(index) => match assumptions.fixed_value(index) {
            Some(value) => return Ok(Fraction::from_float(value)),
            None => {
                let is_positive = !assumptions.any_sign().contains(&index);
                Fraction::variable(algebra.variable(Meaning::Symbol(Slot::Parameter(index)), is_positive)?)
            }
        },
        Node::Unary(Unary::Negate, _) => -&parts[0],
        Node::Unary(Unary::Power(exponent), _) => return parts[0].bounded_power(exponent.into()),
        Node::Unary(Unary::Sqrt, _) => return algebra.power(&parts[0], &Fraction::half()),
        Node::Unary(Unary::Exp, _) => return algebra.exp(&parts[0]),
        Node::Unary(Unary::Ln, _) => return algebra.ln(&parts[0]),
        Node::Unary(operation, _) => algebra.opaque(Operation::Unary(operation), parts)?,
        Node::Binary(Binary::Add, ..) => algebra.sum(parts)?,
        Node::Binary(Binary::Subtract, ..) => algebra.difference(&parts[0], &parts[1])?,
        Node::Binary(Binary::Multiply, ..) => return (&parts[0] * &parts[1]).bounded_power(1),
        Node::Binary(Binary::Divide, ..) => {
            return parts[0].over(&parts[1]).map_or(Ok(None), |ratio| algebra.with_roots_above(ratio).bounded_power(1));
        }
        Node::Binary(Binary::Power, ..) => return algebra.power(&parts[0], &parts[1]),
        Node::Binary(operation, ..) => algebra.opaque(Operation::Binary(operation), parts)?,
        Node::Select(..) => algebra.opaque(Operation::If, parts)?,
        Node::Time => return Err(Exhausted),
    };
    Ok(Some(value))
}
