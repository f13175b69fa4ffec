//! A one-line text field with readline's keys and a history.

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use tui_textarea::{CursorMove, TextArea};

use super::key::Key;
use super::theme::Theme;
use crate::text::printable;

/// The widget counts columns in 16 bits, so a whole file pasted by mistake is cut here.
const MOST_CHARACTERS: usize = 8000;
const MOST_REMEMBERED: usize = 200;

/// What a key did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptOutcome {
    Edited,
    /// The key is the field's, but the text is as it was.
    Unchanged,
    Submitted,
    Cancelled,
    /// The key is left to the caller: Tab, Ctrl-C, and Up and Down where there is no history.
    Ignored,
}

#[derive(Clone, Debug)]
pub struct Prompt {
    field: TextArea<'static>,
    /// Oldest first.
    history: Vec<String>,
    /// While an earlier line is shown: its place in the history, and what had been typed.
    recalled: Option<(usize, String)>,
}

impl Prompt {
    /// `initial` is selected, so typing replaces it and an arrow keeps it.
    pub fn new(initial: &str) -> Self {
        let mut prompt = Self { field: TextArea::default(), history: Vec::new(), recalled: None };
        prompt.set_text(initial);
        if !prompt.text().is_empty() {
            prompt.field.select_all();
        }
        prompt
    }

    /// Up and Down go through those of `history`, oldest first, that start with what has been typed.
    pub fn with_history(self, history: &[String]) -> Self {
        Self { history: history.to_vec(), ..self }
    }

    pub fn text(&self) -> &str {
        self.field.lines().first().map_or("", String::as_str)
    }

    /// Replaces the text, as a completion does, and puts the cursor at its end.
    pub fn set_text(&mut self, text: &str) {
        self.field = TextArea::default();
        self.paste(text);
    }

    /// Line breaks and tabs inside `text` become spaces, and other control characters are dropped.
    pub fn paste(&mut self, text: &str) {
        let text = printable(text.trim_matches(['\r', '\n']));
        let room = MOST_CHARACTERS.saturating_sub(self.text().chars().count());
        let kept = text.chars().filter(|character| !matches!(character, '\u{fffd}' | '\u{feff}')).take(room);
        self.field.insert_str(kept.collect::<String>());
        self.recalled = None;
    }

    /// Takes the key as it was typed, not its Latin twin.
    pub fn key(&mut self, key: Key) -> PromptOutcome {
        let before = self.text().to_owned();
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let by_word = control || key.modifiers.contains(KeyModifiers::ALT);
        let code = match key.latin().code {
            KeyCode::Char(letter) if control => match readline_key(letter) {
                Some(code) => code,
                None if self.cut_or_yank(letter) => return self.outcome_since(&before),
                None => return PromptOutcome::Ignored,
            },
            KeyCode::Left if by_word => return self.go(CursorMove::WordBack),
            KeyCode::Right if by_word => return self.go(CursorMove::WordForward),
            _ => key.code,
        };
        match code {
            KeyCode::Enter => return PromptOutcome::Submitted,
            KeyCode::Esc => return PromptOutcome::Cancelled,
            KeyCode::Left if self.field.is_selecting() => return self.go(CursorMove::Head),
            KeyCode::Left => return self.go(CursorMove::Back),
            KeyCode::Right => return self.go(CursorMove::Forward),
            KeyCode::Home => return self.go(CursorMove::Head),
            KeyCode::End => return self.go(CursorMove::End),
            KeyCode::Up | KeyCode::Down if !self.history.is_empty() => return self.recall(code == KeyCode::Up),
            KeyCode::Char(character) => self.paste(character.encode_utf8(&mut [0; 4])),
            KeyCode::Backspace => drop(self.field.delete_char()),
            KeyCode::Delete => drop(self.field.delete_next_char()),
            _ => return PromptOutcome::Ignored,
        }
        self.outcome_since(&before)
    }

    /// Draws on the first row of `area`, scrolled to the cursor, and returns the cursor's place.
    pub fn render(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) -> Option<Position> {
        let area = Rect { height: area.height.min(1), ..area }.intersection(buffer.area);
        if area.is_empty() {
            return None;
        }
        let mut field = self.field.clone();
        field.set_style(theme.text);
        field.set_selection_style(theme.selection);
        field.set_cursor_line_style(Style::new());
        // The terminal's own cursor is shown instead.
        field.set_cursor_style(Style::new());
        field.render(area, buffer);
        let column = (field.screen_cursor().col as u16).saturating_sub(field.scroll_offset().1);
        Some(Position::new(area.x + column.min(area.width - 1), area.y))
    }

    fn go(&mut self, movement: CursorMove) -> PromptOutcome {
        self.field.cancel_selection();
        self.field.move_cursor(movement);
        PromptOutcome::Unchanged
    }

    /// Whether Ctrl with `letter` is one of the keys that cut text or bring it back.
    fn cut_or_yank(&mut self, letter: char) -> bool {
        match letter {
            'u' => {
                self.field.select_all();
                self.field.cut()
            }
            'k' => self.field.delete_line_by_end(),
            'w' => self.field.delete_word(),
            'y' => {
                self.paste(&self.field.yank_text());
                true
            }
            _ => return false,
        };
        self.field.cancel_selection();
        true
    }

    fn outcome_since(&mut self, before: &str) -> PromptOutcome {
        if self.text() == before {
            return PromptOutcome::Unchanged;
        }
        self.recalled = None;
        PromptOutcome::Edited
    }

    fn recall(&mut self, older: bool) -> PromptOutcome {
        let (place, typed) = self.recalled.clone().unwrap_or_else(|| {
            (self.history.len(), if self.field.is_selecting() { String::new() } else { self.text().to_owned() })
        });
        let fits = |&place: &usize| self.history[place].starts_with(&typed);
        let found = if older { (0..place).rfind(fits) } else { (place + 1..self.history.len()).find(fits) };
        match found {
            Some(place) => {
                self.set_text(&self.history[place].clone());
                self.recalled = Some((place, typed));
            }
            None if !older && self.recalled.is_some() => self.set_text(&typed),
            None => return PromptOutcome::Unchanged,
        }
        PromptOutcome::Edited
    }
}

/// The key that Ctrl with `letter` stands for.
fn readline_key(letter: char) -> Option<KeyCode> {
    Some(match letter {
        'a' => KeyCode::Home,
        'e' => KeyCode::End,
        'b' => KeyCode::Left,
        'f' => KeyCode::Right,
        'p' => KeyCode::Up,
        'n' => KeyCode::Down,
        'd' => KeyCode::Delete,
        'h' => KeyCode::Backspace,
        _ => return None,
    })
}

/// Makes `line` the newest of a history, which stays short and free of repeats.
pub fn remember(history: &mut Vec<String>, line: &str) {
    let line = line.trim();
    if !line.is_empty() {
        history.retain(|earlier| earlier != line);
        history.push(line.into());
        history.drain(..history.len().saturating_sub(MOST_REMEMBERED));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(mut prompt: Prompt, keys: &str) -> String {
        for key in keys.split(' ') {
            prompt.key(key.parse().unwrap());
        }
        prompt.text().into()
    }

    #[test]
    fn keys_edit_as_in_readline() {
        let cases = [
            ("0.55", "1 , 5", "1,5"),
            ("0.55", "right 1", "0.551"),
            ("0.55", "left -", "-0.55"),
            ("0.55", "backspace", ""),
            ("0.55", "end left ctrl-u ж", "ж"),
            ("", "ctrl-u a b", "ab"),
            ("fit hare", "ctrl-e ctrl-w", "fit "),
            ("fit hare", "ctrl-ф ctrl-right ctrl-л ctrl-a ctrl-y", "harefit "),
            ("волки", "ctrl-у ctrl-г", ""),
        ];
        for (initial, keys, text) in cases {
            assert_eq!(after(Prompt::new(initial), keys), text, "{keys}");
        }
    }

    #[test]
    fn a_paste_stays_one_harmless_line() {
        let mut prompt = Prompt::new("old");
        prompt.paste("α\t1\n\x1b2\u{202e}\r\n");
        assert_eq!(prompt.text(), "α 1 2");
    }

    #[test]
    fn history_is_searched_by_what_was_typed_and_gives_it_back() {
        let mut history = Vec::new();
        for line in ["fit", "theme dark", " ", "theme mono", "fit"] {
            remember(&mut history, line);
        }
        assert_eq!(history, ["theme dark", "theme mono", "fit"]);
        let recalled = ["up", "t up", "t up up up", "t up up down", "t up down"]
            .map(|keys| after(Prompt::new("").with_history(&history), keys));
        assert_eq!(recalled, ["fit", "theme mono", "theme dark", "theme mono", "t"]);
        assert_eq!(Prompt::new("").key(Key::plain(KeyCode::Up)), PromptOutcome::Ignored);
    }

    #[test]
    fn long_text_scrolls_to_keep_the_cursor_in_view() {
        let mut buffer = Buffer::empty(Rect::new(0, 0, 8, 1));
        let prompt = Prompt::new("0123456789");
        assert_eq!(prompt.render(Rect::new(2, 0, 5, 1), &mut buffer, &Theme::default()), Some(Position::new(6, 0)));
        assert_eq!(buffer.content.iter().map(|cell| cell.symbol()).collect::<String>(), "  6789  ");
        assert_eq!(prompt.render(Rect::new(9, 0, 5, 1), &mut buffer, &Theme::default()), None);
    }
}
