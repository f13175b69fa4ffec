//! An ensemble's statistics, as people read them.

use super::StochasticError;
use super::statistics::Statistics;
use super::tally::Tally;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ensemble {
    /// The times that every run reached; none before the first run is done.
    pub times: Vec<f64>,
    /// How many runs are done.
    pub runs: u64,
    pub species: Vec<SpeciesStatistics>,
    /// Whether the counts took too many values to keep each, so that close ones were taken together.
    pub approximate_quantiles: bool,
    pub events: u64,
    pub stopped: Option<StochasticError>,
}

/// Each vector has one entry for each time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SpeciesStatistics {
    pub mean: Vec<f64>,
    pub sd: Vec<f64>,
    pub q05: Vec<f64>,
    pub q50: Vec<f64>,
    pub q95: Vec<f64>,
    /// The share of runs in which the count is zero.
    pub extinct: Vec<f64>,
    /// Wilson's 95% interval for that share.
    pub extinct_interval: Vec<[f64; 2]>,
    pub final_counts: Histogram,
    /// Among the runs that end without the species. Empty if none does.
    pub extinction_times: Histogram,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Histogram {
    /// Evenly spaced, and one more than the heights unless both are empty.
    pub edges: Vec<f64>,
    /// Numbers of runs.
    pub heights: Vec<f64>,
}

impl Ensemble {
    pub(super) fn of(statistics: &Statistics) -> Self {
        let network = statistics.network;
        let runs = statistics.runs;
        let cells = if runs == 0 { &[] } else { &statistics.cells[..] };
        let width = network.start.len();
        let mut species = vec![SpeciesStatistics::default(); width];
        for (index, cell) in cells.iter().enumerate() {
            let one = &mut species[index % width];
            let (mean, sd) = cell.moments(network.start[index % width], runs);
            let [q05, q50, q95] = cell.tally.quantiles(runs, [0.05, 0.5, 0.95]);
            let absent = cell.tally.bins().next().filter(|(count, _)| *count == 0.0).map_or(0, |(_, runs)| runs);
            let extinct = absent as f64 / runs as f64;
            let columns = [&mut one.mean, &mut one.sd, &mut one.q05, &mut one.q50, &mut one.q95, &mut one.extinct];
            columns.into_iter().zip([mean, sd, q05, q50, q95, extinct]).for_each(|(column, value)| column.push(value));
            one.extinct_interval.push(wilson(extinct, runs as f64));
            if index + width >= cells.len() {
                // Bars are centred on whole numbers, and each holds equally many of them.
                one.final_counts = Histogram::of(&cell.tally, -0.5, |range, bars| ((range + 1.0) / bars).ceil());
            }
        }
        let from = network.setup.from;
        let span = network.setup.to - network.setup.from;
        for (one, lifetimes) in species.iter_mut().zip(&statistics.lifetimes) {
            let width = |range: f64, bars: f64| if range > 0.0 { range / bars * (1.0 + 1e-9) } else { span / 40.0 };
            one.extinction_times = Histogram::of(lifetimes, from, width);
        }
        Self {
            times: network.times[..cells.len() / width].to_vec(),
            runs,
            species,
            approximate_quantiles: cells.iter().any(|cell| !cell.tally.is_exact()),
            events: statistics.events,
            stopped: statistics.stopped.clone(),
        }
    }
}

impl Histogram {
    /// Bars from the least value on, moved by `shift`. `width` gives theirs from the range and the number wanted.
    fn of(tally: &Tally, shift: f64, width: impl Fn(f64, f64) -> f64) -> Self {
        let (Some((least, _)), Some((most, _))) = (tally.bins().next(), tally.bins().next_back()) else {
            return Self::default();
        };
        let total: u64 = tally.bins().map(|(_, runs)| runs).sum();
        let width = width(most - least, (total as f64).sqrt().ceil().clamp(8.0, 40.0));
        let bar = |value: f64| ((value - least) / width) as usize;
        let mut heights = vec![0.0; bar(most) + 1];
        tally.bins().for_each(|(value, runs)| heights[bar(value)] += runs as f64);
        Self { edges: (0..=heights.len()).map(|edge| least + shift + edge as f64 * width).collect(), heights }
    }
}

fn wilson(share: f64, runs: f64) -> [f64; 2] {
    const Z: f64 = 1.959_963_984_540_054;
    let weight = Z * Z / runs;
    let centre = (share + weight / 2.0) / (1.0 + weight);
    let reach = (weight * (share * (1.0 - share) + weight / 4.0)).sqrt() / (1.0 + weight);
    [(centre - reach).clamp(0.0, share), (centre + reach).clamp(share, 1.0)]
}
