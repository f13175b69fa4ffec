//! `popdyn ensemble`, as a user runs it.

use assert_cmd::Command;

const CROWDING: &str =
    "X -> 2 X, 1; 2 X -> X, 0.05; X + Y => 2 Y, 0.1*X^1.2*Y/(1 + X/20); Y -> 0, 1; X(0) = 20; Y(0) = 5";

/// The exit status, stdout and stderr.
fn ensemble(equations: &str, flags: &str, vectors: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_popdyn"));
    let output = command.args(["ensemble", "-e", equations]).args(flags.split(' ')).env("POPDYN_VECTORS", vectors);
    let output = output.output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn threads_and_vector_width_change_nothing_and_the_seed_does() {
    let widest = ensemble(CROWDING, "--runs 200 --threads 1", "");
    assert_eq!((widest.0, widest.1.lines().count(), widest.2.as_str()), (0, 102, ""));
    assert!(widest.1.starts_with("t,X_mean,X_sd,X_q05,X_q50,X_q95,X_extinct,Y_mean,"));
    assert_eq!(widest, ensemble(CROWDING, "--runs 200 --threads 3", "avx2"));
    assert_eq!(widest, ensemble(CROWDING, "--runs 200 --threads 2", "portable"));
    assert_ne!(widest, ensemble(CROWDING, "--runs 200 --seed 2", ""));
}

#[test]
fn a_study_can_be_split_into_jobs() {
    let rows = |runs: &str| ensemble(CROWDING, &format!("--each --points 5 {runs}"), "").1;
    let (first, rest) = (rows("--runs 2"), rows("--runs 38 --first-run 2"));
    assert!(first.starts_with("run,t,X,Y\n0,0,20,5\n"));
    assert_eq!(rows("--runs 40"), first + rest.split_once('\n').unwrap().1);
}

#[test]
fn an_explosion_ends_with_the_part_computed() {
    let (status, table, message) = ensemble("X -> 2 X, 1; X(0) = 100", "--to 100 --max-events 100000", "");
    // 100·exp(t) passes the budget at t = 6.9.
    assert!(status == 1 && (7..=9).contains(&table.lines().count()), "{table}");
    assert!(message.contains("budget of 100000 events") && message.contains("--max-events"), "{message}");
}

#[test]
fn bad_input_is_refused_before_any_output() {
    for (equations, flags, words) in [
        ("X' = X", "--runs 5", "need reactions"),
        ("X -> 0, 1; X(0) = 1.5", "--each", "X starts at 1.5"),
        (CROWDING, "--size 0", "system size"),
        (CROWDING, "--runs 0", "--runs"),
        (CROWDING, "--points 900000", "points times species"),
    ] {
        let (status, table, message) = ensemble(equations, flags, "");
        assert!(status == 2 && table.is_empty() && message.contains(words), "{message}");
    }
}
