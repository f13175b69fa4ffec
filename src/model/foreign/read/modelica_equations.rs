//! Modelica's equations have no direction. Here each is solved for its one unknown, in the order that allows it.

use std::collections::{HashMap, HashSet, VecDeque};

use super::{Read, fault};
use crate::model::foreign::tree::{binary, names_in, negated};
use crate::model::language::syntax::Operator::{Add, Divide, Multiply, Subtract};
use crate::model::language::syntax::{Expr, ExprKind, Span};

pub struct Equation {
    pub left: Expr,
    pub right: Expr,
    pub span: Span,
}

impl Equation {
    pub fn names(&self) -> impl Iterator<Item = (&str, &Expr)> {
        names_in(&self.left).chain(names_in(&self.right))
    }

    fn solved_for(&self, unknown: &str) -> Read<Expr> {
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
                _ => return fault(&self.span, format!("implicit equations are not supported; write {unknown} = …")),
            };
        }
    }
}

/// The formula and place of each of `unknowns` that the equations give. Every equation must give one.
pub fn solve(equations: &[Equation], unknowns: &HashSet<String>) -> Read<HashMap<String, (Expr, Span)>> {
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
            return fault(
                &equation.span,
                "this equation is one too many, since all in it is given elsewhere; remove it",
            );
        };
        solved.insert(unknown.to_owned(), (equation.solved_for(unknown)?, equation.span.clone()));
        for user in users.remove(unknown).unwrap_or_default() {
            open[user].remove(unknown);
            ready.extend((open[user].len() == 1).then_some(user));
        }
    }
    let Some(index) = open.iter().position(|names| !names.is_empty()) else { return Ok(solved) };
    let mut names: Vec<&str> = open[index].iter().copied().collect();
    names.sort_unstable();
    let names = crate::text::and_list(&names);
    let message = format!("this cannot give {names} at once: an equation is missing, or some are circular");
    fault(&equations[index].span, message)
}
