//! Themes, the kind of drawing, and the mouse.

use super::tell;
use crate::figure::Glyphs;
use crate::files::Folders;
use crate::tui::app::App;
use crate::tui::notice::{Outcome, refuse};
use crate::tui::overlays::{Item, Picker};
use crate::tui::saved::Chosen;
use crate::tui::shell::{Request, list_themes, load_theme};

fn wear(app: &mut App, name: &str) -> Outcome {
    let theme = load_theme(name, app.folders.as_ref().map(Folders::themes).as_deref()).or_else(refuse)?;
    app.look.theme = theme.adapted(app.look.depth);
    app.look.chosen_theme = Some(Chosen { value: name.into(), over: app.config.theme.clone() });
    Ok(())
}

pub fn theme(app: &mut App, name: &str) -> Outcome {
    if !name.is_empty() {
        return wear(app, name);
    }
    let themes = list_themes(app.folders.as_ref().map(Folders::themes).as_deref());
    let present = themes.iter().position(|entry| entry.name == app.look.theme.name).unwrap_or(0);
    let item = |entry: crate::tui::shell::ThemeEntry| {
        let about = entry.theme.map_or_else(|error| error.to_string(), |theme| theme.description);
        Item::new(entry.name.clone(), about, move |app| wear(app, &entry.name))
    };
    let before = (app.look.theme.clone(), app.look.chosen_theme.clone());
    let picker = Picker::new("Themes", themes.into_iter().map(item).collect()).at(present);
    picker.previewing(move |app| (app.look.theme, app.look.chosen_theme) = before).open(app);
    Ok(())
}

/// The named kind, or else the next.
pub fn drawing(app: &mut App, name: &str) -> Outcome {
    let mut after_present = Glyphs::ALL.into_iter().cycle().skip_while(|glyphs| *glyphs != app.look.glyphs).skip(1);
    let glyphs =
        if name.is_empty() { after_present.next().unwrap_or_default() } else { name.parse().or_else(refuse)? };
    app.look.glyphs = glyphs;
    app.look.chosen_glyphs = Some(Chosen { value: glyphs, over: app.config.drawing });
    tell(app, format!("drawing with {glyphs}"))
}

pub fn toggle_mouse(app: &mut App, _: &str) -> Outcome {
    app.look.mouse ^= true;
    app.requests.push(Request::Mouse(app.look.mouse));
    tell(app, if app.look.mouse { "the mouse is on; Shift usually still selects text" } else { "the mouse is off" })
}
