//! Building and rebuilding formulas.

use crate::model::language::syntax::{Expr, ExprKind, Function, Operator};

/// A part that was never written, and so has no place.
pub fn made(kind: ExprKind) -> Expr {
    Expr::new(kind, 0..0)
}

pub fn number(value: f64) -> Expr {
    let size = made(ExprKind::Number(value.abs()));
    if value < 0.0 { negated(size) } else { size }
}

pub fn name(name: &str) -> Expr {
    made(ExprKind::Name(name.into()))
}

pub fn negated(inner: Expr) -> Expr {
    made(ExprKind::Negate(Box::new(inner)))
}

pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    made(ExprKind::Binary(operator, Box::new(left), Box::new(right)))
}

pub fn call<const N: usize>(function: Function, arguments: [Expr; N]) -> Expr {
    made(ExprKind::Call(function, arguments.into()))
}

/// `expr` with other children, as many as it has.
pub fn with_children(expr: &Expr, children: Vec<Expr>) -> Expr {
    let mut children = children.into_iter();
    let mut next = || Box::new(children.next().unwrap_or_else(|| number(0.0)));
    let kind = match &expr.kind {
        ExprKind::Negate(_) => ExprKind::Negate(next()),
        ExprKind::Past(name, _) => ExprKind::Past(name.clone(), next()),
        ExprKind::Binary(operator, ..) => ExprKind::Binary(*operator, next(), next()),
        ExprKind::Call(function, _) => ExprKind::Call(*function, children.collect()),
        ExprKind::Apply(name, _) => ExprKind::Apply(name.clone(), children.collect()),
        leaf => leaf.clone(),
    };
    Expr::new(kind, expr.span.clone())
}

/// `expr` with each part replaced for which `replace` has something. Parts of a replacement are left as they are.
pub fn substituted(expr: &Expr, replace: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
    if let Some(replacement) = replace(expr) {
        return replacement;
    }
    let mut children = Vec::new();
    for child in expr.kind.children() {
        children.push(substituted(child, replace));
    }
    with_children(expr, children)
}

/// The name, if `expr` is nothing more.
pub fn as_name(expr: &Expr) -> Option<&str> {
    if let ExprKind::Name(name) = &expr.kind { Some(name) } else { None }
}

/// The names of values in `expr`, with the part that holds each.
pub fn names_in(expr: &Expr) -> impl Iterator<Item = (&str, &Expr)> {
    expr.parts().filter_map(|part| Some((as_name(part)?, part)))
}
