//! The row of tabs and the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::frame::{clip, put};
use crate::tui::actions::{Footer, Scope};
use crate::tui::app::App;
use crate::tui::overlays::Overlay;
use crate::tui::tab::Tab;

/// The tabs in view, each with its index and label. The others' titles shrink before any is left out.
fn tab_labels(app: &App) -> Vec<(usize, String)> {
    let width = usize::from(app.screen.width);
    let labels = |longest: usize, gap: &str, edge: &str| -> Vec<(usize, String)> {
        let label = |(index, tab): (usize, &Tab)| {
            let number = index + 1;
            let before = if index == 0 || index == app.current + 1 { edge } else { gap };
            let after = if number == app.current { edge } else { "" };
            let text = match index == app.current {
                true => format!("▐{number} {}▌", clip(&tab.title, 28)),
                false => format!("{before}{}{after}", format!("{number} {}", clip(&tab.title, longest)).trim_end()),
            };
            (index, text)
        };
        app.tabs.iter().enumerate().map(label).collect()
    };
    let length = |labels: &[(usize, String)]| labels.iter().map(|(_, label)| label.width()).sum::<usize>();
    let shrinking = [28, 12, 10, 8, 6, 4, 3, 2].map(|longest| (longest, if longest > 12 { "  " } else { " " }, ""));
    let tries = [(28, "  ", " ")].into_iter().chain(shrinking).map(|(longest, gap, edge)| labels(longest, gap, edge));
    let mut chosen = tries.into_iter().find(|labels| length(labels) <= width).unwrap_or_else(|| labels(0, " ", ""));
    while length(&chosen) > width && chosen[0].0 < app.current {
        chosen.remove(0);
    }
    chosen
}

pub fn tab_at(app: &App, x: u16) -> Option<usize> {
    let mut end = 0;
    let reaches = |(_, label): &(usize, String)| {
        end += label.width();
        end > x.into()
    };
    tab_labels(app).into_iter().find(reaches).map(|(index, _)| index)
}

pub fn tabs(app: &App, area: Rect, buffer: &mut Buffer) {
    let (theme, mut column) = (&app.look.theme, 0);
    for (index, label) in tab_labels(app) {
        match label.strip_prefix('▐').and_then(|label| label.strip_suffix('▌')).filter(|_| index == app.current) {
            Some(title) => {
                // The half blocks round the highlight off, and mark the tab where there is no colour.
                let edge = theme.tab_active.bg.map_or(theme.text, |color| theme.text.fg(color));
                put(buffer, area, (column, 0), &label, edge);
                put(buffer, area, (column + 1, 0), title, theme.tab_active);
            }
            None => put(buffer, area, (column, 0), &label, theme.tab),
        }
        column += label.width();
    }
}

type Hint = (String, &'static str);

/// The hints from the left, and those that stay at the right.
fn hints(app: &App) -> (Vec<Hint>, Vec<Hint>) {
    let fixed = |hints: &[(&str, &'static str)]| {
        (hints.iter().map(|(keys, word)| ((*keys).to_owned(), *word)).collect(), Vec::new())
    };
    match &app.overlay {
        Some(Overlay::Entry { .. }) => {
            return fixed(&[("⏎", "take a number or formula"), ("Esc", "keep the old value")]);
        }
        Some(Overlay::Picker(_)) => {
            return fixed(&[("↑↓", "move"), ("⏎", "choose"), ("a–z", "search"), ("Esc", "close")]);
        }
        Some(Overlay::Command(_) | Overlay::Question { .. }) => return fixed(&[]),
        None if app.tab().editor.is_some() => {
            return fixed(&[
                ("Esc", "done"),
                ("Ctrl-S", "save"),
                ("Ctrl-Z", "undo"),
                ("Ctrl-L", "clear"),
                ("F1", "help"),
            ]);
        }
        None => {}
    }
    let (mut left, mut right): (Vec<Hint>, Vec<Hint>) = Default::default();
    let at_home = !Scope::Nested.holds(app.tab());
    for (action, keys) in app.keymap.actions().filter(|(action, _)| action.scope.holds(app.tab())) {
        let (side, word) = match action.footer {
            Footer::Here(word) => (&mut left, word),
            Footer::Home(word, views) if at_home || views.contains(&app.tab().view) => (&mut left, word),
            Footer::Reacting(word) if at_home && app.tab().work.has_reactions() => (&mut left, word),
            Footer::Pinned(word) => (&mut right, word),
            _ => continue,
        };
        let Some(key) = keys
            .first()
            .filter(|key| app.keymap.action_for(**key, app.tab()).is_some_and(|bound| bound.name == action.name))
        else {
            continue;
        };
        match side.last_mut().filter(|(_, last)| *last == word) {
            Some((keys, _)) => *keys += &key.to_string(),
            None => side.push((key.to_string(), word)),
        }
    }
    (left, right)
}

pub fn footer(app: &App, area: Rect, buffer: &mut Buffer) {
    let (mut left, right) = hints(app);
    let length = |hints: &[Hint]| hints.iter().map(|(keys, word)| keys.width() + word.width() + 3).sum::<usize>();
    while length(&left) + length(&right) > usize::from(area.width) + 1 && left.pop().is_some() {}
    let right_edge = (usize::from(area.width) + 1).saturating_sub(length(&right)).max(length(&left) + 1);
    for (mut column, hints) in [(1, left), (right_edge, right)] {
        for (keys, word) in hints {
            put(buffer, area, (column, 0), &keys, app.look.theme.key);
            put(buffer, area, (column + keys.width() + 1, 0), word, app.look.theme.text);
            column += keys.width() + word.width() + 3;
        }
    }
}
