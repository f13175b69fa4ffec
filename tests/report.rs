//! `popdyn plot` and `popdyn report`, as a user runs them.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use assert_cmd::assert::Assert;

fn popdyn(folder: &Path, words: &str) -> Assert {
    let mut command = Command::new(env!("CARGO_BIN_EXE_popdyn"));
    command.current_dir(folder).env("LC_ALL", "C.UTF-8").args(words.split_whitespace()).assert()
}

fn stdout(run: Assert) -> String {
    String::from_utf8(run.success().get_output().stdout.clone()).unwrap()
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

/// The targets of the Markdown's links and images.
fn linked(markdown: &str) -> Vec<&str> {
    markdown.split("](").skip(1).filter_map(|rest| rest.split(')').next()).collect()
}

#[test]
fn every_kind_of_figure_is_drawn_in_braille_within_its_width() {
    let folder = tempfile::tempdir().unwrap();
    let figures = [
        ("lotka-volterra", ["time", "phase", "fit", "residuals", "forecast"].as_slice()),
        ("food-web", &["projections", "portrait"]),
        ("logistic", &["phase", "profile"]),
        ("stochastic-web --runs 20 --to 20", &["ensemble", "extinction", "histograms"]),
        ("budworm --vary r=0.1:0.8", &["sweep"]),
    ];
    for (model, kind) in figures.iter().flat_map(|(model, kinds)| kinds.iter().map(move |kind| (model, kind))) {
        let page = stdout(popdyn(folder.path(), &format!("plot {model} --figure {kind} --width 70")));
        let is_drawn = page.chars().any(|letter| ('\u{2801}'..='\u{28ff}').contains(&letter) || "•●█".contains(letter));
        assert!(is_drawn && page.lines().all(|line| line.chars().count() <= 70), "{kind}:\n{page}");
        assert!(!page.contains('\x1b'), "{kind} sends colours into a pipe");
    }
}

#[test]
fn a_figure_replaces_a_file_only_by_force() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("growth.png"), "mine").unwrap();
    popdyn(folder.path(), "plot logistic -o growth.png").code(2);
    assert_eq!(read(folder.path(), "growth.png"), "mine");
    popdyn(folder.path(), "plot logistic -o growth.png --force").success();
    assert!(fs::read(folder.path().join("growth.png")).unwrap().starts_with(b"\x89PNG"));
    popdyn(folder.path(), "plot logistic -o growth.gif").code(2);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_report_holds_what_it_links_and_its_command_makes_it_again() {
    let home = tempfile::tempdir().unwrap();
    popdyn(home.path(), "report lotka-volterra -o pelts").success();
    let folder = home.path().join("pelts");
    let markdown = read(&folder, "report.md");
    assert!(["594.7", r"\begin{pmatrix}", "center", "Hudson"].iter().all(|fact| markdown.contains(fact)), "{markdown}");
    let links = linked(&markdown);
    assert!(links.len() > 5 && links.iter().all(|name| folder.join(name).is_file()), "{links:?}");

    let command = markdown.split("```sh\npopdyn ").nth(1).unwrap().split("```").next().unwrap().replace("\\\n", "");
    popdyn(&folder, &command).success();
    let again = command.split_whitespace().skip_while(|word| *word != "-o").nth(1).unwrap();
    assert_eq!(read(&folder.join(again), "report.md"), markdown);
    popdyn(home.path(), "report malthus -o pelts").code(2);
    assert_eq!(read(&folder, "report.md"), markdown);
}

#[test]
fn a_russian_report_has_russian_headings_and_verdicts() {
    let home = tempfile::tempdir().unwrap();
    popdyn(home.path(), "report stochastic-web --lang ru --runs 20 --to 20 -o lab").success();
    let markdown = read(home.path(), "lab/report.md");
    let prose = markdown.split("```").next().unwrap();
    let headings: Vec<&str> = prose.lines().filter(|line| line.starts_with('#')).collect();
    assert!(
        headings.len() > 3 && headings.iter().all(|line| !line.contains(|letter: char| letter.is_ascii_lowercase()))
    );
    assert!(prose.contains("седло") && !prose.contains("saddle"));
}

#[test]
fn a_users_words_stay_text() {
    let home = tempfile::tempdir().unwrap();
    let model =
        "title = '<script>&*x*'\nequations = \"N' = r*N\"\n[parameters]\nr = { value = 0.1, meaning = '=1+1|$' }";
    fs::write(home.path().join("odd.toml"), model).unwrap();
    fs::write(home.path().join("odd.csv"), "t,=cmd()<b>\n0,1\n1,1.2\n2,1.5\n3,1.7\n4,2.2\n").unwrap();
    popdyn(home.path(), "plot odd.toml odd.csv -o odd.svg").success();
    let svg = read(home.path(), "odd.svg");
    assert!(svg.contains("&lt;b&gt;") && !svg.contains("<b>") && !svg.contains("<script"));

    popdyn(home.path(), "report odd.toml odd.csv -o odd").success();
    let markdown = read(home.path(), "odd/report.md");
    let prose = markdown.split("```").next().unwrap();
    assert!(prose.contains(r"\<script\>\&\*x\*") && prose.contains(r"1+1\|\$") && !prose.contains("<b>"), "{prose}");
    let tables: Vec<&str> = linked(&markdown).into_iter().filter(|name| name.ends_with(".csv")).collect();
    assert!(!tables.is_empty());
    for table in tables {
        let cells = read(&home.path().join("odd"), table);
        assert!(cells.split([',', '\n']).all(|cell| !cell.trim_start_matches('"').starts_with('=')), "{cells}");
    }
}
