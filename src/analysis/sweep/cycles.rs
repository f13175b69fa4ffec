//! The oscillations that runs settle on, from the model's own start and from beside its unstable equilibria.

use std::sync::atomic::AtomicBool;

use super::{BifurcationKind, Cycle, Sweep};
use crate::analysis::fate::{Detail, fates};
use crate::analysis::numeric::{between, typical_sizes};
use crate::analysis::{AnalysisError, Behavior, Rhythm, Stability};
use crate::model::{Setup, Symbol};
use crate::solve::even_times;

const VALUES: usize = 65;
const MOST_STARTS: usize = 4;
const MOST_HOPF_POINTS: usize = 8;
/// As shares of its value or the range: where else runs are made beside a Hopf point, and how near none is.
const BESIDE_HOPF: [f64; 4] = [-0.01, -0.003, 0.003, 0.01];
const AT_HOPF: f64 = 1e-3;
/// A start beside an equilibrium: the factor for a species that is present, and the share of its size for one that is not.
const NUDGE: f64 = 1.03;
const INVADER: f64 = 0.01;

pub fn survey(setup: &Setup, sweep: &Sweep, cancel: &AtomicBool) -> Result<Vec<Cycle>, AnalysisError> {
    if setup.start().len() < 2 {
        return Ok(Vec::new());
    }
    let [low, high] = sweep.range;
    let mut values = even_times(low, high, VALUES);
    // A cycle grows fastest just after it is born.
    for hopf in sweep.points.iter().filter(|point| point.kind == BifurcationKind::Hopf).take(MOST_HOPF_POINTS) {
        let reach = if low > 0.0 { hopf.value.min(high - low) } else { high - low };
        values.extend(BESIDE_HOPF.map(|share| hopf.value + share * reach));
        values.retain(|value| (low..=high).contains(value) && (value - hopf.value).abs() > AT_HOPF * reach);
    }
    values.sort_by(f64::total_cmp);
    // Around a center, every start has a cycle of its own.
    let most = if sweep.has_centers() { 0 } else { MOST_STARTS };
    let starts_at = |value: f64| {
        std::iter::once(None).chain(starts(setup, sweep, value).take(most).map(Some)).map(move |start| (value, start))
    };
    let runs: Vec<(f64, Option<Vec<f64>>)> = values.into_iter().flat_map(starts_at).collect();
    let vary = |varied: &mut Setup, run: usize| {
        varied.clone_from(setup);
        varied.set(Symbol::Parameter(sweep.parameter), runs[run].0);
        runs[run].1.iter().flatten().enumerate().for_each(|(state, value)| varied.set(Symbol::State(state), *value));
    };
    let fates = fates(setup, &Vec::from_iter(0..runs.len()), &vary, [0, runs.len() - 1], Detail::Survey, cancel);
    AnalysisError::unless_cancelled(cancel)?;

    let mut cycles: Vec<Cycle> = Vec::new();
    for ((value, _), fate) in runs.iter().zip(fates) {
        let Some(Behavior::Oscillating { rhythm, ranges }) = fate.map(|fate| fate.behavior) else { continue };
        if rhythm == Rhythm::Drifting {
            continue;
        }
        let period = rhythm.period();
        let cycle = Cycle { value: *value, ranges, period };
        match cycles.iter_mut().rev().take_while(|known| known.value == *value).find(|known| are_alike(known, &cycle)) {
            Some(known) if known.period.is_none() && period.is_some() => *known = cycle,
            Some(_) => {}
            None => cycles.push(cycle),
        }
    }
    Ok(cycles)
}

/// Beside each unstable equilibrium that has two species or more. Those that it lacks come in too.
fn starts(setup: &Setup, sweep: &Sweep, value: f64) -> impl Iterator<Item = Vec<f64>> + use<> {
    let sizes = typical_sizes(setup.start());
    let pairs = sweep.branches.iter().rev().flat_map(|branch| branch.points.windows(2));
    let crossing = pairs.filter(|pair| pair[0].value != pair[1].value && pair[0].stability == Stability::Unstable);
    let shares = crossing.map(|pair| (pair, (value - pair[0].value) / (pair[1].value - pair[0].value)));
    let states = shares
        .filter(|(_, share)| (0.0..=1.0).contains(share))
        .map(|(pair, share)| between(&pair[0].state, &pair[1].state, share));
    let may_turn = |state: &Vec<f64>| state.iter().filter(|value| **value != 0.0).count() != 1;
    let nudge = |(value, size): (&f64, &f64)| if *value == 0.0 { INVADER * size } else { NUDGE * value };
    let starts: Vec<Vec<f64>> =
        states.filter(may_turn).map(|state| state.iter().zip(&sizes).map(nudge).collect()).collect();
    starts.into_iter()
}

/// Chaos, and a cycle that is still being approached, show their range only roughly.
fn are_alike(a: &Cycle, b: &Cycle) -> bool {
    let tolerance = if a.period.is_some() && b.period.is_some() { 0.05 } else { 0.5 };
    a.ranges.iter().zip(&b.ranges).all(|(a, b)| {
        let room = tolerance * (a[1] - a[0]).max(b[1] - b[0]) + 1e-4 * a[1].abs();
        (a[0] - b[0]).abs() <= room && (a[1] - b[1]).abs() <= room
    })
}
