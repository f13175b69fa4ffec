//! What holds for any input.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// Random bytes seldom get past the decoder, so files are also put together from what tables are made of.
const PIECES: &str = "\n~\n~\n~\n\n~\r~,~,~,~,,~;~\t~|~ ~  ~\"~#~-~.~0~1~2~12~52~1900~1901~1902~3,493~1e308~-1e308~NA~year~month~\
                      date~week~day~Time [s]~Cycle Nr.~<>~A~A1~rep1~rep2~sd~r~hare~lynx~species~Total~Год~(~)~:~/~2020-03-01~\
                      9999-12-31~1/2/20~Q4 9999~202053~12:30~0 h 15 min~Mar~5 Mar~±~<~×10³~k~OVER~=A1~\u{1b}[2J~\u{7}~\
                      \u{feff}~\u{9b}~\u{202e}~\u{a0}~é~\nyear,hare,lynx\n~\n1900,1,2\n~\n1901,hare,3\n~a,1900,1901,1902\n~\
                      \n,1,2,3\nA,4,5,6\n";
const FLAGS: [&str; 12] = [
    "",
    "--by columns",
    "--by block",
    "--by species",
    "--time row",
    "--block 2",
    "--cells B2:F9",
    "--map N=A1",
    "--sd N=sd",
    "--time A1",
    "--restart continues | --from 1 | --to 1902",
    "--input r=lynx | --ignore hare",
];

/// `POPDYN_FUZZ` sets more cases for a long run.
pub fn config(seed: u64) -> Config {
    let cases = std::env::var("POPDYN_FUZZ").ok().and_then(|cases| cases.parse().ok()).unwrap_or(300);
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// Whatever is read is safe to show, finite and in order, and comes back from a workspace.
pub fn check(bytes: &[u8], flags: &str) {
    let assert_safe = |text: &str| assert_eq!(crate::text::printable(text), text);
    if let Ok(table) = Table::from_bytes("na\u{1b}me", bytes, &ReadOptions::default()) {
        table.columns().iter().for_each(|column| assert_safe(&column.name));
        table.preview(20).iter().flatten().for_each(|cell| assert_safe(cell));
        assert!(table.series_count(&Selection::default()) <= table.columns().len().max(table.row_count()));
    }
    for names in [one_state(), two_states()] {
        match observe(bytes, &names, flags) {
            Err(error) => assert_safe(&error.to_string()),
            Ok(read) => {
                assert_safe(&said(&read));
                assert!(
                    read.split().iter().all(|experiment| (1..=names.states.len()).contains(&experiment.series.len()))
                );
                for points in
                    read.series.iter().map(|series| &series.points).chain(read.inputs.iter().map(|input| &input.points))
                {
                    assert!(!points.is_empty() && points.is_sorted_by(|a, b| a.t <= b.t));
                    assert!(
                        points.iter().all(|point| point.t.is_finite() && point.value.is_finite() && point.sd > 0.0)
                    );
                }
                assert_eq!(serde_json::from_str::<Observations>(&serde_json::to_string(&read).unwrap()).unwrap(), read);
            }
        }
    }
}

fn pieces() -> impl Strategy<Value = &'static str> {
    prop::sample::select(PIECES.split('~').collect::<Vec<_>>())
}

#[test]
fn a_header_of_years_may_be_the_last_line() {
    check(b"0,1,2,3\nyear,1900,1901,1902\n", "");
}

proptest! {
    #![proptest_config(config(1845))]

    #[test]
    fn arbitrary_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        check(&bytes, "");
    }

    #[test]
    fn jumbled_tables_are_read_or_refused(
        pieces in prop::collection::vec(pieces(), 0..60),
        flags in prop::sample::select(&FLAGS[..]),
    ) {
        check(pieces.concat().as_bytes(), flags);
    }

    #[test]
    fn damaged_exports_are_read_or_refused(
        file in prop::sample::select([&super::instruments::EXPORTS[..], &super::lab::SHEETS[..]].concat()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0usize..12, pieces()), 1..6),
        flags in prop::sample::select(&FLAGS[..]),
    ) {
        let mut text = file.to_owned();
        for (place, length, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + length), piece);
        }
        check(text.as_bytes(), flags);
    }

    #[test]
    fn numbers_come_back_as_written_or_with_a_warning(
        rows in prop::collection::vec((0u32..3_000_000, 0u32..3_000_000), 3..12),
        decimals in 0usize..5,
        (separator, mark) in prop::sample::select(vec![
            (",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), (" ", "."), (" ", ","), ("   ", "."), (" | ", ","),
        ]),
        has_header: bool,
        first_time in prop::sample::select(vec![0usize, 1, 1950]),
    ) {
        let written = |count: u32| format!("{:.decimals$}", f64::from(count) / 1000.0);
        let mut file = if has_header { ["t", "hare", "lynx\n"].join(separator) } else { String::new() };
        for (row, &(hare, lynx)) in rows.iter().enumerate() {
            let cells = [(first_time + row).to_string(), written(hare), written(lynx)];
            file += &(cells.map(|cell| cell.replace('.', mark)).join(separator) + "\n");
        }
        let read = observe(&file, &two_states(), "").unwrap();
        let expected = |pick: fn(&(u32, u32)) -> u32| -> Vec<(f64, f64)> {
            let point = |(row, counts)| ((first_time + row) as f64, written(pick(counts)).parse().unwrap());
            rows.iter().enumerate().map(point).collect()
        };
        let found: Vec<_> = read.series.iter().map(pairs).collect();
        let doubts = read.warnings.iter().any(|warning| warning.to_string().contains("--decimal") || warning.to_string().contains("--time"));
        prop_assert!(doubts || found == [expected(|row| row.0), expected(|row| row.1)], "{file}{found:?}");
    }
}
