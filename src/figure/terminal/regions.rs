//! A grid of classes as named regions: flat colours, or without colour, borders.

use super::areas::{EIGHTHS, wash_column};
use super::canvas::Canvas;
use super::cell::{Wash, text_width};
use super::{Colours, DrawOptions};
use crate::figure::view::Mapping;
use crate::figure::{Cells, Figure, Ink, Range, Shape};

/// What stands for the class at `index` where there is no colour.
pub(super) fn letter(index: usize) -> char {
    ('A'..='Z').chain('a'..='z').nth(index).unwrap_or('?')
}

/// The classes at evenly spaced places of the plot area, from the top left.
struct Samples {
    columns: Vec<Option<usize>>,
    rows: Vec<Option<usize>>,
}

impl Samples {
    fn new(canvas: &Canvas, cells: &Cells, columns_a_cell: usize, rows_a_cell: usize) -> Self {
        let places = |axis: Mapping, edges: Range, count: usize, samples: usize| {
            (0..samples).map(move |sample| {
                let value = axis.range.at((sample as f64 + 0.5) / samples as f64, axis.scale);
                let place = edges.fraction(value, axis.scale);
                ((0.0..1.0).contains(&place) && count > 0).then_some((place * count as f64) as usize)
            })
        };
        Self {
            columns: places(canvas.view.x, cells.x, cells.columns, columns_a_cell * canvas.across.cells).collect(),
            rows: places(canvas.view.y, cells.y, cells.rows, rows_a_cell * canvas.down.cells).rev().collect(),
        }
    }

    fn class(&self, cells: &Cells, column: usize, row: usize) -> Option<usize> {
        cells.index_at((*self.columns.get(column)?)?, (*self.rows.get(row)?)?)
    }
}

pub(super) fn paint(canvas: &mut Canvas, figure: &Figure, options: DrawOptions) {
    for layer in &figure.layers {
        if let Shape::Cells(cells) = &layer.shape {
            paint_grid(canvas, cells, options);
        }
    }
}

fn paint_grid(canvas: &mut Canvas, cells: &Cells, options: DrawOptions) {
    if options.colours == Colours::None {
        outline(canvas, cells, options);
    } else {
        // Every font has half a block, and ASCII has none.
        let parts = options.glyphs.either(if options.colours == Colours::Many { EIGHTHS } else { 2 }, 1);
        let samples = Samples::new(canvas, cells, 1, parts);
        for column in 0..canvas.across.cells {
            let wash = |level: usize| {
                let index = samples.class(cells, column, level * parts / EIGHTHS)?;
                Some(Wash::Region(cells.classes[index].ink))
            };
            let levels: Vec<_> = (0..EIGHTHS * canvas.down.cells).rev().map(wash).collect();
            wash_column(canvas, column, &levels, options.glyphs);
        }
    }
    name_regions(canvas, cells, options);
}

fn outline(canvas: &mut Canvas, cells: &Cells, options: DrawOptions) {
    let dot_rows = options.glyphs.dot_rows();
    let samples = Samples::new(canvas, cells, 2, dot_rows);
    let class = |x, y| samples.class(cells, x, y);
    let is_border = |x, y| {
        let own = class(x, y);
        [class(x + 1, y), class(x, y + 1)].iter().any(|next| own.is_some() && next.is_some() && *next != own)
    };
    for row in 0..canvas.down.cells {
        for column in 0..canvas.across.cells {
            let inked = (0..2 * dot_rows).filter(|dot| is_border(2 * column + dot % 2, dot_rows * row + dot / 2));
            let dots: u8 = inked.map(|dot| 1 << dot).sum();
            if dots != 0 {
                canvas.put(canvas.left + column, row, options.glyphs.dots(dots), Ink::Muted);
            }
        }
    }
}

/// Cells of one class side by side.
struct Stretch {
    class: usize,
    row: usize,
    columns: std::ops::Range<usize>,
}

impl Stretch {
    fn middle(&self) -> usize {
        self.columns.start.midpoint(self.columns.end)
    }

    fn touches(&self, other: &Self) -> bool {
        let overlaps = self.columns.start < other.columns.end && other.columns.start < self.columns.end;
        self.class == other.class && self.row.abs_diff(other.row) == 1 && overlaps
    }
}

/// Writes a label where each connected region is roomiest. Without colour, one that is too narrow gets a letter.
fn name_regions(canvas: &mut Canvas, cells: &Cells, options: DrawOptions) {
    let samples = Samples::new(canvas, cells, 1, 1);
    let class = |column, row| samples.class(cells, column, row);
    let columns: Vec<usize> = (0..canvas.across.cells).collect();
    let rows = canvas.down.cells;
    let stretches_in = |row: usize| -> Vec<Stretch> {
        let runs = columns.chunk_by(|a, b| class(*a, row) == class(*b, row));
        runs.filter_map(|run| Some(Stretch { class: class(run[0], row)?, row, columns: run[0]..run[0] + run.len() }))
            .collect()
    };
    let room = |stretch: &&Stretch| {
        let is_own = |row: &usize| class(stretch.middle(), *row) == Some(stretch.class);
        let above = (0..stretch.row).rev().take_while(is_own).count();
        let below = (stretch.row + 1..rows).take_while(is_own).count();
        stretch.columns.len() * (1 + 2 * above.min(below))
    };
    for region in connected((0..rows).map(stretches_in).collect()) {
        let Some(best) = region.iter().max_by_key(room) else { continue };
        let label = format!(" {} ", cells.classes[best.class].label);
        let column = canvas.left + best.middle();
        if text_width(&label) <= best.columns.len() {
            canvas.write(column - text_width(&label) / 2, best.row, &label, Ink::Text);
        } else if options.colours == Colours::None {
            canvas.put(column, best.row, letter(best.class), Ink::Text);
        }
    }
}

/// Groups each row's stretches with those that they touch, by flood fill.
fn connected(mut rows: Vec<Vec<Stretch>>) -> Vec<Vec<Stretch>> {
    let mut regions = Vec::new();
    while let Some(seed) = rows.iter_mut().find_map(Vec::pop) {
        let mut region = Vec::new();
        let mut waiting = vec![seed];
        while let Some(stretch) = waiting.pop() {
            for row in rows.iter_mut().take(stretch.row + 2).skip(stretch.row.saturating_sub(1)) {
                waiting.extend(row.extract_if(.., |other| stretch.touches(other)));
            }
            region.push(stretch);
        }
        regions.push(region);
    }
    regions
}
