//! Files as people save them, read through the module's interface.

mod choosing;
mod forms;
mod properties;
mod times;
mod workbooks;

use super::*;

/// The hare and lynx series that most of the tests' files spell in one way or another.
const HARE: [(f64, f64); 3] = [(1900.0, 30.0), (1901.0, 47.2), (1902.0, 70.2)];
const LYNX: [(f64, f64); 3] = [(1900.0, 4.0), (1901.0, 6.1), (1902.0, 9.8)];

fn state(name: &str, aliases: &str) -> StateNames {
    StateNames { name: name.into(), aliases: aliases.split_whitespace().map(Into::into).collect() }
}

fn one_state() -> Vec<StateNames> {
    vec![state("P", "population N")]
}

fn two_states() -> Vec<StateNames> {
    vec![state("prey", "hare зайцы lièvre"), state("predator", "lynx рыси")]
}

/// Reads `file` with flags written as on the command line, but with `|` between them.
fn observe(file: impl AsRef<[u8]>, states: &[StateNames], flags: &str) -> Result<Observations, DataError> {
    let (mut options, mut selection) = (ReadOptions::default(), Selection::default());
    for (flag, value) in flags.split('|').filter_map(|flag| flag.trim().split_once(' ')) {
        let pair = || value.split_once('=').map(|(name, value)| (name.into(), value.into())).unwrap();
        match flag {
            "--sheet" => options.sheet = Some(value.into()),
            "--decimal" => options.decimal = Some(value.parse().unwrap()),
            "--date-order" => options.date_order = Some(value.parse().unwrap()),
            "--encoding" => options.encoding = Some(value.into()),
            "--time" => selection.time = Some(value.into()),
            "--map" => selection.map.push(pair()),
            "--where" => selection.filters.push(pair()),
            "--from" => selection.from = Some(value.into()),
            "--to" => selection.to = Some(value.into()),
            _ => panic!("no flag {flag}"),
        }
    }
    Table::from_bytes("file", file.as_ref(), &options)?.observe(&states.to_vec(), &selection)
}

fn pairs(series: &Series) -> Vec<(f64, f64)> {
    series.points.iter().map(|point| (point.t, point.value)).collect()
}

/// What is wrong, if the file does not give the hare and the lynx to these states.
fn misreading(file: impl AsRef<[u8]>, flags: &str, states: [Option<usize>; 2]) -> Option<String> {
    let shown: String = String::from_utf8_lossy(file.as_ref()).chars().take(120).collect();
    match observe(&file, &two_states(), flags) {
        Ok(read) => {
            let found: Vec<_> = read.series.iter().map(|series| (series.state, pairs(series))).collect();
            (found != [(states[0], HARE.to_vec()), (states[1], LYNX.to_vec())]).then(|| format!("{shown:?}: {found:?}"))
        }
        Err(error) => Some(format!("{shown:?}: {error}")),
    }
}

#[track_caller]
fn assert_hare_and_lynx(files: &[impl AsRef<[u8]>], flags: &str) {
    let wrong: Vec<String> = files.iter().filter_map(|file| misreading(file, flags, [Some(0), Some(1)])).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn assert_refused(result: Result<Observations, DataError>, words: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[track_caller]
fn assert_warns(read: &Observations, words: &str) {
    assert!(read.warnings.iter().any(|warning| warning.to_string().contains(words)), "{:?}", read.warnings);
}
