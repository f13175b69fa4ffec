//! Several experiments in one fit, with parameters shared or their own.

use super::*;

fn by(column: &str) -> Selection {
    Selection { by: Some(column.into()), ..Selection::default() }
}

fn each(names: &[&str]) -> Options {
    Options { each: names.iter().map(|name| name.to_string()).collect(), ..Options::default() }
}

fn part<'a>(fit: &'a Fit, name: &str) -> &'a Fit {
    fit.experiments().find(|(own, _)| *own == name).unwrap().1
}

const FLASKS: &str = "flask,t,x\nA,0,1\nA,1,3.2\nA,2,4.8\nB,1,10\nB,2,12.5\nB,3,13.9\nB,4,16.2\n";

#[test]
fn parallel_lines_have_the_errors_of_an_analysis_of_covariance() {
    let options =
        Options { profile: true, forecast: Some(1.0), derive: vec!["next = x + m".into()], ..Options::default() };
    let fit = fit_selected(&Setup::typed("x' = m"), FLASKS, &by("flask"), &options).unwrap();
    // Within the flasks, Sxx = 2 + 5, Sxy = 3.8 + 10 and Syy = 7.28 + 20.21. Student's t is 2.776445.
    let slope = 13.8 / 7.0;
    let variance = (27.49 - 13.8 * slope) / 4.0;
    assert_eq!((fit.n, fit.unknowns), (7, 3));
    assert_near(fit.sse, 4.0 * variance, 1e-7);
    assert_near(fit.parameters[0].value, slope, 1e-8);
    assert_near(fit.parameters[0].stderr.unwrap(), f64::sqrt(variance / 7.0), 1e-6);
    assert_near(fit.profiles[0].high.unwrap(), slope + 2.776_445 * f64::sqrt(variance / 7.0), 1e-4);

    let later = part(&fit, "B");
    assert_near(named(later, "x(1)").value, 13.15 - 1.5 * slope, 1e-8);
    assert_near(named(later, "x(1)").stderr.unwrap(), f64::sqrt(variance * (0.25 + 2.25 / 7.0)), 1e-6);
    assert_near(named(later, "next").stderr.unwrap(), f64::sqrt(variance * (0.25 + 0.25 / 7.0)), 1e-6);
    let ahead = later.forecast[0].states[0];
    assert_near(ahead.high - ahead.value, 2.776_445 * f64::sqrt(variance * (1.25 + 6.25 / 7.0)), 1e-5);
    assert!(!fit.parameters[0].varies && fit.initial[0].varies && fit.derived[0].varies);
}

#[test]
fn a_back_test_leaves_out_the_end_of_every_experiment() {
    let options = Options { hold_out: 1, ..Options::default() };
    let fit = fit_selected(&Setup::typed("x' = m"), FLASKS, &by("flask"), &options).unwrap();
    // The rest has Sxx = 0.5 + 2 and Sxy = 1.1 + 3.9.
    let rows = &fit.back_test.as_ref().unwrap().rows;
    assert_eq!(rows.iter().map(|row| (row.experiment, row.t)).collect::<Vec<_>>(), [(0, 2.0), (1, 4.0)]);
    assert_near(rows[0].predicted.value, 2.1 + 1.5 * 2.0, 1e-7);
    assert_eq!(part(&fit, "B").back_test.as_ref().unwrap().rows, rows[1..]);
}

/// Wells with one capacity, and rates and starts of their own.
fn plate(wells: u32) -> String {
    let names: Vec<String> = (1..=wells).map(|well| format!("A{well}")).collect();
    let cell = |well: u32, t: f64| {
        logistic(0.3 + 0.03 * f64::from(well), 500.0, f64::from(1 + well * well % 17), t).to_string()
    };
    table(&format!("t,{}", names.join(",")), 0..16, |t| {
        (1..=wells).map(|well| cell(well, t)).collect::<Vec<_>>().join(",")
    })
}

#[test]
fn many_wells_are_recovered_together_and_apart() {
    for (own, unknowns) in [("r", 41), ("all", 60)] {
        let fit = fit_selected(&Setup::typed(LOGISTIC), &plate(20), &by("columns"), &each(&[own])).unwrap();
        assert_eq!((fit.n, fit.unknowns, fit.converged), (320, unknowns, true));
        for (well, (_, part)) in (1..).zip(fit.experiments()) {
            assert_near(named(part, "r").value, 0.3 + 0.03 * f64::from(well), 1e-6);
            assert_near(named(part, "K").value, 500.0, 1e-6);
        }
    }
}

#[test]
fn a_well_that_cannot_be_fitted_does_not_stop_the_plate() {
    let csv = "t,A1,A2\n0,1,5\n1,2,0\n2,4,3\n3,8,1\n";
    let options = Options { loss: Loss::Log, ..each(&["all"]) };
    let fit = fit_selected(&Setup::typed("N' = r*N"), csv, &by("columns"), &options).unwrap();
    assert_near(named(part(&fit, "A1"), "r").value, f64::ln(2.0), 1e-7);
    assert!(matches!(fit.groups[1].fit, Err(FitError::NotPositive { .. })));
    assert!(
        matches!(&fit.warnings[..], [Warning::InExperiments { names, .. }] if *names == ["A2"]),
        "{:?}",
        fit.warnings
    );
}

#[test]
fn monocultures_and_a_mixture_give_one_model_even_in_logarithms() {
    let equations = "x' = a*x*(1 - (x + c*y)/K); y' = b*y*(1 - (y + d*x)/L)";
    let truth = "a = 0.9; b = 0.7; c = 0.6; d = 1.3; K = 200; L = 150";
    let mut csv = "jar,t,x,y\n".to_owned();
    for (jar, start) in
        [("first", "x(0) = 4; y(0) = 0"), ("second", "x(0) = 0; y(0) = 3"), ("both", "x(0) = 2; y(0) = 6")]
    {
        let rows = synthetic(equations, &format!("{truth}; {start}"), [0.0, 20.0], 11, 0.0);
        csv.extend(rows.lines().skip(1).map(|row| format!("{jar},{row}\n")));
    }
    let options = Options { loss: Loss::Log, ..Options::default() };
    let fit = fit_selected(&Setup::typed(equations), &csv, &by("jar"), &options).unwrap();
    assert_eq!((fit.n, fit.unknowns), (44, 10));
    assert_near(named(&fit, "c").value, 0.6, 1e-5);
    assert_near(named(&fit, "d").value, 1.3, 1e-5);
    let absent = named(part(&fit, "first"), "y(0)");
    assert_eq!((absent.value, absent.fixed), (0.0, true));
}

#[test]
fn single_counts_at_several_doses_give_a_response() {
    let rows =
        [0.0, 1.0, 2.0, 4.0].map(|dose| format!("d{dose},3,{},{dose}\n", 10.0 * f64::exp(3.0 * (0.5 - 0.2 * dose))));
    let selection = Selection { inputs: vec![("u".into(), "dose".into())], time: Some("t".into()), ..by("tube") };
    let options = Options { start: Some("0".into()), ..holding(&["N"]) };
    let setup = Setup::typed("N' = (r - k*u)*N; N(0) = 10");
    let fit = fit_selected(&setup, &format!("tube,t,N,dose\n{}", rows.concat()), &selection, &options).unwrap();
    assert_near(named(&fit, "r").value, 0.5, 1e-6);
    assert_near(named(&fit, "k").value, 0.2, 1e-6);
}
