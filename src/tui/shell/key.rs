//! A key with its modifiers: as a config file spells it, as the footer shows it, and on a Russian layout.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::text::Choices;

/// Shift is part of a character (`F`, `?`), never a modifier of it, and Ctrl goes with small letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

/// Each named key in a config file and on the screen.
const NAMED: [(KeyCode, &str, &str); 16] = [
    (KeyCode::Left, "left", "←"),
    (KeyCode::Right, "right", "→"),
    (KeyCode::Up, "up", "↑"),
    (KeyCode::Down, "down", "↓"),
    (KeyCode::Enter, "enter", "⏎"),
    (KeyCode::Esc, "esc", "Esc"),
    (KeyCode::Tab, "tab", "Tab"),
    (KeyCode::BackTab, "backtab", "Shift-Tab"),
    (KeyCode::Char(' '), "space", "Space"),
    (KeyCode::Backspace, "backspace", "Backspace"),
    (KeyCode::Delete, "delete", "Del"),
    (KeyCode::Insert, "insert", "Ins"),
    (KeyCode::Home, "home", "Home"),
    (KeyCode::End, "end", "End"),
    (KeyCode::PageUp, "pageup", "PgUp"),
    (KeyCode::PageDown, "pagedown", "PgDn"),
];

const MODIFIERS: [(KeyModifiers, &str); 3] =
    [(KeyModifiers::CONTROL, "Ctrl-"), (KeyModifiers::ALT, "Alt-"), (KeyModifiers::SHIFT, "Shift-")];

/// The ЙЦУКЕН layout, and under it what the same keys type on QWERTY.
const RUSSIAN: &str = "ёйцукенгшщзхъфывапролджэячсмитьбюЁЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ№";
const QWERTY: &str = "`qwertyuiop[]asdfghjkl;'zxcvbnm,.~QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>#";

impl Key {
    pub const fn plain(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::NONE }
    }

    pub const fn char(character: char) -> Self {
        Self::plain(KeyCode::Char(character))
    }

    /// `letter` is a small one.
    pub const fn ctrl(letter: char) -> Self {
        Self { code: KeyCode::Char(letter), modifiers: KeyModifiers::CONTROL }
    }

    /// `code` is not a character.
    pub const fn shift(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::SHIFT }
    }

    /// The key in the same place on a Latin layout, if this one is on the Russian layout; otherwise itself.
    pub fn latin(self) -> Self {
        let place = RUSSIAN.chars().zip(QWERTY.chars()).find(|(russian, _)| self.code == KeyCode::Char(*russian));
        place.map_or(self, |(_, latin)| Self { code: KeyCode::Char(latin), ..self })
    }

    fn normalized(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let modifiers = modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT | KeyModifiers::SHIFT);
        let shifted = modifiers.contains(KeyModifiers::SHIFT);
        let code = match code {
            // Windows reports AltGr, which types a character, as Ctrl and Alt.
            KeyCode::Char(_) if modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT) => {
                return Self::plain(code);
            }
            KeyCode::Char(letter) if modifiers.contains(KeyModifiers::CONTROL) => {
                KeyCode::Char(letter.to_lowercase().next().unwrap_or(letter))
            }
            KeyCode::Char(_) | KeyCode::BackTab => code,
            KeyCode::Tab if shifted => KeyCode::BackTab,
            _ => return Self { code, modifiers },
        };
        Self { code, modifiers: modifiers - KeyModifiers::SHIFT }
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        Self::normalized(event.code, event.modifiers)
    }
}

impl From<Key> for KeyEvent {
    fn from(key: Key) -> Self {
        Self::new(key.code, key.modifiers)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let held = MODIFIERS.iter().filter(|(modifier, _)| self.modifiers.contains(*modifier));
        let prefix: String = held.map(|(_, prefix)| *prefix).collect();
        let name = match (NAMED.iter().find(|(code, ..)| *code == self.code), self.code) {
            (Some((.., shown)), _) => shown.to_string(),
            (None, KeyCode::Char(character)) if prefix.is_empty() => character.to_string(),
            (None, KeyCode::Char(letter)) => letter.to_uppercase().to_string(),
            (None, code) => code.to_string(),
        };
        formatter.pad(&(prefix + &name))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KeyError {
    Unknown { name: String, choices: Choices },
    Indistinct { name: String, sent_as: Indistinct },
}

/// What arrives instead of a combination that terminals have no bytes for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indistinct {
    EscapeFirst,
    Unshifted,
    Character,
    Named(&'static str),
}

impl FromStr for Key {
    type Err = KeyError;

    fn from_str(text: &str) -> Result<Self, KeyError> {
        let mut rest = text;
        let mut modifiers = KeyModifiers::NONE;
        while let Some((modifier, prefix)) = MODIFIERS
            .iter()
            .find(|(_, prefix)| rest.get(..prefix.len()).is_some_and(|head| head.eq_ignore_ascii_case(prefix)))
        {
            modifiers |= *modifier;
            rest = &rest[prefix.len()..];
        }
        let name = text.to_owned();
        let Some(mut code) = parse_code(rest) else {
            return Err(KeyError::Unknown {
                name,
                choices: Choices::new(rest, NAMED.iter().map(|(_, name, _)| *name)),
            });
        };
        if let KeyCode::Char(character) = code {
            if let Some(sent_as) = sent_as(character, modifiers) {
                return Err(KeyError::Indistinct { name, sent_as });
            }
            if modifiers == KeyModifiers::SHIFT {
                code = KeyCode::Char(character.to_uppercase().next().unwrap_or(character));
            }
        }
        Ok(Self::normalized(code, modifiers))
    }
}

fn parse_code(name: &str) -> Option<KeyCode> {
    let is_it = |spelling: &str| spelling.eq_ignore_ascii_case(name);
    let named = NAMED.iter().find(|(_, written, shown)| is_it(written) || is_it(shown)).map(|(code, ..)| *code);
    let function = || name.strip_prefix(['f', 'F'])?.parse().ok().filter(|number| (1..=12).contains(number));
    let character = || name.parse().ok().filter(|character: &char| !character.is_control());
    named.or_else(|| function().map(KeyCode::F)).or_else(|| character().map(KeyCode::Char))
}

fn sent_as(character: char, modifiers: KeyModifiers) -> Option<Indistinct> {
    let control = modifiers.contains(KeyModifiers::CONTROL);
    let shift = modifiers.contains(KeyModifiers::SHIFT);
    match character.to_ascii_lowercase() {
        _ if modifiers.contains(KeyModifiers::ALT) => Some(Indistinct::EscapeFirst),
        _ if control && shift => Some(Indistinct::Unshifted),
        'h' if control => Some(Indistinct::Named("Backspace")),
        'i' if control => Some(Indistinct::Named("Tab")),
        'j' | 'm' if control => Some(Indistinct::Named("Enter")),
        '[' if control => Some(Indistinct::Named("Esc")),
        other if shift && !other.is_alphabetic() => Some(Indistinct::Character),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(text: &str) -> Key {
        text.parse().unwrap()
    }

    #[test]
    fn keys_are_shown_as_the_footer_wants_and_read_back() {
        let written =
            ["ctrl-r", "shift-left", "f", "F", "shift-f", "?", "-", "enter", "shift-tab", "pageup", "space", "f5"];
        let shown = ["Ctrl-R", "Shift-←", "f", "F", "F", "?", "-", "⏎", "Shift-Tab", "PgUp", "Space", "F5"];
        assert_eq!(written.map(|text| key(text).to_string()), shown);
        assert_eq!(shown.map(key), written.map(key));
    }

    #[test]
    fn events_match_their_spelling_whether_or_not_shift_is_reported() {
        assert_eq!(Key::from(KeyEvent::new(KeyCode::Char('?'), KeyModifiers::SHIFT)), key("?"));
        assert_eq!(Key::from(KeyEvent::new(KeyCode::BackTab, KeyModifiers::SHIFT)), key("backtab"));
    }

    #[test]
    fn russian_letters_stand_for_the_keys_in_their_places() {
        assert_eq!(RUSSIAN.chars().count(), QWERTY.len());
        let russian = ["й", "А", "Ж", "х", "б", "Ю", "ctrl-к", "q", "left"];
        assert_eq!(
            russian.map(|text| key(text).latin()),
            ["q", "F", ":", "[", ",", ">", "ctrl-r", "q", "left"].map(key)
        );
    }

    #[test]
    fn a_key_that_cannot_be_pressed_is_refused() {
        let error = |text: &str| text.parse::<Key>().unwrap_err().to_string();
        assert!(error("ctrl-entr").contains("did you mean `enter`"));
        assert!(error("ctrl-i").contains("as Tab"));
        assert!(error("alt-x").contains("as Esc and then the key"));
        assert!(error("").contains("not a key"));
    }
}
