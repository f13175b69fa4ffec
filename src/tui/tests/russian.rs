//! The dashboard in Russian.

use super::*;
use crate::locale::Language;

/// Words that most English sentences and labels have, and that no name, command or key is.
const ENGLISH: [&str; 16] = [
    "the", "of", "is", "and", "with", "has", "are", "for", "runs", "stable", "unstable", "saddle", "help", "Model",
    "Time", "Result",
];

#[test]
fn no_view_is_left_in_english() {
    let home = tempfile::tempdir().unwrap();
    let mut session = Session::start(home.path(), Launch { language: Language::Ru, ..Launch::default() });
    session.resize(160, 48).shows("Равновесия").press("6").command("until=2");
    let tour = [
        "g",
        "esc 3",
        "f",
        "v",
        "v",
        "left",
        "esc d",
        "esc 4 b",
        "esc m",
        "esc F",
        "F s",
        "esc e (",
        "esc enter x enter",
    ];
    for keys in tour {
        let screen = session.press(keys).screen();
        let english: Vec<&str> =
            screen.split(|c: char| !c.is_alphabetic()).filter(|word| ENGLISH.contains(word)).collect();
        assert!(english.is_empty(), "{english:?} after `{keys}`:\n{screen}");
    }
}
