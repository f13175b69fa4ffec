//! The times at which a solver must stop, so that no long step passes over a short pulse.
//!
//! They are the jumps and corners of whatever depends on time alone, and the places where a smooth pulse can peak.
//! Each is the jump of some step function of time, found by bisection with interval bounds.

use std::f64::consts::FRAC_1_PI;

use crate::model::System;
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};
use crate::model::eval::{Interval, Registers, Tape};

pub struct Switches {
    tape: Tape,
    bounds: Registers<Interval>,
    points: Registers<f64>,
}

impl Switches {
    /// `None` if the rates have none.
    pub fn new(system: &System, parameters: &[f64]) -> Option<Self> {
        if !system.depends_on_time() {
            return None;
        }
        let mut arena = system.arena.clone();
        let nodes = arena.reachable(&system.rates);
        let steps: Vec<Id> = nodes.into_iter().filter_map(|id| step_function(&mut arena, id)).collect();
        let tape = (!steps.is_empty()).then(|| system.tape(&arena, &steps))?;
        Some(Self { bounds: tape.registers(parameters), points: tape.registers(parameters), tape })
    }

    /// The first switch after `from` and up to `to`, as the last time before it and the first time after.
    pub fn next(&mut self, from: f64, to: f64) -> Option<(f64, f64)> {
        let here = self.values(from);
        let mut resolution = (to - from) * 1e-9;
        let mut waiting = vec![(from, to)];
        let mut fruitless = 0;
        while let Some((low, high)) = waiting.pop() {
            let middle = low + (high - low) / 2.0;
            if self.is_constant(low, high) {
                continue;
            } else if high - low > resolution && low < middle && middle < high {
                waiting.extend([(middle, high), (low, middle)]);
            } else if self.values(high) != here {
                return Some(self.locate(low, high, &here));
            } else {
                // Bounds cannot settle a condition that only touches its threshold, so look less closely.
                fruitless += 1;
                if fruitless % 64 == 0 {
                    resolution *= 2.0;
                }
            }
        }
        None
    }

    fn locate(&mut self, mut low: f64, mut high: f64, before: &[u64]) -> (f64, f64) {
        // Next to zero, floats lie so close that the halving would take a thousand rounds.
        for _ in 0..64 {
            let middle = low + (high - low) / 2.0;
            if middle <= low || middle >= high {
                break;
            }
            *(if self.values(middle) == before { &mut low } else { &mut high }) = middle;
        }
        (low, high)
    }

    fn is_constant(&mut self, low: f64, high: f64) -> bool {
        *self.bounds.time_mut() = Interval::new(low, high);
        self.tape.run(&mut self.bounds);
        let outputs = (0..self.tape.output_count()).map(|index| self.tape.output(&self.bounds, index));
        outputs.into_iter().all(|bounds| bounds.low == bounds.high || bounds.is_empty())
    }

    fn values(&mut self, time: f64) -> Vec<u64> {
        *self.points.time_mut() = time;
        self.tape.run(&mut self.points);
        (0..self.tape.output_count()).map(|index| (self.tape.output(&self.points, index) + 0.0).to_bits()).collect()
    }
}

/// A function of time that jumps wherever the node `id` does something sudden.
fn step_function(arena: &mut Arena, id: Id) -> Option<Id> {
    let uses = arena.uses(id);
    if !uses.time || uses.state {
        return None;
    }
    match arena.node(id) {
        node if node.jumps() => Some(id),
        Node::Binary(Binary::Min | Binary::Max, a, b) => Some(arena.binary(Binary::Less, a, b)),
        Node::Unary(op @ (Unary::Sin | Unary::Cos), angle) => {
            let half_turns = arena.scale(FRAC_1_PI, angle);
            let shift = arena.constant(if op == Unary::Sin { 0.5 } else { 0.0 });
            let from_crest = arena.add(half_turns, shift);
            Some(arena.unary(Unary::Floor, from_crest))
        }
        Node::Unary(Unary::Negate, _) => None,
        Node::Unary(_, inner) | Node::Binary(Binary::Power, inner, _) => {
            Some(arena.binary(Binary::Less, inner, Id::ZERO)).filter(|step| arena.uses(*step).time)
        }
        _ => None,
    }
}
