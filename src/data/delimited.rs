//! Text to a grid: finds what separates the cells, and splits by it.
//!
//! The splitting is more forgiving than a CSV parser's, since people type these files: a quote may follow a space, and
//! one that is never closed is a letter like any other, so it cannot swallow the rows below.

use std::{borrow::Cow, collections::BTreeMap, ops::Range};

use super::column::is_value;
use super::error::Problem;
use super::grid::{Grid, Separator, clean};
use super::names;
use super::observations::{Remarks, counted, line_list};

/// In the order in which ties are settled.
const SEPARATORS: [Separator; 7] = [
    Separator::Mark('\t'),
    Separator::Mark(';'),
    Separator::Mark('|'),
    Separator::Mark(','),
    Separator::WideSpaces,
    Separator::Spaces,
    Separator::FirstSpace,
];
const SAMPLE_LINES: usize = 400;
const SAMPLE_BYTES: usize = 1 << 20;
/// How far a closing quote is looked for.
const LONGEST_QUOTED: usize = 1 << 13;

pub fn split(text: &str, remarks: &mut Remarks) -> Result<Grid, Problem> {
    if let Some(grid) = split_by_best(text, remarks)? {
        return Ok(grid);
    }
    // A spreadsheet that opened a file with the wrong separator saves each line as one quoted cell.
    let unquote = |line: &str| line.trim().trim_matches('"').replace("\"\"", "\"") + "\n";
    let unquoted: String = text.lines().map(unquote).collect();
    Ok(split_by_best(&unquoted, remarks)?.unwrap_or_else(|| split_by(text, Separator::Mark(','), None, remarks)))
}

/// `None` if no separator gives rows of numbers.
fn split_by_best(text: &str, remarks: &mut Remarks) -> Result<Option<Grid>, Problem> {
    let lines = text.split_inclusive('\n').scan(0, |counted, line| {
        *counted += usize::from(!line.trim().is_empty() && comment(line).is_none());
        (*counted <= SAMPLE_LINES).then_some(line.len())
    });
    let sample = &text[..text.floor_char_boundary(lines.sum::<usize>().min(SAMPLE_BYTES))];
    let trials =
        SEPARATORS.map(|separator| (Trial::of(&split_by(sample, separator, None, &mut Remarks::default())), separator));
    let best = trials.iter().rev().max_by_key(|(trial, _)| trial.score).filter(|(trial, _)| trial.score > 0);
    let Some((best, separator)) = best else { return Ok(None) };
    // `0,5 100` is 0 and 5100, or 0.5 and 100.
    if *separator == Separator::Mark(',')
        && trials.iter().any(|(trial, other)| *other == Separator::Spaces && trial == best)
    {
        return Err(Problem::AmbiguousSeparator);
    }
    Ok(Some(split_by(text, *separator, Some(best.width), remarks)))
}

/// How well a separator splits a sample.
#[derive(PartialEq)]
struct Trial {
    /// The digits that land in cells which read as numbers or dates.
    score: usize,
    /// The usual number of cells in a row of data.
    width: usize,
}

impl Trial {
    fn of(grid: &Grid) -> Self {
        let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
        let mut by_width: BTreeMap<usize, usize> = BTreeMap::new();
        let (mut heading_widths, mut timed_width) = (Vec::new(), None);
        for row in (0..grid.len()).filter(|&row| grid.filled(row) > 1) {
            match grid.row(row).filter(|text| is_value(text)).map(digits).sum() {
                0 => {
                    heading_widths.push(grid.width(row));
                    if by_width.is_empty() && grid.row(row).any(names::is_time) {
                        timed_width = Some(grid.width(row));
                    }
                }
                read => *by_width.entry(grid.width(row)).or_default() += read,
            }
        }
        let all: usize = by_width.values().sum();
        // Gaps may shorten most rows, and then the header tells the width.
        let headed = by_width.iter().rfind(|(width, _)| heading_widths.last() == Some(width));
        let usual = by_width.iter().max_by_key(|(_, read)| **read);
        let named = timed_width.and_then(|width| by_width.get_key_value(&width));
        let (&width, &read) = named.or(headed.filter(|&headed| Some(headed) >= usual)).or(usual).unwrap_or((&0, &0));
        // Only a header of two names tells `2001 1 020` from three columns.
        if grid.separator == Separator::FirstSpace && timed_width != Some(2) {
            return Self { score: 0, width };
        }
        // Spaces split anything, so rows of another width count for a little less.
        let score = if grid.separator.is_spaces() { 3 * all + read } else { 4 * all };
        Self { score: score + if heading_widths.contains(&width) { score / 8 } else { 0 }, width }
    }
}

fn split_by(text: &str, separator: Separator, width: Option<usize>, remarks: &mut Remarks) -> Grid {
    let mut grid = Grid::new(separator);
    let mut aligner = Aligner { width, ..Aligner::default() };
    let (mut rest, mut line, mut comments, mut seen_data) = (text, 1, 0, false);
    while !rest.is_empty() {
        let (first_line, mut after) = rest.split_once('\n').unwrap_or((rest, ""));
        let mut lines_taken = 1;
        if let Some(words) = comment(first_line) {
            comments += 1;
            if !seen_data && !is_rule(words) {
                grid.last_comment = Some((line, comment_cells(words, separator)));
            }
        } else if !is_rule(first_line) {
            match separator {
                Separator::Mark('|') => {
                    let inner = first_line.trim().strip_prefix('|').unwrap_or(first_line);
                    inner.split('|').for_each(|cell| grid.push(cell.trim().trim_matches(['*', '`', '"'])));
                }
                Separator::Mark(mark) if first_line.contains('"') => {
                    after = split_quoted(rest, mark, |cell| grid.push(cell));
                    lines_taken = rest[..rest.len() - after.len()].matches('\n').count() as u32;
                }
                Separator::Mark(mark) => first_line.split(mark).for_each(|cell| grid.push(cell)),
                Separator::FirstSpace => {
                    let cells = if first_line.contains(|c: char| c.is_ascii_digit()) { 2 } else { usize::MAX };
                    first_line.trim().splitn(cells, ' ').for_each(|cell| grid.push(cell));
                }
                _ => aligner.split(first_line, line, &mut grid),
            }
            grid.end_row(line);
            seen_data =
                seen_data || grid.len() > 0 && grid.row(grid.len() - 1).filter(|text| is_value(text)).count() > 1;
        }
        line += lines_taken;
        rest = after;
    }
    if comments > 0 {
        remarks.note(format!("Skipped {}.", counted(comments, "comment line")));
    }
    if !aligner.short_lines.is_empty() {
        let lines = line_list(&aligner.short_lines);
        remarks.warn(format!("Cells are missing on {lines}; the rest went to the columns they stand under."));
    }
    grid
}

/// The words of a comment line.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let is_error_value = || ["#N/A", "#Н/Д", "#DIV/", "#VALUE!", "#REF!"].iter().any(|error| line.starts_with(error));
    match line.as_bytes() {
        [b'#', ..] if !is_error_value() => Some(line.trim_start_matches('#')),
        [b'/', b'/', ..] | [b'%', b' ', ..] => Some(&line[2..]),
        _ => None,
    }
}

fn comment_cells(words: &str, separator: Separator) -> Vec<String> {
    let cell = |text: &str| clean(text).trim_matches('"').to_owned();
    match separator {
        Separator::Mark(mark) if words.contains(mark) => words.split(mark).map(cell).collect(),
        _ => words.split_whitespace().map(cell).collect(),
    }
}

/// A line that only draws: Markdown's `|---|---|`, a code fence, an underline.
fn is_rule(line: &str) -> bool {
    line.starts_with("```") || line.chars().all(|c| "-=+|:_ ─━═┼".contains(c))
}

/// Splits the row at the start of `text`, which quoted line breaks may prolong, and returns what follows it.
fn split_quoted(mut text: &str, mark: char, mut push: impl FnMut(&str)) -> &str {
    loop {
        let (cell, after) = quoted_cell(text, mark).unwrap_or_else(|| {
            let (cell, after) = text.split_at(text.find([mark, '\n']).unwrap_or(text.len()));
            (Cow::Borrowed(cell), after)
        });
        push(&cell);
        match after.strip_prefix(mark) {
            Some(next) => text = next,
            None => return after.strip_prefix('\n').unwrap_or(after),
        }
    }
}

fn quoted_cell(text: &str, mark: char) -> Option<(Cow<'_, str>, &str)> {
    let inner = text.trim_start_matches(' ').strip_prefix('"')?;
    let bytes = inner.as_bytes();
    let mut end = 0;
    loop {
        end += bytes.get(end..bytes.len().min(LONGEST_QUOTED))?.iter().position(|&byte| byte == b'"')?;
        if bytes.get(end + 1) != Some(&b'"') {
            break;
        }
        end += 2;
    }
    let (cell, after) = (&inner[..end], inner[end + 1..].trim_start_matches(' '));
    // Two ditto marks are not the ends of one cell with rows of data inside.
    let holds_rows = cell.starts_with('\n') && cell.contains(mark);
    let is_closed = after.is_empty() || after.starts_with([mark, '\n']);
    let cell = if cell.contains('"') { Cow::Owned(cell.replace("\"\"", "\"")) } else { Cow::Borrowed(cell) };
    (is_closed && !holds_rows).then_some((cell, after))
}

/// Splits lines at spaces. There a gap leaves no trace but its place, so a short row is laid against a full one.
#[derive(Default)]
struct Aligner {
    width: Option<usize>,
    /// Where the cells of the last full row stand, in characters.
    places: Vec<Range<usize>>,
    short_lines: Vec<u32>,
}

impl Aligner {
    fn split(&mut self, text: &str, line: u32, grid: &mut Grid) {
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
        let is_short = cells.len() < self.places.len() && cells.iter().filter(|(cell, _)| is_value(cell)).count() > 0;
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
    let (mut rest, mut position) = (line, 0);
    loop {
        let start = rest.trim_start_matches([' ', '\t']);
        position += rest.len() - start.len();
        if start.is_empty() || start.starts_with("# ") {
            return cells;
        }
        let ends_cell = |&(at, c): &(usize, char)| {
            c == '\t' || c == ' ' && (separator == Separator::Spaces || start[at + 1..].starts_with([' ', '\t', '"']))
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
