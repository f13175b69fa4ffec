//! Themes, the kind of drawing, and the mouse.

use crate::figure::Glyphs;
use crate::files::Folders;
use crate::present::{Worded, say};
use crate::tui::shell::{Request, ThemeEntry, list_themes, load_theme};
use crate::tui::state::{Choice, Chosen, Dashboard, Item, Outcome, Overlay, Picker, Reason, refuse};

pub fn theme(state: &mut Dashboard, name: &str) -> Outcome {
    let folder = state.folders.as_ref().map(Folders::themes);
    let voice = state.voice;
    let look = &mut state.look;
    if !name.is_empty() {
        look.theme = load_theme(name, folder.as_deref()).map_err(Reason::new)?.adapted(look.depth);
        look.chosen_theme = Some(Chosen { value: name.into(), over: state.config.theme.clone() });
        return Ok(());
    }
    let themes = list_themes(folder.as_deref());
    let present = themes.iter().position(|entry| entry.name == look.theme.name).unwrap_or(0);
    let item = |entry: ThemeEntry| {
        let about = entry.theme.map_or_else(|error| error.words(voice), |theme| theme.description);
        Item::new(entry.name.clone(), about, Choice::Action { name: "theme", argument: entry.name })
    };
    let earlier_theme = Some(Box::new((look.theme.clone(), look.chosen_theme.clone())));
    let picker = Picker::new(voice.pick("Themes", "Темы"), themes.into_iter().map(item).collect(), present);
    state.overlay = Some(Overlay::Picker(Picker { earlier_theme, ..picker }));
    Ok(())
}

/// The named kind, or else the next.
pub fn drawing(state: &mut Dashboard, name: &str) -> Outcome {
    let mut after_present = Glyphs::ALL.into_iter().cycle().skip_while(|glyphs| *glyphs != state.look.glyphs).skip(1);
    let Some(glyphs) = (if name.is_empty() { after_present.next() } else { name.parse().ok() }) else {
        return refuse!("the choices are braille, blocks and ascii", "варианты: braille, blocks и ascii");
    };
    state.look.glyphs = glyphs;
    state.look.chosen_glyphs = Some(Chosen { value: glyphs, over: state.config.drawing });
    state.tell(say!(state.voice, "drawing with {glyphs}", "графика: {glyphs}"));
    Ok(())
}

pub fn toggle_mouse(state: &mut Dashboard, _: &str) -> Outcome {
    state.look.mouse ^= true;
    state.requests.push(Request::Mouse(state.look.mouse));
    state.tell(match state.look.mouse {
        true => say!(
            state.voice,
            "the mouse is on; Shift usually still selects text",
            "мышь включена; текст выделяется с Shift"
        ),
        false => say!(state.voice, "the mouse is off", "мышь выключена"),
    });
    Ok(())
}
