//! What the terminal that a figure is drawn for can show.

use super::Glyphs;

/// What colour can be relied on to tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Colours {
    /// Series differ by stroke, and regions by letter.
    None,
    /// There are no pale tints, so bands are stippled.
    Few,
    #[default]
    Many,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DrawOptions {
    pub glyphs: Glyphs,
    pub colours: Colours,
}
