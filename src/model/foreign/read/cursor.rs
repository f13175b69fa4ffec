//! Tokens of either language, and a place among them that keeps formulas within the limits.

use super::refusal::{Read, refuse};
use crate::model::fault::{Expected, ForeignFault, SyntaxFault};
use crate::model::foreign::tree::binary;
use crate::model::language::syntax::{Expr, ExprKind, Function, Operator, Span};
use crate::model::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    /// It may hold dots.
    Word(&'a str),
    Number(f64),
    /// What stands between double quotes, escapes and all.
    Text(&'a str),
    Sign(&'a str),
    End,
}

/// In one formula. The rest of the language's limit is left for its nesting.
pub const MOST_OPERATIONS: usize = limits::CHAIN - 2 * limits::NESTING;

const PAIRS: [&str; 8] = ["**", "<=", ">=", "==", "!=", "<>", ":=", ".."];

/// The first token of `text`, which starts with no space, and its length.
pub fn plain_token(text: &str) -> (Kind<'_>, usize) {
    let run = |from: usize, belongs: fn(char) -> bool| {
        text[from..].find(|c| !belongs(c)).map_or(text.len(), |end| from + end)
    };
    if text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        let length = run(0, |c| c.is_alphanumeric() || c == '_' || c == '.');
        return (Kind::Word(&text[..length]), length);
    }
    let mut length = run(0, |c| c.is_ascii_digit() || c == '.');
    if length > 0 && text[length..].starts_with(['e', 'E']) {
        let digits = length + 1 + usize::from(text[length + 1..].starts_with(['+', '-']));
        length = Some(run(digits, |c| c.is_ascii_digit())).filter(|end| *end > digits).unwrap_or(length);
    }
    if let Some(value) = text[..length].parse().ok().filter(|value: &f64| value.is_finite()) {
        return (Kind::Number(value), length);
    }
    let pair = PAIRS.iter().find(|pair| text.starts_with(**pair)).map(|pair| pair.len());
    let length = pair.unwrap_or(length.max(text.ceil_char_boundary(1)));
    (Kind::Sign(&text[..length]), length)
}

pub struct Cursor<'a> {
    tokens: Vec<(Kind<'a>, Span)>,
    at: usize,
    nesting: usize,
    /// In the present formula. It bounds the depth of every later recursion.
    operations: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(mut tokens: Vec<(Kind<'a>, Span)>, end: usize) -> Self {
        let end = tokens.last().map_or(end, |(_, span)| span.end);
        tokens.push((Kind::End, end..end));
        Self { tokens, at: 0, nesting: 0, operations: 0 }
    }

    pub fn peek(&self) -> Kind<'a> {
        self.tokens[self.at].0
    }

    /// The place of the next token.
    pub fn span(&self) -> Span {
        self.tokens[self.at].1.clone()
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: &Span) -> Span {
        start.start..self.tokens[self.at.saturating_sub(1)].1.end.max(start.end)
    }

    pub fn advance(&mut self) -> Kind<'a> {
        let kind = self.peek();
        self.at += usize::from(kind != Kind::End);
        kind
    }

    /// Whether this word or sign comes next.
    pub fn sees(&self, wanted: &str) -> bool {
        matches!(self.peek(), Kind::Word(found) | Kind::Sign(found) if found == wanted)
    }

    pub fn take(&mut self, wanted: &str) -> bool {
        let seen = self.sees(wanted);
        self.at += usize::from(seen);
        seen
    }

    pub fn expect(&mut self, wanted: &str) -> Read<()> {
        if self.take(wanted) { Ok(()) } else { self.expected(Expected::Text(wanted.into())) }
    }

    pub fn word(&mut self) -> Read<(&'a str, Span)> {
        let (Kind::Word(word), span) = (self.peek(), self.span()) else { return self.expected(Expected::Name) };
        self.advance();
        Ok((word, span))
    }

    pub fn expected<T>(&self, what: Expected) -> Read<T> {
        let fault = match self.peek() {
            Kind::End => ForeignFault::MissingAtEnd(what),
            Kind::Word(found) | Kind::Sign(found) => ForeignFault::Expected { what, before: Some(found.into()) },
            Kind::Number(_) | Kind::Text(_) => ForeignFault::Expected { what, before: None },
        };
        refuse(&self.span(), fault)
    }

    /// Reads a whole formula with `parse`.
    pub fn formula(&mut self, parse: impl FnOnce(&mut Self) -> Read<Expr>) -> Read<Expr> {
        self.operations = 0;
        parse(self)
    }

    /// Reads what stands inside something else.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return refuse(&self.span(), SyntaxFault::NestedTooDeep);
        }
        let inner = parse(self);
        self.nesting -= 1;
        inner
    }

    pub fn take_operator(&mut self, operators: &[(&str, Operator)]) -> Read<Option<Operator>> {
        let found = operators.iter().find(|(sign, _)| self.take(sign)).map(|(_, operator)| *operator);
        self.operations += usize::from(found.is_some());
        if self.operations > MOST_OPERATIONS {
            return refuse(&self.span(), ForeignFault::TooManyOperations(MOST_OPERATIONS));
        }
        Ok(found)
    }

    /// Operands joined from left to right.
    pub fn chain(&mut self, operators: &[(&str, Operator)], operand: fn(&mut Self) -> Read<Expr>) -> Read<Expr> {
        let mut left = operand(self)?;
        while let Some(operator) = self.take_operator(operators)? {
            left = binary(operator, left, operand(self)?);
        }
        Ok(left)
    }

    /// `(a, b)`
    pub fn arguments(&mut self, parse: fn(&mut Self) -> Read<Expr>) -> Read<Vec<Expr>> {
        self.expect("(")?;
        let mut arguments = vec![self.nested(parse)?];
        while self.take(",") {
            arguments.push(self.nested(parse)?);
        }
        self.expect(")")?;
        Ok(arguments)
    }
}

/// The arguments of `name`, if it has as many as it takes.
pub fn exactly<const N: usize>(name: &str, span: &Span, arguments: Vec<Expr>) -> Read<[Expr; N]> {
    arguments.try_into().or_else(|_| miscounted(name, span, N))
}

pub fn miscounted<T>(name: &str, span: &Span, wanted: usize) -> Read<T> {
    refuse(span, ForeignFault::ArgumentCount(name.into(), wanted))
}

/// A call of one of popdyn's functions, written as `name`.
pub fn builtin(function: Function, name: &str, span: &Span, arguments: Vec<Expr>) -> Read<Expr> {
    if arguments.len() != function.arity().0 {
        return miscounted(name, span, function.arity().0);
    }
    Ok(Expr::new(ExprKind::Call(function, arguments), span.clone()))
}
