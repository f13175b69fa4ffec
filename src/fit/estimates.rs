//! Each parameter and start value with its standard error and interval, and the warnings about them.

use super::problem::Problem;
use super::uncertainty::Uncertainty;
use super::unknowns::{LEAST_START, Unknown, label};
use super::{Correlations, Estimate, Warning};
use crate::model::Symbol;

/// An error this many times the value and its natural size is no number worth printing.
const HOPELESS: f64 = 10.0;

/// One estimate for each of the system's symbols.
pub fn estimate(problem: &Problem, values: &[f64], uncertainty: Option<&Uncertainty>) -> Vec<Estimate> {
    let (setup, states) = (problem.setup_at(values), problem.coordinates.len());
    let start_slopes = problem.start_slopes(values);
    let estimate = |symbol: Symbol| {
        let (name, value) = (setup.system().name(symbol).to_owned(), setup.value(symbol));
        let unknown = problem.unknowns.iter().find(|unknown| unknown.symbol == symbol);
        let gradient: Vec<f64> = match symbol {
            Symbol::Parameter(_) => {
                problem.unknowns.iter().map(|unknown| f64::from(unknown.symbol == symbol)).collect()
            }
            Symbol::State(state) => start_slopes.iter().skip(state).step_by(states).copied().collect(),
        };
        let fixed = gradient.iter().all(|slope| *slope == 0.0);
        let at_bound = unknown.is_some_and(|unknown| unknown.is_at_bound(value));
        let bare = Estimate { name, value, stderr: None, low: None, high: None, fixed, determined: fixed, at_bound };
        match uncertainty {
            Some(uncertainty) if !fixed && !at_bound => {
                with_errors(bare, symbol, unknown, problem, uncertainty, &gradient)
            }
            _ => bare,
        }
    };
    problem.system().symbols().map(estimate).collect()
}

fn with_errors(
    bare: Estimate,
    symbol: Symbol,
    unknown: Option<&Unknown>,
    problem: &Problem,
    uncertainty: &Uncertainty,
    gradient: &[f64],
) -> Estimate {
    let value = bare.value;
    let (Some(stderr), Some(variance)) = (uncertainty.stderr(gradient), uncertainty.variance(gradient)) else {
        return bare;
    };
    if stderr
        > HOPELESS * value.abs().max(unknown.filter(|unknown| !unknown.logarithmic).map_or(0.0, |unknown| unknown.size))
    {
        return bare;
    }
    let reach = uncertainty.quantile * variance.sqrt();
    let is_moment = unknown.is_some_and(|unknown| unknown.is_moment);
    let keeps_sign = unknown.is_some_and(|unknown| unknown.low >= 0.0 || unknown.high <= 0.0) && !is_moment;
    // A start that may be 0 is known well enough if its error is small beside the series.
    let yardstick = match symbol {
        _ if is_moment => problem.data.span(),
        Symbol::State(state) if unknown.is_none_or(|unknown| !unknown.logarithmic) => {
            value.abs().max(0.3 * problem.scales.states[state])
        }
        _ => value.abs(),
    };
    let determined = 2.0 * reach < yardstick;
    let (mut low, mut high) = (value - reach, value + reach);
    if keeps_sign && yardstick == value.abs() {
        let factor = (reach / value.abs()).exp();
        let (near, far) = (value / factor, if factor < 1e3 { value * factor } else { value * f64::INFINITY });
        // Where the data say little, neither scale can be trusted alone.
        (low, high) = if determined { (near.min(far), near.max(far)) } else { (low.min(far), high.max(far)) };
    }
    let end = |end: f64| Some(unknown.map_or(end, |unknown| unknown.confine(end))).filter(|end| end.is_finite());
    let end = |value: f64| end(value).map(|end| if end.abs() <= LEAST_START { 0.0 } else { end });
    Estimate { stderr: Some(stderr), low: end(low), high: end(high), determined, ..bare }
}

/// The estimate of each unknown.
pub fn of_unknowns<'a>(problem: &'a Problem, estimates: &'a [Estimate]) -> impl Iterator<Item = &'a Estimate> {
    problem.unknowns.iter().map(|unknown| match unknown.symbol {
        Symbol::Parameter(index) => &estimates[index],
        Symbol::State(index) => &estimates[problem.system().parameters.len() + index],
    })
}

pub fn correlations(problem: &Problem, estimates: &[Estimate], uncertainty: &Uncertainty) -> Correlations {
    let known = of_unknowns(problem, estimates).enumerate().filter(|(_, estimate)| estimate.stderr.is_some());
    let known: Vec<usize> = known.map(|(index, _)| index).collect();
    Correlations {
        names: known.iter().map(|index| problem.label(*index)).collect(),
        values: known.iter().map(|a| known.iter().map(|b| uncertainty.correlation(*a, *b)).collect()).collect(),
    }
}

pub fn warnings(problem: &Problem, estimates: &[Estimate]) -> Vec<Warning> {
    let (mut unknown_names, mut loose, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for (unknown, estimate) in problem.unknowns.iter().zip(of_unknowns(problem, estimates)) {
        let name = label(problem.system(), unknown.symbol);
        match estimate {
            Estimate { at_bound: true, value, .. } if value.abs() != LEAST_START => {
                warnings.push(Warning::AtBound { name, bound: *value, own: unknown.bounded });
            }
            Estimate { stderr: None, value, .. } if problem.freedom() > 0 => {
                // A parameter that moves by factors only ever nears the zero that stops it.
                let keeps_sign = !unknown.bounded && (unknown.low == 0.0 || unknown.high == 0.0);
                if keeps_sign && matches!(unknown.symbol, Symbol::Parameter(_)) && value.abs() < 1e-9 * unknown.size {
                    warnings.push(Warning::AtBound { name: name.clone(), bound: 0.0, own: false });
                }
                unknown_names.push(name);
            }
            Estimate { stderr: Some(_), determined: false, .. } => loose.push(name),
            _ => {}
        }
    }
    let undetermined = (!unknown_names.is_empty()).then_some(Warning::Undetermined { names: unknown_names });
    let loose = (!loose.is_empty()).then_some(Warning::Loose { names: loose });
    let none_spare = (problem.freedom() == 0).then_some(Warning::NoSpareData);
    [none_spare, undetermined, loose].into_iter().flatten().chain(warnings).collect()
}
