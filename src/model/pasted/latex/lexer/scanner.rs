//! A place in the text that is being read, and the ways to step over what comes next.

use crate::model::fault::PastedFault;
use crate::model::language::syntax::Span;
use crate::model::language::tokens::is_blank;
use crate::model::pasted::latex::node::{Read, refuse};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Latex,
    Word,
    /// popdyn's own language with some italic letters, in which upright words stay whole.
    Italics,
}

pub struct Lexer<'a> {
    /// It ends where the text to be read does.
    pub source: &'a str,
    pub at: usize,
    pub depth: usize,
    pub style: Style,
    /// Whether `\text` may hold a product of letters.
    pub text_is_letters: bool,
}

impl<'a> Lexer<'a> {
    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub fn take(&mut self, wanted: &str) -> bool {
        let is_next = self.rest().starts_with(wanted);
        self.at += if is_next { wanted.len() } else { 0 };
        is_next
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|letter| !belongs(letter)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn take_command(&mut self, name: &str) -> bool {
        let after = self.rest().strip_prefix('\\').and_then(|rest| rest.strip_prefix(name));
        let is_next = after.is_some_and(|after| !after.starts_with(|next: char| next.is_ascii_alphabetic()));
        self.at += if is_next { 1 + name.len() } else { 0 };
        is_next
    }

    /// The bytes of a group in braces, unread.
    pub fn raw_argument(&mut self, start: usize) -> Read<Span> {
        let owner = start..self.at;
        self.take("*");
        self.take_while(is_blank);
        let mut depth = 0;
        let closes = |letter| {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            depth == 0
        };
        let Some(length) = self.rest().find(closes).filter(|_| self.rest().starts_with('{')) else {
            return refuse(&owner, PastedFault::MissingArgument);
        };
        self.at += length + 1;
        Ok(self.at - length..self.at - 1)
    }
}
