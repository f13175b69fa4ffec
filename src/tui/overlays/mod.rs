//! What takes the keys for a moment: a field being typed into, the command line, a list to pick from, or a question.

mod command;
mod completion;
mod help;
mod picker;

use crossterm::event::KeyCode;

pub use command::CommandLine;
#[cfg(test)]
pub use help::{key_names, usage};
pub use picker::{Item, Picker};

use super::actions::undoably;
use super::app::App;
use super::fields;
use super::notice::{Outcome, Refusal, Tone};
use super::shell::{Key, Prompt, PromptOutcome};

pub enum Overlay {
    Entry { prompt: Prompt, fault: Option<String> },
    Command(CommandLine),
    Picker(Picker),
    Question { text: String, on_yes: Box<dyn FnOnce(&mut App) -> Outcome> },
}

pub fn open_entry(app: &mut App, text: &str) {
    app.overlay = Some(Overlay::Entry { prompt: Prompt::new(text), fault: None });
}

pub fn open_command(app: &mut App, text: &str) {
    app.overlay = Some(Overlay::Command(CommandLine::new(app, text)));
}

pub fn open_help(app: &mut App) {
    help::picker(app).open(app);
}

pub fn ask(app: &mut App, text: String, on_yes: impl FnOnce(&mut App) -> Outcome + 'static) {
    app.overlay = Some(Overlay::Question { text, on_yes: Box::new(on_yes) });
}

/// Runs what an overlay chose, and shows why if that is refused.
fn carry_out(app: &mut App, choice: impl FnOnce(&mut App) -> Outcome) {
    if let Err(Refusal(reason)) = choice(app) {
        app.notices.push(Tone::Error.say(reason));
    }
}

pub fn key(app: &mut App, key: Key) {
    match app.overlay.take() {
        Some(Overlay::Entry { prompt, fault }) => entry_key(app, prompt, fault, key),
        Some(Overlay::Command(line)) => line.key(app, key),
        Some(Overlay::Picker(picker)) => picker.key(app, key),
        // `н` is on the y key but starts the Russian for no, so it must not count as yes.
        Some(Overlay::Question { on_yes, .. }) if matches!(key.code, KeyCode::Char('y' | 'Y' | 'д' | 'Д')) => {
            carry_out(app, on_yes)
        }
        Some(Overlay::Question { .. }) => app.notices.push(Tone::Plain.say("nothing was written")),
        None => {}
    }
}

fn entry_key(app: &mut App, mut prompt: Prompt, mut fault: Option<String>, key: Key) {
    match prompt.key(key) {
        PromptOutcome::Cancelled => return,
        PromptOutcome::Submitted => {
            let enter = |app: &mut App| {
                fields::picked(app.tab()).map_or(Ok(()), |field| field.enter(app.tab_mut(), prompt.text()))
            };
            let Err(Refusal(reason)) = undoably(app, None, enter) else { return };
            fault = Some(reason);
        }
        PromptOutcome::Edited => fault = None,
        PromptOutcome::Unchanged | PromptOutcome::Ignored => {}
    }
    app.overlay = Some(Overlay::Entry { prompt, fault });
}

pub fn paste(app: &mut App, text: &str) {
    match app.overlay.take() {
        Some(Overlay::Entry { mut prompt, .. }) => {
            prompt.paste(text);
            app.overlay = Some(Overlay::Entry { prompt, fault: None });
        }
        Some(Overlay::Command(line)) => line.paste(app, text),
        Some(Overlay::Picker(picker)) => picker.paste(app, text),
        question => app.overlay = question,
    }
}
