//! Bytes to a grid of cells. Text is decoded and split; a workbook is unpacked, a sheet at a time.

mod decode;
mod delimited;
mod grid;
mod ods;
mod quotes;
mod region;
mod separator;
mod spaced;
mod workbook;
mod xlsx;
mod xml;

pub use grid::{Grid, Separator};
pub use region::Region;
pub use workbook::Workbook;

use super::error::Problem;
use super::note::Remarks;

/// The cells of a text file, in the named encoding or in the one that it seems to have.
pub fn split_text(bytes: &[u8], encoding: Option<&str>, remarks: &mut Remarks) -> Result<Grid, Problem> {
    let text = decode::decode(bytes, encoding, remarks)?;
    if let Some(dialect) = separator::detect(&text)? {
        return delimited::split(&text, dialect, remarks);
    }
    // A spreadsheet that opened a file with the wrong separator saves each line as one quoted cell.
    let mut unquoted = String::with_capacity(text.len());
    for line in text.lines() {
        unquoted.push_str(&line.trim().trim_matches('"').replace("\"\"", "\""));
        unquoted.push('\n');
    }
    match separator::detect(&unquoted)? {
        Some(dialect) => delimited::split(&unquoted, dialect, remarks),
        None => delimited::split(&text, delimited::Dialect::of(Separator::Lines), remarks),
    }
}
