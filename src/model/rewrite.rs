//! Changes to a model's TOML that keep its comments and layout.

use std::sync::Arc;

use toml_edit::{DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::described::Model;
use super::error::ModelError;
use super::fault::FileFault;
use super::file::{self, ModelFile, VERSION, block};
use super::formula::Formula;
use super::language::parse_statements;
use super::language::syntax::{ExprKind, Head, Span};
use super::setup::Setup;
use super::system::{Symbol, System};
use crate::text::exact;

fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

/// Sets `key`, or the `value` inside it where it is a table, and keeps a comment beside it.
fn put(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key) {
        Some(Item::Value(Value::InlineTable(details))) => put(details, "value", value),
        Some(Item::Table(details)) => put(details, "value", value),
        Some(Item::Value(old)) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        _ => drop(table.insert(key, Item::Value(value))),
    }
}

fn put_in(document: &mut DocumentMut, section: &str, key: &str, value: Value) {
    if let Some(table) = document.entry(section).or_insert(Item::Table(Table::new())).as_table_like_mut() {
        put(table, key, value);
    }
}

fn retain(item: Option<&mut Item>, keep: impl Fn(&str, &Item) -> bool) {
    let Some(table) = item.and_then(Item::as_table_like_mut) else { return };
    let dropped: Vec<String> = table.iter().filter(|(key, item)| !keep(key, item)).map(|(key, _)| key.into()).collect();
    dropped.iter().for_each(|key| drop(table.remove(key)));
}

impl Model {
    fn document(&self) -> Result<DocumentMut, ModelError> {
        self.source
            .parse()
            .map_err(|error: toml_edit::TomlError| ModelError::new(FileFault::Toml(error.message().into())))
    }

    fn rebuilt(name: &str, document: &DocumentMut, system: System) -> Result<Arc<Self>, ModelError> {
        let source = document.to_string();
        Self::checked(name, &source, ModelFile::parse(&source)?, system)
    }

    /// This model under another title.
    pub fn retitled(&self, title: &str) -> Result<Arc<Self>, ModelError> {
        let mut document = self.document()?;
        put(document.as_table_mut(), "title", title.into());
        Self::rebuilt(&self.name, &document, self.system.clone())
    }

    /// This model with other equations. What the file says about names that are gone goes with them.
    pub fn with_equations(&self, equations: &str) -> Result<Arc<Self>, ModelError> {
        let listed: Vec<&str> = self.system.parameters.iter().chain(&self.system.states).map(String::as_str).collect();
        let system = System::parse(equations, &listed)?;
        let mut document = self.document()?;
        put(document.as_table_mut(), "equations", block(&system.text));
        let formula_holds = |item: &Item| {
            let formula = item.get("value").unwrap_or(item).as_str();
            formula.is_none_or(|text| Formula::parse(&system, text).is_ok())
        };
        for (section, names) in [("parameters", &system.parameters), ("initial", &system.states)] {
            retain(document.get_mut(section), |key, item| names.iter().any(|name| name == key) && formula_holds(item));
        }
        let expressions = system.expressions();
        retain(document.get_mut("observables"), |key, _| expressions.contains(&key));
        let start_time = system.start_time();
        if start_time != 0.0 && start_time != self.system.start_time() {
            // The old span belongs to another start.
            retain(document.get_mut("time"), |key, _| key != "from" && key != "to");
        }
        for symbol in system.symbols().filter(|symbol| system.assignment(*symbol).is_some()) {
            // A value typed into the equations replaces the listed one.
            let Some(table) = document.get_mut(section_of(symbol)).and_then(Item::as_table_like_mut) else { continue };
            match table.get_mut(system.name(symbol)).and_then(Item::as_table_like_mut) {
                Some(details) => drop(details.remove("value")),
                None => drop(table.remove(system.name(symbol))),
            }
        }
        if let Some(scenarios) = document.get_mut("scenarios").and_then(Item::as_table_like_mut) {
            for (_, scenario) in scenarios.iter_mut() {
                let values = scenario.as_table_like_mut().and_then(|scenario| scenario.get_mut("set"));
                retain(values, |key, item| system.find(key).is_some() && formula_holds(item));
            }
        }
        if self.file.map.iter().flatten().any(|name| system.find(name.get_ref()).is_none()) {
            document.remove("map");
        }
        let shapes = dynamics(&system);
        let old_shapes = dynamics(&self.system);
        let is_observable = |head: &Head| matches!(head, Head::Definition(name) if self.system.find(name).is_none());
        // A new observable changes nothing that was known.
        let kept = shapes.iter().filter(|shape| old_shapes.contains(shape) || !is_observable(shape.0));
        if !kept.eq(&old_shapes) {
            // These are facts about the old equations.
            for key in ["exact", "pointwise", "readouts", "description"] {
                document.remove(key);
            }
        }
        Self::rebuilt(&self.name, &document, system)
    }
}

/// The statements that decide the rates, without their spacing.
fn dynamics(system: &System) -> Vec<(&Head, String)> {
    let shapes = system.statements.iter().filter(|statement| match &statement.head {
        Head::Start(_) => false,
        Head::Definition(name) => system.find(name).is_none(),
        _ => true,
    });
    shapes.map(|statement| (&statement.head, system.written(statement).split_whitespace().collect())).collect()
}

fn replaced(text: &str, mut changes: Vec<(Span, String)>) -> String {
    let mut text = text.to_owned();
    changes.sort_by_key(|(span, _)| span.start);
    changes.into_iter().rev().for_each(|(span, new)| text.replace_range(span, &new));
    text
}

/// `equations` with their start values given at `time`.
fn with_start_time(equations: &str, time: f64) -> Result<String, ModelError> {
    let mut changes = Vec::new();
    for statement in parse_statements(equations)? {
        if let Head::Start(name) = &statement.head {
            changes.push((statement.head_span.clone(), format!("{name}({})", exact(time))));
        }
        for part in statement.formula.parts() {
            if let ExprKind::Start(name) = &part.kind {
                // A span includes the brackets around it.
                let is_bracketed = equations[part.span.clone()].starts_with(['(', '[']);
                let start = if is_bracketed { format!("({name}(0))") } else { format!("{name}(0)") };
                changes.push((part.span.clone(), start));
            }
        }
    }
    Ok(replaced(equations, changes))
}

fn section_of(symbol: Symbol) -> &'static str {
    if let Symbol::State(_) = symbol { "initial" } else { "parameters" }
}

impl Setup {
    /// The model's file with the present values, time span and table as its own.
    pub fn to_toml(&self) -> Result<DocumentMut, ModelError> {
        let model = &self.model;
        let system = self.system();
        let original = Setup::new(model, None)?;
        let mut document = model.document()?;
        document.remove("tab");
        put(document.as_table_mut(), "version", i64::from(VERSION).into());
        let mut in_equations = Vec::new();
        for symbol in system.symbols() {
            let listed = model.details(symbol).value.as_ref();
            // A parameter's formula would give another result once a value in it is saved.
            let follows = matches!((symbol, listed), (Symbol::Parameter(_), Some(file::Value::Formula(_))));
            if self.spelled(symbol) == original.spelled(symbol) && !original.is_assumed(symbol) && !follows {
                continue;
            }
            match system.assignment(symbol).filter(|_| listed.is_none()) {
                Some(statement) => in_equations.push((statement.formula.span.clone(), self.spelled(symbol))),
                None => {
                    let value = self.formula(symbol).map_or_else(|| number(self.value(symbol)), Value::from);
                    put_in(&mut document, section_of(symbol), system.name(symbol), value);
                }
            }
        }
        let mut equations = replaced(&system.text, in_equations);
        if system.start_time() != 0.0 && system.start_time() != self.from {
            equations = with_start_time(&equations, self.from)?;
        }
        if equations != system.text {
            put(document.as_table_mut(), "equations", block(&equations));
        }
        if self.from != original.from {
            put_in(&mut document, "time", "from", number(self.from));
        }
        put_in(&mut document, "time", "to", number(self.to));
        if self.data() != original.data() {
            document.remove("data");
            let scenarios = document.get("scenarios").and_then(|all| all.get(self.scenario.as_deref()?));
            if let Some(data) = scenarios.and_then(|scenario| scenario.get("data")).and_then(Item::as_table_like) {
                let copy = data.iter().filter_map(|(key, item)| Some((key, item.as_value()?.clone())));
                let copy = copy.collect::<InlineTable>().into_table();
                document.insert("data", Item::Table(copy));
            }
        }
        Ok(document)
    }
}
