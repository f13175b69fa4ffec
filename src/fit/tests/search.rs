//! The search reaches published and known minima, with no guess.

use super::*;

#[test]
fn the_lynx_and_hare_pelts_reach_scipys_minima() {
    let plain = own_fit("lotka-volterra", &Options::default());
    assert_near(plain.sse, 594.7446, 1e-6);
    assert_near(plain.parameters[0].stderr.unwrap(), 0.035_088, 1e-3);
    assert_near(
        own_fit("lotka-volterra", &Options { initial: Initial::First, ..Options::default() }).sse,
        753.7164,
        1e-6,
    );
    assert_near(own_fit("lotka-volterra", &Options { loss: Loss::Log, ..Options::default() }).sse, 2.01866, 1e-5);
}

#[test]
fn nists_rat42_has_its_certified_digits() {
    // NIST StRD, from Ratkowsky (1983).
    let csv = "t,P\n9,8.93\n14,10.8\n21,18.59\n28,22.33\n42,39.35\n57,56.11\n63,61.73\n70,64.62\n79,67.08\n";
    let fit = try_fit(&Setup::preset("logistic", None), csv, &Options::default()).unwrap();
    assert_near(fit.sse, 8.056_522_933_8, 1e-8);
    assert_near(fit.parameters[0].value, 6.735_920_006_6e-2, 1e-7);
    assert_near(fit.parameters[1].value, 72.462_237_576, 1e-7);
    assert_near(fit.parameters[1].stderr.unwrap(), 1.734_028_340_1, 1e-6);
}

#[test]
fn many_cycles_in_odd_units_need_no_guess() {
    let truth = "a = 40; b = 2e-5; c = 65; d = 1e-7; x(0) = 1.5e9; y(0) = 1e6";
    assert_recovers(PREDATION, truth, [1950.0, 1950.8], 45, 0.05, 0.1);
}

#[test]
fn a_sparsely_sampled_cycle_is_not_taken_for_its_alias() {
    let csv = synthetic("x' = -w*y; y' = w*x", "w = 2; x(0) = 3; y(0) = 0", [0.0, 12.0], 13, 0.0);
    // The user's own guess, a whole turn faster between samples, meets every point too.
    let setup = Setup::typed("x' = -w*y; y' = w*x; w = 2 + 2*pi; x(0) = 3; y(0) = 0");
    assert_near(try_fit(&setup, &csv, &Options::default()).unwrap().parameters[0].value, 2.0, 1e-6);
}

#[test]
fn the_time_of_a_switch_is_found() {
    let equations = "N' = r*N*(1 - N/K) - h*N*heav(t - T)";
    let fit = assert_recovers(
        equations,
        "r = 0.5; K = 1000; h = 0.3; T = 1967.3; N(0) = 20",
        [1950.0, 1980.0],
        13,
        0.01,
        0.1,
    );
    assert!((fit.parameters[3].value - 1967.3).abs() < 0.3);
}

#[test]
fn a_stiff_model_is_fitted() {
    assert_recovers("x' = -k*x; y' = 1e6*(c*x - y)", "k = 0.3; c = 2; x(0) = 5; y(0) = 10", [0.0, 10.0], 8, 0.0, 1e-5);
}

#[test]
fn thinning_many_rows_leaves_the_minimum_in_place() {
    let fit = assert_recovers("N' = r*N*(1 - N/K)", "r = 0.4; K = 300; N(0) = 5", [0.0, 25.0], 20_100, 0.0, 1e-6);
    assert_eq!(fit.series[0].residuals.len(), 20_100);
}

#[test]
fn unnamed_columns_are_tried_in_each_order() {
    let setup = Setup::preset("lotka-volterra", None);
    let swapped = setup.data().unwrap().csv.lines().skip(1).map(|line| {
        let cells: Vec<&str> = line.split(',').collect();
        format!("{},{},{}\n", cells[0], cells[2], cells[1])
    });
    let fit = try_fit(&setup, &format!("year,u,v\n{}", swapped.collect::<String>()), &Options::default()).unwrap();
    assert_eq!(fit.observations.series.iter().map(|series| series.state).collect::<Vec<_>>(), [Some(1), Some(0)]);
    assert_near(fit.sse, 594.7446, 1e-6);
}
