//! Observations as a loss sees them: one row for each time, with replicates and close neighbours averaged.

use super::Loss;
use crate::data::{Observations, Series};

/// How one series' values become residuals.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub weight: f64,
    /// For a logarithmic link, the size below which it turns linear. At 0 it is the plain logarithm.
    pub knee: Option<f64>,
}

impl Link {
    pub fn of_loss(loss: Loss, series: &Series) -> Self {
        match loss {
            Loss::Squares => Self { weight: 1.0, knee: None },
            Loss::Relative => {
                Self { weight: 1.0 / mean(series.points.iter().map(|point| point.value)).abs(), knee: None }
            }
            Loss::Log => Self { weight: 1.0, knee: Some(0.0) },
        }
    }

    pub fn apply(self, value: f64) -> f64 {
        self.knee.map_or(value, |knee| ((value + value.hypot(knee)) / 2.0).ln())
    }

    pub fn slope(self, value: f64) -> f64 {
        self.knee.map_or(1.0, |knee| 1.0 / value.hypot(knee))
    }
}

/// What one series has in one row. A gap has the weight 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    pub count: f64,
    /// The mean of the values after the link.
    pub target: f64,
    pub weight: f64,
    /// The mean of the values themselves.
    pub level: f64,
    /// The weighted sum of squares within it: exact for replicates, and an estimate for neighbours.
    pub scatter: f64,
}

pub struct Samples {
    /// Since the first, which is 0.
    pub times: Vec<f64>,
    pub links: Vec<Link>,
    cells: Vec<Cell>,
    /// The part of the loss that lies within the cells, and that no curve changes.
    pub scatter: f64,
    /// The loss of each series' own mean, and never 0: the yardstick for other losses.
    pub total: f64,
}

impl Samples {
    /// `times` are the distinct ones of `observations`. Past about `most` of them, neighbours share a row.
    pub fn new(observations: &Observations, times: &[f64], links: Vec<Link>, most: usize) -> Self {
        let ends = row_ends(times, most);
        let mut cells = vec![Cell::default(); ends.len() * links.len()];
        let mut row_times = vec![(0.0, 0.0); ends.len()];
        let mut total = 0.0;
        for (index, (series, link)) in observations.series.iter().zip(&links).enumerate() {
            let (mut row, mut previous) = (0, (f64::NAN, 0.0));
            for point in &series.points {
                while point.t > ends[row] {
                    row += 1;
                }
                let (cell, linked) = (&mut cells[row * links.len() + index], link.apply(point.value));
                let surprise = linked - cell.target;
                cell.count += 1.0;
                cell.target += surprise / cell.count;
                let is_later = cell.count > 1.0 && point.t > previous.0;
                // Between two times, the step from the last value leaves out most of the trend.
                let square =
                    if is_later { (linked - previous.1).powi(2) / 2.0 } else { surprise * (linked - cell.target) };
                cell.scatter += link.weight.powi(2) * square;
                previous = (point.t, linked);
                cell.level += (point.value - cell.level) / cell.count;
                cell.weight = link.weight * cell.count.sqrt();
                let (time, count) = &mut row_times[row];
                *count += 1.0;
                *time += (point.t - times[0] - *time) / *count;
            }
            let column = || cells.iter().skip(index).step_by(links.len());
            let centre = column().map(|cell| cell.count * cell.target).sum::<f64>() / series.points.len() as f64;
            let about = |cell: &Cell| cell.weight.powi(2) * ((cell.target - centre).powi(2) + 1e-8 * centre * centre);
            total += column().map(about).sum::<f64>();
        }
        let scatter = cells.iter().map(|cell| cell.scatter).sum();
        let times = row_times.into_iter().map(|(time, _)| time).collect();
        Self { times, links, cells, scatter, total: if total > 0.0 { total } else { 1.0 } }
    }

    #[inline(always)]
    pub fn cell(&self, row: usize, series: usize) -> &Cell {
        &self.cells[row * self.links.len() + series]
    }

    /// One series' times and cells, without its gaps.
    pub fn column(&self, series: usize) -> impl Iterator<Item = (f64, &Cell)> + Clone {
        let cells = self.cells.iter().skip(series).step_by(self.links.len());
        self.times.iter().copied().zip(cells).filter(|(_, cell)| cell.count > 0.0)
    }
}

/// The last time of each row. The first time has a row of its own, and no row spans a long gap.
fn row_ends(times: &[f64], most: usize) -> Vec<f64> {
    let (size, widest) = (times.len().div_ceil(most), 2.0 * (times[times.len() - 1] - times[0]) / most as f64);
    let (mut ends, mut rest) = (vec![times[0]], &times[1..]);
    while let Some(first) = rest.first() {
        let taken = rest.iter().take(size).take_while(|time| **time - first <= widest).count();
        ends.push(rest[taken - 1]);
        rest = &rest[taken..];
    }
    ends
}

pub fn distinct_times(observations: &Observations) -> Vec<f64> {
    let mut times: Vec<f64> =
        observations.series.iter().flat_map(|series| &series.points).map(|point| point.t).collect();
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
