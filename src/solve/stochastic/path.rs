//! One run under way: where it stands, and the rows it has passed.

use super::StochasticError;
use super::network::Network;
use super::random::Draws;
use crate::solve::Trajectory;

#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The counts at the times asked for; fewer rows if it stopped.
    pub trajectory: Trajectory,
    pub events: u64,
    /// For each species that is absent at the end, the time since which it has been.
    pub extinctions: Vec<Option<f64>>,
    pub stopped: Option<StochasticError>,
}

#[derive(Default)]
pub struct SamplePath {
    pub run: u64,
    pub time: f64,
    pub state: Vec<f64>,
    /// For a species that is absent, the time since which it has been.
    pub absent_since: Vec<f64>,
    /// Its random numbers from here on, if it has used some.
    pub draws: Option<Box<Draws<1>>>,
    pub events: u64,
    /// The state at each of the first `rows` times.
    pub values: Vec<f64>,
    pub rows: usize,
    pub stopped: Option<StochasticError>,
}

impl SamplePath {
    pub fn new(network: &Network, run: u64) -> Self {
        let time = network.setup.from;
        let mut path = Self {
            run,
            time,
            state: network.start.clone(),
            absent_since: vec![time; network.start.len()],
            values: Vec::with_capacity(network.cells()),
            ..Self::default()
        };
        path.record_before(time.next_up(), network.times);
        path
    }

    /// Keeps the present state for every time before `limit`, and gives the next time to keep.
    #[inline(always)]
    pub fn record_before(&mut self, limit: f64, times: &[f64]) -> Option<f64> {
        while *times.get(self.rows)? < limit {
            // Rows are short, and a call to copy them would cost more than the loop.
            self.state.iter().for_each(|count| self.values.push(*count));
            self.rows += 1;
        }
        Some(times[self.rows])
    }

    pub fn extinction(&self, species: usize) -> Option<f64> {
        (self.state[species] == 0.0).then(|| self.absent_since[species])
    }

    pub fn into_run(self, times: &[f64]) -> Run {
        let extinctions = (0..self.state.len()).map(|species| self.extinction(species)).collect();
        let trajectory = Trajectory { times: times[..self.rows].to_vec(), values: self.values, ..Default::default() };
        Run { trajectory, events: self.events, extinctions, stopped: self.stopped }
    }
}
