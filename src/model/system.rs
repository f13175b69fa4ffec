//! Statements to a system of equations: its states, parameters, rates and reactions.
//!
//! Every formula is lowered into one arena, so that the rates share what they have in common.

use indexmap::IndexSet;

use super::algebra::{Arena, Id, Node};
use super::error::ModelError;
use super::eval::Tape;
use super::fault::{Counted, SystemFault, ValueFault};
use super::language::parse_statements;
use super::language::spelling::name_key;
use super::language::syntax::{ExprKind, Head, Statement};
use super::limits;
use super::lower::Lowering;
use super::pasted::Vocabulary;
use super::reaction::Reaction;
use super::roles::{find_parameters, find_states};
use crate::text::Choices;

/// The mathematics of a model, without values.
#[derive(Clone, Debug)]
pub struct System {
    /// In popdyn's own language, however it was given.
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
    /// Reads popdyn's own language. Parameters come in the order of `listed`, and then of their first use.
    pub(super) fn parse_plain(text: &str, listed: &[&str]) -> Result<Self, ModelError> {
        let statements = parse_statements(text)?;
        let states = find_states(text, &statements)?;
        let mut parameters = find_parameters(&statements, &states);
        let listed: IndexSet<&str> = listed.iter().copied().collect();
        parameters.sort_by_key(|name| listed.get_index_of(name.as_str()).unwrap_or(usize::MAX));
        let reaction_count = statements.iter().filter(|found| matches!(found.head, Head::Reaction { .. })).count();
        for (count, limit, what) in [
            (states.len(), limits::STATES, Counted::States),
            (parameters.len(), limits::PARAMETERS, Counted::Parameters),
            (reaction_count, limits::REACTIONS, Counted::Reactions),
        ] {
            if count > limit {
                return Err(ModelError::new(SystemFault::TooMany { what, count, limit }));
            }
        }

        let states: Vec<String> = states.into_iter().collect();
        let mut lowering = Lowering::new(text, &statements, &states, &parameters);
        let mut rates = vec![Id::ZERO; states.len()];
        let mut reactions = Vec::new();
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
        Err(ModelError::at(&self.text, span, SystemFault::StartInRate))
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        let position = |names: &[String]| names.iter().position(|known| known == name);
        position(&self.parameters).map(Symbol::Parameter).or_else(|| position(&self.states).map(Symbol::State))
    }

    /// The one symbol that looks like `name` in print.
    fn find_respelled(&self, name: &str) -> Option<Symbol> {
        let key = name_key(name);
        let mut alike = self.symbols().filter(|symbol| name_key(self.name(*symbol)) == key);
        alike.next().filter(|_| alike.next().is_none() && !self.expressions().contains(&name))
    }

    /// The names that a formula for this system may use.
    pub(super) fn vocabulary(&self) -> Vocabulary {
        let mut vocabulary = Vocabulary::of(self.parameters.iter().map(String::as_str));
        self.statements.iter().for_each(|statement| vocabulary.declare(&statement.head));
        vocabulary
    }

    /// As [`System::find`], with `N(0)` allowed for `N`, `β` for `beta`, and an error that suggests a name.
    pub fn symbol(&self, name: &str) -> Result<Symbol, ModelError> {
        let name = name.trim();
        let name = name.strip_suffix("(0)").unwrap_or(name);
        self.find(name).or_else(|| self.find_respelled(name)).ok_or_else(|| {
            ModelError::new(match self.statement(&Head::Definition(name.into())) {
                Some(named) => ValueFault::Follows { name: name.into(), formula: self.written(named).into() },
                None => {
                    let known = self.parameters.iter().chain(&self.states).map(String::as_str);
                    ValueFault::UnknownSymbol(name.into(), Choices::new(name, known))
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
