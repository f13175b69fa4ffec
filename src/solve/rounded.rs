//! A value with the size of the terms that it came from: a running error bound, which tells a small result from a
//! cancelled one.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::model::algebra::{Binary, Unary};
use crate::model::eval::Number;

#[derive(Clone, Copy, Debug, Default)]
pub struct Rounded {
    pub value: f64,
    /// How far the value moves, to first order, for each unit of relative error in the inputs.
    pub size: f64,
}

impl Rounded {
    /// The value, or 0 if rounding alone can explain it.
    pub fn cleaned(self) -> f64 {
        if self.size.is_finite() && self.value.abs() <= 2e-14 * self.size { 0.0 } else { self.value }
    }

    /// The value as a share of its terms. Infinite if it is undefined.
    pub fn misfit(self) -> f64 {
        match self.value {
            0.0 => 0.0,
            value if value.is_finite() && self.size.is_finite() => value.abs() / self.size,
            _ => f64::INFINITY,
        }
    }

    /// The part of a result's size that it owes to this argument.
    fn through(self, value: f64, function: impl Fn(f64) -> f64) -> f64 {
        const NUDGE: f64 = 1e-9;
        let moved = |side: f64| (function(self.value + side * NUDGE * self.size) - value).abs() / NUDGE;
        Some(moved(1.0)).filter(|size| size.is_finite()).unwrap_or_else(|| moved(-1.0))
    }
}

impl Add for Rounded {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, size: self.size + other.size }
    }
}

impl Sub for Rounded {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Rounded {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Mul for Rounded {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let size = (self.size * other.value.abs()).max(other.size * self.value.abs());
        Self { value: self.value * other.value, size }
    }
}

impl Div for Rounded {
    type Output = Self;

    /// The divisor's error is left out: it cannot make the quotient zero, and a pole must not pass for a root.
    fn div(self, other: Self) -> Self {
        Self { value: self.value / other.value, size: self.size / other.value.abs() }
    }
}

impl Number for Rounded {
    fn splat(value: f64) -> Self {
        Self { value, size: value.abs() }
    }

    fn unary(op: Unary, a: Self) -> Self {
        let value = f64::unary(op, a.value);
        let inherited = match op {
            Unary::Negate | Unary::Abs => a.size,
            Unary::Sign | Unary::Floor | Unary::Exp => 0.0,
            Unary::Power(exponent) => a.size * a.value.abs().powi(i32::from(exponent) - 1),
            Unary::Tan => a.size,
            _ => a.through(value, |nudged| f64::unary(op, nudged)),
        };
        Self { value, size: value.abs().max(inherited) }
    }

    fn binary(op: Binary, a: Self, b: Self) -> Self {
        let value = f64::binary(op, a.value, b.value);
        match op {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            Binary::Power if b.value > 0.0 => {
                Self { value, size: value.abs().max(a.through(value, |base| base.powf(b.value))) }
            }
            Binary::Min | Binary::Max => Self { value, size: if value == a.value { a.size } else { b.size } },
            Binary::Power | Binary::Less | Binary::LessOrEqual | Binary::Equal => Self::splat(value),
        }
    }

    fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        let value = f64::select(condition.value, then.value, otherwise.value);
        Self { value, size: if condition.value == 0.0 { otherwise.size } else { then.size } }
    }
}
