//! A workbook's sheets as grids, with merged cells filled in and hidden rows marked.

use std::collections::HashSet;
use std::io::{self, Cursor, Read};

use calamine::{Data, DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xls, Xlsx, XlsxFormulaMetadata};
use zip::ZipArchive;

use super::grid::Grid;
use super::region::{Region, Sheet};
use super::{ods, xlsx};
use crate::data::SIZE_LIMIT;
use crate::data::cell::{Cell, Origin, date::DAY};
use crate::data::clean::clean;
use crate::data::error::Problem;
use crate::text::exact;

/// A workbook's last day, in 9999, by its count of days.
const LAST_DAY: f64 = 3e6;
/// A clock that has run for more days than this is a date.
const LONGEST_RUN: f64 = 366.0;

pub struct Workbook<'a> {
    pub sheets: Vec<Sheet>,
    bytes: &'a [u8],
    format: Format<'a>,
}

enum Format<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Xls(Box<Xls<Cursor<&'a [u8]>>>),
    /// The text of `content.xml`.
    Ods(String),
}

impl<'a> Workbook<'a> {
    /// `None` if the bytes are not a workbook's. The file's name is not asked, since standard input has none.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, Problem> {
        let format = if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            Format::Xls(Box::new(Xls::new(Cursor::new(bytes)).map_err(Problem::broken_workbook)?))
        } else if bytes.starts_with(b"PK\x03\x04") {
            let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(Problem::broken_workbook)?;
            check_unpacked_size(&mut archive, SIZE_LIMIT as u64)?;
            match archive.by_name("content.xml") {
                Ok(content) => Format::Ods(io::read_to_string(content).map_err(Problem::broken_workbook)?),
                Err(_) => Format::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(Problem::broken_workbook)?)),
            }
        } else {
            return Ok(None);
        };
        let described = |sheet: &calamine::Sheet| Sheet {
            name: sheet.name.clone(),
            hidden: sheet.visible != SheetVisible::Visible || sheet.typ != SheetType::WorkSheet,
        };
        let sheets = match &format {
            Format::Xlsx(book) => book.sheets_metadata().iter().map(described).collect(),
            Format::Xls(book) => book.sheets_metadata().iter().map(described).collect(),
            Format::Ods(content) => ods::sheets(content)?,
        };
        Ok(Some(Self { sheets, bytes, format }))
    }

    pub fn names(&self) -> Vec<String> {
        self.sheets.iter().map(|sheet| clean(&sheet.name).into_owned()).collect()
    }

    pub fn grid(&mut self, index: usize) -> Result<Grid, Problem> {
        let name = &self.sheets[index].name;
        let mut filler = Filler::default();
        let merged = match &mut self.format {
            Format::Ods(content) => return ods::grid(content, index),
            // Cell by cell, since a whole range would span the emptiness up to the farthest cell.
            Format::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(Problem::broken_workbook)?;
                while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(Problem::broken_workbook)? {
                    let (row, column) = cell.pos;
                    let value = match (cell.value, cell.formula) {
                        (DataRef::Empty, Some(XlsxFormulaMetadata::Normal { formula })) => {
                            Data::String(format!("={formula}"))
                        }
                        (DataRef::Empty, Some(_)) => Data::String("=formula".into()),
                        (value, _) => value.into(),
                    };
                    filler.add(row, column as usize, &value)?;
                }
                let marks = xlsx::marks(self.bytes, name)?;
                filler.grid.hidden = marks.hidden;
                marks.merged
            }
            Format::Xls(book) => {
                let range = book.worksheet_range(name).map_err(Problem::broken_workbook)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    filler.add(top + row as u32, left as usize + column, value)?;
                }
                let region = |area: calamine::Dimensions| Region {
                    lines: area.start.0 + 1..area.end.0 + 2,
                    columns: area.start.1..area.end.1 + 1,
                };
                book.merge_cells_by_sheet_name(name).unwrap_or_default().into_iter().map(region).collect()
            }
        };
        filler.grid.end_row(filler.line);
        filler.grid.with_merged(merged)
    }
}

/// The sizes that an archive declares give a quick refusal; unpacking it shows whether they are true.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>, limit: u64) -> Result<(), Problem> {
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limit)) {
        return Err(Problem::UnpacksTooLarge);
    }
    let mut left = limit;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(Problem::broken_workbook)?;
        let size = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(Problem::broken_workbook)?;
        left = left.checked_sub(size).ok_or(Problem::UnpacksTooLarge)?;
    }
    Ok(())
}

/// Takes a sheet's cells in reading order.
#[derive(Default)]
struct Filler {
    grid: Grid,
    line: u32,
    /// Where clocks have stood so far: the columns, and the last line.
    clock_columns: HashSet<usize>,
    clock_line: Option<u32>,
}

impl Filler {
    fn add(&mut self, row: u32, column: usize, value: &Data) -> Result<(), Problem> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Float(number) => exact(*number),
            Data::DateTime(time) if time.as_f64().abs() < LAST_DAY => self.time(row, column, time),
            other => other.to_string(),
        };
        if row.saturating_add(1) != self.line {
            self.grid.end_row(self.line);
            self.line = row.saturating_add(1);
        }
        let origin = if matches!(value, Data::Float(_) | Data::Int(_)) { Origin::Stored } else { Origin::Typed };
        self.grid.place(column, Cell { text: &text, origin })
    }

    /// A clock that passes 24 hours is kept as a date in January 1900. The clocks before it tell that it is none.
    fn time(&mut self, row: u32, column: usize, time: &ExcelDateTime) -> String {
        let days = time.as_f64();
        let follows_clocks = self.clock_line == Some(row) || self.clock_columns.contains(&column);
        if time.is_duration() || days < 1.0 || days < LONGEST_RUN && follows_clocks {
            self.clock_columns.insert(column);
            self.clock_line = Some(row);
            return clock(days * DAY);
        }
        let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
        let seconds = f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + f64::from(second);
        let date = format!("{year:04}-{month:02}-{day:02}");
        match seconds + f64::from(milli) / 1000.0 {
            0.0 => date,
            seconds => format!("{date} {}", clock(seconds)),
        }
    }
}

fn clock(seconds: f64) -> String {
    let millis = (seconds.abs() * 1000.0).round() as u64;
    let sign = if seconds < 0.0 { "-" } else { "" };
    let whole = format!("{sign}{:02}:{:02}:{:02}", millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
    if millis.is_multiple_of(1000) { whole } else { format!("{whole}.{:03}", millis % 1000) }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn the_limit_holds_for_the_unpacked_size() {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        writer.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(&[b' '; 100_000]).unwrap();
        let bytes = writer.finish().unwrap().into_inner();
        let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).unwrap();
        assert!(bytes.len() < 1000);
        assert!(check_unpacked_size(&mut archive, 100_000).is_ok());
        assert!(matches!(check_unpacked_size(&mut archive, 99_999), Err(Problem::UnpacksTooLarge)));
    }
}
