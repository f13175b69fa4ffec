//! One row of the table of actions, and how such a row is written.

use crate::tui::state::{Action, Argument, Dashboard, Footer, Offer, Outcome, Phrase, Scope};

/// What an action leaves behind it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// Whatever it changes is one step to undo.
    Step,
    /// The same, and its repeats in one place are one step.
    Repeats,
    /// It looks after undo itself.
    OwnHistory,
    /// It moves a selection, for which nothing is computed or saved.
    Selection,
}

pub struct Entry {
    pub action: Action,
    pub effect: Effect,
    /// It gets what follows the action's name on the command line.
    pub run: fn(&mut Dashboard, &str) -> Outcome,
}

pub const fn act(name: &'static str, keys: &'static str, run: fn(&mut Dashboard, &str) -> Outcome) -> Entry {
    let action =
        Action { name, keys, about: ["", ""], scope: Scope::Anywhere, argument: Argument::None, footer: Footer::None };
    Entry { action, effect: Effect::Step, run }
}

impl Entry {
    pub const fn about(mut self, english: &'static str, russian: &'static str) -> Self {
        self.action.about = [english, russian];
        self
    }

    pub const fn on(mut self, scope: Scope) -> Self {
        self.action.scope = scope;
        self
    }

    pub const fn hint(mut self, footer: Footer) -> Self {
        self.action.footer = footer;
        self
    }

    pub const fn needs(mut self, argument: &'static str, offer: Offer) -> Self {
        self.action.argument = Argument::Required(argument, offer);
        self
    }

    pub const fn takes(mut self, argument: &'static str, offer: Offer) -> Self {
        self.action.argument = Argument::Optional(argument, offer);
        self
    }

    pub const fn leaving(mut self, effect: Effect) -> Self {
        self.effect = effect;
        self
    }

    /// For a key that is held down.
    pub const fn held(self, scope: Scope) -> Self {
        self.on(scope).leaving(Effect::Repeats)
    }
}

/// Actions under one heading of the help.
pub struct Group {
    pub heading: Phrase,
    pub entries: &'static [Entry],
}
