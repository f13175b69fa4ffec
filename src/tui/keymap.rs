//! Which key runs which action: the table's keys, with the config's laid over them.

use super::actions::{ACTIONS, Action};
use super::shell::{Binding, Key};
use super::tab::Tab;

pub struct Keymap {
    /// For each of the actions, its keys.
    keys: Vec<Vec<Key>>,
}

impl Keymap {
    pub fn new(bindings: &[Binding]) -> Self {
        let keys_of = |action: &Action| {
            let own = bindings
                .iter()
                .filter(|binding| binding.action.as_deref() == Some(action.name))
                .map(|binding| binding.key);
            let usual = action.keys.split_whitespace().filter_map(|name| name.parse().ok());
            own.chain(usual.filter(|key| bindings.iter().all(|binding| binding.key != *key))).collect()
        };
        Self { keys: ACTIONS.iter().map(keys_of).collect() }
    }

    pub fn actions(&self) -> impl Iterator<Item = (&'static Action, &[Key])> {
        ACTIONS.iter().zip(self.keys.iter().map(Vec::as_slice))
    }

    /// Of the actions that `key` has here, the one with the narrowest scope.
    pub fn action_for(&self, key: Key, tab: &Tab) -> Option<&'static Action> {
        let key = key.latin();
        let bound = self.actions().filter(|(action, keys)| keys.contains(&key) && action.scope.holds(tab));
        bound.map(|(action, _)| action).max_by_key(|action| action.scope.narrowness())
    }

    /// How to run an action, for a message that points to it.
    pub fn way_to(&self, name: &str) -> String {
        let key = self.actions().find(|(action, _)| action.name == name).and_then(|(_, keys)| keys.first());
        key.map_or_else(|| format!(":{name}"), Key::to_string)
    }
}
