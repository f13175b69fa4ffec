//! Text to a grid, once its separator is known.
//!
//! Comments and rules are taken out line by line. The `csv` crate then splits at commas, semicolons, tabs or bars, after
//! `quotes` has made each record strict; `spaced` splits at spaces.

use super::grid::{Grid, Separator};
use super::quotes;
use super::spaced::Aligner;
use crate::data::cell::{is_value, number};
use crate::data::clean::clean;
use crate::data::error::Problem;
use crate::data::few::Few;
use crate::data::note::{Note, Remarks};
use crate::data::{CELL_LIMIT, ROW_LIMIT};

/// The most cells in a line. Each costs a heading of about 100 bytes before the columns are counted.
const LONGEST_ROW: usize = 1 << 20;

/// How a file's lines are written.
#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub separator: Separator,
    /// The usual number of cells in a row of data, once it is known.
    pub width: Option<usize>,
    /// Rows start with a label, so `#2,0,11` is sample number 2 and not a row that was commented out.
    pub starts_with_labels: bool,
    /// Every row starts with `#`, which then is part of any label.
    pub is_all_marked: bool,
}

impl Dialect {
    pub fn of(separator: Separator) -> Self {
        Self { separator, width: None, starts_with_labels: false, is_all_marked: false }
    }

    /// A rough split, to judge a line by.
    fn cells(self, line: &str) -> Vec<&str> {
        const MOST_CELLS: usize = 1 << 16;
        match self.separator {
            Separator::Mark(mark) if line.contains(mark) => line.split(mark).map(str::trim).take(MOST_CELLS).collect(),
            _ => line.split_whitespace().take(MOST_CELLS).collect(),
        }
    }

    /// Whether the words of a comment are a row of data, as far as their number and their values tell.
    fn is_row(self, words: &str) -> bool {
        let cells = self.cells(words);
        let has_mark = !matches!(self.separator, Separator::Mark(mark) if !words.contains(mark));
        let is_full = self.width.is_none_or(|width| cells.len() == width || has_mark && words.contains('"'));
        has_mark && is_full && cells.iter().skip(1).any(|cell| is_value(cell))
    }

    /// The words of a comment line. `#2 flask,0,11` is none.
    fn comment(self, line: &str) -> Option<&str> {
        let words = comment(line)?;
        let numbered = line
            .trim_start()
            .strip_prefix('#')
            .filter(|rest| self.is_all_marked || rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
        let is_label = |rest: &str| {
            self.starts_with_labels
                || self.cells(rest).first().is_some_and(|first| {
                    number::parse_either(first).is_none() && first.contains(' ') && first.ends_with(char::is_alphabetic)
                })
        };
        (!numbered.is_some_and(|rest| is_label(rest) && self.is_row(rest))).then_some(words)
    }
}

/// The words after a mark that starts a comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let is_error_value = || ["#N/A", "#Н/Д", "#DIV/", "#VALUE!", "#REF!"].iter().any(|error| line.starts_with(error));
    match line.as_bytes() {
        [b'#', ..] if !is_error_value() => Some(line.trim_start_matches('#')),
        [b'/', b'/', ..] | [b'%', b' ', ..] => Some(&line[2..]),
        _ => None,
    }
}

/// A line that only draws: Markdown's `|---|---|`, a code fence, an underline.
fn is_rule(line: &str) -> bool {
    line.starts_with("```") || line.chars().all(|c| "-=+|:_ ─━═┼".contains(c))
}

/// Whether most lines with a bar start with one, as in Markdown, and so have no empty cell before it.
fn has_borders(text: &str) -> bool {
    const SAMPLE_LINES: usize = 100;
    let barred = || text.lines().take(SAMPLE_LINES).filter(|line| line.contains('|'));
    2 * barred().filter(|line| line.trim_start().starts_with('|')).count() > barred().count()
}

pub fn split(text: &str, dialect: Dialect, remarks: &mut Remarks) -> Result<Grid, Problem> {
    let mut splitter = Splitter {
        dialect,
        grid: Grid::new(dialect.separator),
        comments: Few::default(),
        commented_rows: Few::default(),
        has_seen_data: false,
    };
    match dialect.separator {
        Separator::Mark(mark) => splitter.split_at_mark(text, mark)?,
        _ => splitter.split_at_spaces(text, remarks)?,
    }
    if splitter.comments.count > 0 {
        remarks.note(Note::Comments(splitter.comments.count));
    }
    remarks.warn_of(splitter.commented_rows, Note::CommentedRows);
    Ok(splitter.grid)
}

struct Splitter {
    dialect: Dialect,
    grid: Grid,
    comments: Few<u32>,
    commented_rows: Few<u32>,
    has_seen_data: bool,
}

impl Splitter {
    /// Whether the line has cells. If it is a comment, it is counted.
    fn has_cells(&mut self, text: &str, line: u32) -> bool {
        let Some(words) = self.dialect.comment(text) else {
            if !self.has_seen_data && !text.is_empty() {
                self.has_seen_data =
                    self.dialect.cells(text).iter().filter(|cell| is_value(cell.trim_matches('"'))).count() > 1;
            }
            return !is_rule(text);
        };
        if self.dialect.is_row(words) && self.dialect.cells(words).iter().filter(|cell| is_value(cell)).count() > 1 {
            self.commented_rows.push(line);
            return false;
        }
        self.comments.push(line);
        if !self.has_seen_data && !is_rule(words) {
            let cells = self.dialect.cells(words).into_iter().map(|cell| clean(cell).trim_matches('"').to_owned());
            self.grid.last_comment = Some((line, cells.collect()));
        }
        false
    }

    fn split_at_mark(&mut self, text: &str, mark: char) -> Result<(), Problem> {
        let (strict, lines) = self.strict_csv(text, mark)?;
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(mark as u8)
            .from_reader(strict.as_bytes());
        let mut record = csv::StringRecord::new();
        for line in lines {
            reader.read_record(&mut record).map_err(std::io::Error::from)?;
            for cell in &record {
                // Markdown's emphasis.
                self.grid.push(if mark == '|' { cell.trim().trim_matches(['*', '`']) } else { cell });
            }
            self.grid.end_row(line);
        }
        Ok(())
    }

    /// The records, one a line, and the line that each starts on in `text`.
    fn strict_csv(&mut self, text: &str, mark: char) -> Result<(String, Vec<u32>), Problem> {
        let mut strict = String::with_capacity(text.len());
        let mut lines = Vec::new();
        let mut rest = text;
        let mut line = 1;
        let mut width = 0;
        let mut cells = 0;
        let has_borders = mark == '|' && has_borders(text);
        while !rest.is_empty() {
            if has_borders {
                rest = rest.trim_start_matches(' ').strip_prefix('|').unwrap_or(rest);
            }
            let scan = LineScan::of(rest, mark as u8);
            let first = &rest[..scan.length];
            let mut record = quotes::Record {
                rest: rest.get(scan.length + 1..).unwrap_or_default(),
                lines: 1,
                cells: scan.marks + 1,
            };
            if scan.marks > LONGEST_ROW {
                return Err(Problem::TooManyColumns);
            }
            if scan.marks < first.len() && self.has_cells(first, line) {
                // The csv crate would drop a leading byte-order mark, and with it perhaps a whole line.
                strict.push_str(if first.starts_with('\u{feff}') { " " } else { "" });
                if scan.has_quote {
                    record = quotes::rewrite(rest, mark, width, &mut strict);
                } else {
                    strict.push_str(first);
                }
                strict.push('\n');
                lines.push(line);
                width = if record.cells > 1 { record.cells } else { width };
                cells += record.cells;
            }
            if cells > CELL_LIMIT || lines.len() > ROW_LIMIT {
                return Err(Problem::TooManyCells);
            }
            line += record.lines as u32;
            rest = record.rest;
        }
        Ok((strict, lines))
    }

    fn split_at_spaces(&mut self, text: &str, remarks: &mut Remarks) -> Result<(), Problem> {
        // Counted first, since splitting at spaces is slow and lays a whole line out at once.
        let is_long = |line: &str| line.len() > LONGEST_ROW && line.split_ascii_whitespace().nth(LONGEST_ROW).is_some();
        let has_many_rows = text.lines().filter(|line| !line.is_empty()).nth(ROW_LIMIT).is_some();
        if text.lines().any(is_long) {
            return Err(Problem::TooManyColumns);
        }
        if has_many_rows || text.split_ascii_whitespace().nth(CELL_LIMIT).is_some() {
            return Err(Problem::TooManyCells);
        }
        let mut aligner = Aligner::new(self.dialect.width);
        for (text, line) in text.lines().zip(1..) {
            if !self.has_cells(text, line) {
                continue;
            }
            match self.dialect.separator {
                Separator::Lines => self.grid.push(text.trim().trim_matches('"').trim_end_matches([',', ';'])),
                Separator::FirstSpace => {
                    let cells = if number::has_digit(text) { 2 } else { usize::MAX };
                    text.trim().splitn(cells, ' ').for_each(|cell| self.grid.push(cell));
                }
                _ => aligner.split(text, line, &mut self.grid),
            }
            self.grid.end_row(line);
            if self.grid.is_too_large() {
                return Err(Problem::TooManyCells);
            }
        }
        remarks.warn_of(aligner.short_lines.into_iter().collect(), Note::ShortRows);
        Ok(())
    }
}

/// What one pass over the first line of a text finds.
struct LineScan {
    length: usize,
    marks: usize,
    has_quote: bool,
}

impl LineScan {
    fn of(text: &str, mark: u8) -> Self {
        let mut scan = Self { length: 0, marks: 0, has_quote: false };
        for byte in text.bytes().take_while(|&byte| byte != b'\n') {
            scan.length += 1;
            scan.marks += usize::from(byte == mark);
            scan.has_quote |= byte == b'"';
        }
        scan
    }
}
