//! The commands `equilibria`, `fate`, `sweep` and `map`, as scripts see them.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

/// The exit status, and stdout or else stderr.
fn popdyn(line: &str, vectors: &str) -> (i32, String) {
    let output = cargo_bin_cmd!("popdyn").args(line.split(' ')).env("POPDYN_VECTORS", vectors).output().unwrap();
    let text = if output.status.success() { output.stdout } else { output.stderr };
    (output.status.code().unwrap(), String::from_utf8(text).unwrap())
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(&popdyn(line, "").1).unwrap()
}

#[test]
fn json_has_the_documented_fields() {
    let capacity = &parsed("equilibria logistic --set r=0.5 --set k=8 --json")["equilibria"][1];
    let fields = ["state", "nonnegative", "eigenvalues", "kind", "stability"].map(|key| capacity[key].clone());
    assert_eq!(json!(fields), json!([{"P": 8.0}, true, [{"re": -0.5, "im": 0.0}], "node", "stable"]));
    let fold = &parsed("sweep harvest --vary h=0:20 --json")["points"][0];
    assert!(fold["kind"] == "fold" && (fold["value"].as_f64().unwrap() - 12.5).abs() < 1e-9);
}

#[test]
fn a_fate_has_the_fields_of_its_kind_and_the_sentence_of_the_table() {
    for (model, kind, fields) in [
        ("logistic", "equilibrium", &["state"][..]),
        ("lotka-volterra", "cycle", &["period", "range"]),
        ("hastings-powell", "chaos", &["lyapunov", "range"]),
        ("malthus", "unbounded", &["unbounded"]),
        ("may-leonard", "undecided", &[]),
    ] {
        let fate = parsed(&format!("fate {model} --json"));
        let keys: Vec<&String> = fate.as_object().unwrap().keys().collect();
        assert_eq!(keys, [&["fate"], fields, &["extinct", "horizon", "text"]].concat());
        assert_eq!(fate["fate"], kind);
    }
    let (_, sentence) = popdyn("fate competition", "");
    assert!(sentence.starts_with("The run from") && popdyn("equilibria competition", "").1.ends_with(&sentence));
    assert!(popdyn("fate lotka-volterra --lang ru", "").1.contains("колеблется с периодом 10.29"));
}

#[test]
fn a_map_is_the_same_on_any_threads_and_vectors() {
    let line = "map hastings-powell --vary b1=2:4 --vary d2=0.005:0.03 --size 6x4 --threads";
    let (_, table) = popdyn(&format!("{line} 1"), "portable");
    assert!(table.starts_with("b1,d2,survivors,behavior\n2,0.005,x y z,") && table.lines().count() == 25);
    assert_eq!(table, popdyn(&format!("{line} 3"), "").1);
}

#[test]
fn bad_input_is_refused_with_its_mend() {
    for (line, mend) in [
        ("equilibria -e x'=t", "depend on t"),
        ("sweep logistic --vary r=2:1", "LOW must be less than HIGH"),
        ("sweep logistic --vary P=1:2", "vary a parameter"),
        ("sweep competition --vary alhpa1=1:2", "did you mean `alpha1`"),
        ("map logistic --vary r=1:2", "--vary twice"),
        ("map logistic --vary r=1:2 --vary r=1:3", "two different names"),
        ("map logistic --vary r=1:2 --vary k=1:3 --size 99999x99999", "cells at most"),
    ] {
        let (status, message) = popdyn(line, "");
        assert!(status == 2 && message.contains(mend), "{line}: {message}");
    }
}
