//! Observations to experiments: which series measure the same quantity, when each experiment starts, and which
//! species are absent from it.

use super::experiment::{Draft, Experiment};
use super::measures::Measures;
use super::samples::{distinct, spacing};
use crate::data::{Censoring, Observations, Series};
use crate::fit::{FitError, Request, Warning};
use crate::model::Symbol;
use crate::solve::{Coordinate, choose_coordinates};

/// Rounding in `t − lag`, as a share of the magnitudes in it.
const ROUNDING: f64 = 1e-12;
/// Rows this many times further apart than their expression looks back may be totals over more.
const LONGER: f64 = 1.5;

pub struct Design<'a> {
    pub request: Request<'a>,
    pub measures: Measures,
    /// The observable of each quantity, where a name tells it. Every experiment lists its series in this order.
    pub ties: Vec<Option<usize>>,
    pub experiments: Vec<Experiment<'a>>,
    /// What the user holds.
    pub held: Vec<Symbol>,
    pub warnings: Vec<Warning>,
}

/// What makes series of several experiments one quantity.
#[derive(PartialEq)]
enum Quantity<'a> {
    Tied(usize),
    Open(&'a str),
}

impl<'a> Design<'a> {
    /// `starts` gives each experiment's start, in place of the usual rules.
    pub fn new(request: Request<'a>, starts: Option<&[f64]>, search_rows: usize) -> Result<Self, FitError> {
        let Request { setup, observations, options } = request;
        let held = options.fixed.iter().map(|name| setup.system().symbol(name)).collect::<Result<_, _>>()?;
        let measures = Measures::new(setup.system(), observations)?;
        let Sorted { ties, by_experiment } = sort_series(observations, &measures)?;
        let mut design = Self { request, measures, ties, experiments: Vec::new(), held, warnings: Vec::new() };
        let whole = Extent::of(observations.series.iter());
        for (index, series) in by_experiment.into_iter().enumerate() {
            let start = starts.map(|starts| starts[index]);
            let experiment = design.draft(index, series, whole, start).and_then(|draft| {
                design.warn_of_moved_starts(draft.protocol.start, whole);
                Experiment::new(draft, &design.measures, options, search_rows)
            });
            design.experiments.push(experiment.map_err(|error| error.in_experiment(observations, index))?);
        }
        design.warnings.extend(design.short_look_back());
        Ok(design)
    }

    fn draft(
        &self,
        index: usize,
        mut series: Vec<Option<&'a Series>>,
        whole: Extent,
        start: Option<f64>,
    ) -> Result<Draft<'a>, FitError> {
        if series.iter().all(Option::is_none) {
            return Err(FitError::NoValues);
        }
        let own = Extent::of(series.iter().flatten().copied());
        let start = start.map_or_else(|| self.start(&series, own, whole), Ok)?;
        self.check_start(&series, start, own)?;
        let zeros = self.zeros(&series);
        // A state that can never leave 0 meets its zeros whatever the values, so they are no evidence.
        for state in self.absent(&zeros) {
            series.iter_mut().zip(&self.ties).filter(|(_, tie)| **tie == Some(state)).for_each(|(own, _)| *own = None);
        }
        let protocol = self.measures.protocol(self.request.observations, index, start)?;
        Ok(Draft { index, series, zeros, protocol, last_date: own.last })
    }

    /// The held start values that are written with a time, in the equations or where they are held.
    fn written_starts(&self) -> impl Iterator<Item = (usize, f64)> {
        self.held.iter().zip(&self.request.options.fixed).filter_map(|(symbol, name)| match symbol {
            Symbol::State(state) => {
                let written = self.request.setup.model.start_time(*state);
                Some((*state, written.or(name.ends_with("(0)").then_some(0.0))?))
            }
            Symbol::Parameter(_) => None,
        })
    }

    fn start(&self, series: &[Option<&Series>], own: Extent, whole: Extent) -> Result<f64, FitError> {
        if let Some(text) = &self.request.options.start {
            return self.request.observations.time_of(text).ok_or_else(|| FitError::BadStart(text.clone()));
        }
        let is_near = |time: &f64| *time < own.first && whole.first - time <= whole.span();
        let written = self.written_starts().map(|(_, time)| time).find(is_near);
        Ok(written.unwrap_or_else(|| self.reaches(series).map(|(_, reach)| reach).fold(own.first, f64::min)))
    }

    /// Each tied series, with the earliest time that it needs of the run.
    fn reaches<'s>(&'s self, series: &'s [Option<&Series>]) -> impl Iterator<Item = (&'s Series, f64)> {
        series.iter().zip(&self.ties).filter_map(|(series, tie)| {
            let series = (*series)?;
            Some((series, series.points[0].t - self.measures.look_back((*tie)?)))
        })
    }

    fn check_start(&self, series: &[Option<&Series>], start: f64, own: Extent) -> Result<(), FitError> {
        if start > own.first {
            return Err(FitError::LateStart { start, first: own.first });
        }
        let slack = ROUNDING * (start.abs() + own.last.abs());
        match self.reaches(series).find(|(_, reach)| *reach < start - slack) {
            Some((series, reach)) => Err(FitError::LooksBeforeStart { column: series.column.clone(), reach, start }),
            None => Ok(()),
        }
    }

    /// A value written for one time and held at another is a likely slip, unless the times are of another calendar.
    fn warn_of_moved_starts(&mut self, start: f64, whole: Extent) {
        let is_moved = |(_, time): &(usize, f64)| *time != start && (whole.first - time).abs() <= whole.span();
        let moved = self.written_starts().find(is_moved).filter(|_| self.request.options.start.is_none());
        if let Some((state, written)) = moved.filter(|_| self.warnings.is_empty()) {
            let state = self.request.setup.system().states[state].clone();
            self.warnings.push(Warning::StartMoved { state, written, start });
        }
    }

    /// Weekly totals fitted as daily ones would be wrong sevenfold.
    fn short_look_back(&self) -> Option<Warning> {
        self.request.observations.series.iter().find_map(|series| {
            let lag = Some(self.measures.look_back(self.measures.observable_of(series)?)).filter(|lag| *lag > 0.0)?;
            let times = Some(distinct(series.points.iter().map(|point| point.t))).filter(|times| times.len() > 1)?;
            let gap = spacing(&times, 0.5);
            (gap > LONGER * lag).then(|| Warning::LookBackShorter { column: series.column.clone(), lag, gap })
        })
    }

    /// The states whose columns are 0 throughout, unless the user says what they start at.
    fn zeros(&self, series: &[Option<&Series>]) -> Vec<usize> {
        let Request { setup, observations, options } = self.request;
        let is_zero = |series: &Series| {
            series.points.iter().all(|point| point.value == 0.0 && point.censoring == Censoring::Exact)
        };
        if observations.series.iter().all(is_zero) {
            return Vec::new();
        }
        let is_free = |state: &usize| {
            let symbol = Symbol::State(*state);
            let is_bounded = options.bounds.iter().any(|bound| setup.system().symbol(&bound.name) == Ok(symbol));
            !is_bounded && (!self.held.contains(&symbol) || setup.value(symbol) == 0.0)
        };
        series
            .iter()
            .flatten()
            .filter(|series| is_zero(series))
            .filter_map(|series| series.state)
            .filter(is_free)
            .collect()
    }

    /// Those of `zeros` that nothing can bring in.
    fn absent(&self, zeros: &[usize]) -> Vec<usize> {
        if zeros.is_empty() {
            return Vec::new();
        }
        let setup = self.request.setup;
        let generic = |(index, value): (usize, &f64)| {
            let is_held = self.held.contains(&Symbol::Parameter(index)) && !self.measures.inputs.contains(&index);
            if *value == 0.0 && !is_held { 1.0 } else { *value }
        };
        let parameters: Vec<f64> = setup.parameters().iter().enumerate().map(generic).collect();
        let start: Vec<f64> = (0..self.measures.states).map(|state| f64::from(!zeros.contains(&state))).collect();
        let coordinates = choose_coordinates(setup.system(), &parameters, &start);
        zeros.iter().copied().filter(|state| coordinates[*state] == Coordinate::Absent).collect()
    }
}

/// The first and last time of some series.
#[derive(Clone, Copy)]
struct Extent {
    first: f64,
    last: f64,
}

impl Extent {
    fn of<'a>(series: impl Iterator<Item = &'a Series>) -> Self {
        let nothing = Self { first: f64::INFINITY, last: f64::NEG_INFINITY };
        series.fold(nothing, |extent, Series { points, .. }| Self {
            first: extent.first.min(points[0].t),
            last: extent.last.max(points[points.len() - 1].t),
        })
    }

    fn span(self) -> f64 {
        self.last - self.first
    }
}

struct Sorted<'a> {
    ties: Vec<Option<usize>>,
    by_experiment: Vec<Vec<Option<&'a Series>>>,
}

fn sort_series<'a>(observations: &'a Observations, measures: &Measures) -> Result<Sorted<'a>, FitError> {
    let mut quantities = Vec::new();
    let mut by_experiment = vec![Vec::new(); observations.experiments.len().max(1)];
    for series in &observations.series {
        let quantity = measures.observable_of(series).map_or(Quantity::Open(&series.column), Quantity::Tied);
        let is_sound = !series.points.is_empty() && series.state.is_none_or(|state| state < measures.states);
        let own = by_experiment.get_mut(series.experiment).filter(|_| is_sound).ok_or(FitError::ForeignData)?;
        let is_taken = |place: usize| own.get(place).is_some_and(Option::is_some);
        let place = match (0..quantities.len()).find(|place| quantities[*place] == quantity && !is_taken(*place)) {
            Some(place) => place,
            None => {
                quantities.push(quantity);
                quantities.len() - 1
            }
        };
        own.resize(own.len().max(place + 1), None);
        own[place] = Some(series);
    }
    by_experiment.iter_mut().for_each(|own| own.resize(quantities.len(), None));
    let tie = |quantity: &Quantity| if let Quantity::Tied(observable) = quantity { Some(*observable) } else { None };
    Ok(Sorted { ties: quantities.iter().map(tie).collect(), by_experiment })
}
