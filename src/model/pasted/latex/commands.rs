//! What each LaTeX command and each word in `\text` means.

use super::node::{Atom, Fence};
use crate::model::fault::Notation;
use crate::model::language::syntax::{Function, Operator};
use crate::text::GREEK;

pub enum Command {
    Atom(Atom),
    /// Spacing or style, with so many arguments that are passed over.
    Ignored(usize),
    /// `\left`, `\big` and the like, before a bracket. A bar after it opens, closes or may do either.
    Size(Option<fn(Fence) -> Atom>),
    Fraction,
    Root,
    /// `\dv{N}{t}`
    Derivative,
    /// This atom follows the argument.
    Accent(Atom),
    SecondDerivative,
    /// `\overset{above}{below}`
    Stacked,
    RateArrow,
    /// Its argument is read as if it stood there bare.
    Transparent,
    /// `\underbrace{term}_{remark}`
    Remarked,
    /// Mathematics in which letters side by side are words.
    Upright,
    Text,
    Begin,
    Unsupported(Notation),
}

pub fn command(name: &str) -> Option<Command> {
    let operator = |operator| Command::Atom(Atom::Operator(operator));
    Some(match name {
        "," | ";" | ":" | "!" | " " | ">" | "/" | "\n" | "\r" | "displaystyle" | "textstyle" | "scriptstyle"
        | "limits" | "nolimits" | "nonumber" | "notag" | "thinspace" | "medspace" | "thickspace" | "enspace"
        | "space" | "bf" | "it" | "strut" | "mathstrut" | "allowbreak" | "noindent" | "large" | "Large" | "small"
        | "hfill" => Command::Ignored(0),
        "label" | "tag" | "phantom" | "vphantom" | "hphantom" | "vspace" | "color" | "textcolor" | "mspace" => {
            Command::Ignored(1)
        }
        "quad" | "qquad" => Command::Atom(Atom::Gap),
        "\\" | "cr" | "newline" => Command::Atom(Atom::Break),
        "left" | "bigl" | "Bigl" | "biggl" | "Biggl" => Command::Size(Some(Atom::Open)),
        "right" | "bigr" | "Bigr" | "biggr" | "Biggr" => Command::Size(Some(Atom::Close)),
        "big" | "Big" | "bigg" | "Bigg" => Command::Size(None),
        "{" | "lbrace" => Command::Atom(Atom::Open(Fence::Curly)),
        "}" | "rbrace" => Command::Atom(Atom::Close(Fence::Curly)),
        "lbrack" => Command::Atom(Atom::Open(Fence::Square)),
        "rbrack" => Command::Atom(Atom::Close(Fence::Square)),
        "lvert" => Command::Atom(Atom::Open(Fence::Abs)),
        "rvert" => Command::Atom(Atom::Close(Fence::Abs)),
        "lfloor" => Command::Atom(Atom::Open(Fence::Floor)),
        "rfloor" => Command::Atom(Atom::Close(Fence::Floor)),
        "lceil" => Command::Atom(Atom::Open(Fence::Ceiling)),
        "rceil" => Command::Atom(Atom::Close(Fence::Ceiling)),
        "vert" => Command::Atom(Atom::Bar),
        "cdot" | "times" | "ast" | "star" | "bullet" | "centerdot" | "cdotp" => operator(Operator::Multiply),
        "div" => operator(Operator::Divide),
        "lt" => operator(Operator::Less),
        "gt" => operator(Operator::Greater),
        "le" | "leq" | "leqslant" => operator(Operator::LessOrEqual),
        "ge" | "geq" | "geqslant" => operator(Operator::GreaterOrEqual),
        "ne" | "neq" => operator(Operator::NotEqual),
        "land" | "wedge" | "&" => operator(Operator::And),
        "lor" | "vee" => operator(Operator::Or),
        "equiv" | "approx" | "coloneqq" | "triangleq" => Command::Atom(Atom::Equals),
        "to" | "rightarrow" | "longrightarrow" => Command::Atom(Atom::Arrow(Vec::new())),
        "xrightarrow" => Command::RateArrow,
        "emptyset" | "varnothing" => Command::Atom(Atom::Number("0".into())),
        "prime" => Command::Atom(Atom::Prime),
        "partial" | "dd" | "rmd" => Command::Atom(Atom::Letter('d')),
        "ell" => Command::Atom(Atom::Letter('l')),
        "_" => Command::Atom(Atom::Letter('_')),
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac" => Command::Fraction,
        "sqrt" => Command::Root,
        "dv" | "odv" | "pdv" | "diff" | "deriv" => Command::Derivative,
        "dot" | "Dot" => Command::Accent(Atom::Prime),
        "ddot" => Command::SecondDerivative,
        "bar" | "overline" => Command::Accent(Atom::Mark("bar")),
        "hat" | "widehat" => Command::Accent(Atom::Mark("hat")),
        "tilde" | "widetilde" => Command::Accent(Atom::Mark("tilde")),
        "overset" | "stackrel" => Command::Stacked,
        "mathbf" | "boldsymbol" | "bm" | "mathcal" | "mathscr" | "mathnormal" | "boxed" | "ensuremath" | "mathop" => {
            Command::Transparent
        }
        "mathrm" | "mathit" | "mathsf" | "mathtt" | "operatorname" => Command::Upright,
        "text" | "textrm" | "textit" | "textbf" | "textnormal" | "textup" | "mbox" | "hbox" => Command::Text,
        "underbrace" | "overbrace" => Command::Remarked,
        "begin" => Command::Begin,
        "sum" | "prod" | "dots" | "ldots" | "cdots" | "vdots" => Command::Unsupported(Notation::Sums),
        "int" | "iint" | "oint" => Command::Unsupported(Notation::Integrals),
        "vec" => Command::Unsupported(Notation::Matrices),
        _ => Command::Atom(greek(name).map(Atom::Word).or_else(|| function(name).map(Atom::Function))?),
    })
}

/// π is left a letter, since only its place says whether it is the number.
fn greek(name: &str) -> Option<String> {
    let plain =
        name.strip_prefix("var").or(name.strip_prefix("up")).filter(|rest| GREEK.contains(rest)).unwrap_or(name);
    match plain {
        "pi" => Some("π".into()),
        _ => GREEK.contains(&plain.to_lowercase().as_str()).then(|| plain.into()),
    }
}

/// popdyn's name for a function. One that it lacks keeps its own, so that the parser says what to write.
pub fn function(name: &str) -> Option<String> {
    let ours = match name {
        "lg" => "log10",
        "tg" => "tan",
        "arcsin" => "asin",
        "arccos" => "acos",
        "arctan" | "arctg" => "atan",
        "sh" => "sinh",
        "ch" => "cosh",
        "th" => "tanh",
        "sgn" => "sign",
        "cot" | "ctg" | "sec" | "csc" | "coth" | "sech" | "erf" => name,
        _ => Function::named(name).map(|_| name)?,
    };
    Some(ours.into())
}

/// The words that join formulas in a sentence.
pub fn keyword(word: &str) -> Option<Atom> {
    Some(match word.to_lowercase().as_str() {
        "if" | "for" | "when" | "если" | "при" => Atom::If,
        "otherwise" | "else" | "иначе" => Atom::Otherwise,
        "and" | "и" => Atom::Operator(Operator::And),
        "or" | "или" => Atom::Operator(Operator::Or),
        "where" | "with" | "где" => Atom::Break,
        _ => return None,
    })
}

/// Whether `word` is a unit, which may follow a value.
pub fn is_unit(word: &str) -> bool {
    const UNITS: [&str; 36] = [
        "s",
        "min",
        "h",
        "hr",
        "hour",
        "hours",
        "d",
        "day",
        "days",
        "week",
        "weeks",
        "month",
        "months",
        "yr",
        "year",
        "years",
        "g",
        "mg",
        "kg",
        "ml",
        "mL",
        "L",
        "cells",
        "individuals",
        "ind",
        "per",
        "с",
        "мин",
        "ч",
        "сут",
        "день",
        "дней",
        "год",
        "лет",
        "особей",
        "экз",
    ];
    UNITS.contains(&word.split('_').next().unwrap_or(word))
}
