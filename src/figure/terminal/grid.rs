//! The grid of cells, and the map between its cells and the data.

use unicode_width::UnicodeWidthChar;

use crate::figure::view::View;
use crate::figure::{Ink, Point};
use crate::text::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub symbol: char,
    /// Means nothing in a blank cell, which therefore needs no change of colour.
    pub ink: Ink,
}

impl Cell {
    const BLANK: Self = Self { symbol: ' ', ink: Ink::Muted };
    const COVERED: char = '\0';

    pub fn is_blank(self) -> bool {
        self.symbol == ' '
    }

    /// Whether this is the right half of a wide character, for which nothing must be printed.
    pub fn is_covered(self) -> bool {
        self.symbol == Self::COVERED
    }
}

/// A rectangle of cells, counted from the drawing's top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub left: u16,
    pub top: u16,
    pub width: u16,
    pub height: u16,
}

/// How the view lies along one direction of the plot area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ruler {
    pub cells: usize,
    /// The cells between the area's edge and the view's: a half puts the view's ends level with their tick marks.
    pub inset: f64,
}

impl Ruler {
    pub fn length(self) -> f64 {
        (self.cells as f64 - 2.0 * self.inset).max(0.0)
    }

    /// Which of the dots holds `share`, at `per_cell` dots in a cell.
    pub fn dot(self, share: f64, per_cell: usize) -> usize {
        let place = (self.inset + share * self.length()) * per_cell as f64;
        // The small excess keeps round-off from shaking a constant that lies on the border of two dots.
        ((place + 1e-4) as usize).min((self.cells * per_cell).saturating_sub(1))
    }

    pub fn cell(self, share: f64) -> usize {
        self.dot(share, 1)
    }

    /// The share at the middle of `cell`.
    pub fn share(self, cell: usize) -> f64 {
        if self.length() > 0.0 { (cell as f64 + 0.5 - self.inset) / self.length() } else { 0.5 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    width: usize,
    cells: Vec<Cell>,
    /// The plot area's first column; its first row is the drawing's.
    pub(super) left: usize,
    pub(super) across: Ruler,
    /// Counts from the top, so it takes one minus a share of y.
    pub(super) down: Ruler,
    pub(super) view: View,
}

impl Drawing {
    pub(super) fn new([width, height]: [usize; 2], left: usize, across: Ruler, down: Ruler, view: View) -> Self {
        Self { width, cells: vec![Cell::BLANK; width * height], left, across, down, view }
    }

    /// From the top, each as wide as the drawing.
    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunks(self.width.max(1))
    }

    /// The part inside the axes.
    pub fn plot_area(&self) -> Area {
        Area { left: self.left as u16, top: 0, width: self.across.cells as u16, height: self.down.cells as u16 }
    }

    /// The data coordinates at the middle of a cell of the plot area.
    pub fn point_at(&self, column: u16, row: u16) -> Option<Point> {
        let (column, row) = (usize::from(column).checked_sub(self.left)?, usize::from(row));
        let View { x, y } = self.view;
        (column < self.across.cells && row < self.down.cells)
            .then(|| [x.range.at(self.across.share(column), x.scale), y.range.at(1.0 - self.down.share(row), y.scale)])
    }

    /// The column and row that hold a point given in shares of the view.
    pub(super) fn locate(&self, [x, y]: Point) -> (usize, usize) {
        (self.left + self.across.cell(x), self.down.cell(1.0 - y))
    }

    pub(super) fn columns(&self) -> std::ops::Range<usize> {
        self.left..self.left + self.across.cells
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// Blank outside the drawing.
    pub(super) fn get(&self, column: usize, row: usize) -> Cell {
        self.cells.get(row * self.width + column).filter(|_| column < self.width).copied().unwrap_or(Cell::BLANK)
    }

    pub(super) fn put(&mut self, column: usize, row: usize, symbol: char, ink: Ink) {
        let index = row * self.width + column;
        if column >= self.width || index >= self.cells.len() {
            return;
        }
        // Half a wide character cannot be shown.
        if self.cells[index].is_covered() {
            self.cells[index - 1] = Cell::BLANK;
        } else if self.get(column + 1, row).is_covered() {
            self.cells[index + 1] = Cell::BLANK;
        }
        self.cells[index] = Cell { symbol, ink };
    }

    /// Writes as much of `text` as the row holds.
    pub(super) fn write(&mut self, mut column: usize, row: usize, text: &str, ink: Ink) {
        for symbol in printable(text).chars() {
            let width = symbol_width(symbol);
            if column + width > self.width {
                return;
            }
            for (offset, part) in [symbol, Cell::COVERED].into_iter().take(width).enumerate() {
                self.put(column + offset, row, part, ink);
            }
            column += width;
        }
    }
}

fn symbol_width(symbol: char) -> usize {
    symbol.width().unwrap_or(0).min(2)
}

/// The cells that [`Drawing::write`] takes for `text`.
pub(super) fn text_width(text: &str) -> usize {
    printable(text).chars().map(symbol_width).sum()
}
