//! A closer look at one value of the parameter, where a bifurcation's name does not say all.

use std::sync::atomic::AtomicBool;

use crate::analysis::numeric::{Equations, Expressions, Total};
use crate::analysis::{Equilibrium, Kind};
use crate::model::Setup;

const NEWTON_STEPS: usize = 10;

/// Without the digits that bisection leaves to chance, since special values are mostly round ones.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.10e}").parse().unwrap_or(value)
}

/// Whether the equilibrium beside `state` is a center among the states that keep `totals`.
pub fn has_closed_orbits(setup: &Setup, state: &[f64], totals: &[Total], cancel: &AtomicBool) -> bool {
    let count = state.len();
    let mut expressions = Expressions::rates(setup, None);
    let mut rates = Equations::new(&mut expressions.clone(), (0..count).collect());
    for total in totals {
        let excess = total.formula(&mut expressions, &vec![1.0; count]);
        expressions.roots.push(excess);
    }
    let exact =
        Equations::new(&mut expressions, (0..count).collect()).solve(state, &vec![0.0; count], None, NEWTON_STEPS);
    exact.is_some_and(|state| Equilibrium::new(setup, &mut rates, state, totals, cancel).kind == Kind::Center)
}
