//! What one observation adds to the loss, under each law of noise.
//!
//! The loss is −2 ln L up to a constant: squares for normal noise (times its variance), and the deviance for counts. A
//! value beyond a limit of detection adds the probability of lying there, as in Tobit regression. Each term comes with
//! a residual and a slope whose products are its gradient and Fisher's information, for Gauss–Newton steps.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::data::Censoring;

/// An expected count bends towards 0 below this, so that no curve has an infinite loss.
const LEAST_COUNT: f64 = 1e-9;
/// Standard deviations beyond which the normal tail underflows, and its series takes over.
const FAR_TAIL: f64 = 25.0;
const MOST_TAIL_TERMS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Noise {
    /// `deviation` is that of a weighted residual. Only censored values need it.
    Normal {
        deviation: f64,
    },
    Poisson,
    /// The variance is μ + μ²/`dispersion`.
    NegativeBinomial {
        dispersion: f64,
    },
}

/// How one series' values become residuals.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub weight: f64,
    /// For a logarithmic link, the size below which it turns linear. At 0 it is the plain logarithm.
    pub knee: Option<f64>,
}

impl Link {
    pub const IDENTITY: Self = Self { weight: 1.0, knee: None };

    pub fn apply(self, value: f64) -> f64 {
        self.knee.map_or(value, |knee| ((value + value.hypot(knee)) / 2.0).ln())
    }

    pub fn slope(self, value: f64) -> f64 {
        self.knee.map_or(1.0, |knee| 1.0 / value.hypot(knee))
    }
}

/// One value, or the mean of several, after the link.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub target: f64,
    pub weight: f64,
    pub censoring: Censoring,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Term {
    pub loss: f64,
    /// Positive where the curve is too high.
    pub residual: f64,
    /// The residual's derivative by the curve's value.
    pub slope: f64,
}

impl Noise {
    pub const SQUARES: Self = Self::Normal { deviation: 1.0 };

    pub fn is_of_counts(self) -> bool {
        !matches!(self, Self::Normal { .. })
    }

    /// The term of `reading` where the curve is at `value`.
    pub fn term(self, link: Link, reading: Reading, value: f64) -> Term {
        let Self::Normal { deviation } = self else { return self.count_term(reading, value) };
        let residual = reading.weight * (link.apply(value) - reading.target);
        let slope = reading.weight * link.slope(value);
        if reading.censoring == Censoring::Exact {
            return Term { loss: residual * residual, residual, slope };
        }
        let side = side_of(reading.censoring);
        let excess = side * residual / deviation;
        let NormalTail { logarithm, hazard } = NormalTail::beyond(excess);
        let information = (hazard * (hazard - excess)).sqrt();
        Term {
            loss: -2.0 * deviation * deviation * logarithm,
            residual: if information > 0.0 { side * deviation * hazard / information } else { 0.0 },
            slope: slope * information,
        }
    }

    fn count_term(self, reading: Reading, value: f64) -> Term {
        let mean = expected_count(value);
        let bend = mean / value.hypot(LEAST_COUNT);
        if reading.censoring == Censoring::Exact {
            let scale = reading.weight / self.count_variance(mean).sqrt();
            let loss = reading.weight.powi(2) * self.deviance(reading.target, mean);
            return Term { loss, residual: scale * (mean - reading.target), slope: scale * bend };
        }
        let is_below = reading.censoring == Censoring::Below;
        let last = if is_below { reading.target.ceil() - 1.0 } else { reading.target.floor() };
        let logarithm = self.ln_count_tail(last, mean, is_below);
        let spread = self.dispersion().map_or(1.0, |dispersion| (dispersion + last) / (dispersion + mean));
        let hazard = (self.ln_count_probability(last, mean) - logarithm).exp() * spread;
        let size = (-2.0 * logarithm).sqrt();
        let slope = if size > 0.0 { bend * hazard / size } else { 0.0 };
        Term { loss: size * size, residual: side_of(reading.censoring) * size, slope }
    }

    pub fn dispersion(self) -> Option<f64> {
        if let Self::NegativeBinomial { dispersion } = self { Some(dispersion) } else { None }
    }

    pub fn count_variance(self, mean: f64) -> f64 {
        mean + self.dispersion().map_or(0.0, |dispersion| mean * mean / dispersion)
    }

    /// Twice the log-likelihood that `count` loses at `mean`, against a mean of its own value.
    pub fn deviance(self, count: f64, mean: f64) -> f64 {
        let excess = count - mean;
        let own = match count {
            0.0 => 0.0,
            _ if 2.0 * count < mean => count * (count / mean).ln(),
            _ => count * (excess / mean).ln_1p(),
        };
        let rest = self.dispersion().map_or(excess, |k| (count + k) * (excess / (mean + k)).ln_1p());
        // Rounding can leave a little below 0, and NaN must stay.
        (2.0 * (own - rest)).abs()
    }

    /// The log-likelihood of a single `reading`.
    pub fn log_likelihood(self, link: Link, reading: Reading, value: f64) -> f64 {
        let loss = || self.term(link, reading, value).loss;
        match (self, reading.censoring) {
            (Self::Normal { deviation }, Censoring::Exact) => {
                (reading.weight / deviation).ln() - TAU.ln() / 2.0 - loss() / (2.0 * deviation * deviation)
            }
            (Self::Normal { deviation }, _) => -loss() / (2.0 * deviation * deviation),
            (_, Censoring::Exact) => self.ln_count_probability(reading.target, expected_count(value)),
            _ => -loss() / 2.0,
        }
    }

    pub fn ln_count_probability(self, count: f64, mean: f64) -> f64 {
        let shared = count * mean.ln() - libm::lgamma(count + 1.0);
        self.dispersion().map_or(shared - mean, |k| {
            shared + libm::lgamma(count + k) - libm::lgamma(k) - count * (mean + k).ln() - k * (mean / k).ln_1p()
        })
    }

    /// P(count + 1) / P(count).
    pub fn odds_of_one_more(self, count: f64, mean: f64) -> f64 {
        mean / (count + 1.0) * self.dispersion().map_or(1.0, |k| (count + k) / (mean + k))
    }

    /// ln P(Y ≤ last), or ln P(Y > last). The tail that lies away from the mean is summed, and the other follows.
    fn ln_count_tail(self, last: f64, mean: f64, is_below: bool) -> f64 {
        let sums_below = mean > last;
        let first = if sums_below { last } else { last + 1.0 };
        let mut sum = 1.0;
        let mut term = 1.0;
        for distance in (0..MOST_TAIL_TERMS).map(|distance| distance as f64) {
            term *= match sums_below {
                true if distance >= first => break,
                true => 1.0 / self.odds_of_one_more(first - distance - 1.0, mean),
                false => self.odds_of_one_more(first + distance, mean),
            };
            sum += term;
            if term < f64::EPSILON * sum || term.is_nan() {
                break;
            }
        }
        let summed = -(self.ln_count_probability(first, mean) + f64::ln(sum)).abs();
        if sums_below == is_below { summed } else { (-summed.exp()).ln_1p() }
    }
}

/// The curve's `value` as the mean of a count, which is above 0.
pub fn expected_count(value: f64) -> f64 {
    let radius = value.hypot(LEAST_COUNT);
    if value >= 0.0 { value.midpoint(radius) } else { LEAST_COUNT * LEAST_COUNT / (2.0 * (radius - value)) }
}

/// The sign of the residuals that speak against a censored value.
fn side_of(censoring: Censoring) -> f64 {
    if censoring == Censoring::Below { 1.0 } else { -1.0 }
}

/// The standard normal distribution's upper tail.
struct NormalTail {
    logarithm: f64,
    /// The density over the tail's probability: the inverse Mills ratio.
    hazard: f64,
}

impl NormalTail {
    fn beyond(z: f64) -> Self {
        let ln_density = -(z * z + TAU.ln()) / 2.0;
        if z > FAR_TAIL {
            let hazard = z + 1.0 / (z + 2.0 / (z + 3.0 / z));
            return Self { logarithm: ln_density - hazard.ln(), hazard };
        }
        let tail = libm::erfc(z * FRAC_1_SQRT_2) / 2.0;
        Self { logarithm: tail.ln(), hazard: ln_density.exp() / tail }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLUMPED: Noise = Noise::NegativeBinomial { dispersion: 2.0 };

    fn reading(target: f64, censoring: Censoring) -> Reading {
        Reading { target, weight: 1.0, censoring }
    }

    #[test]
    fn probabilities_are_those_of_the_closed_forms() {
        let decay = f64::exp(-3.0);
        // With k = 2 and a mean of 3, P(y) = (y + 1)·0.4²·0.6^y.
        let cases = [
            (Noise::Poisson, reading(2.0, Censoring::Exact), 4.5 * decay),
            (Noise::Poisson, reading(2.0, Censoring::Below), 4.0 * decay),
            (Noise::Poisson, reading(5.0, Censoring::Below), 16.375 * decay),
            (Noise::Poisson, reading(1.0, Censoring::Above), 1.0 - 4.0 * decay),
            (CLUMPED, reading(2.0, Censoring::Exact), 3.0 * 0.16 * 0.36),
            (CLUMPED, reading(3.0, Censoring::Above), 1.0 - 0.16 * (1.0 + 1.2 + 1.08 + 0.864)),
            (Noise::SQUARES, reading(3.0, Censoring::Below), 0.5),
            (Noise::SQUARES, reading(4.0, Censoring::Above), 0.158_655_253_931_457),
        ];
        for (noise, reading, expected) in cases {
            let probability = noise.log_likelihood(Link::IDENTITY, reading, 3.0).exp();
            assert!((probability - expected).abs() < 1e-12, "{noise:?} {reading:?}: {probability}");
        }
    }

    #[test]
    fn residual_times_slope_is_half_the_gradient_of_every_loss() {
        for noise in [Noise::Normal { deviation: 1.5 }, Noise::Poisson, CLUMPED] {
            for censoring in [Censoring::Exact, Censoring::Below, Censoring::Above] {
                for value in [0.3, 5.0, 9.0, 80.0] {
                    let term = |value: f64| noise.term(Link::IDENTITY, reading(7.0, censoring), value);
                    let gradient = (term(value + 1e-5).loss - term(value - 1e-5).loss) / 2e-5;
                    let claimed = 2.0 * term(value).residual * term(value).slope;
                    assert!(
                        (gradient - claimed).abs() < 1e-6 * (1.0 + gradient.abs()),
                        "{noise:?} {censoring:?} {value}"
                    );
                }
            }
        }
    }
}
