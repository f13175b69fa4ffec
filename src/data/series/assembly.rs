//! The collected points put together as observations, with the account of which column stands for what.

use std::collections::BTreeMap;

use super::collect::{Collector, Tally};
use super::labels::Labels;
use super::plan::{Plan, PlannedSeries};
use super::request::Request;
use crate::data::error::Problem;
use crate::data::few::Few;
use crate::data::names;
use crate::data::note::{Note, Remarks};
use crate::data::observations::{Input, Observations, Point, Series};
use crate::data::options::Selection;
use crate::data::table::Table;
use crate::data::time::{Axes, Timeline};

/// The label of the experiment whose rows have none.
const UNLABELLED: &str = "–";

pub struct Assembly<'a> {
    pub table: &'a Table,
    pub request: &'a Request<'a>,
    pub axes: &'a Axes,
    pub plan: &'a Plan,
    pub experiments: Option<&'a Labels>,
    pub remarks: Remarks,
    /// The notes that go first: which column stands for what.
    pub account: Vec<Note>,
}

impl Assembly<'_> {
    fn is_by_columns(&self) -> bool {
        self.request.is_by_columns(self.table)
    }

    pub fn run(mut self, mut collector: Collector, timeline: &Timeline) -> Result<Observations, Problem> {
        let table = self.table;
        let mut read = Observations {
            source: table.file.name.clone(),
            left_out: self.plan.left_out.clone(),
            ..Observations::default()
        };
        let by_experiment = self.series(&mut collector)?;
        if by_experiment.is_empty() {
            return Err(Problem::NoValues);
        }
        let keys: Vec<usize> = by_experiment.keys().copied().collect();
        for (experiment, (key, series)) in by_experiment.into_iter().enumerate() {
            read.experiments.extend(self.label(key));
            read.series.extend(series.into_iter().map(|series| Series { experiment, ..series }));
        }
        read.inputs = self.inputs(&collector, &keys)?;
        self.describe_experiments(&mut read, &keys);
        let used = self.count_time(&mut read, timeline, collector.used.iter().filter(|used| **used).count());
        self.warn_of_columns();
        let left_out = (!read.left_out.is_empty()).then(|| Note::LeftOut(read.left_out.iter().cloned().collect()));
        read.notes = [used].into_iter().chain(self.account).chain(left_out).chain(self.remarks.notes).collect();
        read.warnings = self.remarks.warnings;
        Ok(read)
    }

    /// By a key for each experiment: the index of its label, or of its column.
    fn series(&mut self, collector: &mut Collector) -> Result<BTreeMap<usize, Vec<Series>>, Problem> {
        let mut by_experiment: BTreeMap<usize, Vec<Series>> = BTreeMap::new();
        let mut tally = Tally::default();
        let mut empty = Few::default();
        for (index, planned) in self.plan.series.iter().enumerate() {
            let found = collector.series(planned, &mut tally, &mut self.remarks)?;
            empty.extend(found.is_empty().then(|| planned.offer.name.clone()));
            let state = planned.target.filter(|&target| target < self.request.state_count());
            let series = Series {
                column: planned.offer.name.clone(),
                state,
                expression: self.target_name(planned).filter(|_| state.is_none()),
                sd_column: planned.sd.as_ref().map(|sd| sd.name.clone()),
                ..Series::default()
            };
            for (key, points) in found {
                by_experiment
                    .entry(if self.is_by_columns() { index } else { key })
                    .or_default()
                    .push(series.with_points(points));
            }
            // The wells of a plate are described together.
            if !self.is_by_columns() || index + 1 == self.plan.series.len() {
                self.describe(planned, std::mem::take(&mut tally));
            }
        }
        self.remarks.warn_of(empty, Note::NoValues);
        Ok(by_experiment)
    }

    fn target_name(&self, series: &PlannedSeries) -> Option<String> {
        series.target.map(|target| self.request.targets[target].name.clone())
    }

    fn describe(&mut self, series: &PlannedSeries, tally: Tally) {
        let offer = &series.offer;
        let first = &self.plan.series[0].offer.name;
        let column = if self.is_by_columns() && *first != offer.name {
            format!("{first}…{}", offer.name)
        } else {
            offer.name.clone()
        };
        // With one state there is only one thing that it can be.
        let sole_state = self.request.names.states.first().filter(|_| self.request.state_count() == 1);
        let stands_for =
            self.target_name(series).or(sole_state.map(|state| state.name.clone())).filter(|name| *name != column);
        let unit = self.table.columns[offer.column()].unit.clone();
        if tally.values > 0 {
            self.account.push(Note::Series {
                column: column.clone(),
                stands_for,
                values: tally.values,
                gaps: tally.gaps,
                censored: tally.censored,
                unit,
            });
        }
        self.account.extend(series.sd.as_ref().map(|sd| Note::Weights { column: column.clone(), sd: sd.name.clone() }));
        if offer.members.len() > 1 {
            let note = Note::SideBySide {
                columns: offer.members.iter().map(|member| member.name.clone()).collect(),
                is_guessed: offer.is_guessed,
            };
            if offer.is_guessed { self.remarks.warn(note) } else { self.remarks.note(note) }
        }
        if tally.has_replicates {
            self.remarks.note(Note::Replicates);
        }
        tally.report(&column, &mut self.remarks);
    }

    /// `None` where the table is not split.
    fn label(&self, key: usize) -> Option<String> {
        match self.experiments {
            Some(labels) => Some(labels.names.get(key).map_or(UNLABELLED, String::as_str).into()),
            None => self.is_by_columns().then(|| self.plan.series[key].offer.name.clone()),
        }
    }

    fn inputs(&mut self, collector: &Collector, keys: &[usize]) -> Result<Vec<Input>, Problem> {
        let mut inputs = Vec::new();
        for planned in &self.plan.inputs {
            let column = &planned.member.name;
            let parameter = &planned.parameter;
            let found = collector.input(planned)?;
            for (experiment, &key) in keys.iter().enumerate() {
                let points = found.get(if self.is_by_columns() { &0 } else { &key });
                let points =
                    points.ok_or_else(|| Problem::NoInput { column: column.clone(), experiment: self.label(key) })?;
                inputs.push(Input {
                    parameter: parameter.clone(),
                    column: column.clone(),
                    experiment,
                    points: points.clone(),
                });
            }
            let note =
                Note::Input { parameter: parameter.clone(), column: column.clone(), is_by_name: planned.is_by_name };
            // `n` is more often a sample size than a model's exponent.
            if planned.is_by_name && names::is_statistic(column) {
                self.remarks.warn(note)
            } else {
                self.account.push(note)
            }
        }
        inputs.sort_by_key(|input| input.experiment);
        Ok(inputs)
    }

    fn describe_experiments(&mut self, read: &mut Observations, keys: &[usize]) {
        if read.experiments.is_empty() {
            return;
        }
        let column = self.experiments.map(|labels| self.table.columns[labels.column].name().to_owned());
        read.by = column.clone().or(Some(Selection::COLUMNS.into()));
        self.account.insert(
            0,
            Note::Experiments { column: column.clone(), labels: read.experiments.iter().cloned().collect() },
        );
        let (Some(labels), Some(column)) = (self.experiments, column) else { return };
        if keys.last() == Some(&labels.names.len()) {
            self.remarks.warn(Note::UnlabelledExperiment { column, label: UNLABELLED.into() });
        }
        let lost =
            (0..labels.names.len()).filter(|key| keys.binary_search(key).is_err()).map(|key| labels.names[key].clone());
        self.remarks.warn_of(lost.collect(), Note::NoValues);
        for planned in &self.plan.series {
            let mut is_absent = vec![true; keys.len()];
            read.series
                .iter()
                .filter(|series| series.column == planned.offer.name)
                .for_each(|series| is_absent[series.experiment] = false);
            let absent = read
                .experiments
                .iter()
                .zip(is_absent)
                .filter(|(_, is_absent)| *is_absent)
                .map(|(label, _)| label.clone());
            self.remarks.note_of(absent.collect(), |experiments| Note::Unobserved {
                column: planned.offer.name.clone(),
                experiments,
            });
        }
    }

    /// Turns dates into days or years from the first, and says what the time is.
    fn count_time(&self, read: &mut Observations, timeline: &Timeline, count: usize) -> Note {
        let ends = |series: &Series| {
            [series.points.first(), series.points.last()].into_iter().flatten().map(|point| point.t).collect::<Vec<_>>()
        };
        let all = |series: &Series| series.points.iter().map(|point| point.t).collect::<Vec<_>>();
        let mut times: Vec<f64> = read
            .series
            .iter()
            .flat_map(|series| if timeline.has_dates() { all(series) } else { ends(series) })
            .collect();
        times.sort_by(f64::total_cmp);
        let scale = timeline.scale(&times);
        let points = read
            .series
            .iter_mut()
            .map(|series| &mut series.points)
            .chain(read.inputs.iter_mut().map(|input| &mut input.points));
        points.flatten().for_each(|point: &mut Point| point.t = scale.count(point.t));
        let columns: Few<String> = self
            .axes
            .all
            .iter()
            .flat_map(|axis| axis.columns())
            .map(|column| self.table.columns[column].name().to_owned())
            .collect();
        read.time_column = columns.first.first().map_or(Selection::ROW, String::as_str).into();
        read.time_unit = scale.unit.map(|unit| unit.plural().into());
        read.time_origin = scale.origin.map(|origin| timeline.show(origin));
        let shown = |time: Option<&f64>| timeline.show(time.copied().unwrap_or_default());
        Note::Used {
            count,
            are_cells: self.table.has_times_across(),
            time: columns,
            first: shown(times.first()),
            last: shown(times.last()),
            unit: scale.unit,
            are_dates: scale.origin.is_some(),
        }
    }

    /// What is doubtful about the columns that are used, and about no others.
    fn warn_of_columns(&mut self) {
        let table = self.table;
        let series = self.plan.series.iter().flat_map(|series| series.offer.members.iter().chain(&series.sd));
        let members = series.chain(self.plan.inputs.iter().map(|input| &input.member));
        let used: indexmap::IndexSet<usize> =
            self.axes.all.iter().filter_map(|axis| axis.main).chain(members.map(|member| member.column)).collect();
        /// More warnings of one kind than this say nothing new.
        const MOST_DOUBTS: usize = 4;
        used.iter()
            .filter_map(|&column| table.columns[column].doubt.clone())
            .take(MOST_DOUBTS)
            .for_each(|doubt| self.remarks.warn(doubt));
        let hidden = used
            .iter()
            .filter(|&&column| table.is_column_hidden(column))
            .map(|&column| table.columns[column].name().to_owned());
        self.remarks.warn_of(hidden.collect(), Note::HiddenColumns);
    }
}
