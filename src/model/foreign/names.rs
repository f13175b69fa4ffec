//! Names that a language allows, each used once, and as close as may be to the original.

use std::collections::{HashMap, HashSet};

use super::dialects::{Alphabet, Dialect};
use crate::model::language::is_name;
use crate::model::language::spelling::{greek_name, plain_digit};

/// From а on.
const CYRILLIC: [&str; 32] = [
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "j", "k", "l", "m", "n", "o", "p", "r", "s", "t", "u", "f", "kh",
    "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
];

pub struct Names<'a> {
    dialect: &'a Dialect,
    taken: HashSet<String>,
    /// For each stem, the last number tried after it.
    numbered: HashMap<String, usize>,
}

impl<'a> Names<'a> {
    pub fn new(dialect: &'a Dialect) -> Self {
        Self { dialect, taken: dialect.reserved.split(' ').map(String::from).collect(), numbered: HashMap::new() }
    }

    /// A name for each of `wanted`. Those that need no change are served first, so that none loses its place.
    pub fn assign(&mut self, wanted: &[&str]) -> Vec<String> {
        let kept: Vec<bool> = wanted.iter().map(|name| self.respelled(name) == *name && self.claim(name)).collect();
        wanted.iter().zip(kept).map(|(name, kept)| if kept { (*name).into() } else { self.fresh(name) }).collect()
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = self.respelled(wanted);
        loop {
            let number = self.numbered.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(0);
            let ending = match number {
                0 => String::new(),
                1 => "_".into(),
                _ => format!("_{number}"),
            };
            let name: String =
                stem.chars().take(self.dialect.longest_name - ending.len()).chain(ending.chars()).collect();
            if self.claim(&name) {
                return name;
            }
        }
    }

    fn claim(&mut self, name: &str) -> bool {
        self.taken.insert(if self.dialect.ignores_case { name.to_lowercase() } else { name.into() })
    }

    fn respelled(&self, name: &str) -> String {
        let alphabet = self.dialect.alphabet;
        let mut text = String::new();
        for letter in name.chars() {
            match letter {
                'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => text.push(letter),
                _ if alphabet == Alphabet::Any && is_name(&format!("x{letter}")) => text.push(letter),
                'α'..='ω' | 'Α'..='Ω' | 'Ѐ'..='џ' if alphabet == Alphabet::European => text.push(letter),
                _ => text += &in_latin(letter),
            }
        }
        // A leading underscore has a meaning of its own in several languages.
        let starts_well = text.starts_with(char::is_alphabetic) || alphabet == Alphabet::Any && is_name(&text);
        (!starts_well).then_some('v').into_iter().chain(text.chars()).take(self.dialect.longest_name).collect()
    }
}

fn in_latin(letter: char) -> String {
    let small = letter.to_lowercase().next().unwrap_or(letter);
    let spelled = match small {
        'а'..='я' => CYRILLIC[small as usize - 'а' as usize],
        'ё' => "e",
        _ => greek_name(small).unwrap_or("_"),
    };
    let capital =
        |(place, latin): (usize, char)| if place == 0 && small != letter { latin.to_ascii_uppercase() } else { latin };
    plain_digit(letter).map_or_else(|| spelled.chars().enumerate().map(capital).collect(), String::from)
}
