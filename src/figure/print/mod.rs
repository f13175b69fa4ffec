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

/// More stacked panels than this are too low to read.
const MOST_STACKED: usize = 6;
const WHOLE_WIDTH: f64 = 720.0;
const STACKED_PLOT_HEIGHT: f64 = 200.0;
/// The room for a title and two rows of legend. A longer legend makes the page higher.
const USUAL_HEADING: f64 = 84.0;

/// One figure, or several as panels: up to three side by side, more in a grid. A lone figure may stack its series.
pub fn to_svg(figures: &[Figure]) -> String {
    if let [figure] = figures
        && let panels @ [_, ..] = &mut figure.panels(MOST_STACKED)[..]
    {
        return stacked(panels);
    }
    let columns = if figures.len() == 4 { 2 } else { figures.len().clamp(1, 3) };
    let rows = figures.len().div_ceil(columns).max(1);
    let [width, usual_height] = match columns {
        1 => [WHOLE_WIDTH, 470.0],
        2 => [480.0, 390.0],
        _ => [380.0, 360.0],
    };
    // Panels in a row leave the same room for their headings, so that their plots line up.
    let heading =
        |figures: &[Figure]| figures.iter().map(|figure| panel::heading_height(figure, width)).fold(0.0, f64::max);
    let height = usual_height + (heading(figures) - USUAL_HEADING).max(0.0);
    let mut svg = Svg::new(width * columns as f64, height * rows as f64);
    for (row, figures) in figures.chunks(columns).enumerate() {
        for (column, figure) in figures.iter().enumerate() {
            let bounds = Rectangle { left: width * column as f64, top: height * row as f64, width, height };
            panel::draw(&mut svg, figure, bounds, heading(figures), 0.0);
        }
    }
    svg.finish()
}

fn stacked(panels: &mut [Figure]) -> String {
    panels.iter_mut().rev().skip(1).for_each(|panel| panel.x.label.clear());
    let heading = |panel: &Figure| panel::heading_height(panel, WHOLE_WIDTH);
    let height = |panel: &Figure| heading(panel) + STACKED_PLOT_HEIGHT + panel::foot_height(panel);
    let label_width = panels.iter().map(|panel| panel::y_label_width(panel, STACKED_PLOT_HEIGHT)).fold(0.0, f64::max);
    let mut svg = Svg::new(WHOLE_WIDTH, panels.iter().map(height).sum());
    let mut top = 0.0;
    for panel in &*panels {
        let bounds = Rectangle { left: 0.0, top, width: WHOLE_WIDTH, height: height(panel) };
        panel::draw(&mut svg, panel, bounds, heading(panel), label_width);
        top = bounds.bottom();
    }
    svg.finish()
}
