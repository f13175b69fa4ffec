//! The equation editor. The tab follows every version of the text that is a model, and keeps the last while it is not.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::{Modifier, Style};
use tui_textarea::{CursorMove, TextArea};

use crate::text::printable;
use crate::tui::shell::Key;
use crate::tui::state::{Cause, Editor, Tab};

fn clean_lines(text: &str) -> Vec<String> {
    text.split('\n').map(|line| printable(line.trim_end_matches('\r')).into()).collect()
}

pub fn open(tab: &mut Tab) {
    let text = tab.unfinished_equations.take().unwrap_or_else(|| tab.system().text.clone());
    let mut text = TextArea::new(clean_lines(text.trim_end()));
    text.move_cursor(CursorMove::Bottom);
    text.move_cursor(CursorMove::End);
    // The panel gives the colours, and the terminal the cursor.
    text.set_selection_style(Style::new().add_modifier(Modifier::REVERSED));
    text.set_cursor_line_style(Style::new());
    text.set_cursor_style(Style::new());
    tab.history.seal();
    tab.editor = Some(Editor { text, fault: None, base: tab.study.clone() });
    follow(tab);
}

/// It is false if the text has a fault, and so is only kept for next time.
pub fn close(tab: &mut Tab) -> bool {
    tab.unfinished_equations = tab.unfinished_text();
    tab.editor = None;
    tab.unfinished_equations.is_none()
}

pub fn key(tab: &mut Tab, key: Key) {
    let Some(Editor { text, .. }) = &mut tab.editor else { return };
    let control = key.modifiers.contains(KeyModifiers::CONTROL);
    let key = if control { key.latin() } else { key };
    let changed = match key.code {
        KeyCode::Char('u') if control => {
            text.move_cursor(CursorMove::End);
            text.delete_line_by_head()
        }
        KeyCode::Char('z' | '_') if control => text.undo(),
        KeyCode::Char('l') if control => text.clear(),
        KeyCode::Tab => text.insert_str(" "),
        _ => text.input(KeyEvent::from(key)),
    };
    if changed {
        follow(tab);
    }
}

/// LaTeX and the like come in as popdyn's own language, so that the user sees how they were read. What cannot be read
/// comes in as it is, and the editor shows why.
pub fn paste(tab: &mut Tab, pasted: &str) {
    let pasted = clean_lines(pasted).join("\n");
    let translated = tab.system().translate_paste(&pasted).filter(|translated| *translated != pasted);
    let Some(Editor { text, .. }) = &mut tab.editor else { return };
    let cursor = text.cursor();
    let before: String = text.lines()[cursor.0].chars().take(cursor.1).filter(|_| !text.is_selecting()).collect();
    match translated.filter(|_| !before.contains('#')) {
        // A statement does not go on with the one that the cursor stands after.
        Some(statements) if statements.contains(" = ") && before.contains('=') => {
            text.insert_str(format!("\n{statements}"))
        }
        translated => text.insert_str(translated.unwrap_or(pasted)),
    };
    follow(tab);
}

fn follow(tab: &mut Tab) {
    let Some(editor) = &mut tab.editor else { return };
    let text = editor.text.lines().join("\n");
    let base = &editor.base;
    let edited = if text.trim_end() == base.setup.system().text.trim_end() {
        Ok(base.clone())
    } else {
        base.setup.model.with_equations(&text).and_then(|model| base.with_model(&model))
    };
    match edited.and_then(|study| study.setup.check().map(|()| study)) {
        Ok(study) => {
            editor.fault = None;
            tab.change(Some(Cause::Typing), |tab| tab.study = study);
        }
        Err(fault) => editor.fault = Some(fault),
    }
}
