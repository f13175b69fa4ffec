//! Fits the upright axis to the rows of a terminal.
//!
//! A tick can only stand on a row. So the wanted range comes in, and a slightly wider one goes out, in which a round
//! step is a whole number of rows. Each round step is tried, and the cheapest wins: by the room that it leaves
//! empty, how round it is, and how far apart its ticks stand.

use std::f64::consts::LOG10_2;

use crate::figure::ticks::{Decimal, Notation, decade_labels, even_labels};
use crate::figure::{Range, Scale};

/// The leading digits of steps, each with its cost as a share of the plot left empty.
const STEPS: [(i64, f64); 9] =
    [(1, 0.0), (2, 0.0), (5, 0.0), (25, 0.03), (4, 0.06), (3, 0.08), (15, 0.12), (6, 0.13), (8, 0.15)];
/// The cost of ticks twice as dense or as sparse as is best.
const SPACING_COST: f64 = 0.09;
/// The cost of no, one and two ticks.
const FEW_TICKS_COST: [f64; 3] = [9.0, 0.6, 0.1];
/// The cost of ticks on rows next to each other.
const CROWDED_COST: f64 = 0.25;
/// A logarithmic axis whose round ticks stand further apart gets other ones.
const MOST_ROWS_APART: usize = 9;
/// The data may reach this far into the free parts of the first and the last row.
const REACH: f64 = 0.9;

pub(super) struct RowAxis {
    /// From the lower edge of the lowest row to the upper edge of the highest.
    pub range: Range,
    /// Each row from below that has a tick, with its label.
    pub ticks: Vec<(usize, String)>,
}

#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub count: usize,
    /// Where in its row a tick's value lies: 0 at the lower edge, 0.5 in the middle.
    pub anchor: f64,
    /// Scales the cost of empty room, which shows more beside a filled area.
    pub thrift: f64,
    pub widest_label: usize,
}

/// Round numbers that lie evenly on the axis's scale.
#[derive(Clone, Copy)]
enum Step {
    Multiples(Decimal),
    Decades(i32),
    /// These leading digits in each decade, which are even to within half a row up to so many rows apart.
    WithinDecades(&'static [i64], i64),
}

impl Step {
    fn length(self) -> f64 {
        match self {
            Self::Multiples(step) => step.value(),
            Self::Decades(stride) => stride.into(),
            Self::WithinDecades(digits, _) => 1.0 / digits.len() as f64,
        }
    }

    fn nth(self, count: i64) -> Decimal {
        match self {
            Self::Multiples(step) => Decimal { digits: count * step.digits, ..step },
            Self::Decades(stride) => Decimal { digits: 1, exponent: count as i32 * stride },
            Self::WithinDecades(digits, _) => {
                let each = digits.len() as i64;
                Decimal { digits: digits[count.rem_euclid(each) as usize], exponent: count.div_euclid(each) as i32 }
            }
        }
    }
}

impl Rows {
    pub fn fit(self, wanted: Range, scale: Scale) -> RowAxis {
        if scale == Scale::Log && wanted.span(scale) < 3.0 * LOG10_2 {
            return self.by_rounding(wanted);
        }
        let span = wanted.span(scale);
        let mut best: Option<(f64, RowAxis)> = None;
        for (step, step_cost) in self.steps(wanted, scale) {
            let most_apart = ((self.count as f64 - 1.0 + REACH) * step.length() / span).min(self.count as f64) as i64;
            for apart in (most_apart - 1).max(1)..=most_apart {
                let Some(axis) = self.with_step(wanted, scale, step, apart) else { continue };
                let empty = (1.0 - span / (step.length() / apart as f64 * (self.count as f64 - 0.5))).max(0.0);
                let cost = self.thrift * empty
                    + step_cost
                    + SPACING_COST * (apart as f64 / self.best_spacing()).log2().abs()
                    + FEW_TICKS_COST.get(axis.ticks.len()).unwrap_or(&0.0)
                    + if apart == 1 { CROWDED_COST } else { 0.0 };
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((cost, axis));
                }
            }
        }
        let axis = best.map_or(RowAxis { range: wanted, ticks: Vec::new() }, |(_, axis)| axis);
        let is_sparse = (axis.ticks.len() + 1) * MOST_ROWS_APART < self.count || axis.ticks.len() < 2;
        if scale == Scale::Log && is_sparse { self.by_rounding(wanted) } else { axis }
    }

    fn best_spacing(self) -> f64 {
        (self.count as f64 / 4.5).clamp(2.0, 6.0)
    }

    fn steps(self, wanted: Range, scale: Scale) -> Vec<(Step, f64)> {
        if scale == Scale::Log {
            let within = [(Step::WithinDecades(&[1, 2, 5], 4), 0.03), (Step::WithinDecades(&[1, 3], 8), 0.05)];
            let strides = [1, 2, 3, 4, 5, 10, 20, 30, 50, 100, 200, 300].map(|stride| (Step::Decades(stride), 0.0));
            return within.into_iter().chain(strides).collect();
        }
        let span = wanted.span(scale);
        let exponents = (span / self.count.max(1) as f64).log10().floor() as i32 - 1..=span.log10().ceil() as i32;
        // Counted from zero, 30, 60, 90 reads well. 1410, 1440, 1470 does not.
        let oddness = if wanted.low <= 0.0 && wanted.high >= 0.0 { 1.0 } else { 2.0 };
        let steps = exponents.flat_map(|exponent| STEPS.map(|(digits, cost)| (Decimal { digits, exponent }, cost)));
        // 2.5 and 1.5 would put half animals on the axis.
        let steps = steps.filter(|(step, _)| step.digits < 10 || step.exponent != -1);
        steps.map(|(step, cost)| (Step::Multiples(step), oddness * cost)).collect()
    }

    /// `None` unless `wanted` fits with ticks so many rows `apart`.
    fn with_step(self, wanted: Range, scale: Scale, step: Step, apart: i64) -> Option<RowAxis> {
        if matches!(step, Step::WithinDecades(_, most) if apart > most) {
            return None;
        }
        let row_height = step.length() / apart as f64;
        let last = self.count as i64 - 1;
        // Rows are numbered by their values, in row heights.
        let highest_first = (scale.forward(wanted.low) / row_height + REACH * self.anchor + 1e-6).floor() as i64;
        let lowest_first = (scale.forward(wanted.high) / row_height - REACH * (1.0 - self.anchor)).ceil() as i64 - last;
        let mut first = (lowest_first <= highest_first).then(|| lowest_first.midpoint(highest_first))?;
        if scale == Scale::Linear && wanted.low >= 0.0 {
            first = first.max(0);
        } else if scale == Scale::Linear && wanted.high <= 0.0 {
            first = first.min(-last).max(lowest_first);
        }
        let edge = |row: i64| scale.backward((row as f64 - self.anchor) * row_height);
        let range = Range::new(edge(first), edge(first + last + 1));
        let ticked: Vec<i64> = (first..=first + last).filter(|row| row % apart == 0).collect();
        let numbers: Vec<Decimal> = ticked.iter().map(|row| step.nth(row / apart)).collect();
        let label = if scale == Scale::Log { decade_labels } else { even_labels };
        let labels = label(&numbers, Notation::Compact);
        let fits = range.usable(scale) == Some(range) && labels.iter().all(|label| label.len() <= self.widest_label);
        fits.then(|| RowAxis { range, ticks: ticked.iter().map(|row| (row - first) as usize).zip(labels).collect() })
    }

    /// A short logarithmic axis has no round numbers at even distances, so even rows get their own values, rounded.
    fn by_rounding(self, range: Range) -> RowAxis {
        let value = |row: f64| range.at((row + self.anchor) / self.count as f64, Scale::Log);
        let rounded = |row: usize, finest_row: usize| {
            let half_row = value(finest_row as f64) - value(finest_row as f64 - 0.5);
            let exponent = (1.8 * half_row).log10().floor().clamp(-320.0, 308.0) as i32;
            Decimal { digits: (value(row as f64) / Decimal { digits: 1, exponent }.value()).round() as i64, exponent }
        };
        let rows: Vec<usize> = (0..self.count).step_by(self.best_spacing().round() as usize).collect();
        let labels = if range.span(Scale::Log) < 1.0 {
            even_labels(&rows.iter().map(|row| rounded(*row, 0)).collect::<Vec<_>>(), Notation::Compact)
        } else {
            rows.iter().flat_map(|row| even_labels(&[rounded(*row, *row)], Notation::Compact)).collect()
        };
        let fits = labels.iter().all(|label| label.len() <= self.widest_label);
        RowAxis { range, ticks: rows.into_iter().zip(labels).filter(|_| fits).collect() }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn rows(count: usize) -> Rows {
        Rows { count, anchor: 0.5, thrift: 1.0, widest_label: 20 }
    }

    #[test]
    fn ticks_are_evenly_spaced_and_true_and_little_room_is_lost() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(15);
        for round in 0..3000 {
            let size = 10f64.powf(random.random_range(-8.0..9.0));
            let (wanted, scale) = match round % 4 {
                0 => (Range::new(0.0, size), Scale::Linear),
                1 => (Range::new(random.random_range(-3.0..0.95) * size, size), Scale::Linear),
                2 => (Range::new(size, size * 10f64.powf(random.random_range(0.02..2.0))), Scale::Log),
                _ => (Range::new(size, size * 10f64.powf(random.random_range(2.0..30.0))), Scale::Log),
            };
            let count = random.random_range(6..55);
            let RowAxis { range, ticks } = rows(count).fit(wanted, scale);
            let case = format!("{wanted:?} in {count} rows: {ticks:?}");
            assert!(range.low <= wanted.low && wanted.high <= range.high, "{case}");
            assert!(wanted.span(scale) >= 0.6 * range.span(scale), "{case}");
            assert!(ticks.len() >= 2, "{case}");
            assert!(ticks.windows(2).all(|pair| pair[1].0 - pair[0].0 == ticks[1].0 - ticks[0].0), "{case}");
            for (row, label) in &ticks {
                let value: f64 = label.replace('k', "e3").replace('M', "e6").parse().unwrap();
                let error = (range.fraction(value, scale) * count as f64 - *row as f64 - 0.5).abs();
                assert!(error < if scale == Scale::Log { 0.5 } else { 1e-6 }, "{case}");
            }
        }
    }

    #[test]
    fn counts_start_from_zero_on_the_lowest_row() {
        let ticks = rows(17).fit(Range::new(0.0, 99.0), Scale::Linear).ticks;
        let expected = [(0, "0"), (4, "25"), (8, "50"), (12, "75"), (16, "100")];
        assert_eq!(ticks, expected.map(|(row, label)| (row, label.to_owned())));
    }
}
