//! Round ticks and their labels. Labels are spelt from whole numbers, so round-off never shows and none repeats.

use super::{Range, Scale};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tick {
    /// From 0 at the low end of the axis to 1 at the high end.
    pub fraction: f64,
    pub label: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// Short and ASCII: `1.4M`, `1e-6`.
    Compact,
    /// Typeset: `1 400 000`, `10⁻⁶`.
    Print,
}

/// The densest round ticks that number about `wanted` at most and that `fit`. It is better to exceed `wanted` than
/// to leave the scale unreadable with a single tick.
pub(super) fn ticks(
    range: Range,
    scale: Scale,
    notation: Notation,
    wanted: usize,
    fit: impl Fn(&[Tick]) -> bool,
) -> Vec<Tick> {
    let wanted = wanted.max(2);
    let by_decades = scale == Scale::Log && range.span(scale) >= 1.0;
    let candidates = if by_decades { decade_sets(range, 3 * wanted) } else { even_sets(range, 3 * wanted) };
    let mut best = Vec::new();
    for numbers in candidates {
        let labels = if by_decades { decade_labels(&numbers, notation) } else { even_labels(&numbers, notation) };
        let tick = |(number, label): (&Decimal, String)| Tick {
            fraction: range.fraction(number.value(), scale).clamp(0.0, 1.0),
            label,
        };
        let set: Vec<Tick> = numbers.iter().zip(labels).map(tick).collect();
        if (set.len() >= 2 || best.is_empty()) && fit(&set) {
            best = set;
            if (2..=wanted).contains(&best.len()) {
                break;
            }
        }
    }
    best
}

/// Where the unlabelled marks of a log axis stand: at 1 to 9 times each power of ten, while they can be told apart.
pub(super) fn minor_ticks(range: Range, scale: Scale) -> Vec<f64> {
    if scale == Scale::Linear || !(1.0..=8.0).contains(&range.span(scale)) {
        return Vec::new();
    }
    (range.low.log10().floor() as i32..=range.high.log10().floor() as i32)
        .flat_map(|exponent| (1..10).map(move |digits| range.fraction(Decimal { digits, exponent }.value(), scale)))
        .filter(|fraction| (0.0..=1.0).contains(fraction))
        .collect()
}

/// `digits` × 10^`exponent`.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    pub digits: i64,
    pub exponent: i32,
}

impl Decimal {
    pub fn value(self) -> f64 {
        self.digits as f64 * 10f64.powf(f64::from(self.exponent))
    }

    /// The power of ten of the leading digit.
    fn magnitude(self) -> i32 {
        self.digits.unsigned_abs().checked_ilog10().unwrap_or(0) as i32 + self.exponent
    }

    /// Written out in units of 10^`unit`.
    fn spelt(self, unit: i32) -> String {
        let sign = if self.digits < 0 { "-" } else { "" };
        let digits = self.digits.unsigned_abs();
        let shift = (self.exponent - unit).unsigned_abs() as usize;
        if self.exponent >= unit {
            return format!("{sign}{digits}{}", "0".repeat(shift));
        }
        let padded = format!("{digits:0width$}", width = shift + 1);
        let (whole, decimals) = padded.split_at(padded.len() - shift);
        format!("{sign}{whole}.{decimals}")
    }

    /// Written as suits an axis whose largest number has the given `magnitude`.
    fn label(self, magnitude: i32, notation: Notation) -> String {
        if self.digits == 0 {
            return "0".into();
        }
        match (notation, magnitude) {
            (Notation::Compact, -3..=3) => self.spelt(0),
            (Notation::Compact, 4..=8) if self.exponent < 2 => self.spelt(0),
            (Notation::Compact, 4..=5) => self.spelt(3) + "k",
            (Notation::Compact, 6..=8) => self.spelt(6) + "M",
            (Notation::Compact, _) => format!("{}e{magnitude}", self.spelt(magnitude)),
            (Notation::Print, -4..=3) => self.spelt(0).replace('-', "−"),
            (Notation::Print, 4..=6) => grouped(&self.spelt(0)).replace('-', "−"),
            (Notation::Print, _) => format!("{}×{}", self.spelt(magnitude).replace('-', "−"), power_of_ten(magnitude)),
        }
    }
}

/// Multiples of ever larger round steps, starting from about `most` of them.
fn even_sets(range: Range, most: usize) -> Vec<Vec<Decimal>> {
    let span = range.high - range.low;
    let first = (span / most as f64).log10().floor() as i32;
    let steps = (first..first + 4).flat_map(|exponent| {
        // Quarters suit 25 and 250; 2.5 would put half years and half animals on the axis.
        let quarter = (exponent > 0).then_some((25, exponent - 1));
        [Some((1, exponent)), Some((2, exponent)), quarter, Some((5, exponent))].into_iter().flatten()
    });
    let multiples = |(digits, exponent): (i64, i32)| {
        let step = Decimal { digits, exponent }.value();
        let slack = 1e-9 * span;
        let counts = ((range.low - slack) / step).ceil() as i64..=((range.high + slack) / step).floor() as i64;
        (step.is_finite() && span / step <= most as f64)
            .then(|| counts.map(|count| Decimal { digits: count * digits, exponent }).collect())
    };
    steps.filter_map(multiples).collect()
}

/// Round numbers in each decade, then ever fewer powers of ten.
fn decade_sets(range: Range, most: usize) -> Vec<Vec<Decimal>> {
    let [low, high] = [range.low.log10() - 1e-9, range.high.log10() + 1e-9];
    let within: [(&[i64], i32); 2] = [(&[1, 2, 5], 1), (&[1, 3], 1)];
    let strides = [1, 2, 3, 5, 10, 20, 50, 100, 200].map(|stride| (&[1][..], stride));
    let set = |(leading, stride): (&[i64], i32)| {
        (low.floor() as i32..=high.floor() as i32)
            .filter(|exponent| exponent % stride == 0)
            .flat_map(|exponent| leading.iter().map(move |&digits| Decimal { digits, exponent }))
            .filter(|number| (low..=high).contains(&((number.digits as f64).log10() + f64::from(number.exponent))))
            .collect::<Vec<_>>()
    };
    // Three powers of ten are enough to read an axis by.
    let within = within.into_iter().filter(|_| high.floor() - low.ceil() < 2.0);
    within.chain(strides).map(set).filter(|set| set.len() <= most).collect()
}

pub(super) fn even_labels(numbers: &[Decimal], notation: Notation) -> Vec<String> {
    let magnitude = numbers.iter().map(|number| number.magnitude()).max().unwrap_or(0);
    numbers.iter().map(|number| number.label(magnitude, notation)).collect()
}

pub(super) fn decade_labels(numbers: &[Decimal], notation: Notation) -> Vec<String> {
    let plain = if notation == Notation::Compact { -3..=8 } else { -3..=4 };
    let all_plain = numbers.iter().all(|number| plain.contains(&number.exponent));
    let label = |number: &Decimal| match (notation, number.digits, number.exponent) {
        _ if all_plain => number.label(number.exponent, notation),
        (Notation::Compact, digits, 0) => digits.to_string(),
        (Notation::Compact, digits, exponent) => format!("{digits}e{exponent}"),
        (Notation::Print, 1, exponent) => power_of_ten(exponent),
        (Notation::Print, digits, exponent) => format!("{digits}×{}", power_of_ten(exponent)),
    };
    numbers.iter().map(label).collect()
}

fn power_of_ten(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |sign: char| sign.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars().chain(exponent.to_string().chars().map(raise)).collect()
}

/// With thin spaces between thousands, which read alike in every language.
fn grouped(number: &str) -> String {
    let mut text = number.to_string();
    let first_digit = usize::from(number.starts_with('-'));
    let mut end = number.find('.').unwrap_or(number.len());
    while end > first_digit + 3 {
        end -= 3;
        text.insert(end, '\u{202f}');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::{Notation::*, Scale::*, *};

    fn labels(low: f64, high: f64, scale: Scale, notation: Notation) -> String {
        let ticks = ticks(Range::new(low, high), scale, notation, 5, |_| true);
        ticks.into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn linear_labels_are_round_short_and_distinct() {
        let compact = |low, high| labels(low, high, Linear, Compact);
        assert_eq!(compact(1900.0, 1930.0), "1900 1910 1920 1930");
        assert_eq!(compact(-0.3, 0.1), "-0.3 -0.2 -0.1 0 0.1");
        assert_eq!(compact(0.0, 104.0), "0 25 50 75 100");
        assert_eq!(compact(0.0, 62_000.0), "0 20k 40k 60k");
        assert_eq!(compact(1_371_860.0, 1_411_100.0), "1.38M 1.39M 1.40M 1.41M");
        assert_eq!(compact(0.99999, 1.00001), "0.999990 0.999995 1.000000 1.000005 1.000010");
        assert_eq!(compact(0.0, 3e-7), "0 1e-7 2e-7 3e-7");
        assert_eq!(compact(-1e300, 1e300), "-1.0e300 -0.5e300 0 0.5e300 1.0e300");
    }

    #[test]
    fn log_labels_thin_out_with_the_decades() {
        assert_eq!(labels(1e-25, 1e5, Log, Compact), "1e-20 1e-10 1");
        assert_eq!(labels(0.01, 100.0, Log, Compact), "0.01 0.1 1 10 100");
        assert_eq!(labels(450.0, 11_000.0, Log, Compact), "500 1000 2000 5000 10k");
        assert_eq!(labels(590.0, 810.0, Log, Compact), "600 650 700 750 800");
    }

    #[test]
    fn print_labels_are_typeset() {
        assert_eq!(labels(1e-12, 1.0, Log, Print), "10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 10⁰");
        assert_eq!(labels(-1.2e5, 1.7e5, Linear, Print), "−100\u{202f}000 0 100\u{202f}000");
    }

    #[test]
    fn ticks_stand_at_their_values() {
        let ticks = ticks(Range::new(5.0, 45.0), Linear, Compact, 4, |_| true);
        assert_eq!(ticks.iter().map(|tick| tick.fraction).collect::<Vec<_>>(), [0.125, 0.375, 0.625, 0.875]);
    }
}
