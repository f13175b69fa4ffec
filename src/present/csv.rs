//! Results as CSV, at full precision and in English whatever the language. No word in them can become a formula.

use std::io::{self, Write};

use super::table::Table;
use crate::analysis::{BehaviorKind, Equilibria, RegimeMap, Sweep};
use crate::model::System;
use crate::solve::Trajectory;
use crate::solve::stochastic::Ensemble;
use crate::text::{exact, printable};

pub struct CsvWriter<W: Write>(csv::Writer<W>);

/// A closed pipe must stay known as one, so that a command can end quietly.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        _ => io::ErrorKind::InvalidData.into(),
    }
}

impl<W: Write> CsvWriter<W> {
    pub fn new(out: W) -> Self {
        Self::separated(out, b',')
    }

    pub fn separated(out: W, separator: u8) -> Self {
        // A cell with the comment mark is quoted, so a spreadsheet that splits at semicolons leaves it whole too.
        Self(csv::WriterBuilder::new().delimiter(separator).comment(Some(b';')).flexible(true).from_writer(out))
    }

    pub fn words<S: AsRef<str>>(&mut self, words: impl IntoIterator<Item = S>) -> io::Result<&mut Self> {
        for word in words {
            let word = printable(word.as_ref());
            let guard = if word.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
            self.0.write_field(format!("{guard}{word}")).map_err(io_error)?;
        }
        Ok(self)
    }

    /// One that is not finite leaves its cell empty.
    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> io::Result<&mut Self> {
        for number in numbers {
            self.0.write_field(if number.is_finite() { exact(number) } else { String::new() }).map_err(io_error)?;
        }
        Ok(self)
    }

    /// Whole numbers, in all their digits.
    pub fn counts(&mut self, counts: impl IntoIterator<Item = u64>) -> io::Result<&mut Self> {
        counts.into_iter().try_for_each(|count| self.0.write_field(count.to_string())).map_err(io_error)?;
        Ok(self)
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        self.0.write_record(None::<&[u8]>).map_err(io_error)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A writer into memory.
pub type Csv<'a> = CsvWriter<&'a mut Vec<u8>>;

/// What `write` writes.
pub fn in_memory(write: impl FnOnce(&mut Csv) -> io::Result<()>) -> Vec<u8> {
    separated_in_memory(b',', write)
}

fn separated_in_memory(separator: u8, write: impl FnOnce(&mut Csv) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut csv = CsvWriter::separated(&mut bytes, separator);
    // Memory takes every write.
    let _ = write(&mut csv).and_then(|()| csv.flush());
    drop(csv);
    bytes
}

/// A table as it is shown, with its numbers as a spreadsheet reads them.
pub fn shown_table(table: &Table, separator: u8) -> Vec<u8> {
    separated_in_memory(separator, |csv| {
        for cells in table.lines() {
            for cell in cells {
                match cell.replace('−', "-").parse::<f64>() {
                    Ok(number) if number.is_finite() => csv.numbers([number])?,
                    _ => csv.words([cell])?,
                };
            }
            csv.end_row()?;
        }
        Ok(())
    })
}

pub fn trajectory<W: Write>(csv: &mut CsvWriter<W>, states: &[String], run: &Trajectory) -> io::Result<()> {
    csv.words(["t"])?.words(states)?.end_row()?;
    run.rows().try_for_each(|(time, row)| csv.numbers([time])?.numbers(row.iter().copied())?.end_row())
}

/// One of several stochastic runs. The first brings the `states` for the header.
pub fn numbered_run<W: Write>(
    csv: &mut CsvWriter<W>,
    states: Option<&[String]>,
    number: u64,
    run: &Trajectory,
) -> io::Result<()> {
    if let Some(states) = states {
        csv.words(["run", "t"])?.words(states)?.end_row()?;
    }
    for (time, counts) in run.rows() {
        csv.counts([number])?.numbers([time])?.counts(counts.iter().map(|count| *count as u64))?.end_row()?;
    }
    Ok(())
}

pub fn ensemble<W: Write>(csv: &mut CsvWriter<W>, states: &[String], ensemble: &Ensemble) -> io::Result<()> {
    const STATISTICS: [&str; 6] = ["mean", "sd", "q05", "q50", "q95", "extinct"];
    let columns = states.iter().flat_map(|state| STATISTICS.map(|statistic| format!("{state}_{statistic}")));
    csv.words(["t"])?.words(columns)?.end_row()?;
    for (row, time) in ensemble.times.iter().enumerate() {
        csv.numbers([*time])?;
        for one in &ensemble.species {
            csv.numbers([&one.mean, &one.sd, &one.q05, &one.q50, &one.q95, &one.extinct].map(|column| column[row]))?;
        }
        csv.end_row()?;
    }
    Ok(())
}

pub fn regime_map<W: Write>(csv: &mut CsvWriter<W>, system: &System, map: &RegimeMap) -> io::Result<()> {
    csv.words(map.symbols.map(|symbol| system.name(symbol)))?.words(["survivors", "behavior"])?.end_row()?;
    let [columns, _] = map.size;
    for (cell, regime) in map.cells.iter().enumerate() {
        let survivors = regime.iter().flat_map(|regime| &regime.survivors);
        let survivors: Vec<&str> = survivors.map(|state| system.states[*state].as_str()).collect();
        let behavior = regime.as_ref().map_or(BehaviorKind::Undecided, |regime| regime.behavior);
        csv.numbers(map.values_at(cell % columns, cell / columns))?;
        csv.words([&survivors.join(" "), behavior.name()])?.end_row()?;
    }
    Ok(())
}

pub fn equilibria(csv: &mut Csv, states: &[String], found: &Equilibria) -> io::Result<()> {
    let parts = (1..=states.len()).flat_map(|index| ["re", "im"].map(|part| format!("eigenvalue{index}_{part}")));
    csv.words(["kind", "stability"])?.words(states)?.words(parts)?.end_row()?;
    for point in found.at_totals.iter().chain(&found.points) {
        // A point at conserved totals has fewer eigenvalues than states.
        let spectrum = point.eigenvalues.iter().flat_map(|value| [value.re, value.im]);
        let spectrum = spectrum.chain(std::iter::repeat(f64::NAN)).take(2 * states.len());
        csv.words([point.kind.name(), point.stability.name()])?;
        csv.numbers(point.state.iter().copied().chain(spectrum))?.end_row()?;
    }
    Ok(())
}

pub fn bifurcations(csv: &mut Csv, system: &System, sweep: &Sweep) -> io::Result<()> {
    csv.words(["kind", &system.parameters[sweep.parameter]])?.words(&system.states)?.end_row()?;
    for point in &sweep.points {
        csv.words([point.kind.name()])?.numbers([point.value])?.numbers(point.state.iter().copied())?.end_row()?;
    }
    Ok(())
}

pub fn branches(csv: &mut Csv, system: &System, sweep: &Sweep) -> io::Result<()> {
    csv.words(["branch", "stability", &system.parameters[sweep.parameter]])?.words(&system.states)?.end_row()?;
    for (number, branch) in (1..).zip(&sweep.branches) {
        for point in &branch.points {
            csv.counts([number])?.words([point.stability.name()])?;
            csv.numbers([point.value])?.numbers(point.state.iter().copied())?.end_row()?;
        }
    }
    Ok(())
}

pub fn cycles(csv: &mut Csv, system: &System, sweep: &Sweep) -> io::Result<()> {
    let ends = system.states.iter().flat_map(|state| [format!("{state}_min"), format!("{state}_max")]);
    csv.words([system.parameters[sweep.parameter].as_str(), "period"])?.words(ends)?.end_row()?;
    for cycle in &sweep.cycles {
        csv.numbers([cycle.value, cycle.period.unwrap_or(f64::NAN)])?.numbers(cycle.ranges.concat())?.end_row()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_stay_words_and_numbers_keep_their_digits() {
        let written = in_memory(|csv| {
            csv.words(["=SUM(A1,A2)", "a;=b", "say \"hi\"", "x\u{1b}[2J"])?.end_row()?;
            csv.numbers([-0.1, 1e-25, f64::NAN])?.counts([10_u64.pow(17)])?.end_row()
        });
        let expected = "\"'=SUM(A1,A2)\",\"a;=b\",\"say \"\"hi\"\"\",x\u{fffd}[2J\n-0.1,1e-25,,100000000000000000\n";
        assert_eq!(String::from_utf8(written).unwrap(), expected);
    }

    #[test]
    fn a_shown_table_is_copied_with_plain_minus_signs() {
        let mut table = Table::new("", ["x", "eigenvalues"]);
        table.add(["−2.5".into(), "-1, 2".into()]);
        assert_eq!(shown_table(&table, b'\t'), b"x\teigenvalues\n-2.5\t'-1, 2\n");
    }
}
