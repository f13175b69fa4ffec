//! A seeded property test: on drawn models, the sweep, the table, the map and a long run tell one story.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::numeric::{agree, between, largest};
use super::*;
use crate::model::{Setup, Symbol};
use crate::solve::{NEVER, Options, Problem, even_times, simulate};

const RANGE: [f64; 2] = [0.13, 2.71];
const VALUES: usize = 3;

/// Six kinds of model, with a parameter `p` to vary, a speed `q`, and sizes in a unit `u`.
fn equations(kind: usize, [a, b, c, d, e, f]: [f64; 6], unit: f64) -> String {
    let model = match kind {
        0 => {
            "x' = q*x*(1 - (x + a*y + b*z)/u); y' = y*(p - (y + c*x + d*z)/u); z' = z*(1 - (z + e*x + f*y)/u); \
              x(0) = 0.3*u; y(0) = 0.2*u; z(0) = 0.1*u"
        }
        1 => "N' = q*N*(1 - N/(3*p*u)) - b*G; P' = c*G - d*P/4; G = N*P/(a*u + N); N(0) = u; P(0) = e*u/4",
        2 => {
            "S' = q*a*(u - S)/10 - 2*p*S*I/u; E' = 2*p*S*I/u - (b + a/10)*E; I' = b*E - c*I; \
              S(0) = 0.9*u; E(0) = 0; I(0) = d*u/100"
        }
        3 => {
            "N' = a*P/10 + b*Z/4 - U; P' = U - c*P*Z/u - a*P/10; Z' = c*P*Z/u - b*Z/4; U = q*p*N*P/(d*u + N); \
              N(0) = e*u; P(0) = u/4; Z(0) = u/8"
        }
        4 => {
            "x' = q*x*(X - m); y' = q*y*(Y - m); z' = q*z*(Z - m); m = x*X + y*Y + z*Z; \
              X = p*y + a*z - x - 3; Y = b*x + c*z - y - 3; Z = d*x + e*y - f*z - 3; x(0) = 0.5; y(0) = 0.3; z(0) = 0.2"
        }
        _ => {
            "J' = 3*p*A/(1 + A/u) - (a + b/4)*J; A' = a*J - c*A/2 - d*A*P/u; P' = q*P*(e*A/u - f/2); \
              J(0) = 0; A(0) = u; P(0) = u/5"
        }
    };
    format!("{model}; p = 1; q = 1; u = {unit}; a = {a}; b = {b}; c = {c}; d = {d}; e = {e}; f = {f}")
}

/// The equilibria that a run from the start could reach.
fn table(setup: &Setup) -> Vec<Equilibrium> {
    let found = equilibria(setup, &NEVER).unwrap();
    let points = if found.totals.is_empty() { found.points } else { found.at_totals };
    points.into_iter().filter(|point| point.nonnegative).collect()
}

fn is_near(a: &[f64], b: &[f64], tolerance: f64) -> bool {
    largest(a.iter().zip(b).map(|(a, b)| a - b)) <= tolerance * largest(a.iter().chain(b).copied())
}

fn check_branches(sweep: &Sweep, value: f64, table: &[Equilibrium]) {
    let pairs = sweep.branches.iter().flat_map(|branch| branch.points.windows(2));
    let crossings: Vec<_> = pairs.filter(|pair| (pair[0].value <= value) != (pair[1].value <= value)).collect();
    assert_eq!(crossings.len(), table.len(), "branches at {value}");
    for pair in crossings {
        let state = between(&pair[0].state, &pair[1].state, (value - pair[0].value) / (pair[1].value - pair[0].value));
        let is_same = |point: &&Equilibrium| {
            is_near(&point.state, &state, 0.01)
                && point.state.iter().zip(&state).all(|(a, b)| (*a == 0.0) == (*b == 0.0))
        };
        let point = table.iter().find(is_same).unwrap_or_else(|| panic!("{state:?} is not in the table at {value}"));
        assert!(pair.iter().any(|end| end.stability == point.stability), "{state:?} at {value}");
    }
}

fn check_bifurcation(point: &Bifurcation, setup: &Setup) {
    assert!(matches!(point.kind, BifurcationKind::Transcritical | BifurcationKind::Hopf | BifurcationKind::Fold));
    let is_critical = |found: &Equilibrium| {
        let is_on_axis = |value: &&numeric::Eigenvalue| value.re.abs() < 1e-4;
        let mut critical = found.eigenvalues.iter().filter(is_on_axis);
        is_near(&found.state, &point.state, 1e-3)
            && critical.any(|value| (value.im.abs() > 1e-4) == (point.kind == BifurcationKind::Hopf))
    };
    assert!(point.kind == BifurcationKind::Fold || table(setup).iter().any(is_critical), "{point:?}");
}

fn check_run(setup: &Setup, fate: &Fate, table: &[Equilibrium]) {
    let run = |from: f64, to: f64| {
        let problem = Problem { to, ..setup.into() };
        let run = simulate(problem, &even_times(from, to, 200), &Options::default(), &NEVER);
        assert!(run.outcome.failure.is_none() && run.values.iter().all(|value| *value >= 0.0));
        run
    };
    match &fate.behavior {
        Behavior::Steady { state } => {
            let point = table.iter().find(|point| agree(&point.state, state, 1e-8)).expect("the limit is in the table");
            let time = fate.horizon + 30.0 * point.return_time().expect("the limit is stable");
            let run = run(time, 1.1 * time);
            let end = run.rows().next_back().unwrap().1;
            assert!(
                is_near(end, state, 1e-4)
                    || largest(end.iter().copied()) < 1e-6 * largest(setup.start().iter().copied())
            );
        }
        Behavior::Oscillating { rhythm: Rhythm::Periodic { period }, ranges } => {
            let run = run(fate.horizon, fate.horizon + period);
            let rows: Vec<_> = run.rows().map(|(_, row)| row).collect();
            assert!(is_near(rows[0], rows[rows.len() - 1], 0.02), "the period is not {period}");
            let is_within =
                |(value, [low, high]): (&f64, &[f64; 2])| (0.99 * low..=1.01 * high).contains(value) || *high == 0.0;
            assert!(rows.iter().all(|row| row.iter().zip(ranges).all(is_within)));
        }
        _ => assert!(table.iter().all(|point| point.return_time().is_none_or(|time| time > 1e3)), "{fate:?}"),
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(18), max_shrink_iters: 0, failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_sweep_the_table_the_map_and_a_long_run_agree(kind in 0..6usize, numbers in prop::array::uniform6(0.2..1.8), decade in -4..8i32) {
        let setup = Setup::typed(&equations(kind, numbers, 10f64.powi(decade)));
        let symbols = ["p", "q"].map(|name| setup.system().symbol(name).unwrap());
        let Symbol::Parameter(parameter) = symbols[0] else { panic!() };
        let at = |value: f64| setup.clone().with(&[("p", value)]);

        let sweep = sweep(&setup, parameter, [0.9 * RANGE[0], 1.1 * RANGE[1]], &NEVER).unwrap();
        prop_assert!(sweep.notes.iter().all(|note| matches!(note, SweepNote::ConservedTotals(1))), "{:?}", sweep.notes);
        prop_assert!(sweep.branches.iter().flat_map(|branch| &branch.points).flat_map(|point| &point.state).all(|value| *value >= 0.0));
        sweep.points.iter().for_each(|point| check_bifurcation(point, &at(point.value)));

        let map = regime_map(&setup, symbols, [RANGE, [1.0, 2.0]], [VALUES, 1], &NEVER, &mut |_| {}).unwrap();
        for (column, cell) in map.cells.iter().flatten().enumerate() {
            let [value, _] = map.values_at(column, 0);
            let table = table(&at(value));
            let fate = fate(&at(value), &NEVER);
            check_branches(&sweep, value, &table);
            check_run(&at(value), &fate, &table);
            let survivors: Vec<usize> = (0..setup.start().len()).filter(|state| !fate.extinct.contains(state)).collect();
            prop_assert_eq!((&cell.survivors, cell.behavior), (&survivors, fate.behavior.kind()), "at {}", value);
        }
    }
}
