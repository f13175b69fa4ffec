//! What sets a text's cells apart: each separator splits a sample, and the one that leaves most digits in values wins.

use std::collections::BTreeMap;

use super::delimited::{self, Dialect};
use super::grid::{Grid, Separator};
use crate::data::cell::{is_value, is_words, measurement, number};
use crate::data::error::Problem;
use crate::data::names;
use crate::data::note::Remarks;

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
const SAMPLE_BYTES: usize = 1 << 18;

/// `None` if no separator gives rows of numbers.
pub fn detect(text: &str) -> Result<Option<Dialect>, Problem> {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let lines = head.split_inclusive('\n').scan(0, |counted, line| {
        *counted += usize::from(!line.trim().is_empty() && delimited::comment(line).is_none());
        (*counted <= SAMPLE_LINES).then_some(line.len())
    });
    let sample = &head[..lines.sum()];
    let occurs = |separator: &&Separator| match separator {
        Separator::Mark(mark) => sample.contains(*mark),
        _ => sample.contains([' ', '\t']),
    };
    let trials = SEPARATORS
        .iter()
        .filter(occurs)
        .map(|&separator| Trial::of(sample, separator))
        .collect::<Result<Vec<_>, _>>()?;
    // Spaces within cells, as in `5 ± 1`, must not outvote a mark that splits the header and the rows alike.
    let is_marked = trials.iter().any(|trial| trial.is_headed && !trial.dialect.separator.is_spaces());
    let eligible = trials
        .iter()
        .filter(|trial| trial.score > 0 && (!is_marked || trial.is_headed || !trial.dialect.separator.is_spaces()));
    let Some(best) = eligible.rev().max_by_key(|trial| trial.score) else { return Ok(None) };
    if is_one_column(sample, best)? {
        return Ok(Some(Dialect::of(Separator::Lines)));
    }
    // `0,5 100` is 0 and 5100, or 0.5 and 100.
    let is_as_good = |trial: &Trial| {
        trial.dialect.separator == Separator::Spaces
            && trial.score == best.score
            && trial.dialect.width == best.dialect.width
    };
    if best.dialect.separator == Separator::Mark(',') && trials.iter().any(is_as_good) {
        return Err(Problem::AmbiguousSeparator);
    }
    Ok(Some(best.dialect))
}

/// Whether `best` only cuts single numbers at their commas or spaces, as in `950`, `1 020` or `11,5` under one name.
fn is_one_column(sample: &str, best: &Trial) -> Result<bool, Problem> {
    let lines = delimited::split(sample, Dialect::of(Separator::Lines), &mut Remarks::default())?;
    let Some(first) = (0..lines.len()).find(|&row| lines.values(row) > 0) else { return Ok(false) };
    let cells = || (first..lines.len()).map(|row| lines.text(row, 0));
    if best.has_header || cells().any(|text| is_words(text) && number::has_digit(text)) {
        return Ok(false);
    }
    let leads: Vec<f64> = cells().filter_map(|text| text.split([',', ' ']).next()?.parse().ok()).collect();
    let is_ordered = leads.is_sorted() || leads.is_sorted_by(|a, b| a >= b);
    let is_named = first > 0 && names::is_amount(lines.text(first - 1, 0));
    let uncut = cells().filter(|text| !text.contains([',', ' '])).count();
    Ok(is_named || uncut > 1 || !is_ordered && first > 0)
}

/// How well a separator splits a sample.
struct Trial {
    dialect: Dialect,
    /// The digits that land in cells which read as numbers or dates.
    score: usize,
    /// A row of names is as wide as the usual row of data.
    has_header: bool,
    /// And nearly all rows of data are that wide.
    is_headed: bool,
}

impl Trial {
    fn of(sample: &str, separator: Separator) -> Result<Self, Problem> {
        let split = |dialect| delimited::split(sample, dialect, &mut Remarks::default());
        let mut dialect = Dialect::of(separator);
        let mut grid = split(dialect)?;
        let data_rows = (0..grid.len()).filter(|&row| grid.values(row) > 1);
        let (numbered, labelled): (Vec<usize>, Vec<usize>) = data_rows.partition(|&row| is_value(grid.text(row, 0)));
        dialect.starts_with_labels = labelled.len() >= numbered.len();
        dialect.is_all_marked = (0..grid.len()).all(|row| grid.values(row) == 0);
        if dialect.starts_with_labels && sample.contains('#') {
            grid = split(dialect)?;
        }
        Ok(Self::judge(&grid, dialect, sample.contains('\t')))
    }

    fn judge(grid: &Grid, dialect: Dialect, has_tabs: bool) -> Self {
        let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
        let is_read = |text: &&str| is_value(text) || measurement::is_range(text);
        let mut by_width: BTreeMap<usize, usize> = BTreeMap::new();
        let mut heading_widths = Vec::new();
        let mut timed_width = None;
        // Spaces split at tabs too, so a number in a footer's prose would be enough for them to win.
        let is_prose = |row: usize| {
            has_tabs
                && grid.separator.is_spaces()
                && (1..grid.row(row).filter(|text| is_words(text)).count()).contains(&grid.values(row))
        };
        for row in (0..grid.len()).filter(|&row| grid.filled(row) > 1 && !is_prose(row)) {
            match grid.row(row).filter(is_read).map(digits).sum() {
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
        let score = match grid.separator {
            // Only a header of two names tells `2001 1 020` from three columns.
            Separator::FirstSpace if timed_width != Some(2) => 0,
            // Spaces split anything, so rows of another width count for a little less.
            separator if separator.is_spaces() => 3 * all + read,
            _ => 4 * all,
        };
        let has_header = heading_widths.contains(&width);
        Self {
            dialect: Dialect { width: Some(width), ..dialect },
            score: score + if has_header { score / 8 } else { 0 },
            has_header,
            is_headed: has_header && timed_width == Some(width) && 10 * read >= 9 * all,
        }
    }
}
