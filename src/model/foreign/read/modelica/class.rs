//! The text of a Modelica file to its variables, functions and equations.
//!
//! An if-equation becomes one equation for each left side, with the choice on its right.

use super::equations::{Equation, written_out};
use super::formula::{formula, refuse_unsupported, tokenize};
use super::function::function;
use super::variable::{Variable, annotation, declaration, description};
use crate::model::fault::{Expected, ForeignFault};
use crate::model::foreign::dialects::POPDYN;
use crate::model::foreign::read::cursor::{Cursor, Kind};
use crate::model::foreign::read::draft::Draft;
use crate::model::foreign::read::refusal::{Read, refuse};
use crate::model::foreign::tree::call;
use crate::model::language::syntax::{Function, Span};
use crate::model::omission::Omission;

#[derive(Default)]
pub struct Class<'a> {
    /// With the description, the time span and the functions.
    pub draft: Draft,
    pub variables: Vec<Variable<'a>>,
    pub equations: Vec<Equation>,
    pub initial: Vec<Equation>,
}

#[derive(Clone, Copy)]
enum Section {
    Declarations,
    Equations,
    Initial,
}

impl<'a> Class<'a> {
    pub fn read(source: &'a str) -> Read<Self> {
        let cursor = &mut tokenize(source)?;
        let mut class = Self::default();
        if cursor.take("within") {
            skip_statement(cursor)?;
        }
        class.functions(cursor)?;
        if !["model", "class", "block"].iter().any(|word| cursor.take(word)) {
            refuse_unsupported(cursor)?;
            return cursor.expected(Expected::Text("model".into()));
        }
        cursor.word()?;
        class.draft.description = description(cursor);
        class.body(cursor)?;
        cursor.word()?;
        cursor.take(";");
        class.functions(cursor)?;
        refuse_unsupported(cursor)?;
        if cursor.peek() == Kind::End { Ok(class) } else { cursor.expected(Expected::EndOfFile) }
    }

    fn functions(&mut self, cursor: &mut Cursor) -> Read<()> {
        while cursor.take("function") {
            function(cursor, &mut self.draft)?;
        }
        Ok(())
    }

    fn body(&mut self, cursor: &mut Cursor<'a>) -> Read<()> {
        let mut section = Section::Declarations;
        while !cursor.take("end") {
            if cursor.peek() == Kind::End {
                return cursor.expected(Expected::Text("end".into()));
            } else if cursor.take("equation") {
                section = Section::Equations;
            } else if cursor.take("initial") {
                refuse_unsupported(cursor)?;
                cursor.expect("equation")?;
                section = Section::Initial;
            } else if cursor.take("protected") || cursor.take("public") {
                section = Section::Declarations;
            } else if cursor.take("import") {
                skip_statement(cursor)?;
            } else if cursor.sees("function") {
                self.functions(cursor)?;
            } else {
                self.statement(cursor, section)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, cursor: &mut Cursor<'a>, section: Section) -> Read<()> {
        match section {
            _ if cursor.sees("annotation") => annotation(cursor, &mut self.draft)?,
            Section::Declarations => {
                cursor.take("final");
                let is_parameter = cursor.take("parameter") || cursor.take("constant");
                cursor.take("output");
                self.variables.extend(declaration(cursor, is_parameter)?);
            }
            Section::Equations => self.equations.extend(equations(cursor, &mut self.draft)?),
            Section::Initial => self.initial.extend(equations(cursor, &mut self.draft)?),
        }
        cursor.expect(";")
    }
}

fn skip_statement(cursor: &mut Cursor) -> Read<()> {
    skip_to_end_of_statement(cursor);
    cursor.expect(";")
}

fn skip_to_end_of_statement(cursor: &mut Cursor) {
    while !cursor.sees(";") && cursor.advance() != Kind::End {}
}

/// What one statement gives, up to its semicolon.
fn equations(cursor: &mut Cursor, draft: &mut Draft) -> Read<Vec<Equation>> {
    let start = cursor.span();
    if cursor.take("assert") {
        let omission = Omission::PassedOver(vec!["assert".into()]);
        draft.omissions.extend((!draft.omissions.contains(&omission)).then_some(omission));
        skip_to_end_of_statement(cursor);
        return Ok(Vec::new());
    }
    let equations = if cursor.take("if") {
        cursor.nested(|cursor| choice(cursor, draft, &start))?
    } else {
        if let Kind::Word("when" | "for" | "algorithm") = cursor.peek() {
            refuse_unsupported(cursor)?;
        }
        let left = formula(cursor)?;
        refuse_unsupported(cursor)?;
        cursor.expect("=")?;
        vec![Equation { left, right: formula(cursor)?, span: cursor.since(&start) }]
    };
    description(cursor);
    annotation(cursor, draft)?;
    Ok(equations)
}

/// What follows `if` or `elseif`, with the closing `end if`.
fn choice(cursor: &mut Cursor, draft: &mut Draft, start: &Span) -> Read<Vec<Equation>> {
    let condition = formula(cursor)?;
    cursor.expect("then")?;
    let then = branch(cursor, draft)?;
    let otherwise = if cursor.take("elseif") {
        cursor.nested(|cursor| choice(cursor, draft, start))?
    } else {
        let otherwise = if cursor.take("else") { branch(cursor, draft)? } else { Vec::new() };
        cursor.expect("end")?;
        cursor.expect("if")?;
        otherwise
    };
    if then.len() != otherwise.len() {
        return refuse(start, ForeignFault::UnevenBranches);
    }
    let mut others: Vec<(String, Equation)> =
        otherwise.into_iter().map(|one| (POPDYN.formula(&one.left), one)).collect();
    let joined = |equation: Equation| {
        let left = POPDYN.formula(&equation.left);
        let Some(place) = others.iter().position(|(other, _)| *other == left) else {
            return refuse(&equation.span, ForeignFault::UnevenBranches);
        };
        let right = call(Function::If, [condition.clone(), equation.right, others.remove(place).1.right]);
        Ok(Equation { right: written_out(&right, start, |_| None)?, ..equation })
    };
    then.into_iter().map(joined).collect()
}

fn branch(cursor: &mut Cursor, draft: &mut Draft) -> Read<Vec<Equation>> {
    let mut all = Vec::new();
    while !["elseif", "else", "end"].iter().any(|word| cursor.sees(word)) {
        all.extend(equations(cursor, draft)?);
        cursor.expect(";")?;
    }
    Ok(all)
}
