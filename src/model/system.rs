//! Statements to a system of equations: its states, parameters, rates and reactions.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::algebra::{Arena, Id, Node};
use super::eval::Tape;
use super::language::parse_statements;
use super::language::syntax::{ExprKind, Head, Statement, TIME, is_pi};
use super::lower::Lowering;
use super::reaction::Reaction;
use super::{ModelError, limits};
use crate::text::suggest;

/// The mathematics of a model, without values.
#[derive(Clone, Debug)]
pub struct System {
    pub text: String,
    pub statements: Vec<Statement>,
    pub states: Vec<String>,
    pub parameters: Vec<String>,
    /// Holds every [`Id`] below. Clone it to derive further expressions.
    pub arena: Arena,
    /// Each state's derivative; for reactions, their mean field.
    pub rates: Vec<Id>,
    /// Empty for a model of equations.
    pub reactions: Vec<Reaction>,
}

/// A name that can be given a value: a parameter, or a state for its start value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Parameter(usize),
    State(usize),
}

impl System {
    /// Parameters come in the order of `listed`, and then of their first use.
    pub fn parse(text: &str, listed: &[&str]) -> Result<Self, ModelError> {
        let statements = parse_statements(text)?;
        let states = find_states(text, &statements)?;
        let mut parameters = find_parameters(&statements, &states);
        let listed: IndexSet<&str> = listed.iter().copied().collect();
        parameters.sort_by_key(|name| listed.get_index_of(name.as_str()).unwrap_or(usize::MAX));
        let reaction_count = statements.iter().filter(|found| matches!(found.head, Head::Reaction { .. })).count();
        for (count, limit, what) in [
            (states.len(), limits::STATES, "states"),
            (parameters.len(), limits::PARAMETERS, "parameters"),
            (reaction_count, limits::REACTIONS, "reactions"),
        ] {
            if count > limit {
                return Err(ModelError::new(format!("the model has {count} {what}, and the limit is {limit}")));
            }
        }

        let states: Vec<String> = states.into_iter().collect();
        let mut lowering = Lowering::new(text, &statements, &states, &parameters);
        let (mut rates, mut reactions) = (vec![Id::ZERO; states.len()], Vec::new());
        let mut time_functions = Vec::new();
        for statement in &statements {
            lowering.in_rate = matches!(statement.head, Head::Rate(_) | Head::Reaction { .. });
            match &statement.head {
                Head::Rate(name) => {
                    let rate = lowering.formula(&statement.formula)?;
                    rates
                        .iter_mut()
                        .zip(&states)
                        .filter(|(_, state)| *state == name)
                        .for_each(|(slot, _)| *slot = rate);
                }
                Head::Reaction { .. } => {
                    let rate = lowering.formula(&statement.formula)?;
                    reactions.push(Reaction::new(&mut lowering.arena, text, statement, rate, &states, &mut rates)?);
                }
                // Resolved though nothing may use them, so that their faults show.
                Head::Definition(name) => drop(lowering.name(name, &statement.head_span)?),
                Head::Start(_) => drop(lowering.formula(&statement.formula)?),
                Head::Function { name, .. } if statement.expression_name().is_some() => {
                    time_functions.push((name, &statement.head_span));
                }
                Head::Function { .. } => {}
            }
        }
        lowering.in_rate = false;
        for (name, span) in time_functions {
            lowering.name(name, span)?;
        }
        refuse_delays(&lowering, &rate_roots(&rates, &reactions))?;
        let arena = lowering.arena;
        let system = Self { text: text.into(), statements, states, parameters, arena, rates, reactions };
        system.refuse_start_values_in_rates()?;
        Ok(system)
    }

    fn refuse_start_values_in_rates(&self) -> Result<(), ModelError> {
        let roots = rate_roots(&self.rates, &self.reactions);
        let is_start = |id| matches!(self.arena.node(id), Node::Parameter(index) if index >= self.parameters.len());
        if !self.arena.reachable(&roots).into_iter().any(is_start) {
            return Ok(());
        }
        let others = self.statements.iter().filter(|statement| !matches!(statement.head, Head::Start(_)));
        let mut parts = others.flat_map(|statement| statement.formula.parts());
        let span = parts.find(|part| matches!(part.kind, ExprKind::Start(_))).map_or(0..0, |part| part.span.clone());
        let message = "a rate cannot use a start value; name it, as in x(0) = x0, and use that name";
        Err(ModelError::at(&self.text, span, message))
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        let position = |names: &[String]| names.iter().position(|known| known == name);
        position(&self.parameters).map(Symbol::Parameter).or_else(|| position(&self.states).map(Symbol::State))
    }

    /// As [`System::find`], with `N(0)` allowed for `N` and an error that suggests a name.
    pub fn symbol(&self, name: &str) -> Result<Symbol, ModelError> {
        let name = name.trim();
        let name = name.strip_suffix("(0)").unwrap_or(name);
        self.find(name).ok_or_else(|| {
            ModelError::new(match self.statement(&Head::Definition(name.into())) {
                Some(named) => {
                    format!("`{name}` follows from {}; give values to the names in that", self.written(named))
                }
                None => {
                    let known = self.parameters.iter().chain(&self.states).map(String::as_str);
                    format!("the model has no parameter or state `{name}`; {}", suggest(name, known))
                }
            })
        })
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Parameter(index) => &self.parameters[index],
            Symbol::State(index) => &self.states[index],
        }
    }

    /// The parameters, then the states.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.parameters.len()).map(Symbol::Parameter).chain((0..self.states.len()).map(Symbol::State))
    }

    fn statement(&self, head: &Head) -> Option<&Statement> {
        self.statements.iter().find(|statement| statement.head == *head)
    }

    /// The statement that gives `symbol` a value, if the equations hold one.
    pub fn assignment(&self, symbol: Symbol) -> Option<&Statement> {
        let name = self.name(symbol).to_owned();
        self.statement(&if let Symbol::State(_) = symbol { Head::Start(name) } else { Head::Definition(name) })
    }

    /// A statement's formula as it was written.
    pub fn written(&self, statement: &Statement) -> &str {
        &self.text[statement.formula.span.clone()]
    }

    /// The named expressions that are no parameters.
    pub fn expressions(&self) -> Vec<&str> {
        self.statements.iter().filter_map(Statement::expression_name).collect()
    }

    /// The parameters that the rates use. The others belong to observables or start values.
    pub fn rate_parameters(&self) -> Vec<usize> {
        let parts = self.arena.reachable(&rate_roots(&self.rates, &self.reactions));
        let index = |id| if let Node::Parameter(index) = self.arena.node(id) { Some(index) } else { None };
        parts.into_iter().filter_map(index).collect()
    }

    /// The time in the brackets of the start values, or 0.
    pub fn start_time(&self) -> f64 {
        let mut starts = self.statements.iter().filter(|statement| matches!(statement.head, Head::Start(_)));
        starts.next().map_or(0.0, |statement| statement.start_time)
    }

    pub fn depends_on_time(&self) -> bool {
        self.rates.iter().any(|rate| self.arena.uses(*rate).time)
    }

    /// A tape over this system's states and parameters, for `outputs` in its arena or in a clone of it.
    pub fn tape(&self, arena: &Arena, outputs: &[Id]) -> Tape {
        Tape::compile(arena, outputs, self.states.len(), self.parameters.len())
    }

    pub fn rate_tape(&self) -> Tape {
        self.tape(&self.arena, &self.rates)
    }
}

fn rate_roots(rates: &[Id], reactions: &[Reaction]) -> Vec<Id> {
    reactions.iter().map(|reaction| reaction.propensity).chain(rates.iter().copied()).collect()
}

/// Refuses rates that look back through a named expression.
fn refuse_delays(lowering: &Lowering, roots: &[Id]) -> Result<(), ModelError> {
    if !lowering.looks_back(roots) {
        return Ok(());
    }
    let parts = lowering.arena.reachable(roots);
    let reached = lowering.pasts.iter().find(|past| parts.binary_search(&past.value).is_ok());
    reached.or(lowering.pasts.first()).map_or(Ok(()), |past| Err(lowering.delay(past.name, &past.span)))
}

/// The states in the order of their statements, once no name is defined twice or in two roles.
fn find_states(text: &str, statements: &[Statement]) -> Result<IndexSet<String>, ModelError> {
    let fault =
        |statement: &Statement, message: String| Err(ModelError::at(text, statement.head_span.clone(), message));
    let mut states = IndexSet::new();
    let (mut has_rates, mut has_reactions) = (false, false);
    for statement in statements {
        match &statement.head {
            Head::Rate(name) if !states.insert(name.clone()) && !has_reactions => {
                return fault(statement, format!("`{name}` has two equations; keep one"));
            }
            Head::Rate(_) => has_rates = true,
            Head::Reaction { used, made, .. } => {
                has_reactions = true;
                states.extend(used.iter().chain(made).map(|(name, _)| name.clone()));
            }
            _ => {}
        }
        if has_rates && has_reactions {
            return fault(statement, "a model has equations or reactions, not both; keep one kind".into());
        }
    }
    if states.is_empty() {
        return Err(ModelError::new(
            "the model has no state; add an equation like N' = r*N or a reaction like X -> 0, m",
        ));
    }
    let mut defined = HashSet::new();
    let mut start_time = None;
    for statement in statements {
        match &statement.head {
            Head::Start(name) if !states.contains(name) => {
                let mend = suggest(name, states.iter().map(String::as_str));
                return fault(statement, format!("`{name}` has a start value but is no state; {mend}"));
            }
            Head::Start(_) if *start_time.get_or_insert(statement.start_time) != statement.start_time => {
                return fault(statement, "the start values are given at different times; give all at one".into());
            }
            Head::Definition(name) | Head::Function { name, .. } if states.contains(name) => {
                return fault(statement, format!("`{name}` is a state; for its start value write {name}(0) = …"));
            }
            Head::Start(name) | Head::Definition(name) | Head::Function { name, .. } if !defined.insert(name) => {
                return fault(statement, format!("`{name}` is given twice; keep one"));
            }
            _ => {}
        }
    }
    Ok(states)
}

/// Every name that is set to a plain number or not defined at all.
fn find_parameters(statements: &[Statement], states: &IndexSet<String>) -> Vec<String> {
    let mut names = IndexSet::new();
    let mut formulas = HashSet::new();
    for statement in statements {
        let mut locals: &[String] = &[];
        match &statement.head {
            Head::Definition(name) if statement.formula.is_constant() => names.extend([name]),
            Head::Definition(name) => formulas.extend([name]),
            Head::Function { name, arguments } => {
                formulas.insert(name);
                locals = arguments;
            }
            _ => {}
        }
        names.extend(statement.formula.parts().filter_map(|part| match &part.kind {
            ExprKind::Name(name) if !locals.contains(name) => Some(name),
            _ => None,
        }));
    }
    let is_free = |name: &&String| *name != TIME && !is_pi(name) && !states.contains(*name) && !formulas.contains(name);
    names.into_iter().filter(is_free).cloned().collect()
}
