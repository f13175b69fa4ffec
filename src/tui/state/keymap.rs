//! Which key runs which action: the table's keys, with the config's laid over them.

use super::action::{Action, Phrase};
use super::tab::Tab;
use crate::tui::shell::{Binding, Key};

pub struct Bound {
    /// The heading that it stands under in the help.
    pub group: Phrase,
    pub action: &'static Action,
    pub keys: Vec<Key>,
}

/// Every action, in the order of the help and the footer.
pub struct Keymap(Vec<Bound>);

impl Keymap {
    pub fn new(actions: impl Iterator<Item = (Phrase, &'static Action)>, bindings: &[Binding]) -> Self {
        let bind = |(group, action): (Phrase, &'static Action)| {
            let own = bindings.iter().filter(|binding| binding.action.as_deref() == Some(action.name));
            let usual = action.keys.split_whitespace().filter_map(|name| name.parse().ok());
            let usual = usual.filter(|key| bindings.iter().all(|binding| binding.key != *key));
            Bound { group, action, keys: own.map(|binding| binding.key).chain(usual).collect() }
        };
        Self(actions.map(bind).collect())
    }

    pub fn all(&self) -> &[Bound] {
        &self.0
    }

    pub fn actions(&self) -> impl Iterator<Item = &'static Action> + Clone {
        self.0.iter().map(|bound| bound.action)
    }

    pub fn named(&self, name: &str) -> Option<&Bound> {
        self.0.iter().find(|bound| bound.action.name == name)
    }

    /// Of the actions that `key` has here, the one with the narrowest scope.
    pub fn action_for(&self, key: Key, tab: &Tab) -> Option<&'static Action> {
        let key = key.latin();
        let candidates = self.0.iter().filter(|bound| bound.keys.contains(&key) && bound.action.scope.holds(tab));
        candidates.map(|bound| bound.action).max_by_key(|action| action.scope.narrowness())
    }

    /// How to run an action, for a message that points to it.
    pub fn way_to(&self, name: &str) -> String {
        self.named(name).and_then(|bound| bound.keys.first()).map_or_else(|| format!(":{name}"), Key::to_string)
    }
}

/// `1–9` for the digits, and else the keys one by one.
pub fn key_names(keys: &[Key]) -> String {
    match keys {
        [first, _, _, _, .., last] => format!("{first}–{last}"),
        _ => keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" "),
    }
}
