//! `equilibria --symbolic`, the borders of a map and the report's derivation, as users and scripts see them.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

struct Ended {
    status: i32,
    out: String,
    messages: String,
}

/// Arguments are apart by spaces, so typed equations have none.
fn popdyn(line: &str) -> Ended {
    let output = cargo_bin_cmd!("popdyn").args(line.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ended { status: output.status.code().unwrap(), out: text(output.stdout), messages: text(output.stderr) }
}

fn parsed(line: &str) -> Value {
    let ended = popdyn(line);
    serde_json::from_str(&ended.out).unwrap_or_else(|_| panic!("{line}: {}", ended.messages))
}

#[test]
fn json_has_the_documented_fields() {
    let found = parsed("equilibria logistic --symbolic --json");
    assert_eq!((&found["jacobian"], &found["formulas_complete"]), (&json!([["r*(1 - 2*P/k)"]]), &json!(true)));
    let origin = json!({"state": {"P": "0"}, "exists_if": [], "stable_if": ["0 > 1"], "eigenvalues": ["r"]});
    let capacity = json!({"state": {"P": "k"}, "exists_if": [], "stable_if": [], "eigenvalues": ["-r"]});
    assert_eq!(found["formulas"], json!([origin, capacity]));
    assert_eq!(parsed("equilibria malthus --symbolic --json")["formulas"][0]["stable_if"], json!(["r < 0"]));
    assert_eq!(parsed("equilibria -e x'=a*exp(-x)-b*x^2 --symbolic --json")["formulas_complete"], false);
}

#[test]
fn a_fixed_parameter_is_a_number_in_the_formulas() {
    let found = parsed("equilibria harvest --symbolic --fix k=100 --fix r=1/2 --json");
    assert_eq!(found["formulas"][1]["exists_if"], json!(["h < 25/2"]));
    assert_eq!((&found["fixed"], &found["positive"]), (&json!({"r": 0.5, "k": 100.0}), &json!(["h"])));
}

#[test]
fn a_wrong_fix_is_refused_with_the_mend() {
    for (flags, mend) in [
        ("--symbolic --fix q=1", "the choices are"),
        ("--symbolic --fix P=1", "parameter"),
        ("--symbolic --fix r=", "--fix r="),
        ("--fix r=1", "--symbolic"),
    ] {
        let ended = popdyn(&format!("equilibria logistic {flags}"));
        assert!(ended.status == 2 && ended.messages.contains(mend), "{flags}: {}", ended.messages);
    }
}

/// Each coordinate goes back in as a start value, which the run must then keep.
#[test]
fn formulas_can_be_pasted_back() {
    for preset in ["competition --scenario coexistence", "rosenzweig-macarthur", "harvest", "hastings-powell"] {
        let found = parsed(&format!("equilibria {preset} --symbolic --json"));
        let state = found["formulas"].as_array().unwrap().last().unwrap()["state"].as_object().unwrap();
        let set = |(name, formula): (&String, &Value)| {
            format!(" --set {name}={}", formula.as_str().unwrap().replace(' ', ""))
        };
        let run =
            popdyn(&format!("simulate {preset} --from 0 --to 5{}", state.iter().map(set).collect::<String>())).out;
        let row = |line: &str| line.split(',').skip(1).map(|cell| cell.parse::<f64>().unwrap()).collect::<Vec<_>>();
        let first = row(run.lines().nth(1).unwrap());
        let last = row(run.lines().last().unwrap());
        assert!(
            first.iter().zip(last).all(|(first, last)| *first > 0.0 && (last / first - 1.0).abs() < 1e-6),
            "{preset}"
        );
    }
}

#[test]
fn text_says_which_conditions_hold_now() {
    let text = popdyn("equilibria rosenzweig-macarthur --symbolic --set K=4").out;
    let hopf = text.lines().find(|line| line.contains("K < (e + h*m)/(a*h*(e - h*m))")).unwrap();
    assert!(hopf.contains("stable if") && hopf.ends_with("holds by 14% (4 < 4.667)"), "{hopf}");
    let zeros = popdyn("equilibria food-web --symbolic");
    assert!(zeros.messages.contains("--fix b2=0 --fix b3=0") && !zeros.out.contains("holds by"));
    assert!(zeros.out.contains("No closed form was found for equilibria with x, y and z above 0"));
}

#[test]
fn borders_lie_on_their_closed_forms() {
    let rows = popdyn("map rosenzweig-macarthur --vary K=0.5:10 --vary m=0.05:0.9 --borders").out;
    assert!(rows.starts_with("border,K_from,m_from,K_to,m_to\n"), "{rows}");
    let mut counts = [0; 2];
    for row in rows.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let [capacity, death] = [1, 2].map(|column| cells[column].parse::<f64>().unwrap());
        // With a = 1, h = 0.5 and e = 0.5.
        let is_hopf = cells[0] == "K = (e + h*m)/(a*h*(e - h*m))";
        let threshold = if is_hopf { 2.0 * (1.0 + death) } else { 2.0 * death } / (1.0 - death);
        assert!((capacity / threshold - 1.0).abs() < 1e-5, "{row}");
        counts[usize::from(is_hopf)] += 1;
    }
    assert!(counts.iter().all(|count| *count > 50), "{counts:?}");
}

#[test]
fn the_report_derives_the_conditions_in_both_languages() {
    for (language, criterion) in [("en", "By the Routh–Hurwitz criterion"), ("ru", "По критерию Рауса — Гурвица")]
    {
        let folder = tempfile::tempdir().unwrap();
        let mut command = cargo_bin_cmd!("popdyn");
        command
            .args(["report", "rosenzweig-macarthur", "--lang", language, "-o"])
            .arg(folder.path().join("out"))
            .assert()
            .success();
        let report = std::fs::read_to_string(folder.path().join("out/report.md")).unwrap();
        for part in [criterion, r"J(E_{2}) = \begin{pmatrix}", r"K < \frac{e + h m}{a h \left(e - h m\right)}"] {
            assert!(report.contains(part), "{language}: {part}");
        }
    }
}
