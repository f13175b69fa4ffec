//! The built-in themes' legibility, and users' theme files, good and bad.

use std::collections::HashSet;

use super::super::color::Depth;
use super::*;
use crate::figure::Ink;

fn load_among(files: &[(&str, &str)], name: &str) -> Result<Theme, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(format!("{name}.toml")), text).unwrap();
    }
    let entry = list_themes(Some(folder.path())).into_iter().find(|entry| entry.name == name).unwrap();
    entry.theme.map_err(|error| error.to_string())
}

/// As WCAG 2 defines it.
fn contrast(one: Color, other: Color) -> f64 {
    let luminance = |color| {
        let Color::Rgb(red, green, blue) = color else { panic!("{color} is not RGB") };
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            low @ ..=0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        };
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05
    };
    let ratio: f64 = luminance(one) / luminance(other);
    ratio.max(ratio.recip())
}

#[test]
fn built_in_themes_keep_series_and_selection_apart_at_every_depth() {
    let themes = list_themes(None);
    let names: Vec<&str> = themes.iter().map(|entry| entry.name.as_str()).collect();
    assert_eq!(names, ["terminal", "colorblind", "dark", "light", "mono"]);
    for ThemeEntry { name, theme } in themes {
        for depth in [Depth::True, Depth::Ansi256, Depth::Ansi16, Depth::None] {
            let theme = theme.as_ref().unwrap().adapted(depth);
            let shown = |color: Option<Color>| depth.reduce(color.unwrap_or_default());
            let background = shown(theme.base.bg);
            assert_eq!(theme.is_monochrome(), name == "mono" || depth == Depth::None);
            assert!(
                theme.selection.add_modifier.contains(Modifier::REVERSED) || shown(theme.selection.bg) != background
            );
            let colors: HashSet<Color> = theme.series.iter().map(|style| shown(style.fg)).collect();
            assert_eq!(colors.len(), theme.series.len(), "{name} at {depth:?}: {colors:?}");
            for style in theme.series.iter().chain(&theme.faint).chain([&theme.muted, &theme.border]) {
                assert!(background == Color::Reset || shown(style.fg) != background, "{name} at {depth:?}: {style:?}");
            }
        }
    }
}

#[test]
fn text_and_lines_meet_the_usual_contrast() {
    for name in ["dark", "light", "colorblind"] {
        let theme = load_theme(name, None).unwrap();
        let against = |style: &Style| contrast(style.fg.unwrap(), style.bg.or(theme.base.bg).unwrap());
        for style in
            [theme.text, theme.muted, theme.selection, theme.tab_active, theme.good, theme.warning, theme.error]
        {
            assert!(against(&style) >= 4.5, "{name}: {style:?}");
        }
        assert!(theme.series.iter().all(|style| against(style) >= 3.0), "{name}");
    }
}

#[test]
fn a_version_1_theme_loads_and_recolours_its_parent() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/shell/v1/themes");
    let theme = load_theme("forest", Some(&folder)).unwrap();
    let moss = Color::Rgb(0x88, 0xaa, 0x66);
    assert_eq!(theme.selection, Style::new().fg(Color::Black).bg(moss).underlined());
    assert_eq!(theme.border_focused, Style::new().fg(Color::LightGreen));
    assert_eq!(theme.base, load_theme("dark", None).unwrap().base);
    let inks = [Ink::Series(1), Ink::Series(2), Ink::Faint(5)].map(|ink| theme.ink(ink));
    assert_eq!(inks, [Style::new().fg(Color::Indexed(208)).bold(), Style::new().fg(moss), Style::new().green().dim()]);
}

#[test]
fn a_users_theme_can_amend_the_built_in_one_of_its_name() {
    let files = [("dark", "\u{feff}inherits = 'dark'\n[palette]\nrule = 'red'")];
    assert_eq!(load_among(&files, "dark").unwrap().border.fg, Some(Color::Red));
    assert_eq!(load_among(&files, "light").ok(), load_theme("light", None).ok());
}

#[test]
fn each_mistake_is_named_with_its_file_and_line() {
    let cases = [
        ("\ninherit = 'dark'", "bad.toml, line 2: unknown key `inherit`; did you mean `inherits`"),
        ("inherits = 'drak'", "bad.toml, line 1: there is no theme `drak`; did you mean `dark`"),
        ("inherits = 'child'", "child.toml, line 1: the themes inherit in a circle: bad -> child -> bad"),
        ("inherits = 'bad'", "bad.toml, line 1: the themes inherit in a circle: bad -> bad"),
        ("[styles]\ntitel = 'red'", "bad.toml, line 2: unknown style `titel`; did you mean `title`"),
        ("[styles]\ntitle = 'red blue'", "bad.toml, line 2: `blue` is a second colour"),
        ("[styles]\ntitle = 'red on'", "bad.toml, line 2: a colour must follow `on`"),
        ("series = [\n'red',\n'gren']", "bad.toml, line 3: `gren` is not"),
        ("[palette]\n\nmoss = '#8a6'", "bad.toml, line 3: `#8a6` needs six"),
        ("\n[styles", "bad.toml, line 2: "),
    ];
    for (text, expected) in cases {
        let error = load_among(&[("bad", text), ("child", "inherits = 'bad'")], "bad").unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}
