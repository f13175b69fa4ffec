//! The rows that have the values asked for.

use indexmap::IndexMap;

use crate::data::cell::number;
use crate::data::error::{Flag, Problem};
use crate::data::names;
use crate::data::note::{Note, Remarks};
use crate::data::table::{ColumnKind, Table};
use crate::text::nearest;

/// How many of a column's values are searched for a label or for a likely slip.
pub const MOST_SEARCHED: usize = 5000;

pub struct Filtered {
    pub rows: Vec<u32>,
    /// The columns that the rows were chosen by.
    pub columns: Vec<usize>,
}

pub fn apply(table: &Table, filters: &[(String, String)], remarks: &mut Remarks) -> Result<Filtered, Problem> {
    let mut wanted: IndexMap<usize, Vec<&str>> = IndexMap::new();
    for (name, value) in filters {
        wanted.entry(table.column_named(Flag::Where, name)?).or_default().push(value);
    }
    let mut rows: Vec<u32> = (0..table.row_count() as u32).collect();
    for (&column, values) in &wanted {
        let mut kept = Vec::new();
        for value in values {
            kept.extend(rows_with(table, &rows, column, value)?);
        }
        kept.sort_unstable();
        kept.dedup();
        let name = table.columns[column].name();
        remarks.note(Note::Kept { column: name.into(), values: values.iter().map(|&value| value.into()).collect() });
        let is_unlabelled = |&row: &usize| row < table.row_count() && table.text(row, column).is_empty();
        if let Some(row) = kept.last().map(|&row| row as usize + 1).filter(is_unlabelled) {
            remarks.warn(Note::Unlabelled { column: name.into(), line: table.line(row) });
        }
        rows = kept;
    }
    Ok(Filtered { rows, columns: wanted.into_keys().collect() })
}

/// Numbers are compared by value, and text without regard to case or spacing unless that would join distinct labels.
fn rows_with(table: &Table, rows: &[u32], column: usize, value: &str) -> Result<Vec<u32>, Problem> {
    let number = number::parse_either(value.trim()).filter(|_| table.columns[column].kind == ColumnKind::Number);
    let loosely = |text: &str| names::key(&names::label_key(text));
    let key = loosely(value);
    let mut last = None;
    let mut matches = |row: usize| {
        let cell = table.cell(row, column);
        if number.is_some() {
            return cell.text == value || table.columns[column].number(cell).ok().flatten() == number;
        }
        match last {
            Some((text, matched)) if text == cell.text => matched,
            _ => last.insert((cell.text, loosely(cell.text) == key)).1,
        }
    };
    let mut kept: Vec<u32> = rows.iter().copied().filter(|&row| matches(row as usize)).collect();

    let is_exact = |&row: &u32| names::label_key(table.text(row as usize, column)) == names::label_key(value);
    if number.is_none() && key.chars().count() <= 2 && kept.iter().any(is_exact) {
        kept.retain(is_exact);
    }
    if !kept.is_empty() {
        return Ok(kept);
    }
    let known = table.distinct(column, rows.iter().map(|&row| row as usize), MOST_SEARCHED);
    Err(Problem::NoSuchValue {
        column: table.columns[column].name().into(),
        value: value.into(),
        meant: nearest(value, known.iter().copied()).map(Into::into),
        known: known.into_iter().map(Into::into).collect(),
    })
}
