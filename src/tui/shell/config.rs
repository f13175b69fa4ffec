//! The user's config file: language, theme, drawing, colour depth, mouse and keys.

use std::path::Path;
use std::str::FromStr;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::color::ColorChoice;
use super::key::Key;
use super::settings_file::{NameKind, Problem, SettingsError, SettingsFile, Table};
use crate::figure::Glyphs;
use crate::files::Folders;
use crate::locale::Language;
use crate::text::nearest;

const KEYS: [&str; 7] = ["version", "lang", "theme", "drawing", "color", "mouse", "keys"];
const LANGUAGES: [Language; 2] = [Language::En, Language::Ru];
const UNBOUND: &str = "none";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    pub language: Option<Language>,
    /// The name of a theme whose file exists.
    pub theme: Option<String>,
    pub drawing: Option<Glyphs>,
    pub color: ColorChoice,
    pub mouse: bool,
    /// In the file's order, each key once.
    pub keys: Vec<Binding>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// Already [`Key::latin`].
    pub key: Key,
    /// `None` takes the key's usual action away.
    pub action: Option<String>,
}

#[derive(Deserialize)]
struct Written {
    lang: Option<Spanned<String>>,
    theme: Option<Spanned<String>>,
    drawing: Option<Spanned<Value>>,
    color: Option<Spanned<Value>>,
    #[serde(default)]
    mouse: bool,
    #[serde(default)]
    keys: Table<Spanned<String>>,
}

impl Config {
    /// The defaults where there is no file. Keys can be bound to the names in `actions`.
    pub fn load(folders: Option<&Folders>, actions: &[&str]) -> Result<Self, SettingsError> {
        match folders.filter(|folders| folders.config_file().exists()) {
            Some(folders) => Self::parse(&SettingsFile::read(&folders.config_file())?, &folders.themes(), actions),
            None => Ok(Self::default()),
        }
    }

    fn parse(file: &SettingsFile, themes: &Path, actions: &[&str]) -> Result<Self, SettingsError> {
        let written: Written = file.parse(&KEYS)?;
        if let Some(theme) = &written.theme {
            let names = super::theme_files::theme_names(Some(themes));
            file.require_known(theme, NameKind::Theme, &names.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        if let Some(code) = &written.lang {
            file.require_known(code, NameKind::Language, &LANGUAGES.map(Language::code))?;
        }
        Ok(Self {
            language: written.lang.and_then(|code| language_of(code.get_ref())),
            theme: written.theme.map(Spanned::into_inner),
            drawing: choice(file, written.drawing, Problem::Drawing)?,
            color: choice(file, written.color, Problem::Depth)?.unwrap_or_default(),
            mouse: written.mouse,
            keys: bindings(file, &written.keys, actions)?,
        })
    }
}

/// The config's language alone, whatever else is wrong with it: a command does not fail over the dashboard's settings.
pub fn configured_language(folders: Option<&Folders>) -> Option<Language> {
    let settings: toml::Table = SettingsFile::read(&folders?.config_file()).ok()?.deserialize().ok()?;
    language_of(settings.get("lang")?.as_str()?)
}

fn language_of(code: &str) -> Option<Language> {
    LANGUAGES.into_iter().find(|language| language.code() == code)
}

/// Reads a value as its flag does. `256` and `true` need no quotes.
fn choice<T: FromStr>(
    file: &SettingsFile,
    value: Option<Spanned<Value>>,
    problem: fn(T::Err) -> Problem,
) -> Result<Option<T>, SettingsError> {
    let Some(value) = value else { return Ok(None) };
    let text = value.get_ref().as_str().map_or_else(|| value.get_ref().to_string(), String::from);
    text.parse().map(Some).map_err(|error| file.error(value.span(), problem(error)))
}

fn bindings(
    file: &SettingsFile,
    keys: &Table<Spanned<String>>,
    actions: &[&str],
) -> Result<Vec<Binding>, SettingsError> {
    let mut bindings: Vec<Binding> = Vec::new();
    for (spelling, action) in keys {
        let name = spelling.get_ref();
        let refuse = |problem| file.error(spelling.span(), problem);
        if KEYS.contains(&name.as_str()) {
            return Err(refuse(Problem::UnderKeys(name.clone())));
        }
        let key = name.parse::<Key>().map_err(|error| refuse(Problem::Key(error)))?.latin();
        if bindings.iter().any(|earlier| earlier.key == key) {
            return Err(refuse(Problem::BoundTwice { name: name.clone(), key }));
        }
        let action = action.get_ref().as_str();
        if action != UNBOUND && !actions.contains(&action) {
            // There are too many actions to list.
            let meant = nearest(action, actions.iter().copied().chain([UNBOUND])).map(String::from);
            return Err(refuse(Problem::UnknownAction { name: action.into(), meant }));
        }
        bindings.push(Binding { key, action: (action != UNBOUND).then(|| action.into()) });
    }
    Ok(bindings)
}

#[cfg(test)]
mod tests {
    use super::super::color::Depth;
    use super::*;

    const ACTIONS: [&str; 2] = ["fit", "undo"];

    #[test]
    fn a_version_1_file_loads_and_a_missing_one_gives_the_defaults() {
        let config = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/shell/v1");
        let mut folders = Folders { state: config.clone(), config };
        let keys = vec![
            Binding { key: Key::ctrl('s'), action: Some("fit".into()) },
            Binding { key: Key::char('q'), action: None },
        ];
        let color = ColorChoice::Fixed(Depth::Ansi256);
        let expected = Config {
            language: None,
            theme: Some("forest".into()),
            drawing: Some(Glyphs::Blocks),
            color,
            mouse: true,
            keys,
        };
        assert_eq!(Config::load(Some(&folders), &ACTIONS), Ok(expected));
        folders.config.push("missing");
        assert_eq!(Config::load(Some(&folders), &ACTIONS), Ok(Config::default()));
    }

    #[test]
    fn each_mistake_is_named_with_its_line() {
        let cases = [
            ("\nthem = 'dark'", "line 2: unknown key `them`; did you mean `theme`"),
            ("theme = 'drak'", "line 1: unknown theme `drak`; did you mean `dark`"),
            ("\n\ndrawing = 'brail'", "line 3: "),
            ("lang = 'rus'", "line 1: unknown language `rus`; did you mean `ru`"),
            ("color = 88", "line 1: `88` is not a colour depth"),
            ("\nmouse = 'yes'", "line 2: invalid type"),
            ("\ntheme = dark", "line 2: "),
            ("novelty = 1\nversion = 2", "line 2: version 2 needs a newer popdyn"),
            ("[keys]\nf = 'fitt'", "line 2: unknown action `fitt`; did you mean `fit`"),
            ("[keys]\npgdown = 'fit'", "line 2: `pgdown` is not a key"),
            ("[keys]\nF = 'fit'\nshift-f = 'undo'", "line 3: `shift-f` is the key F"),
            ("[keys]\ntheme = 'dark'", "line 2: `theme` belongs above `[keys]`"),
        ];
        for (text, expected) in cases {
            let file = SettingsFile { name: "config.toml".into(), text: text.into() };
            let error = Config::parse(&file, Path::new("missing"), &ACTIONS).unwrap_err().to_string();
            assert!(error.starts_with(&format!("config.toml, {expected}")), "{error}");
        }
    }
}
