//! A Modelica function to one formula of its inputs.
//!
//! The method is symbolic execution: each assignment puts a formula in place of a name, and after an if-statement a
//! name stands for the choice between its formulas in the branches.

use std::collections::{HashMap, HashSet};

use super::equations::written_out;
use super::formula::{formula, refuse_unsupported};
use super::variable::{annotation, declaration, description};
use crate::model::fault::{Feature, ForeignFault};
use crate::model::foreign::read::cursor::{Cursor, Kind};
use crate::model::foreign::read::draft::{Draft, Role};
use crate::model::foreign::read::refusal::{Read, refuse, unsupported};
use crate::model::foreign::tree::{call, names_in};
use crate::model::language::syntax::{Expr, Function, Span};

/// Outputs and local variables of one function. Every branch copies their formulas.
const MOST_LOCALS: usize = 100;

#[derive(Clone, Default)]
struct Locals<'a> {
    declared: HashSet<&'a str>,
    values: HashMap<&'a str, Expr>,
}

impl Locals<'_> {
    fn value_of(&self, expr: &Expr, span: &Span) -> Read<Expr> {
        match names_in(expr).find(|(name, _)| self.declared.contains(name) && !self.values.contains_key(name)) {
            Some((name, part)) => refuse(&part.span, ForeignFault::Unassigned(name.into())),
            None => written_out(expr, span, |name| self.values.get(name)),
        }
    }
}

/// Reads what follows the word `function`, and declares it in `draft`.
pub fn function(cursor: &mut Cursor, draft: &mut Draft) -> Read<()> {
    let (name, span) = cursor.word()?;
    description(cursor);
    let mut inputs = Vec::new();
    let mut outputs = Vec::new();
    let mut locals = Locals::default();
    while !cursor.take("algorithm") && !cursor.sees("end") {
        if cursor.take("protected") || cursor.take("public") {
            continue;
        }
        let is_input = cursor.take("input");
        let is_output = cursor.take("output");
        let is_constant = cursor.take("parameter") || cursor.take("constant");
        for variable in declaration(cursor, is_constant)? {
            if is_input {
                inputs.push(variable.name.to_owned());
                continue;
            }
            outputs.extend(is_output.then_some(variable.name));
            locals.declared.insert(variable.name);
            if locals.declared.len() > MOST_LOCALS {
                return refuse(&variable.span, ForeignFault::TooManyReadouts(MOST_LOCALS));
            }
            if let Some(binding) = variable.binding {
                locals.values.insert(variable.name, locals.value_of(&binding, &variable.span)?);
            }
        }
        cursor.expect(";")?;
    }
    statements(cursor, &mut locals)?;
    cursor.expect("end")?;
    cursor.word()?;
    cursor.take(";");
    let [output] = outputs[..] else { return refuse(&span, ForeignFault::OutputCount(name.into())) };
    let Some(result) = locals.values.remove(output) else {
        return refuse(&span, ForeignFault::Unassigned(output.into()));
    };
    draft.declare(name, &span, Role::Function(inputs, result));
    Ok(())
}

fn statements<'a>(cursor: &mut Cursor<'a>, locals: &mut Locals<'a>) -> Read<()> {
    while !["elseif", "else", "end"].iter().any(|word| cursor.sees(word)) {
        if cursor.take("if") {
            cursor.nested(|cursor| choice(cursor, locals))?;
        } else if cursor.sees("annotation") {
            annotation(cursor, &mut Draft::default())?;
        } else if let Kind::Word(word @ ("while" | "return" | "break")) = cursor.peek() {
            return unsupported(&cursor.span(), word, Feature::Arrays);
        } else {
            refuse_unsupported(cursor)?;
            let (name, span) = cursor.word()?;
            if !locals.declared.contains(name) {
                return refuse(&span, ForeignFault::NotAssignable(name.into()));
            }
            cursor.expect(":=")?;
            let value = locals.value_of(&formula(cursor)?, &span)?;
            locals.values.insert(name, value);
            description(cursor);
        }
        cursor.expect(";")?;
    }
    Ok(())
}

/// What follows `if` or `elseif`, with the closing `end if`.
fn choice<'a>(cursor: &mut Cursor<'a>, locals: &mut Locals<'a>) -> Read<()> {
    let span = cursor.span();
    let condition = locals.value_of(&formula(cursor)?, &span)?;
    cursor.expect("then")?;
    let mut then = locals.clone();
    statements(cursor, &mut then)?;
    if cursor.take("elseif") {
        cursor.nested(|cursor| choice(cursor, locals))?;
    } else {
        if cursor.take("else") {
            statements(cursor, locals)?;
        }
        cursor.expect("end")?;
        cursor.expect("if")?;
    }
    for (name, otherwise) in std::mem::take(&mut locals.values) {
        let Some(then) = then.values.remove(name) else { continue };
        let value = if then == otherwise { then } else { call(Function::If, [condition.clone(), then, otherwise]) };
        locals.values.insert(name, written_out(&value, &span, |_| None)?);
    }
    Ok(())
}
