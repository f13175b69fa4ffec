//! What a tape computes with: plain numbers here, and lanes and intervals beside them.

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

impl Number for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn unary(op: Unary, a: f64) -> f64 {
        op.apply(a)
    }

    #[inline(always)]
    fn binary(op: Binary, a: f64, b: f64) -> f64 {
        op.apply(a, b)
    }

    #[inline(always)]
    fn select(condition: f64, then: f64, otherwise: f64) -> f64 {
        let chosen = if condition == 0.0 { otherwise } else { then };
        if condition.is_nan() { f64::NAN } else { chosen }
    }
}
