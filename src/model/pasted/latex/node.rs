//! What typeset mathematics is made of, as it stands on the page: one thing after another, some with things inside.

use crate::model::error::ModelError;
use crate::model::fault::Fault;
use crate::model::language::syntax::{Operator, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub atom: Atom,
    pub span: Span,
    /// How deep it is nested, which bounds every recursion over it.
    pub height: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// It may spell a name together with its neighbours.
    Letter(char),
    /// One name, from `\alpha` or `\text{prey}`.
    Word(String),
    /// Letters with their subscript, once it is known which belong together.
    Name(String),
    Number(String),
    /// The base of the natural logarithm, where it cannot be a name.
    Euler,
    Function(String),
    Operator(Operator),
    Equals,
    /// With the rate that stands above it, if any.
    Arrow(Vec<Node>),
    Comma,
    /// Also a dot above.
    Prime,
    /// A bar, hat or star that belongs to the name before it.
    Mark(&'static str),
    Subscript(Vec<Node>),
    Superscript(Vec<Node>),
    Fraction(Vec<Node>, Vec<Node>),
    /// With its degree, which is empty for a square root.
    Root(Vec<Node>, Vec<Node>),
    Open(Fence),
    Close(Fence),
    /// A `|` that may open or close.
    Bar,
    Bracket(Fence, Vec<Node>),
    /// An environment of rows and columns.
    Table(Vec<Node>),
    If,
    Otherwise,
    /// A line's end in the source, or `&`.
    Join,
    /// `\quad`
    Gap,
    /// `\\`, `;` or a full stop.
    Break,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fence {
    Round,
    Square,
    Curly,
    Abs,
    Floor,
    Ceiling,
}

impl Node {
    pub fn new(atom: Atom, span: Span) -> Self {
        let highest = |nodes: &[Node]| nodes.iter().map(|node| node.height).max().unwrap_or(0);
        let inner = match &atom {
            Atom::Fraction(first, second) | Atom::Root(first, second) => highest(first).max(highest(second)),
            Atom::Arrow(inner)
            | Atom::Subscript(inner)
            | Atom::Superscript(inner)
            | Atom::Bracket(_, inner)
            | Atom::Table(inner) => highest(inner),
            _ => 0,
        };
        Self { atom, span, height: inner + 1 }
    }

    /// Whether it makes a statement of the row that it stands in.
    pub fn is_relation(&self) -> bool {
        matches!(self.atom, Atom::Equals | Atom::Arrow(_))
    }

    pub fn is_operator(&self) -> bool {
        matches!(self.atom, Atom::Operator(_))
    }

    pub fn is_comparison(&self) -> bool {
        use Operator::{Greater, GreaterOrEqual, Less, LessOrEqual};
        matches!(self.atom, Atom::Operator(Less | LessOrEqual | Greater | GreaterOrEqual))
    }

    pub fn is_number(&self, wanted: &str) -> bool {
        matches!(&self.atom, Atom::Number(digits) if digits == wanted)
    }

    /// Whether it only lays out the page.
    pub fn is_layout(&self) -> bool {
        matches!(self.atom, Atom::Join | Atom::Gap | Atom::Break)
    }
}

/// From the first of `nodes` to the last.
pub fn span_of(nodes: &[Node]) -> Option<Span> {
    Some(nodes.iter().map(|node| node.span.start).min()?..nodes.iter().map(|node| node.span.end).max()?)
}

/// A fault, and its bytes in the source.
pub struct Refusal {
    span: Span,
    fault: Box<Fault>,
}

pub type Read<T> = Result<T, Refusal>;

#[inline(never)]
pub fn refuse<T>(span: &Span, fault: impl Into<Fault>) -> Read<T> {
    Err(Refusal { span: span.clone(), fault: Box::new(fault.into()) })
}

impl Refusal {
    pub fn in_text(self, source: &str) -> ModelError {
        ModelError::at(source, self.span, *self.fault)
    }
}
