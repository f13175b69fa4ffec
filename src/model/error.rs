//! What is wrong with a model, and where.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::text::printable;

/// A fault in a model or in a value given for it. The message names the mend.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelError {
    pub message: String,
    pub place: Option<Box<Place>>,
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
}

impl Place {
    /// Counted in characters, from 1.
    pub fn column(&self) -> usize {
        self.before.chars().count() + 1
    }
}

impl ModelError {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None }
    }

    /// A fault in the bytes `span` of `text`.
    pub fn at(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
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
        };
        Self { message: message.into(), place: Some(Box::new(place)) }
    }

    /// Names the file, in which `lines_above` lines precede the text that was read.
    pub fn in_file(mut self, origin: &str, lines_above: usize) -> Self {
        match &mut self.place {
            Some(place) => {
                place.origin = Some(origin.into());
                place.line += lines_above;
            }
            None => self.message = format!("{origin}: {}", self.message),
        }
        self
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const CONTEXT: usize = 70;
        let message = printable(&self.message);
        let Some(place) = &self.place else { return write!(out, "{message}") };
        if let Some(origin) = &place.origin {
            write!(out, "{}, ", printable(origin))?;
        }
        writeln!(out, "line {}, column {}: {message}", place.line, place.column())?;
        let clipped = |text: &str, skip: usize| printable(text).chars().skip(skip).take(CONTEXT).collect::<String>();
        let before = clipped(&place.before, place.before.chars().count().saturating_sub(CONTEXT));
        let (marked, after) = (clipped(&place.marked, 0), clipped(&place.after, 0));
        writeln!(out, "    {before}{marked}{after}")?;
        write!(out, "    {}{}", " ".repeat(before.width()), "^".repeat(marked.width().max(1)))
    }
}

impl std::error::Error for ModelError {}
