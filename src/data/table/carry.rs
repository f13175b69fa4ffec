//! Cells that are written once for several rows: under a ditto mark, and a time or a label above a run of blanks.

use super::{ColumnKind, Table};
use crate::data::block::Source;
use crate::data::cell::{is_ditto, rough_time};
use crate::data::few::Few;
use crate::data::names;
use crate::data::note::Note;

/// Gives each such cell the row that it takes its text from, and says so.
pub fn fill(table: &mut Table) {
    for column in 0..table.columns.len() {
        let text = |row: usize| table.text(row, column);
        let counts = table.columns[column].counts;
        let fills_blanks = counts.blanks > 0
            && !text(0).is_empty()
            && (is_shared_time(table, column) || is_shared_label(table, column));
        if !fills_blanks && counts.dittos == 0 {
            continue;
        }
        let mut sources: Vec<u32> = Vec::with_capacity(table.row_count());
        let mut lines = Few::default();
        let mut source = 0;
        for row in 0..table.row_count() {
            if row > 0 && (is_ditto(text(row)) || fills_blanks && text(row).is_empty()) {
                lines.extend((table.line(row) != table.line(row - 1) || lines.count == 0).then(|| table.line(row)));
            } else {
                source = row as u32;
            }
            sources.push(source);
        }
        let note = Note::Carried { column: table.columns[column].name().into(), lines };
        table.columns[column].carried = Some(sources);
        // A ditto mark means nothing else, but a blank may be a gap.
        if fills_blanks { table.remarks.warn(note) } else { table.remarks.note(note) }
    }
}

/// The rows on which the column is filled.
fn heads(table: &Table, column: usize) -> Vec<usize> {
    (0..table.row_count()).filter(|&row| !table.text(row, column).is_empty()).collect()
}

/// Whether most of the column's times have blanks below, as a day has over its replicates or a year over its months.
fn is_shared_time(table: &Table, column: usize) -> bool {
    if !names::is_time(&table.columns[column].heading.written) {
        return false;
    }
    let heads = heads(table, column);
    let followed = heads.windows(2).filter(|pair| pair[1] > pair[0] + 1).count();
    let has_finer =
        table.columns.iter().filter(|other| names::is_time(&other.heading.written) && other.counts.blanks == 0).count()
            > 0;
    // With times across, the last blanks of one row are followed by the first time of the next.
    let is_row_end = |row: usize| table.has_times_across() && table.line(row) != table.line(row - 1);
    let within = heads.windows(2).filter(|pair| pair[1] > pair[0] + 1 && !is_row_end(pair[1])).count();
    within > usize::from(!has_finer) && 2 * followed >= heads.len() - 1
}

/// Whether the column's labels stand just where the time starts again, and so head the rows below them.
fn is_shared_label(table: &Table, column: usize) -> bool {
    let own = &table.columns[column];
    let is_label = own.kind == ColumnKind::Text || names::is_identifier(own.name()) || names::is_replicate(own.name());
    if !is_label || !matches!(own.source, Source::Column(_)) || 2 * own.counts.blanks < table.row_count() {
        return false;
    }
    if table.has_times_across() {
        let is_full_label = |next: &super::Column| next.kind == ColumnKind::Text && next.counts.blanks == 0;
        return table
            .columns
            .get(column + 1)
            .is_some_and(|next| is_full_label(next) && matches!(next.source, Source::Column(_)));
    }
    let Some(time) = table.columns.iter().position(|other| names::is_time(&other.heading.written)) else {
        return false;
    };
    let time = |row: usize| rough_time(table.text(row, time));
    let heads = heads(table, column);
    heads.len() > 1 && heads[1..].iter().all(|&row| time(row).is_some() && time(row) < time(row - 1))
}
