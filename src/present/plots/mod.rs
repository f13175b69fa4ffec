//! Results to figures. The dashboard, `plot` and `report` all draw these.

mod ensemble;
mod errors;
mod fitting;
mod measured;
mod parameters;
mod phase;
mod plate;
mod search;
mod time;

use std::sync::Arc;

pub use ensemble::{Histogram, ensemble_band, ensemble_histogram, extinct_share};
pub use fitting::{profile, residuals};
pub use measured::{each_experiment, finished, fitted};
pub use parameters::{bifurcations, regimes};
pub use phase::{Guides, add_guides, equilibrium_mark, phase_plane, portrait_of, rate_curve};
pub use search::{loss_history, unknowns_history};
pub use time::time_series;

use crate::analysis::Equilibria;
use crate::data::{Observations, Series};
use crate::figure::{Axis, Ink, Layer, Marker, Point};
use crate::fit::Fit;
use crate::locale::Language;
use crate::model::{Setup, Symbol};
use crate::solve::{Cause, Trajectory};

/// Everything that may be drawn about one setup. What is absent is left out.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub setup: &'a Setup,
    pub language: Language,
    /// A page has room for meanings and units in its labels; a panel has not.
    pub on_paper: bool,
    pub run: Option<&'a Trajectory>,
    /// A stochastic run in the units of `run`, which is then its mean field.
    pub chance: Option<&'a Trajectory>,
    pub data: Option<&'a Observations>,
    /// Whether `data` came with the model.
    pub own_data: bool,
    /// Observations that the user has left out.
    pub omitted: &'a [Series],
    /// The fit whose values `setup` has, for its forecast band.
    pub fit: Option<&'a Fit>,
    pub equilibria: Option<&'a Equilibria>,
    /// The equilibrium to point out.
    pub chosen: Option<usize>,
    /// Earlier runs to compare with.
    pub pinned: &'a [Arc<Trajectory>],
    /// Runs from other starts.
    pub orbits: &'a [Trajectory],
    pub show_exact: bool,
}

impl<'a> Scene<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self {
            setup,
            language: Language::En,
            on_paper: false,
            run: None,
            chance: None,
            data: None,
            own_data: false,
            omitted: &[],
            fit: None,
            equilibria: None,
            chosen: None,
            pinned: &[],
            orbits: &[],
            show_exact: false,
        }
    }

    fn say(&self, english: &'static str, russian: &'static str) -> &'static str {
        self.language.pick(english, russian)
    }

    fn states(&self) -> std::ops::Range<usize> {
        0..self.setup.start().len()
    }

    fn translated(&self, text: &'a str) -> &'a str {
        self.language.of_model(&self.setup.model, text)
    }

    /// `x`, or on paper `x: Prey`.
    fn name(&self, symbol: Symbol) -> String {
        let name = self.setup.system().name(symbol);
        match self.setup.model.details(symbol).meaning.as_deref().filter(|_| self.on_paper) {
            Some(meaning) if self.translated(meaning).to_lowercase().starts_with(name) && name.len() > 2 => {
                self.translated(meaning).into()
            }
            Some(meaning) => format!("{} ({name})", self.translated(meaning)),
            None => name.into(),
        }
    }

    fn state_name(&self, state: usize) -> String {
        self.name(Symbol::State(state))
    }

    /// For a state, or an expression of this `name`.
    fn observable_name(&self, observable: usize, name: &str) -> String {
        if self.states().contains(&observable) { self.state_name(observable) } else { name.into() }
    }

    /// A model's units describe its own data, and say nothing about a user's table.
    fn units_hold(&self) -> bool {
        self.data.is_none() || self.own_data
    }

    fn unit(&self, symbol: Symbol) -> Option<&'a str> {
        let unit = self.setup.model.details(symbol).unit.as_deref();
        unit.filter(|_| self.on_paper && self.units_hold()).map(|unit| self.translated(unit))
    }

    fn axis(&self, symbol: Symbol) -> Axis {
        with_unit(self.name(symbol), self.unit(symbol))
    }

    /// The axis for several states at once.
    fn population_axis(&self) -> Axis {
        let first = Symbol::State(0);
        if self.states().len() == 1 {
            return self.axis(first);
        }
        let shared =
            self.unit(first).filter(|unit| self.states().all(|state| self.unit(Symbol::State(state)) == Some(unit)));
        with_unit(self.say("Population", "Численность").into(), shared)
    }

    fn time_axis(&self) -> Axis {
        let from_data = self.data.filter(|_| !self.units_hold());
        let unit = from_data.map_or(self.setup.time_unit(), |data| data.time_unit.as_deref());
        let unit = unit.map(|unit| match (self.language, unit.trim_end_matches('s')) {
            (Language::Ru, "year") => "годы",
            (Language::Ru, "day") => "дни",
            (Language::Ru, "hour") => "часы",
            _ => self.translated(unit),
        });
        match (from_data.and_then(|data| data.time_origin.as_deref()), unit) {
            _ if !self.on_paper => Axis::new(unit.unwrap_or("t")),
            (Some(origin), Some(unit)) => Axis::new(format!("t, {unit} {} {origin}", self.say("from", "от"))),
            _ => with_unit(self.say("Time", "Время").into(), unit),
        }
    }

    /// The series that have a state.
    fn observed(&self) -> impl Iterator<Item = (usize, &'a Series)> {
        self.data.into_iter().flat_map(|data| &data.series).filter_map(|series| Some((series.state?, series)))
    }

    /// The time after which the run leaves the view, so that a blow-up does not flatten all that came before.
    fn runaway_from(&self) -> Option<f64> {
        let failure = self
            .run?
            .outcome
            .failure
            .as_ref()
            .filter(|failure| matches!(failure.cause, Cause::BlowUp | Cause::Plunge))?;
        Some(failure.time - 0.06 * (failure.time - self.setup.from))
    }

    /// The run's `points` while it describes the data, while it forecasts, and while it runs away.
    fn stretches<P: Copy>(&self, run: &Trajectory, points: Vec<P>) -> [Vec<P>; 3] {
        let (in_view, runaway) = split_at_time(&run.times, points, self.runaway_from());
        let (fitted, forecast) = split_at_time(&run.times, in_view, self.forecast_from());
        [fitted, forecast, runaway]
    }

    /// The run's rows that the view should hold.
    fn rows_in_view(&self) -> impl Iterator<Item = (f64, &'a [f64])> {
        let until = self.runaway_from().unwrap_or(f64::INFINITY);
        self.run.into_iter().flat_map(Trajectory::rows).take_while(move |(time, _)| *time <= until)
    }

    /// Where a curve stops describing the data and starts to forecast.
    fn forecast_from(&self) -> Option<f64> {
        let last =
            self.data?.series.iter().filter_map(|series| series.points.last()).map(|point| point.t).reduce(f64::max);
        last.filter(|last| self.setup.from < *last && *last < self.setup.to)
    }
}

fn with_unit(label: String, unit: Option<&str>) -> Axis {
    Axis::new(unit.map_or_else(|| label.clone(), |unit| format!("{label}, {unit}")))
}

fn data_points(series: &Series) -> impl Iterator<Item = Point> {
    series.points.iter().map(|point| [point.t, point.value])
}

/// `points`, which lie at `times`, as the part up to `boundary` and the part from there on.
fn split_at_time<P: Copy>(times: &[f64], mut points: Vec<P>, boundary: Option<f64>) -> (Vec<P>, Vec<P>) {
    let before = boundary.map_or(times.len(), |boundary| times.partition_point(|time| *time <= boundary));
    let later = if before < points.len() { points[before.saturating_sub(1)..].to_vec() } else { Vec::new() };
    points.truncate(before);
    (points, later)
}

fn cursor(at: Point) -> Layer {
    Layer::markers(Ink::Accent, Marker::Cursor, [at]).setting_range(false)
}
