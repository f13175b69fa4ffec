//! The frames around plot areas: axis lines, ticks and their labels, each dropped when there is no room for it.

use super::Glyphs;
use super::canvas::{Canvas, Ruler};
use super::cell::text_width;
use super::rows::{RowAxis, Rows};
use crate::figure::ticks::{Notation, Tick, ticks};
use crate::figure::view::{Mapping, View};
use crate::figure::{Figure, Ink, Shape};

/// Lines and labels share an ink, so a row of the frame costs one change of colour.
const FRAME: Ink = Ink::Muted;
/// The x axis's line and its labels.
pub(super) const FOOT_ROWS: usize = 2;
/// A panel with fewer rows gives none of them to a line beneath it.
const LEAST_ROWS_OVER_LINE: usize = 5;
/// Keeps the plot from shifting when 80 becomes 100.
const LEAST_GUTTER: usize = 3;

/// One panel's share of the height.
struct Storey {
    plot_rows: usize,
    has_line: bool,
    has_labels: bool,
    view: View,
    ticks: Vec<(usize, String)>,
}

/// Blank panels from the top down, with their plot areas lined up and the x labels beneath the last.
pub(super) fn frames(panels: &[&Figure], width: usize, height: usize, glyphs: Glyphs) -> Vec<Canvas> {
    let first = panels[0];
    let has_y_line = !first.y.hidden && height >= 2 && width >= 8;
    let has_x_labels = !first.x.hidden && height >= 4 && width >= 8;
    let shared = height - usize::from(has_x_labels);
    let has_line = has_x_labels && shared / panels.len() > LEAST_ROWS_OVER_LINE - usize::from(panels.len() > 1);
    let storey = |(index, panel): (usize, &&Figure)| {
        let plot_rows = shared / panels.len() + usize::from(index < shared % panels.len()) - usize::from(has_line);
        let mut view = View::of(panel);
        let mut ticks = Vec::new();
        if has_y_line {
            let RowAxis { range, ticks: found } = rows_for(panel, plot_rows, width).fit(view.y.range, view.y.scale);
            view.y = Mapping::new(range, view.y.scale);
            ticks = found;
        }
        Storey { plot_rows, has_line, has_labels: has_x_labels && index + 1 == panels.len(), view, ticks }
    };
    let storeys: Vec<Storey> = panels.iter().enumerate().map(storey).collect();

    let least = if width >= 40 { LEAST_GUTTER } else { 0 };
    let gutter = storeys.iter().flat_map(|storey| &storey.ticks).map(|(_, label)| label.len()).fold(least, usize::max);
    let columns = match has_y_line {
        true => gutter + 1..width,
        // Without axes the figure is a picture, which a long low panel must not flatten.
        false if first.x.hidden && width > 4 * height => (width - 4 * height) / 2..(width + 4 * height) / 2,
        false => 0..width,
    };
    // Areas fill whole cells, so their view must reach the cells' edges.
    let is_filled = has(first, |shape| matches!(shape, Shape::Bars { .. } | Shape::Cells(_)));
    let across = Ruler { cells: columns.len(), inset: if is_filled { 0.0 } else { 0.5 } };
    let frame = |storey: Storey| {
        let height = storey.plot_rows + usize::from(storey.has_line) + usize::from(storey.has_labels);
        let down = Ruler { cells: storey.plot_rows, inset: 0.0 };
        let mut canvas = Canvas::new([width, height], columns.start, across, down, storey.view);
        if has_y_line {
            draw_y_line(&mut canvas, &storey, gutter, glyphs);
        }
        for column in columns.clone().filter(|_| storey.has_line) {
            canvas.put(column, down.cells, glyphs.either('─', '-'), FRAME);
        }
        if storey.has_labels {
            label_x(&mut canvas, &first.x.label, height - 1, glyphs);
        }
        canvas
    };
    storeys.into_iter().map(frame).collect()
}

fn has(figure: &Figure, wanted: fn(&Shape) -> bool) -> bool {
    figure.layers.iter().any(|layer| wanted(&layer.shape))
}

fn rows_for(figure: &Figure, count: usize, width: usize) -> Rows {
    // Bars rise from the lower edge of a row.
    let anchor = if has(figure, |shape| matches!(shape, Shape::Bars { .. })) { 0.0 } else { 0.5 };
    let thrift = if has(figure, |shape| matches!(shape, Shape::Cells(_))) { 2.5 } else { 1.0 };
    Rows { count, anchor, thrift, widest_label: width * 2 / 5 }
}

fn draw_y_line(canvas: &mut Canvas, storey: &Storey, column: usize, glyphs: Glyphs) {
    for row in 0..storey.plot_rows {
        canvas.put(column, row, glyphs.either('│', '|'), FRAME);
    }
    for (from_below, label) in &storey.ticks {
        let row = storey.plot_rows - 1 - from_below;
        canvas.write(column - label.len(), row, label, FRAME);
        canvas.put(column, row, glyphs.either('┤', '+'), FRAME);
    }
    if storey.has_line {
        canvas.put(column, storey.plot_rows, glyphs.either('└', '`'), FRAME);
    }
}

fn label_x(canvas: &mut Canvas, name: &str, row: usize, glyphs: Glyphs) {
    let Canvas { left, across, view: View { x: axis, .. }, .. } = *canvas;
    let width = canvas.width();
    let mark = |tick: &Tick| left + across.cell(tick.fraction);
    let start = |tick: &Tick| mark(tick).saturating_sub(tick.label.len() / 2).min(width - tick.label.len());
    let end = |tick: &Tick| start(tick) + tick.label.len();
    let fit = |ticks: &[Tick]| {
        ticks.iter().all(|tick| tick.label.len() <= width)
            && ticks.windows(2).all(|pair| end(&pair[0]) + 2 <= start(&pair[1]))
    };
    let ticks = ticks(axis.range, axis.scale, Notation::Compact, (3 + across.cells / 14).min(12), fit);
    let line = Some(canvas.down.cells).filter(|line| *line < row);
    for tick in &ticks {
        canvas.write(start(tick), row, &tick.label, FRAME);
        if let Some(line) = line {
            canvas.put(mark(tick), line, glyphs.either('┬', '+'), FRAME);
        }
    }

    let length = text_width(name);
    if length == 0 {
        return;
    }
    if ticks.last().map_or(0, end) + 2 + length <= width {
        canvas.write(width - length, row, name, Ink::Text);
    } else if let Some(line) = line.filter(|_| length + 4 <= across.cells) {
        // The tick row is full, so the name interrupts the axis line: between the last marks if it fits there.
        let stops: Vec<usize> = ticks.iter().map(mark).chain([width]).collect();
        let gap = stops.windows(2).rev().take(2).find(|gap| gap[1] - gap[0] > length + 2);
        canvas.write(gap.map_or(width, |gap| gap[1]) - length - 2, line, &format!(" {name} "), Ink::Text);
    }
}
