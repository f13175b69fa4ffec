//! The equations on one face: the states with given signs, where some are absent.
//!
//! Negative states are mirrored, so that every unknown is positive.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::analysis::numeric::{Equations, Expressions};
use crate::model::algebra::{Arena, Binary, Id, Node, Unary};
use crate::model::eval::Interval;

/// Stands for "positive" in tests of sign. Products of a few such bounds neither overflow nor vanish.
pub const POSITIVE: Interval = Interval::new(1e-70, 1e70);

pub struct Face {
    /// 1, 0 or −1 for each state.
    pub signs: Vec<f64>,
    pub formulas: Expressions,
    pub equations: Equations,
    pub is_linear: bool,
}

impl Face {
    pub fn new(rates: &Expressions, signs: &[f64]) -> Self {
        let mut formulas = rates.with_signs(signs).per_head();
        let roots = std::mem::take(&mut formulas.roots);
        for root in roots.into_iter().map(|root| vanishing_part(&formulas.arena, root)).collect::<Vec<_>>() {
            if root != Id::ZERO && !formulas.roots.contains(&root) {
                formulas.roots.push(root);
            }
        }
        let equations = Equations::new(&mut formulas, (0..signs.len()).filter(|state| signs[*state] != 0.0).collect());
        let nodes = formulas.arena.reachable(&formulas.roots);
        let is_linear = !nodes.iter().any(|id| formulas.arena.node(*id).jumps()) && equations.has_constant_slopes();
        Self { signs: signs.to_vec(), formulas, equations, is_linear }
    }

    /// Converts between the model's states and the face's, either way.
    pub fn mirror(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.signs).map(|(value, sign)| value * sign + 0.0).collect()
    }

    /// Whether a state of the model lies on the face or its edge, and solves its equations.
    pub fn is_solved_by(&mut self, state: &[f64]) -> bool {
        let within = state.iter().zip(&self.signs).all(|(value, sign)| *value == 0.0 || value * sign > 0.0);
        within && self.equations.hold_at(&self.mirror(state))
    }
}

/// A simpler formula with the same zeros among positive states.
fn vanishing_part(arena: &Arena, mut id: Id) -> Id {
    let never_zero = |id: Id| match arena.node(id) {
        Node::Constant(_) | Node::State(_) | Node::Unary(Unary::Exp, _) => id != Id::ZERO,
        _ => false,
    };
    loop {
        id = match arena.node(id) {
            Node::Unary(Unary::Negate | Unary::Power(_) | Unary::Abs | Unary::Sqrt, inner) => inner,
            Node::Binary(Binary::Divide, top, _) => top,
            Node::Binary(Binary::Multiply, a, b) if never_zero(a) => b,
            Node::Binary(Binary::Multiply, a, b) if never_zero(b) => a,
            _ => return id,
        }
    }
}

/// The faces that signs alone do not rule out, with the fewest states first. `None` if there are over `limit`.
pub fn possible_faces(
    rates: &Expressions,
    choices: &[f64],
    limit: usize,
    cancel: &AtomicBool,
) -> Option<Vec<Vec<f64>>> {
    let tape = rates.tape();
    let count = rates.width;
    let mut registers = tape.registers::<Interval>(&[]);
    let open = if choices.contains(&-1.0) { Interval::ENTIRE } else { Interval::NON_NEGATIVE };
    let mut faces = Vec::new();
    let mut waiting = vec![Vec::new()];
    let mut visits = 0;
    while let Some(signs) = waiting.pop() {
        visits += 1;
        if faces.len() > limit || visits > 8 * limit || cancel.load(Ordering::Relaxed) {
            return None;
        }
        for (state, slot) in registers.states_mut().iter_mut().enumerate() {
            *slot = signs.get(state).map_or(open, |sign| POSITIVE * Interval::new(*sign, *sign));
        }
        tape.run(&mut registers);
        if (0..count).map(|state| tape.output(&registers, state)).any(|rate| rate.low > 0.0 || rate.high < 0.0) {
            continue;
        } else if signs.len() == count {
            faces.push(signs);
        } else {
            waiting.extend(choices.iter().map(|sign| [&signs[..], &[*sign]].concat()));
        }
    }
    faces.sort_by_key(|signs| signs.iter().filter(|sign| **sign != 0.0).count());
    Some(faces)
}

/// For models with too many faces: those with two species at most, those that lack one at most, and `likely`.
pub fn some_faces(likely: Vec<f64>) -> Vec<Vec<f64>> {
    let count = likely.len();
    let face = |present: &dyn Fn(usize) -> bool| (0..count).map(|state| f64::from(u8::from(present(state)))).collect();
    let mut faces: Vec<Vec<f64>> = vec![face(&|_| false), face(&|_| true), likely];
    for first in 0..count {
        faces.push(face(&|state| state != first));
        let partners = first..if count <= 30 { count } else { first + 1 };
        faces.extend(partners.map(|second| face(&|state| state == first || state == second)));
    }
    let key = |signs: &Vec<f64>| (signs.iter().sum::<f64>() as usize, signs.iter().map(|sign| *sign == 0.0).collect());
    faces.sort_by_cached_key::<(usize, Vec<bool>), _>(key);
    faces.dedup();
    faces
}
