//! Sixteen paths at once, for propensities that do not depend on time.
//!
//! Each lane does just what the [`super::simulator`] would, without a branch. A path can leave its lane between two
//! events, and the simulator takes it on from there.

use super::network::Network;
use super::path::SamplePath;
use super::propensities::Slots;
use super::random::Draws;
use crate::model::eval::{LANES, Lanes, Mask, vectorized};

pub struct LaneSimulator<'a> {
    network: &'a Network<'a>,
    paths: [SamplePath; LANES],
    busy: Mask,
    slots: Slots<Lanes>,
    draws: Draws<LANES>,
    time: Lanes,
    /// The next time whose row is to be kept.
    due: Lanes,
    absent_since: Vec<Lanes>,
    sums: Vec<Lanes>,
    /// For each species: what the first reaction adds to it, and how that changes past each of the running sums.
    changes: Vec<(f64, Vec<(usize, f64)>)>,
    /// The least count after the last event.
    least_count: Lanes,
    steps: u64,
    /// The value of `steps` when each lane was loaded.
    loaded_at: [u64; LANES],
}

/// How a path left its lane.
pub enum Left {
    Finished(SamplePath),
    /// For the simulator to take on.
    Unfinished(SamplePath),
}

impl<'a> LaneSimulator<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let mut changes = vec![(0.0, Vec::new()); network.start.len()];
        let mut add = |species: usize, reaction: usize, change: f64| {
            let (first, later): &mut (f64, Vec<(usize, f64)>) = &mut changes[species];
            match (reaction.checked_sub(1), later.last_mut()) {
                (None, _) => *first += change,
                (Some(sum), Some(last)) if last.0 == sum => last.1 += change,
                (Some(sum), _) if reaction < network.reactions.len() => later.push((sum, change)),
                _ => {}
            }
        };
        for (index, reaction) in network.reactions.iter().enumerate() {
            for &(species, change) in &reaction.changes {
                add(species, index, change.into());
                add(species, index + 1, -f64::from(change));
            }
        }
        changes.iter_mut().for_each(|(_, later)| later.retain(|(_, change)| *change != 0.0));
        Self {
            network,
            paths: Default::default(),
            busy: Mask::default(),
            slots: network.propensities.slots(network.setup.parameters()),
            draws: Draws::default(),
            time: Lanes::default(),
            due: Lanes::default(),
            absent_since: vec![Lanes::default(); network.start.len()],
            sums: vec![Lanes::default(); network.reactions.len()],
            changes,
            least_count: Lanes::default(),
            steps: 0,
            loaded_at: [0; LANES],
        }
    }

    pub fn busy(&self) -> usize {
        self.busy.0.count_ones() as usize
    }

    /// Puts a new path in a free lane.
    pub fn take(&mut self, path: SamplePath) {
        let lane = self.busy.0.trailing_ones() as usize;
        for (species, count) in path.state.iter().enumerate() {
            self.slots.values[species].0[lane] = *count;
            self.absent_since[species].0[lane] = path.time;
        }
        self.draws.set_lane(lane, &Draws::new(self.network.settings.seed, path.run));
        self.time.0[lane] = path.time;
        self.least_count.0[lane] = 0.0;
        self.loaded_at[lane] = self.steps;
        self.due.0[lane] = self.network.times.get(path.rows).copied().unwrap_or(f64::NEG_INFINITY);
        self.paths[lane] = path;
        self.busy.0 |= 1 << lane;
    }

    /// Takes out the earliest run.
    pub fn release_first(&mut self) -> Option<SamplePath> {
        self.busy.lanes().min_by_key(|lane| self.paths[*lane].run).map(|lane| self.hand_over(lane))
    }

    fn hand_over(&mut self, lane: usize) -> SamplePath {
        let path = self.release(lane);
        if self.least_count.0[lane] < 0.0 {
            return SamplePath::new(self.network, path.run);
        }
        SamplePath { draws: Some(Box::new(self.draws.lane(lane))), ..path }
    }

    /// Takes a burst of events in every lane, or fewer if a path leaves.
    pub fn advance(&mut self, leave: &mut dyn FnMut(Left)) {
        let budget = self.network.settings.max_events;
        let Some(oldest) = self.busy.lanes().min_by_key(|lane| self.loaded_at[*lane]) else { return };
        let events = self.steps - self.loaded_at[oldest];
        // An exploding run meets its budget sooner alone, and the runs after it will not count.
        let total = self.sums.last().map_or(0.0, |total| total.0[oldest]);
        let foreseen = total * (self.network.last_time() - self.time.0[oldest]);
        if events >= budget || events > budget / 64 && foreseen > 4.0 * budget as f64 {
            return leave(Left::Unfinished(self.hand_over(oldest)));
        }
        let end = self.steps + self.network.burst().min(budget - events);
        let busy = self.busy;
        vectorized(
            #[inline(always)]
            || {
                while self.steps < end && self.busy == busy {
                    self.step(leave);
                }
            },
        );
    }

    #[inline(always)]
    fn step(&mut self, leave: &mut dyn FnMut(Left)) {
        let (waits, picks) = self.draws.pair();
        let wait = Lanes(waits);
        let pick = Lanes(picks);
        let (total, least) = self.sum_up();
        let mut alerts = 0;
        // Indexed, since with an iterator this loop compiles to code that makes a step a third slower.
        for lane in 0..LANES {
            let time = self.time.0[lane] + wait.0[lane] / total.0[lane];
            // An infinite total times zero is NaN.
            let is_sound = least.0[lane] + total.0[lane] * 0.0 >= 0.0;
            alerts |= u64::from(time > self.due.0[lane]).wrapping_neg() & 1 << lane;
            alerts |= u64::from(!is_sound).wrapping_neg() & 1 << (LANES + lane);
            self.time.0[lane] = time;
        }
        let faulty = (alerts >> LANES) as u16;
        let due = alerts as u16;
        if (faulty | due) & self.busy.0 != 0 {
            self.attend(Mask((faulty | due) & self.busy.0), Mask(faulty), leave);
        }
        self.fire(&(pick * total));
        self.steps += 1;
    }

    /// Fills the running sums. Gives the total, and the least of the propensities and counts.
    #[inline(always)]
    fn sum_up(&mut self) -> (Lanes, Lanes) {
        let propensities = &self.network.propensities;
        propensities.refresh(&mut self.slots, self.time);
        let mut total = Lanes::default();
        let mut least = self.least_count;
        for (product, sum) in propensities.products.iter().zip(&mut self.sums) {
            let first = self.slots.values[product.first];
            let second = self.slots.values[product.second];
            for lane in 0..LANES {
                let propensity = product.of(first.0[lane], second.0[lane]);
                total.0[lane] += propensity;
                least.0[lane] = if least.0[lane] < propensity { least.0[lane] } else { propensity };
            }
            *sum = total;
        }
        (total, least)
    }

    #[inline(always)]
    fn fire(&mut self, target: &Lanes) {
        let mut least = Lanes::default();
        let time = self.time;
        let species = self.slots.values.iter_mut().zip(&mut self.absent_since);
        for ((count, absent_since), (first, later)) in species.zip(&self.changes) {
            let mut next = *count;
            *absent_since = absent_since.max(next.zip(time, |count, time| if count > 0.0 { time } else { f64::MIN }));
            next = next + *first;
            for &(sum, change) in later {
                next = next + target.zip(self.sums[sum], |target, sum| if target >= sum { change } else { 0.0 });
            }
            least = least.min(next);
            *count = next;
        }
        self.least_count = least;
    }

    /// Keeps the rows that are due before the next event, and lets go of paths that end or meet a fault.
    #[inline(never)]
    fn attend(&mut self, lanes: Mask, faulty: Mask, leave: &mut dyn FnMut(Left)) {
        for lane in lanes.lanes() {
            if faulty.has(lane) {
                // The simulator goes the same way from the start, and names the fault.
                let run = self.release(lane).run;
                leave(Left::Unfinished(SamplePath::new(self.network, run)));
                continue;
            }
            let path = &mut self.paths[lane];
            path.state.iter_mut().zip(&self.slots.values).for_each(|(count, slot)| *count = slot.0[lane]);
            match path.record_before(self.time.0[lane], self.network.times) {
                Some(due) => self.due.0[lane] = due,
                None => leave(Left::Finished(self.release(lane))),
            }
        }
    }

    fn release(&mut self, lane: usize) -> SamplePath {
        self.busy.0 &= !(1 << lane);
        let mut path = std::mem::take(&mut self.paths[lane]);
        for species in 0..path.state.len() {
            path.state[species] = self.slots.values[species].0[lane];
            path.absent_since[species] = self.absent_since[species].0[lane];
        }
        path.time = self.time.0[lane];
        path.events = self.steps - self.loaded_at[lane];
        path
    }
}
