//! The series that a table offers: its columns of numbers or, in a long table, the labels in a column of text.

use std::collections::HashSet;

use super::assign::{self, Candidate};
use super::column::ColumnKind;
use super::error::Problem;
use super::filter::{MOST_CHOICES, MOST_SEARCHED};
use super::observations::{Remarks, argument, listed, quoted};
use super::options::StateNames;
use super::table::Table;
use super::time::Timed;
use super::time_column::{TimeColumn, is_numbering};
use super::{names, number};

/// The chosen rows of a table, sorted by time.
pub struct Rows<'a> {
    pub table: &'a Table,
    pub timed: &'a [Timed],
    pub time: &'a TimeColumn,
    /// The columns that `--where` chose by.
    pub filtered: &'a [usize],
}

impl Rows<'_> {
    fn distinct(&self, column: usize, most: usize) -> Vec<&str> {
        self.table.distinct(column, self.timed.iter().map(|timed| timed.row), most)
    }

    fn other_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.table.columns.len()).filter(|&column| !self.time.uses(column))
    }

    /// The columns that may say whose a row is.
    fn label_columns(&self) -> impl Iterator<Item = usize> {
        self.other_columns().filter(|&column| match self.table.across() {
            Some((_, value)) => column != value,
            None => self.table.columns[column].kind == ColumnKind::Text,
        })
    }

    /// Each column that may hold values.
    pub fn columns(&self) -> Vec<Candidate> {
        let table = self.table;
        let candidate = |column: usize| {
            let heading = &table.columns[column].heading;
            let first = self.timed.iter().map(|timed| table.text(timed.row, column)).find(|text| !number::is_gap(text));
            let is_numbers = table.columns[column].kind == ColumnKind::Number;
            // Words under `population` name populations, but `12 or 13` is a count that must be mended.
            if !is_numbers && !first.is_some_and(|text| text.chars().take(2).any(|c| c.is_ascii_digit())) {
                return None;
            }
            let is_aside =
                self.filtered.contains(&column) || self.time.rivals.contains(&column) || is_numbering(table, column);
            let reserve = !is_numbers || first.is_none() || is_aside;
            let other_names = heading.second_name.iter().cloned().collect();
            Some(Candidate { name: heading.name.clone(), other_names, column, label: None, reserve })
        };
        match table.across() {
            Some((_, value)) => {
                vec![Candidate {
                    name: table.columns[value].name().into(),
                    other_names: Vec::new(),
                    column: value,
                    label: None,
                    reserve: false,
                }]
            }
            None => self.other_columns().filter_map(candidate).collect(),
        }
    }

    /// A column that says by its name that it holds the series' names, with its labels.
    pub fn species(&self, most: usize) -> Option<(usize, Vec<&str>)> {
        let named = self.label_columns().filter(|&column| names::is_species(self.table.columns[column].name()));
        named.map(|column| (column, self.labels(column))).find(|(_, labels)| (2..=most).contains(&labels.len()))
    }

    /// A column's labels, with those that differ only in spelling as one.
    fn labels(&self, column: usize) -> Vec<&str> {
        let mut labels = self.distinct(column, MOST_SEARCHED);
        let mut seen = HashSet::new();
        labels.retain(|label| seen.insert(names::label_key(label)));
        labels
    }

    /// The series on offer. In a long table, entries of `map` that name the column of values are used up here.
    pub fn candidates(
        &self,
        states: &[StateNames],
        map: &mut Vec<(usize, &str)>,
        remarks: &mut Remarks,
    ) -> Result<Vec<Candidate>, Problem> {
        let mut columns = self.columns();
        let column_names: Vec<String> = columns.iter().map(|candidate| candidate.name.clone()).collect();
        let mapped: HashSet<usize> = map.iter().filter_map(|(_, wanted)| names::find(wanted, &column_names)).collect();
        let split = self.labels_of_states(states, map, &column_names).or_else(|| {
            let is_long = columns.iter().filter(|candidate| !candidate.reserve).count() == 1;
            self.species(states.len()).filter(|_| is_long && mapped.is_empty())
        });
        let Some((label_column, labels)) = split.filter(|_| mapped.len() < 2) else {
            self.check_mapped_are_numbers(map, &column_names)?;
            self.name_by_shared_labels(&mut columns, &mapped);
            return Ok(columns);
        };
        map.retain(|(_, wanted)| names::find(wanted, &column_names).is_none());
        let values = match mapped.into_iter().next() {
            Some(index) => columns[index].column,
            None => self.column_of_values(&columns, states, remarks)?,
        };
        let (labelled, valued) = (self.table.columns[label_column].name(), self.table.columns[values].name());
        remarks.note(format!(
            "Column {} names the series, and {} holds their values.",
            quoted(labelled),
            quoted(valued)
        ));
        let candidate = |label: &str| Candidate {
            name: label.into(),
            other_names: Vec::new(),
            column: values,
            label: Some((label_column, names::label_key(label))),
            reserve: false,
        };
        Ok(labels.into_iter().map(candidate).collect())
    }

    /// A column of words is not on offer, and its first cell says why better than "no such column" would.
    fn check_mapped_are_numbers(&self, map: &[(usize, &str)], offered: &[String]) -> Result<(), Problem> {
        let unoffered = map.iter().filter(|(_, wanted)| names::find(wanted, offered).is_none());
        for column in unoffered.filter_map(|(_, wanted)| names::find(wanted, &self.table.names())) {
            self.timed.iter().try_for_each(|timed| self.table.number(timed.row, column).map(drop))?;
        }
        Ok(())
    }

    /// The column whose labels name more of the states than the columns' own names do.
    fn labels_of_states(
        &self,
        states: &[StateNames],
        map: &[(usize, &str)],
        columns: &[String],
    ) -> Option<(usize, Vec<&str>)> {
        let named_among = |known: &[&str], least_mapped: usize| -> usize {
            let weight = |(index, state): (usize, &StateNames)| {
                let is_mapped =
                    map.iter().any(|&(mapped, wanted)| mapped == index && names::find(wanted, known).is_some());
                let is_named =
                    || known.iter().any(|name| assign::is_named(name, state) || assign::is_mentioned(name, state));
                if is_mapped { least_mapped } else { usize::from(is_named()) }
            };
            states.iter().enumerate().map(weight).sum()
        };
        let by_columns = named_among(&columns.iter().map(String::as_str).collect::<Vec<_>>(), 1);
        self.label_columns()
            .map(|column| (column, self.labels(column)))
            // Labels come back row after row, which remarks do not.
            .filter(|(_, labels)| {
                labels.len() > 1 && labels.len() < MOST_SEARCHED && 2 * labels.len() <= self.timed.len()
            })
            .map(|(column, labels)| (named_among(&labels, 2), column, labels))
            .filter(|(named, column, _)| *named > by_columns && self.is_mostly_filled(*column))
            .min_by_key(|(named, ..)| std::cmp::Reverse(*named))
            .map(|(_, column, labels)| (column, labels))
    }

    fn is_mostly_filled(&self, column: usize) -> bool {
        2 * self.timed.iter().filter(|timed| !self.table.text(timed.row, column).is_empty()).count() > self.timed.len()
    }

    fn column_of_values(
        &self,
        columns: &[Candidate],
        states: &[StateNames],
        remarks: &mut Remarks,
    ) -> Result<usize, Problem> {
        let open: Vec<&Candidate> = columns.iter().filter(|candidate| !candidate.reserve).collect();
        let amounts: Vec<&Candidate> =
            open.iter().copied().filter(|candidate| names::is_amount(&candidate.name)).collect();
        match (&open[..], &amounts[..]) {
            ([], _) => Err(Problem::NoValues(quoted(self.table.columns[self.time.main].name()))),
            ([only], _) => Ok(only.column),
            (_, [likely]) => {
                remarks.warn(format!("The values are taken from column {}; --map sets another.", quoted(&likely.name)));
                Ok(likely.column)
            }
            ([first, ..], _) => Err(Problem::Unassigned {
                columns: listed(&open.iter().map(|candidate| &candidate.name).collect::<Vec<_>>(), MOST_CHOICES),
                states: "the values".into(),
                example: argument(states.first().map_or("STATE", |state| &state.name), &first.name),
            }),
        }
    }

    /// After `--where species=hare`, the one column of counts is the hare's.
    fn name_by_shared_labels(&self, columns: &mut [Candidate], mapped: &HashSet<usize>) {
        let mut open = columns.iter_mut().filter(|candidate| !candidate.reserve);
        let (Some(only), None) = (open.next(), open.next()) else { return };
        let shared = self.label_columns().map(|column| self.distinct(column, 2)).filter(|labels| labels.len() == 1);
        only.other_names.extend(shared.map(|labels| labels[0].to_owned()));
        if self.table.across().is_some() && mapped.is_empty() && !only.other_names.is_empty() {
            std::mem::swap(&mut only.name, &mut only.other_names[0]);
        }
    }

    /// Refuses to pool the rows of one series, here `self`, where another column says that they are different things.
    pub fn check_replicates(
        &self,
        series: &Candidate,
        used: &[usize],
        states: usize,
        remarks: &mut Remarks,
    ) -> Result<(), Problem> {
        let table = self.table;
        let is_free = |column: &usize| {
            !used.contains(column)
                && series.label.as_ref().is_none_or(|(label, _)| label != column)
                && !names::is_replicate(table.columns[*column].name())
        };
        let labels: Vec<usize> = self.label_columns().filter(is_free).collect();
        let rivals = self.time.rivals.iter().copied().filter(is_free);
        let telling = labels.iter().copied().chain(rivals).filter(|column| !self.filtered.contains(column));
        // Text is listed before the numbers that may stand beside it.
        let is_number = |&column: &usize| table.columns[column].kind == ColumnKind::Number;
        if let Some(column) = telling.filter(|&column| self.tells_apart(column)).min_by_key(is_number) {
            let mut rows: Vec<usize> = self.timed.iter().map(|timed| timed.row).collect();
            rows.sort_unstable();
            let (name, choices) = (table.columns[column].name(), table.distinct(column, rows.into_iter(), usize::MAX));
            let could_be_species = states > 1 && series.label.is_none() && labels.contains(&column);
            return Err(Problem::Mixed {
                column: quoted(name),
                example: argument(name, choices[0]),
                or_map: if could_be_species { ", or give each state its rows with --map STATE=VALUE" } else { "" },
                choices: listed(&choices, MOST_CHOICES),
            });
        }
        for column in self.other_columns().filter(is_free).filter(|column| !self.filtered.contains(column)) {
            let is_label = labels.contains(&column);
            if !is_label && !self.tells_apart(column) {
                continue;
            }
            let values = self.distinct(column, MOST_CHOICES + 1);
            let is_measured = values.iter().any(|value| number::is_gap(value));
            let is_grouping = (2..=MOST_CHOICES.min(self.timed.len() / 3)).contains(&values.len()) && !is_measured;
            if is_grouping && self.is_mostly_filled(column) {
                let (name, values) = (quoted(table.columns[column].name()), listed(&values, 6));
                let warning =
                    format!("Rows with {values} in column {name} are used together; --where chooses among them.");
                if !remarks.warnings.contains(&warning) {
                    remarks.warn(warning);
                }
            }
        }
        Ok(())
    }

    fn tells_apart(&self, column: usize) -> bool {
        self.timed.chunk_by(|a, b| a.t == b.t).filter(|same_time| same_time.len() > 1).any(|same_time| {
            let mut texts =
                same_time.iter().map(|timed| self.table.text(timed.row, column)).filter(|text| !text.is_empty());
            texts.next().is_some_and(|first| {
                texts.any(|text| text != first && names::label_key(text) != names::label_key(first))
            })
        })
    }
}
