//! What the parameters that rest on 0 would give, if they could cross it.

use super::descent::Engine;
use super::evaluation::Sensitivity;
use super::minimize::Minimized;
use super::monitor::Monitor;
use super::search::{Effort, search};
use super::{Estimator, Fit, NamedValue, Stage, Warning};

/// The least share of the loss that crossing must gain.
const WORTH_A_WORD: f64 = 1e-3;
/// Among many experiments some gain by chance, so there it must be this many observations' share.
const BEYOND_CHANCE: f64 = 4.0;

/// Puts what crossing would give in place of the bare warnings that those parameters are on their bound.
pub fn try_other_sign(fit: &mut Fit, minimized: &Minimized, effort: Effort, monitor: &Monitor) {
    let Some(Crossing { values, loss }) = cross(minimized, monitor, effort.is_shown) else { return };
    let least_gain = if effort.is_brief { BEYOND_CHANCE / fit.n as f64 } else { WORTH_A_WORD };
    if values.is_empty() || loss >= minimized.found.loss * (1.0 - least_gain) {
        return;
    }
    let crosses = |name: &String| values.iter().any(|own| own.name == *name);
    fit.warnings.retain(|warning| !matches!(warning, Warning::AtBound { name, .. } if crosses(name)));
    fit.warnings.insert(0, Warning::OtherSign { values, sse: fit.sse, crossed: loss });
}

struct Crossing {
    values: Vec<NamedValue>,
    loss: f64,
}

fn cross(minimized: &Minimized, monitor: &Monitor, is_shown: bool) -> Option<Crossing> {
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
    Some(Crossing { values, loss: crossed.loss })
}
