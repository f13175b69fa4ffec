//! What carries over in a study, what its keys depend on, and how it is spelled.

use std::sync::Arc;

use super::*;
use crate::fit::{Bound, Loss};
use crate::model::{Setup, Symbol};
use crate::solve::{Method, NEVER};

fn growth(table: &str) -> Study {
    let mut study = Study::new(Setup::typed("N' = r*N; r = 0.5; N(0) = 1"));
    study.take_data(dataset(&study, table));
    study
}

fn dataset(study: &Study, table: &str) -> Dataset {
    let choice = DataChoice::new(Origin::inline("counts", table.as_bytes()));
    Dataset::observed(&choice.table().unwrap(), choice, &study.setup.model).unwrap()
}

const COUNTS: &str = "t,N\n2,4\n3,8\n4,99\n5,32\n6,64\n";

#[test]
fn new_data_bring_the_run_into_view() {
    let study = growth(COUNTS);
    assert_eq!([study.setup.from, study.setup.to, study.setup.start()[0]], [2.0, 8.0, 4.0]);
    assert_eq!(study.fit.forecast, Some(2.0));
}

#[test]
fn each_key_follows_just_what_its_result_depends_on() {
    type Change = fn(&mut Study);
    // The change, and whether it touches the long run, the run and the fit.
    let cases: [(Change, [bool; 3]); 6] = [
        (|study| study.setup.set(Symbol::Parameter(0), 0.6), [true, true, false]),
        (|study| study.setup.set(Symbol::Parameter(0), -0.6), [true, true, true]),
        (|study| study.setup.to = 50.0, [false, true, false]),
        (|study| study.fit.loss = Loss::Log, [false, false, true]),
        (|study| study.fit.fixed.push("r".into()), [false, false, true]),
        (|study| study.runs = 7, [false, false, false]),
    ];
    let before = growth(COUNTS);
    assert_eq!(before, growth(COUNTS));
    for (index, (change, expected)) in cases.into_iter().enumerate() {
        let mut after = before.clone();
        change(&mut after);
        let touched = [
            after.dynamics_key() != before.dynamics_key(),
            after.run_key() != before.run_key(),
            after.fit_key() != before.fit_key(),
        ];
        assert_eq!(touched, expected, "change {index}");
        assert_ne!(after, before, "change {index}");
    }
}

#[test]
fn values_and_options_carry_over_to_new_equations_by_name() {
    let mut study = Study::new(Setup::typed("N' = r*N*(1 - N/K); r = 0.5; K = 10"));
    study.setup.set(Symbol::Parameter(0), 0.7);
    study.fit.fixed = vec!["r".into(), "K".into()];
    study.sweep = Some(Varied { name: "K".into(), range: [0.0, 20.0] });
    let carried = |equations| study.with_model(&study.setup.model.with_equations(equations).unwrap()).unwrap();
    let harvested = carried("N' = r*N - h; r = 0.5; h = 2");
    assert_eq!(harvested.setup.parameters(), [0.7, 2.0]);
    assert_eq!((harvested.fit.fixed, harvested.sweep), (vec!["r".to_owned()], None));
    assert_eq!(carried("N' = r*N; r = 0.9").setup.parameters(), [0.9]);
}

#[test]
fn a_point_that_is_left_out_is_found_again_when_its_line_moves() {
    let mut study = growth(COUNTS);
    let data = study.data.clone().unwrap();
    let outlier = Datum::of(&data.read.series[0], &data.read.series[0].points[2]);
    let longer = dataset(&study, &COUNTS.replace("2,4\n", "1,2\n2,4\n"));
    study.data = Some(Arc::new(longer.omitting_again(study.setup.system(), &[outlier])));
    let rate = study.fit(&NEVER, &mut |_| {}).unwrap().parameters[0].value;
    assert!((rate - 2f64.ln()).abs() < 1e-7, "{rate}");
}

#[test]
fn a_run_is_checked_against_the_exact_solution_and_the_conserved_quantity() {
    let coarse = |name| {
        let mut study = Study::new(Setup::preset(name, None));
        let fine = study.accuracy(&study.run(&NEVER));
        study.solver.method = Method::Rk4;
        study.solver.steps = 40;
        [fine, study.accuracy(&study.run(&NEVER))]
    };
    let [fine, rough] = coarse("logistic").map(|accuracy| accuracy.error.unwrap());
    assert!(fine < 1e-8 && rough > 10.0 * fine, "{fine} {rough}");
    let drift = |accuracy: Accuracy| accuracy.readings.iter().find_map(|reading| reading.drift).unwrap();
    let [fine, rough] = coarse("lotka-volterra").map(drift);
    assert!(fine < 1e-8 && rough > 1e-4, "{fine} {rough}");
}

#[test]
fn a_sweep_needs_a_parameter() {
    let mut study = growth(COUNTS);
    assert!(matches!(study.sweep(&NEVER), Err(StudyError::NothingVaried)));
    study.sweep = Some(Varied { name: "N".into(), range: [0.0, 1.0] });
    assert!(matches!(study.sweep(&NEVER), Err(StudyError::SweptStart)));
}

#[test]
fn a_command_line_has_only_what_is_unusual() {
    let mut study = Study::new(Setup::preset("logistic", None));
    study.setup.set(Symbol::Parameter(0), 0.25);
    study.solver.method = Method::Rk4;
    study.fit.bounds.push(Bound { name: "r".into(), low: Some(0.0), high: None });
    let mut line = CommandLine::new("report");
    assert!(line.model(&study.setup, None));
    line.solver(&study.solver);
    line.fit(&study.fit);
    assert_eq!(line.on_one_line(), "popdyn report logistic --set r=0.25 --method rk4 --steps 1000 --bound r=0:");
    assert_eq!(line.wrapped(40), "popdyn report logistic --set r=0.25 \\\n  --method rk4 --steps 1000 --bound r=0:");

    let mut typed = CommandLine::new("simulate");
    assert!(!typed.model(&Setup::typed("N' = -N\nN(0) = 2"), None));
    assert_eq!(typed.on_one_line(), "popdyn simulate -e \"N' = -N; N(0) = 2\" --set N=2");
}
