//! The fitted model beyond its data, with a band by the delta method.

use super::curves::Careful;
use super::engine::{Engine, FINAL_TOLERANCE};
use super::samples::spacing;
use super::uncertainty::Uncertainty;
use super::{BackTest, BackTestRow, ForecastRow, Prediction};
use crate::data::Observations;
use crate::solve::{NEVER, even_times, stays_non_negative};

const MOST_ROWS: f64 = 1000.0;
const BAND_POINTS: usize = 201;

pub struct Forecaster<'a> {
    pub engine: Engine<'a>,
    pub values: &'a [f64],
    pub uncertainty: Option<&'a Uncertainty>,
}

impl Forecaster<'_> {
    /// Rows at the data's own spacing, and a finer set for drawing.
    pub fn ahead(&self, span: f64) -> (Vec<ForecastRow>, Vec<ForecastRow>) {
        let data = self.engine.problem.data;
        let (last, usual) = (data.last_time(), spacing(&data.times, 0.5));
        let gap = usual * (span / usual / MOST_ROWS).ceil();
        // Twelve digits drop what subtraction leaves in a spacing such as 0.1.
        let tidy =
            |time: f64| format!("{time:.11e}").parse().ok().filter(|tidy: &f64| (tidy - time).abs() < 1e-6 * gap);
        let steps = (1..).map(|step| f64::from(step) * gap).take_while(|ahead| *ahead < span - 1e-3 * gap);
        let times: Vec<f64> =
            steps.map(|ahead| tidy(last + ahead).unwrap_or(last + ahead)).chain([last + span]).collect();
        (self.at(&times), self.at(&even_times(last, last + span, BAND_POINTS)))
    }

    /// A row for each of the rising `times` that the model reaches.
    pub fn at(&self, times: &[f64]) -> Vec<ForecastRow> {
        let problem = self.engine.problem;
        let setup = problem.setup_at(self.values);
        let run = Careful::at_dates(problem, times.to_vec(), FINAL_TOLERANCE, 500_000, &NEVER).run(&setup);
        let elapsed: Vec<f64> = run.times.iter().map(|time| time - problem.data.first_time()).collect();
        let curves = self.uncertainty.map(|_| self.engine.curves(self.values, &elapsed));
        let non_negative = stays_non_negative(setup.system(), setup.parameters(), setup.start());
        let predict = |row: usize, state: usize, value: f64| {
            let slopes = curves.as_ref().filter(|curves| row < curves.rows()).map(|curves| curves.at(row, state).1);
            let (low, high) = slopes.and_then(|slopes| self.band(state, value, slopes)).unwrap_or((f64::NAN, f64::NAN));
            let least = problem.series_of(state).map(|series| problem.data.shapes[series].least);
            let is_count = least.map_or(non_negative[state], |least| least >= 0.0 && value >= 0.0);
            Prediction { value, low: if is_count && low < 0.0 { 0.0 } else { low }, high }
        };
        let row = |(row, (t, states)): (usize, (f64, &[f64]))| ForecastRow {
            t,
            states: states.iter().enumerate().map(|(state, value)| predict(row, state, *value)).collect(),
        };
        run.rows().enumerate().map(row).collect()
    }

    fn band(&self, state: usize, value: f64, slopes: &[f64]) -> Option<(f64, f64)> {
        let (problem, uncertainty) = (self.engine.problem, self.uncertainty?);
        let of_curve = uncertainty.variance(slopes)?;
        let Some(series) = problem.series_of(state) else {
            let reach = uncertainty.quantile * of_curve.sqrt();
            return Some((value - reach, value + reach));
        };
        let link = problem.data.fine.links[series];
        let of_noise = uncertainty.scatter.variance(series, value) / link.weight.powi(2);
        let reach = uncertainty.quantile * (of_curve * link.slope(value).powi(2) + of_noise).sqrt();
        let ends = if link.knee.is_some() {
            (value / reach.exp(), value * reach.exp())
        } else {
            (value - reach, value + reach)
        };
        (ends.0 <= ends.1 && ends.1.is_finite()).then_some(ends)
    }
}

/// Compares `forecast` with the observations from its first time on.
pub fn score(forecast: &[ForecastRow], observations: &Observations) -> Option<BackTest> {
    let from_time = forecast.first()?.t;
    let mut rows = Vec::new();
    for series in &observations.series {
        let state = series.state?;
        for point in series.points.iter().filter(|point| point.t >= from_time) {
            let predicted = forecast.get(forecast.partition_point(|row| row.t < point.t))?.states[state];
            rows.push(BackTestRow { t: point.t, state, observed: point.value, predicted });
        }
    }
    rows.sort_by(|a, b| a.t.total_cmp(&b.t));
    let mean = |each: &dyn Fn(&BackTestRow) -> Option<f64>| {
        Some(super::samples::mean(rows.iter().filter_map(each))).filter(|mean| mean.is_finite())
    };
    let error = |row: &BackTestRow| row.observed - row.predicted.value;
    let is_inside = |row: &BackTestRow| (row.predicted.low..=row.predicted.high).contains(&row.observed);
    Some(BackTest {
        from_time,
        rmse: mean(&|row| Some(error(row).powi(2)))?.sqrt(),
        mean_relative_error: mean(&|row| (row.observed != 0.0).then(|| (error(row) / row.observed).abs())),
        share_inside: mean(&|row| row.predicted.low.is_finite().then(|| f64::from(is_inside(row)))),
        rows,
    })
}
