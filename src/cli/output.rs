//! Writing to stdout, stderr and the file of `-o`. Nothing here panics on a closed pipe, as `println!` does.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;
use std::process::ExitCode;

use unicode_width::UnicodeWidthStr;

use super::error::{CommandError, refuse};
use super::language::{said, voice};
use crate::files::{Inputs, write_atomically};
use crate::present::Table;
use crate::present::csv::CsvWriter;
use crate::text::printable;

type Stdout = BufWriter<StdoutLock<'static>>;

fn stdout() -> Stdout {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

pub fn print(text: &str) -> io::Result<()> {
    let mut out = stdout();
    out.write_all(text.as_bytes())?;
    out.flush()
}

/// Numbers that are not finite become `null`.
pub fn print_json(value: &serde_json::Value) -> io::Result<()> {
    print(&format!("{value:#}\n"))
}

pub fn print_csv(write: impl FnOnce(&mut CsvWriter<Stdout>) -> io::Result<()>) -> io::Result<()> {
    let mut csv = CsvWriter::new(stdout());
    write(&mut csv)?;
    csv.flush()
}

/// Prints the parts that are not empty, a blank line apart.
pub fn print_parts(parts: impl IntoIterator<Item = String>) -> io::Result<()> {
    print(&parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n"))
}

pub fn check_free(path: &Path, force: bool, inputs: &Inputs) -> Result<(), CommandError> {
    inputs.guard(path).map_err(CommandError::input)?;
    if path.is_file() && !force {
        let path = path.display();
        return refuse!(
            "{path} exists; add --force to replace it",
            "{path} уже есть; чтобы заменить, добавьте --force"
        );
    }
    Ok(())
}

pub fn save(path: &Path, contents: &[u8]) -> Result<(), CommandError> {
    if let Err(cause) = write_atomically(path, contents) {
        let path = path.display();
        return refuse!(
            "cannot write {path} ({cause}); check the path",
            "не удаётся записать {path} ({cause}); проверьте путь"
        );
    }
    note_written(path);
    Ok(())
}

pub fn note_written(path: &Path) {
    let path = path.display();
    note(said!("wrote {path}", "записано: {path}"));
}

fn tell(kind: &str, message: &str) {
    let lines: Vec<String> = message.lines().map(|line| printable(line).into()).collect();
    // With stderr gone there is nobody to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

pub fn note(message: String) {
    tell(voice().pick("note", "примечание"), &message);
}

pub fn warn(message: String) {
    tell(voice().pick("warning", "предупреждение"), &message);
}

/// Says why a command failed, and gives its exit status.
pub fn fail(error: CommandError) -> ExitCode {
    let (message, status) = match error {
        CommandError::Input(message) => (message, 2),
        CommandError::Unfinished(message) => (message, 1),
        CommandError::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        CommandError::Output(cause) => {
            (said!("cannot write the output: {cause}", "не удаётся вывести результат: {cause}"), 1)
        }
    };
    tell(voice().pick("error", "ошибка"), &message);
    ExitCode::from(status)
}

/// A table as left-aligned columns, two spaces apart. One without rows is nothing.
pub fn columns(table: &Table) -> String {
    const GAP: usize = 2;
    let width_of = |column| table.lines().filter_map(|cells| cells.get(column)).map(|cell: &String| cell.width()).max();
    let widths: Vec<usize> = (0..table.width()).map(|column| width_of(column).unwrap_or(0)).collect();
    let padded = |(cell, width): (&String, &usize)| format!("{cell}{}", " ".repeat(width + GAP - cell.width()));
    let line =
        |cells: &[String]| cells.iter().zip(&widths).map(padded).collect::<String>().trim_end().to_owned() + "\n";
    if table.rows.is_empty() { String::new() } else { table.lines().map(line).collect() }
}

/// The same under its title.
pub fn titled(table: &Table) -> String {
    if table.rows.is_empty() { String::new() } else { format!("{}\n{}", table.title, columns(table)) }
}
