//! The variables in which a run is solved.
//!
//! A positive state whose rate has that state as a factor is solved as its logarithm. It then keeps its relative
//! accuracy through any crash and cannot turn negative, with no clamp.

use super::stages::per_head_in_logarithms;
use crate::model::System;
use crate::model::algebra::{Arena, Id, Node, Unary};
use crate::model::eval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coordinate {
    Plain,
    Log,
    /// It starts at zero and nothing can bring it in. Kept out, so that round-off cannot either.
    Absent,
}

impl Coordinate {
    pub fn encode(self, value: f64) -> f64 {
        if self == Self::Log { value.ln() } else { value }
    }

    pub fn decode(self, solved: f64) -> f64 {
        match self {
            Self::Plain => solved,
            Self::Log => solved.exp(),
            Self::Absent => 0.0,
        }
    }
}

/// A state in given coordinates, where a logarithm can stand for a value below the least float.
#[derive(Clone, Debug)]
pub struct Position {
    pub coordinates: Vec<Coordinate>,
    pub solved: Vec<f64>,
}

impl Position {
    pub fn of(state: &[f64], coordinates: Vec<Coordinate>) -> Self {
        Self { solved: coordinates.iter().zip(state).map(|(kind, value)| kind.encode(*value)).collect(), coordinates }
    }

    pub fn state(&self) -> Vec<f64> {
        self.coordinates.iter().zip(&self.solved).map(|(kind, solved)| kind.decode(*solved)).collect()
    }
}

pub fn choose_coordinates(system: &System, parameters: &[f64], start: &[f64]) -> Vec<Coordinate> {
    let mut arena = system.arena.clone();
    let per_head: Vec<Option<Id>> = (0..start.len()).map(|state| arena.per_head(system.rates[state], state)).collect();
    let tape = system.tape(&arena, &per_head.iter().map(|rate| rate.unwrap_or(Id::ZERO)).collect::<Vec<_>>());
    let mut registers = tape.registers(parameters);
    let typical: Vec<f64> = start.iter().map(|value| if *value == 0.0 { 1.0 } else { *value }).collect();
    let mut choose = |state: usize| {
        if per_head[state].is_none() || start[state] < 0.0 {
            return Coordinate::Plain;
        }
        let [rare, rarer] = [1e-40, 1e-80].map(|share| {
            registers.states_mut().copy_from_slice(&typical);
            registers.states_mut()[state] *= share;
            tape.run(&mut registers);
            tape.output(&registers, state).abs()
        });
        // A rate per head that grows faster than a logarithm, as in x·(r − h/x), lets the state reach zero.
        match (rarer.is_finite() && rarer <= 10.0 * rare, start[state] > 0.0) {
            (false, _) => Coordinate::Plain,
            (true, true) => Coordinate::Log,
            (true, false) => Coordinate::Absent,
        }
    };
    (0..start.len()).map(&mut choose).collect()
}

/// The rates of `system` in other coordinates, which `State` nodes then mean. `arena` is a clone of the system's own.
pub fn transform(arena: &mut Arena, system: &System, coordinates: &[Coordinate]) -> Vec<Id> {
    transform_rates(arena, &system.rates, coordinates)
}

pub fn transform_rates(arena: &mut Arena, plain_rates: &[Id], coordinates: &[Coordinate]) -> Vec<Id> {
    let logged: Vec<bool> = coordinates.iter().map(|coordinate| *coordinate == Coordinate::Log).collect();
    let mut rates = Vec::new();
    let mut states = Vec::new();
    for (index, (coordinate, rate)) in coordinates.iter().zip(plain_rates).enumerate() {
        let solved = arena.state(index);
        let (rate, state) = match coordinate {
            Coordinate::Plain => (*rate, solved),
            Coordinate::Absent => (Id::ZERO, Id::ZERO),
            Coordinate::Log => {
                let per_head = arena
                    .per_head(*rate, index)
                    .unwrap_or_else(|| per_head_in_logarithms(arena, *rate, index, &logged));
                (per_head, arena.unary(Unary::Exp, solved))
            }
        };
        rates.push(rate);
        states.push(state);
    }
    arena.substitute(&rates, |_, node| if let Node::State(index) = node { Some(states[index]) } else { None })
}

/// The states that provably never fall below zero from `start`: at zero, their rate cannot be negative.
pub fn stays_non_negative(system: &System, parameters: &[f64], start: &[f64]) -> Vec<bool> {
    let tape = system.rate_tape();
    let mut registers = tape.registers::<Interval>(parameters);
    *registers.time_mut() = Interval::ENTIRE;
    let mut holds: Vec<bool> = start.iter().map(|value| *value >= 0.0).collect();
    loop {
        let region: Vec<Interval> =
            holds.iter().map(|holds| if *holds { Interval::NON_NEGATIVE } else { Interval::ENTIRE }).collect();
        let before = holds.clone();
        for state in (0..start.len()).filter(|state| before[*state]) {
            registers.states_mut().copy_from_slice(&region);
            registers.states_mut()[state] = Interval::new(0.0, 0.0);
            tape.run(&mut registers);
            holds[state] = tape.output(&registers, state).low >= 0.0;
        }
        if holds == before {
            return holds;
        }
    }
}
