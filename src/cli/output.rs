//! Writing to stdout, stderr and the file of `-o`. Nothing here panics on a closed pipe, as `println!` does.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::CommandError;
use crate::files::{Inputs, write_atomically};
use crate::text::printable;

/// Buffered stdout. Flush it, so that a failed write is noticed.
pub fn stdout() -> BufWriter<StdoutLock<'static>> {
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

pub fn check_free(path: &Path, force: bool, inputs: &Inputs) -> Result<(), CommandError> {
    inputs.guard(path).map_err(CommandError::input)?;
    if path.is_file() && !force {
        return Err(CommandError::input(format!("{} exists; add --force to replace it", path.display())));
    }
    Ok(())
}

pub fn save(path: &Path, contents: &[u8]) -> Result<(), CommandError> {
    write_atomically(path, contents)
        .map_err(|error| CommandError::input(format!("cannot write {} ({error}); check the path", path.display())))?;
    note(format!("wrote {}", path.display()));
    Ok(())
}

pub(super) fn say(kind: &str, message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(|line| printable(line).into()).collect();
    // With stderr gone there is nobody to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

pub fn note(message: impl Display) {
    say("note", message);
}

pub fn warn(message: impl Display) {
    say("warning", message);
}

/// Rows as left-aligned columns, two spaces apart.
pub fn columns(rows: &[Vec<String>]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width_of =
        |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| printable(cell).width()).max();
    let widths: Vec<usize> = (0..count).map(|column| width_of(column).unwrap_or(0)).collect();
    let mut text = String::new();
    for row in rows {
        let padded = |(cell, width): (&String, &usize)| {
            let cell = printable(cell);
            format!("{cell}{}", " ".repeat(width + 2 - cell.width()))
        };
        text += row.iter().zip(&widths).map(padded).collect::<String>().trim_end();
        text.push('\n');
    }
    text
}
