//! Sixteen runs with their sensitivities, each following its own schedule in a lane of one solver.
//!
//! An expression's derivatives come by the chain rule, from the states now and from those that were kept for it.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Accuracy, Curves, Sensitivity};
use crate::fit::problem::{Block, Problem, Schedule, Stop};
use crate::model::Symbol;
use crate::model::eval::{LANES, Lanes, Mask, Number, Registers, vectorized};
use crate::solve::{Coordinate, LaneRun, LaneSolver};

pub struct LaneRuns<'a> {
    problem: &'a Problem<'a>,
    sensitivity: &'a Sensitivity,
    pub solver: LaneSolver<'a>,
    cursors: [Option<Cursor<'a>>; LANES],
    /// For each lane, the solver's states at each stop that a later row looks back to.
    memories: [Vec<f64>; LANES],
    /// One for each expression.
    registers: Vec<Registers<Lanes>>,
    /// The start values' derivatives, direction after direction.
    start_slopes: Vec<Lanes>,
    /// For each lag of the expression that is being read, the solver's states that far back.
    recalled: Vec<Vec<Lanes>>,
}

/// Where one lane is in its run.
struct Cursor<'a> {
    block: &'a Block<'a>,
    schedule: &'a Schedule,
    /// The stop that it is at, or heading for.
    stop: usize,
    parameters: Vec<f64>,
}

/// An observable's value. Its derivatives are the slopes that come with it, times `factor`.
pub struct Observed {
    pub value: Lanes,
    pub factor: Lanes,
}

impl<'a> LaneRuns<'a> {
    pub fn new(problem: &'a Problem<'a>, sensitivity: &'a Sensitivity) -> Self {
        let states = problem.coordinates.len();
        let slopes = problem.directions.len() * states;
        Self {
            problem,
            sensitivity,
            solver: LaneSolver::new(&sensitivity.tape, states),
            cursors: [const { None }; LANES],
            memories: [const { Vec::new() }; LANES],
            registers: sensitivity.gradients.iter().map(|tape| tape.registers(&[])).collect(),
            start_slopes: vec![Lanes::default(); slopes],
            recalled: vec![vec![Lanes::default(); states + slopes]; problem.measures().lags.len()],
        }
    }

    /// Starts a lane at `values`, towards the first stop of `schedule`, which must have one.
    pub fn load(&mut self, lane: usize, block: &'a Block, schedule: &'a Schedule, values: &[f64], accuracy: Accuracy) {
        let Self { problem, sensitivity, .. } = *self;
        let setup = problem.setup_at(block, values);
        let slopes = problem.start_slopes(block, values);
        let state = sensitivity.start(problem, block, &setup, &slopes);
        let parameters = sensitivity.parameters(problem, block, &setup);
        let run = LaneRun {
            time: 0.0,
            stop: schedule.stops[0].time,
            state: &state,
            parameters: &parameters,
            tolerance: accuracy.tolerance,
            floors: &sensitivity.floors,
            budget: accuracy.budget + schedule.stops.len() - schedule.rows,
        };
        self.solver.load(lane, &run);
        self.cursors[lane] = Some(Cursor { block, schedule, stop: 0, parameters });
        if self.registers.is_empty() {
            return;
        }
        // Only a row at the start itself reads a memory before it is written, and that is the first one.
        self.memories[lane].resize(schedule.memories * state.len(), 0.0);
        self.memories[lane].iter_mut().zip(&state).for_each(|(kept, value)| *kept = *value);
        for registers in &mut self.registers {
            let given = setup.parameters().iter().chain(setup.start());
            registers.parameters_mut().iter_mut().zip(given).for_each(|(slot, value)| slot.0[lane] = *value);
        }
        let states = setup.start().len();
        for (direction, slopes) in block.directions.iter().zip(slopes.chunks_exact(states)) {
            let slots = &mut self.start_slopes[direction * states..];
            slots.iter_mut().zip(slopes).for_each(|(slot, slope)| slot.0[lane] = *slope);
        }
    }

    /// The row that is read where the lane has arrived.
    #[inline(always)]
    pub fn row(&self, lane: usize) -> Option<usize> {
        self.cursors[lane].as_ref().and_then(|cursor| cursor.schedule.stops[cursor.stop].row)
    }

    /// Sends a lane that has arrived on to its next stop, which it must have.
    #[inline(always)]
    pub fn go_on(&mut self, lane: usize) {
        let Some(cursor) = &mut self.cursors[lane] else { return };
        let stops = &cursor.schedule.stops[cursor.stop..];
        cursor.stop += 1;
        if stops[0].bends || stops[0].memory.is_some() || !stops[0].restarts.is_empty() {
            self.leave(lane, &stops[0]);
        }
        self.solver.go_on(lane, stops[1].time);
    }

    #[inline(never)]
    fn leave(&mut self, lane: usize, stop: &Stop) {
        let Some(cursor) = &mut self.cursors[lane] else { return };
        let protocol = &cursor.block.experiment.protocol;
        let coordinates = &self.problem.coordinates;
        for restart in &protocol.restarts[stop.restarts.clone()] {
            let state = self.problem.assignment[restart.series];
            let Some(coordinate) = coordinates.get(state) else { continue };
            let solved = &mut self.solver.state_mut()[state..];
            solved.iter_mut().step_by(coordinates.len()).for_each(|slope| slope.0[lane] = 0.0);
            solved[0].0[lane] = coordinate.encode(restart.value);
        }
        if let Some(slot) = stop.memory {
            let solved = self.solver.state();
            let kept = &mut self.memories[lane][slot * solved.len()..];
            kept.iter_mut().zip(solved).for_each(|(kept, value)| *kept = value.0[lane]);
        }
        if stop.bends {
            self.problem.measures().bend(protocol, stop.date, &mut cursor.parameters);
            self.solver.set_parameters(lane, &cursor.parameters);
        }
    }

    /// An observable in the `lanes` that are at a row, with its `slopes` in each direction.
    #[inline(always)]
    pub fn observe(&mut self, observable: usize, lanes: Mask, slopes: &mut [Lanes]) -> Observed {
        let states = self.problem.coordinates.len();
        let Some(coordinate) = self.problem.coordinates.get(observable) else {
            return Observed { value: self.read(observable - states, lanes, slopes), factor: Lanes::splat(1.0) };
        };
        let solved = self.solver.state();
        for (direction, slope) in slopes.iter_mut().enumerate() {
            *slope = solved[(direction + 1) * states + observable];
        }
        if *coordinate == Coordinate::Log {
            let value = solved[observable].exp();
            return Observed { value, factor: value };
        }
        Observed { value: solved[observable], factor: Lanes::splat(1.0) }
    }

    #[inline(never)]
    fn read(&mut self, expression: usize, lanes: Mask, slopes: &mut [Lanes]) -> Lanes {
        lanes.lanes().for_each(|lane| self.gather(expression, lane));
        vectorized(
            #[inline(always)]
            || self.differentiate(expression, slopes),
        )
    }

    /// Fetches what differs from lane to lane: the date, the inputs and the earlier states.
    fn gather(&mut self, expression: usize, lane: usize) {
        let measures = self.problem.measures();
        let Some(cursor) = &self.cursors[lane] else { return };
        let stop = &cursor.schedule.stops[cursor.stop];
        let registers = &mut self.registers[expression];
        registers.time_mut().0[lane] = stop.date;
        for (index, input) in measures.inputs.iter().zip(&cursor.block.experiment.protocol.inputs) {
            registers.parameters_mut()[*index].0[lane] = input.at(stop.date);
        }
        for (recalled, lag) in self.recalled.iter_mut().zip(&measures.expressions[expression].lags) {
            let slot = stop.row.map_or(0, |row| cursor.schedule.recall(row, *lag));
            let kept = &self.memories[lane][slot * recalled.len()..];
            recalled.iter_mut().zip(kept).for_each(|(slot, value)| slot.0[lane] = *value);
        }
    }

    #[inline(always)]
    fn differentiate(&mut self, expression: usize, slopes: &mut [Lanes]) -> Lanes {
        let problem = self.problem;
        let states = problem.coordinates.len();
        let formula = &problem.measures().expressions[expression].formula;
        let tape = &self.sensitivity.gradients[expression];
        let registers = &mut self.registers[expression];
        let moments = 1 + formula.lags.len();
        let solved = |moment: usize| if moment == 0 { self.solver.state() } else { &self.recalled[moment - 1] };
        for moment in 0..moments {
            for &state in &formula.states {
                let value = solved(moment)[state];
                let is_logarithm = problem.coordinates[state] == Coordinate::Log;
                registers.states_mut()[moment * states + state] = if is_logarithm { value.exp() } else { value };
            }
        }
        tape.prepare(registers);
        tape.run(registers);
        let by_parameter = 1 + moments * states;
        let by_start = by_parameter + problem.system().parameters.len();
        for (direction, slope) in slopes.iter_mut().enumerate() {
            *slope = match problem.directions[direction] {
                Symbol::Parameter(index) => tape.output(registers, by_parameter + index),
                Symbol::State(_) => Lanes::default(),
            };
            for &state in &formula.starts {
                *slope =
                    *slope + tape.output(registers, by_start + state) * self.start_slopes[direction * states + state];
            }
        }
        for moment in 0..moments {
            for &state in &formula.states {
                let mut partial = tape.output(registers, 1 + moment * states + state);
                if problem.coordinates[state] == Coordinate::Log {
                    partial = partial * registers.states_mut()[moment * states + state];
                }
                for (direction, slope) in slopes.iter_mut().enumerate() {
                    *slope = *slope + partial * solved(moment)[(direction + 1) * states + state];
                }
            }
        }
        tape.output(registers, 0)
    }

    /// One run in the first lane, as far as it gets.
    pub fn curves(
        mut self,
        block: &'a Block,
        schedule: &'a Schedule,
        values: &[f64],
        accuracy: Accuracy,
        cancel: &AtomicBool,
    ) -> Curves {
        let width = self.problem.measures().count();
        let mut curves = Curves { width, unknowns: block.directions.len(), values: Vec::new(), slopes: Vec::new() };
        let mut slopes = vec![Lanes::default(); self.problem.directions.len()];
        for (index, stop) in schedule.stops.iter().enumerate() {
            match index {
                0 => self.load(0, block, schedule, values, accuracy),
                _ => self.go_on(0),
            }
            let mut has_arrived = false;
            while !self.solver.running().is_empty() && !cancel.load(Ordering::Relaxed) {
                has_arrived = self.solver.attempt().arrived.has(0);
            }
            if !has_arrived {
                break;
            }
            for observable in (0..width).filter(|_| stop.row.is_some()) {
                let Observed { value, factor } = self.observe(observable, Mask(1), &mut slopes);
                curves.values.push(value.0[0]);
                curves.slopes.extend(block.directions.iter().map(|direction| slopes[*direction].0[0] * factor.0[0]));
            }
        }
        curves
    }
}
