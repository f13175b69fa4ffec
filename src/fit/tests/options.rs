//! What is held, bounded or refused.

use super::*;

#[test]
fn an_unknown_keeps_its_sign_until_it_is_freed() {
    let setup = Setup::typed("N' = r*N");
    let csv = "t,N\n0,80\n1,40\n2,20\n3,10\n";
    let kept = try_fit(&setup, csv, &Options::default()).unwrap();
    assert!(kept.parameters[0].at_bound);
    let Some(Warning::OtherSign { values, crossed, .. }) = kept.warnings.first() else { panic!("{:?}", kept.warnings) };
    assert_near(values[0].value, -f64::ln(2.0), 1e-6);
    assert!(*crossed < 1e-9);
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
fn the_pointwise_error_follows_noise_that_is_in_proportion() {
    let csv = synthetic("P' = r*P", "r = 0.2; P(0) = 10", [0.0, 30.0], 31, 0.05);
    let options = Options { estimator: Estimator::Pointwise, ..Options::default() };
    let fit = try_fit(&Setup::preset("malthus", None), &csv, &options).unwrap();
    // The estimate is the mean of (ln P − ln P₀)/t, and each logarithm has the deviation 0.05.
    let inverses = || (1..=30).map(|time| 1.0 / f64::from(time));
    let spread = inverses().sum::<f64>().powi(2) + inverses().map(|own| own * own).sum::<f64>();
    assert_near(fit.parameters[0].stderr.unwrap(), 0.05 * spread.sqrt() / 30.0, 0.3);
}
