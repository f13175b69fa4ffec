//! XPPAUT's formulas. Its precedence is its own: `|` binds as `+` does, `&` as `*`, and comparisons as `^`, all from
//! left to right. So `2^3^2` is 64, and `1+2<4` is 2.

use crate::model::fault::{Expected, Feature, ForeignFault};
use crate::model::foreign::read::cursor::{Cursor, Kind, builtin, exactly};
use crate::model::foreign::read::refusal::{Read, refuse, unsupported};
use crate::model::foreign::tree::{binary, call, negated, number};
use crate::model::language::syntax::Operator::{self, *};
use crate::model::language::syntax::{Expr, ExprKind, Function, Span};

const SUMS: &[(&str, Operator)] = &[("+", Add), ("-", Subtract), ("|", Or)];
const PRODUCTS: &[(&str, Operator)] = &[("*", Multiply), ("/", Divide), ("&", And)];
const POWERS: &[(&str, Operator)] = &[
    ("^", Power),
    ("**", Power),
    ("<", Less),
    ("<=", LessOrEqual),
    (">", Greater),
    (">=", GreaterOrEqual),
    ("==", Equal),
    ("!=", NotEqual),
];

const UNSUPPORTED: &[(&[&str], Feature)] = &[
    (&["delay", "del_shft"], Feature::Delays),
    (&["ran", "normal", "poisson"], Feature::RandomNumbers),
    (&["int"], Feature::IntegralEquations),
    (&["sum", "shift", "ishift"], Feature::ArraySums),
    (&["erf", "erfc", "lgamma", "besselj", "bessely", "besseli"], Feature::SpecialFunctions),
];

/// The formula that fills the rest of a line.
pub fn formula(cursor: &mut Cursor) -> Read<Expr> {
    let expr = cursor.formula(sum)?;
    if cursor.peek() == Kind::End { Ok(expr) } else { cursor.expected(Expected::Operator) }
}

/// The function of XPPAUT's own that has this name, in small letters.
pub fn own_function(name: &str) -> Option<Function> {
    match name {
        "flr" => Some(Function::Floor),
        "floor" | "ceil" | "if" => None,
        _ => Function::named(name),
    }
}

fn sum(cursor: &mut Cursor) -> Read<Expr> {
    cursor.chain(SUMS, |cursor| cursor.chain(PRODUCTS, |cursor| signed(cursor, power)))
}

fn power(cursor: &mut Cursor) -> Read<Expr> {
    cursor.chain(POWERS, |cursor| signed(cursor, atom))
}

fn signed(cursor: &mut Cursor, operand: fn(&mut Cursor) -> Read<Expr>) -> Read<Expr> {
    let inner = |cursor: &mut Cursor| cursor.nested(|cursor| signed(cursor, operand));
    if cursor.take("-") {
        inner(cursor).map(negated)
    } else if cursor.take("+") {
        inner(cursor)
    } else if take_word(cursor, "not") {
        Ok(binary(Equal, inner(cursor)?, number(0.0)))
    } else {
        operand(cursor)
    }
}

fn take_word(cursor: &mut Cursor, wanted: &str) -> bool {
    matches!(cursor.peek(), Kind::Word(word) if word.eq_ignore_ascii_case(wanted) && cursor.take(word))
}

fn bracketed(cursor: &mut Cursor) -> Read<Expr> {
    cursor.expect("(")?;
    let inner = cursor.nested(sum)?;
    cursor.expect(")")?;
    Ok(inner)
}

fn atom(cursor: &mut Cursor) -> Read<Expr> {
    let span = cursor.span();
    match cursor.peek() {
        Kind::Sign("(") => bracketed(cursor),
        Kind::Number(value) => {
            cursor.advance();
            Ok(number(value))
        }
        Kind::Word(_) if take_word(cursor, "if") => {
            let condition = bracketed(cursor)?;
            let mut branch = |word: &str| match take_word(cursor, word) {
                true => bracketed(cursor),
                false => cursor.expected(Expected::Text(format!("{word}(…)"))),
            };
            Ok(call(Function::If, [condition, branch("then")?, branch("else")?]))
        }
        Kind::Word(word) => {
            cursor.advance();
            named(cursor, word, span)
        }
        _ => cursor.expected(Expected::Value),
    }
}

fn named(cursor: &mut Cursor, word: &str, span: Span) -> Read<Expr> {
    let small = word.to_lowercase();
    if let Some((_, what)) = UNSUPPORTED.iter().find(|(words, _)| words.contains(&small.as_str()))
        && ["(", "{", "["].iter().any(|bracket| cursor.sees(bracket))
    {
        return unsupported(&span, word, *what);
    }
    if cursor.sees("'") {
        return refuse(&span, ForeignFault::DerivativeInFormula(word.into()));
    }
    if !cursor.sees("(") {
        return Ok(Expr::new(ExprKind::Name(word.into()), span));
    }
    let arguments = cursor.arguments(sum)?;
    match own_function(&small) {
        Some(Function::Mod) => {
            Ok(Expr::new(ExprKind::Apply(small, exactly::<2>(word, &span, arguments)?.into()), span))
        }
        Some(function) => builtin(function, word, &span, arguments),
        None => Ok(Expr::new(ExprKind::Apply(word.into(), arguments), span)),
    }
}
