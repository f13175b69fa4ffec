//! What may follow on the command line.

use super::command::split;
use crate::figure::Glyphs;
use crate::files::Folders;
use crate::tui::actions::{ACTIONS, Argument, Offer};
use crate::tui::app::App;
use crate::tui::shell::{complete_path, list_themes};

pub struct Completion {
    /// The whole line with it.
    pub line: String,
    pub label: String,
    pub about: String,
}

pub fn complete(app: &App, line: &str) -> Vec<Completion> {
    if !line.contains(' ') {
        let mut actions: Vec<_> = ACTIONS.iter().filter(|action| action.name.starts_with(line)).collect();
        // Those with no key are the reason for the command line.
        actions.sort_by_key(|action| (action.name != line, !action.keys.is_empty(), action.argument == Argument::None));
        let space = |argument| if argument == Argument::None { "" } else { " " };
        let completion = |action: &crate::tui::actions::Action| Completion {
            line: format!("{}{}", action.name, space(action.argument)),
            label: action.name.into(),
            about: action.about.into(),
        };
        return actions.into_iter().map(completion).collect();
    }
    let Ok((action, argument)) = split(line) else { return Vec::new() };
    let (Argument::Optional(_, offer) | Argument::Required(_, offer)) = action.argument else { return Vec::new() };
    // A path may hold spaces, and names never do.
    let is_path = matches!(offer, Offer::Paths | Offer::ModelsAndPaths);
    let word = if is_path { argument } else { argument.rsplit(' ').next().unwrap_or_default() };
    let mut found = words(app, offer);
    found.retain(|(label, _)| label.starts_with(word));
    if is_path {
        found.extend(complete_path(word).into_iter().map(|path| (path, String::new())));
    }
    let before = &line[..line.len() - word.len()];
    found.into_iter().map(|(label, about)| Completion { line: format!("{before}{label}"), label, about }).collect()
}

/// Each word with what it is.
fn words(app: &App, offer: Offer) -> Vec<(String, String)> {
    let model = &app.tab().setup().model;
    match offer {
        Offer::Nothing | Offer::Paths => Vec::new(),
        Offer::ModelsAndPaths => {
            let about = |model: Result<std::sync::Arc<crate::model::Model>, _>| {
                model.ok().and_then(|model| model.file.description.clone())
            };
            app.catalog()
                .list()
                .into_iter()
                .map(|listing| (listing.name, about(listing.model).unwrap_or_default()))
                .collect()
        }
        Offer::Scenarios => {
            let scenarios = model.file.scenarios.iter();
            scenarios.map(|(name, scenario)| (name.clone(), scenario.description.clone().unwrap_or_default())).collect()
        }
        Offer::Themes => {
            let themes = list_themes(app.folders.as_ref().map(Folders::themes).as_deref()).into_iter();
            themes.map(|entry| (entry.name, entry.theme.map(|theme| theme.description).unwrap_or_default())).collect()
        }
        Offer::Drawings => Glyphs::ALL.map(|glyphs| (glyphs.to_string(), String::new())).into(),
        Offer::Names | Offer::States => {
            let skipped = if offer == Offer::States { model.system.parameters.len() } else { 0 };
            let described = |symbol| {
                (model.system.name(symbol).to_owned(), model.details(symbol).meaning.clone().unwrap_or_default())
            };
            model.system.symbols().skip(skipped).map(described).collect()
        }
    }
}
