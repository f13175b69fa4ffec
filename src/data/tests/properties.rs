//! What holds for any input.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// Random bytes seldom get past the decoder, so files are also put together from what tables are made of.
const PIECES: &str = "\n~\n~\n~\r~,~,~,~;~\t~|~ ~  ~\"~#~-~.~0~1~2~12~1900~1901~1902~3,493~1e308~-1e308~NA~year~month~date~\
                      hare~lynx~species~Total~Год~(~)~:~/~2020-03-01~9999-12-31~1/2/20~Q4 9999~12:30~Mar~\u{1b}[2J~\u{7}~\
                      \u{9b}~\u{202e}~\u{a0}~é~\nyear,hare,lynx\n~\n1900,1,2\n~\n1901,hare,3\n~a,1900,1901,1902\n";

/// Whatever is read is safe to show, finite and in order.
fn check(bytes: &[u8]) {
    let assert_safe = |text: &str| assert_eq!(crate::text::printable(text), text);
    let table = match Table::from_bytes("na\u{1b}me", bytes, &ReadOptions::default()) {
        Ok(table) => table,
        Err(error) => return assert_safe(&error.to_string()),
    };
    table.columns().iter().for_each(|column| assert_safe(&column.name));
    table.preview(20).iter().flatten().for_each(|cell| assert_safe(cell));
    assert!(table.series_count(&Selection::default()) <= table.columns().len().max(table.row_count()));
    for states in [one_state(), two_states()] {
        match table.observe(&states, &Selection::default()) {
            Err(error) => assert_safe(&error.to_string()),
            Ok(read) => {
                read.notes.iter().chain(&read.warnings).for_each(|note| assert_safe(&note.to_string()));
                assert!((1..=states.len()).contains(&read.series.len()));
                for Series { points, .. } in &read.series {
                    assert!(!points.is_empty() && points.is_sorted_by(|a, b| a.t <= b.t));
                    assert!(points.iter().all(|point| point.t.is_finite() && point.value.is_finite()));
                }
            }
        }
    }
}

#[test]
fn a_header_of_years_may_be_the_last_line() {
    check(b"0,1,2,3\nyear,1900,1901,1902\n");
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1845), failure_persistence: None, ..Config::default() })]

    #[test]
    fn arbitrary_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        check(&bytes);
    }

    #[test]
    fn jumbled_tables_are_read_or_refused(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('~').collect::<Vec<_>>()), 0..60),
    ) {
        check(pieces.concat().as_bytes());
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
