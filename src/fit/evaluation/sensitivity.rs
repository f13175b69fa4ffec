//! The model with its exact forward sensitivities, on a tape for the lanes of a solver.

use crate::fit::problem::{Block, Problem};
use crate::model::algebra::{Id, Node};
use crate::model::eval::Tape;
use crate::model::{Setup, Symbol};
use crate::solve::{Coordinate, transform};

/// The logarithm of a species that one experiment lacks. Its exponential is exactly 0.
const LN_ABSENT: f64 = -1e4;
/// The share of its size below which a plain state's error counts as absolute.
const ERROR_FLOOR: f64 = 1e-2;

/// The tape's states are the model's, in the solver's coordinates, and then their derivatives in each of the problem's
/// directions. Its time counts from the start. With several experiments, further parameters say when that is, and
/// which species are present.
pub struct Sensitivity {
    pub tape: Tape,
    /// For each observed expression, its value and its partial derivatives.
    pub gradients: Vec<Tape>,
    pub floors: Vec<Option<f64>>,
    serves_several: bool,
    /// The states in logarithms that some experiment lacks.
    gated: Vec<usize>,
}

impl Sensitivity {
    pub fn new(problem: &Problem) -> Self {
        let system = &problem.measures().system;
        let states = problem.coordinates.len();
        let serves_several = problem.blocks.len() > 1;
        let is_gated = |state: &usize| {
            problem.coordinates[*state] == Coordinate::Log
                && problem.blocks.iter().any(|block| block.absent.contains(state))
        };
        let gated: Vec<usize> = (0..states).filter(is_gated).collect();
        let mut arena = system.arena.clone();
        let rates = transform(&mut arena, system, &problem.coordinates);
        let mut outputs = arena.substitute(&rates, |arena, node| {
            let elapsed = arena.time();
            let start = match serves_several {
                true => arena.parameter(system.parameters.len()),
                false => arena.constant(problem.blocks[0].experiment.start()),
            };
            (node == Node::Time).then(|| arena.add(elapsed, start))
        });
        for (place, state) in gated.iter().enumerate() {
            let is_present = arena.parameter(system.parameters.len() + 1 + place);
            outputs[*state] = arena.select(is_present, outputs[*state], Id::ZERO);
        }
        let jacobian = arena.jacobian(&outputs, states);
        for (direction, symbol) in problem.directions.iter().enumerate() {
            let direct = match symbol {
                Symbol::Parameter(parameter) => arena.derivatives(&outputs[..states], Node::Parameter(*parameter)),
                Symbol::State(_) => vec![Id::ZERO; states],
            };
            for (mut rate, row) in direct.into_iter().zip(jacobian.chunks_exact(states)) {
                for (state, entry) in row.iter().enumerate().filter(|(_, entry)| **entry != Id::ZERO) {
                    let slope = arena.state((direction + 1) * states + state);
                    let carried = arena.mul(*entry, slope);
                    rate = arena.add(rate, carried);
                }
                outputs.push(rate);
            }
        }
        let floor = |(state, coordinate): (usize, &Coordinate)| {
            let size = problem.scales.states[state];
            let least = problem.quantity_of(state).map(|quantity| problem.shapes[quantity].least);
            let floor = least.filter(|least| *least > 0.0).unwrap_or(size).min(ERROR_FLOOR * size);
            (*coordinate != Coordinate::Log).then_some(floor)
        };
        let parameters = system.parameters.len() + usize::from(serves_several) + gated.len();
        Self {
            tape: Tape::compile(&arena, &outputs, outputs.len(), parameters),
            gradients: problem.measures().expressions.iter().map(|own| own.formula.gradient_tape()).collect(),
            floors: problem.coordinates.iter().enumerate().map(floor).collect(),
            serves_several,
            gated,
        }
    }

    /// The tape's parameters at a block's start.
    pub fn parameters(&self, problem: &Problem, block: &Block, setup: &Setup) -> Vec<f64> {
        let mut parameters = problem.measures().parameters(&block.experiment.protocol, setup.parameters());
        parameters.extend(self.serves_several.then(|| block.experiment.start()));
        parameters.extend(self.gated.iter().map(|state| f64::from(!block.absent.contains(state))));
        parameters
    }

    /// The tape's states there, from [`Problem::start_slopes`].
    pub fn start(&self, problem: &Problem, block: &Block, setup: &Setup, slopes: &[f64]) -> Vec<f64> {
        let states = problem.coordinates.len();
        let mut solved = vec![0.0; (1 + problem.directions.len()) * states];
        for (state, (coordinate, start)) in problem.coordinates.iter().zip(setup.start()).enumerate() {
            if *coordinate == Coordinate::Log && block.absent.contains(&state) {
                solved[state] = LN_ABSENT;
                continue;
            }
            solved[state] = coordinate.encode(*start);
            let unit = if *coordinate == Coordinate::Log { *start } else { 1.0 };
            for (direction, slopes) in block.directions.iter().zip(slopes.chunks_exact(states)) {
                solved[(direction + 1) * states + state] = slopes[state] / unit;
            }
        }
        solved
    }
}
