//! A tab's data: where it came from, what was read, and which points are in use.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::work::fingerprint;
use crate::data::{DataError, Observations, Point, ReadOptions, Selection, Series, Table};
use crate::fit::own_observations;
use crate::model::{Setup, System};

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    File(PathBuf),
    /// A table with no file: pasted, piped in, made up or part of a model.
    Inline {
        name: String,
        base64: Arc<str>,
    },
}

/// A file's size and time, which tell that it has changed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    milliseconds: u64,
}

impl Origin {
    /// With the whole path, so that the workspace finds the file from any folder.
    pub fn file(path: &Path) -> Self {
        Self::File(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
    }

    pub fn inline(name: &str, bytes: &[u8]) -> Self {
        Self::Inline { name: name.into(), base64: STANDARD.encode(bytes).into() }
    }

    /// `None` where there is no file.
    pub fn stamp(&self) -> Option<Stamp> {
        let Self::File(path) = self else { return None };
        let about = path.metadata().ok()?;
        let modified = about.modified().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?;
        Some(Stamp { bytes: about.len(), milliseconds: modified.as_millis() as u64 })
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into(),
            Self::Inline { name, .. } => name.clone(),
        }
    }
}

/// Everything that decides what is read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DataChoice {
    pub origin: Origin,
    #[serde(default)]
    pub read: ReadOptions,
    #[serde(default)]
    pub selection: Selection,
}

impl DataChoice {
    pub fn new(origin: Origin) -> Self {
        Self { origin, read: ReadOptions::default(), selection: Selection::default() }
    }

    pub fn table(&self) -> Result<Table, DataError> {
        match &self.origin {
            Origin::File(path) => Table::from_path(path, &self.read),
            // A damaged copy reads as an empty table, which is reported.
            Origin::Inline { name, base64 } => {
                Table::from_bytes(name, &STANDARD.decode(&**base64).unwrap_or_default(), &self.read)
            }
        }
    }

    /// Equal for choices that give the same table.
    pub fn table_key(&self) -> u64 {
        fingerprint((&self.origin, format!("{:?}", self.read)))
    }
}

/// One observation, named so that it is found again when the file is read anew.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Datum {
    pub column: String,
    pub line: u32,
    pub t: f64,
}

impl Datum {
    pub fn of(series: &Series, point: &Point) -> Self {
        Self { column: series.column.clone(), line: point.line, t: point.t }
    }

    fn is(&self, series: &Series, point: &Point) -> bool {
        self.line == point.line && self.t == point.t && self.column == series.column
    }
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
    pub key: u64,
}

impl Dataset {
    /// What was `read` for `states`, with nothing left out.
    pub fn new(choice: DataChoice, read: Arc<Observations>, states: Vec<String>) -> Self {
        let key = key_of(&read);
        Self {
            stamp: choice.origin.stamp(),
            choice,
            used: read.clone(),
            read,
            states,
            omitted: Vec::new(),
            own: false,
            left_out: Vec::new(),
            key,
        }
    }

    pub fn of_model(setup: &Setup) -> Option<Result<Self, DataError>> {
        let data = setup.data()?;
        let choice =
            DataChoice::new(Origin::inline(data.title.as_deref().unwrap_or("the model's data"), data.csv.as_bytes()));
        let own = |read| Self { own: true, ..Self::new(choice, Arc::new(read), setup.system().states.clone()) };
        Some(own_observations(setup)?.map(own))
    }

    /// The same table for `system`, without the points `omitted`. A column whose state is gone is free for another.
    pub fn adapted(&self, system: &System, omitted: Vec<Datum>) -> Self {
        let (mut used, mut left_out) = ((*self.read).clone(), Vec::new());
        for series in &mut used.series {
            let name = series.state.and_then(|state| self.states.get(state));
            series.state = system.states.iter().position(|state| Some(state) == name);
            let is_omitted = |point: &Point| omitted.iter().any(|datum| datum.is(series, point));
            let (gone, kept) = series.points.iter().partition(|point| is_omitted(point));
            left_out.push(series.with_points(gone));
            series.points = kept;
        }
        let mut free = system.states.len() - used.series.iter().filter(|series| series.state.is_some()).count();
        used.series.retain(|series| {
            let has_place = series.state.is_some() || free.checked_sub(1).inspect(|left| free = *left).is_some();
            has_place && !series.points.is_empty()
        });
        Self { key: key_of(&used), used: Arc::new(used), left_out, omitted, ..self.clone() }
    }

    /// The omitted points as they stand in a `fresh` reading, whose lines or dates' first day may have shifted.
    pub fn omitted_in(&self, fresh: &Observations) -> Vec<Datum> {
        let find_again = |datum: &Datum| {
            let is_its = |series: &&Series| series.column == datum.column;
            let (before, series) = (self.left_out.iter().find(is_its)?, fresh.series.iter().find(is_its)?);
            let value = before.points.iter().find(|point| datum.is(before, point))?.value;
            let alike = series
                .points
                .iter()
                .filter(|point| point.value == value && (point.t == datum.t || point.line == datum.line));
            Some(Datum::of(series, alike.min_by_key(|point| (point.t != datum.t, point.line.abs_diff(datum.line)))?))
        };
        self.omitted.iter().map(|datum| find_again(datum).unwrap_or_else(|| datum.clone())).collect()
    }

    /// With each column given the state that it has in `assigned`, as a fit chose it.
    pub fn assigned_as(&self, assigned: &Observations, system: &System) -> Self {
        if self.used.series.iter().all(|series| series.state.is_some()) {
            return self.clone();
        }
        let (mut read, mut choice) = ((*self.read).clone(), self.choice.clone());
        choice.selection.map.clear();
        for series in &mut read.series {
            series.state =
                assigned.series.iter().find(|known| known.column == series.column).and_then(|known| known.state);
            choice
                .selection
                .map
                .extend(series.state.map(|state| (system.states[state].clone(), series.column.clone())));
        }
        Self { own: self.own, stamp: self.stamp, ..Self::new(choice, Arc::new(read), system.states.clone()) }
            .adapted(system, self.omitted.clone())
    }

    /// The first and the last time.
    pub fn span(&self) -> [f64; 2] {
        let ends = self.read.series.iter().flat_map(|series| [series.points.first(), series.points.last()]).flatten();
        ends.fold([f64::INFINITY, f64::NEG_INFINITY], |[first, last], point| [first.min(point.t), last.max(point.t)])
    }
}

fn key_of(observations: &Observations) -> u64 {
    let of_series = |series: &Series| {
        let bits: Vec<[u64; 2]> =
            series.points.iter().map(|point| [point.t.to_bits(), point.value.to_bits()]).collect();
        fingerprint((&series.column, series.state, bits))
    };
    fingerprint(observations.series.iter().map(of_series).collect::<Vec<_>>())
}
