//! Finds theme files, built in and the user's, and resolves their inheritance and palettes.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use include_dir::{Dir, include_dir};
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;
use toml::Spanned;

use super::color::{ANSI, Depth};
use super::settings_file::{NameKind, Problem, SettingsError, SettingsFile, Table};
use super::theme::Theme;
use crate::text::{Choices, printable};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/themes");

const KEYS: [&str; 7] = ["version", "description", "inherits", "series", "faint", "palette", "styles"];
#[rustfmt::skip]
const STYLES: [&str; 14] = [
    "base", "text", "muted", "border", "border_focused", "title", "accent", "selection", "tab", "tab_active", "key",
    "good", "warning", "error",
];
const ATTRIBUTES: [(&str, Modifier); 5] = [
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underline", Modifier::UNDERLINED),
    ("reverse", Modifier::REVERSED),
];

impl Default for Theme {
    fn default() -> Self {
        load_theme(Self::DEFAULT_NAME, None).expect("the built-in themes are tested")
    }
}

impl Theme {
    /// The theme to draw with at `depth`, under the same name.
    pub fn adapted(&self, depth: Depth) -> Self {
        if depth != Depth::None {
            return self.with_visible_highlights(depth);
        }
        let mono = load_theme("mono", None).unwrap_or_default();
        Self { name: self.name.clone(), description: self.description.clone(), ..mono }
    }
}

/// One theme's name, and what came of reading it.
#[derive(Clone, Debug)]
pub struct ThemeEntry {
    pub name: String,
    pub theme: Result<Theme, SettingsError>,
}

/// Every theme, the default first. `folder` holds the user's, which hide built-in ones of the same name.
pub fn list_themes(folder: Option<&Path>) -> Vec<ThemeEntry> {
    theme_names(folder).into_iter().map(|name| ThemeEntry { theme: load_theme(&name, folder), name }).collect()
}

pub fn load_theme(name: &str, folder: Option<&Path>) -> Result<Theme, SettingsError> {
    resolve(name, &lineage(name, folder)?)
}

pub(super) fn theme_names(folder: Option<&Path>) -> Vec<String> {
    let users = folder.and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
    let paths = BUILT_IN.files().map(|file| file.path().to_owned()).chain(users.map(|entry| entry.path()));
    let name = |path: &Path| Some(path.file_name()?.to_str()?.strip_suffix(".toml")?.to_owned());
    let mut names: Vec<String> = paths.filter_map(|path| name(&path)).collect();
    names.retain(|name| !name.starts_with('.') && printable(name) == *name);
    names.sort_by_key(|name| (name != Theme::DEFAULT_NAME, name.clone()));
    names.dedup();
    names
}

#[derive(Deserialize)]
struct Written {
    #[serde(default)]
    description: String,
    inherits: Option<Spanned<String>>,
    series: Option<Vec<Spanned<String>>>,
    faint: Option<Vec<Spanned<String>>>,
    #[serde(default)]
    palette: Table<Spanned<String>>,
    #[serde(default)]
    styles: Table<Spanned<String>>,
}

struct Layer {
    name: String,
    built_in: bool,
    file: SettingsFile,
    written: Written,
}

fn read_layer(name: &str, folder: Option<&Path>) -> Result<Layer, SettingsError> {
    let file_name = format!("{name}.toml");
    let own = folder.map(|folder| folder.join(&file_name)).filter(|path| path.symlink_metadata().is_ok());
    let file = match (&own, BUILT_IN.get_file(&file_name).and_then(|file| file.contents_utf8())) {
        (Some(path), _) => SettingsFile::read(path)?,
        (None, Some(text)) => SettingsFile { name: format!("built-in {file_name}"), text: text.into() },
        (None, None) => {
            let choices = Choices::new(name, theme_names(folder).iter().map(String::as_str));
            return Err(SettingsError::UnknownTheme { name: name.into(), choices });
        }
    };
    let written: Written = file.parse(&KEYS)?;
    written.styles.keys().try_for_each(|style| file.require_known(style, NameKind::Style, &STYLES))?;
    Ok(Layer { name: name.into(), built_in: own.is_none(), file, written })
}

/// The theme, its parent, and so on to the built-in default, which fills whatever is left.
fn lineage(name: &str, folder: Option<&Path>) -> Result<Vec<Layer>, SettingsError> {
    let mut layers = Vec::new();
    let mut layer = read_layer(name, folder)?;
    while let Some(parent) = &layer.written.inherits {
        let refuse = |problem| layer.file.error(parent.span(), problem);
        let parent = parent.get_ref();
        // A user's `dark` that inherits `dark` means the built-in one, and built-in themes know only each other.
        let hides_parent = *parent == layer.name && BUILT_IN.contains(format!("{parent}.toml"));
        let next =
            read_layer(parent, folder.filter(|_| !layer.built_in && !hides_parent)).map_err(|error| match error {
                SettingsError::UnknownTheme { .. } => refuse(Problem::Parent(error)),
                error => error,
            })?;
        let met = || layers.iter().chain([&layer]);
        if met().any(|earlier| earlier.file.name == next.file.name) {
            let circle = met().chain([&next]).map(|layer| layer.name.clone()).collect();
            return Err(refuse(Problem::Circle(circle)));
        }
        layers.push(std::mem::replace(&mut layer, next));
    }
    layers.extend([layer, read_layer(Theme::DEFAULT_NAME, None)?]);
    Ok(layers)
}

/// Palettes are merged first, so that a theme can recolour its parent's styles by its palette alone.
fn resolve(name: &str, layers: &[Layer]) -> Result<Theme, SettingsError> {
    let mut palette = Palette::default();
    for Layer { file, written, .. } in layers.iter().rev() {
        for (name, value) in &written.palette {
            let color =
                Palette::default().color(value.get_ref()).map_err(|problem| file.error(value.span(), problem))?;
            palette.0.insert(name.get_ref(), color);
        }
    }
    let mut styles = HashMap::new();
    let mut series = Vec::new();
    let mut faint = None;
    for Layer { file, written, .. } in layers.iter().rev() {
        let read =
            |text: &Spanned<String>| palette.style(text.get_ref()).map_err(|problem| file.error(text.span(), problem));
        for (name, text) in &written.styles {
            styles.insert(name.get_ref().as_str(), read(text)?);
        }
        if let Some(texts) = &written.series {
            series = texts.iter().map(read).collect::<Result<_, _>>()?;
            faint = None;
        }
        if let Some(texts) = &written.faint {
            faint = Some(texts.iter().map(read).collect::<Result<_, _>>()?);
        }
    }
    let style = |name: &str| styles.get(name).copied().unwrap_or_default();
    Ok(Theme {
        name: name.into(),
        description: layers.first().map(|own| printable(&own.written.description).into()).unwrap_or_default(),
        base: style("base"),
        text: style("text"),
        muted: style("muted"),
        border: style("border"),
        border_focused: style("border_focused"),
        title: style("title"),
        accent: style("accent"),
        selection: style("selection"),
        tab: style("tab"),
        tab_active: style("tab_active"),
        key: style("key"),
        good: style("good"),
        warning: style("warning"),
        error: style("error"),
        faint: faint.unwrap_or_else(|| series.iter().map(|series| faded(*series, style("base"))).collect()),
        series,
        depth: Depth::True,
    })
}

/// Halfway to the background where both colours are known, and otherwise dim.
fn faded(style: Style, base: Style) -> Style {
    match (style.fg, base.bg) {
        (Some(Color::Rgb(red, green, blue)), Some(Color::Rgb(back_red, back_green, back_blue))) => {
            style.fg(Color::Rgb(red.midpoint(back_red), green.midpoint(back_green), blue.midpoint(back_blue)))
        }
        _ => style.add_modifier(Modifier::DIM),
    }
}

#[derive(Default)]
struct Palette<'a>(HashMap<&'a str, Color>);

impl Palette<'_> {
    fn color(&self, word: &str) -> Result<Color, Problem> {
        let mut own: Vec<(&str, Color)> = self.0.iter().map(|(name, color)| (*name, *color)).collect();
        own.sort_by_key(|(name, _)| *name);
        let named = || own.iter().copied().chain(ANSI).chain([("default", Color::Reset)]);
        if let Some((_, color)) = named().find(|(name, _)| *name == word) {
            Ok(color)
        } else if let Some(digits) = word.strip_prefix('#') {
            let well_formed = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
            let color = u32::from_str_radix(digits, 16).ok().filter(|_| well_formed).map(Color::from_u32);
            color.ok_or_else(|| Problem::BadDigits(word.into()))
        } else {
            let choices = || Choices::new(word, named().map(|(name, _)| name));
            word.parse()
                .map(Color::Indexed)
                .map_err(|_| Problem::UnknownColor { word: word.into(), choices: choices() })
        }
    }

    /// Reads attributes, a colour, and a background after `on`, as in `bold white on blue`.
    fn style(&self, text: &str) -> Result<Style, Problem> {
        let mut style = Style::new();
        let mut words = text.split_whitespace();
        while let Some(word) = words.next() {
            style = match ATTRIBUTES.iter().find(|(name, _)| *name == word) {
                Some((_, attribute)) => style.add_modifier(*attribute),
                None if word == "on" => style.bg(self.color(words.next().ok_or(Problem::NoBackground)?)?),
                None => {
                    let color = self.color(word)?;
                    if style.fg.is_some() {
                        return Err(Problem::SecondColor(word.into()));
                    }
                    style.fg(color)
                }
            };
        }
        Ok(style)
    }
}

#[cfg(test)]
#[path = "theme_tests.rs"]
mod tests;
