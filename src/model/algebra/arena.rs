//! The store of expressions. Equal expressions get one [`Id`], and a node's parts always precede it, so that
//! every pass is a plain loop.

use std::collections::HashMap;

use super::operations::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub const ZERO: Id = Id(0);
    pub const ONE: Id = Id(1);

    /// A position below [`Arena::len`], for tables with one entry a node.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`; read it with [`Arena::value`].
    Constant(u64),
    State(usize),
    Parameter(usize),
    Time,
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// The second where the first is not zero, or else the third.
    Select(Id, Id, Id),
}

impl Node {
    pub fn parts(self) -> impl Iterator<Item = Id> {
        match self {
            Self::Unary(_, a) => [Some(a), None, None],
            Self::Binary(_, a, b) => [Some(a), Some(b), None],
            Self::Select(a, b, c) => [Some(a), Some(b), Some(c)],
            _ => [None; 3],
        }
        .into_iter()
        .flatten()
    }

    /// Whether its value moves in steps.
    pub fn jumps(self) -> bool {
        matches!(
            self,
            Self::Unary(Unary::Sign | Unary::Floor, _)
                | Self::Binary(Binary::Less | Binary::LessOrEqual | Binary::Equal, ..)
        )
    }
}

/// What an expression depends on, besides parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses {
    pub state: bool,
    pub time: bool,
}

impl Uses {
    pub fn varies(self) -> bool {
        self.state || self.time
    }
}

#[derive(Clone, Debug)]
pub struct Arena {
    nodes: Vec<(Node, Uses)>,
    known: HashMap<Node, Id>,
}

impl Default for Arena {
    fn default() -> Self {
        let mut arena = Self { nodes: Vec::new(), known: HashMap::new() };
        arena.constant(0.0);
        arena.constant(1.0);
        arena
    }
}

impl Arena {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()].0
    }

    pub fn uses(&self, id: Id) -> Uses {
        self.nodes[id.index()].1
    }

    /// The value of a constant.
    pub fn value(&self, id: Id) -> Option<f64> {
        if let Node::Constant(bits) = self.node(id) { Some(f64::from_bits(bits)) } else { None }
    }

    /// The parts of `roots` that jump with the state.
    pub fn thresholds(&self, roots: &[Id]) -> Vec<Id> {
        let mut parts = self.reachable(roots);
        parts.retain(|id| self.node(*id).jumps() && self.uses(*id).state);
        parts
    }

    /// `roots` and all that they are made of, parts first.
    pub fn reachable(&self, roots: &[Id]) -> Vec<Id> {
        let mut needed = vec![false; roots.iter().max().map_or(0, |last| last.index() + 1)];
        roots.iter().for_each(|root| needed[root.index()] = true);
        for index in (0..needed.len()).rev() {
            if needed[index] {
                self.nodes[index].0.parts().for_each(|part| needed[part.index()] = true);
            }
        }
        (0..needed.len()).filter(|index| needed[*index]).map(|index| Id(index as u32)).collect()
    }

    fn intern(&mut self, node: Node) -> Id {
        let own = Uses { state: matches!(node, Node::State(_)), time: node == Node::Time };
        let with_part = |all: Uses, part: Uses| Uses { state: all.state || part.state, time: all.time || part.time };
        let uses = node.parts().map(|part| self.uses(part)).fold(own, with_part);
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push((node, uses));
            Id(self.nodes.len() as u32 - 1)
        })
    }

    pub fn constant(&mut self, value: f64) -> Id {
        // Adding zero turns -0 into 0.
        self.intern(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn state(&mut self, index: usize) -> Id {
        self.intern(Node::State(index))
    }

    pub fn parameter(&mut self, index: usize) -> Id {
        self.intern(Node::Parameter(index))
    }

    pub fn time(&mut self) -> Id {
        self.intern(Node::Time)
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Divide, a, b)
    }

    pub fn neg(&mut self, a: Id) -> Id {
        self.unary(Unary::Negate, a)
    }

    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        let factor = self.constant(factor);
        self.mul(factor, a)
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        if let Some(value) = self.value(a) {
            return self.constant(op.apply(value));
        }
        match (op, self.node(a)) {
            (Unary::Negate, Node::Unary(Unary::Negate, inner)) | (Unary::Ln, Node::Unary(Unary::Exp, inner)) => inner,
            _ => self.intern(Node::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        use Binary::{Add, Divide, Multiply, Power, Subtract};
        if let (Some(a), Some(b)) = (self.value(a), self.value(b)) {
            return self.constant(op.apply(a, b));
        }
        let negated = |id| if let Node::Unary(Unary::Negate, inner) = self.node(id) { Some(inner) } else { None };
        match (op, a, b, negated(a), negated(b)) {
            (Add, Id::ZERO, other, ..) | (Multiply, Id::ONE, other, ..) => other,
            (Add | Subtract, other, Id::ZERO, ..) | (Multiply | Divide, other, Id::ONE, ..) => other,
            (Multiply | Divide, Id::ZERO, ..) | (Multiply, _, Id::ZERO, ..) => Id::ZERO,
            (Subtract, ..) if a == b => Id::ZERO,
            (Subtract, Id::ZERO, ..) => self.neg(b),
            (Add, _, _, _, Some(b)) => self.sub(a, b),
            (Add, _, _, Some(a), _) => self.sub(b, a),
            (Subtract, _, _, _, Some(b)) => self.add(a, b),
            // Signs move outwards, where a sum absorbs them.
            (Multiply | Divide, _, other, Some(inner), _) => self.negated(op, inner, other),
            (Multiply | Divide, other, _, _, Some(inner)) => self.negated(op, other, inner),
            (Multiply, ..) if self.value(a) == Some(-1.0) => self.neg(b),
            (Multiply, ..) if self.value(b) == Some(-1.0) => self.neg(a),
            (Multiply, ..) if a == b => self.unary(Unary::Power(2), a),
            (Add | Multiply, ..) => self.intern(Node::Binary(op, a.min(b), a.max(b))),
            (Power, ..) => self.power(a, b),
            _ => self.intern(Node::Binary(op, a, b)),
        }
    }

    fn negated(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let positive = self.binary(op, a, b);
        self.neg(positive)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Id {
        match self.value(exponent) {
            Some(0.0) => Id::ONE,
            Some(1.0) => base,
            Some(0.5) => self.unary(Unary::Sqrt, base),
            Some(whole @ 2.0..=64.0) if whole.fract() == 0.0 => self.unary(Unary::Power(whole as u8), base),
            Some(whole @ -64.0..0.0) if whole.fract() == 0.0 => {
                let size = self.constant(-whole);
                let power = self.power(base, size);
                self.div(Id::ONE, power)
            }
            _ => self.intern(Node::Binary(Binary::Power, base, exponent)),
        }
    }

    pub fn select(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match self.value(condition) {
            Some(0.0) => otherwise,
            Some(value) if !value.is_nan() => then,
            _ if then == otherwise => then,
            _ => self.intern(Node::Select(condition, then, otherwise)),
        }
    }

    /// `roots` with nodes replaced, and simplified anew. `replace` sees each old node, parts first.
    pub fn substitute(&mut self, roots: &[Id], mut replace: impl FnMut(&mut Self, Node) -> Option<Id>) -> Vec<Id> {
        let mut new = vec![Id::ZERO; self.len()];
        for id in self.reachable(roots) {
            let node = self.node(id);
            new[id.index()] = replace(self, node).unwrap_or_else(|| match node {
                Node::Unary(op, a) => self.unary(op, new[a.index()]),
                Node::Binary(op, a, b) => self.binary(op, new[a.index()], new[b.index()]),
                Node::Select(a, b, c) => self.select(new[a.index()], new[b.index()], new[c.index()]),
                _ => id,
            });
        }
        roots.iter().map(|root| new[root.index()]).collect()
    }
}
