//! Fits against closed forms, published figures and known truths.

mod experiments;
mod inference;
mod noise;
mod observables;
mod options;
mod search;
mod streaming;

use super::*;
use crate::data::{Observations, ReadOptions, Selection, Table};
use crate::model::{Model, Setup};
use crate::solve::{self, NEVER, even_times, simulate};

fn read(setup: &Setup, csv: &str, selection: &Selection) -> Observations {
    let table = Table::from_bytes("test.csv", csv.as_bytes(), &ReadOptions::default()).unwrap();
    table.observe(&state_names(&setup.model), selection).unwrap()
}

fn try_fit(setup: &Setup, csv: &str, options: &Options) -> Result<Fit, FitError> {
    fit_selected(setup, csv, &Selection::default(), options)
}

fn fit_selected(setup: &Setup, csv: &str, selection: &Selection, options: &Options) -> Result<Fit, FitError> {
    fit(setup, &read(setup, csv, selection), options, &NEVER, &mut |_| {})
}

fn typed_fit(equations: &str, csv: &str, options: &Options) -> Fit {
    try_fit(&Setup::typed(equations), csv, options).unwrap()
}

/// A table with a row for each of `times`.
fn table(header: &str, times: impl IntoIterator<Item = u32>, cells: impl Fn(f64) -> String) -> String {
    let rows = times.into_iter().map(|time| format!("{time},{}\n", cells(f64::from(time))));
    format!("{header}\n{}", rows.collect::<String>())
}

fn logistic(rate: f64, capacity: f64, start: f64, time: f64) -> f64 {
    capacity / (1.0 + (capacity / start - 1.0) * (-rate * time).exp())
}

#[track_caller]
fn named<'a>(fit: &'a Fit, label: &str) -> &'a Estimate {
    fit.estimates().find(|estimate| estimate.label == label).unwrap_or_else(|| panic!("no {label}"))
}

fn own_fit(preset: &str, options: &Options) -> Fit {
    let setup = Setup::preset(preset, None);
    try_fit(&setup, &setup.data().unwrap().csv, options).unwrap()
}

/// The table of a run of `equations` with the values in `truth`.
fn synthetic(equations: &str, truth: &str, [from, to]: [f64; 2], rows: usize, noise: f64) -> String {
    let mut setup = Setup::typed(&format!("{equations}; {truth}"));
    setup.from = from;
    setup.to = to;
    let mut run = simulate((&setup).into(), &even_times(from, to, rows), &solve::Options::default(), &NEVER);
    run.add_noise(noise, 7);
    let row = |(time, states): (f64, &[f64])| {
        format!("{time}{}\n", states.iter().map(|own| format!(",{own}")).collect::<String>())
    };
    format!("t,{}\n{}", setup.system().states.join(","), run.rows().map(row).collect::<String>())
}

/// Fits from guesses of 1, and expects every true parameter within `share`.
fn assert_recovers(equations: &str, truth: &str, span: [f64; 2], rows: usize, noise: f64, share: f64) -> Fit {
    let csv = synthetic(equations, truth, span, rows, noise);
    let fit = try_fit(&Setup::typed(equations), &csv, &Options::default()).unwrap();
    let truth = Setup::typed(&format!("{equations}; {truth}"));
    assert!(fit.converged, "{:?}", fit.stop);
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
const LOGISTIC: &str = "N' = r*N*(1 - N/K)";
const LINE: &str = "t,x\n0,10.2\n1,11.9\n2,14.3\n3,15.8\n4,18.1\n5,19.7\n";
