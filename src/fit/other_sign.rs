//! What the parameters that rest on 0 would give, if they could cross it.

use super::descent::Engine;
use super::evaluation::Sensitivity;
use super::minimize::Minimized;
use super::monitor::Monitor;
use super::search::{Effort, search};
use super::{Estimator, NamedValue, Stage, Warning};

/// The least share of the loss that crossing must gain.
const WORTH_A_WORD: f64 = 1e-3;

/// `sse` is the loss as the fit reports it.
pub fn other_sign(minimized: &Minimized, sse: f64, monitor: &Monitor, is_shown: bool) -> Option<Warning> {
    let Minimized { problem, found, .. } = minimized;
    let places = 0..problem.unknowns.len();
    let resting: Vec<usize> =
        places.filter(|place| problem.unknowns[*place].rests_on_zero(found.values[*place])).collect();
    if resting.is_empty() || monitor.is_cancelled() || problem.design.request.options.estimator == Estimator::Pointwise
    {
        return None;
    }
    if is_shown {
        monitor.announce(Stage::OtherSign);
    }
    let mut opened = problem.clone();
    for place in &resting {
        opened.unknowns[*place].low = f64::NEG_INFINITY;
        opened.unknowns[*place].high = f64::INFINITY;
    }
    let sensitivity = Sensitivity::new(&opened);
    let crossed =
        search(Engine::new(&opened, &sensitivity, monitor, found.noise), Effort::BRIEF, found.values.clone())?;
    let mut values: Vec<NamedValue> = Vec::new();
    for place in resting {
        let name = problem.label(place);
        let value = crossed.values[place];
        if problem.unknowns[place].confine(value) != value && values.iter().all(|known| known.name != name) {
            values.push(NamedValue { name, value });
        }
    }
    let gains = crossed.loss < found.loss * (1.0 - WORTH_A_WORD);
    (gains && !values.is_empty()).then_some(Warning::OtherSign { values, sse, crossed: crossed.loss })
}
