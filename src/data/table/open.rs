//! From a path or bytes to a table: the sheet, the cells and the block that were asked for, or else the likely ones.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::column::{Census, Hints};
use super::{File, Record, Table, carry};
use crate::data::block::{self, Block, Field, Heading, Shape, Source};
use crate::data::cell::is_words;
use crate::data::error::{DataError, Problem};
use crate::data::few::Few;
use crate::data::file::{self, Grid, Region, Workbook};
use crate::data::note::{Note, Remarks};
use crate::data::options::ReadOptions;
use crate::data::{COLUMN_LIMIT, ColumnKind, ROW_LIMIT, SIZE_LIMIT, names};
use crate::text::{Choices, printable};

/// Work is in proportion to rows times columns, which a few very long rows could make vast. So much is allowed for each
/// cell of the file, and so much in any case.
const WORK_PER_CELL: usize = 32;
const FREE_WORK: usize = 1 << 22;

impl Table {
    /// Reads a file, or standard input for `-`.
    pub fn from_path(path: &Path, options: &ReadOptions) -> Result<Self, DataError> {
        let is_piped = path == Path::new("-");
        let name = if is_piped { "standard input".into() } else { path.to_string_lossy() };
        let read = || {
            if is_piped {
                return read_within_limit(io::stdin().lock(), 0);
            }
            let file = std::fs::File::open(path)?;
            read_within_limit(&file, file.metadata()?.len())
        };
        Self::from_bytes(&name, &read().map_err(|problem| problem.in_file(&name))?, options)
    }

    /// Reads text or a workbook. `name` only labels the result and its messages.
    pub fn from_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, DataError> {
        Self::read(name, bytes, options).map_err(|problem| problem.in_file(name))
    }

    fn read(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, Problem> {
        if bytes.len() > SIZE_LIMIT {
            return Err(Problem::TooLarge);
        }
        if let Some(workbook) = Workbook::open(bytes)? {
            return Self::from_workbook(name, workbook, options);
        }
        if options.sheet.is_some() {
            return Err(Problem::NoSheets);
        }
        let mut remarks = Remarks::default();
        let grid = file::split_text(bytes, options.encoding.as_deref(), &mut remarks)?;
        Self::from_file(File::new(name, grid, options, remarks)?, None)
    }

    /// Reads the sheet that was asked for, or else the first visible one that holds a table.
    fn from_workbook(name: &str, mut workbook: Workbook, options: &ReadOptions) -> Result<Self, Problem> {
        let sheets = workbook.names();
        let tried: Vec<usize> = match &options.sheet {
            Some(wanted) => {
                let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=sheets.len()).contains(number));
                let index = names::find(wanted, &sheets).or(numbered.map(|number| number - 1));
                let choices = Choices::new(wanted, sheets.iter().map(String::as_str));
                vec![index.ok_or(Problem::UnknownSheet { name: wanted.clone(), choices })?]
            }
            None => (0..sheets.len()).filter(|&index| !workbook.sheets[index].hidden).collect(),
        };
        let mut best: Option<(usize, Self)> = None;
        let mut failure = Problem::Empty;
        for &index in &tried {
            let mut remarks = Remarks::default();
            remarks.note(Note::Sheet(sheets[index].clone()));
            let file = workbook.grid(index).and_then(|grid| File::new(name, grid, options, remarks));
            match file.and_then(|file| Self::from_file(File { sheets: sheets.clone(), ..file }, None)) {
                Ok(table) if best.as_ref().is_none_or(|(_, best)| table.promise() > best.promise()) => {
                    best = Some((index, table))
                }
                Ok(_) | Err(Problem::Empty) => {}
                Err(problem @ (Problem::NoTable | Problem::UnknownBlock { .. } | Problem::EmptyCells(_))) => {
                    failure = problem
                }
                Err(problem) => return Err(problem),
            }
            if best.as_ref().is_some_and(|(_, best)| best.promise() == Promise::Series) {
                break;
            }
        }
        let (index, mut table) = best.ok_or(failure)?;
        let others: Few<String> =
            tried.iter().filter(|&&other| other > index).map(|&other| sheets[other].clone()).collect();
        for remarks in [&mut table.remarks, &mut table.file.remarks] {
            remarks.warn_of(others.clone(), |others| Note::OtherSheets { read: sheets[index].clone(), others });
        }
        Ok(table)
    }

    fn promise(&self) -> Promise {
        let is_values = |column: &&super::Column| column.kind != ColumnKind::Text;
        match self.block.shape {
            Shape::Plate if !self.block.is_timed => Promise::Numbers,
            _ if self.row_count() > 1 && self.columns.iter().filter(is_values).count() > 1 => Promise::Series,
            _ => Promise::Numbers,
        }
    }

    /// The file read again with its times across the row that starts with `label`, if it has such a row.
    pub(in crate::data) fn with_times_in(&self, label: &str) -> Option<Self> {
        /// How many of a row's first cells may hold its label.
        const LABELS: usize = 8;
        let grid = &self.file.grid;
        let is_label = |text: &str| is_words(text) && names::find(label, &[text]).is_some();
        (0..grid.len()).find(|&row| grid.row(row).take(LABELS).any(is_label))?;
        Self::from_file(self.file.clone(), Some(label)).ok().filter(|table| table.find(label).is_some())
    }

    /// The number of another of the file's tables that has a column or a row called `name`.
    pub(in crate::data) fn block_with(&self, name: &str) -> Option<usize> {
        let grid = &self.file.grid;
        let has_name = |row: usize| grid.row(row).any(|text| text.eq_ignore_ascii_case(name));
        let mut lines = (0..grid.len())
            .filter(|&row| self.offered.len() > 1 && has_name(row))
            .map(|row| grid.line(row))
            .take(Few::<u32>::MOST);
        let read: HashSet<&usize> = self.section_numbers.iter().collect();
        let others = || self.offered.iter().filter(|block| !read.contains(&block.number));
        lines
            .find_map(|line| others().find(|block| (block.first_line..=block.last_line).contains(&line)))
            .map(|block| block.number)
    }

    fn from_file(file: File, time_label: Option<&str>) -> Result<Self, Problem> {
        let grid = &file.grid;
        let mut remarks = file.remarks.clone();
        let choice = block::choose(grid, block::cut(grid, time_label), file.options.block, &mut remarks)?;
        let mut block = choice.block;
        let rows = block.row_count();
        if rows > ROW_LIMIT {
            return Err(Problem::TooManyCells);
        }
        if block.fields.len() > COLUMN_LIMIT {
            return Err(Problem::TooManyColumns);
        }
        if rows.saturating_mul(block.fields.len()) > WORK_PER_CELL * grid.cell_count() + FREE_WORK {
            return Err(Problem::Scattered);
        }
        remarks.append(std::mem::take(&mut block.remarks));
        block.name_fields();
        let mut table = Self {
            records: records(&block),
            section_labels: section_labels(&block, &choice.numbers),
            section_numbers: choice.numbers,
            offered: choice.offered,
            columns: Vec::new(),
            file,
            remarks,
            block,
        };
        if table.block.sections.len() > 1 && table.block.shape != Shape::Plate {
            table.add_field(Source::Section, "block");
        }
        if !table.file.grid.hidden.is_empty() && (0..table.row_count()).any(|row| table.is_hidden(row)) {
            table.add_field(Source::Hidden, "hidden");
        }
        table.judge_columns();
        carry::fill(&mut table);
        Ok(table)
    }

    /// A column that the file implies but does not have.
    fn add_field(&mut self, source: Source, name: &str) {
        let is_taken = self.block.fields.iter().any(|field| names::key(&field.heading.name) == name);
        let heading = Heading::named(&if is_taken { format!("{name} (file)") } else { name.into() });
        self.block.fields.push(Field { source, heading });
    }

    fn judge_columns(&mut self) {
        let fields = std::mem::take(&mut self.block.fields);
        let census_of = |field: &Field| Census::of((0..self.row_count()).map(|row| self.cell_from(row, field.source)));
        let censuses: Vec<Census> = fields.iter().map(census_of).collect();
        let hints = Hints {
            chosen: self.file.options.decimal,
            elsewhere: Census::vote(&censuses),
            separator: self.file.grid.separator,
            is_cyrillic: fields.iter().any(|field| field.heading.name.contains(|c| ('А'..='я').contains(&c))),
        };
        self.columns = censuses.iter().zip(fields).map(|(census, field)| census.judge(field, &hints)).collect();
    }
}

/// How much a sheet looks like the one that is meant.
#[derive(PartialEq, PartialOrd)]
enum Promise {
    Numbers,
    Series,
}

impl File {
    fn new(name: &str, mut grid: Grid, options: &ReadOptions, mut remarks: Remarks) -> Result<Self, Problem> {
        if grid.len() == 0 {
            return Err(Problem::Empty);
        }
        if let Some(cells) = &options.cells {
            grid = grid.cropped(&Region::parse(cells).ok_or_else(|| Problem::BadCells(cells.clone()))?)?;
            if grid.len() == 0 {
                return Err(Problem::EmptyCells(cells.clone()));
            }
            remarks.note(Note::Cells(cells.clone()));
        }
        Ok(Self {
            name: printable(name).into(),
            options: options.clone(),
            grid: Arc::new(grid),
            sheets: Vec::new(),
            remarks,
        })
    }
}

fn records(block: &Block) -> Vec<Record> {
    let mut records = Vec::with_capacity(block.row_count());
    for (section, index) in block.sections.iter().zip(0..) {
        let columns = if section.columns.is_empty() { &[0][..] } else { &section.columns };
        for row in section.rows() {
            records.extend(columns.iter().map(|&column| Record {
                row: row as u32,
                column: column as u32,
                section: index,
            }));
        }
    }
    records
}

/// Their captions, if those tell them apart, and else their numbers.
fn section_labels(block: &Block, numbers: &[usize]) -> Vec<String> {
    let mut seen = HashSet::new();
    let are_distinct =
        block.sections.iter().filter_map(|section| section.caption.as_ref()).all(|caption| seen.insert(caption));
    let label = |(section, number): (&block::Section, &usize)| {
        section.caption.clone().filter(|_| are_distinct).unwrap_or_else(|| number.to_string())
    };
    block.sections.iter().zip(numbers).map(label).collect()
}

/// `size` is what the source is known to hold at least.
fn read_within_limit(source: impl Read, size: u64) -> Result<Vec<u8>, Problem> {
    if size > SIZE_LIMIT as u64 {
        return Err(Problem::TooLarge);
    }
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
