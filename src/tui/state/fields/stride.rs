//! How far a nudge moves a number.

use crate::text::rounded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Fine,
    Normal,
    Coarse,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stride {
    /// By a fixed amount. A step across zero stops there, and goes on below only if `signed`.
    Even { step: f64, signed: bool },
    /// By one in the second digit, which suits any unit and never reaches zero.
    Digits,
    /// Through 1, 2, 5, 10, 20 and so on.
    Ladder,
    /// By whole numbers, down to zero.
    Whole(f64),
}

/// The least of 1, 2 and 5 times a power of ten that is not under `size`.
pub fn round_up(size: f64) -> f64 {
    let decade = 10f64.powf(size.log10().floor());
    tidy(
        [1.0, 2.0, 5.0]
            .map(|rung| rung * decade)
            .into_iter()
            .find(|rung| *rung >= size * (1.0 - 1e-9))
            .unwrap_or(10.0 * decade),
    )
}

/// Without the round-off that sums of tenths gather.
fn tidy(value: f64) -> f64 {
    rounded(value, 13)
}

impl Stride {
    /// A hundredth of `range`, while that is a sensible step for `value`.
    pub fn within([low, high]: [f64; 2], value: f64, signed: bool) -> Self {
        let step = round_up((high - low) / 100.0);
        let suits = value == 0.0
            || (0.09 * step..=300.0 * step).contains(&value.abs())
            || (low..=high).contains(&value) && low != 0.0;
        if suits { Self::Even { step, signed: signed || low < 0.0 } } else { Self::Digits }
    }

    pub fn next(self, value: f64, upwards: bool, pace: Pace) -> f64 {
        let direction = if upwards { 1.0 } else { -1.0 };
        let scale = match pace {
            Pace::Fine => 0.1,
            Pace::Normal => 1.0,
            Pace::Coarse => 10.0,
        };
        let next = match self {
            Self::Even { step, signed } => {
                let next = value + direction * step * scale;
                let stops = next * value < 0.0 || value == 0.0 && next < 0.0 && !signed || next.abs() < 1e-9 * step;
                if stops { 0.0 } else { tidy(next) }
            }
            Self::Digits if value == 0.0 => direction * 0.1 * scale,
            Self::Digits => {
                // Going down from 1 takes the step of the numbers just under it, so that going back up returns.
                let size = value.abs() * if direction * value < 0.0 { 1.0 - 1e-9 } else { 1.0 + 1e-9 };
                let next = value + direction * scale * 10f64.powf(size.log10().floor() - 1.0);
                tidy(if next / value < 0.1 { value / 2.0 } else { next })
            }
            Self::Ladder if pace == Pace::Coarse => tidy(value * 10f64.powf(direction)),
            Self::Ladder => round_up(if upwards { value * 1.01 } else { round_up(value) / 2.6 }),
            Self::Whole(step) => (value + direction * (step * scale).round().max(1.0)).round().max(0.0),
        };
        if next.is_finite() { next } else { value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn walk(stride: Stride, from: f64, upwards: bool, steps: usize) -> Vec<f64> {
        std::iter::successors(Some(from), |value| Some(stride.next(*value, upwards, Pace::Normal)))
            .skip(1)
            .take(steps)
            .collect()
    }

    #[test]
    fn steps_stay_round_and_retrace_themselves() {
        assert_eq!(walk(Stride::Digits, 0.98, true, 4), [0.99, 1.0, 1.1, 1.2]);
        assert_eq!(walk(Stride::Digits, 1.2, false, 4), [1.1, 1.0, 0.99, 0.98]);
        assert_eq!(walk(Stride::Ladder, 1000.0, false, 4), [500.0, 200.0, 100.0, 50.0]);
        assert_eq!(walk(Stride::Ladder, 1e-10, true, 3), [2e-10, 5e-10, 1e-9]);
    }

    #[test]
    fn zero_is_a_stop_and_only_a_signed_value_passes_it() {
        assert_eq!(walk(Stride::within([0.0, 1.0], 0.015, false), 0.015, false, 3), [0.005, 0.0, 0.0]);
        assert_eq!(walk(Stride::within([0.0, 1.0], 0.015, true), 0.015, false, 3), [0.005, 0.0, -0.01]);
        assert_eq!(Stride::within([0.0, 1.0], 3e-7, false), Stride::Digits);
    }
}
