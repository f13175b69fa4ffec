use std::f64::consts::{E, FRAC_PI_2, PI};

use super::*;
use crate::model::eval::LANES;
use crate::model::{Catalog, Setup};

fn setup(equations: &str, to: f64) -> Setup {
    let mut setup = Setup::typed(equations);
    setup.to = to;
    setup
}

fn run(setup: &Setup, points: usize, options: Options) -> Trajectory {
    simulate(setup.into(), &even_times(setup.from, setup.to, points), &options, &NEVER)
}

fn end_of(equations: &str, to: f64) -> Vec<f64> {
    let trajectory = run(&setup(equations, to), 2, Options::default());
    assert_eq!(trajectory.outcome.failure, None, "{equations}");
    trajectory.rows().last().unwrap().1.to_vec()
}

#[track_caller]
fn assert_near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance * want.abs(), "{got} is not {want}");
}

#[test]
fn every_method_follows_the_logistic_curve_in_calendar_years() {
    let mut setup = setup("P' = 0.3*P*(1 - P/19000); P(0) = 100", 2040.0);
    setup.from = 2000.0;
    for method in Method::ALL {
        for (time, state) in run(&setup, 8, Options { method, ..Options::default() }).rows() {
            assert_near(state[0], 19000.0 / (1.0 + 189.0 * (-0.3 * (time - 2000.0)).exp()), 1e-7);
        }
    }
}

#[test]
fn presets_agree_with_their_exact_solutions_and_conserved_quantities() {
    let mut checked = 0;
    for model in Catalog::presets() {
        let setup = Setup::new(&model, None).unwrap();
        let trajectory = run(&setup, 20, Options::default());
        assert_eq!(trajectory.outcome.failure, None, "{}", model.name);
        for (time, state) in trajectory.rows() {
            for (formula, value) in model.exact.iter().flatten().zip(state) {
                assert_near(formula.bind(setup.parameters(), setup.start())(time - setup.from, state), *value, 1e-8);
                checked += 1;
            }
            for readout in model.readouts.iter().filter(|readout| readout.conserved) {
                let mut quantity = readout.formula.bind(setup.parameters(), setup.start());
                assert_near(quantity(time, state), quantity(setup.from, setup.start()), 1e-8);
                checked += 1;
            }
        }
    }
    assert!(checked >= 60);
}

#[test]
fn halving_the_step_of_rk4_divides_its_error_by_sixteen() {
    let error = |steps| {
        run(&setup("x' = x", 1.0), 2, Options { method: Method::Rk4, steps, ..Options::default() }).values[1] - E
    };
    assert_near(error(40) / error(80), 16.0, 0.02);
}

#[test]
fn a_crash_to_next_to_nothing_keeps_the_conserved_quantity() {
    let trajectory = run(&setup("x' = x - x*y; y' = x*y - y; x(0) = 60; y(0) = 1", 200.0), 400, Options::default());
    assert!(trajectory.values.iter().any(|value| *value < 1e-23));
    for (_, state) in trajectory.rows() {
        assert_near(state[0] - state[0].ln() + state[1] - state[1].ln(), 61.0 - 60f64.ln(), 1e-7);
    }
}

#[test]
fn stages_that_feed_each_other_keep_their_digits_through_a_crash() {
    // Their sum falls as exp(-t) until t = 60, and then rises as fast.
    let end = end_of("g = if(t < 60, -1, 1); j' = g*j + a - j; a' = g*a + j - a; j(0) = 0; a(0) = 2", 120.0);
    assert_near(end[0] + end[1], 2.0, 1e-6);
}

#[test]
fn coupled_stages_come_back_from_any_depth() {
    // Their sum falls to exp(-2000) and rises as fast. The second spelling cannot be proved to stay positive.
    for inflow in ["a", "a*(2 - c)"] {
        for method in [Method::Auto, Method::Stiff] {
            let stages = format!("g = if(t < 2000, -1, 1); j' = g*j + {inflow} - j; a' = g*a + j - a; c' = 1 - c");
            let run = run(
                &setup(&format!("{stages}; j(0) = 0; a(0) = 2"), 4000.0),
                401,
                Options { method, ..Options::default() },
            );
            assert!(run.outcome.failure.is_none() && run.values.iter().all(|value| *value >= 0.0), "{inflow}");
            let (_, end) = run.rows().last().unwrap();
            assert_near(end[0] + end[1], 2.0, 1e-5);
        }
    }
}

#[test]
fn a_saturating_inflow_is_linear_in_a_deep_trough() {
    // The states are so small from the start that each inflow is just a.
    for inflow in ["1 - exp(-a)", "exp(a) - 1", "ln(1 + a)", "tanh(a)"] {
        let stages = format!("g = if(t < 2000, -1, 1); j' = g*j + ({inflow}) - j; a' = g*a + j - a");
        let end = end_of(&format!("{stages}; j(0) = 1e-5; a(0) = 1e-5"), 4000.0);
        assert_near(end[0] + end[1], 2e-5, 1e-4);
    }
}

#[test]
fn a_deep_stage_can_be_fed_or_driven_below_zero_after_all() {
    let fed = end_of("j' = a - 2*j + heav(t - 3000)*c; a' = j - 2*a; c' = c*(1 - c)", 3100.0);
    assert_near(fed[0], 2.0 / 3.0, 1e-8);
    // From t = 40 they turn about each other.
    let turned = end_of("x' = y - d*x; y' = s*x - d*y; d = if(t < 40, 2, 0); s = if(t < 40, 1, -1)", 40.0 + PI);
    assert_near(turned[0], -(-40f64).exp(), 1e-4);
}

#[test]
fn shares_stay_on_their_simplex_whatever_the_payoffs() {
    // With a constant advantage of 1, the share y is logistic. The third state takes no part in the game.
    for cost in [-5.0, 0.5, 5.0] {
        let game = format!("x' = x*(-{cost} - m); w' = y - w; y' = y*(1 - {cost} - m); m = y - {cost}*(x + y)");
        for (time, state) in
            run(&setup(&format!("{game}; x(0) = 0.9; y(0) = 0.1"), 300.0), 31, Options::default()).rows()
        {
            assert_near(state[0], 1.0 / (1.0 + time.exp() / 9.0), 1e-7);
            assert_near(state[0] + state[2], 1.0, 1e-8);
        }
    }
    // Off the simplex the equations mean what they say.
    assert!(end_of("x' = x*(x + y - 1); y' = y*(x + y - 1); x(0) = 0.5; y(0) = 0.499", 50.0)[0] < 1e-15);
}

#[test]
fn robertsons_kinetics_turn_stiff_unasked() {
    let kinetics =
        "u' = -0.04*u + 1e4*v*w; v' = 0.04*u - 1e4*v*w - 3e7*v^2; w' = 3e7*v^2; u(0) = 1; v(0) = 0; w(0) = 0";
    let trajectory = run(&setup(kinetics, 1e4), 2, Options::default());
    assert!(trajectory.outcome.stiff_from.is_some() && trajectory.outcome.steps < 10_000, "{:?}", trajectory.outcome);
    assert_near(trajectory.values[3], 0.107_300_428_5, 1e-7);
    let explicit = run(&setup(kinetics, 1e9), 2, Options { method: Method::Explicit, ..Options::default() });
    assert_eq!(explicit.outcome.failure.unwrap().cause, Cause::Stiff);
}

#[test]
fn a_run_at_rest_crosses_a_vast_span_in_few_steps() {
    let setup = setup("x' = x*(1 - x - 0.5*y); y' = 0.1 + y*(0.8 - y - 0.4*x)", 1e12);
    let outcome = run(&setup, 2, Options::default()).outcome;
    assert!(outcome.failure.is_none() && outcome.steps < 3000, "{outcome:?}");
}

#[test]
fn no_pulse_is_skipped_whatever_its_spelling() {
    for (pulse, area) in [
        ("heav(t - 500)*heav(500.001 - t)", 0.001),
        ("if(abs(t - 500) < 0.01, 1, 0)", 0.02),
        ("(300 < t < 300.5)", 0.5),
        ("max(0, 1 - 100*abs(t - 700))", 0.01),
        ("exp(-((t - 400)/0.01)^2)", 0.01 * PI.sqrt()),
        ("(mod(t, 100) < 0.01)", 0.1),
        ("heav(sin(pi*t/250) - 0.9999)", 1000.0 / PI * 0.9999f64.acos()),
        ("heav(clock - 500)*heav(500.5 - clock)", 0.5),
    ] {
        assert_near(end_of(&format!("x' = {pulse}; clock' = 1; x(0) = 0; clock(0) = 0"), 1000.0)[0], area, 1e-6);
    }
}

#[test]
fn states_that_may_change_sign_stay_free() {
    assert_near(end_of("x' = y; y' = -x; x(0) = 1e-9; y(0) = 0", 4.0)[0], 1e-9 * 4f64.cos(), 1e-8);
    assert_near(end_of("x' = x*(0 - 1/x)", 3.0)[0], -2.0, 1e-8);
}

#[test]
fn an_absent_species_never_invades() {
    let setup = setup("x' = x*(1 - x - y); y' = y*(5 - x - y); y(0) = 0; x(0) = 0.1", 1000.0);
    assert_eq!(run(&setup, 2, Options { method: Method::Stiff, ..Options::default() }).values[3], 0.0);
}

#[test]
fn failures_name_their_time_state_and_cause() {
    for (equations, cause, time) in [
        ("y' = -y; x' = x^2; x(0) = 0.4", Cause::BlowUp, 2.5),
        ("x' = 1 + x^2; x(0) = 0", Cause::BlowUp, FRAC_PI_2),
        ("x' = 100*x", Cause::BlowUp, 6.907_755),
        ("x' = sqrt(3 - t)", Cause::Undefined, 3.0),
        ("x' = -1/x", Cause::Singular, 0.5),
        ("x' = -1 - x^2; x(0) = 0", Cause::Plunge, FRAC_PI_2),
        ("x' = if(x > 2 + t/2, -1, 1)", Cause::Chatter, 2.0),
    ] {
        let failure = run(&setup(equations, 10.0), 11, Options::default()).outcome.failure.unwrap();
        assert_eq!((failure.cause, failure.state.as_str()), (cause, "x"), "{equations}");
        assert_near(failure.time, time, 1e-5);
    }
    let spent = run(&setup("x' = y; y' = -x", 1e3), 1000, Options { max_steps: Some(100), ..Options::default() });
    assert!(spent.outcome.failure.unwrap().cause == Cause::Budget(100) && spent.times.len() > 5);
}

#[test]
fn a_state_slides_along_a_threshold_and_leaves_it() {
    // The quota holds x at 2 from t = 1, taking just its growth, until that outgrows the quota at t = 6.
    let equations = "x' = growth - taken; y' = taken; taken = if(x > 2, 3, 0); growth = max(1, t/2); y(0) = 0";
    for method in [Method::Auto, Method::Stiff] {
        let found = run(&setup(equations, 8.0), 3, Options { method, ..Options::default() });
        assert_eq!((&found.outcome.failure, found.values[2]), (&None, 2.0));
        for (value, expected) in found.values[3..].iter().zip([4.0, 3.0, 15.0]) {
            assert_near(*value, expected, 1e-6);
        }
    }
}

#[test]
fn dry_friction_stops_a_swing() {
    // Each half swing loses 0.6, until the spring's pull of 0.2 is less than the friction.
    let found = run(&setup("x' = y; y' = -x - 0.3*sign(y); x(0) = 2; y(0) = 0", 30.0), 2, Options::default());
    assert_near(found.values[2], -0.2, 1e-6);
    assert_eq!(found.values[3], 0.0);
}

#[test]
fn a_population_that_reaches_zero_in_finite_time_stays_there() {
    for (equations, at_one) in [
        ("x' = -sqrt(x)", 0.25),
        ("x' = x - if(x > 0, 1.5, 0)", 1.5 - 0.5 * 1f64.exp()),
        ("x' = x - 1.5*heav(x)", 1.5 - 0.5 * 1f64.exp()),
    ] {
        let found = run(&setup(equations, 100.0), 101, Options::default());
        assert_near(found.values[1], at_one, 1e-6);
        assert!(found.outcome.failure.is_none() && found.values[3..].iter().all(|x| *x == 0.0), "{equations}");
    }
}

#[test]
fn a_trace_shows_a_spike_between_its_even_points() {
    let setup = setup("x' = 100*(heav(t - 5.1)*heav(5.11 - t) - x); x(0) = 0", 10.0);
    let trajectory = trace((&setup).into(), 11, &Options::default(), &NEVER);
    assert!(trajectory.times.is_sorted());
    assert_near(trajectory.values.iter().copied().fold(0.0, f64::max), 1.0 - 1.0 / E, 1e-6);
}

#[test]
fn lanes_solve_their_own_problems_and_a_failing_one_harms_no_other() {
    let tape = Setup::typed("x' = r*x*(1 - x)").system().rate_tape();
    let solve = |lanes: std::ops::Range<usize>| {
        let mut solver = LaneSolver::new(&tape, 1);
        for lane in lanes {
            let state = &[if lane == 0 { -1.0 } else { 0.01 }];
            let parameters = &[0.2 * (lane + 1) as f64];
            let floors = &[Some(1e-3)];
            solver.load(
                lane,
                &LaneRun { time: 0.0, stop: 5.0, state, parameters, tolerance: 1e-9, floors, budget: 9999 },
            );
        }
        let mut failed = Vec::new();
        while !solver.running().is_empty() {
            failed.extend(solver.attempt().failed.lanes());
        }
        (solver.state()[0], failed)
    };
    let (ends, failed) = solve(0..LANES);
    assert_eq!(failed, [0]);
    for lane in 1..LANES {
        assert_near(ends.0[lane], 1.0 / (1.0 + 99.0 * (-(lane as f64 + 1.0)).exp()), 1e-7);
    }
    assert_eq!(solve(7..8).0.0[7], ends.0[7]);
}
