//! The test of stability: from a characteristic polynomial to quantities that are all positive just where every
//! root stands for decay.

use super::algebra::{Algebra, Fraction, Limited};

/// Takes `a1, …, an` of `λ^n + a1*λ^(n-1) + … + an`, for `n` up to [`GREATEST_DEGREE`]. The quantities must be
/// such that a negative one shows growth.
pub type Criterion = fn(&Algebra, &[Fraction]) -> Limited<Vec<Fraction>>;

pub const GREATEST_DEGREE: usize = 4;

/// Every root has a negative real part: the conditions of Routh and Hurwitz, in the shorter form of Liénard and
/// Chipart.
pub fn routh_hurwitz(algebra: &Algebra, coefficients: &[Fraction]) -> Limited<Vec<Fraction>> {
    Ok(match coefficients {
        [a1, a2, a3] => vec![a1.clone(), a3.clone(), algebra.readable_sum([a1 * a2, -a3])?],
        [a1, a2, a3, a4] => {
            let second_minor = algebra.readable_sum([a1 * a2, -a3])?;
            let third_minor = algebra.readable_sum([a3 * &second_minor, -&(&(a1 * a1) * a4)])?;
            vec![a1.clone(), a3.clone(), a4.clone(), third_minor]
        }
        _ => coefficients.to_vec(),
    })
}
