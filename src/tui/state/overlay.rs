//! What takes the keys for a moment: a field being typed into, the command line, a list to pick from, or a question.

use super::action::Action;
use super::reason::Reason;
use super::saved::Chosen;
use crate::tui::shell::{Prompt, Theme};

pub enum Overlay {
    Entry {
        prompt: Prompt,
        fault: Option<Reason>,
    },
    Command(CommandLine),
    Picker(Picker),
    /// A yes runs the action again, with leave to overwrite.
    Question {
        text: String,
        action: &'static str,
        argument: String,
    },
}

pub struct CommandLine {
    pub prompt: Prompt,
    /// The action that the line names, once a space follows its name.
    pub action: Option<&'static Action>,
    pub completions: Vec<Completion>,
    /// The completion that is on the line.
    pub chosen: Option<usize>,
    pub fault: Option<Reason>,
    /// Until something is typed, ↑ and ↓ go through earlier commands and not through the completions.
    pub recalls: bool,
    /// The command that a key has put on the line, which Ctrl-U spares at first.
    pub stem: String,
}

pub struct Completion {
    /// The whole line with it.
    pub line: String,
    pub label: String,
    pub about: String,
}

/// What picking an item does.
#[derive(Clone)]
pub enum Choice {
    Action {
        name: &'static str,
        argument: String,
    },
    /// `None` is the model's own values.
    Scenario(Option<String>),
    /// One of the picked field's options.
    Option(usize),
}

impl Choice {
    pub fn action(name: &'static str) -> Self {
        Self::Action { name, argument: String::new() }
    }
}

pub struct Item {
    pub label: String,
    pub about: String,
    /// A third column, which a narrow screen leaves out.
    pub aside: String,
    /// `None` for a heading or a line that is only to be read.
    pub choice: Option<Choice>,
}

impl Item {
    pub fn new(label: impl Into<String>, about: impl Into<String>, choice: Choice) -> Self {
        Self { choice: Some(choice), ..Self::text(label, about) }
    }

    pub fn text(label: impl Into<String>, about: impl Into<String>) -> Self {
        Self { label: label.into(), about: about.into(), aside: String::new(), choice: None }
    }

    pub fn is_heading(&self) -> bool {
        self.choice.is_none() && self.about.is_empty()
    }
}

/// A list that typing narrows.
pub struct Picker {
    pub title: String,
    pub filter: Prompt,
    pub items: Vec<Item>,
    /// Among the matching items.
    pub cursor: usize,
    /// With this, moving onto an item tries its theme on, and Esc brings this one back.
    pub earlier_theme: Option<Box<(Theme, Option<Chosen<String>>)>>,
}

impl Picker {
    pub fn new(title: impl Into<String>, items: Vec<Item>, cursor: usize) -> Self {
        Self { title: title.into(), filter: Prompt::new(""), items, cursor, earlier_theme: None }
    }

    /// The items that hold every typed word.
    pub fn matching(&self) -> Vec<&Item> {
        let wanted = self.filter.text().to_lowercase();
        let matches = |item: &&Item| {
            let text = format!("{} {} {}", item.label, item.about, item.aside).to_lowercase();
            wanted.split_whitespace().all(|word| !item.is_heading() && text.contains(word))
        };
        self.items.iter().filter(matches).collect()
    }

    pub fn choice(&self) -> Option<Choice> {
        self.matching().get(self.cursor)?.choice.clone()
    }

    /// Moves the cursor, past any heading.
    pub fn go(&mut self, by: isize) {
        let matching = self.matching();
        let last = matching.len().saturating_sub(1);
        let mut cursor = self.cursor.saturating_add_signed(by).min(last);
        if matching.get(cursor).is_some_and(|item| item.is_heading()) {
            cursor = if by < 0 && cursor > 0 { cursor - 1 } else { (cursor + 1).min(last) };
        }
        self.cursor = cursor;
    }
}
