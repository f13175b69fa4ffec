//! Figures as files fit to print. The PNG is the SVG, rasterized with an embedded font.

mod key;
mod panel;
mod png;
mod shapes;
mod style;
mod svg;

pub use png::{PngError, to_png};

use super::Figure;
use svg::{Rectangle, Svg};

/// One figure, or several as panels: up to three side by side, more in a grid.
pub fn to_svg(figures: &[Figure]) -> String {
    let columns = if figures.len() == 4 { 2 } else { figures.len().clamp(1, 3) };
    let rows = figures.len().div_ceil(columns).max(1);
    let [width, height] = match columns {
        1 => [720.0, 470.0],
        2 => [480.0, 390.0],
        _ => [380.0, 360.0],
    };
    let mut svg = Svg::new(width * columns as f64, height * rows as f64);
    for (row, figures) in figures.chunks(columns).enumerate() {
        // Panels in a row leave the same room for their headings, so that their plots line up.
        let heading = figures.iter().map(|figure| panel::heading_height(figure, width)).fold(0.0, f64::max);
        for (column, figure) in figures.iter().enumerate() {
            let bounds = Rectangle { left: width * column as f64, top: height * row as f64, width, height };
            panel::draw(&mut svg, figure, bounds, heading);
        }
    }
    svg.finish()
}
