//! Figures, described once for the screen and for files.
//!
//! A [`Figure`] holds shapes in data coordinates, inked by role. `range` picks its view, `ticks` labels the view and
//! `view` maps and clips to it. `terminal` then draws cells, and `print` writes SVG and PNG.

mod description;
mod extent;
mod legend;
mod portrait;
mod print;
mod range;
#[cfg(test)]
mod samples;
mod stacking;
mod terminal;
#[cfg(test)]
mod tests;
mod ticks;
mod view;

pub use description::{
    Arrow, Axis, Cells, Class, Figure, Ink, Layer, Marker, Pattern, Point, Position, Shape, Side, Stacking, Stroke,
};
pub use portrait::{Camera, Layer3, Rulers, Shape3, portrait};
pub use print::{PngError, to_png, to_svg};
pub use range::{Range, Scale};
pub use terminal::{Borders, Cell, Colours, DrawOptions, Drawing, Glyphs, UnknownGlyphs, Wash, draw, to_text};
