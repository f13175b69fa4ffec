//! One experiment's series as a loss sees them: a row for each time, with replicates and close neighbours averaged.

use super::noise::{Link, Noise, Reading};
use crate::data::{Censoring, Point};

/// The share of a mean that counts as spread, so that a constant series has a total too.
const LEAST_SPREAD: f64 = 1e-8;

/// What one series has in one row. A gap has the count 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// Its values that are not censored.
    pub count: f64,
    /// The sum of their inverse variances, as far as the table gives those.
    mass: f64,
    /// Their mean after the link.
    pub target: f64,
    pub weight: f64,
    /// Their plain mean.
    pub level: f64,
    /// The weighted sum of squares within it: exact for replicates, and an estimate for neighbours.
    pub scatter: f64,
    /// Where its censored values lie among [`Samples::censored`].
    first_censored: usize,
    pub censored: usize,
}

/// Whose rows these are.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Loss,
    /// A rough loss that leads a search. It ignores known errors, and puts a stand-in for a censored value.
    Guide,
}

pub struct Samples {
    /// Since the start, which has the first row.
    pub times: Vec<f64>,
    pub links: Vec<Link>,
    cells: Vec<Cell>,
    censored: Vec<Reading>,
    /// The last date of each row.
    ends: Vec<f64>,
}

impl Samples {
    /// `dates` are the start and the distinct times of `series`. Past about `most` of them, neighbours share a row.
    pub fn new(series: &[&[Point]], dates: &[f64], links: Vec<Link>, most: usize, purpose: Purpose) -> Self {
        let ends = row_ends(dates, most);
        let mut cells = vec![Cell::default(); ends.len() * links.len()];
        let mut censored = Vec::new();
        let mut times = vec![0.0; ends.len()];
        let mut counts = vec![0.0; ends.len()];
        for (index, (points, link)) in series.iter().zip(&links).enumerate() {
            let mut previous: Option<Point> = None;
            for (row, point) in with_rows(points, &ends) {
                counts[row] += 1.0;
                times[row] += (point.t - dates[0] - times[row]) / counts[row];
                let point = if purpose == Purpose::Guide { stand_in(point) } else { *point };
                let cell = &mut cells[row * links.len() + index];
                if point.censoring == Censoring::Exact {
                    cell.add(*link, point, previous.replace(point));
                } else {
                    cell.first_censored = censored.len() - cell.censored;
                    cell.censored += 1;
                    censored.push(reading_of(*link, &point));
                }
            }
        }
        for row in (0..ends.len()).filter(|row| counts[*row] == 0.0) {
            times[row] = ends[row] - dates[0];
        }
        Self { times, links, cells, censored, ends }
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, series: usize) -> &Cell {
        &self.cells[row * self.links.len() + series]
    }

    /// A cell's mean, if it has one, and then its censored values.
    pub fn readings(&self, cell: &Cell) -> impl Iterator<Item = Reading> {
        let mean = Reading { target: cell.target, weight: cell.weight, censoring: Censoring::Exact };
        let censored = &self.censored[cell.first_censored..][..cell.censored];
        (cell.count > 0.0).then_some(mean).into_iter().chain(censored.iter().copied())
    }

    /// One series' cells, without its gaps.
    pub fn column(&self, series: usize) -> impl Iterator<Item = &Cell> + Clone {
        self.cells.iter().skip(series).step_by(self.links.len()).filter(|cell| cell.count > 0.0)
    }

    /// The loss of each series' own mean: the yardstick for other losses.
    pub fn total(&self, noise: Noise) -> f64 {
        let of_series = |series: usize| {
            let cells = self.column(series);
            let mass: f64 = cells.clone().map(|cell| cell.mass).sum();
            let centre = cells.clone().map(|cell| cell.mass * cell.target).sum::<f64>() / mass;
            let about = |cell: &Cell| match noise {
                Noise::Normal { .. } => (cell.target - centre).powi(2) + LEAST_SPREAD * centre * centre,
                _ if centre == 0.0 => 0.0,
                _ => noise.deviance(cell.target, centre) + LEAST_SPREAD * centre,
            };
            cells.map(|cell| cell.weight.powi(2) * about(cell)).sum::<f64>()
        };
        (0..self.links.len()).map(of_series).sum()
    }

    /// The part of the loss that lies within the cells, and that no curve changes.
    pub fn scatter(&self, series: &[&[Point]], noise: Noise) -> f64 {
        if !noise.is_of_counts() {
            return self.cells.iter().map(|cell| cell.scatter).sum();
        }
        let of_series = |(index, points): (usize, &&[Point])| {
            let exact = with_rows(points, &self.ends).filter(|(_, point)| point.censoring == Censoring::Exact);
            let pairs = exact.map(|(row, point)| (point.value, self.cell(row, index).target));
            pairs.filter(|(_, mean)| *mean > 0.0).map(|(count, mean)| noise.deviance(count, mean)).sum::<f64>()
        };
        series.iter().enumerate().map(of_series).sum()
    }
}

impl Cell {
    /// West's running weighted mean and sum of squares.
    fn add(&mut self, link: Link, point: Point, previous: Option<Point>) {
        let linked = link.apply(point.value);
        let precision = 1.0 / (point.sd * point.sd);
        let surprise = linked - self.target;
        self.count += 1.0;
        self.mass += precision;
        self.target += surprise * precision / self.mass;
        let square = match previous.filter(|previous| self.count > 1.0 && point.t > previous.t) {
            // Between two times, the step from the last value leaves out most of the trend.
            Some(previous) => (linked - link.apply(previous.value)).powi(2) / (point.sd.powi(2) + previous.sd.powi(2)),
            None => precision * surprise * (linked - self.target),
        };
        self.scatter += link.weight.powi(2) * square;
        self.level += (point.value - self.level) / self.count;
        self.weight = link.weight * self.mass.sqrt();
    }
}

pub fn reading_of(link: Link, point: &Point) -> Reading {
    Reading { target: link.apply(point.value), weight: link.weight / point.sd, censoring: point.censoring }
}

/// An exact point of unit weight. A value below a limit lies halfway to it.
pub fn stand_in(point: &Point) -> Point {
    let is_halved = point.censoring == Censoring::Below && point.value > 0.0;
    let value = if is_halved { point.value / 2.0 } else { point.value };
    Point { value, sd: 1.0, censoring: Censoring::Exact, ..*point }
}

/// Each of `points` with the first row that does not end before it.
pub fn with_rows<'a>(points: &'a [Point], ends: &'a [f64]) -> impl Iterator<Item = (usize, &'a Point)> {
    let mut row = 0;
    points.iter().map(move |point| {
        while point.t > ends[row] {
            row += 1;
        }
        (row, point)
    })
}

/// The last date of each row. The start has a row of its own, and no row spans a long gap.
fn row_ends(dates: &[f64], most: usize) -> Vec<f64> {
    let size = dates.len().div_ceil(most);
    let widest = 2.0 * (dates[dates.len() - 1] - dates[0]) / most as f64;
    let mut ends = vec![dates[0]];
    let mut rest = &dates[1..];
    while let Some(first) = rest.first() {
        let taken = rest.iter().take(size).take_while(|date| **date - first <= widest).count();
        ends.push(rest[taken - 1]);
        rest = &rest[taken..];
    }
    ends
}

pub fn distinct(times: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut times: Vec<f64> = times.collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}

/// The gap between neighbouring `times` that the given share of all gaps is below.
pub fn spacing(times: &[f64], share: f64) -> f64 {
    let mut gaps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let rank = ((gaps.len() - 1) as f64 * share) as usize;
    *gaps.select_nth_unstable_by(rank, f64::total_cmp).1
}

pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
