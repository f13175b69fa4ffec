//! A fit as JSON. It leaves out the time taken, so that the same input gives the same bytes.

use serde_json::{Map, Value, json};

use crate::fit::{
    BackTest, BackTestRow, Comparison, Estimate, Fit, ForecastRow, Group, Minimum, Prediction, Profile, Ranked,
    SeriesFit,
};
use crate::present::{Voice, Worded};

impl Fit {
    /// What JSON and CSV call the estimate with this label. Programs look up a start value as `N(0)`, whatever its time.
    pub fn field_name(&self, label: &str) -> String {
        let start = self.initial.iter().find(|start| start.label == label);
        start.map_or(label.into(), |start| format!("{}(0)", start.name))
    }

    pub fn to_json(&self) -> Value {
        let system = self.setup.system();
        let minimum = |minimum: &Minimum| {
            let parameters = by_name(&system.parameters, &minimum.parameters);
            json!({"sse": minimum.sse, "parameters": parameters, "initial": by_name(&system.states, &minimum.start)})
        };
        let data = &self.observations;
        let inputs = data.inputs.iter().map(|input| (input.parameter.clone(), json!(input.column)));
        let correlated: Vec<String> = self.correlations.names.iter().map(|label| self.field_name(label)).collect();
        let mut all = json!({
            "model": self.setup.model.name,
            "converged": self.converged,
            "stop": self.stop.words(Voice::ENGLISH),
            "loss": self.options.loss.name(),
            "errors": self.options.errors.name(),
            "estimator": self.options.estimator.name(),
        });
        append(&mut all, results(self));
        let rest = json!({
            "time": {"first": self.first_time, "last": self.last_time, "unit": data.time_unit, "origin": data.time_origin},
            "inputs": inputs.collect::<Map<_, _>>(),
            "left_out": data.left_out.iter().map(|own| &own.column).collect::<Vec<_>>(),
            "correlations": {"names": correlated, "values": self.correlations.values},
            "search": {
                "starts": self.search.starts,
                "agreed": self.search.agreed,
                "iterations": self.search.iterations,
                "other_minima": self.search.other_minima.iter().map(minimum).collect::<Vec<_>>(),
            },
            "groups": self.groups.iter().map(group).collect::<Map<_, _>>(),
        });
        append(&mut all, rest);
        all
    }
}

impl Comparison {
    pub fn to_json(&self) -> Value {
        let model = |ranked: &Ranked| {
            let mut entry = ranked.fit.to_json();
            append(&mut entry, json!({"delta_aicc": ranked.delta_aicc, "weight": ranked.weight}));
            entry
        };
        let skipped =
            self.skipped.iter().map(|(model, reason)| json!({"model": model, "reason": reason.words(Voice::ENGLISH)}));
        json!({"models": self.ranked.iter().map(model).collect::<Vec<_>>(), "skipped": skipped.collect::<Vec<_>>()})
    }
}

fn append(object: &mut Value, fields: Value) {
    if let (Value::Object(object), Value::Object(fields)) = (object, fields) {
        object.extend(fields);
    }
}

/// What a whole fit and each of its experiments have alike.
fn results(fit: &Fit) -> Value {
    let series = |series: &SeriesFit| {
        let column = Some(&series.column).filter(|column| !column.is_empty());
        let entry = json!({"column": column, "n": series.residuals.len(), "r_squared": series.r_squared});
        (fit.observables[series.state].clone(), entry)
    };
    let row = |row: &ForecastRow| {
        let values = fit.observables.iter().cloned().zip(row.states.iter().map(prediction));
        [("t".to_owned(), json!(row.t))].into_iter().chain(values).collect::<Map<_, _>>()
    };
    let profile = |Profile { name, points, threshold, low, high }: &Profile| {
        (fit.field_name(name), json!({"low": low, "high": high, "threshold": threshold, "points": points}))
    };
    json!({
        "n": fit.n,
        "censored": fit.censored,
        "unknowns": fit.unknowns,
        "sse": fit.sse,
        "log_likelihood": fit.log_likelihood,
        "dispersion": fit.dispersion,
        "aicc": fit.aicc,
        "r_squared": fit.r_squared,
        "warnings": fit.warnings.iter().map(|warning| warning.words(Voice::ENGLISH)).collect::<Vec<_>>(),
        "start": fit.start,
        "parameters": estimates(&fit.parameters),
        "initial": estimates(&fit.initial),
        "derived": estimates(&fit.derived),
        "series": fit.series.iter().map(series).collect::<Map<_, _>>(),
        "forecast": fit.forecast.iter().map(row).collect::<Vec<_>>(),
        "back_test": fit.back_test.as_ref().map(|test| back_test(test, fit)),
        "profiles": fit.profiles.iter().map(profile).collect::<Map<_, _>>(),
        "pointwise": fit.pointwise.iter().map(|[t, rate]| json!({"t": t, "rate": rate})).collect::<Vec<_>>(),
    })
}

fn group(Group { name, fit }: &Group) -> (String, Value) {
    let mut entry = json!({"converged": fit.as_ref().is_ok_and(|fit| fit.converged)});
    append(&mut entry, fit.as_ref().map_or_else(|error| json!({"error": error.words(Voice::ENGLISH)}), results));
    (name.clone(), entry)
}

fn by_name(names: &[String], values: &[f64]) -> Map<String, Value> {
    names.iter().cloned().zip(values.iter().map(|value| json!(value))).collect()
}

fn estimates(estimates: &[Estimate]) -> Map<String, Value> {
    let entry = |Estimate { name, value, stderr, low, high, fixed, determined, at_bound, .. }: &Estimate| {
        let fields = json!({
            "value": value, "stderr": stderr, "low": low, "high": high,
            "fixed": fixed, "determined": determined, "at_bound": at_bound,
        });
        (name.clone(), fields)
    };
    estimates.iter().filter(|estimate| !estimate.varies).map(entry).collect()
}

fn prediction(Prediction { value, low, high }: &Prediction) -> Value {
    json!({"value": value, "low": low, "high": high})
}

fn back_test(test: &BackTest, fit: &Fit) -> Value {
    let row = |row: &BackTestRow| {
        let state = &fit.observables[row.state];
        let mut entry =
            json!({"t": row.t, "state": state, "observed": row.observed, "forecast": prediction(&row.predicted)});
        if let Some(group) = fit.groups.get(row.experiment) {
            entry["group"] = json!(group.name);
        }
        entry
    };
    json!({
        "from": test.from_time,
        "rmse": test.rmse,
        "mean_relative_error": test.mean_relative_error,
        "share_inside": test.share_inside,
        "rows": test.rows.iter().map(row).collect::<Vec<_>>(),
    })
}
