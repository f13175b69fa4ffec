//! Which parts of a pasted text are typeset mathematics, which are plain statements, and which are prose.
//!
//! Mathematics stands between delimiters such as `$`, or is a line with a command, a braced script or an italic letter.

use super::node::{Read, refuse};
use crate::model::fault::PastedFault;
use crate::model::language::spelling::unstyled;
use crate::model::language::syntax::Span;

/// Longer openings come before their beginnings. The last field says whether it may stand within a sentence.
const DELIMITERS: [(&str, &str, bool); 5] =
    [("$$", "$$", false), ("$", "$", true), (r"\[", r"\]", false), (r"\(", r"\)", true), ("<math", "</math>", true)];
/// Wikipedia puts this before the source of each formula that is copied from a page.
const WIKIPEDIA: &str = r"{\displaystyle";
const OPERATORS: [char; 9] = ['+', '-', '−', '–', '*', '·', '×', '/', '='];

pub enum Region {
    Math {
        span: Span,
        is_inline: bool,
    },
    Plain(Span),
    /// It is empty where the words are not worth keeping.
    Prose(Span),
}

impl Region {
    pub fn span(&self) -> Span {
        let (Self::Math { span, .. } | Self::Plain(span) | Self::Prose(span)) = self;
        span.clone()
    }
}

pub fn has_latex(text: &str) -> bool {
    text.contains(['\\', '$'])
        || ["_{", "^{", "<math"].iter().any(|mark| text.contains(mark)) && !is_comparison_with_math(text)
}

/// As in `x<math_max`.
fn is_comparison_with_math(text: &str) -> bool {
    !text.contains('{') && !text.contains("</math>")
}

pub fn has_word_marks(text: &str) -> bool {
    text.contains(['█', '■', '〖', '┤'])
}

fn has_marks(text: &str) -> bool {
    has_latex(text) || has_word_marks(text) || !text.is_ascii() && text.contains(|letter| unstyled(letter).is_some())
}

/// Whether anything outside comments is typeset.
pub fn is_typeset(text: &str) -> bool {
    has_marks(text) && text.split(['\n', '\r']).any(|line| has_marks(line.split('#').next().unwrap_or(line)))
}

pub fn find(source: &str) -> Read<Vec<Region>> {
    let before = source.split_once(WIKIPEDIA).map(|(before, _)| before);
    if before.is_some_and(|before| !has_latex(before) && !before.trim_end().ends_with('=')) {
        return from_wikipedia(source);
    }
    let mut regions = Regions {
        source,
        found: Vec::new(),
        is_open: false,
        has_delimiters: DELIMITERS.iter().any(|(_, close, _)| source.contains(close)),
    };
    let mut start = 0;
    let mut at = 0;
    let mut depth = 0;
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let line_end = || at + rest.find(['\n', '\r']).unwrap_or(rest.len());
        let delimiter = DELIMITERS.iter().find(|(open, ..)| depth <= 0 && rest.starts_with(open));
        if let Some((open, close, is_inline)) = delimiter {
            regions.add(start..at);
            let inside =
                at + if *open == "<math" { rest.find('>').map_or(open.len(), |end| end + 1) } else { open.len() };
            let Some(length) = source[inside..].find(close) else {
                return refuse(
                    &(at..at + open.len()),
                    PastedFault::Unclosed { open: (*open).into(), close: (*close).into() },
                );
            };
            regions.found.push(Region::Math { span: inside..inside + length, is_inline: *is_inline });
            regions.is_open = false;
            at = inside + length + close.len();
            start = at;
        } else if depth <= 0 && (first == '#' || rest.starts_with("```")) {
            let end = line_end();
            regions.add(start..at);
            regions.found.extend((first == '#' && !rest.starts_with("#(")).then_some(Region::Plain(at..end)));
            at = end;
            start = at;
        } else if depth <= 0 && matches!(first, '\n' | '\r' | ';') {
            regions.add(start..at);
            regions.is_open &= first != ';';
            at += 1;
            start = at;
            depth = 0;
        } else if first == '%' {
            at = line_end();
        } else {
            depth += deepening(rest);
            // The sign after a backslash is part of its command.
            at += rest.ceil_char_boundary(if first == '\\' { 2 } else { 1 });
        }
    }
    regions.add(start..source.len());
    Ok(regions.found)
}

/// By how much the start of `text` opens or closes something that goes on over the end of a line.
fn deepening(text: &str) -> i32 {
    let is_command = |name: &str| text.strip_prefix(name).is_some_and(|after| !after.starts_with(char::is_alphabetic));
    let opens = text.starts_with('{') || is_command(r"\begin") || is_command(r"\left");
    let closes = text.starts_with(['}', '┤']) || is_command(r"\end") || is_command(r"\right");
    i32::from(opens) - i32::from(closes)
}

struct Regions<'a> {
    source: &'a str,
    found: Vec<Region>,
    /// Whether the last region is mathematics without delimiters, which the next line may go on with.
    is_open: bool,
    has_delimiters: bool,
}

impl Regions<'_> {
    /// Takes in a line, or a part of one, that stands outside all delimiters.
    fn add(&mut self, span: Span) {
        let span = trimmed(self.source, span);
        let text = &self.source[span.clone()];
        if text.is_empty() {
            return;
        }
        let previous = self.found.last().map_or("", |last| &self.source[last.span()]);
        let goes_on = previous.ends_with(OPERATORS) || previous.ends_with(r"\\") || text.starts_with(OPERATORS);
        let is_math = has_marks(text) || text.starts_with('%');
        match self.found.last_mut() {
            Some(Region::Math { span: last, .. })
                if self.is_open && (goes_on || has_latex(text) && has_latex(previous)) =>
            {
                last.end = span.end
            }
            _ if is_math => {
                self.found.push(Region::Math { span, is_inline: false });
                self.is_open = true;
            }
            last => {
                let continues_plain = goes_on && matches!(last, Some(Region::Plain(_)));
                self.is_open = false;
                if text.contains(['=', '>', '→']) || continues_plain {
                    self.found.push(Region::Plain(span));
                } else if text.contains(char::is_alphabetic)
                    && !text.starts_with('+')
                    && (self.has_delimiters || text.ends_with(':'))
                {
                    self.found.push(Region::Prose(span));
                } else if !is_punctuation(text) {
                    self.found.push(Region::Plain(span));
                }
            }
        }
    }
}

/// Signs of a sentence or a list, or an equation's number.
fn is_punctuation(text: &str) -> bool {
    let text = text.trim_matches([',', '.', ':', ' ']);
    let number = text.trim_start_matches('(').trim_end_matches(')');
    matches!(text, "-" | "*" | "—") || number.chars().all(|letter| letter.is_ascii_digit() || letter == '.')
}

fn trimmed(source: &str, span: Span) -> Span {
    let text = &source[span.clone()];
    let start = span.end - text.trim_start().len();
    start..start + text.trim().len()
}

/// Each formula comes twice, first as its glyphs. Of all around the sources, only plain statements are kept.
fn from_wikipedia(source: &str) -> Read<Vec<Region>> {
    let mut regions = Vec::new();
    let mut at = 0;
    loop {
        let next = source[at..].find(WIKIPEDIA).map(|found| at + found);
        let end = next.unwrap_or(source.len());
        for line in source[at..end].split_inclusive(['\n', ';']) {
            let span = at..at + line.trim_end_matches(';').len();
            at += line.len();
            let sides = line.split_once('=').map(|(left, right)| (left.trim(), right.trim()));
            let is_statement =
                sides.is_some_and(|(left, right)| !left.is_empty() && !left.contains(' ') && !right.is_empty());
            if is_statement && (next.is_none() || line.ends_with(['\n', ';'])) {
                let span = trimmed(source, span);
                regions.push(if has_marks(line) {
                    Region::Math { span, is_inline: false }
                } else {
                    Region::Plain(span)
                });
            }
        }
        let Some(start) = next else { return Ok(regions) };
        let mut depth = 0;
        let closes = |(place, letter): &(usize, char)| {
            let is_escaped = source[..start + place].ends_with('\\') && !source[..start + place].ends_with(r"\\");
            depth += if is_escaped { 0 } else { i32::from(*letter == '{') - i32::from(*letter == '}') };
            depth == 0
        };
        let Some((length, _)) = source[start..].char_indices().find(closes) else {
            return refuse(&(start..start + 1), PastedFault::Unclosed { open: "{".into(), close: "}".into() });
        };
        at = start + length + 1;
        regions.push(Region::Prose(start..start));
        regions.push(Region::Math { span: start..at, is_inline: true });
    }
}
