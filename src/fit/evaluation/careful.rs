//! Runs by the full solver, one at a time, with derivatives by finite differences.
//!
//! The solver starts anew wherever an input bends or process noise moves the state.

use std::sync::atomic::AtomicBool;

use super::Curves;
use crate::fit::problem::{Block, Expression, Measures, Neighbours, Problem, Protocol, Schedule, Stop};
use crate::model::Setup;
use crate::model::eval::Registers;
use crate::solve::{self, Failure, simulate};

/// What a step of the full solver costs, in operations of one lane for each instruction of the rates.
pub const STEP_COST: usize = 150;
/// Setting a run up costs about as much as this many steps.
const SETUP_STEPS: usize = 20;
/// Reading this many rows costs about one step.
const ROWS_A_STEP: usize = 8;
/// The least step of a finite difference, as a share of the unknown's width.
const LEAST_DIFFERENCE: f64 = 1e-4;
/// Below this tolerance, differences are central.
const CENTRAL: f64 = 1e-8;

#[derive(Clone, Copy)]
pub struct Accuracy {
    pub tolerance: f64,
    /// The solver's steps for one run.
    pub budget: usize,
}

pub struct Careful<'a> {
    measures: &'a Measures,
    protocol: &'a Protocol<'a>,
    assignment: &'a [usize],
    schedule: &'a Schedule,
    stops: &'a [Stop],
    options: solve::Options,
    cancel: &'a AtomicBool,
    /// A measure of the work so far.
    pub steps: usize,
    pub met_stiffness: bool,
    /// Why the last run that failed did so.
    pub failure: Option<Failure>,
}

impl<'a> Careful<'a> {
    pub fn new(
        measures: &'a Measures,
        protocol: &'a Protocol<'a>,
        assignment: &'a [usize],
        schedule: &'a Schedule,
        accuracy: Accuracy,
        cancel: &'a AtomicBool,
    ) -> Self {
        let Accuracy { tolerance, budget } = accuracy;
        let options = solve::Options { rtol: tolerance, max_steps: Some(budget), ..solve::Options::default() };
        let stops = &schedule.stops;
        Self {
            measures,
            protocol,
            assignment,
            schedule,
            stops,
            options,
            cancel,
            steps: 0,
            met_stiffness: false,
            failure: None,
        }
    }

    pub fn of_block(
        problem: &'a Problem,
        block: &'a Block,
        schedule: &'a Schedule,
        accuracy: Accuracy,
        cancel: &'a AtomicBool,
    ) -> Self {
        Self::new(problem.measures(), &block.experiment.protocol, &problem.assignment, schedule, accuracy, cancel)
    }

    /// Its runs end after this many rows.
    pub fn within(mut self, rows: usize) -> Self {
        if let Some(last) = self.stops.iter().position(|stop| stop.row == Some(rows - 1)) {
            self.stops = &self.stops[..=last];
        }
        self
    }

    /// The observables, as far as the run gets.
    pub fn run(&mut self, setup: &Setup) -> Curves {
        let Self { measures, protocol, schedule, .. } = *self;
        let mut curves = Curves { width: measures.count(), unknowns: 0, values: Vec::new(), slopes: Vec::new() };
        if setup.check().is_err() {
            return curves;
        }
        let mut readers: Vec<Reader> = measures.expressions.iter().map(|own| Reader::new(own, setup)).collect();
        let mut parameters = measures.parameters(protocol, setup.parameters());
        let mut state = setup.start().to_vec();
        let mut memory = state.repeat(schedule.memories);
        let mut from = protocol.start;
        for stretch in self.stops.split_inclusive(|stop| stop.bends || !stop.restarts.is_empty()) {
            let dates: Vec<f64> = stretch.iter().map(|stop| stop.date).collect();
            let to = dates[dates.len() - 1];
            let system = &measures.system;
            let problem = solve::Problem { system, parameters: &parameters, start: &state, from, to, ..setup.into() };
            let run = simulate(problem, &dates, &self.options, self.cancel);
            self.steps += run.outcome.steps + dates.len() / ROWS_A_STEP + SETUP_STEPS;
            self.met_stiffness |= run.outcome.stiff_from.is_some();
            for (stop, (_, reached)) in stretch.iter().zip(run.rows()) {
                if let Some(row) = stop.row {
                    curves.values.extend_from_slice(reached);
                    curves
                        .values
                        .extend(readers.iter_mut().map(|reader| reader.read(self, stop, row, reached, &memory)));
                }
                state.copy_from_slice(reached);
                for restart in &protocol.restarts[stop.restarts.clone()] {
                    if let Some(own) = state.get_mut(self.assignment[restart.series]) {
                        *own = restart.value;
                    }
                }
                if let Some(slot) = stop.memory {
                    memory[slot * state.len()..][..state.len()].copy_from_slice(&state);
                }
            }
            if run.times.len() < dates.len() {
                self.failure = run.outcome.failure;
                break;
            }
            measures.bend(protocol, to, &mut parameters);
            from = to;
        }
        curves
    }

    /// Gives a block's `curves` their derivatives. Those that a neighbouring run does not reach are NaN.
    pub fn differentiate(&mut self, problem: &Problem, block: &Block, values: &[f64], curves: &mut Curves) {
        let tolerance = self.options.rtol;
        let share = tolerance.sqrt().max(LEAST_DIFFERENCE);
        curves.unknowns = block.directions.len();
        curves.slopes = vec![f64::NAN; curves.values.len() * curves.unknowns];
        for (index, place) in problem.places(block).enumerate() {
            let shares = match tolerance < CENTRAL {
                true => [-share, share],
                false if values[place] >= problem.unknowns[place].high => [0.0, -share],
                false => [0.0, share],
            };
            let Neighbours { below, above, distance } = problem.neighbours(block, values, place, shares);
            let before = if shares[0] == 0.0 { curves.values.clone() } else { self.run(&below).values };
            let after = self.run(&above).values;
            // Changes within the solver's error would pass for knowledge of an unknown that has no effect.
            let shows = before.iter().zip(&after).any(|(a, b)| (a - b).abs() > tolerance * a.abs());
            let slots = curves.slopes.iter_mut().skip(index).step_by(curves.unknowns);
            for (slot, (before, after)) in slots.zip(before.iter().zip(&after)) {
                *slot = if shows { (after - before) / distance } else { 0.0 };
            }
        }
    }
}

/// Evaluates one expression along a run.
struct Reader<'a> {
    expression: &'a Expression,
    registers: Registers<f64>,
}

impl<'a> Reader<'a> {
    fn new(expression: &'a Expression, setup: &Setup) -> Self {
        Self {
            expression,
            registers: expression.formula.tape().registers(&[setup.parameters(), setup.start()].concat()),
        }
    }

    fn read(&mut self, careful: &Careful, stop: &Stop, row: usize, state: &[f64], memory: &[f64]) -> f64 {
        let tape = self.expression.formula.tape();
        for (index, input) in careful.measures.inputs.iter().zip(&careful.protocol.inputs) {
            self.registers.parameters_mut()[*index] = input.at(stop.date);
            tape.prepare(&mut self.registers);
        }
        let recalled = |lag: &usize| &memory[careful.schedule.recall(row, *lag) * state.len()..][..state.len()];
        let states = state.iter().chain(self.expression.lags.iter().flat_map(recalled));
        self.registers.states_mut().iter_mut().zip(states).for_each(|(slot, value)| *slot = *value);
        *self.registers.time_mut() = stop.date;
        tape.run(&mut self.registers);
        tape.output(&self.registers, 0)
    }
}
