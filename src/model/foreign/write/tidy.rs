//! A derivative from the arena as one would write it by hand: a sum of fractions, with like terms collected.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use crate::model::System;
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};
use crate::model::foreign::tree::{binary, call, name, negated, number};
use crate::model::language::syntax::{Expr, Function, Operator, TIME};

/// Parts of an expression written out in full, beyond which nobody would read it.
const LARGEST: usize = 400;
const MOST_TERMS: usize = 40;

/// A number times whole powers of factors.
#[derive(Clone)]
struct Term {
    number: f64,
    powers: BTreeMap<Id, i32>,
}

pub struct Tidy<'a> {
    system: &'a System,
    arena: &'a Arena,
}

impl<'a> Tidy<'a> {
    /// `arena` extends the system's.
    pub fn new(system: &'a System, arena: &'a Arena) -> Self {
        Self { system, arena }
    }

    /// The shorter of two forms: with the model's own brackets kept, or multiplied out.
    pub fn formula(&self, id: Id) -> Option<Expr> {
        let mut waiting = vec![id];
        let mut parts = std::iter::from_fn(|| waiting.pop().inspect(|id| waiting.extend(self.arena.node(*id).parts())));
        if parts.nth(LARGEST).is_some() {
            return None;
        }
        [false, true].map(|open| self.sum(self.terms(id, open))).into_iter().min_by_key(|form| form.parts().count())
    }

    fn terms(&self, id: Id, open: bool) -> Vec<Term> {
        let signed = |part: Id, sign: f64| {
            self.terms(part, open).into_iter().map(move |term| Term { number: term.number * sign, ..term })
        };
        let terms: Vec<Term> = match self.arena.node(id) {
            Node::Binary(Binary::Add, a, b) => signed(a, 1.0).chain(signed(b, 1.0)).collect(),
            Node::Binary(Binary::Subtract, a, b) => signed(a, 1.0).chain(signed(b, -1.0)).collect(),
            Node::Unary(Unary::Negate, a) => signed(a, -1.0).collect(),
            Node::Binary(op @ (Binary::Multiply | Binary::Divide), a, b) => {
                let factor = |part: Id| {
                    let is_written = part.index() < self.system.arena.len();
                    if is_written && !open { vec![self.term(part, 1)] } else { self.terms(part, open) }
                };
                let left = factor(a);
                let right = if op == Binary::Divide { vec![self.term(b, -1)] } else { factor(b) };
                if left.len() * right.len() > MOST_TERMS {
                    return vec![self.term(id, 1)];
                }
                left.iter().flat_map(|left| right.iter().map(|right| left.clone().times(right))).collect()
            }
            _ => vec![self.term(id, 1)],
        };
        let mut collected: Vec<Term> = Vec::new();
        for term in terms {
            match collected.iter_mut().find(|known| known.powers == term.powers) {
                Some(known) => known.number += term.number,
                None => collected.push(term),
            }
        }
        collected.retain(|term| term.number != 0.0);
        collected
    }

    /// `id` to a whole power as one term, with its sums left whole.
    fn term(&self, id: Id, power: i32) -> Term {
        let plain = |number: f64| Term { number, powers: BTreeMap::new() };
        match (self.arena.node(id), self.arena.value(id)) {
            (_, Some(value)) if value != PI => plain(value.powi(power)),
            (Node::Unary(Unary::Negate, a), _) => self.term(a, power).times(&plain((-1f64).powi(power))),
            (Node::Unary(Unary::Power(n), a), _) if power.abs() < 100 => self.term(a, power * i32::from(n)),
            (Node::Binary(Binary::Multiply, a, b), _) => self.term(a, power).times(&self.term(b, power)),
            (Node::Binary(Binary::Divide, a, b), _) => self.term(a, power).times(&self.term(b, -power)),
            _ => Term { number: 1.0, powers: BTreeMap::from([(id, power)]) },
        }
    }

    fn sum(&self, mut terms: Vec<Term>) -> Expr {
        if let Some(positive) = terms.iter().position(|term| term.number > 0.0) {
            terms[..=positive].rotate_right(1);
        }
        let add = |sum: Option<Expr>, term: &Term| {
            Some(match (sum, term.number < 0.0) {
                (None, false) => self.fraction(term),
                (None, true) => negated(self.fraction(term)),
                (Some(sum), false) => binary(Operator::Add, sum, self.fraction(term)),
                (Some(sum), true) => binary(Operator::Subtract, sum, self.fraction(term)),
            })
        };
        terms.iter().fold(None, add).unwrap_or_else(|| number(0.0))
    }

    /// A term without its sign: its number, then parameters, states and all else.
    fn fraction(&self, term: &Term) -> Expr {
        let size = term.number.abs();
        let rounded = |value: f64| format!("{value:.11e}").parse().unwrap_or(value);
        // A third reads better than 0.333333333333.
        let is_unit_fraction = size < 1.0 && rounded(1.0 / size).fract() == 0.0 && rounded(size * 1e6).fract() != 0.0;
        let (above, below) = if is_unit_fraction { (1.0, rounded(1.0 / size)) } else { (rounded(size), 1.0) };
        let mut powers: Vec<(Id, i32)> = term.powers.iter().map(|(id, power)| (*id, *power)).collect();
        powers.sort_by_key(|(id, _)| match self.arena.node(*id) {
            Node::Constant(_) => 0,
            Node::Parameter(_) => 1,
            Node::State(_) | Node::Time => 2,
            _ => 3,
        });
        let product = |factor: f64, sign: i32| {
            let raised = powers.iter().filter(|(_, power)| power * sign > 0).map(|(id, power)| match power.abs() {
                1 => self.factor(*id),
                power => binary(Operator::Power, self.factor(*id), number(power.into())),
            });
            let factors = (factor != 1.0).then(|| number(factor)).into_iter().chain(raised);
            factors.reduce(|left, right| binary(Operator::Multiply, left, right))
        };
        let top = product(above, 1).unwrap_or_else(|| number(1.0));
        product(below, -1).into_iter().fold(top, |top, bottom| binary(Operator::Divide, top, bottom))
    }

    fn factor(&self, id: Id) -> Expr {
        let inner = |part: Id| self.sum(self.terms(part, false));
        match self.arena.node(id) {
            Node::Constant(_) => name("pi"),
            Node::State(index) => name(&self.system.states[index]),
            Node::Parameter(index) => name(&self.system.parameters[index]),
            Node::Time => name(TIME),
            Node::Select(a, b, c) => call(Function::If, [a, b, c].map(inner)),
            Node::Unary(Unary::Negate, a) => negated(inner(a)),
            Node::Unary(Unary::Power(n), a) => binary(Operator::Power, inner(a), number(n.into())),
            Node::Unary(op, a) => call(function_of(op), [inner(a)]),
            Node::Binary(Binary::Power, a, b) => binary(Operator::Power, inner(a), inner(b)),
            Node::Binary(Binary::Min, a, b) => call(Function::Min, [a, b].map(inner)),
            Node::Binary(Binary::Max, a, b) => call(Function::Max, [a, b].map(inner)),
            Node::Binary(Binary::Less, a, b) => binary(Operator::Less, inner(a), inner(b)),
            Node::Binary(Binary::LessOrEqual, a, b) => binary(Operator::LessOrEqual, inner(a), inner(b)),
            Node::Binary(Binary::Equal, a, b) => binary(Operator::Equal, inner(a), inner(b)),
            Node::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide, ..) => inner(id),
        }
    }
}

impl Term {
    fn times(mut self, other: &Term) -> Term {
        self.number *= other.number;
        other.powers.iter().for_each(|(id, power)| *self.powers.entry(*id).or_default() += power);
        self.powers.retain(|_, power| *power != 0);
        self
    }
}

fn function_of(op: Unary) -> Function {
    match op {
        Unary::Exp => Function::Exp,
        Unary::Ln => Function::Ln,
        Unary::Log10 => Function::Log10,
        Unary::Sqrt => Function::Sqrt,
        Unary::Sin => Function::Sin,
        Unary::Cos => Function::Cos,
        Unary::Tan => Function::Tan,
        Unary::Asin => Function::Asin,
        Unary::Acos => Function::Acos,
        Unary::Atan => Function::Atan,
        Unary::Sinh => Function::Sinh,
        Unary::Cosh => Function::Cosh,
        Unary::Tanh => Function::Tanh,
        Unary::Sign => Function::Sign,
        Unary::Floor => Function::Floor,
        Unary::Abs => Function::Abs,
        Unary::Negate | Unary::Power(_) => unreachable!("{op:?} is written as an operator"),
    }
}
