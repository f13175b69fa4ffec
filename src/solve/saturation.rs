//! Recognizes a function that is zero with its argument, as the force of infection 1 − exp(−I) is, and takes that
//! argument out as a factor.

use crate::model::algebra::{Arena, Binary, Id, Node, Unary};

pub struct Saturation {
    shape: Shape,
    pub argument: Id,
}

enum Shape {
    /// Such as tanh u.
    Odd,
    /// eᵘ − 1 times this sign.
    Exponential(f64),
    /// The logarithm of this, which is 1 + u.
    Logarithm(Id),
}

impl Saturation {
    pub fn of(arena: &Arena, id: Id) -> Option<Self> {
        let exponential = |part: Id, sign: f64| match arena.node(part) {
            Node::Unary(Unary::Exp, argument) => Some(Self { shape: Shape::Exponential(sign), argument }),
            _ => None,
        };
        match arena.node(id) {
            Node::Unary(Unary::Tanh | Unary::Atan | Unary::Sinh, argument) => {
                Some(Self { shape: Shape::Odd, argument })
            }
            Node::Binary(Binary::Subtract, Id::ONE, part) => exponential(part, -1.0),
            Node::Binary(Binary::Subtract, part, Id::ONE) => exponential(part, 1.0),
            Node::Unary(Unary::Ln, sum) => match arena.node(sum) {
                Node::Binary(Binary::Add, Id::ONE, argument) => Some(Self { shape: Shape::Logarithm(sum), argument }),
                _ => None,
            },
            _ => None,
        }
    }

    /// The function, `whole`, over its argument, in a form that loses no digits near zero.
    pub fn slope(&self, arena: &mut Arena, whole: Id) -> Id {
        let ratio = |arena: &mut Arena, top: Id, bottom: Id| {
            let quotient = arena.div(top, bottom);
            arena.select(bottom, quotient, Id::ONE)
        };
        match self.shape {
            Shape::Odd => ratio(arena, whole, self.argument),
            // The rounding of the sum cancels between the logarithm and the difference.
            Shape::Logarithm(sum) => {
                let excess = arena.sub(sum, Id::ONE);
                ratio(arena, whole, excess)
            }
            // eᵘ − 1 = (eᵘ + 1)·tanh(u/2)
            Shape::Exponential(sign) => {
                let half = arena.scale(0.5, self.argument);
                let tanh = arena.unary(Unary::Tanh, half);
                let flattening = ratio(arena, tanh, half);
                let power = arena.unary(Unary::Exp, self.argument);
                let sum = arena.add(power, Id::ONE);
                let mean = arena.scale(0.5 * sign, sum);
                arena.mul(mean, flattening)
            }
        }
    }
}
