//! What lies behind the curves: bands as backgrounds, and bars.

use super::canvas::Canvas;
use super::cell::{Edge, Wash};
use super::{Colours, DrawOptions, Glyphs};
use crate::figure::view::Slice;
use crate::figure::{Figure, Ink, Shape};

/// The levels in a cell at which a block can end.
pub(super) const EIGHTHS: usize = 8;

pub(super) fn paint(canvas: &mut Canvas, figure: &Figure, options: DrawOptions) {
    let mut bands = Vec::new();
    for layer in &figure.layers {
        match &layer.shape {
            Shape::Band { x, low, high } if x.len() > 1 => {
                bands.push(Band { ink: layer.ink, slices: canvas.view.slices(x, low, high, canvas.across.cells) });
            }
            Shape::Bars { edges, heights } if bars_are_filled(figure) => {
                bars(canvas, edges, heights, layer.ink, options.glyphs)
            }
            _ => {}
        }
    }
    if options.colours != Colours::Many {
        bands.iter().for_each(|band| stipple(canvas, band, options.glyphs));
    } else if !bands.is_empty() {
        tint(canvas, &bands, options.glyphs);
    }
}

/// Several histograms would hide each other, so they are drawn as outlines.
pub(super) fn bars_are_filled(figure: &Figure) -> bool {
    figure.layers.iter().filter(|layer| matches!(layer.shape, Shape::Bars { .. })).count() == 1
}

struct Band {
    ink: Ink,
    /// One for each column.
    slices: Vec<Option<Slice>>,
}

impl Band {
    fn covers(&self, column: usize, share: f64) -> bool {
        self.slices[column].is_some_and(|slice| (slice.low..=slice.high).contains(&share))
    }
}

fn tint(canvas: &mut Canvas, bands: &[Band], glyphs: Glyphs) {
    let count = EIGHTHS * canvas.down.cells;
    for column in 0..canvas.across.cells {
        let wash = |level: usize| {
            let mut over = bands.iter().filter(|band| band.covers(column, (level as f64 + 0.5) / count as f64));
            let first = over.next()?.ink;
            Some(over.next().map_or(Wash::Band(first), |second| Wash::Overlap(first, second.ink)))
        };
        wash_column(canvas, column, &(0..count).map(wash).collect::<Vec<_>>(), glyphs);
    }
}

/// Gives a column of the plot area its backgrounds, from those of its `levels`, which count from below.
pub(super) fn wash_column(canvas: &mut Canvas, column: usize, levels: &[Option<Wash>], glyphs: Glyphs) {
    for (row, levels) in levels.rchunks_exact(EIGHTHS).enumerate() {
        let Some(cell) = canvas.cell_mut(canvas.left + column, row) else { continue };
        let lower = levels[0];
        let upper = levels[EIGHTHS - 1];
        let depth = levels.iter().take_while(|wash| **wash == lower).count();
        cell.wash = levels[EIGHTHS / 2].or(levels[EIGHTHS / 2 - 1]);
        cell.edge =
            (lower != upper && glyphs != Glyphs::Ascii).then(|| Edge { block: glyphs.bar(depth), lower, upper });
    }
}

/// Dots, which are light enough for a curve's cells among them not to look like holes.
fn stipple(canvas: &mut Canvas, band: &Band, glyphs: Glyphs) {
    let Canvas { across, down, left, .. } = *canvas;
    for column in 0..across.cells {
        for row in (0..down.cells).filter(|row| band.covers(column, 1.0 - down.share(*row))) {
            // Overlapping bands take alternate rows, which costs fewer colour changes than alternate cells.
            if row % 2 == 0 || canvas.get(left + column, row).is_blank() {
                canvas.put(left + column, row, glyphs.stipple(), band.ink);
            }
        }
    }
}

fn bars(canvas: &mut Canvas, edges: &[f64], heights: &[f64], ink: Ink, glyphs: Glyphs) {
    let Canvas { view, across, down, left, .. } = *canvas;
    let eighths = |value: f64| (view.y.edge_share(value).clamp(0.0, 1.0) * 8.0 * down.length()).round() as usize;
    let base = eighths(0.0) / 8 * 8;
    // The least and greatest level of each column, in eighths of a cell from the bottom.
    let mut levels = vec![(base, base); across.cells];
    for (sides, &height) in edges.windows(2).zip(heights) {
        let [from, to] = [sides[0], sides[1]].map(|side| view.x.edge_share(side));
        if !(from < 1.0 && to > 0.0 && height.abs() > 0.0) {
            continue;
        }
        // A bin that is not empty always shows, however low or narrow it is.
        let level = if height > 0.0 { eighths(height).max(base + 1) } else { eighths(height) };
        let [first, end] = [from, to].map(|side| (side.clamp(0.0, 1.0) * across.length()).round() as usize);
        let first = first.min(across.cells - 1);
        for (least, greatest) in &mut levels[first..end.clamp(first + 1, across.cells)] {
            *least = level.min(*least);
            *greatest = level.max(*greatest);
        }
    }
    for (column, (least, greatest)) in levels.into_iter().enumerate() {
        for floor in least / 8..greatest.div_ceil(8).min(down.cells) {
            canvas.put(left + column, down.cells - 1 - floor, glyphs.bar(greatest - 8 * floor), ink);
        }
    }
}
