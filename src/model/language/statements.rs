//! Tokens to statements. All heads are read first, since `f(x)` is a call or a product by what `f` is.

use super::expressions::parse_expression;
use super::scope::Scope;
use super::syntax::{Expr, Head, Operator, Span, Statement, TIME, is_pi};
use super::tokens::{Kind, Token, is_name, tokenize};
use crate::model::error::ModelError;
use crate::model::fault::SyntaxFault;
use crate::model::limits;

pub fn parse_statements(text: &str) -> Result<Vec<Statement>, ModelError> {
    let tokens = tokenize(text)?;
    let lines = tokens.split(|token| token.kind == Kind::Break).flat_map(split_list);
    let headed = lines.map(|line| read_head(text, line)).collect::<Result<Vec<_>, _>>()?;
    let mut scope = Scope::default();
    for line in &headed {
        let names =
            line.body.iter().filter_map(|token| if let Kind::Name(name) = token.kind { Some(name) } else { None });
        scope.declare(&line.head, line.start_time, names);
    }
    let statement = |line: &Headed| {
        let formula = parse_expression(text, &line.body[1..], line.body[0].span.clone(), &scope)?;
        Ok(Statement { head: line.head.clone(), head_span: line.span.clone(), formula, start_time: line.start_time })
    };
    headed.iter().map(statement).collect()
}

/// Reads one formula that may use the names of `statements`.
pub fn parse_formula(text: &str, statements: &[Statement]) -> Result<Expr, ModelError> {
    parse_expression(text, &tokenize(text.trim_end())?, 0..0, &Scope::of(statements))
}

/// A statement whose formula is still unread.
struct Headed<'a> {
    head: Head,
    span: Span,
    start_time: f64,
    /// From the `=` or the comma on.
    body: &'a [Token<'a>],
}

/// Cuts `a = 1, b = 2,` at its commas.
fn split_list<'a>(line: &'a [Token<'a>]) -> Vec<&'a [Token<'a>]> {
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    let mut last_comma = None;
    let mut seen_equals = false;
    for (index, token) in line.iter().enumerate() {
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            Kind::Comma if depth == 0 && seen_equals => last_comma = Some(index),
            Kind::Equals => {
                if let Some(comma) = last_comma.take() {
                    pieces.push(&line[start..comma]);
                    start = comma + 1;
                }
                seen_equals = true;
            }
            _ => {}
        }
    }
    let end = last_comma.filter(|comma| comma + 1 == line.len()).unwrap_or(line.len());
    pieces.push(&line[start..end]);
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

fn span_of(tokens: &[Token]) -> Span {
    tokens.first().map_or(0, |first| first.span.start)..tokens.last().map_or(0, |last| last.span.end)
}

fn read_head<'a>(text: &str, line: &'a [Token<'a>]) -> Result<Headed<'a>, ModelError> {
    let fault = |span: Span, fault: SyntaxFault| ModelError::at(text, span, fault);
    let Some(divider) = line.iter().position(|token| matches!(token.kind, Kind::Equals | Kind::Arrow { .. })) else {
        return Err(fault(span_of(line), SyntaxFault::NoStatement));
    };
    let kinds: Vec<Kind> = line[..divider].iter().map(|token| token.kind).collect();
    let (head, end) = if let Kind::Arrow { mass_action } = line[divider].kind {
        let Some(comma) = line[divider..].iter().position(|token| token.kind == Kind::Comma) else {
            return Err(fault(span_of(line), SyntaxFault::NoReactionRate));
        };
        let side = |tokens| read_side(text, tokens, line[divider].span.clone());
        let used = side(&line[..divider])?;
        let made = side(&line[divider + 1..divider + comma])?;
        (Head::Reaction { used, made, mass_action }, divider + comma)
    } else {
        (left_side(&kinds).map_err(|found| fault(span_of(&line[..divider.max(1)]), found))?, divider)
    };
    let span = span_of(&line[..end]);
    let taken = |name: &&String| *name == TIME || is_pi(name);
    let clash = match &head {
        Head::Rate(name) | Head::Start(name) | Head::Definition(name) | Head::Function { name, .. } => {
            Some(name).filter(taken)
        }
        Head::Reaction { used, made, .. } => used.iter().chain(made).map(|(name, _)| name).find(taken),
    };
    match clash {
        Some(name) => Err(fault(span, SyntaxFault::NameTaken(name.clone()))),
        None => Ok(Headed { head, span, start_time: start_time(&kinds).unwrap_or(0.0), body: &line[end..] }),
    }
}

/// The time in `N(0)`, `N(1990)` or `N(-5)`.
fn start_time(kinds: &[Kind]) -> Option<f64> {
    use Kind::{Close, Name, Number, Open};
    match *kinds {
        [Name(_), Open, Number(time), Close] => Some(time),
        [Name(_), Open, Kind::Operator(Operator::Subtract), Number(time), Close] => Some(0.0 - time),
        _ => None,
    }
}

/// What the tokens left of an `=` mean, if anything.
pub fn head_of(tokens: &[Token]) -> Option<Head> {
    left_side(&tokens.iter().map(|token| token.kind).collect::<Vec<_>>()).ok()
}

fn left_side(kinds: &[Kind]) -> Result<Head, SyntaxFault> {
    use Kind::{Close, Comma, Name, Open, Prime};
    const OVER: Kind = Kind::Operator(Operator::Divide);
    let differential = |name: &str| name.strip_prefix('d').filter(|state| is_name(state)).map(str::to_owned);
    let unknown = SyntaxFault::UnknownHead;
    match *kinds {
        [Name(name), Prime]
        | [Name(name), Prime, Open, Name(TIME), Close]
        | [Name(name), Open, Name(TIME), Close, Prime]
        | [Name("d"), Name(name), OVER, Name("dt")]
        | [Name("d"), OVER, Name("dt"), Name(name)] => Ok(Head::Rate(name.into())),
        [Name(name), OVER, Name("dt")] | [Name(name), Open, Name(TIME), Close, OVER, Name("dt")] => {
            differential(name).map(Head::Rate).ok_or(unknown)
        }
        [Name(_), Prime, Prime, ..] => Err(SyntaxFault::SecondDerivative),
        [Name(name)] => Ok(Head::Definition(name.into())),
        [Name(name), ..] if start_time(kinds).is_some() => Ok(Head::Start(name.into())),
        [Name(name), Open, ref inside @ .., Close] => {
            let argument = |piece: &[Kind]| if let [Name(name)] = piece { Some((*name).to_owned()) } else { None };
            let arguments = inside.split(|kind| *kind == Comma).map(argument).collect::<Option<_>>();
            Ok(Head::Function { name: name.into(), arguments: arguments.ok_or(unknown)? })
        }
        _ => Err(unknown),
    }
}

/// `2 X + Y`, with the counts of a repeated species added up.
fn read_side(text: &str, tokens: &[Token], arrow: Span) -> Result<Vec<(String, u32)>, ModelError> {
    let mut side: Vec<(String, u32)> = Vec::new();
    for term in tokens.split(|token| token.kind == Kind::Operator(Operator::Add)) {
        let span = if term.is_empty() { arrow.clone() } else { span_of(term) };
        let (count, name) = match term.iter().map(|token| token.kind).collect::<Vec<_>>()[..] {
            [Kind::Number(0.0)] => continue,
            [Kind::Name(name)] => (1.0, name),
            [Kind::Number(count), Kind::Name(name)]
            | [Kind::Number(count), Kind::Operator(Operator::Multiply), Kind::Name(name)] => (count, name),
            _ => {
                return Err(ModelError::at(text, span, SyntaxFault::ReactionSide));
            }
        };
        let index = side.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
            side.push((name.into(), 0));
            side.len() - 1
        });
        let total = f64::from(side[index].1) + count;
        if count < 1.0 || count.fract() != 0.0 || total > f64::from(limits::STOICHIOMETRY) {
            return Err(ModelError::at(text, span, SyntaxFault::Stoichiometry(name.into())));
        }
        side[index].1 = total as u32;
        if side.len() > limits::STATES {
            return Err(ModelError::at(text, span, SyntaxFault::TooManySpecies));
        }
    }
    Ok(side)
}
