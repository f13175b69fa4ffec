//! The cells of each planned series and input, read as points, an experiment at a time. What is odd about them is counted.

use std::collections::{BTreeMap, HashMap};

use super::groups::{Entry, Groups};
use super::labels::Labels;
use super::offer::{Member, Rows};
use super::plan::{Plan, PlannedInput, PlannedSeries};
use crate::data::ROW_LIMIT;
use crate::data::cell::measurement::Censoring;
use crate::data::cell::{Origin, number};
use crate::data::error::{CellFault, Problem};
use crate::data::few::Few;
use crate::data::note::{Note, Remarks};
use crate::data::observations::Point;
use crate::data::time::{Timed, Timeline};

/// What there is to say of one series' cells, over all experiments.
#[derive(Default)]
pub struct Tally {
    pub values: usize,
    pub gaps: usize,
    pub censored: usize,
    pub has_replicates: bool,
    unused_errors: usize,
    first_scaled: Option<(String, f64)>,
    failed: Few<u32>,
    timeless: Few<u32>,
    hidden: Few<u32>,
    /// The negative values, while they are all one whole number.
    negatives: Few<u32>,
    negative: Option<f64>,
    has_other_negatives: bool,
}

impl Tally {
    pub fn report(self, column: &str, remarks: &mut Remarks) {
        let column = || column.to_owned();
        if self.unused_errors > 0 {
            remarks.note(Note::UnusedErrors { column: column() });
        }
        if let Some((cell, value)) = self.first_scaled {
            remarks.note(Note::Multiplied { cell, value });
        }
        remarks.warn_of(self.failed, |lines| Note::FailedReadings { column: column(), lines });
        remarks.warn_of(self.timeless, |lines| Note::Timeless { column: column(), lines });
        remarks.warn_of(self.hidden, Note::HiddenRows);
        // Old files mark a gap with -1 or -999, which only their owner can confirm.
        if let Some(value) = self.negative.filter(|_| !self.has_other_negatives) {
            remarks.warn(Note::GapMark { column: column(), value, lines: self.negatives });
        }
    }
}

pub struct Collector<'a> {
    rows: &'a Rows<'a>,
    plan: &'a Plan,
    timelines: &'a [Timeline],
    /// In a long table, each label's rows.
    by_label: Vec<Vec<Timed>>,
    experiments: Option<&'a Labels>,
    groups: Groups<'a>,
    /// For each row of the table, whether a series has a point on it.
    pub used: Vec<bool>,
    values: usize,
}

impl<'a> Collector<'a> {
    pub fn new(
        rows: &'a Rows<'a>,
        plan: &'a Plan,
        timelines: &'a [Timeline],
        experiments: Option<&'a Labels>,
        states: usize,
    ) -> Result<Self, Problem> {
        let table = rows.table;
        let mut by_label = Vec::new();
        if let Some(labels) = &plan.labels {
            by_label.resize(labels.names.len(), Vec::new());
            let values = plan.series[0].offer.column();
            for &timed in &timelines[rows.axes.nearest(values)].rows {
                match labels.of_row(timed.row) {
                    Some(label) => by_label[label].push(timed),
                    None if number::is_gap(table.text(timed.row, values)) => {}
                    None => return Err(table.fault(timed.row, labels.column, CellFault::NoLabel)),
                }
            }
        }
        let groups =
            Groups::new(rows, &plan.accounted, plan.labels.is_none() && (states > 1 || table.has_times_across()));
        Ok(Self {
            rows,
            plan,
            timelines,
            by_label,
            experiments,
            groups,
            used: vec![false; table.row_count()],
            values: 0,
        })
    }

    /// Rows without a label are an experiment of their own, after the others.
    fn experiment(&self, row: usize) -> usize {
        self.experiments.map_or(0, |labels| labels.of_row(row).unwrap_or(labels.names.len()))
    }

    /// The filled cells of these members by experiment, each in order of time.
    fn entries(&self, members: &[Member], tally: &mut Tally) -> BTreeMap<usize, Vec<Entry>> {
        let table = self.rows.table;
        let mut found: BTreeMap<usize, Vec<Entry>> = BTreeMap::new();
        for member in members {
            let timeline = &self.timelines[self.rows.axes.nearest(member.column)];
            for &Timed { t, row } in member.label.map_or(&timeline.rows, |label| &self.by_label[label]) {
                let cell = table.cell(row, member.column);
                if number::is_gap(cell.text) {
                    tally.gaps += 1;
                    tally.failed.extend(number::is_failed_reading(cell.text).then(|| table.line(row)));
                } else if cell.origin != Origin::Merged || self.plan.inputs.iter().any(|input| input.member == *member)
                {
                    found.entry(self.experiment(row)).or_default().push(Entry {
                        t,
                        row: row as u32,
                        column: member.column as u32,
                    });
                }
            }
            let is_its = |row: usize| {
                member.label.is_none()
                    || self.plan.labels.as_ref().is_some_and(|labels| labels.of_row(row) == member.label)
            };
            let timeless =
                timeline.timeless.iter().filter(|&&row| is_its(row) && !number::is_gap(table.text(row, member.column)));
            tally.timeless.extend(timeless.map(|&row| table.line(row)));
        }
        if members.len() > 1 {
            found.values_mut().for_each(|entries| entries.sort_by(|a, b| a.t.total_cmp(&b.t)));
        }
        found
    }

    /// A series' points, by experiment.
    pub fn series(
        &mut self,
        series: &PlannedSeries,
        tally: &mut Tally,
        remarks: &mut Remarks,
    ) -> Result<BTreeMap<usize, Vec<Point>>, Problem> {
        let sds = series
            .sd
            .as_ref()
            .filter(|sd| sd.label.is_some())
            .map(|sd| self.entries(std::slice::from_ref(sd), &mut Tally::default()));
        let mut found = BTreeMap::new();
        for (experiment, mut entries) in self.entries(&series.offer.members, tally) {
            self.values += entries.len();
            if self.values > ROW_LIMIT {
                return Err(Problem::TooManyCells);
            }
            self.groups.check(&mut entries, remarks)?;
            tally.has_replicates |= entries.windows(2).any(|pair| pair[0].t == pair[1].t && pair[0].row != pair[1].row);
            // Errors under a label of their own stand on other rows, with the same times.
            let labelled = sds.iter().flat_map(|sds| sds.get(&experiment)).flatten();
            let sd_rows: HashMap<u64, usize> = labelled.rev().map(|entry| (entry.t.to_bits(), entry.row())).collect();
            let mut points = Vec::with_capacity(entries.len());
            for entry in entries {
                let sd_row = if sds.is_some() { sd_rows.get(&entry.t.to_bits()).copied() } else { Some(entry.row()) };
                points.extend(self.point(entry, series.sd.as_ref().map(|sd| (sd, sd_row)), tally)?);
                self.used[entry.row()] = true;
            }
            found.insert(experiment, points);
        }
        Ok(found)
    }

    fn point(
        &self,
        entry: Entry,
        sd: Option<(&Member, Option<usize>)>,
        tally: &mut Tally,
    ) -> Result<Option<Point>, Problem> {
        let table = self.rows.table;
        let row = entry.row();
        let column = entry.column as usize;
        let Some(reading) = table.reading(row, column)? else { return Ok(None) };
        let mut point = Point { censoring: reading.censoring, ..Point::new(entry.t, reading.value, table.line(row)) };
        match sd {
            Some((sd, Some(sd_row))) => {
                let given = if sd.column == column && sd.label.is_none() {
                    reading.error
                } else {
                    table.number(sd_row, sd.column)?
                };
                point.sd =
                    given.filter(|sd| *sd > 0.0).ok_or_else(|| table.fault(sd_row, sd.column, CellFault::NoError))?;
            }
            Some((_, None)) => return Err(table.fault(row, column, CellFault::NoError)),
            None => tally.unused_errors += usize::from(reading.error.is_some()),
        }
        tally.values += 1;
        tally.censored += usize::from(point.censoring != Censoring::Exact);
        if reading.is_scaled {
            tally.first_scaled.get_or_insert_with(|| (table.text(row, column).into(), point.value));
        }
        if table.is_hidden(row) && tally.hidden.first.last() != Some(&point.line) {
            tally.hidden.push(point.line);
        }
        if point.value < 0.0 {
            tally.has_other_negatives |=
                point.value.fract() != 0.0 || *tally.negative.get_or_insert(point.value) != point.value;
            tally.negatives.push(point.line);
        }
        Ok(Some(point))
    }

    /// An input's points by experiment, one for each time. Replicates may differ a little, as temperatures do, and
    /// then their mean counts; but levels that come at every time are experiments.
    pub fn input(&self, input: &PlannedInput) -> Result<BTreeMap<usize, Vec<Point>>, Problem> {
        let table = self.rows.table;
        let member = &input.member;
        let mut found = BTreeMap::new();
        for (experiment, mut entries) in self.entries(std::slice::from_ref(member), &mut Tally::default()) {
            self.groups.keep_first_read(&mut entries, &mut Remarks::default());
            let timed: Vec<Timed> = entries.iter().map(|entry| Timed { t: entry.t, row: entry.row() }).collect();
            if super::offer::is_design(table, &timed, member.column) {
                return Err(Problem::InputLevels { column: member.name.clone(), parameter: input.parameter.clone() });
            }
            let mut points = Vec::new();
            for same_time in timed.chunk_by(|a, b| a.t == b.t) {
                let values =
                    same_time.iter().map(|timed| table.number(timed.row, member.column).map(Option::unwrap_or_default));
                let values = values.collect::<Result<Vec<f64>, _>>()?;
                let mean =
                    values[0] + values.iter().map(|value| (value - values[0]) / values.len() as f64).sum::<f64>();
                points.push(Point::new(same_time[0].t, mean, table.line(same_time[0].row)));
            }
            found.insert(experiment, points);
        }
        Ok(found)
    }
}
