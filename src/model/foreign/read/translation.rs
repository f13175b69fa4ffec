//! A [`Draft`] to a model file of popdyn's own, whose faults point back at the original.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, value};

use super::cursor::miscounted;
use super::draft::{Declaration, Details, Draft, MOST_READOUTS, Role, literal};
use super::refusal::{Read, Refusal, refuse};
use crate::model::fault::ForeignFault;
use crate::model::file::source_for;
use crate::model::foreign::dialects::POPDYN;
use crate::model::foreign::names::Names;
use crate::model::foreign::tree::{names_in, with_children};
use crate::model::language::syntax::{Expr, ExprKind, Function, Span, TIME};
use crate::model::{Formula, Model, ModelError, System};
use crate::text::{Choices, exact, printable};

impl Draft {
    pub fn into_model(self, name: &str) -> Read<Arc<Model>> {
        let translation = Translation::new(&self)?;
        let lines = translation.statements()?;
        let equations: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
        let system = System::parse(&equations, &[]).map_err(|error| {
            let span = error.place.and_then(|place| lines.get(place.line - 1)).map_or(0..0, |(_, span)| span.clone());
            Refusal { span, fault: error.fault }
        })?;
        let source = translation.document(&equations, &system)?.to_string();
        let mut model = Model::from_toml(name, "", &source).map_err(|error| locate(error, &equations, &lines))?;
        Arc::make_mut(&mut model).omissions = self.omissions;
        Ok(model)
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
                return refuse(
                    span,
                    ForeignFault::DefinedTwice { name: name.clone(), ignores_case: draft.ignores_case },
                );
            }
        }
        if !draft.declarations.iter().any(|declaration| matches!(declaration.role, Role::State { .. })) {
            return refuse(&(0..0), ForeignFault::NoDifferentialEquation);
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
        refuse(span, ForeignFault::Undeclared(name.into(), Choices::new(name, known)))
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
            (Some((_, Role::Function(..))), _) => refuse(span, ForeignFault::FunctionAsValue(name.into())),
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
            Some(_) => refuse(span, ForeignFault::ValueAsFunction(name.into())),
            None => refuse(span, ForeignFault::UnknownFunction(name.into())),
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
            refuse(&part.span, ForeignFault::NotConstant { name: name.into(), used: used.into() })
        })
    }

    /// The equations, line by line with their places in the original. Plain values are left to the tables.
    fn statements(&self) -> Read<Vec<(String, Span)>> {
        let mut rates = Vec::new();
        let mut others = Vec::new();
        let mut used = HashSet::new();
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
        let mut parameters = Table::new();
        let mut initial = Table::new();
        let mut time = Table::new();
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
                return refuse(span, ForeignFault::TooManyReadouts(MOST_READOUTS));
            }
            Formula::parse(system, &text).or_else(|error| refuse(span, *error.fault))?;
            readouts.push([("label", label), ("formula", &text)].into_iter().collect());
        }
        document["readouts"] = Item::ArrayOfTables(readouts);
        Ok(document)
    }
}

/// A fault that shows only once values are computed, such as a start value of 1/0.
fn locate(error: ModelError, equations: &str, lines: &[(String, Span)]) -> Refusal {
    let place = error.place.map(|place| format!("{}{}{}", place.before, place.marked, place.after));
    let line = equations.lines().position(|line| Some(line) == place.as_deref());
    Refusal { span: line.map_or(0..0, |line| lines[line].1.clone()), fault: error.fault }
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
