//! The benchmark behind the figures in docs/data.md.

use std::io::{BufWriter, Write};
use std::time::Instant;

use super::*;

/// The most memory that the process has held, where Linux tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().trim_end_matches(" kB");
    Some(kilobytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}

#[test]
#[ignore = "a benchmark"]
fn large_files() {
    for rows in [100_000, 1_000_000] {
        for (separator, mark) in [(",", "."), (";", ",")] {
            let file = tempfile::NamedTempFile::new().unwrap();
            let mut out = BufWriter::new(file.as_file());
            writeln!(out, "t{separator}hare{separator}lynx").unwrap();
            for row in 0..rows {
                let (sine, cosine) = (row as f64 / 9.0).sin_cos();
                let line = format!("{row}{separator}{:.2}{separator}{:.2}", 50.0 + 40.0 * sine, 30.0 + 20.0 * cosine);
                writeln!(out, "{}", line.replace('.', mark)).unwrap();
            }
            out.flush().unwrap();
            let start = Instant::now();
            let table = Table::from_path(file.path(), &ReadOptions::default()).unwrap();
            let read = table.observe(&two_states(), &Selection::default()).unwrap();
            let (seconds, size) =
                (start.elapsed().as_secs_f64(), file.as_file().metadata().unwrap().len() as f64 / 1e6);
            assert_eq!(read.series[1].points.len(), rows);
            let peak = peak_megabytes().map_or("unknown".into(), |peak| format!("{peak:.0} MB"));
            println!("{rows} rows, decimal `{mark}`: {size:.1} MB in {seconds:.2} s, peak {peak}");
        }
    }
}
