//! Modelica's tokens and formulas. `der(x)` is read as a name of its own.

use crate::model::fault::{Expected, Feature, ForeignFault};
use crate::model::foreign::read::cursor::{Cursor, Kind, builtin, exactly, plain_token};
use crate::model::foreign::read::refusal::{Read, refuse, unsupported};
use crate::model::foreign::tree::{binary, call, negated, number};
use crate::model::language::syntax::Operator::{self, *};
use crate::model::language::syntax::{Expr, ExprKind, Function, Span};

const RELATIONS: &[(&str, Operator)] =
    &[("<", Less), ("<=", LessOrEqual), (">", Greater), (">=", GreaterOrEqual), ("==", Equal), ("<>", NotEqual)];

const UNSUPPORTED: &[(&[&str], Feature)] = &[
    (&["delay", "spatialDistribution"], Feature::Delays),
    (&["when", "reinit", "pre", "edge", "change", "sample", "terminal", "terminate"], Feature::Events),
    (&["discrete", "previous", "Clock", "hold"], Feature::DiscreteTime),
    (&["connect", "connector", "flow", "stream", "expandable", "inner", "outer"], Feature::Connectors),
    (&["input"], Feature::Inputs),
    (&["extends", "redeclare", "replaceable", "partial"], Feature::Inheritance),
    (&["package", "record", "type", "model", "class", "block"], Feature::OtherClasses),
    (&["algorithm", ":="], Feature::Algorithms),
    (&["for", "[", "{"], Feature::Arrays),
];

/// Refuses the next token if it starts something that popdyn does not read.
pub fn refuse_unsupported(cursor: &Cursor) -> Read<()> {
    match cursor.peek() {
        Kind::Word(word) | Kind::Sign(word) => refuse_word(word, &cursor.span()),
        _ => Ok(()),
    }
}

fn refuse_word(word: &str, span: &Span) -> Read<()> {
    let found = UNSUPPORTED.iter().find(|(words, _)| words.contains(&word));
    found.map_or(Ok(()), |(_, what)| unsupported(span, word, *what))
}

pub fn tokenize(source: &str) -> Read<Cursor<'_>> {
    let mut tokens = Vec::new();
    let mut rest = source.trim_start();
    while !rest.is_empty() {
        let at = source.len() - rest.len();
        let (kind, length) = if rest.starts_with("//") {
            (None, rest.find('\n').unwrap_or(rest.len()))
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let Some(end) = comment.find("*/") else { return refuse(&(at..at + 2), ForeignFault::UnclosedComment) };
            (None, end + 4)
        } else if let Some(quote) = rest.chars().next().filter(|c| matches!(c, '"' | '\'')) {
            let mut escaped = false;
            let closes = |c: char| {
                !std::mem::take(&mut escaped) && {
                    escaped = c == '\\';
                    c == quote
                }
            };
            let Some(end) = rest[1..].find(closes) else { return refuse(&(at..at + 1), ForeignFault::UnclosedQuote) };
            (Some(if quote == '"' { Kind::Text(&rest[1..=end]) } else { Kind::Word(&rest[..end + 2]) }), end + 2)
        } else {
            let (kind, length) = plain_token(rest);
            (Some(kind), length)
        };
        tokens.extend(kind.map(|kind| (kind, at..at + length)));
        rest = rest[length..].trim_start();
    }
    Ok(Cursor::new(tokens, 0))
}

/// The name that stands for a variable's derivative.
pub fn derivative_of(name: &str) -> String {
    format!("der({name})")
}

pub fn formula(cursor: &mut Cursor) -> Read<Expr> {
    cursor.formula(expression)
}

fn expression(cursor: &mut Cursor) -> Read<Expr> {
    if cursor.take("if") {
        return cursor.nested(choice);
    }
    cursor.chain(&[("or", Or)], |cursor| cursor.chain(&[("and", And)], relation))
}

/// What follows `if` or `elseif`.
fn choice(cursor: &mut Cursor) -> Read<Expr> {
    let condition = expression(cursor)?;
    cursor.expect("then")?;
    let then = expression(cursor)?;
    let otherwise = if cursor.take("elseif") {
        cursor.nested(choice)?
    } else {
        cursor.expect("else")?;
        expression(cursor)?
    };
    Ok(call(Function::If, [condition, then, otherwise]))
}

fn relation(cursor: &mut Cursor) -> Read<Expr> {
    let is_denied = cursor.take("not");
    let mut expr = sum(cursor)?;
    if let Some(operator) = cursor.take_operator(RELATIONS)? {
        expr = binary(operator, expr, sum(cursor)?);
    }
    Ok(if is_denied { binary(Equal, expr, number(0.0)) } else { expr })
}

fn sum(cursor: &mut Cursor) -> Read<Expr> {
    cursor.chain(&[("+", Add), ("-", Subtract)], |cursor| cursor.chain(&[("*", Multiply), ("/", Divide)], signed))
}

fn signed(cursor: &mut Cursor) -> Read<Expr> {
    if cursor.take("-") {
        return cursor.nested(signed).map(negated);
    }
    cursor.take("+");
    let base = atom(cursor)?;
    if cursor.take_operator(&[("^", Power)])?.is_none() {
        return Ok(base);
    }
    let exponent = if cursor.take("-") { negated(atom(cursor)?) } else { atom(cursor)? };
    if cursor.sees("^") {
        return refuse(&cursor.span(), ForeignFault::PowerOfPower);
    }
    Ok(binary(Power, base, exponent))
}

fn atom(cursor: &mut Cursor) -> Read<Expr> {
    let kind = cursor.peek();
    let span = cursor.span();
    if !matches!(kind, Kind::Number(_) | Kind::Word(_) | Kind::Sign("(")) {
        return refuse_unsupported(cursor).and_then(|()| cursor.expected(Expected::Value));
    }
    cursor.advance();
    match kind {
        Kind::Number(value) => Ok(number(value)),
        Kind::Word(truth @ ("true" | "false")) => Ok(number((truth == "true").into())),
        Kind::Word("Modelica.Constants.e") => Ok(call(Function::Exp, [number(1.0)])),
        Kind::Word(word) if cursor.sees("(") => {
            refuse_word(word, &span)?;
            applied(word, span, cursor.arguments(expression)?)
        }
        Kind::Word(_) if cursor.sees("[") => {
            refuse_unsupported(cursor).and_then(|()| cursor.expected(Expected::Operator))
        }
        Kind::Word(word) => Ok(Expr::new(ExprKind::Name(word.into()), span)),
        _ => {
            let inner = cursor.nested(expression)?;
            cursor.expect(")")?;
            Ok(inner)
        }
    }
}

fn applied(word: &str, span: Span, arguments: Vec<Expr>) -> Read<Expr> {
    match word.trim_start_matches("Modelica.").trim_start_matches("Math.") {
        "der" => match exactly(word, &span, arguments)? {
            [Expr { kind: ExprKind::Name(name), .. }] if !name.starts_with("der(") => {
                Ok(Expr::new(ExprKind::Name(derivative_of(&name)), span))
            }
            _ => refuse(&span, ForeignFault::DerivativeOfFormula),
        },
        "noEvent" => exactly(word, &span, arguments).map(|[inner]| inner),
        "smooth" => exactly(word, &span, arguments).map(|[_, inner]| inner),
        "integer" => builtin(Function::Floor, word, &span, arguments),
        name => match Function::named(name).filter(|_| !["ln", "heav", "if"].contains(&name)) {
            Some(function) => builtin(function, word, &span, arguments),
            None => Ok(Expr::new(ExprKind::Apply(word.into(), arguments), span)),
        },
    }
}
