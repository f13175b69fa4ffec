//! Help: a way in, then every action with its keys. Enter runs the one under the cursor.

use super::{Item, Picker};
use crate::tui::actions::{Action, Argument, attempt, named};
use crate::tui::app::App;
use crate::tui::shell::Key;

/// The actions that a newcomer needs, in words that say what for.
const FIRST_STEPS: [(&str, &str); 9] = [
    ("increase", "Nudge the picked value; ↑ ↓ pick, ⏎ types one"),
    ("next-panel", "Enter a plot or a table, for its cursor and rows"),
    ("open", "Open your table, a model file or another preset"),
    ("fit", "Fit the model to the data, with a forecast"),
    ("new", "Type your own model; Esc leaves the editor"),
    ("sweep", "Find Hopf points and folds along the picked parameter"),
    ("save", "Save the model as a file"),
    ("write", "Save a figure, the numbers or a whole report"),
    ("back", "Go back; nothing is lost"),
];

const LANGUAGE: [(&str, &str); 7] = [
    ("N' = r*N", "An equation for the state N; dN/dt = … is the same"),
    ("r = 0.8", "A parameter's value. Any other name is one too"),
    ("N(0) = K/2", "A start value"),
    ("eaten = a*N*P", "A named expression; f(u) = … is a function"),
    ("2 X -> X, b", "A reaction by mass action; 0 is nothing"),
    ("X => 0, m*X", "A reaction with its propensity as written"),
    ("functions", "exp ln sqrt abs min max sin cos tanh heav if(c, a, b)"),
];

/// `1–9` for the digits, and else the keys one by one.
pub fn key_names(keys: &[Key]) -> String {
    match keys {
        [first, _, _, _, .., last] => format!("{first}–{last}"),
        _ => keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" "),
    }
}

pub fn usage(action: &Action) -> String {
    match action.argument {
        Argument::None => action.name.into(),
        Argument::Optional(argument, _) => format!("{} [{argument}]", action.name),
        Argument::Required(argument, _) => format!("{} {argument}", action.name),
    }
}

pub fn picker(app: &App) -> Picker {
    let item = |action: &'static Action, label: String, about: &str| {
        let mut item = Item::new(label, about, move |app| attempt(app, action, ""));
        item.aside = format!(":{}", action.name);
        item
    };
    let mut items = vec![Item::text("First steps", "")];
    items.extend(
        FIRST_STEPS.iter().filter_map(|(name, about)| Some(item(named(name)?, app.keymap.way_to(name), about))),
    );
    items.push(Item::text("Writing a model", ""));
    items.extend(LANGUAGE.map(|(example, about)| Item::text(example, about)));
    let mut group = "";
    for (action, keys) in app.keymap.actions() {
        if std::mem::replace(&mut group, action.group) != action.group {
            items.push(Item::text(group, ""));
        }
        let label = if keys.is_empty() { format!(":{}", action.name) } else { key_names(keys) };
        items.push(item(action, label, action.about));
    }
    Picker::new("Help", items).of_actions().at(1)
}
