//! One experiment's fitted model beyond its data, with a band for a new observation.
//!
//! The curve's own variance comes by the delta method. To that is added the noise of one observation, or, under process
//! noise, that of every step since the last row, carried forward through the model's linearization.

use nalgebra::{DMatrix, DVector};

use super::residuals::THOROUGH;
use super::uncertainty::{NORMAL_QUANTILE, Uncertainty};
use crate::fit::descent::Engine;
use crate::fit::evaluation::Careful;
use crate::fit::problem::{Block, Noise, Protocol, Rows, Schedule, expected_count, spacing};
use crate::fit::{ForecastRow, Prediction};
use crate::model::{Setup, Symbol};
use crate::solve::{NEVER, even_times, stays_non_negative};

const MOST_ROWS: usize = 1000;
const BAND_POINTS: usize = 201;
/// The step of a finite difference by a state, as a share of its size.
const NUDGE: f64 = 1e-5;
/// Counts with a larger mean are as good as continuous.
const MANY: f64 = 500.0;
/// The probability beyond each end of a band.
const TAIL: f64 = 0.025;

pub struct Forecaster<'a> {
    pub engine: Engine<'a>,
    pub block: usize,
    pub values: &'a [f64],
    pub uncertainty: Option<&'a Uncertainty>,
}

pub struct Forecast {
    /// At the data's own spacing.
    pub rows: Vec<ForecastRow>,
    /// Finer, for drawing.
    pub band: Vec<ForecastRow>,
}

impl<'a> Forecaster<'a> {
    fn own(&self) -> &'a Block<'a> {
        &self.engine.problem.blocks[self.block]
    }

    fn usual_gap(&self) -> f64 {
        let experiment = self.own().experiment;
        let skipped = usize::from(experiment.starts_early() && experiment.dates.len() > 2);
        spacing(&experiment.dates[skipped..], 0.5)
    }

    pub fn ahead(&self, span: f64) -> Forecast {
        let last = self.own().experiment.last_date();
        let usual = self.usual_gap();
        let gap = usual * (span / usual / MOST_ROWS as f64).ceil();
        // Twelve digits drop what subtraction leaves in a spacing such as 0.1.
        let tidy =
            |time: f64| format!("{time:.11e}").parse().ok().filter(|tidy: &f64| (tidy - time).abs() < 1e-6 * gap);
        let steps = (1..).map(|step| f64::from(step) * gap).take_while(|ahead| *ahead < span - 1e-3 * gap);
        let dates: Vec<f64> =
            steps.map(|ahead| tidy(last + ahead).unwrap_or(last + ahead)).chain([last + span]).collect();
        Forecast { rows: self.at(&dates), band: self.at(&even_times(last, last + span, BAND_POINTS)) }
    }

    /// A row for each of the rising `dates` that the model reaches. None lies before the last row of the data.
    pub fn at(&self, dates: &[f64]) -> Vec<ForecastRow> {
        let problem = self.engine.problem;
        let block = self.own();
        let protocol = &block.experiment.protocol;
        let setup = problem.setup_at(block, self.values);
        let is_process = !protocol.restarts.is_empty();
        // Process noise has put the run on the last row by the time that a forecast begins.
        let just_after = block.experiment.last_date() + 1e-9 * block.experiment.span();
        let read: Vec<f64> = dates.iter().map(|date| if is_process { date.max(just_after) } else { *date }).collect();
        let schedule = Schedule::at_dates(protocol, &problem.measures().lags, &read);
        let run = Careful::of_block(problem, block, &schedule, THOROUGH, &NEVER).run(&setup);
        let curves = self.uncertainty.map(|_| self.engine.curves(block, self.values, &schedule));
        let drift = is_process.then(|| self.drift(&setup, just_after, dates));
        let non_negative = stays_non_negative(setup.system(), setup.parameters(), setup.start());
        let predict = |row: usize, observable: usize| {
            let value = run.value(row, observable);
            let slopes =
                curves.as_ref().filter(|curves| row < curves.rows()).map(|curves| curves.slopes(row, observable));
            let drift = drift.as_ref().and_then(|drift| drift[row].get(observable).copied());
            let band = slopes.and_then(|slopes| self.band(observable, value, slopes, drift));
            let band = band.unwrap_or(Prediction { value, low: f64::NAN, high: f64::NAN });
            let least = problem.series_of(block, observable).map(|series| block.experiment.shapes[series].least);
            let cannot_fall = non_negative.get(observable) == Some(&true);
            let is_count = least.map_or(cannot_fall, |least| least >= 0.0 && value >= 0.0);
            Prediction { low: if is_count && band.low < 0.0 { 0.0 } else { band.low }, ..band }
        };
        let row =
            |row: usize| ForecastRow { t: dates[row], states: (0..run.width).map(|own| predict(row, own)).collect() };
        (0..run.rows()).map(row).collect()
    }

    /// The variance of one observation at `level`, in the series' own units.
    fn noise_variance(&self, series: usize, level: f64) -> f64 {
        let noise = self.engine.fine.noise;
        if noise.is_of_counts() {
            return noise.count_variance(expected_count(level));
        }
        let experiment = self.own().experiment;
        let link = experiment.samples(Rows::Fine).links[series];
        // A new observation has the known error of the one that is most like it.
        let weighted = experiment.series[series].filter(|series| series.sd_column.is_some());
        let points = weighted.into_iter().flat_map(|series| &series.points);
        let sd = points
            .min_by(|a, b| (a.value - level).abs().total_cmp(&(b.value - level).abs()))
            .map_or(1.0, |point| point.sd);
        let variance = self.uncertainty.map_or(f64::NAN, |known| known.scatter.variance(series, level));
        variance * (sd / (link.weight * link.slope(level))).powi(2)
    }

    fn band(&self, observable: usize, value: f64, slopes: &[f64], drift: Option<f64>) -> Option<Prediction> {
        let uncertainty = self.uncertainty?;
        let of_curve = uncertainty.variance(self.block, slopes)?;
        let series = self.engine.problem.series_of(self.own(), observable);
        let of_noise = drift.or(series.map(|series| self.noise_variance(series, value))).unwrap_or(0.0);
        let reach = uncertainty.quantile * (of_curve + of_noise).sqrt();
        let link = series.map(|series| self.own().experiment.samples(Rows::Fine).links[series]);
        let band = match link {
            _ if reach.is_nan() => return None,
            Some(_) if self.engine.fine.noise.is_of_counts() => count_band(value, (reach / NORMAL_QUANTILE).powi(2)),
            Some(link) if link.knee.is_some() => {
                let factor = (reach * link.slope(value)).exp();
                Prediction { value, low: value / factor, high: value * factor }
            }
            _ => Prediction { value, low: value - reach, high: value + reach },
        };
        (band.low <= band.high && band.high.is_finite()).then_some(band)
    }

    /// For each of `dates`, the variance that process noise has given each state since `from`; NaN where not known.
    fn drift(&self, setup: &Setup, from: f64, dates: &[f64]) -> Vec<Vec<f64>> {
        let problem = self.engine.problem;
        let block = self.own();
        let states = setup.start().len();
        let gap = self.usual_gap();
        let run = |protocol: &Protocol, setup: &Setup, to: f64| {
            let schedule = Schedule::at_dates(protocol, &problem.measures().lags, &[to]);
            let mut careful =
                Careful::new(problem.measures(), protocol, &problem.assignment, &schedule, THOROUGH, &NEVER);
            DVector::from_iterator(
                states,
                careful.run(setup).values.into_iter().chain(std::iter::repeat(f64::NAN)).take(states),
            )
        };
        let step = |state: &DVector<f64>, start: f64| {
            let mut moved = setup.clone();
            state.iter().enumerate().for_each(|(index, value)| moved.set(Symbol::State(index), *value));
            let inputs = block.experiment.protocol.inputs.clone();
            run(&Protocol { start, inputs, restarts: Vec::new() }, &moved, start + gap)
        };
        let mut state = run(&block.experiment.protocol, setup, from);
        let mut covariance = DMatrix::<f64>::zeros(states, states);
        let mut variances = vec![covariance.diagonal()];
        let steps = dates.last().map_or(0.0, |last| (last - from) / gap) as usize + 1;
        for start in (0..steps.min(MOST_ROWS)).map(|done| from + done as f64 * gap) {
            let next = step(&state, start);
            let column = |index: usize| {
                let mut nudged = state.clone();
                nudged[index] += NUDGE * state[index].abs().max(NUDGE * problem.scales.states[index]);
                (step(&nudged, start) - &next) / (nudged[index] - state[index])
            };
            let jacobian = DMatrix::from_columns(&(0..states).map(column).collect::<Vec<_>>());
            let fresh = |index: usize, _| {
                problem.series_of(block, index).map_or(0.0, |series| self.noise_variance(series, next[index]))
            };
            covariance = &jacobian * covariance * jacobian.transpose()
                + DMatrix::from_diagonal(&DVector::from_fn(states, fresh));
            variances.push(covariance.diagonal());
            state = next;
        }
        let at = |date: &f64| {
            let place = ((date - from) / gap).max(0.0);
            match variances.get(place as usize..) {
                Some([before, after, ..]) => (before + (after - before) * place.fract()).as_slice().to_vec(),
                _ => vec![f64::NAN; states],
            }
        };
        dates.iter().map(at).collect()
    }
}

/// The central 95% of a negative binomial with this mean and variance. Large ones are taken as a gamma distribution,
/// by the approximation of Wilson and Hilferty.
fn count_band(value: f64, variance: f64) -> Prediction {
    let mean = expected_count(value);
    if mean > MANY || variance > MANY * MANY {
        let spread = variance.sqrt() / mean;
        let end = |z: f64| (mean * (1.0 - spread * spread / 9.0 + z * spread / 3.0).max(0.0).powi(3)).round();
        let high = end(NORMAL_QUANTILE);
        return Prediction { value, low: end(-NORMAL_QUANTILE), high: if high > mean { high } else { f64::NAN } };
    }
    let dispersion = mean * mean / (variance - mean);
    let noise = if (0.0..1e6).contains(&dispersion) { Noise::NegativeBinomial { dispersion } } else { Noise::Poisson };
    let mut band = Prediction { value, low: 0.0, high: 0.0 };
    let mut probability = noise.ln_count_probability(0.0, mean).exp();
    let mut below = probability;
    while below < 1.0 - TAIL {
        probability *= noise.odds_of_one_more(band.high, mean);
        band.high += 1.0;
        band.low = if below < TAIL { band.high } else { band.low };
        below += probability;
    }
    band
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_of_counts_has_the_distributions_own_quantiles() {
        // The last is geometric: P(Y > y) = (10/11)^(y + 1).
        for (mean, variance, expected) in
            [(0.0, 0.0, [0.0, 0.0]), (10.0, 10.0, [4.0, 17.0]), (10.0, 110.0, [0.0, 38.0])]
        {
            let band = count_band(mean, variance);
            assert_eq!([band.low, band.high], expected);
        }
        let many = count_band(10_000.0, 10_000.0);
        assert!((many.low - 9804.0).abs() <= 1.0 && (many.high - 10_196.0).abs() <= 1.0, "{many:?}");
    }
}
