//! Keys and pastes while an overlay is open.

use crossterm::event::KeyCode;

use super::actions::values::enter_scenario;
use super::command_line;
use super::perform::{attempt, perform, show_refusal, undoably};
use crate::present::say;
use crate::tui::shell::{Key, Prompt, PromptOutcome};
use crate::tui::state::fields::{self, Control};
use crate::tui::state::{Choice, Dashboard, Outcome, Overlay, Picker, Reason};

pub fn key(state: &mut Dashboard, key: Key) {
    match state.overlay.take() {
        Some(Overlay::Entry { prompt, fault }) => entry_key(state, prompt, fault, key),
        Some(Overlay::Command(line)) => command_line::key(state, line, key),
        Some(Overlay::Picker(picker)) => picker_key(state, picker, key),
        // `н` is on the y key but starts the Russian for no, so it must not count as yes.
        Some(Overlay::Question { action, argument, .. })
            if matches!(key.code, KeyCode::Char('y' | 'Y' | 'д' | 'Д')) =>
        {
            state.may_overwrite = true;
            perform(state, action, &argument);
            state.may_overwrite = false;
        }
        Some(Overlay::Question { .. }) => state.tell(say!(state.voice, "nothing was written", "ничего не записано")),
        None => {}
    }
}

pub fn paste(state: &mut Dashboard, text: &str) {
    match state.overlay.take() {
        Some(Overlay::Entry { mut prompt, .. }) => {
            prompt.paste(text);
            state.overlay = Some(Overlay::Entry { prompt, fault: None });
        }
        Some(Overlay::Command(line)) => command_line::paste(state, line, text),
        Some(Overlay::Picker(mut picker)) => {
            picker.filter.paste(text);
            state.overlay = Some(Overlay::Picker(Picker { cursor: 0, ..picker }));
        }
        question => state.overlay = question,
    }
}

fn entry_key(state: &mut Dashboard, mut prompt: Prompt, mut fault: Option<Reason>, key: Key) {
    match prompt.key(key) {
        PromptOutcome::Cancelled => return,
        PromptOutcome::Submitted => {
            let enter = |state: &mut Dashboard| {
                let field = fields::picked(state.tab(), state.voice);
                field.map_or(Ok(()), |field| field.enter(state.tab_mut(), prompt.text()))
            };
            let Err(reason) = undoably(state, None, enter) else { return };
            fault = Some(reason);
        }
        PromptOutcome::Edited => fault = None,
        PromptOutcome::Unchanged | PromptOutcome::Ignored => {}
    }
    state.overlay = Some(Overlay::Entry { prompt, fault });
}

fn choose(state: &mut Dashboard, choice: Choice) -> Outcome {
    match choice {
        Choice::Action { name, argument } => attempt(state, name, &argument),
        Choice::Scenario(name) => undoably(state, None, |state| enter_scenario(state, name.as_deref())),
        Choice::Option(index) => {
            undoably(state, None, |state| match fields::picked(state.tab(), state.voice).map(|field| field.control) {
                Some(Control::Choice { set, .. }) => set(state.tab_mut(), index),
                _ => Ok(()),
            })
        }
    }
}

fn picker_key(state: &mut Dashboard, mut picker: Picker, key: Key) {
    const PAGE: isize = 10;
    match key.code {
        KeyCode::Up | KeyCode::BackTab => picker.go(-1),
        KeyCode::Down | KeyCode::Tab => picker.go(1),
        KeyCode::PageUp => picker.go(-PAGE),
        KeyCode::PageDown => picker.go(PAGE),
        _ => match (picker.filter.key(key), picker.choice()) {
            (PromptOutcome::Cancelled, _) => {
                if let Some(earlier) = picker.earlier_theme {
                    (state.look.theme, state.look.chosen_theme) = *earlier;
                    state.is_changed = true;
                }
                return;
            }
            (PromptOutcome::Submitted, Some(choice)) => {
                let outcome = choose(state, choice);
                return show_refusal(state, outcome);
            }
            (PromptOutcome::Edited, _) => picker.cursor = 0,
            _ => {}
        },
    }
    if let Some(choice) = picker.choice().filter(|_| picker.earlier_theme.is_some()) {
        // A theme that cannot be shown says why in its own row.
        let _ = choose(state, choice);
    }
    state.overlay = Some(Overlay::Picker(picker));
}
