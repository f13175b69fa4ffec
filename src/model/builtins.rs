//! The language's operators and functions in terms of the arena's few operations.

use std::f64::consts::PI;

use super::algebra::{Arena, Binary, Id, Unary};
use super::language::syntax::{Function, Operator};

#[inline(never)]
pub fn operate(arena: &mut Arena, operator: Operator, a: Id, b: Id) -> Id {
    match operator {
        Operator::Add => arena.add(a, b),
        Operator::Subtract => arena.sub(a, b),
        Operator::Multiply => arena.mul(a, b),
        Operator::Divide => arena.div(a, b),
        Operator::Power => arena.binary(Binary::Power, a, b),
        Operator::Less => arena.binary(Binary::Less, a, b),
        Operator::LessOrEqual => arena.binary(Binary::LessOrEqual, a, b),
        Operator::Greater => arena.binary(Binary::Less, b, a),
        Operator::GreaterOrEqual => arena.binary(Binary::LessOrEqual, b, a),
        Operator::Equal => arena.binary(Binary::Equal, a, b),
        Operator::NotEqual => {
            let equal = arena.binary(Binary::Equal, a, b);
            arena.sub(Id::ONE, equal)
        }
        Operator::And | Operator::Or => {
            let second = arena.select(b, Id::ONE, Id::ZERO);
            if operator == Operator::And { arena.select(a, second, Id::ZERO) } else { arena.select(a, Id::ONE, second) }
        }
    }
}

#[inline(never)]
pub fn call(arena: &mut Arena, function: Function, arguments: &[Id]) -> Id {
    let first = arguments[0];
    let op = match function {
        Function::Exp => Unary::Exp,
        Function::Ln => Unary::Ln,
        Function::Log10 => Unary::Log10,
        Function::Sqrt => Unary::Sqrt,
        Function::Abs => Unary::Abs,
        Function::Sin => Unary::Sin,
        Function::Cos => Unary::Cos,
        Function::Tan => Unary::Tan,
        Function::Asin => Unary::Asin,
        Function::Acos => Unary::Acos,
        Function::Atan => Unary::Atan,
        Function::Sinh => Unary::Sinh,
        Function::Cosh => Unary::Cosh,
        Function::Tanh => Unary::Tanh,
        Function::Sign => Unary::Sign,
        Function::Floor => Unary::Floor,
        Function::Heav => return arena.binary(Binary::LessOrEqual, Id::ZERO, first),
        Function::If => return arena.select(first, arguments[1], arguments[2]),
        Function::Min | Function::Max => {
            let op = if function == Function::Min { Binary::Min } else { Binary::Max };
            return arguments[1..].iter().fold(first, |extreme, next| arena.binary(op, extreme, *next));
        }
        Function::Ceil => {
            let mirrored = arena.neg(first);
            let below = arena.unary(Unary::Floor, mirrored);
            return arena.neg(below);
        }
        Function::Mod => {
            let ratio = arena.div(first, arguments[1]);
            let turns = arena.unary(Unary::Floor, ratio);
            let whole = arena.mul(turns, arguments[1]);
            return arena.sub(first, whole);
        }
        Function::Atan2 => return angle(arena, first, arguments[1]),
    };
    arena.unary(op, first)
}

/// The angle of the point (x, y), from −π to π.
fn angle(arena: &mut Arena, y: Id, x: Id) -> Id {
    let slope = arena.div(y, x);
    let slope = arena.select(y, slope, Id::ZERO);
    let principal = arena.unary(Unary::Atan, slope);
    let left = arena.binary(Binary::Less, x, Id::ZERO);
    let below = arena.binary(Binary::Less, y, Id::ZERO);
    let down = arena.constant(-PI);
    let up = arena.constant(PI);
    let half_turn = arena.select(below, down, up);
    let correction = arena.select(left, half_turn, Id::ZERO);
    arena.add(principal, correction)
}
