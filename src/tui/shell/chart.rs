//! A figure's cells in a theme's colours.
//!
//! Backgrounds are mixed from a series' colour and the paper: the theme's own, or else the terminal's.

use std::cell::OnceCell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::Span;

use super::color::{Depth, channels_of, mixed, nearest_free_hue};
use super::environment;
use super::theme::Theme;
use crate::figure::{Cell, Colours, DrawOptions, Drawing, Glyphs, Ink, Wash};

/// The share of its series' colour in a band, which must show and yet leave the curve its contrast.
const BAND_STRENGTH: f64 = 0.2;
const OVERLAP_STRENGTH: f64 = 0.33;
/// The same in a map's regions, for each round through the theme's colours.
const REGION_STRENGTHS: [f64; 3] = [0.55, 0.25, 0.85];
/// How far an observation's colour moves from its curve's to that of text.
const DATA_CONTRAST: f64 = 0.4;

impl Theme {
    pub fn draw_options(&self, glyphs: Glyphs) -> DrawOptions {
        let colours = match self.depth {
            _ if self.is_monochrome() => Colours::None,
            Depth::True | Depth::Ansi256 => Colours::Many,
            Depth::Ansi16 | Depth::None => Colours::Few,
        };
        DrawOptions { glyphs, colours }
    }

    /// `drawing` was made for the size of `area`.
    pub fn paint(&self, drawing: &Drawing, area: Rect, buffer: &mut Buffer) {
        let palette = Palette::new(self);
        for (y, cells) in (area.y..).zip(drawing.rows()) {
            for (x, cell) in (area.x..).zip(cells).filter(|(_, cell)| !cell.is_covered()) {
                let (symbol, style) = palette.look(*cell);
                buffer[(x, y)].set_char(symbol).set_style(style);
            }
        }
    }

    /// A line of a legend.
    pub fn spans(&self, cells: &[Cell]) -> Vec<Span<'static>> {
        let palette = Palette::new(self);
        let looks = cells.iter().filter(|cell| !cell.is_covered()).map(|cell| palette.look(*cell));
        looks.map(|(symbol, style)| Span::styled(symbol.to_string(), style)).collect()
    }
}

struct Palette<'a> {
    theme: &'a Theme,
    paper: [u8; 3],
    regions: OnceCell<Vec<Color>>,
}

impl<'a> Palette<'a> {
    fn new(theme: &'a Theme) -> Self {
        let paper = theme.base.bg.and_then(channels_of).unwrap_or_else(environment::background);
        Self { theme, paper, regions: OnceCell::new() }
    }

    fn look(&self, cell: Cell) -> (char, Style) {
        let on = |style: Style, wash: Option<Wash>| wash.map_or(style, |wash| style.bg(self.wash(wash)));
        if !cell.is_blank() {
            return (cell.symbol, on(self.foreground(cell), cell.wash));
        }
        match cell.edge.map(|edge| (edge.block, edge.lower, edge.upper)) {
            Some((block, Some(lower), upper)) => (block, on(Style::new().fg(self.wash(lower)), upper)),
            // Blocks rise from below, and the terminal's own background can only be had in one by reversing.
            Some((block, None, Some(upper))) => {
                (block, Style::new().fg(self.wash(upper)).add_modifier(Modifier::REVERSED))
            }
            _ => (' ', on(Style::new(), cell.wash)),
        }
    }

    fn foreground(&self, cell: Cell) -> Style {
        let style = self.theme.ink(cell.ink);
        let has_tints = self.theme.depth != Depth::Ansi16;
        match (cell.wash, style.fg, self.theme.text.fg) {
            (Some(Wash::Region(_)), ..) if has_tints => self.theme.title,
            (Some(Wash::Region(_)), ..) => Style::new().fg(Color::Black),
            (_, Some(Color::Rgb(..)), Some(Color::Rgb(red, green, blue))) if cell.is_strong && has_tints => {
                style.fg(rgb(mixed(self.hue(cell.ink), [red, green, blue], DATA_CONTRAST)))
            }
            _ if cell.is_strong => style.add_modifier(Modifier::BOLD),
            _ => style,
        }
    }

    /// A faint ink counts as its series.
    fn hue(&self, ink: Ink) -> [u8; 3] {
        const GREY: [u8; 3] = [128; 3];
        self.theme.ink(ink.series().map_or(ink, Ink::Series)).fg.and_then(channels_of).unwrap_or(GREY)
    }

    fn wash(&self, wash: Wash) -> Color {
        let tint = |hue, strength| rgb(mixed(self.paper, hue, strength));
        match wash {
            Wash::Band(ink) => tint(self.hue(ink), BAND_STRENGTH),
            Wash::Overlap(first, second) => tint(mixed(self.hue(first), self.hue(second), 0.5), OVERLAP_STRENGTH),
            Wash::Region(Ink::Series(index)) => {
                let regions = self.regions.get_or_init(|| self.region_colors());
                regions.get(index % regions.len().max(1)).copied().unwrap_or_default()
            }
            Wash::Region(_) if self.theme.depth == Depth::Ansi16 => Color::Gray,
            Wash::Region(ink) => tint(self.hue(ink), OVERLAP_STRENGTH),
        }
    }

    fn region_colors(&self) -> Vec<Color> {
        let mut colors = Vec::new();
        for (round, strength) in REGION_STRENGTHS.into_iter().enumerate() {
            for (index, style) in self.theme.series.iter().enumerate() {
                let tint = mixed(self.paper, self.hue(Ink::Series(index)), strength);
                colors.push(match (self.theme.depth, self.theme.depth.reduce(style.fg.unwrap_or_default())) {
                    // The dark and the bright colours take turns.
                    (Depth::Ansi16, Color::Indexed(own)) => Color::Indexed(own ^ [0, 8][round % 2]),
                    (Depth::Ansi256, _) => nearest_free_hue(tint, &colors),
                    _ => rgb(tint),
                });
            }
        }
        colors
    }
}

fn rgb([red, green, blue]: [u8; 3]) -> Color {
    Color::Rgb(red, green, blue)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::super::theme_files::load_theme;
    use super::*;

    #[test]
    fn bands_and_regions_can_be_told_apart_in_every_theme_and_depth() {
        for name in ["terminal", "dark", "light", "colorblind"] {
            for depth in [Depth::True, Depth::Ansi256, Depth::Ansi16] {
                let theme = load_theme(name, None).unwrap().adapted(depth);
                let shown = |wash| depth.reduce(Palette::new(&theme).wash(wash));
                let paper = depth.reduce(theme.base.bg.unwrap_or(rgb(environment::background())));
                let regions: HashSet<Color> = (0..6).map(|index| shown(Wash::Region(Ink::Series(index)))).collect();
                assert!(regions.len() == 6 && !regions.contains(&paper), "{name} at {depth:?}: {regions:?}");
                if theme.draw_options(Glyphs::Braille).colours == Colours::Many {
                    assert!((0..6).all(|index| shown(Wash::Band(Ink::Faint(index))) != paper), "{name} at {depth:?}");
                }
            }
        }
    }
}
