//! One record as people type it, rewritten as strict CSV on one line.
//!
//! A quote opens a quoted cell only at the cell's start, and only if it is closed at a cell's end. One that is not, and
//! two ditto or inch marks with whole rows between them, are letters, so they cannot swallow the rows below.

use crate::data::cell::is_value;

/// What was taken from the text.
pub struct Record<'a> {
    /// The text after it.
    pub rest: &'a str,
    pub lines: usize,
    pub cells: usize,
}

/// Appends the record that `text` starts with to `strict`. `width` is the number of cells in the record before.
pub fn rewrite<'a>(text: &'a str, mark: char, width: usize, strict: &mut String) -> Record<'a> {
    let mut record = Record { rest: text, lines: 1, cells: 0 };
    loop {
        let stands_alone = |cell: &str| holds_rows(text, text.len() - record.rest.len(), cell, mark, width);
        let quoted = quoted_cell(record.rest, mark).filter(|(cell, _)| !stands_alone(cell));
        let after = if let Some((cell, after)) = quoted {
            record.lines += cell.matches('\n').count();
            strict.extend(["\"", &cell.replace('\n', " "), "\""]);
            after
        } else {
            let (cell, after) = record.rest.split_at(record.rest.find([mark, '\n']).unwrap_or(record.rest.len()));
            if cell.contains('"') {
                strict.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            } else {
                strict.push_str(cell);
            }
            after
        };
        record.cells += 1;
        let Some(next) = after.strip_prefix(mark) else {
            record.rest = after.strip_prefix('\n').unwrap_or(after);
            return record;
        };
        strict.push(mark);
        record.rest = next;
    }
}

/// What stands between the quotes, still with its own quotes doubled, and the text after them.
fn quoted_cell(text: &str, mark: char) -> Option<(&str, &str)> {
    let inner = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut end = inner.find('"')?;
    while inner[end + 1..].starts_with('"') {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let after = inner[end + 1..].trim_start_matches(' ');
    (after.is_empty() || after.starts_with([mark, '\n'])).then_some((&inner[..end], after))
}

/// Whether the lines that the quoted `cell` at `place` in `record` touches are whole rows of data as they stand.
fn holds_rows(record: &str, place: usize, cell: &str, mark: char, width: usize) -> bool {
    /// The lines that are looked at, and the bytes on either side of the cell.
    const MOST_LINES: usize = 20;
    const REACH: usize = 1 << 12;
    let spans_lines = cell.contains('\n');
    if width < 2 || !spans_lines && !cell.starts_with(mark) {
        return false;
    }
    let near = &record[record.floor_char_boundary(place.saturating_sub(REACH))
        ..record.floor_char_boundary(place + cell.len() + REACH)];
    let mut lines =
        near.lines().take((1 + cell.matches('\n').count()).min(MOST_LINES)).filter(|line| !line.trim().is_empty());
    let cells = |line: &str| line.split(mark).count();
    let first = lines.next().map_or(0, cells);
    if !spans_lines {
        return first == width && cell.len() == mark.len_utf8();
    }
    let is_row = |line: &&str| cells(line) >= width && line.split(mark).any(|cell| is_value(cell.trim()));
    let (rows, others): (Vec<&str>, Vec<&str>) = lines.partition(is_row);
    first >= width && rows.len() >= others.len()
}
