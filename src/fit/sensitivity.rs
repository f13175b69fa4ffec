//! The model with its exact forward sensitivities, on a tape for the lanes of a solver.

use std::sync::atomic::{AtomicBool, Ordering};

use super::curves::Curves;
use super::problem::Problem;
use crate::model::Symbol;
use crate::model::algebra::{Id, Node};
use crate::model::eval::{Tape, vectorized};
use crate::solve::{Coordinate, LaneRun, LaneSolver, transform};

/// The tape's states are the model's, in the solver's coordinates, and then their derivatives by each unknown in turn.
/// Its time counts from the first in the data.
pub struct Sensitivity<'a> {
    pub problem: &'a Problem<'a>,
    pub tape: Tape,
    floors: Vec<Option<f64>>,
}

impl<'a> Sensitivity<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let (system, states) = (problem.system(), problem.coordinates.len());
        let mut arena = system.arena.clone();
        let rates = transform(&mut arena, system, &problem.coordinates);
        let mut outputs = arena.substitute(&rates, |arena, node| {
            let (elapsed, first) = (arena.time(), arena.constant(problem.data.first_time()));
            (node == Node::Time).then(|| arena.add(elapsed, first))
        });
        let jacobian = arena.jacobian(&outputs, states);
        for (index, unknown) in problem.unknowns.iter().enumerate() {
            let direct = match unknown.symbol {
                Symbol::Parameter(parameter) => arena.derivatives(&outputs[..states], Node::Parameter(parameter)),
                Symbol::State(_) => vec![Id::ZERO; states],
            };
            for (mut rate, row) in direct.into_iter().zip(jacobian.chunks_exact(states)) {
                for (state, entry) in row.iter().enumerate().filter(|(_, entry)| **entry != Id::ZERO) {
                    let slope = arena.state((index + 1) * states + state);
                    let carried = arena.mul(*entry, slope);
                    rate = arena.add(rate, carried);
                }
                outputs.push(rate);
            }
        }
        let floor = |(state, coordinate): (usize, &Coordinate)| {
            let size = problem.scales.states[state];
            let least = problem.series_of(state).map(|series| problem.data.shapes[series].least);
            (*coordinate != Coordinate::Log)
                .then(|| least.filter(|least| *least > 0.0).unwrap_or(size).min(1e-2 * size))
        };
        let tape = Tape::compile(&arena, &outputs, outputs.len(), system.parameters.len());
        Self { problem, tape, floors: problem.coordinates.iter().enumerate().map(floor).collect() }
    }

    pub fn solver(&self) -> LaneSolver<'_> {
        LaneSolver::new(&self.tape, self.floors.len())
    }

    /// Starts a lane at `values`, with its first stop at the time 0.
    pub fn load(&self, solver: &mut LaneSolver, lane: usize, values: &[f64], tolerance: f64, budget: usize) {
        let (setup, coordinates) = (self.problem.setup_at(values), &self.problem.coordinates);
        let starts = || coordinates.iter().zip(setup.start());
        let mut state: Vec<f64> = starts().map(|(coordinate, start)| coordinate.encode(*start)).collect();
        let slopes = self.problem.start_slopes(values).into_iter().zip(starts().cycle());
        state.extend(slopes.map(|(slope, (kind, start))| if *kind == Coordinate::Log { slope / start } else { slope }));
        let (parameters, floors) = (setup.parameters(), &self.floors);
        solver.load(lane, &LaneRun { time: 0.0, stop: 0.0, state: &state, parameters, tolerance, floors, budget });
    }

    /// One solution at rising times since the first in the data, as far as it gets.
    pub fn curves(&self, values: &[f64], times: &[f64], tolerance: f64, budget: usize, cancel: &AtomicBool) -> Curves {
        let (states, unknowns) = (self.floors.len(), values.len());
        let mut curves = Curves { states, unknowns, values: Vec::new(), slopes: Vec::new() };
        let mut solver = self.solver();
        self.load(&mut solver, 0, values, tolerance, budget);
        for time in times {
            solver.go_on(0, *time);
            let arrived = vectorized(
                #[inline(always)]
                || loop {
                    let progress = solver.attempt();
                    if solver.running().is_empty() || cancel.load(Ordering::Relaxed) {
                        break progress.arrived.has(0);
                    }
                },
            );
            if !arrived {
                break;
            }
            for (state, coordinate) in self.problem.coordinates.iter().enumerate() {
                let value = coordinate.decode(solver.state()[state].0[0]);
                let factor = if *coordinate == Coordinate::Log { value } else { 1.0 };
                curves.values.push(value);
                curves
                    .slopes
                    .extend(solver.state()[state..].iter().step_by(states).skip(1).map(|slope| slope.0[0] * factor));
            }
        }
        curves
    }
}
