//! The fate of one run, as exactly as it can be told.
//!
//! A limit is refined by Newton's method to the equilibrium that has the start's totals. An oscillation with no period
//! is chaos if its largest Lyapunov exponent is positive. Otherwise it is followed longer, and is quasi-periodic if it
//! then still has no period and no trend.

use std::sync::atomic::AtomicBool;

use super::lyapunov::{Estimate, estimate};
use super::plan::{Detail, Likeness, Plan};
use super::{Behavior, Fate, Rhythm, fates};
use crate::analysis::numeric::{Equations, Expressions, agree, kept_totals};
use crate::model::Setup;
use crate::solve::SumFinder;

/// With more states, finding the totals would take longer than the run.
const MOST_REFINED: usize = 100;
const NEWTON_STEPS: usize = 20;
/// The relative distance within which a refined limit is still the run's.
const NEAR: f64 = 0.05;

/// A cancelled run is undecided.
pub fn fate(setup: &Setup, cancel: &AtomicBool) -> Fate {
    let follow = |detail| {
        let undecided = Fate { behavior: Behavior::Undecided, extinct: Vec::new(), horizon: setup.from, failure: None };
        fates(setup, &[0], &|_, _| {}, [0, 0], detail, cancel).pop().flatten().unwrap_or(undecided)
    };
    let mut fate = follow(Detail::Figures);
    let mut measured = measure(setup, &fate, cancel);
    let is_chaotic = matches!(measured, Some(Estimate { rhythm: Rhythm::Chaotic { .. }, .. }));
    if matches!(fate.rhythm(), Some(Rhythm::Drifting | Rhythm::Irregular)) && !is_chaotic {
        let was_measured = fate.rhythm() == Some(Rhythm::Irregular);
        fate = follow(Detail::Prolonged);
        measured = if was_measured { measured } else { measure(setup, &fate, cancel) };
    }
    match (&mut fate.behavior, measured) {
        (Behavior::Steady { state }, _) => *state = refine(setup, state).unwrap_or_else(|| state.clone()),
        (Behavior::Oscillating { rhythm: Rhythm::Irregular, .. }, Some(Estimate { rhythm, ranges })) => {
            fate.behavior = Behavior::Oscillating { rhythm, ranges };
        }
        _ => {}
    }
    fate
}

fn measure(setup: &Setup, fate: &Fate, cancel: &AtomicBool) -> Option<Estimate> {
    let Behavior::Oscillating { rhythm: Rhythm::Irregular, ranges } = &fate.behavior else { return None };
    let system = setup.system();
    // A plane has no room for either chaos or a torus, and the variational equation knows nothing of jumps.
    let is_planar = ranges.len() - fate.extinct.len() < 3 && !system.depends_on_time();
    if is_planar || !system.arena.thresholds(&system.rates).is_empty() {
        return None;
    }
    let likeness = Likeness::of(setup, &SumFinder::new(system));
    let is_deep = ranges.iter().all(|[low, _]| *low >= 0.0);
    let plan = Plan::new(&[setup.clone(), setup.clone()], &Likeness { is_deep, ..likeness }, Detail::Figures, cancel);
    estimate(&plan, setup, fate, ranges)
}

/// The equilibrium beside `state` that lacks the same species and has the start's totals.
fn refine(setup: &Setup, state: &[f64]) -> Option<Vec<f64>> {
    if setup.system().depends_on_time() || state.len() > MOST_REFINED {
        return None;
    }
    let signs: Vec<f64> = state.iter().map(|value| f64::from(u8::from(*value != 0.0))).collect();
    let mut expressions = Expressions::rates(setup, None).with_signs(&signs);
    for total in kept_totals(setup) {
        let excess = total.formula(&mut expressions, &signs);
        expressions.roots.push(excess);
    }
    let present = (0..state.len()).filter(|at| state[*at] != 0.0).collect();
    let refined = Equations::new(&mut expressions, present).solve(state, &vec![0.0; state.len()], None, NEWTON_STEPS);
    refined.filter(|refined| agree(refined, state, NEAR))
}
