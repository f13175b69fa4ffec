//! What calamine does not tell of an .xlsx sheet in one pass: its hidden rows and columns, and its merged cells.

use std::io::{self, Cursor};

use quick_xml::events::BytesStart;
use zip::ZipArchive;

use super::region::{Hidden, Region};
use super::xml::{attribute, next_tag, reader};
use crate::data::error::Problem;

#[derive(Default)]
pub struct Marks {
    pub hidden: Hidden,
    pub merged: Vec<Region>,
}

pub fn marks(workbook: &[u8], sheet: &str) -> Result<Marks, Problem> {
    let mut marks = Marks::default();
    let is_marked =
        |content: &String| ["hidden=\"1", "hidden=\"t", "mergeCell"].iter().any(|mark| content.contains(mark));
    let Some(content) = sheet_content(workbook, sheet).filter(is_marked) else { return Ok(marks) };
    let mut reader = reader(&content);
    let mut line: u32 = 0;
    while let Some(tag) = next_tag(&mut reader)? {
        let number = |name| attribute(&tag, name).and_then(|digits| digits.parse::<u32>().ok());
        let is_hidden = || matches!(attribute(&tag, "hidden").as_deref(), Some("1" | "true"));
        match tag.local_name().as_ref() {
            "row" => {
                line = number("r").unwrap_or(line.saturating_add(1));
                marks.hidden.lines.extend(is_hidden().then(|| line..line.saturating_add(1)));
            }
            "col" if is_hidden() => {
                marks
                    .hidden
                    .columns
                    .extend(number("min").zip(number("max")).map(|(min, max)| min.saturating_sub(1)..max));
            }
            "mergeCell" => marks.merged.extend(attribute(&tag, "ref").and_then(|cells| Region::parse(&cells))),
            _ => {}
        }
    }
    Ok(marks)
}

/// The workbook lists each sheet with the id of a relationship, which in turn has the path of its XML.
fn sheet_content(workbook: &[u8], sheet: &str) -> Option<String> {
    let mut archive = ZipArchive::new(Cursor::new(workbook)).ok()?;
    let mut part = |path: &str| io::read_to_string(archive.by_name(path).ok()?).ok();
    let sheets = part("xl/workbook.xml")?;
    let listed = tag_with(&sheets, "name", sheet)?;
    let id = listed.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == "id")?;
    let relationships = part("xl/_rels/workbook.xml.rels")?;
    let target = attribute(&tag_with(&relationships, "Id", &id.value)?, "Target")?;
    part(&target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), Into::into))
}

fn tag_with<'a>(content: &'a str, name: &str, value: &str) -> Option<BytesStart<'a>> {
    let mut reader = reader(content);
    std::iter::from_fn(|| next_tag(&mut reader).ok()?).find(|tag| attribute(tag, name).as_deref() == Some(value))
}
