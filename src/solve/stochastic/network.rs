//! A reaction model made ready to run: checked counts, and a tape of its propensities at the system size.

use super::{MOST_CELLS, Settings, StochasticError};
use crate::model::algebra::{Arena, Id, Node};
use crate::model::eval::Tape;
use crate::model::{Reaction, Setup};
use crate::text::exact;

/// Well below 2^53, up to which a float counts exactly.
const LARGEST_START: f64 = 1e15;

pub struct Network<'a> {
    pub setup: &'a Setup,
    pub settings: Settings,
    pub times: &'a [f64],
    pub reactions: &'a [Reaction],
    pub start: Vec<f64>,
    /// One output for each reaction.
    pub tape: Tape,
    pub depends_on_time: bool,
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
            return Err(StochasticError::TooMany { what: "points times species", found, limit: MOST_CELLS as u64 });
        }
        let counts = system.states.iter().zip(setup.start());
        let start = counts.map(|(name, value)| count(name, *value, settings.size)).collect::<Result<_, _>>()?;
        let mut arena = system.arena.clone();
        let outputs = propensities(&mut arena, &system.reactions, settings.size);
        let depends_on_time = outputs.iter().any(|output| arena.uses(*output).time);
        let tape = system.tape(&arena, &outputs);
        let reactions = &system.reactions;
        let network = Self { setup, settings: *settings, times, reactions, start, tape, depends_on_time };
        let at_start = network.tape.eval_once(setup.parameters(), setup.from, &network.start);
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
        (30_000 / (self.tape.cost() + self.start.len())).max(1) as u64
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
        let (reaction, arena) = (&self.reactions[index], &self.setup.system().arena);
        let read = arena.reachable(&[reaction.propensity]).into_iter().filter_map(|id| match arena.node(id) {
            Node::State(species) => Some(format!("{} = {}", self.species(species), exact(state[species]))),
            _ => None,
        });
        let counts = read.take(MOST_NAMED).collect::<Vec<_>>().join(", ");
        let counts = if counts.is_empty() { counts } else { format!(" with {counts}") };
        let (reaction, formula) = (reaction.label.clone(), reaction.propensity_text.clone());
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

/// Each reaction's propensity among whole individuals, in a system `size` times as large as the model's.
fn propensities(arena: &mut Arena, reactions: &[Reaction], size: f64) -> Vec<Id> {
    let written: Vec<Id> = reactions.iter().map(|reaction| reaction.rate).collect();
    let divisor = arena.constant(size);
    let of_densities = arena.substitute(&written, |arena, node| {
        let Node::State(species) = node else { return None };
        let count = arena.state(species);
        Some(arena.div(count, divisor))
    });
    let mut propensity = |(reaction, rate): (&Reaction, Id)| {
        let (mut choices, mut factor) = (Id::ONE, size);
        for &(species, count) in reaction.used.iter().filter(|_| reaction.mass_action) {
            for taken in 0..count {
                let (present, gone) = (arena.state(species), arena.constant(taken.into()));
                let left = arena.sub(present, gone);
                choices = arena.mul(choices, left);
                factor /= size * f64::from(taken + 1);
            }
        }
        let each = arena.scale(factor, rate);
        let all = arena.mul(each, choices);
        // With nobody there to react, a rate such as beta/(S + I) need not be defined.
        if arena.uses(rate).state { arena.select(choices, all, Id::ZERO) } else { all }
    };
    reactions.iter().zip(of_densities).map(&mut propensity).collect()
}
