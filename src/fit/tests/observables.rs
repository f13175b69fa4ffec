//! Named expressions, the time of the start, inputs and derived quantities, against closed forms.

use super::*;

fn late_growth() -> String {
    table("day,N", (4..15).step_by(2), |t| format!("{}", logistic(0.6, 480.0, 5.0, t)))
}

#[test]
fn start_values_hold_where_the_rules_say() {
    let at = |time: &str| Options { start: Some(time.into()), ..Options::default() };
    let cases = [
        ("", Options::default(), 4.0),
        ("N(0) = 5", Options::default(), 4.0),
        ("N(0) = 5", holding(&["N"]), 0.0),
        ("N(0) = 5", holding(&["N(0)"]), 0.0),
        ("", at("-1.5"), -1.5),
        ("N(0) = 5", at("4"), 4.0),
    ];
    for (written, options, start) in cases {
        let fit = typed_fit(&format!("{LOGISTIC}; {written}"), &late_growth(), &options);
        assert_eq!((fit.start, fit.first_time, fit.n), (start, 4.0, 6));
        assert_near(named(&fit, "r").value, 0.6, 1e-6);
        assert_near(named(&fit, &format!("N({start})")).value, logistic(0.6, 480.0, 5.0, start), 1e-5);
    }
    let late = try_fit(&Setup::typed(LOGISTIC), &late_growth(), &at("5"));
    assert_eq!(late.unwrap_err(), FitError::LateStart { start: 5.0, first: 4.0 });
}

#[test]
fn calendar_years_do_not_start_in_the_year_zero() {
    let csv = table("year,N", 1990..1999, |t| format!("{}", logistic(0.6, 480.0, 5.0, t - 1990.0)));
    let fit = typed_fit(&format!("{LOGISTIC}; N(0) = 5"), &csv, &holding(&["N"]));
    assert_eq!(fit.start, 1990.0);
    assert_near(named(&fit, "r").value, 0.6, 1e-6);
}

#[test]
fn values_that_the_fit_is_held_to_do_not_count() {
    let fit = typed_fit("x' = m", LINE, &Options { initial: Initial::First, ..Options::default() });
    // Through the first point: m = Σt·(x − 10.2) / Σt², with 4 degrees of freedom.
    assert_near(fit.parameters[0].value, 105.8 / 55.0, 1e-8);
    assert_eq!((fit.n, fit.held), (5, 1));
    assert_near(fit.parameters[0].stderr.unwrap(), f64::sqrt(fit.sse / 4.0 / 55.0), 1e-6);
}

#[test]
fn an_expression_is_fitted_and_not_the_state_in_it() {
    let curve = |t: f64| logistic(0.6, 0.9, 0.01, t);
    let cases: [(&str, &dyn Fn(f64) -> f64); 5] = [
        ("y = c + N", &|t| 0.09 + curve(t)),
        ("y = ln(N)", &|t| curve(t).ln()),
        ("y = N - N(0)", &|t| curve(t) - 0.01),
        ("y = N - N(t-1)", &|t| curve(t) - curve(t - 1.0)),
        ("y = N + c*t - N(t-0.5)/2", &|t| curve(t) + 0.02 * t - curve(t - 0.5) / 2.0),
    ];
    for (expression, observed) in cases {
        let csv = table("t,y", 1..18, |t| format!("{}", observed(t)));
        let fit = typed_fit(
            &format!("{LOGISTIC}; {expression}"),
            &csv,
            &Options { start: Some("0".into()), ..Options::default() },
        );
        for (label, truth) in [("r", 0.6), ("K", 0.9), ("N(0)", 0.01)] {
            assert!((named(&fit, label).value / truth - 1.0).abs() < 1e-5, "{expression}: {:?}", named(&fit, label));
        }
    }
}

#[test]
fn increments_start_a_step_early_and_their_total_is_no_unknown() {
    let setup = Setup::typed("C' = m*t; cases = C - C(t-1)");
    // C = m·t²/2, so the cases are m·(t − ½): a regression through the origin.
    let csv = "t,cases\n1,1.2\n2,2.9\n3,5.1\n4,6.8\n";
    let fit = try_fit(&setup, csv, &Options { forecast: Some(1.0), hold_out: 1, ..Options::default() }).unwrap();
    assert_eq!((fit.start, fit.unknowns), (0.0, 1));
    assert_near(fit.parameters[0].value, 41.5 / 21.0, 1e-8);
    assert_near(fit.parameters[0].stderr.unwrap(), f64::sqrt(fit.sse / 3.0 / 21.0), 1e-6);
    assert_near(fit.forecast[0].states[1].value, 4.5 * 41.5 / 21.0, 1e-8);
    assert_near(fit.back_test.unwrap().rows[0].predicted.value, 3.5 * 17.7 / 8.75, 1e-8);
    let error = try_fit(&setup, csv, &Options { start: Some("1".into()), ..Options::default() }).unwrap_err();
    assert_eq!(error, FitError::LooksBeforeStart { column: "cases".into(), reach: 0.0, start: 1.0 });
}

#[test]
fn an_input_is_straight_between_its_rows_and_level_beyond_them() {
    // The integral of u, by trapezoids, is 0, 1, 4, 6.5, 7.5 and 11.5.
    let csv = "t,x,u\n0,10,0\n1,13,2\n2,,4\n3,29.5,1\n4,32.5,1\n6,44.5,3\n";
    for equations in ["x' = k*u", "x' = k*u*heav(x)"] {
        let fit = typed_fit(equations, csv, &Options { forecast: Some(1.0), ..Options::default() });
        assert_near(named(&fit, "k").value, 3.0, 1e-6);
        assert_eq!((fit.unknowns, named(&fit, "u").input.as_deref()), (2, Some("u")));
        assert_near(fit.forecast[0].states[0].value, 53.5, 1e-6);
    }
}

#[test]
fn a_derived_quantity_has_the_error_of_the_delta_method() {
    let derive = ["later = x + 5*m", "doubling = x/m"].map(String::from).into();
    let fit = typed_fit("x' = m", LINE, &Options { derive, ..Options::default() });
    // The regression line at t = 5.
    let later = named(&fit, "later");
    assert_near(later.value, 15.0 + 2.5 * 33.8 / 17.5, 1e-8);
    assert_near(later.stderr.unwrap(), f64::sqrt(fit.sse / 4.0 * (1.0 / 6.0 + 6.25 / 17.5)), 1e-6);
    let doubling = named(&fit, "doubling");
    assert_near(doubling.low.unwrap() * doubling.high.unwrap(), doubling.value.powi(2), 1e-9);
}

#[test]
fn a_product_is_determined_though_its_factors_are_not() {
    let derive = ["slope = a*b", "ratio = a/b"].map(String::from).into();
    let fit = typed_fit("x' = a*b", LINE, &Options { derive, ..Options::default() });
    assert_near(named(&fit, "slope").stderr.unwrap(), f64::sqrt(fit.sse / 3.0 / 17.5), 1e-4);
    assert_eq!((named(&fit, "a").stderr, named(&fit, "ratio").stderr), (None, None));
}

#[test]
fn weekly_rows_under_a_daily_look_back_get_a_warning() {
    let fit = typed_fit("C' = m; cases = C - C(t-1)", "t,cases\n7,70\n14,71\n21,69\n", &Options::default());
    assert_eq!(fit.warnings[0], Warning::LookBackShorter { column: "cases".into(), lag: 1.0, gap: 7.0 });
}
