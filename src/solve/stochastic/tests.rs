//! Ensembles against closed forms, and the ways of running against each other.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::model::Setup;
use crate::solve::{NEVER, even_times};

fn study(equations: &str, settings: Settings, runs: u64, to: f64, points: usize) -> Ensemble {
    let mut setup = Setup::typed(equations);
    setup.to = to;
    ensemble(&setup, &settings, 0..runs, &even_times(0.0, to, points), &NEVER, &mut |_| {}).unwrap()
}

/// Compares the first species with the mean and variance that `exact` gives for each time.
fn assert_moments(equations: &str, size: f64, to: f64, exact: impl Fn(f64) -> (f64, f64)) {
    const RUNS: u64 = 3000;
    let found = study(equations, Settings { size, ..Settings::default() }, RUNS, to, 5);
    assert_eq!((found.runs, &found.stopped), (RUNS, &None));
    for (row, time) in found.times.iter().enumerate() {
        let (mean, variance) = exact(*time);
        let one = &found.species[0];
        assert!((one.mean[row] - mean).abs() <= 4.0 * (variance / RUNS as f64).sqrt(), "{equations}: {one:?}");
        assert!((one.sd[row].powi(2) - variance).abs() <= 0.13 * variance, "{equations}: {one:?}");
    }
}

#[test]
fn birth_and_death_have_their_known_moments() {
    assert_moments("X -> 2 X, 0.3; X -> 0, 0.5; X(0) = 30", 1.0, 4.0, |t| {
        let growth = (-0.2 * t).exp();
        (30.0 * growth, 30.0 * 4.0 * growth * (1.0 - growth))
    });
}

#[test]
fn a_pair_meets_at_the_rate_as_written() {
    assert_moments("2 X -> 0, 0.5; X(0) = 2", 1.0, 3.0, |t| {
        let survives = (-0.5 * t).exp();
        (2.0 * survives, 4.0 * survives * (1.0 - survives))
    });
}

#[test]
fn the_system_size_scales_inflow_pairs_and_written_propensities() {
    let poisson = |t: f64| (20.0 * (1.0 - (-t).exp()), 20.0 * (1.0 - (-t).exp()));
    assert_moments("0 -> X, 2; X => 0, X; X(0) = 0", 10.0, 2.0, poisson);
    assert_moments("2 X -> 0, 2; X(0) = 0.5", 4.0, 3.0, |t| {
        let survives = (-0.5 * t).exp();
        (2.0 * survives, 4.0 * survives * (1.0 - survives))
    });
}

#[test]
fn propensities_follow_the_time_between_events() {
    let poisson = |mean: f64| (mean, mean);
    assert_moments("0 => X, 2*t; X(0) = 0", 1.0, 4.0, |t| poisson(t * t));
    let pulse = "0 => X, 1e7*heav(t - 30)*heav(30.000001 - t); X(0) = 0";
    assert_moments(pulse, 1.0, 100.0, |t| poisson(if t > 30.0 { 10.0 } else { 0.0 }));
    assert_moments("X -> 0, 0.2*(1 + sin(t)); X(0) = 60", 1.0, 6.0, |t| {
        let survives = (-0.2 * (t + 1.0 - t.cos())).exp();
        (60.0 * survives, 60.0 * survives * (1.0 - survives))
    });
}

#[test]
fn a_large_network_has_the_moments_of_its_parts() {
    let others: String = (0..210).map(|index| format!("Y{index} -> Y{}, 0.01; ", (index + 1) % 210)).collect();
    assert_moments(&format!("X => 0, X/2; X + Z -> Z, 0.25; {others} X(0) = 12; Z(0) = 2"), 1.0, 1.0, |t| {
        let survives = (-t).exp();
        (12.0 * survives, 12.0 * survives * (1.0 - survives))
    });
    let fault = study(&format!("X => 2 X, 2.5 - X; {others}"), Settings::default(), 5, 50.0, 2).stopped.unwrap();
    assert!(fault.to_string().contains("is -0.5 with X = 3"), "{fault}");
}

#[test]
fn extinction_has_its_known_chance_and_times() {
    let one = study("X -> 0, 1; X(0) = 5", Settings::default(), 4000, 3.0, 4).species.remove(0);
    for (time, [low, high]) in one.extinct_interval.iter().enumerate() {
        let exact = (1.0 - (-(time as f64)).exp()).powi(5);
        assert!((one.extinct[time] - exact).abs() <= high - low, "{one:?}");
    }
    let summary::Histogram { edges, heights } = &one.extinction_times;
    let before = |edge: usize| (1.0 - (-edges[edge]).exp()).powi(5);
    assert!((heights[..20].iter().sum::<f64>() / 4000.0 - before(20)).abs() < 0.03);
    assert_eq!(heights.iter().sum::<f64>(), one.final_counts.heights[0]);
    assert_eq!(one.final_counts.edges[..2], [-0.5, 0.5]);
}

#[test]
fn wilsons_interval_for_none_in_a_hundred_is_the_published_one() {
    let [low, high] = study("X -> 2 X, 1; X(0) = 1", Settings::default(), 100, 1.0, 2).species[0].extinct_interval[1];
    assert!(low == 0.0 && (high - 0.036_993).abs() < 1e-6);
}

#[test]
fn a_run_is_the_same_alone_in_lanes_and_at_other_times() {
    let equations = "X -> 2 X, 1; X + Y => 2 Y, 0.1*X^1.1*Y*exp(-X/50); Y -> 0, ln(2 + Y); 0 -> Y, 0.3; 2 X -> X, 0.1";
    let setup = Setup::typed(equations);
    let settings = Settings { seed: 5, size: 3.0, ..Settings::default() };
    let times = even_times(0.0, 8.0, 9);
    let mut seen = 0;
    let mut compare = |number, run: Run| {
        assert_eq!(run, single_run(&setup, &settings, number, &times, &NEVER).unwrap());
        let sparse = single_run(&setup, &settings, number, &[4.0], &NEVER).unwrap();
        assert_eq!(sparse.trajectory.values, run.trajectory.values[8..10]);
        seen += 1;
        ControlFlow::Continue(())
    };
    each_run(&setup, &settings, 100..180, &times, &NEVER, &mut compare).unwrap();
    assert_eq!(seen, 80);
}

#[test]
fn threads_change_nothing_even_when_a_run_fails() {
    let settings = Settings { max_events: 3000, ..Settings::default() };
    for equations in ["X -> 2 X, 1; 2 X -> X, 0.2", "X -> 2 X, 1; X -> 0, 0.6; X(0) = 1", "0 -> X, 3; X => 0, 0.02"] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| study(equations, settings, 500, 13.0, 14))
        };
        assert_eq!(on(1), on(3), "{equations}");
    }
}

#[test]
fn faults_are_named_and_the_rows_before_them_kept() {
    let settings = Settings { max_events: 5000, ..Settings::default() };
    for (equations, words) in [
        ("X => 0, 1; X(0) = 3", "`X => 0` would take X below zero"),
        ("X => 2 X, 4.5 - X; X(0) = 3", "`X => 2 X`, 4.5 - X, is -0.5 with X = 5"),
        ("X => 2 X, sqrt(4.5 - X); X(0) = 3", "is NaN with X = 5"),
        ("0 => X, 1e-9*cos(t)", "the propensity of `0 => X`"),
        ("0 => X, 1e-9/abs(t - 5.3)", "is inf"),
        ("X -> 2 X, 1; X(0) = 3", "the budget of 5000 events"),
    ] {
        let found = study(equations, settings, 40, 50.0, 51);
        let message = found.stopped.unwrap().to_string();
        assert!(message.contains(words), "{message}");
        assert!(found.runs == 1 && (1..51).contains(&found.times.len()), "{equations}");
    }
}

#[test]
fn what_cannot_start_is_refused() {
    for (equations, words) in [
        ("X' = X", "need reactions"),
        ("X -> 0, 1; X(0) = 2.5", "X starts at 2.5"),
        ("X -> 0, 1; X(0) = -1", "X starts at -1"),
        ("X -> 0, -1", "at the start, the propensity of `X -> 0`"),
    ] {
        let error = single_run(&Setup::typed(equations), &Settings::default(), 0, &[1.0], &NEVER).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_cancelled_ensemble_is_that_of_its_first_runs() {
    let setup = Setup::typed("0 -> X, 2; X -> 0, 1");
    let settings = Settings::default();
    let cancel = AtomicBool::new(false);
    let mut stop = |_: &Ensemble| cancel.store(true, Ordering::Relaxed);
    let part = ensemble(&setup, &settings, 0..MOST_RUNS, &[1.0], &cancel, &mut stop).unwrap();
    let whole = ensemble(&setup, &settings, 0..part.runs, &[1.0], &NEVER, &mut |_| {}).unwrap();
    assert_eq!(part, Ensemble { stopped: Some(StochasticError::Cancelled), ..whole });
}
