//! One suite of problems with known solutions, run through every solver.

use std::f64::consts::E;

use super::*;
use crate::model::Setup;

struct Case {
    equations: &'static str,
    to: f64,
    exact: fn(f64) -> Vec<f64>,
}

const CASES: &[Case] = &[
    Case { equations: "x' = -2*x; x(0) = 3e9", to: 5.0, exact: |t| vec![3e9 * (-2.0 * t).exp()] },
    Case { equations: "x' = x*(1 - x/50); x(0) = 2", to: 8.0, exact: |t| vec![50.0 / (1.0 + 24.0 * (-t).exp())] },
    Case { equations: "x' = -x*ln(x); x(0) = exp(1)", to: 3.0, exact: |t| vec![E.powf((-t).exp())] },
    Case { equations: "x' = -x^2", to: 9.0, exact: |t| vec![1.0 / (1.0 + t)] },
    Case { equations: "x' = sqrt(x)", to: 4.0, exact: |t| vec![(1.0 + t / 2.0).powi(2)] },
    Case { equations: "x' = x*cos(t)", to: 7.0, exact: |t| vec![t.sin().exp()] },
    Case { equations: "x' = 2 - x; x(0) = 0", to: 3.0, exact: |t| vec![2.0 - 2.0 * (-t).exp()] },
    Case { equations: "x' = y; y' = -x; y(0) = 0", to: 10.0, exact: |t| vec![t.cos(), -t.sin()] },
    Case { equations: "x' = -x; y' = x - y; y(0) = 0", to: 6.0, exact: |t| vec![(-t).exp(), t * (-t).exp()] },
    Case { equations: "x' = y; y' = x; y(0) = 0", to: 4.0, exact: |t| vec![t.cosh(), t.sinh()] },
    Case { equations: "x' = -200*(x - cos(t)) - sin(t)", to: 3.0, exact: |t| vec![t.cos()] },
    Case {
        equations: "s' = i - 3*s*i; i' = 3*s*i - i; s(0) = 2/3; i(0) = 1/3",
        to: 2.0,
        exact: |t| {
            let infected = 2.0 / (3.0 + 3.0 * (-2.0 * t).exp());
            vec![1.0 - infected, infected]
        },
    },
    Case { equations: "X -> 0, 0.5; 0 -> X, 4; X(0) = 2", to: 4.0, exact: |t| vec![8.0 - 6.0 * (-0.5 * t).exp()] },
];

fn check(solver: &str, solve: impl Fn(&Setup) -> Vec<f64>) {
    for case in CASES {
        let mut setup = Setup::typed(case.equations);
        setup.to = case.to;
        let found = solve(&setup);
        assert_eq!(found.len(), setup.start().len(), "{solver} stops on {}", case.equations);
        for (found, exact) in found.into_iter().zip((case.exact)(case.to)) {
            assert!((found / exact - 1.0).abs() < 1e-6, "{solver} gives {found} for {exact} on {}", case.equations);
        }
    }
}

#[test]
fn every_method_solves_the_suite() {
    for method in Method::ALL {
        let options = Options { method, ..Options::default() };
        check(method.name(), |setup| simulate(setup.into(), &[setup.to], &options, &NEVER).values);
    }
}

fn in_a_lane(setup: &Setup, coordinates: &[Coordinate]) -> Vec<f64> {
    const LANE: usize = 5;
    let system = setup.system();
    let mut arena = system.arena.clone();
    let rates = transform(&mut arena, system, coordinates);
    let tape = system.tape(&arena, &rates);
    let state: Vec<f64> = coordinates.iter().zip(setup.start()).map(|(kind, value)| kind.encode(*value)).collect();
    let floors: Vec<_> = coordinates.iter().map(|kind| (*kind != Coordinate::Log).then_some(1e-3)).collect();
    let mut solver = LaneSolver::new(&tape, state.len());
    let run = LaneRun {
        time: 0.0,
        stop: setup.to,
        state: &state,
        parameters: setup.parameters(),
        tolerance: 1e-9,
        floors: &floors,
        budget: 99_999,
    };
    solver.load(LANE, &run);
    while !solver.running().is_empty() {
        assert!(solver.attempt().failed.is_empty());
    }
    coordinates.iter().zip(solver.state()).map(|(kind, lanes)| kind.decode(lanes.0[LANE])).collect()
}

#[test]
fn lanes_solve_the_suite_in_either_coordinates() {
    check("a plain lane", |setup| in_a_lane(setup, &vec![Coordinate::Plain; setup.start().len()]));
    check("a lane in logarithms", |setup| {
        in_a_lane(setup, &choose_coordinates(setup.system(), setup.parameters(), setup.start()))
    });
}
