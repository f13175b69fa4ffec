//! What each state did during one stretch of a run, in the coordinates that the run is solved in.

#[derive(Clone, Debug)]
pub struct StateRecord {
    pub low: f64,
    pub high: f64,
    pub time_of_high: f64,
    /// The integral over time.
    pub area: f64,
    /// The time and value of each maximum.
    pub peaks: Vec<(f64, f64)>,
}

#[derive(Clone, Debug)]
pub struct Epoch {
    pub from: f64,
    pub to: f64,
    pub records: Vec<StateRecord>,
}

/// A state's value and rate at one time.
#[derive(Clone, Copy)]
pub struct Sample {
    pub value: f64,
    pub rate: f64,
}

impl Epoch {
    pub fn starting(time: f64, values: impl Iterator<Item = f64>) -> Self {
        let record = |value| StateRecord { low: value, high: value, time_of_high: time, area: 0.0, peaks: Vec::new() };
        Self { from: time, to: time, records: values.map(record).collect() }
    }
}

impl StateRecord {
    pub fn amplitude(&self) -> f64 {
        self.high - self.low
    }

    #[inline]
    pub fn extend(&mut self, (from, to): (f64, f64), before: Sample, after: Sample) {
        self.area += (to - from) * (before.value + after.value) / 2.0;
        self.include(to, after.value);
        if (before.rate > 0.0) != (after.rate > 0.0) {
            let (share, value) = turning_point(before, after, to - from);
            let time = from + share * (to - from);
            self.include(time, value);
            if before.rate > 0.0 {
                self.peaks.push((time, value));
            }
        }
    }

    #[inline]
    fn include(&mut self, time: f64, value: f64) {
        self.low = self.low.min(value);
        if value > self.high {
            self.high = value;
            self.time_of_high = time;
        }
    }

    /// Whether its peaks rise or fall throughout, by enough to show.
    pub fn drifts(&self) -> bool {
        let [first, .., last] = self.peaks[..] else { return self.amplitude() > 0.0 };
        let onward = self.peaks.windows(2).all(|pair| (pair[1].1 - pair[0].1) * (last.1 - first.1) >= 0.0);
        onward && (last.1 - first.1).abs() > 0.01 * self.amplitude()
    }

    /// The shortest time after which the later peaks repeat, to a share `tolerance` of the amplitude.
    pub fn period(&self, tolerance: f64) -> Option<f64> {
        const LONGEST_PATTERN: usize = 32;
        let count = self.peaks.len();
        (1..=(count / 2).min(LONGEST_PATTERN)).find_map(|lag| {
            let peaks = &self.peaks[count - (count / 2).max(2 * lag + 1).min(count)..];
            let repeats = (peaks.len() - 1) / lag;
            let period = (peaks[peaks.len() - 1].0 - peaks[peaks.len() - 1 - repeats * lag].0) / repeats as f64;
            let alike = |(early, late): (&(f64, f64), &(f64, f64))| {
                (late.1 - early.1).abs() <= tolerance * self.amplitude()
                    && (late.0 - early.0 - period).abs() <= 0.02 * period
            };
            peaks.iter().zip(&peaks[lag..]).all(alike).then_some(period)
        })
    }
}

/// Where within a step the cubic through both samples turns, and its value there.
fn turning_point(before: Sample, after: Sample, length: f64) -> (f64, f64) {
    let rise = after.value - before.value;
    let first = before.rate * length;
    let last = after.rate * length;
    let square = 3.0 * rise - 2.0 * first - last;
    let cube = first + last - 2.0 * rise;
    let mut share = first / (first - last);
    for _ in 0..3 {
        share -= (first + share * (2.0 * square + 3.0 * cube * share)) / (2.0 * square + 6.0 * cube * share);
    }
    let value = before.value + share * (first + share * (square + share * cube));
    // At a corner, or in a stiff run, the rates say nothing of the values between.
    let smooth =
        (0.0..=1.0).contains(&share) && (value - before.value).abs() <= 0.5 * first.abs().min(last.abs()) + rise.abs();
    if smooth { (share, value) } else { (1.0, after.value) }
}
