//! What the statements of a model say about its names. The parser needs it to tell what a bracket after a name is:
//! a factor, a function's arguments, or the time at which a value is taken.

use std::collections::{HashMap, HashSet};

use super::syntax::{Head, Statement};

#[derive(Default)]
pub struct Scope<'a> {
    states: HashSet<&'a str>,
    functions: HashSet<&'a str>,
    definitions: HashSet<&'a str>,
    /// For each name, the definitions and functions that mention it.
    users: HashMap<&'a str, Vec<&'a str>>,
    /// The states and all that is made of them.
    moving: HashSet<&'a str>,
    start_time: f64,
}

impl<'a> Scope<'a> {
    pub fn of(statements: &'a [Statement]) -> Self {
        let mut scope = Self::default();
        for statement in statements {
            scope.declare(&statement.head, statement.start_time, statement.formula.mentions());
        }
        scope
    }

    /// Takes in one statement, whose formula holds the names `mentioned`.
    pub fn declare(&mut self, head: &'a Head, start_time: f64, mentioned: impl Iterator<Item = &'a str>) {
        match head {
            Head::Rate(name) => self.declare_state(name),
            Head::Start(name) => {
                self.declare_state(name);
                self.start_time = start_time;
            }
            Head::Reaction { used, made, .. } => used.iter().chain(made).for_each(|(name, _)| self.declare_state(name)),
            Head::Definition(name) => {
                self.definitions.insert(name);
                self.link(name, mentioned);
            }
            Head::Function { name, arguments } => {
                self.functions.insert(name);
                self.link(name, mentioned.filter(|used| !arguments.iter().any(|argument| argument == used)));
            }
        }
    }

    fn declare_state(&mut self, name: &'a str) {
        self.states.insert(name);
        self.set_moving(name);
    }

    fn link(&mut self, name: &'a str, mentioned: impl Iterator<Item = &'a str>) {
        for used in mentioned {
            self.users.entry(used).or_default().push(name);
            if self.moving.contains(used) {
                self.set_moving(name);
            }
        }
    }

    fn set_moving(&mut self, name: &'a str) {
        let mut waiting = vec![name];
        while let Some(next) = waiting.pop() {
            if self.moving.insert(next) {
                waiting.extend(self.users.get(next).into_iter().flatten());
            }
        }
    }

    pub fn is_function(&self, name: &str) -> bool {
        self.functions.contains(name)
    }

    pub fn has_value(&self, name: &str) -> bool {
        self.states.contains(name) || self.definitions.contains(name)
    }

    /// Whether `name(t - 1)` is its earlier value. For a parameter, that is a product.
    pub fn has_past(&self, name: &str) -> bool {
        self.moving.contains(name)
    }

    /// Whether `name(time)` is a start value.
    pub fn is_start(&self, name: &str, time: f64) -> bool {
        time == 0.0 || time == self.start_time && self.states.contains(name)
    }
}
