//! Statements as they were written.

use std::ops::Range;

/// Bytes of the text.
pub type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub head: Head,
    /// Everything left of the `=`, or of a reaction's comma.
    pub head_span: Span,
    pub formula: Expr,
    /// The time in a start value's brackets; 0 for any other statement.
    pub start_time: f64,
}

impl Statement {
    /// The name, if this is a named expression: `total = S + I`, or `total(t) = S + I`.
    pub fn expression_name(&self) -> Option<&str> {
        match &self.head {
            Head::Definition(name) if !self.formula.is_constant() => Some(name),
            Head::Function { name, arguments } if *arguments == [TIME] => Some(name),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    /// `N' =`
    Rate(String),
    /// `N(0) =`
    Start(String),
    /// `r =`: a parameter if the formula holds no name, or else a named expression.
    Definition(String),
    /// `f(u, v) =`
    Function { name: String, arguments: Vec<String> },
    /// `2 X -> X,` by mass action, or `X => 0,`
    Reaction { used: Vec<(String, u32)>, made: Vec<(String, u32)>, mass_action: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub(super) height: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Number(f64),
    /// `t` and `pi` too.
    Name(String),
    /// `N(0)`
    Start(String),
    /// `C(t - 1)`: a state, or a named expression of states, and the time at which it is taken.
    Past(String, Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
    /// A call of a function that the model defines.
    Apply(String, Vec<Expr>),
}

impl ExprKind {
    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Number(_) | Self::Name(_) | Self::Start(_) => Vec::new(),
            Self::Negate(inner) | Self::Past(_, inner) => vec![inner],
            Self::Binary(_, left, right) => vec![left, right],
            Self::Call(_, arguments) | Self::Apply(_, arguments) => arguments.iter().collect(),
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let height = 1 + kind.children().iter().map(|child| child.height).max().unwrap_or(0);
        Self { kind, span, height }
    }

    /// This expression and all inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.kind.children().into_iter().rev());
            Some(next)
        })
    }

    /// The names of the values and the functions in it.
    pub fn mentions(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| match &part.kind {
            ExprKind::Name(name) | ExprKind::Past(name, _) | ExprKind::Apply(name, _) => Some(name.as_str()),
            _ => None,
        })
    }

    /// Whether it is made of numbers alone.
    pub fn is_constant(&self) -> bool {
        self.parts().all(|part| match &part.kind {
            ExprKind::Name(name) => is_pi(name),
            ExprKind::Start(_) | ExprKind::Past(..) | ExprKind::Apply(..) => false,
            _ => true,
        })
    }
}

pub const TIME: &str = "t";

pub fn is_pi(name: &str) -> bool {
    name == "pi"
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Exp,
    Ln,
    Log10,
    Sqrt,
    Abs,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    /// 1 from 0 upwards, 0 below.
    Heav,
    Sign,
    Floor,
    Ceil,
    /// The remainder with the sign of the divisor.
    Mod,
    Atan2,
    /// Of two or more.
    Min,
    Max,
    If,
}

impl Function {
    /// Each function's usual spelling comes before any other.
    pub const NAMES: [(&'static str, Function); 24] = [
        ("exp", Self::Exp),
        ("ln", Self::Ln),
        ("log", Self::Ln),
        ("log10", Self::Log10),
        ("sqrt", Self::Sqrt),
        ("abs", Self::Abs),
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("acos", Self::Acos),
        ("atan", Self::Atan),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("heav", Self::Heav),
        ("sign", Self::Sign),
        ("floor", Self::Floor),
        ("ceil", Self::Ceil),
        ("mod", Self::Mod),
        ("atan2", Self::Atan2),
        ("min", Self::Min),
        ("max", Self::Max),
        ("if", Self::If),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|(_, function)| *function)
    }

    /// The fewest and the most arguments.
    pub fn arity(self) -> (usize, usize) {
        match self {
            Self::Mod | Self::Atan2 => (2, 2),
            Self::Min | Self::Max => (2, usize::MAX),
            Self::If => (3, 3),
            _ => (1, 1),
        }
    }
}
