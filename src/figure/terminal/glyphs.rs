//! The characters that figures are drawn with, in each of the three repertoires.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::figure::{Ink, Marker, Point};
use crate::text::Choices;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Glyphs {
    #[default]
    Braille,
    Blocks,
    Ascii,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownGlyphs {
    pub name: String,
    pub choices: Choices,
}

impl FromStr for Glyphs {
    type Err = UnknownGlyphs;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.into_iter().find(|glyphs| glyphs.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| UnknownGlyphs { name: name.into(), choices: Choices::new(name, Self::ALL.map(Self::name)) })
    }
}

impl fmt::Display for Glyphs {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Glyphs {
    pub const ALL: [Self; 3] = [Self::Braille, Self::Blocks, Self::Ascii];

    fn name(self) -> &'static str {
        match self {
            Self::Braille => "braille",
            Self::Blocks => "blocks",
            Self::Ascii => "ascii",
        }
    }

    pub(super) fn either<T>(self, unicode: T, ascii: T) -> T {
        if self == Self::Ascii { ascii } else { unicode }
    }

    /// A cell has two columns of dots, and this many rows.
    pub(super) fn dot_rows(self) -> usize {
        if self == Self::Blocks { 2 } else { 4 }
    }

    /// The character for a cell's dots, where the dot in a `row` and `column` is bit `2 * row + column`.
    pub(super) fn dots(self, dots: u8) -> char {
        match self {
            Self::Braille => {
                const BITS: [u32; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
                let bits: u32 = (0..8).filter(|dot| dots >> dot & 1 == 1).map(|dot| BITS[dot]).sum();
                char::from_u32(0x2800 + bits).unwrap_or(' ')
            }
            Self::Blocks => {
                [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'][usize::from(dots & 15)]
            }
            Self::Ascii => ascii_stroke(dots),
        }
    }

    pub(super) fn stipple(self) -> char {
        self.either('·', ':')
    }

    /// A bar that fills so many eighths of its cell from below.
    pub(super) fn bar(self, eighths: usize) -> char {
        self.either([' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'], [' ', '_', '_', '.', '=', '=', '#', '#', '#'])
            [eighths.min(8)]
    }

    /// The arrow nearest to an on-screen direction. ASCII has no slanted arrows.
    pub(super) fn arrow(self, [right, up]: Point) -> char {
        let arrows: &[char] = self.either(&['→', '↗', '↑', '↖', '←', '↙', '↓', '↘'][..], &['>', '^', '<', 'v'][..]);
        let turns = up.atan2(right) / std::f64::consts::TAU + 1.0;
        arrows[(turns * arrows.len() as f64).round() as usize % arrows.len()]
    }
}

/// The ASCII character that looks most like a curve through these dots.
fn ascii_stroke(dots: u8) -> char {
    let top = dots.trailing_zeros() / 2;
    let bottom = dots.checked_ilog2().unwrap_or(0) / 2;
    let lean = |row: u32| [0, -1, 1, 0][usize::from(dots.checked_shr(2 * row).unwrap_or(0) & 3)];
    match (top, bottom) {
        _ if bottom >= top + 2 => ['\\', '|', '/'][(i32::signum(lean(top) - lean(bottom)) + 1) as usize],
        (0, _) => '\'',
        (3, _) if dots.count_ones() > 1 => '_',
        (_, 3) => '.',
        _ => '-',
    }
}

impl Marker {
    /// The character that stands for this marker in a plot, and so in a table beside it.
    pub fn glyph(self, ink: Ink, glyphs: Glyphs) -> char {
        match self {
            Self::Data => {
                let forms = glyphs.either(['•', '▪', '▴', '♦', '▾', '*'], ['o', '#', '%', '$', '8', 'e']);
                forms[ink.series().unwrap_or(0) % forms.len()]
            }
            Self::Omitted => glyphs.either('◦', '~'),
            Self::Stable => glyphs.either('●', '@'),
            Self::Unstable => glyphs.either('○', 'O'),
            Self::Saddle => glyphs.either('×', 'X'),
            Self::Center => glyphs.either('◎', 'C'),
            Self::Unknown => '?',
            Self::Start => glyphs.either('►', 'S'),
            Self::Cursor => glyphs.either('╋', '+'),
            Self::Special => glyphs.either('◆', '&'),
        }
    }
}
