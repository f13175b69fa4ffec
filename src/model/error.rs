//! A fault in a model, and where in its text it lies.

use std::ops::Range;

use super::fault::Fault;

#[derive(Clone, Debug, PartialEq)]
pub struct ModelError {
    pub fault: Box<Fault>,
    pub place: Option<Box<Place>>,
    /// The file, for a fault that has no place in it.
    pub origin: Option<String>,
}

/// A stretch of one line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The file, where there is one.
    pub origin: Option<String>,
    /// Counted from 1.
    pub line: usize,
    pub before: String,
    pub marked: String,
    pub after: String,
    /// The bytes of the text that was read.
    pub span: Range<usize>,
}

impl Place {
    /// Counted in characters, from 1.
    pub fn column(&self) -> usize {
        self.before.chars().count() + 1
    }
}

impl ModelError {
    pub fn new(fault: impl Into<Fault>) -> Self {
        Self { fault: Box::new(fault.into()), place: None, origin: None }
    }

    /// A fault in the bytes `span` of `text`.
    pub fn at(text: &str, span: Range<usize>, fault: impl Into<Fault>) -> Self {
        Self::new(fault).moved_to(text, span)
    }

    /// The same fault, in the bytes `span` of `text`.
    pub fn moved_to(self, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |found| found + 1);
        let line_end = text[start..].find(['\r', '\n']).map_or(text.len(), |found| start + found);
        let end = text.floor_char_boundary(span.end.clamp(start, line_end));
        let place = Place {
            origin: None,
            line: text[..start].matches('\n').count() + 1,
            before: text[line_start..start].into(),
            marked: text[start..end].into(),
            after: text[end..line_end].into(),
            span: start..end,
        };
        Self { place: Some(Box::new(place)), ..self }
    }

    /// Names the file, in which `lines_above` lines precede the text that was read.
    pub fn in_file(mut self, origin: &str, lines_above: usize) -> Self {
        match &mut self.place {
            Some(place) => {
                place.origin = Some(origin.into());
                place.line += lines_above;
            }
            None => self.origin = Some(origin.into()),
        }
        self
    }
}
