//! Whether the cells of one series belong together. Whatever tells apart rows of one time is a group: a label, a blank
//! label, a small whole number or a section. Only replicates are pooled without a word.

use std::collections::{BTreeMap, HashSet};

use super::labels::is_label_column;
use super::offer::{MOST_LEVELS, Rows};
use crate::data::block::{Source, Start};
use crate::data::cell::number;
use crate::data::error::Problem;
use crate::data::few::Few;
use crate::data::names::{self, SerialWord};
use crate::data::note::{Note, Remarks};
use crate::data::table::ColumnKind;

/// A group has at least this many rows, on average.
const FEWEST_ROWS: usize = 3;

/// A filled cell and its time.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub t: f64,
    pub row: u32,
    pub column: u32,
}

impl Entry {
    pub fn row(&self) -> usize {
        self.row as usize
    }
}

pub struct Groups<'a> {
    rows: &'a Rows<'a>,
    /// The columns that could tell rows apart: of labels or other times, and of numbers.
    labels: Vec<usize>,
    numbers: Vec<usize>,
    /// The user has said what the sections are.
    has_use_for_sections: bool,
    /// The labels could be the model's states.
    could_be_species: bool,
}

impl<'a> Groups<'a> {
    /// `accounted` are the columns that may differ among replicates.
    pub fn new(rows: &'a Rows<'a>, accounted: &[usize], could_be_species: bool) -> Self {
        let table = rows.table;
        let numbers_replicates = |column: usize| {
            let is_replicate = |label: &&str| {
                names::serial(label)
                    .is_some_and(|serial| serial.base.is_empty() && serial.word == Some(SerialWord::Replicate))
            };
            names::is_replicate(table.columns[column].name())
                || rows.distinct(column, MOST_LEVELS).iter().all(is_replicate)
        };
        let is_settled = |column: usize| accounted.contains(&column) || rows.filtered.contains(&column);
        let is_own = |column: usize| matches!(table.columns[column].source, Source::Column(_) | Source::Well { .. });
        let free = (0..table.columns.len()).filter(|&column| {
            is_own(column) && !is_settled(column) && !rows.axes.uses(column) && !numbers_replicates(column)
        });
        let (labels, numbers) =
            free.partition(|&column| is_label_column(table, column) || rows.axes.rivals.contains(&column));
        let has_use_for_sections = table.column_from(Source::Section).is_none_or(is_settled);
        Self { rows, labels, numbers, has_use_for_sections, could_be_species }
    }

    /// Refuses, warns of or thins out `entries`, which are sorted by time, if they are of several groups.
    pub fn check(&self, entries: &mut Vec<Entry>, remarks: &mut Remarks) -> Result<(), Problem> {
        let table = self.rows.table;
        let repeat = self.keep_first_read(entries, remarks);
        let has_replicates = entries.windows(2).any(|pair| pair[0].t == pair[1].t && pair[0].row != pair[1].row);
        // Text is named before the numbers that may stand beside it.
        let telling = self.labels.iter().copied().filter(|&column| has_replicates && self.tells_apart(entries, column));
        if let Some(column) = telling.min_by_key(|&column| table.columns[column].kind == ColumnKind::Number) {
            let could_be_species = self.could_be_species && is_label_column(table, column);
            return Err(Problem::Mixed {
                column: table.columns[column].name().into(),
                labels: self.values(entries, column),
                could_be_species,
            });
        }
        match repeat {
            Some(Repeat { start: Start::Caption, others, .. }) => {
                return Err(Problem::Stacked { block: table.block_of(others[0]), column: self.section_column() });
            }
            Some(Repeat { start: Start::Restart, others, .. }) if table.block_of(others[0]).number > 1 => {
                remarks.warn(Note::PooledBlocks { block: table.block_of(others[0]), column: self.section_column() })
            }
            _ => {}
        }
        let numbers = self.numbers.iter().filter(|&&column| {
            has_replicates && self.is_grouping(entries, column, MOST_LEVELS) && self.tells_apart(entries, column)
        });
        let captions = table.column_from(Source::Section).filter(|_| {
            !self.has_use_for_sections && entries.iter().any(|entry| table.section(entry.row()).start == Start::Caption)
        });
        let labels = self
            .labels
            .iter()
            .chain(&captions)
            .filter(|&&column| is_label_column(table, column) && self.is_grouping(entries, column, usize::MAX));
        for &column in labels.chain(numbers) {
            remarks.warn(Note::PooledGroups {
                column: table.columns[column].name().into(),
                labels: self.values(entries, column),
            });
        }
        Ok(())
    }

    /// Of tables with a header each and the same times, keeps the first. Returns any repeats, also those of other kinds.
    pub fn keep_first_read(&self, entries: &mut Vec<Entry>, remarks: &mut Remarks) -> Option<Repeat> {
        let table = self.rows.table;
        let repeat = self.repeated_sections(entries)?;
        if repeat.start == Start::Header {
            let read = table.block_of(*repeat.kept.values().next()?);
            let others = repeat.others.iter().map(|&row| table.block_of(row)).collect();
            remarks.warn(Note::OtherReads { read, others, column: self.section_column() });
            entries.retain(|entry| repeat.kept.contains_key(&table.section_index(entry.row())));
        }
        Some(repeat)
    }

    fn section_column(&self) -> String {
        self.rows.table.block_column().unwrap_or_default().into()
    }

    /// In the file's order, but with a plate's row of temperatures last, since the first is given as the example.
    fn values(&self, entries: &[Entry], column: usize) -> Few<String> {
        let mut rows: Vec<usize> = entries.iter().map(Entry::row).collect();
        rows.sort_unstable();
        let mut seen = HashSet::new();
        let mut values: Vec<&str> =
            rows.into_iter().map(|row| self.rows.table.text(row, column)).filter(|text| seen.insert(*text)).collect();
        values.sort_by_key(|value| value.contains('°'));
        values.into_iter().map(Into::into).collect()
    }

    /// Whether the column has a few values that each stand on many rows, as measurements do not.
    fn is_grouping(&self, entries: &[Entry], column: usize, most: usize) -> bool {
        let table = self.rows.table;
        let most = most.min(entries.len() / FEWEST_ROWS);
        let values = table.distinct(column, entries.iter().map(Entry::row), most + 1);
        let filled = || entries.iter().filter(|entry| !table.text(entry.row(), column).is_empty()).count();
        (2..=most).contains(&values.len())
            && !values.iter().any(|value| number::is_gap(value))
            && 2 * filled() > entries.len()
    }

    /// A blank is a label where it stands beside one at most times, and otherwise the lack of a remark.
    fn tells_apart(&self, entries: &[Entry], column: usize) -> bool {
        let mut times = 0;
        let mut beside_blanks = 0;
        for same_time in entries.chunk_by(|a, b| a.t == b.t) {
            let texts = || same_time.iter().map(|entry| self.rows.table.text(entry.row(), column));
            times += 1;
            let Some(first) = texts().find(|text| !text.is_empty()) else { continue };
            if texts()
                .any(|text| !text.is_empty() && text != first && names::label_key(text) != names::label_key(first))
            {
                return true;
            }
            beside_blanks += usize::from(texts().any(str::is_empty));
        }
        beside_blanks >= FEWEST_ROWS && 4 * beside_blanks >= 3 * times
    }

    /// The sections whose times overlap those of an earlier one, if any do.
    fn repeated_sections(&self, entries: &[Entry]) -> Option<Repeat> {
        let table = self.rows.table;
        let mut spans: BTreeMap<usize, Span> = BTreeMap::new();
        for entry in entries.iter().filter(|_| !self.has_use_for_sections) {
            spans
                .entry(table.section_index(entry.row()))
                .or_insert(Span { row: entry.row(), first: entry.t, last: entry.t })
                .last = entry.t;
        }
        let mut repeat = Repeat { start: Start::Restart, kept: BTreeMap::new(), others: Vec::new() };
        let mut covered: Option<Span> = None;
        for (&section, &span) in &spans {
            // A page may begin with the time that the last one ended on.
            if covered.is_some_and(|covered| span.first < covered.last && covered.first < span.last) {
                repeat.start = repeat.start.max(table.section(span.row).start);
                repeat.others.push(span.row);
            } else {
                repeat.kept.insert(section, span.row);
                covered = Some(covered.map_or(span, |covered| Span {
                    first: covered.first.min(span.first),
                    last: covered.last.max(span.last),
                    ..covered
                }));
            }
        }
        (!repeat.others.is_empty()).then_some(repeat)
    }
}

/// The times of one section, and one of its rows.
#[derive(Clone, Copy)]
struct Span {
    row: usize,
    first: f64,
    last: f64,
}

pub struct Repeat {
    /// What sets the repeats off.
    start: Start,
    /// The sections that follow one another in time, with a row of each.
    kept: BTreeMap<usize, usize>,
    /// A row of each repeat.
    others: Vec<usize>,
}
