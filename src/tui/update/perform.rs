//! Running an action: its scope and argument are checked, and what it changes can be undone.

use super::completion::open_command;
use super::entry::Effect;
use super::table::entry_named;
use crate::present::Tone;
use crate::tui::state::{Argument, Cause, Dashboard, Outcome, Reason, Scope, refuse};

/// Runs an action, and shows why if it is refused.
pub fn perform(state: &mut Dashboard, name: &str, argument: &str) {
    let outcome = attempt(state, name, argument);
    show_refusal(state, outcome);
}

pub fn show_refusal(state: &mut Dashboard, outcome: Outcome) {
    if let Err(fault) = outcome {
        state.notify(Tone::Error, &fault);
    }
}

pub fn attempt(state: &mut Dashboard, name: &str, argument: &str) -> Outcome {
    let Some(entry) = entry_named(name) else { return Ok(()) };
    let scope = entry.action.scope;
    match entry.action.argument {
        _ if !scope.holds(state.tab()) && !matches!(scope, Scope::Nested) => {
            let [english, russian] = scope.mend().map(String::from);
            return Err(Reason::said(english, russian));
        }
        Argument::None if !argument.is_empty() => {
            return refuse!("`{name}` takes nothing after it", "после `{name}` ничего не пишут");
        }
        Argument::Required(..) if argument.is_empty() => {
            open_command(state, &format!("{name} "));
            return Ok(());
        }
        _ => {}
    }
    let tab = state.tab();
    let field = tab.picked.get(&tab.view).copied().unwrap_or(0);
    let repeating = Cause::Repeating { view: tab.view, focus: tab.focus, field };
    let run = |state: &mut Dashboard| (entry.run)(state, argument);
    state.is_changed |= entry.effect != Effect::Selection;
    match entry.effect {
        Effect::Step => undoably(state, None, run),
        Effect::Repeats => undoably(state, Some(repeating), run),
        Effect::OwnHistory | Effect::Selection => run(state),
    }
}

/// Runs `change`, so that whatever it does to the present tab can be undone.
pub fn undoably(
    state: &mut Dashboard,
    cause: Option<Cause>,
    change: impl FnOnce(&mut Dashboard) -> Outcome,
) -> Outcome {
    let id = state.tab().id;
    let before = state.tab().snapshot();
    let outcome = change(state);
    if let Some(tab) = state.tabs.iter_mut().find(|tab| tab.id == id) {
        tab.remember(before, cause);
    }
    state.is_changed = true;
    outcome
}
