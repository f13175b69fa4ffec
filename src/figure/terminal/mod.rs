//! A figure as a grid of terminal cells.
//!
//! `axes` lays out the frame and leaves a plot area. `areas` fills it from behind, `curves` adds lines as dots within
//! cells, and `marks` puts markers, words and arrows on top. `page` adds title and legend for plain output.

mod areas;
mod axes;
mod curves;
mod glyphs;
mod grid;
mod marks;
mod page;

pub use glyphs::{Glyphs, UnknownGlyphs};
pub use grid::Drawing;
#[cfg(test)]
pub use grid::{Area, Cell};
pub use page::to_text;

use super::legend::Fill;
use super::{Figure, Ink};
use curves::Pens;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DrawOptions {
    pub glyphs: Glyphs,
    /// Tell series apart by stroke, since their inks will look alike.
    pub monochrome: bool,
}

/// The plot with its axes, ticks and x label. The title, the legend and the y label are left to the caller.
pub fn draw(figure: &Figure, width: u16, height: u16, options: DrawOptions) -> Drawing {
    let mut drawing = axes::frame(figure, width, height, options.glyphs);
    let plot = drawing.plot_area();
    if plot.width > 0 && plot.height > 0 {
        areas::paint(&mut drawing, figure, options.glyphs);
        marks::paint_rules(&mut drawing, figure, options.glyphs);
        curves::paint(&mut drawing, figure, options);
        marks::paint(&mut drawing, figure, options.glyphs);
    }
    drawing
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LegendEntry {
    /// A few cells that look like the layer, to be shown in `ink`.
    pub sample: String,
    pub ink: Ink,
    /// Safe to print.
    pub label: String,
}

impl Figure {
    pub fn legend(&self, options: DrawOptions) -> Vec<LegendEntry> {
        let glyphs = options.glyphs;
        let pens = Pens::new(self, options);
        let entries = self.keys().into_iter().map(|key| {
            let line = key.stroke.map(|stroke| pens.pen(key.ink, stroke).sample(glyphs));
            let marker = key.marker.map(|marker| marker.glyph(key.ink, glyphs));
            let sample = match (line, marker, key.fill) {
                // A plain line beside a marker needs only one cell, and a border has few to spare.
                (Some(line), Some(marker), _) if line == "──" => format!("─{marker}"),
                (Some(line), Some(marker), _) => format!("{line}{marker}"),
                (Some(line), None, _) => line,
                (None, Some(marker), _) => marker.into(),
                (None, None, Some(Fill::Class(pattern))) => [glyphs.pattern(pattern); 2].iter().collect(),
                (None, None, Some(Fill::Bars)) if areas::bars_are_filled(self) => glyphs.bar(6).into(),
                (None, None, Some(Fill::Bars)) => pens.pen(key.ink, super::Stroke::Solid).sample(glyphs),
                (None, None, _) => [glyphs.stipple(); 2].iter().collect(),
            };
            LegendEntry { sample, ink: key.ink, label: key.label }
        });
        entries.collect()
    }
}
