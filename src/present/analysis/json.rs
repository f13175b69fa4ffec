//! The JSON of the analyses. Scripts rely on its fields, and its words are always English.

use nalgebra::Complex;
use serde_json::{Value, json};

use crate::analysis::{Attraction, Rhythm, Sweep, Total};
use crate::analysis::{Behavior, Bifurcation, Branch, BranchPoint, Cycle, Equilibria, Equilibrium, Family, Fate};
use crate::model::System;
use crate::present::{Voice, Worded};

/// One value for each state, as an object.
fn by_state(system: &System, values: &[f64]) -> Value {
    system.states.iter().cloned().zip(values.iter().copied()).collect()
}

fn list<T>(items: &[T], entry: impl Fn(&T) -> Value) -> Value {
    items.iter().map(entry).collect()
}

pub fn equilibria_json(found: &Equilibria, system: &System) -> Value {
    let total = |total: &Total| json!({"weights": by_state(system, &total.weights), "value": total.value});
    json!({
        "equilibria": list(&found.points, |point| equilibrium(point, system)),
        "families": list(&found.families, |one| family(one, system)),
        "totals": list(&found.totals, total),
        "at_totals": list(&found.at_totals, |point| equilibrium(point, system)),
        "complete": found.search.is_complete(),
        "search": found.search.words(Voice::ENGLISH),
    })
}

fn equilibrium(point: &Equilibrium, system: &System) -> Value {
    let complex = |value: &Complex<f64>| json!({"re": value.re, "im": value.im});
    json!({
        "state": by_state(system, &point.state),
        "nonnegative": point.nonnegative,
        "eigenvalues": list(&point.eigenvalues, complex),
        "kind": point.kind.name(),
        "stability": point.stability.name(),
        "note": point.note.map(|note| note.words(Voice::ENGLISH)),
        "jacobian": point.jacobian,
        "trace": point.trace(),
        "determinant": point.determinant(),
        "eigenvectors": list(&point.eigenvectors, |vector| list(vector, complex)),
        "period": point.period(),
        "return_time": point.return_time(),
    })
}

fn family(family: &Family, system: &System) -> Value {
    let path = family.path.iter().zip(&family.across);
    let path = path.map(|(state, across)| json!({"state": by_state(system, state), "stability": across.name()}));
    // JSON writes an infinite end as null.
    let attracts_where = match &family.attraction {
        Some(Attraction::Where { weights, intervals }) => {
            json!({"weights": by_state(system, weights), "intervals": intervals})
        }
        Some(Attraction::Examples { .. }) | None => Value::Null,
    };
    json!({
        "dimension": family.dimension,
        "ends": family.ends.iter().flatten().map(|end| by_state(system, end)).collect::<Value>(),
        "unbounded": family.ends.contains(&None),
        "across": family.summary().name(),
        "attracts_where": attracts_where,
        "path": path.collect::<Value>(),
    })
}

/// A field that does not apply to the fate is left out.
pub fn fate_json(fate: &Fate, system: &System) -> Value {
    let mut fields = match &fate.behavior {
        Behavior::Steady { state } => json!({"fate": "equilibrium", "state": by_state(system, state)}),
        Behavior::Oscillating { rhythm, ranges } => {
            let mut fields = match rhythm {
                Rhythm::Periodic { period } => json!({"fate": "cycle", "period": period}),
                Rhythm::QuasiPeriodic { lyapunov } => json!({"fate": "quasi-periodic", "lyapunov": lyapunov}),
                Rhythm::Chaotic { lyapunov } => json!({"fate": "chaos", "lyapunov": lyapunov}),
                Rhythm::Drifting | Rhythm::Irregular => json!({"fate": "undecided"}),
            };
            let ranges = ranges.iter().map(|[low, high]| json!({"low": low, "high": high}));
            fields["range"] = system.states.iter().cloned().zip(ranges).collect();
            fields
        }
        Behavior::Unbounded { state } => json!({"fate": "unbounded", "unbounded": system.states[*state]}),
        Behavior::Heteroclinic { .. } | Behavior::Undecided => json!({"fate": "undecided"}),
    };
    fields["extinct"] = list(&fate.extinct, |state| system.states[*state].as_str().into());
    fields["horizon"] = fate.horizon.into();
    fields["text"] = super::fate::fate(fate, &system.states, Voice::ENGLISH).into();
    fields
}

pub fn sweep_json(sweep: &Sweep, system: &System) -> Value {
    let bifurcation = |point: &Bifurcation| {
        let state = by_state(system, &point.state);
        json!({"kind": point.kind.name(), "value": point.value, "state": state})
    };
    let point = |point: &BranchPoint| {
        let state = by_state(system, &point.state);
        json!({"value": point.value, "state": state, "stability": point.stability.name()})
    };
    let branch = |branch: &Branch| json!({"points": list(&branch.points, point)});
    let cycle = |cycle: &Cycle| {
        let ends = |end: usize| by_state(system, &cycle.ranges.iter().map(|range| range[end]).collect::<Vec<_>>());
        json!({"value": cycle.value, "min": ends(0), "max": ends(1), "period": cycle.period})
    };
    json!({
        "parameter": system.parameters[sweep.parameter],
        "range": sweep.range,
        "points": list(&sweep.points, bifurcation),
        "negative_points": list(&sweep.negative_points, bifurcation),
        "branches": list(&sweep.branches, branch),
        "cycles": list(&sweep.cycles, cycle),
        "notes": list(&sweep.notes, |note| note.words(Voice::ENGLISH).into()),
    })
}
