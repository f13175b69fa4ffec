//! Taking a state out of a formula as a common factor, which gives the rate per head.

use std::collections::HashMap;

use super::arena::{Arena, Id, Node};
use super::operations::{Binary, Unary};

impl Arena {
    /// `g` such that `root = x·g` for positive values of the state `x`, if every term has that factor.
    ///
    /// `g` may be infinite at zero, as for `x·ln(K/x)` or `x^0.3`.
    pub fn per_head(&mut self, root: Id, state: usize) -> Option<Id> {
        let mut quotients = HashMap::from([(Id::ZERO, Id::ZERO)]);
        for id in self.reachable(&[root]) {
            if let Some(quotient) = self.quotient(id, state, &quotients) {
                quotients.insert(id, quotient);
            }
        }
        quotients.get(&root).copied()
    }

    fn quotient(&mut self, id: Id, state: usize, known: &HashMap<Id, Id>) -> Option<Id> {
        let of = |part: Id| known.get(&part).copied();
        Some(match self.node(id) {
            Node::State(index) if index == state => Id::ONE,
            Node::Unary(op @ (Unary::Negate | Unary::Abs), a) => self.unary(op, of(a)?),
            Node::Unary(Unary::Power(n), a) => {
                let quotient = of(a)?;
                let exponent = self.constant(f64::from(n));
                self.power_quotient(quotient, a, exponent)
            }
            Node::Binary(Binary::Power, a, exponent) => self.power_quotient(of(a)?, a, exponent),
            Node::Binary(op @ (Binary::Add | Binary::Subtract | Binary::Min | Binary::Max), a, b) => {
                self.binary(op, of(a)?, of(b)?)
            }
            Node::Binary(Binary::Multiply, a, b) => match of(a) {
                Some(quotient) => self.mul(quotient, b),
                None => self.mul(a, of(b)?),
            },
            Node::Binary(Binary::Divide, a, b) => self.div(of(a)?, b),
            Node::Select(condition, a, b) => self.select(condition, of(a)?, of(b)?),
            _ => return None,
        })
    }

    fn power_quotient(&mut self, quotient: Id, base: Id, exponent: Id) -> Id {
        let less_one = self.sub(exponent, Id::ONE);
        let rest = self.binary(Binary::Power, base, less_one);
        self.mul(quotient, rest)
    }
}
