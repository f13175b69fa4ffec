//! The frame around the plot area: axis lines, ticks and their labels, each dropped when there is no room for it.

use super::Glyphs;
use super::grid::{Drawing, Ruler, text_width};
use crate::figure::ticks::{Notation, Tick, ticks};
use crate::figure::view::{Mapping, View};
use crate::figure::{Figure, Ink, Shape};

/// Lines and labels share an ink, so a row of the frame costs one change of colour.
const FRAME: Ink = Ink::Muted;

pub(super) fn frame(figure: &Figure, width: u16, height: u16, glyphs: Glyphs) -> Drawing {
    let (width, height) = (usize::from(width), usize::from(height));
    let view = View::of(figure);
    let has = |wanted: fn(&Shape) -> bool| figure.layers.iter().any(|layer| wanted(&layer.shape));
    // Areas fill whole cells, so their view must reach the cells' edges.
    let inset = if has(|shape| matches!(shape, Shape::Bars { .. } | Shape::Cells(_))) { 0.0 } else { 0.5 };

    let has_x_labels = !figure.x.hidden && height >= 4 && width >= 8;
    let has_x_line = has_x_labels && height >= 7;
    let has_y_line = !figure.y.hidden && height >= 2 && width >= 8;
    let down = Ruler { cells: height - usize::from(has_x_labels) - usize::from(has_x_line), inset };
    let y_ticks = if has_y_line { y_ticks(view.y, down, width * 2 / 5) } else { Vec::new() };
    // A least width keeps the plot from shifting when 80 becomes 100.
    let least = if width >= 40 { 3 } else { 0 };
    let gutter = y_ticks.iter().map(|tick| tick.label.len().max(least)).max().unwrap_or(0);
    let (left, cells) = match has_y_line {
        true => (gutter + 1, width - gutter - 1),
        // Without axes the figure is a picture, which a long low panel must not flatten.
        false if figure.x.hidden && width > 4 * height => ((width - 4 * height) / 2, 4 * height),
        false => (0, width),
    };
    let mut drawing = Drawing::new([width, height], left, Ruler { cells, inset }, down, view);

    if has_y_line {
        for row in 0..down.cells {
            drawing.put(gutter, row, glyphs.either('│', '|'), FRAME);
        }
        for tick in &y_ticks {
            let row = down.cell(1.0 - tick.fraction);
            drawing.write(gutter - tick.label.len(), row, &tick.label, FRAME);
            drawing.put(gutter, row, glyphs.either('┤', '+'), FRAME);
        }
    }
    if has_x_line {
        for column in drawing.columns() {
            drawing.put(column, down.cells, glyphs.either('─', '-'), FRAME);
        }
        if has_y_line {
            drawing.put(gutter, down.cells, glyphs.either('└', '`'), FRAME);
        }
    }
    if has_x_labels {
        label_x(&mut drawing, &figure.x.label, height - 1, glyphs);
    }
    drawing
}

fn y_ticks(axis: Mapping, down: Ruler, widest: usize) -> Vec<Tick> {
    let row = |tick: &Tick| down.cell(1.0 - tick.fraction);
    let choose = |suits: fn(usize, usize) -> bool| {
        let fit = |ticks: &[Tick]| {
            let gaps = || ticks.windows(2).map(|pair| row(&pair[0]) - row(&pair[1]));
            ticks.iter().all(|tick| tick.label.len() <= widest)
                && gaps().min().zip(gaps().max()).is_none_or(|(least, greatest)| suits(least, greatest))
        };
        ticks(axis.range, axis.scale, Notation::Compact, (3 + down.cells / 5).min(10), fit)
    };
    // Ticks fall on whole rows, and short gaps that differ by one look like a mistake.
    let calm = choose(|least, greatest| least >= 3 || (least == 2 && greatest == 2));
    if calm.len() >= 2 { calm } else { choose(|least, _| least >= 1) }
}

fn label_x(drawing: &mut Drawing, name: &str, row: usize, glyphs: Glyphs) {
    let (width, left, across, axis) = (drawing.width(), drawing.left, drawing.across, drawing.view.x);
    let mark = |tick: &Tick| left + across.cell(tick.fraction);
    let start = |tick: &Tick| mark(tick).saturating_sub(tick.label.len() / 2).min(width - tick.label.len());
    let end = |tick: &Tick| start(tick) + tick.label.len();
    let fit = |ticks: &[Tick]| {
        ticks.iter().all(|tick| tick.label.len() <= width)
            && ticks.windows(2).all(|pair| end(&pair[0]) + 2 <= start(&pair[1]))
    };
    let ticks = ticks(axis.range, axis.scale, Notation::Compact, (3 + across.cells / 14).min(12), fit);
    let line = Some(drawing.down.cells).filter(|line| *line < row);
    for tick in &ticks {
        drawing.write(start(tick), row, &tick.label, FRAME);
        if let Some(line) = line {
            drawing.put(mark(tick), line, glyphs.either('┬', '+'), FRAME);
        }
    }

    let length = text_width(name);
    if length == 0 {
        return;
    }
    if ticks.last().map_or(0, end) + 2 + length <= width {
        drawing.write(width - length, row, name, Ink::Text);
    } else if let Some(line) = line.filter(|_| length + 4 <= across.cells) {
        // The tick row is full, so the name interrupts the axis line: between the last marks if it fits there.
        let stops: Vec<usize> = ticks.iter().map(mark).chain([width]).collect();
        let gap = stops.windows(2).rev().take(2).find(|gap| gap[1] - gap[0] > length + 2);
        drawing.write(gap.map_or(width, |gap| gap[1]) - length - 2, line, &format!(" {name} "), Ink::Text);
    }
}
