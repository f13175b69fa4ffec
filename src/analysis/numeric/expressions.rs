//! A model's rates with numbers in place of its parameters and absent states.

use super::largest;
use crate::model::algebra::{Arena, Binary, Id, Node};
use crate::model::eval::Tape;
use crate::model::{Setup, System};

#[derive(Clone)]
pub struct Expressions {
    pub arena: Arena,
    pub roots: Vec<Id>,
    /// How many states they may read.
    pub width: usize,
}

impl Expressions {
    /// The rates at the setup's values. A `varied` parameter becomes one more state, after the model's own.
    pub fn rates(setup: &Setup, varied: Option<usize>) -> Self {
        let system = setup.system();
        let count = setup.start().len();
        let leaf = |arena: &mut Arena, node| match node {
            Node::Parameter(index) if Some(index) == varied => arena.state(count),
            Node::Parameter(index) => arena.constant(setup.parameters()[index]),
            Node::State(index) => arena.state(index),
            _ => arena.constant(setup.from),
        };
        rebuild(&system.arena, &system.rates, count + usize::from(varied.is_some()), leaf)
    }

    /// The same formulas with each state multiplied by its sign, which may be 0.
    pub fn with_signs(&self, signs: &[f64]) -> Self {
        rebuild(&self.arena, &self.roots, self.width, |arena, node| {
            let Node::State(index) = node else { return Id::ZERO };
            let state = arena.state(index);
            arena.scale(signs.get(index).copied().unwrap_or(1.0), state)
        })
    }

    /// Divides each rate by its own state, where that is a factor.
    pub fn per_head(mut self) -> Self {
        for (state, root) in self.roots.iter_mut().enumerate() {
            *root = self.arena.per_head(*root, state).unwrap_or(*root);
        }
        self
    }

    pub fn tape(&self) -> Tape {
        Tape::compile(&self.arena, &self.roots, self.width, 0)
    }
}

/// A copy in a new arena. A product with zero is zero, as `x·ln(x)` and `x·y/(x + y)` are in the limit.
fn rebuild(source: &Arena, roots: &[Id], width: usize, leaf: impl Fn(&mut Arena, Node) -> Id) -> Expressions {
    let mut arena = Arena::default();
    let mut copies = vec![Id::ZERO; source.len()];
    for id in source.reachable(roots) {
        let copy = |part: Id| copies[part.index()];
        copies[id.index()] = match source.node(id) {
            Node::Constant(bits) => arena.constant(f64::from_bits(bits)),
            Node::Unary(op, a) => arena.unary(op, copy(a)),
            Node::Binary(Binary::Multiply | Binary::Divide, a, _) if copy(a) == Id::ZERO => Id::ZERO,
            Node::Binary(Binary::Multiply, _, b) if copy(b) == Id::ZERO => Id::ZERO,
            Node::Binary(op, a, b) => arena.binary(op, copy(a), copy(b)),
            Node::Select(condition, a, b) => arena.select(copy(condition), copy(a), copy(b)),
            node => leaf(&mut arena, node),
        };
    }
    Expressions { arena, roots: roots.iter().map(|root| copies[root.index()]).collect(), width }
}

/// A power of ten far above anything that the model's own numbers suggest.
pub fn magnitude_bound(system: &System, values: impl IntoIterator<Item = f64>) -> f64 {
    let constants = system.arena.reachable(&system.rates).into_iter().filter_map(|id| system.arena.value(id));
    let decades = largest(constants.chain(values).filter(|value| value.is_normal()).map(|value| value.abs().log10()));
    let exponent = (6.0 + 2.0 * decades).ceil().clamp(12.0, 60.0);
    format!("1e{exponent}").parse().unwrap_or(1e12)
}
