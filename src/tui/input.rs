//! Where a key, a paste or a click goes: to a pop-up, to the editor, or to an action.

use crossterm::event::{KeyCode, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::actions::{self, perform};
use super::app::App;
use super::dataset::{DataChoice, Origin};
use super::fields::draft_data;
use super::notice::Tone;
use super::shell::{Input, Key, Request};
use super::view::Panel;
use super::{editor, overlays, panels};

pub fn handle(app: &mut App, input: Input) {
    app.notices.clear();
    match input {
        Input::Key(event) => key(app, event.into()),
        Input::Paste(text) if app.overlay.is_some() => overlays::paste(app, &text),
        Input::Paste(text) if app.tab().editor.is_some() => editor::paste(app.tab_mut(), &text),
        Input::Paste(text) if text.trim().contains('\n') => {
            draft_data(app.tab_mut(), DataChoice::new(Origin::inline("pasted table", text.as_bytes())));
        }
        // A terminal pastes the path of a file that is dropped on it.
        Input::Paste(text) => overlays::open_command(app, &format!("open {}", text.trim().trim_matches(['\'', '"']))),
        Input::Mouse(event) if app.overlay.is_none() && app.tab().editor.is_none() => mouse(app, event),
        Input::Mouse(_) => {}
    }
}

fn key(app: &mut App, key: Key) {
    let editing = app.tab().editor.is_some();
    if key.latin() == Key::ctrl('c') {
        app.requests.push(Request::Quit);
    } else if app.overlay.is_some() {
        match app.keymap.action_for(key, app.tab()).filter(|action| {
            action.name == "suspend" && !matches!(key.code, KeyCode::Char(_) if key.modifiers.is_empty())
        }) {
            Some(suspend) => perform(app, suspend, ""),
            None => overlays::key(app, key),
        }
    } else if editing && key.code == KeyCode::Esc {
        if !editor::close(app.tab_mut()) {
            let again = app.keymap.way_to("equations");
            app.notices.push(
                Tone::Warning.say(format!("the last good model stays; your text is kept, and {again} brings it back")),
            );
        }
    } else if editing && ![Key::ctrl('s'), Key::plain(KeyCode::F(1))].contains(&key.latin()) {
        editor::key(app.tab_mut(), key);
    } else if let Some(action) = app.keymap.action_for(key, app.tab()) {
        let digit = if let KeyCode::Char(digit @ '1'..='9') = key.code { Some(digit.to_string()) } else { None };
        perform(app, action, &digit.filter(|_| action.name == "tab").unwrap_or_default());
    }
}

fn mouse(app: &mut App, event: MouseEvent) {
    let at = Position::new(event.column, event.row);
    if at.y == 0 {
        app.current = panels::tab_at(app, at.x).unwrap_or(app.current);
        return;
    }
    let Some((panel, area)) = app.placed().into_iter().find(|(_, area)| area.contains(at)) else { return };
    app.tab_mut().focus = panel;
    let wheel = |up: &'static str, down: &'static str| match event.kind {
        MouseEventKind::ScrollUp => Some(up),
        MouseEventKind::ScrollDown => Some(down),
        _ => None,
    };
    let name = match panel {
        Panel::Fields => {
            let (view, field) = (app.tab().view, panels::field_at(app, area, at.y));
            app.tab_mut().picked.extend(field.map(|index| (view, index)));
            wheel("increase", "decrease").filter(|_| field.is_some())
        }
        Panel::Plot(plot) => {
            if let Some(point) = panels::point_at(app, plot, area, at) {
                actions::put_cursor(app.tab_mut(), plot, point);
            }
            wheel("zoom-in", "zoom-out")
        }
        Panel::Sheet(_) | Panel::Editor => wheel("row-up", "row-down"),
    };
    if let Some(action) = name.and_then(actions::named) {
        perform(app, action, "");
    }
}
