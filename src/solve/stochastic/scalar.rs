//! One number that rounds exactly as a vector lane does, whose exponential and logarithm are not the system's.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::model::algebra::{Binary, Unary};
use crate::model::eval::{Lanes, Number};

#[derive(Clone, Copy)]
pub struct Scalar(pub f64);

macro_rules! plain {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Scalar {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
plain!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Scalar {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Number for Scalar {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn unary(op: Unary, Self(a): Self) -> Self {
        Self(match op {
            Unary::Exp => Lanes::splat(a).exp().0[0],
            Unary::Ln => Lanes::splat(a).ln().0[0],
            _ => f64::unary(op, a),
        })
    }

    #[inline(always)]
    fn binary(op: Binary, a: Self, b: Self) -> Self {
        if op == Binary::Power && a.0 > 0.0 && a.0 < f64::INFINITY {
            Self::unary(Unary::Exp, Self::unary(Unary::Ln, a) * b)
        } else {
            Self(f64::binary(op, a.0, b.0))
        }
    }

    #[inline(always)]
    fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        Self(f64::select(condition.0, then.0, otherwise.0))
    }
}
