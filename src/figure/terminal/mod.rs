//! A figure as a grid of terminal cells.
//!
//! `legend` takes its room, and the rest goes to one panel or to a stack of them. In each, `axes` lays out the frame,
//! `areas` and `regions` fill it from behind, `curves` adds lines as dots within cells, and `marks` puts markers, words
//! and arrows on top. `page` adds the title for plain output.

mod areas;
mod axes;
mod canvas;
mod cell;
mod curves;
mod glyphs;
mod legend;
mod marks;
mod options;
mod page;
mod regions;
mod rows;

pub use cell::{Cell, Wash};
pub use glyphs::{Glyphs, UnknownGlyphs};
pub use legend::Borders;
pub use options::{Colours, DrawOptions};
pub use page::to_text;

use super::{Figure, Point};
use canvas::Canvas;
use curves::Pens;
use legend::Legend;

/// A stacked panel with fewer rows shows no shape.
const LEAST_PANEL_ROWS: usize = 3;

pub struct Drawing {
    /// The parts of the legend that belong in the borders.
    pub top_legend: Vec<Cell>,
    pub bottom_legend: Vec<Cell>,
    legend_rows: Vec<Vec<Cell>>,
    panels: Vec<Canvas>,
}

/// The plot with its legend, axes, ticks and x label. The title and the y label are left to the caller.
pub fn draw(figure: &Figure, width: u16, height: u16, options: DrawOptions, borders: Borders) -> Drawing {
    let width = usize::from(width);
    let height = usize::from(height);
    let most_panels = |height: usize| height.saturating_sub(axes::FOOT_ROWS) / LEAST_PANEL_ROWS;
    let lay_out = |panels: &[Figure]| {
        let entries = legend::entries(figure, &whole_or(figure, panels), width, options);
        Legend::lay_out(&entries, borders, width, height / 2)
    };
    let mut panels = figure.panels(most_panels(height));
    let mut legend = lay_out(&panels);
    if panels.len() > most_panels(height - legend.inside.len()) {
        panels = figure.panels(most_panels(height - legend.inside.len()));
        legend = lay_out(&panels);
    }
    legend.inside.iter_mut().for_each(|row| row.resize(width, Cell::BLANK));

    let panels = whole_or(figure, &panels);
    let pens = Pens::new(figure, options);
    let mut canvases = axes::frames(&panels, width, height - legend.inside.len(), options.glyphs);
    for (canvas, panel) in canvases.iter_mut().zip(&panels).filter(|(canvas, _)| canvas.has_plot_area()) {
        regions::paint(canvas, panel, options);
        areas::paint(canvas, panel, options);
        marks::paint_rules(canvas, panel, options.glyphs);
        curves::paint(canvas, panel, &pens, options);
        marks::paint(canvas, panel, options, panels.len() > 1);
    }
    Drawing { top_legend: legend.top, bottom_legend: legend.bottom, legend_rows: legend.inside, panels: canvases }
}

fn whole_or<'a>(figure: &'a Figure, panels: &'a [Figure]) -> Vec<&'a Figure> {
    if panels.is_empty() { vec![figure] } else { panels.iter().collect() }
}

impl Drawing {
    /// From the top, each as wide as the drawing.
    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.legend_rows.iter().map(Vec::as_slice).chain(self.panels.iter().flat_map(Canvas::rows))
    }

    /// The data coordinates at the middle of a cell inside the axes.
    pub fn point_at(&self, column: u16, row: u16) -> Option<Point> {
        let mut row = usize::from(row).checked_sub(self.legend_rows.len())?;
        for panel in &self.panels {
            match row.checked_sub(panel.rows().count()) {
                Some(below) => row = below,
                None => return panel.point_at(column.into(), row),
            }
        }
        None
    }
}
