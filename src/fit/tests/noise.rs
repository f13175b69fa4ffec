//! Weights, counts, limits of detection and process noise, against closed forms.

use super::*;

/// Its one unknown is the level.
const LEVEL: &str = "x' = 0";

fn under(loss: Loss) -> Options {
    Options { loss, ..Options::default() }
}

#[test]
fn known_errors_give_the_weighted_mean() {
    let selection = Selection { sd: vec![("x".into(), "sd".into())], ..Selection::default() };
    let csv = "t,x,sd\n0,10,1\n1,14,2\n1,11,1\n2,6,2\n";
    let fit = fit_selected(&Setup::typed(LEVEL), csv, &selection, &Options::default()).unwrap();
    assert_near(fit.initial[0].value, 10.4, 1e-8);
    assert_near(fit.sse, 0.16 + 3.24 + 0.36 + 4.84, 1e-8);
    assert_near(fit.initial[0].stderr.unwrap(), f64::sqrt(8.6 / 3.0 / 2.5), 1e-6);
}

#[test]
fn poisson_counts_have_their_mean_its_root_and_their_likelihood() {
    let options = Options { profile: true, forecast: Some(1.0), ..under(Loss::Poisson) };
    let fit = typed_fit(LEVEL, "t,x\n0,3\n1,0\n1,4\n2,2\n3,1\n", &options);
    let log_likelihood = 10.0 * f64::ln(2.0) - 10.0 - f64::ln(6.0 * 24.0 * 2.0);
    assert_near(fit.initial[0].value, 2.0, 1e-7);
    assert_near(fit.initial[0].stderr.unwrap(), f64::sqrt(2.0 / 5.0), 1e-6);
    assert_near(fit.log_likelihood.unwrap(), log_likelihood, 1e-8);
    assert_near(fit.aicc.unwrap(), -2.0 * log_likelihood + 2.0 * 5.0 / 3.0, 1e-8);
    for end in [fit.profiles[0].low.unwrap(), fit.profiles[0].high.unwrap()] {
        assert_near(2.0 * (10.0 * f64::ln(2.0 / end) + 5.0 * (end - 2.0)), 3.8415, 0.01);
    }
    assert_eq!([fit.forecast[0].states[0].low, fit.forecast[0].states[0].high], [0.0, 6.0]);
}

#[test]
fn clumped_counts_get_the_dispersion_at_which_the_score_vanishes() {
    let counts = [0, 12, 3, 31, 1, 7, 0, 18, 5, 44, 2, 9];
    let csv = table("t,x", 0..12, |t| counts[t as usize].to_string());
    let fit = typed_fit(LEVEL, &csv, &under(Loss::Negbin));
    let k = fit.dispersion.unwrap();
    let digammas: f64 = counts.iter().flat_map(|count| 0..*count).map(|below| 1.0 / (k + f64::from(below))).sum();
    assert_near(digammas, 12.0 * f64::ln(1.0 + 11.0 / k), 1e-4);
    assert_near(fit.initial[0].value, 11.0, 1e-6);
    assert_near(fit.initial[0].stderr.unwrap(), f64::sqrt((11.0 + 121.0 / k) / 12.0), 1e-5);
    let plain = typed_fit(LEVEL, &csv, &under(Loss::Poisson));
    assert!(plain.warnings.iter().any(|warning| matches!(warning, Warning::Overdispersed { ratio } if *ratio > 10.0)));
}

#[test]
fn intervals_of_clumped_counts_hold_the_profiles_and_derived_ones_follow() {
    let csv = "t,x\n0,0\n1,12\n2,3\n3,61\n4,1\n5,7\n";
    let options = Options { derive: vec!["twice = 2*x".into()], ..under(Loss::Negbin) };
    let fit = typed_fit(LEVEL, csv, &options);
    let profiled = typed_fit(LEVEL, csv, &Options { profile: true, ..options });
    assert!(fit.profiles.is_empty());
    // The likelihood falls slowly towards large means, so the profile's end is the farther one.
    let end = profiled.profiles[0].high.unwrap();
    assert_near(fit.initial[0].high.unwrap(), end, 1e-9);
    assert_near(fit.derived[0].high.unwrap(), 2.0 * end, 1e-9);
}

#[test]
fn counts_must_be_whole() {
    let error = try_fit(&Setup::typed(LEVEL), "t,x\n0,3\n1,5.5\n2,11\n", &under(Loss::Poisson)).unwrap_err();
    assert_eq!(error, FitError::NotCounts { column: "x".into(), value: 5.5, line: 3 });
}

#[test]
fn censored_values_put_the_level_and_deviation_where_tobits_scores_vanish() {
    use statrs::distribution::{Continuous, ContinuousCDF, Normal};
    let exact = [12.0, 15.0, 11.0, 13.5, 10.5];
    let fit =
        typed_fit("x' = m; m = 0", "t,x\n0,12\n1,<10\n2,15\n3,11\n3,<10\n4,13.5\n5,<10\n6,10.5\n", &holding(&["m"]));
    let likelihood = |mean: f64, deviation: f64| {
        let normal = Normal::new(mean, deviation).unwrap();
        exact.iter().map(|value| normal.ln_pdf(*value)).sum::<f64>() + 3.0 * normal.cdf(10.0).ln()
    };
    let best = |mean: f64| (1000..5000).map(|step| likelihood(mean, f64::from(step) / 1000.0)).fold(f64::MIN, f64::max);
    let mean = fit.initial[0].value;
    assert_eq!((fit.n, fit.censored), (8, 3));
    assert_near(fit.log_likelihood.unwrap(), best(mean), 1e-6);
    assert!(best(mean) > best(mean - 0.005).max(best(mean + 0.005)), "{mean}");
}

#[test]
fn process_noise_on_exponential_growth_is_a_random_walk_of_the_logarithm() {
    let counts = [100.0, 130.0, 120.0, 180.0, 210.0, 200.0, 290.0];
    let csv = table("t,N", 0..7, |t| counts[t as usize].to_string());
    let options = Options { errors: Errors::Process, forecast: Some(3.0), ..under(Loss::Log) };
    let rate = f64::ln(2.9) / 6.0;
    let variance = counts.windows(2).map(|pair| (f64::ln(pair[1] / pair[0]) - rate).powi(2)).sum::<f64>() / 5.0;
    // The second has a switch, so the full solver fits it.
    for equations in ["N' = r*N", "N' = r*N*heav(N)"] {
        let fit = typed_fit(equations, &csv, &options);
        assert_eq!((fit.n, fit.unknowns), (6, 1));
        assert_near(fit.parameters[0].value, rate, 1e-5);
        assert_near(fit.parameters[0].stderr.unwrap(), f64::sqrt(variance / 6.0), 1e-4);
        let third = fit.forecast[2].states[0];
        assert_near(third.value, 290.0 * f64::exp(3.0 * rate), 1e-5);
        // Student's t is 2.570582 for 5 degrees of freedom.
        assert_near(f64::ln(third.high / third.value), 2.570_582 * f64::sqrt(variance * (3.0 + 9.0 / 6.0)), 1e-3);
    }
    let unobserved = try_fit(&Setup::typed("N' = r*N - P; P' = -P"), &csv, &options).unwrap_err();
    assert_eq!(unobserved, FitError::ProcessUnobserved(vec!["P".into()]));
}
