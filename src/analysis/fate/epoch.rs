//! What each state did during one stretch of a run, in the coordinates that the run is solved in.

/// The logarithm below which a trough is kept.
const DEEP: f64 = -50.0;
/// In peaks.
const LONGEST_PATTERN: usize = 32;
/// The share of the period by which a repeated peak may be early or late.
const TIMING: f64 = 0.02;
/// The shares of the amplitude by which peaks must have moved in an epoch to be drifting.
const DRIFT: f64 = 0.01;
const DRIFT_IN_PATTERN: f64 = 0.003;
/// So many repeats of a pattern do not rise or fall in turn by chance.
const FEWEST_FOR_TREND: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Extreme {
    pub time: f64,
    pub value: f64,
}

#[derive(Clone, Debug)]
pub struct StateRecord {
    pub low: f64,
    pub high: f64,
    pub time_of_high: f64,
    /// The integral over time.
    pub area: f64,
    pub peaks: Vec<Extreme>,
    /// Only the deep ones.
    pub troughs: Vec<Extreme>,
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
        let record = |value| StateRecord {
            low: value,
            high: value,
            time_of_high: time,
            area: 0.0,
            peaks: Vec::new(),
            troughs: Vec::new(),
        };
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
                self.peaks.push(Extreme { time, value });
            } else if value < DEEP {
                self.troughs.push(Extreme { time, value });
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

    /// Whether its peaks rise or fall throughout, by enough to show, or those at one place in a short pattern do.
    pub fn drifts(&self) -> bool {
        let is_monotone = |lag: usize| {
            let heights: Vec<f64> = self.peaks.iter().step_by(lag).map(|peak| peak.value).collect();
            let change = heights[heights.len() - 1] - heights[0];
            let least = if lag == 1 { DRIFT } else { DRIFT_IN_PATTERN };
            heights.windows(2).all(|pair| (pair[1] - pair[0]) * change >= 0.0)
                && change.abs() > least * self.amplitude()
        };
        match self.peaks.len() {
            0 | 1 => self.amplitude() > 0.0,
            count => (1..=(count / FEWEST_FOR_TREND).clamp(1, LONGEST_PATTERN)).any(is_monotone),
        }
    }

    /// The shortest time after which the later peaks repeat, to a share `tolerance` of the amplitude.
    pub fn period(&self, tolerance: f64) -> Option<f64> {
        let count = self.peaks.len();
        let are_level =
            |early: &Extreme, late: &Extreme| (late.value - early.value).abs() <= tolerance * self.amplitude();
        (1..=(count / 2).min(LONGEST_PATTERN)).find_map(|lag| {
            let peaks = &self.peaks[count - (count / 2).max(2 * lag + 1).min(count)..];
            let last = peaks.len() - 1;
            let repeats = last / lag;
            let period = (peaks[last].time - peaks[last - repeats * lag].time) / repeats as f64;
            let is_repeated = |(early, late): (&Extreme, &Extreme)| {
                are_level(early, late) && (late.time - early.time - period).abs() <= TIMING * period
            };
            // On a torus near a resonance, a pattern nearly repeats and slowly turns.
            let stays = lag == 1 || peaks.iter().enumerate().all(|(at, peak)| are_level(&peaks[at % lag], peak));
            (peaks.iter().zip(&peaks[lag..]).all(is_repeated) && stays).then_some(period)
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
