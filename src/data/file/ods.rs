//! The sheets of an OpenDocument spreadsheet.
//!
//! They are read here because calamine lays every sheet out in full, which takes gigabytes for one far-away cell.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape::resolve_predefined_entity};

use super::grid::Grid;
use super::region::{Region, Sheet};
use super::xml::{attribute, next_tag, reader, skip};
use crate::data::cell::{Cell, Origin};
use crate::data::clean::clean;
use crate::data::error::Problem;

pub fn sheets(content: &str) -> Result<Vec<Sheet>, Problem> {
    let mut reader = reader(content);
    let mut sheets = Vec::new();
    let mut hidden_styles = Vec::new();
    let mut style = None;
    while let Some(tag) = next_tag(&mut reader)? {
        match tag.local_name().as_ref() {
            "style" => style = attribute(&tag, "style:name"),
            "table-properties" if attribute(&tag, "table:display").as_deref() == Some("false") => {
                hidden_styles.extend(style.take());
            }
            "table" => {
                let hidden = attribute(&tag, "table:style-name").is_some_and(|style| hidden_styles.contains(&style));
                sheets.push(Sheet { name: attribute(&tag, "table:name").unwrap_or_default(), hidden });
                skip(&mut reader, &tag)?;
            }
            _ => {}
        }
    }
    Ok(sheets)
}

pub fn grid(content: &str, index: usize) -> Result<Grid, Problem> {
    let mut reader = reader(content);
    let mut passed = 0;
    while let Some(tag) = next_tag(&mut reader)? {
        if tag.local_name().as_ref() == "table" {
            if passed == index {
                break;
            }
            skip(&mut reader, &tag)?;
            passed += 1;
        }
    }
    let mut grid = Grid::default();
    let mut merged = Vec::new();
    let mut line: u32 = 1;
    let mut column: u32 = 0;
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) if tag.local_name().as_ref() == "table-column" => {
                let next = column.saturating_add(repeats(&tag, "table:number-columns-repeated"));
                if is_hidden(&tag) {
                    grid.hidden.columns.push(column..next);
                }
                column = next;
            }
            Event::Start(tag) if tag.local_name().as_ref() == "table-row" => {
                let repeats = repeats(&tag, "table:number-rows-repeated");
                let runs = row(&mut reader)?;
                for offset in 0..if runs.is_empty() { 0 } else { repeats } {
                    for run in &runs {
                        let cell = Cell { text: &run.text, origin: run.origin };
                        run.columns.clone().try_for_each(|column| grid.place(column as usize, cell))?;
                    }
                    grid.end_row(line.saturating_add(offset));
                }
                merged.extend(runs.iter().filter(|run| run.rows_spanned > 1 || run.columns_spanned > 1).map(|run| {
                    Region {
                        lines: line..line.saturating_add(run.rows_spanned),
                        columns: run.columns.start..run.columns.start.saturating_add(run.columns_spanned),
                    }
                }));
                let next = line.saturating_add(repeats);
                if is_hidden(&tag) {
                    grid.hidden.lines.push(line..next);
                }
                line = next;
            }
            Event::End(tag) if tag.local_name().as_ref() == "table" => return grid.with_merged(merged),
            Event::Eof => return Err(cut_short()),
            _ => {}
        }
    }
}

/// Equal cells side by side.
struct Run {
    columns: std::ops::Range<u32>,
    text: String,
    origin: Origin,
    /// Of a merged cell.
    rows_spanned: u32,
    columns_spanned: u32,
}

fn row(reader: &mut Reader<&[u8]>) -> Result<Vec<Run>, Problem> {
    let mut runs = Vec::new();
    let mut column = 0u32;
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) => {
                let columns = column..column.saturating_add(repeats(&tag, "table:number-columns-repeated"));
                column = columns.end;
                let shown = shown_text(reader)?;
                // A failed formula keeps a value of 0 behind its message.
                let failed = attribute(&tag, "calcext:value-type").as_deref() == Some("error");
                let number = attribute(&tag, "office:value").filter(|_| !failed);
                let origin = if number.is_some() { Origin::Stored } else { Origin::Typed };
                let clock = attribute(&tag, "office:time-value")
                    .map(|span| span.replace("PT", "").trim_end_matches('S').replace(['H', 'M'], ":"));
                let has_result = !shown.is_empty() || attribute(&tag, "office:value-type").is_some();
                let formula = attribute(&tag, "table:formula").filter(|_| !has_result);
                let formula = formula.map(|formula| formula.trim_start_matches("of:").to_owned());
                let text =
                    number.or_else(|| attribute(&tag, "office:date-value")).or(clock).or(formula).unwrap_or(shown);
                if !clean(&text).is_empty() {
                    let rows_spanned = repeats(&tag, "table:number-rows-spanned");
                    let columns_spanned = repeats(&tag, "table:number-columns-spanned");
                    runs.push(Run { columns, text, origin, rows_spanned, columns_spanned });
                }
            }
            Event::End(_) => return Ok(runs),
            Event::Eof => return Err(cut_short()),
            _ => {}
        }
    }
}

/// The text up to the end of the open cell, without its comments.
fn shown_text(reader: &mut Reader<&[u8]>) -> Result<String, Problem> {
    let mut text = String::new();
    let mut depth = 0;
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) if matches!(tag.local_name().as_ref(), "annotation" | "frame") => skip(reader, &tag)?,
            Event::Start(tag) => {
                depth += 1;
                if matches!(tag.local_name().as_ref(), "p" | "s" | "tab" | "line-break") {
                    text.push(' ');
                }
            }
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => depth -= 1,
            Event::Text(words) => text.push_str(&words),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(c)) => text.push(c),
                _ => text.push_str(resolve_predefined_entity(&entity).unwrap_or("\u{fffd}")),
            },
            Event::Eof => return Err(cut_short()),
            _ => {}
        }
    }
}

fn repeats(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

fn is_hidden(tag: &BytesStart) -> bool {
    attribute(tag, "table:visibility").is_some_and(|visibility| visibility != "visible")
}

fn cut_short() -> Problem {
    Problem::BrokenWorkbook(None)
}
