//! Steps through the XML inside a workbook.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::data::error::Problem;

pub fn reader(content: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    reader
}

pub fn next_tag<'a>(reader: &mut Reader<&'a [u8]>) -> Result<Option<BytesStart<'a>>, Problem> {
    loop {
        match reader.read_event().map_err(Problem::broken_workbook)? {
            Event::Start(tag) => return Ok(Some(tag)),
            Event::Eof => return Ok(None),
            _ => {}
        }
    }
}

pub fn skip(reader: &mut Reader<&[u8]>, tag: &BytesStart) -> Result<(), Problem> {
    reader.read_to_end(tag.name()).map(drop).map_err(Problem::broken_workbook)
}

pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}
