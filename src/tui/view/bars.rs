//! The row of tabs and the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::frame::{clip, put};
use crate::tui::state::{Dashboard, Footer, Overlay, Phrase, Scope, Tab};

/// The tabs in view, each with its index and label. The others' titles shrink before any is left out.
fn tab_labels(state: &Dashboard) -> Vec<(usize, String)> {
    let width = usize::from(state.columns);
    let labels = |longest: usize, gap: &str, edge: &str| -> Vec<(usize, String)> {
        let label = |(index, tab): (usize, &Tab)| {
            let number = index + 1;
            let title = state.voice.language.tab_title(&tab.setup().model, &tab.title);
            let before = if index == 0 || index == state.current + 1 { edge } else { gap };
            let after = if number == state.current { edge } else { "" };
            let text = match index == state.current {
                true => format!("▐{number} {}▌", clip(title, 28)),
                false => format!("{before}{}{after}", format!("{number} {}", clip(title, longest)).trim_end()),
            };
            (index, text)
        };
        state.tabs.iter().enumerate().map(label).collect()
    };
    let length = |labels: &[(usize, String)]| labels.iter().map(|(_, label)| label.width()).sum::<usize>();
    let shrinking = [28, 12, 10, 8, 6, 4, 3, 2].map(|longest| (longest, if longest > 12 { "  " } else { " " }, ""));
    let tries = [(28, "  ", " ")].into_iter().chain(shrinking).map(|(longest, gap, edge)| labels(longest, gap, edge));
    let mut chosen = tries.into_iter().find(|labels| length(labels) <= width).unwrap_or_else(|| labels(0, " ", ""));
    while length(&chosen) > width && chosen[0].0 < state.current {
        chosen.remove(0);
    }
    chosen
}

pub fn tab_at(state: &Dashboard, x: u16) -> Option<usize> {
    let mut end = 0;
    let reaches = |(_, label): &(usize, String)| {
        end += label.width();
        end > x.into()
    };
    tab_labels(state).into_iter().find(reaches).map(|(index, _)| index)
}

pub fn tabs(state: &Dashboard, area: Rect, buffer: &mut Buffer) {
    let theme = &state.look.theme;
    let mut column = 0;
    for (index, label) in tab_labels(state) {
        match index == state.current {
            true => {
                // The half blocks round the highlight off, and mark the tab where there is no colour.
                let edge = theme.tab_active.bg.map_or(theme.text, |color| theme.text.fg(color));
                put(buffer, area, (column, 0), &label, edge);
                put(buffer, area, (column + 1, 0), label.trim_matches(['▐', '▌']), theme.tab_active);
            }
            false => put(buffer, area, (column, 0), &label, theme.tab),
        }
        column += label.width();
    }
}

/// Keys, and the word for what they do.
struct Hint {
    keys: String,
    word: &'static str,
}

/// The space between two hints.
const GAP: usize = 2;

impl Hint {
    /// With the gap after it.
    fn width(&self) -> usize {
        self.keys.width() + 1 + self.word.width() + GAP
    }
}

/// The keys of whatever has taken the keyboard from the actions.
fn modal_hints(state: &Dashboard) -> Option<&'static [(&'static str, Phrase)]> {
    Some(match &state.overlay {
        Some(Overlay::Entry { .. }) => &[
            ("⏎", ["take a number or formula", "принять число или формулу"]),
            ("Esc", ["keep the old value", "оставить прежнее"]),
        ],
        Some(Overlay::Picker(_)) => &[
            ("↑↓", ["move", "строка"]),
            ("⏎", ["choose", "выбрать"]),
            ("a–z", ["search", "поиск"]),
            ("Esc", ["close", "закрыть"]),
        ],
        Some(Overlay::Question { .. }) => &[("y (д)", ["yes", "да"]), ("Esc", ["no", "нет"])],
        Some(Overlay::Command(_)) => &[],
        None if state.tab().editor.is_some() => &[
            ("Esc", ["done", "готово"]),
            ("Ctrl-S", ["save", "сохранить"]),
            ("Ctrl-Z", ["undo", "отменить"]),
            ("Ctrl-L", ["clear", "очистить"]),
            ("F1", ["help", "справка"]),
        ],
        None => return None,
    })
}

/// The hints from the left, and those that stay at the right.
fn hints(state: &Dashboard) -> [Vec<Hint>; 2] {
    let tab = state.tab();
    if let Some(hints) = modal_hints(state) {
        let hint = |(keys, word): &(&str, Phrase)| Hint { keys: (*keys).into(), word: state.voice.of(*word) };
        return [hints.iter().map(hint).collect(), Vec::new()];
    }
    let mut left: Vec<Hint> = Vec::new();
    let mut right = Vec::new();
    let at_home = !Scope::Nested.holds(tab);
    for bound in state.keymap.all().iter().filter(|bound| bound.action.scope.holds(tab)) {
        let (side, word) = match bound.action.footer {
            Footer::Here(word) => (&mut left, word),
            Footer::Home(word, views) if at_home || views.contains(&tab.view) => (&mut left, word),
            Footer::Reacting(word) if at_home && tab.study.has_reactions() => (&mut left, word),
            Footer::Pinned(word) => (&mut right, word),
            _ => continue,
        };
        let runs_it = |key| state.keymap.action_for(key, tab).is_some_and(|action| action.name == bound.action.name);
        let Some(key) = bound.keys.first().filter(|key| runs_it(**key)) else { continue };
        let word = state.voice.of(word);
        match side.last_mut().filter(|last| last.word == word) {
            Some(last) => last.keys += &key.to_string(),
            None => side.push(Hint { keys: key.to_string(), word }),
        }
    }
    [left, right]
}

pub fn footer(state: &Dashboard, area: Rect, buffer: &mut Buffer) {
    let [mut left, right] = hints(state);
    let length = |hints: &[Hint]| hints.iter().map(Hint::width).sum::<usize>();
    // The line begins after one space, and its last hint needs no gap.
    let right_edge = (usize::from(area.width) + GAP - 1).saturating_sub(length(&right));
    while 1 + length(&left) > right_edge && left.pop().is_some() {}
    for (mut column, hints) in [(1, left), (right_edge, right)] {
        for hint in hints {
            put(buffer, area, (column, 0), &hint.keys, state.look.theme.key);
            put(buffer, area, (column + hint.keys.width() + 1, 0), hint.word, state.look.theme.text);
            column += hint.width();
        }
    }
}
