//! Rasterizing, with a font of its own so that a server needs none.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Font, FontData, FontKey, FontResolver};

use crate::figure::Figure;

const WIDTH: u32 = 1600;

#[derive(Debug)]
pub enum PngError {
    Drawing(usvg::Error),
    /// So many panels.
    TooLarge(usize),
    Encoding(String),
}

/// The picture of [`super::to_svg`], 1600 pixels wide.
pub fn to_png(figures: &[Figure]) -> Result<Vec<u8>, PngError> {
    const MOST_ROWS_OF_PIXELS: u32 = 30_000;
    let resolvers = usvg::Resolvers { font: &EmbeddedFont, ..Default::default() };
    let tree = usvg::Tree::from_str(&super::to_svg(figures), &usvg::Options::default(), &resolvers)
        .map_err(PngError::Drawing)?;
    let scale = WIDTH as f32 / tree.size().width();
    let height = Some((tree.size().height() * scale) as u32).filter(|height| *height <= MOST_ROWS_OF_PIXELS);
    let mut pixmap = height.and_then(|height| Pixmap::new(WIDTH, height)).ok_or(PngError::TooLarge(figures.len()))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| PngError::Encoding(error.to_string()))
}

struct EmbeddedFont;

impl FontResolver for EmbeddedFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData::new(dejavu::sans::regular(), 0))
    }
}
