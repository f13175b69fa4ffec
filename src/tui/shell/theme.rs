//! The styles that the dashboard draws with.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use super::color::Depth;
use crate::figure::Ink;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theme {
    pub name: String,
    pub description: String,
    /// The background, and the colour of whatever has none of its own.
    pub base: Style,
    pub text: Style,
    pub muted: Style,
    pub border: Style,
    pub border_focused: Style,
    pub title: Style,
    pub accent: Style,
    pub selection: Style,
    pub tab: Style,
    pub tab_active: Style,
    /// Keys in the footer and in help.
    pub key: Style,
    pub good: Style,
    pub warning: Style,
    pub error: Style,
    /// What it has been adapted to.
    pub(super) depth: Depth,
    pub(super) series: Vec<Style>,
    pub(super) faint: Vec<Style>,
}

impl Theme {
    pub const DEFAULT_NAME: &str = "terminal";

    /// Series take the theme's colours in turn.
    pub fn ink(&self, ink: Ink) -> Style {
        let in_turn = |styles: &[Style], index: usize| styles.get(index % styles.len().max(1)).copied();
        match ink {
            Ink::Series(index) => in_turn(&self.series, index).unwrap_or(self.text),
            Ink::Faint(index) => in_turn(&self.faint, index).unwrap_or(self.muted),
            Ink::Text => self.text,
            Ink::Muted => self.muted,
            Ink::Accent => self.accent,
            Ink::Good => self.good,
            Ink::Bad => self.error,
        }
    }

    /// Whether series need something other than colour to tell them apart.
    pub fn is_monochrome(&self) -> bool {
        self.series.windows(2).all(|pair| pair[0].fg == pair[1].fg)
    }

    /// What would be lost with a colour at `depth` is kept another way.
    pub(super) fn with_visible_highlights(&self, depth: Depth) -> Self {
        let mut theme = Self { depth, ..self.clone() };
        let background = depth.reduce(self.base.bg.unwrap_or_default());
        let vanishes = |color: Option<Color>| color.is_some_and(|color| depth.reduce(color) == background);
        for highlight in [&mut theme.selection, &mut theme.tab_active] {
            if vanishes(highlight.bg) {
                *highlight = highlight.add_modifier(Modifier::REVERSED);
            }
        }
        for quiet in [&mut theme.muted, &mut theme.border, &mut theme.tab].into_iter().chain(&mut theme.faint) {
            if background != Color::Reset && vanishes(quiet.fg) {
                *quiet = quiet.fg(Color::DarkGray);
            }
        }
        theme
    }

    /// Gives the base colours to every cell left without its own. Call it last, so that it reaches pop-ups too.
    pub fn underlay(&self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            for (color, base) in [(&mut cell.fg, self.base.fg), (&mut cell.bg, self.base.bg)] {
                if *color == Color::Reset {
                    *color = base.unwrap_or_default();
                }
            }
        }
    }
}
