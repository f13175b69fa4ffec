//! The names that a text is known to mean, and their roles. They decide whether letters side by side are one name.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::model::language::head_of;
use crate::model::language::spelling::name_key;
use crate::model::language::syntax::Head;
use crate::model::language::tokens::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Listed in the model's file, or used in a plain statement.
    Mentioned,
    Defined,
    Function,
    State,
}

#[derive(Clone, Default)]
pub struct Vocabulary {
    roles: IndexMap<String, Role>,
    /// The first name met for each look in print.
    spellings: HashMap<String, String>,
}

impl Vocabulary {
    pub fn of<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let mut vocabulary = Self::default();
        names.for_each(|name| vocabulary.add(name, Role::Mentioned));
        vocabulary
    }

    pub fn add(&mut self, name: &str, role: Role) {
        let known = self.roles.entry(name.into()).or_insert(role);
        *known = role.max(*known);
        self.spellings.entry(name_key(name)).or_insert_with(|| name.into());
    }

    pub fn declare(&mut self, head: &Head) {
        match head {
            Head::Rate(name) | Head::Start(name) => self.add(name, Role::State),
            Head::Definition(name) => self.add(name, Role::Defined),
            Head::Function { name, .. } => self.add(name, Role::Function),
            Head::Reaction { used, made, .. } => {
                used.iter().chain(made).for_each(|(name, _)| self.add(name, Role::State))
            }
        }
    }

    /// Takes in the head of each plain statement among `tokens`.
    pub fn declare_all(&mut self, tokens: &[Token]) {
        for line in tokens.split(|token| token.kind == Kind::Break) {
            for before in line.split_inclusive(|token| token.kind == Kind::Equals) {
                let [before @ .., Token { kind: Kind::Equals, .. }] = before else { continue };
                let after_comma = before.rsplit(|token| token.kind == Kind::Comma).next().unwrap_or_default();
                if let Some(head) = head_of(before).or_else(|| head_of(after_comma)) {
                    self.declare(&head);
                }
            }
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.roles.keys().map(String::as_str)
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.roles.get(name).copied()
    }

    /// The known name that looks like `name` in print.
    pub fn spelling(&self, name: &str) -> Option<&str> {
        self.roles
            .get_key_value(name)
            .map(|(known, _)| known)
            .or(self.spellings.get(&name_key(name)))
            .map(String::as_str)
    }
}
