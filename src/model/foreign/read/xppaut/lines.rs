//! An XPPAUT file's statements: comments dropped, continued lines joined, arrays written out, nothing after `done`.

use crate::model::fault::{Feature, ForeignFault};
use crate::model::foreign::read::cursor::{Cursor, plain_token};
use crate::model::foreign::read::refusal::{Read, refuse, unsupported};
use crate::model::language::syntax::Span;
use crate::model::limits;

const LONGEST_ARRAY: i64 = 5_000;

pub struct Line {
    pub text: String,
    pub span: Span,
    /// Whether the text still has the file's own bytes at their places.
    in_place: bool,
}

impl Line {
    /// Where a part of the text is in the file: for a line made from an array, the whole of its original.
    pub fn place(&self, part: Span) -> Span {
        if self.in_place { self.span.start + part.start..self.span.start + part.end } else { self.span.clone() }
    }

    pub fn cursor(&self, from: usize) -> Cursor<'_> {
        let mut tokens = Vec::new();
        let mut rest = self.text[from..].trim_start();
        while !rest.is_empty() {
            let (kind, length) = plain_token(rest);
            let at = self.text.len() - rest.len();
            tokens.push((kind, self.place(at..at + length)));
            rest = rest[length..].trim_start();
        }
        Cursor::new(tokens, self.span.end)
    }

    /// The first word in small letters and where the rest begins, if the line is a command such as `par a=1`.
    pub fn command(&self) -> Option<(String, usize)> {
        let end = self.text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.text.len());
        let rest = &self.text[end..];
        let stands_apart = rest.is_empty() || rest.starts_with(char::is_whitespace);
        let is_command = end > 0 && stands_apart && !rest.trim_start().starts_with(['=', '\'', '(', '/']);
        is_command.then(|| (self.text[..end].to_lowercase(), end))
    }
}

/// The statements, and the comment that opens the file.
pub fn lines(source: &str) -> Read<(Vec<Line>, Option<String>)> {
    let mut lines = Vec::new();
    let mut opening = None;
    let mut size = 0;
    let mut block: Option<(Line, Vec<Line>)> = None;
    for mut line in joined(source) {
        if line.text.starts_with("#include") {
            return unsupported(&line.span, "#include", Feature::OtherFiles);
        }
        let comment = line.text.strip_prefix('#').map(|comment| comment.trim_matches(['#', ' ', '\t']));
        if lines.is_empty() && opening.is_none() {
            opening = comment.filter(|text| text.contains(' ') && text.contains(char::is_alphabetic)).map(String::from);
        }
        // Between braces, # is a convolution.
        let end = line.text.find('#').filter(|at| !line.text[..*at].contains('{')).unwrap_or(line.text.len());
        line.text.truncate(line.text[..end].trim_end().len());
        if line.command().is_some_and(|(word, _)| "done".starts_with(&word) || word.starts_with("done")) {
            break;
        }
        if line.text.starts_with('%') {
            if let Some((head, body)) = block.take() {
                expand(&head, &body, &mut lines, &mut size)?;
            }
            block = line.text[1..].trim_start().starts_with('[').then(|| (line, Vec::new()));
        } else if line.text.is_empty() || line.text.starts_with('"') {
            continue;
        } else if let Some((_, body)) = &mut block {
            body.push(line);
        } else if range_in(&line.text).is_some() {
            expand(&line, std::slice::from_ref(&line), &mut lines, &mut size)?;
        } else {
            lines.push(with_index(&line, None)?);
        }
    }
    match block {
        Some((head, _)) => refuse(&head.span, ForeignFault::UnclosedBlock),
        None => Ok((lines, opening)),
    }
}

fn joined(source: &str) -> impl Iterator<Item = Line> {
    let mut pieces = source.split_inclusive('\n');
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut text = String::from(pieces.next()?);
        let mut last = 0;
        while text[last..].trim_end().ends_with('\\') {
            let backslash = text.trim_end().len() - 1;
            text.replace_range(backslash..=backslash, " ");
            last = text.len();
            text += pieces.next().unwrap_or("");
        }
        let start = at + text.len() - text.trim_start().len();
        at += text.len();
        Some(Line { text: text.trim().into(), span: start..start + text.trim().len(), in_place: true })
    })
}

/// The ends of the first `[1..5]`.
fn range_in(text: &str) -> Option<(i64, i64)> {
    let (first, last) = text.split_once('[')?.1.split_once(']')?.0.split_once("..")?;
    Some((first.trim().parse::<i32>().ok()?.into(), last.trim().parse::<i32>().ok()?.into()))
}

fn expand(head: &Line, body: &[Line], lines: &mut Vec<Line>, size: &mut usize) -> Read<()> {
    let Some((first, last)) = range_in(&head.text).filter(|(first, last)| (0..LONGEST_ARRAY).contains(&(last - first)))
    else {
        return refuse(&head.span, ForeignFault::ArrayRange(LONGEST_ARRAY));
    };
    for index in first..=last {
        for line in body {
            *size += line.text.len();
            if *size > limits::EQUATION_BYTES {
                return refuse(&head.span, ForeignFault::ArraysTooLarge);
            }
            lines.push(with_index(line, Some(index))?);
        }
    }
    Ok(())
}

/// `line` with each `[j]`, `[j+1]`, `[j-1]`, `[j*2]`, `[3]` or range replaced by its number.
fn with_index(line: &Line, index: Option<i64>) -> Read<Line> {
    let mut text = String::new();
    let mut rest = line.text.as_str();
    while let Some((before, inside, after)) = rest
        .split_once('[')
        .and_then(|(before, tail)| tail.split_once(']').map(|(inside, after)| (before, inside, after)))
    {
        let inside = inside.replace(' ', "").to_lowercase();
        let whole = |digits: &str| digits.parse::<u32>().ok().map(i64::from);
        let number = match (index, inside.split_at_checked(2)) {
            (Some(index), _) if inside == "j" || inside.contains("..") => Some(index),
            (Some(index), Some(("j+", step))) => whole(step).map(|step| index + step),
            (Some(index), Some(("j-", step))) => whole(step).map(|step| index - step),
            (Some(index), Some(("j*", factor))) => whole(factor).map(|factor| index * factor),
            _ => whole(&inside),
        };
        match (number, index) {
            (Some(number), _) => text += &format!("{before}{number}"),
            // Such as int[.5]{…}, which its own name refuses.
            (None, None) => break,
            (None, Some(_)) => {
                return refuse(&line.span, ForeignFault::ArrayIndex(inside));
            }
        }
        rest = after;
    }
    Ok(Line { in_place: line.in_place && text.is_empty(), text: text + rest, span: line.span.clone() })
}

/// `a=1, b=2 c=3` from byte `from` on: each name with its place and the text of its value.
pub fn list(line: &Line, from: usize) -> Vec<(&str, Span, Option<&str>)> {
    let is_gap = |c: char| c == ',' || c == ';' || c.is_whitespace();
    let mut entries = Vec::new();
    let mut rest = line.text[from..].trim_start_matches(is_gap);
    while !rest.is_empty() {
        let at = line.text.len() - rest.len();
        let (name, after) = rest.split_at(rest.find(|c| is_gap(c) || c == '=').unwrap_or(rest.len()));
        let assigned = after.trim_start().strip_prefix('=').map(str::trim_start);
        let value = assigned.map(|value| value.split_at(value.find(is_gap).unwrap_or(value.len())));
        let after = value.map_or(after, |(_, after)| after);
        entries.push((name, line.place(at..line.text.len() - after.len()), value.map(|(value, _)| value)));
        rest = after.trim_start_matches(is_gap);
    }
    entries
}

/// XPPAUT takes the digits that a value starts with and drops the rest, so a formula is refused.
pub fn plain_number(name: &str, span: &Span, text: &str) -> Read<f64> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite());
    value.map_or_else(|| refuse(span, ForeignFault::NoPlainNumber { name: name.into(), text: text.into() }), Ok)
}
