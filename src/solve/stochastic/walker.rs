//! Moves one walk from event to event. It serves every model, and it alone names faults.

use super::StochasticError;
use super::network::{Network, is_propensity};
use super::random::Draws;
use super::scalar::Scalar;
use super::thinning::Thinning;
use super::walk::Walk;
use crate::model::eval::{Registers, vectorized};

pub struct Walker<'a> {
    network: &'a Network<'a>,
    walk: Walk,
    busy: bool,
    draws: Draws,
    registers: Registers<Scalar>,
    /// The running sums of the propensities.
    sums: Vec<f64>,
    thinning: Thinning<'a>,
}

/// Whether the walk goes on.
type Stepped = Result<bool, StochasticError>;

impl<'a> Walker<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        Self {
            network,
            walk: Walk::default(),
            busy: false,
            draws: Draws::default(),
            registers: network.tape.registers(network.setup.parameters()),
            sums: vec![0.0; network.reactions.len()],
            thinning: Thinning::new(network),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.busy
    }

    pub fn run(&self) -> u64 {
        self.walk.run
    }

    pub fn take(&mut self, walk: Walk) {
        self.registers.states_mut().iter_mut().zip(&walk.state).for_each(|(slot, count)| *slot = Scalar(*count));
        self.draws = Draws::new(walk.generator);
        self.thinning.restart();
        (self.walk, self.busy) = (walk, true);
    }

    /// Takes a burst of events, and gives the walk back once it has ended.
    pub fn advance(&mut self, cancelled: bool) -> Option<Walk> {
        let goes_on = if cancelled {
            Err(StochasticError::Cancelled)
        } else {
            vectorized(
                #[inline(always)]
                || self.burst(),
            )
        };
        self.busy = goes_on == Ok(true);
        self.walk.stopped = goes_on.err();
        (!self.busy).then(|| std::mem::take(&mut self.walk))
    }

    #[inline(always)]
    fn burst(&mut self) -> Stepped {
        for _ in 0..self.network.burst() {
            if !(if self.network.depends_on_time { self.thinned_step()? } else { self.direct_step()? }) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn direct_step(&mut self) -> Stepped {
        let total = self.propensities()?;
        let (wait, pick) = self.draws.pair();
        let time = self.walk.time + wait / total;
        if self.walk.record_before(time, self.network.times).is_none() {
            return Ok(false);
        }
        self.walk.time = time;
        self.fire(pick * total)?;
        Ok(true)
    }

    /// Proposes an event at the rate of a bound, and keeps it with the chance that the true rate gives.
    #[inline(always)]
    fn thinned_step(&mut self) -> Stepped {
        let window = self.thinning.window(&self.walk)?;
        let (wait, pick) = self.draws.pair();
        let proposed = self.walk.time + wait / window.bound;
        let time = proposed.min(window.end);
        let ended = self.walk.record_before(time, self.network.times).is_none();
        self.walk.time = time.min(self.network.last_time());
        *self.registers.time_mut() = Scalar(self.walk.time);
        // Evaluated with no event in view too, since a negative propensity proposes none.
        let total = self.propensities()?;
        if !ended && proposed < window.end && pick * window.bound < total {
            self.fire(pick * window.bound)?;
        } else if self.thinning.count_miss() / 8 > self.network.settings.max_events.max(10_000) {
            return Err(self.budget_fault());
        }
        Ok(!ended)
    }

    /// Fills the running sums, and gives the total.
    #[inline(always)]
    fn propensities(&mut self) -> Result<f64, StochasticError> {
        self.network.tape.run(&mut self.registers);
        let (mut total, mut negative) = (0.0, false);
        for (index, sum) in self.sums.iter_mut().enumerate() {
            let Scalar(value) = self.network.tape.output(&self.registers, index);
            total += value;
            negative |= value < 0.0;
            *sum = total;
        }
        if negative || !is_propensity(total) { Err(self.propensity_fault()) } else { Ok(total) }
    }

    /// Fires the reaction whose share of the running sums holds `target`.
    #[inline(always)]
    fn fire(&mut self, target: f64) -> Result<(), StochasticError> {
        if self.walk.events >= self.network.settings.max_events {
            return Err(self.budget_fault());
        }
        let passed = self.sums[..self.sums.len() - 1].iter().map(|sum| usize::from(target >= *sum)).sum::<usize>();
        let (reaction, walk) = (&self.network.reactions[passed], &mut self.walk);
        for &(species, change) in &reaction.changes {
            let count = walk.state[species] + f64::from(change);
            if count < 0.0 {
                let (reaction, species) = (reaction.label.clone(), self.network.species(species));
                return Err(StochasticError::BelowZero { run: walk.run, time: walk.time, reaction, species });
            }
            (walk.state[species], walk.absent_since[species]) = (count, walk.time);
            self.registers.states_mut()[species] = Scalar(count);
        }
        walk.events += 1;
        Ok(())
    }

    #[cold]
    fn propensity_fault(&self) -> StochasticError {
        let value = |index: usize| self.network.tape.output(&self.registers, index).0;
        let faulty = |index: &usize| !is_propensity(value(*index)) || !is_propensity(self.sums[*index]);
        let (index, walk) = ((0..self.sums.len()).find(faulty).unwrap_or(0), &self.walk);
        self.network.propensity_fault(Some(walk.run), walk.time, index, value(index), &walk.state)
    }

    #[cold]
    fn budget_fault(&self) -> StochasticError {
        let Walk { run, time, ref state, .. } = self.walk;
        let largest = (0..state.len()).max_by(|a, b| state[*a].total_cmp(&state[*b])).unwrap_or(0);
        let (budget, species) = (self.network.settings.max_events, self.network.species(largest));
        StochasticError::Budget { run, time, budget, species, count: state[largest] }
    }
}
