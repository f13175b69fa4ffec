//! One panel's grid of cells, and the map between its cells and the data.

use super::cell::{Cell, cells_of};
use crate::figure::view::View;
use crate::figure::{Ink, Point};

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
pub(super) struct Canvas {
    width: usize,
    cells: Vec<Cell>,
    /// The plot area's first column; its first row is the canvas's.
    pub left: usize,
    pub across: Ruler,
    /// Counts from the top, so it takes one minus a share of y.
    pub down: Ruler,
    pub view: View,
}

impl Canvas {
    pub fn new([width, height]: [usize; 2], left: usize, across: Ruler, down: Ruler, view: View) -> Self {
        Self { width, cells: vec![Cell::BLANK; width * height], left, across, down, view }
    }

    /// From the top, each as wide as the canvas.
    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunks(self.width.max(1))
    }

    pub fn has_plot_area(&self) -> bool {
        self.across.cells > 0 && self.down.cells > 0
    }

    /// The data coordinates at the middle of a cell of the plot area.
    pub fn point_at(&self, column: usize, row: usize) -> Option<Point> {
        let column = column.checked_sub(self.left)?;
        let View { x, y } = self.view;
        (column < self.across.cells && row < self.down.cells)
            .then(|| [x.range.at(self.across.share(column), x.scale), y.range.at(1.0 - self.down.share(row), y.scale)])
    }

    /// The column and row that hold a point given in shares of the view.
    pub fn locate(&self, [x, y]: Point) -> (usize, usize) {
        (self.left + self.across.cell(x), self.down.cell(1.0 - y))
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        self.left..self.left + self.across.cells
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Blank outside the canvas.
    pub fn get(&self, column: usize, row: usize) -> Cell {
        self.cells.get(row * self.width + column).filter(|_| column < self.width).copied().unwrap_or(Cell::BLANK)
    }

    pub fn cell_mut(&mut self, column: usize, row: usize) -> Option<&mut Cell> {
        self.cells.get_mut(row * self.width + column).filter(|_| column < self.width)
    }

    pub fn put(&mut self, column: usize, row: usize, symbol: char, ink: Ink) {
        self.place(column, row, Cell::new(symbol, ink));
    }

    /// Leaves the background as it is.
    pub fn place(&mut self, column: usize, row: usize, cell: Cell) {
        let index = row * self.width + column;
        if column >= self.width || index >= self.cells.len() {
            return;
        }
        // Half a wide character cannot be shown.
        if self.cells[index].is_covered() {
            self.cells[index - 1].symbol = ' ';
        } else if self.get(column + 1, row).is_covered() {
            self.cells[index + 1].symbol = ' ';
        }
        let Cell { wash, edge, .. } = self.cells[index];
        self.cells[index] = Cell { wash, edge, ..cell };
    }

    /// Writes `text` if the row holds it.
    pub fn write(&mut self, column: usize, row: usize, text: &str, ink: Ink) {
        let cells = cells_of(text, ink);
        if column + cells.len() <= self.width {
            (column..).zip(cells).for_each(|(column, cell)| self.place(column, row, cell));
        }
    }
}
