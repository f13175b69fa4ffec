//! What one cell of a drawing shows, in roles that a theme turns into colours.

use unicode_width::UnicodeWidthChar;

use crate::figure::Ink;
use crate::text::printable;

/// A background, which lets a curve through the same cell stay whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wash {
    Band(Ink),
    /// Where two bands or more lie over each other.
    Overlap(Ink, Ink),
    /// A class of a map.
    Region(Ink),
}

/// Where one background gives way to another inside a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// A block that fills the lower part.
    pub block: char,
    pub lower: Option<Wash>,
    pub upper: Option<Wash>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub symbol: char,
    /// Means nothing in a blank cell, which therefore needs no change of colour.
    pub ink: Ink,
    /// An observation, which should stand out from a curve of the same ink.
    pub is_strong: bool,
    pub wash: Option<Wash>,
    /// Shown in place of the wash while the cell is blank.
    pub edge: Option<Edge>,
}

impl Cell {
    pub(super) const BLANK: Self = Self::new(' ', Ink::Muted);
    const COVERED: char = '\0';

    pub(super) const fn new(symbol: char, ink: Ink) -> Self {
        Self { symbol, ink, is_strong: false, wash: None, edge: None }
    }

    pub fn is_blank(self) -> bool {
        self.symbol == ' '
    }

    /// Whether this is the right half of a wide character, for which nothing must be printed.
    pub fn is_covered(self) -> bool {
        self.symbol == Self::COVERED
    }
}

/// `text` made safe to print, with two cells for each wide character.
pub(super) fn cells_of(text: &str, ink: Ink) -> Vec<Cell> {
    let parts = |symbol: char| [symbol, Cell::COVERED].into_iter().take(symbol.width().unwrap_or(0));
    printable(text).chars().flat_map(parts).map(|symbol| Cell::new(symbol, ink)).collect()
}

pub(super) fn text_width(text: &str) -> usize {
    cells_of(text, Ink::Text).len()
}
