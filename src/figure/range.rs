//! The stretch of an axis that is in view, and how it zooms, pans and holds still.

use serde::{Deserialize, Serialize};

/// No view reaches further than this, or nearer to zero than its inverse, so that spans and their inverses are finite.
const FARTHEST: f64 = 1e305;
/// The narrowest view relative to its ends: floating point still has thousands of steps across it.
const NARROWEST: f64 = 1e-12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    #[default]
    Linear,
    Log,
}

impl Scale {
    /// `value` in the coordinate along which the axis is even; not finite if the scale cannot show it.
    pub(super) fn forward(self, value: f64) -> f64 {
        // Inlined, the logarithm is computed for every point of a linear axis too, to save a branch.
        #[inline(never)]
        fn decades(value: f64) -> f64 {
            value.log10()
        }
        match self {
            Self::Linear => value,
            Self::Log => decades(value),
        }
    }

    pub(super) fn backward(self, coordinate: f64) -> f64 {
        match self {
            Self::Linear => coordinate,
            Self::Log => 10f64.powf(coordinate),
        }
    }

    pub(super) fn shows(self, value: f64) -> bool {
        value.is_finite() && (self == Self::Linear || value > 0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// The value that lies `fraction` of the way from `low` to `high`.
    pub fn at(self, fraction: f64, scale: Scale) -> f64 {
        scale.backward(scale.forward(self.low) + fraction * self.span(scale))
    }

    /// How far `value` lies from `low` (0) to `high` (1).
    pub fn fraction(self, value: f64, scale: Scale) -> f64 {
        (scale.forward(value) - scale.forward(self.low)) / self.span(scale)
    }

    /// `previous` while `needed` fits in it and fills a fair share of it, so that a nudge moves the curve and not
    /// the axis. An end that must give way leaves room for the next nudges.
    pub fn steadied(previous: Self, needed: Self, scale: Scale) -> Self {
        const FAIR_SHARE: f64 = 0.45;
        const HEADROOM: f64 = 0.15;
        let Some(previous) = previous.usable(scale) else { return needed };
        let [low, high] = [needed.low, needed.high].map(|end| previous.fraction(end, scale));
        let mut range = previous;
        if low < -1e-9 {
            let roomy = needed.at(-HEADROOM, scale);
            range.low = if needed.low >= 0.0 { roomy.max(0.0) } else { roomy };
        }
        if high > 1.0 + 1e-9 {
            range.high = needed.at(1.0 + HEADROOM, scale);
        }
        range.usable(scale).filter(|range| needed.span(scale) >= FAIR_SHARE * range.span(scale)).unwrap_or(needed)
    }

    /// Magnified `factor` times (below 1 zooms out), with `about` staying in place. It stops at the limits of numbers.
    pub fn zoomed(self, factor: f64, about: f64, scale: Scale) -> Self {
        let pivot = if scale.shows(about) { self.fraction(about, scale).clamp(0.0, 1.0) } else { 0.5 };
        self.part(pivot - pivot / factor, pivot + (1.0 - pivot) / factor, scale)
    }

    /// Moved towards higher values by `share` of its span.
    pub fn panned(self, share: f64, scale: Scale) -> Self {
        self.part(share, 1.0 + share, scale)
    }

    fn part(self, from: f64, to: f64, scale: Scale) -> Self {
        Self::new(self.at(from, scale), self.at(to, scale)).usable(scale).unwrap_or(self)
    }

    pub(super) fn span(self, scale: Scale) -> f64 {
        scale.forward(self.high) - scale.forward(self.low)
    }

    /// Ordered and within the limits of a view, unless the scale cannot show it or nothing is left of it.
    pub(super) fn usable(self, scale: Scale) -> Option<Self> {
        if !(scale.shows(self.low) && scale.shows(self.high)) {
            return None;
        }
        let least = if scale == Scale::Log { 1.0 / FARTHEST } else { -FARTHEST };
        let [low, high] = [self.low.min(self.high), self.low.max(self.high)].map(|end| end.clamp(least, FARTHEST));
        (high - low > (NARROWEST * low.abs().max(high.abs())).max(1.0 / FARTHEST)).then_some(Self { low, high })
    }

    /// `value`, or the nearest one that a view can hold with room around it.
    pub(super) fn reachable(value: f64, scale: Scale) -> f64 {
        value.clamp(if scale == Scale::Log { 100.0 / FARTHEST } else { -FARTHEST / 100.0 }, FARTHEST / 100.0)
    }
}

#[cfg(test)]
mod tests {
    use super::{Scale::*, *};

    #[test]
    fn zoom_keeps_its_pivot_and_pan_keeps_the_span() {
        assert_eq!(Range::new(0.0, 8.0).zoomed(2.0, 2.0, Linear), Range::new(1.0, 5.0));
        assert_eq!(Range::new(1.0, 1e4).zoomed(2.0, 100.0, Log), Range::new(10.0, 1e3));
        assert_eq!(Range::new(0.0, 8.0).panned(-0.25, Linear), Range::new(-2.0, 6.0));
        assert_eq!(Range::new(1.0, 1e4).panned(0.25, Log), Range::new(10.0, 1e5));
    }

    #[test]
    fn endless_zooming_leaves_a_usable_range() {
        for (scale, factor) in [(Linear, 3.0), (Linear, 0.3), (Log, 3.0), (Log, 0.3)] {
            let range = (0..2000).fold(Range::new(1.0, 9.0), |range, _| range.zoomed(factor, 2.0, scale));
            assert_eq!(range.usable(scale), Some(range));
        }
    }

    #[test]
    fn an_axis_holds_still_until_the_data_leave_it_or_shrink() {
        let steadied = |low, high| Range::steadied(Range::new(0.0, 100.0), Range::new(low, high), Linear);
        assert_eq!(steadied(0.0, 60.0), Range::new(0.0, 100.0));
        assert_eq!(steadied(0.0, 120.0), Range::new(0.0, 138.0));
        assert_eq!(steadied(0.0, 30.0), Range::new(0.0, 30.0));
        assert_eq!(steadied(500.0, 600.0), Range::new(500.0, 600.0));
    }
}
