//! Shrinks a box to the part where formulas can be zero, by forward-backward interval propagation (HC4).
//!
//! Bounds go forwards from the states to each formula, and then backwards from its zero to the states. That cuts
//! through many orders of magnitude at once, where halving would need thousands of boxes.

use crate::analysis::numeric::Expressions;
use crate::model::algebra::{Binary, Id, Node, Unary};
use crate::model::eval::{Interval, Number};

pub struct Contractor {
    nodes: Vec<(usize, Node)>,
    roots: Vec<Id>,
    bounds: Vec<Interval>,
    /// Whether a node is surely used, and not only on one side of a condition.
    needed: Vec<bool>,
}

impl Contractor {
    pub fn new(Expressions { arena, roots, .. }: &Expressions) -> Self {
        let nodes: Vec<_> = arena.reachable(roots).into_iter().map(|id| (id.index(), arena.node(id))).collect();
        let count = nodes.last().map_or(0, |(last, _)| last + 1);
        Self { nodes, roots: roots.clone(), bounds: vec![Interval::ENTIRE; count], needed: vec![false; count] }
    }

    /// Bounds on each formula over `region`.
    pub fn evaluate(&mut self, region: &[Interval]) -> impl Iterator<Item = Interval> {
        for (index, node) in &self.nodes {
            let of = |id: Id| self.bounds[id.index()];
            self.bounds[*index] = match *node {
                Node::Constant(bits) => Interval::splat(f64::from_bits(bits)),
                Node::State(state) => region[state],
                Node::Unary(op, a) => Interval::unary(op, of(a)),
                Node::Binary(op, a, b) => Interval::binary(op, of(a), of(b)),
                Node::Select(condition, a, b) => Interval::select(of(condition), of(a), of(b)),
                Node::Parameter(_) | Node::Time => Interval::ENTIRE,
            };
        }
        self.roots.iter().map(|root| self.bounds[root.index()])
    }

    /// Whether the formulas have neither a jump nor a pole in `region`.
    pub fn is_continuous(&mut self, region: &[Interval]) -> bool {
        let bounded = self.evaluate(region).all(|bounds| bounds.width().is_finite());
        bounded && self.nodes.iter().all(|(index, node)| !node.jumps() || self.bounds[*index].width() == 0.0)
    }

    /// One pass each way. `false` if nothing is left.
    pub fn contract(&mut self, region: &mut [Interval]) -> bool {
        if !self.evaluate(region).all(|bounds| bounds.contains(0.0)) {
            return false;
        }
        self.needed.fill(false);
        for root in &self.roots {
            self.bounds[root.index()] = Interval::splat(0.0);
            self.needed[root.index()] = true;
        }
        for (index, node) in self.nodes.iter().rev() {
            let whole = self.bounds[*index];
            let of = |id: Id| self.bounds[id.index()];
            let limits = match *node {
                _ if !self.needed[*index] => continue,
                _ if whole.is_empty() => return false,
                Node::State(state) => {
                    region[state] = whole;
                    continue;
                }
                Node::Unary(op, a) => [(a, argument(op, whole, of(a))), (a, Interval::ENTIRE)],
                Node::Binary(op, a, b) => {
                    let [left, right] = arguments(op, whole, of(a), of(b));
                    [(a, left), (b, right)]
                }
                Node::Select(condition, a, _) if !of(condition).contains(0.0) => [(a, whole); 2],
                Node::Select(condition, _, b) if of(condition).width() == 0.0 => [(b, whole); 2],
                _ => continue,
            };
            for (part, limit) in limits {
                self.bounds[part.index()] = self.bounds[part.index()].intersect(limit);
                self.needed[part.index()] = true;
            }
        }
        true
    }
}

/// What times `factor` can give `product`.
fn cofactor(product: Interval, factor: Interval) -> Interval {
    if product.contains(0.0) && factor.contains(0.0) { Interval::ENTIRE } else { product / factor }
}

/// The positive root, widened for the rounding of the exponent.
fn root(power: Interval, exponent: f64) -> Interval {
    Interval::binary(
        Binary::Power,
        power.intersect(Interval::NON_NEGATIVE),
        Interval::splat(1.0) / Interval::splat(exponent),
    )
}

fn argument(op: Unary, whole: Interval, known: Interval) -> Interval {
    let either = |above: Interval, below: Interval| known.intersect(above).hull(known.intersect(-below));
    match op {
        Unary::Negate => -whole,
        Unary::Abs => either(whole, whole),
        Unary::Power(exponent) => {
            let above = root(whole, exponent.into());
            either(above, if exponent % 2 == 0 { above } else { root(-whole, exponent.into()) })
        }
        Unary::Sqrt => Interval::unary(Unary::Power(2), whole),
        // A bound that underflowed to zero says nothing of its logarithm.
        Unary::Exp => Interval::unary(Unary::Ln, Interval::new(whole.low, whole.high.max(f64::MIN_POSITIVE))),
        Unary::Ln => Interval::unary(Unary::Exp, whole),
        _ => Interval::ENTIRE,
    }
}

fn arguments(op: Binary, whole: Interval, a: Interval, b: Interval) -> [Interval; 2] {
    match op {
        Binary::Add => [whole - b, whole - a],
        Binary::Subtract => [whole + b, a - whole],
        Binary::Multiply => [cofactor(whole, b), cofactor(whole, a)],
        Binary::Divide => [whole * b, cofactor(a, whole)],
        Binary::Power if a.low >= 0.0 && b.width() == 0.0 && whole.low > 0.0 => [root(whole, b.low), Interval::ENTIRE],
        Binary::Min => [Interval::new(whole.low, f64::INFINITY); 2],
        Binary::Max => [Interval::new(f64::NEG_INFINITY, whole.high); 2],
        _ => [Interval::ENTIRE; 2],
    }
}
