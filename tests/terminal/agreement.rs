//! The command, the report and the dashboard give the same tables and sentences for the same study.

use super::*;

/// What one medium spells out, and another writes as a sign or a bracket.
const SIGNS: [&str; 5] = ["pm", "cdot", "to", "от", "до"];

/// A text's words and numbers, without its markup, borders and line breaks. The front ends give as many digits as they
/// have room for, so numbers are cut to three.
fn gist(text: &str) -> String {
    let text = text.replace('−', "-").replace("10^{", "1e").to_lowercase();
    let mut tokens: Vec<String> = Vec::new();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let length = |is_part: fn(char) -> bool| rest.find(|letter| !is_part(letter)).unwrap_or(rest.len());
        let (token, after) = rest.split_at(match first {
            '0'..='9' => length(|letter| letter.is_ascii_digit() || letter == '.'),
            _ if first.is_alphabetic() => length(char::is_alphabetic),
            _ => first.len_utf8(),
        });
        if let Ok(number) = token.trim_end_matches('.').parse::<f64>() {
            let is_negative = text[..text.len() - rest.len()].ends_with('-');
            tokens.push(format!("{:.2e}", if is_negative { -number } else { number }));
        } else if first.is_alphabetic() && !SIGNS.contains(&token) {
            tokens.push(token.into());
        }
        rest = after;
    }
    format!(" {} ", tokens.join(" "))
}

struct Case {
    command: &'static str,
    study: &'static [&'static str],
    /// The keys that put the result on the whole screen.
    keys: &'static str,
    /// How the printed table begins in English, and how many of its rows the dashboard must have.
    table: (&'static str, usize),
}

const SUSCEPTIBLE_INFECTED: &str = "S' = -0.3*S*I + 0.1*I; I' = 0.3*S*I - 0.1*I; S(0) = 0.9; I(0) = 0.1";

const CASES: [Case; 3] = [
    Case { command: "equilibria", study: &["-e", SUSCEPTIBLE_INFECTED], keys: "\t\t\tz", table: ("S ", 2) },
    Case { command: "equilibria", study: &["rosenzweig-macarthur"], keys: "\t\t\tz", table: ("N ", 3) },
    Case { command: "fit", study: &["lotka-volterra"], keys: "f\x1b[Z\x1b[Zz", table: ("   ", 4) },
];

fn popdyn(home: &Path, words: &[&[&str]]) -> String {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_popdyn"));
    let run = command.env_clear().env("HOME", home).current_dir(home).args(words.concat()).assert().success();
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

#[test]
fn three_front_ends_say_the_same() {
    for case in CASES {
        let home = tempfile::tempdir().unwrap();
        let english = popdyn(home.path(), &[&[case.command], case.study]);
        let (start, rows) = case.table;
        let header = english.lines().position(|line| line.starts_with(start)).unwrap();
        for language in ["en", "ru"] {
            let study = [case.study, &["--lang", language]].concat();
            let printed = popdyn(home.path(), &[&[case.command], &study]);
            popdyn(home.path(), &[&["report"], &study, &["-o", language]]);
            let report = std::fs::read_to_string(home.path().join(language).join("report.md")).unwrap();
            let mut dashboard = command(home.path(), &[]);
            dashboard.args(study.iter().chain(&["--fresh", "--drawing", "braille"]));
            let mut terminal = Terminal::start(dashboard, "▐");
            terminal.send(case.keys);

            let lines: Vec<&str> = printed.lines().collect();
            let table = &lines[header..=header + rows];
            // The last line of `equilibria` tells where the run ends, which the dashboard says without its start.
            let fate = lines.last().and_then(|line| line.split_once("): ")).map(|(_, fate)| fate);
            for line in table.iter().chain(&fate) {
                while !gist(&terminal.parser.screen().contents()).contains(&gist(line)) {
                    assert!(terminal.read(PATIENCE), "the dashboard lacks `{line}`:\n{}", terminal.screen());
                }
            }
            for line in if case.command == "equilibria" { &lines[..] } else { table } {
                assert!(line.is_empty() || gist(&report).contains(&gist(line)), "the report lacks `{line}`:\n{report}");
            }
        }
    }
}

#[test]
fn the_gist_keeps_signs_and_words_and_drops_markup() {
    assert_eq!(gist("| 0.3333333 | $-0.2 \\pm 1i$ | stable |"), gist("┃● 0.33333  −0.2±1i  Stable ┃"));
    assert_ne!(gist("−0.2 stable"), gist("0.2 stable"));
    assert!(!gist("0.2 unstable").contains(&gist("stable")));
}
