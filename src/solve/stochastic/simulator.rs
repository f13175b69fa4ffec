//! Moves one path from event to event. It serves every model, and it alone names faults.

use super::StochasticError;
use super::network::{Network, is_propensity};
use super::path::SamplePath;
use super::propensities::{Product, Slots};
use super::random::Draws;
use super::scalar::Scalar;
use super::sum_tree::SumTree;
use super::thinning::Thinning;
use crate::model::eval::vectorized;

pub struct Simulator<'a> {
    network: &'a Network<'a>,
    path: SamplePath,
    busy: bool,
    draws: Draws<1>,
    slots: Slots<Scalar>,
    /// The running sums of the propensities.
    sums: Vec<f64>,
    /// The reactions' changes, padded to pairs so that the usual reaction has no branch to mispredict.
    changes: Vec<Vec<[(usize, f64); 2]>>,
    tree: Option<SumTree>,
    thinning: Thinning<'a>,
}

/// Whether the path goes on.
type Stepped = Result<bool, Fault>;

/// Small, to be passed through the inner loop.
#[derive(Clone, Copy)]
enum Fault {
    Propensity,
    BelowZero { reaction: usize },
    Budget,
}

impl<'a> Simulator<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let propensities = &network.propensities;
        let species = network.start.len();
        let slots = propensities.slots(network.setup.parameters());
        let padded = |pair: &[(usize, i32)]| {
            [0, 1]
                .map(|place| pair.get(place).map_or((species, 0.0), |(species, change)| (*species, f64::from(*change))))
        };
        Self {
            network,
            path: SamplePath::default(),
            busy: false,
            draws: Draws::default(),
            sums: vec![0.0; network.reactions.len()],
            changes: network
                .reactions
                .iter()
                .map(|reaction| reaction.changes.chunks(2).map(padded).collect())
                .collect(),
            tree: SumTree::suits(propensities).then(|| SumTree::new(propensities, slots.values.len())),
            slots,
            thinning: Thinning::new(network),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.busy
    }

    pub fn run(&self) -> u64 {
        self.path.run
    }

    pub fn take(&mut self, mut path: SamplePath) {
        self.slots.values.iter_mut().zip(&path.state).for_each(|(slot, count)| *slot = Scalar(*count));
        self.draws = path.draws.take().map_or_else(|| Draws::new(self.network.settings.seed, path.run), |draws| *draws);
        self.thinning.restart();
        self.path = path;
        self.busy = true;
        self.update_tree(0..=self.path.state.len());
    }

    /// Takes a burst of events, and gives the path back once it has ended.
    pub fn advance(&mut self, cancelled: bool) -> Option<SamplePath> {
        self.path.stopped = if cancelled {
            Some(StochasticError::Cancelled)
        } else {
            match vectorized(
                #[inline(always)]
                || self.burst(),
            ) {
                Ok(true) => return None,
                Ok(false) => None,
                Err(fault) => Some(self.explain(fault)),
            }
        };
        self.busy = false;
        Some(std::mem::take(&mut self.path))
    }

    #[inline(always)]
    fn burst(&mut self) -> Stepped {
        for _ in 0..self.network.burst() {
            let goes_on =
                if self.network.propensities.depends_on_time { self.thinned_step() } else { self.direct_step() };
            if !goes_on? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn direct_step(&mut self) -> Stepped {
        let ([wait], [pick]) = self.draws.pair();
        let total = self.total()?;
        let time = self.path.time + wait / total;
        if self.path.record_before(time, self.network.times).is_none() {
            return Ok(false);
        }
        self.path.time = time;
        self.fire(pick * total)?;
        Ok(true)
    }

    /// Proposes an event at the rate of a bound, and keeps it with the chance that the true rate gives.
    #[inline(always)]
    fn thinned_step(&mut self) -> Stepped {
        let window = self.thinning.window(&self.path).ok_or(Fault::Propensity)?;
        let ([wait], [pick]) = self.draws.pair();
        let proposed = self.path.time + wait / window.bound;
        let time = proposed.min(window.end);
        let ended = self.path.record_before(time, self.network.times).is_none();
        self.path.time = if ended { self.network.last_time() } else { time };
        // Evaluated with no event in view too, since a negative propensity proposes none.
        let total = self.total()?;
        if !ended && proposed < window.end && pick * window.bound < total {
            self.fire(pick * window.bound)?;
        } else if self.thinning.count_miss() > self.network.settings.max_events.max(100_000) {
            return Err(Fault::Budget);
        }
        Ok(!ended)
    }

    /// The sum of the propensities, with the running sums or the tree brought up to date.
    #[inline(always)]
    fn total(&mut self) -> Result<f64, Fault> {
        self.network.propensities.refresh(&mut self.slots, Scalar(self.path.time));
        let mut total = 0.0;
        let mut negative = false;
        if self.tree.is_some() {
            self.update_tree(self.path.state.len() + 1..self.slots.values.len());
            total = self.tree.as_ref().map_or(total, SumTree::total);
        } else {
            for (product, sum) in self.network.propensities.products.iter().zip(&mut self.sums) {
                let propensity = value(product, &self.slots.values);
                total += propensity;
                negative |= propensity < 0.0;
                *sum = total;
            }
        }
        if negative || !is_propensity(total) { Err(Fault::Propensity) } else { Ok(total) }
    }

    #[inline(always)]
    fn update_tree(&mut self, slots: impl Iterator<Item = usize>) {
        let Some(tree) = &mut self.tree else { return };
        for slot in slots {
            tree.update(slot, |reaction| value(&self.network.propensities.products[reaction], &self.slots.values));
        }
    }

    /// Fires the reaction whose share of the total holds `target`.
    #[inline(always)]
    fn fire(&mut self, target: f64) -> Result<(), Fault> {
        if self.path.events >= self.network.settings.max_events {
            return Err(Fault::Budget);
        }
        let reaction = match &self.tree {
            Some(tree) => tree.find(target),
            None => self.sums[..self.sums.len() - 1].iter().filter(|sum| target >= **sum).count(),
        };
        let path = &mut self.path;
        let slots = &mut self.slots.values[..];
        let last = path.state.len() - 1;
        for &(slot, change) in self.changes[reaction].as_flattened() {
            slots[slot].0 += change;
            // The padding is past the last species, for which it just repeats what holds.
            let species = slot.min(last);
            if slots[species].0 < 0.0 {
                return Err(Fault::BelowZero { reaction });
            }
            let count = &mut path.state[species];
            let since = &mut path.absent_since[species];
            *since = if *count > 0.0 { path.time } else { *since };
            *count = slots[species].0;
        }
        path.events += 1;
        self.update_tree(self.network.reactions[reaction].changes.iter().map(|(species, _)| *species));
        Ok(())
    }

    fn explain(&self, fault: Fault) -> StochasticError {
        let network = self.network;
        let SamplePath { run, time, state, .. } = &self.path;
        let run = *run;
        let time = *time;
        let counts = &self.slots.values[..state.len()];
        let by_count = |a: &usize, b: &usize| counts[*a].0.total_cmp(&counts[*b].0);
        match fault {
            Fault::Propensity => {
                let products = network.propensities.products.iter();
                let values = products.map(|product| value(product, &self.slots.values)).enumerate();
                let faulty = values.clone().find(|(_, value)| !is_propensity(*value));
                // Otherwise a bound or the sum is infinite.
                let largest =
                    || self.thinning.unbounded().or(values.max_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0));
                let (index, value) = faulty.unwrap_or_else(|| (largest().unwrap_or(0), f64::INFINITY));
                network.propensity_fault(Some(run), time, index, value, state)
            }
            Fault::BelowZero { reaction } => {
                let species = network.species((0..state.len()).min_by(by_count).unwrap_or(0));
                StochasticError::BelowZero { run, time, reaction: network.reactions[reaction].label.clone(), species }
            }
            Fault::Budget => {
                let largest = (0..state.len()).max_by(by_count).unwrap_or(0);
                let budget = network.settings.max_events;
                StochasticError::Budget { run, time, budget, species: network.species(largest), count: state[largest] }
            }
        }
    }
}

#[inline(always)]
fn value(product: &Product, slots: &[Scalar]) -> f64 {
    product.of(slots[product.first].0, slots[product.second].0)
}
