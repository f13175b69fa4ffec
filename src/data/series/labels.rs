//! The labels in a column, and which column's labels are the series of a long table.

use std::collections::{HashMap, HashSet};

use super::filter::MOST_SEARCHED;
use super::offer::{self, Offer, Rows, aside_as_label};
use super::request::Request;
use crate::data::block::Source;
use crate::data::cell::number;
use crate::data::names;
use crate::data::options::Named;
use crate::data::parts::Reason;
use crate::data::table::{ColumnKind, Table};

/// The rows of a table by their label in one column. Labels that differ only in spelling are one.
pub struct Labels {
    pub column: usize,
    /// In the file's order.
    pub names: Vec<String>,
    /// For each row of the table; `None` for an empty cell and for a row that is not chosen.
    of_row: Vec<Option<u32>>,
}

impl Labels {
    pub fn of(table: &Table, rows: impl Iterator<Item = usize>, column: usize) -> Self {
        let mut labels = Self { column, names: Vec::new(), of_row: vec![None; table.row_count()] };
        let mut by_text: HashMap<&str, u32> = HashMap::new();
        let mut by_key: HashMap<String, u32> = HashMap::new();
        for (row, text) in rows.map(|row| (row, table.text(row, column))).filter(|(_, text)| !text.is_empty()) {
            let index = by_text.entry(text).or_insert_with(|| {
                // `1` and `1.0` are one dose.
                let number = table.columns[column].number(table.cell(row, column)).ok().flatten();
                *by_key
                    .entry(number.map_or_else(|| names::label_key(text), |number| number.to_string()))
                    .or_insert_with(|| {
                        labels.names.push(text.into());
                        labels.names.len() as u32 - 1
                    })
            });
            labels.of_row[row] = Some(*index);
        }
        labels
    }

    pub fn of_row(&self, row: usize) -> Option<usize> {
        self.of_row[row].map(|index| index as usize)
    }
}

/// Whether a column may say whose a row is.
pub fn is_label_column(table: &Table, column: usize) -> bool {
    let own = &table.columns[column];
    match own.source {
        Source::Value | Source::Axis(_) | Source::PlateTime | Source::Hidden => false,
        _ => {
            table.has_times_across()
                || own.kind == ColumnKind::Text
                || names::is_species(own.name())
                    && names::words(own.name()).len() == 1
                    && own.counts.blanks == 0
                    && 2 * table.distinct(column, 0..table.row_count(), MOST_SEARCHED).len()
                        <= table.row_count().min(2 * offer::MOST_LEVELS)
        }
    }
}

/// The column whose labels are the series, if the table is a long one. `taken` are the columns that have other uses.
pub fn naming_series(rows: &Rows, columns: &[Offer], request: &Request, taken: &[usize]) -> Option<usize> {
    let table = rows.table;
    let is_free =
        |column: &usize| !taken.contains(column) && !rows.axes.uses(*column) && is_label_column(table, *column);
    let candidates: Vec<(usize, Vec<&str>)> =
        (0..table.columns.len()).filter(is_free).map(|column| (column, distinct_labels(rows, column))).collect();
    if request.is_by_columns(table) {
        let own = candidates
            .iter()
            .filter(|(column, _)| table.has_times_across() && table.columns[*column].source != Source::Section);
        let is_text = |column: usize| table.columns[column].kind == ColumnKind::Text;
        return own.rev().max_by_key(|(column, labels)| (is_text(*column), labels.len())).map(|(column, _)| *column);
    }
    let mapped_columns = request.map.iter().filter(|(_, wanted)| offer::find(wanted, columns).is_some()).count();
    if mapped_columns > 1 && mapped_columns == request.map.len() {
        return None;
    }
    by_model_names(rows, columns, request, &candidates).or_else(|| {
        let has_one_column =
            columns.iter().filter(|offer| offer.is_open() && !taken.contains(&offer.column())).count() <= 1;
        let is_series = |(column, labels): &&(usize, Vec<&str>)| {
            let open = labels.iter().filter(|label| aside_as_label(label).is_none()).count();
            let is_named = names::is_species(table.columns[*column].name())
                && mapped_columns == 0
                && (has_one_column || has_columns_of_their_own(rows, columns, *column));
            let is_lone = table.has_times_across() && open == 1 && labels.len() > 1;
            is_lone || is_named && (2..=request.state_count()).contains(&open)
        };
        candidates.iter().find(is_series).map(|(column, _)| *column)
    })
}

/// With those that differ only in spelling as one.
fn distinct_labels<'a>(rows: &'a Rows, column: usize) -> Vec<&'a str> {
    let mut labels = rows.distinct(column, MOST_SEARCHED);
    let mut seen = HashSet::new();
    labels.retain(|label| seen.insert(names::label_key(label)));
    labels
}

/// The column whose labels name more of the model's quantities than the columns' own names do.
fn by_model_names(
    rows: &Rows,
    columns: &[Offer],
    request: &Request,
    candidates: &[(usize, Vec<&str>)],
) -> Option<usize> {
    let named_among = |known: &[&str], if_mapped: usize| -> usize {
        let is_there = |wanted: &str| {
            names::find(wanted, known).is_some()
                || known.iter().filter_map(|name| names::serial(name)).any(|serial| serial.base == wanted)
        };
        let weight = |(index, target): (usize, &&Named)| {
            let is_mapped = request.map.iter().any(|&(mapped, wanted)| mapped == index && is_there(wanted));
            let is_named = || known.iter().any(|name| target.is_called(name) || target.is_mentioned_in(name));
            if is_mapped { if_mapped } else { usize::from(is_named()) }
        };
        request.targets.iter().enumerate().map(weight).sum()
    };
    let of_numbers = columns.iter().filter(|offer| {
        rows.table.columns[offer.column()].kind == ColumnKind::Number && offer.aside != Some(Reason::Statistic)
    });
    let by_columns = named_among(&of_numbers.map(|offer| offer.name.as_str()).collect::<Vec<_>>(), 1);
    let is_mostly_filled = |column: usize| 2 * rows.texts(column).count() > rows.kept.len();
    candidates
        .iter()
        // Labels come back row after row, which remarks do not.
        .filter(|(_, labels)| labels.len() > 1 && labels.len() < MOST_SEARCHED && 2 * labels.len() <= rows.kept.len())
        .map(|(column, labels)| (named_among(labels, 2), *column))
        .filter(|&(named, column)| named > by_columns && is_mostly_filled(column))
        .min_by_key(|(named, _)| std::cmp::Reverse(*named))
        .map(|(_, column)| column)
}

fn has_columns_of_their_own(rows: &Rows, columns: &[Offer], column: usize) -> bool {
    let labels = Labels::of(rows.table, rows.indices(), column);
    own_columns(rows, columns, &labels).iter().all(Option::is_some)
}

/// For each label, the open column that alone has values on its rows, if one does.
pub fn own_columns(rows: &Rows, columns: &[Offer], labels: &Labels) -> Vec<Option<usize>> {
    let mut filled: Vec<Vec<usize>> = vec![Vec::new(); labels.names.len()];
    for column in columns.iter().filter(|offer| offer.is_open()).map(Offer::column) {
        for row in rows.indices().filter(|&row| !number::is_gap(rows.table.text(row, column))) {
            if let Some(label) = labels.of_row(row).filter(|&label| filled[label].last() != Some(&column)) {
                filled[label].push(column);
            }
        }
    }
    filled.into_iter().map(|columns| columns.first().copied().filter(|_| columns.len() == 1)).collect()
}
