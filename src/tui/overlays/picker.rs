//! A list to pick from, which typing narrows.

use std::rc::Rc;

use crossterm::event::KeyCode;

use super::{Overlay, carry_out};
use crate::tui::actions::undoably;
use crate::tui::app::App;
use crate::tui::notice::Outcome;
use crate::tui::shell::{Key, Prompt, PromptOutcome};

type Choice = Rc<dyn Fn(&mut App) -> Outcome>;
type Revert = Box<dyn FnOnce(&mut App)>;

pub struct Item {
    pub label: String,
    pub about: String,
    /// A third column, which a narrow screen leaves out.
    pub aside: String,
    /// `None` for a heading or a line that is only to be read.
    choose: Option<Choice>,
}

impl Item {
    pub fn new(
        label: impl Into<String>,
        about: impl Into<String>,
        choose: impl Fn(&mut App) -> Outcome + 'static,
    ) -> Self {
        Self { choose: Some(Rc::new(choose)), ..Self::text(label, about) }
    }

    pub fn text(label: impl Into<String>, about: impl Into<String>) -> Self {
        Self { label: label.into(), about: about.into(), aside: String::new(), choose: None }
    }

    pub fn is_heading(&self) -> bool {
        self.choose.is_none() && self.about.is_empty()
    }
}

pub struct Picker {
    pub title: String,
    pub filter: Prompt,
    pub items: Vec<Item>,
    /// Among the matching items.
    pub cursor: usize,
    /// With this, moving onto an item chooses it for now, and Esc runs this to go back.
    revert: Option<Revert>,
    /// Whether its items look after undo themselves, as actions do.
    runs_actions: bool,
}

impl Picker {
    pub fn new(title: &str, items: Vec<Item>) -> Self {
        Self { title: title.into(), filter: Prompt::new(""), items, cursor: 0, revert: None, runs_actions: false }
    }

    pub fn at(self, cursor: usize) -> Self {
        Self { cursor, ..self }
    }

    pub fn previewing(self, revert: impl FnOnce(&mut App) + 'static) -> Self {
        Self { revert: Some(Box::new(revert)), ..self }
    }

    pub fn of_actions(self) -> Self {
        Self { runs_actions: true, ..self }
    }

    pub fn open(self, app: &mut App) {
        app.overlay = Some(Overlay::Picker(self));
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

    fn choice(&self) -> Option<Choice> {
        self.matching().get(self.cursor)?.choose.clone()
    }

    pub fn paste(mut self, app: &mut App, text: &str) {
        self.filter.paste(text);
        self.at(0).open(app);
    }

    pub fn key(mut self, app: &mut App, key: Key) {
        const PAGE: isize = 10;
        match key.code {
            KeyCode::Up | KeyCode::BackTab => self.go(-1),
            KeyCode::Down | KeyCode::Tab => self.go(1),
            KeyCode::PageUp => self.go(-PAGE),
            KeyCode::PageDown => self.go(PAGE),
            _ => match (self.filter.key(key), self.choice()) {
                (PromptOutcome::Cancelled, _) => return self.revert.into_iter().for_each(|revert| revert(app)),
                (PromptOutcome::Submitted, Some(choice)) if self.runs_actions => return carry_out(app, &*choice),
                (PromptOutcome::Submitted, Some(choice)) => return carry_out(app, |app| undoably(app, None, &*choice)),
                (PromptOutcome::Edited, _) => self.cursor = 0,
                _ => {}
            },
        }
        if let Some(choice) = self.choice().filter(|_| self.revert.is_some()) {
            // An item that cannot be shown says why in its own row.
            let _ = choice(app);
        }
        self.open(app);
    }

    fn go(&mut self, by: isize) {
        let matching = self.matching();
        let last = matching.len().saturating_sub(1);
        let mut cursor = self.cursor.saturating_add_signed(by).min(last);
        if matching.get(cursor).is_some_and(|item| item.is_heading()) {
            cursor = if by < 0 && cursor > 0 { cursor - 1 } else { (cursor + 1).min(last) };
        }
        self.cursor = cursor;
    }
}
