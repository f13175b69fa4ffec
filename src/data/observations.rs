//! The result of reading: series of points, the inputs that drive a model, and an account of how they were got.

use serde::{Deserialize, Serialize};

use super::cell::date::{self, DAY};
use super::cell::measurement::Censoring;
use super::note::{Note, known_notes};
use super::parts::LeftOut;

/// The series that a table holds for one model.
#[derive(Debug, Default, Clone, PartialEq, Serialize, Deserialize)]
pub struct Observations {
    /// The file's name.
    pub source: String,
    pub time_column: String,
    /// An English plural such as `days`, where the table tells it.
    pub time_unit: Option<String>,
    /// The date that is t = 0, where the times are dates.
    pub time_origin: Option<String>,
    /// By experiment. Within one: states in their order, then expressions, then those with no tie. Never empty.
    pub series: Vec<Series>,
    /// The column that names the experiments, or `columns`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by: Option<String>,
    /// The experiments' labels, in the file's order. Empty where the table is not split into any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub experiments: Vec<String>,
    /// By experiment, each of which has them all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    /// What was read and what was skipped.
    #[serde(deserialize_with = "known_notes")]
    pub notes: Vec<Note>,
    /// Guesses that the user should check.
    #[serde(deserialize_with = "known_notes")]
    pub warnings: Vec<Note>,
}

/// One observed quantity in one experiment.
#[derive(Debug, Default, Clone, PartialEq, Serialize, Deserialize)]
pub struct Series {
    /// The column's name or, in a long table, the rows' label.
    pub column: String,
    /// The index of its state, if it is tied to one.
    pub state: Option<usize>,
    /// The named expression that it is tied to instead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expression: Option<String>,
    /// An index into [`Observations::experiments`], or 0 where there are none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub experiment: usize,
    /// Where its points' standard deviations come from, if they are known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sd_column: Option<String>,
    /// Sorted by time, which replicates repeat. Never empty.
    pub points: Vec<Point>,
}

/// What a series stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tie<'a> {
    State(usize),
    Expression(&'a str),
    /// Some state that has no series, but no name tells which.
    Open,
}

/// One observed cell.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub t: f64,
    /// For a censored point, the limit.
    pub value: f64,
    /// Its line in the file or row in the sheet, from 1.
    pub line: u32,
    /// Positive, and 1 unless the series has an `sd_column`.
    #[serde(default = "unit_sd", skip_serializing_if = "is_unit_sd")]
    pub sd: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub censoring: Censoring,
}

/// A parameter that follows a column, in one experiment.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Input {
    pub parameter: String,
    pub column: String,
    pub experiment: usize,
    /// One for each time, in order. Never empty.
    pub points: Vec<Point>,
}

impl Observations {
    /// Each experiment by itself, without the account of the reading. An unsplit table is one experiment.
    pub fn split(&self) -> Vec<Self> {
        (0..self.experiments.len().max(1)).map(|index| self.experiment(index)).collect()
    }

    /// One experiment as a table of its own, without the account of the reading.
    pub fn experiment(&self, index: usize) -> Self {
        let series = self.series.iter().filter(|series| series.experiment == index);
        let inputs = self.inputs.iter().filter(|input| input.experiment == index);
        Self {
            source: self.source.clone(),
            time_column: self.time_column.clone(),
            time_unit: self.time_unit.clone(),
            time_origin: self.time_origin.clone(),
            series: series.map(|series| Series { experiment: 0, ..series.clone() }).collect(),
            inputs: inputs.map(|input| Input { experiment: 0, ..input.clone() }).collect(),
            ..Self::default()
        }
    }

    /// Forgets the experiments that have no series left, and numbers the rest anew.
    pub fn drop_empty_experiments(&mut self) {
        let mut kept: Vec<usize> = self.series.iter().map(|series| series.experiment).collect();
        kept.dedup();
        if kept.len() >= self.experiments.len() {
            return;
        }
        self.experiments = kept.iter().map(|&index| self.experiments[index].clone()).collect();
        let renumber = |experiment: &mut usize| kept.binary_search(experiment).map(|place| *experiment = place).is_ok();
        self.series.retain_mut(|series| renumber(&mut series.experiment));
        self.inputs.retain_mut(|input| renumber(&mut input.experiment));
    }

    /// The time that a user means by `text`: a number or, where the times are dates, a date such as 2024-03-31.
    pub fn time_of(&self, text: &str) -> Option<f64> {
        let seconds = |text: &str| date::parse(text.trim())?.unambiguous_seconds();
        let of_date = || {
            let origin = seconds(self.time_origin.as_deref()?)?;
            let in_years = self.time_unit.as_deref() == Some("years");
            seconds(text).map(|end| if in_years { date::years_between(origin, end) } else { (end - origin) / DAY })
        };
        text.trim().parse().ok().filter(|time: &f64| time.is_finite()).or_else(of_date)
    }
}

impl Series {
    pub fn tie(&self) -> Tie<'_> {
        match (&self.expression, self.state) {
            (Some(name), _) => Tie::Expression(name),
            (None, Some(state)) => Tie::State(state),
            (None, None) => Tie::Open,
        }
    }

    /// The same series with other points.
    pub fn with_points(&self, points: Vec<Point>) -> Self {
        Self {
            column: self.column.clone(),
            state: self.state,
            expression: self.expression.clone(),
            experiment: self.experiment,
            sd_column: self.sd_column.clone(),
            points,
        }
    }
}

impl Point {
    /// A measured value whose error is not known.
    pub fn new(t: f64, value: f64, line: u32) -> Self {
        Self { t, value, line, sd: unit_sd(), censoring: Censoring::Exact }
    }
}

impl Input {
    /// Straight lines between the rows, and level beyond the ends.
    pub fn at(&self, t: f64) -> f64 {
        let next = self.points.partition_point(|point| point.t <= t);
        match (next.checked_sub(1).map(|index| &self.points[index]), self.points.get(next)) {
            (Some(before), Some(after)) => {
                before.value + (after.value - before.value) * (t - before.t) / (after.t - before.t)
            }
            (before, after) => before.or(after).map_or(f64::NAN, |end| end.value),
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn unit_sd() -> f64 {
    1.0
}

fn is_unit_sd(sd: &f64) -> bool {
    *sd == unit_sd()
}
