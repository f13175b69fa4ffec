//! A problem's right-hand side in the chosen coordinates, ready for a solver to call.

use std::cell::{Cell, OnceCell, RefCell};

use super::sliding::{SlidingMode, VectorField};
use super::{Coordinate, InvariantSum, Position, Problem, Span, keep_sums, transform_rates};
use crate::model::algebra::{Arena, Id};
use crate::model::eval::{Registers, Tape};

pub struct Flow<'a> {
    problem: Problem<'a>,
    pub coordinates: Vec<Coordinate>,
    pub sums: Vec<InvariantSum>,
    arena: Arena,
    rate_ids: Vec<Id>,
    rates: Evaluator,
    jacobian: OnceCell<Evaluator>,
    /// The parts that jump with the state, if there are any.
    thresholds: Option<Evaluator>,
    pub sliding: Cell<Option<SlidingMode>>,
    /// The times of the present segment. Rounding must not carry an evaluation over a switch at either end.
    pub segment: Cell<Span>,
    /// The last state whose rate was not a number at a finite point.
    pub undefined: Cell<Option<usize>>,
}

struct Evaluator {
    tape: Tape,
    registers: RefCell<Registers<f64>>,
}

impl Evaluator {
    fn new(problem: Problem, arena: &Arena, outputs: &[Id]) -> Self {
        let tape = problem.system.tape(arena, outputs);
        Self { registers: RefCell::new(tape.registers(problem.parameters)), tape }
    }

    #[inline(always)]
    fn eval(&self, time: f64, solved: &[f64], results: &mut [f64]) {
        self.tape.eval(&mut self.registers.borrow_mut(), time, solved, results);
    }
}

impl<'a> Flow<'a> {
    pub fn new(problem: Problem<'a>, coordinates: Vec<Coordinate>, sums: Vec<InvariantSum>) -> Self {
        let mut arena = problem.system.arena.clone();
        let plain_rates = keep_sums(&mut arena, &problem.system.rates, &sums);
        let mut rate_ids = transform_rates(&mut arena, &plain_rates, &coordinates);
        if problem.backward {
            rate_ids.iter_mut().for_each(|rate| *rate = arena.neg(*rate));
        }
        let jumps = arena.thresholds(&rate_ids);
        Self {
            rates: Evaluator::new(problem, &arena, &rate_ids),
            thresholds: (!jumps.is_empty()).then(|| Evaluator::new(problem, &arena, &jumps)),
            jacobian: OnceCell::new(),
            sliding: Cell::new(None),
            segment: Cell::new(Span { from: problem.from, to: problem.to }),
            undefined: Cell::new(None),
            problem,
            coordinates,
            sums,
            arena,
            rate_ids,
        }
    }

    pub fn cost(&self) -> usize {
        self.rates.tape.cost()
    }

    #[inline(always)]
    fn time(&self, elapsed: f64) -> f64 {
        let Span { from, to } = self.segment.get();
        (from + elapsed).max(from).min(to)
    }

    /// The rates at `elapsed` time into the segment.
    #[inline]
    pub fn rates(&self, elapsed: f64, solved: &[f64], rates: &mut [f64]) {
        match self.sliding.get() {
            Some(mode) => mode.rates(self, elapsed, solved, rates),
            None => self.free_rates(elapsed, solved, rates),
        }
    }

    #[cold]
    fn note_undefined(&self, state: usize, solved: &[f64]) {
        if self.coordinates.iter().zip(solved).all(|(coordinate, value)| coordinate.decode(*value).abs() < 1e150) {
            self.undefined.set(Some(state));
        }
    }

    /// The Jacobian, row after row.
    pub fn jacobian(&self, elapsed: f64, solved: &[f64]) -> Vec<f64> {
        let evaluator = self.jacobian.get_or_init(|| {
            let mut arena = self.arena.clone();
            let entries = arena.jacobian(&self.rate_ids, solved.len());
            Evaluator::new(self.problem, &arena, &entries)
        });
        let mut entries = vec![0.0; solved.len() * solved.len()];
        evaluator.eval(self.time(elapsed), solved, &mut entries);
        // The Jacobian only steers Newton's method, which can do without an infinite slope such as a root's at zero.
        entries.iter_mut().filter(|entry| !entry.is_finite()).for_each(|entry| *entry = 0.0);
        if let Some(mode) = self.sliding.get() {
            entries[mode.state * solved.len()..][..solved.len()].fill(0.0);
        }
        entries
    }

    pub fn has_thresholds(&self) -> bool {
        self.thresholds.is_some()
    }

    /// Which side of each threshold the state is on.
    pub fn sides(&self, elapsed: f64, solved: &[f64]) -> Vec<u64> {
        self.sliding.get().map_or_else(|| self.free_sides(elapsed, solved), |mode| mode.sides(self, elapsed, solved))
    }

    pub fn decode(&self, solved: &mut [f64]) {
        solved.iter_mut().zip(&self.coordinates).for_each(|(value, coordinate)| *value = coordinate.decode(*value));
        self.sums.iter().for_each(|sum| sum.project(solved));
    }

    /// Turns solved values, which `position` holds, into its own coordinates.
    pub fn convert(&self, position: &mut Position) {
        /// Near the least float, a value has lost digits that its logarithm still has.
        const LEAST: f64 = 1e-300;
        let mut state = position.solved.clone();
        self.decode(&mut state);
        for (index, (slot, value)) in position.solved.iter_mut().zip(state).enumerate() {
            *slot = match (position.coordinates[index], self.coordinates[index]) {
                (Coordinate::Log, Coordinate::Log) if value < LEAST => *slot,
                (Coordinate::Log, _) => value.max(LEAST).ln(),
                _ => value,
            };
        }
    }
}

impl VectorField for Flow<'_> {
    fn coordinates(&self) -> &[Coordinate] {
        &self.coordinates
    }

    #[inline]
    fn free_rates(&self, elapsed: f64, solved: &[f64], rates: &mut [f64]) {
        self.rates.eval(self.time(elapsed), solved, rates);
        if let Some(state) = rates.iter().position(|rate| rate.is_nan()) {
            self.note_undefined(state, solved);
        }
    }

    fn free_sides(&self, elapsed: f64, solved: &[f64]) -> Vec<u64> {
        let Some(thresholds) = &self.thresholds else { return Vec::new() };
        let mut values = vec![0.0; thresholds.tape.output_count()];
        thresholds.eval(self.time(elapsed), solved, &mut values);
        values.into_iter().map(f64::to_bits).collect()
    }
}
