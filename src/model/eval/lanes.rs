//! Sixteen numbers at once. The loops here become vector instructions inside [`vectorized`].
//!
//! Only correctly rounded operations are used and none is fused, so every instruction set gives the same bits.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::number::Number;
use crate::model::algebra::{Binary, Unary, whole_power};

pub const LANES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Lanes(pub [f64; LANES]);

/// A set of lanes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mask(pub u16);

impl Mask {
    #[inline(always)]
    pub fn of(holds: impl Fn(usize) -> bool) -> Self {
        let mut bits = 0;
        for lane in 0..LANES {
            bits |= u16::from(holds(lane)) << lane;
        }
        Self(bits)
    }

    #[inline(always)]
    pub fn has(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn lanes(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let lane = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(lane)
        })
    }
}

impl Lanes {
    #[inline(always)]
    pub fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        let mut out = [0.0; LANES];
        for (lane, slot) in out.iter_mut().enumerate() {
            *slot = value(lane);
        }
        Self(out)
    }

    #[inline(always)]
    pub fn map(self, op: impl Fn(f64) -> f64) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| op(self.0[lane]),
        )
    }

    #[inline(always)]
    pub fn zip(self, other: Self, op: impl Fn(f64, f64) -> f64) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| op(self.0[lane], other.0[lane]),
        )
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.map(f64::abs)
    }

    /// `other` where either is NaN.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    /// `other` where either is NaN.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    #[expect(
        clippy::redundant_closure,
        reason = "only a closure is sure to be inlined with the caller's instruction set"
    )]
    pub fn exp(self) -> Self {
        self.map(
            #[inline(always)]
            |x| exp(x),
        )
    }

    #[inline(always)]
    #[expect(
        clippy::redundant_closure,
        reason = "only a closure is sure to be inlined with the caller's instruction set"
    )]
    pub fn ln(self) -> Self {
        self.map(
            #[inline(always)]
            |x| ln(x),
        )
    }

    #[inline(always)]
    fn powf(self, exponent: Self) -> Self {
        let mut power = (self.ln() * exponent).exp();
        for lane in Mask::of(|lane| !(self.0[lane] > 0.0 && self.0[lane] < f64::INFINITY)).lanes() {
            power.0[lane] = self.0[lane].powf(exponent.0[lane]);
        }
        power
    }

    #[inline(never)]
    fn one_by_one(self, op: Unary) -> Self {
        self.map(|value| f64::unary(op, value))
    }
}

/// ln 2 in two parts, the first short enough that its multiples are exact.
const LN_2_HIGH: f64 = f64::from_bits(std::f64::consts::LN_2.to_bits() & !0xffff_ffff);
const LN_2_LOW: f64 = (std::f64::consts::LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
/// Adding this leaves a number's nearest integer in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Without branches or tables, to within two units of the last place.
#[inline(always)]
fn exp(x: f64) -> f64 {
    let x = x.clamp(-746.0, 710.0);
    let doublings = (x * std::f64::consts::LOG2_E + ROUNDER) - ROUNDER;
    let r = (x - doublings * LN_2_HIGH) - doublings * LN_2_LOW;
    let (r2, pair) = (r * r, |low: f64, high: f64| 1.0 / low + r * (1.0 / high));
    let r4 = r2 * r2;
    let near = pair(2.0, 6.0) + r2 * pair(24.0, 120.0);
    let middle = pair(720.0, 5040.0) + r2 * pair(40_320.0, 362_880.0);
    let far = pair(3_628_800.0, 39_916_800.0) + r2 * pair(479_001_600.0, 6_227_020_800.0);
    let series = 1.0 + (r + r2 * (near + r4 * (middle + r4 * far)));
    // In two halves, since the whole power of two may be outside the range of a float.
    let half = (doublings * 0.5 + ROUNDER) - ROUNDER;
    let two_to = |power: f64| f64::from_bits((power + (ROUNDER + 1023.0)).to_bits() << 52);
    series * two_to(half) * two_to(doublings - half)
}

#[inline(always)]
fn ln(x: f64) -> f64 {
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let tiny = x < f64::MIN_POSITIVE;
    let normal = if tiny { x * TWO_TO_52 } else { x };
    // Splits x into 2^exponent times a mantissa between √½ and √2.
    let lowest = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    let shifted = normal.to_bits().wrapping_add(1f64.to_bits() - lowest);
    let biased = f64::from_bits(shifted >> 52 | TWO_TO_52.to_bits()) - TWO_TO_52;
    let exponent = biased - if tiny { 1075.0 } else { 1023.0 };
    let mantissa = f64::from_bits((shifted & ((1 << 52) - 1)) + lowest);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let z = s * s;
    let z2 = z * z;
    let pair = |odd: f64| 2.0 / odd + z * (2.0 / (odd + 2.0));
    let z4 = z2 * z2;
    let tail = (pair(3.0) + z2 * pair(7.0)) + z4 * ((pair(11.0) + z2 * pair(15.0)) + z4 * (2.0 / 19.0));
    let regular = exponent * LN_2_HIGH + (2.0 * s + (s * z * tail + exponent * LN_2_LOW));
    let outside = if x == 0.0 { f64::NEG_INFINITY } else { f64::NAN };
    let finite = if x > 0.0 { regular } else { outside };
    if x == f64::INFINITY { x } else { finite }
}

macro_rules! lanewise {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Lanes {
            type Output = Lanes;

            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                self.zip(other, |a, b| a $sign b)
            }
        }

        impl $name<f64> for Lanes {
            type Output = Lanes;

            #[inline(always)]
            fn $method(self, other: f64) -> Lanes {
                self.map(|a| a $sign other)
            }
        }
    )*};
}
lanewise!(Add add +, Sub sub -, Mul mul *, Div div /);

impl Neg for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn neg(self) -> Lanes {
        self.map(|a| -a)
    }
}

impl Number for Lanes {
    #[inline(always)]
    fn at_best(work: impl FnOnce()) {
        vectorized(work);
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn unary(op: Unary, a: Self) -> Self {
        match op {
            Unary::Negate => -a,
            Unary::Power(exponent) => whole_power(a, exponent),
            Unary::Exp => a.exp(),
            Unary::Ln => a.ln(),
            Unary::Sqrt => a.map(f64::sqrt),
            Unary::Abs => a.abs(),
            _ => a.one_by_one(op),
        }
    }

    #[inline(always)]
    fn binary(op: Binary, a: Self, b: Self) -> Self {
        macro_rules! each {
            ($($op:ident),*) => {
                match op {
                    Binary::Power => a.powf(b),
                    $(Binary::$op => a.zip(b, |a, b| f64::binary(Binary::$op, a, b)),)*
                }
            };
        }
        each!(Add, Subtract, Multiply, Divide, Min, Max, Less, LessOrEqual, Equal)
    }

    #[inline(always)]
    fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::from_fn(|lane| f64::select(condition.0[lane], then.0[lane], otherwise.0[lane]))
    }
}

/// Runs `work` compiled for the widest vectors that this processor has, or that `POPDYN_VECTORS` allows.
///
/// Only inlined code is compiled anew: mark the closure, and all that its hot loop calls, `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw,bmi1,bmi2,popcnt")]
        fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        match *VECTOR_BITS {
            // SAFETY: `VECTOR_BITS` has a width only if the processor has every feature that its function enables.
            512 => return unsafe { with_avx512(work) },
            // SAFETY: as above.
            256 => return unsafe { with_avx2(work) },
            _ => {}
        }
    }
    work()
}

#[cfg(target_arch = "x86_64")]
static VECTOR_BITS: std::sync::LazyLock<u32> = std::sync::LazyLock::new(|| {
    use std::is_x86_feature_detected as has;
    let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt");
    let avx512 = avx2 && has!("avx512f") && has!("avx512dq") && has!("avx512vl") && has!("avx512bw");
    match std::env::var("POPDYN_VECTORS").as_deref() {
        Ok("portable") => 128,
        allowed if avx512 && allowed != Ok("avx2") => 512,
        _ if avx2 => 256,
        _ => 128,
    }
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_and_ln_agree_with_the_standard_library_over_their_range() {
        for step in -7080..7090 {
            let x = f64::from(step) * 0.100_03;
            assert!((exp(x) / x.exp() - 1.0).abs() < 5e-16, "exp({x})");
            for y in [x.exp(), 1.0 + x * 1e-4] {
                assert!((ln(y) - y.ln()).abs() <= 7e-16 * y.ln().abs(), "ln({y})");
            }
        }
    }

    #[test]
    fn exp_and_ln_keep_the_special_values() {
        assert_eq!([exp(-1e9), exp(1e9), exp(0.0)], [0.0, f64::INFINITY, 1.0]);
        assert_eq!([ln(0.0), ln(f64::INFINITY), ln(1.0)], [f64::NEG_INFINITY, f64::INFINITY, 0.0]);
        assert!(exp(f64::NAN).is_nan() && ln(-1.0).is_nan() && ln(f64::NAN).is_nan());
        assert!((ln(5e-324) - 5e-324f64.ln()).abs() < 1e-12);
    }
}
