//! Errors, bands, back-tests and rankings against textbook figures.

use super::*;

#[test]
fn a_straight_line_has_the_textbook_errors_band_and_profile() {
    let options = Options { forecast: Some(2.5), profile: true, ..Options::default() };
    let fit = try_fit(&Setup::typed("x' = m"), LINE, &options).unwrap();
    // Ordinary regression, with Sxx = 17.5, Sxy = 33.8, Syy = 65.48, and t = 2.776445 for 4 degrees of freedom.
    let slope = 33.8 / 17.5;
    let variance = (65.48 - 33.8 * 33.8 / 17.5) / 4.0;
    let t = 2.776_445;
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
fn noise_that_grows_with_the_level_widens_the_band_where_the_level_is_high() {
    let csv = synthetic("N' = r*N", "r = 0.1; N(0) = 10", [0.0, 40.0], 81, 0.1);
    let fit = try_fit(&Setup::typed("N' = r*N"), &csv, &Options { forecast: Some(0.5), ..Options::default() }).unwrap();
    let next = fit.forecast[0].states[0];
    assert_near(next.high / next.value - 1.0, 0.22, 0.25);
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
