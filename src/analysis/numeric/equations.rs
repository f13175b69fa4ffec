//! Formulas that should be zero, with their exact slopes, and Newton's method on them.

use super::{Elimination, Expressions, Matrix, Rounded, agree, largest};
use crate::model::algebra::{Arena, Id, Node};
use crate::model::eval::{Interval, Number, Registers, Tape};

/// The share of its terms below which a rate is zero.
pub const AT_REST: f64 = 1e-13;
/// The shares of Newton's step that are tried in turn.
const DAMPINGS: [f64; 5] = [1.0, 0.4, 0.1, 0.01, 1e-4];
/// A step is slow if it leaves this share of the squared error, and so many of them end the attempt.
const SLOW: f64 = 0.8;
const MOST_SLOW_STEPS: usize = 5;
/// Further steps that a root may take for its last digits.
const POLISHING_STEPS: usize = 3;
/// The greatest share that an unknown with no floor may lose in one step.
const GREATEST_LOSS: f64 = 0.97;

/// Points hold every state. Steps, directions and columns hold the unknowns only.
#[derive(Clone)]
pub struct Equations {
    pub unknowns: Vec<usize>,
    values: Tape,
    /// Column after column.
    slopes: Tape,
    value_registers: Registers<Rounded>,
    slope_registers: Registers<f64>,
    rounded_slope_registers: Registers<Rounded>,
}

impl Equations {
    pub fn new(formulas: &mut Expressions, unknowns: Vec<usize>) -> Self {
        Self::compile(formulas, unknowns, 0)
    }

    /// The `rates` of all states, for a number of `parameters` that are set later.
    pub fn with_parameters(arena: Arena, rates: Vec<Id>, parameters: usize) -> Self {
        let width = rates.len();
        Self::compile(&mut Expressions { arena, roots: rates, width }, (0..width).collect(), parameters)
    }

    fn compile(Expressions { arena, roots, width }: &mut Expressions, unknowns: Vec<usize>, parameters: usize) -> Self {
        let slopes: Vec<Id> = unknowns.iter().flat_map(|state| arena.derivatives(roots, Node::State(*state))).collect();
        let [values, slopes] = [&*roots, &slopes].map(|outputs| Tape::compile(arena, outputs, *width, parameters));
        Self {
            unknowns,
            value_registers: values.registers(&[]),
            slope_registers: slopes.registers(&[]),
            rounded_slope_registers: slopes.registers(&[]),
            values,
            slopes,
        }
    }

    pub fn set_parameters(&mut self, parameters: &[f64]) {
        self.value_registers = self.values.registers(parameters);
        self.slope_registers = self.slopes.registers(parameters);
        self.rounded_slope_registers = self.slopes.registers(parameters);
    }

    pub fn count(&self) -> usize {
        self.values.output_count()
    }

    /// A measure of the work in one step of Newton's method.
    pub fn cost(&self) -> usize {
        self.values.cost() + self.slopes.cost() + self.unknowns.len().pow(3) / 4 + 40
    }

    pub fn slope_tape(&self) -> &Tape {
        &self.slopes
    }

    /// Whether no slope depends on the states. Jumps have no slope, and must be ruled out besides.
    pub fn has_constant_slopes(&self) -> bool {
        let everywhere = vec![Interval::ENTIRE; self.unknowns.last().map_or(0, |last| last + 1)];
        let bounds = self.slopes.eval_once(&[], Interval::ENTIRE, &everywhere);
        bounds.iter().all(|slope| slope.width().is_finite() && slope.width() <= 1e-14 * slope.low.abs())
    }

    pub fn values(&mut self, point: &[f64]) -> Vec<Rounded> {
        run(&self.values, &mut self.value_registers, point).collect()
    }

    /// The greatest share of its terms that any equation is off by.
    pub fn misfit(&mut self, point: &[f64]) -> f64 {
        largest(run(&self.values, &mut self.value_registers, point).map(Rounded::misfit))
    }

    pub fn jacobian(&mut self, point: &[f64]) -> Matrix {
        let height = self.count();
        let width = self.unknowns.len();
        Matrix::from_iterator(height, width, run(&self.slopes, &mut self.slope_registers, point))
    }

    /// The Jacobian with zeros in place of rounding errors.
    pub fn clean_jacobian(&mut self, point: &[f64]) -> Matrix {
        let height = self.count();
        let width = self.unknowns.len();
        let slopes = run(&self.slopes, &mut self.rounded_slope_registers, point);
        Matrix::from_iterator(height, width, slopes.map(Rounded::cleaned))
    }

    /// Whether all equations hold, in the limit where a zero state makes one undefined.
    pub fn hold_at(&mut self, point: &[f64]) -> bool {
        const NEARLY: f64 = 1e-10;
        let values = self.values(point);
        if values.iter().all(|value| value.misfit().is_finite()) || !point.contains(&0.0) {
            return values.iter().all(|value| value.misfit() <= NEARLY);
        }
        let [near, nearer] = [1e-60, 1e-120].map(|tiny| self.values(&off_zero(point, tiny)));
        let vanishes =
            |row: usize| nearer[row].misfit() <= NEARLY || nearer[row].value.abs() < 0.5 * near[row].value.abs();
        (0..values.len())
            .all(|row| values[row].misfit() <= NEARLY || (values[row].misfit().is_infinite() && vanishes(row)))
    }

    /// The Jacobian, with its undefined entries taken as limits from above zero. Some may stay undefined or infinite.
    pub fn limit_jacobian(&mut self, point: &[f64]) -> Matrix {
        let mut jacobian = self.clean_jacobian(point);
        if jacobian.iter().all(|entry| entry.is_finite()) {
            return jacobian;
        }
        let [near, nearer, nearest] = [1e-30, 1e-60, 1e-90].map(|tiny| self.clean_jacobian(&off_zero(point, tiny)));
        // A limit must not depend on which state nears zero first.
        let mut lopsided = off_zero(point, 1e-90);
        point.iter().zip(&mut lopsided).filter(|(value, _)| **value == 0.0).take(1).for_each(|(_, slot)| *slot = 7e-90);
        let lopsided = self.clean_jacobian(&lopsided);
        for (index, entry) in jacobian.iter_mut().enumerate().filter(|(_, entry)| !entry.is_finite()) {
            *entry = limit_of([near[index], nearer[index], nearest[index]], lopsided[index]);
        }
        jacobian
    }

    /// The slopes by relative changes of the unknowns, as shares of each equation's terms.
    pub fn elasticities(&mut self, point: &[f64], floors: &[f64]) -> Matrix {
        let values = self.values(point);
        let mut matrix = self.clean_jacobian(point);
        self.make_relative(&mut matrix, &values, point, floors);
        matrix
    }

    /// Scales a Jacobian as [`Equations::elasticities`] does, and gives the rows' weights.
    fn make_relative(&self, matrix: &mut Matrix, values: &[Rounded], point: &[f64], floors: &[f64]) -> Vec<f64> {
        let mut weights = Vec::with_capacity(values.len());
        for (row, value) in values.iter().enumerate() {
            let mut size = value.size;
            for (column, state) in self.unknowns.iter().enumerate() {
                matrix[(row, column)] *= point[*state].abs() + floors[*state];
                size = size.max(matrix[(row, column)].abs());
            }
            let weight = if size > 0.0 { size.recip() } else { 1.0 };
            (0..self.unknowns.len()).for_each(|column| matrix[(row, column)] *= weight);
            weights.push(weight);
        }
        weights
    }

    /// `point` after a step that is relative to each unknown's size plus its floor. With no floor it keeps its sign.
    pub fn moved(&self, point: &[f64], floors: &[f64], step: &[f64], length: f64) -> Vec<f64> {
        let mut moved = point.to_vec();
        for (state, part) in self.unknowns.iter().zip(step) {
            let change = length * part * (point[*state].abs() + floors[*state]);
            let crosses = floors[*state] == 0.0 && change / point[*state] < -GREATEST_LOSS;
            moved[*state] += if crosses { -GREATEST_LOSS * point[*state] } else { change };
        }
        moved
    }

    /// The step that [`Equations::moved`] would take from one point to another.
    pub fn relative_step(&self, from: &[f64], floors: &[f64], to: &[f64]) -> Vec<f64> {
        self.unknowns.iter().map(|at| (to[*at] - from[*at]) / (from[*at].abs() + floors[*at])).collect()
    }

    /// A root near `start`, by damped Newton steps that stay perpendicular to `across`.
    pub fn solve(&mut self, start: &[f64], floors: &[f64], across: Option<&[f64]>, steps: usize) -> Option<Vec<f64>> {
        let mut point = start.to_vec();
        let mut values = self.values(start);
        let mut slow_steps = 0;
        for step_number in 0..=steps + POLISHING_STEPS {
            let mut matrix = self.jacobian(&point);
            // A slope may be infinite at the very root, as that of a square root is.
            if !matrix.iter().all(|slope| slope.is_finite()) || values.iter().any(|value| !value.value.is_finite()) {
                return (self.misfit(&point) <= AT_REST).then_some(point);
            }
            let weights = self.make_relative(&mut matrix, &values, &point, floors);
            let mut right: Vec<f64> =
                values.iter().zip(&weights).map(|(value, weight)| -value.value * weight).collect();
            let misfit = largest(right.iter().copied());
            let hopeless = misfit > AT_REST && (step_number >= steps || slow_steps > MOST_SLOW_STEPS);
            if misfit <= 0.3 * f64::EPSILON || step_number == steps + POLISHING_STEPS || hopeless {
                return (misfit <= AT_REST).then_some(point);
            }
            if let Some(across) = across {
                matrix = matrix.insert_row(right.len(), 0.0);
                across.iter().enumerate().for_each(|(column, part)| matrix[(right.len(), column)] = *part);
                right.push(0.0);
            }
            let (step, _) = Elimination::new(matrix, 1e-13).solve(&right);
            let error = |values: &[Rounded]| -> f64 {
                values.iter().zip(&weights).map(|(value, weight)| (value.value * weight).powi(2)).sum()
            };
            let before = error(&values);
            let lengths: &[f64] = if misfit <= AT_REST { &[1.0] } else { &DAMPINGS };
            let better = lengths.iter().find_map(|length| {
                let trial = self.moved(&point, floors, &step, *length);
                let values = self.values(&trial);
                (error(&values) < before).then_some((trial, values))
            });
            let Some(better) = better else { return (misfit <= AT_REST).then_some(point) };
            (point, values) = better;
            slow_steps += usize::from(error(&values) > SLOW * before);
        }
        None
    }
}

fn run<'a, T: Number>(tape: &'a Tape, registers: &'a mut Registers<T>, point: &[f64]) -> impl Iterator<Item = T> + 'a {
    registers.states_mut().iter_mut().zip(point).for_each(|(slot, value)| *slot = T::splat(*value));
    tape.run(registers);
    (0..tape.output_count()).map(|index| tape.output(registers, index))
}

/// The limit of a slope from its values at distances from zero that shrink by one factor, and at a `lopsided` one.
fn limit_of([near, nearer, nearest]: [f64; 3], lopsided: f64) -> f64 {
    /// The ratios of successive changes up to which they converge, and of successive values that vanish or diverge.
    const CONVERGES: f64 = 0.6;
    const DIVERGES: f64 = 1.2;
    let first = nearer - near;
    let second = nearest - nearer;
    let is_even = (lopsided - nearest).abs() <= (1e-9 * nearest.abs()).max(second.abs());
    if second.abs() <= CONVERGES * first.abs() && is_even {
        // A power of the distance shrinks geometrically, which Aitken's extrapolation takes out.
        let limit = if second == 0.0 { nearest } else { nearest - second * second / (second - first) };
        return if limit.abs() <= 1e-9 * second.abs() { 0.0 } else { limit };
    }
    match nearer.abs() / near.abs() {
        _ if nearer == 0.0 => 0.0,
        ratio if ratio < CONVERGES => 0.0,
        ratio if ratio > DIVERGES => f64::INFINITY.copysign(nearer),
        _ if agree(&[near, nearest], &[nearest, lopsided], 1e-9) => nearest,
        _ => f64::NAN,
    }
}

fn off_zero(point: &[f64], tiny: f64) -> Vec<f64> {
    point.iter().map(|value| if *value == 0.0 { tiny } else { *value }).collect()
}
