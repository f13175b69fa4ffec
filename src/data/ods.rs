//! The sheets of an OpenDocument spreadsheet.
//!
//! They are read here because calamine lays every sheet out in full, which takes gigabytes for one far-away cell.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape::resolve_predefined_entity};

use super::error::Problem;
use super::grid::{Cell, Grid};
use super::workbook::Sheet;

pub fn sheets(content: &str) -> Result<Vec<Sheet>, Problem> {
    let mut reader = reader(content);
    let (mut sheets, mut hidden_styles, mut style) = (Vec::new(), Vec::new(), None);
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
    let mut line: u32 = 1;
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) if tag.local_name().as_ref() == "table-row" => {
                let repeats = repeats(&tag, "table:number-rows-repeated");
                let runs = row(&mut reader)?;
                for offset in 0..if runs.is_empty() { 0 } else { repeats } {
                    for run in &runs {
                        let cell = Cell { text: &run.text, stored: run.stored };
                        run.columns.clone().try_for_each(|column| grid.place(column as usize, cell))?;
                    }
                    grid.end_row(line.saturating_add(offset));
                }
                line = line.saturating_add(repeats);
            }
            Event::End(tag) if tag.local_name().as_ref() == "table" => return Ok(grid),
            Event::Eof => return Err(cut_short()),
            _ => {}
        }
    }
}

/// Equal cells side by side.
struct Run {
    columns: std::ops::Range<u32>,
    text: String,
    stored: bool,
}

fn row(reader: &mut Reader<&[u8]>) -> Result<Vec<Run>, Problem> {
    let (mut runs, mut column) = (Vec::new(), 0u32);
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) => {
                let columns = column..column.saturating_add(repeats(&tag, "table:number-columns-repeated"));
                column = columns.end;
                let shown = shown_text(reader)?;
                // A failed formula keeps a value of 0 behind its message.
                let failed = attribute(&tag, "calcext:value-type").as_deref() == Some("error");
                let number = attribute(&tag, "office:value").filter(|_| !failed);
                let stored = number.is_some();
                let clock = attribute(&tag, "office:time-value")
                    .map(|span| span.trim_start_matches("PT").trim_end_matches('S').replace(['H', 'M'], ":"));
                let text = number.or_else(|| attribute(&tag, "office:date-value")).or(clock).unwrap_or(shown);
                if !super::grid::clean(&text).is_empty() {
                    runs.push(Run { columns, text, stored });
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
    let (mut text, mut depth) = (String::new(), 0);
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

fn reader(content: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    reader
}

fn next_tag<'a>(reader: &mut Reader<&'a [u8]>) -> Result<Option<BytesStart<'a>>, Problem> {
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) => return Ok(Some(tag)),
            Event::Eof => return Ok(None),
            _ => {}
        }
    }
}

fn skip(reader: &mut Reader<&[u8]>, tag: &BytesStart) -> Result<(), Problem> {
    reader.read_to_end(tag.name()).map(drop).map_err(Problem::broken_workbook)
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn repeats(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

fn cut_short() -> Problem {
    Problem::broken_workbook("a sheet is cut short")
}
