//! What fills whole cells behind the curves: grids of classes, bands and bars.

use super::{Drawing, Glyphs};
use crate::figure::view::Mapping;
use crate::figure::{Cells, Figure, Ink, Range, Shape};

pub(super) fn paint(drawing: &mut Drawing, figure: &Figure, glyphs: Glyphs) {
    for layer in &figure.layers {
        match &layer.shape {
            Shape::Cells(cells) => classes(drawing, cells, glyphs),
            Shape::Band { x, low, high } => band(drawing, [x, low, high], layer.ink, glyphs),
            Shape::Bars { edges, heights } if bars_are_filled(figure) => {
                bars(drawing, edges, heights, layer.ink, glyphs)
            }
            _ => {}
        }
    }
}

/// Several histograms would hide each other, so they are drawn as outlines.
pub(super) fn bars_are_filled(figure: &Figure) -> bool {
    figure.layers.iter().filter(|layer| matches!(layer.shape, Shape::Bars { .. })).count() == 1
}

fn classes(drawing: &mut Drawing, cells: &Cells, glyphs: Glyphs) {
    let index = |axis: Mapping, share: f64, edges: Range, count: usize| {
        let place = edges.fraction(axis.range.at(share, axis.scale), axis.scale);
        ((0.0..1.0).contains(&place) && count > 0).then_some((place * count as f64) as usize)
    };
    let Drawing { view, across, down, left, .. } = *drawing;
    let columns: Vec<_> = (0..across.cells).map(|at| index(view.x, across.share(at), cells.x, cells.columns)).collect();
    for row in 0..down.cells {
        let Some(grid_row) = index(view.y, 1.0 - down.share(row), cells.y, cells.rows) else { continue };
        for (column, grid_column) in columns.iter().enumerate() {
            if let Some(class) = grid_column.and_then(|grid_column| cells.class_at(grid_column, grid_row)) {
                drawing.put(left + column, row, glyphs.pattern(class.pattern), class.ink);
            }
        }
    }
}

fn band(drawing: &mut Drawing, [x, low, high]: [&[f64]; 3], ink: Ink, glyphs: Glyphs) {
    let Drawing { view, across, down, left, .. } = *drawing;
    for (column, slice) in view.slices(x, low, high, across.cells).into_iter().enumerate() {
        let Some(slice) = slice else { continue };
        for row in (0..down.cells).filter(|row| (slice.low..=slice.high).contains(&(1.0 - down.share(*row)))) {
            // Overlapping bands take alternate rows, which costs fewer colour changes than alternate cells.
            if row % 2 == 0 || drawing.get(left + column, row).is_blank() {
                drawing.put(left + column, row, glyphs.stipple(), ink);
            }
        }
    }
}

fn bars(drawing: &mut Drawing, edges: &[f64], heights: &[f64], ink: Ink, glyphs: Glyphs) {
    let Drawing { view, across, down, left, .. } = *drawing;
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
            (*least, *greatest) = (level.min(*least), level.max(*greatest));
        }
    }
    for (column, (least, greatest)) in levels.into_iter().enumerate() {
        for floor in least / 8..greatest.div_ceil(8).min(down.cells) {
            drawing.put(left + column, down.cells - 1 - floor, glyphs.bar(greatest - 8 * floor), ink);
        }
    }
}
