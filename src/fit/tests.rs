//! Fits against closed forms, published figures and known truths.

use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::solve::{self, NEVER, even_times, simulate};

fn read(setup: &Setup, csv: &str) -> Observations {
    let table = Table::from_bytes("test.csv", csv.as_bytes(), &ReadOptions::default()).unwrap();
    table.observe(&state_names(&setup.model), &Selection::default()).unwrap()
}

fn try_fit(setup: &Setup, csv: &str, options: &Options) -> Result<Fit, FitError> {
    fit(setup, &read(setup, csv), options, &NEVER, &mut |_| {})
}

fn own_fit(preset: &str, options: &Options) -> Fit {
    let setup = Setup::preset(preset, None);
    fit(&setup, &own_observations(&setup).unwrap().unwrap(), options, &NEVER, &mut |_| {}).unwrap()
}

/// The table of a run of `equations` with the values in `truth`.
fn synthetic(equations: &str, truth: &str, [from, to]: [f64; 2], rows: usize, noise: f64) -> String {
    let mut setup = Setup::typed(&format!("{equations}; {truth}"));
    (setup.from, setup.to) = (from, to);
    let mut run = simulate((&setup).into(), &even_times(from, to, rows), &solve::Options::default(), &NEVER);
    run.add_noise(noise, 7);
    let mut csv = Vec::new();
    run.write_csv(&setup.system().states, &mut csv).unwrap();
    String::from_utf8(csv).unwrap()
}

/// Fits from guesses of 1, and expects every true parameter within `share`.
fn assert_recovers(equations: &str, truth: &str, span: [f64; 2], rows: usize, noise: f64, share: f64) -> Fit {
    let csv = synthetic(equations, truth, span, rows, noise);
    let fit = try_fit(&Setup::typed(equations), &csv, &Options::default()).unwrap();
    let truth = Setup::typed(&format!("{equations}; {truth}"));
    assert!(fit.converged, "{}", fit.stop);
    for estimate in &fit.parameters {
        assert_near(estimate.value, truth.value(truth.system().symbol(&estimate.name).unwrap()), share);
    }
    fit
}

#[track_caller]
fn assert_near(got: f64, want: f64, share: f64) {
    assert!((got - want).abs() <= share * want.abs(), "{got} is not {want}");
}

fn holding(names: &[&str]) -> Options {
    Options { fixed: names.iter().map(|name| name.to_string()).collect(), ..Options::default() }
}

fn bounding(name: &str, low: Option<f64>, high: Option<f64>) -> Options {
    Options { bounds: vec![Bound { name: name.into(), low, high }], ..Options::default() }
}

const PREDATION: &str = "x' = x*(a - b*y); y' = y*(d*x - c)";
const LINE: &str = "t,x\n0,10.2\n1,11.9\n2,14.3\n3,15.8\n4,18.1\n5,19.7\n";

#[test]
fn a_straight_line_has_the_textbook_errors_band_and_profile() {
    let options = Options { forecast: Some(2.5), profile: true, ..Options::default() };
    let fit = try_fit(&Setup::typed("x' = m"), LINE, &options).unwrap();
    // Ordinary regression, with Sxx = 17.5, Sxy = 33.8, Syy = 65.48, and t = 2.776445 for 4 degrees of freedom.
    let (slope, variance, t) = (33.8 / 17.5, (65.48 - 33.8 * 33.8 / 17.5) / 4.0, 2.776_445);
    let stderr = f64::sqrt(variance / 17.5);
    assert_near(fit.parameters[0].value, slope, 1e-8);
    assert_near(fit.parameters[0].stderr.unwrap(), stderr, 1e-6);
    assert_near(fit.correlations.values[0][1], -2.5 / f64::sqrt(55.0 / 6.0), 1e-6);
    assert_near(fit.profiles[0].high.unwrap(), slope + t * stderr, 1e-4);
    assert_eq!(fit.forecast.iter().map(|row| row.t).collect::<Vec<_>>(), [6.0, 7.0, 7.5]);
    let last = fit.forecast[2].states[0];
    assert_near(last.value, 15.0 + 5.0 * slope, 1e-8);
    assert_near(last.high - last.value, t * f64::sqrt(variance * (1.0 + 1.0 / 6.0 + 25.0 / 17.5)), 1e-5);
}

#[test]
fn a_back_test_sees_nothing_of_the_held_rows() {
    let fit = try_fit(&Setup::typed("x' = m"), LINE, &Options { hold_out: 2, ..Options::default() }).unwrap();
    // The first four rows give the line 10.17 + 1.92·t.
    let test = fit.back_test.unwrap();
    assert_eq!((test.from_time, test.share_inside, fit.n), (4.0, Some(1.0), 6));
    assert_near(test.rmse, f64::sqrt((0.25 * 0.25 + 0.07 * 0.07) / 2.0), 1e-5);
}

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
fn what_the_data_leave_open_gets_a_warning_and_no_confident_number() {
    let loose = own_fit("logistic", &Options::default());
    assert_eq!(loose.warnings, [Warning::Loose { names: vec!["r".into()] }]);

    let csv = synthetic(PREDATION, "a = 1; b = 0.1; c = 1.5; d = 0.02; x(0) = 150; y(0) = 5", [0.0, 12.0], 30, 0.02);
    let prey: String = csv.lines().map(|line| format!("{}\n", line.rsplit_once(',').unwrap().0)).collect();
    let fit = try_fit(&Setup::typed(PREDATION), &prey, &Options { forecast: Some(1.0), ..Options::default() }).unwrap();
    assert!(
        fit.warnings.contains(&Warning::Undetermined { names: vec!["b".into(), "y(0)".into()] }),
        "{:?}",
        fit.warnings
    );
    assert!(fit.parameters[1].stderr.is_none() && fit.parameters[0].determined);
    let [prey, predator] = fit.forecast[0].states[..] else { panic!("two states") };
    assert!(prey.low < prey.high && predator.high.is_nan());
}

#[test]
fn an_unknown_keeps_its_sign_until_it_is_freed() {
    let (setup, csv) = (Setup::typed("N' = r*N"), "t,N\n0,80\n1,40\n2,20\n3,10\n");
    let kept = try_fit(&setup, csv, &Options::default()).unwrap();
    assert!(kept.warnings.contains(&Warning::AtBound { name: "r".into(), bound: 0.0, own: false }));
    assert_near(try_fit(&setup, csv, &bounding("r", None, None)).unwrap().parameters[0].value, -f64::ln(2.0), 1e-8);
    let bounded = &try_fit(&setup, csv, &bounding("r", Some(-0.5), Some(3.0))).unwrap().parameters[0];
    assert_eq!((bounded.value, bounded.at_bound, bounded.stderr), (-0.5, true, None));
}

#[test]
fn a_start_formula_is_followed_if_it_is_held_or_has_a_parameter_of_its_own() {
    let own = try_fit(&Setup::typed("x' = m; x(0) = 2*half"), LINE, &Options::default()).unwrap();
    assert_eq!(own.unknowns, 2);
    assert_near(own.initial[0].stderr.unwrap(), 2.0 * own.parameters[1].stderr.unwrap(), 1e-6);
    let shared = Setup::typed("x' = m; x(0) = 4*m");
    assert_near(try_fit(&shared, LINE, &Options::default()).unwrap().sse, own.sse, 1e-6);
    let held = try_fit(&shared, LINE, &holding(&["x"])).unwrap();
    // x = m·(4 + t), so m = Σx(4 + t) / Σ(4 + t)².
    assert_near(held.parameters[0].value, 618.8 / 271.0, 1e-7);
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

#[test]
fn noise_that_grows_with_the_level_widens_the_band_where_the_level_is_high() {
    let csv = synthetic("N' = r*N", "r = 0.1; N(0) = 10", [0.0, 40.0], 81, 0.1);
    let fit = try_fit(&Setup::typed("N' = r*N"), &csv, &Options { forecast: Some(0.5), ..Options::default() }).unwrap();
    let next = fit.forecast[0].states[0];
    assert_near(next.high / next.value - 1.0, 0.22, 0.25);
}

#[test]
fn the_pointwise_estimator_gives_the_worksheets_rates_and_names_a_point_without_one() {
    let pointwise = Options { estimator: Estimator::Pointwise, ..Options::default() };
    assert_near(own_fit("malthus", &pointwise).parameters[0].value, 0.005_481_03, 1e-6);
    let mut setup = Setup::preset("logistic", None);
    setup.set(setup.system().symbol("k").unwrap(), 18_437.0);
    let fit = try_fit(&setup, &setup.data().unwrap().csv, &pointwise).unwrap();
    assert!(matches!(&fit.warnings[0], Warning::NoPointwiseRate { times, .. } if *times == [2018.0, 2019.0]));
    assert_eq!(fit.pointwise.len(), 4);
}

#[test]
fn reports_begin_with_the_users_values_and_no_thread_count_changes_them() {
    let setup = Setup::preset("lotka-volterra", None);
    let observations = own_observations(&setup).unwrap().unwrap();
    let run = |threads: usize| {
        let mut reports = Vec::new();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let fit = pool.install(|| {
            fit(&setup, &observations, &Options::default(), &NEVER, &mut |progress| {
                reports.push(Progress { elapsed: Default::default(), ..progress });
            })
        });
        (fit.unwrap().to_json(), reports)
    };
    let (json, reports) = run(1);
    assert_eq!((reports[0].stage, &reports[0].parameters[..]), (Stage::OwnValues, setup.parameters()));
    assert_near(reports.last().unwrap().loss, 594.7446, 1e-6);
    assert_eq!(run(3), (json, reports));
}

#[test]
fn a_cancel_keeps_the_best_so_far_and_claims_no_errors() {
    let (setup, cancel) = (Setup::preset("lotka-volterra", None), AtomicBool::new(false));
    let observations = own_observations(&setup).unwrap().unwrap();
    for (stage, most) in [(Stage::OwnValues, 800.0), (Stage::Descending, 595.0)] {
        cancel.store(false, Ordering::Relaxed);
        let mut listen = |progress: Progress| _ = cancel.fetch_or(progress.stage == stage, Ordering::Relaxed);
        let fit = fit(&setup, &observations, &Options::default(), &cancel, &mut listen).unwrap();
        assert_eq!((fit.stop, fit.converged, fit.parameters[0].stderr), (Stop::Cancelled, false, None));
        assert!(fit.sse < most, "{}", fit.sse);
    }
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cause() {
    let setup = Setup::preset("logistic", None);
    let fault = |csv: &str, options: Options| try_fit(&setup, csv, &options).unwrap_err();
    let from_zero = "t,P\n0,0\n1,4\n2,9\n3,25\n";
    assert!(matches!(
        fault("t,P\n0,5\n1,9\n", Options::default()),
        FitError::TooFew { observations: 2, unknowns: 3, .. }
    ));
    let not_positive = FitError::NotPositive { column: "P".into(), lines: vec![2] };
    assert_eq!(fault(from_zero, Options { loss: Loss::Log, ..Options::default() }), not_positive);
    assert_eq!(
        fault(from_zero, Options { initial: Initial::First, ..Options::default() }),
        FitError::StuckAtZero("P".into())
    );
    assert_eq!(fault(from_zero, bounding("k", Some(2.0), Some(1.0))), FitError::EmptyBounds("k".into()));
    assert_eq!(
        fault(from_zero, Options { hold_out: usize::MAX, ..Options::default() }),
        FitError::HoldOutTooLong { held: usize::MAX, times: 4 }
    );
    let undefined = try_fit(&Setup::typed("x' = a*sqrt(-1 - x^2)"), LINE, &Options::default());
    assert!(matches!(undefined, Err(FitError::Unsolvable(Some(_)))));
}

#[test]
fn the_model_that_made_the_data_ranks_first() {
    let csv = synthetic("P' = r*P*ln(k/P)", "r = 0.3; k = 100; P(0) = 2", [0.0, 25.0], 26, 0.01);
    let table = Table::from_bytes("test.csv", csv.as_bytes(), &ReadOptions::default()).unwrap();
    let observe = |model: &Model| table.observe(&state_names(model), &Selection::default());
    let setups = ["malthus", "logistic", "gompertz"].map(|name| Setup::preset(name, None));
    let ranked = compare(&setups, &observe, &Options::default(), &NEVER, &mut |_| {}).ranked;
    assert_eq!(
        ranked.iter().map(|ranked| &ranked.fit.setup.model.name).collect::<Vec<_>>(),
        ["gompertz", "logistic", "malthus"]
    );
    assert_near(ranked.iter().map(|ranked| ranked.weight).sum(), 1.0, 1e-12);
}
