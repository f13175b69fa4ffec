//! The formulas for scripts. Each is in the parameters alone, so that it can be evaluated or pasted back.

use serde_json::{Map, Value, json};

use super::Telling;
use crate::model::Setup;
use crate::model::algebra::Unary;
use crate::present::Voice;
use crate::symbolic::{Condition, Derivation, Eigenvalues, Operation, Slots, Solution, Stable, Term};

/// The condition of an equilibrium that is never asymptotically stable.
const NEVER: &str = "0 > 1";

pub fn json(derivation: &Derivation, setup: &Setup) -> Value {
    let names = &derivation.names;
    let all = |solutions: &[Solution]| solutions.iter().map(|own| solution(own, names)).collect::<Vec<_>>();
    let row = |row: &Vec<Term>| row.iter().map(|entry| entry.written(names)).collect::<Vec<_>>();
    let total = |(name, states): (&String, &Vec<usize>)| {
        (name.clone(), states.iter().map(|state| names.states[*state].as_str()).collect::<Vec<_>>().join(" + ").into())
    };
    let fixed = derivation.assumptions.fixed().map(|(index, value)| (names.parameters[index].clone(), value.into()));
    json!({
        "rates": derivation.equations.iter().map(|rate| rate.written(names)).collect::<Vec<_>>(),
        "jacobian": (!derivation.jacobian.is_empty()).then(|| derivation.jacobian.iter().map(row).collect::<Vec<_>>()),
        "formulas": all(&derivation.points),
        "formulas_complete": derivation.is_complete(),
        "formula_gaps": Telling { derivation, setup, voice: Voice::ENGLISH }.gaps(),
        "formula_families": all(&derivation.families),
        "formula_totals": names.totals.iter().zip(&derivation.totals).map(total).collect::<Map<_, _>>(),
        "formulas_at_totals": all(&derivation.at_totals),
        "positive": derivation.positive.iter().map(|index| &names.parameters[*index]).collect::<Vec<_>>(),
        "fixed": fixed.collect::<Map<_, _>>(),
    })
}

fn solution(solution: &Solution, names: &Slots<String>) -> Value {
    let condition = |condition: &Condition| {
        let case = |case: &Vec<_>| {
            case.iter().map(|part| solution.comparison_in_full(part).written(names)).collect::<Vec<_>>().join(" & ")
        };
        condition.cases.iter().map(case).collect::<Vec<_>>().join(" | ")
    };
    let stable_if = match &solution.stable {
        Stable::If(conditions) => Some(conditions.iter().map(condition).collect()),
        Stable::Never | Stable::Conservative => Some(vec![NEVER.to_owned()]),
        Stable::Unknown(_) => None,
    };
    let coordinates =
        names.states.iter().zip(&solution.state).map(|(name, value)| (name.clone(), value.written(names).into()));
    let in_full =
        |values: Vec<Term>| values.iter().map(|value| solution.in_full(value).written(names)).collect::<Vec<_>>();
    let mut object = json!({
        "state": coordinates.collect::<Map<_, _>>(),
        "exists_if": solution.exists_if.iter().map(condition).collect::<Vec<_>>(),
        "stable_if": stable_if,
        "eigenvalues": eigenvalues(solution).map(in_full),
    });
    if !solution.free.is_empty() {
        object["free"] = solution.free.iter().map(|state| names.states[*state].as_str()).collect();
    }
    object
}

/// The language has no imaginary unit, so that is `sqrt(-1)`.
fn eigenvalues(solution: &Solution) -> Option<Vec<Term>> {
    let mut values = Vec::new();
    for factor in &solution.eigenvalues {
        match factor {
            Eigenvalues::One(value) => values.push(value.clone()),
            Eigenvalues::Pair { mean, spread, is_complex } => {
                let unit =
                    is_complex.then(|| Term::Call(Operation::Unary(Unary::Sqrt), vec![Term::whole(1).negated()]));
                let spread = Term::product(unit.into_iter().chain([spread.clone()]).collect());
                values.extend([spread.clone(), spread.negated()].map(|offset| Term::sum(vec![mean.clone(), offset])));
            }
            Eigenvalues::Roots(_) => return None,
        }
    }
    Some(values).filter(|values| !values.is_empty())
}
