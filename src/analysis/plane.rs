//! The nullclines, by marching squares, and the direction field, in the plane of two states.

use std::collections::HashMap;

use super::numeric::{Expressions, Rounded};
use crate::model::Setup;
use crate::model::eval::{LANES, Lanes, Number, Tape, vectorized};

/// Cells along each side of the grid on which nullclines are sought.
const CELLS: usize = 63;
const SIDE: usize = CELLS + 1;
pub(super) const GAP: [f64; 2] = [f64::NAN; 2];

/// The part of a plane that is shown, with places in it from 0 to 1 along each axis.
#[derive(Clone, Copy)]
pub(super) struct Window {
    view: [[f64; 2]; 2],
    log: [bool; 2],
}

impl Window {
    /// `None` if it is empty, or a logarithmic axis reaches zero.
    pub fn new(view: [[f64; 2]; 2], log: [bool; 2]) -> Option<Self> {
        let scaled = [0, 1].map(|axis| view[axis].map(|end| if log[axis] { end.ln() } else { end }));
        scaled.iter().all(|[low, high]| low < high && (high - low).is_finite()).then_some(Self { view: scaled, log })
    }

    pub fn value(&self, axis: usize, place: f64) -> f64 {
        let [low, high] = self.view[axis];
        let scaled = low + place * (high - low);
        if self.log[axis] { scaled.exp() } else { scaled }
    }

    pub fn place(&self, axis: usize, value: f64) -> f64 {
        let [low, high] = self.view[axis];
        (if self.log[axis] { value.ln() } else { value } - low) / (high - low)
    }
}

/// Two states, with the others held still. A model that depends on time is taken at its start.
#[derive(Clone, Debug)]
pub struct Plane {
    axes: [usize; 2],
    held: Vec<f64>,
    rates: Tape,
    /// For each axis, its rate without the factor that is its own state.
    factors: [Tape; 2],
    /// Whether that factor was taken out, so that the state's zero is a nullcline too.
    has_axis: [bool; 2],
}

impl Plane {
    pub fn new(setup: &Setup, axes: [usize; 2], held: &[f64]) -> Self {
        let mut formulas = Expressions::rates(setup, None);
        formulas.roots = axes.map(|state| formulas.roots[state]).to_vec();
        let rates = formulas.tape();
        let tape = |formulas: &Expressions, root| Tape::compile(&formulas.arena, &[root], formulas.width, 0);
        let quotients = [0, 1].map(|axis| {
            let quotient = formulas.arena.per_head(formulas.roots[axis], axes[axis])?;
            let quotient = tape(&formulas, quotient);
            // `x·(r − h/x)` is not zero with x, and `abs(x)` has the factor only above zero.
            let [near, nearer, mirrored] = [1e-60, 1e-120, -0.37].map(|own| {
                let mut state: Vec<f64> = held.iter().map(|value| if *value == 0.0 { 0.61 } else { *value }).collect();
                state[axes[axis]] = own;
                (own * quotient.eval_once(&[], 0.0, &state)[0], rates.eval_once(&[], 0.0, &state)[axis])
            });
            let differs = mirrored.0 * mirrored.1 < 0.0;
            (nearer.0.abs() <= 0.5 * near.0.abs() && !differs).then_some(quotient)
        });
        let has_axis = quotients.each_ref().map(Option::is_some);
        let mut roots = formulas.roots.iter();
        let factors = quotients.map(|quotient| {
            let root = roots.next().copied().unwrap_or(formulas.roots[0]);
            quotient.unwrap_or_else(|| tape(&formulas, root))
        });
        Self { axes, held: held.to_vec(), rates, factors, has_axis }
    }

    /// For each axis, the lines on which its state does not change. A point of NaN ends each line.
    pub fn nullclines(&self, view: [[f64; 2]; 2], log: [bool; 2]) -> [Vec<[f64; 2]>; 2] {
        let Some(window) = Window::new(view, log) else { return Default::default() };
        // A little inside, since a rate may be undefined on the very axis.
        let lines = [0, 1].map(|axis| {
            std::array::from_fn(|index| window.value(axis, (index as f64 / CELLS as f64).clamp(1e-9, 1.0)))
        });
        [0, 1].map(|axis| {
            let mut points = self.contour(&self.factors[axis], &lines);
            if self.has_axis[axis] && !log[axis] && (view[axis][0]..=view[axis][1]).contains(&0.0) {
                points.extend(view[1 - axis].map(|other| if axis == 0 { [0.0, other] } else { [other, 0.0] }));
                points.push(GAP);
            }
            points
        })
    }

    /// Places on a grid of `count` columns and rows, each with the two rates there.
    pub fn field(&self, view: [[f64; 2]; 2], log: [bool; 2], count: [usize; 2]) -> Vec<([f64; 2], [f64; 2])> {
        let Some(window) = Window::new(view, log) else { return Vec::new() };
        let mut registers = self.rates.registers::<Rounded>(&[]);
        let mut state = self.held_as();
        let arrow = |cell: usize| {
            let index = [cell % count[0], cell / count[0]];
            let point = [0, 1].map(|axis| window.value(axis, (index[axis] as f64 + 0.5) / count[axis] as f64));
            state[self.axes[0]] = Rounded::splat(point[0]);
            state[self.axes[1]] = Rounded::splat(point[1]);
            let mut rates = [Rounded::default(); 2];
            self.rates.eval(&mut registers, Rounded::default(), &state, &mut rates);
            (point, rates.map(Rounded::cleaned))
        };
        (0..count[0] * count[1]).map(arrow).filter(|(_, rates)| rates.iter().all(|rate| rate.is_finite())).collect()
    }

    fn held_as<T: Number>(&self) -> Vec<T> {
        self.held.iter().map(|value| T::splat(*value)).collect()
    }

    /// Row after row.
    fn on_grid(&self, tape: &Tape, lines: &[[f64; SIDE]; 2]) -> Vec<f64> {
        let mut registers = tape.registers::<Lanes>(&[]);
        let mut values = Vec::with_capacity(SIDE * SIDE);
        registers.states_mut().copy_from_slice(&self.held_as());
        vectorized(
            #[inline(always)]
            || {
                for first in (0..SIDE * SIDE).step_by(LANES) {
                    registers.states_mut()[self.axes[0]] = Lanes::from_fn(|lane| lines[0][first % SIDE + lane]);
                    registers.states_mut()[self.axes[1]] = Lanes::splat(lines[1][first / SIDE]);
                    tape.run(&mut registers);
                    values.extend(tape.output(&registers, 0).0);
                }
            },
        );
        values
    }

    /// Marching squares. An edge is known by the grid points at its ends.
    fn contour(&self, tape: &Tape, lines: &[[f64; SIDE]; 2]) -> Vec<[f64; 2]> {
        let values = self.on_grid(tape, lines);
        let mut registers = tape.registers::<f64>(&[]);
        registers.states_mut().copy_from_slice(&self.held);
        let mut value_at = |point: [f64; 2]| {
            registers.states_mut()[self.axes[0]] = point[0];
            registers.states_mut()[self.axes[1]] = point[1];
            tape.run(&mut registers);
            tape.output(&registers, 0)
        };
        let place = |node: usize| [lines[0][node % SIDE], lines[1][node / SIDE]];
        let mut points: Vec<[f64; 2]> = Vec::new();
        let mut links: Vec<Vec<usize>> = Vec::new();
        let mut crossings: HashMap<[usize; 2], Option<usize>> = HashMap::new();
        for corner in (0..CELLS * SIDE).filter(|node| node % SIDE < CELLS) {
            let [a, b, c, d] = [corner, corner + 1, corner + SIDE + 1, corner + SIDE];
            if [b, c, d].iter().all(|node| (values[*node] > 0.0) == (values[a] > 0.0)) {
                continue;
            }
            let mut cross = |edge: [usize; 2]| {
                let ends = edge.map(|node| values[node]);
                let changes = (ends[0] > 0.0) != (ends[1] > 0.0) && ends.iter().all(|value| !value.is_nan());
                *crossings.entry(edge).or_insert_with(|| {
                    points.push(zero_between(edge.map(place), changes.then_some(ends)?, &mut value_at)?);
                    links.push(Vec::new());
                    Some(points.len() - 1)
                })
            };
            let mut found: Vec<usize> = [[a, b], [b, c], [d, c], [a, d]].into_iter().filter_map(&mut cross).collect();
            if found.len() == 4
                && ([a, b, c, d].iter().map(|node| values[*node]).sum::<f64>() > 0.0) != (values[a] > 0.0)
            {
                found.rotate_left(1);
            }
            for pair in found.chunks_exact(2) {
                links[pair[0]].push(pair[1]);
                links[pair[1]].push(pair[0]);
            }
        }
        chain(&points, links)
    }
}

/// Where a function that changes sign along an edge is zero. `None` where it passes through a pole instead.
fn zero_between(
    [from, to]: [[f64; 2]; 2],
    ends: [f64; 2],
    value_at: &mut impl FnMut([f64; 2]) -> f64,
) -> Option<[f64; 2]> {
    let point = |share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    let mut shares = [0.0, 1.0];
    let mut values = ends;
    for _ in 0..5 {
        let middle = (shares[0] + shares[1]) / 2.0;
        let value = value_at(point(middle));
        let side = usize::from((value > 0.0) != (values[0] > 0.0));
        shares[side] = middle;
        values[side] = value;
    }
    let share = shares[0] + (shares[1] - shares[0]) * values[0] / (values[0] - values[1]);
    ((values[0] - values[1]).abs() <= 2.0 * (ends[0] - ends[1]).abs() && share.is_finite()).then(|| point(share))
}

/// Joins linked points into lines, the open ones first and then the loops.
fn chain(points: &[[f64; 2]], mut links: Vec<Vec<usize>>) -> Vec<[f64; 2]> {
    let mut lines = Vec::new();
    for neighbours in [1, 2] {
        for mut at in 0..points.len() {
            if links[at].len() != neighbours {
                continue;
            }
            lines.push(points[at]);
            while let Some(next) = links[at].pop() {
                links[next].retain(|other| *other != at);
                lines.push(points[next]);
                at = next;
            }
            lines.push(GAP);
        }
    }
    lines
}
