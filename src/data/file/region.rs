//! Parts of a workbook: a sheet, a rectangle of cells, and the rows and columns that are hidden.

use std::ops::Range;

pub struct Sheet {
    pub name: String,
    pub hidden: bool,
}

/// A rectangle of cells. Lines count from 1 and columns from 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    pub lines: Range<u32>,
    pub columns: Range<u32>,
}

impl Region {
    /// As a spreadsheet writes it: `B3:F40`, or with open ends, as `B:F`, `3:40` and `B3:F`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace(['$', ' '], "").to_uppercase();
        let (first, last) = text.split_once(':')?;
        let (left, top) = corner(first)?;
        let (right, bottom) = corner(last)?;
        let lines = top.unwrap_or(1)..bottom.map_or(u32::MAX, |line| line.saturating_add(1));
        let columns = left.map_or(0, |column| column - 1)..right.unwrap_or(u32::MAX);
        (text != ":" && lines.start > 0 && !lines.is_empty() && !columns.is_empty()).then_some(Self { lines, columns })
    }
}

/// The column and the line in `B3`, both from 1, of which either may be absent.
fn corner(text: &str) -> Option<(Option<u32>, Option<u32>)> {
    const MOST_LETTERS: usize = 4;
    let digits = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let letters = text.strip_suffix(digits).filter(|letters| letters.len() <= MOST_LETTERS)?;
    let column = letters.bytes().fold(0, |column, letter| 26 * column + u32::from(letter - b'A') + 1);
    let line = if digits.is_empty() { None } else { Some(digits.parse().ok()?) };
    Some(((column > 0).then_some(column), line))
}

/// What a sheet does not show. Each list is in order.
#[derive(Debug, Default, Clone)]
pub struct Hidden {
    pub lines: Vec<Range<u32>>,
    pub columns: Vec<Range<u32>>,
}

impl Hidden {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.columns.is_empty()
    }

    pub fn has_line(&self, line: u32) -> bool {
        covers(&self.lines, line)
    }

    pub fn has_column(&self, column: u32) -> bool {
        covers(&self.columns, column)
    }
}

fn covers(ranges: &[Range<u32>], place: u32) -> bool {
    ranges.get(ranges.partition_point(|range| range.end <= place)).is_some_and(|range| range.contains(&place))
}
