//! Flat Modelica: one model of parameters, variables and equations.

use std::collections::{HashMap, HashSet};

use super::cursor::{Cursor, Kind};
use super::draft::{Declaration, Details, Draft, MOST_READOUTS, Role, literal};
use super::modelica_equations::{Equation, solve};
use super::modelica_formula::{derivative_of, formula, refuse_unsupported, tokenize};
use super::{Read, fault, unsupported};
use crate::model::foreign::tree::{self, number};
use crate::model::language::syntax::{Expr, Span};

const GIVEN: &[(&str, &str)] = &[("time", "t"), ("Modelica.Constants.pi", "pi"), ("Constants.pi", "pi"), ("pi", "pi")];
/// Division and remainder that round towards zero.
const FUNCTIONS: [(&str, &str); 2] = [("div", "sign(a/b)*floor(abs(a/b))"), ("rem", "sign(a)*mod(abs(a), abs(b))")];

struct Variable<'a> {
    name: &'a str,
    span: Span,
    is_parameter: bool,
    binding: Option<Expr>,
    start: Option<Expr>,
    details: Details,
}

#[derive(Clone, Copy)]
enum Section {
    Declarations,
    Equations,
    Initial,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    draft: Draft,
    variables: Vec<Variable<'a>>,
    equations: Vec<Equation>,
    initial: Vec<Equation>,
}

pub fn read(source: &str) -> Read<Draft> {
    let draft = Draft { given: GIVEN, ..Draft::default() };
    let mut reader =
        Reader { cursor: tokenize(source)?, draft, variables: Vec::new(), equations: Vec::new(), initial: Vec::new() };
    reader.model()?;
    reader.into_draft()
}

impl<'a> Reader<'a> {
    fn model(&mut self) -> Read<()> {
        if self.cursor.take("within") {
            self.skip_statement()?;
        }
        if !["model", "class", "block"].iter().any(|word| self.cursor.take(word)) {
            refuse_unsupported(&self.cursor)?;
            return self.cursor.expected("`model`");
        }
        self.cursor.word()?;
        self.draft.description = self.description();
        let mut section = Section::Declarations;
        while !self.cursor.take("end") {
            if self.cursor.peek() == Kind::End {
                return self.cursor.expected("`end`");
            } else if self.cursor.take("equation") {
                section = Section::Equations;
            } else if self.cursor.take("initial") {
                refuse_unsupported(&self.cursor)?;
                self.cursor.expect("equation")?;
                section = Section::Initial;
            } else if self.cursor.take("protected") || self.cursor.take("public") {
                section = Section::Declarations;
            } else if self.cursor.take("import") {
                self.skip_statement()?;
            } else {
                self.statement(section)?;
            }
        }
        self.cursor.word()?;
        self.cursor.take(";");
        refuse_unsupported(&self.cursor)?;
        if self.cursor.peek() == Kind::End { Ok(()) } else { self.cursor.expected("the end of the file") }
    }

    fn statement(&mut self, section: Section) -> Read<()> {
        match section {
            _ if self.cursor.sees("annotation") => self.annotation()?,
            Section::Declarations => self.declaration()?,
            Section::Equations => self.equation().map(|equation| self.equations.push(equation))?,
            Section::Initial => self.equation().map(|equation| self.initial.push(equation))?,
        }
        self.cursor.expect(";")
    }

    fn skip_statement(&mut self) -> Read<()> {
        while !self.cursor.sees(";") && self.cursor.advance() != Kind::End {}
        self.cursor.expect(";")
    }

    fn description(&mut self) -> Option<String> {
        let mut text = String::new();
        while let Kind::Text(piece) = self.cursor.peek() {
            let mut letters = piece.chars();
            while let Some(letter) = letters.next() {
                let escaped = || letters.next().filter(|next| !next.is_alphabetic()).unwrap_or(' ');
                text.push((letter == '\\').then(escaped).unwrap_or(letter));
            }
            self.cursor.advance();
            self.cursor.take("+");
        }
        Some(text).filter(|text| !text.trim().is_empty())
    }

    /// Passes over an annotation, if one comes, apart from the times of its experiment.
    fn annotation(&mut self) -> Read<()> {
        if !self.cursor.take("annotation") {
            return Ok(());
        }
        let start = self.cursor.span();
        self.cursor.expect("(")?;
        let (mut depth, mut in_experiment) = (1, false);
        while depth > 0 {
            match self.cursor.advance() {
                Kind::Sign("(") => depth += 1,
                Kind::Sign(")") => depth -= 1,
                Kind::Word(word) if depth == 1 => in_experiment = word == "experiment",
                Kind::Word("StartTime") if in_experiment => self.draft.from = Some(self.time()?),
                Kind::Word("StopTime") if in_experiment => self.draft.to = Some(self.time()?),
                Kind::End => return fault(&start, "this bracket is never closed; add `)`"),
                _ => {}
            }
        }
        match self.draft.to {
            Some(to) if to <= self.draft.from.unwrap_or(0.0) => fault(&start, "make StopTime later than StartTime"),
            _ => Ok(()),
        }
    }

    fn time(&mut self) -> Read<f64> {
        self.cursor.expect("=")?;
        let span = self.cursor.span();
        literal(&formula(&mut self.cursor)?).map_or_else(|| fault(&span, "write this time as a plain number"), Ok)
    }

    fn declaration(&mut self) -> Read<()> {
        self.cursor.take("final");
        let is_parameter = self.cursor.take("parameter") || self.cursor.take("constant");
        self.cursor.take("output");
        refuse_unsupported(&self.cursor)?;
        let (kind, span) = self.cursor.word()?;
        let is_quantity =
            ["Modelica.Units.", "Modelica.SIunits.", "SI."].iter().any(|library| kind.starts_with(library));
        if !(is_quantity || ["Real", "Integer", "Boolean"].contains(&kind)) {
            return unsupported(&span, kind, "components or connectors; declare variables as Real");
        }
        if self.cursor.sees("[") {
            refuse_unsupported(&self.cursor)?;
        }
        loop {
            let variable = self.variable(is_parameter)?;
            self.variables.push(variable);
            if !self.cursor.take(",") {
                return Ok(());
            }
        }
    }

    fn variable(&mut self, is_parameter: bool) -> Read<Variable<'a>> {
        let (name, span) = self.cursor.word()?;
        let mut variable =
            Variable { name, span, is_parameter, binding: None, start: None, details: Details::default() };
        if self.cursor.take("(") {
            while !self.cursor.take(")") {
                self.attribute(&mut variable)?;
                self.cursor.take(",");
            }
        }
        if self.cursor.take("=") {
            variable.binding = Some(formula(&mut self.cursor)?);
        }
        if self.cursor.sees("[") || self.cursor.sees(":=") {
            refuse_unsupported(&self.cursor)?;
        }
        variable.details.meaning = self.description();
        self.annotation()?;
        Ok(variable)
    }

    fn attribute(&mut self, variable: &mut Variable) -> Read<()> {
        self.cursor.take("final");
        let (attribute, span) = self.cursor.word()?;
        self.cursor.expect("=")?;
        match (attribute, self.cursor.peek()) {
            ("unit", Kind::Text(_)) => variable.details.unit = self.description(),
            ("quantity" | "displayUnit", Kind::Text(_)) => drop(self.description()),
            ("start", _) => variable.start = Some(formula(&mut self.cursor)?),
            ("fixed", Kind::Word("false")) if variable.is_parameter => {
                return unsupported(&span, "fixed = false", "parameters that equations decide");
            }
            ("fixed" | "min" | "max" | "nominal" | "stateSelect" | "unbounded", _) => drop(formula(&mut self.cursor)?),
            _ => return fault(&span, format!("`{attribute}` is no attribute of a number; did you mean `start`?")),
        }
        Ok(())
    }

    fn equation(&mut self) -> Read<Equation> {
        let start = self.cursor.span();
        match self.cursor.peek() {
            Kind::Word("if") => {
                return unsupported(&start, "if", "equations that switch; write x = if … then … else …");
            }
            Kind::Word("when" | "for" | "algorithm") => refuse_unsupported(&self.cursor)?,
            _ => {}
        }
        let left = formula(&mut self.cursor)?;
        refuse_unsupported(&self.cursor)?;
        self.cursor.expect("=")?;
        let equation = Equation { left, right: formula(&mut self.cursor)?, span: self.cursor.since(&start) };
        self.description();
        self.annotation()?;
        Ok(equation)
    }

    fn into_draft(mut self) -> Read<Draft> {
        for variable in self.variables.iter_mut().filter(|variable| !variable.is_parameter) {
            let (left, span) = (tree::name(variable.name), variable.span.clone());
            self.equations.extend(variable.binding.take().map(|right| Equation { left, right, span }));
        }
        let mut uses: HashMap<String, usize> = HashMap::new();
        self.equations
            .iter()
            .flat_map(Equation::names)
            .for_each(|(name, _)| *uses.entry(name.into()).or_default() += 1);
        let (mut states, mut unknowns) = (HashSet::new(), HashSet::new());
        for Variable { name, .. } in self.variables.iter().filter(|variable| !variable.is_parameter) {
            let is_state = uses.contains_key(&derivative_of(name));
            states.extend(is_state.then(|| name.to_string()));
            unknowns.insert(if is_state { derivative_of(name) } else { name.to_string() });
        }
        refuse_stray_derivatives(&self.equations, &unknowns)?;
        refuse_stray_derivatives(&self.initial, &HashSet::new())?;
        let (mut solved, mut starts) = (solve(&self.equations, &unknowns)?, solve(&self.initial, &states)?);

        for Variable { name, mut span, is_parameter, binding, start, details } in self.variables {
            let rate_name = derivative_of(name);
            let role = if is_parameter {
                let Some(value) = binding.or(start) else {
                    return fault(&span, format!("the parameter `{name}` has no value; write {name} = …"));
                };
                literal(&value).map_or(Role::Derived(value), Role::Parameter)
            } else if let Some((mut rate, place)) = solved.remove(&rate_name) {
                span = place;
                if uses.get(&rate_name) > Some(&1) {
                    self.draft.declare(
                        &rate_name,
                        &span,
                        Role::Named(std::mem::replace(&mut rate, tree::name(&rate_name))),
                    );
                }
                let start = starts.remove(name).map(|(start, _)| start).or(start);
                Role::State { rate, start: start.unwrap_or_else(|| number(0.0)) }
            } else if let Some((value, place)) = solved.remove(name) {
                span = place;
                // What nothing else uses is there to be looked at.
                if uses.get(name) == Some(&1) && self.draft.readouts.len() < MOST_READOUTS {
                    let label = details.meaning.clone().unwrap_or_else(|| name.into());
                    self.draft.readouts.push((label, span.clone(), tree::name(name)));
                }
                Role::Named(value)
            } else if uses.contains_key(name) || states.contains(name) {
                return fault(&span, format!("`{name}` is declared twice; keep one"));
            } else {
                return fault(&span, format!("`{name}` has no equation; add one, or make it a parameter"));
            };
            self.draft.declarations.push(Declaration { name: name.into(), span, role, details });
        }
        FUNCTIONS.iter().for_each(|(name, formula)| self.draft.supply(name, formula));
        Ok(self.draft)
    }
}

fn refuse_stray_derivatives(equations: &[Equation], allowed: &HashSet<String>) -> Read<()> {
    let mut names = equations.iter().flat_map(Equation::names);
    names.find(|(name, _)| name.starts_with("der(") && !allowed.contains(*name)).map_or(Ok(()), |(name, part)| {
        fault(&part.span, format!("`{name}` needs a variable declared as Real, and cannot be in an initial equation"))
    })
}
