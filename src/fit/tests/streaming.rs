//! Reports from a running fit, its history, and stopping it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::*;
use crate::fit::monitor::Monitor;

#[test]
fn the_history_begins_with_the_users_values_and_no_thread_count_changes_it() {
    let run = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let mut fit = pool.install(|| own_fit("lotka-volterra", &Options::default()));
        fit.history.iter_mut().for_each(|step| step.elapsed = Duration::ZERO);
        (fit.to_json(), fit.history)
    };
    let (json, history) = run(1);
    assert_eq!(history[0].stage, Stage::OwnValues);
    assert_eq!(history[0].parameters, Setup::preset("lotka-volterra", None).parameters());
    assert_near(history.last().unwrap().loss, 594.7446, 1e-6);
    assert!(
        history.is_sorted_by_key(|step| step.evaluations) && history.is_sorted_by(|a, b| a.best_loss >= b.best_loss)
    );
    assert_eq!(run(3), (json, history));
}

#[test]
fn even_a_quick_fit_leaves_dozens_of_iterates() {
    for preset in ["malthus", "logistic", "lotka-volterra"] {
        let count = own_fit(preset, &Options::default()).history.len();
        assert!((24..200).contains(&count), "{preset}: {count}");
    }
}

#[test]
fn reports_keep_coming_while_the_work_is_silent() {
    let (sender, reports) = std::sync::mpsc::channel();
    let mut listener = |progress: Progress| _ = sender.send(progress.iteration);
    let setup = Setup::preset("logistic", None);
    let heard = Monitor::new(&NEVER).watch(&setup, &mut listener, || reports.iter().take(4).collect::<Vec<_>>());
    assert_eq!(heard, [0, 1, 2, 3]);
}

#[test]
fn the_last_report_has_the_result_and_draws_its_curves() {
    let setup = Setup::typed("N' = r*N; od = blank + N");
    let observations =
        read(&setup, &table("t,od", 2..9, |t| format!("{}", 3.0 + (0.5 * t).exp())), &Selection::default());
    let options = Options::default();
    let mut last = Progress::default();
    let fit = fit(&setup, &observations, &options, &NEVER, &mut |progress| last = progress).unwrap();
    assert_eq!((last.starts_done, last.agreed), (fit.search.starts, fit.search.agreed));
    for curves in [trace(&setup, &observations, &options, &last, 7, &NEVER).best, fit.curves(7)] {
        assert_eq!((curves[1].name.as_str(), curves[1].points.len()), ("od", 7));
        curves[1].points.iter().for_each(|[t, od]| assert_near(*od, 3.0 + (0.5 * t).exp(), 1e-5));
    }
}

#[test]
fn a_cancel_from_inside_a_round_keeps_the_best_so_far_and_claims_no_errors() {
    let setup = Setup::preset("hastings-powell", None);
    let run = simulate((&setup).into(), &even_times(0.0, 600.0, 200), &solve::Options::default(), &NEVER);
    let rows = run.rows().map(|(t, own)| format!("{t},{},{},{}\n", 1.1 * own[0], own[1], own[2]));
    let csv = format!("t,{}\n{}", setup.system().states.join(","), rows.collect::<String>());
    let observations = read(&setup, &csv, &Selection::default());
    let cancel = AtomicBool::new(false);
    let mut seen = None;
    let mut listen = |progress: Progress| {
        if !progress.live.is_empty() && !cancel.swap(true, Ordering::Relaxed) {
            seen = Some(progress);
        }
    };
    let fit = fit(&setup, &observations, &Options::default(), &cancel, &mut listen).unwrap();
    assert_eq!((fit.stop, fit.converged, fit.parameters[0].stderr), (Stop::Cancelled, false, None));
    let seen = seen.unwrap();
    assert!(seen.evaluations > 0 && fit.sse <= 1.01 * seen.loss, "{} after {}", fit.sse, seen.loss);
}
