//! What a tape computes with, and the meaning of each operation on plain numbers.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::model::algebra::{Binary, Unary};

pub trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    fn splat(value: f64) -> Self;
    fn unary(op: Unary, a: Self) -> Self;
    fn binary(op: Binary, a: Self, b: Self) -> Self;
    fn select(condition: Self, then: Self, otherwise: Self) -> Self;

    /// Runs `work` with the instructions that suit this type.
    #[inline(always)]
    fn at_best(work: impl FnOnce()) {
        work();
    }
}

/// `base` to a whole power by squaring.
#[inline(always)]
pub(super) fn whole_power<T: Copy + Mul<Output = T>>(base: T, exponent: u8) -> T {
    let mut result = base;
    for bit in (0..exponent.ilog2()).rev() {
        result = result * result;
        if exponent >> bit & 1 == 1 {
            result = result * base;
        }
    }
    result
}

/// NaN passes through every operation, comparisons included, so that an undefined part is never hidden.
impl Number for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn unary(op: Unary, a: f64) -> f64 {
        match op {
            Unary::Negate => -a,
            Unary::Power(exponent) => whole_power(a, exponent),
            Unary::Exp => a.exp(),
            Unary::Ln => a.ln(),
            Unary::Log10 => a.log10(),
            Unary::Sqrt => a.sqrt(),
            Unary::Abs => a.abs(),
            Unary::Sin => a.sin(),
            Unary::Cos => a.cos(),
            Unary::Tan => a.tan(),
            Unary::Asin => a.asin(),
            Unary::Acos => a.acos(),
            Unary::Atan => a.atan(),
            Unary::Sinh => a.sinh(),
            Unary::Cosh => a.cosh(),
            Unary::Tanh => a.tanh(),
            Unary::Sign if a == 0.0 => 0.0,
            Unary::Sign => a.signum(),
            Unary::Floor => a.floor(),
        }
    }

    #[inline(always)]
    fn binary(op: Binary, a: f64, b: f64) -> f64 {
        let defined = |value: f64| if a.is_nan() | b.is_nan() { f64::NAN } else { value };
        let truth = |holds: bool| defined(if holds { 1.0 } else { 0.0 });
        match op {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            Binary::Power => a.powf(b),
            Binary::Min => defined(if a < b { a } else { b }),
            Binary::Max => defined(if a > b { a } else { b }),
            Binary::Less => truth(a < b),
            Binary::LessOrEqual => truth(a <= b),
            Binary::Equal => truth(a == b),
        }
    }

    #[inline(always)]
    fn select(condition: f64, then: f64, otherwise: f64) -> f64 {
        let chosen = if condition == 0.0 { otherwise } else { then };
        if condition.is_nan() { f64::NAN } else { chosen }
    }
}
