//! A fit as JSON. It leaves out the time taken, so that the same input gives the same bytes.

use serde_json::{Map, Value, json};

use super::{BackTest, BackTestRow, Estimate, Fit, ForecastRow, Minimum, Prediction, Profile, SeriesFit};

impl Fit {
    pub fn to_json(&self) -> Value {
        let system = self.setup.system();
        let series = |series: &SeriesFit| {
            let entry = json!({"column": series.column, "n": series.residuals.len(), "r_squared": series.r_squared});
            (system.states[series.state].clone(), entry)
        };
        let minimum = |minimum: &Minimum| {
            let (parameters, initial) =
                (by_name(&system.parameters, &minimum.parameters), by_name(&system.states, &minimum.start));
            json!({"sse": minimum.sse, "parameters": parameters, "initial": initial})
        };
        let row = |row: &ForecastRow| {
            let states = system.states.iter().cloned().zip(row.states.iter().map(prediction));
            [("t".to_owned(), json!(row.t))].into_iter().chain(states).collect::<Map<_, _>>()
        };
        let profile = |profile: &Profile| {
            let Profile { name, points, threshold, low, high } = profile;
            (name.clone(), json!({"low": low, "high": high, "threshold": threshold, "points": points}))
        };
        json!({
            "model": self.setup.model.name,
            "converged": self.converged,
            "stop": self.stop.to_string(),
            "loss": self.options.loss.name(),
            "estimator": self.options.estimator.name(),
            "n": self.n,
            "unknowns": self.unknowns,
            "sse": self.sse,
            "aicc": self.aicc,
            "r_squared": self.r_squared,
            "warnings": self.warnings.iter().map(ToString::to_string).collect::<Vec<_>>(),
            "parameters": estimates(&self.parameters),
            "initial": estimates(&self.initial),
            "time": {
                "first": self.setup.from,
                "last": self.last_time,
                "unit": self.observations.time_unit,
                "origin": self.observations.time_origin,
            },
            "series": self.series.iter().map(series).collect::<Map<_, _>>(),
            "correlations": {"names": self.correlations.names, "values": self.correlations.values},
            "search": {
                "starts": self.search.starts,
                "agreed": self.search.agreed,
                "iterations": self.search.iterations,
                "other_minima": self.search.other_minima.iter().map(minimum).collect::<Vec<_>>(),
            },
            "forecast": self.forecast.iter().map(row).collect::<Vec<_>>(),
            "back_test": self.back_test.as_ref().map(|test| back_test(test, &system.states)),
            "profiles": self.profiles.iter().map(profile).collect::<Map<_, _>>(),
            "pointwise": self.pointwise.iter().map(|[t, rate]| json!({"t": t, "rate": rate})).collect::<Vec<_>>(),
        })
    }
}

fn by_name(names: &[String], values: &[f64]) -> Map<String, Value> {
    names.iter().cloned().zip(values.iter().map(|value| json!(value))).collect()
}

fn estimates(estimates: &[Estimate]) -> Map<String, Value> {
    let entry = |Estimate { name, value, stderr, low, high, fixed, determined, at_bound }: &Estimate| {
        let fields = json!({
            "value": value, "stderr": stderr, "low": low, "high": high,
            "fixed": fixed, "determined": determined, "at_bound": at_bound,
        });
        (name.clone(), fields)
    };
    estimates.iter().map(entry).collect()
}

fn prediction(Prediction { value, low, high }: &Prediction) -> Value {
    json!({"value": value, "low": low, "high": high})
}

fn back_test(test: &BackTest, states: &[String]) -> Value {
    let row = |row: &BackTestRow| json!({"t": row.t, "state": states[row.state], "observed": row.observed, "forecast": prediction(&row.predicted)});
    json!({
        "from": test.from_time,
        "rmse": test.rmse,
        "mean_relative_error": test.mean_relative_error,
        "share_inside": test.share_inside,
        "rows": test.rows.iter().map(row).collect::<Vec<_>>(),
    })
}
