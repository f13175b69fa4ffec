//! Where a key, a paste or a click goes: to an overlay, to the editor, or to an action.

use crossterm::event::{KeyCode, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::actions::plots::put_cursor;
use super::completion::open_command;
use super::perform::{perform, undoably};
use super::{editor, overlays};
use crate::model::System;
use crate::present::{Tone, say};
use crate::study::{DataChoice, Origin};
use crate::tui::shell::{Input, Key, Request};
use crate::tui::state::{Dashboard, Panel};
use crate::tui::view::{self, layout};

pub fn input(state: &mut Dashboard, input: Input) {
    state.notices.clear();
    // Keys say for themselves whether they change anything.
    state.is_changed |= !matches!(input, Input::Key(_));
    match input {
        Input::Key(event) => key(state, event.into()),
        Input::Paste(text) => paste(state, &text),
        Input::Mouse(event) if state.overlay.is_none() && state.tab().editor.is_none() => mouse(state, event),
        Input::Mouse(_) => {}
    }
}

fn paste(state: &mut Dashboard, text: &str) {
    if state.overlay.is_some() {
        overlays::paste(state, text);
    } else if state.tab().editor.is_some() {
        editor::paste(state.tab_mut(), text);
    } else if System::is_meant_by(text) {
        perform(state, "new", "");
        editor::paste(state.tab_mut(), text);
    } else if text.trim().contains('\n') {
        let name = state.voice.pick("pasted table", "вставленная таблица");
        state.tab_mut().draft_data(DataChoice::new(Origin::inline(name, text.as_bytes())));
    } else {
        // A terminal pastes the path of a file that is dropped on it.
        open_command(state, &format!("open {}", text.trim().trim_matches(['\'', '"'])));
    }
}

fn key(state: &mut Dashboard, key: Key) {
    let is_editing = state.tab().editor.is_some();
    let action = state.keymap.action_for(key, state.tab()).map(|action| action.name);
    let is_typed = matches!(key.code, KeyCode::Char(_)) && key.modifiers.is_empty();
    if key.latin() == Key::ctrl('c') {
        state.requests.push(Request::Quit);
    } else if state.overlay.is_some() && (action != Some("suspend") || is_typed) {
        overlays::key(state, key);
    } else if is_editing
        && state.overlay.is_none()
        && ![Key::ctrl('s'), Key::plain(KeyCode::F(1))].contains(&key.latin())
    {
        editor_key(state, key);
    } else if let Some(name) = action {
        let digit = if let KeyCode::Char(digit @ '1'..='9') = key.code { Some(digit.to_string()) } else { None };
        perform(state, name, &digit.filter(|_| name == "tab").unwrap_or_default());
    }
}

fn editor_key(state: &mut Dashboard, key: Key) {
    state.is_changed = true;
    if key.code != KeyCode::Esc {
        editor::key(state.tab_mut(), key);
    } else if !editor::close(state.tab_mut()) {
        let again = state.keymap.way_to("equations");
        state.notices.push(Tone::Warning.say(say!(
            state.voice,
            "the last good model stays; your text is kept, and {again} brings it back",
            "остаётся последняя верная модель; ваш текст сохранён, {again} вернёт его"
        )));
    }
}

fn mouse(state: &mut Dashboard, event: MouseEvent) {
    let at = Position::new(event.column, event.row);
    if at.y == 0 {
        state.current = view::tab_at(state, at.x).unwrap_or(state.current);
        return;
    }
    let Some((panel, area)) = layout::placed(state).into_iter().find(|(_, area)| area.contains(at)) else { return };
    let wheel = |up: &'static str, down: &'static str| match event.kind {
        MouseEventKind::ScrollUp => Some(up),
        MouseEventKind::ScrollDown => Some(down),
        _ => None,
    };
    let name = match panel {
        Panel::Fields => {
            let field = view::field_at(state, area, at.y);
            let tab = state.tab_mut();
            tab.picked.extend(field.map(|index| (tab.view, index)));
            wheel("increase", "decrease").filter(|_| field.is_some())
        }
        Panel::Plot(plot) => {
            if let Some(point) = view::point_at(state, plot, area, at) {
                // On a sweep, the cursor is a parameter's value.
                let _ = undoably(state, None, |state| {
                    put_cursor(state.tab_mut(), plot, point);
                    Ok(())
                });
            }
            wheel("zoom-in", "zoom-out")
        }
        Panel::Sheet(_) | Panel::Editor => wheel("row-up", "row-down"),
    };
    state.tab_mut().focus = panel;
    if let Some(name) = name {
        perform(state, name, "");
    }
}
