//! Tokens to one formula, by recursive descent.
//!
//! Values side by side are a product. A spelling with two readings, such as `1/2x`, is refused and never guessed.

use super::scope::Scope;
use super::syntax::{Expr, ExprKind, Function, Operator, Span, TIME};
use super::tokens::{Kind, Token};
use super::unknown_functions::unknown_function;
use crate::model::error::ModelError;
use crate::model::fault::SyntaxFault;
use crate::model::limits;
use crate::text::comma_doubt;

type Parsed = Result<Expr, ModelError>;

/// Reads all of `tokens`; `before` is what precedes them, for the message when there are none.
pub fn parse_expression(text: &str, tokens: &[Token], before: Span, scope: &Scope) -> Parsed {
    let mut parser = Parser { text, tokens, scope, last: before, nesting: 0, in_arguments: false };
    let expr = parser.expression()?;
    if parser.tokens.is_empty() { Ok(expr) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token<'a>],
    scope: &'a Scope<'a>,
    last: Span,
    nesting: usize,
    /// Elsewhere `0,5` can only be a decimal comma.
    in_arguments: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> Option<Kind<'a>> {
        self.tokens.get(ahead).map(|token| token.kind)
    }

    fn skip(&mut self, count: usize) {
        self.last = self.tokens[count - 1].span.clone();
        self.tokens = &self.tokens[count..];
    }

    fn take_operator(&mut self, wanted: &[Operator]) -> Option<Operator> {
        let Some(Kind::Operator(found)) = self.peek(0) else { return None };
        wanted.contains(&found).then(|| {
            self.skip(1);
            found
        })
    }

    fn fault(&self, span: Span, fault: SyntaxFault) -> ModelError {
        ModelError::at(self.text, span, fault)
    }

    fn unexpected(&self) -> ModelError {
        let Some(token) = self.tokens.first() else {
            return self.fault(self.last.end..self.last.end, SyntaxFault::EndsEarly);
        };
        let fault = match token.kind {
            Kind::Close => SyntaxFault::ClosesNothing,
            Kind::Equals => SyntaxFault::SecondEquals,
            Kind::Number(_) => SyntaxFault::MissingOperator,
            Kind::Comma => SyntaxFault::StrayComma,
            Kind::Prime => SyntaxFault::DerivativeInFormula,
            Kind::Operator(Operator::Or) => SyntaxFault::StrayBar,
            _ => SyntaxFault::MissingValue(self.text[token.span.clone()].into()),
        };
        self.fault(token.span.clone(), fault)
    }

    /// A node that spans from `start` to the last token read.
    fn node(&self, kind: ExprKind, start: usize) -> Parsed {
        let expr = Expr::new(kind, start..self.last.end);
        if expr.height > limits::CHAIN {
            return Err(self.fault(self.last.clone(), SyntaxFault::ChainTooLong));
        }
        Ok(expr)
    }

    fn join(&self, operator: Operator, left: Expr, right: Expr) -> Parsed {
        let start = left.span.start;
        self.node(ExprKind::Binary(operator, Box::new(left), Box::new(right)), start)
    }

    fn chain(&mut self, operators: &[Operator], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = operand(self)?;
        while let Some(operator) = self.take_operator(operators) {
            let right = operand(self)?;
            left = self.join(operator, left, right)?;
        }
        Ok(left)
    }

    fn expression(&mut self) -> Parsed {
        self.chain(&[Operator::Or], |parser| parser.chain(&[Operator::And], Self::comparison))
    }

    /// `1 < t < 2` means both comparisons, as on paper.
    fn comparison(&mut self) -> Parsed {
        use Operator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        const COMPARISONS: &[Operator] = &[Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual];
        let left = self.sum()?;
        let Some(first) = self.take_operator(COMPARISONS) else { return Ok(left) };
        let middle = self.sum()?;
        let Some(second) = self.take_operator(COMPARISONS) else { return self.join(first, left, middle) };
        if middle.parts().count() > limits::NESTING {
            return Err(self.fault(middle.span, SyntaxFault::ComparisonTooLong));
        }
        let lower = self.join(first, left, middle.clone())?;
        let right = self.sum()?;
        let upper = self.join(second, middle, right)?;
        self.join(Operator::And, lower, upper)
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&[Operator::Add, Operator::Subtract], Self::product)
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        let mut divided = false;
        loop {
            let operator = match self.take_operator(&[Operator::Multiply, Operator::Divide]) {
                Some(written) => written,
                None if !self.factor_follows() => return Ok(left),
                None if divided => {
                    return Err(self.fault(self.tokens[0].span.clone(), SyntaxFault::DoubtfulDivisor));
                }
                None => Operator::Multiply,
            };
            divided = operator == Operator::Divide;
            let right = self.signed()?;
            left = self.join(operator, left, right)?;
        }
    }

    fn factor_follows(&self) -> bool {
        matches!(self.peek(0), Some(Kind::Name(_) | Kind::Open | Kind::Root))
    }

    fn signed(&mut self) -> Parsed {
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            return Err(self.fault(self.last.clone(), SyntaxFault::NestedTooDeep));
        }
        let expr = match self.take_operator(&[Operator::Subtract, Operator::Add]) {
            Some(Operator::Subtract) => {
                let start = self.last.start;
                let inner = self.signed()?;
                self.node(ExprKind::Negate(Box::new(inner)), start)
            }
            Some(_) => self.signed(),
            None => self.power(),
        };
        self.nesting -= 1;
        expr
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if let Some(Kind::Superscript(exponent)) = self.peek(0) {
            self.skip(1);
            return self.join(Operator::Power, base, Expr::new(ExprKind::Number(exponent), self.last.clone()));
        }
        if self.take_operator(&[Operator::Power]).is_none() {
            return Ok(base);
        }
        let bracketed = self.peek(0) == Some(Kind::Open);
        let exponent = self.signed()?;
        // `x^2y` is a monomial to everyone, but `2^3t` and `x^k(1 - x)` are read both ways.
        let monomial = matches!(exponent.kind, ExprKind::Number(_))
            && !matches!(&base.kind, ExprKind::Number(_))
            && !matches!(&base.kind, ExprKind::Name(name) if name == "e");
        if self.factor_follows() && self.tokens[0].span.start == self.last.end && !bracketed && !monomial {
            return Err(self.fault(self.tokens[0].span.clone(), SyntaxFault::DoubtfulExponent));
        }
        self.join(Operator::Power, base, exponent)
    }

    fn atom(&mut self) -> Parsed {
        let Some(token) = self.tokens.first() else { return Err(self.unexpected()) };
        let start = token.span.start;
        match token.kind {
            Kind::Number(value) => {
                let (value, count) = self.decimal_comma().map_or((value, 1), |value| (value, 3));
                self.skip(count);
                let spelled = &self.text[start..self.last.end];
                if comma_doubt(spelled).is_some() {
                    return Err(self.fault(start..self.last.end, SyntaxFault::DoubtfulThousands(spelled.into())));
                }
                self.node(ExprKind::Number(value), start)
            }
            Kind::Name(name) => {
                self.skip(1);
                let kind = self.named(name)?;
                self.node(kind, start)
            }
            Kind::Root if matches!(self.peek(1), Some(Kind::Open | Kind::Name(_) | Kind::Number(_))) => {
                self.skip(1);
                let inner = self.atom()?;
                self.node(ExprKind::Call(Function::Sqrt, vec![inner]), start)
            }
            Kind::Open => {
                let inner = self.bracket(false)?.remove(0);
                Ok(Expr { span: start..self.last.end, ..inner })
            }
            _ => Err(self.unexpected()),
        }
    }

    fn decimal_comma(&self) -> Option<f64> {
        let [whole, Token { kind: Kind::Comma, .. }, fraction, ..] = self.tokens else { return None };
        let spelled = self.text[whole.span.start..fraction.span.end].replace(',', ".");
        let is_fraction = !self.in_arguments && matches!(fraction.kind, Kind::Number(_));
        spelled.parse().ok().filter(|value: &f64| is_fraction && value.is_finite())
    }

    /// What stands between `(` and `)`: one formula, or with `arguments` one or more.
    fn bracket(&mut self, arguments: bool) -> Result<Vec<Expr>, ModelError> {
        self.skip(1);
        let open = self.last.clone();
        let outer = std::mem::replace(&mut self.in_arguments, arguments);
        let mut inside = vec![self.expression()?];
        while arguments && self.peek(0) == Some(Kind::Comma) {
            self.skip(1);
            inside.push(self.expression()?);
        }
        self.in_arguments = outer;
        match self.peek(0) {
            Some(Kind::Close) => self.skip(1),
            Some(_) => return Err(self.unexpected()),
            None => return Err(self.fault(open, SyntaxFault::Unclosed)),
        }
        Ok(inside)
    }

    /// What a name just read stands for, with any bracket that belongs to it.
    fn named(&mut self, name: &'a str) -> Result<ExprKind, ModelError> {
        let span = self.last.clone();
        if self.peek(0) != Some(Kind::Open) {
            let operand_follows = matches!(self.peek(0), Some(Kind::Name(_) | Kind::Number(_) | Kind::Superscript(_)))
                || self.peek(0) == Some(Kind::Operator(Operator::Power)) && self.peek(2) == Some(Kind::Open);
            if operand_follows && Function::named(name).is_some() && !self.scope.has_value(name) {
                return Err(self.fault(span, SyntaxFault::BareArgument(name.into())));
            }
            return Ok(ExprKind::Name(name.into()));
        }
        if self.scope.is_function(name) {
            return Ok(ExprKind::Apply(name.into(), self.bracket(true)?));
        }
        if let Some(function) = Function::named(name) {
            let (fewest, most) = function.arity();
            let arguments = self.bracket(most > 1)?;
            if !(fewest..=most).contains(&arguments.len()) {
                let fault = SyntaxFault::ArgumentCount { function: name.into(), fewest, takes_more: most > fewest };
                return Err(self.fault(span, fault));
            }
            return Ok(ExprKind::Call(function, arguments));
        }
        let kind = match (self.peek(1), self.peek(2)) {
            (Some(Kind::Name(TIME)), Some(Kind::Close)) if self.scope.has_value(name) => ExprKind::Name(name.into()),
            (Some(Kind::Name(TIME)), Some(Kind::Close)) => {
                return Err(self.fault(span, SyntaxFault::UndefinedOfTime(name.into())));
            }
            (Some(Kind::Number(time)), Some(Kind::Close)) if self.scope.is_start(name, time) => {
                ExprKind::Start(name.into())
            }
            (Some(Kind::Name(TIME)), Some(Kind::Operator(Operator::Subtract | Operator::Add)))
                if self.scope.has_past(name) =>
            {
                return Ok(ExprKind::Past(name.into(), Box::new(self.bracket(false)?.remove(0))));
            }
            _ => {
                return match unknown_function(name).filter(|_| !self.scope.has_value(name)) {
                    Some(mend) => Err(self.fault(span, SyntaxFault::UnknownFunction(name.into(), mend))),
                    None => Ok(ExprKind::Name(name.into())),
                };
            }
        };
        self.skip(3);
        Ok(kind)
    }
}
