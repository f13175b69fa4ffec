//! A [`Term`] as text in popdyn's language, with no more brackets than it needs.

use super::term::{Operation, Slots, Term};
use crate::model::algebra::{Binary, Unary};

/// How tightly a term holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Term {
    /// In popdyn's language, with every `*`.
    pub fn written(&self, names: &Slots<String>) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Name(slot) => names.get(*slot).cloned().unwrap_or_default(),
            Self::Negative(inner) => format!("-{}", inner.at_least(Binding::Product, names)),
            Self::Sum(terms) => {
                let later = terms[1..].iter().map(|term| match term {
                    Self::Negative(inner) => format!(" - {}", inner.at_least(Binding::Product, names)),
                    _ => format!(" + {}", term.written(names)),
                });
                terms[0].written(names) + &later.collect::<String>()
            }
            Self::Product(factors) => {
                factors.iter().map(|factor| factor.at_least(Binding::Power, names)).collect::<Vec<_>>().join("*")
            }
            Self::Quotient(above, below) => {
                format!("{}/{}", above.at_least(Binding::Product, names), below.at_least(Binding::Power, names))
            }
            Self::Power(base, exponent) => {
                format!("{}^{}", base.at_least(Binding::Atom, names), exponent.at_least(Binding::Atom, names))
            }
            Self::Call(operation, arguments) => {
                operation.written(&arguments.iter().map(|argument| argument.written(names)).collect::<Vec<_>>())
            }
        }
    }

    fn at_least(&self, needed: Binding, names: &Slots<String>) -> String {
        let binding = match self {
            Self::Sum(_) | Self::Negative(_) => Binding::Sum,
            Self::Product(_) | Self::Quotient(..) => Binding::Product,
            Self::Power(..) => Binding::Power,
            Self::Number(_) | Self::Name(_) | Self::Call(..) => Binding::Atom,
        };
        if binding < needed { format!("({})", self.written(names)) } else { self.written(names) }
    }
}

impl Operation {
    fn written(self, arguments: &[String]) -> String {
        let name = match self {
            Self::Binary(Binary::Less) => return format!("({})", arguments.join(" < ")),
            Self::Binary(Binary::LessOrEqual) => return format!("({})", arguments.join(" <= ")),
            Self::Binary(Binary::Equal) => return format!("({})", arguments.join(" == ")),
            Self::Binary(Binary::Min) => "min",
            Self::Binary(Binary::Max) => "max",
            Self::Unary(Unary::Exp) => "exp",
            Self::Unary(Unary::Ln) => "ln",
            Self::Unary(Unary::Log10) => "log10",
            Self::Unary(Unary::Sqrt) => "sqrt",
            Self::Unary(Unary::Abs) => "abs",
            Self::Unary(Unary::Sin) => "sin",
            Self::Unary(Unary::Cos) => "cos",
            Self::Unary(Unary::Tan) => "tan",
            Self::Unary(Unary::Asin) => "asin",
            Self::Unary(Unary::Acos) => "acos",
            Self::Unary(Unary::Atan) => "atan",
            Self::Unary(Unary::Sinh) => "sinh",
            Self::Unary(Unary::Cosh) => "cosh",
            Self::Unary(Unary::Tanh) => "tanh",
            Self::Unary(Unary::Sign) => "sign",
            Self::Unary(Unary::Floor) => "floor",
            Self::If => "if",
            Self::Unary(_) | Self::Binary(_) => unreachable!("arithmetic has terms of its own"),
        };
        format!("{name}({})", arguments.join(", "))
    }
}
