//! Files as people save them, read through the module's interface.

mod choosing;
mod forms;
mod instruments;
mod lab;
mod layouts;
mod measured;
mod properties;
mod times;
mod workbooks;

use super::*;

/// The hare and lynx series that most of the tests' files spell in one way or another.
const HARE: [(f64, f64); 3] = [(1900.0, 30.0), (1901.0, 47.2), (1902.0, 70.2)];
const LYNX: [(f64, f64); 3] = [(1900.0, 4.0), (1901.0, 6.1), (1902.0, 9.8)];

/// The counts that the files of one series spell.
const COUNTS: [f64; 6] = [11.0, 22.0, 41.0, 80.0, 150.0, 290.0];

/// A model's names, written as `states; expressions; parameters`, with each name's aliases after it: `prey hare, predator`.
/// An expression with a `!` before it is a measure.
fn model(written: &str) -> ModelNames {
    let named = |words: &str| {
        let mut words = words.split_whitespace().map(|word| word.trim_start_matches('!').to_owned());
        Some(Named { name: words.next()?, aliases: words.collect() })
    };
    let list = |index: usize| written.split(';').nth(index).unwrap_or_default().split(',');
    let [states, expressions, parameters] = [0, 1, 2].map(|index| list(index).filter_map(named).collect());
    let measures = list(1).filter(|words| words.contains('!')).filter_map(named).map(|measure| measure.name).collect();
    ModelNames { states, expressions, parameters, measures }
}

fn one_state() -> ModelNames {
    model("P population N; ; r")
}

fn two_states() -> ModelNames {
    model("prey hare зайцы lièvre, predator lynx рыси; ; alpha")
}

/// Reads `file` with flags written as on the command line, but with `|` between them.
fn observe(file: impl AsRef<[u8]>, names: &ModelNames, flags: &str) -> Result<Observations, DataError> {
    let mut options = ReadOptions::default();
    let mut selection = Selection::default();
    for (flag, value) in flags.split('|').filter_map(|flag| flag.trim().split_once(' ')) {
        let pair = || value.split_once('=').map(|(name, value)| (name.into(), value.into())).unwrap();
        match flag {
            "--sheet" => options.sheet = Some(value.into()),
            "--block" => options.block = Some(value.parse().unwrap()),
            "--cells" => options.cells = Some(value.into()),
            "--decimal" => options.decimal = Some(value.parse().unwrap()),
            "--date-order" => options.date_order = Some(value.parse().unwrap()),
            "--clock" => options.clock = Some(value.parse().unwrap()),
            "--restart" => options.restart = Some(value.parse().unwrap()),
            "--encoding" => options.encoding = Some(value.into()),
            "--time" => selection.time = Some(value.into()),
            "--map" => selection.map.push(pair()),
            "--where" => selection.filters.push(pair()),
            "--from" => selection.from = Some(value.into()),
            "--to" => selection.to = Some(value.into()),
            "--ignore" => selection.ignore.push(value.into()),
            "--input" => selection.inputs.push(pair()),
            "--sd" => selection.sd.push(pair()),
            "--by" => selection.by = Some(value.into()),
            _ => panic!("no flag {flag}"),
        }
    }
    Table::from_bytes("file", file.as_ref(), &options)?.observe(names, &selection)
}

/// All that was said of a reading: its notes, then `!`, then its warnings.
fn said(read: &Observations) -> String {
    let joined = |notes: &[Note]| notes.iter().map(Note::to_string).collect::<Vec<_>>().join(" ");
    format!("{} ! {}", joined(&read.notes), joined(&read.warnings))
}

/// A file, its flags, the times that it has for [`COUNTS`], and words that must be said of it. Words after a `!` must
/// be in a warning; with none, there must be no warning.
type Case<'a> = (&'a str, &'a str, [f64; 6], &'a str);

#[track_caller]
fn assert_counts(cases: &[Case]) {
    let fault = |&(file, flags, times, words): &Case| {
        let read = match observe(file, &one_state(), flags) {
            Ok(read) => read,
            Err(error) => return Some(format!("{file}\n{flags} => {error}")),
        };
        let found = pairs(&read.series[0]);
        let is_close =
            |(found, expected): (&(f64, f64), (f64, f64))| (found.0 - expected.0).abs() < 1e-9 && found.1 == expected.1;
        let is_right = read.series.len() == 1
            && found.len() == COUNTS.len()
            && found.iter().zip(times.into_iter().zip(COUNTS)).all(is_close);
        let account = said(&read);
        let (notes, warnings) = account.split_once(" ! ").unwrap();
        let is_said = match words.strip_prefix('!') {
            Some(words) => warnings.contains(words),
            None => notes.contains(words) && warnings.is_empty(),
        };
        (!is_right || !is_said).then(|| format!("{file}\n{flags} => {found:?}\n{account}"))
    };
    let wrong: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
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
