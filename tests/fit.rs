//! `popdyn fit` and `popdyn compare`, as a script sees them.

use assert_cmd::Command;
use serde_json::Value;

const GROWTH: &str = "year,place,count\n2000,A,10\n2001,A,21\n2002,A,39\n2003,A,62\n2004,A,81\n2005,A,92\n2006,A,96\n\
                      2000,B,5\n2001,B,6\n";

/// The exit status, stdout and stderr, with `GROWTH` on standard input.
fn run(arguments: &str) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_popdyn"));
    let output = command.args(arguments.split(' ')).write_stdin(GROWTH).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

fn json(arguments: &str) -> Value {
    let (status, out, err) = run(arguments);
    assert_eq!(status, Some(0), "{err}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn flags_choose_rows_hold_values_and_ask_for_a_forecast() {
    let fit = json("fit logistic - --where place=A --from 2001 --fix k=100 --initial first --forecast 2.5 --json");
    // The row that the start is held to is no observation.
    assert_eq!((&fit["n"], &fit["unknowns"]), (&5.into(), &1.into()));
    assert_eq!((&fit["parameters"]["k"]["fixed"], &fit["initial"]["P"]["value"]), (&true.into(), &21.0.into()));
    let (rate, last) = (fit["parameters"]["r"]["value"].as_f64().unwrap(), &fit["forecast"][2]);
    let exact = 100.0 / (1.0 + (100.0 / 21.0 - 1.0) * (-rate * 7.5).exp());
    assert_eq!(last["t"], 2008.5);
    assert!((last["P"]["value"].as_f64().unwrap() - exact).abs() < 1e-6);
}

#[test]
fn the_table_goes_to_stdout_and_the_warning_to_stderr() {
    let (status, out, err) = run("fit logistic");
    assert_eq!(status, Some(0));
    assert!(out.lines().any(|line| line.starts_with("r ") && line.ends_with("barely determined")), "{out}");
    assert!(err.contains("warning: the data barely determine r"), "{err}");
}

#[test]
fn compare_gives_a_flag_to_the_models_that_have_its_name() {
    let ranking = json("compare - malthus logistic -e N'=a --where place=A --fix k=100 --json");
    let (best, count) = (&ranking["models"][0], ranking["models"].as_array().unwrap().len());
    assert_eq!((&best["model"], &best["unknowns"], count), (&"logistic".into(), &2.into(), 3));
}

#[test]
fn bad_input_exits_with_2_and_names_the_mend() {
    for (arguments, mend) in [
        ("fit logistic - --where place=B", "2 observations are too few for 3 unknowns"),
        ("fit logistic --fix kk=1", "did you mean `k`"),
        ("fit logistic --bound k=5", "NAME=LOW:HIGH"),
        ("fit logistic --each r", "--by COLUMN"),
        ("fit logistic --start 3000", "after the first row"),
        ("fit logistic --derive r=2*k", "pick another name"),
        ("fit lotka-volterra --loss poisson", "47.2 on line"),
        ("fit gompertz", "name a table"),
        ("fit lotka-volterra --estimator pointwise", "--estimator least-squares"),
        ("compare - malthus logistic", "--where"),
    ] {
        let (status, out, err) = run(arguments);
        assert!(status == Some(2) && out.is_empty() && err.contains(mend), "{arguments}: {err}");
    }
}

#[test]
fn experiments_are_one_row_each_in_text_and_csv_and_keyed_in_json() {
    let apart = "fit malthus - --by place --each all --derive growth=exp(r)";
    let fit = json(&format!("{apart} --json"));
    assert_eq!((&fit["n"], &fit["parameters"]), (&9.into(), &serde_json::json!({})));
    assert!((fit["groups"]["B"]["derived"]["growth"]["value"].as_f64().unwrap() - 1.2).abs() < 1e-7);

    let (_, table, _) = run(&format!("{apart} --csv"));
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').take(3).collect()).collect();
    assert_eq!((rows.len(), &rows[0][..], rows[2][0]), (3, &["experiment", "r", "r_stderr"][..], "B"));
    assert!((rows[2][1].parse::<f64>().unwrap() - 1.2f64.ln()).abs() < 1e-7);

    let (_, text, warnings) = run(apart);
    assert_eq!(text.lines().filter(|line| line.starts_with("A ") || line.starts_with("B ")).count(), 2, "{text}");
    assert!(warnings.contains("in B: there are as many unknowns as observations"), "{warnings}");
}

#[test]
fn a_fit_says_what_stands_for_what_and_when_it_starts() {
    let (status, out, err) =
        run("fit -e N'=r*N*(1-N/K);seen=q*N - --where place=A --map seen=count --fix q=0.5 --start 1999");
    assert_eq!(status, Some(0), "{err}");
    for part in ["seen = q*N", "Start values hold at t = 1999, before the first row.", "N(1999)"] {
        assert!(out.contains(part), "{part}: {out}");
    }
}

#[test]
fn only_likelihoods_of_the_same_values_are_ranked() {
    // The first model is held to the first row, and the second, which observes an expression, cannot be.
    let flags = "--where place=A --map y=count --initial first --loss poisson --json";
    let ranking = json(&format!("compare - -e y'=r*y -e N'=r*N;y=2*N {flags}"));
    assert_eq!((ranking["models"].as_array().unwrap().len(), &ranking["models"][0]["n"]), (1, &7.into()));
    assert!(ranking["skipped"][0]["reason"].as_str().unwrap().contains("6 against 7"));
}

#[test]
fn a_start_value_keeps_its_field_name_whatever_its_time() {
    let fit = json("fit logistic - --where place=A --profile --json");
    assert_eq!(fit["start"], 2000.0);
    assert_eq!(fit["correlations"]["names"][2], "P(0)");
    assert!(fit["profiles"]["P(0)"]["low"].is_number());
}
