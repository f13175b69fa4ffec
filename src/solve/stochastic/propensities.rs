//! Propensities in the form that runs evaluate: each is a constant times two factors.
//!
//! A factor is a slot among the counts, the number 1, and the results of a tape. Mass action up to pairs needs no tape,
//! and any other reaction takes its whole propensity from there.

use crate::model::algebra::{Arena, Id, Node};
use crate::model::eval::{Number, Registers, Tape};
use crate::model::{Reaction, Setup};

/// `rate · slots[first] · (slots[second] − gone)`
#[derive(Clone, Copy)]
pub struct Product {
    pub rate: f64,
    pub first: usize,
    pub second: usize,
    pub gone: f64,
}

impl Product {
    #[inline(always)]
    pub fn of(&self, first: f64, second: f64) -> f64 {
        self.rate * first * (second - self.gone)
    }
}

pub struct Propensities {
    /// One for each reaction.
    pub products: Vec<Product>,
    /// What fills the last slots.
    pub rest: Tape,
    /// Every propensity as an output of its own, for bounds on them.
    pub whole: Tape,
    pub depends_on_time: bool,
    species: usize,
}

impl Propensities {
    /// For a system `size` times as large as the model's.
    pub fn new(setup: &Setup, size: f64) -> Self {
        let system = setup.system();
        let mut arena = system.arena.clone();
        let species = system.states.len();
        let written: Vec<Id> = system.reactions.iter().map(|reaction| reaction.rate).collect();
        let values = system.tape(&arena, &written).eval_once(setup.parameters(), setup.from, setup.start());
        let divisor = arena.constant(size);
        let of_densities = arena.substitute(&written, |arena, node| {
            let Node::State(index) = node else { return None };
            let count = arena.state(index);
            Some(arena.div(count, divisor))
        });
        let mut products = Vec::new();
        let mut rest = Vec::new();
        let mut whole = Vec::new();
        for ((reaction, rate), value) in system.reactions.iter().zip(of_densities).zip(values) {
            let partners = partners(reaction);
            let factor = partners.iter().fold(size, |factor, (_, gone)| factor / (size * (gone + 1.0)));
            let propensity = propensity(&mut arena, rate, factor, &partners);
            whole.push(propensity);
            let partner = |place: usize| partners.get(place).copied().unwrap_or((species, 0.0));
            products.push(if partners.len() <= 2 && !arena.uses(rate).varies() {
                Product { rate: factor * value, first: partner(0).0, second: partner(1).0, gone: partner(1).1 }
            } else {
                rest.push(propensity);
                Product { rate: 1.0, first: species + rest.len(), second: species, gone: 0.0 }
            });
        }
        let depends_on_time = rest.iter().any(|output| arena.uses(*output).time);
        Self {
            products,
            rest: system.tape(&arena, &rest),
            whole: system.tape(&arena, &whole),
            depends_on_time,
            species,
        }
    }

    /// A measure of the work for one event.
    pub fn cost(&self) -> usize {
        self.products.len() + self.species + self.rest.cost()
    }

    pub fn slots<T: Number>(&self, parameters: &[f64]) -> Slots<T> {
        let values = vec![T::splat(1.0); self.species + 1 + self.rest.output_count()];
        Slots { values, registers: self.rest.registers(parameters) }
    }

    /// Brings the last slots up to date with the counts in the first.
    #[inline(always)]
    pub fn refresh<T: Number>(&self, slots: &mut Slots<T>, time: T) {
        if self.rest.output_count() > 0 {
            let (counts, results) = slots.values.split_at_mut(self.species + 1);
            self.rest.eval(&mut slots.registers, time, counts, results);
        }
    }
}

pub struct Slots<T> {
    pub values: Vec<T>,
    registers: Registers<T>,
}

/// Each individual that mass action picks: its species, and how many of that are picked before it.
fn partners(reaction: &Reaction) -> Vec<(usize, f64)> {
    let used = reaction.used.iter().filter(|_| reaction.mass_action);
    used.flat_map(|&(species, count)| (0..count).map(move |gone| (species, gone.into()))).collect()
}

fn propensity(arena: &mut Arena, rate: Id, factor: f64, partners: &[(usize, f64)]) -> Id {
    let mut choices = Id::ONE;
    for &(species, gone) in partners {
        let present = arena.state(species);
        let gone = arena.constant(gone);
        let left = arena.sub(present, gone);
        choices = arena.mul(choices, left);
    }
    let each = arena.scale(factor, rate);
    let all = arena.mul(each, choices);
    // With nobody there to react, a rate such as beta/(S + I) need not be defined.
    if arena.uses(rate).state { arena.select(choices, all, Id::ZERO) } else { all }
}
