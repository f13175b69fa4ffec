//! Modelica's equations have no direction. Here each is solved for its one unknown, in the order that allows it.

use std::collections::{HashMap, HashSet, VecDeque};

use crate::model::fault::ForeignFault;
use crate::model::foreign::read::cursor::MOST_OPERATIONS;
use crate::model::foreign::read::refusal::{Read, refuse};
use crate::model::foreign::tree::{as_name, binary, names_in, negated, number, substituted};
use crate::model::language::syntax::Operator::{Add, Divide, Multiply, Subtract};
use crate::model::language::syntax::{Expr, ExprKind, Span};

/// Parts of an equation that is searched for a linear form, which costs their square.
const LARGEST_LINEAR: usize = 200;

#[derive(Clone)]
pub struct Equation {
    pub left: Expr,
    pub right: Expr,
    pub span: Span,
}

impl Equation {
    pub fn names(&self) -> impl Iterator<Item = (&str, &Expr)> {
        names_in(&self.left).chain(names_in(&self.right))
    }

    pub fn solved_for(&self, unknown: &str) -> Read<Expr> {
        let holds = |expr: &Expr| names_in(expr).any(|(name, _)| name == unknown);
        let (mut side, other) = if holds(&self.left) { (&self.left, &self.right) } else { (&self.right, &self.left) };
        let mut value = other.clone();
        let is_once = self.names().filter(|(name, _)| *name == unknown).count() == 1;
        loop {
            (side, value) = match &side.kind {
                ExprKind::Name(_) if is_once => return Ok(value),
                ExprKind::Negate(inner) => (&**inner, negated(value)),
                ExprKind::Binary(operator @ (Add | Subtract | Multiply | Divide), a, b) => match (operator, holds(a)) {
                    (Add, true) => (&**a, binary(Subtract, value, (**b).clone())),
                    (Add, false) => (&**b, binary(Subtract, value, (**a).clone())),
                    (Subtract, true) => (&**a, binary(Add, value, (**b).clone())),
                    (Multiply, true) => (&**a, binary(Divide, value, (**b).clone())),
                    (Multiply, false) => (&**b, binary(Divide, value, (**a).clone())),
                    (_, true) => (&**a, binary(Multiply, value, (**b).clone())),
                    (_, false) => (&**b, binary(*operator, (**a).clone(), value)),
                },
                _ => return self.solved_linear(unknown),
            };
        }
    }

    /// Where the unknown stands more than once, the equation is a·u + b = 0 or cannot be solved.
    fn solved_linear(&self, unknown: &str) -> Read<Expr> {
        let residual = binary(Subtract, self.left.clone(), self.right.clone());
        let slope = (residual.parts().count() <= LARGEST_LINEAR).then(|| slope(&residual, unknown)).flatten();
        let Some(Slope::Of(slope)) = slope else { return refuse(&self.span, ForeignFault::Implicit(unknown.into())) };
        let at_zero = substituted(&residual, &|part| (as_name(part) == Some(unknown)).then(|| number(0.0)));
        Ok(binary(Divide, negated(at_zero), slope))
    }
}

enum Slope {
    Zero,
    Of(Expr),
}

/// The factor of `unknown`, if `expr` is linear in it.
fn slope(expr: &Expr, unknown: &str) -> Option<Slope> {
    use Slope::{Of, Zero};
    Some(match &expr.kind {
        _ if names_in(expr).all(|(name, _)| name != unknown) => Zero,
        ExprKind::Name(_) => Of(number(1.0)),
        ExprKind::Negate(inner) => match slope(inner, unknown)? {
            Of(inner) => Of(negated(inner)),
            Zero => Zero,
        },
        ExprKind::Binary(operator, left, right) => {
            Of(match (operator, slope(left, unknown)?, slope(right, unknown)?) {
                (Add | Subtract, Of(left), Of(right)) => binary(*operator, left, right),
                (Add | Subtract, Of(only), Zero) | (Add, Zero, Of(only)) => only,
                (Subtract, Zero, Of(right)) => negated(right),
                (Multiply | Divide, Of(left), Zero) => binary(*operator, left, (**right).clone()),
                (Multiply, Zero, Of(right)) => binary(Multiply, (**left).clone(), right),
                _ => return None,
            })
        }
        _ => return None,
    })
}

/// An equation's value for its unknown, and its place.
pub struct Solution {
    pub formula: Expr,
    pub span: Span,
}

/// `expr` with values in place of names, unless that makes it too large.
pub fn written_out<'a>(expr: &Expr, span: &Span, value_of: impl Fn(&str) -> Option<&'a Expr>) -> Read<Expr> {
    let mut size = 0;
    for part in expr.parts() {
        size += as_name(part).and_then(&value_of).map_or(1, |value| value.parts().count());
        if size > MOST_OPERATIONS {
            return refuse(span, ForeignFault::TooManyOperations(MOST_OPERATIONS));
        }
    }
    Ok(substituted(expr, &|part| value_of(as_name(part)?).cloned()))
}

/// The formula and place of each of `unknowns` that the equations give. Every equation must give one.
pub fn solve(equations: &[Equation], unknowns: &HashSet<String>) -> Read<HashMap<String, Solution>> {
    let mut open: Vec<HashSet<&str>> = Vec::new();
    let mut users: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, equation) in equations.iter().enumerate() {
        open.push(equation.names().map(|(name, _)| name).filter(|name| unknowns.contains(*name)).collect());
        open[index].iter().for_each(|name| users.entry(name).or_default().push(index));
    }
    let mut ready: VecDeque<usize> = (0..equations.len()).filter(|index| open[*index].len() <= 1).collect();
    let mut solved = HashMap::new();
    while let Some(index) = ready.pop_front() {
        let equation = &equations[index];
        let Some(unknown) = open[index].iter().next().copied() else {
            return refuse(&equation.span, ForeignFault::EquationTooMany);
        };
        solved.insert(
            unknown.to_owned(),
            Solution { formula: equation.solved_for(unknown)?, span: equation.span.clone() },
        );
        for user in users.remove(unknown).unwrap_or_default() {
            open[user].remove(unknown);
            ready.extend((open[user].len() == 1).then_some(user));
        }
    }
    let Some(index) = open.iter().position(|names| !names.is_empty()) else { return Ok(solved) };
    let mut names: Vec<String> = open[index].iter().map(|name| (*name).to_owned()).collect();
    names.sort_unstable();
    refuse(&equations[index].span, ForeignFault::Underdetermined(names))
}
