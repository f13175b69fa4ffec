//! The stable and unstable manifolds of the saddles of a model with two states: runs from just beside each, along its
//! eigenvectors, backwards and forwards in time.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use super::numeric::largest;
use super::plane::Window;
use super::{Equilibria, Equilibrium, Kind};
use crate::model::Setup;
use crate::solve::{Options, Problem, Span, Step, integrate};

/// Distances are shares of the view.
const FIRST_OFFSET: f64 = 1e-5;
const SPACING: f64 = 0.01;
const MOST_STEPS: usize = 600;
const MOST_SADDLES: usize = 16;
/// In the saddle's own time scale, how long an orbit is followed at most.
const LONGEST_TIME: f64 = 2000.0;
const TOLERANCE: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq)]
pub struct Separatrix {
    /// Whether runs along it approach the saddle.
    pub stable: bool,
    /// From the saddle outwards, as the first and the second state.
    pub points: Vec<[f64; 2]>,
}

/// Up to four for each saddle. A saddle with a negative coordinate counts only while it is in view.
pub fn separatrices(
    setup: &Setup,
    equilibria: &Equilibria,
    view: [[f64; 2]; 2],
    log: [bool; 2],
    cancel: &AtomicBool,
) -> Vec<Separatrix> {
    let Some(window) = Window::new(view, log).filter(|_| setup.start().len() == 2) else { return Vec::new() };
    let in_view = |point: &Equilibrium| (0..2).all(|axis| (view[axis][0]..=view[axis][1]).contains(&point.state[axis]));
    let saddles =
        equilibria.points.iter().filter(|point| point.kind == Kind::Saddle && (point.nonnegative || in_view(point)));
    let mut found = Vec::new();
    for saddle in saddles.take(MOST_SADDLES) {
        for (value, vector) in saddle.eigenvalues.iter().zip(&saddle.eigenvectors) {
            let extent = |axis: usize| match (log[axis], saddle.state[axis]) {
                (true, 0.0) => view[axis][0],
                (true, own) => own,
                (false, _) => view[axis][1] - view[axis][0],
            };
            let offset = FIRST_OFFSET / largest([0, 1].map(|axis| vector[axis].re / extent(axis)));
            for side in [offset, -offset] {
                let start = [0, 1].map(|axis| saddle.state[axis] + side * vector[axis].re);
                // The margin of a plot of populations is no place for them.
                if (0..2).any(|axis| start[axis] < 0.0 && saddle.nonnegative && window.place(axis, 0.0).max(0.0) < 0.1)
                {
                    continue;
                }
                let problem = Problem {
                    start: &start,
                    from: 0.0,
                    to: LONGEST_TIME / value.re.abs(),
                    backward: value.re < 0.0,
                    ..setup.into()
                };
                let mut points = vec![[saddle.state[0], saddle.state[1]]];
                follow(problem, window, equilibria, cancel, &mut points);
                found.push(Separatrix { stable: problem.backward, points });
            }
        }
    }
    found
}

/// Adds the orbit's points until it has reached an equilibrium or gone far out of view.
fn follow(problem: Problem, window: Window, equilibria: &Equilibria, cancel: &AtomicBool, points: &mut Vec<[f64; 2]>) {
    let place = |state: &[f64]| [0, 1].map(|axis| window.place(axis, state[axis]).clamp(-1e3, 1e3));
    let distance = |a: [f64; 2], b: [f64; 2]| largest([a[0] - b[0], a[1] - b[1]]);
    let origin = place(problem.start);
    let bound = 3.0 + largest(origin);
    let mut last = origin;
    let mut left = false;
    let mut steps = 0;
    let mut observer = |step: &dyn Step| {
        let Span { from, to } = step.span();
        let mut state = [0.0; 2];
        step.state_at(to, &mut state);
        let here = place(&state);
        let parts = (distance(last, here) / SPACING).ceil().clamp(1.0, 32.0);
        for part in 1..=parts as usize {
            step.state_at(from + (to - from) * part as f64 / parts, &mut state);
            points.push(state);
        }
        last = here;
        left = left || distance(origin, here) > SPACING;
        steps += 1;
        let arrived = left && equilibria.points.iter().any(|point| distance(place(&point.state), here) < 0.1 * SPACING);
        if arrived || steps >= MOST_STEPS || largest(here) > bound {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    integrate(problem, &Options { rtol: TOLERANCE, ..Options::default() }, cancel, &mut observer);
}
