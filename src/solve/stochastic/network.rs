//! A reaction model made ready to run: checked counts, and its propensities at the system size.

use super::propensities::Propensities;
use super::{MOST_CELLS, Settings, StochasticError, Workload};
use crate::model::algebra::Node;
use crate::model::{Reaction, Setup};

/// Well below 2^53, up to which a float counts exactly.
const LARGEST_START: f64 = 1e15;

pub struct Network<'a> {
    pub setup: &'a Setup,
    pub settings: Settings,
    pub times: &'a [f64],
    pub reactions: &'a [Reaction],
    pub start: Vec<f64>,
    pub propensities: Propensities,
}

impl<'a> Network<'a> {
    pub fn new(setup: &'a Setup, settings: &Settings, times: &'a [f64]) -> Result<Self, StochasticError> {
        let system = setup.system();
        if system.reactions.is_empty() {
            return Err(StochasticError::NoReactions);
        }
        if !(1e-12..=1e12).contains(&settings.size) {
            return Err(StochasticError::Size(settings.size));
        }
        let found = (times.len() * system.states.len()) as u64;
        if found > MOST_CELLS as u64 {
            return Err(StochasticError::TooMany { what: Workload::Cells, found, limit: MOST_CELLS as u64 });
        }
        let counts = system.states.iter().zip(setup.start());
        let start = counts.map(|(name, value)| count(name, *value, settings.size)).collect::<Result<_, _>>()?;
        let reactions = &system.reactions;
        let propensities = Propensities::new(setup, settings.size);
        let network = Self { setup, settings: *settings, times, reactions, start, propensities };
        let at_start = network.propensities.whole.eval_once(setup.parameters(), setup.from, &network.start);
        match at_start.iter().position(|value| !is_propensity(*value)) {
            Some(index) => Err(network.propensity_fault(None, setup.from, index, at_start[index], &network.start)),
            None => Ok(network),
        }
    }

    pub fn last_time(&self) -> f64 {
        self.times.last().copied().unwrap_or(self.setup.from)
    }

    pub fn cells(&self) -> usize {
        self.times.len() * self.start.len()
    }

    /// How many events to take between two looks at the clock: well under a millisecond's worth.
    pub fn burst(&self) -> u64 {
        (30_000 / self.propensities.cost()).max(1) as u64
    }

    pub fn species(&self, index: usize) -> String {
        self.setup.system().states[index].clone()
    }

    #[cold]
    pub fn propensity_fault(
        &self,
        run: Option<u64>,
        time: f64,
        index: usize,
        value: f64,
        state: &[f64],
    ) -> StochasticError {
        const MOST_NAMED: usize = 8;
        let reaction = &self.reactions[index];
        let arena = &self.setup.system().arena;
        let read = arena.reachable(&[reaction.propensity]).into_iter().filter_map(|id| match arena.node(id) {
            Node::State(species) => Some((self.species(species), state[species])),
            _ => None,
        });
        let counts = read.take(MOST_NAMED).collect();
        let formula = reaction.propensity_text.clone();
        let reaction = reaction.label.clone();
        StochasticError::Propensity { run, time, reaction, formula, value, counts }
    }
}

#[inline(always)]
pub fn is_propensity(value: f64) -> bool {
    (0.0..f64::INFINITY).contains(&value)
}

fn count(species: &str, value: f64, size: f64) -> Result<f64, StochasticError> {
    let count = value * size;
    // A formula such as 0.1*30 may miss its whole number by a rounding.
    let is_whole = (count - count.round()).abs() <= count * 4.0 * f64::EPSILON;
    if (0.0..=LARGEST_START).contains(&count) && (is_whole || size != 1.0) {
        Ok(count.round().abs())
    } else {
        Err(StochasticError::Count { species: species.into(), count })
    }
}
