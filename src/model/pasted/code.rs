//! Equations as Python, Julia, R, MATLAB and Modelica spell them.
//!
//! In formulas, `np.exp` loses its library and `p[1]` becomes the name `p1`. In heads, `der(x)`, `dxdt` and `du[1]`
//! become rates. Nothing that already has a meaning in popdyn's language is touched, apart from an index.

use std::collections::HashSet;

use super::rewritten::Change;
use super::vocabulary::Vocabulary;
use crate::model::error::ModelError;
use crate::model::fault::{FunctionMend, PastedFault, SyntaxFault};
use crate::model::language::syntax::Operator::{Divide, Equal, Less, Multiply, Power, Subtract};
use crate::model::language::syntax::{Function, Head, Span, TIME};
use crate::model::language::tokens::Kind::{self, Close, Comma, Equals, Name, Number, Open, Operator, Stray};
use crate::model::language::tokens::{Token, tokenize_with_strays};
use crate::model::language::{head_of, is_name};

const LIBRARIES: [&str; 9] = ["np", "numpy", "math", "Math", "jnp", "sp", "sympy", "torch", "Base"];
/// A library's names that are not popdyn's.
const LIBRARY_NAMES: [(&str, &str); 13] = [
    ("pi", "pi"),
    ("PI", "pi"),
    ("e", "exp(1)"),
    ("E", "exp(1)"),
    ("minimum", "min"),
    ("maximum", "max"),
    ("fabs", "abs"),
    ("absolute", "abs"),
    ("where", "if"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arctan2", "atan2"),
];
/// First words of a program's lines around its equations.
const KEYWORDS: [&str; 12] =
    ["def", "function", "return", "import", "from", "using", "end", "list", "with", "library", "model", "equation"];

fn kinds<'a>(tokens: &[Token<'a>], most: usize) -> Vec<Kind<'a>> {
    tokens.iter().take(most).map(|token| token.kind).collect()
}

fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.start..tokens[tokens.len() - 1].span.end
}

fn lines<'a, 'b>(tokens: &'b [Token<'a>]) -> impl Iterator<Item = &'b [Token<'a>]> {
    tokens.split(|token| token.kind == Kind::Break).filter(|line| !line.is_empty())
}

/// Whether a statement is a rate or a reaction as popdyn writes them.
fn has_dynamics(tokens: &[Token]) -> bool {
    let is_rate = |before: &[Token]| matches!(head_of(before), Some(Head::Rate(_)));
    tokens.iter().any(|token| matches!(token.kind, Kind::Arrow { .. }))
        || lines(tokens).any(|line| line.split(|token| matches!(token.kind, Equals | Comma)).any(is_rate))
}

pub fn respell_formulas(text: &str, known: &Vocabulary) -> Result<Vec<Change>, ModelError> {
    let tokens = tokenize_with_strays(text)?;
    refuse_program(text, &tokens)?;
    let is_matlab_rate =
        |line| matches!(kinds(line, 5)[..], [Name(name), Open, Number(1.0), Close, Equals] if name.starts_with('d'));
    let is_round = |line: &[Token]| text[line[1].span.clone()] == *"(";
    let round_indices = lines(&tokens).any(|line| is_matlab_rate(line) && is_round(line)) && !has_dynamics(&tokens);
    let values = value_names(&tokens);
    let mut changes = Vec::new();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let (count, spelled) = match kinds(rest, 3)[..] {
            [Name(library), Stray('.'), Name(name)] if LIBRARIES.contains(&library) => {
                (3, library_name(text, rest, name)?)
            }
            [Name(owner), Stray('.'), Name(name)] if is_dotted_name(text, &rest[..3], owner, name) => {
                return Err(ModelError::at(
                    text,
                    span_of(&rest[..3]),
                    PastedFault::DottedName(format!("{owner}.{name}")),
                ));
            }
            [Stray('.'), Operator(Multiply | Divide | Power), ..] => (1, String::new()),
            [Name(name), Open, Number(_)] if known.role(name).is_none() && !values.contains(name) => {
                indexed(text, rest, round_indices).unwrap_or_default()
            }
            _ => (0, String::new()),
        };
        if count > 0 {
            changes.push(Change::new(span_of(&rest[..count]), spelled));
        }
        rest = &rest[count.max(1)..];
    }
    Ok(changes)
}

/// Between single letters, a dot is more likely meant as a product.
fn is_dotted_name(text: &str, tokens: &[Token], owner: &str, name: &str) -> bool {
    !text[span_of(tokens)].contains(' ') && owner.chars().count().max(name.chars().count()) > 1
}

/// The names that have an equation or a value, and so are no arrays.
fn value_names<'a>(tokens: &[Token<'a>]) -> HashSet<String> {
    let heads = lines(tokens).flat_map(|line| {
        let pieces = line.split_inclusive(|token| matches!(token.kind, Equals | Comma));
        pieces.filter_map(
            |piece| if let [before @ .., Token { kind: Equals, .. }] = piece { head_of(before) } else { None },
        )
    });
    let mut names: HashSet<String> = heads
        .filter_map(|head| match head {
            Head::Rate(name) | Head::Definition(name) | Head::Function { name, .. } => Some(name),
            _ => None,
        })
        .collect();
    for line in lines(tokens).filter(|line| line.iter().any(|token| matches!(token.kind, Kind::Arrow { .. }))) {
        let species = line.iter().take_while(|token| token.kind != Comma);
        names
            .extend(species.filter_map(|token| if let Name(name) = token.kind { Some(name.to_owned()) } else { None }));
    }
    names
}

fn library_name(text: &str, tokens: &[Token], name: &str) -> Result<String, ModelError> {
    match LIBRARY_NAMES.iter().find(|(theirs, _)| *theirs == name) {
        Some((_, ours)) => Ok((*ours).into()),
        None if Function::named(name).is_some() => Ok(name.into()),
        None => {
            let span = span_of(&tokens[..3]);
            let mend = if name.starts_with("pow") { FunctionMend::Power } else { FunctionMend::WriteOut };
            Err(ModelError::at(text, span.clone(), SyntaxFault::UnknownFunction(text[span].into(), mend)))
        }
    }
}

/// How many tokens `p[1]`, `a[1, 2]` or `a[1][2]` has, and its name.
fn indexed(text: &str, tokens: &[Token], round: bool) -> Option<(usize, String)> {
    let written = |token: &Token| &text[token.span.clone()];
    let mut name = written(&tokens[0]).to_owned();
    let opens = |token: &Token| written(token) == "[" || round && token.kind == Open;
    if Function::named(&name).is_some() {
        return None;
    }
    let mut count = 1;
    while let [open, rest @ ..] = &tokens[count..]
        && opens(open)
        && open.span.start == tokens[count - 1].span.end
    {
        let (indices, length) = match kinds(rest, 4)[..] {
            [Number(_), Close, ..] => (vec![written(&rest[0])], 3),
            [Number(_), Comma, Number(_), Close] => (vec![written(&rest[0]), written(&rest[2])], 5),
            _ => break,
        };
        // MATLAB counts from 1, so (0) is a start.
        if indices.iter().any(|index| index.parse::<u32>().is_err()) || written(open) == "(" && indices == ["0"] {
            break;
        }
        for index in indices {
            name += if name.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            name += index;
        }
        count += length;
    }
    if matches!(tokens.get(count), Some(Token { kind: Name(_) | Number(_), .. })) {
        name.push(' ');
    }
    (count > 1).then_some((count, name))
}

fn refuse_program(text: &str, tokens: &[Token]) -> Result<(), ModelError> {
    let is_code =
        |line: &[Token]| head_of(line.split(|token| token.kind == Equals).next().unwrap_or_default()).is_none();
    let has_statements = tokens.iter().any(|token| matches!(token.kind, Equals | Operator(Less)));
    for line in lines(tokens).filter(|_| has_statements) {
        if let Name(word) = line[0].kind
            && KEYWORDS.contains(&word)
            && is_code(line)
            && !line.iter().any(|token| matches!(token.kind, Kind::Arrow { .. }))
            && matches!(line.get(1), None | Some(Token { kind: Name(_) | Open, .. }))
        {
            return Err(ModelError::at(text, line[0].span.clone(), PastedFault::Program(word.into())));
        }
    }
    Ok(())
}

/// A line cut at the sign that assigns.
struct Assignment<'a, 'b> {
    head: &'b [Token<'a>],
    sign: &'b [Token<'a>],
    body: &'b [Token<'a>],
}

fn assignment<'a, 'b>(line: &'b [Token<'a>]) -> Option<Assignment<'a, 'b>> {
    let is_reaction = line.iter().any(|token| matches!(token.kind, Kind::Arrow { .. }));
    let at = line.iter().position(|token| matches!(token.kind, Equals | Stray(':' | '~') | Operator(Less | Equal)))?;
    let length = match kinds(&line[at..], 2)[..] {
        [Stray(':'), Equals] => 2,
        [Operator(Less), Operator(Subtract)] if line[at].span.end == line[at + 1].span.start => 2,
        [Equals | Stray('~') | Operator(Equal), ..] => 1,
        _ => return None,
    };
    (at > 0 && !is_reaction).then(|| Assignment {
        head: &line[..at],
        sign: &line[at..at + length],
        body: &line[at + length..],
    })
}

pub fn respell_heads(text: &str, known: &Vocabulary) -> Result<Vec<Change>, ModelError> {
    let tokens = tokenize_with_strays(text)?;
    let assignments: Vec<Assignment> = lines(&tokens).filter_map(assignment).collect();
    let bodies = assignments.iter().flat_map(|assignment| assignment.body);
    let used: HashSet<&str> =
        bodies.filter_map(|token| if let Name(name) = token.kind { Some(name) } else { None }).collect();
    let has_dynamics = has_dynamics(&tokens);
    let mut changes = Vec::new();
    for Assignment { head, sign, body } in assignments {
        let state = match kinds(head, 10)[..] {
            [Name("der"), Open, Name(state), Close] if !used.contains("der") => Some(state.to_owned()),
            [Name("D"), Open, Name(state), Close] if sign[0].kind == Stray('~') => Some(state.to_owned()),
            [Name("diff"), Open, Name(state), Comma, Name(TIME), Close]
            | [Name("diff"), Open, Name(state), Open, Name(TIME), Close, Comma, Name(TIME), Close]
                if !used.contains("diff") =>
            {
                Some(state.to_owned())
            }
            [Name(name)] if !has_dynamics && !used.contains(name) && known.role(name).is_none() => {
                let is_formula = body.iter().any(|token| matches!(token.kind, Name(_)));
                state_of_rate(name, |state| used.contains(state), is_formula)
            }
            _ if head_of(head).is_none() => bracketed_derivative(&text[span_of(head)]),
            _ => None,
        };
        let is_head = state.is_some() || head_of(head).is_some();
        let is_rate = state.is_some() || matches!(head_of(head), Some(Head::Rate(_) | Head::Start(_)));
        changes.extend(state.map(|state| Change::new(span_of(head), state + "'")));
        if is_head && sign[0].kind != Equals && (is_rate || sign[0].kind != Operator(Equal)) {
            changes.push(Change::new(span_of(sign), "="));
        }
    }
    Ok(changes)
}

/// `x` for `dxdt`, `dx_dt`, `xdot` or `dx`, and `y1` for `dydt1`.
fn state_of_rate(name: &str, is_used: impl Fn(&str) -> bool, is_formula: bool) -> Option<String> {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    let index = &name[stem.len()..];
    let by_time = || stem.strip_prefix('d')?.strip_suffix("dt");
    let (state, is_plain) = match by_time().or(stem.strip_suffix("dot")) {
        Some(state) => (state.trim_end_matches('_'), true),
        None => (stem.strip_prefix('d')?, false),
    };
    let is_short = state.chars().count() == 1;
    let state = format!("{state}{index}");
    // `delta` is no rate of `elta`.
    (is_name(&state) && state != TIME && (is_plain || is_used(&state) || is_short && is_formula)).then_some(state)
}

/// `x` for `(dx)/(dt)`, `d(x)/dt`, `d/dt(x)` or `∂x/∂t`.
fn bracketed_derivative(head: &str) -> Option<String> {
    let bare = head.replace("(t)", "").replace(['∂', 'ⅆ'], "d").replace(['(', ')', '[', ']', ' '], "");
    let state = bare.strip_prefix("d/dt").or(bare.strip_suffix("/dt").and_then(|above| above.strip_prefix('d')))?;
    is_name(state).then(|| state.into())
}
