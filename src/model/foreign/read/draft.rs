//! What an XPPAUT or Modelica file declares, in its own names and with its places.

use crate::model::language::parse_formula;
use crate::model::language::syntax::{Expr, ExprKind, Span};
use crate::model::omission::Omission;

pub const MOST_READOUTS: usize = 500;

#[derive(Default)]
pub struct Draft {
    pub ignores_case: bool,
    /// The language's own names, each with popdyn's. A declared name hides one.
    pub given: &'static [(&'static str, &'static str)],
    pub description: Option<String>,
    pub declarations: Vec<Declaration>,
    pub readouts: Vec<(String, Span, Expr)>,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub omissions: Vec<Omission>,
}

pub struct Declaration {
    pub name: String,
    pub span: Span,
    pub role: Role,
    pub details: Details,
}

#[derive(Clone, Default)]
pub struct Details {
    pub meaning: Option<String>,
    pub unit: Option<String>,
    pub range: Option<[f64; 2]>,
}

pub enum Role {
    Parameter(f64),
    /// Computed once, from parameters.
    Derived(Expr),
    Named(Expr),
    Function(Vec<String>, Expr),
    State {
        rate: Expr,
        start: Expr,
    },
}

impl Role {
    pub fn formulas(&self) -> Vec<&Expr> {
        match self {
            Self::Parameter(_) => Vec::new(),
            Self::Derived(formula) | Self::Named(formula) | Self::Function(_, formula) => vec![formula],
            Self::State { rate, start } => vec![rate, start],
        }
    }
}

/// The value of a number with or without a sign.
pub fn literal(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Number(value) => Some(*value),
        ExprKind::Negate(inner) => literal(inner).map(|value| -value),
        _ => None,
    }
}

impl Draft {
    pub fn declare(&mut self, name: &str, span: &Span, role: Role) {
        self.declarations.push(Declaration {
            name: name.into(),
            span: span.clone(),
            role,
            details: Details::default(),
        });
    }

    /// Adds a function that the language has and popdyn lacks, if a formula calls it.
    pub fn supply(&mut self, name: &str, formula: &str) {
        let declared = self.declarations.iter().flat_map(|declaration| declaration.role.formulas());
        let parts = declared.chain(self.readouts.iter().map(|(.., formula)| formula)).flat_map(Expr::parts);
        let calls = parts.filter(|part| matches!(&part.kind, ExprKind::Apply(called, _) if called == name));
        let span = calls.map(|call| call.span.clone()).next();
        if let (Some(span), Ok(formula)) = (span, parse_formula(formula, &[])) {
            self.declare(name, &span, Role::Function(vec!["a".into(), "b".into()], formula));
        }
    }
}
