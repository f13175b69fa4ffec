//! Everything about the data that no model changes: checks, each series' scales, and the samples for each purpose.

use super::samples::{Link, Samples, distinct_times, mean};
use super::{FitError, Loss};
use crate::data::{Observations, Series};

/// Rows for the search, unless the data turn so often that they need more.
const SEARCH_ROWS: usize = 160;
const ROWS_PER_TURN: usize = 8;
/// Rows for the last steps and the errors. Averaging over so short a time moves no shown digit.
const FINE_ROWS: usize = 20_000;

pub struct Dataset<'a> {
    pub observations: &'a Observations,
    /// Distinct and rising; at least two.
    pub times: Vec<f64>,
    pub cells: usize,
    pub shapes: Vec<Shape>,
    /// Under the user's loss.
    pub fine: Samples,
    /// The same, in fewer rows.
    pub coarse: Samples,
    /// The coarse rows with all series counting alike, by their logarithms and by their sizes.
    pub guides: [Samples; 2],
}

/// One series' scales.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The mean absolute value, or 1 for a series of zeros.
    pub size: f64,
    pub least: f64,
    pub most: f64,
    /// A small positive value, to stand in for those that are not.
    pub floor: f64,
    pub deviation: f64,
    /// How often it turns, by more than noise does.
    pub turns: usize,
    /// The distance that it covers between the turns, as a multiple of its size.
    pub travel: f64,
}

impl<'a> Dataset<'a> {
    pub fn new(observations: &'a Observations, loss: Loss) -> Result<Self, FitError> {
        observations.series.iter().try_for_each(|series| check(series, loss))?;
        let times = distinct_times(observations);
        if times.len() < 2 {
            return Err(times.first().map_or(FitError::ForeignData, |time| FitError::OneTime(*time)));
        }
        let links: Vec<Link> = observations.series.iter().map(|series| Link::of_loss(loss, series)).collect();
        let samples = |links, most| Samples::new(observations, &times, links, most);
        let overview = samples(links.clone(), 10 * SEARCH_ROWS);
        let shape = |(index, series)| Shape::of(series, overview.column(index).map(|(_, cell)| cell.level).collect());
        let shapes: Vec<Shape> = observations.series.iter().enumerate().map(shape).collect();
        let rows = shapes.iter().map(|shape| shape.turns * ROWS_PER_TURN).fold(SEARCH_ROWS, usize::max);
        let by_logarithm = |shape: &Shape| {
            let knee = if shape.least > 0.0 { 0.1 * shape.least } else { 0.1 * shape.size - 2.0 * shape.least };
            Link { weight: 1.0, knee: Some(knee) }
        };
        let by_size = |shape: &Shape| Link { weight: 1.0 / shape.deviation.max(0.05 * shape.size), knee: None };
        let guides = [by_logarithm, by_size].map(|link| samples(shapes.iter().map(link).collect(), rows));
        let (fine, coarse) = (samples(links.clone(), FINE_ROWS), samples(links, rows));
        let cells = observations.series.iter().map(|series| series.points.len()).sum();
        Ok(Self { observations, times, cells, shapes, fine, coarse, guides })
    }

    pub fn first_time(&self) -> f64 {
        self.times[0]
    }

    pub fn last_time(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    pub fn span(&self) -> f64 {
        self.last_time() - self.first_time()
    }

    /// The mean of a series' values at the first time in the data, if it has any there.
    pub fn first_value(&self, series: usize) -> Option<f64> {
        Some(self.fine.cell(0, series)).filter(|cell| cell.count > 0.0).map(|cell| cell.level)
    }
}

fn check(series: &Series, loss: Loss) -> Result<(), FitError> {
    let column = || series.column.clone();
    let largest = series.points.iter().map(|point| point.value.abs()).fold(0.0, f64::max);
    let is_wild = series.points.iter().any(|point| point.value.is_nan() || !(0.0..=1e50).contains(&point.t.abs()));
    if series.points.is_empty() {
        return Err(FitError::ForeignData);
    } else if is_wild || largest != 0.0 && !(1e-50..=1e50).contains(&largest) {
        return Err(FitError::OutOfRange(column()));
    }
    match loss {
        Loss::Log if series.points.iter().any(|point| point.value <= 0.0) => {
            let lines = series.points.iter().filter(|point| point.value <= 0.0).map(|point| point.line).collect();
            Err(FitError::NotPositive { column: column(), lines })
        }
        Loss::Relative if 1.0 / Link::of_loss(loss, series).weight <= 1e-12 * largest => {
            Err(FitError::ZeroMean(column()))
        }
        _ => Ok(()),
    }
}

impl Shape {
    /// `levels` are the series' values, averaged where they are many.
    fn of(series: &Series, levels: Vec<f64>) -> Self {
        let values = || series.points.iter().map(|point| point.value);
        let size = Some(mean(values().map(f64::abs))).filter(|size| *size > 0.0).unwrap_or(1.0);
        let (least, most) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
        let floor = values().filter(|value| *value > 0.0).fold(size, f64::min) * if least > 0.0 { 1.0 } else { 0.5 };
        let centre = mean(levels.iter().copied());
        let deviation = mean(levels.iter().map(|level| (level - centre).powi(2))).sqrt();
        let (mut turns, mut travel, mut extreme, mut direction) = (0, 0.0, levels[0], 0.0);
        for level in levels {
            let change = level - extreme;
            if change * direction > 0.0 || change.abs() > deviation {
                turns += usize::from(change * direction < 0.0);
                (travel, extreme, direction) = (travel + change.abs() / size, level, change.signum());
            }
        }
        Self { size, least, most, floor, deviation, turns, travel }
    }
}
