//! Bounds on a formula's value over a whole box of arguments.
//!
//! Bounds are rounded outwards, but zeros stay exact. Arguments outside a function's domain are left out, and a
//! formula that is defined nowhere in the box gives [`Interval::EMPTY`].

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::number::Number;
use crate::model::algebra::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ENTIRE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    pub const EMPTY: Self = Self::new(f64::NAN, f64::NAN);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn is_empty(self) -> bool {
        self.low.is_nan() || self.high.is_nan()
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersect(self, other: Self) -> Self {
        let low = self.low.max(other.low);
        let high = self.high.min(other.high);
        if self.is_empty() || other.is_empty() || low > high { Self::EMPTY } else { Self::new(low, high) }
    }

    /// Widened by `places` units of the last place. A bound that overflowed inwards becomes the largest float.
    #[inline(always)]
    fn outward(low: f64, high: f64, places: f64) -> Self {
        let low = if low == f64::INFINITY { f64::MAX } else { low };
        let high = if high == f64::NEG_INFINITY { f64::MIN } else { high };
        Self::new(low - low.abs() * (places * f64::EPSILON), high + high.abs() * (places * f64::EPSILON))
    }

    fn rising(self, op: Unary) -> Self {
        let places = if let Unary::Power(exponent) = op { f64::from(exponent) } else { 2.0 };
        Self::outward(f64::unary(op, self.low), f64::unary(op, self.high), places)
    }

    fn abs(self) -> Self {
        let a = self.low.abs();
        let b = self.high.abs();
        Self::new(if self.contains(0.0) { 0.0 } else { a.min(b) }, a.max(b))
    }

    /// Whether it may hold `phase` plus a multiple of `period`.
    fn meets(self, phase: f64, period: f64) -> bool {
        let turns = (self - Self::splat(phase)) / Self::splat(period);
        (turns.low - 1e-15).ceil() <= turns.high + 1e-15
    }

    fn wave(self, op: Unary, crest: f64) -> Self {
        let a = f64::unary(op, self.low);
        let b = f64::unary(op, self.high);
        let ends = Self::outward(a.min(b), a.max(b), 2.0);
        let low = if self.meets(crest + PI, 2.0 * PI) { -1.0 } else { ends.low.max(-1.0) };
        Self::new(low, if self.meets(crest, 2.0 * PI) { 1.0 } else { ends.high.min(1.0) })
    }

    fn power(self, exponent: Self) -> Self {
        let of_size = |base: Self| {
            if base.is_empty() {
                return base;
            }
            let ends = [base.low.abs(), base.high].map(|base| [base.powf(exponent.low), base.powf(exponent.high)]);
            let corners = ends.into_iter().flatten().map(Self::splat).fold(Self::EMPTY, Self::hull);
            Self::outward(corners.low, corners.high, 2.0)
        };
        let positive = of_size(self.intersect(Self::NON_NEGATIVE));
        // A negative base has a power only for a whole exponent.
        if self.low >= 0.0 || exponent.low.ceil() > exponent.high {
            return positive;
        }
        let mirrored = of_size((-self).intersect(Self::NON_NEGATIVE));
        match (exponent.low == exponent.high, exponent.low % 2.0 == 0.0) {
            (true, true) => positive.hull(mirrored),
            (true, false) => positive.hull(-mirrored),
            (false, _) => positive.hull(mirrored).hull(-mirrored),
        }
    }

    fn truth(surely: bool, possibly: bool) -> Self {
        Self::new(f64::from(u8::from(surely)), f64::from(u8::from(possibly)))
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::outward(self.low + other.low, self.high + other.high, 1.0)
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Neg for Interval {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        // An infinite bound is never reached, so zero times it is zero.
        let product = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let a = product(self.low, other.low);
        let b = product(self.low, other.high);
        let c = product(self.high, other.low);
        let d = product(self.high, other.high);
        Self::outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)), 1.0)
    }
}

impl Div for Interval {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let reciprocal = match (other.low, other.high) {
            (0.0, 0.0) => Self::EMPTY,
            (low, high) if low < 0.0 && high > 0.0 => Self::ENTIRE,
            (0.0, high) => Self::outward(high.recip(), f64::INFINITY, 1.0),
            (low, 0.0) => Self::outward(f64::NEG_INFINITY, low.recip(), 1.0),
            (low, high) => Self::outward(high.recip(), low.recip(), 1.0),
        };
        self.mul(reciprocal)
    }
}

impl Number for Interval {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new(value, value)
    }

    fn unary(op: Unary, a: Self) -> Self {
        const UNIT: Interval = Interval::new(-1.0, 1.0);
        match op {
            _ if a.is_empty() => a,
            Unary::Negate => -a,
            // Exactly 1, so that a term like 1 − exp(−x) is known to vanish with x.
            Unary::Exp | Unary::Cos | Unary::Cosh if a == Self::splat(0.0) => Self::splat(1.0),
            Unary::Abs => a.abs(),
            Unary::Power(exponent) if exponent % 2 == 0 => a.abs().rising(op),
            Unary::Cosh => a.abs().rising(op),
            Unary::Power(_) | Unary::Exp | Unary::Atan | Unary::Sinh | Unary::Tanh => a.rising(op),
            Unary::Ln | Unary::Log10 | Unary::Sqrt => a.intersect(Self::NON_NEGATIVE).rising(op),
            Unary::Asin => a.intersect(UNIT).rising(op),
            Unary::Acos => {
                let inside = a.intersect(UNIT);
                Self::outward(inside.high.acos(), inside.low.acos(), 2.0)
            }
            Unary::Sin => a.wave(op, FRAC_PI_2),
            Unary::Cos => a.wave(op, 0.0),
            Unary::Tan if a.meets(FRAC_PI_2, PI) => Self::ENTIRE,
            Unary::Tan => a.rising(op),
            Unary::Sign | Unary::Floor => Self::new(f64::unary(op, a.low), f64::unary(op, a.high)),
        }
    }

    fn binary(op: Binary, a: Self, b: Self) -> Self {
        match op {
            _ if a.is_empty() || b.is_empty() => Self::EMPTY,
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            Binary::Power => a.power(b),
            Binary::Min => Self::new(a.low.min(b.low), a.high.min(b.high)),
            Binary::Max => Self::new(a.low.max(b.low), a.high.max(b.high)),
            Binary::Less => Self::truth(a.high < b.low, a.low < b.high),
            Binary::LessOrEqual => Self::truth(a.high <= b.low, a.low <= b.high),
            Binary::Equal => Self::truth(a == b && a.low == a.high, !a.intersect(b).is_empty()),
        }
    }

    fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition {
            _ if condition.is_empty() => condition,
            Self { low: 0.0, high: 0.0 } => otherwise,
            _ if condition.contains(0.0) => then.hull(otherwise),
            _ => then,
        }
    }
}
