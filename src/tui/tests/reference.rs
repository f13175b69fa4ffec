//! The table of actions, and the page of the manual that is made from it.

use crate::tui::shell::Key;
use crate::tui::state::{Keymap, key_names};
use crate::tui::update::all_actions;

const INTRODUCTION: &str = "# Keys

<!-- Made from the table of actions: UPDATE_DOCS=1 cargo test key_reference -->

`?` shows this list in the dashboard, and typing searches it. Every action also runs from the `:` line, where Tab completes
and `↑` recalls; `:alpha=0.5` sets a value. Arrows and `⏎` act on the panel with the heavy border, and `Tab` moves it.
[The config](terminal.md#config) binds other keys to these names.

In the equation editor, `Esc` leaves, `Ctrl-Z` and `Ctrl-R` undo and redo typing, `Ctrl-U` clears the line and `Ctrl-L` all.
";

#[test]
fn the_key_reference_is_current() {
    let mut page = INTRODUCTION.to_owned();
    let mut group = "";
    for bound in Keymap::new(all_actions(), &[]).all() {
        let action = bound.action;
        if std::mem::replace(&mut group, bound.group[0]) != bound.group[0] {
            page += &format!("\n## {group}\n\n| Keys | Command | Does |\n| --- | --- | --- |\n");
        }
        let keys: Vec<String> = key_names(&bound.keys).split_whitespace().map(|key| format!("`{key}`")).collect();
        page += &format!("| {} | `{}` | {} |\n", keys.join(" "), action.usage(), action.about[0]);
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace('\r', ""), page, "run with UPDATE_DOCS=1");
}

#[test]
fn every_key_is_spelled_right_and_every_name_is_its_own() {
    for (index, action) in all_actions().map(|(_, action)| action).enumerate() {
        assert!(action.keys.split_whitespace().all(|key| key.parse::<Key>().is_ok()), "{}", action.name);
        assert!(all_actions().take(index).all(|(_, earlier)| earlier.name != action.name), "{}", action.name);
    }
}
