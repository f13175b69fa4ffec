//! The `:` line.

use crossterm::event::KeyCode;

use super::Overlay;
use super::completion::{Completion, complete};
use crate::text::nearest;
use crate::tui::actions::{self, ACTIONS, Action, Argument, Offer};
use crate::tui::app::App;
use crate::tui::notice::{Refusal, refuse};
use crate::tui::shell::{Key, Prompt, PromptOutcome, common_prefix, expand_home, remember};

pub struct CommandLine {
    pub prompt: Prompt,
    pub completions: Vec<Completion>,
    /// The completion that is on the line.
    pub chosen: Option<usize>,
    pub fault: Option<String>,
    /// Until something is typed, ↑ and ↓ go through earlier commands and not through the completions.
    recalls: bool,
    /// The command that a key has put on the line, which Ctrl-U spares at first.
    stem: String,
}

/// The action that `name` stands for: by its whole name, its key, its beginning, or as typed on a Russian layout.
fn resolve(typed: &str) -> Result<&'static Action, Refusal> {
    let on_latin = |c: char| if let KeyCode::Char(latin) = Key::char(c).latin().code { latin } else { c };
    let name: String = typed.chars().map(on_latin).collect();
    let mut begun = ACTIONS.iter().filter(|action| action.name.starts_with(&name));
    match (actions::named(&name), begun.next(), begun.next()) {
        (Some(action), ..) | (None, Some(action), None) => Ok(action),
        (None, Some(one), Some(other)) => {
            refuse(format!("`{name}` could be {} or {}; Tab completes it", one.name, other.name))
        }
        _ => match nearest(&name, ACTIONS.iter().map(|action| action.name)) {
            Some(meant) => refuse(format!("there is no command `{typed}`; did you mean `{meant}`?")),
            None => refuse(format!("there is no command `{typed}`; the help lists them all")),
        },
    }
}

/// The action and the argument of a line. A bare `NAME=VALUE` sets a value.
pub fn split(line: &str) -> Result<(&'static Action, &str), Refusal> {
    let line = line.trim_start();
    let (name, argument) = line.split_once(' ').unwrap_or((line, ""));
    // A field's name may have two words, of which the first may be an action's.
    let takes_nothing = || resolve(name).is_ok_and(|action| action.argument == Argument::None);
    if name.contains('=') || argument.trim_start().starts_with('=') || argument.contains('=') && takes_nothing() {
        return Ok((resolve("set")?, line));
    }
    Ok((resolve(name)?, argument.trim_start()))
}

impl CommandLine {
    pub fn new(app: &App, text: &str) -> Self {
        let mut prompt = Prompt::new("").with_history(&app.commands);
        prompt.paste(text);
        let stem = text.split_inclusive(' ').next().unwrap_or_default().to_owned();
        Self {
            completions: complete(app, prompt.text()),
            prompt,
            chosen: None,
            fault: None,
            recalls: text.is_empty(),
            stem,
        }
    }

    fn edited(&mut self, app: &App) {
        (self.completions, self.chosen, self.fault) = (complete(app, self.prompt.text()), None, None);
    }

    pub fn paste(mut self, app: &mut App, text: &str) {
        self.prompt.paste(text);
        self.edited(app);
        app.overlay = Some(Overlay::Command(self));
    }

    pub fn key(mut self, app: &mut App, key: Key) {
        let has_argument = self.prompt.text().strip_prefix(&self.stem).is_some_and(|rest| !rest.is_empty());
        match key.code {
            _ if key.latin() == Key::ctrl('u') && has_argument && !self.stem.is_empty() => {
                self.prompt.set_text(&self.stem);
                self.edited(app);
            }
            KeyCode::Tab => self.extend(app),
            KeyCode::Down if !self.recalls => self.choose(1),
            KeyCode::BackTab => self.choose(-1),
            KeyCode::Up if !self.recalls && self.chosen.is_some() => self.choose(-1),
            KeyCode::Backspace if self.prompt.text().is_empty() => return,
            code => match self.prompt.key(key) {
                PromptOutcome::Cancelled => return,
                PromptOutcome::Submitted => {
                    let Err(Refusal(reason)) = self.submit(app) else { return };
                    self.fault = Some(reason);
                }
                PromptOutcome::Edited => {
                    self.recalls = matches!(code, KeyCode::Up | KeyCode::Down);
                    self.edited(app);
                }
                PromptOutcome::Unchanged | PromptOutcome::Ignored => {}
            },
        }
        app.overlay = Some(Overlay::Command(self));
    }

    fn submit(&self, app: &mut App) -> Result<(), Refusal> {
        let line = self.prompt.text().trim();
        if line.is_empty() {
            return Ok(());
        }
        let (action, argument) = split(line)?;
        // What is opened must exist, so its beginning will do if nothing else begins so.
        let opens = matches!(action.argument, Argument::Required(_, Offer::ModelsAndPaths)) && !argument.is_empty();
        let line = match &self.completions[..] {
            [only] if opens && !expand_home(argument).exists() => only.line.trim(),
            _ => line,
        };
        actions::attempt(app, action, split(line)?.1)?;
        remember(&mut app.commands, line);
        Ok(())
    }

    /// Types what all completions share, or else goes through them.
    fn extend(&mut self, app: &App) {
        let lines: Vec<String> = self.completions.iter().map(|completion| completion.line.clone()).collect();
        let shared = common_prefix(&lines);
        if self.chosen.is_none() && (shared.len() > self.prompt.text().len() || lines.len() == 1) {
            self.prompt.set_text(shared);
            self.edited(app);
        } else {
            self.choose(1);
        }
        self.recalls = false;
    }

    fn choose(&mut self, by: isize) {
        let count = self.completions.len() as isize;
        if count > 0 {
            let index = self.chosen.map_or(by.min(0), |index| index as isize + by).rem_euclid(count) as usize;
            self.prompt.set_text(&self.completions[index].line);
            (self.chosen, self.fault) = (Some(index), None);
        }
    }

    /// How the command on the line is used.
    pub fn usage(&self) -> Option<String> {
        let (action, _) = split(self.prompt.text()).ok().filter(|_| self.prompt.text().contains(' '))?;
        Some(format!("{}: {}", super::help::usage(action), action.about))
    }
}
