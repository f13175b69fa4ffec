//! Declarations of variables and parameters, with the descriptions and annotations that may follow them.

use super::formula::{formula, refuse_unsupported};
use crate::model::fault::{Feature, ForeignFault, SyntaxFault};
use crate::model::foreign::read::cursor::{Cursor, Kind};
use crate::model::foreign::read::draft::{Details, Draft, literal};
use crate::model::foreign::read::refusal::{Read, refuse, unsupported};
use crate::model::language::syntax::{Expr, Span};

pub struct Variable<'a> {
    pub name: &'a str,
    pub span: Span,
    pub is_parameter: bool,
    pub binding: Option<Expr>,
    pub start: Option<Expr>,
    /// Whether the start value must hold. Otherwise it is a guess, taken where nothing else decides.
    pub is_fixed: bool,
    pub details: Details,
}

/// `Real x(start = 1), y`, from the type on.
pub fn declaration<'a>(cursor: &mut Cursor<'a>, is_parameter: bool) -> Read<Vec<Variable<'a>>> {
    refuse_unsupported(cursor)?;
    let (kind, span) = cursor.word()?;
    let is_quantity = ["Modelica.Units.", "Modelica.SIunits.", "SI."].iter().any(|library| kind.starts_with(library));
    if !(is_quantity || ["Real", "Integer", "Boolean"].contains(&kind)) {
        return unsupported(&span, kind, Feature::Components);
    }
    if cursor.sees("[") {
        refuse_unsupported(cursor)?;
    }
    let mut variables = vec![variable(cursor, is_parameter)?];
    while cursor.take(",") {
        variables.push(variable(cursor, is_parameter)?);
    }
    Ok(variables)
}

fn variable<'a>(cursor: &mut Cursor<'a>, is_parameter: bool) -> Read<Variable<'a>> {
    let (name, span) = cursor.word()?;
    let details = Details::default();
    let mut variable = Variable { name, span, is_parameter, binding: None, start: None, is_fixed: false, details };
    if cursor.take("(") {
        while !cursor.take(")") {
            attribute(cursor, &mut variable)?;
            cursor.take(",");
        }
    }
    if cursor.take("=") || cursor.take(":=") {
        variable.binding = Some(formula(cursor)?);
    }
    if cursor.sees("[") {
        refuse_unsupported(cursor)?;
    }
    variable.details.meaning = description(cursor);
    annotation(cursor, &mut Draft::default())?;
    Ok(variable)
}

fn attribute(cursor: &mut Cursor, variable: &mut Variable) -> Read<()> {
    cursor.take("final");
    let (attribute, span) = cursor.word()?;
    // `Real x(t)` only says that x changes in time.
    if matches!(attribute, "t" | "time") && !cursor.sees("=") {
        return Ok(());
    }
    cursor.expect("=")?;
    match (attribute, cursor.peek()) {
        ("unit", Kind::Text(_)) => variable.details.unit = description(cursor),
        ("quantity" | "displayUnit", Kind::Text(_)) => drop(description(cursor)),
        ("start", _) => variable.start = Some(formula(cursor)?),
        ("fixed", Kind::Word("false")) if variable.is_parameter => {
            return unsupported(&span, "fixed = false", Feature::SolvedParameters);
        }
        ("fixed", _) => variable.is_fixed = literal(&formula(cursor)?) == Some(1.0),
        ("min" | "max" | "nominal" | "stateSelect" | "unbounded", _) => drop(formula(cursor)?),
        _ => return refuse(&span, ForeignFault::UnknownAttribute(attribute.into())),
    }
    Ok(())
}

pub fn description(cursor: &mut Cursor) -> Option<String> {
    let mut text = String::new();
    while let Kind::Text(piece) = cursor.peek() {
        let mut letters = piece.chars();
        while let Some(letter) = letters.next() {
            let escaped = || letters.next().filter(|next| !next.is_alphabetic()).unwrap_or(' ');
            text.push((letter == '\\').then(escaped).unwrap_or(letter));
        }
        cursor.advance();
        cursor.take("+");
    }
    Some(text).filter(|text| !text.trim().is_empty())
}

/// Passes over an annotation, if one comes, apart from the times of its experiment.
pub fn annotation(cursor: &mut Cursor, draft: &mut Draft) -> Read<()> {
    if !cursor.take("annotation") {
        return Ok(());
    }
    let start = cursor.span();
    cursor.expect("(")?;
    let mut depth = 1;
    let mut in_experiment = false;
    while depth > 0 {
        match cursor.advance() {
            Kind::Sign("(") => depth += 1,
            Kind::Sign(")") => depth -= 1,
            Kind::Word(word) if depth == 1 => in_experiment = word == "experiment",
            Kind::Word("StartTime") if in_experiment => draft.from = Some(time(cursor)?),
            Kind::Word("StopTime") if in_experiment => draft.to = Some(time(cursor)?),
            Kind::End => return refuse(&start, SyntaxFault::Unclosed),
            _ => {}
        }
    }
    match draft.to {
        Some(to) if to <= draft.from.unwrap_or(0.0) => refuse(&start, ForeignFault::StopBeforeStart),
        _ => Ok(()),
    }
}

fn time(cursor: &mut Cursor) -> Read<f64> {
    cursor.expect("=")?;
    let span = cursor.span();
    literal(&formula(cursor)?).map_or_else(|| refuse(&span, ForeignFault::TimeAsFormula), Ok)
}
