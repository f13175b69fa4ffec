//! What is kept of finished runs: whole-number sums and tallies, so that no result depends on how runs were grouped.

use rayon::prelude::*;

use super::network::Network;
use super::path::SamplePath;
use super::tally::Tally;
use super::{MOST_RUNS, StochasticError, Workload};

/// The bins that all tallies of counts share: 80 MB.
const BINS: usize = 5_000_000;
/// A tally has this much room however many there are.
const LEAST_ROOM: usize = 256;
const MOST_BINS: u64 = 50_000_000;
const ROOM_FOR_TIMES: usize = 4096;

/// One species at one time. Its sums are of the distances from the start count, which keeps them small.
#[derive(Clone, Default)]
pub struct Cell {
    sum: i128,
    squares: i128,
    pub tally: Tally,
}

impl Cell {
    /// The mean and the sample standard deviation, which is 0 for one run.
    pub fn moments(&self, start: f64, runs: u64) -> (f64, f64) {
        let count = i128::from(runs);
        let whole = self.sum / count;
        let rest = self.sum % count;
        let spread = (self.squares - whole * (self.sum + rest)) as f64 - (rest * rest) as f64 / runs as f64;
        let mean = (self.sum + start as i128 * count) as f64 / runs as f64;
        (mean, (spread.max(0.0) / (runs - 1).max(1) as f64).sqrt())
    }
}

pub struct Statistics<'a> {
    pub network: &'a Network<'a>,
    pub runs: u64,
    pub events: u64,
    /// Row after row.
    pub cells: Vec<Cell>,
    /// For each species, how long after the start it died out.
    pub lifetimes: Vec<Tally>,
    pub stopped: Option<StochasticError>,
    room: usize,
}

impl<'a> Statistics<'a> {
    pub fn new(network: &'a Network<'a>, runs: u64) -> Result<Self, StochasticError> {
        let bins = network.cells() as u64 * runs.min(LEAST_ROOM as u64);
        for (what, found, limit) in
            [(Workload::Runs, runs, MOST_RUNS), (Workload::Bins { counted_runs: LEAST_ROOM }, bins, MOST_BINS)]
        {
            if found > limit {
                return Err(StochasticError::TooMany { what, found, limit });
            }
        }
        Ok(Self {
            network,
            runs: 0,
            events: 0,
            cells: vec![Cell::default(); network.cells()],
            lifetimes: vec![Tally::default(); network.start.len()],
            stopped: None,
            room: (BINS / network.cells().max(1)).max(LEAST_ROOM),
        })
    }

    /// Only the last of `paths` may have stopped early.
    pub fn add(&mut self, paths: &[SamplePath]) {
        /// Cells that share a cache line in a path's values.
        const TOGETHER: usize = 8;
        let Some(last) = paths.last() else { return };
        self.cells.truncate(last.values.len());
        self.stopped = last.stopped.clone();
        self.runs += paths.len() as u64;
        self.events += paths.iter().map(|path| path.events).sum::<u64>();
        let start = &self.network.start;
        let room = self.room;
        let groups = self.cells.par_chunks_mut(TOGETHER).enumerate();
        groups.for_each_init(Vec::new, |counts, (group, cells)| {
            counts.resize(TOGETHER * paths.len(), 0);
            for (run, path) in paths.iter().enumerate() {
                for (offset, value) in path.values[group * TOGETHER..][..cells.len()].iter().enumerate() {
                    counts[offset * paths.len() + run] = *value as i64;
                }
            }
            for ((index, cell), counts) in (group * TOGETHER..).zip(cells).zip(counts.chunks(paths.len())) {
                let origin = start[index % start.len()] as i64;
                let distances = counts.iter().map(|count| i128::from(count - origin));
                cell.sum += distances.clone().sum::<i128>();
                cell.squares += distances.map(|distance| distance * distance).sum::<i128>();
                cell.tally.add_counts(counts, room);
            }
        });
        for (species, lifetimes) in self.lifetimes.iter_mut().enumerate() {
            let extinctions = paths.iter().filter_map(|path| path.extinction(species));
            lifetimes.add(extinctions.map(|time| (time - self.network.setup.from).abs()), ROOM_FOR_TIMES);
        }
    }
}
