//! What the environment says the terminal can show.

use std::sync::{LazyLock, OnceLock};

use super::color::{ColorChoice, Depth};
use super::decoder::Dialect;
use crate::figure::Glyphs;

/// The red, green and blue that the terminal has named as its background.
static BACKGROUND: OnceLock<[u8; 3]> = OnceLock::new();

pub(super) fn note_background(channels: [u8; 3]) {
    BACKGROUND.get_or_init(|| channels);
}

/// Asks the terminal for its background.
pub(super) const BACKGROUND_REQUEST: &str = "\x1b]11;?\x07";

/// What the terminal has answered, or else what `COLORFGBG` says, or else a dark one.
pub(super) fn background() -> [u8; 3] {
    static GUESSED: LazyLock<[u8; 3]> = LazyLock::new(|| guess_background(&variable("COLORFGBG")));
    *BACKGROUND.get().unwrap_or(&GUESSED)
}

/// `colors` ends in the number of the background among the sixteen.
fn guess_background(colors: &str) -> [u8; 3] {
    if matches!(colors.rsplit(';').next(), Some("7" | "15")) { [255; 3] } else { [24; 3] }
}

/// Looks a variable up. One that is not set is empty.
type Variables<'a> = &'a dyn Fn(&str) -> String;

fn variable(name: &str) -> String {
    std::env::var_os(name).unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Braille, unless the terminal or the locale is known not to have it.
pub fn default_glyphs() -> Glyphs {
    glyphs_for(&variable)
}

impl ColorChoice {
    pub fn depth(self) -> Depth {
        match self {
            Self::Auto => depth_for(&variable),
            Self::Fixed(depth) => depth,
        }
    }
}

pub(super) fn dialect() -> Dialect {
    dialect_of(&variable("TERM"))
}

fn dialect_of(term: &str) -> Dialect {
    match term.split(['-', '.']).next() {
        Some("rxvt" | "putty") => Dialect::Rxvt,
        Some("linux") => Dialect::LinuxConsole,
        _ => Dialect::Common,
    }
}

/// A DEC terminal, such as `vt100` or `vt220`, or less.
fn is_antique(term: &str) -> bool {
    term == "dumb" || term.strip_prefix("vt").is_some_and(|model| model.starts_with(|c: char| c.is_ascii_digit()))
}

fn glyphs_for(variable: Variables) -> Glyphs {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().map(variable).find(|value| !value.is_empty());
    let character_set =
        locale.as_deref().and_then(|locale| locale.split_once('.')).map(|(_, set)| set.replace('-', ""));
    let foreign = character_set.is_some_and(|set| !set.starts_with("utf8"));
    let term = variable("TERM");
    if foreign || is_antique(&term) {
        Glyphs::Ascii
    } else if dialect_of(&term) == Dialect::LinuxConsole {
        Glyphs::Blocks
    } else {
        Glyphs::Braille
    }
}

fn depth_for(variable: Variables) -> Depth {
    // `TERM` survives SSH where `COLORTERM` does not, and these names promise true colour.
    const TRUE_COLOR: [&str; 7] = ["direct", "truecolor", "kitty", "alacritty", "foot", "wezterm", "ghostty"];
    let term = variable("TERM");
    if !variable("NO_COLOR").is_empty() || is_antique(&term) || term.ends_with("-mono") || term.ends_with("-m") {
        Depth::None
    } else if matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit")
        || TRUE_COLOR.iter().any(|name| term.contains(name))
        || (term.is_empty() && !variable("WT_SESSION").is_empty())
    {
        Depth::True
    } else if term.contains("256") {
        Depth::Ansi256
    } else {
        Depth::Ansi16
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_environment_picks_glyphs_and_depth() {
        let cases = [
            ("", Glyphs::Braille, Depth::Ansi16),
            ("TERM=xterm-256color LANG=C", Glyphs::Braille, Depth::Ansi256),
            ("TERM=xterm-256color COLORTERM=truecolor LANG=ru_RU.utf8", Glyphs::Braille, Depth::True),
            ("TERM=xterm-kitty LC_CTYPE=UTF-8 LANG=ru_RU.KOI8-R", Glyphs::Braille, Depth::True),
            ("TERM=vte-256color NO_COLOR=", Glyphs::Braille, Depth::Ansi256),
            ("COLORTERM=truecolor NO_COLOR=1 LANG=sr_RS.UTF-8@latin", Glyphs::Braille, Depth::None),
            ("TERM=xterm LC_ALL=ru_RU.CP1251 LANG=en_US.UTF-8", Glyphs::Ascii, Depth::Ansi16),
            ("TERM=linux LANG=ru_RU.UTF-8", Glyphs::Blocks, Depth::Ansi16),
            ("TERM=vt100 COLORTERM=truecolor LANG=en_US.UTF-8", Glyphs::Ascii, Depth::None),
        ];
        for (settings, glyphs, depth) in cases {
            let variable = |name: &str| {
                let value = settings.split(' ').find_map(|setting| setting.strip_prefix(name)?.strip_prefix('='));
                value.unwrap_or_default().to_lowercase()
            };
            assert_eq!((glyphs_for(&variable), depth_for(&variable)), (glyphs, depth), "{settings}");
        }
    }
}
