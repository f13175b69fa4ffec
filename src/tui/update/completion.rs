//! What a line of the `:` prompt names, and what may follow on it.

use crossterm::event::KeyCode;

use crate::figure::Glyphs;
use crate::files::Folders;
use crate::model::Model;
use crate::text::nearest;
use crate::tui::shell::{Key, Prompt, complete_path, list_themes};
use crate::tui::state::{Action, Argument, CommandLine, Completion, Dashboard, Keymap, Offer, Overlay, Reason, refuse};

/// Opens the prompt with `text` on it.
pub fn open_command(state: &mut Dashboard, text: &str) {
    let mut prompt = Prompt::new("").with_history(&state.commands);
    prompt.paste(text);
    let stem = text.split_inclusive(' ').next().unwrap_or_default().to_owned();
    let recalls = text.is_empty();
    let mut line =
        CommandLine { prompt, action: None, completions: Vec::new(), chosen: None, fault: None, recalls, stem };
    refresh(state, &mut line);
    state.overlay = Some(Overlay::Command(line));
}

/// Follows an edit of the line's text.
pub fn refresh(state: &Dashboard, line: &mut CommandLine) {
    let text = line.prompt.text();
    let named = split(&state.keymap, text).ok();
    line.action = named.map(|(action, _)| action).filter(|_| text.contains(' '));
    line.completions = match named {
        _ if !text.contains(' ') => actions_beginning(state, text),
        Some((action, argument)) => arguments_beginning(state, text, action, argument),
        None => Vec::new(),
    };
    line.chosen = None;
    line.fault = None;
}

/// The action that `typed` stands for: by its whole name, its beginning, or as typed on a Russian layout.
fn resolve(keymap: &Keymap, typed: &str) -> Result<&'static Action, Reason> {
    let on_latin =
        |letter: char| if let KeyCode::Char(latin) = Key::char(letter).latin().code { latin } else { letter };
    let name: String = typed.chars().map(on_latin).collect();
    let mut begun = keymap.actions().filter(|action| action.name.starts_with(&name));
    match (keymap.named(&name).map(|bound| bound.action), begun.next(), begun.next()) {
        (Some(action), ..) | (None, Some(action), None) => Ok(action),
        (None, Some(Action { name: one, .. }), Some(Action { name: other, .. })) => refuse!(
            "`{name}` could be {one} or {other}; Tab completes it",
            "`{name}` может быть {one} или {other}; Tab дополняет"
        ),
        _ => match nearest(&name, keymap.actions().map(|action| action.name)) {
            Some(meant) => refuse!(
                "there is no command `{typed}`; did you mean `{meant}`?",
                "команды `{typed}` нет; может быть, `{meant}`?"
            ),
            None => {
                refuse!(
                    "there is no command `{typed}`; the help lists them all",
                    "команды `{typed}` нет; все они есть в справке"
                )
            }
        },
    }
}

/// The action and the argument of a line. A bare `NAME=VALUE` sets a value.
pub fn split<'a>(keymap: &Keymap, line: &'a str) -> Result<(&'static Action, &'a str), Reason> {
    let line = line.trim_start();
    let (name, argument) = line.split_once(' ').unwrap_or((line, ""));
    // A field's name may have two words, of which the first may be an action's.
    let takes_nothing = || resolve(keymap, name).is_ok_and(|action| action.argument == Argument::None);
    if name.contains('=') || argument.trim_start().starts_with('=') || argument.contains('=') && takes_nothing() {
        return Ok((resolve(keymap, "set")?, line));
    }
    Ok((resolve(keymap, name)?, argument.trim_start()))
}

fn actions_beginning(state: &Dashboard, typed: &str) -> Vec<Completion> {
    let mut actions: Vec<_> = state.keymap.actions().filter(|action| action.name.starts_with(typed)).collect();
    // Those with no key are the reason for the command line.
    actions.sort_by_key(|action| (action.name != typed, !action.keys.is_empty(), action.argument == Argument::None));
    let completion = |action: &Action| Completion {
        line: format!("{}{}", action.name, if action.argument == Argument::None { "" } else { " " }),
        label: action.name.into(),
        about: state.voice.of(action.about).into(),
    };
    actions.into_iter().map(completion).collect()
}

fn arguments_beginning(state: &Dashboard, line: &str, action: &Action, argument: &str) -> Vec<Completion> {
    let (Argument::Optional(_, offer) | Argument::Required(_, offer)) = action.argument else { return Vec::new() };
    // A path may hold spaces, and names never do.
    let is_path = matches!(offer, Offer::Paths | Offer::ModelsAndPaths);
    let word = if is_path { argument } else { argument.rsplit(' ').next().unwrap_or_default() };
    let mut found = offered(state, offer);
    found.retain(|(label, _)| label.starts_with(word));
    if is_path {
        found.extend(complete_path(word).into_iter().map(|path| (path, String::new())));
    }
    let before = &line[..line.len() - word.len()];
    found.into_iter().map(|(label, about)| Completion { line: format!("{before}{label}"), label, about }).collect()
}

/// Each word with what it is.
fn offered(state: &Dashboard, offer: Offer) -> Vec<(String, String)> {
    let model = &state.tab().setup().model;
    let about =
        |model: &Model, words: &Option<String>| state.voice.of_model(model, words.as_deref().unwrap_or_default());
    match offer {
        Offer::Nothing | Offer::Paths => Vec::new(),
        Offer::ModelsAndPaths => {
            let listings = state.catalog().list().into_iter();
            let described = |model: &Model| about(model, &model.file.description);
            listings
                .map(|listing| (listing.name, listing.model.as_deref().map(described).unwrap_or_default()))
                .collect()
        }
        Offer::Scenarios => {
            let scenarios = model.file.scenarios.iter();
            scenarios.map(|(name, scenario)| (name.clone(), about(model, &scenario.description))).collect()
        }
        Offer::Themes => {
            let themes = list_themes(state.folders.as_ref().map(Folders::themes).as_deref()).into_iter();
            themes.map(|entry| (entry.name, entry.theme.map(|theme| theme.description).unwrap_or_default())).collect()
        }
        Offer::Drawings => Glyphs::ALL.map(|glyphs| (glyphs.to_string(), String::new())).into(),
        Offer::Names | Offer::States => {
            let skipped = if offer == Offer::States { model.system.parameters.len() } else { 0 };
            let described =
                |symbol| (model.system.name(symbol).to_owned(), about(model, &model.details(symbol).meaning));
            model.system.symbols().skip(skipped).map(described).collect()
        }
    }
}
