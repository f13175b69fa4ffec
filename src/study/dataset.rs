//! A study's data: what was read, and which of its points are in use.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fingerprint::Fingerprint;
use super::origin::{DataChoice, Stamp};
use crate::data::{DataError, Observations, Point, Series, Table, Tie};
use crate::fit::state_names;
use crate::model::{Model, Setup, System};

/// One observation, named so that it is found again when the file is read anew.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Datum {
    pub column: String,
    pub line: u32,
    pub t: f64,
    /// Workspaces of version 1 lack it.
    #[serde(default)]
    pub value: Option<f64>,
}

impl Datum {
    pub fn of(series: &Series, point: &Point) -> Self {
        Self { column: series.column.clone(), line: point.line, t: point.t, value: Some(point.value) }
    }

    pub fn is(&self, series: &Series, point: &Point) -> bool {
        // Replicates that stand side by side share their line.
        self.line == point.line
            && self.t == point.t
            && self.column == series.column
            && self.value.is_none_or(|value| value == point.value)
    }

    /// The same observation in a `fresh` reading, whose lines or dates' first day may have shifted.
    fn found_in(&self, fresh: &Observations) -> Option<Self> {
        let columns = fresh.series.iter().filter(|series| series.column == self.column);
        let points = columns.flat_map(|series| series.points.iter().map(move |point| (series, point)));
        let alike = points.filter(|(_, point)| match self.value {
            Some(value) => point.value == value && (point.t == self.t || point.line == self.line),
            None => point.t == self.t && point.line == self.line,
        });
        let (series, point) = alike.min_by_key(|(_, point)| (point.t != self.t, point.line.abs_diff(self.line)))?;
        Some(Self::of(series, point))
    }
}

/// The first and the last time in a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeSpan {
    pub first: f64,
    pub last: f64,
}

impl TimeSpan {
    pub fn of(observations: &Observations) -> Self {
        let ends = observations.series.iter().flat_map(|series| [series.points.first(), series.points.last()]);
        let times = ends.flatten().map(|point| point.t);
        Self { first: times.clone().fold(f64::INFINITY, f64::min), last: times.fold(f64::NEG_INFINITY, f64::max) }
    }

    /// How far to forecast when nobody says: half as long again.
    pub fn usual_forecast(self) -> f64 {
        (self.last - self.first) / 2.0
    }
}

/// A table that a study had and cannot read now, kept with all that the user said about it.
#[derive(Clone, Debug, PartialEq)]
pub struct UnreadTable {
    pub choice: DataChoice,
    /// The file as it was when it was last read.
    pub stamp: Option<Stamp>,
    pub omitted: Vec<Datum>,
}

#[derive(Clone, Debug)]
pub struct Dataset {
    pub choice: DataChoice,
    /// The file as it was when it was read.
    pub stamp: Option<Stamp>,
    /// All that was read. Its series' states are numbered as in `states`.
    pub read: Arc<Observations>,
    pub states: Vec<String>,
    pub omitted: Vec<Datum>,
    /// For a table that came with the model.
    pub own: bool,
    /// `read` without the omitted points, and numbered for the present model.
    pub used: Arc<Observations>,
    pub left_out: Vec<Series>,
    /// Changes whenever `used` does.
    pub key: Fingerprint,
}

impl PartialEq for Dataset {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && self.choice == other.choice && self.own == other.own
    }
}

impl Dataset {
    /// What was `read` for `states`, with nothing left out.
    pub fn new(choice: DataChoice, read: Arc<Observations>, states: Vec<String>) -> Self {
        Self {
            stamp: choice.origin.stamp(),
            key: key_of(&choice, &read),
            choice,
            used: read.clone(),
            read,
            states,
            omitted: Vec::new(),
            own: false,
            left_out: Vec::new(),
        }
    }

    /// What `choice` selects from its `table` for `model`.
    pub fn observed(table: &Table, choice: DataChoice, model: &Model) -> Result<Self, DataError> {
        let read = table.observe(&state_names(model), &choice.selection)?;
        Ok(Self::new(choice, Arc::new(read), model.system.states.clone()))
    }

    /// The table that comes with the model or its scenario.
    pub fn of_model(setup: &Setup) -> Option<Result<Self, DataError>> {
        let choice = DataChoice::of_model(setup)?;
        let data = choice.table().and_then(|table| Self::observed(&table, choice, &setup.model));
        Some(data.map(|data| Self { own: true, ..data }))
    }

    /// The same table for `system`, without the points `omitted`. A column whose state or expression is gone is free
    /// for another state, and an input whose parameter is gone is dropped.
    pub fn adapted(&self, system: &System, omitted: Vec<Datum>) -> Self {
        let mut used = (*self.read).clone();
        let mut left_out = Vec::new();
        let expressions = system.expressions();
        let mut free = vec![system.states.len(); used.experiments.len().max(1)];
        for series in &mut used.series {
            let name = series.state.and_then(|state| self.states.get(state));
            series.state = system.states.iter().position(|state| Some(state) == name);
            series.expression.take_if(|name| !expressions.contains(&name.as_str()));
            free[series.experiment] -= usize::from(series.state.is_some());
            let points = std::mem::take(&mut series.points);
            let (gone, kept) = points.iter().partition(|point| omitted.iter().any(|datum| datum.is(series, point)));
            left_out.push(series.with_points(gone));
            series.points = kept;
        }
        used.series.retain(|series| {
            let free = &mut free[series.experiment];
            let has_place = series.tie() != Tie::Open || free.checked_sub(1).inspect(|left| *free = *left).is_some();
            has_place && !series.points.is_empty()
        });
        used.inputs.retain(|input| system.parameters.contains(&input.parameter));
        used.drop_empty_experiments();
        let with_value = |datum: Datum| datum.found_in(&self.read).filter(|_| datum.value.is_none()).unwrap_or(datum);
        let omitted = omitted.into_iter().map(with_value).collect();
        Self { key: key_of(&self.choice, &used), used: Arc::new(used), left_out, omitted, ..self.clone() }
    }

    /// Without the points that were `omitted` from an earlier reading of the same table.
    pub fn omitting_again(&self, system: &System, omitted: &[Datum]) -> Self {
        let find_again = |datum: &Datum| datum.found_in(&self.read).unwrap_or_else(|| datum.clone());
        self.adapted(system, omitted.iter().map(find_again).collect())
    }

    /// With each column given the state that it has in `assigned`, as a fit chose it.
    pub fn assigned_as(&self, assigned: &Observations, system: &System) -> Self {
        if self.used.series.iter().all(|series| series.tie() != Tie::Open) {
            return self.clone();
        }
        let mut read = (*self.read).clone();
        let mut choice = self.choice.clone();
        let is_known = |name: &String| system.states.contains(name) || system.expressions().contains(&name.as_str());
        choice.selection.map.retain(|(name, _)| is_known(name));
        for series in &mut read.series {
            let namesake = assigned.series.iter().find(|known| known.column == series.column);
            series.state = namesake.and_then(|known| known.state);
            series.expression = namesake.and_then(|known| known.expression.clone());
            let name = series.state.map(|state| &system.states[state]);
            let is_new = |name: &&String| choice.selection.map.iter().all(|(mapped, _)| mapped != *name);
            if let Some(name) = name.filter(is_new).cloned() {
                choice.selection.map.push((name, series.column.clone()));
            }
        }
        let settled = Self::new(choice, Arc::new(read), system.states.clone());
        Self { own: self.own, stamp: self.stamp, ..settled }.adapted(system, self.omitted.clone())
    }

    pub fn span(&self) -> TimeSpan {
        TimeSpan::of(&self.read)
    }
}

fn key_of(choice: &DataChoice, observations: &Observations) -> Fingerprint {
    let of_series = |series: &Series| {
        let numbers = Fingerprint::of_numbers(series.points.iter().flat_map(|point| [point.t, point.value, point.sd]));
        let limits: Vec<_> = series.points.iter().map(|point| point.censoring).collect();
        Fingerprint::of((&series.column, series.tie(), series.experiment, numbers, limits))
    };
    let series: Vec<Fingerprint> = observations.series.iter().map(of_series).collect();
    Fingerprint::of((series, Fingerprint::of_saved((&choice.selection, &observations.inputs))))
}
