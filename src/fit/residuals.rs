//! A solution against every observed point: residuals, R², and what their pattern says.

use super::curves::Careful;
use super::engine::FINAL_TOLERANCE;
use super::problem::Problem;
use super::samples::mean;
use super::{FitError, SeriesFit, Warning};
use crate::solve::NEVER;

pub struct Residuals {
    pub series: Vec<SeriesFit>,
    pub sse: f64,
    pub r_squared: Option<f64>,
    /// Whether they are no more than rounding.
    pub are_negligible: bool,
}

impl Residuals {
    pub fn new(problem: &Problem, values: &[f64]) -> Result<Self, FitError> {
        let data = problem.data;
        let setup = problem.setup_at(values);
        setup.check()?;
        let run = Careful::at_dates(problem, data.times.clone(), 0.1 * FINAL_TOLERANCE, 500_000, &NEVER).run(&setup);
        if run.times.len() < data.times.len() {
            return Err(FitError::Unsolvable(run.outcome.failure.map(|failure| failure.to_string())));
        }
        let (mut fits, mut sse, mut total) = (Vec::new(), 0.0, 0.0);
        for ((series, link), &state) in data.observations.series.iter().zip(&data.fine.links).zip(&problem.assignment) {
            let linked = || series.points.iter().map(|point| link.weight * link.apply(point.value));
            let mut row = 0;
            let mut residual = |(point, observed): (&crate::data::Point, f64)| {
                row += data.times[row..].iter().take_while(|time| **time < point.t).count();
                [point.t, observed - link.weight * link.apply(run.values[row * run.width() + state])]
            };
            let residuals: Vec<[f64; 2]> = series.points.iter().zip(linked()).map(&mut residual).collect();
            let centre = mean(linked());
            let own_total: f64 = linked().map(|value| (value - centre).powi(2)).sum();
            let own_total = if own_total > (1e-14 * centre).powi(2) * residuals.len() as f64 { own_total } else { 0.0 };
            let own_sse: f64 = residuals.iter().map(|[_, residual]| residual * residual).sum();
            (sse, total) = (sse + own_sse, total + own_total);
            fits.push(SeriesFit {
                state,
                column: series.column.clone(),
                r_squared: explained(own_sse, own_total),
                residuals,
            });
        }
        if !sse.is_finite() {
            return Err(FitError::Unsolvable(Some("the loss is not finite".into())));
        }
        Ok(Self { series: fits, sse, r_squared: explained(sse, total), are_negligible: sse < 1e-9 * data.fine.total })
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let poor = self.series.iter().filter(|series| series.r_squared.is_some_and(|share| share < 0.01));
        let columns: Vec<String> = poor.map(|series| series.column.clone()).collect();
        let (mut correlation, mut count) = (0.0, 0.0);
        for SeriesFit { residuals, .. } in &self.series {
            let squares: f64 = residuals.iter().map(|[_, residual]| residual * residual).sum();
            let products: f64 = residuals.windows(2).map(|pair| pair[0][1] * pair[1][1]).sum();
            (correlation, count) =
                (correlation + products / squares * residuals.len() as f64, count + residuals.len() as f64);
        }
        correlation /= count;
        let streaks = !self.are_negligible && correlation > (2.5 / f64::sqrt(count)).max(0.4);
        let poor = (!columns.is_empty()).then_some(Warning::PoorFit { columns });
        poor.into_iter().chain(streaks.then_some(Warning::PatternedResiduals { correlation })).collect()
    }
}

fn explained(sse: f64, total: f64) -> Option<f64> {
    (total > 0.0).then(|| 1.0 - sse / total)
}
