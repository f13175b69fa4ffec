//! One experiment's series, checked against the loss, with their shapes and their rows for each purpose.

use super::measures::Measures;
use super::noise::{Link, Noise};
use super::samples::{Purpose, Samples, distinct, mean, spacing};
use super::schedule::{Protocol, Schedule, restarts};
use super::shape::Shape;
use crate::data::{Censoring, Point, Series};
use crate::fit::{Errors, FitError, Loss, Options};

/// Rows that a search needs for each turn of the data.
const ROWS_PER_TURN: usize = 8;
/// Rows on which turns are counted.
const OVERVIEW_ROWS: usize = 1600;
/// Rows for the last steps and the errors. Averaging over so short a time moves no shown digit.
const FINE_ROWS: usize = 20_000;
/// Squares of values and times must stay far from overflow and underflow.
const RANGE: std::ops::RangeInclusive<f64> = 1e-50..=1e50;
/// The share of a series' scale below which its guide by logarithms turns linear.
const GUIDE_KNEE: f64 = 0.1;
/// The least spread, as a share of the size, by which the other guide divides.
const LEAST_GUIDE_SPREAD: f64 = 0.05;

/// Which of an experiment's samples a loss is taken on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    /// Under the user's loss.
    Fine,
    /// The same, in fewer rows.
    Coarse,
    /// The coarse rows with all series counting alike, by their logarithms.
    Logarithms,
    /// The same, by their sizes.
    Sizes,
}

pub struct Experiment<'a> {
    /// Its place among the observations' experiments.
    pub index: usize,
    /// One for each quantity of the design, if it has values here.
    pub series: Vec<Option<&'a Series>>,
    /// The states that start at 0, since their columns are 0 throughout.
    pub zeros: Vec<usize>,
    pub protocol: Protocol<'a>,
    /// The start, and then the distinct later times of the data; at least two.
    pub dates: Vec<f64>,
    pub shapes: Vec<Shape>,
    /// The shortest usual time between two coarse rows.
    pub gap: f64,
    fine: Samples,
    coarse: Samples,
    logarithms: Samples,
    sizes: Samples,
    fine_schedule: Schedule,
    coarse_schedule: Schedule,
}

/// What an [`Experiment`] is made from.
pub struct Draft<'a> {
    pub index: usize,
    pub series: Vec<Option<&'a Series>>,
    pub zeros: Vec<usize>,
    pub protocol: Protocol<'a>,
    pub last_date: f64,
}

impl<'a> Experiment<'a> {
    /// A search uses about `search_rows` rows, unless the data turn so often that they need more.
    pub fn new(draft: Draft<'a>, measures: &Measures, options: &Options, search_rows: usize) -> Result<Self, FitError> {
        let Draft { index, series, zeros, mut protocol, last_date } = draft;
        series.iter().flatten().try_for_each(|series| check(series, options))?;
        let points = points_of(&series);
        let times = points.iter().flat_map(|points| points.iter().map(|point| point.t));
        let dates = distinct(times.chain([protocol.start, last_date]));
        if dates.len() < 2 {
            return Err(FitError::OneTime(protocol.start));
        }
        let links: Vec<Link> = points.iter().map(|points| link_of(options.loss, points)).collect();
        let samples = |links, most, purpose| Samples::new(&points, &dates, links, most, purpose);
        let overview = samples(links.clone(), OVERVIEW_ROWS, Purpose::Guide);
        let shape = |(index, points): (usize, &&[Point])| {
            Shape::of(points, &overview.column(index).map(|cell| cell.level).collect::<Vec<_>>())
        };
        let shapes: Vec<Shape> = points.iter().enumerate().map(shape).collect();
        let mut rows = shapes.iter().map(|shape| shape.turns * ROWS_PER_TURN).fold(search_rows, usize::max);
        let mut fine_rows = FINE_ROWS;
        if options.errors == Errors::Process {
            // A row that is predicted from the one before cannot be averaged with it.
            rows = dates.len();
            fine_rows = dates.len();
            protocol.restarts = restarts(&points);
        }
        let fine = samples(links.clone(), fine_rows, Purpose::Loss);
        let coarse = samples(links, rows, Purpose::Loss);
        Ok(Self {
            logarithms: samples(shapes.iter().map(by_logarithm).collect(), rows, Purpose::Guide),
            sizes: samples(shapes.iter().map(by_size).collect(), rows, Purpose::Guide),
            fine_schedule: Schedule::since_start(&protocol, &measures.lags, &fine.times),
            coarse_schedule: Schedule::since_start(&protocol, &measures.lags, &coarse.times),
            gap: spacing(&coarse.times, 0.25),
            index,
            series,
            zeros,
            protocol,
            dates,
            shapes,
            fine,
            coarse,
        })
    }

    #[inline(always)]
    pub fn samples(&self, rows: Rows) -> &Samples {
        match rows {
            Rows::Fine => &self.fine,
            Rows::Coarse => &self.coarse,
            Rows::Logarithms => &self.logarithms,
            Rows::Sizes => &self.sizes,
        }
    }

    pub fn schedule(&self, rows: Rows) -> &Schedule {
        if rows == Rows::Fine { &self.fine_schedule } else { &self.coarse_schedule }
    }

    pub fn scatter(&self, rows: Rows, noise: Noise) -> f64 {
        self.samples(rows).scatter(&points_of(&self.series), noise)
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flatten().flat_map(|series| &series.points)
    }

    pub fn start(&self) -> f64 {
        self.protocol.start
    }

    pub fn last_date(&self) -> f64 {
        self.dates[self.dates.len() - 1]
    }

    pub fn span(&self) -> f64 {
        self.last_date() - self.start()
    }

    /// Whether the start lies before every row.
    pub fn starts_early(&self) -> bool {
        self.series.iter().flatten().all(|series| series.points[0].t > self.start())
    }

    /// The mean of a series' values at the start, if it has any there.
    pub fn first_value(&self, series: usize) -> Option<f64> {
        Some(self.fine.cell(0, series)).filter(|cell| cell.count > 0.0).map(|cell| cell.level)
    }
}

pub fn points_of<'a>(series: &[Option<&'a Series>]) -> Vec<&'a [Point]> {
    series.iter().map(|series| series.map_or(&[][..], |series| &series.points)).collect()
}

fn link_of(loss: Loss, points: &[Point]) -> Link {
    match loss {
        Loss::Relative if !points.is_empty() => {
            Link { weight: 1.0 / mean(points.iter().map(|point| point.value)).abs(), knee: None }
        }
        Loss::Log => Link { weight: 1.0, knee: Some(0.0) },
        _ => Link::IDENTITY,
    }
}

fn by_logarithm(shape: &Shape) -> Link {
    let knee = if shape.least > 0.0 { GUIDE_KNEE * shape.least } else { GUIDE_KNEE * shape.size - 2.0 * shape.least };
    Link { weight: 1.0, knee: Some(knee) }
}

fn by_size(shape: &Shape) -> Link {
    Link { weight: 1.0 / shape.deviation.max(LEAST_GUIDE_SPREAD * shape.size), knee: None }
}

fn check(series: &Series, options: &Options) -> Result<(), FitError> {
    let column = series.column.clone();
    let points = &series.points;
    let largest = points.iter().map(|point| point.value.abs()).fold(0.0, f64::max);
    let is_wild = |point: &Point| {
        point.value.is_nan() || !(0.0..=*RANGE.end()).contains(&point.t.abs()) || !RANGE.contains(&point.sd)
    };
    if points.iter().any(is_wild) || largest != 0.0 && !RANGE.contains(&largest) {
        return Err(FitError::OutOfRange(column));
    }
    if let Some(pair) = points.windows(2).find(|pair| options.errors == Errors::Process && pair[0].t == pair[1].t) {
        return Err(FitError::ProcessReplicates { column, time: pair[0].t });
    }
    let is_count = |point: &&Point| match point.censoring {
        Censoring::Exact => point.value >= 0.0 && point.value.fract() == 0.0,
        Censoring::Below => point.value > 0.0,
        Censoring::Above => point.value >= 0.0,
    };
    match options.loss {
        Loss::Log if points.iter().any(|point| point.value <= 0.0) => {
            let lines = points.iter().filter(|point| point.value <= 0.0).map(|point| point.line).collect();
            Err(FitError::NotPositive { column, lines })
        }
        Loss::Relative if 1.0 / link_of(options.loss, points).weight <= 1e-12 * largest => {
            Err(FitError::ZeroMean(column))
        }
        Loss::Poisson | Loss::Negbin => match points.iter().find(|point| !is_count(point)) {
            Some(point) => Err(FitError::NotCounts { column, value: point.value, line: point.line }),
            None if series.sd_column.is_some() => Err(FitError::WeightedCounts(column)),
            None => Ok(()),
        },
        _ => Ok(()),
    }
}
