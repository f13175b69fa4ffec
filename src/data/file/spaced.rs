//! Lines split at spaces. There a gap leaves no trace but its place, so a short row is laid against a full one.

use std::ops::Range;

use super::grid::{Grid, Separator};
use crate::data::cell::is_value;

#[derive(Default)]
pub struct Aligner {
    /// The usual number of cells in a row, once it is known.
    width: Option<usize>,
    /// Where the cells of the last full row stand, in characters.
    places: Vec<Range<usize>>,
    pub short_lines: Vec<u32>,
}

impl Aligner {
    pub fn new(width: Option<usize>) -> Self {
        Self { width, ..Self::default() }
    }

    pub fn split(&mut self, text: &str, line: u32, grid: &mut Grid) {
        let mut cells = spaced_cells(text, grid.separator);
        if let Some(width) = self.width.filter(|&width| width != cells.len()) {
            // A header may be spaced otherwise than its numbers.
            let other = if grid.separator == Separator::Spaces { Separator::WideSpaces } else { Separator::Spaces };
            let respaced = spaced_cells(text, other);
            if respaced.len() == width && !cells.iter().any(|(cell, _)| is_value(cell)) {
                cells = respaced;
            }
        }
        if Some(cells.len()) == self.width {
            self.places.clear();
            self.places.extend(cells.iter().map(|(_, place)| place.clone()));
        }
        let is_short = cells.len() < self.places.len() && cells.iter().any(|(cell, _)| is_value(cell));
        if is_short && cells.len() > 1 {
            self.short_lines.push(line);
        }
        let mut column = 0;
        for (index, (cell, place)) in cells.iter().enumerate() {
            let distance = |column: usize| {
                let above = &self.places[column];
                above.start.abs_diff(place.start).min(above.end.abs_diff(place.end))
            };
            while is_short
                && column + cells.len() - index < self.places.len()
                && distance(column + 1) < distance(column)
            {
                grid.push("");
                column += 1;
            }
            grid.push(cell);
            column += 1;
        }
    }
}

fn spaced_cells(line: &str, separator: Separator) -> Vec<(&str, Range<usize>)> {
    let mut cells = Vec::new();
    let mut rest = line;
    let mut position = 0;
    loop {
        let start = rest.trim_start_matches([' ', '\t']);
        position += rest.len() - start.len();
        if start.is_empty() || start.starts_with("# ") {
            return cells;
        }
        let ends_cell = |&(at, c): &(usize, char)| {
            // `5 ± 1` and `< 10` are one cell each.
            let is_joined = || start[..at].ends_with(['±', '<', '>']) || start[at..].starts_with(" ±");
            c == '\t'
                || c == ' '
                    && !is_joined()
                    && (separator == Separator::Spaces || start[at + 1..].starts_with([' ', '\t', '"']))
        };
        let closing_quote = start.strip_prefix('"').and_then(|inner| inner.find('"')).map(|at| at + 2);
        let end = closing_quote.or_else(|| start.char_indices().find(ends_cell).map(|(at, _)| at));
        let (cell, after) = start.split_at(end.unwrap_or(start.len()));
        let length = cell.trim_end().chars().count();
        cells.push((cell.trim_end().trim_matches('"'), position..position + length));
        position += length;
        rest = after;
    }
}
