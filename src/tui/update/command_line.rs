//! Keys on the `:` line.

use crossterm::event::KeyCode;

use super::completion::{refresh, split};
use super::perform::attempt;
use crate::tui::shell::{Key, PromptOutcome, common_prefix, expand_home, remember};
use crate::tui::state::{Argument, CommandLine, Dashboard, Offer, Outcome, Overlay};

pub fn paste(state: &mut Dashboard, mut line: CommandLine, text: &str) {
    line.prompt.paste(text);
    refresh(state, &mut line);
    state.overlay = Some(Overlay::Command(line));
}

pub fn key(state: &mut Dashboard, mut line: CommandLine, key: Key) {
    let has_argument = line.prompt.text().strip_prefix(&line.stem).is_some_and(|rest| !rest.is_empty());
    match key.code {
        _ if key.latin() == Key::ctrl('u') && has_argument && !line.stem.is_empty() => {
            line.prompt.set_text(&line.stem);
            refresh(state, &mut line);
        }
        KeyCode::Tab => extend(state, &mut line),
        KeyCode::Down if !line.recalls => choose(&mut line, 1),
        KeyCode::BackTab => choose(&mut line, -1),
        KeyCode::Up if !line.recalls && line.chosen.is_some() => choose(&mut line, -1),
        KeyCode::Backspace if line.prompt.text().is_empty() => return,
        code => match line.prompt.key(key) {
            PromptOutcome::Cancelled => return,
            PromptOutcome::Submitted => {
                let Err(fault) = submit(state, &line) else { return };
                line.fault = Some(fault);
            }
            PromptOutcome::Edited => {
                line.recalls = matches!(code, KeyCode::Up | KeyCode::Down);
                refresh(state, &mut line);
            }
            PromptOutcome::Unchanged | PromptOutcome::Ignored => {}
        },
    }
    state.overlay = Some(Overlay::Command(line));
}

fn submit(state: &mut Dashboard, line: &CommandLine) -> Outcome {
    let typed = line.prompt.text().trim();
    if typed.is_empty() {
        return Ok(());
    }
    let (action, argument) = split(&state.keymap, typed)?;
    // What is opened must exist, so its beginning will do if nothing else begins so.
    let opens = matches!(action.argument, Argument::Required(_, Offer::ModelsAndPaths)) && !argument.is_empty();
    let meant = match &line.completions[..] {
        [only] if opens && !expand_home(argument).exists() => only.line.trim(),
        _ => typed,
    };
    let (_, argument) = split(&state.keymap, meant)?;
    attempt(state, action.name, argument)?;
    remember(&mut state.commands, meant);
    Ok(())
}

/// Types what all completions share, or else goes through them.
fn extend(state: &Dashboard, line: &mut CommandLine) {
    let lines: Vec<String> = line.completions.iter().map(|completion| completion.line.clone()).collect();
    let shared = common_prefix(&lines);
    if line.chosen.is_none() && (shared.len() > line.prompt.text().len() || lines.len() == 1) {
        line.prompt.set_text(shared);
        refresh(state, line);
    } else {
        choose(line, 1);
    }
    line.recalls = false;
}

fn choose(line: &mut CommandLine, by: isize) {
    let count = line.completions.len() as isize;
    if count > 0 {
        let index = line.chosen.map_or(by.min(0), |index| index as isize + by).rem_euclid(count) as usize;
        line.prompt.set_text(&line.completions[index].line);
        line.chosen = Some(index);
        line.fault = None;
    }
}
