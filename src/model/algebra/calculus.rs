//! Exact derivatives of expressions in the arena, as further expressions there.
//!
//! The method is forward-mode differentiation: one pass over the nodes, parts first. A jump has the derivative 0.

use super::arena::{Arena, Id, Node};
use super::operations::{Binary, Unary};

impl Arena {
    /// The derivative of each of `roots` by one state, one parameter or the time.
    pub fn derivatives(&mut self, roots: &[Id], by: Node) -> Vec<Id> {
        self.directional(roots, |leaf| if leaf == by { Id::ONE } else { Id::ZERO })
    }

    /// The derivatives by the first `states` states, row after row.
    pub fn jacobian(&mut self, roots: &[Id], states: usize) -> Vec<Id> {
        let columns: Vec<Vec<Id>> = (0..states).map(|state| self.derivatives(roots, Node::State(state))).collect();
        (0..roots.len()).flat_map(|row| columns.iter().map(move |column| column[row])).collect()
    }

    /// How `roots` change when each state, parameter and the time changes at the rate that `change` gives for it.
    pub fn directional(&mut self, roots: &[Id], change: impl Fn(Node) -> Id) -> Vec<Id> {
        let mut slopes = vec![Id::ZERO; self.len()];
        for id in self.reachable(roots) {
            let slope = |part: Id| slopes[part.index()];
            slopes[id.index()] = match self.node(id) {
                leaf @ (Node::State(_) | Node::Parameter(_) | Node::Time) => change(leaf),
                node if node.jumps() || node.parts().all(|part| slope(part) == Id::ZERO) => Id::ZERO,
                Node::Constant(_) => Id::ZERO,
                Node::Unary(op, a) => self.unary_slope(id, op, a, slope(a)),
                Node::Binary(op, a, b) => self.binary_slope(id, op, [a, b], [slope(a), slope(b)]),
                Node::Select(condition, a, b) => self.select(condition, slope(a), slope(b)),
            };
        }
        roots.iter().map(|root| slopes[root.index()]).collect()
    }

    fn unary_slope(&mut self, whole: Id, op: Unary, a: Id, slope: Id) -> Id {
        let (factor, divisor) = match op {
            Unary::Negate => return self.neg(slope),
            Unary::Sign | Unary::Floor => return Id::ZERO,
            Unary::Power(n) => {
                let lower = if n == 2 { a } else { self.unary(Unary::Power(n - 1), a) };
                (self.scale(f64::from(n), lower), Id::ONE)
            }
            Unary::Exp => (whole, Id::ONE),
            Unary::Ln => (Id::ONE, a),
            Unary::Log10 => (Id::ONE, self.scale(std::f64::consts::LN_10, a)),
            Unary::Sqrt => (Id::ONE, self.scale(2.0, whole)),
            Unary::Abs => (self.unary(Unary::Sign, a), Id::ONE),
            Unary::Sin => (self.unary(Unary::Cos, a), Id::ONE),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                (self.neg(sine), Id::ONE)
            }
            Unary::Sinh => (self.unary(Unary::Cosh, a), Id::ONE),
            Unary::Cosh => (self.unary(Unary::Sinh, a), Id::ONE),
            Unary::Tan => (self.one_and_square(Binary::Add, whole), Id::ONE),
            Unary::Tanh => (self.one_and_square(Binary::Subtract, whole), Id::ONE),
            Unary::Atan => (Id::ONE, self.one_and_square(Binary::Add, a)),
            Unary::Asin | Unary::Acos => {
                let rest = self.one_and_square(Binary::Subtract, a);
                (self.constant(if op == Unary::Asin { 1.0 } else { -1.0 }), self.unary(Unary::Sqrt, rest))
            }
        };
        let scaled = self.mul(factor, slope);
        self.div(scaled, divisor)
    }

    fn one_and_square(&mut self, op: Binary, a: Id) -> Id {
        let square = self.mul(a, a);
        self.binary(op, Id::ONE, square)
    }

    fn binary_slope(&mut self, whole: Id, op: Binary, [a, b]: [Id; 2], [slope_a, slope_b]: [Id; 2]) -> Id {
        match op {
            Binary::Add | Binary::Subtract => self.binary(op, slope_a, slope_b),
            Binary::Multiply => {
                let left = self.mul(slope_a, b);
                let right = self.mul(a, slope_b);
                self.add(left, right)
            }
            Binary::Divide => {
                let lost = self.mul(whole, slope_b);
                let top = self.sub(slope_a, lost);
                self.div(top, b)
            }
            Binary::Power => {
                let less_one = self.sub(b, Id::ONE);
                let lower = self.binary(Binary::Power, a, less_one);
                let by_base = self.mul(b, lower);
                // a^b·ln(a) tends to 0 with a, but evaluates to NaN there.
                let logarithm = self.unary(Unary::Ln, a);
                let product = self.mul(whole, logarithm);
                let by_exponent = self.select(a, product, Id::ZERO);
                let left = self.mul(by_base, slope_a);
                let right = self.mul(by_exponent, slope_b);
                self.add(left, right)
            }
            Binary::Min | Binary::Max => {
                let (low, high) = if op == Binary::Min { (a, b) } else { (b, a) };
                let first = self.binary(Binary::LessOrEqual, low, high);
                self.select(first, slope_a, slope_b)
            }
            Binary::Less | Binary::LessOrEqual | Binary::Equal => Id::ZERO,
        }
    }
}
