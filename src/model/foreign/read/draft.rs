//! What a foreign file declares, and its translation into a model file whose faults point back at the original.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, value};

use super::cursor::miscounted;
use super::{Fault, Read, fault};
use crate::model::foreign::dialects::POPDYN;
use crate::model::foreign::names::Names;
use crate::model::foreign::tree::{names_in, with_children};
use crate::model::language::parse_formula;
use crate::model::language::syntax::{Expr, ExprKind, Function, Span, TIME};
use crate::model::rewrite::source_for;
use crate::model::{Formula, Model, ModelError, System};
use crate::text::{exact, printable, suggest};

pub const MOST_READOUTS: usize = 500;

#[derive(Default)]
pub struct Draft {
    pub ignores_case: bool,
    /// The language's own names, each with popdyn's. A declared name hides one.
    pub given: &'static [(&'static str, &'static str)],
    pub description: Option<String>,
    pub declarations: Vec<Declaration>,
    pub readouts: Vec<(String, Span, Expr)>,
    pub from: Option<f64>,
    pub to: Option<f64>,
}

pub struct Declaration {
    pub name: String,
    pub span: Span,
    pub role: Role,
    pub details: Details,
}

#[derive(Clone, Default)]
pub struct Details {
    pub meaning: Option<String>,
    pub unit: Option<String>,
    pub range: Option<[f64; 2]>,
}

pub enum Role {
    Parameter(f64),
    /// Computed once, from parameters.
    Derived(Expr),
    Named(Expr),
    Function(Vec<String>, Expr),
    State {
        rate: Expr,
        start: Expr,
    },
}

impl Role {
    fn formulas(&self) -> Vec<&Expr> {
        match self {
            Self::Parameter(_) => Vec::new(),
            Self::Derived(formula) | Self::Named(formula) | Self::Function(_, formula) => vec![formula],
            Self::State { rate, start } => vec![rate, start],
        }
    }
}

/// The value of a number with or without a sign.
pub fn literal(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Number(value) => Some(*value),
        ExprKind::Negate(inner) => literal(inner).map(|value| -value),
        _ => None,
    }
}

impl Draft {
    pub fn declare(&mut self, name: &str, span: &Span, role: Role) {
        self.declarations.push(Declaration {
            name: name.into(),
            span: span.clone(),
            role,
            details: Details::default(),
        });
    }

    /// Adds a function that the language has and popdyn lacks, if a formula calls it.
    pub fn supply(&mut self, name: &str, formula: &str) {
        let declared = self.declarations.iter().flat_map(|declaration| declaration.role.formulas());
        let parts = declared.chain(self.readouts.iter().map(|(.., formula)| formula)).flat_map(Expr::parts);
        let calls = parts.filter(|part| matches!(&part.kind, ExprKind::Apply(called, _) if called == name));
        let span = calls.map(|call| call.span.clone()).next();
        if let (Some(span), Ok(formula)) = (span, parse_formula(formula, &[])) {
            self.declare(name, &span, Role::Function(vec!["a".into(), "b".into()], formula));
        }
    }

    pub fn into_model(self, name: &str) -> Read<Arc<Model>> {
        let translation = Translation::new(&self)?;
        let lines = translation.statements()?;
        let equations: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
        let system = System::parse(&equations, &[]).map_err(|error| {
            let span = error.place.and_then(|place| lines.get(place.line - 1)).map_or(0..0, |(_, span)| span.clone());
            Fault { span, message: error.message }
        })?;
        let source = translation.document(&equations, &system)?.to_string();
        Model::from_toml(name, "", &source).map_err(|error| translation.locate(error, &equations, &lines))
    }
}

struct Translation<'a> {
    draft: &'a Draft,
    /// Each declaration's name in popdyn.
    names: Vec<String>,
    places: HashMap<String, usize>,
}

impl<'a> Translation<'a> {
    fn new(draft: &'a Draft) -> Read<Self> {
        let wanted = draft.declarations.iter().map(|Declaration { name, role, .. }| {
            let hides_function = matches!(role, Role::Function(..)) && Function::named(name).is_some();
            if hides_function { format!("{name}_") } else { name.replace(['\'', ')'], "") }
        });
        let wanted: Vec<String> = wanted.collect();
        let names = Names::new(&POPDYN).assign(&wanted.iter().map(String::as_str).collect::<Vec<_>>());
        let mut translation = Self { draft, names, places: HashMap::new() };
        for (place, Declaration { name, span, .. }) in draft.declarations.iter().enumerate() {
            if translation.places.insert(translation.key(name), place).is_some() {
                let why = if draft.ignores_case { " (names ignore case)" } else { "" };
                return fault(span, format!("`{name}` is defined twice{why}; keep one"));
            }
        }
        if !draft.declarations.iter().any(|declaration| matches!(declaration.role, Role::State { .. })) {
            return fault(&(0..0), "the file has no differential equation; add one");
        }
        Ok(translation)
    }

    fn key(&self, name: &str) -> String {
        if self.draft.ignores_case { name.to_lowercase() } else { name.into() }
    }

    fn find(&self, name: &str) -> Option<(&str, &Role)> {
        self.places
            .get(&self.key(name))
            .map(|place| (self.names[*place].as_str(), &self.draft.declarations[*place].role))
    }

    fn given(&self, name: &str) -> Option<&'static str> {
        self.draft.given.iter().find(|(theirs, _)| *theirs == self.key(name)).map(|(_, ours)| *ours)
    }

    fn unknown<T>(&self, name: &str, span: &Span) -> Read<T> {
        let known = self.draft.declarations.iter().map(|declaration| declaration.name.as_str());
        fault(span, format!("`{name}` is not declared; {}", suggest(name, known)))
    }

    /// `expr` in popdyn's names. `locals` are a function's arguments, each with its new name.
    fn renamed(&self, expr: &Expr, locals: &[(String, String)]) -> Read<Expr> {
        let mut children = Vec::new();
        for child in expr.kind.children() {
            children.push(self.renamed(child, locals)?);
        }
        match &expr.kind {
            ExprKind::Name(name) => self.value_name(name, &expr.span, locals).map(ExprKind::Name),
            ExprKind::Apply(name, _) => self.call(name, &expr.span, children),
            _ => return Ok(with_children(expr, children)),
        }
        .map(|kind| Expr::new(kind, expr.span.clone()))
    }

    fn value_name(&self, name: &str, span: &Span, locals: &[(String, String)]) -> Read<String> {
        if let Some((_, local)) = locals.iter().find(|(key, _)| *key == self.key(name)) {
            return Ok(local.clone());
        }
        match (self.find(name), self.given(name)) {
            (Some((_, Role::Function(..))), _) => fault(span, format!("`{name}` is a function; give it arguments")),
            (Some((ours, _)), _) | (None, Some(ours)) => Ok(ours.into()),
            (None, None) => self.unknown(name, span),
        }
    }

    fn call(&self, name: &str, span: &Span, arguments: Vec<Expr>) -> Read<ExprKind> {
        match self.find(name) {
            Some((_, Role::Function(wanted, _))) if wanted.len() != arguments.len() => {
                miscounted(name, span, wanted.len())
            }
            Some((ours, Role::Function(..))) => Ok(ExprKind::Apply(ours.into(), arguments)),
            Some(_) => fault(span, format!("`{name}` is no function; for a product write {name}*(…)")),
            None => fault(span, format!("the function `{name}` is neither defined nor supported; write it out")),
        }
    }

    fn text(&self, expr: &Expr) -> Read<String> {
        Ok(POPDYN.formula(&self.renamed(expr, &[])?))
    }

    /// Refuses what would make a value change in popdyn that is computed once in the original.
    fn check_constant(&self, name: &str, formula: &Expr) -> Read<()> {
        let varies = |used: &str| match self.find(used) {
            Some((_, Role::Named(formula))) => !formula.is_constant(),
            Some((_, role)) => matches!(role, Role::State { .. }),
            None => self.given(used) == Some(TIME),
        };
        names_in(formula).find(|(used, _)| varies(used)).map_or(Ok(()), |(used, part)| {
            fault(&part.span, format!("`{name}` is computed once, so it can use parameters but not `{used}`"))
        })
    }

    /// The equations, line by line with their places in the original. Plain values are left to the tables.
    fn statements(&self) -> Read<Vec<(String, Span)>> {
        let (mut rates, mut others, mut used) = (Vec::new(), Vec::new(), HashSet::new());
        for (Declaration { name: theirs, span, role, .. }, name) in self.draft.declarations.iter().zip(&self.names) {
            let mut locals = Vec::new();
            let line = match role {
                Role::Parameter(_) => None,
                Role::Derived(formula) | Role::Named(formula) => {
                    if let Role::Derived(_) = role {
                        self.check_constant(theirs, formula)?;
                    }
                    Some(format!("{name} = {}", self.text(formula)?))
                }
                Role::Function(arguments, formula) => {
                    let ours = self.argument_names(arguments);
                    locals = arguments.iter().map(|theirs| self.key(theirs)).zip(ours.clone()).collect();
                    Some(format!("{name}({}) = {}", ours.join(", "), POPDYN.formula(&self.renamed(formula, &locals)?)))
                }
                Role::State { rate, start } => {
                    rates.push((format!("{name}' = {}", self.text(rate)?), span.clone()));
                    literal(start).map_or_else(
                        || self.text(start).map(|text| Some(format!("{name}(0) = {text}"))),
                        |_| Ok(None),
                    )?
                }
            };
            others.extend(line.map(|line| (line, span.clone())));
            let keys = role.formulas().into_iter().flat_map(names_in).map(|(name, _)| self.key(name));
            used.extend(keys.filter(|key| locals.iter().all(|(local, _)| local != key)));
        }
        for (declaration, name) in self.draft.declarations.iter().zip(&self.names) {
            // Only a statement makes a parameter of a name that no equation uses, or that is also a function's.
            if let Role::Parameter(number) = declaration.role
                && (!used.contains(&self.key(&declaration.name)) || Function::named(name).is_some())
            {
                others.push((format!("{name} = {}", exact(number)), declaration.span.clone()));
            }
        }
        Ok([rates, others].concat())
    }

    /// An argument keeps its name, unless that would hide another name which had to change.
    fn argument_names(&self, arguments: &[String]) -> Vec<String> {
        let mut names = Names::new(&POPDYN);
        let name = |theirs: &String| loop {
            let ours = names.fresh(theirs);
            if ours == *theirs && self.find(theirs).is_some() || !self.names.contains(&ours) {
                break ours;
            }
        };
        arguments.iter().map(name).collect()
    }

    fn document(&self, equations: &str, system: &System) -> Read<DocumentMut> {
        let mut document: DocumentMut = source_for(equations).parse().unwrap_or_default();
        if let Some(description) = &self.draft.description {
            document["description"] = value(printable(description).as_ref());
        }
        let (mut parameters, mut initial, mut time) = (Table::new(), Table::new(), Table::new());
        let stated: HashSet<&str> = equations.lines().filter_map(|line| Some(line.split_once(" = ")?.0)).collect();
        for (Declaration { role, details, .. }, name) in self.draft.declarations.iter().zip(&self.names) {
            let (table, number) = match role {
                Role::Parameter(number) => (&mut parameters, Some(*number).filter(|_| !stated.contains(name.as_str()))),
                Role::Derived(formula) if formula.is_constant() => (&mut parameters, None),
                Role::State { start, .. } => (&mut initial, literal(start)),
                _ => continue,
            };
            table.extend(entry(number, details).map(|entry| (name, entry)));
        }
        time.extend(
            [("from", self.draft.from), ("to", self.draft.to)].into_iter().filter_map(|(key, time)| Some((key, time?))),
        );
        for (key, table) in [("parameters", parameters), ("initial", initial), ("time", time)] {
            document.extend((!table.is_empty()).then_some((key, Item::Table(table))));
        }
        let mut readouts = ArrayOfTables::new();
        for (label, span, formula) in &self.draft.readouts {
            let text = self.text(formula)?;
            if readouts.len() == MOST_READOUTS {
                return fault(span, format!("a model may have at most {MOST_READOUTS} auxiliary quantities"));
            }
            Formula::parse(system, &text).or_else(|error| fault(span, error.message))?;
            readouts.push([("label", label), ("formula", &text)].into_iter().collect());
        }
        document["readouts"] = Item::ArrayOfTables(readouts);
        Ok(document)
    }

    /// A fault that shows only once values are computed, such as a start value of 1/0.
    fn locate(&self, error: ModelError, equations: &str, lines: &[(String, Span)]) -> Fault {
        let place = error.place.map(|place| format!("{}{}{}", place.before, place.marked, place.after));
        let line = equations.lines().position(|line| Some(line) == place.as_deref());
        let message = error.message.trim_start_matches(": ").into();
        Fault { span: line.map_or(0..0, |line| lines[line].1.clone()), message }
    }
}

/// A bare number where that says all, and nothing where there is nothing to say.
fn entry(number: Option<f64>, details: &Details) -> Option<Item> {
    let mut table = InlineTable::new();
    table.extend(number.map(|number| ("value", number)));
    table.extend(details.meaning.as_deref().map(|meaning| ("meaning", printable(meaning).into_owned())));
    table.extend(details.unit.as_deref().map(|unit| ("unit", printable(unit).into_owned())));
    table.extend(details.range.map(|range| ("range", range.into_iter().collect::<toml_edit::Array>())));
    match (number, table.len()) {
        (_, 0) => None,
        (Some(number), 1) => Some(value(number)),
        _ => Some(value(table)),
    }
}
